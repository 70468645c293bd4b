"""Between NumPy's arrays and the library's."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from ._binding import Pointer, call, ffi, lib
from ._errors import ArgumentError, UsageError

Array = NDArray[Any]
ma: Any = np.ma  # which has no annotations in NumPy 1

# By gpyr_type.
TYPES: list[np.dtype[Any]] = [
    np.dtype(name[len("GPYR_"):].lower())
    for _, name in sorted(ffi.typeof("gpyr_type").elements.items())]


def type_code(dtype: DTypeLike) -> int:
    if np.dtype(dtype) not in TYPES:
        raise UsageError(f"gpyr holds integers and floats of 32 or 64 bits, not {np.dtype(dtype)}")
    return TYPES.index(np.dtype(dtype))


def address(array: Array | None, c_type: str = "int64_t") -> Pointer:
    """The memory of a contiguous array, which lasts as long as the result."""
    return ffi.NULL if array is None else ffi.from_buffer(f"{c_type}[]", array)


class _Memory:
    """The base of a view, which keeps the memory's owner alive."""

    def __init__(self, owner: object, interface: dict[str, Any]) -> None:
        self._owner, self.__array_interface__ = owner, interface


def view(owner: object, pointer: Pointer, dtype: DTypeLike, *shape: int,
         writable: bool = False) -> Array:
    """The library's memory, which must stay where it is for as long as `owner` lives."""
    kind = np.dtype(dtype)
    if 0 in shape:
        empty = np.empty(shape, kind)
        return empty if writable else frozen(empty)
    return np.asarray(_Memory(owner, {
        "version": 3, "shape": shape, "typestr": kind.str,
        "data": (int(ffi.cast("uintptr_t", pointer)), not writable)}))


def copied(pointer: Pointer, dtype: DTypeLike, *shape: int) -> Array:
    return view(None, pointer, dtype, *shape).copy()


def frozen(array: Array) -> Array:
    array.flags.writeable = False
    return array


def record_type(c_type: str) -> "np.dtype[Any]":
    """The dtype of a struct, a number or an array of them."""
    def convert(kind: Any) -> Any:
        if kind.kind == "struct":
            return np.dtype({"names": [name for name, _ in kind.fields],
                             "formats": [convert(field.type) for _, field in kind.fields],
                             "offsets": [field.offset for _, field in kind.fields],
                             "itemsize": ffi.sizeof(kind)})
        if kind.kind == "array":
            return np.dtype((convert(kind.item), (kind.length,)))
        return np.dtype({"_Bool": "?", "double": "f8"}.get(kind.cname, f"i{ffi.sizeof(kind)}"))

    return np.dtype(convert(ffi.typeof(c_type)))


def columns(pointer: Pointer, c_type: str, count: int, *names: str) -> dict[str, Array]:
    """A copy of some 8-byte fields of an array of structs.

    They share one allocation, which can get huge pages, and each stretch is read while in cache.
    """
    rows = view(None, pointer, np.uint8, count * ffi.sizeof(c_type)).view(record_type(c_type))
    copies = np.empty((len(names), count), np.int64)
    result = {name: it.view(rows.dtype[name]) for name, it in zip(names, copies)}
    for start in range(0, count, 1 << 13):
        part = slice(start, start + (1 << 13))
        for name in names:
            result[name][part] = rows[name][part]
    return result


def records(pointer: Pointer, c_type: str, count: int) -> Array:
    """A copy of an array of structs."""
    return copied(pointer, np.uint8, count * ffi.sizeof(c_type)).view(record_type(c_type))


def unmasked(values: ArrayLike) -> Array:
    """NumPy would drop a mask, and leave whatever lies under it."""
    if isinstance(values, ma.MaskedArray) and ma.is_masked(values):
        raise ArgumentError("the array has masked values; replace them with its filled()")
    return np.asarray(values)


def integers(values: ArrayLike, what: str) -> Array:
    """A copy as int64, so that nobody changes it after the library has checked it."""
    array = unmasked(sorted(values) if isinstance(values, (set, frozenset)) else values)
    if array.size and array.dtype.kind not in "iu":
        raise UsageError(f"{what} must be integers, not {array.dtype}")
    if array.dtype == np.uint64 and (array >= 2 ** 63).any():
        raise ArgumentError(f"{what} must be below 2**63")
    return np.array(array, np.int64, order="C")


def shaped(values: ArrayLike, dtype: DTypeLike, shape: tuple[int, ...], what: str) -> Array:
    """A copy of exactly this shape, where -1 stands for any length."""
    array = np.array(values, dtype, order="C")
    if array.ndim != len(shape) or any(n not in (-1, m) for n, m in zip(shape, array.shape)):
        wanted = str(shape).replace("-1", "n")
        raise ArgumentError(f"{what} must have the shape {wanted}, not {array.shape}")
    return array


def as_list(array: Array) -> Pointer:
    """A gpyr_list to read, which keeps the array alive."""
    items = address(array)
    return ffi.gc(ffi.new("gpyr_list *", {"items": items, "count": array.size}), lambda _: items)


def new_list() -> Pointer:
    return ffi.gc(ffi.new("gpyr_list *"), lib.gpyr_list_free)


def items_of(filled: Pointer) -> Array:
    return view(filled, filled.items, np.int64, filled.count, writable=True)


def listed(function: Any, *arguments: Any) -> Array:
    """Calls a function whose last argument is a list to fill."""
    result = new_list()
    call(function, *arguments, result)
    return items_of(result)


def each(function: Any, *arguments: Any, items: Array, answers: Array,
         piece: int = 1 << 16, through: Any = call) -> Array:
    """Runs a loop of native/loops.h, and returns the answers, which may be the items themselves.

    Between pieces Python sees a Ctrl-C.
    """
    flat, kind = items.reshape(-1), ffi.typeof(function).args[-1]
    memory, size = answers.reshape(-1).view(np.uint8), answers.nbytes // max(flat.size, 1)
    for start in range(0, flat.size, piece):
        place = address(memory[start * size:], "char")
        through(function, *arguments, as_list(flat[start:start + piece]), ffi.cast(kind, place))
    return answers


def new_path() -> Pointer:
    return ffi.gc(ffi.new("gpyr_path *"), lib.gpyr_path_free)


def points_of(path: Pointer, dimension: int) -> Array:
    return view(path, path.points, np.float64, path.count, 3, writable=True)[:, :dimension]


def plain(array: Array) -> Any:
    """An answer about one dart is a number."""
    return array.item() if array.ndim == 0 else array
