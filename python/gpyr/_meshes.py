"""Meshes as arrays, in and out."""

import dataclasses
import itertools
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Array, address, integers, shaped
from ._binding import Path, Pointer, ffi, lib
from ._errors import ArgumentError, UsageError
from ._tables import Ragged


@dataclasses.dataclass(frozen=True, eq=False)
class Mesh:
    """Triangles, and the region on each side: `points, triangles, sides = mesh`.

    `points` are (x, y, z). Each region has its own points and its own closed surfaces, so a
    triangle between two regions is there once for each. `sides` has a triangle's own region, from
    outside which it turns anticlockwise, and then the region that it faces. `labels` has the label
    of its own region.

    >>> mesh = gpyr.build([[[7]]])[-1].mesh()
    >>> mesh, mesh.sides[0].tolist(), mesh.labels[0].item()
    (<gpyr.Mesh: 8 points, 12 triangles>, [1, 0], 7)
    """

    points: Array
    triangles: Array
    sides: Array
    labels: Array

    def __iter__(self) -> Iterator[Array]:
        return iter((self.points, self.triangles, self.sides))

    def to_meshio(self) -> Any:
        """A `meshio.Mesh`, with the cell data "region", "facing" and "label"."""
        import meshio
        return meshio.Mesh(self.points, [("triangle", self.triangles)], cell_data={
            "region": [self.sides[:, 0]], "facing": [self.sides[:, 1]], "label": [self.labels]})

    def to_trimesh(self) -> Any:
        """A `trimesh.Trimesh`, whose points are not merged."""
        import trimesh
        return trimesh.Trimesh(self.points, self.triangles, process=False, face_attributes={
            "region": self.sides[:, 0], "facing": self.sides[:, 1], "label": self.labels})

    def __repr__(self) -> str:
        return f"<gpyr.Mesh: {len(self.points)} points, {len(self.triangles)} triangles>"


def arrays_of(mesh: Pointer) -> tuple[Array, Array, Array]:
    count = lib.gpyr_mesh_triangle_count(mesh)
    points = np.empty((lib.gpyr_mesh_point_count(mesh), 3))
    triangles, sides = np.empty((count, 3), np.int64), np.empty((count, 2), np.int64)
    lib.gpyr_mesh_to_arrays(mesh, address(points, "double"), address(triangles), address(sides))
    return points, triangles, sides


def _ragged(cells: Any) -> Ragged:
    if isinstance(cells, Ragged):
        corners, sizes = cells.values, cells.lengths
    elif isinstance(cells, np.ndarray) and cells.ndim == 2:
        corners, sizes = cells.ravel(), np.full(len(cells), cells.shape[1])
    else:
        rows = list(cells)
        corners = np.array(list(itertools.chain.from_iterable(rows)))
        sizes = np.array(list(map(len, rows)))
    corners, sizes = integers(corners, "vertices"), integers(sizes, "sizes")
    if corners.ndim != 1 or sizes.ndim != 1 or sizes.sum() != corners.size or \
            ((sizes < 0) | (sizes > corners.size)).any():
        raise ArgumentError("cells are lists of the numbers of their vertices")
    return Ragged(corners, np.concatenate([[0], sizes.cumsum()]))


def _in_space(points: ArrayLike) -> Array:
    given = np.asarray(points, np.float64)
    flat = given.ndim == 2 and given.shape[1] == 2
    return shaped(np.insert(given, 2, 0, axis=1) if flat else given, float, (-1, 3), "points")


def as_cells(cells: Any, points: ArrayLike | None) -> Pointer:
    """A gpyr_cells that keeps its arrays alive."""
    rows = _ragged(cells)
    fields = {"corners": address(rows.values), "sizes": address(rows.lengths), "count": len(rows)}
    if points is not None:
        places = _in_space(points)
        fields.update(points=address(places, "double"), point_count=len(places))
    return ffi.gc(ffi.new("gpyr_cells *", fields), lambda _: fields)


def is_mesh(source: object) -> bool:
    return any(hasattr(source, points) and hasattr(source, cells) for points, cells in
               (("points", "triangles"), ("vertices", "faces"), ("points", "cells")))


def mesh_parts(mesh: Any) -> tuple[Array, Ragged, bool]:
    """The points and the cells, and whether those are volumes."""
    if not is_mesh(mesh):
        raise UsageError(f"expected a mesh of gpyr, trimesh or meshio, not {type(mesh).__name__}")
    if hasattr(mesh, "vertices"):
        return _in_space(mesh.vertices), _ragged(mesh.faces), False
    if hasattr(mesh, "triangles"):
        return _in_space(mesh.points), _ragged(mesh.triangles), False
    blocks = [it for it in mesh.cells if it.type != "vertex" and not it.type.startswith("line")]
    volumes = [it for it in blocks if it.type in ("tetra", "hexahedron")]
    faces = [it for it in blocks if it.type in ("triangle", "quad") or "polygon" in it.type]
    if not blocks or len(volumes) + len(faces) < len(blocks):
        raise ArgumentError("a mesh has polygons, tetrahedra or hexahedra, not "
                            f"{sorted({it.type for it in mesh.cells})}")
    parts = [_ragged(it.data) for it in volumes or faces]
    ends = np.concatenate([[0], *(it.lengths for it in parts)]).cumsum()
    return _in_space(mesh.points), Ragged(np.concatenate([it.values for it in parts]), ends), \
        bool(volumes)


def write_faces(path: Path, mesh: Any) -> None:
    """Writes a surface as PLY, with its labels, for `gpyr_build` to read."""
    points, faces, are_volumes = mesh_parts(mesh)
    if are_volumes:
        raise ArgumentError("only a surface can be turned into voxels, not a mesh of volumes")
    labels = getattr(mesh, "labels", getattr(mesh, "face_attributes", {}).get("label"))
    if "label" in getattr(mesh, "cell_data", {}):
        labels = np.concatenate(mesh.cell_data["label"])
    words = np.insert(faces.values, faces.offsets[:-1], faces.lengths)
    if words.size and not 0 <= words.min() <= words.max() < 2 ** 31:
        raise ArgumentError("a face has a vertex that is not there")
    properties = ""
    if labels is not None:
        high = "int" if (np.asarray(labels) < 0).any() else "uint"
        properties = f"property {high} label_high\nproperty uint label_low\n"
        whole = shaped(labels, np.uint64, (len(faces),), "labels")
        halves = np.stack([whole >> np.uint64(32), whole & np.uint64(2 ** 32 - 1)], axis=1)
        ends = faces.offsets[1:] + np.arange(1, len(faces) + 1)
        words = np.insert(words, ends.repeat(2), halves.ravel().astype(np.int64))
    with open(path, "wb") as file:
        file.write(f"ply\nformat binary_little_endian 1.0\nelement vertex {len(points)}\n"
                   "property double x\nproperty double y\nproperty double z\n"
                   f"element face {len(faces)}\nproperty list uint uint vertex_indices\n"
                   f"{properties}end_header\n".encode())
        file.write(points.astype("<f8").tobytes() + words.astype("<u4").tobytes())
