"""What a level tells about its darts: their links to other levels, and where they lie."""

from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Array, address, as_list, each, integers, items_of, new_list, plain, record_type
from ._binding import Pointer, call, lib
from ._guard import Guard, guarded
from ._errors import ArgumentError, PreconditionError
from ._kernels import fates_as_cells
from ._maps import Map
from ._tables import Ragged

if TYPE_CHECKING:
    from ._levels import Level
    from ._pyramids import Pyramid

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

    def _answers(self, function: Any, darts: ArrayLike | None, dtype: Any) -> Array:
        ids = self.map._ids(darts)
        return each(function, *self._at(), items=ids, answers=np.zeros(ids.shape, dtype))

    def _ragged(self, function: Any, ids: Array, *arguments: Any) -> Ragged:
        found, offsets = new_list(), np.zeros(ids.size + 1, np.int64)
        each(function, *self._at(), *arguments, found, items=ids, answers=offsets[1:], piece=1024)
        return Ragged(items_of(found), offsets)

    @guarded
    def links(self, darts: ArrayLike | None, to: "Other") -> Any:
        """What each dart is in another level, above or below; -1 if it is not there.

        Here and below, None stands for all darts, and a level is a `Level`, a name or an index.

        >>> p = gpyr.build([[1, 1]], scheme="topological")
        >>> p["pixel"].links([7, 8, 9, 10], "linel").tolist(), p["linel"].links(8, "pixel")
        ([7, -1, -1, 8], 10)
        """
        ids, other = self.map._ids(darts), self._pyramid[to]
        each(lib.loop_link, *self._at(), other.index, items=ids, answers=ids)
        return plain(other.map._numbers(ids))

    @guarded
    def ancestors(self, i: int | None, darts: ArrayLike | None, above: "Other" = -1) -> Any:
        """A dart of the i-cell above into which each dart's i-cell has merged; -1 if it has gone.

        With None for `i`, it is the survivor whose connecting walk passes the dart itself.
        """
        ids, other = self.map._ids(darts), self._pyramid[above]
        call(lib.gpyr_pyramid_ancestors, *self._at(), -1 if i is None else i, as_list(ids),
             other.index, address(ids))
        return plain(other.map._numbers(ids))

    def _lists(self, function: Any, i: int, darts: ArrayLike | None, below: "Other") -> Any:
        ids, other = self.map._ids(darts), self._pyramid[below]
        lists = self._ragged(function, ids, i, other.index)
        other.map._numbers(lists.values)
        return lists if ids.ndim else lists.values

    @guarded
    def walks(self, i: int, darts: ArrayLike | None, below: "Other" = 0) -> Any:
        """The connecting walk that alpha_i of each dart stands for, as darts of a level below.

        The result is a `Ragged`, or an array for one dart.
        """
        return self._lists(lib.loop_walk, i, darts, below)

    @guarded
    def windows(self, i: int | None, darts: ArrayLike | None, below: "Other") -> Any:
        """The reduction window of each dart's i-cell: a dart of each i-cell below that is in it."""
        return self._lists(lib.loop_window, -1 if i is None else i, darts, below)

    def receptive_fields(self, i: int | None, darts: ArrayLike | None) -> Any:
        """The `windows` in the base.

        >>> top = gpyr.build([[1, 1, 2]])[-1]
        >>> faces = top.map.cell_darts(2)
        >>> top.dart_regions(faces).tolist(), top.receptive_fields(2, faces).lengths.tolist()
        ([1, 0, 2], [2, 1, 1])
        """
        return self.windows(i, darts, 0)

    @guarded
    def next_step(self) -> dict[str, dict[int, Array]]:
        """The darts that the next step takes: `{"remove": {i: darts}, "contract": {i: darts}}`."""
        return fates_as_cells(self.map._ids(), lib.loop_fate, *self._at())

    @guarded
    def dart_regions(self, darts: ArrayLike | None = None) -> Any:
        """The region that each dart bounds; -1 in a level without regions."""
        return plain(self._answers(lib.loop_dart_region, darts, np.int64))

    @guarded
    def dart_pixels(self, darts: ArrayLike | None = None) -> Any:
        """The flat index of the pixel that each dart survives from; -1 outside the image."""
        return plain(self._answers(lib.loop_dart_pixel, darts, np.int64))

    @guarded
    def pixel_darts(self, pixels: ArrayLike) -> Any:
        """In the base, a dart of each pixel, given by its flat index; -1 if there is none."""
        if self._at()[1] != 0:
            raise ArgumentError("only the base has a dart for each pixel")
        items = integers(pixels, "pixels")
        each(lib.loop_pixel_dart, self._at()[0], items=items, answers=items)
        return plain(self.map._numbers(items))

    @guarded
    def vertices(self, darts: ArrayLike | None = None) -> Array:
        """Where the vertex of each dart lies: (x, y), or (x, y, z)."""
        if self._pyramid.shape is None and "position" in self.map.attributes:
            return np.asanyarray(self.map.attributes["position"][
                self.map.darts if darts is None else darts])
        points = self._answers(lib.loop_vertex, darts, (np.float64, 3))
        return points[..., :self._pyramid.dimension]

    @guarded
    def edge_paths(self, darts: ArrayLike | None = None) -> Any:
        """The polyline of each dart's edge, from its own vertex: a `Ragged`, or for one an array.
        """
        ids, n = self.map._ids(darts), min(max(self._pyramid.dimension, 1), 3)
        paths = self._ragged(lib.loop_edge_path, ids)
        points = paths.values.view(np.float64).reshape(-1, n)
        return Ragged(points, paths.offsets // n) if ids.ndim else points

    @guarded
    def inequalities(self, i: int, darts: ArrayLike | None = None) -> Array:
        """The inequalities of each dart's i-cell in a modeler, as records, the lower bounds first.

        On the 2D analytical level an edge has two and a vertex four: a x + b y <= c, or < c if
        "strict". In 3D a face of any level above the base has two: a x + b y + c z <= d.

        >>> gpyr.build([[1]])["analytical"].inequalities(1, 0).tolist()
        [(0, -2, 1, False), (0, 2, 1, True)]
        """
        pointer, index = self._at()
        if self._pyramid.dimension == 3 and i == 2:
            return self._answers(lib.loop_face_inequalities, darts,
                                 (record_type("gpyr_half_space"), 2))
        if self._pyramid.dimension == 2 and i in (0, 1) and index == lib.GPYR_LEVEL_ANALYTICAL:
            ids = self.map._ids(darts)
            rows = np.zeros((*ids.shape, 2 if i else 4), record_type("gpyr_inequality"))
            return each(lib.loop_edge_inequalities if i else lib.loop_vertex_inequalities, pointer,
                        items=ids, answers=rows)
        raise ArgumentError("inequalities are those of a modeler's analytical vertices and edges "
                            "in 2D, and of its faces in 3D")

    @guarded
    def is_fictive(self, darts: ArrayLike | None = None) -> Any:
        """Whether each dart of a 3D topological map is on an edge that only keeps a face a disk."""
        return plain(self._answers(lib.loop_is_fictive, darts, bool))

    @guarded
    def triples(self, darts: ArrayLike | None = None) -> Array:
        """Where each dart of a 3D topological map lies: "pointel", "linel", "surfel" and "side"."""
        return self._answers(lib.loop_triple, darts, record_type("gpyr_triple"))
