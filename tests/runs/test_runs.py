import json
import re
import signal
import socket
import subprocess
import sys
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path

import psutil
import pytest
from catalog.cli.main import cli
from click.testing import CliRunner

from catalog import __version__
from catalog.runs import chunks
from catalog.store.database import Database
from catalog.store.runs import claim_run
from tests.support import COMMAND, exports, rows, wait_until

LINE = "populate all --levels 4 --factors 2 --points ..6"
DESIGNS = 1 + 6 + 21 + 68 + 147 + 270


@pytest.fixture(scope="module")
def unbroken(tmp_path_factory):
    path = tmp_path_factory.mktemp("unbroken") / "catalog.db"
    assert CliRunner().invoke(cli, ["--db", str(path), *LINE.split(), "--jobs", "1"]).exit_code == 0
    return path


@contextmanager
def running(*command):
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    ) as process:
        try:
            yield process
        finally:
            process.kill()


@contextmanager
def part_way(db, *options):
    """A real process, and a function that lets it go on.

    Until then the write lock holds it still, with some designs committed and others to come.
    """
    database = Database(db)
    with running(*COMMAND, "--db", db, *LINE.split(), *options) as process, ExitStack() as lock:

        def is_under_way():
            assert process.poll() is None, process.stderr.read()
            if not database.exists:
                return False
            lock.callback(database.close)
            connection = lock.enter_context(database.writing())
            stored = connection.exec_driver_sql("SELECT count(*) FROM design").scalar()
            assert stored < DESIGNS
            return stored > 5 or lock.close()

        wait_until(is_under_way)
        yield process, lock.close


@pytest.mark.parametrize("blow", [signal.SIGKILL, signal.SIGINT])
def test_a_stopped_run_resumes_to_the_same_catalogue(run, db, unbroken, blow, monkeypatch):
    with part_way(db, "--jobs", "2") as (process, go_on):
        workers = psutil.Process(process.pid).children()
        assert rows(run("runs --format csv"))[0]["status"] == "running"
        process.send_signal(blow)
        go_on()
        assert "Traceback" not in process.communicate()[1]
    wait_until(lambda: not any(w.is_running() and w.status() != "zombie" for w in workers))
    (stopped,) = rows(run("runs --format csv"))
    assert stopped["status"] == "interrupted" and 0 < int(stopped["designs"]) < DESIGNS
    assert f"Verified {stopped['designs']} designs" in run("verify").stdout

    computed, analyse_many = [], chunks.analyse_many
    monkeypatch.setattr(
        chunks, "analyse_many", lambda d, r: computed.extend(d) or analyse_many(d, r)
    )
    assert f"{DESIGNS} designs, {DESIGNS} new" in run("resume --jobs 1").stdout
    assert len(computed) == DESIGNS - int(stopped["designs"])
    assert exports(run, db) == exports(run, unbroken)


def test_a_dead_worker_is_replaced(run, db, unbroken):
    with part_way(db, "--jobs", "2") as (process, go_on):
        psutil.Process(process.pid).children()[0].kill()
        go_on()
        assert process.wait() == 0
    assert exports(run, db) == exports(run, unbroken)


def test_a_live_run_is_not_taken_over(run, db):
    run("populate all --factors 1 --jobs 1")
    with closing(Database(db)) as database, database.writing() as connection:
        claim_run(connection, 1)
    assert "still running" in run("resume 1", status=1).stderr


def test_a_run_records_itself_and_is_not_repeated(run, db):
    line = "populate random --levels 3 --factors 3 --points 4 --size 9 --seed 5 --jobs 1"
    assert "9 designs, 9 new" in run(line).stdout
    before = exports(run, db)
    assert "9 designs, 0 new" in run(line).stdout
    assert exports(run, db) == before
    (record,) = rows(run("runs --format csv"))
    facts = [
        record[key] for key in ("family", "status", "designs", "seed", "version", "complete_for")
    ]
    assert facts == ["random", "complete", "9", "5", __version__, ""]
    assert json.loads(record["parameters"])["size"] == 9 and record["started"] <= record["finished"]
    summary = run("populate all --factors 4 --jobs 1").stdout
    assert "401 designs, 401 new, 55 with equal weights" in summary
    assert "Complete for all fractions" in summary
    assert "No run is waiting" in run("resume").stderr


def test_arrays_say_which_factors_they_are_complete_for(run):
    assert "(levels 2, factors 3.., points 8" in run("populate arrays --points 8 --jobs 1").stdout
    mixed = run("populate arrays --levels 3,2,2,2 --factors 3..4 --points 12 --jobs 1")
    assert "levels the first k of 3 × 2^3, factors 3..4" in mixed.stdout


def test_progress_without_a_terminal_is_plain_lines(run, monkeypatch):
    monkeypatch.setattr("catalog.cli.printing._LINE_SECONDS", -1)
    lines = run("populate all --factors 3 --jobs 1").stderr.splitlines()
    assert lines and all(
        re.fullmatch(r"Run 1: \d+ of 21 designs, [\d,]+ a second", x) for x in lines
    )


@contextmanager
def cluster(*worker_setups):
    dask = [sys.executable, "-m", "dask"]
    with ExitStack() as stack:
        local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        options = ["--port", "0", "--scheduler-file", "scheduler.json", *local]
        stack.enter_context(running(*dask, "scheduler", *options))
        file = Path("scheduler.json")
        wait_until(lambda: file.exists() and file.read_text().endswith("}"))
        address = json.loads(file.read_text())["address"]
        options = [address, "--nthreads", "1", "--no-nanny", *local]
        workers = [
            stack.enter_context(running(*dask, "worker", *options, "--preload", setup))
            for setup in worker_setups
        ]
        for worker in workers:
            assert any("Registered to" in line for line in worker.stderr)
        yield address, workers


def test_a_cluster_that_loses_a_worker_gives_the_same_catalogue(run, db, unbroken):
    with cluster("import catalog", "import catalog") as (address, workers):
        with part_way(db, "--scheduler", address) as (process, go_on):
            workers[0].kill()
            go_on()
            assert process.wait() == 0, process.stderr.read()
        counted = run(
            f"populate arrays --points 12 --count-only --format csv --scheduler {address}"
        )
    assert exports(run, db) == exports(run, unbroken)
    assert [row["designs"] for row in rows(counted)] == list("212211111")


def test_workers_of_another_version_are_refused(run):
    with cluster("import catalog; catalog.__version__ = '0.0.1'") as (address, _):
        assert "has version 0.0.1" in run(f"{LINE} --scheduler {address}", status=1).stderr


def test_an_unreachable_scheduler(run, monkeypatch):
    monkeypatch.setattr("catalog.runs.cluster._CONNECT_SECONDS", 0.5)
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{closed.getsockname()[1]}"
        assert "no Dask scheduler answers" in run(f"{LINE} --scheduler {address}", status=1).stderr
    assert "there is no catalogue" in run("runs", status=1).stderr
