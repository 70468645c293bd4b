"""Mesh files against meshio, and voxels against VTK."""

import json
import struct

import meshio
import nibabel
import numpy as np
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkPoints
from vtkmodules.vtkCommonDataModel import vtkPolyData
from vtkmodules.vtkFiltersModeling import vtkSelectEnclosedPoints
from vtkmodules.vtkIOGeometry import vtkGLTFReader, vtkSTLReader

from command import DATA, CommandTest

FORMATS = (".ply", ".obj", ".stl", ".glb")
CORNERS = np.array([[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1]], float)
TRIANGLES = np.array([[0, 2, 1], [0, 1, 3], [1, 2, 3], [0, 3, 2]], np.int32)


def corners_of(mesh):
    """Each face as its points, from the least on."""
    faces = ([tuple(point) for point in mesh.points[face].astype(np.float32).tolist()]
             for block in mesh.cells for face in block.data)
    return sorted(min(face[k:] + face[:k] for k in range(len(face))) for face in faces)


def volume_of(mesh):
    return np.linalg.det(mesh.points[mesh.cells[0].data].astype(float)).sum() / 6


class Meshes(CommandTest):
    def cells_of(self, path):
        return json.loads(self.run_gpyr("build", path, "--json").stdout)["levels"][0]["cells"]

    def voxels_of(self, path, *options):
        return np.load(self.convert(path, "back.npy", *options))

    def atlas(self, labels):
        affine = [[0, -0.7, 0.1, 91.3], [-1.1, 0, 0, -1399.7], [0, 0.2, 2.5, 7], [0, 0, 0, 1]]
        image = nibabel.Nifti1Image(labels.T, np.array(affine), dtype=labels.dtype)
        nibabel.save(image, self.folder / "atlas.nii")
        return self.folder / "atlas.nii"

    def test_real_meshes_have_their_cells_and_homology(self):
        for path in self.data_files("real/mesh_*"):
            right = json.loads((DATA / "real" / "expected.json").read_text())[path.name]
            cells = [right.get("vertices_when_split", right["vertices"]), right["edges"],
                     right["faces"], *([right["tetrahedra"]] if "tetrahedra" in right else [])]
            self.assertEqual(self.cells_of(path), cells, path)
            betti = json.loads(self.run_gpyr("homology", path, "--json").stdout)["betti"]
            self.assertEqual(betti[0], right.get("components_by_edges", 1), path)
            self.assertEqual(sum(betti[::2]) - sum(betti[1::2]),
                             sum(cells[::2]) - sum(cells[1::2]), path)

    def test_what_meshio_writes_comes_back_to_it(self):
        mesh = meshio.Mesh(CORNERS * 1.25 - 3, [("triangle", TRIANGLES)])
        for name, options in [("a.ply", {}), ("b.ply", {"binary": False}), ("a.obj", {}),
                              ("a.off", {}), ("a.mesh", {}), ("a.stl", {"binary": True}),
                              ("b.stl", {"binary": False})]:
            mesh.write(self.folder / name, **options)
            for ending in FORMATS[:3]:
                back = meshio.read(self.convert(self.folder / name, "out" + ending))
                self.assertEqual(corners_of(back), corners_of(mesh), (name, ending))

    def test_the_border_of_tetrahedra_faces_outward(self):
        for order in ([0, 1, 2, 3], [1, 0, 2, 3]):
            meshio.Mesh(CORNERS * 6, [("tetra", np.array([order]))]).write(self.folder / "a.mesh")
            border = meshio.read(self.convert(self.folder / "a.mesh", "a.ply"))
            self.assertAlmostEqual(volume_of(border), 36)

    def test_exports_read_back(self):
        values = np.array([0, 3, -7, 2**40 + 1])
        labels = values[np.random.default_rng(3).integers(0, 4, (4, 5, 6))]
        atlas = self.atlas(labels)
        for ending in FORMATS:
            chosen = ("--labels=-7",) if ending == ".stl" else ()
            right = np.where(labels == -7, -7, 0) if chosen else labels
            plain = self.convert(atlas, "plain" + ending, *chosen)
            world = self.convert(atlas, "world" + ending, "--world", "--scheme=modeler", *chosen)
            self.assertIn(b"SPACE=RAS", world.read_bytes()[:120])
            for path, grid in [(plain, "--size=6x5x4"), (plain, f"--like={atlas}"),
                               (world, f"--like={atlas}")]:
                np.testing.assert_array_equal(self.voxels_of(path, grid), right, str(path))
        self.assertIn("--like", self.run_gpyr("build", world, "--size=6x5x4", status=1).stderr)

    def test_a_file_or_a_node_for_each_label(self):
        labels = np.random.default_rng(4).integers(0, 4, (3, 4, 5), np.uint8)
        atlas = self.atlas(labels)
        self.convert(atlas, "part_{label}.stl", "--omit", "0")
        self.assertEqual(len(list(self.folder.glob("part_*"))), 3)
        reader = vtkGLTFReader()
        reader.SetFileName(str(self.convert(atlas, "all.glb", "--omit", "0")))
        reader.Update()
        data = (self.folder / "all.glb").read_bytes()
        document = json.loads(data[20:20 + struct.unpack_from("<I", data, 12)[0]])
        self.assertEqual([node["name"] for node in document["nodes"]],
                         ["label_1", "label_2", "label_3"])
        blocks = reader.GetOutput().NewIterator()
        blocks.InitTraversal()
        for label in (1, 2, 3):
            part = meshio.read(self.folder / f"part_{label}.stl")
            self.assertAlmostEqual(volume_of(part), (labels == label).sum())
            block = blocks.GetCurrentDataObject()
            triangles = vtk_to_numpy(block.GetPolys().GetConnectivityArray()).reshape(-1, 3)
            node = meshio.Mesh(vtk_to_numpy(block.GetPoints().GetData()), [("triangle", triangles)])
            self.assertEqual(corners_of(node), corners_of(part))
            blocks.GoToNextItem()

    def test_voxels_are_those_that_vtk_encloses(self):
        for source in self.data_files("real/mesh_[bp]*"):
            mesh = meshio.read(source)
            turn = np.linalg.qr(np.random.default_rng(5).normal(size=(3, 3)))[0]
            points = mesh.points @ turn
            points = (points - points.min(0)) / np.ptp(points, axis=0) * [26, 22, 20] - 1.1
            meshio.Mesh(points, mesh.cells).write(self.folder / "a.stl", binary=True)
            surface, centres, places = vtkSTLReader(), vtkPolyData(), vtkPoints()
            surface.SetFileName(str(self.folder / "a.stl"))
            surface.Update()
            places.SetData(numpy_to_vtk(np.argwhere(np.ones((18, 20, 24)))[:, ::-1] + 0.5, deep=1))
            centres.SetPoints(places)
            select = vtkSelectEnclosedPoints()
            select.SetInputData(centres)
            select.SetSurfaceData(surface.GetOutput())
            select.SetTolerance(1e-9)
            select.Update()
            inside = vtk_to_numpy(select.GetOutput().GetPointData().GetArray("SelectedPoints"))
            self.assertGreater(inside.sum(), 100)
            ours = self.voxels_of(self.folder / "a.stl", "--size=24x20x18")
            np.testing.assert_array_equal(ours.ravel(), inside)

    def test_overlaps_orientation_and_borders(self):
        def write(*bodies):
            lines = []
            for size, faces in bodies:
                lines += ["o body", *(f"v {x} {y} {z}" for x, y, z in CORNERS * size),
                          *(f"f {a} {b} {c}" for a, b, c in faces - 4)]
            (self.folder / "a.obj").write_text("\n".join(lines))
            return self.folder / "a.obj"

        sums = np.indices((4, 4, 4)).sum(0) + 1.5
        path = write((3, TRIANGLES), (5, np.vstack([TRIANGLES[:3], TRIANGLES[3:, ::-1]])))
        self.assertIn("--overlap", self.run_gpyr("build", path, "--size=4x4x4", status=1).stderr)
        for rule, inner in [("first", 1), ("last", 2), ("smallest", 1)]:
            np.testing.assert_array_equal(self.voxels_of(path, "--size=4x4x4", "--overlap", rule),
                                          np.where(sums < 3, inner, 2 * (sums < 5)))
        refusal = self.run_gpyr("build", write((3, TRIANGLES[1:])), "--size=4x4x4", status=1)
        self.assertIn("from (0, 0, 0) to (3, 0, 0)", refusal.stderr)
