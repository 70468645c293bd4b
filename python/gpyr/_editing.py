"""Changing a pyramid in place."""

import dataclasses
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import (TYPES, Array, address, as_list, integers, items_of, listed, new_list,
                      records, shaped, unmasked)
from ._binding import Path, Pointer, c_text, callback, ffi, lib
from ._borders import Borders
from ._guard import guarded, pinned
from ._errors import ArgumentError, UsageError
from ._images import c_label, python_label, wrap

if TYPE_CHECKING:
    from ._pyramids import Pyramid


@dataclasses.dataclass(frozen=True, eq=False)
class Change:
    """What an edit does to the regions: first the transfers, and then the mergers.

    `kind` is "merge", "split" or "paint". `transfers` has records of a "pixel" that passes "from"
    one region "to" another, and `mergers` of a region that is "kept" and one that is "absorbed".
    Every id is below `region_limit`.
    """

    kind: str
    transfers: Array
    mergers: Array
    region_limit: int


def _change(it: Pointer) -> Change:
    return Change(("merge", "split", "paint")[it.kind],
                  records(it.transfers, "gpyr_transfer", it.transfer_count),
                  records(it.mergers, "gpyr_merger", it.merger_count), it.region_limit)


class Editor(Borders):
    """Edits a modeler or a topological map, as `pyramid.edit()` gives it.

    A region keeps its id while the editor is open. Points are (x, y) or (x, y, z). An edit that
    fails changes nothing. Images, maps and links can be read after each edit; in 2D, tables,
    polygons and saving wait for the close, which numbers the regions afresh. `renumbering` is then
    the new number of each id, or -1.

    >>> p = gpyr.build([[1, 1, 2], [1, 1, 2]])
    >>> with p.edit() as editor:
    ...     editor.paint(np.s_[:1, :1], 7)
    ...     editor.merge(editor.region_at((2.5, 0.5)), editor.region_at((1.5, 1.5)))
    >>> p[-1].image().tolist()
    [[7, 2, 2], [2, 2, 2]]
    """

    renumbering: Array | None = None
    _pyramid: "Pyramid"
    _shape: tuple[int, ...]
    _hooks: dict[int, Any]  # by their `user`
    _tracked: Pointer = None

    @classmethod
    def _open(cls, pyramid: "Pyramid") -> "Editor":
        self, made = cls(), ffi.new("gpyr_editor **")
        self._guard, self._pyramid, self._hooks = pyramid._guard, pyramid, {}
        self._shape = pyramid.shape or ()

        def opened() -> None:
            self._handle, pyramid._editor = made[0], self

        self._guard.change(lib.gpyr_editor_open, pyramid._writable(), made, done=opened)
        return self

    @guarded
    def close(self) -> None:
        """Ends the editing. Leaving a `with` block does so too, after an exception as well."""
        handle, regions = self._handle, new_list()

        def close(context: Pointer) -> Any:
            # No interrupt may come between the editor's end and our forgetting it.
            self._handle = None
            status = lib.gpyr_editor_close_renumbering(context, handle, ffi.NULL, regions)
            self._handle = None if status == lib.GPYR_OK else handle
            return status

        def closed() -> None:
            self._pyramid._editor, self._tracked, self._hooks = None, None, {}
            self.renumbering = items_of(regions)

        if handle:
            self._guard.change(close, done=closed)

    def __enter__(self) -> "Editor":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _edit(self, function: Any, *arguments: Any) -> None:
        self._guard.change(function, self._pointer(), *arguments)

    def _point(self, point: ArrayLike) -> Any:
        return shaped(point, float, (len(self._shape),), "a point").tolist()

    def _label(self, label: int) -> int:
        """The library takes 64 bits, and reads them with the image's sign."""
        bits = c_label(label)
        if python_label(bits, lib.gpyr_pyramid_layout(self._pyramid._pointer())) != int(label):
            kind = "unsigned" if label < 0 else "signed"
            raise ArgumentError(f"the image's labels are {kind}, so none can be {label}")
        return bits

    def _image(self, image: ArrayLike, channels: bool = False, copy: bool = False) -> Pointer:
        array = unmasked(image)
        extra = channels and array.ndim > len(self._shape)
        if array.shape[:array.ndim - extra] != self._shape:
            raise ArgumentError(f"the array must have the shape {self._shape}, not {array.shape}")
        return wrap(array, channels_last=extra, copy=copy)

    def _readable(self, function: Callable[..., Any]) -> Callable[..., Any]:
        """A callback from within an edit, which may read the editor but not the pyramid."""
        def run(*arguments: Any) -> Any:
            self._guard.reader = self
            try:
                return function(*arguments)
            finally:
                self._guard.reader = None

        return run

    @guarded
    def paint(self, where: Any, label: int) -> None:
        """Gives a label to a box or to a boolean mask of the image's shape.

        A box is a slice for each axis, as from `np.s_`, or (x, y, width, height), or in 3D
        (x, y, z, width, height, depth).
        """
        n = len(self._shape)
        if isinstance(where, tuple) and all(isinstance(it, slice) for it in where):
            spans = [range(size)[it] for size, it in zip(self._shape, where)][::-1]
            if len(where) != n or any(span.step != 1 for span in spans):
                raise ArgumentError(f"a box has {n} slices without steps")
            where = [span.start for span in spans] + [len(span) for span in spans]
        elif np.asarray(where).dtype == bool:
            self._image(where)
            return self._edit(lib.gpyr_editor_paint_pixels, as_list(np.flatnonzero(where)),
                              self._label(label))
        sizes = shaped(integers(where, "a box"), np.int64, (2 * n,), "a box").tolist()
        box = ffi.new("gpyr_box *", sizes if n == 3 else [*sizes[:2], 0, *sizes[2:]])
        self._edit(lib.gpyr_editor_paint, box, self._label(label))

    @guarded
    def paint_pixels(self, pixels: ArrayLike, label: int) -> None:
        """Gives a label to pixels, by their flat indices."""
        self._edit(lib.gpyr_editor_paint_pixels, as_list(integers(pixels, "pixels")),
                   self._label(label))

    @guarded
    def merge(self, kept: int, absorbed: int) -> None:
        """Gives the region `absorbed` the label of its neighbour `kept`."""
        self._edit(lib.gpyr_editor_merge, kept, absorbed)

    @guarded
    def remove_inside(self, region: int) -> None:
        """Merges into a 2D region all that lies in its holes."""
        self._edit(lib.gpyr_editor_remove_inside, region)

    @guarded
    def split(self, region: int, by: ArrayLike | Callable[[int, int], bool]) -> Array:
        """Splits a region, and returns its parts. The new ones get labels that are not in use.

        `by` is an image whose equal neighbours stay together, or a function that tells that of the
        flat indices of two.
        """
        parts = new_list()
        if not callable(by):
            classes = self._image(by, channels=True)
            layout = lib.gpyr_image_layout(classes)
            self._edit(lib.loop_split, region, classes,
                       layout.channels * TYPES[layout.type].itemsize, parts)
            return items_of(parts)
        together = by
        # A hook gives up once the function has raised, and so cancels the edit.
        user = self._watch(lambda _: None, None)
        try:
            self._edit(lib.gpyr_editor_split, region, callback("gpyr_together *", self._readable(
                lambda _, pixel, other: bool(together(pixel, other))), True), ffi.NULL, parts)
        finally:
            self._unwatch(user)
        return items_of(parts)

    @guarded
    def insert_contour(self, points: ArrayLike) -> Array:
        """Cuts 2D regions along horizontal and vertical lines, and returns the new parts."""
        corners = np.insert(shaped(points, float, (-1, 2), "a contour"), 2, 0, axis=1)
        items, parts = address(corners, "gpyr_point"), new_list()
        self._edit(lib.gpyr_editor_insert_contour,
                   ffi.new("gpyr_path *", {"points": items, "count": len(corners)}), parts)
        return items_of(parts)

    @guarded
    def dilate(self, label: int, radius: int = 1) -> None:
        """Paints with a label every pixel within `radius` face steps of it."""
        self._edit(lib.gpyr_editor_dilate, self._label(label), radius)

    @guarded
    def erode(self, label: int, radius: int = 1) -> None:
        """Gives each pixel of a label within `radius` face steps of another the nearest such."""
        self._edit(lib.gpyr_editor_erode, self._label(label), radius)

    @guarded
    def combine(self, how: str, mask: ArrayLike, label: int, *, background: int = 0,
                at: Sequence[int] = ()) -> None:
        """Replaces a label's pixels by their "union", "intersection" or "difference" with a mask.

        The mask's first pixel lies `at` (x, y), or (x, y, z).
        """
        if how not in ("union", "intersection", "difference"):
            raise UsageError(f"a combination is union, intersection or difference, not {how!r}")
        image = wrap(unmasked(mask) != 0)
        place = shaped(integers(at if len(at) else [0] * len(self._shape), "`at`"), np.int64,
                       (len(self._shape),), "`at`")
        self._edit(lib.gpyr_editor_combine, getattr(lib, f"GPYR_{how.upper()}"),
                   ffi.new("gpyr_mask *", [image, *place.tolist()]), self._label(label),
                   self._label(background))

    @guarded
    def move_vertex(self, old: ArrayLike, new: ArrayLike) -> None:
        """Moves a modeler's Euclidean vertex nearest to `old`; the levels below follow."""
        self._edit(lib.gpyr_editor_move_vertex, self._point(old), self._point(new))

    @guarded
    def transform(self, at: ArrayLike, matrix: ArrayLike) -> None:
        """Moves the polygon that holds a point by an affine matrix of two rows, on (x, y, 1)."""
        rows = shaped(np.ravel(matrix), float, (6,), "the matrix, flat,")
        self._edit(lib.gpyr_editor_transform, self._point(at), address(rows, "double"))

    @guarded
    def apply(self, path: Path) -> None:
        """Applies the edits of a JSON file, as `gpyr edit` does. Those before a failure stay."""
        self._edit(lib.gpyr_editor_apply_json, c_text(path))

    @guarded
    def regions(self) -> Array:
        """The ids of the regions."""
        return listed(lib.gpyr_editor_regions, self._pointer())

    @guarded
    def region_at(self, point: ArrayLike) -> int:
        """The region that holds a point; 0 outside the image."""
        return int(lib.gpyr_editor_find_region(self._pointer(), self._point(point)))

    @guarded
    def size(self, region: int) -> int:
        """The pixels of a region."""
        size = int(lib.gpyr_editor_region_size(self._pointer(), region))
        if size < 0:
            raise ArgumentError(f"there is no region {region}")
        return size

    @guarded
    def label(self, region: int) -> int:
        """The label of a region."""
        self.size(region)
        return python_label(lib.gpyr_editor_region_label(self._pointer(), region),
                            lib.gpyr_pyramid_layout(self._pyramid._pointer()))

    @guarded
    def track(self, image: ArrayLike) -> None:
        """Keeps the `moments` of a copy of an image, with any channels last, over every region."""
        copy = self._image(image, channels=True, copy=True)
        both = self._tracked = [self._tracked, pinned(copy)]
        self._guard.change(lib.gpyr_editor_track_moments, self._pointer(), copy, darts=False,
                           done=lambda: both.pop(0))

    @guarded
    def moments(self, region: int, channel: int = 0) -> tuple[int, float, float]:
        """The area of a region, and the mean and variance of the tracked image over it."""
        self.size(region)
        found = lib.gpyr_editor_moments(self._pointer(), region, channel)
        if region and not found.area:
            raise ArgumentError(f"no image with a channel {channel} is tracked")
        return found.area, found.mean, found.variance

    def _watch(self, before: Callable[[Change], object] | None,
               after: Callable[[Change], object] | None) -> int:
        def on_before(_: Pointer, user: Pointer, change: Pointer) -> int:
            if before:
                before(_change(change))
            return int(lib.GPYR_OK)

        def on_after(user: Pointer, change: Pointer) -> None:
            if after:
                after(_change(change))

        kinds, user = dict(ffi.typeof("gpyr_edit_hooks").fields), max(self._hooks, default=0) + 1
        self._hooks[user] = {
            "before": callback(kinds["before"].type, self._readable(on_before),
                               lib.GPYR_ERROR_CANCELLED),
            "after": callback(kinds["after"].type, self._readable(on_after)),
            "user": ffi.cast("void *", user)}
        self._guard.change(lib.gpyr_editor_add_hooks, self._pointer(),
                           ffi.new("gpyr_edit_hooks *", self._hooks[user]), darts=False)
        return user

    def _unwatch(self, user: int) -> None:
        if user in self._hooks:
            pointer = self._pointer()
            self._guard.change(lambda _: lib.gpyr_editor_remove_hooks(
                pointer, self._hooks[user]["user"]) or lib.GPYR_OK, darts=False)
            del self._hooks[user]

    @guarded
    def watch(self, *, before: Callable[[Change], object] | None = None,
              after: Callable[[Change], object] | None = None) -> int:
        """Calls functions around each edit that changes a label, and returns a key for `unwatch`.

        They may read the editor. An exception in `before` cancels the edit.
        """
        return self._watch(before, after)

    @guarded
    def unwatch(self, key: int) -> None:
        """Undoes `watch`."""
        self._unwatch(key)

    def __reduce__(self) -> Any:
        raise UsageError("an editor cannot be copied; close it, and copy its pyramid")

    def __repr__(self) -> str:
        return f"<gpyr.Editor of {self._pyramid!r}{'' if self._handle else ', closed'}>"
