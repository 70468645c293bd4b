"""The command's tables and Zarr stores."""

import contextlib
import os
import shutil
import sys
import uuid
from collections.abc import Iterator
from functools import partial

from .._arrays import Array
from .._binding import call, lib, settings
from .._errors import FileError
from . import _tasks
from ._grid import Grid, new_name
from ._ome import is_zarr_3, label_attributes, open_zarr
from ._results import c_table, summary_of
from ._tree import Tree


@contextlib.contextmanager
def staged(path: str, folder: bool) -> Iterator[str]:
    """A path to write to, which becomes `path` if nothing is raised, and otherwise goes."""
    draft = f"{os.path.abspath(path)}.{uuid.uuid4().hex[:8]}.partial"
    if folder and os.path.lexists(path):
        raise FileError(f"{path} is there already, and a store is never replaced")
    try:
        os.mkdir(draft) if folder else open(draft, "x").close()
    except OSError as error:
        raise FileError(f"{path}: {error.strerror}") from None
    try:
        yield draft
        os.replace(draft, path)
    except BaseException:
        shutil.rmtree(draft, ignore_errors=True) if folder else os.remove(draft)
        raise


def print_table(grid: Grid, of_contacts: bool, as_json: bool, path: str | None) -> None:
    table = c_table(grid, summary_of(grid), of_contacts)
    form = lib.GPYR_TABLE_JSON if as_json else lib.GPYR_TABLE_CSV
    with open(path or sys.stdout.fileno(), "wb", closefd=bool(path)) as file:
        with settings(progress=False):
            call(lib.gpyr_table_print, table, form, file)


def _store_block(place: str, box: tuple[slice, ...], block: Array, numbers: Array) -> None:
    open_zarr(place, "r+")[box] = _tasks.number(block, numbers)


def write_regions(grid: Grid, path: str) -> None:
    """Writes the region numbers of a Store as OME-Zarr labels. No two blocks share a chunk."""
    import zarr
    n, place = len(grid.shape), f"{path}/0"
    chunks = [own if own > 1 and sizes[0] % own == 0 else sizes[0] if len(sizes) > 1 or own == 1
              else min(own, sizes[0]) for own, sizes in zip(grid.array.chunks, grid.chunks)]
    layout: dict[str, object] = \
        {"dimension_names": [*"zyx"[-n:]]} if is_zarr_3() else {"dimension_separator": "/"}
    group = zarr.open_group(path, mode="w")
    zarr.open_array(place, mode="w", shape=grid.shape, chunks=tuple(chunks), dtype="u4",
                    fill_value=0, **layout)
    tree, name = Tree(grid, linked=True), new_name("store")
    tasks = {(name, *index): (partial(_store_block, place, grid.box(index)), grid.pixels(index), it)
             for index, it in tree.numbers.items()}
    grid.run({**tree.tasks, **tasks}, [*tasks], [*tree.steps, *tasks], "numbering")
    group.attrs.update(label_attributes(grid.calibration, n))
