#!/usr/bin/python3 -B
"""Regenerates paper-figures/ and the README's sentence on it, or checks both against a new run."""

import argparse
import csv
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import textwrap
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
FIGURES = ROOT / "paper-figures"
# By the first word of an experiment's name.
FOLDERS = {"2d": "topological-map-2d", "3d": "topological-map-3d",
           "removal": "removal-contraction", "modeler": "modeler", "planar": "planar-maps"}
BASES = ["independent", "fitted", "formula", "example"]
OTHER_VERDICTS = ["near", "comparable only", "not measured", "differs"]
TIMED = {"s", "% of the time", "times as long"}
SENTENCE = re.compile(r"^Of the \d+ rows in \[paper-figures/\].*?\.$", re.M | re.S)

INTRODUCTION = """\
The first four columns of counts are the rows **reproduced**, by their basis. `independent` ones
follow the paper's method with nothing fitted, `fitted` ones use record sizes chosen to suit the
same tables, `formula` ones are arithmetic, and `example` ones are properties of examples of ours.
Other verdicts have their bases in brackets. [Reproducing the papers](../docs/reproduce.md) defines
each term.

Each folder is the output of `gpyr reproduce --threads 1` for one paper, with five of the six
classic photographs, all but Cornouaille. Its `index.html` shows it all, and `gnuplot NAME.gp >
NAME.svg` draws a plot again. `scripts/paper_figures.py` writes the folders and this page.
"""

Row = dict[str, str]
Titles = dict[str, str]


def folder_of(name: str) -> str:
    return FOLDERS[name.split("-")[0]]


def rows_of(root: Path, name: str) -> list[Row]:
    path = root / folder_of(name) / f"{name}.csv"
    return list(csv.DictReader(path.read_text().splitlines())) if path.exists() else []


def run(gpyr: Path, titles: Titles, root: Path, options: list[str], plots: bool) -> None:
    """On one thread, as the papers ran; that also makes the peaks of memory repeatable."""
    for folder in FOLDERS.values():
        names = [name for name in titles if folder_of(name) == folder]
        done = subprocess.run(
            [str(gpyr), "reproduce", *names, "-o", str(root / folder), "--threads", "1", *options],
            stdout=subprocess.PIPE, text=True, env=None if plots else {**os.environ, "PATH": ""})
        if done.returncode != 0 or (plots and "gnuplot" in done.stdout):
            sys.exit(done.stdout)


def count(rows: list[Row]) -> Counter[str]:
    return Counter(row["basis" if row["verdict"] == "reproduced" else "verdict"] for row in rows)


def table_line(start: list[str], rows: list[Row]) -> str:
    counts = count(rows)
    cells = [str(counts[key] or "") for key in BASES]
    for verdict in OTHER_VERDICTS:
        bases = Counter(row["basis"] for row in rows if row["verdict"] == verdict)
        parts = [f"{bases[it]} {it}" if len(bases) > 1 else it for it in BASES if bases[it]]
        told = f" ({', '.join(parts)})" if parts and verdict != "not measured" else ""
        cells.append(f"{counts[verdict] or ''}{told}")
    return f"| {' | '.join(start + cells)} |\n"


def all_rows(titles: Titles) -> list[Row]:
    return [row for name in titles for row in rows_of(FIGURES, name)]


def index(titles: Titles) -> str:
    text = "# The papers' tables and figures\n\n"
    text += f"| experiment | what it shows | {' | '.join(BASES + OTHER_VERDICTS)} |\n"
    text += "| --- | --- |" + " ---: |" * len(BASES + OTHER_VERDICTS) + "\n"
    for name, title in titles.items():
        text += table_line([f"[{name}]({folder_of(name)}/{name}.md)", title],
                           rows_of(FIGURES, name))
    return text + table_line(["**all**", ""], all_rows(titles)) + "\n" + INTRODUCTION


def sentence(titles: Titles) -> str:
    n = count(all_rows(titles))
    return textwrap.fill(
        f"Of the {n.total()} rows in [paper-figures/](paper-figures/README.md), {n['independent']} "
        f"reproduce a published value with nothing fitted, {n['fitted']} only with record sizes "
        f"fitted to the same tables and {n['formula']} by arithmetic alone; {n['example']} check "
        f"examples of our own, {n['near']} are near misses, {n['comparable only']} cannot be "
        f"expected to match or have no published value, {n['not measured']} are not measured, and "
        f"{n['differs'] or 'none'} differ.", 108, break_on_hyphens=False)


def untimed(rows: list[Row]) -> dict[tuple[str, str], Row]:
    return {(row["row"], row["column"]): {**row, "ours": ""} if row["unit"] in TIMED else row
            for row in rows}


def table_faults(fresh: Path, name: str) -> Iterator[str]:
    old, new = untimed(rows_of(FIGURES, name)), untimed(rows_of(fresh, name))
    record = json.loads((fresh / folder_of(name) / f"{name}.json").read_text())
    skipped = "photographs skipped" in record["remark"]
    for key in {**old, **new}:
        if skipped and (key not in new or new[key]["verdict"] == "not measured"):
            continue
        if old.get(key) != new.get(key):
            was, now = (",".join(it.get(key, {"": "nothing"}).values()) for it in (old, new))
            yield f"{name}: has {was}\n{'':{len(name)}}  not {now}"


def page_faults(fresh: Path, name: str) -> Iterator[str]:
    """A page has today's title, paper and method, and the values of its CSV."""
    old, new = ((root / folder_of(name) / f"{name}.md").read_text().splitlines()
                for root in (FIGURES, fresh))
    shown = [[cell.strip() for cell in line.split("|") if cell.strip()]
             for line in old if line.startswith("|")][2:]
    values = [[cell for cell in row.values() if cell] for row in rows_of(FIGURES, name)]
    if old[:5] != new[:5] or shown != values:
        yield f"{name}.md is out of date"


def faults(fresh: Path, titles: Titles) -> Iterator[str]:
    for name in titles:
        yield from list(table_faults(fresh, name)) or page_faults(fresh, name)
    if (FIGURES / "README.md").read_text() != index(titles):
        yield "paper-figures/README.md does not agree with the tables"
    if sentence(titles) not in (ROOT / "README.md").read_text():
        yield f"README.md should say:\n{sentence(titles)}"


def replace(fresh: Path, titles: Titles) -> None:
    shutil.rmtree(FIGURES)
    shutil.move(fresh, FIGURES)
    (FIGURES / "README.md").write_text(index(titles))
    text, found = SENTENCE.subn(sentence(titles), (ROOT / "README.md").read_text())
    if found != 1:
        sys.exit(f"README.md needs one sentence like this:\n{sentence(titles)}")
    (ROOT / "README.md").write_text(text)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true", help="compare, times apart; write nothing")
    parser.add_argument("--gpyr", type=Path, default=ROOT / "build/cli/gpyr", help="the command")
    parser.add_argument("--images", type=Path, default=ROOT.parent / "shared/data/classic",
                        help="the folder of the classic photographs")
    given = parser.parse_args()
    gpyr = given.gpyr.resolve()
    listed = json.loads(subprocess.check_output([gpyr, "reproduce", "--list", "--json"]))
    titles = {it["name"]: it["title"] for it in listed if it["name"].split("-")[0] in FOLDERS}
    options = ["--once"] if given.check else []
    if given.images.is_dir():
        options += ["--images", str(given.images)]
    elif given.check:
        print(f"paper-figures: the photographs are skipped, since {given.images} is absent")
    else:
        sys.exit(f"{given.images} is absent: name the folder of the photographs with --images")
    with tempfile.TemporaryDirectory() as scratch:
        fresh = Path(scratch, "figures")
        run(gpyr, titles, fresh, options, plots=not given.check)
        if not given.check:
            return replace(fresh, titles)
        if found := list(faults(fresh, titles)):
            sys.exit("\n".join([*found, "If that is right, run scripts/paper_figures.py."]))
    print("paper-figures: equal to a fresh run, times apart")


if __name__ == "__main__":
    main()
