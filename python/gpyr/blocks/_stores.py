"""Zarr and HDF5 arrays, which each task reads for itself."""

import dataclasses
import itertools
import os
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np

from .._arrays import Array
from .._binding import Path
from .._errors import Error, FileError, FormatError, MissingFileError, UsageError
from .._images import Calibration
from ._blosc import BloscFiles
from ._ome import Axis, calibration_of, find_labels, open_zarr


def box_text(box: Sequence[slice]) -> str:
    return "[" + ", ".join(f"{it.start}:{it.stop}" for it in box) + "]"


def _open_hdf5(path: str, name: str) -> Any:
    import h5py
    return h5py.File(path, "r")[name]


class Store:
    """A stored array, or a part of one that has fewer axes, as `open` gives it.

    It has a `name`, a `shape`, `chunks`, a `dtype` and a `calibration`.
    """

    name: str
    shape: tuple[int, ...]
    chunks: tuple[int, ...]
    dtype: "np.dtype[Any]"
    calibration: Calibration

    def __init__(self, array: Any, reopen: Callable[[], Any] | None = None,
                 name: str | None = None, chosen: Mapping[int, int] | None = None,
                 files: BloscFiles | None = None) -> None:
        if reopen is None and type(array).__module__.startswith("h5py"):
            reopen = partial(_open_hdf5, os.path.abspath(array.file.filename), array.name)
            name = array.file.filename + array.name
        self._array: Any = array
        self._reopen, self._chosen = reopen, dict(chosen or {})
        self._chunks: Any = getattr(array, "chunks", None)
        self._files = files
        self._axes = [k for k in range(len(array.shape)) if k not in self._chosen]
        self.name = name or "the array"
        self.shape = tuple(int(array.shape[k]) for k in self._axes)
        self.chunks = tuple(int(self._chunks[k]) if self._chunks else 1 for k in self._axes)
        self.dtype = array.dtype
        self.calibration = Calibration()

    def __getstate__(self) -> dict[str, Any]:
        """Another process opens the store anew, and so fails if it cannot see it."""
        return {**vars(self), "calibration": None, "_array": None if self._reopen else self._array}

    def __repr__(self) -> str:
        return f"<gpyr.blocks.Store: {self.name}, {self.shape} of {self.dtype}>"

    def _read(self, box: Sequence[slice]) -> Array:
        where: dict[int, Any] = {**self._chosen, **dict(zip(self._axes, box))}
        index = tuple(where[k] for k in sorted(where))
        if self._files:
            self._files.check(index)
        return np.asarray(self._array[index])

    def _culprit(self, box: Sequence[slice]) -> str:
        """The first chunk in the box that cannot be read."""
        spans = [range(it.start // n, -(-it.stop // n)) for it, n in zip(box, self.chunks)]
        for index in itertools.product(*spans) if self._chunks else ():
            part = [slice(k * n, min(k * n + n, side))
                    for k, n, side in zip(index, self.chunks, self.shape)]
            try:
                self._read(part)
            except Exception:
                place = {axis: k // self._chunks[axis] for axis, k in self._chosen.items()}
                place.update(zip(self._axes, index))
                return f"chunk {tuple(place[k] for k in sorted(place))}, at {box_text(part)}"
        return f"the block at {box_text(box)}"

    def read(self, box: Sequence[slice]) -> Array:
        """The pixels in a box: a slice for each axis, with a start and a stop."""
        try:
            if self._array is None and self._reopen:
                self._array = self._reopen()
        except Exception as error:
            raise FileError(f"a worker cannot open {self.name}: {error}") from error
        try:
            return self._read(box)
        except MemoryError:
            raise
        except Exception as error:
            raise FileError(f"{self.name}: cannot read {self._culprit(box)}: {error}") from error


def _find_dataset(path: str, dataset: str | None) -> str:
    import h5py
    names: list[str] = []
    with h5py.File(path, "r") as file:
        if dataset is not None and isinstance(file.get(dataset), h5py.Dataset):
            return dataset
        file.visititems(lambda name, it: names.append(name) if hasattr(it, "shape") else None)
    if dataset is not None or len(names) != 1:
        raise UsageError(f"{path}: choose a `dataset` among: {', '.join(names[:20])}")
    return names[0]


def _choose(axes: list[Axis], shape: Sequence[int], select: Mapping[str, int],
            squeeze: bool) -> dict[int, int]:
    """The index to take along each axis that goes."""
    names, chosen = [axis.name for axis in axes], {}
    for name, index in select.items():
        if not name or name not in names:
            known = f"they are {', '.join(names)}" if all(names) else "name them with `axes`"
            raise UsageError(f"no axis is called {name!r}; {known}")
        if index not in range(shape[names.index(name)]):
            raise UsageError(f"{name} is 0 to {shape[names.index(name)] - 1}, not {index!r}")
        chosen[names.index(name)] = int(index)
    for k, axis in enumerate(axes):
        if shape[k] == 1 and (squeeze or not axis.spatial):
            chosen[k] = 0
        elif k not in chosen and not axis.spatial:
            raise UsageError(f"the axis {axis.name} has {shape[k]} entries and is not one of "
                             f"space; `select` one, as in {axis.name}=0")
    return chosen


def _selection(select: Mapping[str, int] | str | None) -> Mapping[str, int]:
    if not isinstance(select, str):
        return select or {}
    try:
        return {name.strip(): int(k) for name, k in (it.split("=") for it in select.split(","))}
    except ValueError:
        raise UsageError(f"`select` is as in t=0,c=1, not {select!r}") from None


def open(path: Path, *, dataset: str | None = None, resolution: int | None = None,
         axes: str | None = None, select: Mapping[str, int] | str | None = None,
         squeeze: bool = False) -> Store:
    """Opens OME-Zarr labels, a Zarr array or an HDF5 dataset, and reads no pixel.

    `dataset` is a path inside it, if it has several, and `resolution` an OME-Zarr level, 0 being
    the finest. `axes` names the axes, as in "tzyx", and `select` takes one index along some, as in
    {"t": 0}. Axes of time or channels must be selected, unless their length is 1; `squeeze` drops
    all of that length.
    """
    name = os.fspath(path).rstrip("/")
    place = name if "://" in name else os.path.abspath(name)
    if "://" not in name and not os.path.exists(place):
        raise MissingFileError(f"{name}: no such file or folder")
    found: list[Axis] = []
    known = Calibration()
    try:
        if os.path.isfile(place):
            inner = _find_dataset(place, dataset)
            reopen = partial(_open_hdf5, place, inner)
        else:
            inner, found, known = find_labels(place, dataset, resolution)
            reopen = partial(open_zarr, f"{place}/{inner}".rstrip("/"))
        array, files = reopen(), BloscFiles(f"{place}/{inner}")
    except (Error, ImportError):
        raise
    except Exception as error:
        raise FormatError(f"{name}: not a sound Zarr store or HDF5 file: {error!r}") from error
    if resolution and not found:
        raise UsageError(f"{name} is not OME-Zarr, so it has one resolution")
    found = found or [Axis("") for _ in array.shape]
    if axes is not None:
        if len(axes) != len(found) or len(set(axes)) != len(axes):
            raise UsageError(f"`axes` needs {len(found)} different letters, not {axes!r}")
        found = [dataclasses.replace(axis, name=letter, spatial=letter not in "tc")
                 for axis, letter in zip(found, axes)]
    if len(found) != len(array.shape):
        raise FormatError(f"{name}: {len(found)} axes are described, of {len(array.shape)}")
    chosen = _choose(found, array.shape, _selection(select), squeeze)
    store = Store(array, reopen, f"{name}/{inner.strip('/')}".rstrip("/"), chosen, files)
    store.calibration = calibration_of([it for k, it in enumerate(found) if k not in chosen], known)
    return store
