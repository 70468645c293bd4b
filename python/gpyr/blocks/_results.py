"""The tables of an image in blocks, and its image of region numbers."""

import copy
from typing import Any

import numpy as np

from .._binding import Pointer, lib, make
from .._images import Calibration
from .._tables import Table, table_of
from . import _tasks
from ._dask import Delayed, dask
from ._grid import Block, Grid, new_name
from ._tree import Tree


def summary_of(grid: Grid) -> Pointer:
    tree = Tree(grid)
    return _tasks.from_bytes(grid.run(tree.tasks, [tree.root], tree.steps, "summarising")[0])


def c_table(grid: Grid, summary: Pointer, of_contacts: bool) -> Pointer:
    maker = lib.gpyr_table_of_summary_contacts if of_contacts else lib.gpyr_table_of_summary_regions
    return make("table", maker, summary, grid.c_calibration())


def regions(array: Any, *, block: Block = None, calibration: Calibration | None = None) -> Table:
    """What `Level.regions()` gives for a topological pyramid, but its lists of separate contacts.

    >>> table = gpyr.blocks.regions(np.pad([[[1]]], 1), block=2)
    >>> table["surfaces"].tolist()
    [[2, 2], [2]]
    """
    grid = Grid(array, block, calibration)
    return table_of(c_table(grid, summary_of(grid), False))


def contacts(array: Any, *, block: Block = None, calibration: Calibration | None = None) -> Table:
    """What `Level.contacts()` gives: "a", "b" and "size" for each pair of neighbours.

    >>> gpyr.blocks.contacts([[1, 2], [1, 2]], block=1)["size"].tolist()
    [4, 4, 2]
    """
    grid = Grid(array, block, calibration)
    return table_of(c_table(grid, summary_of(grid), True))


def tables(array: Any, *, block: Block = None,
           calibration: Calibration | None = None) -> tuple[Table, Table]:
    """The regions and the contacts, for one reading of the array."""
    grid = Grid(array, block, calibration)
    summary = summary_of(grid)
    return table_of(c_table(grid, summary, False)), table_of(c_table(grid, summary, True))


def label(array: Any, *, block: Block = None) -> Any:
    """A Dask array of each pixel's region, as uint32, with a chunk for each block.

    The numbers are those of `Level.pixel_regions()`, which gives them as int64.

    Nothing is read until it is computed. Then the whole array is read once, to number the regions,
    and each block that is wanted once more.

    >>> gpyr.blocks.label([[5, 0, 5]], block=2).compute().tolist()
    [[1, 2, 3]]
    """
    grid = Grid(array, block)
    tree, name, layer = Tree(grid, linked=True), new_name("regions"), new_name("tree")
    graph_of = dask.highlevelgraph.HighLevelGraph.from_collections
    inputs = [grid.array] if grid.graph else []
    numbered = {layer: (_tasks.nothing, [*tree.numbers.values()])}
    graph = graph_of(layer, {**tree.tasks, **numbered}, inputs)
    inputs, again = [Delayed(layer, graph)], copy.copy(grid)
    if grid.graph:  # or Dask would hold every chunk until its numbers come
        again.array = dask.graph_manipulation.bind(grid.array, inputs[0])
        inputs.append(again.array)
    tasks = {(name, *index): (_tasks.number, again.pixels(index), numbers)
             for index, numbers in tree.numbers.items()}
    return dask.array.Array(graph_of(name, tasks, inputs), name, grid.chunks,
                            meta=np.empty([0] * len(grid.shape), np.uint32))
