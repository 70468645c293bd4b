"""What a 2D editor tells of boundaries, neighbours and marks, after Braquelaire (2005)."""

from typing import Any

from ._arrays import Array, listed, new_path, points_of
from ._binding import Pointer, ask, call, lib
from ._guard import Guard, guarded
from ._errors import PreconditionError, UsageError


def _mode(name: str) -> int:
    if name not in ("any", "direct", "inner", "outer"):
        raise UsageError(f"a neighbour is any, direct, inner or outer, not {name!r}")
    return int(getattr(lib, f"GPYR_NEIGHBOR_{name.upper()}"))


class Borders:
    _guard: Guard
    _handle: Pointer = None

    def _pointer(self) -> Pointer:
        if not self._handle:
            raise PreconditionError("the editor is closed")
        return self._handle

    @guarded
    def domain(self, region: int) -> Array:
        """The rows of a region, as the flat indices of the first and last pixel of each span."""
        return listed(lib.gpyr_editor_domain, self._pointer(), region).reshape(-1, 2)

    @guarded
    def boundary(self, region: int) -> Array:
        """A dart of each face of a region: the outer boundary, and then the holes.

        So that an edit costs only what it touches, an editor's darts are the top map's `ids`, not
        its numbers. They last until the next edit.
        """
        return listed(lib.gpyr_editor_boundary, self._pointer(), region)

    @guarded
    def common_boundary(self, region: int, other: int) -> Array:
        """A dart of `region` for each segment that it shares with `other`."""
        return listed(lib.gpyr_editor_common_boundary, self._pointer(), region, other)

    def _path(self, function: Any, dart: int) -> Array:
        path = new_path()
        call(function, self._pointer(), dart, path)
        return points_of(path, 2)

    @guarded
    def face_path(self, dart: int) -> Array:
        """The closed polyline of a dart's face."""
        return self._path(lib.gpyr_editor_face_path, dart)

    @guarded
    def segment_path(self, dart: int) -> Array:
        """The polyline of a dart's segment."""
        return self._path(lib.gpyr_editor_segment_path, dart)

    @guarded
    def segment_length(self, dart: int) -> int:
        """The linels in a dart's segment."""
        return int(lib.gpyr_editor_segment_length(self._pointer(), dart))

    @guarded
    def alpha(self, dart: int) -> int:
        """The opposite dart of the segment."""
        return int(lib.gpyr_editor_alpha(self._pointer(), dart))

    @guarded
    def sigma(self, dart: int) -> int:
        """The next dart around the vertex."""
        return int(lib.gpyr_editor_sigma(self._pointer(), dart))

    @guarded
    def phi(self, dart: int) -> int:
        """The next dart around the face."""
        return int(lib.gpyr_editor_phi(self._pointer(), dart))

    @guarded
    def face(self, dart: int) -> tuple[int, int, bool]:
        """The canonical dart of a dart's face, its region, and whether it is a hole of that."""
        face = lib.gpyr_editor_face(self._pointer(), dart)
        return face.dart, face.region, bool(face.hole)

    @guarded
    def parent(self, region: int) -> int:
        """The region in a hole of which it lies, or 0."""
        return int(lib.gpyr_editor_parent(self._pointer(), region))

    @guarded
    def children(self, region: int, *, deep: bool = False) -> Array:
        """The regions in its holes; with `deep`, also those in theirs, and so on."""
        function = lib.gpyr_editor_inner_regions if deep else lib.gpyr_editor_children
        return listed(function, self._pointer(), region)

    @guarded
    def neighbors(self, region: int, mode: str = "any", *, without_marks: int = 0) -> Array:
        """Its "direct", "inner", "outer" or "any" neighbours, across segments without some marks.
        """
        return listed(lib.gpyr_editor_neighbors, self._pointer(), region, _mode(mode),
                      without_marks)

    @guarded
    def any_neighbor(self, region: int, mode: str = "any", *, without_marks: int = 0) -> int | None:
        """One of the `neighbors`, which may be found sooner than all; or None."""
        found = ask("int64_t", lib.gpyr_editor_any_neighbor, self._pointer(), region, _mode(mode),
                    without_marks)
        return None if found < 0 else int(found)

    @guarded
    def are_neighbors(self, region: int, other: int, mode: str = "any") -> bool:
        """Whether `other` is among the `neighbors` of `region`."""
        return bool(lib.gpyr_editor_are_neighbors(self._pointer(), region, other, _mode(mode)))

    @guarded
    def marks(self, dart: int) -> int:
        """The eight marks of a dart, as bits."""
        return int(lib.gpyr_editor_marks(self._pointer(), dart))

    @guarded
    def mark(self, marks: int, on: bool = True, *, dart: int | None = None,
             region: int | None = None, other: int | None = None, outer: bool = False) -> None:
        """Sets or clears marks on a dart, on the boundary of a region, or else on every dart.

        With `outer` it is the outer boundary, and with `other` both sides of their common one.
        """
        kind, where = ("dart", [dart]) if dart is not None else ("all", []) if region is None \
            else ("common_boundary", [region, other]) if other is not None \
            else ("outer_boundary" if outer else "boundary", [region])
        if sum(it is not None for it in (dart, region, other)) != len(where) or \
                outer and kind != "outer_boundary":
            raise UsageError("marks go on a dart, a region, its outer boundary, or two regions")
        self._guard.change(getattr(lib, f"gpyr_editor_mark_{kind}"), self._pointer(), *where,
                           marks, bool(on), darts=False)
