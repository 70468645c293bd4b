"""What all maps share, whoever owns them: the pointer, and the darts' numbers.

The ids of a computed level have gaps, and most ids of a border are unused. Python numbers the darts
of every map from 0 in their order instead, so that arrays are indexed by dart.
"""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Array, address, as_list, integers, items_of, new_list, unmasked
from ._binding import Pointer, call, ffi, lib, make
from ._guard import Guard
from ._errors import ArgumentError, UsageError

if TYPE_CHECKING:
    from ._levels import Level


class Darts:
    _guard: Guard
    _find: Callable[[], Pointer]
    _own = False  # whether it may be changed
    _level: "Level | None" = None
    _cache: Callable[[], dict[str, Any]]  # which the maps of one level share

    def _pointer(self) -> Pointer:
        return self._find()

    def _cached(self, key: str, compute: Callable[[], Any]) -> Any:
        """Computes once for as long as the darts stay."""
        self._pointer()
        cache = self._cache()
        if cache.get("version") != self._guard.version:
            cache.clear()
            cache["version"] = self._guard.version
        if key not in cache:
            cache[key] = compute()
        return cache[key]

    def _has_gaps(self) -> bool:
        pointer = self._pointer()
        return bool(lib.gpyr_map_dart_count(pointer) != lib.gpyr_map_dart_limit(pointer))

    def _dense(self) -> Pointer:
        """A map whose ids are the numbers."""
        if not self._has_gaps():
            return self._pointer()
        return self._cached("dense", lambda: make("map", lib.gpyr_map_copy, self._pointer(),
                                                  after=(ffi.NULL,)))

    def _runs(self) -> Pointer:
        pointer, found, last = self._pointer(), new_list(), ffi.new("gpyr_dart *", -1)
        count, piece = lib.gpyr_map_dart_count(pointer), 1 << 20
        for first in range(0, count, piece):
            call(lib.loop_find_runs, pointer, first, min(piece, count - first), last, found)
        return as_list(np.concatenate([[0, 0], items_of(found),
                                       [lib.gpyr_map_dart_limit(pointer), count]]))

    def _translate(self, items: Array, to_ids: bool) -> Array:
        if self._has_gaps():
            lib.loop_translate(self._cached("runs", self._runs), to_ids, address(items), items.size)
        return items

    def _ids(self, darts: ArrayLike | None = None) -> Array:
        """A new array of the ids of darts that are given by number, by a mask, or as None: all."""
        count = lib.gpyr_map_dart_count(self._pointer())
        if darts is None:
            return self._translate(np.arange(count, dtype=np.int64), to_ids=True)
        given: Any = darts if isinstance(darts, (set, frozenset)) else unmasked(darts)
        if getattr(given, "dtype", None) == bool:
            if given.shape != (count,):
                raise ArgumentError(f"a mask of darts has the shape ({count},), not {given.shape}")
            given = np.flatnonzero(given)
        numbers = integers(given, "darts")
        if numbers.size and not 0 <= numbers.min() <= numbers.max() < count:
            wrong = numbers[(numbers < 0) | (numbers >= count)][0]
            raise ArgumentError(f"there is no dart {wrong}; the map has {count}")
        return self._translate(numbers, to_ids=True)

    def _id(self, dart: int) -> int:
        if dart is None or np.ndim(dart):
            raise UsageError(f"expected one dart, not {dart!r}")
        return int(self._ids(dart).item())

    def _numbers(self, ids: Array) -> Array:
        """Turns ids into numbers, in place."""
        return self._translate(ids, to_ids=False)
