/* What shapes are accepted, what they give, and how the others are refused. */
#include "tests/support/shapes.h"

#include <gpyr/invariants.h>
#include <gpyr/modeler.h>
#include <math.h>

static void expect(int64_t width, int64_t height, const char *text, const char *pixels,
                   int64_t polygons) {
    gpyr_pyramid *pyramid = build_text(width, height, text);
    assert_pixels(pyramid, pixels);
    cr_assert_eq(gpyr_pyramid_region_count(pyramid, GPYR_LEVEL_EUCLIDEAN), polygons, "%s", text);
    gpyr_pyramid_free(pyramid);
}

static void expect_refusal(const char *text, gpyr_status status, const char *words) {
    sketch it;
    sketch_text(&it, 8, 8, text);
    gpyr_pyramid *pyramid = NULL;
    assert_fails(gpyr_modeler_build_from_shapes(test_context(), &it.shapes, &pyramid), status,
                 words);
    cr_assert_null(pyramid);
}

Test(shapes, uncovered_pixels_are_zero) {
    expect(2, 2, "", "00/00", 1);
    expect(3, 2, "5: 1,0 2,0 2,1 1,1", "050/000", 2);
    expect(3, 2, "0: 1,0 2,0 2,1 1,1", "000/000", 1);
}

Test(shapes, rings_run_either_way_and_may_repeat_points) {
    expect(3, 3, "1: 0,0 3,0 3,3 0,3 / 1,1 2,1 2,2 1,2", "111/101/111", 2);
    expect(3, 3, "1: 0,0 0,3 0,3 3,3 3,0 0,0 / 1,1 2,1 2,2 1,2 1,1; 2: 1,1 1,2 2,2 2,1",
           "111/121/111", 2);
}

Test(shapes, rings_may_touch) {
    expect(3, 3, "1: 0,0 3,0 3,2 2,2 2,3 0,3 / 1,1 2,1 2,2 1,2", "111/101/110", 3);
    expect(3, 3, "1: 0,0 3,0 3,2 2,2 2,1 1,1 1,2 2,2 2,3 0,3", "111/101/110", 3);
    expect(3, 3, "1: 0,0 3,0 3,3 0,3 / 1.5,0 2,2 1,2", "101/101/111", 2);
    expect(2, 2, "1: 0,0 1,0 1,1 0,1; 1: 1,1 2,1 2,2 1,2", "10/01", 4);
}

Test(shapes, what_has_no_area_is_left_out) {
    expect(3, 1, "1: 0,0 1,0 1,0.5 2.7,0.5 1,0.5 1,1 0,1; 2: 2,0 2.5,0.2 3,0.4", "100", 2);
}

Test(shapes, neighbours_of_one_label_are_joined) {
    expect(2, 1, "4: 0,0 1.2,0 0.9,1 0,1; 4: 1.2,0 2,0 2,1 0.9,1", "44", 1);
}

Test(shapes, what_is_past_the_frame_is_cut_off) {
    expect(2, 2, "3: -5,-5 9,-5 9,9 -5,9", "33/33", 1);
    expect(2, 2, "3: 5,5 9,5 9,9", "00/00", 1);
    expect(2, 2, "3: -9,-9 9,-9 9,9 -9,9 / -1,-1 3,-1 3,3 -1,3", "00/00", 1);
    expect(3, 2, "3: 0,-2 3,-2 3,1 2,1 2,-1 1,-1 1,1 0,1", "303/000", 3);
    expect(3, 3, "3: -1e12,-1e12 1e12,-1e12 1e12,1e12", "333/033/003", 2);
}

Test(shapes, a_centre_on_an_edge_goes_to_the_greater_x_or_else_y) {
    expect(3, 3, "1: 0.5,0.5 2.5,0.5 2.5,2.5 0.5,2.5", "110/110/000", 2);
    expect(2, 2, "1: 0,0 2,0 0,2", "10/00", 2);
    expect(2, 1,
           "1: 0.5000000000000001,0 1.5000000000000002,0 1.5000000000000002,1 0.5000000000000001,1",
           "01", 3);
}

Test(shapes, neighbours_meet_in_a_t_that_doubles_cannot_hold) {
    expect(3, 2, "1: 0,0 3,0 3,1 0,0.7; 2: 0,0.7 1,0.8 1,2 0,2; 3: 1,0.8 3,1 3,2 1,2", "111/233",
           3);
    expect(3, 1, "1: 0,0 3,0 3,1; 2: 0,0 1,0.333333 1,1 0,1; 3: 1,0.333333 2,0.666667 3,1 1,1",
           "211", 3);
    expect(2, 1, "1: 0,0 0.9,0 0.9,1 0,1; 2: 0.8999999999999999,0 2,0 2,1 0.9000000000000001,1",
           "12", 2);
}

Test(shapes, coarser_coordinates_take_a_wider_snap) {
    sketch it;
    sketch_text(&it, 3, 1, "1: 0,0 3,0 3,1; 2: 0,0 1,0.33 1,1 0,1; 3: 1,0.33 3,1 1,1");
    gpyr_pyramid *pyramid = NULL;
    assert_fails(gpyr_modeler_build_from_shapes(test_context(), &it.shapes, &pyramid),
                 GPYR_ERROR_PRECONDITION, "overlap");
    it.shapes.snap = 0.01;
    assert_ok(gpyr_modeler_build_from_shapes(test_context(), &it.shapes, &pyramid));
    cr_assert_eq(gpyr_pyramid_region_count(pyramid, GPYR_LEVEL_EUCLIDEAN), 3);
    gpyr_pyramid_free(pyramid);
}

Test(shapes, coordinates_are_kept_to_the_last_digit) {
    gpyr_pyramid *pyramid = build_text(3, 3, "1: 0.1,0.2 2.9,0.30000000000000004 1.7,2.6");
    cr_assert_geq(find_dart(pyramid, (gpyr_point){0.1, 0.2, 0}, (gpyr_point){2.9, 0.1 + 0.2, 0}, 4),
                  0);
    gpyr_pyramid_free(pyramid);
}

Test(shapes, overlaps_are_refused_with_the_features_and_a_point) {
    const gpyr_status refused = GPYR_ERROR_PRECONDITION;
    expect_refusal("1: 0,0 1,0 1,1; 1: 2,2 5,2 5,5 2,5; 1: 4,3.5 7,3.5 7,7 4,7", refused,
                   "features 2 and 3 overlap at (5, 3.5)");
    expect_refusal("1: 1,1 7,1 7,7 1,7; 2: 3,3 4,3 4,4", refused,
                   "features 1 and 2 overlap at (3, 3)");
    expect_refusal("1: 1,1 7,1 7,7; 2: 7,7 7,1 1,1", refused, "features 1 and 2 overlap");
    expect_refusal("1: 0,0 4,0 4,8 0,8; 2: 3.9999,0 8,0 8,8 3.9999,8", refused,
                   "features 1 and 2 overlap");
    expect_refusal("1: -9,-9 9,-9 9,9 -9,9; 2: -3,-3.25 -2,-3 -2,-2", refused,
                   "overlap at (-3, -3.25)");
}

Test(shapes, a_shape_that_crosses_itself_is_refused) {
    const gpyr_status refused = GPYR_ERROR_PRECONDITION;
    expect_refusal("9: 1,1 5,5 5,1 1,5", refused, "feature 1 crosses or overlaps itself");
    expect_refusal("9: 1,1 5,5 5,1 1,5", refused, "(3, 3)");
    expect_refusal("9: 1,1 3,3 6,6 6,0 3,3 1,5", refused, "feature 1 crosses");
    expect_refusal("9: 1,1 5,1 5,5 1,1 5,1 5,5", refused, "feature 1 crosses");
    expect_refusal("9: 1,1 3,1 3,3 / 5,5 6,5 6,6", refused, "hole outside");
    expect_refusal("9: 0,0 8,0 8,8 0,8 / 1,1 7,1 7,7 1,7 / 3,3 4,3 4,4", refused, "feature 1");
}

Test(shapes, bad_numbers_are_refused) {
    expect_refusal("1: 0,0 1,0 1,1; 1: 2,2 nan,2 3,3", GPYR_ERROR_ARGUMENT, "feature 2");
    expect_refusal("1: 0,0 1e13,0 1,1", GPYR_ERROR_ARGUMENT, "1e12");
    gpyr_pyramid *pyramid = NULL;
    const gpyr_shapes bad[] = {{.width = 0, .height = 1},
                               {.width = 1, .height = 1, .snap = NAN},
                               {.width = 1, .height = 1, .count = -1}};
    for (size_t i = 0; i < sizeof bad / sizeof *bad; i++) {
        assert_fails(gpyr_modeler_build_from_shapes(test_context(), &bad[i], &pyramid),
                     GPYR_ERROR_ARGUMENT, "");
    }
}

Test(shapes, conversions_go_down_in_order) {
    gpyr_context *context = test_context();
    sketch it;
    sketch_text(&it, 3, 2, "1: 0.9,0.1 2.1,0.1 2.2,0.2 2.1,0.3 2,1.2 1,1.2");
    gpyr_descent *descent = NULL;
    gpyr_pyramid *pyramid = NULL;
    assert_ok(gpyr_descent_create(context, &it.shapes, &descent));
    assert_level_cells(gpyr_descent_map(descent, GPYR_LEVEL_EUCLIDEAN), 10, 10, 4);
    cr_assert_null(gpyr_descent_map(descent, GPYR_LEVEL_ANALYTICAL));
    assert_fails(gpyr_descent_to_border(context, descent), GPYR_ERROR_PRECONDITION, "next");
    assert_ok(gpyr_descent_to_analytical(context, descent));
    assert_level_cells(gpyr_descent_map(descent, GPYR_LEVEL_ANALYTICAL), 9, 9, 4);
    assert_fails(gpyr_descent_to_analytical(context, descent), GPYR_ERROR_PRECONDITION, "next");
    assert_ok(gpyr_descent_to_border(context, descent));
    assert_level_cells(gpyr_descent_map(descent, GPYR_LEVEL_BORDER), 12, 13, 3);
    assert_ok(gpyr_descent_to_pixel(context, descent, &pyramid));
    assert_fails(gpyr_descent_to_analytical(context, descent), GPYR_ERROR_PRECONDITION, "next");
    gpyr_descent_free(descent);
    assert_pixels(pyramid, "010/000");
    gpyr_pyramid_free(pyramid);
}

Test(shapes, conversions_go_up_in_order) {
    gpyr_context *context = test_context();
    gpyr_image *image = image_from_text("1122/1222/3322");
    gpyr_pyramid *stepped = NULL, *whole = NULL;
    assert_ok(gpyr_modeler_create(context, image, &stepped));
    assert_fails(gpyr_ascent_to_analytical(context, stepped), GPYR_ERROR_PRECONDITION, "level 1");
    assert_ok(gpyr_ascent_to_border(context, stepped));
    assert_ok(gpyr_ascent_to_analytical(context, stepped));
    assert_ok(gpyr_ascent_to_euclidean(context, stepped));
    assert_fails(gpyr_ascent_to_euclidean(context, stepped), GPYR_ERROR_PRECONDITION, "level 2");
    assert_ok(gpyr_pyramid_check(context, stepped));
    assert_ok(gpyr_modeler_build(context, image, &whole));
    cr_assert(gpyr_map_equal(gpyr_pyramid_map(stepped, 3), gpyr_pyramid_map(whole, 3)));
    gpyr_pyramid_free(stepped);
    gpyr_pyramid_free(whole);
    gpyr_image_free(image);
}

static gpyr_status ascend(gpyr_context *context, void *image) {
    gpyr_pyramid *pyramid = NULL;
    gpyr_status status = gpyr_modeler_create(context, image, &pyramid);
    if (status != GPYR_OK) {
        return status;
    }
    status = gpyr_ascent_to_border(context, pyramid);
    if (status == GPYR_OK) {
        status = gpyr_ascent_to_analytical(context, pyramid);
    }
    assert_ok(gpyr_pyramid_check(test_context(), pyramid));
    gpyr_pyramid_free(pyramid);
    return status;
}

Test(shapes, a_failed_conversion_leaves_a_valid_pyramid) {
    gpyr_image *image = image_from_text("1122/1222/3322");
    fail_each_allocation(ascend, image);
    gpyr_image_free(image);
}

static gpyr_status build_and_check(gpyr_context *context, void *user) {
    gpyr_pyramid *pyramid = NULL;
    gpyr_status status = gpyr_modeler_build_from_shapes(context, user, &pyramid);
    if (status == GPYR_OK) {
        status = gpyr_pyramid_check(context, pyramid);
    }
    gpyr_pyramid_free(pyramid);
    return status;
}

Test(shapes, any_allocation_may_fail) {
    sketch it;
    sketch_text(&it, 4, 4, "1: -1,-1 3,0 3,3 0,3 / 1,1 2,1 2,2; 2: 3,1 5,1 3,2");
    fail_each_allocation(build_and_check, &it.shapes);
}
