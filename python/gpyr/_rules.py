"""Decimation rules and costs that are written in Python."""

import dataclasses
import functools
import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import (Array, address, columns, copied, each, integers, plain, record_type,
                      shaped, unmasked, view)
from ._binding import Pointer, call, callback, ffi, lib
from ._guard import Guard, guarded, pinned
from ._errors import PreconditionError, UsageError
from ._kernels import Kernel
from ._levels import Level
from ._maps import Map
from ._pyramids import Pyramid
from ._tables import Table


class Round:
    """The top level of an irregular pyramid, as a rule sees it.

    A rule returns a boolean array over `contacts`: those across which regions merge, cheapest
    first. Or it returns None, after calling `merge`, `merge_cheapest` or `decimate` or marking
    cells in `kernel`. The pyramid is complete when a round does nothing, or at one region.

    `number` counts the rounds from 1. `contacts` has each pair of neighbours once, without the
    outside: "a", "b", the "size" of their border, and the least ("contrast"), "mean" and "greatest"
    difference across it. `size`, `mean` (by channel) and `variance` are indexed by region, with
    zeros for region 0. Those arrays last; the rest is refused once the rule has returned.

    >>> def similar(round):
    ...     a, b = round.contacts["a"], round.contacts["b"]
    ...     return np.abs(round.mean[a, 0] - round.mean[b, 0]) < 5
    >>> gpyr.build([[0, 1, 9, 12]], rule=similar)[-1].image().tolist()
    [[1, 1, 2, 2]]
    """

    number: int
    region_count: int
    threshold: float | None
    contacts: Table
    size: Array
    mean: Array
    variance: Array
    _guard: Guard
    _round: Pointer
    _counts: tuple[int, int]  # of contacts and regions, where no rule changes them

    @classmethod
    def _of(cls, round: Pointer) -> "Round":
        self, count, regions = cls(), round.contact_count, round.region_count
        self._guard, self._round, self._counts = Guard(), round, (count, regions)
        self.number, self.region_count = round.number, regions
        self.threshold = round.options.threshold or None
        self.contacts = Table(
            columns(round.contacts, "gpyr_adjacency", count, "a", "b", "size", "contrast"),
            **columns(lib.gpyr_round_values(round), "gpyr_values", count, "mean", "greatest"))

        def by_region(pointer: Pointer, dtype: Any, *item: int) -> Array:
            first = view(None, pointer + math.prod(item), dtype, regions, *item)
            return np.concatenate([np.zeros((1, *item), dtype), first])

        self.size, self.variance = by_region(round.size, np.int64), by_region(round.variance, float)
        self.mean = by_region(round.mean, float, round.channels)
        return self

    def _pointer(self) -> Pointer:
        if not self._round:
            raise PreconditionError("the round is over")
        return self._round

    def _by_contact(self, values: ArrayLike | None, dtype: Any, c_type: str, what: str) -> Pointer:
        return address(None if values is None else shaped(values, dtype, self._counts[:1], what),
                       c_type)

    @property
    @guarded
    def level(self) -> Level:
        """The top level, with those below it as `level.pyramid`."""
        return Pyramid._borrow(lambda: self._pointer().pyramid, self._guard)[-1]

    @property
    def map(self) -> Map:
        """Its map."""
        map = Map._borrow(lambda: self._pointer().map, self._guard)
        map._cache = self.__dict__.setdefault("_cache", pinned({}))
        return map

    @property
    @guarded
    def kernel(self) -> Kernel:
        """The kernel of this round, for cells of `map` other than by merges."""
        return Kernel._borrow(self.map, self._pointer().kernel)

    @guarded
    def merge(self, chosen: ArrayLike, cost: ArrayLike | None = None) -> None:
        """Merges across the chosen contacts, cheapest first. The cost is the contrast by default.
        """
        mask = unmasked(chosen)
        if mask.dtype != bool:
            raise UsageError(f"a rule gives a boolean array over the contacts, not {mask.dtype}")
        self._guard.change(lib.gpyr_round_merge_chosen, self._pointer(),
                           self._by_contact(mask.view(np.uint8) != 0, bool, "bool", "the choice"),
                           self._by_contact(cost, float, "double", "the cost"), darts=False)

    @guarded
    def merge_cheapest(self, cost: ArrayLike) -> None:
        """Merges each region across its contact of least cost, unless that is infinite."""
        self._guard.change(lib.gpyr_round_merge_cheapest, self._pointer(),
                           self._by_contact(np.asarray(cost), float, "double", "the cost"),
                           darts=False)

    @guarded
    def decimate(self, priority: ArrayLike) -> None:
        """Keeps a maximal independent set of regions, by falling priority; the others join them."""
        values = shaped(priority, float, (self._counts[1] + 1,), "the priority")
        self._guard.change(lib.gpyr_round_decimate, self._pointer(), address(values, "double"),
                           darts=False)

    @guarded
    def unions(self, contacts: ArrayLike | None = None) -> Table:
        """What merging across each contact, given by its index, would make in 2D or 3D.

        The columns are the "pieces" in which the two touch, the "holes" and "tunnels" of the union,
        those of the parts as "a_holes" and so on, and "a_encloses" and "b_encloses".
        """
        chosen = np.arange(self._counts[0]) if contacts is None else contacts
        items = integers(chosen, "contacts").ravel()
        rows = np.zeros(items.size, record_type("gpyr_union"))
        each(lib.loop_union, self._pointer(), items=items, answers=rows, piece=256,
             through=functools.partial(self._guard.change, darts=False))
        table = Table(pieces=rows["pieces"])
        for name in "holes", "tunnels":
            table.update({name: rows["whole"][name], f"a_{name}": rows["parts"][name][:, 0],
                          f"b_{name}": rows["parts"][name][:, 1]})
        table.update(a_encloses=rows["encloses"][:, 0], b_encloses=rows["encloses"][:, 1])
        return table

    @guarded
    def contact_darts(self) -> Array:
        """A dart of each contact, on the side of "a"; -1 where a contraction has left none."""
        darts = ffi.new("gpyr_dart **")
        call(lib.gpyr_round_contact_darts, self._pointer(), darts)
        return self.map._numbers(copied(darts[0], np.int64, self._counts[0]))

    @guarded
    def dart_contacts(self, darts: ArrayLike | None = None) -> Any:
        """The contact in which each dart's facet lies, or -1."""
        ids = self.map._ids(darts)
        return plain(each(lib.loop_dart_contact, self._pointer(), items=ids, answers=ids))

    def __reduce__(self) -> Any:
        raise UsageError("a round cannot be copied; its arrays can")

    def __repr__(self) -> str:
        return f"<gpyr.Round {self.number}: {self._counts[1]} regions, {self._counts[0]} contacts>"


@dataclasses.dataclass(eq=False, slots=True)
class Pair:
    """Two regions that touch, as a cost sees them. The first three fields have an item for each.

    The cheapest pair of all merges, and the costs about the union are asked for again. That is a
    Python call for each, so a rule is much faster. An infinite cost keeps a pair apart.

    >>> def cost(pair):
    ...     return abs(pair.mean[0][0] - pair.mean[1][0]) * min(pair.size)
    >>> gpyr.build([[0, 1, 9, 12]], cost=cost, target_regions=2)[-1].image().tolist()
    [[1, 1, 2, 2]]
    """

    size: tuple[int, ...]
    mean: Array
    variance: tuple[float, ...]
    contact_size: int
    contrast: float
    contact_mean: float
    contact_greatest: float


Rule = Callable[[Round], ArrayLike | None]
Cost = Callable[[Pair], float]


def as_rule(rule: Rule) -> Pointer:
    def run(_: Pointer, pointer: Pointer) -> int:
        if not pointer.contact_count:
            return int(lib.GPYR_OK)
        round = Round._of(pointer)
        try:
            chosen = rule(round)
            if chosen is not None:
                round.merge(chosen)
        finally:
            # Refuse new calls, and then wait for any that another thread is in.
            round._round = ffi.NULL
            with round._guard.lock:
                pass
        return int(lib.GPYR_OK)

    return callback("gpyr_rule *", run, lib.GPYR_ERROR_CANCELLED)


def as_cost(cost: Cost) -> Pointer:
    def run(_: Pointer, pair: Pointer) -> float:
        means = np.array([ffi.unpack(it, pair.channels) for it in pair.mean])
        return float(cost(Pair(tuple(pair.size), means, tuple(pair.variance), pair.contact_size,
                               pair.values.least, pair.values.mean, pair.values.greatest)))

    return callback("gpyr_cost *", run, math.nan)
