"""Options and formats taken together, with inputs that gpyr did not write."""

import json
import re
import struct

import numpy as np
from shapely.geometry import Polygon, shape
from shapely.ops import unary_union

from command import CommandTest

VOLUME = np.zeros((3, 4, 5), np.uint8)
VOLUME[1:, :3, 1:3] = 3


class Crossings(CommandTest):
    def file(self, name, content):
        (self.folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return self.folder / name

    def pixels(self, source, *options):
        return np.load(self.convert(source, "out.npy", *options))

    def nrrd(self, name, place):
        head = f"NRRD0004\ntype: uint8\ndimension: 3\nsizes: 5 4 3\nencoding: raw\n{place}\n\n"
        return self.file(name, head.encode() + VOLUME.tobytes())

    def test_a_mesh_is_converted_to_the_space_and_unit_of_its_grid(self):
        ras = self.nrrd("ras.nrrd", "space: RAS\nspace origin: (90,-20,7)\n"
                        'space directions: (-2,0,0) (0,0,1) (0,3,0)\nspace units: "mm" "mm" "mm"')
        lps = self.nrrd("lps.nrrd", "space: LPS\nspace origin: (-9,2,0.7)\nspace directions: "
                        '(0.2,0,0) (0,0,0.1) (0,-0.3,0)\nspace units: "cm" "cm" "cm"')
        for name in ["a.ply", "a.obj", "a.stl", "a.glb"]:
            mesh = self.convert(ras, name, "--world", "--labels", 3)
            np.testing.assert_array_equal(self.pixels(mesh, "--like", lps), VOLUME, name)

    def test_a_spacing_alone_scales_a_mesh(self):
        np.save(self.folder / "a.npy", VOLUME)
        mesh = self.convert(self.folder / "a.npy", "a.obj", "--spacing", "4,2,0.5", "--world",
                            "--omit", 0)
        points = np.array(re.findall(r"^v (.*) (.*) (.*)", mesh.read_text(), re.M), float)
        self.assertEqual([points.min(0).tolist(), points.max(0).tolist()],
                         [[0.5, 0, 4], [1.5, 6, 12]])

    def test_the_triangles_of_a_2d_level_cover_its_polygons(self):
        labels = np.random.default_rng(1).choice(3, (24, 30), p=[0.7, 0.2, 0.1])
        np.save(self.folder / "a.npy", labels)
        shapes = self.convert(self.folder / "a.npy", "shapes.geojson")
        for source, *options in [(self.folder / "a.npy", "--level", "border"),
                                 (self.folder / "a.npy", "--spacing", "2,0.5", "--world"),
                                 (shapes, "--size", "30x24", "--omit", 1)]:
            features = json.loads(self.convert(source, "a.geojson", *options).read_text())
            text = self.convert(source, "a.obj", *options).read_text()
            points = np.array(re.findall(r"^v (.*) (.*) 0$", text, re.M), float)
            parts = re.split(r"^o ", text, flags=re.M)[1:]
            for part, feature in zip(parts, features["features"], strict=True):
                corners = points[np.array(re.findall(r"^f (.*) (.*) (.*)", part, re.M), int) - 1]
                areas = np.linalg.det(corners[:, 1:] - corners[:, :1]) / 2
                polygon = shape(feature["geometry"])
                self.assertGreater(areas.min(), 0)
                self.assertAlmostEqual(areas.sum(), polygon.area)
                self.assertTrue(unary_union([Polygon(it) for it in corners]).equals(polygon))

    def test_big_endian_ply(self):
        head = ("ply\nformat binary_big_endian 1.0\nelement vertex 4\nproperty double x\n"
                "property float y\nproperty short z\nelement face 4\n"
                "property list ushort int vertex_indices\nproperty int label\nend_header\n")
        points = [struct.pack(">dfh", *at) for at in [(0, 0, 0), (4, 0, 0), (0, 4, 0), (0, 0, 4)]]
        faces = [struct.pack(">H4i", 3, *corners, 258)
                 for corners in [(0, 2, 1), (0, 1, 3), (1, 2, 3), (0, 3, 2)]]
        mesh = self.file("a.ply", b"".join([head.encode(), *points, *faces]))
        np.testing.assert_array_equal(self.pixels(mesh, "--size", "4x4x4"),
                                      258 * (np.indices((4, 4, 4)).sum(0) + 1.5 < 4))

    def test_coco_masks_as_other_programs_encode_them(self):
        for text, runs in [("061M", [0, 6, 1, 3]), ("061K", [0, 6, 1, 1]), ("0PP1", [0, 1024]),
                           ("011101010", [0, 1, 1, 2, 1, 3, 1, 4, 1])]:
            mask = np.repeat(np.arange(len(runs)) % 2, runs).reshape(-1, 2).T
            source = self.file("a.json", json.dumps({
                "images": [{"id": 1, "file_name": "a", "height": 2, "width": mask.shape[1]}],
                "categories": [{"id": 1, "name": "cat"}],
                "annotations": [{"id": 1, "image_id": 1, "category_id": 1,
                                 "segmentation": {"size": mask.shape, "counts": text}}]}))
            np.testing.assert_array_equal(self.pixels(source), mask)

    def test_flat_outputs_of_a_volume_one_voxel_thick_take_labels(self):
        np.save(self.folder / "a.npy", np.uint8([[[5, 7, 9]]]))
        for name in ["a.svg", "a.geojson", "a.geojsonl"]:
            text = self.convert(self.folder / "a.npy", name, "--labels", "5,9").read_text()
            self.assertEqual(re.findall(r'label"?[ :](\d+)', text), ["5", "9"], name)

    def test_an_index_under_names_parted_by_white_space(self):
        for text in ["\ta\tb\n4\t5\t5\n2\t5\t7\n", "   a  b\n0  5  5\n1  5  7\n"]:
            self.assertEqual(self.pixels(self.file("a.txt", text)).tolist(), [[5, 5], [5, 7]])

    def test_an_index_that_may_be_pixels_gets_a_note(self):
        for text in ["a b\n1 5 5\n2 5 7\n", "i,a,b\n0,5,5\n1,5,7\n", "0,5\n1,5\n2,7\n"]:
            self.assertIn("index=False", self.run_gpyr("build", self.file("a.txt", text)).stderr)
        self.assertFalse(self.run_gpyr("build", self.file("a.txt", "0,5\n1,5\n1,7\n")).stderr)

    def test_an_empty_last_column(self):
        for head in [",a,b,c", ",0,1,2", "n,a,b,c"]:
            source = self.file("a.csv", head + "\n0,5,5,\n1,5,7,\n")
            self.assertIn("the last is empty", self.run_gpyr("build", source, status=1).stderr)
        done = self.run_gpyr("build", self.file("a.csv", "5,5,\n5,7,\n"), "--json")
        self.assertEqual(json.loads(done.stdout)["shape"], [2, 2])
        self.assertIn("empty cells", done.stderr)
