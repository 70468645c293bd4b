"""What a level gives, against brute force and other libraries."""

import collections
import html
import json
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import shapely.geometry as shapely
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from skimage import measure

import gpyr


def labels(*shape):
    return np.random.default_rng(3).choice([0, 0, 0, 4, 9], shape)


@pytest.mark.parametrize("shape", [(9, 11), (4, 5, 6)])
def test_tables_agree_with_scikit_image(shape):
    level = gpyr.build(labels(*shape))[-1]
    numbers = measure.label(labels(*shape), background=-1, connectivity=1)
    assert np.array_equal(level.pixel_regions(), numbers)
    frame, theirs = pd.DataFrame(level.regions()), measure.regionprops(numbers)
    assert frame["size"].tolist() == [it.area for it in theirs]
    assert frame.filter(regex="start|stop").values.tolist() == [list(it.bbox) for it in theirs]
    assert np.array_equal(level.region_pixels(2), np.flatnonzero(numbers == 2))
    pairs = collections.Counter()
    for axis in range(len(shape)):
        rows = np.moveaxis(np.pad(numbers, 1), axis, 0)
        pairs.update((min(it), max(it)) for it in zip(rows[1:].flat, rows[:-1].flat)
                     if it[0] != it[1])
    assert pd.DataFrame(level.contacts()).values.tolist() == sorted(
        [*pair, size] for pair, size in pairs.items())
    assert level.adjacency().tolil().rows[1:].tolist() == level.regions()["neighbors"].tolist()
    assert level.regions(by_label=True)["label"].tolist() == [0, 4, 9]


def test_attributes_and_names_are_columns():
    level = gpyr.build([[1, 2]], calibration=gpyr.Calibration(names={2: "two"}))[-1]
    faces = level.map.cell_darts(2)
    level.map.attributes.add("color", 2, components=2)[faces[level.dart_regions(faces) == 2]] = 5, 6
    frame = pd.DataFrame(level.regions())
    assert frame["name"].fillna("").tolist() == ["", "two"]
    assert frame["color_1"].fillna(-1).tolist() == [-1, 6]


PYRAMIDS = [((5, 6), {}), ((5, 6), {"scheme": "topological"}), ((5, 6), {"rule": "boruvka"}),
            ((2, 3, 3), {}), ((2, 3, 3), {"rule": "boruvka", "encoding": "explicit"})]


@pytest.mark.parametrize("shape, options", PYRAMIDS)
def test_darts_are_numbered_as_in_the_commands_json(shape, options):
    pyramid = gpyr.build(labels(*shape), **options)
    for level in pyramid:
        level.export("map.json")
        with open("map.json") as file:
            written = json.load(file)
        m = level.map
        assert m.alpha.tolist() == written["alpha"] and gpyr.Map(m.alpha) == m
        assert m.ids.tolist() == written.get("origin", m.darts.tolist())
        assert np.array_equal(m.follow(m.darts, 0, 1), m.alpha[1][m.alpha[0]])
        assert m.cell_counts == tuple(m.cells(i).max() + 1 for i in range(m.dimension + 1))
        assert np.array_equal(np.unique(m.cells(1), return_index=True)[1], m.cell_darts(1))


@pytest.mark.parametrize("shape, options", PYRAMIDS)
def test_each_step_is_its_kernel_and_links_agree(shape, options):
    pyramid = gpyr.build(labels(*shape), **options)
    for below, level in zip(pyramid, list(pyramid)[1:]):
        after, origin = below.map.apply(**below.next_step())
        assert after.is_isomorphic(level.map)
        down = level.links(None, below)
        assert sorted(down) == origin.tolist()
        assert np.array_equal(below.links(down, level), level.map.darts)
        walks = level.walks(0, None, below)
        assert np.array_equal(walks.values[walks.offsets[1:] - 1], down[level.map.alpha[0]])
    n, base = pyramid.dimension, pyramid[0]
    level = pyramid[min(2, len(pyramid) - 1)]
    inner = np.flatnonzero(level.dart_regions() == 1)[0]
    field = level.receptive_fields(n, inner)
    assert sorted(base.dart_pixels(field)) == level.region_pixels(1).tolist()
    assert set(level.dart_regions(base.ancestors(n, field, level))) == {1}


def test_vertices_paths_and_inequalities_agree():
    pyramid = gpyr.build(np.tri(9, 12, dtype=int))
    level, top = pyramid["analytical"], pyramid[-1]
    paths = top.edge_paths()
    assert np.array_equal(paths.values[paths.offsets[:-1]], top.vertices())
    assert np.array_equal(paths.values[paths.offsets[1:] - 1], top.vertices(top.map.alpha[0]))
    for dart, bounds in enumerate(level.inequalities(1)):
        x, y = pyramid["border"].vertices(level.walks(0, dart, "border")).T
        for a, b, c, strict in bounds.tolist():
            assert (a * x + b * y <= c - strict).all()
    assert level.inequalities(0).shape == (len(level.map), 4)


def test_the_surfels_of_a_solid_lie_on_the_planes_of_its_triangles():
    pyramid = gpyr.build(np.indices((5, 5, 5)).sum(0) < 6, scheme="modeler")
    points, corners, _ = pyramid.triangles()
    assert np.array_equal(pyramid[-1].vertices(np.arange(len(corners)) * 12), points[corners[:, 0]])
    surfels = pyramid.surfels()
    for bound in pyramid[-1].inequalities(2, surfels["triangle"] * 12).T:
        sums = bound["a"] * surfels["x"] + bound["b"] * surfels["y"] + bound["c"] * surfels["z"]
        assert (sums <= bound["d"] - bound["strict"]).all()


def test_triples_and_fictive_edges():
    top = gpyr.build([[[1]]])[-1]
    assert top.is_fictive().all() and not top.edge_paths().lengths.any()
    surfels = top.pyramid["surfel"]
    assert np.array_equal(surfels.triples()["pointel"], surfels.vertices())


def test_polygons_can_be_chosen():
    polygons = gpyr.build(np.pad(labels(9, 11), 1))["border"].polygons()
    chosen = polygons[polygons.labels == 0][::-1]
    assert [shapely.shape(it) for it in chosen] == [
        shapely.shape(it) for it in polygons if it.label == 0][::-1]
    assert any(len(it.rings) > 1 for it in chosen) and len(polygons[:0]) == 0


def test_a_plot_lies_where_imshow_has_the_pixels():
    image = np.pad([[2]], 1, constant_values=1)
    figure = Figure((3, 3), 10)
    axes = figure.add_axes([0, 0, 1, 1], xlim=(-0.5, 2.5), ylim=(2.5, -0.5), frame_on=False)
    level = gpyr.build(image)["border"]
    level.plot(axes, facecolor=[(1, 0, 0, 1), (0, 0, 0, 0)], lw=0)
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    assert np.array_equal(np.asarray(canvas.buffer_rgba())[5::10, 5::10, 1] == 0, image == 1)
    darts = level.plot(Figure().subplots(), view="darts")
    assert len(darts.lines[0].get_xdata()) == len(level.map) // 2


def test_pictures_number_darts_as_python_does():
    level = gpyr.build([[1, 2]])["border"]
    svg = level.svg(numbered=True, kernel=gpyr.Kernel(level.map, remove={1: [9]}))
    assert sorted(map(int, re.findall(r"(\d+)</text>", svg))) == level.map.darts.tolist()
    assert re.search(r'class="marks"[^>]*>\n<[^/]', svg) and "<svg" in level._repr_svg_()
    assert gpyr.build([1, 2])[-1]._repr_svg_() is None


def test_a_replay_ends_in_the_border_level():
    pyramid = gpyr.build([shapely.Point(3, 3).buffer(2.2)], size=(6, 6))
    stages = list(pyramid.replay().values())
    assert stages[-1].map.is_isomorphic(pyramid["border"].map)
    assert stages[0].map.apply(stages[0].kernel)[0] == stages[1].map
    assert stages[0].svg(applied=True).startswith("<svg")


def test_a_pyramid_shows_its_page_in_a_notebook():
    pyramid = gpyr.build(labels(4, 5))
    page = html.unescape(re.search(r'srcdoc="([^"]*)"', pyramid._repr_html_())[1])
    pyramid.export("pyramid.html")
    assert page == Path("pyramid.html").read_text(encoding="utf-8")
    with pyramid.edit():
        assert pyramid._repr_html_() is None


def test_names_with_commas_choose_polygons_and_meshes():
    known = gpyr.Calibration(names={1: "Area 1, left", 2: "left"})
    flat, solid = (gpyr.build(it, calibration=known)[-1] for it in ([[0, 1, 2]], [[[0, 1, 2]]]))
    assert flat.polygons(labels="Area 1, left").labels.tolist() == [1]
    assert set(solid.mesh(omit=["Area 1, left", 0]).labels) == {2}


def test_a_wrong_choice_is_not_passed_over(tmp_path):
    level = gpyr.build([[False, True]])[-1]
    with pytest.raises(gpyr.Error, match="omit"):
        level.export(tmp_path / "a.geojson", omit=False)
    with pytest.raises(gpyr.Error, match="no pixel -1"):
        level.pixel_regions([0, -1])


def test_nested_columns_are_found_and_chosen_from():
    table = gpyr.build([[1, 2, 2]])[-1].regions().copy()
    assert [it.tolist() for it in table.get("neighbors")[table["size"] > 1]] == [[0, 1]]
