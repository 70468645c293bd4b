"""The way down of a 2D modeler, step by step."""

import dataclasses

from ._arrays import Array, view
from ._binding import Pointer, lib, text
from ._guard import Guard, pinned
from ._drawing import Picture
from ._kernels import Kernel
from ._maps import Map


@dataclasses.dataclass(frozen=True, eq=False)
class Stage:
    """A step of the way down, and the map before it. An insertion or a pinch has no kernel.

    >>> stages = gpyr.build([[1, 1], [1, 2]]).replay()
    >>> list(stages)[-2:], stages["border"].map.cell_counts
    (['remove-edges', 'border'], (9, 10, 3))
    """

    name: str
    map: Map
    kernel: Kernel | None
    operations: int
    vertices: Array
    tangents: Array

    def svg(self, *, applied: bool = False, numbered: bool = False) -> Picture:
        """Its darts, with the kernel marked or applied."""
        return self.map.svg(self.vertices, self.tangents, kernel=self.kernel, applied=applied,
                            numbered=numbered)


def _stage(replay: Pointer, step: int) -> Stage:
    found, owner = lib.gpyr_replay_get(replay, step), pinned(replay)
    map = Map._borrow(lambda: lib.gpyr_replay_get(owner(), step).map, Guard())
    kernel = Kernel._borrow(map, found.kernel, writable=False) if found.kernel else None
    vertices, tangents = (view(replay, it, float, len(map), 3)[:, :2]
                          for it in (found.vertices, found.tangents))
    return Stage(text(found.name), map, kernel, found.operations, vertices, tangents)


def stages_of(replay: Pointer) -> dict[str, Stage]:
    stages = (_stage(replay, step) for step in range(lib.GPYR_REPLAY_BORDER + 1))
    return {stage.name: stage for stage in stages}
