"""Spacing, place and nodata, in and out, against GDAL, nibabel and tifffile."""

import hashlib
import json
import os
from pathlib import Path
from unittest import mock

import h5py
import nibabel
import numpy as np
import tifffile
from osgeo import gdal, osr

from command import CommandTest

gdal.UseExceptions()
LABELS = np.arange(24, dtype=np.uint8).reshape(2, 3, 4) // 2
GRID = (1000.0, 30.0, 0.0, 5000.0, 0.0, -20.0)


def system(text):
    made = osr.SpatialReference()
    made.SetFromUserInput(text)
    return made


def digest(array):
    return hashlib.sha256(array.astype("<i8").tobytes()).hexdigest()


class CalibrationTest(CommandTest):
    def info(self, source, *options):
        """What `info` says of the saved pyramid, which stays as p.h5."""
        self.run_gpyr("build", source, "-o", self.folder / "p.h5", *options)
        return json.loads(self.run_gpyr("info", self.folder / "p.h5", "--json").stdout)

    def export(self, name, *options):
        self.run_gpyr("export", self.folder / "p.h5", "-o", self.folder / name, *options)
        return str(self.folder / name)

    def expected(self, name):
        return json.loads(self.data_files("real/expected.json")[0].read_text())[name]


class Maps(CalibrationTest):
    def raster(self, name, driver, array=LABELS[0], crs=None, nodata=None, options=()):
        kind = gdal.GDT_Float32 if array.dtype == np.float32 else gdal.GDT_Byte
        made = gdal.GetDriverByName("MEM").Create("", *array.shape[::-1], 1, kind)
        made.GetRasterBand(1).WriteArray(array)
        made.SetGeoTransform(GRID)
        if crs:
            made.SetSpatialRef(system(crs))
        if nodata is not None:
            made.GetRasterBand(1).SetNoDataValue(nodata)
        gdal.PushErrorHandler("CPLQuietErrorHandler")  # it warns of cells that are not square
        self.addCleanup(gdal.PopErrorHandler)
        gdal.GetDriverByName(driver).CreateCopy(str(self.folder / name), made, options=options)
        return self.folder / name

    def assert_same_system(self, found, wanted):
        self.assertEqual(system(found).ExportToProj4(), system(wanted).ExportToProj4())

    def test_real_maps(self):
        for name in ["stars_landcover.tif", "stars_rotated.tif", "rasterio_esri_wkt.tif",
                     "rasterstats_slope_classes.tif", "mhm_landcover.asc", "nlcd2011_zion.tif"]:
            with self.subTest(name):
                right = self.expected(name)
                info = self.info(self.data_files("real/" + name)[0], "--scheme", "topological")
                self.assertEqual(info["regions"], right["regions"])
                self.assertEqual(info["epsg"], right.get("epsg"))
                written = gdal.Open(self.export("out.tif"))
                (a, b, c), (d, e, f) = right["affine"]
                np.testing.assert_allclose(written.GetGeoTransform(), (c, a, b, f, d, e), 1e-14)
                if "crs" in right:
                    self.assertTrue(system(info["crs"]).IsSame(system(right["crs"])))
                    self.assert_same_system(written.GetProjection(), right["crs"])
                pixels = written.ReadAsArray().astype(int)
                self.assertEqual(written.GetRasterBand(1).GetNoDataValue(), info["nodata"])
                if "sha256" in right:
                    self.assertEqual(info["nodata"], right.get("nodata"))
                    self.assertEqual(digest(pixels), right["sha256"])
                else:
                    pixels[pixels == info["nodata"]] = -1
                    self.assertEqual(digest(pixels), right["sha256_missing_as_minus_1"])

    def test_systems_come_back(self):
        for crs, unit in [("ESRI:54009", "m"), ("EPSG:4326", "degree")]:
            info = self.info(self.raster("a.tif", "GTiff", crs=crs, nodata=255))
            self.assertEqual((info["spacing"], info["unit"], info["nodata"]), ([20, 30], unit, 255))
            self.assert_same_system(info["crs"], crs)
            self.assert_same_system(gdal.Open(self.export("out.tif")).GetProjection(), crs)
        self.assertEqual(sorted(os.listdir(self.folder)), ["a.tif", "out.tif", "p.h5"])

    def test_an_edit_keeps_the_calibration(self):
        before = self.info(self.raster("a.tif", "GTiff", crs="ESRI:54009", nodata=255))
        edits = self.folder / "edits.json"
        edits.write_text('{"edits": [{"op": "paint", "box": [0, 0, 3, 2], "label": 700}]}')
        after = json.loads(self.run_gpyr("edit", self.folder / "p.h5", edits, "--json", "-o",
                                         self.folder / "q.h5").stdout)
        for key in ["spacing", "unit", "crs", "nodata", "affine"]:
            self.assertEqual(after[key], before[key])

    def test_nan_is_one_more_label(self):
        floats = np.array([[1, 2], [np.nan, np.nan]], np.float32)
        self.assertEqual(self.info(self.raster("a.tif", "GTiff", floats))["nodata"], 3)
        for name in ["out.tif", "out.png"]:
            written = gdal.Open(self.export(name))
            self.assertEqual(written.ReadAsArray().tolist(), [[1, 2], [3, 3]])
            self.assertEqual(written.GetRasterBand(1).GetNoDataValue(), 3)

    def test_world_files_and_other_formats(self):
        for name, driver, options in [("a.png", "PNG", ["WORLDFILE=YES"]), ("d.asc", "AAIGrid", []),
                                      ("b.bmp", "BMP", ["WORLDFILE=YES"]), ("c.gif", "GIF", [])]:
            with self.subTest(name):
                info = self.info(self.raster(name, driver, crs="EPSG:32631", options=options))
                self.assertEqual(info["affine"][:2], [[30, 0, 0, 1000], [0, -20, 0, 5000]])
                self.assert_same_system(info["crs"], "EPSG:32631")
                np.testing.assert_array_equal(np.load(self.export("out.npy")), LABELS[0])

    def test_a_world_file_with_a_prj(self):
        tifffile.imwrite(self.folder / "a.tif", LABELS[0])
        (self.folder / "a.tfw").write_text("30\n0\n0\n-20\n1015\n4990\n")
        (self.folder / "a.prj").write_text(system("ESRI:54009").ExportToWkt(["FORMAT=WKT1_ESRI"]))
        info = self.info(self.folder / "a.tif")
        self.assertEqual(info["affine"][:2], [[30, 0, 0, 1000], [0, -20, 0, 5000]])
        self.assert_same_system(info["crs"], "ESRI:54009")

    def test_grass_grids(self):
        path = self.folder / "a.txt"
        head = "north: 20\nsouth: 0\neast: 40\nwest: 0\nrows: 2\ncols: 2\n"
        path.write_text(head + "* 16777217\n1 1\n")
        info = self.info(path)
        self.assertEqual(info["spacing"], [10, 20])
        self.assertEqual(np.load(self.export("out.npy")).tolist(),
                         [[info["nodata"], 16777217], [1, 1]])
        path.write_text(head + "null: -9\nnan -9\n1 *\n")
        self.assertEqual(np.load(self.convert(path, "out.npy")).tolist(), [[-9, -9], [1, -9]])
        for cells, cause in [("1 2\n3 x\n", "not a number"), ("1 2 3\n4 5 6\n", "6 cells"),
                             ("1 2\n", "claims 2 by 2")]:
            path.write_text(head + cells)
            self.assertIn(cause, self.run_gpyr("build", path, status=1).stderr)

    def test_without_gdal(self):
        picture = self.raster("a.bmp", "BMP")
        rotated = self.data_files("real/stars_rotated.tif")[0]  # its tiepoint is a pixel's centre
        coded = [self.raster("a.tif", "GTiff", crs="EPSG:4326"), rotated]
        uncoded = self.raster("b.tif", "GTiff", crs="+proj=moll +datum=WGS84")
        with mock.patch.dict(os.environ, GPYR_GDAL=str(self.folder / "absent.so")):
            self.assertIn("needs GDAL", self.run_gpyr("build", picture, status=1).stderr)
            done = self.run_gpyr("build", uncoded, "--json")
            written = [self.convert(path, f"out{k}.tif") for k, path in enumerate(coded)]
        self.assertIn("without its reference system", done.stderr)
        self.assertIsNone(json.loads(done.stdout)["epsg"])
        for before, after in zip(coded, written):
            before, after = gdal.Open(str(before)), gdal.Open(str(after))
            self.assertEqual(after.GetGeoTransform(), before.GetGeoTransform())
            self.assert_same_system(after.GetProjection(), before.GetProjection())

    def test_a_file_of_version_1_gets_its_system_from_the_code(self):
        for path in (Path(__file__).parents[1] / "io/hdf5/formats").glob("v1-*.h5"):
            with h5py.File(path) as file:
                if "image" in file and file["image"].attrs["epsg"] == 32631:
                    break
        info = json.loads(self.run_gpyr("info", path, "--json").stdout)
        self.assertTrue(system(info["crs"]).IsSame(system("EPSG:32631")))
        self.assertEqual(info["unit"], "m")

    def test_no_data_that_is_left_out_is_still_no_data(self):
        source = self.raster("a.tif", "GTiff", np.uint8([[0, 1, 9]]), nodata=9)
        for options, row, nodata in [(("--omit", 9), [0, 1, 9], 9), (("--labels", 1), [0, 1, 0], 0),
                                     (("--omit", 1), [0, 0, 9], 9)]:
            written = gdal.Open(str(self.convert(source, "out.tif", *options)))
            self.assertEqual(written.ReadAsArray().tolist(), [row])
            self.assertEqual(written.GetRasterBand(1).GetNoDataValue(), nodata)


class Microscopy(CalibrationTest):
    def test_real_files(self):
        for name in ["imagej_nuclei_labels.tif", "imagej_spots_3d.tif",
                     "nyxus_cell_labels.ome.tif"]:
            right, info = self.expected(name), self.info(self.data_files("real/" + name)[0])
            for key in ["shape", "regions", "spacing", "unit"]:
                self.assertEqual(info[key], right.get(key), name)
            self.assertEqual(digest(tifffile.imread(self.export("out.tif"))), right["sha256"])
            self.assertEqual(self.info(self.folder / "out.tif")["spacing"], info["spacing"])

    def test_pixel_size_in_and_out(self):
        sizes = {"PhysicalSizeX": 0.5, "PhysicalSizeY": 0.25, "PhysicalSizeZ": 2000,
                 "PhysicalSizeZUnit": "nm"}
        for options, metadata in [({"imagej": True, "resolution": (2, 4)},
                                   {"spacing": 2, "unit": "um"}), ({"ome": True}, sizes)]:
            tifffile.imwrite(self.folder / "a.tif", LABELS, photometric="minisblack",
                             metadata={"axes": "ZYX", **metadata}, **options)
            info = self.info(self.folder / "a.tif")
            np.testing.assert_allclose(info["spacing"], [2, 0.25, 0.5], 1e-15)
            self.assertEqual(info["unit"], "micrometer")
        with tifffile.TiffFile(self.export("out.tif")) as plain:
            self.assertEqual(plain.series[0].axes, "ZYX")
            self.assertEqual(plain.pages[0].get_resolution(), (2, 4))
            self.assertAlmostEqual(plain.imagej_metadata["spacing"], 2)
            self.assertEqual(plain.imagej_metadata["unit"], "micron")
        with tifffile.TiffFile(self.export("out.ome.tif")) as ome:
            pixels = tifffile.xml2dict(ome.ome_metadata)["OME"]["Image"]["Pixels"]
            self.assertEqual((pixels["PhysicalSizeY"], pixels["PhysicalSizeYUnit"]), (0.25, "µm"))
            np.testing.assert_array_equal(ome.asarray(), LABELS)
        header = nibabel.load(self.export("out.nii")).header
        self.assertEqual((header.get_zooms(), header.get_xyzt_units()[0]), ((.5, .25, 2), "micron"))

    def test_planes_tagged_as_colour(self):
        stack = np.arange(30, dtype=np.uint8).reshape(3, 2, 5)
        tifffile.imwrite(self.folder / "a.tif", stack, photometric="rgb", planarconfig="separate")
        self.assertIn("--axes zyx", self.run_gpyr("build", self.folder / "a.tif").stderr)
        read = np.load(self.convert(self.folder / "a.tif", "out.npy", "--axes", "zyx"))
        np.testing.assert_array_equal(read, stack)

    def test_a_hyperstack_names_its_axes(self):
        stack = np.arange(2 * 3 * 2 * 4 * 5, dtype=np.uint8).reshape(2, 3, 2, 4, 5)
        tifffile.imwrite(self.folder / "a.tif", stack, imagej=True,
                         metadata={"axes": "TZCYX", "spacing": 2, "unit": "nm"})
        self.assertEqual(self.info(self.folder / "a.tif", "--select", "t=1,c=0")["spacing"],
                         [2, 1, 1])
        np.testing.assert_array_equal(np.load(self.export("out.npy")), stack[1, :, 0])

    def test_opaque_alpha(self):
        tifffile.imwrite(self.folder / "a.tif", np.dstack([LABELS[0], LABELS[0] | 255]),
                         photometric="minisblack", extrasamples=["unassalpha"])
        gdal.Translate(str(self.folder / "a.png"), str(self.folder / "a.tif"))
        for name in ["a.tif", "a.png"]:
            read = np.load(self.convert(self.folder / name, "out.npy"))
            np.testing.assert_array_equal(read, LABELS[0])


class Brains(CalibrationTest):
    AFFINE = np.array([[0, -2, 0, 90], [1.5, 0, 0, -126], [0, 0, -3, -72], [0, 0, 0, 1]])

    def save(self, image, name="a.nii"):
        nibabel.save(image, self.folder / name)
        return self.folder / name

    def test_codes_units_and_intent(self):
        for sform, qform in [(4, 1), (0, 1), (3, 0), (0, 0)]:
            image = nibabel.Nifti1Image(LABELS.T, self.AFFINE)
            image.set_sform(self.AFFINE, sform)
            image.set_qform(self.AFFINE, qform)
            image.header.set_xyzt_units("mm", "sec")
            image.header.set_intent("label")
            self.assertEqual(self.info(self.save(image))["spacing"], [3, 2, 1.5])
            before, after = nibabel.load(self.folder / "a.nii"), nibabel.load(self.export("b.nii"))
            np.testing.assert_allclose(after.affine, before.affine, atol=1e-5)
            for key in ["sform_code", "qform_code", "xyzt_units", "intent_code"]:
                self.assertEqual(after.header[key], before.header[key], key)

    def test_pairs(self):
        for kind in [nibabel.Nifti1Pair, nibabel.Nifti2Pair, nibabel.AnalyzeImage]:
            self.save(kind(LABELS.T, self.AFFINE), "a.img")
            for name in ["a.hdr", "a.img"]:
                self.assertEqual(self.info(self.folder / name)["spacing"], [3, 2, 1.5])
                np.testing.assert_array_equal(np.load(self.export("out.npy")), LABELS)

    def test_a_real_pair(self):
        name = "nifti_pair_white_matter.hdr"
        right, info = self.expected(name), self.info(self.data_files("real/" + name)[0])
        for key in ["shape", "regions", "spacing", "unit", "space"]:
            self.assertEqual(info[key], right[key])
        self.assertEqual(nibabel.load(self.export("b.nii")).affine[:3].tolist(), right["affine"])

    def test_scaled_labels_and_trailing_bytes(self):
        image = nibabel.Nifti1Image(LABELS.T.astype(float), self.AFFINE)
        image.set_data_dtype(np.int16)
        path = self.save(image)
        self.assertNotEqual(nibabel.load(path).get_fdata().T.tolist(), LABELS.tolist())
        path.write_bytes(path.read_bytes() + bytes(100))
        np.testing.assert_array_equal(np.load(self.convert(path, "out.npy")), LABELS)

    def test_a_slice_keeps_its_place(self):
        path = self.save(nibabel.Nifti1Image(LABELS.T, self.AFFINE))
        plane = nibabel.load(self.convert(path, "b.nii", "--select", "y=2"))
        np.testing.assert_array_equal(plane.dataobj, LABELS[:, 2].T)
        np.testing.assert_allclose(plane.affine @ [3, 1, 0, 1], self.AFFINE @ [3, 2, 1, 1])
        colours = nibabel.load(self.convert(path, "b.nii", "--channels-last"))
        np.testing.assert_allclose(colours.affine @ [2, 1, 0, 1], self.AFFINE @ [0, 2, 1, 1])

    def test_lps_becomes_ras(self):
        name = "slicer_chest.seg.nrrd"
        written = nibabel.load(self.convert(self.data_files("real/" + name)[0], "b.nii"))
        right = np.array(self.expected(name)["affine"]) * [[-1], [-1], [1]]
        np.testing.assert_allclose(written.affine[:3], right, atol=1e-4)


class Shapes(CalibrationTest):
    def array(self, array):
        np.save(self.folder / "a.npy", array)
        return self.folder / "a.npy"

    def test_notes(self):
        for shape, scheme, read, note in [
                ((2, 3, 5, 1), "topological", [2, 3, 5], "length 1"),
                ((1, 1, 1, 3, 5), "modeler", [3, 5], "length 1"),
                ((2, 2, 2, 2), "irregular", [2, 2, 2, 2], "--axes tzyx --select"),
                ((3, 5, 1), "topological", [3, 5, 1], "--squeeze"),
                ((5, 5, 3), "topological", [5, 5, 3], "--channels-last")]:
            done = self.run_gpyr("build", self.array(np.zeros(shape, np.uint8)), "--json")
            info = json.loads(done.stdout)
            self.assertEqual((info["scheme"], info["shape"]), (scheme, read))
            self.assertIn(note, done.stderr)

    def test_selections_are_numpys(self):
        random = np.random.default_rng(1)
        array = random.integers(0, 200, (2, 3, 4, 5, 6), np.uint8)
        for _ in range(12):
            order = random.permutation(5)
            t, c = random.integers(0, 2), random.integers(0, 3)
            read = self.convert(self.array(array.transpose(order)), "out.npy", "--select",
                                f"c={c},t={t}", "--axes", "".join("tczyx"[k] for k in order))
            np.testing.assert_array_equal(np.load(read), array[t, c])

    def test_wrong_options(self):
        path = self.array(np.zeros((2, 2, 2, 2), np.uint8))
        for options, status, cause in [
                ("--select t=0", 1, "needs --axes"), ("--axes zyx", 1, "3 axes"),
                ("--axes tzyx --select t=2", 1, "0 to 1"), ("--axes zzyx", 2, "different"),
                ("--axes tzyx --select q=0", 1, "no axis q"), ("--spacing 1,2", 2, "4 axes"),
                ("--axes tzyx --select t=0,", 2, "t=0,c=1"), ("--spacing 0", 2, "positive")]:
            self.assertIn(cause, self.run_gpyr("build", path, *options.split(),
                                               status=status).stderr)

    def test_a_thin_volume_gives_what_its_image_gives(self):
        for name in ["out.geojson", "out.png", "out.svg"]:
            thin = self.convert(self.array(LABELS[0][..., None]), name).read_bytes()
            self.assertEqual(thin, self.convert(self.array(LABELS[0]), name).read_bytes())

    def test_spacing_and_labels(self):
        info = self.info(self.array(LABELS[:1]), "--spacing", "2,0.65,0.1", "--unit", "microns")
        self.assertEqual((info["spacing"], info["unit"]), ([2, 0.65, 0.1], "micrometer"))
        np.testing.assert_array_equal(np.load(self.export("out.npy", "--labels", "2,5")),
                                      LABELS[:1] * np.isin(LABELS[:1], [2, 5]))
        again = self.info(self.export("out.tif"))
        self.assertEqual((again["shape"], again["spacing"]), ([1, 3, 4], info["spacing"]))
