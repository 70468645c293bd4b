"""Sets of cells to remove or contract."""

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any, Literal, cast

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Array, as_list, each, items_of, new_list, record_type
from ._binding import Path, Pointer, c_text, call, ffi, lib, make
from ._darts import Darts
from ._guard import Guard, guarded, pinned, within
from ._errors import ArgumentError, PreconditionError, UsageError

if TYPE_CHECKING:
    from ._maps import Map

Cells = Mapping[int, ArrayLike | None]
Choice = Literal["all", "disjoint", "forest", "matching"]


def fates_as_cells(ids: Array, *loop: Any) -> dict[str, dict[int, Array]]:
    """The darts that go, in the form that `apply` and `push` take."""
    fates = each(*loop, items=ids, answers=np.zeros(ids.size, record_type("gpyr_fate")))
    result = {}
    for name, operation in ("remove", lib.GPYR_REMOVE), ("contract", lib.GPYR_CONTRACT):
        going = np.flatnonzero(fates["operation"] == operation)
        dimensions = fates["dimension"][going]
        result[name] = {int(i): going[dimensions == i] for i in np.unique(dimensions)}
    return result


class Kernel:
    """A set of disjoint cells of one map, each marked to be removed or contracted.

    It refuses a cell that would break Definition 5, so it can always be applied. It is of no use
    once its map has changed. `remove` and `contract` give darts of cells by their dimension.

    >>> grid = gpyr.Map.grid((2, 2))
    >>> kernel = gpyr.Kernel(grid)
    >>> kernel.remove(1, choose="forest")
    4
    >>> grid.apply(kernel)[0].cell_counts
    (9, 8, 1)
    """

    _guard: Guard
    _map: "Map"
    _handle: Callable[[], Pointer]
    _made_for: tuple[Pointer, int]
    _own: bool

    def __new__(cls, map: "Map", *, remove: Cells | None = None,
                contract: Cells | None = None) -> "Kernel":
        if not isinstance(map, Darts):
            raise UsageError(f"a Kernel is one of a Map, not of a {type(map).__name__}")

        def create() -> "Kernel":
            kernel = cls._borrow(map, make("kernel", lib.gpyr_kernel_create, map._pointer()))
            kernel._fill(remove, contract)
            return kernel

        return cast(Kernel, within(map, create))

    def _fill(self, remove: Cells | None, contract: Cells | None) -> None:
        for operation, cells in (lib.GPYR_REMOVE, remove), (lib.GPYR_CONTRACT, contract):
            if not isinstance(cells, (Mapping, type(None))):
                raise UsageError("cells are given by their dimension, as in remove={1: darts}")
            for i, darts in (cells or {}).items():
                call(lib.gpyr_kernel_add_cells, self._handle(), operation, i,
                     as_list(self._map._ids(darts)))

    @classmethod
    def _borrow(cls, map: "Map", handle: Pointer, writable: bool = True) -> "Kernel":
        kernel = object.__new__(cls)
        kernel._guard, kernel._map, kernel._own = map._guard, map, writable
        setattr(kernel, "_handle", pinned(handle))
        kernel._made_for = map._pointer(), map._guard.version
        return kernel

    def _writable(self) -> Pointer:
        if not self._own:
            raise PreconditionError("this kernel belongs to a replay")
        return self._pointer()

    def _pointer(self) -> Pointer:
        if (self._map._pointer(), self._guard.version) != self._made_for:
            raise PreconditionError("the kernel's map has changed since the kernel was made")
        return self._handle()

    @classmethod
    def read(cls, path: Path, map: "Map") -> "Kernel":
        """Reads a kernel from the JSON that `gpyr apply` takes; its darts are `map.ids`."""
        return cast(Kernel, within(map, lambda: cls._borrow(
            map, make("kernel", lib.gpyr_kernel_read_json, c_text(path), map._pointer()))))

    @guarded
    def write(self, path: Path) -> None:
        """Writes it as JSON, to go with `Map.write`."""
        call(lib.gpyr_kernel_write_json, self._pointer(), c_text(path))

    @property
    def map(self) -> "Map":
        """The map whose cells it holds."""
        return self._map

    def _add(self, operation: int, i: int, darts: ArrayLike | None, choose: Choice) -> int | None:
        if choose not in ("all", "disjoint", "forest", "matching"):
            raise UsageError(f"choose is all, disjoint, forest or matching, not {choose!r}")
        cells = as_list(self._map._ids(self._map.cell_darts(i) if darts is None else darts))
        added = [] if choose == "all" else [ffi.new("int64_t *")]
        function = getattr(lib, f"gpyr_kernel_add_{'cells' if choose == 'all' else choose}")
        self._guard.change(function, self._writable(), operation, i, cells, *added, darts=False)
        return added[0][0] if added else None

    @guarded
    def remove(self, i: int, darts: ArrayLike | None = None, *,
               choose: Choice = "all") -> int | None:
        """Marks the i-cells of these darts, or all i-cells, for removal.

        With "all", one cell that is refused fails the call. The other choices go through the cells
        in order, and return how many they took: "disjoint" passes over those that are refused,
        "forest" also over those whose two sides have merged already, and "matching" lets each side
        merge only once. Cells sorted by weight so give a minimum spanning forest.
        """
        return self._add(lib.GPYR_REMOVE, i, darts, choose)

    @guarded
    def contract(self, i: int, darts: ArrayLike | None = None, *,
                 choose: Choice = "all") -> int | None:
        """Marks i-cells for contraction, as `remove` does for removal."""
        return self._add(lib.GPYR_CONTRACT, i, darts, choose)

    @guarded
    def add_simplification(self) -> None:
        """Fills an empty kernel with cells whose going keeps the homology, if it finds any."""
        self._guard.change(lib.gpyr_kernel_add_simplification, self._writable(), darts=False)

    @guarded
    def cells(self) -> dict[str, dict[int, Array]]:
        """All marked darts, as `{"remove": {i: darts}, "contract": {i: darts}}`."""
        return fates_as_cells(self._map._ids(), lib.loop_kernel_fate, self._pointer())

    @guarded
    def __len__(self) -> int:
        """The number of marked darts."""
        return int(lib.gpyr_kernel_dart_count(self._pointer()))

    def __repr__(self) -> str:
        try:
            return f"<gpyr.Kernel: {len(self)} of {len(self._map)} darts>"
        except PreconditionError:
            return "<gpyr.Kernel, stale>"


def kernel_for(map: "Map", kernel: Kernel | None, remove: Cells | None,
               contract: Cells | None) -> Kernel:
    """The kernel that a call means, which has the map's guard."""
    if kernel is None:
        return Kernel(map, remove=remove, contract=contract)
    if not isinstance(kernel, Kernel) or remove is not None or contract is not None:
        raise UsageError("give either a Kernel, or cells as in remove={1: darts}")
    if kernel._guard is not map._guard or kernel.map._pointer() != map._pointer():
        raise ArgumentError("the kernel is another map's")
    return kernel


def derive(map: "Map", function: Any, source: Pointer) -> tuple["Map", Array]:
    """Calls a function that gives a new map and the origin of its darts."""
    origin = new_list()
    result = map._adopt(make("map", function, source, after=(origin,)), map._guard)
    return result, map._numbers(items_of(origin))
