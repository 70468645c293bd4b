/* Edits from below of a modeler that was built from polygons. */
#include "tests/support/shapes.h"

#include "levels/image/image.h"

#include <gpyr/edit.h>

static bool has_vertex(const gpyr_pyramid *pyramid, double x, double y) {
    GPYR_FOR_EACH_DART (dart, gpyr_pyramid_map(pyramid, GPYR_LEVEL_EUCLIDEAN)) {
        gpyr_point at;
        assert_ok(gpyr_pyramid_vertex(test_context(), pyramid, GPYR_LEVEL_EUCLIDEAN, dart, &at));
        if (at.x == x && at.y == y) {
            return true;
        }
    }
    return false;
}

static gpyr_editor *editor_of(gpyr_pyramid *pyramid) {
    gpyr_editor *editor = NULL;
    assert_ok(gpyr_editor_open(test_context(), pyramid, &editor));
    return editor;
}

Test(from_below, painting_keeps_the_vertices_that_it_does_not_touch) {
    gpyr_pyramid *pyramid =
        build_text(24, 12, "1: 1.1,1.2 10.3,1.4 9.7,10.1 1.3,9.9; 2: 14.2,2.1 21.9,3.3 17.1,9.8");
    gpyr_editor *editor = editor_of(pyramid);
    assert_ok(gpyr_editor_paint(test_context(), editor, &(gpyr_box){8, 8, 0, 4, 4, 1}, 3));
    assert_ok(gpyr_editor_close(test_context(), editor));
    assert_ok(gpyr_pyramid_check(test_context(), pyramid));
    cr_assert(!has_vertex(pyramid, 9.7, 10.1));
    cr_assert(has_vertex(pyramid, 1.1, 1.2) && has_vertex(pyramid, 10.3, 1.4) &&
              has_vertex(pyramid, 1.3, 9.9));
    cr_assert(has_vertex(pyramid, 14.2, 2.1) && has_vertex(pyramid, 21.9, 3.3) &&
              has_vertex(pyramid, 17.1, 9.8));
    gpyr_pyramid_free(pyramid);
}

Test(from_below, a_merge_only_removes_the_shared_edge) {
    gpyr_pyramid *pyramid =
        build_text(12, 12, "1: 1.1,1.2 10.3,1.4 9.7,10.1; 2: 1.1,1.2 9.7,10.1 1.3,9.9");
    gpyr_editor *editor = editor_of(pyramid);
    assert_ok(gpyr_editor_merge(test_context(), editor, 2, 3));
    assert_ok(gpyr_pyramid_check(test_context(), pyramid));
    assert_level_cells(gpyr_pyramid_map(pyramid, GPYR_LEVEL_EUCLIDEAN), 8, 8, 4);
    cr_assert(has_vertex(pyramid, 1.1, 1.2) && has_vertex(pyramid, 10.3, 1.4) &&
              has_vertex(pyramid, 9.7, 10.1) && has_vertex(pyramid, 1.3, 9.9));
    gpyr_pyramid_free(pyramid);
}

static void paint_at_random(gpyr_editor *editor, gpyr_image *expected, uint64_t *seed) {
    const int64_t width = expected->layout.shape[1];
    const int64_t height = expected->layout.shape[0];
    gpyr_box box = {.x = random_below(seed, width)};
    box.y = random_below(seed, height);
    box.width = 1 + random_below(seed, gp_min(3, width - box.x));
    box.height = 1 + random_below(seed, gp_min(3, height - box.y));
    const gpyr_label label = (gpyr_label)random_below(seed, 5);
    assert_ok(gpyr_editor_paint(test_context(), editor, &box, label));
    for (int64_t y = box.y; y < box.y + box.height; y++) {
        gp_integer_fill(expected->layout.type, expected->samples, y * width + box.x, box.width,
                        label);
    }
}

Test(from_below, random_painting_of_slivers_and_triangles_is_exact) {
    static sketch it;
    uint64_t seed = 5;
    for (int round = 0; round < ROUNDS(60); round++) {
        if (round % 2) {
            sketch_cuts(&it, &seed, 0);
        } else {
            sketch_triangles(&it, &seed);
        }
        gpyr_pyramid *pyramid = NULL;
        gpyr_image *expected = NULL;
        assert_ok(gpyr_modeler_build_from_shapes(test_context(), &it.shapes, &pyramid));
        assert_ok(gpyr_pyramid_draw(test_context(), pyramid, 0, &expected));
        gpyr_editor *editor = editor_of(pyramid);
        for (int step = 0; step < 5; step++) {
            paint_at_random(editor, expected, &seed);
            assert_ok(gpyr_pyramid_check(test_context(), pyramid));
        }
        assert_ok(gpyr_editor_close(test_context(), editor));
        assert_levels_draw(pyramid, expected);
        gpyr_image_free(expected);
        gpyr_pyramid_free(pyramid);
    }
}
