"""Values on cells, which follow the cells as a map changes."""

from collections.abc import Callable, Iterator, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from ._arrays import TYPES, Array, address, as_list, copied, ma, plain, type_code, view
from ._binding import Pointer, c_text, call, callback, ffi, lib, text
from ._guard import Guard, guarded
from ._errors import ArgumentError, NotFoundError, PreconditionError, UsageError

if TYPE_CHECKING:
    from ._maps import Map

Merge = Callable[[Any, Any], ArrayLike]
Split = Callable[[Any], tuple[ArrayLike, ArrayLike]]


def reducer_code(name: str) -> int:
    code = getattr(lib, f"GPYR_REDUCE_{str(name).upper()}", None)
    if code is None:
        raise UsageError(f"a reducer is first, sum, min, max or mean, not {name!r}")
    return int(code)


def _item_shape(spec: Pointer) -> tuple[int, ...]:
    return (spec.components,) if spec.components > 1 else ()


class Hooks:
    """Python functions as the hooks of values of one type and size. They work on copies."""

    def __init__(self, spec: Pointer, merge: Merge | None, split: Split | None) -> None:
        self.functions = merge, split
        dtype, shape = TYPES[spec.type], _item_shape(spec)

        def read(value: Pointer) -> Any:
            return copied(value, dtype, *shape)[()]

        def write(value: Pointer, new: ArrayLike) -> None:
            checked = _converted(new, dtype, shape)
            view(None, value, dtype, *shape, writable=True)[...] = checked

        def on_merge(_: Pointer, kept: Pointer, other: Pointer) -> None:
            if merge:
                write(kept, merge(read(kept), read(other)))

        def on_split(_: Pointer, first: Pointer, rest: Pointer) -> None:
            if split:
                one, other = split(read(first))
                write(first, one)
                write(rest, other)

        self._callbacks = {name: callback("void (*)(void *, void *, void *)", function)
                           for name, function, given in (("merge", on_merge, merge),
                                                         ("split", on_split, split)) if given}
        self.struct = ffi.new("gpyr_attribute_hooks *",
                              {**self._callbacks, "user": ffi.cast("void *", id(self))})


def _converted(values: ArrayLike, dtype: "np.dtype[Any]", shape: tuple[int, ...]) -> Array:
    given = np.asarray(values)
    if given.dtype.kind not in "biuf":
        raise UsageError(f"an attribute holds numbers, not {given.dtype}")
    try:
        with np.errstate(invalid="ignore"):
            result = np.array(np.broadcast_to(given, shape), dtype, order="C")
    except ValueError:
        raise ArgumentError(f"the values must have the shape {shape}, not {given.shape}") from None
    if dtype.kind != "f" and (result != given).any():
        raise ArgumentError(f"the attribute holds {dtype}, and not all of these values fit")
    return result


class Attribute:
    """One attribute of a map: `attribute[darts]` reads and writes the values of their cells.

    Where some cells have no value, the result is a masked array.
    """

    name: str

    def __init__(self, map: "Map", name: str) -> None:
        self._guard, self._map, self.name = map._guard, map, name

    def _pointer(self) -> Pointer:
        pointer = lib.gpyr_map_attribute(self._map._pointer(), c_text(self.name))
        if not pointer:
            raise NotFoundError(f"the map has no attribute {self.name!r}")
        return pointer

    def _spec(self) -> Pointer:
        return lib.gpyr_attribute_describe(self._pointer())

    @property
    @guarded
    def dimension(self) -> int:
        """That of the cells."""
        return int(self._spec().dimension)

    @property
    @guarded
    def reducer(self) -> str:
        """How values merge: "first", "sum", "min", "max", "mean" or "hooks"."""
        return text(lib.gpyr_attribute_reducer_name(self._pointer()))

    @property
    @guarded
    def values(self) -> Array:
        """A copy of the value of each cell, in the order of `Map.cells`."""
        return np.asanyarray(self[self._map.cell_darts(self.dimension)])

    @guarded
    def __getitem__(self, darts: ArrayLike) -> Any:
        ids, spec = self._map._ids(darts), self._spec()
        values = np.zeros(ids.shape + _item_shape(spec), TYPES[spec.type])
        present = np.zeros(ids.shape, bool)
        call(lib.gpyr_attribute_get_values, self._pointer(), as_list(ids), address(values, "char"),
             address(present, "bool"))
        if present.all():
            return plain(values)
        return ma.masked_array(values, np.broadcast_to(~present.T, values.shape[::-1]).T.copy())

    def _set(self, darts: ArrayLike, values: ArrayLike | None) -> None:
        ids, spec, name = self._map._ids(darts), self._spec(), c_text(self.name)
        shape, level = ids.shape + _item_shape(spec), self._map._level
        data = _converted(ma.filled(0 if values is None else values, 0), TYPES[spec.type], shape)
        absent = np.broadcast_to(values is None or ma.getmaskarray(values), shape)
        absent = absent.any(axis=-1) if _item_shape(spec) else absent
        if level:
            target = lib.gpyr_pyramid_edit_attribute(level.pyramid._writable(), level.index, name)
        else:
            target = lib.gpyr_map_edit_attribute(self._map._writable(), name)
        if not target:
            raise PreconditionError("this level's attribute cannot be changed")
        for chosen, source in (absent, None), (~absent, data[~absent]):
            if chosen.any():
                self._guard.change(lib.gpyr_attribute_set_values, target, as_list(ids[chosen]),
                                   address(source, "char"), darts=False)

    @guarded
    def __setitem__(self, darts: ArrayLike, values: ArrayLike | None) -> None:
        self._set(darts, values)

    def _hooks(self) -> tuple[Merge | None, Split | None]:
        user = int(ffi.cast("uintptr_t", self._spec().hooks.user))
        return next((it.functions for it in self._guard.kept
                     if isinstance(it, Hooks) and id(it) == user), (None, None))

    def __repr__(self) -> str:
        return f"<gpyr.Attribute {self.name!r} of {self.dimension}-cells, by {self.reducer}>"


def keep_hooks(guard: Guard, spec: Pointer, merge: Merge | None, split: Split | None) -> Pointer:
    hooks = Hooks(spec, merge, split)
    guard.kept.add(hooks)
    return hooks.struct


class Attributes(Mapping[str, Attribute]):
    """The attributes of a map, by name.

    >>> m = gpyr.Map.from_faces([[0, 1, 2], [2, 1, 3]])
    >>> _ = m.attributes.add("mass", 2, [1.5, 2.0], reducer="sum")
    >>> _ = m.attributes.add("bits", 2, [1, 4], merge=lambda a, b: a | b)
    >>> after, _ = m.apply(remove={1: m.alpha[2] != m.darts})
    >>> after.attributes["mass"].values.tolist(), after.attributes["bits"].values.tolist()
    ([3.5], [5])
    """

    def __init__(self, map: "Map") -> None:
        self._guard, self._map = map._guard, map

    @guarded
    def _names(self) -> list[str]:
        names: list[str] = []
        while attribute := lib.gpyr_map_attribute_at(self._map._pointer(), len(names)):
            name = ffi.string(lib.gpyr_attribute_describe(attribute).name)
            names.append(name.decode(errors="surrogateescape"))
        return names

    def __iter__(self) -> Iterator[str]:
        return iter(self._names())

    def __len__(self) -> int:
        return len(self._names())

    def __getitem__(self, name: str) -> Attribute:
        if name not in self._names():
            raise NotFoundError(f"there is no attribute {name!r} among {self._names()}")
        return Attribute(self._map, name)

    @guarded
    def __delitem__(self, name: str) -> None:
        self[name]
        pointer, words = self._map._writable(), c_text(name)
        self._guard.change(lambda _: int(not lib.gpyr_map_delete_attribute(pointer, words)),
                           darts=False)

    @guarded
    def add(self, name: str, dimension: int, values: ArrayLike | None = None, *,
            dtype: DTypeLike = None, components: int = 1, reducer: str = "first",
            merge: Merge | None = None, split: Split | None = None) -> Attribute:
        """Adds an attribute to the cells of a dimension, on a map of one's own or on a level.

        `values` has a row for each cell, and gives the type and the number of components. When
        cells merge, the reducer ("first", "sum", "min", "max", or "mean" by the weight in the last
        component) or `merge(kept, other)` gives the new value. When a cell falls apart,
        `split(value)` gives the values of its first part and of the rest. Files hold reducers,
        but not hooks.
        """
        firsts, level = self._map.cell_darts(dimension), self._map._level
        if values is not None:
            values = np.asanyarray(values)
            if dtype is None:
                dtype = np.uint8 if values.dtype == bool else values.dtype.newbyteorder("=")
            components = values.shape[1] if values.ndim == 2 else components
            values = values[:, 0] if values.ndim == 2 and components == 1 else values
        words = c_text(name)
        spec = ffi.new("gpyr_attribute_spec *", {
            "name": words, "dimension": dimension, "type": type_code(dtype),
            "components": min(components, 2 ** 30), "reducer": reducer_code(reducer)})
        if values is not None:
            _converted(ma.filled(values, 0), TYPES[spec.type], firsts.shape + _item_shape(spec))
        if merge or split:
            spec.hooks = keep_hooks(self._guard, spec, merge, split)[0]
        target = (lib.gpyr_pyramid_add_attribute, level.pyramid._writable(), level.index) if level \
            else (lib.gpyr_map_add_attribute, self._map._writable())
        self._guard.change(*target, spec, darts=False)
        attribute = Attribute(self._map, name)
        if values is not None:
            attribute._set(firsts, values)
        return attribute

    @guarded
    def _state(self) -> list[tuple[Any, ...]]:
        return [(it.name, it.dimension, it.values, it.reducer, *it._hooks())
                for it in self.values()]

    def _restore(self, state: list[tuple[Any, ...]]) -> None:
        for name, dimension, values, reducer, merge, split in state:
            lost = _lost_hook if reducer == "hooks" and not (merge or split) else None
            self.add(name, dimension, values, reducer=reducer.replace("hooks", "first"),
                     merge=merge or lost, split=split or lost)

    def __repr__(self) -> str:
        return f"<gpyr.Attributes: {', '.join(self) or 'none'}>"


def _lost_hook(*_: Any) -> Any:
    raise PreconditionError("an attribute lacks the hooks that it had before it was saved")
