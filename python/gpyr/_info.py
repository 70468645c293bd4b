"""A pyramid in numbers."""

from typing import Any

from ._binding import Path, Pointer, c_text, ffi, lib, make, text
from ._guard import within
from ._images import Calibration, calibration_from
from ._pyramids import Pyramid


def _level(level: Pointer, dimension: int) -> dict[str, Any]:
    attributes = [level.attributes[k] for k in range(level.attribute_count)]
    return {"name": text(level.name), "darts": level.darts,
            "cells": list(level.cells[0:dimension + 1]),
            "regions": None if level.regions < 0 else level.regions,
            "attributes": [{"name": text(it.name), "dimension": it.dimension,
                            "type": text(lib.gpyr_type_name(it.type)), "components": it.components,
                            "reducer": text(it.reducer)} for it in attributes]}


def _calibration(known: Calibration) -> dict[str, Any]:
    colors = {label: f"#{bytes(it[:3]).hex()}" for label, it in known.colors.items() if it[3]}
    return {"spacing": known.spacing and list(known.spacing), "unit": known.unit, "crs": known.crs,
            "epsg": known.epsg, "nodata": known.nodata,
            "affine": known.affine and [list(row) for row in known.affine], "space": known.space,
            "axes": known.axes, "names": [{"label": label, "name": name, "color": colors.get(label)}
                                          for label, name in known.names.items()]}


def info(source: Pyramid | Path) -> dict[str, Any]:
    """What `gpyr info --json` prints, of a pyramid or of a saved one, which is not loaded.

    A nodata that is not finite is a float here, and a text there.

    >>> about = gpyr.info(gpyr.build([[1, 2]], scheme="topological"))
    >>> about["regions"], about["levels"][-1]
    (2, {'name': 'topological', 'darts': 12, 'cells': [2, 3, 3], 'regions': 2, 'attributes': []})
    """
    if isinstance(source, Pyramid):
        pyramid = source
        found = within(pyramid, lambda: make("info", lib.gpyr_info_create, pyramid._pointer()))
    else:
        found = make("info", lib.gpyr_info_load, c_text(source), ffi.NULL)
    n, layout, scheme = found.dimension, found.layout, text(found.scheme)
    levels = [_level(it, n) for it in found.levels[0:found.level_count]]
    # The upper levels of a modeler from polygons have those for regions.
    main = levels[1] if scheme == "modeler" and 2 <= len(levels) <= 4 else levels[-1]
    return {"scheme": scheme, "dimension": n, "shape": list(layout.shape[0:n]) if layout else None,
            "regions": main["regions"], "levels": levels,
            **_calibration(calibration_from(found.calibration, layout) if layout
                           else Calibration())}
