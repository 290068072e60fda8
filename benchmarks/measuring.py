"""Timing whole processes, and reporting ratios."""

import os
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from statistics import median
from typing import NamedTuple

import psutil

CATALOG = str(Path(sys.executable).with_name("catalog"))


class Timed(NamedTuple):
    """`megabytes` is the peak resident memory of the process and its workers together."""

    seconds: float
    megabytes: float
    output: str


def timed(*command: object, seconds: float | None = None, into: Path | None = None) -> Timed:
    """Run a command. Raises TimeoutError after `seconds`. With `into`, its output goes there."""
    with open(into, "w+") if into else tempfile.TemporaryFile("w+") as output:
        start = time.perf_counter()
        process = subprocess.Popen(
            list(map(str, command)), stdin=subprocess.DEVNULL, stdout=output, stderr=subprocess.PIPE
        )
        peak, ended = [0], threading.Event()
        watcher = threading.Thread(target=_watch, args=(process.pid, peak, ended, seconds))
        watcher.start()
        assert process.stderr
        errors = process.stderr.read().decode()
        status = process.wait()
        took = time.perf_counter() - start
        ended.set()
        watcher.join()
        if status and seconds and took > seconds:
            raise TimeoutError
        if status:
            raise SystemExit(f"{command} failed:\n{errors}")
        output.seek(0)
        return Timed(took, peak[0] / 1e6, "" if into else output.read())


def _watch(pid: int, peak: list[int], ended: threading.Event, seconds: float | None) -> None:
    start = time.monotonic()
    while not ended.wait(0.1):
        with suppress(psutil.Error):
            family = [psutil.Process(pid), *psutil.Process(pid).children(recursive=True)]
            peak[0] = max(peak[0], sum(member.memory_info().rss for member in family))
            if seconds and time.monotonic() - start > seconds:
                for member in family:
                    member.kill()


def alternating(commands: Sequence[Sequence[object]], rounds: int) -> list[float]:
    """Median seconds of each command. Taking turns spreads a noisy moment over all of them."""
    times = [[timed(*command).seconds for command in commands] for _ in range(rounds)]
    return list(map(median, zip(*times)))


def agree(ours: object, theirs: object, what: str) -> None:
    if ours != theirs:
        raise SystemExit(f"The answers differ on {what}.")


def report(title: str, header: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    """A table in Markdown, as `docs/performance.md` has them."""
    cells = [[_cell(value) for value in row] for row in (header, *rows)]
    widths = [max(map(len, column)) for column in zip(*cells)]
    cells.insert(1, ["-" * width for width in widths])
    lines = ("| " + " | ".join(map(str.ljust, row, widths)) + " |" for row in cells)
    print("", title, "", *lines, sep="\n", flush=True)


def _cell(value: object) -> str:
    if isinstance(value, float):
        return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"
    return f"{value:,}" if isinstance(value, int) else str(value)


def missing(peer: str, command: str) -> None:
    print(f"\n{peer} is not installed, and is left out. To install it: {command}", flush=True)


def one_thread() -> None:
    """Every peer gets one core, as this project's own commands take for each process."""
    os.environ.update(dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"), "1"))
