"""Polygons and tables on their way out, against GDAL, GEOS and NumPy."""

import csv
import json

import numpy as np
from osgeo import gdal, ogr, osr
from shapely.geometry import shape

from command import CommandTest

gdal.UseExceptions()

MOLLWEIDE = "+proj=moll +lon_0=10 +datum=WGS84 +units=m"
SHEARED = (500000, 30, 4, 4649776, 0, -20)


class Features(CommandTest):
    labels = np.random.default_rng(5).integers(0, 4, (9, 12)).repeat(2, 0).repeat(3, 1)

    def geotiff(self, system=MOLLWEIDE):
        path = self.folder / "in.tif"
        raster = gdal.GetDriverByName("GTiff").Create(str(path), *self.labels.shape[::-1])
        if system:
            reference = osr.SpatialReference()
            reference.SetFromUserInput(system)
            raster.SetSpatialRef(reference)
        raster.SetGeoTransform(SHEARED)
        raster.GetRasterBand(1).SetNoDataValue(3)
        raster.GetRasterBand(1).WriteArray(self.labels)
        return path

    def rows(self, saved, *options):
        return json.loads(self.run_gpyr("regions", saved, "--json", *options).stdout)

    def features(self, source, *options):
        return json.loads(self.convert(source, "out.geojson", *options).read_text())["features"]

    def assert_comes_back(self, source, name, *options):
        raster = gdal.Open(str(source))
        path = self.convert(source, name, "--world", *options)
        vectors = ogr.Open(str(path))
        layer, system = vectors.GetLayer(), raster.GetSpatialRef()
        if system:
            self.assertEqual(layer.GetSpatialRef().ExportToProj4(), system.ExportToProj4())
        else:
            self.assertTrue(not layer.GetSpatialRef() or layer.GetSpatialRef().IsLocal())
        nodata = raster.GetRasterBand(1).GetNoDataValue()
        for feature in layer if nodata is not None else []:
            self.assertEqual(feature["nodata"], feature["label"] == nodata)
            self.assertTrue(feature.geometry().IsValid())
        back = np.load(self.convert(path, "back.npy", "--like", source))
        np.testing.assert_array_equal(back, raster.ReadAsArray())

    def test_every_format_keeps_the_system_and_reads_back(self):
        for name in "out.geojson", "out.gpkg", "out.shp":
            for system, options in (MOLLWEIDE, ["--by-label"]), (None, []):
                with self.subTest(name, system=system):
                    self.assert_comes_back(self.geotiff(system), name, *options)
        self.assertEqual(list(self.folder.glob(".*")), [])

    def test_real_maps(self):
        for name in "stars_landcover.tif", "stars_rotated.tif", "rasterio_esri_wkt.tif":
            for path in self.data_files("real/" + name):
                with self.subTest(name):
                    self.assert_comes_back(path, "out.geojson")

    def test_lines_never_pass_for_degrees(self):
        lines = self.convert(self.geotiff(), "out.geojsonl").read_text().splitlines()
        self.assertEqual(list(map(json.loads, lines)), self.features(self.geotiff()))
        self.run_gpyr("build", self.geotiff(), "--world", "-o", self.folder / "a.geojsonl",
                      status=1)

    def test_a_label_that_does_not_fit_is_refused(self):
        for label, name in (2**64 - 1, "out.gpkg"), (10**18, "out.shp"):
            np.save(self.folder / "in.npy", np.array([[label, 0]], np.uint64))
            done = self.run_gpyr("build", self.folder / "in.npy", "-o", self.folder / name,
                                 status=1)
            self.assertIn(str(label), done.stderr)
            self.assertEqual([path.name for path in self.folder.iterdir()], ["in.npy"])

    def test_measures_are_those_of_the_polygons(self):
        saved = self.convert(self.geotiff(), "saved.h5")
        for level in [], ["--level", "border"]:
            polygons = [shape(it["geometry"])
                        for it in self.features(self.geotiff(), "--world", *level)]
            rows = self.rows(saved, *level)
            np.testing.assert_allclose([row["perimeter"] for row in rows],
                                       [it.length for it in polygons])
        np.testing.assert_allclose([row["area"] for row in rows], [it.area for it in polygons])
        for row, own in zip(rows[:9], polygons):
            for neighbor in set(row["neighbors"]) - {0}:
                length = sum(length for it, length in zip(row["contacts"], row["contact_lengths"])
                             if it["neighbor"] == neighbor)
                self.assertAlmostEqual(length, own.intersection(polygons[neighbor - 1]).length)

    def test_by_label_in_3d(self):
        volume = np.random.default_rng(6).integers(-1, 3, (4, 5, 6))
        np.save(self.folder / "in.npy", volume)
        saved = self.convert(self.folder / "in.npy", "saved.h5", "--spacing", "2,0.5,0.25",
                             "--unit", "mm")
        rows = self.rows(saved, "--by-label", "--omit", 0)
        self.assertEqual([row["label"] for row in rows], [-1, 1, 2])
        for row in rows:
            own = volume == row["label"]
            self.assertEqual((row["volume"], row["unit"]), (own.sum() / 4, "mm"))
            self.assertEqual(row["stop"], (np.argwhere(own).max(0) + 1).tolist())
            for neighbor, area in zip(row["neighbors"], row["contact_areas"]):
                steps = own * 1 - (volume == neighbor)
                self.assertEqual(area, sum((abs(np.diff(steps, axis=axis)) == 2).sum() * facet
                                           for axis, facet in enumerate([0.125, 0.5, 1])))

    def test_names_are_saved_chosen_and_written_back(self):
        odd = 'a, "b" <\u00e9>'
        shapes = [{"label": name, "shape_type": "rectangle", "points": [[x, 0], [x + 1, 1]]}
                  for x, name in enumerate([odd, "c"])]
        source = self.folder / "in.json"
        source.write_text(json.dumps({"shapes": shapes, "imageWidth": 3, "imageHeight": 1}))
        saved = self.convert(source, "saved.h5")
        text = self.run_gpyr("regions", saved, "--csv", "--labels", odd + ",0").stdout
        self.assertEqual([row["name"] for row in csv.DictReader(text.splitlines())], [odd, ""])
        for label, status, words in ("d", 2, "the names are"), (9, 0, "no region has the label 9"):
            done = self.run_gpyr("regions", saved, "--omit", label, status=status)
            self.assertIn(words, done.stderr)
        self.assertEqual(self.features(source, "--labels", "c")[0]["properties"],
                         {"region": 2, "label": 2, "name": "c", "classification": {"name": "c"}})
        for name in "a.geojson", "a.gpkg", "a.shp":
            back = self.convert(self.convert(source, name), "back.h5", "--size", "3x1")
            self.assertEqual([row["name"] for row in self.rows(back)], [odd, "c", None])

    def test_inequalities_hold_their_cells(self):
        def holds(cell, x, y):
            return all(it["a"] * x + it["b"] * y <= it["c"] - it["strict"] for it in cell["bounds"])

        for source, *options in [self.geotiff()], [self.convert(self.geotiff(), "a.geojson"),
                                                   "--size", "36x18"]:
            info = json.loads(self.run_gpyr("build", source, "--json", *options).stdout)
            path = self.convert(source, "out.geojson", "--level", "analytical", *options)
            cells = json.loads(path.read_text())["inequalities"]
            self.assertEqual([len(cells["vertices"]), len(cells["edges"])],
                             info["levels"][2]["cells"][:2])
            self.assertTrue(all(holds(it, *it["from"]) and holds(it, *it["to"])
                                for it in cells["edges"]))
            self.assertTrue(all(holds(it, *it["at"]) and not holds(it, it["at"][0] + 1, it["at"][1])
                                for it in cells["vertices"]))
