"""Enumeration of orthogonal arrays, beside OApackage."""

import json
import sys
import time
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from statistics import geometric_mean

from .measuring import CATALOG, agree, missing, report, timed

# Levels, points, strength and the most factors.
SERIES = [(2, 16, 2, 15), (2, 20, 2, 19), (2, 24, 2, 7), (2, 32, 3, 16), (5, 25, 2, 6)]


def compare(_: Path) -> None:
    if not (installed := find_spec("oapackage")):
        missing("OApackage", "pip install oapackage")
    rows, ratios = [], []
    for m, n, t, k in SERIES:
        options = f"--levels {m} --points {n} --strength {t} --factors {t + 1}..{k}"
        command = f"populate arrays {options} --count-only --jobs 1 --format json"
        ours = timed(CATALOG, *command.split())
        counts = [row["designs"] for row in json.loads(ours.output)]
        beside: list[object] = ["", "", ""]
        if installed:
            peer = timed(sys.executable, "-m", __name__, m, n, t, k)
            seconds, theirs = json.loads(peer.output.splitlines()[-1])
            agree(counts, theirs, options)
            ratios.append(seconds / ours.seconds)
            beside = [seconds, peer.megabytes, ratios[-1]]
        rows.append([(m, n, t, k), sum(counts), ours.seconds, ours.megabytes, *beside])
    if ratios:
        rows.append(["geometric mean", *[""] * 5, geometric_mean(ratios)])
    header = ["m, points, strength, k", "arrays", "ours, s", "MB", "OApackage, s", "MB"]
    report("Arrays: our whole process, the peer's enumeration", [*header, "times as fast"], rows)


def _enumerate(m: int, n: int, t: int, k: int) -> None:
    oapackage = import_module("oapackage")
    start = time.perf_counter()
    kind = oapackage.arraydata_t(m, n, t, k)
    arrays, counts = [kind.create_root()], []
    for _ in range(t, k):
        arrays = oapackage.extend_arraylist(arrays, kind)
        counts.append(len(arrays))
    print("\n" + json.dumps([time.perf_counter() - start, counts]))


if __name__ == "__main__":
    _enumerate(*map(int, sys.argv[1:]))
