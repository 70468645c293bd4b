"""The regions of a 2D level as polygons."""

import dataclasses
import operator
from collections.abc import Sequence
from typing import Any

import numpy as np

from ._arrays import Array, address, frozen
from ._binding import Pointer, counted, ffi, lib
from ._tables import Ragged


@dataclasses.dataclass(frozen=True, eq=False)
class Polygon:
    """The outline of a region, for `shapely.geometry.shape(polygon)`.

    `rings` has the outer ring and then the holes. Each is an array of (x, y) that ends as it
    starts.
    """

    region: int
    label: int
    rings: list[Array]

    @property
    def __geo_interface__(self) -> dict[str, Any]:
        return {"type": "Polygon", "coordinates": [ring.tolist() for ring in self.rings]}

    def __repr__(self) -> str:
        return (f"<gpyr.Polygon: region {self.region}, label {self.label}, "
                f"{len(self.rings[0]) - 1} corners, {counted(len(self.rings) - 1, 'hole')}>")


@dataclasses.dataclass(frozen=True, eq=False)
class Polygons(Sequence[Polygon]):
    """A sequence of polygons, and a FeatureCollection for `GeoDataFrame.from_features(polygons)`.

    The arrays are in GeoArrow's layout, so with shapely 2 all geometries come at once from
    `shapely.from_ragged_array(shapely.GeometryType.POLYGON, polygons.xy, polygons.offsets)`.

    >>> polygons = gpyr.build([[5, 7]])["pixel"].polygons()
    >>> polygons[1], polygons[1].rings[0].tolist()[:2]
    (<gpyr.Polygon: region 2, label 7, 4 corners, 0 holes>, [[1.0, 0.0], [2.0, 0.0]])
    """

    regions: Array
    labels: Array
    xy: Array
    offsets: tuple[Array, Array]  # each ring's first point, and each polygon's first ring

    def __len__(self) -> int:
        return len(self.regions)

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice) or np.ndim(index):
            return self._take(np.arange(len(self))[index])
        k = range(len(self))[operator.index(index)]
        points, rings = self.offsets
        return Polygon(int(self.regions[k]), int(self.labels[k]),
                       Ragged(self.xy, points)[rings[k]:rings[k + 1]])

    def _take(self, chosen: Array) -> "Polygons":
        rings, ring_starts = _spans(self.offsets[1], chosen)
        points, point_starts = _spans(self.offsets[0], rings)
        return Polygons(self.regions[chosen], self.labels[chosen], self.xy[points],
                        (point_starts, ring_starts))

    def _transformed(self, affine: Array) -> "Polygons":
        """In the world. Outer rings keep a positive area, as RFC 7946 asks."""
        x, y = self.xy[:, :1], self.xy[:, 1:]
        xy, starts = x * affine[:2, 0] + y * affine[:2, 1] + affine[:2, 3], self.offsets[0]
        if np.linalg.det(affine[:2, :2]) < 0:
            xy = xy[(starts[:-1] + starts[1:] - 1).repeat(np.diff(starts)) - np.arange(len(xy))]
        return dataclasses.replace(self, xy=xy)

    @property
    def __geo_interface__(self) -> dict[str, Any]:
        return {"type": "FeatureCollection", "features": [
            {"type": "Feature", "geometry": it.__geo_interface__,
             "properties": {"region": it.region, "label": it.label}} for it in self]}

    def __repr__(self) -> str:
        return f"<gpyr.Polygons: {counted(len(self), 'polygon')}, {len(self.xy)} points>"


def _spans(offsets: Array, chosen: Array) -> tuple[Array, Array]:
    """The items of the chosen spans, and their new offsets."""
    lengths = np.diff(offsets)[chosen]
    starts = np.concatenate([[0], lengths.cumsum()])
    return (offsets[chosen] - starts[:-1]).repeat(lengths) + np.arange(starts[-1]), starts


def polygons_of(polygons: Pointer) -> Polygons:
    count, sizes = lib.gpyr_polygons_count(polygons), ffi.new("int64_t[2]")
    lib.loop_count_rings(polygons, sizes, sizes + 1)
    labels = np.empty(count, np.int64 if lib.gpyr_polygons_has_signed_labels(polygons) else "u8")
    rings, points = np.empty(count + 1, np.int64), np.empty(sizes[0] + 1, np.int64)
    xy = np.empty((sizes[1], 2))
    lib.loop_flatten(polygons, address(labels, "gpyr_label"), address(rings), address(points),
                     address(xy, "double"))
    return Polygons(np.arange(1, count + 1), frozen(labels), frozen(xy), (points, rings))
