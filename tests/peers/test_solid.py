"""The modeler's triangles against VTK's voxeliser and its test of intersection."""

import json
import re

import h5py
import numpy as np
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components
from scipy.spatial import cKDTree
from vtkmodules.util.numpy_support import numpy_to_vtk, numpy_to_vtkIdTypeArray, vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkPoints
from vtkmodules.vtkCommonDataModel import vtkCellArray, vtkPolyData, vtkTriangle
from vtkmodules.vtkFiltersModeling import vtkSelectEnclosedPoints

from command import CommandTest


def read_ply(path):
    """meshio cannot read the properties of faces."""
    head, body = path.read_bytes().split(b"end_header\n", 1)
    points = np.frombuffer(body, "<3f4", int(re.search(rb"element vertex (\d+)", head)[1]))
    faces = np.frombuffer(body, "u1, <3i4, <u4, <i4", offset=points.nbytes)
    return points.astype(float), faces["f1"], faces["f2"]


def polydata(points, triangles=None):
    data, places, cells = vtkPolyData(), vtkPoints(), vtkCellArray()
    places.SetData(numpy_to_vtk(np.ascontiguousarray(points, float), deep=1))
    data.SetPoints(places)
    if triangles is not None:
        cells.SetData(3, numpy_to_vtkIdTypeArray(triangles.astype(np.int64).ravel(), deep=1))
        data.SetPolys(cells)
    return data


def enclosed(points, triangles, voxels):
    select = vtkSelectEnclosedPoints()
    select.SetInputData(polydata(voxels[:, ::-1] + 0.5))
    select.SetSurfaceData(polydata(points, triangles))
    select.SetTolerance(1e-9)
    select.Update()
    return vtk_to_numpy(select.GetOutput().GetPointData().GetArray("SelectedPoints")) == 1


def crossings(corners):
    """How many pairs of triangles meet, once each has shrunk by a thousandth, without rounding."""
    middle = (2 * corners[:, :1] + corners[:, 1:2] + corners[:, 2:]) / 4
    corners = corners + (middle - corners) / 1024
    low, high = corners.min(1), corners.max(1)
    size = (high - low).max(1)
    near = cKDTree((low + high) / 2).query_ball_point((low + high) / 2, size, p=np.inf)
    a, b = np.repeat(np.arange(len(near)), [len(it) for it in near]), np.concatenate(near)
    larger = (size[a] > size[b]) | ((size[a] == size[b]) & (a < b))
    touch = larger & (low[a] <= high[b]).all(1) & (low[b] <= high[a]).all(1)
    rows = corners.tolist()
    return sum(vtkTriangle.TrianglesIntersect(*rows[i], *rows[j])
               for i, j in zip(a[touch].tolist(), b[touch].tolist()))


def count_components(size, a, b):
    return connected_components(coo_matrix((np.ones(len(a)), (a, b)), (size, size)))


class Solid(CommandTest):
    def characteristics(self, triangles):
        """Of each surface, having asserted that it is closed, oriented and manifold."""
        ids, start = np.unique(triangles, return_inverse=True)
        start = start.ravel()
        end = np.roll(start.reshape(-1, 3), -1, 1).ravel()
        edges, reverses = start * len(ids) + end, end * len(ids) + start
        order = np.argsort(edges)
        self.assertTrue(np.diff(edges[order]).all())
        np.testing.assert_array_equal(edges[order], np.sort(reverses))
        across = order[np.searchsorted(edges[order], reverses)]
        turned = across - across % 3 + (across + 1) % 3
        self.assertEqual(count_components(len(edges), np.arange(len(edges)), turned)[0], len(ids))
        surface = count_components(len(ids), start, end)[1]
        return sorted(np.bincount(surface) - np.bincount(surface[start]) // 6)

    def assert_guarantees(self, source, *options):
        saved = self.convert(source, "a.h5", "--scheme=modeler", *options)
        self.run_gpyr("export", saved, "-o", self.folder / "a.ply")
        points, faces, regions = read_ply(self.folder / "a.ply")
        with h5py.File(saved) as file:
            labels = file["labels"][()]
            shared = file["solid/points"][()][file["solid/triangles"][:, :3]] / 64
        self.assertEqual(crossings(shared), 0)

        # Each triangle of the file is there once from each side, but on the frame.
        _, first, twice = np.unique(np.sort(points[faces] @ [1, 2**14, 2**28], 1), axis=0,
                                    return_index=True, return_counts=True)
        corners = points[faces[first]]
        on_frame = ((corners == 0).all(1) | (corners == labels.shape[::-1]).all(1)).any(1)
        np.testing.assert_array_equal(twice, 2 - on_frame)
        self.assertEqual(len(first), len(shared))

        flat = self.convert(source, "b.h5", "--scheme=topological")
        for row in json.loads(self.run_gpyr("regions", flat, "--json").stdout):
            own = faces[regions == row["region"]]
            self.assertEqual(self.characteristics(own), sorted(row["surfaces"]))
            self.assertGreater(np.linalg.det(points[own]).sum(), 0)
            low, high = points[own].min((0, 1))[::-1], points[own].max((0, 1))[::-1]
            box = np.zeros(labels.shape, bool)
            box[tuple(slice(int(a), int(np.ceil(b))) for a, b in zip(low, high))] = True
            inside = labels[box][enclosed(points, own, np.argwhere(box))]
            self.assertEqual(inside.tolist(), row["size"] * [row["label"]])

    def test_the_judge_sees_crossings_and_overlaps(self):
        floor = [[0, 0, 0], [4, 0, 0], [0, 4, 0]]
        for other, count in [([[0, 0, 0], [2, 1, -1], [1, 2, 1]], 1),
                             ([[0, 0, 0], [4, 0, 0], [3, 3, 0]], 1),
                             ([[0, 0, 0], [4, 0, 0], [3, -3, 0]], 0)]:
            self.assertEqual(crossings(np.array([floor, other], float)), count)

    def test_noise_with_every_kind_of_pinch(self):
        random = np.random.default_rng(1)
        for weights in ([0.5, 0.5], [0.8, 0.2], [0.7, 0.2, 0.1], 5 * [0.2]):
            np.save(self.folder / "a.npy", random.choice(len(weights), (5, 6, 7), p=weights))
            self.assert_guarantees(self.folder / "a.npy")

    def test_every_cube_of_two_labels(self):
        """But for the mirror images along x, side by side in a background."""
        labels = np.zeros((4, 37, 37), np.uint8)
        cubes = np.unpackbits(np.arange(256, dtype=np.uint8)).reshape(-1, 2, 2, 2)
        chosen = [cube for cube in cubes if cube.tobytes() <= cube[..., ::-1].tobytes()]
        for k, cube in enumerate(chosen):
            labels[1:3, 3 * (k // 12) + 1:, 3 * (k % 12) + 1:][:, :2, :2] = cube
        np.save(self.folder / "a.npy", labels)
        self.assert_guarantees(self.folder / "a.npy")

    def test_real_volumes(self):
        for name, window in [("totalseg_ct_seg.nii.gz", np.s_[:20, 30:70, 40:80]),
                             ("snemi_mini_labels_3d.tif", np.s_[:10, :40, :40])]:
            labels = np.load(self.convert(self.data_files("labels/" + name)[0], "whole.npy"))
            np.save(self.folder / "a.npy", labels[window])
            self.assert_guarantees(self.folder / "a.npy", "--spacing=2,1,1")

    def test_an_edit_leaves_a_modeler(self):
        np.save(self.folder / "a.npy", np.arange(8).reshape(2, 2, 2))
        saved = self.convert(self.folder / "a.npy", "a.h5", "--scheme=modeler")
        edits = self.folder / "edits.json"
        edits.write_text(json.dumps({"edits": [{"op": "merge", "at": [[0, 0, 0], [1, 0, 0]]}]}))
        self.run_gpyr("edit", saved, edits, "-o", self.folder / "b.h5")
        self.run_gpyr("check", self.folder / "b.h5")
        info = json.loads(self.run_gpyr("info", self.folder / "b.h5", "--json").stdout)
        self.assertEqual((info["scheme"], info["regions"]), ("modeler", 7))
