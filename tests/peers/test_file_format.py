"""Pyramid files as docs/file-format.md describes them, read with h5py and HDF5's own tools."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from unittest import mock

import h5py
import numpy as np
from scipy import ndimage
from shapely.geometry import Point, Polygon

from command import CommandTest

ROOT = Path(__file__).resolve().parents[2]
PAGE = (ROOT / "docs" / "file-format.md").read_text(encoding="utf-8")
FIXTURES = sorted((ROOT / "tests" / "io" / "hdf5" / "formats").glob("*.h5"))


def blobs(shape, seed=1):
    noise = ndimage.gaussian_filter(np.random.default_rng(seed).normal(size=shape), 1.5)
    return np.digitize(noise / noise.std(), [-1, 0, 1]).astype(np.int16) * 1000 - 1000


def objects(file):
    found = [file]
    file.visititems(lambda _, item: found.append(item))
    return found


def contents(path):
    """Every dataset and attribute, by name."""
    with h5py.File(path) as file:
        found = {f"{item.name}@{name}": np.asarray(value)
                 for item in objects(file) for name, value in item.attrs.items()}
        found |= {item.name: item[()] for item in objects(file) if isinstance(item, h5py.Dataset)}
    return {name: (it.dtype, it.shape, it.tobytes()) for name, it in found.items()}


class FileFormat(CommandTest):
    def save(self, image, *options):
        np.save(self.folder / "in.npy", image)
        return self.convert(self.folder / "in.npy", "pyramid.h5", *options)

    def test_the_example_prints_polygons_that_hold_the_labels(self):
        labels = blobs((17, 23))
        self.save(labels)
        self.check_example(labels)

    def from_polygons(self):
        """A polygon in two pieces with a run of close vertices, and a sliver without a pixel."""
        rings = {7: [[0.2, 0.2], [2, 0.2], [2, 0.9], [4, 0.9], [4, 0.2], [5.8, 0.2], [5.8, 1.8],
                     [5.7, 1.9], [5.6, 1.8], [4, 1.8], [4, 1.1], [2, 1.1], [2, 1.8], [0.2, 1.8]],
                 9: [[1, 3.1], [5, 2.9], [5, 3.2]], 4: [[0.9, 3.7], [6.3, 4.1], [2.2, 5.9]]}
        features = [{"type": "Feature", "properties": {"label": label},
                     "geometry": {"type": "Polygon", "coordinates": [ring + ring[:1]]}}
                    for label, ring in rings.items()]
        source = self.folder / "in.geojson"
        source.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
        return self.convert(source, "pyramid.h5", "--size", "7x6")

    def test_the_example_reads_a_modeler_from_polygons(self):
        with h5py.File(self.from_polygons()) as file:
            labels = file["labels"][:]
            self.assertIn(-1, file["levels/2/alpha"][:])
            self.assertNotIn("dart_region", file["levels/3"])  # which would index regions/label
        self.check_example(labels)

    def test_check_fails_after_one_change_to_a_tiling(self):
        path, changed = self.from_polygons(), self.folder / "changed.h5"
        for name, where, change in [("tiling/ends", (5, 0), np.nan), ("levels/2/down", 0, 1),
                                    ("levels/3/alpha", (9, 1), 2), ("levels/3/dart_vertex", 0, 1)]:
            shutil.copy(path, changed)
            with h5py.File(changed, "r+") as file:
                file[name][where] += change
            self.assertIn(str(changed), self.run_gpyr("check", changed, status=1).stderr)

    def test_the_inequalities_hold_both_ends_of_each_edge(self):
        for make in (self.from_polygons, lambda: self.save(blobs((17, 23)))):
            with h5py.File(make()) as file:
                alpha, lines = file["levels/2/alpha"][:], file["levels/2/inequalities"][:]
                corner = file["levels/3/vertices"][:][file["levels/3/dart_vertex"][:]]
            others = np.c_[alpha[:, 0], alpha[:, 2], alpha[alpha[:, 0], 2]]
            first = np.flatnonzero(np.arange(len(alpha)) < others.min(axis=1))
            pointel, (a, b, c) = np.ceil(corner - 0.5), lines.astype(int).T
            w = (abs(a) + abs(b)) / 2
            for end in (first, alpha[first, 0]):
                x, y = (pointel[end] - pointel[first]).T
                self.assertTrue(np.all((-w <= a * x + b * y + c) & (a * x + b * y + c < w)))
        for end in (first, alpha[first, 0]):  # on the way up, the line is the Euclidean edge's
            x, y = (corner[end] - pointel[first]).T
            np.testing.assert_array_equal(a * x + b * y + c, 0)

    def check_example(self, labels):
        example = re.search(r"```python\n(.*?)```", PAGE, re.S).group(1)
        self.assertLessEqual(len(example.splitlines()), 10)
        printed = subprocess.run([sys.executable, "-c", example], cwd=self.folder, check=True,
                                 capture_output=True, text=True).stdout
        inside, label_of = {}, {}
        for line in printed.splitlines():
            region, label, corners = line.split(" ", 2)
            ring = Polygon(json.loads(corners))
            holds = [ring.contains(Point(x + 0.5, y + 0.5)) for y, x in np.ndindex(labels.shape)]
            inside[region] = inside.get(region, False) ^ np.reshape(holds, labels.shape)
            label_of[region] = int(label)
        np.testing.assert_array_equal(sum(inside.values()), 1)
        np.testing.assert_array_equal(sum(label_of[r] * inside[r] for r in inside), labels)

    def test_the_page_names_all_that_files_hold(self):
        self.assertTrue(FIXTURES)
        for path in FIXTURES:
            with h5py.File(path) as file:
                for item in objects(file):
                    for name in item.attrs:
                        self.assertRegex(PAGE, rf"[`/]@{name}`", path.name)
                    if isinstance(item, h5py.Dataset):
                        self.assertRegex(PAGE, rf"[`/]{Path(item.name).name}` \|", path.name)
                        self.assertTrue(item.size == 0 or item.fletcher32 and item.compression)

    def assert_saved_again(self, path, saved):
        self.run_gpyr("export", path, "-o", self.folder / "again.h5")
        again = contents(self.folder / "again.h5")
        lost = [name for name in saved if saved[name] != again.get(name)]
        self.assertLessEqual(set(lost), {"/@format_version"}, path.name)

    def test_released_files_open_whole(self):
        for path in FIXTURES:
            self.run_gpyr("check", path)
            self.assert_saved_again(path, contents(path))

    def without_fates(self, path):
        """A copy in the form of an irregular pyramid that is too large for arrays by dart."""
        bare = Path(shutil.copy(path, self.folder / "bare.h5"))
        with h5py.File(bare, "r+") as file:
            del file["implicit"]
        return bare

    def test_the_merges_of_released_files_still_give_their_levels(self):
        for path in FIXTURES:
            if path.stem.endswith(("irregular-2d", "irregular-3d")):
                self.assert_saved_again(self.without_fates(path), contents(path))

    def test_the_merges_alone_give_the_levels(self):
        for shape in [(9, 11), (4, 5, 6)]:
            image = np.random.default_rng(3).integers(0, 6, shape)
            for rule in ["boruvka", "stochastic", "components", "ward", "watershed"]:
                path = self.save(image, "--scheme", "irregular", "--rule", rule)
                bare = self.without_fates(path)
                self.assert_saved_again(bare, contents(path))
            with h5py.File(bare, "r+") as file:
                file["levels/1"].attrs.modify("darts", file["levels/1"].attrs["darts"] + 2)
            self.assertIn("levels/1/darts", self.run_gpyr("check", bare, status=1).stderr)

    def test_the_boundary_matrix_and_the_links_give_the_vertices(self):
        labels = blobs((600, 520))
        with h5py.File(self.save(labels)) as file:
            np.testing.assert_array_equal(file["labels"], labels)
            boundary, pointel = file["boundary"][:], file["levels/2/down"][:] // 8
            corners = file["levels/3/vertices"][:][file["levels/3/dart_vertex"][:]]
        padded = np.pad(labels, 1, constant_values=1)
        np.testing.assert_array_equal(boundary & 1 > 0, padded[1:, 1:] != padded[1:, :-1])
        np.testing.assert_array_equal(boundary & 2 > 0, padded[1:, 1:] != padded[:-1, 1:])
        y, x = np.divmod(pointel, labels.shape[1] + 1)
        dy, dx = np.divmod(boundary[y, x].astype(int) // 16 - 1, 3)
        np.testing.assert_array_equal(corners, np.c_[x + (dx - 1) * 3 / 8, y + (dy - 1) * 3 / 8])

    def test_an_irregular_level_follows_from_its_arrays(self):
        image = np.random.default_rng(2).random((9, 8))
        path = self.save(image, "--scheme", "irregular")
        self.run_gpyr("export", path, "--level", 3, "-o", self.folder / "level.npy")
        regions = np.arange(1, image.size + 1).reshape(image.shape)
        with h5py.File(path) as file:
            np.testing.assert_array_equal(file["samples"], image)
            bits = image.view(f"u{image.itemsize}").ravel().tolist()
            checksum = sum((2 * i + 1) * sample for i, sample in enumerate(bits))
            self.assertEqual((int(file["image"].attrs["checksum"]) - checksum) % 2**64, 0)
            levels = [file[f"levels/{level}"] for level in range(4)]
            for level in levels[1:]:
                regions = level["regions"][:][regions] if "regions" in level else regions
            gone = file["implicit/level"][:]
            self.assertEqual(np.sum((gone > 0) & (gone <= 3)),
                             levels[0].attrs["darts"] - levels[3].attrs["darts"])
        np.testing.assert_array_equal(np.load(self.folder / "level.npy"), regions)

    def test_check_fails_after_one_change(self):
        path, changed = self.save(blobs((17, 23))), self.folder / "changed.h5"
        for name, where, change in [("levels/2/alpha", (9, 1), 2), ("levels/2/down", 9, 1),
                                    ("levels/3/vertices", (5, 0), 1e-9),
                                    ("levels/2/inequalities", (3, 2), 1),
                                    ("levels/3/region_label", 1, 1)]:
            shutil.copy(path, changed)
            with h5py.File(changed, "r+") as file:
                file[name][where] += change
            self.assertIn(str(changed), self.run_gpyr("check", changed, status=1).stderr)

    def test_a_damaged_header_gives_one_line(self):
        path = self.save(blobs((17, 23)))
        data = bytearray(path.read_bytes())
        data[data.rindex(b"OHDR") + 12] ^= 1
        path.write_bytes(data)
        # HDF5 1.10 leaks the header that it refuses. Leaks from elsewhere still fail.
        excused = self.folder / "leaks.txt"
        excused.write_text("leak:libhdf5\n")
        options = f"suppressions={excused}:print_suppressions=0"
        with mock.patch.dict(os.environ, LSAN_OPTIONS=options):
            self.assertIn("checksum", self.run_gpyr("check", path, status=1).stderr)

    def test_hdf5_tools_dump_and_repack_a_file(self):
        path, repacked = self.save(blobs((6, 7, 8))), self.folder / "repacked.h5"
        dumped = subprocess.run(["h5dump", path], check=True, capture_output=True, text=True)
        self.assertEqual(dumped.stderr, "")
        for options in (["-f", "NONE", "-l", "CONTI"], ["-m", "1", "-f", "GZIP=9"]):
            subprocess.run(["h5repack", *options, path, repacked], check=True)
            self.run_gpyr("check", repacked)

    def test_datasets_that_h5py_writes(self):
        labels = blobs((40, 50))
        variants = {"bool": dict(data=labels > 0), "half": dict(data=labels.astype("f2")),
                    "lzf": dict(data=labels, compression="lzf", shuffle=True, chunks=(7, 9)),
                    "scaled": dict(data=labels.astype(">i8"), scaleoffset=0)}
        with h5py.File(self.folder / "in.h5", "w") as file:
            for name, options in variants.items():
                file.create_dataset(name, **options)
        for name, options in variants.items():
            out = self.convert(self.folder / "in.h5", "out.npy", "--dataset", name)
            np.testing.assert_array_equal(np.load(out), options["data"])
