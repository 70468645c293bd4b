"""What a file may not be able to say is kept, or the user is told."""

import base64
import io
import json

import numpy as np
from osgeo import gdal
from PIL import Image

from command import CommandTest

gdal.UseExceptions()


class Losses(CommandTest):
    def file(self, name, text):
        (self.folder / name).write_text(text)
        return self.folder / name

    def raster(self, rows, nodata):
        path = self.folder / "in.tif"
        made = gdal.GetDriverByName("GTiff").Create(str(path), len(rows[0]), len(rows), 1,
                                                    gdal.GDT_Int16)
        made.SetGeoTransform((1000, 30, 0, 5000, 0, -20))
        made.GetRasterBand(1).SetNoDataValue(nodata)
        made.GetRasterBand(1).WriteArray(np.array(rows))
        return path

    def test_column_numbers_that_may_be_pixels_get_a_note(self):
        for text, noted in [("0,1\n5,5\n5,7\n", True), ("0,1,2\n4,5,6\n", True),
                            ("0\t1\n0\t1\n", True), ("0\n5\n7\n", True), ("0,1\n", False),
                            ("0,2\n5,7\n", False), ("a,b\n0,1\n5,7\n", False)]:
            said = self.run_gpyr("build", self.file("a.csv", text)).stderr
            self.assertEqual("header=False" in said, noted, text)

    def test_an_index_that_is_not_first_gets_a_note(self):
        for text, noted in [("a,,b\n5,0,5\n5,1,7\n", True), ("a,b,\n5,5,0\n5,7,1\n", True),
                            ("a,b,\n5,5,\n5,7,\n", False)]:
            said = self.run_gpyr("build", self.file("a.csv", text)).stderr
            self.assertEqual("a column has no name" in said, noted, text)

    def test_an_image_that_cannot_mark_no_data_says_so(self):
        source = self.raster([[1, 9]], 9)
        for name in "a.nii", "a.nii.gz", "a.nrrd", "a.npy", "a.png", "a.tif":
            said = self.run_gpyr("build", source, "-o", self.folder / name).stderr
            self.assertEqual("9 stands for no data" in said, name not in ("a.png", "a.tif"), name)

    def test_polygons_keep_their_mark_of_no_data(self):
        source = self.raster([[1, 0, -9999]], -9999)
        for name in "a.geojson", "a.gpkg", "a.shp":
            polygons = self.convert(source, name, "--world")
            back = gdal.Open(str(self.convert(polygons, "back.tif", "--like", source)))
            self.assertEqual(back.GetRasterBand(1).GetNoDataValue(), -9999)
            self.assertEqual(back.ReadAsArray().tolist(), [[1, 0, -9999]])

    def test_only_the_polygons_say_what_is_no_data(self):
        source = self.raster([[1, 9]], 9)
        document = json.loads(self.convert(source, "a.geojson", "--world").read_text())
        for marks, nodata in ((False, False), None), ((1, 0), 1), ((True, True), None):
            for feature, mark in zip(document["features"], marks):
                feature["properties"]["nodata"] = mark
            done = self.run_gpyr("build", self.file("b.geojson", json.dumps(document)), "--like",
                                 source, "--json")
            self.assertEqual(json.loads(done.stdout)["nodata"], nodata)
            self.assertEqual("several labels" in done.stderr, all(marks))

    def test_a_shapefile_that_cannot_be_written_whole_leaves_the_old_one(self):
        self.convert(self.raster([[1, 9]], 9), "a.shp", "--world")
        (self.folder / "a.cpg").unlink()
        (self.folder / "a.cpg").mkdir()
        source = self.raster([[2, 3, 4]], 9)

        def files():
            return {path.name: path.is_file() and path.read_bytes()
                    for path in self.folder.iterdir()}
        before = files()
        self.run_gpyr("build", source, "-o", self.folder / "a.shp", status=1)
        self.assertEqual(files(), before)

    def labelme(self, *shapes):
        return self.file("a.json", json.dumps({"shapes": shapes, "imageWidth": 12,
                                               "imageHeight": 9}))

    def test_the_masks_of_labelme(self):
        random, expected, shapes = np.random.default_rng(1), np.zeros((9, 12), int), []
        for label, (x, y, kind) in enumerate([(0, 0, np.uint8), (4.6, 3.2, bool)], 1):
            mask, stream = random.random((6, 8)) < 0.6, io.BytesIO()
            Image.fromarray(mask.astype(kind)).save(stream, "PNG")
            expected[int(y):int(y) + 6, int(x):int(x) + 8][mask] = label
            shapes.append({"label": f"class {label}", "shape_type": "mask",
                           "points": [[x, y], [x + 7, y + 5]],
                           "mask": base64.encodebytes(stream.getvalue()).decode()})
        np.testing.assert_array_equal(np.load(self.convert(self.labelme(*shapes), "a.npy")),
                                      expected)
        for change, words in [({"points": [[0, 0], [3, 5]]}, "size of its box"),
                              ({"mask": shapes[0]["mask"][:70]}, "damaged PNG"),
                              ({"mask": None}, 'no "mask"')]:
            done = self.run_gpyr("build", self.labelme({**shapes[0], **change}), status=1)
            self.assertIn(words, done.stderr)
