"""The mouse, the keys, and what is drawn."""

import html
import io

import numpy as np
import pytest
from PIL import Image
from pyramids import PYRAMIDS, labels, photograph, volume
from selenium.webdriver.common.keys import Keys

import gpyr


def colour_at(page, point, pane=0):
    place = page.place(point, pane)
    picture = Image.open(io.BytesIO(page.driver.get_screenshot_as_png())).convert("RGB")
    return picture.getpixel((place["x"], place["y"]))


@pytest.mark.parametrize("name", ["modeler", "polygons", "topological", "irregular"])
def test_a_click_picks_the_region_there(show, name):
    pyramid = PYRAMIDS[name]()
    page = show(pyramid, level=3)
    for x, y in ((1, 5), (5, 3), (8, 6)):
        page.click((x + 0.5, y + 0.5))
        assert page.title() == f"Region {pyramid[3].pixel_regions()[y, x]} of level 3"


def test_clicks_on_darts_and_steps_along_involutions(show):
    pyramid = gpyr.build(labels())
    level, page = pyramid[0], show(pyramid, level=0)
    page.zoom((9, 6), 1)
    assert page.view()["darts"] > 0
    page.press("d")
    page.click((9.25, 6.1))
    dart = level.pixel_darts(6 * 14 + 9)
    for i in (0, 1, 2, 1):
        assert page.title() == f"Dart {level.map.ids[dart]} of level 0"
        page.press(str(i))
        dart = level.map.alpha[i, dart]
    page.press("v")
    assert page.facts()["at"] == "({:g}, {:g})".format(*level.vertices(dart))


def test_the_keyboard_alone_in_a_narrow_dark_window(show):
    pyramid = gpyr.build(labels())
    page = show(pyramid, view=(360, 640, True))
    assert page.run("return document.documentElement.scrollWidth") <= 360
    page.press("[", "b")
    assert page.run("return [...document.querySelectorAll('figcaption')].map(e => e.innerText)") \
        == ["2 analytical", "1 border"]
    page.press("+", Keys.LEFT, Keys.UP, Keys.ENTER)
    x, y = np.mean(page.view()["corners"], axis=0)[:2].astype(int)
    assert x < 7 and y < 5
    assert page.title() == f"Region {pyramid[2].pixel_regions()[y, x]} of level 2"
    page.press("/", "7", Keys.ENTER)
    inner = page.facts()
    assert inner["label"] == "7"
    page.run("document.getElementById('pick').focus()")
    page.press(Keys.TAB, Keys.TAB, Keys.ENTER)
    assert page.title() == f"Region {inner['parent']} of level 2"


def test_mean_colours_and_outlines(show):
    pyramid = PYRAMIDS["irregular"]()
    page = show(pyramid, level=2)
    page.press("-", "-", "-")
    assert colour_at(page, (4.5, 3.5)) == (pyramid[2].image(means=True)[3, 4],) * 3
    page.press("c", "c")
    assert colour_at(page, (4.5, 3.5)) == (photograph()[3, 4],) * 3


@pytest.mark.parametrize("name", ["solid", "volume"])
def test_slices_and_surfaces(show, name):
    pyramid = PYRAMIDS[name]()
    page, regions = show(pyramid), pyramid[-1].pixel_regions()
    assert colour_at(page, (5, 3, 5), pane=1) != (255, 255, 255)
    page.press(".")
    page.click((4.5, 3.5))
    assert page.title() == f"Region {regions[3, 3, 4]} of level 3"
    page.press(Keys.ESCAPE)
    page.click((5, 4, 3.5), pane=1)
    assert page.facts()["label"] == "3"
    page.press(Keys.ESCAPE)
    page.run("document.querySelector('#labels [value=\"3\"]').click()")
    page.wait()
    assert page.view(1)["triangles"] == len(pyramid[-1].mesh(labels=4).triangles)
    page.click((5, 4, 3.5), pane=1)
    assert page.facts()["label"] == "4"
    page.choose("axes", "0,2")
    y = int(page.view()["corners"][0][1])
    page.click((0.5, 0.5), axes=(0, 2))
    assert page.facts()["label"] == str(volume()[0, y, 0])


def test_a_mesh_is_picked_and_turned(show):
    pyramid = PYRAMIDS["mesh"]()
    page = show(pyramid, level=0)
    page.click((2.5, 1.5, 1 / 16))
    assert page.title() == f"Face {pyramid[0].map.cell_darts(2)[6]} of level 0"
    before = page.view()["rows"]
    page.drag(page.place((2, 1, 0)), 40, 0)
    assert page.view()["rows"] != before and page.title().startswith("Face")


def test_slices_above_3d(show):
    pyramid = PYRAMIDS["4D"]()
    page = show(pyramid, level=0)
    page.choose("axes", "0,3")
    page.choose("slice1", 2)
    page.click((0.5, 1.5), axes=(0, 3))
    assert page.title() == f"Region {pyramid[0].pixel_regions()[1, 0, 2, 0]} of level 0"


@pytest.mark.filterwarnings("ignore::gpyr.Note")
def test_names_are_text_even_in_a_frame(show, tmp_path):
    name = "</script><b>\"&amp;\\<!--"
    pyramid = gpyr.build({"type": "FeatureCollection", "features": [
        {"type": "Feature", "properties": {"label": name},
         "geometry": {"type": "Polygon", "coordinates": [[(1, 1), (5, 1), (3, 4), (1, 1)]]}}]},
        size=(6, 5))
    pyramid.push(remove={}, name=name)
    page = show(pyramid)
    inner = html.escape((tmp_path / "page.html").read_text())
    (tmp_path / "notebook.html").write_text(
        f'<meta charset="utf-8"><iframe sandbox="allow-scripts" srcdoc="{inner}"></iframe>')
    page.driver.get((tmp_path / "notebook.html").as_uri())
    page.driver.switch_to.frame(0)
    page.wait()
    (_, facts), = page.survey([(4, "SCRIPT><b")])
    assert facts["name"] == name and page.find("figcaption").text == f"4 {name}"
