"""Megabytes a second at which the command prints tables and GeoJSON, from a saved pyramid.

Each time is that of the whole process; the last column leaves out the time of `gpyr info`, which
only loads the file. The peer writes the same rows, already in memory,
with Python's json module.
"""

import json
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np


def processor_time() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def run(command: list[str | Path], out: Path) -> tuple[float, float]:
    """Seconds on the clock, and of processor time."""
    before, start = processor_time(), time.perf_counter()
    with open(out, "wb") as stream:
        subprocess.run(command, stdout=stream, check=True)
    return time.perf_counter() - start, processor_time() - before


def main(gpyr: str) -> None:
    with tempfile.TemporaryDirectory() as name:
        labels, saved, out, link = (Path(name, it) for it in ("in.npy", "p.h5", "out", "a.geojson"))
        np.save(labels, np.random.default_rng(1).integers(0, 5, (700, 700), np.uint8))
        link.symlink_to("/dev/stdout")
        subprocess.check_output([gpyr, "build", labels, "-o", saved])
        _, loading = run([gpyr, "info", saved], out)
        tasks: dict[str, list[str | Path]] = {"GeoJSON": ["export", saved, "-o", link],
                                              "regions --csv": ["regions", saved, "--csv"],
                                              "regions --json": ["regions", saved, "--json"]}
        for task, words in tasks.items():
            wall, used = run([gpyr, *words], out)
            size = out.stat().st_size / 1e6
            print(f"{task:16} {size:6.1f} MB {size / wall:6.0f} MB/s "
                  f"{size / (used - loading):6.0f} MB a CPU-second")
        rows = json.loads(out.read_text())
        start = time.process_time()
        size = len(json.dumps(rows)) / 1e6
        rate = size / (time.process_time() - start)
        print(f"{'json.dumps':16} {size:6.1f} MB {'':11} {rate:6.0f} MB a CPU-second")


if __name__ == "__main__":
    main(sys.argv[1])
