"""OME-Zarr's metadata, versions 0.1 to 0.5: where the labels are, and their axes."""

import dataclasses
import os
import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np

from .._errors import FormatError, Note, UsageError
from .._images import Calibration

_METRES = {"angstrom": 1e-10, "picometer": 1e-12, "nanometer": 1e-9, "micrometer": 1e-6,
           "millimeter": 1e-3, "centimeter": 1e-2, "meter": 1.0, "kilometer": 1e3}
_LONG_NAMES = {"nm": "nanometer", "um": "micrometer", "mm": "millimeter", "cm": "centimeter",
               "m": "meter", "km": "kilometer"}


@dataclasses.dataclass
class Axis:
    name: str
    spatial: bool = True
    unit: str | None = None
    scale: float | None = None
    centre: float | None = None  # of the first pixel


def is_zarr_3() -> bool:
    import zarr
    return not zarr.__version__.startswith("2.")


def open_zarr(place: str, mode: str = "r") -> Any:
    import zarr
    if not is_zarr_3() and os.path.exists(f"{place}/zarr.json"):
        raise FormatError(f"{place} is in Zarr's format 3, which needs zarr 3 or later; "
                          f"this is zarr {zarr.__version__}")
    return zarr.open(place, mode=mode)


def _attributes(group: Any) -> dict[str, Any]:
    attributes = dict(group.attrs)
    return dict(attributes.get("ome", attributes))


def _axes(multiscale: dict[str, Any], level: dict[str, Any]) -> list[Axis]:
    axes = []
    for entry in multiscale.get("axes", "tczyx"):
        it = {"name": entry} if isinstance(entry, str) else entry
        spatial = it["type"] == "space" if it.get("type") else it["name"] in ("z", "y", "x")
        axes.append(Axis(it["name"], spatial, it.get("unit")))
    for step in (*level.get("coordinateTransformations", []),
                 *multiscale.get("coordinateTransformations", [])):
        if step["type"] == "identity":
            continue
        if step["type"] not in ("scale", "translation") or step["type"] not in step:
            raise FormatError(f"cannot apply the OME-Zarr transformation {step}")
        for axis, value in zip(axes, step[step["type"]], strict=True):
            if step["type"] == "scale":
                axis.scale = float(value) * (1 if axis.scale is None else axis.scale)
                axis.centre = axis.centre and axis.centre * value
            else:
                axis.centre = (axis.centre or 0) + float(value)
    return axes


def _legend(attributes: dict[str, Any]) -> Calibration:
    about = attributes.get("image-label", {})
    names = {int(it["label-value"]): str(it["name"])
             for it in about.get("properties", []) if "name" in it}
    colors = {int(it["label-value"]): it["rgba"] for it in about.get("colors", []) if "rgba" in it}
    return Calibration(names=names, colors={k: it for k, it in colors.items() if k in names})


def _as_level(place: str) -> tuple[list[Axis], Calibration]:
    """What the group above an array says of it."""
    above, _, name = place.rpartition("/")
    if "://" in place or any(os.path.exists(f"{above}/{it}") for it in (".zgroup", "zarr.json")):
        try:
            attributes = _attributes(open_zarr(above))
        except (ValueError, OSError):
            attributes = {}
        for multiscale in attributes.get("multiscales", []):
            for level in multiscale["datasets"]:
                if level["path"] == name:
                    return _axes(multiscale, level), _legend(attributes)
    return [], Calibration()


def find_labels(root: str, dataset: str | None,
                resolution: int | None) -> tuple[str, list[Axis], Calibration]:
    """The path of the array in the store, its axes if they are known, and its labels' names."""
    inner = (dataset or "").strip("/")
    for _ in range(8):  # more than there are steps from an image to its labels
        place = f"{root}/{inner}".rstrip("/")
        node = open_zarr(place)
        if hasattr(node, "shape"):
            if resolution is not None:
                raise UsageError(f"{place} is one array, so there is no `resolution` to choose")
            return inner, *_as_level(place)
        attributes = _attributes(node)
        if "multiscales" in attributes and "labels" not in node:
            break
        choices = ["labels"] if "multiscales" in attributes else attributes.get("labels", [*node])
        paths = [f"{inner}/{name}".lstrip("/") for name in choices]
        if len(paths) != 1:
            raise UsageError(f"{root}: choose a `dataset` among: {', '.join(sorted(paths)[:20])}")
        inner = paths[0]
    multiscale = attributes["multiscales"][0]
    levels = multiscale["datasets"]
    if (resolution or 0) not in range(len(levels)):
        raise UsageError(f"`resolution` is 0 to {len(levels) - 1} here, not {resolution!r}")
    if "image-label" not in attributes:
        warnings.warn(f"{place} is not marked as labels; its values are taken for them", Note)
    level = levels[resolution or 0]
    return f"{inner}/{level['path']}".lstrip("/"), _axes(multiscale, level), _legend(attributes)


def calibration_of(axes: Sequence[Axis], legend: Calibration) -> Calibration:
    """In the unit of the last axis."""
    letters = "".join(axis.name for axis in axes)
    known = dataclasses.replace(legend, axes=letters if letters in ("zyx", "yx") else None)
    if not axes or any(axis.scale is None for axis in axes):
        return known
    units = [_LONG_NAMES.get(axis.unit or "", axis.unit or "") for axis in axes]
    factors = np.ones(len(axes))
    if len(set(units)) > 1 and not set(units) <= set(_METRES):
        warnings.warn(f"the axes' units, {units}, do not compare, so sizes are in pixels", Note)
        return known
    if len(set(units)) > 1:
        factors = np.array([_METRES[unit] / _METRES[units[-1]] for unit in units])
    spacing = factors * np.array([axis.scale for axis in axes], float)
    known.spacing, known.unit = tuple(spacing.tolist()), units[-1] or None
    if len(axes) <= 3 and any(axis.centre is not None for axis in axes):
        corner = factors * np.array([axis.centre or 0 for axis in axes]) - spacing / 2
        affine, k = np.eye(3, 4), np.arange(len(axes))
        affine[k, k], affine[k, 3] = spacing[::-1], corner[::-1]
        known.affine = tuple(map(tuple, affine.tolist()))
    return known


def label_attributes(known: Calibration, dimension: int) -> dict[str, Any]:
    """Those of a group whose array "0" is a label image."""
    unit = {"unit": _LONG_NAMES.get(known.unit, known.unit)} if known.unit else {}
    spacing = list(known.spacing or [1.0] * dimension)
    steps = [{"type": "scale", "scale": spacing}]
    if known.affine is not None:
        corner = [row[3] for row in known.affine[:dimension]][::-1]
        steps.append({"type": "translation",
                      "translation": [at + size / 2 for at, size in zip(corner, spacing)]})
    multiscale = {"axes": [{"name": name, "type": "space", **unit} for name in "zyx"[-dimension:]],
                  "datasets": [{"path": "0", "coordinateTransformations": steps}]}
    if is_zarr_3():
        return {"ome": {"version": "0.5", "multiscales": [multiscale], "image-label": {}}}
    return {"multiscales": [{"version": "0.4", **multiscale}], "image-label": {"version": "0.4"}}
