"""Dask, as far as it is used. Its annotations are partial and differ between versions, so it is
loaded in a way that type checkers do not follow."""

from importlib import import_module
from typing import Any

try:
    for _part in ("array", "base", "callbacks", "graph_manipulation", "highlevelgraph",
                  "optimization", "threaded"):
        import_module(f"dask.{_part}")
except ImportError as error:
    raise ImportError("gpyr.blocks needs Dask: install gpyr[blocks], or Debian's python3-dask, "
                      "python3-distributed and python3-zarr") from error

dask: Any = import_module("dask")
Delayed: Any = import_module("dask.delayed").Delayed


def distributed() -> Any:
    """Only a cluster needs it."""
    return import_module("distributed")
