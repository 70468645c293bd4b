"""NRRD, MetaImage, MGZ, .npz, folders and untidy files, against NumPy, nibabel and Pillow."""

import bz2
import gzip
import hashlib
import json
import pickle

import nibabel
import numpy as np
from PIL import Image

from command import CommandTest

VOLUME = np.random.default_rng(2).integers(0, 5, (12, 9, 7), dtype=np.uint8)


class MoreReaders(CommandTest):
    def read(self, path, *options):
        return np.load(self.convert(path, "out.npy", "--scheme", "topological", *options))

    def assert_reads(self, path, expected, *options):
        self.assertEqual(self.read(path, *options).tolist(), expected.tolist())

    def assert_refused(self, path, words, *options):
        self.assertIn(words, self.run_gpyr("build", path, *options, status=1).stderr)

    def assert_place(self, path, affine, *options):
        """`affine` is in RAS, as nibabel has it."""
        written = nibabel.load(self.convert(path, "out.nii", *options))
        np.testing.assert_allclose(written.affine[:3], np.array(affine)[:3], atol=1e-4)

    def test_real_files(self):
        answers = json.loads(self.data_files("real/expected.json")[0].read_text())
        for path in self.data_files("real/*"):
            if path.suffix not in (".nrrd", ".mha", ".mhd", ".mgz"):
                continue
            answer = answers[path.name]
            for index, layer in enumerate(answer.get("layers", [answer])):
                with self.subTest(path.name, layer=index):
                    options = ["--select", f"layer={index}"] if "layers" in answer else []
                    copy = self.convert(path, "copy.nrrd", *options)
                    written = nibabel.load(self.convert(copy, "out.nii"))
                    labels = np.asarray(written.dataobj).T.astype("<i8", order="C")
                    self.assertEqual(list(labels.shape), layer["shape"])
                    self.assertEqual(hashlib.sha256(labels).hexdigest(), layer["sha256"])
                    if "affine" in answer:
                        signs = [[-1], [-1], [1]] if answer["space"] == "LPS" else 1
                        np.testing.assert_allclose(written.affine[:3] * signs, answer["affine"],
                                                   atol=1e-4)
                    for segment in answer.get("segments", []):
                        named = f"_Name:={segment['name']}\n".encode() in copy.read_bytes()
                        self.assertEqual(named, segment["layer"] == index)

    def test_mgz(self):
        affine = np.array([[0, -2, 0, 10], [0, 0, 3, -20], [0.5, 0, 0, 30], [0, 0, 0, 1]])
        for name, kind in [("a.mgz", "u1"), ("b.mgz", "i2"), ("c.mgh", "i4"), ("d.mgz", "f4")]:
            with self.subTest(name):
                nibabel.save(nibabel.MGHImage(VOLUME.T.astype(kind), affine), self.folder / name)
                self.assert_reads(self.folder / name, VOLUME)
                self.assert_place(self.folder / name, affine)

    def test_a_turned_metaimage(self):
        path = self.folder / "a.mha"
        path.write_bytes(b"NDims = 3\nDimSize = 7 9 12\nElementSpacing = 1 2 3\nOffset = 4 5 6\n"
                         b"TransformMatrix = 0 1 0 -1 0 0 0 0 1\nElementType = MET_UCHAR\n"
                         b"ElementDataFile = LOCAL\n" + VOLUME.tobytes())
        self.assert_place(path, [[0, 2, 0, -4], [-1, 0, 0, -5], [0, 0, 3, 6]])

    def test_nrrd_under_bzip2(self):
        path = self.folder / "a.nrrd"
        path.write_bytes(b"NRRD0004\ntype: int\ndimension: 3\nsizes: 7 9 12\nendian: big\n"
                         b"encoding: bzip2\n\n" + bz2.compress(VOLUME.astype(">i4").tobytes()))
        self.assert_reads(path, VOLUME)

    def test_npz(self):
        path = self.folder / "a.npz"
        large = np.resize(VOLUME, (300, 301))
        for save in np.savez, np.savez_compressed:
            save(path, VOLUME)
            self.assert_reads(path, VOLUME)
            save(path, cells=np.asfortranarray(VOLUME), nuclei=large)
            self.assert_refused(path, "--dataset: cells, nuclei")
            self.assert_refused(path, "the arrays are cells, nuclei", "--dataset", "cell")
            self.assert_reads(path, VOLUME, "--dataset", "cells")
            self.assert_reads(path, large, "--dataset", "nuclei")
            damaged = bytearray(path.read_bytes())
            damaged[-1000] ^= 1
            path.write_bytes(damaged)
            self.assert_refused(path, "damaged", "--dataset", "nuclei")

    def test_a_folder_of_slices(self):
        folder = self.folder / "slices"
        folder.mkdir()
        for index, plane in enumerate(VOLUME):
            Image.fromarray(plane).save(folder / f"z{index}.png")
        (folder / "notes.txt").write_text("1 2")
        (folder / "._z0.png").write_text("left by macOS")
        self.assert_reads(folder, VOLUME)
        self.assertEqual(self.run_gpyr("build", folder).stderr, "")
        (folder / "z5.png").unlink()
        self.assertIn("z4.png is followed by z6.png", self.run_gpyr("build", folder).stderr)
        Image.fromarray(VOLUME[0].T).save(folder / "z5.png")
        self.assert_refused(folder, "z5.png: its size")

    def test_what_only_python_reads(self):
        (self.folder / "a.pkl").write_bytes(pickle.dumps(VOLUME))
        self.assert_refused(self.folder / "a.pkl", "gpyr.build()")
        np.save(self.folder / "a_seg.npy", {"masks": VOLUME})
        self.assert_refused(self.folder / "a_seg.npy", '["masks"]')
        for path in self.data_files("real/*.zarr"):
            self.assert_refused(path, "gpyr.build(zarr.open(")

    def test_padded_gzip(self):
        np.save(self.folder / "a.npy", VOLUME)
        for padding in 1, 3, 512:
            packed = gzip.compress((self.folder / "a.npy").read_bytes())
            (self.folder / "a.gz").write_bytes(packed + bytes(padding))
            self.assert_reads(self.folder / "a.gz", VOLUME)

    def test_jpeg(self):
        path = self.folder / "a.jpg"
        Image.new("CMYK", (8, 8), (10, 60, 200, 0)).save(path, quality=100)
        inks = np.asarray(Image.open(path))
        self.assert_reads(path, inks.view(">u4")[..., 0])
        Image.fromarray(VOLUME.reshape(36, 21) * 50).save(path)
        clean, pixels = path.read_bytes(), np.asarray(Image.open(path))
        for untidy in [clean.replace(b"\xff\xdb", b"\0\1\2\xff\xdb", 1), clean + b"trailer",
                       clean[:-2] + bytes(100) + clean[-2:],
                       clean.replace(b"\0\x3f\0", b"\0\0\0", 1)]:
            self.assertNotEqual(untidy, clean)
            path.write_bytes(untidy)
            self.assert_reads(path, pixels)
        path.write_bytes(clean[:-100] + clean[-2:])
        self.assert_refused(path, "damaged")
