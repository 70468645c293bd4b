"""Time and peak memory of `gpyr build` as a whole process, from an .npy file to a saved pyramid.

Each pyramid must give its labels back.
"""

import argparse
import subprocess
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

from inputs import Labels, atlas, checkerboard, cubes, enlarged, noise, photograph, rings, spiral

# A name, the scheme, and what makes the labels.
Case = tuple[str, str, Callable[[], Labels]]

USUAL: list[Case] = [
    ("C", "topological", atlas),
    ("D", "topological", cubes),
    *((f"{pattern.__name__}, {side}^2", "modeler", partial(pattern, side))
      for pattern in (rings, spiral, checkerboard, noise) for side in (1000, 2000)),
]

LARGE: list[Case] = [
    ("A enlarged to 50000^2", "modeler", lambda: enlarged(photograph().astype(np.uint16), 50000)),
    ("C enlarged to 1024^3", "topological", lambda: enlarged(atlas(), 1024)),
]


def measure(gpyr: Path, scheme: str, folder: Path) -> tuple[float, float]:
    """Seconds and megabytes. A child of this process would inherit its peak, hence GNU time."""
    labels, pyramid, back, report = (folder / name for name in ("in.npy", "p.h5", "out.npy", "t"))
    subprocess.check_output(["/usr/bin/time", "-f", "%e %M", "-o", report,
                             gpyr, "build", labels, "--scheme", scheme, "-o", pyramid])
    subprocess.check_output([gpyr, "export", pyramid, "-o", back])
    given, drawn = (np.load(path, mmap_mode="r") for path in (labels, back))
    if given.shape != drawn.shape or not all(map(np.array_equal, given, drawn)):
        sys.exit("the pyramid does not give its labels back")
    seconds, kibibytes = map(float, report.read_text().split())
    return seconds, kibibytes * 1024 / 1e6


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("gpyr", type=Path, help="the command")
    parser.add_argument("--large", action="store_true", help="needs 16 GB of memory, 10 of disk")
    options = parser.parse_args()
    print("| input | scheme | seconds | peak MB |\n| --- | --- | ---: | ---: |")
    for name, scheme, make in LARGE if options.large else USUAL:
        with tempfile.TemporaryDirectory() as folder:
            np.save(Path(folder, "in.npy"), make())
            seconds, megabytes = measure(options.gpyr, scheme, Path(folder))
        print(f"| {name} | {scheme} | {seconds:.2f} | {megabytes:.0f} |", flush=True)


if __name__ == "__main__":
    main()
