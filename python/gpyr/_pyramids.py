"""Pyramids: stacks of linked levels."""

import operator
import os
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from ._arrays import Array, address
from ._binding import Path, Pointer, ask, c_text, call, counted, ffi, lib, make, text
from ._guard import Guard, guarded, pinned, with_both
from ._options import as_settings, scratch
from ._attributes import Merge, Split, keep_hooks, reducer_code
from ._drawing import small_page
from ._editing import Editor
from ._errors import ArgumentError, Error, NotFoundError, PreconditionError, UsageError
from ._hierarchies import Hierarchy
from ._images import Calibration, array_of, calibration_of
from ._kernels import Cells, Kernel, kernel_for
from ._levels import Level
from ._maps import Map
from ._replays import Stage, stages_of
from ._tables import Table


class Pyramid:
    """A stack of maps, each made from the one below by a kernel: a sequence of `Level`.

    `build` and `load` make one of an image. `Pyramid(map)` starts one on a copy of any map.

    >>> p = gpyr.Pyramid(gpyr.Map.from_faces([[0, 1, 2], [2, 1, 3]]))
    >>> p.push(remove={1: [2]}, name="quad")
    <gpyr.Level 1, 'quad': 8 darts>
    >>> [level.map.cell_counts for level in p]
    [(4, 5, 2), (4, 4, 1)]
    """

    _guard: Guard
    _find: Callable[[], Pointer]
    _own: bool
    _editor: Editor | None
    _tokens: dict[int, Any]  # by index, the cache of a level, which tells it from a later one

    def __new__(cls, base: Map) -> "Pyramid":
        if not isinstance(base, Map):
            raise UsageError(f"a Pyramid starts from a Map, not {type(base).__name__}; "
                             "gpyr.build takes images")
        if base._shape:
            taken = Map.grid(base._shape)
            taken.attributes._restore(base.attributes._state())
        else:
            taken = base.copy()
        # The pyramid takes the map over. An interrupt from here on leaks it at worst.
        handle = taken._pointer()
        ffi.gc(handle, None)
        return cls._adopt(make("pyramid", lib.gpyr_pyramid_create, handle), taken._guard)

    @classmethod
    def _borrow(cls, find: Callable[[], Pointer], guard: Guard) -> "Pyramid":
        pyramid = object.__new__(cls)
        setattr(pyramid, "_find", find)
        pyramid._guard, pyramid._own, pyramid._editor, pyramid._tokens = guard, False, None, {}
        return pyramid

    @classmethod
    def _adopt(cls, handle: Pointer, *sources: Guard) -> "Pyramid":
        pyramid = cls._borrow(pinned(handle), Guard(*sources))
        pyramid._own = True
        return pyramid

    def _pointer(self) -> Pointer:
        return self._find()

    def _writable(self) -> Pointer:
        if not self._own:
            raise PreconditionError("a pyramid cannot be changed while it is being built")
        return self._pointer()

    @guarded
    def __len__(self) -> int:
        return int(lib.gpyr_pyramid_level_count(self._pointer()))

    @guarded
    def __getitem__(self, key: Level | int | str) -> Level:
        if isinstance(key, Level):
            if key.pyramid is not self:
                raise ArgumentError("the level is another pyramid's")
            return Level._of(self, key._at()[1])
        if isinstance(key, str):
            index = lib.gpyr_pyramid_find_level(self._pointer(), c_text(key))
        else:
            index = operator.index(key) + len(self) * (operator.index(key) < 0)
        if not 0 <= index < len(self):
            names = [level.name for level in self]
            raise NotFoundError(f"there is no level {key!r}; the {len(names)} levels are " +
                                ", ".join(names if len(names) < 9 else [*names[:4], "..."]))
        return Level._of(self, index)

    @guarded
    def __iter__(self) -> Iterator[Level]:
        return iter([Level._of(self, index) for index in range(len(self))])

    def __contains__(self, key: object) -> bool:
        return any(key in (level, level.name) for level in self)

    @property
    @guarded
    def scheme(self) -> str:
        """One of "modeler", "topological", "irregular" and "custom"."""
        return text(lib.gpyr_pyramid_scheme(self._pointer()))

    @property
    @guarded
    def dimension(self) -> int:
        """That of every level."""
        return int(lib.gpyr_pyramid_dimension(self._pointer()))

    @property
    @guarded
    def shape(self) -> tuple[int, ...] | None:
        """That of the image, without its channels; None if there is no image."""
        layout = lib.gpyr_pyramid_layout(self._pointer())
        return tuple(layout.shape[0:layout.dimension]) if layout else None

    @property
    @guarded
    def calibration(self) -> Calibration:
        """A copy of what is known of the image: its spacing, its place, its labels' names."""
        layout = lib.gpyr_pyramid_layout(self._pointer())
        return calibration_of(lib.gpyr_pyramid_calibration, self._pointer(), layout) if layout \
            else Calibration()

    @property
    @guarded
    def samples(self) -> Array | None:
        """A read-only view of the intensities of an irregular pyramid; None in another scheme."""
        image = lib.gpyr_irregular_image(self._pointer())
        if not image:
            return None
        samples = array_of(image, self._pointer())
        return samples if self._own else samples.copy()

    @property
    @guarded
    def encoding(self) -> str:
        """How it holds its levels: "implicit" (small) or "explicit" (each stored)."""
        is_implicit = lib.gpyr_pyramid_encoding(self._pointer()) == lib.GPYR_IMPLICIT
        return "implicit" if is_implicit else "explicit"

    @guarded
    def set_encoding(self, encoding: str) -> None:
        """Converts an irregular or a custom pyramid. Darts keep their numbers."""
        if encoding not in ("implicit", "explicit"):
            raise UsageError(f"an encoding is implicit or explicit, not {encoding!r}")
        self._guard.change(lib.gpyr_pyramid_set_encoding, self._writable(),
                           getattr(lib, f"GPYR_{encoding.upper()}"))

    @guarded
    def push(self, kernel: Kernel | None = None, *, remove: Cells | None = None,
             contract: Cells | None = None, name: str | None = None) -> Level:
        """Adds the level that is left when these cells of the top one go, in any scheme.

        If a hook raises an exception, the pyramid stays as it was.
        """
        count = len(self)
        chosen = kernel_for(self[-1].map, kernel, remove, contract)
        words = c_text(f"level-{count}" if name is None else name)
        try:
            self._guard.change(lib.gpyr_pyramid_push, self._writable(), chosen._pointer(), words)
        except BaseException:
            if len(self) > count:
                self._guard.change(lib.gpyr_pyramid_pop, self._writable())
            raise
        return self[-1]

    @guarded
    def pop(self) -> None:
        """Drops the top level, unless it is the base or one of a label scheme's own."""
        top = len(self) - 1
        self._guard.change(lib.gpyr_pyramid_pop, self._writable(),
                           done=lambda: self._tokens.pop(top, None))

    @guarded
    def ascend(self) -> Level:
        """Adds the next of a modeler's four levels to one from `gpyr.build_base`."""
        step = {1: "border", 2: "analytical"}.get(len(self), "euclidean")
        self._guard.change(getattr(lib, f"gpyr_ascent_to_{step}"), self._writable())
        return self[-1]

    @guarded
    def set_hooks(self, name: str, *, reducer: str | None = None, merge: Merge | None = None,
                  split: Split | None = None) -> None:
        """Gives an attribute a reducer or hooks on every level, as is needed after `load`."""
        if reducer is not None:
            if merge or split:
                raise UsageError("an attribute has a reducer or hooks, not both")
            self._guard.change(lib.gpyr_pyramid_set_attribute_reducer, self._writable(),
                               c_text(name), reducer_code(reducer), darts=False)
            return
        if self._editor:
            raise PreconditionError("hooks cannot be set while an editor is open")
        specs = [it.map.attributes[name]._spec() for it in self if name in it.map.attributes]
        if len({(it.type, max(it.components, 1)) for it in specs}) != 1:
            raise ArgumentError(f"the levels have no attribute {name!r} of one type and size")
        self._guard.change(lib.gpyr_pyramid_set_attribute_hooks, self._writable(), c_text(name),
                           keep_hooks(self._guard, specs[0], merge, split), darts=False)

    @guarded
    def edit(self) -> Editor:
        """Opens a modeler or a topological map for editing, or gives the editor that is open."""
        return self._editor or Editor._open(self)

    @property
    def hierarchy(self) -> Hierarchy:
        """The merges of an irregular pyramid: their tree, cuts and saliency."""
        return Hierarchy(self)

    @guarded
    def replay(self) -> dict[str, Stage]:
        """The way down of a 2D modeler by the paper's operations: its stages, by name, in order."""
        return stages_of(make("replay", lib.gpyr_replay_create, self._pointer()))

    def _solid_cells(self, level: int) -> tuple[int, ...]:
        if (self.scheme, self.dimension) != ("modeler", 3):
            raise ArgumentError("this needs a 3D modeler")
        return self[level].map.cell_counts

    @guarded
    def triangles(self) -> tuple[Array, Array, Array]:
        """A 3D modeler's Euclidean level, with each triangle once: points, corners and regions.

        The corners turn anticlockwise as seen from the second region, the greater. Triangle t has
        the darts 12t to 12t + 11.
        """
        counts = self._solid_cells(lib.GPYR_LEVEL_EUCLIDEAN)
        points = np.empty((counts[0], 3))
        corners, regions = np.empty((counts[2], 3), np.int64), np.empty((counts[2], 2), np.int64)
        call(lib.gpyr_solid_triangles, self._pointer(), address(points, "double"), address(corners),
             address(regions))
        return points, corners, regions

    @guarded
    def surfels(self) -> Table:
        """A 3D modeler's surfels: least corner "x", "y", "z", "axis" (0 is x), and "triangle".

        >>> p = gpyr.build([[[1, 1]]], scheme="modeler")
        >>> len(p.surfels()["triangle"]), len(p.triangles()[1])
        (10, 12)
        """
        count = self._solid_cells(lib.GPYR_LEVEL_BORDER)[2]
        surfels, triangles = np.empty((count, 4), np.int64), np.empty(count, np.int64)
        call(lib.gpyr_solid_surfels, self._pointer(), address(surfels), address(triangles))
        return Table(zip(("x", "y", "z", "axis"), surfels.T), triangle=triangles)

    @guarded
    def check(self) -> None:
        """Raises an InvalidError that names the first fault of a map, link, step or geometry."""
        call(lib.gpyr_pyramid_check, self._pointer())

    @guarded
    def save(self, path: Path) -> None:
        """Saves it as HDF5, atomically."""
        call(lib.gpyr_pyramid_save, self._pointer(), c_text(path))

    @guarded
    def export(self, path: Path, *, level: Level | int | str | None = None,
               **options: Any) -> None:
        """Writes a level, the top by default, as `gpyr export` does, with its options.

        >>> gpyr.build([[0, 7]]).export("objects.geojson", omit=0)
        >>> gpyr.build("objects.geojson", size=(2, 1))[-1].image().tolist()
        [[0, 7]]
        """
        index = None if level is None else self[level].index
        call(lib.gpyr_export, self._pointer(), c_text(path),
             as_settings({"level": index, **options}))

    def _exported(self, extension: str, **options: Any) -> bytes:
        with scratch() as folder:
            path = os.path.join(folder, f"pyramid.{extension}")
            self.save(path) if extension == "h5" else self.export(path, **options)
            with open(path, "rb") as file:
                return file.read()

    def __eq__(self, other: object) -> bool:
        """Whether the two would be saved as the same file."""
        if not isinstance(other, Pyramid):
            return NotImplemented
        that = other
        return bool(with_both(self, that, lambda: ask("bool", lib.gpyr_pyramid_equal,
                                                      self._pointer(), that._pointer())))

    @guarded
    def __reduce__(self) -> Any:
        hooks = {name: attribute._hooks() for level in self
                 for name, attribute in level.map.attributes.items() if any(attribute._hooks())}
        return _unpickle, (self._exported("h5"), hooks)

    def _repr_html_(self) -> str | None:
        return small_page(self)

    def __repr__(self) -> str:
        try:
            shape = " x ".join(map(str, self.shape)) if self.shape else f"{self.dimension}D"
            count = self[-1].region_count
            regions = "" if count is None else f", {counted(count, 'region')}"
            return f"<gpyr.Pyramid: {self.scheme}, {shape}, {counted(len(self), 'level')}{regions}>"
        except Error:
            return "<gpyr.Pyramid, stale>"


def load(path: Path, *, trusted: bool = False) -> Pyramid:
    """Loads a saved pyramid, and validates it.

    `trusted` verifies only checksums and sizes, which is faster. It is for files that gpyr wrote:
    one that was made up to mislead can then crash the interpreter.

    >>> gpyr.build([[1, 2]]).save("two.h5")
    >>> gpyr.load("two.h5")
    <gpyr.Pyramid: modeler, 1 x 2, 4 levels, 2 regions>
    """
    options = ffi.new("gpyr_load_options *", {"trusted": bool(trusted)})
    return Pyramid._adopt(make("pyramid", lib.gpyr_pyramid_load, c_text(path), options))


def _unpickle(data: bytes, hooks: dict[str, tuple[Merge | None, Split | None]]) -> Pyramid:
    with scratch() as folder:
        path = os.path.join(folder, "pyramid.h5")
        with open(path, "wb") as file:
            file.write(data)
        pyramid = load(path)
    for name, (merge, split) in hooks.items():
        pyramid.set_hooks(name, merge=merge, split=split)
    return pyramid
