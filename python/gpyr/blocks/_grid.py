"""An image cut into blocks, and the running of tasks over them."""

import dataclasses
import itertools
import math
import os
import uuid
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np

from .._binding import Pointer, _settings, lib
from .._errors import ArgumentError, Error, FileError, UsageError
from .._images import Calibration, as_calibration, wrap
from . import _tasks
from ._dask import dask, distributed
from ._stores import Store, box_text, open

Block = int | Sequence[int] | None
Index = tuple[int, ...]
Key = tuple[Any, ...]
Graph = dict[Any, Any]

BLOCK_PIXELS = 1 << 24


def new_name(task: str) -> str:
    return f"{task}-{uuid.uuid4().hex}"


def _block_shape(block: Block, shape: Sequence[int], chunks: Sequence[int]) -> list[int]:
    """By default, whole chunks that make about a cube of BLOCK_PIXELS."""
    if block is not None:
        sides = np.array(block).ravel()
        if sides.dtype.kind not in "iu" or sides.size not in (1, len(shape)) or sides.min() < 1:
            raise UsageError(f"`block` is 1 or {len(shape)} positive integers, not {block!r}")
        return [int(side) for side in np.broadcast_to(sides, len(shape))]
    grown = [min(pair) for pair in zip(chunks, shape)]
    while 2 * math.prod(grown) <= BLOCK_PIXELS and grown != list(shape):
        axis = min((k for k, side in enumerate(shape) if grown[k] < side), key=grown.__getitem__)
        grown[axis] = min(2 * grown[axis], shape[axis])
    return grown


def _client() -> Any:
    """The distributed.Client that is in use, or None."""
    owner = getattr(dask.base.get_scheduler(), "__self__", None)
    return owner if hasattr(owner, "nthreads") else None


def threads() -> int:
    """How many tasks may run at once."""
    if client := _client():
        return int(sum(client.nthreads().values()))
    return int(dask.config.get("num_workers", None) or os.cpu_count() or 1)


def _compute(graph: Graph, keys: list[Key], steps: list[Key], done: Callable[[], None]) -> Any:
    """Calls `done` as each of the steps ends."""
    client, cull = _client(), dask.optimization.cull
    if not client:
        left = set(steps)
        with dask.callbacks.Callback(posttask=lambda key, *_: key in left and done()):
            get = dask.base.get_scheduler() or dask.threaded.get
            return get(cull(graph, keys)[0], keys, optimize_graph=False)
    name = new_name("done")
    marks = {(name, k): (_tasks.nothing, step) for k, step in enumerate(steps)}
    futures = client.get(cull({**graph, **marks}, [*keys, *marks])[0], [*keys, *marks], sync=False)
    results, pending = futures[:len(keys)], distributed().as_completed(futures[len(keys):])
    del futures  # a mark that nobody holds is not made again when its worker dies
    try:
        for mark in pending:
            if mark.status != "finished":
                mark.result()
            done()
        return client.gather(results)
    except BaseException:
        client.cancel([*results, *pending.futures])
        raise


class Grid:
    """The blocks of an array: a Dask array's own chunks, or boxes that tasks read from a Store."""

    def __init__(self, array: Any, block: Block, calibration: Calibration | None = None) -> None:
        array = open(array) if isinstance(array, (str, os.PathLike)) else array
        if dask.is_dask_collection(array) and not isinstance(array, dask.array.Array):
            array = dask.array.asarray(array)
        array = array if hasattr(array, "dtype") else np.asarray(array)
        if any(math.isnan(side) for side in array.shape):
            raise ArgumentError("the array's shape is unknown; call its compute_chunk_sizes()")
        self.shape = tuple(int(side) for side in array.shape)
        if not 1 <= len(self.shape) <= 3 or 0 in self.shape:
            raise ArgumentError("an image in blocks has pixels along 1 to 3 axes, and this has the "
                                f"shape {self.shape}")
        self.dtype = _tasks.label_type(array.dtype)
        if isinstance(array, np.ndarray):
            sides = _block_shape(block, self.shape, [1] * array.ndim)
            array = dask.array.from_array(array, tuple(sides), name=False, asarray=False)
        if isinstance(array, dask.array.Array):
            chunks: Any = tuple(tuple(int(n) for n in sizes if n) for sizes in array.chunks)
            chunks = chunks if block is None else tuple(_block_shape(block, self.shape, ()))
            self.array: Any = array.rechunk(chunks)
            self.chunks = self.array.chunks
            self.graph: Graph = dict(dask.optimize(self.array)[0].__dask_graph__())
        else:
            self.array = array if isinstance(array, Store) else Store(array)
            sides = _block_shape(block, self.shape, self.array.chunks)
            self.chunks = dask.array.core.normalize_chunks(tuple(sides), self.shape)
            self.graph = {}
        self.edges = [[0, *itertools.accumulate(map(int, sizes))] for sizes in self.chunks]
        self.indices = list(itertools.product(*(range(len(sizes)) for sizes in self.chunks)))
        self.calibration = calibration or getattr(self.array, "calibration", None) or Calibration()
        # A wrong calibration is refused before the work.
        pixel, known = np.zeros([1] * len(self.shape), self.dtype), self.calibration
        if known.nodata is not None and math.isnan(known.nodata):
            known = dataclasses.replace(known, nodata=None)
        self._pixel = pixel, known
        wrap(pixel, known)

    def c_calibration(self) -> Pointer:
        image = wrap(self._pixel[0])
        return as_calibration(self._pixel[1], lib.gpyr_image_layout(image))

    def box(self, index: Index) -> tuple[slice, ...]:
        return tuple(slice(edges[k], edges[k + 1]) for edges, k in zip(self.edges, index))

    def start(self, index: Index) -> Index:
        return tuple(it.start for it in self.box(index))

    def pixels(self, index: Index) -> Any:
        """What stands for a block among a task's arguments. A stored one is no task of its own, so
        it is neither sent nor kept."""
        if isinstance(self.array, Store):
            return (partial(self.array.read, self.box(index)),)
        return (self.array.name, *index)

    def run(self, tasks: Graph, keys: list[Key], steps: list[Key], title: str,
            before: int = 0, total: int | None = None) -> Any:
        """Computes the keys. Progress counts the steps, which may come after others of a total."""
        report, count, stopped = _settings.get().progress, itertools.count(before + 1), False

        def done() -> None:
            nonlocal stopped
            if report:
                stopped = True
                report(title, next(count) / (total or len(steps)))
                stopped = False

        try:
            return _compute({**self.graph, **tasks}, keys, steps, done)
        except Exception as error:
            if not (stopped or isinstance(error, (Error, MemoryError))) and self.graph:
                self._name_unreadable()
            raise

    def _name_unreadable(self) -> None:
        """No task of ours sees a Dask array's chunk fail, so it is found again by bisection."""
        suspects = self.indices
        while suspects:
            half, name = suspects[:(len(suspects) + 1) // 2], new_name("read")
            tasks = {(name, *index): (_tasks.nothing, self.pixels(index)) for index in half}
            try:
                _compute({**self.graph, **tasks}, [*tasks], [], _tasks.nothing)
                suspects = suspects[len(half):]
            except Exception as error:
                if len(half) == 1:
                    raise FileError(f"cannot read chunk {half[0]} of the Dask array, at "
                                    f"{box_text(self.box(half[0]))}: {error}") from error
                suspects = half
