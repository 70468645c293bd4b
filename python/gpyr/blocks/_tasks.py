"""What workers run. Summaries travel as bytes, and each task takes one thread."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from .._arrays import Array, address, as_list, items_of, new_list, unmasked
from .._binding import Pointer, ffi, lib, make, settings
from .._errors import ArgumentError
from .._images import array_of, wrap

# For each half of a merge, the new numbers of its regions; and the corners on the seam.
Links = tuple[Array, Array, Array]


def label_type(dtype: Any) -> "np.dtype[Any]":
    """What holds the labels of an array of this type."""
    kind: np.dtype[Any] = np.dtype(dtype)
    if kind.kind not in "biuf":
        raise ArgumentError(f"an image holds integers, bools or floats, not {kind}")
    return np.dtype({"b": "u1", "f": "i8"}.get(kind.kind, kind.newbyteorder("=")))


def _labels(block: Any) -> Pointer:
    values = unmasked(block)
    if values.dtype.kind == "f":
        whole = (values == np.floor(values)) & (np.abs(values) < np.float64(2 ** 63))
        if not whole.all():
            raise ArgumentError(f"labels are whole numbers, and a pixel is {values[~whole][0]}")
        values = values.astype(np.int64)
    return wrap(values)


def _summary(shape: Sequence[int], start: Sequence[int], block: Any, corners: Pointer) -> Pointer:
    if np.ndim(block) != len(shape):
        raise ArgumentError(f"the block at {start} has the shape {np.shape(block)}")
    return make("summary", lib.gpyr_summary_create, _labels(block), list(shape), list(start),
                corners)


def _to_bytes(summary: Pointer) -> Array:
    data = np.empty(lib.gpyr_summary_to_bytes(summary, ffi.NULL, 0), np.uint8)
    lib.gpyr_summary_to_bytes(summary, address(data, "char"), data.size)
    return data


def from_bytes(data: Array) -> Pointer:
    return make("summary", lib.gpyr_summary_from_bytes, address(data, "char"), data.size)


def summarise(shape: Sequence[int], start: Sequence[int], block: Any) -> Array:
    with settings(threads=1, progress=False):
        return _to_bytes(_summary(shape, start, block, ffi.NULL))


def merge(first: Array, second: Array) -> Array:
    return _to_bytes(make("summary", lib.gpyr_summary_merge, from_bytes(first), from_bytes(second),
                          ffi.NULL, ffi.NULL))


def merge_with_links(first: Array, second: Array) -> tuple[Array, Links]:
    halves, numbers, corners = (from_bytes(first), from_bytes(second)), new_list(), new_list()
    merged = make("summary", lib.gpyr_summary_merge, *halves, numbers, corners)
    cut = lib.gpyr_summary_region_count(halves[0]) + 1
    new = items_of(numbers).astype(np.uint32)
    return _to_bytes(merged), (new[:cut], new[cut:], items_of(corners).reshape(-1, 2).copy())


def own_numbers(summary: Array) -> Array:
    return np.arange(lib.gpyr_summary_region_count(from_bytes(summary)) + 1, dtype=np.uint32)


def hand_down(half: int, numbers: Array, links: Links) -> Array:
    """From the last numbers of the regions of a merge, those of the regions of one half."""
    return np.asarray(numbers[links[half]])


def number(block: Any, numbers: Array) -> Array:
    with settings(threads=1, progress=False):
        return array_of(make("image", lib.gpyr_image_number_regions, _labels(block),
                             as_list(numbers.astype(np.int64))))


def _renumbered(numbers: Array, corners: Array) -> Array:
    corners = np.stack([numbers[corners[:, 0]], corners[:, 1]], axis=1)
    return np.asarray(corners[np.argsort(corners[:, 0], kind="stable")])


def seam_corners(numbers: Array, links: Links) -> Array:
    """Rows of a region and a code, by region."""
    return _renumbered(numbers, links[2])


def block_corners(shape: Sequence[int], start: Sequence[int], numbers: Array, block: Any) -> Array:
    """Likewise. Those of the regions that are numbered 0 are left out."""
    corners = new_list()
    with settings(threads=1, progress=False):
        summary = _summary(shape, start, block, corners)
    if lib.gpyr_summary_region_count(summary) + 1 != len(numbers):
        raise ArgumentError(f"the block at {start} has changed since it was summarised")
    rows = items_of(corners).reshape(-1, 2)
    return _renumbered(numbers, rows[numbers[rows[:, 0]] > 0])


def nothing(*_: object) -> None:
    """Shows that other tasks are done, without holding their results."""
