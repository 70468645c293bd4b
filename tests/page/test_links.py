"""What the panel says of cells and regions, on every scheme, against the library's answers."""

import os
import re

import numpy as np
import pytest
from pyramids import PYRAMIDS, labels

import gpyr

ROUNDS = int(os.environ.get("GPYR_PAGE_ROUNDS", 1))  # More make a longer search.
TINY = (160, 60, False)  # Drawing is most of the cost, and these tests only read.
KINDS = {None: "dart", 0: "vertex", 1: "edge", 2: "face", 3: "volume"}


def numbers(text):
    """The links of a line of the panel."""
    return [int(word) for word in re.findall(r"\d+", re.sub(r"^.*: |\(.*\)", "", text))]


def smallest(level, i, darts):
    """The ids by which the page names the cells of some darts."""
    names = np.asarray(darts) if i is None else level.map.cell_darts(i)[level.map.cells(i)[darts]]
    return sorted(set(level.map.ids[names].tolist()))


def check_cell(pyramid, level, i, dart, title, facts):
    ids = level.map.ids
    assert title == f"{KINDS[i].title()} {smallest(level, i, [dart])[0]} of level {level.index}"
    for j, alpha in enumerate(level.map.alpha):
        assert facts["α" + "₀₁₂₃₄"[j]] == ("free" if alpha[dart] == dart else str(ids[alpha[dart]]))
    if level.region_count is not None:
        assert facts["region"] == str(level.dart_regions(dart) or "outside")
    if "next step" in facts:
        fates = [f"{operation}s the dart's {KINDS.get(j, f'{j}-cell')}"
                 for operation, cells in level.next_step().items()
                 for j, darts in cells.items() if dart in darts]
        assert [facts["next step"]] == (fates or ["keeps the dart"])
    for other in pyramid:
        shown = numbers(facts.get(f"{other.index} {other.name}", ""))
        if other.index < level.index:
            window = smallest(other, i, level.windows(i, dart, other))
            assert sorted(shown) == window, (title, other.name)
        elif other.index > level.index:
            ancestor = level.ancestors(i, dart, other)
            assert smallest(other, i, [ancestor])[0] in shown if ancestor >= 0 else not shown, \
                (title, other.name)


@pytest.mark.parametrize("name", PYRAMIDS)
def test_cells(show, name):
    pyramid, random = PYRAMIDS[name](), np.random.default_rng(3)
    page = show(pyramid, TINY)
    kinds = list(KINDS)[:pyramid.dimension + 2]
    levels = [level for level in pyramid if len(level.map.ids)]
    picks = [(level, i, random.integers(len(level.map.ids))) for i in kinds * ROUNDS
             for level in (levels[random.integers(len(levels) - 1)], levels[-1])]
    answers = page.survey([(level.index, f"{KINDS[i]} {level.map.ids[dart]}")
                           for level, i, dart in picks])
    for pick, answer in zip(picks, answers, strict=True):
        check_cell(pyramid, *pick, *answer)


@pytest.mark.parametrize("name", ["modeler", "topological", "irregular", "solid", "4D"])
def test_regions(show, name):
    pyramid = PYRAMIDS[name]()
    picks = [(level, region) for level in (pyramid[1], pyramid[-1])
             for region in {1, level.region_count}]
    page = show(pyramid, TINY)
    answers = page.survey([(level.index, f"region {region}") for level, region in picks])
    for (level, region), (title, facts) in zip(picks, answers, strict=True):
        row = {key: column[region - 1] for key, column in level.regions().items()}
        assert title == f"Region {region} of level {level.index}"
        assert int(facts["size"]) == row["size"]
        assert facts["parent"] == str(row["parent"] or "none")
        contacts = level.contacts()
        pairs = np.c_[contacts["a"], contacts["b"]]
        touching = set(pairs[(pairs == region).any(axis=1)].flat) - {0, region}
        assert numbers(facts["neighbours"]) == sorted(touching)
        assert name in ("irregular", "4D") or int(facts["label"]) == row["label"]
        for other in set(range(len(pyramid))) - {level.index}:
            under = pyramid[other].pixel_regions()[level.pixel_regions() == region]
            assert numbers(facts[f"{other} {pyramid[other].name}"]) == np.unique(under).tolist()


@pytest.mark.parametrize("name, i", [("modeler", 0), ("modeler", 1), ("solid", 2)])
def test_inequalities(show, name, i):
    pyramid = PYRAMIDS[name]()
    level = pyramid["analytical"]
    darts = level.map.darts[::len(level.map.darts) // 4]
    answers = show(pyramid, TINY).survey([(2, f"{KINDS[i]} {id}") for id in level.map.ids[darts]])
    for rows, (_, facts) in zip(level.inequalities(i, darts), answers, strict=True):
        for row, text in zip(rows.tolist(), facts["inequalities"].splitlines(), strict=True):
            terms, sign, bound = re.split("([<≤])", text.replace("−", "-").replace(" ", ""))
            factors = {axis: int(factor + "1" * (factor in "+-"))
                       for factor, axis in re.findall(r"([-+]?\d*)([xyz])", terms)}
            shown = [factors.get(axis, 0) for axis in "xyz"[:pyramid.dimension]]
            assert [*shown, int(bound), sign == "<"] == list(row)


def test_attributes(show):
    pyramid = gpyr.build(labels(), scheme="topological")
    top = pyramid[-1].map
    top.attributes.add("<i>weight", 1, np.arange(top.cell_counts[1]) / 4)
    top.attributes.add("height", 2, np.full(top.cell_counts[2], 2**63 - 1))
    edge, region = show(pyramid, TINY).survey(
        [(3, f"edge {top.ids[top.cell_darts(1)[5]]}"), (3, "region 1")])
    assert edge[1]["<i>weight"] == "1.25" and region[1]["height"] == str(2**63 - 1)


def test_a_window_has_its_part_and_owns_to_the_rest(show):
    pyramid = gpyr.build(np.kron(labels(), np.ones((50, 50), np.uint8)))
    with pytest.warns(gpyr.Note, match="window"):
        page = show(pyramid, level=0)
    assert f"{len(pyramid[0].map.ids):,} darts" in page.find("#notice").text
    page = show(pyramid, window="295:305,445:455", level=0)
    assert page.find("#notice").text == "This page has only the window 295:305, 445:455."
    page.press("e")
    page.click((452.5, 300.1))
    assert page.facts()["at"] == "(452, 300) to (453, 300)" or \
        page.facts()["at"] == "(453, 300) to (452, 300)"
    ids = pyramid[0].map.ids
    ancestor = pyramid[0].ancestors(1, np.searchsorted(ids, int(page.facts()["dart"])), 2)
    assert numbers(page.facts()["2 analytical"]) == smallest(pyramid[2], 1, [ancestor])
    assert " in this page: " in page.survey([(2, f"edge {ancestor}")])[0][1]["1 border"]
