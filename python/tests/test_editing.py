"""The editor, against the same edits in NumPy."""

import numpy as np
import pytest
from scipy import ndimage

import gpyr

RING = np.pad(np.pad([[3]], 1, constant_values=2), 1, constant_values=1)


@pytest.mark.parametrize("shape", [(7, 8), (3, 4, 5)])
def test_edits_give_the_pyramid_of_the_new_image(shape):
    random = np.random.default_rng(5)
    image, mask = random.integers(0, 3, shape), random.random(shape) < 0.2
    pyramid, box = gpyr.build(image), (slice(1, -1),) * len(shape)
    level = pyramid[-1]
    with pyramid.edit() as editor:
        editor.paint(box, 4)
        editor.paint(mask, 5)
        editor.paint_pixels([1], 6)
        editor.paint([2] + [0] * (len(shape) - 1) + [1] * len(shape), 7)
        editor.dilate(7)
        editor.combine("difference", mask[..., 1:], 4, background=8, at=(1, 0, 0)[:len(shape)])
        image[box], image[mask], image.flat[1], image.flat[2] = 4, 5, 6, 7
        image[ndimage.binary_dilation(image == 7)] = 7
        assert np.array_equal(level.image(), image)
        ids = editor.regions()
        sizes = [editor.size(it) for it in ids]
    assert pyramid == gpyr.build(image)
    assert level.regions()["size"][editor.renumbering[ids] - 1].tolist() == sizes
    with pytest.raises(gpyr.PreconditionError, match="closed"):
        editor.regions()


def test_splits_and_their_moments():
    classes = np.array([[0, 0, 1], [0, 1, 1]])
    for by in classes, lambda p, q: classes.flat[p] == classes.flat[q]:
        with gpyr.build(np.ones((2, 3), int)).edit() as editor:
            editor.track(classes * 2.0)
            assert [editor.moments(it) for it in editor.split(1, by)] == [(3, 0, 0), (3, 2, 0)]
            assert len(editor.insert_contour([(0, 1), (3, 1)])) == 2


def test_an_exception_cancels_the_edit_and_hooks_may_only_read_the_editor():
    pyramid, seen = gpyr.build(RING), []
    with pyramid.edit() as editor:
        with pytest.raises(ZeroDivisionError):
            editor.split(1, lambda p, q: p > 10 and 1 // 0)
        for meddle in editor.close, pyramid.check, lambda: editor.merge(1, 2):
            key = editor.watch(before=lambda _: meddle())
            with pytest.raises(gpyr.PreconditionError):
                editor.merge(2, 3)
            editor.unwatch(key)
        assert np.array_equal(pyramid[-1].image(), RING)
        editor.watch(after=lambda it: seen.append((it.kind, it.mergers.tolist(), editor.size(2))))
        editor.remove_inside(2)
    assert seen == [("merge", [(2, 3)], 9)]


def test_boundaries_neighbours_and_marks():
    with gpyr.build(RING, scheme="topological").edit() as editor:
        outer, hole = editor.boundary(2)
        assert editor.face(hole) == (hole, 2, True) and editor.segment_length(outer) == 12
        assert editor.face_path(hole).min(0).tolist() == [2, 2]
        assert editor.phi(outer) == editor.sigma(editor.alpha(outer))
        assert (editor.parent(3), editor.children(1, deep=True).tolist()) == (2, [2, 3])
        assert editor.domain(3).tolist() == [[12, 12]] and editor.are_neighbors(2, 3, "inner")
        editor.mark(4, region=2, other=3)
        assert editor.marks(hole) == 4 and editor.neighbors(2, without_marks=4).tolist() == [1]
        assert editor.any_neighbor(3, without_marks=4) is None


def test_an_edit_from_above():
    pyramid = gpyr.build(np.pad(np.ones((3, 3), int), 3))
    with pyramid.edit() as editor:
        editor.transform((4.5, 4.5), [[1, 0, 2], [0, 1, -1]])
    assert np.array_equal(pyramid[0].image(), np.pad(np.ones((3, 3), int), ((2, 4), (5, 1))))


@pytest.mark.parametrize("dtype, label", [("u1", -1), ("i8", 2 ** 63 + 5)])
def test_a_label_of_the_wrong_sign_is_refused(dtype, label):
    with gpyr.build(np.array([[1, 2]], dtype)).edit() as editor:
        with pytest.raises(gpyr.Error, match="signed"):
            editor.paint((0, 0, 1, 1), label)
