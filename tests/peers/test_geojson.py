"""GeoJSON against GDAL's rasteriser and GEOS's validity, and SVG against an XML parser."""

import json
from xml.etree import ElementTree

import numpy as np
from osgeo import gdal, ogr, osr

from command import CommandTest

gdal.UseExceptions()

SMALL_CASES = ["1", "10/01", "12/34", "111/101/111", "1111/1011/1101/1111", "111/101/110",
               "1122/1122"]
PIXELS = (0, 1, 0, 0, 0, 1)


def array_of(text):
    return np.array([[int(digit) for digit in row] for row in text.split("/")], np.uint8)


def signed_area(ring):
    x, y = (np.array(ring) - ring[0]).T
    return (x[:-1] @ y[1:] - y[:-1] @ x[1:]) / 2


class Polygons(CommandTest):
    def assert_tiles(self, path, labels, transform=PIXELS):
        source = ogr.Open(str(path))
        layer = source.GetLayer()
        canvas = gdal.GetDriverByName("MEM").Create("", *labels.shape[::-1], 1, gdal.GDT_Float64)
        canvas.SetGeoTransform(transform)
        canvas.SetSpatialRef(layer.GetSpatialRef())
        canvas.GetRasterBand(1).Fill(0.5)
        gdal.RasterizeLayer(canvas, [1], layer, options=["ATTRIBUTE=label"])
        self.assertTrue(np.array_equal(canvas.ReadAsArray(), labels))
        self.assertTrue(all(feature.geometry().IsValid() for feature in layer))

        area = 0
        for number, feature in enumerate(json.loads(path.read_text())["features"], 1):
            self.assertEqual(feature["properties"]["region"], number)
            shell, *holes = map(signed_area, feature["geometry"]["coordinates"])
            self.assertTrue(shell > 0 and all(hole < 0 for hole in holes))
            area += shell + sum(holes)
        pixel = abs(transform[1] * transform[5] - transform[2] * transform[4])
        self.assertAlmostEqual(area / pixel, labels.size, delta=0 if transform == PIXELS else 1e-5)

    def assert_tiles_world(self, source):
        raster = gdal.Open(str(source))
        path = self.convert(source, "out.geojson", "--world")
        self.assert_tiles(path, raster.ReadAsArray(), raster.GetGeoTransform())
        polygons = ogr.Open(str(path))
        self.assertEqual(polygons.GetLayer().GetSpatialRef().GetAuthorityCode(None),
                         raster.GetSpatialRef().GetAuthorityCode(None))

    def saved(self, labels):
        np.save(self.folder / "in.npy", labels)
        return self.folder / "in.npy"

    def geotiff(self, labels, transform, code, kind="Area"):
        path = self.folder / "in.tif"
        raster = gdal.GetDriverByName("GTiff").Create(str(path), *labels.shape[::-1])
        system = osr.SpatialReference()
        system.ImportFromEPSG(code)
        raster.SetMetadataItem("AREA_OR_POINT", kind)
        raster.SetSpatialRef(system)
        raster.SetGeoTransform(transform)
        raster.GetRasterBand(1).WriteArray(labels)
        return path

    def test_real_label_files(self):
        for path in self.data_files("labels/*"):
            if path.suffix in (".png", ".tif", ".npy") and "3d" not in path.name:
                with self.subTest(path.name):
                    labels = (np.load(path) if path.suffix == ".npy"
                              else gdal.Open(str(path)).ReadAsArray())
                    self.assert_tiles(self.convert(path, "out.geojson"), labels)

    def test_a_real_georeference(self):
        for path in self.data_files("labels/*geotiff.tif"):
            self.assert_tiles_world(path)

    def test_small_cases(self):
        for case in SMALL_CASES:
            with self.subTest(case):
                source = self.geotiff(array_of(case), (500000, 30, 0, 4649776, 0, -30), 32633)
                self.assert_tiles(self.convert(source, "out.geojson"), array_of(case))
                self.assert_tiles_world(source)

    def test_noise_at_every_level(self):
        labels = (np.random.default_rng(1).random((24, 31)) < 0.3).astype(np.uint8)
        for scheme in "modeler", "topological":
            for level in range(4):
                with self.subTest(scheme=scheme, level=level):
                    self.assert_tiles(self.convert(self.saved(labels), "out.geojson", "--scheme",
                                                   scheme, "--level", level), labels)
        for transform, code, kind in [((7.1, 1 / 3600, 0, 46.3, 0, -1 / 3600), 4326, "Point"),
                                      ((2.6e6, 8.7, -5.1, 1.2e6, 5.1, 8.7), 2056, "Area")]:
            with self.subTest(code):
                self.assert_tiles_world(self.geotiff(labels, transform, code, kind))

    def test_an_irregular_level(self):
        source = self.saved(np.random.default_rng(2).random((20, 20)))
        options = "--scheme", "irregular", "--target-regions", 12
        regions = np.load(self.convert(source, "out.npy", *options))
        self.assertEqual(regions.max(), 12)
        self.assert_tiles(self.convert(source, "out.geojson", *options), regions)

    def test_a_modeler_built_from_polygons(self):
        shell = [[1, 1], [9.25, 0.75], [8.125, 7.25], [1, 1]]
        touching_hole = [[1, 1], [7, 2.0625], [7, 4.875], [1, 1]]
        sliver = [[0, 5.125], [6, 7.1875], [0, 5.25], [0, 5.125]]
        features = [{"type": "Feature", "geometry": {"type": "Polygon", "coordinates": rings}}
                    for rings in ([shell, touching_hole], [sliver])]
        source = self.folder / "in.geojson"
        source.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
        labels = np.load(self.convert(source, "out.npy", "--size", "10x8"))
        for level in range(4):
            with self.subTest(level):
                options = "--size", "10x8", "--level", level
                self.assert_tiles(self.convert(source, "out.geojson", *options), labels)
                ElementTree.parse(self.convert(source, "out.svg", *options, "--view", "darts"))

    def test_nothing_shrinks_or_shifts(self):
        path = self.convert(self.saved(array_of("1122/1122")), "0.geojson")
        for turn in range(1, 11):
            path = self.convert(path, f"{turn}.geojson", "--size", "4x2")
            self.assertEqual(path.read_text(), (self.folder / "0.geojson").read_text())

    def test_nested_rings(self):
        distance = abs(np.arange(-499, 500))
        labels = np.maximum.outer(distance, distance).astype(np.uint16)
        self.assert_tiles(self.convert(self.saved(labels), "out.geojson"), labels)

    def test_wide_labels(self):
        for label in 2147483747, 7112614941, 5000000000000001, 2**64 - 1, -1:
            source = self.saved(np.array([[label, 0]], np.int64 if label < 0 else np.uint64))
            text = self.convert(source, "out.geojson", "--omit", 0).read_text()
            self.assertEqual([feature["properties"] for feature in json.loads(text)["features"]],
                             [{"region": 1, "label": label}])

    def test_svg_is_well_formed(self):
        source = self.saved(array_of("111/101/110"))
        names = {"svg": "http://www.w3.org/2000/svg"}
        picture = ElementTree.parse(self.convert(source, "out.svg"))
        self.assertEqual([title.text for title in picture.findall(".//svg:path/svg:title", names)],
                         ["region 1, label 1", "region 2, label 0", "region 3, label 0"])
        picture = ElementTree.parse(self.convert(source, "out.svg", "--level", "pixel", "--view",
                                                 "darts", "--numbered", "--next-step"))
        self.assertEqual(len(picture.findall(".//svg:text", names)), 4 * 24)
