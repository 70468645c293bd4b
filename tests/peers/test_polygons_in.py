"""Polygons in, against GDAL's rasteriser and polygoniser, on tilings that GEOS makes."""

import json

import numpy as np
from osgeo import gdal, ogr
from shapely.affinity import scale
from shapely.geometry import LineString, Point, box, mapping, shape
from shapely.ops import polygonize, unary_union

from command import CommandTest

gdal.UseExceptions()


def random_faces(random, width, height):
    """The faces between random lines, pairs of which are close, and around small discs."""
    size = np.array([width, height])
    lines = [box(-2, -2, width + 2, height + 2).exterior]
    for _ in range(8):
        ends = random.uniform(-0.5, 1.5, (2, 2)) * size
        lines += [LineString(ends), LineString(ends + random.uniform(-0.3, 0.3, (2, 2)))]
        disc = Point(random.uniform(0, 1, 2) * size).buffer(random.uniform(0.1, 4), 3)
        lines.append(scale(disc, random.uniform(0.05, 1), 1).exterior)
    return [face for face in polygonize(unary_union(lines)) if random.uniform() < 0.9]


def canvas_of(width, height):
    canvas = gdal.GetDriverByName("MEM").Create("", width, height, 1, gdal.GDT_Int32)
    canvas.SetGeoTransform((0, 1, 0, 0, 0, 1))
    return canvas


def rasterise(path, width, height):
    source = ogr.Open(str(path))
    canvas = canvas_of(width, height)
    canvas.SetSpatialRef(source.GetLayer().GetSpatialRef())
    gdal.RasterizeLayer(canvas, [1], source.GetLayer(), options=["ATTRIBUTE=label"])
    return canvas.ReadAsArray()


class PolygonsIn(CommandTest):
    def write(self, faces, labels):
        features = [{"type": "Feature", "properties": {"label": int(label)},
                     "geometry": mapping(face)} for face, label in zip(faces, labels)]
        path = self.folder / "in.geojson"
        path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
        return path

    def test_random_tilings_give_the_pixels_of_gdal(self):
        random = np.random.default_rng(1)
        for _ in range(5):
            width, height = map(int, random.integers(5, 60, 2))
            faces = random_faces(random, width, height)
            path = self.write(faces, random.integers(-3, 40, len(faces)))
            saved = self.convert(path, "saved.h5", "--size", f"{width}x{height}")
            self.run_gpyr("check", saved)
            self.run_gpyr("export", saved, "-o", self.folder / "out.npy")
            expected = rasterise(path, width, height)
            self.assertTrue(np.array_equal(np.load(self.folder / "out.npy"), expected))
            for level in ("analytical", "euclidean"):
                self.assert_exports_a_tiling(saved, level, expected)

    def assert_exports_a_tiling(self, saved, level, expected):
        path = self.folder / "out.geojson"
        self.run_gpyr("export", saved, "--level", level, "-o", path)
        faces = [shape(it["geometry"]) for it in json.loads(path.read_text())["features"]]
        self.assertTrue(all(face.is_valid for face in faces))
        self.assertAlmostEqual(sum(face.area for face in faces), expected.size)
        self.assertTrue(np.array_equal(rasterise(path, *expected.shape[::-1]), expected))

    def test_the_polygons_of_gdal_give_their_image_back(self):
        labels = np.random.default_rng(2).integers(0, 3, (40, 50))
        canvas = canvas_of(50, 40)
        canvas.GetRasterBand(1).WriteArray(labels)
        for connectivity in ([], ["8CONNECTED=8"]):
            path = self.folder / f"gdal{len(connectivity)}.geojson"
            source = ogr.GetDriverByName("GeoJSON").CreateDataSource(str(path))
            layer = source.CreateLayer("labels")
            layer.CreateField(ogr.FieldDefn("DN", ogr.OFTInteger))
            gdal.Polygonize(canvas.GetRasterBand(1), None, layer, 0, connectivity)
            del layer, source
            out = self.convert(path, "out.npy", "--size", "50x40", "--label-property", "DN")
            self.assertTrue(np.array_equal(np.load(out), labels))

    def test_an_overlap_is_one_line_and_no_file(self):
        path = self.write([box(0, 0, 3, 3), box(2, 1, 5, 5)], [1, 2])
        out = self.folder / "out.npy"
        done = self.run_gpyr("build", path, "--size", "6x6", "-o", out, status=1)
        self.assertRegex(done.stderr, r"in\.geojson: features 1 and 2 overlap at \(3, 1\)")
        self.assertFalse(out.exists())
