"""Image files against independent readers and writers: GDAL, tifffile, Pillow, nibabel, h5py."""

import json

import h5py
import nibabel
import numpy as np
import tifffile
from osgeo import gdal
from PIL import Image

from command import CommandTest

gdal.UseExceptions()
gdal.SetConfigOption("GDAL_PAM_ENABLED", "NO")

# Wider than a tile, with no side a multiple of 8.
LABELS = np.random.default_rng(1).integers(0, 16, (7, 9), dtype=np.uint8).repeat(3, 0).repeat(5, 1)
VOLUME = np.stack([LABELS[:5, :11], LABELS[9:14, 20:31]])


def pack(channels):
    """One label for each colour, the first channel in the highest bits."""
    labels = np.zeros(channels.shape[1:], np.uint64)
    for channel in channels:
        labels = labels << np.uint64(8 * channels.itemsize) | channel.astype(np.uint64)
    return labels


def read_with_gdal(path):
    samples = gdal.Open(str(path)).ReadAsArray()
    return pack(samples) if samples.ndim == 3 else samples


def read_with_h5py(path):
    with h5py.File(path) as file:
        return file["stack"][()]


READERS = {".png": read_with_gdal, ".tif": tifffile.imread, ".npy": np.load, ".h5": read_with_h5py,
           ".gz": lambda path: np.asarray(nibabel.load(path).dataobj).T}


def write_with_gdal(path, bands, driver="GTiff", *options):
    """`bands` is (y, x) or (band, y, x), of bytes."""
    bands = bands.reshape(-1, *bands.shape[-2:])
    memory = gdal.GetDriverByName("MEM").Create("", bands.shape[2], bands.shape[1], len(bands))
    memory.SetGeoTransform((5, 2, 0, 9, 0, -2))
    for index, band in enumerate(bands):
        memory.GetRasterBand(index + 1).WriteArray(band)
    memory.GetRasterBand(1).SetNoDataValue(3)
    gdal.GetDriverByName(driver).CreateCopy(str(path), memory, options=list(options))


def write_with_h5py(path, array, userblock_size=None, **options):
    with h5py.File(path, "w", userblock_size=userblock_size) as file:
        file.create_dataset("group/labels", data=array, **options)


class Readers(CommandTest):
    def assert_reads(self, path, expected, *options):
        labels = np.load(self.convert(path, "out.npy", "--scheme", "topological", *options))
        self.assertEqual(labels.shape, expected.shape)
        self.assertTrue(np.array_equal(labels, expected))

    def test_real_label_files(self):
        for path in self.data_files("labels/*"):
            with self.subTest(path.name):
                self.assert_reads(path, READERS[path.suffix](path))

    def test_pngsuite(self):
        for path in self.data_files("pngsuite/*.png"):
            with self.subTest(path.name):
                # GDAL 3.6 swaps the bytes of interlaced 16-bit files, but each has a plain twin.
                twin = path.with_name("basn" + path.name[4:]) if path.match("b??i??16*") else path
                self.assert_reads(path, read_with_gdal(twin))

    def test_every_variant_gives_the_same_polygons(self):
        writers = {
            "a.npy": lambda p: np.save(p, LABELS),
            "fortran.npy": lambda p: np.save(p, np.asfortranarray(LABELS.astype(">i8"))),
            "halves.npy": lambda p: np.save(p, LABELS.astype(np.float16)),
            "a.txt": lambda p: np.savetxt(p, LABELS, header="labels"),
            "a.csv.gz": lambda p: np.savetxt(p, LABELS, "%d", ",", "\r\n"),
            "a.pgm": lambda p: Image.fromarray(LABELS).save(p),
            "a.png": lambda p: Image.fromarray(LABELS.astype(np.uint16)).save(p),
            "big.tif": lambda p: tifffile.imwrite(p, LABELS.astype("f4"), bigtiff=True,
                                                  byteorder=">", tile=(16, 16)),
            "zlib.tif": lambda p: tifffile.imwrite(p, LABELS.astype("i4"), byteorder=">",
                                                   compression="zlib", predictor=True),
            "nibbles.tif": lambda p: write_with_gdal(p, LABELS, "GTiff", "NBITS=4", "COMPRESS=LZW"),
            "lerc.tif": lambda p: write_with_gdal(p, LABELS, "GTiff", "COMPRESS=LERC_ZSTD"),
            "cloud.tif": lambda p: write_with_gdal(p, LABELS, "COG", "OVERVIEW_COUNT=2"),
            "a.nii": lambda p: nibabel.save(nibabel.Nifti1Image(LABELS.T, np.eye(4)), p),
            "two.nii.gz": lambda p: nibabel.save(nibabel.Nifti2Image(LABELS.T, np.eye(4)), p),
            "a.h5": lambda p: write_with_h5py(p, LABELS.astype(">u2"), compression="gzip"),
            "matlab.h5": lambda p: write_with_h5py(p, LABELS, userblock_size=512),
        }
        first = None
        for name, write in writers.items():
            with self.subTest(name):
                write(self.folder / name)
                features = json.loads(
                    self.convert(self.folder / name, "out.geojson").read_text())["features"]
                if name in ("nibbles.tif", "lerc.tif", "cloud.tif"):  # These have a nodata of 3.
                    for found in (feature["properties"] for feature in features):
                        self.assertEqual(found.pop("nodata"), found["label"] == 3)
                first = first or features
                self.assertEqual(features, first)
        self.assert_reads(self.folder / "a.npy", LABELS)

    def test_masks(self):
        mask = LABELS > 7
        Image.fromarray(mask).save(self.folder / "fax.tif", compression="group4")
        Image.fromarray(~mask).save(self.folder / "a.pbm")  # In PBM, 1 is black.
        np.save(self.folder / "a.npy", mask)
        write_with_h5py(self.folder / "a.h5", mask)
        for name in "fax.tif", "a.pbm", "a.npy", "a.h5":
            with self.subTest(name):
                self.assert_reads(self.folder / name, mask)

    def test_colours_and_lossy_files(self):
        colours = np.stack([LABELS * 16, LABELS * 3, 255 - LABELS])
        path = self.folder / "image"
        for options in [("GTiff", "INTERLEAVE=BAND"), ("GTiff", "COMPRESS=WEBP"), ("JPEG",),
                        ("GTiff", "COMPRESS=JPEG", "PHOTOMETRIC=YCBCR", "TILED=YES")]:
            with self.subTest(options):
                write_with_gdal(path, colours, *options)
                self.assert_reads(path, read_with_gdal(path))

    def test_a_sparse_geotiff(self):
        labels = LABELS.copy()
        labels[:16, :32] = 3
        write_with_gdal(self.folder / "a.tif", labels, "GTiff", "SPARSE_OK=YES", "TILED=YES",
                        "BLOCKXSIZE=16", "BLOCKYSIZE=16")
        with tifffile.TiffFile(self.folder / "a.tif") as file:
            self.assertIn(0, file.pages[0].databytecounts)
        self.assert_reads(self.folder / "a.tif", labels)

    def test_stacks(self):
        path = self.folder / "a.tif"
        for options in [{}, {"metadata": None}, {"truncate": True},
                        {"ome": True, "metadata": {"axes": "ZYX"}},
                        {"imagej": True, "metadata": {"axes": "ZYX"}, "truncate": True}]:
            with self.subTest(options):
                tifffile.imwrite(path, VOLUME, **options)
                self.assert_reads(path, VOLUME)
        for depth in [2, 5, 9]:
            volume = np.resize(LABELS, (depth, *LABELS.shape))
            for kind in ["imagej", "ome"]:  # Both call the slices channels.
                with self.subTest(kind, depth=depth):
                    tifffile.imwrite(path, volume, **{kind: True})
                    self.assert_reads(path, volume)
        tifffile.imwrite(path, VOLUME[:2], imagej=True, metadata={"mode": "composite"})
        self.assert_reads(path, pack(VOLUME[:2]))
        channels = np.stack([VOLUME, VOLUME[::-1]])
        tifffile.imwrite(path, channels.swapaxes(0, 1), imagej=True, metadata={"axes": "ZCYX"})
        self.assert_reads(path, pack(channels))

    def test_others_read_what_gpyr_writes(self):
        source = self.folder / "in.npy"
        for labels, names in [(LABELS * np.uint16(4000), ["a.png", "a.tif"]),
                              (VOLUME[:1] - np.int64([7112614941]), ["a.tif", "a.nii.gz"])]:
            np.save(source, labels)
            for name in names:
                with self.subTest(name):
                    path = self.convert(source, name)
                    self.assertEqual(READERS[path.suffix](path).tolist(), labels.tolist())

    def test_world_coordinates_are_kept(self):
        affine = np.array([[0, -2, 0, 10], [3, 0, 0, -20], [0, 0, 0.5, 30], [0, 0, 0, 1]])
        nibabel.save(nibabel.Nifti1Image(VOLUME.T, affine), self.folder / "in.nii")
        written = nibabel.load(self.convert(self.folder / "in.nii", "out.nii"))
        self.assertEqual(written.affine.tolist(), affine.tolist())
        for path in self.data_files("labels/*geotiff.tif"):
            old, new = gdal.Open(str(path)), gdal.Open(str(self.convert(path, "out.tif")))
            self.assertEqual(new.GetGeoTransform(), old.GetGeoTransform())
            self.assertTrue(new.GetSpatialRef().IsSame(old.GetSpatialRef()))

    def test_a_truncated_file_gives_one_line(self):
        for path in self.data_files("labels/*"):
            with self.subTest(path.name):
                cut = self.folder / path.name
                cut.write_bytes(path.read_bytes()[:path.stat().st_size * 2 // 3])
                self.assertIn(str(cut), self.run_gpyr("build", cut, status=1).stderr)
