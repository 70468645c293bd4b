"""Tables as dicts of columns, and lists of lists as two arrays."""

import dataclasses
import operator
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from ._arrays import TYPES, Array, ma, view
from ._binding import Pointer, lib, text


@dataclasses.dataclass(frozen=True, eq=False)
class Ragged(Sequence[Any]):
    """Arrays of different lengths, end to end: item k is `values[offsets[k]:offsets[k + 1]]`.

    >>> neighbors = gpyr.build([[1, 2, 3]])[-1].regions()["neighbors"]
    >>> neighbors.tolist(), neighbors.lengths.tolist()
    ([[0, 2], [0, 1, 3], [0, 2]], [2, 3, 2])
    """

    values: Array
    offsets: Array

    @property
    def lengths(self) -> Array:
        """The length of each item."""
        return np.diff(self.offsets)

    def tolist(self) -> list[Any]:
        """A list of lists."""
        return [item.tolist() for item in self]

    def __len__(self) -> int:
        return len(self.offsets) - 1

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return [self[k] for k in range(len(self))[index]]
        if np.ndim(index):
            return [self[k] for k in np.arange(len(self))[index]]
        k = range(len(self))[operator.index(index)]
        return self.values[self.offsets[k]:self.offsets[k + 1]]

    def __repr__(self) -> str:
        return f"<gpyr.Ragged: {len(self)} arrays, {len(self.values)} values>"


class Table(dict[str, Any]):
    """A dict of read-only columns of equal length, for `pandas.DataFrame(table)`.

    A column that has several numbers a row is there one number at a time, as "start_0" and
    "start_1". Those as a whole, and the columns of lists (each a `Ragged`), are in `table.nested`,
    and `table[name]` and `in` find them too.

    >>> table = gpyr.build([[5, 5, 7]])[-1].regions()
    >>> table["size"].tolist(), table["stop_1"].tolist(), table["stop"].tolist()
    ([2, 1], [2, 3], [[1, 2], [1, 3]])
    """

    nested: dict[str, Any]

    def __init__(self, *arguments: Any, **columns: Any) -> None:
        super().__init__(*arguments, **columns)
        self.nested = {}

    def __missing__(self, name: str) -> Any:
        return self.nested[name]

    def __contains__(self, name: object) -> bool:
        return super().__contains__(name) or name in self.nested

    def get(self, name: str, default: Any = None) -> Any:
        """As for a dict, and it finds the nested columns too."""
        return super().get(name, self.nested.get(name, default))

    def copy(self) -> "Table":
        """A table of the same columns, the nested ones too."""
        result = Table(self)
        result.nested = dict(self.nested)
        return result

    def _add(self, name: str, values: Any) -> None:
        if isinstance(values, Ragged) or values.ndim == 2:
            self.nested[name] = values
        if not isinstance(values, Ragged):
            parts = [(f"{name}_{k}", it) for k, it in enumerate(values.T)] if values.ndim == 2 \
                else [(name, values)]
            self.update(parts)


def _columns(table: Pointer) -> Iterator[Pointer]:
    index = 0
    while column := lib.gpyr_table_column_at(table, index):
        yield column
        index += 1


def _values(table: Pointer, column: Pointer) -> Any:
    rows = lib.gpyr_table_row_count(table)
    item = (column.width,) if column.width > 1 else ()
    dtype = np.dtype(bool) if column.kind == lib.GPYR_COLUMN_FLAG else TYPES[column.type]
    if column.offsets:
        return Ragged(view(table, column.values, dtype, column.offsets[rows], *item),
                      view(table, column.offsets, np.int64, rows + 1))
    if column.kind == lib.GPYR_COLUMN_LIST:
        item = (max(column.width, 1),)
    values = view(table, column.values, dtype, rows, *item)
    absent = ~view(table, column.present, bool, rows) if column.present else np.zeros(0, bool)
    if column.kind == lib.GPYR_COLUMN_TEXT:
        texts = [text(it) if it else None for it in column.texts[0:column.text_count]] \
            if column.text_count else []
        choices = np.array([*texts, None], object)
        return choices[np.where(absent, -1, values) if absent.any() else values]
    if absent.any():
        return ma.masked_array(values, np.broadcast_to(absent, values.shape[::-1]).T)
    return values


def table_of(table: Pointer) -> Table:
    """Views of a gpyr_table."""
    result = Table()
    for column in _columns(table):
        result._add(text(column.name), _values(table, column))
    return result
