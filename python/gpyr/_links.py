"""What a level tells about its darts: their links to other levels, and where they lie."""

import functools
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import (Array, address, as_list, integers, items_of, new_list, new_path, plain,
                      points_of, record_type)
from ._binding import Pointer, call, lib
from ._guard import Guard, guarded
from .errors import ArgumentError, PreconditionError
from .kernels import fates_as_cells
from .maps import Map
from .tables import Ragged

if TYPE_CHECKING:
    from .levels import Level
    from .pyramids import Pyramid

    Other: TypeAlias = Level | int | str


class Links:
    _guard: Guard
    _pyramid: "Pyramid"
    _index: int
    _token: Any

    def _at(self) -> tuple[Pointer, int]:
        """The first two arguments of most C functions."""
        pointer = self._pyramid._pointer()
        if self._pyramid._tokens.get(self._index) is not self._token or \
                self._index >= lib.gpyr_pyramid_level_count(pointer):
            raise PreconditionError("this level has been popped")
        return pointer, self._index

    @property
    def map(self) -> Map:
        raise NotImplementedError

    def _answers(self, function: Any, darts: ArrayLike | None, dtype: Any, c_type: str,
                 fails: bool = False) -> Array:
        ids = self.map._ids(darts)
        answers = np.zeros(ids.shape, dtype)
        (functools.partial(call, function) if fails else function)(
            *self._at(), as_list(ids), address(answers, c_type))
        return answers

    @guarded
    def link(self, darts: ArrayLike | None, to: "Other") -> Any:
        """What each dart is in another level, above or below; -1 if it is not there.

        Here and below, None stands for all darts, and a level is a `Level`, a name or an index.

        >>> p = gpyr.build([[1, 1]], scheme="topological")
        >>> p["pixel"].link([7, 8, 9, 10], "linel").tolist(), p["linel"].link(8, "pixel")
        ([7, -1, -1, 8], 10)
        """
        ids, other = self.map._ids(darts), self._pyramid[to]
        lib.gpyr_pyramid_links(*self._at(), address(ids), ids.size, other.index, address(ids))
        return plain(other.map._numbers(ids))

    @guarded
    def ancestors(self, i: int | None, darts: ArrayLike | None, above: "Other" = -1) -> Any:
        """A dart of the i-cell above into which each dart's i-cell has merged; -1 if it has gone.

        With None for `i`, it is the survivor whose connecting walk passes the dart itself.
        """
        ids, other = self.map._ids(darts), self._pyramid[above]
        call(lib.gpyr_pyramid_ancestors, *self._at(), -1 if i is None else i, address(ids),
             ids.size, other.index, address(ids))
        return plain(other.map._numbers(ids))

    def _lists(self, function: Any, i: int, darts: ArrayLike | None, below: "Other") -> Any:
        ids, other = self.map._ids(darts), self._pyramid[below]
        items, starts = new_list(), new_list()
        call(function, *self._at(), i, address(ids), ids.size, other.index, items, starts)
        values = other.map._numbers(items_of(items))
        return Ragged(values, items_of(starts)) if ids.ndim else values

    @guarded
    def walks(self, i: int, darts: ArrayLike | None, below: "Other" = 0) -> Any:
        """The connecting walk that alpha_i of each dart stands for, as darts of a level below.

        The result is a `Ragged`, or an array for one dart.
        """
        return self._lists(lib.gpyr_pyramid_walks, i, darts, below)

    @guarded
    def windows(self, i: int | None, darts: ArrayLike | None, below: "Other") -> Any:
        """The reduction window of each dart's i-cell: a dart of each i-cell below that is in it."""
        return self._lists(lib.gpyr_pyramid_windows, -1 if i is None else i, darts, below)

    def receptive_fields(self, i: int | None, darts: ArrayLike | None) -> Any:
        """The `windows` in the base.

        >>> top = gpyr.build([[1, 1, 2]])[-1]
        >>> faces = top.map.cell_darts(2)
        >>> top.dart_regions(faces).tolist(), top.receptive_fields(2, faces).lengths.tolist()
        ([1, 0, 2], [2, 1, 1])
        """
        return self.windows(i, darts, 0)

    @guarded
    def kernel(self) -> dict[str, dict[int, Array]]:
        """The darts that the next step takes: `{"remove": {i: darts}, "contract": {i: darts}}`."""
        return fates_as_cells(functools.partial(lib.gpyr_bulk_fate, *self._at()), self.map._ids())

    @guarded
    def dart_regions(self, darts: ArrayLike | None = None) -> Any:
        """The region that each dart bounds; -1 in a level without regions."""
        return plain(self._answers(lib.gpyr_bulk_dart_region, darts, np.int64, "int64_t"))

    @guarded
    def dart_pixels(self, darts: ArrayLike | None = None) -> Any:
        """The flat index of the pixel that each dart survives from; -1 outside the image."""
        return plain(self._answers(lib.gpyr_bulk_dart_pixel, darts, np.int64, "int64_t"))

    @guarded
    def pixel_darts(self, pixels: ArrayLike) -> Any:
        """In the base, a dart of each pixel, given by its flat index; -1 if there is none."""
        if self._at()[1] != 0:
            raise ArgumentError("only the base has a dart for each pixel")
        items = integers(pixels, "pixels")
        lib.gpyr_bulk_pixel_dart(self._at()[0], as_list(items), address(items))
        return plain(self.map._numbers(items))

    @guarded
    def vertices(self, darts: ArrayLike | None = None) -> Array:
        """Where the vertex of each dart lies: (x, y), or (x, y, z)."""
        if self._pyramid.shape is None and "position" in self.map.attributes:
            return np.asanyarray(self.map.attributes["position"][
                self.map.darts if darts is None else darts])
        points = self._answers(lib.gpyr_bulk_vertex, darts, (np.float64, 3), "gpyr_point", True)
        return points[..., :self._pyramid.dimension]

    @guarded
    def edge_paths(self, darts: ArrayLike | None = None) -> Any:
        """The polyline of each dart's edge, from its own vertex: a `Ragged`, or for one an array.
        """
        ids, path = self.map._ids(darts), new_path()
        starts = np.zeros(ids.size + 1, np.int64)
        call(lib.gpyr_bulk_edge_path, *self._at(), as_list(ids), path, address(starts))
        points = points_of(path, self._pyramid.dimension)
        return Ragged(points, starts) if ids.ndim else points

    @guarded
    def inequalities(self, i: int, darts: ArrayLike | None = None) -> Array:
        """The inequalities of each dart's i-cell in a modeler, as records, the lower bounds first.

        On the 2D analytical level an edge has two and a vertex four: a x + b y <= c, or < c if
        "strict". In 3D a face of any level above the base has two: a x + b y + c z <= d.

        >>> gpyr.build([[1]])["analytical"].inequalities(1, 0).tolist()
        [(0, -2, 1, False), (0, 2, 1, True)]
        """
        ids, (pointer, index) = self.map._ids(darts), self._at()
        if self._pyramid.dimension == 3 and i == 2:
            rows = np.zeros((*ids.shape, 2), record_type("gpyr_half_space"))
            call(lib.gpyr_solid_inequalities, pointer, index, address(ids), ids.size,
                 address(rows, "gpyr_half_space"))
        elif self._pyramid.dimension == 2 and i in (0, 1) and index == lib.GPYR_LEVEL_ANALYTICAL:
            rows = np.zeros((*ids.shape, 2 if i else 4), record_type("gpyr_inequality"))
            call(lib.gpyr_bulk_inequalities, pointer, i, as_list(ids),
                 address(rows, "gpyr_inequality"))
        else:
            raise ArgumentError("inequalities are those of a modeler's analytical vertices and "
                                "edges in 2D, and of its faces in 3D")
        return rows

    @guarded
    def is_fictive(self, darts: ArrayLike | None = None) -> Any:
        """Whether each dart of a 3D topological map is on an edge that only keeps a face a disk."""
        return plain(self._answers(lib.gpyr_bulk_is_fictive, darts, bool, "bool"))

    @guarded
    def triples(self, darts: ArrayLike | None = None) -> Array:
        """Where each dart of a 3D topological map lies: "pointel", "linel", "surfel" and "side"."""
        return self._answers(lib.gpyr_bulk_triple, darts, record_type("gpyr_triple"),
                             "gpyr_triple", True)
