"""Arrays, polygons and meshes in, against the command and against what went in."""

import os
import subprocess
import tracemalloc

import geopandas
import meshio
import numpy as np
import pytest
import rasterio
import shapely.geometry as shapely

import gpyr

LABELS = np.random.default_rng(1).integers(0, 3, (6, 7)).repeat(2, 0).repeat(2, 1)


@pytest.mark.parametrize("dtype", "? u1 i1 <u2 >u2 >i2 >u4 i4 >i8 u8 f2 >f4 f8 g".split())
def test_any_type_order_and_stride(dtype):
    array = LABELS.astype(dtype)
    unaligned = np.frombuffer(b"x" + array.tobytes(), dtype, offset=1).reshape(array.shape)
    for given in (array, array.T, array[::-1, ::2], np.asfortranarray(array), unaligned,
                  np.broadcast_to(array[0], (3, 14))):
        assert np.array_equal(gpyr.build(given)[-1].image(), given)


@pytest.mark.parametrize("labels", [np.array([[0, 2 ** 64 - 1]], "u8"), [[-2 ** 63, -1]]])
def test_labels_keep_all_their_bits(labels):
    level, wanted = gpyr.build(labels)[-1], np.ravel(labels).tolist()
    assert level.regions()["label"].tolist() == [it.label for it in level.polygons()] == wanted
    assert [it.label for it in level.polygons(labels=wanted[1])] == wanted[1:]
    with level.pyramid.edit() as editor:
        assert [editor.label(1), editor.label(2)] == wanted


def test_a_contiguous_array_is_not_copied():
    array = np.zeros((1000, 1000), np.uint8)
    array.flags.writeable = False
    tracemalloc.start()
    gpyr.build(array)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < array.nbytes / 10


@pytest.mark.parametrize("source, options, error, words", [
    (np.zeros((0, 3)), {}, ValueError, "needs pixels"),
    (5, {}, ValueError, "needs pixels"),
    (np.zeros((1,) * 9), {}, gpyr.LimitError, "at most 8"),
    ([[1j]], {}, TypeError, "complex"),
    ([[0.5]], {}, ValueError, "0.5"),
    ([[1]], {"colour": 1}, TypeError, "colour"),
    ([[1]], {"target_regions": 2}, gpyr.UsageError, "`target_regions`"),
    ([[1]], {"spacing": (1, 2, 3)}, ValueError, "3 numbers"),
    ([[1]], {"threads": -1}, ValueError, "threads"),
    (np.eye(300), {"memory": "1K"}, MemoryError, "memory"),
    ("absent--file.png", {}, FileNotFoundError, "absent--file.png"),
    (__file__, {}, gpyr.FormatError, "test_inputs.py")])
def test_errors_are_ours_and_built_in(source, options, error, words):
    with pytest.raises(error, match=words) as caught:
        gpyr.build(source, **options)
    assert isinstance(caught.value, gpyr.Error)


def test_notes_are_warnings_from_the_callers_line():
    with pytest.warns(gpyr.Note, match="`channels_last`") as caught:
        gpyr.build(np.zeros((4, 4, 3), np.uint8))
    assert caught[0].filename == __file__


@pytest.mark.parametrize("options, words", [
    ({"axes": "tyx", "select": {"t": 1}, "spacing": np.array([2, 0.1]), "unit": "um"},
     "--axes tyx --select t=1 --spacing 2,0.1 --unit um"),
    ({"rule": "watershed", "by": "area", "target_regions": np.int8(3), "lab": False},
     "--rule watershed --by area --target-regions 3")])
def test_options_are_the_commands(options, words):
    np.save("in.npy", np.stack([LABELS, LABELS[::-1]]))
    subprocess.run([os.environ.get("GPYR", "gpyr"), "build", "in.npy", "-o", "c.h5",
                    *words.split()], check=True, capture_output=True)
    assert gpyr.build(np.load("in.npy"), **options) == gpyr.load("c.h5")


def test_polygons_of_every_kind_give_the_labels_back():
    polygons = gpyr.build(LABELS)[-1].polygons()
    frame = geopandas.GeoDataFrame.from_features(polygons)
    assert frame.is_valid.all() and frame.area.sum() == pytest.approx(LABELS.size)
    pairs = [(shapely.shape(it), np.int64(it.label)) for it in polygons]
    for source in polygons, list(polygons), frame, pairs, polygons.__geo_interface__:
        assert np.array_equal(gpyr.build(source, size=(14, 12))[-1].image(), LABELS)
    with pytest.raises(gpyr.PreconditionError, match="^polygons: .*`overlap`"):
        gpyr.build([shapely.box(0, 0, 2, 2), shapely.box(1, 1, 3, 3)], size=(3, 3))


def test_a_calibration_passes_through_rasterio_and_back():
    place = rasterio.Affine(30, 0, 500000, 0, -30, 4000000)
    crs = rasterio.crs.CRS.from_epsg(32633)
    known = gpyr.Calibration(affine=place, crs=crs.to_wkt(), epsg=32633, nodata=2, unit="m",
                             names={1: "forest"}, colors={1: (0, 99, 0)})
    pyramid = gpyr.build(LABELS, calibration=known)
    assert (pyramid.calibration.spacing, pyramid.calibration.colors) == ((30, 30),
                                                                         {1: (0, 99, 0, 255)})
    pyramid.export("map.tif")
    with rasterio.open("map.tif") as raster:
        assert (raster.transform, raster.crs.to_epsg(), raster.nodata) == (place, 32633, 2)
    pyramid.export("map.geojson", world=True, labels="forest")
    ours = geopandas.GeoDataFrame.from_features(
        pyramid[-1].polygons(world=True, labels="forest"), crs="EPSG:32633")
    assert ours.geom_equals(geopandas.read_file("map.geojson")).all()
    assert all(it.exterior.is_ccw for it in ours.geometry)
    for frame in ours, ours.to_crs(4326):
        assert np.array_equal(gpyr.build(frame, like="map.tif")[-1].image() == 1, LABELS == 1)


@pytest.mark.parametrize("scheme", ["topological", "modeler"])
def test_meshes_give_the_voxels_back(scheme):
    volume = np.random.default_rng(2).choice([0, 7, 2 ** 40], (3, 4, 5))
    level = gpyr.build(volume, scheme=scheme)[-1]
    mesh = level.mesh(omit=0)
    assert set(mesh.labels) == {7, 2 ** 40} and not len(level.mesh(labels=3).triangles)
    for source in mesh, mesh.to_meshio():
        assert np.array_equal(gpyr.build(source, size=(5, 4, 3))[0].image(), volume)


def test_a_mesh_is_the_base_of_a_pyramid():
    mixed = meshio.Mesh(np.eye(5, 3), [("triangle", [[0, 1, 2]]), ("quad", [[2, 1, 3, 4]])])
    level = gpyr.build(mixed)[0]
    assert level.map.cell_counts == (5, 6, 2) and len(level.mesh().triangles) == 3
    assert np.array_equal(level.vertices([0, 2]), np.eye(2, 3))
    solid = meshio.Mesh(np.eye(4, 3), [("triangle", [[0, 1, 2]]), ("tetra", [[0, 1, 2, 3]])])
    assert gpyr.Map.from_mesh(solid).cell_counts == (4, 6, 4, 1)


def test_a_callback_cannot_change_the_image_under_the_library():
    image = np.zeros((600, 600), np.uint8)

    def scribble(*_):
        image[::2, ::2] += 1

    assert gpyr.build(image, progress=scribble)[-1].region_count == 1 and image.any()


def test_no_polygons_give_zeros():
    with pytest.warns(gpyr.Note, match="only zeros"):
        assert gpyr.build([], size=(2, 1))[0].image().tolist() == [[0, 0]]


def test_a_polygon_keeps_its_label_however_it_is_given():
    polygon = gpyr.build([[5, 7]])[-1].polygons()[1]
    feature = {"type": "Feature", "geometry": polygon.__geo_interface__, "properties": None}
    for given in polygon, [polygon], [(feature, 7)], zip([shapely.shape(polygon)], [7]):
        assert gpyr.build(given, size=(2, 1))[-1].image().tolist() == [[0, 7]]


@pytest.mark.parametrize("label", [np.int8(-3), np.int64(-2 ** 40), np.uint64(2 ** 63 + 1)])
def test_a_mesh_keeps_the_sign_of_its_labels(label):
    volume = np.array([[[label, 0, 1]]], label.dtype)
    mesh = gpyr.build(volume)[-1].mesh(omit=0)
    assert gpyr.build(mesh, size=(3, 1, 1))[-1].image().tolist() == volume.tolist()


@pytest.mark.parametrize("image, known, words", [
    (np.ma.masked_equal([[1, 2]], 1), {}, "masked"),
    ([[2 ** 63 + 1, 2 ** 63 + 2, 0.0]], {}, "round"),
    ([[0, 1]], {"nodata": 0.5}, "nodata"), ([[0, 1]], {"colors": {1: (9, 9, 9)}}, "needs a name")])
def test_what_would_be_lost_is_refused(image, known, words):
    with pytest.raises(gpyr.Error, match=words):
        gpyr.build(image, calibration=gpyr.Calibration(**known))


def test_a_trusted_load_gives_the_same(tmp_path):
    pyramid = gpyr.build(LABELS)
    pyramid.save(tmp_path / "a.h5")
    assert gpyr.load(tmp_path / "a.h5", trusted=True) == pyramid


def test_a_frame_in_a_system_without_a_code_is_reprojected(tmp_path):
    known = gpyr.Calibration(affine=[[10, 0, 500000], [0, -10, 5000000]], epsg=32632)
    gpyr.write_image(tmp_path / "a.tif", LABELS.astype(np.uint8), known)
    polygons = gpyr.build(tmp_path / "a.tif", scheme="topological")["straight"].polygons(world=True)
    frame = geopandas.GeoDataFrame.from_features(polygons, crs=32632).to_crs(
        "+proj=tmerc +lon_0=9 +k=0.9996 +x_0=500030 +datum=WGS84")
    assert frame.crs.to_epsg() is None
    assert np.array_equal(gpyr.build(frame, like=tmp_path / "a.tif")[-1].image(), LABELS)
