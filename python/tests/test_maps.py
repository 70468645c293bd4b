"""Maps, kernels, attributes and pushing."""

import pickle

import numpy as np
import pytest

import gpyr


def two_faces():
    return gpyr.Map.from_faces([[0, 1, 2], [2, 1, 3]], np.eye(4, 2))


def add(a, b):
    return a + b


def test_sewing_and_insertion_keep_the_darts_without_gaps():
    m = gpyr.Map(dimension=3)
    a, b = m.add_simplex(3), m.add_simplex(3)
    assert m.is_sewable(3, a, b) and len(m.component_darts()) == 2
    m.sew(3, a, b)
    assert m.cell_counts == (5, 9, 7, 2) and m.boundary()[0].euler_characteristic() == 2
    m.unsew(3, a)
    rest, origin = m.without_component(a)
    assert origin.tolist() == list(range(24, 48)) and rest.dual().cell_counts == (1, 4, 6, 4)
    square = gpyr.Map.from_faces([[0, 1, 2, 3]])
    edge = square.insert_edge(0, 4)
    vertex = square.insert_vertex(edge)
    assert square.cell_counts == (5, 6, 2) and square.is_removable(0, vertex)
    assert square.is_removable(0).sum() == 8


def test_a_combinatorial_map_goes_both_ways():
    grid = gpyr.Map.grid((2, 3))
    betas, darts = grid.betas()
    assert np.array_equal(darts[betas[0]], grid.follow(darts, 0, 1))
    assert gpyr.Map.from_betas(betas).is_isomorphic(grid)
    assert grid.simplify()[0].homology() == grid.homology() == ([1, 0, 1], [[], [], []])


@pytest.mark.parametrize("work, error", [
    (lambda m: gpyr.Map([[1, 2, 0]]), gpyr.InvalidError),
    (lambda m: gpyr.Map([[0.0]]), TypeError),
    (lambda m: m.apply(remove={1: [12]}), gpyr.ArgumentError),
    (lambda m: m.apply(remove={1: [-1]}), gpyr.ArgumentError),
    (lambda m: m.apply(remove={1: [True]}), gpyr.ArgumentError),
    (lambda m: m.apply(remove={1: [2]}, contract={1: [2]}), gpyr.PreconditionError),
    (lambda m: m.apply(gpyr.Kernel(m.copy())), gpyr.ArgumentError),
    (lambda m: m.cells(2 ** 40), gpyr.ArgumentError),
    (lambda m: m.attributes.add("n", 2, [1.5, 2], dtype=int), gpyr.ArgumentError),
    (lambda m: m.attributes["n"], KeyError),
    (lambda m: gpyr.Pyramid(m)[1], IndexError),
    (lambda m: gpyr.Pyramid(m)[0].map.add_dart(), gpyr.PreconditionError)])
def test_refusals(work, error):
    with pytest.raises(error) as caught:
        work(two_faces())
    assert isinstance(caught.value, gpyr.Error)


def test_maps_and_kernels_pass_through_files():
    level = gpyr.build([[1, 1, 2]])[0]
    kernel = gpyr.Kernel(level.map, **level.next_step())
    assert kernel.cells()["remove"][1].tolist() == level.next_step()["remove"][1].tolist()
    level.map.write("map.json")
    kernel.write("kernel.json")
    level.pyramid.save("p.h5")
    m = gpyr.Map.read("map.json")
    assert m == level.map == gpyr.Map.read("p.h5", 0)
    assert m.apply(gpyr.Kernel.read("kernel.json", m))[0] == level.pyramid[1].map


def test_what_an_edit_makes_stale_is_valid_or_refused():
    m = two_faces()
    alpha, kernel = m.alpha, gpyr.Kernel(m)
    before = alpha.copy()
    m.add_polygon(1000)
    assert np.array_equal(alpha, before) and not alpha.flags.writeable
    assert m.alpha.shape == (3, 2012) and "stale" in repr(kernel)
    pyramid = gpyr.Pyramid(two_faces())
    level = pyramid.push(remove={1: [2]})
    popped = level.map
    pyramid.pop()
    pyramid.push()
    with pytest.raises(gpyr.PreconditionError, match="popped"):
        popped.alpha


def test_views_keep_their_owners_alive():
    samples = gpyr.build(np.arange(9.0).reshape(3, 3), rule="mean").samples
    sizes = gpyr.build([[1, 1, 2]])[-1].regions()["size"]
    [gpyr.build(np.ones((3, 3)), rule="mean")[-1].regions() for _ in range(9)]
    assert samples.ravel().tolist() == list(range(9)) and sizes.tolist() == [2, 1]
    with pytest.raises(ValueError):
        samples.flags.writeable = True


def test_hooks_are_called_and_come_back_after_a_load():
    m = gpyr.Map.from_faces([[0, 1, 2, 3]])
    m.attributes.add("mass", 2, [8], merge=add, split=lambda it: (it - 1, 1))
    edge = m.insert_edge(0, 4)
    assert m.attributes["mass"].values.tolist() == [7, 1]
    gpyr.Pyramid(m).save("p.h5")
    pyramid = gpyr.load("p.h5")
    with pytest.raises(gpyr.PreconditionError):
        pyramid.push(remove={1: edge})
    pyramid.set_hooks("mass", merge=add)
    for it in pyramid, pickle.loads(pickle.dumps(pyramid)):
        assert it[0].map.attributes["mass"].reducer == "hooks"
    assert it.push(remove={1: edge}).map.attributes["mass"][0] == 8


def test_an_exception_in_a_hook_comes_out_and_nothing_is_pushed():
    pyramid = gpyr.Pyramid(two_faces())
    pyramid[0].map.attributes.add("n", 2, [1, 2], merge=lambda a, b: 1 // 0)
    with pytest.raises(ZeroDivisionError):
        pyramid.push(remove={1: [2]})
    assert len(pyramid) == 1


def test_missing_values_are_masked_and_survive_a_pickle():
    m = two_faces()
    m.attributes.add("n", 0, dtype="i2", components=2, reducer="max")[[0, 1]] = [[1, 2], [3, 4]]
    m.attributes["n"][1] = None
    again = pickle.loads(pickle.dumps(m))
    assert again.attributes["n"].values.tolist() == [[1, 2]] + [[None, None]] * 3
    assert again == m and again.attributes["n"].reducer == "max"
    del again.attributes["n"]
    assert list(again.attributes) == ["position"]


def test_any_scheme_goes_on():
    pyramid = gpyr.build_base([[1, 2, 3]], scheme="modeler")
    assert [pyramid.ascend().name for _ in range(3)] == ["border", "analytical", "euclidean"]
    assert pyramid == gpyr.build([[1, 2, 3]])
    top = pyramid[-1]
    sides = top.dart_regions()
    between = (sides == 2) & (sides[top.map.alpha[2]] == 3)
    assert pyramid.push(remove={1: between}).image().tolist() == [[1, 2, 2]]
    pyramid.check()
    assert gpyr.build_plain([[1, 2]])[-1].map.cell_counts == (2, 3, 3)
