"""n-dimensional generalized maps."""

import operator
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import (Array, address, copied, each, frozen, integers, items_of, listed, new_list,
                      plain)
from ._binding import Path, Pointer, ask, c_text, call, ffi, lib, make
from ._guard import Guard, guarded, pinned, with_both
from ._sewing import Sewing
from ._attributes import Attributes
from ._drawing import Picture, map_svg
from ._errors import ArgumentError, PreconditionError, UsageError
from ._kernels import Cells, Kernel, derive, kernel_for
from ._meshes import as_cells, mesh_parts


class Homology(NamedTuple):
    """The groups H_0 to H_n over the integers: the rank of each, and its torsion coefficients."""

    betti: list[int]
    torsion: list[list[int]]


class Map(Sewing):
    """An n-G-map. Its darts are numbered from 0 to `len(map) - 1`.

    `Map(alpha)` makes one from its n + 1 involutions, in which a free dart is its own image, and
    `Map(dimension=n)` an empty one. The map of a level is read-only, and follows its pyramid.

    Wherever a method takes `darts`, that is one dart, an array of them, or a mask over all darts.

    >>> gpyr.Map([[1, 0, 3, 2], [3, 2, 1, 0]])
    <gpyr.Map: 1D, 4 darts>
    """

    _shape: tuple[int, ...] | None = None  # of a grid of one's own

    def __new__(cls, alpha: ArrayLike | None = None, *, dimension: int | None = None) -> "Map":
        if (alpha is None) == (dimension is None):
            raise UsageError("a Map needs either its involutions or its dimension")
        if alpha is None:
            return cls._adopt(make("map", lib.gpyr_map_create, dimension))
        rows = integers(alpha, "involutions")
        if rows.ndim != 2:
            raise ArgumentError(f"involutions have the shape (n + 1, darts), not {rows.shape}")
        return cls._adopt(make("map", lib.gpyr_map_from_involutions, len(rows) - 1, rows.shape[1],
                               address(rows)))

    @classmethod
    def _borrow(cls, find: Any, guard: Guard) -> "Map":
        map = object.__new__(cls)
        setattr(map, "_find", find)
        map._guard, map._cache = guard, pinned({})
        return map

    @classmethod
    def _adopt(cls, handle: Pointer, *sources: Guard) -> "Map":
        map = cls._borrow(pinned(handle), Guard(*sources))
        map._own = True
        return map

    @classmethod
    def grid(cls, shape: Iterable[int]) -> "Map":
        """The closed map of an image of this shape. It is computed, and so cannot be sewn."""
        sizes = integers(list(shape), "a shape").ravel()
        map = cls._adopt(make("map", lib.gpyr_map_create_grid, sizes.size, address(sizes)))
        map._shape = tuple(sizes.tolist())
        return map

    @classmethod
    def from_faces(cls, faces: Any, points: ArrayLike | None = None) -> "Map":
        """A surface from the vertices of each face. `points` become the attribute "position".

        Dart 2c is at corner c, counted through all faces, on the edge to the face's next corner.

        >>> gpyr.Map.from_faces([[0, 1, 2], [2, 1, 3, 4]]).cell_counts
        (5, 6, 2)
        """
        return cls._adopt(make("map", lib.gpyr_map_from_faces, as_cells(faces, points)))

    @classmethod
    def from_volumes(cls, volumes: Any, points: ArrayLike | None = None) -> "Map":
        """A 3-G-map of tetrahedra and hexahedra, whose corners are in VTK's order."""
        return cls._adopt(make("map", lib.gpyr_map_from_volumes, as_cells(volumes, points)))

    @classmethod
    def from_mesh(cls, mesh: Any) -> "Map":
        """The map of a mesh of meshio, trimesh or gpyr: of its volumes, or else of its faces."""
        points, cells, are_volumes = mesh_parts(mesh)
        return (cls.from_volumes if are_volumes else cls.from_faces)(cells, points)

    @classmethod
    def from_betas(cls, betas: ArrayLike) -> "Map":
        """The G-map of a closed combinatorial map, whose dart d becomes 2d and 2d + 1."""
        rows = integers(betas, "betas")
        if rows.ndim != 2:
            raise ArgumentError(f"betas have the shape (n, darts), not {rows.shape}")
        return cls._adopt(make("map", lib.gpyr_map_from_betas, *rows.shape, address(rows)))

    @classmethod
    def read(cls, path: Path, level: int | None = None) -> "Map":
        """Reads a map from JSON or a mesh file, or a level (the top) of a saved pyramid."""
        name = c_text(path)
        if level is not None or lib.gpyr_file_is_hdf5(name):
            map = cls._adopt(make("map", lib.gpyr_pyramid_load_level, name,
                                  -1 if level is None else level, ffi.NULL))
            return map.copy() if map._has_gaps() else map
        reader = lib.gpyr_map_read_mesh if lib.gpyr_file_is_mesh(name) else lib.gpyr_map_read_json
        return cls._adopt(make("map", reader, name))

    @guarded
    def write(self, path: Path) -> None:
        """Writes it as JSON, with its attributes."""
        call(lib.gpyr_map_write_json, self._pointer(), ffi.NULL, c_text(path))

    @guarded
    def copy(self) -> "Map":
        """A stored map of one's own, with the same darts and attributes."""
        return self._adopt(make("map", lib.gpyr_map_copy, self._pointer(), after=(ffi.NULL,)),
                           self._guard)

    @property
    @guarded
    def dimension(self) -> int:
        """n: the map has the involutions alpha_0 to alpha_n."""
        return int(lib.gpyr_map_dimension(self._pointer()))

    @guarded
    def __len__(self) -> int:
        return int(lib.gpyr_map_dart_count(self._pointer()))

    @property
    def darts(self) -> Array:
        """All darts: `np.arange(len(map))`."""
        return np.arange(len(self), dtype=np.int64)

    @property
    @guarded
    def ids(self) -> Array:
        """The id that each dart has in C, in files and in pictures; those may have gaps."""
        return self._ids()

    @property
    @guarded
    def alpha(self) -> Array:
        """`alpha[i, d]` is the image of dart d under alpha_i. It is read-only, and made once."""
        def compute() -> Array:
            alpha = np.empty((self.dimension + 1, len(self)), np.int64)
            call(lib.gpyr_map_to_involutions, self._dense(), address(alpha))
            return frozen(alpha)

        return np.asarray(self._cached("alpha", compute)).view()

    @guarded
    def follow(self, darts: ArrayLike, *involutions: int) -> Any:
        """The images of darts under these involutions in turn, without making `alpha`."""
        ids = self._ids(darts)
        for i in involutions:
            self._involutions([i])
            each(lib.loop_alpha, self._pointer(), i, items=ids, answers=ids)
        return plain(self._numbers(ids))

    @property
    def attributes(self) -> Attributes:
        """Its attributes, by name."""
        return Attributes(self)

    @property
    @guarded
    def cell_counts(self) -> tuple[int, ...]:
        """The numbers of vertices, edges, faces and so on."""
        counts, level = ffi.new("int64_t[]", self.dimension + 1), self._level
        if level:
            call(lib.gpyr_pyramid_count_cells, *level._at(), counts)
        else:
            call(lib.gpyr_map_count_cells, self._pointer(), counts)
        return tuple(counts)

    @guarded
    def cells(self, i: int) -> Array:
        """Each dart's i-cell. Cells are numbered from 0 in the order of their smallest darts."""
        cells = np.empty(len(self), np.int64)
        call(lib.gpyr_map_number_cells, self._dense(), i, address(cells))
        return cells

    @guarded
    def cell_darts(self, i: int) -> Array:
        """The smallest dart of each i-cell."""
        return self._numbers(listed(lib.gpyr_map_cells, self._pointer(), i))

    @guarded
    def cell(self, i: int, dart: int) -> Array:
        """The darts of one i-cell, the given one first."""
        return self._numbers(listed(lib.gpyr_map_cell, self._pointer(), i, self._id(dart)))

    def _involutions(self, involutions: Iterable[int]) -> int:
        chosen = set(map(operator.index, involutions))
        if not chosen <= set(range(self.dimension + 1)):
            raise ArgumentError(f"the involutions are 0 to {self.dimension}, not {sorted(chosen)}")
        return sum(1 << i for i in chosen)

    @guarded
    def orbit(self, involutions: Iterable[int], dart: int) -> Array:
        """The darts of one orbit, the given one first."""
        return self._numbers(listed(lib.gpyr_map_orbit, self._pointer(),
                                    self._involutions(involutions), self._id(dart)))

    @guarded
    def orbit_darts(self, involutions: Iterable[int]) -> Array:
        """The smallest dart of each orbit."""
        return self._numbers(listed(lib.gpyr_map_orbits, self._pointer(),
                                    self._involutions(involutions)))

    @guarded
    def component_darts(self) -> Array:
        """The smallest dart of each connected component."""
        return self._numbers(listed(lib.gpyr_map_components, self._pointer()))

    def _allows(self, operation: int, i: int, darts: ArrayLike | None) -> Any:
        if darts is None:
            return self._allows(operation, i, self.cell_darts(i))[self.cells(i)]
        ids = self._ids(darts)
        return plain(each(lib.loop_allows, self._pointer(), operation, i, items=ids,
                          answers=np.zeros(ids.shape, bool)))

    @guarded
    def is_removable(self, i: int, darts: ArrayLike | None = None) -> Any:
        """Whether the i-cell of each dart, or of all darts, may be removed (Definition 3)."""
        return self._allows(lib.GPYR_REMOVE, i, darts)

    @guarded
    def is_contractible(self, i: int, darts: ArrayLike | None = None) -> Any:
        """Whether it may be contracted (Definition 4)."""
        return self._allows(lib.GPYR_CONTRACT, i, darts)

    @guarded
    def apply(self, kernel: Kernel | None = None, *, remove: Cells | None = None,
              contract: Cells | None = None) -> tuple["Map", Array]:
        """Definition 5: the map that is left when these cells go at once, and its darts' old ones.

        >>> m = gpyr.Map.from_faces([[0, 1, 2], [2, 1, 3]])
        >>> after, origin = m.apply(remove={1: [2]})
        >>> after.cell_counts, origin.tolist()
        ((4, 4, 1), [0, 1, 4, 5, 8, 9, 10, 11])
        """
        chosen = kernel_for(self, kernel, remove, contract)
        return derive(self, lib.gpyr_kernel_apply, chosen._pointer())

    @guarded
    def simplify(self) -> tuple["Map", Array]:
        """A smaller map of the same homology, and the origin of its darts."""
        return derive(self, lib.gpyr_map_simplify, self._pointer())

    @guarded
    def boundary(self) -> tuple["Map", Array]:
        """The (n-1)-G-map of the n-free darts, and their origin."""
        return derive(self, lib.gpyr_map_boundary, self._pointer())

    @guarded
    def without_component(self, dart: int) -> tuple["Map", Array]:
        """The map without all that is connected to a dart, and the origin of its darts."""
        self._id(dart)
        rest, origin = self.copy(), new_list()
        call(lib.gpyr_map_delete_component, rest._pointer(), dart)
        handle = make("map", lib.gpyr_map_copy, rest._pointer(), after=(origin,))
        return self._adopt(handle, self._guard), items_of(origin)

    @guarded
    def dual(self) -> "Map":
        """The map with its involutions in reverse order."""
        return self._adopt(make("map", lib.gpyr_map_dual, self._pointer()), self._guard)

    @guarded
    def betas(self) -> tuple[Array, Array]:
        """The combinatorial map of a closed orientable map: beta_1 to beta_n, and its darts."""
        betas, origin = new_list(), new_list()
        call(lib.gpyr_cmap_to_betas, make("cmap", lib.gpyr_cmap_create, self._pointer()), betas,
             origin)
        return (items_of(betas).reshape(self.dimension, origin.count),
                self._numbers(items_of(origin)))

    @guarded
    def homology(self) -> Homology:
        """The homology over the integers.

        >>> gpyr.Map([[1, 0, 3, 2], [3, 2, 1, 0], [2, 3, 0, 1]]).homology()
        Homology(betti=[1, 0, 0], torsion=[[], [2], []])
        """
        groups = make("homology", lib.gpyr_map_homology, self._pointer())
        ranks = range(self.dimension + 1)
        torsion = [lib.gpyr_homology_torsion(groups, k) for k in ranks]
        return Homology([lib.gpyr_homology_betti(groups, k) for k in ranks],
                        [copied(it.items, np.int64, it.count).tolist() for it in torsion])

    @guarded
    def euler_characteristic(self) -> int:
        """Vertices - edges + faces - ..."""
        return int(ask("int64_t", lib.gpyr_map_euler_characteristic, self._pointer()))

    @guarded
    def is_closed(self) -> bool:
        """Whether no dart is free."""
        return bool(lib.gpyr_map_is_closed(self._pointer()))

    @guarded
    def is_orientable(self) -> bool:
        """Whether the darts fall into two classes that every involution exchanges."""
        return bool(ask("bool", lib.gpyr_map_is_orientable, self._pointer()))

    def is_isomorphic(self, other: "Map") -> bool:
        """Whether two maps are equal but for the numbers of their darts."""
        if not isinstance(other, Map):
            raise UsageError(f"expected a Map, not {type(other).__name__}")
        return bool(with_both(self, other, lambda: ask("bool", lib.gpyr_map_isomorphic,
                                                       self._pointer(), other._pointer())))

    def __eq__(self, other: object) -> bool:
        """Whether the involutions are equal. Attributes are not compared."""
        if not isinstance(other, Map):
            return NotImplemented
        that = other
        return bool(with_both(self, that, lambda: lib.gpyr_map_equal(self._dense(), that._dense())))

    @guarded
    def check(self) -> None:
        """Raises an InvalidError unless it meets Definition 1."""
        call(lib.gpyr_map_check, self._pointer())

    @guarded
    def svg(self, points: ArrayLike, tangents: ArrayLike | None = None, *,
            kernel: Kernel | None = None, applied: bool = False, numbered: bool = False,
            scale: float = 0) -> Picture:
        """The darts of a 1D or 2D map, drawn as in the papers, given each one's vertex as (x, y).

        `tangents` bend each dart's edge. A `kernel` is marked or, with `applied`, what it leaves
        is drawn. Sizes suit edges about 1 long.
        """
        return map_svg(self, points, tangents, kernel, applied, numbered, scale)

    @guarded
    def __reduce__(self) -> Any:
        maker = (Map.grid, (self._shape,)) if self._shape else (Map, (self.alpha,))
        return *maker, self.attributes._state() or None

    def __setstate__(self, state: Any) -> None:
        self.attributes._restore(state)

    def __repr__(self) -> str:
        try:
            names = "".join(f", {name}" for name in self.attributes)
            return f"<gpyr.Map: {self.dimension}D, {len(self)} darts{names}>"
        except PreconditionError:
            return "<gpyr.Map, stale>"
