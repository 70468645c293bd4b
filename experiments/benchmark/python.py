"""What the Python package adds to the time of the C calls.

The times of C come from benchmark_ours, on the same array and threads. Runs alternate, and the
least of each side's medians is taken.
"""

import json
import statistics
import subprocess
import sys
import tempfile
import time
import tracemalloc
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import skimage.data
from inputs import INPUTS

import gpyr

REPEATS, ROUNDS = 5, 3


def seconds(work: Callable[[], object]) -> float:
    times = []
    for _ in range(REPEATS):
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
        del result
    return statistics.median(times)


def compare(name: str, python: Callable[[], float], c: Callable[[], float]) -> None:
    ours, theirs = np.min([(python(), c()) for _ in range(ROUNDS)], axis=0)
    print(f"{name:16} Python {ours * 1e3:8.1f} ms   C {theirs * 1e3:8.1f} ms   {ours / theirs:.2f}")


def objects_made(work: Callable[[], object]) -> int:
    tracemalloc.start()
    result = work()
    count = len(tracemalloc.take_snapshot().traces)
    tracemalloc.stop()
    del result
    return count


def boruvka(round: gpyr.Round) -> Any:
    """Each region's contact of least contrast, the first of equals, in NumPy alone."""
    order = np.argsort(round.contacts["contrast"], kind="stable")
    rank = np.empty_like(order)
    rank[order] = np.arange(len(order))
    best = np.full((2, round.region_count + 1), len(order))
    for side, end in zip(best, "ab"):
        side[round.contacts[end][order[::-1]]] = rank[order[::-1]]
    best = best.min(axis=0)
    return (best[round.contacts["a"]] == rank) | (best[round.contacts["b"]] == rank)


def cheapest(round: gpyr.Round) -> None:
    """The same, as the built-in rule is written: the round finds the least of a cost."""
    round.merge_cheapest(round.contacts["contrast"])


def main(ours: str) -> None:
    for name in "BCD":
        labels = INPUTS[name]()
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "labels.npy")
            np.save(path, labels)
            task = "modeler" if labels.ndim == 2 else "topological"
            command = [ours, task, str(path), "0", str(REPEATS)]
            compare(f"build {name}", lambda: seconds(lambda: gpyr.build(labels)),
                    lambda: float(json.loads(subprocess.check_output(command))["seconds"]))
        level = gpyr.build(labels)[-1]
        print(f"{'':16} {level.region_count} regions: regions() makes "
              f"{objects_made(level.regions)} objects, contacts() {objects_made(level.contacts)}")
    photograph = skimage.data.camera()
    for rule in boruvka, cheapest:
        if gpyr.build(photograph, rule=rule) != gpyr.build(photograph, rule="boruvka"):
            sys.exit(f"the rule {rule.__name__} gives another pyramid")
        compare(f"rule {rule.__name__}", lambda: seconds(lambda: gpyr.build(photograph, rule=rule)),
                lambda: seconds(lambda: gpyr.build(photograph, rule="boruvka")))


if __name__ == "__main__":
    main(sys.argv[1])
