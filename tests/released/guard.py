#!/usr/bin/python3 -B
"""Holds a build to every release that has a folder here. See docs/compatibility.md."""

import argparse
import gzip
import hashlib
import sys
import textwrap
from pathlib import Path

import abi
import commands
import headers
import python_names

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
LIBRARIES = ["libgpyr-core", "libgpyr"]


def write_facts(path, facts):
    """Each subject on a line, with its facts as indented words below it."""
    with path.open("w") as file:
        for subject, words in facts.items():
            print(subject, file=file)
            for line in textwrap.wrap(" ".join(sorted(words)), 96, break_long_words=False,
                                      break_on_hyphens=False):
                print("   ", line, file=file)


def read_facts(path):
    facts = {}
    for line in path.read_text().splitlines():
        if line.startswith(" "):
            facts[next(reversed(facts))].update(line.split())
        elif line and not line.startswith("#"):
            facts[line] = set()
    return facts


def lost(released, current):
    for subject, words in released.items():
        if missing := words - current.get(subject, set()):
            yield f"{subject}: lost {' '.join(sorted(missing))}"


def checksums():
    files = sorted([*commands.FORMATS.iterdir(), *(HERE / "inputs").iterdir()])
    return {str(path.relative_to(ROOT)): {hashlib.sha256(path.read_bytes()).hexdigest()}
            for path in files}


def python_facts(build, include):
    return python_names.describe(include.parent / "python", build / "python")


def record(folder, build, include, gpyr):
    if folder.exists():
        sys.exit(f"{folder.name} is recorded already, and a record never changes")
    lines = list(read_facts(HERE / "session.txt"))
    if untried := list(commands.untried(gpyr, lines)):
        sys.exit(f"add lines to session.txt that use: {', '.join(untried)}")
    session = commands.describe(gpyr, lines)
    for line, facts in session.items():
        if ("status=0" in facts) == ("faulty" in line):
            sys.exit(f"only lines with the word 'faulty' fail, and they must: {line}")
    libraries = {name: abi.describe(build / f"{name}.so", include) for name in LIBRARIES}
    declared = headers.describe(include, own_only=True)
    names = python_facts(build, include)

    folder.mkdir()
    for name, description in libraries.items():
        (folder / f"{name}.abi.gz").write_bytes(gzip.compress(description, mtime=0))
    write_facts(folder / "headers.txt", declared)
    write_facts(folder / "python.txt", names)
    write_facts(folder / "commands.txt", session)
    write_facts(folder / "files.txt", checksums())


def faults(folder, build, include, gpyr):
    for name in LIBRARIES:
        released = gzip.decompress((folder / f"{name}.abi.gz").read_bytes())
        for fault in abi.faults(released, abi.describe(build / f"{name}.so", include)):
            yield f"{name}: {fault}"
    yield from lost(read_facts(folder / "headers.txt"), headers.describe(include))
    yield from lost(read_facts(folder / "files.txt"), checksums())
    if (folder / "python.txt").exists():
        names, current = read_facts(folder / "python.txt"), python_facts(build, include)
        yield from lost(python_names.promised(names), current)
        yield from python_names.new_demands(names, current)
    session = read_facts(folder / "commands.txt")
    yield from lost(session, commands.describe(gpyr, session))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--record", metavar="VERSION", help="record a new release instead")
    parser.add_argument("--build", type=Path, default=ROOT / "build", help="a build with -g")
    parser.add_argument("--include", type=Path, default=ROOT / "include", help="its headers")
    parser.add_argument("--gpyr", type=Path, help="its command, if not BUILD/cli/gpyr")
    given = parser.parse_args()
    product = given.build, given.include, (given.gpyr or given.build / "cli/gpyr").resolve()
    if given.record:
        return record(HERE / given.record, *product)
    releases = sorted(HERE.glob("[0-9]*"))
    found = [f"{folder.name}: {fault}" for folder in releases for fault in faults(folder, *product)]
    if found or not releases:
        sys.exit("\n".join(found) or "no release is recorded")
    print(f"released: holds to {', '.join(folder.name for folder in releases)}")


if __name__ == "__main__":
    main()
