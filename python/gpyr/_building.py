"""From an array, a file, polygons or a mesh to a pyramid."""

import itertools
import json
import os
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._binding import Path, Progress, c_text, ffi, lib, make, settings
from ._options import as_settings, scratch
from ._errors import UsageError
from ._images import Calibration, wrap
from ._maps import Map
from ._meshes import is_mesh, write_faces
from ._polygons import Polygon
from ._pyramids import Pyramid
from ._rules import Cost, Rule, as_cost, as_rule


def _geojson(source: Any) -> Any:
    """The GeoJSON of polygons, or None if the source is something else."""
    source = [source] if isinstance(source, Polygon) else source  # which has a label
    source = getattr(source, "__geo_interface__", source)
    if isinstance(source, Mapping):
        return source
    if isinstance(source, (list, tuple)) or (getattr(source, "dtype", None) == object and
                                             np.ndim(source) == 1):
        if all(map(_feature, itertools.islice(source, 1))):
            return {"type": "FeatureCollection", "features": [_feature(it) for it in source]}
    return None


def _feature(item: Any) -> Any:
    """A feature, a geometry or a pair of a geometry and its label, as a feature."""
    shape, label = item if isinstance(item, tuple) and len(item) == 2 \
        else (item, getattr(item, "label", None))
    shape = getattr(shape, "__geo_interface__", shape)
    if not isinstance(shape, Mapping):
        return None
    feature = shape if shape.get("type") == "Feature" else {
        "type": "Feature", "geometry": shape, "properties": {}}
    return feature if label is None else {
        **feature, "properties": {**(feature.get("properties") or {}), "label": label}}


def _as_json(value: Any) -> Any:
    if isinstance(value, (np.ndarray, np.generic)):
        return value.tolist()
    value = getattr(value, "__geo_interface__", value)
    return dict(value) if isinstance(value, Mapping) else str(value)


def _from_file(source: Any, geojson: Any, options: dict[str, Any]) -> Pyramid:
    """Polygons and meshes pass through a file, so that they have the command's options."""
    with scratch() as folder:
        path = os.path.join(folder, "mesh.ply" if geojson is None else "polygons")
        if geojson is None:
            write_faces(path, source)
        else:
            system = getattr(source, "crs", None) if options.get("like") else None
            if system:
                code = system.to_epsg()
                geojson = {**geojson, "crs": {"type": "name", "properties": {
                    "name": f"urn:ogc:def:crs:EPSG::{code}" if code else system.to_wkt()}}}
            with open(path, "w", encoding="utf-8") as file:
                file.write(json.dumps(geojson, default=_as_json))
        try:
            return build(path, **options)
        except Exception as error:
            error.args = tuple(str(it).replace(folder + os.sep, "") for it in error.args)
            raise


def build(source: Any, *, scheme: str | None = None, rule: str | Rule | None = None,
          cost: Cost | None = None, start: ArrayLike | Path | None = None,
          boundary: ArrayLike | Path | None = None, calibration: Calibration | None = None,
          threads: int | None = None, memory: int | str | None = None,
          progress: Progress | bool | None = None, **options: Any) -> Pyramid:
    """Builds the pyramid of an array, a file, polygons or a mesh, as `gpyr build` does.

    Options are the command's, with underscores. A flag is True, a list is a sequence, and `select`
    may be a dict. `rule` is a name or a function of a `Round`, and `cost` a function of a `Pair`.
    `start` and `boundary` are arrays or paths. `calibration` goes with an array. For `threads`,
    `memory` and `progress`, see `settings`.

    An array may be of any integer, bool or float type. If it is C-contiguous and in the machine's
    byte order it is not copied, unless `progress` is a function, so no other thread may write to it
    during the call.

    >>> gpyr.build(np.eye(3, dtype=bool), spacing=(2, 1), unit="mm")
    <gpyr.Pyramid: modeler, 3 x 3, 4 levels, 5 regions>

    Polygons are anything with `__geo_interface__`, or a list or iterator of such, or of (geometry,
    label) pairs. They need `size=(width, height)` or `like=`. A mesh is meshio's, trimesh's or
    gpyr's.

    >>> triangle = {"type": "Polygon", "coordinates": [[(0, 0), (4, 0), (0, 2), (0, 0)]]}
    >>> gpyr.build([(triangle, 7)], size=(4, 2))[-1].image().tolist()
    [[7, 7, 7, 0], [7, 0, 0, 0]]
    """
    if (threads, memory, progress) != (None, None, None):
        with settings(threads=threads, memory=memory, progress=progress):
            return build(source, scheme=scheme, rule=rule, cost=cost, start=start,
                         boundary=boundary, calibration=calibration, **options)
    options.update(scheme=scheme, rule=rule, cost=cost, start=start, boundary=boundary)
    source = list(source) if isinstance(source, Iterator) else source
    is_path = isinstance(source, (str, os.PathLike))
    geojson = None if is_path else _geojson(source)
    if calibration is not None and (is_path or geojson is not None or is_mesh(source)):
        raise UsageError("`calibration` only goes with an array as input")
    if (isinstance(source, Map) or is_mesh(source)) and all(it is None for it in options.values()):
        return Pyramid(source if isinstance(source, Map) else Map.from_mesh(source))
    if geojson is not None or is_mesh(source):
        return _from_file(source, geojson, options)
    fields = {"path": c_text(source)} if is_path else {"image": wrap(source, calibration)}
    for name, convert in ("rule", as_rule), ("cost", as_cost):
        if callable(options[name]):
            fields[name] = convert(options.pop(name))
    for name in "start", "boundary":
        if not isinstance(options[name], (str, os.PathLike, type(None))):
            fields[name] = wrap(options.pop(name), copy="rule" in fields or "cost" in fields)
    return Pyramid._adopt(make("pyramid", lib.gpyr_build, ffi.new("gpyr_source *", fields),
                               as_settings(options)))


def build_base(image: ArrayLike, *, scheme: str = "irregular", channels_last: bool = False,
               calibration: Calibration | None = None) -> Pyramid:
    """Makes a pyramid that has only its base: "irregular" to `push` on, or "modeler" to `ascend`.

    >>> p = gpyr.build_base([[3, 4, 9]])
    >>> edge = p[0].map.follow(p[0].pixel_darts(1), 1)
    >>> p.push(remove={1: edge}).image().tolist()
    [[1, 1, 2]]
    """
    if scheme not in ("irregular", "modeler"):
        raise UsageError(f"the scheme of a base is irregular or modeler, not {scheme!r}")
    return Pyramid._adopt(make("pyramid", getattr(lib, f"gpyr_{scheme}_create"),
                               wrap(image, calibration, channels_last=channels_last)))


def build_plain(image: ArrayLike) -> Pyramid:
    """The topological map by the papers' kernels: the slow reference, without geometry."""
    return Pyramid._adopt(make("pyramid", lib.gpyr_topological_build_plain, wrap(image)))
