"""gpyr.blocks against the pyramid of the whole image."""

import pickle
from pathlib import Path

import dask
import dask.array as da
import h5py
import numpy as np
import pytest
import zarr

import gpyr
from gpyr.blocks import _polygons

SEPARATE_CONTACTS = {"contacts", "contact_lengths", "contact_areas"}
pytestmark = pytest.mark.filterwarnings("ignore:the shape .* is read as")


@pytest.fixture(autouse=True)
def one_thread():
    with dask.config.set(scheduler="synchronous"):
        yield


def assert_same(ours, whole):
    assert list(ours) == list(whole)
    assert set(ours.nested) == set(whole.nested) - SEPARATE_CONTACTS
    for name in ours:
        assert ours[name].dtype == whole[name].dtype
        if ours[name].dtype.kind == "f":
            np.testing.assert_allclose(ours[name], whole[name], rtol=1e-14)
        else:
            assert ours[name].tolist() == whole[name].tolist(), name
    for name in ours.nested:
        assert ours[name].tolist() == whole[name].tolist(), name


def compare(image, array, calibration=None, **options):
    pyramid = gpyr.build(image, scheme="topological", calibration=calibration)
    regions, contacts = gpyr.blocks.tables(array, calibration=calibration, **options)
    assert_same(regions, pyramid[-1].regions())
    assert_same(contacts, pyramid[-1].contacts())
    assert (gpyr.blocks.label(array, **options).compute() == pyramid[-1].pixel_regions()).all()
    if image.ndim == 2:
        world = calibration is not None
        gpyr.blocks.write_polygons(array, "ours.geojson", world=world, calibration=calibration,
                                   **options)
        pyramid.export("whole.geojson", level="straight", world=world)
        assert Path("ours.geojson").read_bytes() == Path("whole.geojson").read_bytes()
    return regions


def random_chunks(random, side):
    cuts = random.choice(np.arange(1, side), min(random.integers(4), side - 1), replace=False)
    return tuple(np.diff([0, *sorted(cuts), side]).tolist())


@pytest.mark.parametrize("seed", range(24))
def test_random_images_and_chunks(seed, monkeypatch):
    monkeypatch.setattr(_polygons, "BATCH_CORNERS", 20)
    monkeypatch.setattr(_polygons, "RANGES", 7)
    random = np.random.default_rng(seed)
    shape = random.integers(1, 12, 3) if seed % 2 else random.integers(1, 30, 2)
    image = random.integers(-1, 2, shape) * (random.random(shape) < random.uniform(0.1, 1))
    image = image.astype(["i1", "u8", ">i2", "f4", "?", "i8"][seed // 2 % 6])
    compare(image, da.from_array(image, tuple(random_chunks(random, n) for n in shape)))


@pytest.mark.parametrize("block", [(1, 1), (1, 6), (5, 1), (1, 4, 5), (3, 1, 2), (3, 4, 1)])
def test_chunks_one_pixel_thick(block):
    image = np.random.default_rng(1).random((5, 6) if len(block) == 2 else (5, 4, 5)) < 0.3
    compare(image, image, block=block)


def test_nested_rings_and_shells():
    for n, side, block in ((2, 31, 7), (3, 13, 5)):
        image = np.abs(np.indices([side] * n) - side // 2).max(0) % 2
        regions = compare(image, image, block=block)
        assert regions["parent"].tolist() == list(range(side // 2 + 1))


def test_a_spiral_is_one_region():
    image, at, step = np.zeros((33, 33), np.uint8), 1 + 1j, 1
    for length in [30, *np.repeat(np.arange(30, 0, -2), 2)]:
        for _ in range(length):
            image[int(at.imag), int(at.real)] = 1
            at += step
        step *= 1j
    assert compare(image, image, block=(6, 7))["label"].tolist() == [0, 1]
    volume = np.pad(image[None], ((1, 1), (0, 0), (0, 0)))
    assert compare(volume, volume, block=(2, 9, 9))["surfaces"].tolist() == [[2, 2], [2]]


def test_calibration_and_names():
    image = np.random.default_rng(2).integers(0, 3, (6, 7, 8))
    compare(image, image, gpyr.Calibration(spacing=(0.3, 0.7, 1.1), unit="mm", names={1: "one"}),
            block=4)
    place = gpyr.Calibration(affine=[[30, 0, 5e5], [0, -30, 4e6]], epsg=32633, nodata=0)
    compare(image[0], image[0], place, block=3)


def test_zarr_and_hdf5_arrays():
    image = np.random.default_rng(3).integers(0, 2, (20, 17))
    zarr.open_array("a.zarr", mode="w", shape=image.shape, chunks=(4, 5), dtype="i8")[:] = image
    with h5py.File("a.h5", "w") as file:
        file["plain"] = image
        file.create_dataset("deep/chunked", data=image[None], chunks=(1, 3, 3))
    compare(image, zarr.open("a.zarr", mode="r"), block=(8, 5))
    compare(image, "a.zarr")
    compare(image, da.from_zarr("a.zarr"), block=9)
    with h5py.File("a.h5") as file:
        compare(image, file["plain"], block=9)
    store = gpyr.blocks.open("a.h5", dataset="deep/chunked", squeeze=True)
    compare(image, pickle.loads(pickle.dumps(store)), block=11)
    with pytest.raises(gpyr.UsageError, match="deep/chunked, plain"):
        gpyr.blocks.open("a.h5")
    gpyr.blocks.label("a.zarr", block=(8, 10)).to_zarr("b.zarr")
    assert (zarr.open("b.zarr", mode="r")[:] == gpyr.build(image)[-1].pixel_regions()).all()


def test_empty_chunks_are_passed_over():
    image = np.eye(4, dtype=int)
    compare(image, da.from_array(image, ((2, 0, 2), (0, 4))))


def test_geopackage_without_the_background():
    geopandas = pytest.importorskip("geopandas")
    image = np.random.default_rng(4).integers(0, 3, (20, 20))
    count = gpyr.blocks.write_polygons(image, "ours.gpkg", omit=0, block=6)
    gpyr.build(image, scheme="topological").export("whole.gpkg", level="straight", omit=0)
    ours, whole = geopandas.read_file("ours.gpkg"), geopandas.read_file("whole.gpkg")
    assert len(ours) == count and ours.to_wkt().equals(whole.to_wkt())
    assert ours.is_valid.all() and ours.area.sum() == np.count_nonzero(image)
    assert gpyr.blocks.write_polygons(image, "none.gpkg", omit=[0, 1, 2]) == 0


class Counted:
    """Pixels that know how many of them are in memory."""

    made = alive = most = 0

    def __init__(self, block):
        self.block, self.ndim = block, block.ndim
        Counted.made += 1
        Counted.alive += 1
        Counted.most = max(Counted.most, Counted.alive)

    def __del__(self):
        Counted.alive -= 1

    def __array__(self, *_, **__):
        return self.block


def test_label_is_lazy_and_keeps_no_chunk_between_its_passes():
    array = da.ones((16, 16), int, chunks=2).map_blocks(Counted, meta=np.empty((0, 0), int))
    numbers = gpyr.blocks.label(array)
    assert Counted.made == 0
    assert numbers.max().compute() == 1
    assert Counted.made == 128 and Counted.most <= 8


def test_a_dask_chunk_that_fails_is_named():
    def read(block, block_id=None):
        if block_id == (2, 1):
            raise OSError("bad sector")
        return block

    array = da.ones((8, 6), int, chunks=2).map_blocks(read, meta=np.empty((0, 0), int))
    with pytest.raises(gpyr.FileError, match=r"chunk \(2, 1\).*\[4:6, 2:4\]: bad sector"):
        gpyr.blocks.write_polygons(array, "a.gpkg")
    assert not list(Path().iterdir())


def test_progress_reaches_the_end_and_can_stop_the_work():
    seen = {}
    with gpyr.settings(progress=seen.__setitem__):
        gpyr.blocks.write_polygons(np.eye(6), "a.geojsonl", block=1)
    assert seen == {"summarising": 1, "finding corners": 1, "writing polygons": 1}
    with gpyr.settings(progress=lambda task, _: 1 / (task != "writing polygons")):
        with pytest.raises(ZeroDivisionError):
            gpyr.blocks.write_polygons(np.eye(6), "b.gpkg")
    assert [it.name for it in Path().iterdir()] == ["a.geojsonl"]


@pytest.mark.parametrize("array, options, words", [
    (np.zeros((2, 2, 2, 2)), {}, "1 to 3 axes"), (np.zeros((0, 2)), {}, "1 to 3 axes"),
    ([[0.5]], {}, "is 0.5"), ([[np.nan]], {}, "is nan"), ([["a"]], {}, "integers"),
    (np.ma.masked_equal([[1, 2]], 1), {}, "masked"), ([[1]], {"block": 0}, "positive"),
    ([[1]], {"block": (1, 1, 1)}, "positive"), ("absent.zarr", {}, "no such")])
def test_refusals(array, options, words):
    with pytest.raises(gpyr.Error, match=words):
        gpyr.blocks.regions(array, **options)
