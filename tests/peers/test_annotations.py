"""Polygons as people draw and keep them, against GDAL's rasteriser."""

import hashlib
import json

import numpy as np
from osgeo import gdal, ogr, osr

from command import CommandTest

gdal.UseExceptions()


def polygon(*rings):
    closed = [[*map(list, ring), list(ring[0])] for ring in rings]
    return {"type": "Polygon", "coordinates": closed}


def area_of(geometry):
    return ogr.CreateGeometryFromJson(json.dumps(geometry)).Area()


def burn(shapes, width, height):
    """Draws pairs of a geometry and a label, in order."""
    canvas = gdal.GetDriverByName("MEM").Create("", width, height, 1, gdal.GDT_Int32)
    canvas.SetGeoTransform((0, 1, 0, 0, 0, 1))
    source = ogr.GetDriverByName("Memory").CreateDataSource("")
    layer = source.CreateLayer("shapes")
    layer.CreateField(ogr.FieldDefn("label", ogr.OFTInteger))
    for geometry, label in shapes:
        feature = ogr.Feature(layer.GetLayerDefn())
        feature.SetGeometry(ogr.CreateGeometryFromJson(json.dumps(geometry)))
        feature["label"] = int(label)
        layer.CreateFeature(feature)
    gdal.PushErrorHandler("CPLQuietErrorHandler")
    gdal.RasterizeLayer(canvas, [1], layer, options=["ATTRIBUTE=label"])
    gdal.PopErrorHandler()
    return canvas.ReadAsArray()


def numbered(shapes):
    names = sorted({name for _, name in shapes})
    return [(geometry, names.index(name) + 1) for geometry, name in shapes]


def runs_of(mask):
    """COCO's run lengths, and their text."""
    changes = np.flatnonzero(np.diff(np.r_[0, mask.T.ravel()]))
    runs = np.diff(np.r_[0, changes, mask.size]).tolist()
    text = ""
    for k, run in enumerate(runs):
        rest = run - (runs[k - 2] if k > 2 else 0)
        while not -16 <= rest < 16:
            text += chr(80 + rest % 32)
            rest >>= 5
        text += chr(48 + rest % 32)
    return runs, text


class Annotations(CommandTest):
    def write(self, document):
        (self.folder / "in.json").write_text(json.dumps(document))
        return self.folder / "in.json"

    def collection(self, shapes, **members):
        features = [{"type": "Feature", "properties": {"label": label}, "geometry": geometry}
                    for geometry, label in shapes]
        return self.write({"type": "FeatureCollection", "features": features, **members})

    def pixels(self, source, *options):
        saved = self.convert(source, "saved.h5", *options)
        self.run_gpyr("check", saved)
        self.run_gpyr("export", saved, "-o", self.folder / "out.npy")
        return np.load(self.folder / "out.npy")

    def assert_pixels(self, expected, source, *options):
        np.testing.assert_array_equal(self.pixels(source, *options), expected)

    def test_scribbles_give_the_pixels_of_gdal(self):
        """Whole coordinates put many centres on edges, and many crossings in one point."""
        random = np.random.default_rng(3)
        for turn in range(12):
            rings = [random.uniform(-3, 23, (random.integers(3, 9), 2)) for _ in range(6)]
            rings = [ring.round([0, 1, 12][turn % 3]).tolist() for ring in rings]
            shapes = [(polygon(ring), k + 1) for k, ring in enumerate(rings)]
            rule = ["first", "last"][turn % 2]
            self.assert_pixels(burn(shapes[::-1] if rule == "first" else shapes, 20, 17),
                               self.collection(shapes), "--size", "20x17", "--overlap", rule)

    def test_what_does_not_overlap_is_kept_as_given(self):
        apart = [[12.1, 1.3], [15.7, 2.9], [13.3, 7.77]]
        shapes = [(polygon([[0, 0], [8, 8], [8, 0], [0, 8]]), 1), (polygon(apart), 2)]
        out = self.convert(self.collection(shapes), "out.geojson", "--size", "16x9", "--overlap",
                           "last", "--labels", 2)
        self.assertEqual(json.loads(out.read_text())["features"][0]["geometry"], polygon(apart))

    def test_qupath(self):
        for path in self.data_files("real/qupath_*.geojson"):
            shapes = numbered([(it["geometry"], it["properties"]["classification"]["name"])
                               for it in json.loads(path.read_text())["features"]
                               if it["geometry"]["type"] == "Polygon"])
            shapes.sort(key=lambda it: -area_of(it[0]))
            options = ["--size", "1000x1000"]
            done = self.run_gpyr("build", path, *options, status=int("cells" in path.name))
            self.assertIn("passed over 3 points", done.stderr)
            if done.returncode:
                self.assertIn("--overlap", done.stderr)
            else:
                self.assertIn("label 2: class_2", done.stdout)
                self.assertNotIn("class_2", done.stderr)
            options += ["--overlap", "smallest"] * done.returncode
            self.assert_pixels(burn(shapes, 1000, 1000), path, *options)

    def test_labelme(self):
        for path in self.data_files("real/labelme_*.json"):
            shapes = [(polygon(it["points"]), it["label"])
                      for it in json.loads(path.read_text())["shapes"]]
            self.assert_pixels(burn(numbered(shapes), 500, 375), path)

    def test_coco(self):
        for path in self.data_files("real/coco_*.json"):
            self.assertIn("--select image=", self.run_gpyr("build", path, status=1).stderr)
            document = json.loads(path.read_text())
            for image, name in zip(document["images"], [0, "2011_000025", "2011_000006.jpg"]):
                shapes = [(polygon(np.reshape(ring, (-1, 2)).tolist()), it["category_id"])
                          for it in document["annotations"] if it["image_id"] == image["id"]
                          for ring in it["segmentation"]]
                self.assert_pixels(burn(shapes, image["width"], image["height"]), path,
                                   "--select", f"image={name}")

    def test_run_length_masks(self):
        masks = np.random.default_rng(4).random((2, 70, 9)) < 0.4
        masks[0, :, 2:6] = True
        counts = runs_of(masks[0])[1], runs_of(masks[1])[0]
        annotations = [{"image_id": "a", "category_id": k + 1,
                        "segmentation": {"size": [70, 9], "counts": counts[k]}} for k in (0, 1)]
        path = self.write({"images": [{"id": "a", "width": 9, "height": 70}],
                           "annotations": annotations})
        self.assert_pixels(np.where(masks[1], 2, masks[0]), path)

    def test_planes(self):
        left, right = (polygon([[x, 0], [x + 1, 0], [x + 1, 1], [x, 1]]) for x in (0, 1))
        path = self.collection([(left, "b"), ({**right, "plane": {"c": -1, "z": 1, "t": 0}}, "a")])
        self.assertIn("--select z=", self.run_gpyr("build", path, "--size", "2x1", status=1).stderr)
        self.assert_pixels([[2, 0]], path, "--size", "2x1", "--select", "z=0")
        self.assert_pixels([[0, 1]], path, "--size", "2x1", "--select", "z=1")

    def test_degrees_are_not_pixels(self):
        path = self.collection([(polygon([[7.11, 46.2], [7.93, 46.25], [7.5, 46.91]]), 1)])
        done = self.run_gpyr("build", path, "--size", "640x480", status=1)
        self.assertIn("--like", done.stderr)

    def test_map_coordinates(self):
        path, = self.data_files("real/rasterstats_polygons.geojson")
        expected = json.loads((path.parent / "expected.json").read_text())[path.name]
        pixels = self.pixels(path, "--like", path.parent / expected["raster"])
        self.assertEqual(hashlib.sha256(pixels.astype("<i8")).hexdigest(),
                         expected["rasterized"]["sha256"])

    def test_reprojection_and_layers(self):
        raster = gdal.GetDriverByName("GTiff").Create(str(self.folder / "like.tif"), 40, 30)
        system = osr.SpatialReference()
        system.ImportFromEPSG(32632)
        raster.SetSpatialRef(system)
        raster.SetGeoTransform((340000, 2000, 0, 5200000, 0, -3000))
        path = self.collection([(polygon([[7.11, 46.2], [7.93, 46.25], [7.5, 46.91]]), 3)])
        source = ogr.Open(str(path))
        gdal.RasterizeLayer(raster, [1], source.GetLayer(), options=["ATTRIBUTE=label"])
        expected = raster.ReadAsArray()
        self.assertGreater(expected.sum(), 1000)
        del raster
        like = "--like", self.folder / "like.tif"
        self.assert_pixels(expected, path, *like)
        for name in "in.gpkg", "in.shp":
            gdal.VectorTranslate(str(self.folder / name), str(path), dstSRS="EPSG:3035")
            self.assert_pixels(expected, self.folder / name, *like)
        gdal.VectorTranslate(str(self.folder / "in.gpkg"), str(path), accessMode="update",
                             layerName="more")
        done = self.run_gpyr("build", self.folder / "in.gpkg", *like, status=1)
        self.assertIn("--select layer=NAME: in, more", done.stderr)
        self.assert_pixels(expected, self.folder / "in.gpkg", *like, "--select", "layer=more")
