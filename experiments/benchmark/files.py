"""What it costs to ask a question of a saved pyramid: files.py GPYR [OLDER_GPYR].

Times are those of whole processes, the least of a few runs, and a build is `gpyr build X.npy
--scheme topological`. An older gpyr saves and checks files of its own. Its check of D takes most of
a minute.
"""

import filecmp
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from inputs import INPUTS

Word = str | Path


def seconds(out: Path, *command: Word) -> float:
    """The best of up to five runs, or of as many as start within a second."""
    times: list[float] = []
    while len(times) < 5 and sum(times) < 1:
        out.unlink(missing_ok=True)
        with open(out, "wb") as stream:
            start = time.perf_counter()
            subprocess.run(command, stdout=stream, check=True)
            times.append(time.perf_counter() - start)
    return min(times)


def show(name: str, work: str, spent: float, build: float, remark: str = "") -> None:
    print(f"| {name} | {work} | {spent:.3f} | {spent / build:.2f} | {remark} |", flush=True)


def size_of(saved: Path, older: str | None, building: list[Word]) -> str:
    """The older gpyr's file is left beside the other, as old.h5."""
    size, old = saved.stat().st_size, saved.with_name("old.h5")
    if older is None:
        return f"{size / 1e6:.2f} MB"
    subprocess.check_output([older, *building, "-o", old])
    return f"{size / 1e6:.2f} MB, {1 - size / old.stat().st_size:.1%} smaller"


def measure(name: str, folder: Path, gpyr: str, older: str | None) -> None:
    labels, saved, out, back = (folder / it for it in ("in.npy", "new.h5", "out", "back.npy"))
    image = INPUTS[name]()
    np.save(labels, image)
    os.sync()
    building: list[Word] = ["build", labels, "--scheme", "topological"]
    build = seconds(out, gpyr, *building)
    show(name, "build", build, build)
    if image.ndim == 2:
        spent = seconds(out, gpyr, "build", labels, "-o", saved)
        show(name, "build and save a modeler", spent, build, size_of(saved, older, building[:2]))
    spent = seconds(out, gpyr, *building, "-o", saved)
    show(name, "build and save", spent, build, size_of(saved, older, building))
    show(name, "info", seconds(out, gpyr, "info", saved), build)
    for flags in (), ("--trusted",):
        spent = seconds(out, gpyr, "export", saved, "-o", back, *flags)
        show(name, " ".join(["export the labels", *flags]), spent, build)
        if not filecmp.cmp(labels, back, shallow=False):
            sys.exit(f"{name}: the labels did not come back")
    spent = seconds(out, gpyr, "check", saved)
    before = seconds(out, older, "check", folder / "old.h5") if older else None
    show(name, "check", spent, build, f"{before / spent:.1f} times faster" if before else "")

    # Through a link, an export goes to standard output as the tables do, and is not synced.
    link = folder / ("out.geojson" if image.ndim == 2 else "out.ply")
    link.symlink_to("/dev/stdout")
    printing: dict[str, list[Word]] = {"regions --csv": ["regions", saved, "--csv"],
                                       "regions --json": ["regions", saved, "--json"],
                                       f"export {link.suffix}": ["export", saved, "-o", link]}
    for work, words in printing.items():
        spent = seconds(out, gpyr, *words)
        size = out.stat().st_size / 1e6
        show(name, work, spent, build, f"{size:.2f} MB at {size / spent:.0f} MB/s")


def main(gpyr: str, older: str | None = None) -> None:
    print("| input | work | seconds | builds | |\n| --- | --- | ---: | ---: | --- |")
    for name in "BCD":
        with tempfile.TemporaryDirectory() as folder:
            measure(name, Path(folder), gpyr, older)


if __name__ == "__main__":
    main(*sys.argv[1:3])
