/* The cases that the modeler paper draws. Its pixels are the unit squares around our pointels. */
#include "tests/support/shapes.h"

#include <gpyr/invariants.h>

enum {
    BORDER = GPYR_LEVEL_BORDER,
    ANALYTICAL = GPYR_LEVEL_ANALYTICAL,
    EUCLIDEAN = GPYR_LEVEL_EUCLIDEAN
};

static gpyr_point at(double x, double y) {
    return (gpyr_point){x, y, 0};
}

static bool is_inequality(gpyr_inequality it, int64_t a, int64_t b, int64_t c, bool strict) {
    return it.a == a && it.b == b && it.c == c && it.strict == strict;
}

static void assert_line_of_figure_12(const char *text, gpyr_point far) {
    gpyr_pyramid *pyramid = build_text(22, 10, text);
    gpyr_inequality line[2];
    const gpyr_dart dart = find_dart(pyramid, at(0, 0), far, 10);
    assert_ok(gpyr_modeler_edge_inequalities(test_context(), pyramid, dart, line));
    cr_assert(is_inequality(line[0], -3, 7, 5, false) && is_inequality(line[1], 3, -7, 5, true));
    gpyr_pyramid_free(pyramid);
}

Test(figures, figure_12_is_the_standard_line_of_3x_minus_7y) {
    assert_line_of_figure_12("1: 0,0 7,3 14,0", at(7, 3));
    /* Here the ends give no whole coefficients, and the line is recognised from its pointels. */
    assert_line_of_figure_12("1: 0,0 21.21875,9.09375 21,0", at(21.21875, 9.09375));
}

Test(figures, figure_17_inserts_a_vertex_at_each_pointel_of_an_edge) {
    gpyr_pyramid *pyramid = build_text(6, 4, "1: 1.1,0.9 4.8,2.9 1.2,3.1");
    const gpyr_dart dart = find_dart(pyramid, at(1.1, 0.9), at(4.8, 2.9), 2 * 6 + 2);
    const gpyr_map *border = gpyr_pyramid_map(pyramid, BORDER);
    const gpyr_point pointels[] = {at(1, 1), at(2, 1), at(2, 2), at(3, 2), at(4, 2), at(4, 3)};
    gpyr_path path = {0};
    assert_ok(gpyr_pyramid_edge_path(test_context(), pyramid, ANALYTICAL, dart, &path));
    cr_assert(path.count == 6 && path.points[3].x == 4 && path.points[3].y == 2 &&
              path.points[5].x == 5);
    gpyr_path_free(&path);

    gpyr_dart below = gpyr_pyramid_link(pyramid, EUCLIDEAN, dart, BORDER);
    for (int i = 0; i < 6; i++) {
        gpyr_point point;
        assert_ok(gpyr_pyramid_vertex(test_context(), pyramid, BORDER, below, &point));
        cr_assert(point.x == pointels[i].x && point.y == pointels[i].y, "pointel %d", i);
        cr_assert_eq(gpyr_pyramid_link(pyramid, BORDER, below, EUCLIDEAN),
                     i == 0 ? dart : GPYR_NONE);
        below = gpyr_map_alpha(border, 1, gpyr_map_alpha(border, 0, below));
    }
    gpyr_pyramid_free(pyramid);
}

/* Whether a kernel of one cell takes the first level to the second. */
static bool step_is(const gpyr_pyramid *pyramid, int from, gpyr_operation operation, int dimension,
                    const gpyr_dart *darts, int count, int to) {
    gpyr_context *context = test_context();
    gpyr_kernel *kernel = NULL;
    gpyr_map *result = NULL;
    bool same = false;
    assert_ok(gpyr_kernel_create(context, gpyr_pyramid_map(pyramid, from), &kernel));
    for (int i = 0; i < count; i++) {
        assert_ok(gpyr_kernel_add(context, kernel, operation, dimension, darts[i]));
    }
    assert_ok(gpyr_kernel_apply(context, kernel, &result, NULL));
    assert_ok(gpyr_map_isomorphic(context, result, gpyr_pyramid_map(pyramid, to), &same));
    gpyr_map_free(result);
    gpyr_kernel_free(kernel);
    return same;
}

/* On an image of two pixels, each edge of these shapes is one linel or none. */
Test(figures, figure_18_contracts_an_edge_within_one_square) {
    gpyr_pyramid *pyramid = build_text(2, 1, "1: 0,0 1,0 1.2,0.3 1,1 0,1");
    const gpyr_dart collapsed = find_dart(pyramid, at(1, 0), at(1.2, 0.3), 0);
    cr_assert_eq(gpyr_pyramid_link(pyramid, EUCLIDEAN, collapsed, ANALYTICAL), collapsed);
    cr_assert_eq(gpyr_pyramid_link(pyramid, ANALYTICAL, collapsed, BORDER), GPYR_NONE);
    cr_assert(step_is(pyramid, ANALYTICAL, GPYR_CONTRACT, 1, &collapsed, 1, BORDER));
    gpyr_pyramid_free(pyramid);
}

Test(figures, figure_19_contracts_a_face_that_holds_no_centre) {
    gpyr_pyramid *pyramid = build_text(2, 1, "1: 0,0 0.8,0 0.8,1 0,1; 2: 0.8,0 1.2,0 1.2,1 0.8,1");
    assert_pixels(pyramid, "10");
    assert_level_cells(gpyr_pyramid_map(pyramid, ANALYTICAL), 8, 10, 4);
    assert_level_cells(gpyr_pyramid_map(pyramid, BORDER), 6, 7, 3);
    /* The outer darts of the thin face's two sides survive, and face each other. */
    const gpyr_map *upper = gpyr_pyramid_map(pyramid, ANALYTICAL);
    const gpyr_dart west = find_dart(pyramid, at(0.8, 0), at(0.8, 1), 0);
    const gpyr_dart east = find_dart(pyramid, at(1.2, 0), at(1.2, 1), 1);
    const gpyr_dart below = gpyr_pyramid_link(pyramid, ANALYTICAL, west, BORDER);
    cr_assert_neq(below, GPYR_NONE);
    cr_assert_eq(gpyr_map_alpha(gpyr_pyramid_map(pyramid, BORDER), 2, below),
                 gpyr_pyramid_link(pyramid, ANALYTICAL, east, BORDER));
    cr_assert_eq(gpyr_pyramid_link(pyramid, ANALYTICAL, gpyr_map_alpha(upper, 2, west), BORDER),
                 GPYR_NONE);
    cr_assert_eq(gpyr_pyramid_dart_region(pyramid, ANALYTICAL, gpyr_map_alpha(upper, 2, west)), 3);
    gpyr_pyramid_free(pyramid);
}

Test(figures, a_thin_neck_pinches_a_polygon_into_two_regions) {
    gpyr_pyramid *pyramid = build_text(3, 1, "1: 0,0 3,0 3,1 2,1 2,0.2 1,0.2 1,1 0,1");
    assert_pixels(pyramid, "101");
    cr_assert_eq(gpyr_pyramid_region_count(pyramid, EUCLIDEAN), 2);
    cr_assert_eq(gpyr_pyramid_region_count(pyramid, BORDER), 3);
    gpyr_pyramid_free(pyramid);
}

Test(figures, figure_20_removes_the_vertices_of_one_square_but_the_two_ends) {
    gpyr_pyramid *pyramid =
        build_text(4, 4, "1: 0.7,0.6 2.6,0.8 3,0.6 3.4,0.9 3.1,1 3.3,1.4 2,3.4");
    const gpyr_dart removed[] = {find_dart(pyramid, at(3, 0.6), at(3.4, 0.9), 6),
                                 find_dart(pyramid, at(3.4, 0.9), at(3.1, 1), 6),
                                 find_dart(pyramid, at(3.1, 1), at(3.3, 1.4), 6)};
    for (int i = 0; i < 3; i++) {
        cr_assert_eq(gpyr_pyramid_link(pyramid, EUCLIDEAN, removed[i], ANALYTICAL), GPYR_NONE);
    }
    assert_level_cells(gpyr_pyramid_map(pyramid, ANALYTICAL), 8, 8, 4);
    cr_assert(step_is(pyramid, EUCLIDEAN, GPYR_REMOVE, 0, removed, 3, ANALYTICAL));
    gpyr_pyramid_free(pyramid);
}

Test(figures, a_loop_within_one_square_keeps_one_vertex) {
    gpyr_pyramid *pyramid = build_text(2, 2, "1: 0.8,0.8 1.2,0.8 1.3,1 1.2,1.2 0.8,1.2");
    assert_level_cells(gpyr_pyramid_map(pyramid, ANALYTICAL), 5, 5, 4);
    assert_level_cells(gpyr_pyramid_map(pyramid, BORDER), 8, 8, 2);
    gpyr_pyramid_free(pyramid);
}
