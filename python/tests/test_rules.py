"""Rules and costs in Python, and the tree of merges against SciPy."""

import numpy as np
import pytest
from scipy.cluster import hierarchy

import gpyr

IMAGE = np.random.default_rng(4).random((12, 13))


def test_boruvka_in_python_gives_the_same_pyramid():
    def by_mask(round):
        a, b, contrast = (round.contacts[it] for it in ("a", "b", "contrast"))
        least = np.full(round.region_count + 1, np.inf)
        np.minimum.at(least, np.r_[a, b], np.r_[contrast, contrast])
        return (contrast == least[a]) | (contrast == least[b])

    for rule in by_mask, lambda round: round.merge_cheapest(round.contacts["contrast"]):
        assert gpyr.build(IMAGE, rule=rule) == gpyr.build(IMAGE, rule="boruvka")


def test_ward_as_a_cost_gives_the_same_tree():
    def ward(pair):
        (m, n), (a, b) = pair.size, pair.mean
        return m * n / (m + n) * ((a - b) ** 2).sum()

    ours, theirs = (gpyr.build(IMAGE, **it).hierarchy.tree()
                    for it in ({"cost": ward}, {"rule": "ward"}))
    assert np.array_equal(ours.parents, theirs.parents)


def test_a_linkage_is_scipys():
    merges = gpyr.build(IMAGE, cost=lambda pair: pair.contrast).hierarchy
    linkage = merges.linkage()
    assert hierarchy.is_valid_linkage(linkage) and hierarchy.is_monotonic(linkage)
    clusters = hierarchy.fcluster(linkage, 7, "maxclust")
    assert len(set(zip(clusters, merges.image(7).flat))) == len(set(clusters)) == 7
    assert np.array_equal(merges.cut(7)[-1].image(), merges.image(7))
    assert merges.saliency().max() == linkage[-1, 2]
    line = np.sort(IMAGE[0])
    assert np.allclose(gpyr.build(line, cost=lambda pair: pair.contrast).hierarchy.linkage(),
                       hierarchy.linkage(line[:, None], "single"))


def test_a_round_shows_its_level_and_is_then_refused():
    rounds = []

    def rule(round):
        rounds.append((round, round.map, round.level, round.kernel))
        numbers, darts = round.level.image(), round.contact_darts()
        assert np.array_equal(round.size, np.bincount(numbers.ravel()))
        assert np.allclose(round.mean[:, 0] * round.size, np.bincount(numbers.ravel(), IMAGE.flat))
        assert np.array_equal(round.level.dart_regions(darts), round.contacts["a"])
        assert np.array_equal(round.dart_contacts(darts), np.arange(len(darts)))
        assert (round.unions()["pieces"] >= 1).all()
        if round.number == 1:
            round.kernel.remove(1, darts[:5])
        else:
            round.decimate(-round.size)

    pyramid = gpyr.build(IMAGE, rule=rule)
    pyramid.check()
    assert (pyramid[1].region_count, pyramid[-1].region_count) == (IMAGE.size - 5, 1)
    round, map, level, kernel = rounds[0]
    for work in round.unions, map.copy, level.image, kernel.cells:
        with pytest.raises(gpyr.PreconditionError, match="over"):
            work()


def test_a_start_and_a_boundary_may_be_arrays():
    start = np.arange(12).repeat(13).reshape(12, 13) // 4
    level = gpyr.build(IMAGE, start=start, boundary=start == 1, rule="boundary")["merge-1"]
    assert np.array_equal(level.image(), start + 1)


@pytest.mark.parametrize("kind", ["rule", "cost", "progress"])
def test_an_exception_comes_out_as_itself(kind):
    failure = SystemExit(3)

    def fail(*_):
        raise failure

    with pytest.raises(SystemExit) as caught:
        gpyr.build(IMAGE, scheme="irregular", **{kind: fail})
    assert caught.value is failure and caught.traceback[-1].name == "fail"


@pytest.mark.parametrize("answer", [[0, 1], np.ones(3, bool), True])
def test_a_wrong_answer_is_refused(answer):
    with pytest.raises(gpyr.ArgumentError):
        gpyr.build(IMAGE, rule=lambda round: answer)
