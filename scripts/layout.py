"""Checks that folders depend one way, both by their includes and as the linker sees them."""

import re
import subprocess
from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path

# Each folder may use only those before it in its list. Loose files come after the folders.
ROOMS = ["gmap", "pyramid", "levels", "io", "experiments", "cli"]
INNER_ROOMS = {
    "levels": ["image", "geometry", "mesh", "scene", "plane", "regions", "topological",
               "blocks", "modeler", "irregular", "edit"],
    "io": ["file", "text", "json", "gdal", "hdf5", "images", "edits", "tables", "mesh", "vector",
           "page", "jobs"],
}
CORE = ROOMS[:3]
LIBRARY = ROOMS[:4]
MOST_FILES_IN_A_CIRCLE = 6
MOST_LOOSE_SOURCES = 4
# What uses the public headers alone.
OUTSIDE = ("cli/", "examples/", "experiments/benchmark/", "levels/irregular/rules/")
SYSTEM = re.compile(r"(std\w+|string|strings|math|float|limits|inttypes|time|pthread|sched|unistd"
                    r"|errno|assert|ctype|sys/mman|\w+intrin|arm_neon)\.h")

# For each pair of a user and what it uses, an example of the use.
Uses = dict[tuple[Path, Path], str]


def room_of(path: Path) -> str:
    """A source's folder, or the group that a public header declares."""
    if path.parts[0] != "include":
        return path.parts[0]
    group = re.search(r"@ingroup (\w+)", path.read_text())
    return group[1] if group else ROOMS[-1]


def rank(path: Path) -> tuple[int, int]:
    """The place in the order. A public header stands with the first folder of its room."""
    room = room_of(path)
    inner = INNER_ROOMS.get(path.parts[0], [])
    return ROOMS.index(room), inner.index(path.parts[1]) if path.parts[1] in inner else len(inner)


def includes(path: Path) -> Iterator[tuple[str, Path | None]]:
    """Each included name, with its file if that is one of the project's."""
    for name in re.findall(r'^#include [<"](.+?)[>"]', path.read_text(), re.M):
        places = (path.parent / name, Path(name), Path("include", name))
        found = next((place for place in places if place.is_file()), None)
        yield name, found and found.resolve().relative_to(Path.cwd())


def include_faults(path: Path) -> Iterator[str]:
    for name, target in includes(path):
        if not target:
            if room_of(path) in CORE and not SYSTEM.fullmatch(name):
                yield f"{path}: the core needs only libc and its threads, not {name}"
        elif target.parts[0] != "include" and str(path).startswith(OUTSIDE + ("include/",)):
            if room_of(target) in ROOMS and not target.is_relative_to(path.parent):
                yield f"{path}: may include public headers alone, not {name}"


def uses_by_includes(files: list[Path]) -> Uses:
    return {(path, target): f"includes {name}"
            for path in files for name, target in includes(path) if target}


def object_of(source: Path) -> Path:
    target = "core" if source.parts[0] in CORE else "io"
    return Path(f"build/CMakeFiles/gpyr_{target}_objects.dir/{source}.o")


def uses_by_symbols(sources: list[Path]) -> Uses:
    source_of = {str(object_of(source)): source for source in sources}
    listing = subprocess.check_output(["nm", "-A", "-P", "-g", *source_of], text=True)
    homes, wanted = {}, []
    for name, symbol, kind in re.findall(r"^(.+): (\S+) (\w)", listing, re.M):
        if kind in "Uw":
            wanted.append((source_of[name], symbol))
        else:
            homes[symbol] = source_of[name]
    return {(user, homes[symbol]): f"uses {symbol}" for user, symbol in wanted if symbol in homes}


def circles(pairs: Iterable[tuple[Path, Path]]) -> set[frozenset[Path]]:
    """The largest sets of two or more nodes that all reach each other."""
    reach: dict[Path, set[Path]] = defaultdict(set)
    for user, used in pairs:
        reach[user].add(used)
    for middle, beyond in reach.items():
        for reached in reach.values():
            if middle in reached:
                reached |= beyond
    groups = (frozenset(other for other in reached if node in reach.get(other, ()))
              for node, reached in reach.items())
    return {group for group in groups if len(group) > 1}


def order_faults(uses: Uses) -> Iterator[str]:
    between_folders: Uses = {}
    for (user, used), how in sorted(uses.items()):
        if room_of(user) in ROOMS and room_of(used) in ROOMS and rank(used) > rank(user):
            yield f"{user}: {how}, but {used} comes later in the order of folders"
        elif user.parent != used.parent:
            between_folders.setdefault((user.parent, used.parent), f"{user} {how} ({used})")
    for circle in sorted(circles(between_folders), key=sorted):
        steps = (how for pair, how in between_folders.items() if circle.issuperset(pair))
        yield "\n    ".join([f"a circle of {len(circle)} folders:", *steps])
    for circle in sorted(circles(uses), key=sorted):
        if len(circle) > MOST_FILES_IN_A_CIRCLE:
            yield f"a circle of {len(circle)} files: {' '.join(map(str, sorted(circle)))}"


def place_faults(sources: list[Path]) -> Iterator[str]:
    inside = [path for path in sources if path.parts[0] in INNER_ROOMS]
    loose = [str(path) for path in inside if len(path.parts) == 2]
    if len(loose) > MOST_LOOSE_SOURCES:
        yield f"more than {MOST_LOOSE_SOURCES} loose source files: {' '.join(loose)}"
    for room, inner in sorted({path.parts[:2] for path in inside if len(path.parts) > 2}):
        if inner not in INNER_ROOMS[room]:
            yield f"{room}/{inner}: give this folder its place in scripts/layout.py"


def layout_faults(files: list[Path]) -> Iterator[str]:
    """The faults of these C sources and headers. The library's objects must be in build/."""
    library = [path for path in files if path.suffix == ".c" and path.parts[0] in LIBRARY]
    yield from place_faults(library)
    for path in files:
        yield from include_faults(path)
    yield from order_faults(uses_by_includes(files))
    unbuilt = [source for source in library if not object_of(source).exists()]
    if unbuilt:
        yield f"{unbuilt[0]}: has no object in build/; build the library first"
    else:
        yield from order_faults(uses_by_symbols(library))
