"""The calls that change a map in place. They leave no gap among the ids."""

from typing import Any

from numpy.typing import ArrayLike

from ._arrays import as_list
from ._binding import Pointer, ask, ffi, lib
from ._darts import Darts
from ._guard import guarded
from ._errors import PreconditionError


class Sewing(Darts):
    def _writable(self) -> Pointer:
        if not self._own:
            raise PreconditionError("this map belongs to another object; change its copy()")
        return self._pointer()

    def _add(self, function: Any, *arguments: Any) -> int:
        dart = ffi.new("gpyr_dart *")
        self._guard.change(function, self._writable(), *arguments, dart)
        return int(dart[0])

    @guarded
    def add_dart(self) -> int:
        """Adds a dart that is free for every involution."""
        return self._add(lib.gpyr_map_add_dart)

    @guarded
    def add_polygon(self, sides: int) -> int:
        """Adds a polygon, and returns one of its darts."""
        return self._add(lib.gpyr_map_add_polygon, sides)

    @guarded
    def add_simplex(self, k: int) -> int:
        """Adds a k-simplex, and returns one of its darts. With k = n + 1 that is an n-sphere."""
        return self._add(lib.gpyr_map_add_simplex, k)

    @guarded
    def is_sewable(self, i: int, a: int, b: int) -> bool:
        """Whether `sew` would accept two darts."""
        return bool(ask("bool", lib.gpyr_map_is_sewable, self._pointer(), i, self._id(a),
                        self._id(b)))

    @guarded
    def sew(self, i: int, a: int, b: int) -> None:
        """Pairs two i-free darts by alpha_i, and with them the rest of their cells.

        >>> band = gpyr.Map(dimension=2)
        >>> a = band.add_polygon(4)
        >>> band.sew(2, a, band.follow(a, 0, 1, 0, 1))
        >>> band.is_orientable()
        False
        """
        self._guard.change(lib.gpyr_map_sew, self._writable(), i, self._id(a), self._id(b))

    @guarded
    def unsew(self, i: int, dart: int) -> None:
        """Undoes `sew`."""
        self._guard.change(lib.gpyr_map_unsew, self._writable(), i, self._id(dart))

    @guarded
    def insert_vertex(self, dart: int) -> int:
        """Splits the edge of a dart, and returns a dart of the new vertex."""
        return self._add(lib.gpyr_map_insert_vertex, self._id(dart))

    @guarded
    def insert_edge(self, a: int, b: int) -> int:
        """Draws an edge between the corners of two darts, and returns one of its own."""
        return self._add(lib.gpyr_map_insert_edge, self._id(a), self._id(b))

    @guarded
    def insert_face(self, path: ArrayLike) -> int:
        """Spans a face across a volume, along a closed path with a dart for each side."""
        return self._add(lib.gpyr_map_insert_face, as_list(self._ids(path)))
