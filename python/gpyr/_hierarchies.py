"""An irregular pyramid as a tree of merges."""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ._arrays import Array, address
from ._binding import call, lib, make
from ._guard import guarded
from ._errors import ArgumentError, PreconditionError
from ._images import array_of

if TYPE_CHECKING:
    from ._pyramids import Pyramid


class Tree(NamedTuple):
    """A binary tree as Higra takes it. With L leaves, region r is node r - 1, and merge k is L + k.

    A root is its own parent, a leaf costs 0, and sizes count leaves.
    """

    parents: Array
    costs: Array
    sizes: Array


class Hierarchy:
    """The merges of an irregular pyramid in order, as `pyramid.hierarchy` gives them.

    >>> merges = gpyr.build([[0, 1, 9, 12]], rule="boruvka").hierarchy
    >>> merges.tree().parents.tolist(), merges.linkage()[-1].tolist()
    ([4, 4, 5, 5, 6, 6, 6], [4.0, 5.0, 8.0, 4.0])
    >>> merges.image(3).tolist()
    [[1, 1, 2, 3]]
    """

    def __init__(self, pyramid: "Pyramid") -> None:
        if pyramid.scheme != "irregular":
            raise ArgumentError(f"a {pyramid.scheme} pyramid has no merges; an irregular one has")
        self._guard, self._pyramid = pyramid._guard, pyramid

    @guarded
    def tree(self, level: int | str = 0) -> Tree:
        """The tree of the merges above a level, whose regions are the leaves."""
        leaves, top = self._pyramid[level], self._pyramid[-1]
        count = 2 * (leaves.region_count or 0) - (top.region_count or 0)
        tree = Tree(np.empty(count, np.int64), np.empty(count), np.empty(count, np.int64))
        call(lib.gpyr_irregular_tree, *leaves._at(), address(tree.parents),
             address(tree.costs, "double"), address(tree.sizes))
        return tree

    @guarded
    def linkage(self, level: int | str = 0) -> Array:
        """The same as SciPy's linkage matrix, for `dendrogram` and `cut_tree`.

        The top must be one region. Costs need not rise, as with SciPy's own "centroid".
        """
        if self._pyramid[-1].region_count != 1:
            raise PreconditionError("a linkage needs a pyramid that ends in one region; use tree()")
        parents, costs, sizes = self.tree(level)
        leaves = (len(parents) + 1) // 2
        children = np.argsort(parents[:-1], kind="stable").reshape(-1, 2)
        return np.column_stack([children, costs[leaves:], sizes[leaves:]])

    @guarded
    def image(self, regions: int) -> Array:
        """Draws the cut that has exactly this many regions, numbered from 1."""
        return array_of(make("image", lib.gpyr_irregular_draw_cut, self._pyramid._pointer(),
                             regions))

    @guarded
    def cut(self, regions: int) -> "Pyramid":
        """A new pyramid whose top is that cut, with its map, polygons and tables."""
        return self._pyramid._adopt(make("pyramid", lib.gpyr_irregular_cut,
                                         self._pyramid._pointer(), regions))

    @guarded
    def saliency(self) -> Array:
        """The cost at which each border goes, on 2s + 1 samples along an axis of s pixels."""
        return array_of(make("image", lib.gpyr_irregular_draw_saliency, self._pyramid._pointer()))

    def __repr__(self) -> str:
        return f"<gpyr.Hierarchy of {self._pyramid!r}>"
