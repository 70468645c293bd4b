"""What a saved pyramid holds, without loading it."""

from typing import Any

from ._binding import Path, c_text, ffi, lib, make, text
from .images import Calibration, calibration_from


def info(path: Path) -> dict[str, Any]:
    """Reads the summary of a saved pyramid: its scheme, shape, calibration and levels.

    >>> gpyr.build([[1, 2]], scheme="topological").save("two.h5")
    >>> gpyr.info("two.h5")["levels"][-1]
    {'name': 'topological', 'darts': 12, 'cells': (2, 3, 3), 'regions': 2, 'attributes': []}
    """
    found = make("info", lib.gpyr_info_load, c_text(path), ffi.NULL)
    n, layout = found.dimension, found.layout
    return {
        "scheme": text(found.scheme), "dimension": n,
        "shape": tuple(layout.shape[0:n]) if layout else None,
        "calibration": calibration_from(found.calibration, layout) if layout else Calibration(),
        "levels": [{"name": text(it.name), "darts": it.darts, "cells": tuple(it.cells[0:n + 1]),
                    "regions": None if it.regions < 0 else it.regions,
                    "attributes": [text(it.attributes[k].name) for k in range(it.attribute_count)]}
                   for it in found.levels[0:found.level_count]]}
