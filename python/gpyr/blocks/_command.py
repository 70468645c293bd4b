"""gpyr-blocks: from a store to a table, polygons or region numbers."""

import argparse
import contextlib
import dataclasses
import multiprocessing
import os
import re
import signal
import sys
import warnings
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor

from .._binding import settings
from .._errors import Error, FileError, UsageError
from ._dask import dask, distributed
from ._grid import Grid
from ._outputs import print_table, staged, write_regions
from ._polygons import EXTENSIONS, write_polygons
from ._stores import Store, open as open_store

_ABOUT = """Finds the regions of a label image of any size, a block at a time.

The extension of OUT says what is written:
  .csv .json                      the table of regions, or of contacts
  .gpkg .geojsonl .geojson .shp   the exact polygons of a 2D image
  .zarr                           each pixel's region number, as OME-Zarr labels"""
_EXAMPLES = """examples:
  gpyr-blocks cells.ome.zarr --select t=0 -o regions.csv
  gpyr-blocks slide.zarr --omit 0 -o cells.gpkg --scheduler tcp://head:8786"""


def integers(text: str) -> list[int]:
    return [int(it) for it in text.split(",")]


def numbers(text: str) -> list[float]:
    return [float(it) for it in text.split(",")]


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("gpyr-blocks", description=_ABOUT, epilog=_EXAMPLES,
                                     formatter_class=argparse.RawDescriptionHelpFormatter,
                                     allow_abbrev=False)
    add = parser.add_argument
    add("store", metavar="STORE", help="OME-Zarr labels, a Zarr array or an HDF5 file")
    add("-o", "--output", metavar="OUT", help="by default, the table goes to standard output")
    add("--contacts", action="store_true", help="a row for each pair of neighbours")
    add("--json", action="store_true", help="print JSON, not CSV")
    add("--omit", type=integers, metavar="L,...", help="labels that get no polygons")
    add("--world", action="store_true", help="polygons in the image's units, not in pixels")
    add("--dataset", metavar="PATH", help="the labels or array in the store, if it has several")
    add("--resolution", type=int, metavar="N", help="the level of OME-Zarr; by default 0")
    add("--axes", metavar="LETTERS", help="names the axes, slowest first, as in tzyx")
    add("--select", metavar="AXIS=N,...", help="takes one index along these axes, as in t=0")
    add("--squeeze", action="store_true", help="drops the axes of length 1")
    add("--spacing", type=numbers, metavar="Z,Y,X", help="the size of a pixel, or one for all")
    add("--unit", metavar="NAME", help="the unit of the spacing")
    add("--block", type=integers, metavar="Z,Y,X", help="what a task reads, or one length for all")
    add("--progress", action="store_true", help="shows the bar even if not on a terminal")
    add = parser.add_mutually_exclusive_group().add_argument
    add("--workers", type=int, metavar="N", help="local processes; by default one for each core")
    add("--scheduler", metavar="ADDRESS", help="runs on the Dask cluster at this address")
    return parser


def _leave_interrupts_to_the_parent() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)


@contextlib.contextmanager
def _scheduler(address: str | None, workers: int | None) -> Iterator[None]:
    if address:
        try:
            client = distributed().Client(address)
        except (OSError, ValueError) as error:
            raise FileError(f"cannot reach a Dask scheduler at {address}: {error}") from None
        with client:
            if not client.nthreads():
                print("gpyr-blocks: waiting for the cluster to have workers", file=sys.stderr)
            yield
        return
    cores = len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count()
    pool = ProcessPoolExecutor(workers or cores, multiprocessing.get_context("spawn"),
                               _leave_interrupts_to_the_parent)
    with pool, dask.config.set(scheduler="processes", pool=pool, num_workers=workers or cores,
                               chunksize=1):
        yield


@contextlib.contextmanager
def _progress_bar(wanted: bool) -> Iterator[None]:
    shown = ""

    def draw(task: str, fraction: float) -> None:
        nonlocal shown
        line = f"\r{task:16} [{'#' * int(40 * fraction):40}] {int(100 * fraction):3}%"
        if line != shown:
            print(line, end="\n" if fraction >= 1 else "", file=sys.stderr, flush=True)
        shown = "" if fraction >= 1 else line

    try:
        with settings(progress=draw if wanted else False):
            yield
    finally:
        if shown:
            print(file=sys.stderr)


def _open(given: argparse.Namespace) -> Store:
    store = open_store(given.store, dataset=given.dataset, resolution=given.resolution,
                       axes=given.axes, select=given.select, squeeze=given.squeeze)
    if given.spacing:
        spacing = given.spacing * (len(store.shape) if len(given.spacing) == 1 else 1)
        store.calibration = dataclasses.replace(store.calibration, spacing=spacing, affine=None)
    store.calibration.unit = given.unit or store.calibration.unit
    return store


def _run(given: argparse.Namespace) -> None:
    extension = os.path.splitext(given.output.rstrip("/"))[1].lower() if given.output else ".csv"
    polygons, table = extension in EXTENSIONS, extension in (".csv", ".json")
    if not (polygons or table or extension == ".zarr"):
        raise UsageError(f"{given.output}: the extension names nothing that can be written")
    for option, fits in (("omit", polygons), ("world", polygons), ("contacts", table),
                         ("json", not given.output or extension == ".json")):
        if getattr(given, option) and not fits:
            raise UsageError(f"`{option}` does not apply to {extension}")
    if given.workers is not None and given.workers < 1:
        raise UsageError("`workers` is at least 1")
    store = _open(given)
    grid = Grid(store, given.block)
    with contextlib.ExitStack() as stack:
        draft = None if polygons or not given.output else stack.enter_context(
            staged(given.output.rstrip("/"), folder=not table))
        stack.enter_context(_scheduler(given.scheduler, given.workers))
        stack.enter_context(_progress_bar(given.progress or sys.stderr.isatty()))
        if polygons:
            write_polygons(store, given.output, omit=given.omit or (), world=given.world,
                           block=given.block)
        elif table:
            print_table(grid, given.contacts, given.json or extension == ".json", draft)
        elif draft:
            write_regions(grid, draft)


def _say(message: object, *_: object, **__: object) -> None:
    print("gpyr-blocks:", re.sub(r"`([a-z]+)`", r"--\1", str(message)), file=sys.stderr)


def main(arguments: Sequence[str] | None = None) -> int:
    """Returns the exit status: 0 done, 1 bad input, 2 wrong usage."""
    given = _parser().parse_args(arguments)
    try:
        with warnings.catch_warnings():
            warnings.showwarning = _say
            _run(given)
    except KeyboardInterrupt:
        return 130
    except Exception as error:
        known = isinstance(error, (Error, OSError, ImportError))
        _say(error if known else f"{type(error).__name__}: {error}")
        return 2 if isinstance(error, UsageError) else 1
    return 0
