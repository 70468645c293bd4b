/* Edits from above. */
#include "levels/modeler/tiling/tiling.h"
#include "tests/support/shapes.h"

#include <gpyr/edit.h>
#include <gpyr/topological.h>
#include <string.h>

#define assert_crosses(call) assert_fails(call, GPYR_ERROR_PRECONDITION, "cross or touch")
#define assert_folds(call) assert_fails(call, GPYR_ERROR_PRECONDITION, "inside out or land in")

typedef struct session {
    gpyr_pyramid *pyramid;
    gpyr_editor *editor;
} session;

static session edit(gpyr_pyramid *pyramid) {
    session it = {.pyramid = pyramid};
    assert_ok(gpyr_editor_open(test_context(), pyramid, &it.editor));
    return it;
}

static gpyr_pyramid *build_image(gpyr_image *image) {
    gpyr_pyramid *pyramid = NULL;
    assert_ok(gpyr_modeler_build(test_context(), image, &pyramid));
    gpyr_image_free(image);
    return pyramid;
}

static gpyr_status move(session it, double x, double y, double to_x, double to_y) {
    return gpyr_editor_move_vertex(test_context(), it.editor, (gpyr_point){x, y, 0},
                                   (gpyr_point){to_x, to_y, 0});
}

static gpyr_status transform(session it, double x, double y, const double matrix[6]) {
    return gpyr_editor_transform(test_context(), it.editor, (gpyr_point){x, y, 0}, matrix);
}

static gpyr_status translate(session it, double x, double y, double by_x, double by_y) {
    return transform(it, x, y, (const double[]){1, 0, by_x, 0, 1, by_y});
}

static void finish(session it, const char *pixels) {
    assert_ok(gpyr_pyramid_check(test_context(), it.pyramid));
    assert_ok(gpyr_editor_close(test_context(), it.editor));
    assert_ok(gpyr_pyramid_check(test_context(), it.pyramid));
    assert_pixels(it.pyramid, pixels);
    gpyr_pyramid_free(it.pyramid);
}

Test(edits, a_vertex_slides_along_the_frame) {
    const session it = edit(build_image(image_from_text("1122/1122/1122")));
    assert_fails(move(it, 2, 0, 2, 1), GPYR_ERROR_PRECONDITION, "may only slide");
    assert_fails(move(it, 0, 0, 1, 0), GPYR_ERROR_PRECONDITION, "may only slide");
    assert_crosses(move(it, 2, 0, 4, 0));
    assert_fails(move(it, 2, 0, 5, 0), GPYR_ERROR_PRECONDITION, "leave the image");
    assert_ok(move(it, 2.3, 0.4, 3.9, 0));
    finish(it, "1111/1112/1122");
}

Test(edits, edges_may_neither_cross_nor_touch) {
    const session it = edit(build_text(8, 4, "1: 1,1 3,1 3,3 1,3; 2: 5,1 7,1 7,3 5,3"));
    assert_crosses(move(it, 3, 1, 6, 2));
    assert_crosses(move(it, 3, 1, 5, 2));
    assert_crosses(move(it, 3, 1, 5, 1));
    assert_crosses(move(it, 3, 1, 3, 3));
    assert_crosses(move(it, 3, 1, 3, 0));
    assert_crosses(move(it, 3, 1, 0.5, 2));
    finish(it, "00000000/01100220/01100220/00000000");
}

Test(edits, a_polygon_may_not_fold_or_swallow_another) {
    const session it = edit(build_text(9, 3, "1: 2,0.2 2,2.8 3,1.5; 2: 4,1.4 4.2,1.4 4.1,1.6"));
    assert_folds(move(it, 3, 1.5, 1, 1.5));
    assert_folds(move(it, 3, 1.5, 8, 1.5));
    assert_folds(translate(it, 4.1, 1.5, -1.8, 0));
    assert_ok(translate(it, 4.1, 1.5, -3.6, 0));
    finish(it, "000000000/201000000/000000000");
}

Test(edits, a_polygon_carries_what_it_encloses) {
    const session it = edit(build_text(
        12, 5, "1: 0.2,0.2 4.8,0.2 4.8,4.8 0.2,4.8 / 1,1 4,1 4,4 1,4; 2: 2,2 3,2 3,3 2,3"));
    assert_ok(translate(it, 4.5, 2.5, 6, 0));
    finish(it, "000000111110/000000100010/000000102010/000000100010/000000111110");
}

Test(edits, a_polygon_is_turned_scaled_and_mirrored) {
    const session it = edit(build_text(6, 6, "1: 1,1 2,1 2,2 3,2 3,3 1,3"));
    assert_ok(transform(it, 1.5, 1.5, (const double[]){0, -1, 4, 1, 0, 0}));
    assert_pixels(it.pyramid, "000000/011000/010000/000000/000000/000000");
    assert_ok(transform(it, 1.5, 1.5, (const double[]){-2, 0, 7, 0, 2, -1}));
    finish(it, "000000/011110/011110/000110/000110/000000");
}

Test(edits, neighbours_stretch) {
    const session it = edit(build_text(5, 3, "1: 1,1 2,1 2,2 1,2; 2: 2,1 3,1 3,2 2,2"));
    assert_ok(translate(it, 2.5, 1.5, 1, 0));
    finish(it, "00000/01120/00000");
}

Test(edits, a_polygon_without_pixels_can_get_them_back) {
    const session it = edit(build_text(3, 3, "7: 1,1 2,1 2,2 1,2"));
    assert_ok(transform(it, 1.5, 1.5, (const double[]){0.125, 0, 0.75, 0, 0.125, 0.75}));
    cr_assert_eq(gpyr_editor_region_count(it.editor), 1);
    assert_ok(translate(it, 0.9, 0.9, 1.55, -0.45));
    finish(it, "007/000/000");
}

Test(edits, an_edit_from_below_may_follow) {
    const session it = edit(build_text(5, 3, "1: 1,1 2,1 2,2 1,2"));
    assert_ok(translate(it, 1.5, 1.5, 1, 0));
    assert_ok(
        gpyr_editor_paint(test_context(), it.editor, &(gpyr_box){.width = 1, .height = 3}, 2));
    assert_ok(gpyr_pyramid_check(test_context(), it.pyramid));
    assert_ok(translate(it, 2.5, 1.5, 1, 0));
    finish(it, "20000/20010/20000");
}

Test(edits, bad_arguments_are_refused) {
    session it = edit(build_text(6, 6, ""));
    assert_fails(move(it, 3, 3, 4, 4), GPYR_ERROR_ARGUMENT, "no vertex within one pixel of (3, 3)");
    assert_fails(move(it, 1e300, -1e300, 4, 4), GPYR_ERROR_ARGUMENT, "no vertex");
    assert_fails(move(it, 0, 0, NAN, 0), GPYR_ERROR_ARGUMENT, "not finite");
    assert_fails(translate(it, 6, 1, 0, 0), GPYR_ERROR_ARGUMENT, "outside the image");
    assert_fails(transform(it, 1, 1, (const double[]){1, 2, 0, 2, 4, 0}), GPYR_ERROR_ARGUMENT,
                 "singular");
    gpyr_pyramid_free(it.pyramid);
    gpyr_image *image = image_from_text("12");
    assert_ok(gpyr_topological_build(test_context(), image, NULL, &it.pyramid));
    assert_fails(move(edit(it.pyramid), 1, 0, 1.5, 0), GPYR_ERROR_ARGUMENT, "only a 2D modeler");
    gpyr_pyramid_free(it.pyramid);
    gpyr_image_free(image);
}

/* Judges a move on the whole tiling, where the editor looks at a window. */
static bool move_is_valid(const gp_tiling *tiling, gp_xy from, gp_xy to) {
    gp_tiling moved = *tiling;
    moved.edges = gp_duplicate(NULL, tiling->edges, tiling->edge_count, sizeof(gp_edge));
    bool valid = true;
    for (int64_t end = 0; end < 2 * moved.edge_count; end++) {
        gp_xy *at = &moved.edges[end / 2].end[end % 2];
        valid &= !gp_same_point(*at, to) || gp_same_point(from, to);
        *at = gp_same_point(*at, from) ? to : *at;
    }
    uint32_t *around = NULL;
    valid &= gp_tiling_verify(NULL, &moved, &around) == GPYR_OK;
    gp_free(around);
    gp_free(moved.edges);
    return valid;
}

/* Steps on a coarse grid half of the time, so that vertices and edges often meet exactly. */
static double nudged(uint64_t *seed, double from, double reach) {
    const double to = from + random_real(seed, -reach, reach);
    return random_below(seed, 4) == 0 ? from : random_below(seed, 2) ? to : round(2 * to) / 2;
}

static gpyr_status random_move(session it, uint64_t *seed, gpyr_point at) {
    const double reach = random_below(seed, 4) ? 1.5 : 20;
    const double x = nudged(seed, at.x, reach);
    const gp_xy to = {x + 0.0, nudged(seed, at.y, reach) + 0.0};
    const bool judged = gp_has_tiling(it.pyramid);
    const bool valid = judged && move_is_valid(gp_tiling_of(it.pyramid), (gp_xy){at.x, at.y}, to);
    const gpyr_status status = move(it, at.x, at.y, to.x, to.y);
    if (judged && valid != (status == GPYR_OK)) {
        cr_assert_fail("(%g, %g) to (%g, %g): %s", at.x, at.y, to.x, to.y,
                       gpyr_context_message(test_context()));
    }
    return status;
}

static gpyr_status random_transform(session it, uint64_t *seed, gpyr_point at) {
    const bool wild = random_below(seed, 2);
    const double angle = random_real(seed, -0.2, 0.2) * (wild ? 15 : 1);
    const double scale = random_real(seed, 0.6, 1.4),
                 mirror = wild && random_below(seed, 2) ? -1 : 1;
    double m[6] = {mirror * scale * cos(angle), -scale * sin(angle), 0,
                   mirror * scale * sin(angle), scale * cos(angle),  0};
    m[2] = nudged(seed, at.x, wild ? 12 : 0.5) - m[0] * at.x - m[1] * at.y;
    m[5] = nudged(seed, at.y, wild ? 12 : 0.5) - m[3] * at.x - m[4] * at.y;
    const int64_t *shape = gpyr_pyramid_layout(it.pyramid)->shape;
    const double x = fmin(fabs(nudged(seed, at.x, 0.3)), (double)shape[1] - 0.01);
    return transform(it, x, fmin(fabs(nudged(seed, at.y, 0.3)), (double)shape[0] - 0.01), m);
}

/* Closes the editor. */
static void assert_like_a_rebuild(session it) {
    gpyr_context *context = test_context();
    const int64_t regions = gpyr_editor_region_count(it.editor);
    assert_ok(gpyr_editor_close(context, it.editor));
    assert_ok(gpyr_pyramid_check(context, it.pyramid));
    gpyr_pyramid *rebuilt = rebuild_from_polygons(it.pyramid, GPYR_LEVEL_EUCLIDEAN);
    gpyr_image *labels = NULL;
    assert_ok(gpyr_pyramid_draw(context, rebuilt, GPYR_LEVEL_PIXEL, &labels));
    assert_levels_draw(it.pyramid, labels);
    bool same = regions == gpyr_pyramid_region_count(rebuilt, 0);
    for (int level = 0; level < 4; level++) {
        int64_t cells[2][3];
        assert_ok(gpyr_pyramid_count_cells(context, it.pyramid, level, cells[0]));
        assert_ok(gpyr_pyramid_count_cells(context, rebuilt, level, cells[1]));
        same &= memcmp(cells[0], cells[1], sizeof cells[0]) == 0;
    }
    if (!same) {
        cr_assert_fail("a rebuild has other cells or regions");
    }
    gpyr_image_free(labels);
    gpyr_pyramid_free(rebuilt);
}

/* Returns how many edits were accepted. Takes the pyramid. */
static int edit_at_random(gpyr_pyramid *pyramid, uint64_t *seed, int steps) {
    session it = edit(pyramid);
    int accepted = 0;
    for (int step = 0; step < steps; step++) {
        const gpyr_map *map = gpyr_pyramid_map(pyramid, GPYR_LEVEL_EUCLIDEAN);
        gpyr_point at;
        assert_ok(gpyr_pyramid_vertex(test_context(), pyramid, GPYR_LEVEL_EUCLIDEAN,
                                      random_below(seed, map->limit), &at));
        const gpyr_status status =
            (random_below(seed, 2) ? random_move : random_transform)(it, seed, at);
        assert_ok(status == GPYR_ERROR_PRECONDITION ? GPYR_OK : status);
        if (status != GPYR_OK) {
            continue;
        }
        assert_ok(gpyr_pyramid_check(test_context(), pyramid));
        if (++accepted % 8 == 0) {
            assert_like_a_rebuild(it);
            it = edit(pyramid);
        }
    }
    assert_like_a_rebuild(it);
    gpyr_pyramid_free(pyramid);
    return accepted;
}

Test(edits, random_edits_of_a_modeler_built_from_below) {
    uint64_t seed = 1;
    int accepted = 0;
    for (int round = 0; round < ROUNDS(6); round++) {
        accepted += edit_at_random(
            build_image(random_image(&seed, 2, (const int64_t[]){12, 20}, 3, 90)), &seed, 200);
    }
    cr_assert_gt(accepted, ROUNDS(120));
}

Test(edits, random_edits_of_slivers) {
    uint64_t seed = 2;
    int accepted = 0;
    for (int round = 0; round < 9; round++) {
        sketch it;
        sketch_cuts(&it, &seed, 0);
        gpyr_pyramid *pyramid = NULL;
        assert_ok(gpyr_modeler_build_from_shapes(test_context(), &it.shapes, &pyramid));
        accepted += edit_at_random(pyramid, &seed, 200);
    }
    cr_assert_gt(accepted, 90);
}

Test(edits, random_edits_of_islands) {
    uint64_t seed = 3;
    gpyr_pyramid *pyramid = build_text(40, 36,
                                       "1: 2,2 19,3 18,20 3,17 / 5,5 12,5 12,12 5,12 / 12,12 15,12 "
                                       "15,15; 2: 7,7 9,7 9,9; 3: 9,7 10,9 9,9;"
                                       "4: 25,5 30,5 30,9; 5: 25.1,25.1 25.2,25 25.3,25.1 "
                                       "25.3,25.3 25.1,25.3; 4: 5,28 9,28 9,33 7,30 5,33;"
                                       "6: 33,20 36,20 36,23; 6: 36,23 38,23 38,26");
    cr_assert_gt(edit_at_random(pyramid, &seed, ROUNDS(900)), ROUNDS(150));
}

/* An edit that fails must leave what it found. */
static gpyr_status edit_twice(gpyr_context *context, void *user) {
    (void)user;
    const session it = edit(build_image(image_from_text("000000/011000/011000/000000")));
    const char *pixels = "000000/011000/011000/000000";
    gpyr_status status = gpyr_editor_transform(context, it.editor, (gpyr_point){2, 2, 0},
                                               (const double[]){1, 0, 2, 0, 1, 0});
    if (status == GPYR_OK) {
        pixels = "000000/000110/000110/000000";
        status = gpyr_editor_move_vertex(context, it.editor, (gpyr_point){3, 1, 0},
                                         (gpyr_point){3, 0.9, 0});
    }
    finish(it, pixels);
    return status;
}

Test(edits, any_allocation_may_fail) {
    fail_each_allocation(edit_twice, NULL);
}
