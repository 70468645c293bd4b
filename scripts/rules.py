"""Checks the rules of this project that no general linter knows. Run it from the project's root."""

import re
import subprocess
import sys
import textwrap
from collections.abc import Iterator
from pathlib import Path

ROOMS = ["gmap", "pyramid", "levels", "io", "experiments", "cli"]
CORE = ROOMS[:3]
# What uses the public headers alone.
OUTSIDE = ("cli/", "examples/", "experiments/benchmark/", "levels/irregular/rules/")
SYSTEM = re.compile(r"(std\w+|string|strings|math|float|limits|inttypes|time|omp|unistd|errno"
                    r"|assert|ctype|sys/mman|\w+intrin|arm_neon)\.h")


def tracked(*patterns: str) -> list[Path]:
    listing = subprocess.check_output(["git", "ls-files", *patterns], text=True)
    return [Path(line) for line in listing.splitlines()]


def room_of(path: Path) -> str:
    """A source's folder, or the group that a public header declares."""
    if path.parts[0] != "include":
        return path.parts[0]
    group = re.search(r"@ingroup (\w+)", path.read_text())
    return group[1] if group else ROOMS[-1]


def include_faults(path: Path) -> Iterator[str]:
    room = room_of(path)
    for bracket, name in re.findall(r'^#include ([<"])(.+?)[>"]', path.read_text(), re.M):
        public = name.startswith("gpyr/")
        if bracket == "<" and not public:
            if room in CORE and not SYSTEM.fullmatch(name):
                yield f"{path}: the core needs only libc and OpenMP, not {name}"
            continue
        target = room_of(Path("include", name) if public else Path(name))
        if target not in ROOMS:
            continue
        if room in ROOMS and ROOMS.index(target) > ROOMS.index(room):
            yield f"{path}: {room} may not include {name}, which is in {target}"
        elif not public and str(path).startswith(OUTSIDE + ("include/",)):
            if not name.startswith(f"{path.parent}/"):
                yield f"{path}: may include public headers alone, not {name}"


def lines_of(code: str) -> str:
    return "\n".join(line.strip() for line in textwrap.dedent(code).splitlines() if line.strip())


def page_faults(path: Path, compiled: list[str]) -> Iterator[str]:
    text = path.read_text()
    for block in re.findall(r"^ *```c\n(.*?)^ *```", text, re.M | re.S):
        if not any(lines_of(block) in source for source in compiled):
            yield f"{path}: this C is in no file of examples/: {lines_of(block).splitlines()[0]}"
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", text, flags=re.S)
    for link in re.findall(r"\]\(([^)#:]+)(?:#[^)]*)?\)", prose):
        if not (path.parent / link).exists():
            yield f"{path}: broken link to {link}"


def name_faults(path: Path, headers: str) -> Iterator[str]:
    for name in sorted(set(re.findall(r"\b(?:gpyr|GPYR)_\w+(?=\()", path.read_text()))):
        if not re.search(rf"\b{name}\b", headers):
            yield f"{path}: {name} is in no public header"


def main() -> int:
    compiled = [lines_of(path.read_text()) for path in tracked("examples/*.c")]
    headers = "".join(path.read_text() for path in tracked("include/*.h"))
    faults = [fault for path in tracked("*.c", "*.h", ":!tests/") for fault in include_faults(path)]
    for page in tracked("*.md"):
        faults += [*page_faults(page, compiled), *name_faults(page, headers)]
    for fault in faults:
        print(fault, file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
