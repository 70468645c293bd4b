"""Polygons, streamed to a file.

Once the regions are numbered, each block and seam gives the corners that lie in it. A region's may
come from anywhere, so they wait in a scratch file, and are read back a range of regions at a time.
"""

import os
import tempfile
from collections.abc import Iterable, Iterator
from functools import partial
from typing import IO, Any

import numpy as np

from .._arrays import Array, address, as_list
from .._binding import Path, Pointer, _settings, c_text, call, ffi, lib, settings
from .._errors import ArgumentError, FileError, UsageError
from .._images import Calibration, c_label
from . import _tasks
from ._grid import Block, Grid, Index, new_name, threads
from ._tree import Tree

EXTENSIONS = (".gpkg", ".geojsonl", ".geojson", ".shp")
RANGES = 4096
BATCH_CORNERS = 1 << 20


class _Spool:
    """Corners on disk, filed by ranges of regions."""

    def __init__(self, file: IO[bytes], regions: int) -> None:
        self._file, self._width = file, regions // RANGES + 1
        self._pieces: list[Array] = []  # rows of a range, an offset and a size

    def add(self, corners: Array) -> None:
        """They come by region."""
        ranges, firsts, counts = np.unique(corners[:, 0] // self._width, True, return_counts=True)
        self._pieces.append(np.stack([ranges, self._file.tell() + 16 * firsts, 16 * counts], 1))
        self._file.write(np.ascontiguousarray(corners).data if len(corners) else b"")

    def batches(self) -> Iterator[Array]:
        pieces, batch, last = np.concatenate(self._pieces), bytearray(), 0
        for it, offset, size in pieces[np.argsort(pieces[:, 0], kind="stable")]:
            if it != last and len(batch) >= 16 * BATCH_CORNERS:
                yield np.frombuffer(batch, np.int64)
                batch = bytearray()
            self._file.seek(offset)
            batch += self._file.read(size)
            last = it
        if batch:
            yield np.frombuffer(batch, np.int64)


def _number(grid: Grid) -> tuple[Pointer, dict[Index, Array], list[Array]]:
    """The whole summary, each block's numbers and each seam's corners."""
    tree, name = Tree(grid, linked=True), new_name("seam")
    seams = {(name, k): (_tasks.seam_corners, *keys) for k, keys in enumerate(tree.seams)}
    root, *rest = grid.run({**tree.tasks, **seams}, [tree.root, *tree.numbers.values(), *seams],
                           tree.steps, "summarising")
    return _tasks.from_bytes(root), dict(zip(tree.numbers, rest)), rest[len(tree.numbers):]


def _wanted(summary: Pointer, omitted: Array) -> Array:
    """By region, from 0."""
    labels = np.empty(lib.gpyr_summary_region_count(summary), np.uint64)
    pointer = address(labels, "uint64_t")
    call(lib.gpyr_summary_to_columns, summary,
         ffi.new("gpyr_summary_columns *", {"label": pointer}))
    return np.concatenate([[False], ~np.isin(labels, omitted)])


def _block_corners(grid: Grid, numbers: dict[Index, Array], wanted: Array) -> Iterator[Array]:
    """A few blocks at a time, so that the results do not pile up."""
    name, wave = new_name("corners"), 4 * max(threads(), 1)
    for first in range(0, len(grid.indices), wave):
        tasks = {(name, *index): (partial(_tasks.block_corners, grid.shape, grid.start(index),
                                          numbers[index] * wanted[numbers[index]]),
                                  grid.pixels(index))
                 for index in grid.indices[first:first + wave]}
        yield from grid.run(tasks, [*tasks], [*tasks], "finding corners", first, len(grid.indices))


def _write(grid: Grid, path: Path, world: bool, omitted: Array, scratch: IO[bytes]) -> int:
    summary, numbers, seams = _number(grid)
    wanted, known = _wanted(summary, omitted), grid.c_calibration()
    options = ffi.new("gpyr_polygon_file_options *", {"calibration": known, "world": world})
    made = ffi.new("gpyr_polygon_file **")
    spool, report, whole = _Spool(scratch, len(wanted)), _settings.get().progress, False
    try:
        call(lib.gpyr_polygon_file_open, summary, c_text(path), options, made)
        for corners in seams:
            spool.add(corners[wanted[corners[:, 0]]])
        for corners in _block_corners(grid, numbers, wanted):
            spool.add(corners)
        total, done = scratch.tell(), 0
        for batch in spool.batches():
            with settings(progress=False):
                call(lib.gpyr_polygon_file_write, made[0], as_list(batch))
            done += batch.nbytes
            if report:
                report("writing polygons", done / total)
        whole = True
    finally:
        if made[0]:
            call(lib.gpyr_polygon_file_close, made[0], whole)
    return int(wanted.sum())


def write_polygons(array: Any, path: Path, *, omit: int | Iterable[int] = (), world: bool = False,
                   block: Block = None, calibration: Calibration | None = None) -> int:
    """Writes the polygon of each region of a 2D image, in order, and returns how many there are.

    They are those of the level "straight" of a topological pyramid. The path ends in .gpkg,
    .geojsonl, .geojson or .shp, and the file appears only when it is whole. `omit` leaves labels
    out, and `world` applies the calibration.

    >>> gpyr.blocks.write_polygons([[0, 7], [7, 7]], "a.geojsonl", omit=0, block=1)
    1
    """
    grid = Grid(array, block, calibration)
    if not os.fspath(path).lower().endswith(EXTENSIONS):
        raise UsageError(f"{path}: polygons go to {', '.join(EXTENSIONS)}")
    if len(grid.shape) != 2:
        raise ArgumentError(f"polygons need a 2D image, and this has the shape {grid.shape}; "
                            "`select` a slice")
    if world and grid.calibration.affine is None and grid.calibration.spacing is None:
        raise ArgumentError("the image has no calibration, so there are no `world` coordinates")
    labels = omit if isinstance(omit, Iterable) else [omit]
    omitted = np.array([c_label(it) for it in labels], np.uint64)
    try:
        scratch = tempfile.TemporaryFile(dir=os.path.dirname(os.path.abspath(path)))
    except OSError as error:
        raise FileError(f"{path}: {error.strerror}") from None
    with scratch:
        return _write(grid, path, bool(world), omitted, scratch)
