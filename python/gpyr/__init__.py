"""Irregular pyramids of n-dimensional generalized maps: NumPy in, NumPy out.

>>> level = gpyr.build([[5, 5, 7], [5, 0, 7]])[-1]
>>> level.regions()["size"].tolist(), len(level.polygons())
([3, 2, 1], 3)
"""

import importlib as _importlib
import typing as _typing

from ._binding import lib as _lib, settings, text as _text
from ._attributes import Attribute, Attributes
from ._building import build, build_base, build_plain
from ._drawing import Picture
from ._editing import Change, Editor
from ._errors import (ArgumentError, Error, FileError, FormatError, InvalidError, LimitError,
                      MissingFileError, Note, NotFoundError, OutOfMemoryError, PreconditionError,
                      TooNewError, UsageError)
from ._hierarchies import Hierarchy, Tree
from ._images import Calibration, read_image, sample, write_image
from ._info import info
from ._kernels import Kernel
from ._levels import Level
from ._maps import Homology, Map
from ._meshes import Mesh
from ._papers import Outcome, experiments, reproduce
from ._polygons import Polygon, Polygons
from ._pyramids import Pyramid, load
from ._replays import Stage
from ._rules import Pair, Round
from ._tables import Ragged, Table

__version__ = _text(_lib.gpyr_version())

__all__ = [
    "build", "load", "info", "sample", "settings", "Pyramid", "Level", "Table", "Ragged",
    "Polygons", "Polygon", "Mesh", "Map", "Homology", "Kernel", "Attributes", "Attribute", "Round",
    "Pair", "Hierarchy", "Tree", "build_base", "build_plain", "Calibration", "read_image",
    "write_image", "Editor", "Change", "Stage", "Picture", "reproduce", "experiments", "Outcome",
    "Error", "ArgumentError", "UsageError", "NotFoundError", "PreconditionError", "InvalidError",
    "LimitError", "OutOfMemoryError", "FileError", "MissingFileError", "FormatError", "TooNewError",
    "Note"]


def __getattr__(name: str) -> _typing.Any:
    """`gpyr.blocks` is imported when it is first used."""
    if name == "blocks":
        return _importlib.import_module(f"{__name__}.blocks")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
