"""Irregular pyramids of n-dimensional generalized maps: NumPy in, NumPy out.

>>> level = gpyr.build([[5, 5, 7], [5, 0, 7]])[-1]
>>> level.regions()["size"].tolist(), len(level.polygons())
([3, 2, 1], 3)
"""

import importlib
from typing import Any

from ._binding import lib as _lib, settings, text as _text
from .attributes import Attribute, Attributes
from .building import build, build_plain, start
from .drawing import Picture
from .editing import Change, Editor
from .errors import (ArgumentError, Error, FileError, FormatError, InvalidError, LimitError,
                     MissingFileError, Note, NotFoundError, OutOfMemoryError, PreconditionError,
                     TooNewError, UsageError)
from .hierarchies import Hierarchy, Tree
from .images import Calibration, read_image, write_image
from .kernels import Kernel
from .levels import Level
from .maps import Homology, Map
from .meshes import Mesh
from .papers import Outcome, experiments, reproduce
from .polygons import Polygon, Polygons
from .pyramids import Pyramid, load
from .replays import Stage
from .rules import Pair, Round
from .summaries import info
from .tables import Ragged, Table

__version__ = _text(_lib.gpyr_version())

__all__ = [
    "build", "load", "info", "start", "build_plain", "settings", "Pyramid", "Level", "Table",
    "Ragged", "Polygons", "Polygon", "Mesh", "Map", "Homology", "Kernel", "Attributes", "Attribute",
    "Round", "Pair", "Hierarchy", "Tree", "Calibration", "read_image", "write_image",
    "Editor", "Change", "Stage", "Picture", "reproduce", "experiments", "Outcome",
    "Error", "ArgumentError", "UsageError", "NotFoundError", "PreconditionError", "InvalidError",
    "LimitError", "OutOfMemoryError", "FileError", "MissingFileError", "FormatError", "TooNewError",
    "Note"]


def __getattr__(name: str) -> Any:
    """`gpyr.blocks` is imported when it is first used."""
    if name == "blocks":
        return importlib.import_module(f"{__name__}.blocks")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
