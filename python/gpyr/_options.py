"""Keyword options as the command's text."""

import os
import tempfile
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from ._binding import Pointer, c_text, ffi


def as_text(value: Any, separator: str = ",") -> str:
    if isinstance(value, (str, os.PathLike)):
        return os.fsdecode(value)
    if isinstance(value, Mapping):
        return ",".join(f"{key}={as_text(item)}" for key, item in value.items())
    if isinstance(value, (np.ndarray, np.generic)):
        value = value.tolist()
    return separator.join(map(as_text, value)) if isinstance(value, Iterable) else str(value)


def as_settings(options: Mapping[str, Any]) -> Pointer:
    """A list of gpyr_setting. True is an option without a value; None and False are none."""
    pairs = []
    for name, value in options.items():
        is_flag = isinstance(value, (bool, np.bool_)) and name not in ("labels", "omit")
        words = "" if is_flag else as_text(value, "x" if name == "size" else ",")
        if value is not None and (not is_flag or value):
            pairs.append((c_text(name.replace("_", "-")), c_text(words)))
    return ffi.gc(ffi.new("gpyr_setting[]", [*pairs, ()]), lambda _: pairs)


def scratch() -> "tempfile.TemporaryDirectory[str]":
    """A folder for what the library reads or writes only as a file."""
    return tempfile.TemporaryDirectory(prefix="gpyr-")
