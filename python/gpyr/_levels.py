"""One level of a pyramid: its image, regions, polygons and mesh."""

import math
import operator
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from . import _drawing as drawing
from ._arrays import Array, address, each, integers, listed, plain
from ._binding import Path, c_text, counted, ffi, lib, make, text
from ._guard import guarded, pinned
from ._links import Links
from ._options import as_text
from ._errors import ArgumentError, PreconditionError
from ._images import array_of
from ._kernels import Kernel
from ._maps import Map
from ._meshes import Mesh, arrays_of
from ._polygons import Polygons, polygons_of
from ._tables import Table, table_of

if TYPE_CHECKING:
    from ._pyramids import Pyramid


class Level(Links):
    """A level of a pyramid, as `pyramid[-1]` or `pyramid["border"]` gives it.

    It keeps its pyramid alive, and shows it as it is now. What its methods return is a result of
    its own, which no later edit changes. `labels` and `omit` choose by label, as numbers or names.
    """

    @classmethod
    def _of(cls, pyramid: "Pyramid", index: int) -> "Level":
        level = cls()
        level._guard, level._pyramid, level._index = pyramid._guard, pyramid, index
        level._token = pyramid._tokens.setdefault(index, pinned({}))
        return level

    @property
    def pyramid(self) -> "Pyramid":
        """The pyramid that it is a level of."""
        return self._pyramid

    @property
    def index(self) -> int:
        """Its place, from 0 for the base."""
        return self._index

    @property
    @guarded
    def name(self) -> str:
        """Its name."""
        return text(lib.gpyr_pyramid_level_name(*self._at()))

    @property
    def map(self) -> Map:
        """Its map, to read and to give attributes."""
        map = Map._borrow(lambda: lib.gpyr_pyramid_map(*self._at()), self._guard)
        map._level, map._cache = self, self._token
        return map

    @property
    @guarded
    def region_count(self) -> int | None:
        """The number of regions, the outside apart; None without an image."""
        count = int(lib.gpyr_pyramid_region_count(*self._at()))
        return None if count < 0 else count

    @guarded
    def image(self, *, means: bool = False) -> Array:
        """Draws the labels from this level's own geometry.

        An irregular pyramid gives its region numbers or, with `means`, their mean colours.
        """
        draw = lib.gpyr_irregular_draw_means if means else lib.gpyr_pyramid_draw
        return array_of(make("image", draw, *self._at()))

    @guarded
    def pixel_regions(self, pixels: ArrayLike | None = None) -> Any:
        """The region of each pixel, given by its flat index, or an image of the regions of all.

        >>> gpyr.build([[5, 0, 5]])[-1].pixel_regions().tolist()
        [[1, 2, 3]]
        """
        if self.region_count is None:
            raise ArgumentError("this level has no regions")
        shape = self._pyramid.shape or ()
        items = np.arange(math.prod(shape), dtype=np.int64).reshape(shape) if pixels is None \
            else integers(pixels, "pixels")
        each(lib.loop_pixel_region, *self._at(), items=items, answers=items)
        if pixels is not None and (items < 0).any():
            stray = integers(pixels, "pixels").flat[np.argmin(items)]
            raise ArgumentError(f"there is no pixel {stray} in the shape {self._pyramid.shape}")
        return plain(items)

    @guarded
    def region_pixels(self, region: int) -> Array:
        """The flat indices of the pixels of one region."""
        return listed(lib.gpyr_pyramid_region_pixels, *self._at(), region)

    @guarded
    def regions(self, *, by_label: bool = False, labels: Any = None, omit: Any = None) -> Table:
        """A row for each region but 0, or for each label, with the columns of `gpyr regions`.

        >>> table = gpyr.build([[5, 5, 5], [5, 0, 5], [5, 5, 5]])[-1].regions()
        >>> [table[name].tolist() for name in ("region", "label", "size", "parent")]
        [[1, 2], [5, 0], [8, 1], [0, 1]]
        """
        fields = {name: c_text(as_text(value))
                  for name, value in (("labels", labels), ("omit", omit)) if value is not None}
        options = ffi.new("gpyr_table_options *", {**fields, "by_label": bool(by_label)})
        return table_of(make("table", lib.gpyr_table_of_regions, *self._at(), options))

    @guarded
    def contacts(self) -> Table:
        """Each pair of neighbours once, region 0 too: "a", "b" (greater) and the border's "size".

        >>> {name: it.tolist() for name, it in gpyr.build([[5, 7]])[-1].contacts().items()}
        {'a': [0, 0, 1], 'b': [1, 2, 2], 'size': [3, 3, 1]}
        """
        return table_of(make("table", lib.gpyr_table_of_contacts, *self._at()))

    @guarded
    def adjacency(self) -> Any:
        """The sizes of the `contacts` as a symmetric `scipy.sparse` array, indexed by region."""
        import scipy.sparse
        table, n = self.contacts(), (self.region_count or 0) + 1
        half = scipy.sparse.coo_array((table["size"], (table["a"], table["b"])), shape=(n, n))
        return (half + half.T).tocsr()

    def _chosen(self, found: Array, labels: Any, omit: Any) -> Array:
        """A mask over these labels."""
        keep, limits = np.ones(len(found), bool), np.iinfo(found.dtype)
        for option, given in ("labels", labels), ("omit", omit):
            words = [it for it in as_text("" if given is None else given).split(",") if it]
            if not all(it.removeprefix("-").isdecimal() for it in words):
                # Names may hold commas, so the library reads them.
                left = self.regions(by_label=True, **{option: given})["label"]
                keep &= np.isin(found, left.astype(found.dtype))
            elif given is not None:
                fitting = [it for it in map(int, words) if limits.min <= it <= limits.max]
                keep &= np.isin(found, np.array(fitting, found.dtype), invert=option == "omit")
        return keep

    @guarded
    def polygons(self, *, world: bool = False, labels: Any = None, omit: Any = None) -> Polygons:
        """A polygon for each region of a 2D level, in pixels or else in the image's `world`."""
        result = polygons_of(make("polygons", lib.gpyr_polygons_create, *self._at()))
        if labels is not None or omit is not None:
            result = result[self._chosen(result.labels, labels, omit)]
        if world:
            known = self._pyramid.calibration
            if known.affine is None and known.spacing is None:
                raise ArgumentError("`world` needs a georeference or a spacing; the image has none")
            result = result._transformed(np.array(known.affine) if known.affine else
                                         np.diag([*(known.spacing or ())[::-1], 1, 0]))
        return result

    @guarded
    def mesh(self, *, world: bool = False, regions: ArrayLike | None = None, labels: Any = None,
             omit: Any = None) -> Mesh:
        """The surfaces of the regions of a 3D level, or the faces of a level with coordinates.

        A level of a 2D image has `polygons` instead.
        """
        if len(self._pyramid.shape or ()) == 2:
            raise ArgumentError("a mesh needs a 3D image; the regions of a 2D one are polygons()")
        found = np.ones(1, np.int64) if self.region_count is None else self.regions()["label"]
        chosen = np.flatnonzero(self._chosen(found, labels, omit)) + 1
        if regions is not None:
            asked = integers(regions, "regions").ravel()
            chosen = asked[np.isin(asked, chosen) | (asked < 1) | (asked > len(found))]
        numbers = address(chosen if chosen.size else np.ones(1, np.int64))
        options = ffi.new("gpyr_mesh_options *", {
            "world": bool(world), "regions": numbers,
            "region_count": 0 if regions is None and len(chosen) == len(found) else len(numbers)})
        points, triangles, sides = (it if chosen.size else it[:0] for it in arrays_of(
            make("mesh", lib.gpyr_mesh_create, *self._at(), options)))
        return Mesh(points, triangles, sides, found[sides[:, 0] - 1])

    def export(self, path: Path, **options: Any) -> None:
        """`Pyramid.export` of this level."""
        self._pyramid.export(path, level=self, **options)

    @guarded
    def svg(self, *, kernel: Kernel | None = None, **options: Any) -> drawing.Picture:
        """Its picture, with the options of an SVG export, such as `view="darts"`.

        A `kernel` is marked in the dart view, and `numbered` darts have their numbers in `map`.
        """
        return drawing.level_svg(self, kernel, options)

    def plot(self, axes: Any = None, *, view: str = "regions", **style: Any) -> Any:
        """Draws a 2D level on Matplotlib axes, as "regions" or "darts", and returns the axes.

        `style` goes to the collection, as in `facecolor="none"` for outlines over an image.
        """
        return drawing.plot(self, axes, view, style)

    def _repr_svg_(self) -> str | None:
        return drawing.small_svg(self)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Level) and self._token is other._token

    def __hash__(self) -> int:
        return id(self._token)

    @guarded
    def __reduce__(self) -> Any:
        return operator.getitem, (self._pyramid, self._at()[1])

    def __repr__(self) -> str:
        try:
            count = self.region_count
            regions = "" if count is None else f", {counted(count, 'region')}"
            return f"<gpyr.Level {self.index}, {self.name!r}: {len(self.map)} darts{regions}>"
        except PreconditionError:
            return "<gpyr.Level, stale>"
