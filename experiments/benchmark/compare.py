"""Runs gpyr beside its peers, checks that their answers agree, and prints a Markdown table."""

import argparse
import functools
import itertools
import json
import os
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from inputs import INPUTS


@dataclass(frozen=True)
class Row:
    work: str
    inputs: str
    task: str
    peer: str
    peer_task: str


ROWS = [
    Row("pixel grid to border level", "A", "border", "CGAL: sew, remove", "cgal whole"),
    Row("the same, then stored", "A", "stored-border", "CGAL: sew, remove", "cgal whole"),
    Row("Definition 5 on a stored map", "A", "definition-5", "CGAL: remove", "cgal removals"),
    Row("topological map", "B C D 10C", "topological", "VIGRA: graph", "adjacency_graph"),
    Row("topological map", "B C D", "topological", "scikit-image: label", "label"),
    Row("map and contacts", "B C D", "topological-contacts", "VIGRA: graph", "adjacency_graph"),
    Row("map and contacts", "B C D", "topological-contacts", "scikit-image: label", "label"),
    Row("map and regions", "B C D", "topological-table", "VIGRA: graph", "adjacency_graph"),
    Row("four modeler levels", "B", "modeler", "GDAL: Polygonize", "polygonize"),
    Row("save", "B C", "save", "h5py", "save"),
    Row("load", "B C", "load", "h5py", "load"),
    Row("load and validate", "B C", "load-validated", "h5py", "load"),
]


@dataclass(frozen=True)
class Result:
    seconds: float
    bytes: int
    answers: dict[str, int]


@functools.cache
def measure(*command: object) -> Result:
    """Each measurement has a process of its own, so that its peak memory is its own."""
    return Result(**json.loads(subprocess.check_output([str(word) for word in command])))


@functools.cache
def input_path(folder: Path, name: str) -> Path:
    labels = INPUTS[name]()
    print(f"input {name}: {labels.shape} {labels.dtype}, {len(np.unique(labels))} labels",
          file=sys.stderr)
    np.save(folder / f"{name}.npy", labels)
    return folder / f"{name}.npy"


def measure_peer(folder: Path, task: str, path: Path, repeats: int) -> Result:
    if task.startswith("cgal"):
        height, width = np.load(path).shape
        return measure(folder / "benchmark_cgal", task.split()[1], path, width, height, repeats)
    return measure(sys.executable, Path(__file__).with_name("peers.py"), task, path, repeats)


def milliseconds(result: Result) -> str:
    return f"{1000 * result.seconds:.{2 if result.seconds < 0.01 else 0}f}"


def compare(folder: Path, row: Row, name: str, repeats: int) -> list[str]:
    path = input_path(folder, name)
    one, every = (measure(folder / "benchmark_ours", row.task, path, threads, 2 * repeats + 1)
                  for threads in (1, 0))
    peer = measure_peer(folder, row.peer_task, path, repeats)
    if one.answers != every.answers or not peer.answers.items() <= every.answers.items():
        sys.exit(f"{row.work}, {name}: {one.answers} and {every.answers}, but {peer.answers}")
    return [row.work, name, row.peer, milliseconds(peer), milliseconds(one), milliseconds(every),
            f"{peer.seconds / one.seconds:.1f}", f"{peer.seconds / every.seconds:.1f}",
            f"{one.seconds / every.seconds:.2f}",
            *(f"{result.bytes / 1e6:.1f}" for result in (peer, one, every))]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="has the compiled programs; takes the inputs")
    parser.add_argument("tasks", nargs="*", help="only these tasks of benchmark_ours")
    parser.add_argument("--repeats", type=int, default=5, help="of each peer, at most")
    options = parser.parse_args()
    known = sorted({row.task for row in ROWS})
    if not set(options.tasks) <= set(known):
        parser.error(f"the tasks are {', '.join(known)}")
    cores = len(os.sched_getaffinity(0))
    heads = ["work", "input", "peer", "peer ms", "ms, 1 thread", f"ms, {cores} threads",
             "times faster, 1", f"times faster, {cores}", f"{cores} threads over 1", "peer MB",
             "MB, 1", f"MB, {cores}"]
    rows = (compare(options.folder, row, name, options.repeats) for row in ROWS
            if row.task in (options.tasks or [row.task]) for name in row.inputs.split())
    for cells in itertools.chain([heads, 3 * ["---"] + 9 * ["---:"]], rows):
        print("|", " | ".join(cells), "|", flush=True)


if __name__ == "__main__":
    main()
