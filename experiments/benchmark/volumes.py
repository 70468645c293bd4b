"""`gpyr build --scheme irregular` on a brain volume, beside a stand-in for Higra.

Higra's binary partition tree of the crop takes 2.5 times NumPy's stable sort of its edge weights.
"""

import argparse
import gzip
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

BRAIN = "/usr/share/mricron/templates/ch2.nii.gz"
SHAPE = 181, 217, 181
HEADER_BYTES = 352
HIGRA_OVER_SORT = 2.5
REPEATS = 3


def brain() -> NDArray[np.uint8]:
    with gzip.open(BRAIN) as file:
        voxels = np.frombuffer(file.read(), np.uint8, int(np.prod(SHAPE)), HEADER_BYTES)
    return voxels.reshape(SHAPE)


def sort_seconds(volume: NDArray[np.uint8]) -> float:
    values = volume.astype(float)
    weights = np.concatenate([np.abs(np.diff(values, axis=axis)).ravel() for axis in range(3)])
    start = time.perf_counter()
    np.argsort(weights, kind="stable")
    return time.perf_counter() - start


def measure(*command: object) -> tuple[float, float]:
    """The seconds and the peak bytes of a process."""
    result = subprocess.run(["/usr/bin/time", "-f", "%e %M", *map(str, command)], check=True,
                            capture_output=True, text=True)
    seconds, kilobytes = result.stderr.split()[-2:]
    return float(seconds), 1024 * float(kilobytes)


def report(gpyr: str, volume: NDArray[np.uint8], repeats: int, peer: float | None) -> None:
    with tempfile.TemporaryDirectory() as folder:
        source, saved = Path(folder, "volume.npy"), Path(folder, "volume.h5")
        np.save(source, volume)
        build = gpyr, "build", source, "--scheme", "irregular"
        tasks: dict[str, tuple[object, ...]] = {"build": build} if peer else {}
        tasks["build and save"] = *build, "-o", saved
        tasks["load"] = gpyr, "export", saved, "-o", Path(folder, "top.json")  # a few darts
        for task, command in tasks.items():
            seconds, peak = min(measure(*command) for _ in range(repeats))
            ratio = f"{seconds / peer:6.2f} of the stand-in's time" if peer else ""
            print(f"{len(volume)}^3 {task:15} {seconds:7.2f} s {peak / 1e6:7.0f} MB "
                  f"{peak / volume.size:5.0f} bytes a voxel {ratio}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("gpyr")
    parser.add_argument("--large", action="store_true", help="add 512^3, which needs 16 GB")
    arguments = parser.parse_args()
    crop = brain()[26:154, 44:172, 26:154]
    peer = HIGRA_OVER_SORT * min(sort_seconds(crop) for _ in range(REPEATS))
    print(f"the stand-in for Higra takes {peer:.2f} s")
    report(arguments.gpyr, crop, REPEATS, peer)
    if arguments.large:
        report(arguments.gpyr, np.pad(crop, (0, 512 - len(crop)), mode="symmetric"), 1, None)


if __name__ == "__main__":
    main()
