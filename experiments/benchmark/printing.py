"""Megabytes a second at which the command prints tables and GeoJSON, from a saved pyramid.

Each time is that of the whole process, loading included. The peer writes the same rows, already in
memory, with Python's json module.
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


def measure(name: str, command: list[str | Path], out: Path) -> None:
    before, start = processor_time(), time.perf_counter()
    with open(out, "wb") as stream:
        subprocess.run(command, stdout=stream, check=True)
    wall, used = time.perf_counter() - start, processor_time() - before
    size = out.stat().st_size / 1e6
    print(f"{name:16} {size:6.1f} MB {size / wall:6.0f} MB/s {size / used:6.0f} MB a CPU-second")


def main(gpyr: str) -> None:
    with tempfile.TemporaryDirectory() as name:
        labels, saved, out, link = (Path(name, it) for it in ("in.npy", "p.h5", "out", "a.geojson"))
        np.save(labels, np.random.default_rng(1).integers(0, 5, (700, 700), np.uint8))
        link.symlink_to("/dev/stdout")
        subprocess.check_output([gpyr, "build", labels, "-o", saved])
        measure("GeoJSON", [gpyr, "export", saved, "-o", link], out)
        measure("regions --csv", [gpyr, "regions", saved, "--csv"], out)
        measure("regions --json", [gpyr, "regions", saved, "--json"], out)
        rows = json.loads(out.read_text())
        start = time.process_time()
        size = len(json.dumps(rows)) / 1e6
        rate = size / (time.process_time() - start)
        print(f"{'json.dumps':16} {size:6.1f} MB {'':11} {rate:6.0f} MB a CPU-second")


if __name__ == "__main__":
    main(sys.argv[1])
