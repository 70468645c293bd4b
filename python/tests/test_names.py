"""Nothing is public by accident, and Python says what the command says."""

import importlib
import json
import os
import pkgutil
import subprocess

import numpy as np
import pytest

import gpyr


@pytest.mark.parametrize("name, inner", [("gpyr", {"blocks"}), ("gpyr.blocks", set())])
def test_a_module_shows_only_what_it_lists(name, inner):
    module = importlib.import_module(name)
    assert {it for it in dir(module) if not it.startswith("_")} - inner == set(module.__all__)
    assert {it.name for it in pkgutil.iter_modules(module.__path__) if it.name[0] != "_"} == inner


def calibrated():
    known = gpyr.Calibration(affine=[[2, 0, 5], [0, -3, 7]], unit="m", nodata=-1, axes="yx",
                             names={-1: "none", 4: "wood"}, colors={4: (0, 128, 9)})
    pyramid = gpyr.build([[4, 4, -1]], calibration=known)
    pyramid[-1].map.attributes.add("mass", 2, dtype="f4", components=2, reducer="sum")
    return pyramid


def sliver():
    """Its polygon holds no pixel, so its levels differ in their regions."""
    shape = {"type": "Polygon", "coordinates": [[(0.1, 0.1), (1.9, 0.1), (1, 0.3)]]}
    with pytest.warns(gpyr.Note, match="only zeros"):
        return gpyr.build([shape], size=(2, 2))


@pytest.mark.parametrize("make", [calibrated, sliver, lambda: gpyr.build([[0, 1, 9]], rule="ward"),
                                  lambda: gpyr.Pyramid(gpyr.Map.grid((2, 2)))])
def test_info_is_the_commands(make):
    pyramid = make()
    pyramid.save("a.h5")
    printed = subprocess.check_output([os.environ.get("GPYR", "gpyr"), "info", "a.h5", "--json"])
    assert gpyr.info("a.h5") == gpyr.info(pyramid) == json.loads(printed)


def test_a_table_has_its_nested_columns():
    table = gpyr.build([[1, 2]])[-1].regions()
    assert "neighbors" in table and "size" in table and "nothing" not in table


@pytest.mark.parametrize("by_label", [False, True])
def test_an_empty_list_chooses_no_label(by_label):
    level = gpyr.build([[1, 2]])[-1]
    table = level.regions(labels=[], by_label=by_label)
    assert list(table) == list(level.regions(by_label=by_label))
    assert {len(it) for it in [*table.values(), *table.nested.values()]} == {0}
    assert len(level.regions(omit=[])["size"]) == 2 and len(level.polygons(labels=[])) == 0
    level.export("a.geojson", labels=[], by_label=by_label)
    with open("a.geojson") as file:
        assert json.load(file)["features"] == []
    level.export("a.npy", labels=[])
    assert np.load("a.npy").tolist() == [[0, 0]]


def test_loops_go_on_from_piece_to_piece():
    pyramid = gpyr.build(np.random.default_rng(0).integers(0, 3, (100, 100)))
    base, border = pyramid[0], pyramid[1]
    assert len(base.map) > 1 << 16
    assert np.array_equal(base.map.follow(base.map.darts, 2), base.map.alpha[2])
    darts = border.map.darts[:3000]
    paths, walks = border.edge_paths(darts), border.walks(1, darts)
    assert np.array_equal(paths.values[paths.offsets[:-1]], border.vertices(darts))
    assert np.array_equal(walks.values[walks.offsets[:-1]], border.links(darts, base))


def test_a_mesh_goes_to_trimesh_and_back():
    pytest.importorskip("trimesh")
    image = np.pad(np.full((2, 3, 4), 7), 1)
    mesh = gpyr.build(image)[-1].mesh(omit=0).to_trimesh()
    assert mesh.is_watertight and mesh.volume == pytest.approx(24)
    assert set(mesh.face_attributes["label"]) == {7}
    assert np.array_equal(gpyr.build(mesh, size=(6, 5, 4))[-1].image(), image)
    assert gpyr.Map.from_mesh(mesh).homology().betti == [1, 0, 1]
