"""The tasks that merge the summaries of a grid's blocks, two at a time.

The grid is halved across its longest side, again and again, which keeps faces small. Each merge can
leave links from the regions of its halves to its own. Going back down them takes the numbers of the
whole image to each block.
"""

import operator
from functools import partial

from . import _tasks
from ._grid import Graph, Grid, Index, Key, new_name


class Tree:
    def __init__(self, grid: Grid, linked: bool = False) -> None:
        self.tasks: Graph = {}
        self.steps: list[Key] = []  # the summaries
        self.numbers: dict[Index, Key] = {}  # by block, the last numbers of its regions
        self.seams: list[tuple[Key, Key]] = []  # those of each merge's regions, and its links
        self._grid, self._linked = grid, linked
        self._names = {it: new_name(it) for it in ("summarise", "merge", "take", "numbers")}
        numbers = (self._names["numbers"], 1)
        self.root = self._grow([range(len(sizes)) for sizes in grid.chunks], 1, numbers)
        if linked:
            self.tasks[numbers] = (_tasks.own_numbers, self.root)

    def _add(self, name: str, node: int, *task: object) -> Key:
        self.tasks[self._names[name], node] = task
        return self._names[name], node

    def _grow(self, spans: list[range], node: int, numbers: Key) -> Key:
        """Returns the key of the summary of these blocks. Node k's halves are 2k and 2k + 1."""
        grid = self._grid
        lengths = [edges[span.stop] - edges[span.start] if len(span) > 1 else 0
                   for edges, span in zip(grid.edges, spans)]
        if not any(lengths):
            index = tuple(span.start for span in spans)
            self.numbers[index] = numbers
            summarise = partial(_tasks.summarise, grid.shape, grid.start(index))
            self.steps.append(self._add("summarise", node, summarise, grid.pixels(index)))
            return self.steps[-1]
        axis, halves = lengths.index(max(lengths)), []
        cut, links = len(spans[axis]) // 2, (self._names["take"], 2 * node + 1)
        for half, span in enumerate((spans[axis][:cut], spans[axis][cut:])):
            below = (self._names["numbers"], 2 * node + half)
            halves.append(self._grow([*spans[:axis], span, *spans[axis + 1:]], below[1], below))
            if self._linked:
                self.tasks[below] = (_tasks.hand_down, half, numbers, links)
        merge = _tasks.merge_with_links if self._linked else _tasks.merge
        merged = self._add("merge", node, merge, *halves)
        if self._linked:  # apart, since the links outlast the summary
            self.tasks[links] = (operator.getitem, merged, 1)
            self.seams.append((numbers, links))
            merged = self._add("take", 2 * node, operator.getitem, merged, 0)
        self.steps.append(merged)
        return merged
