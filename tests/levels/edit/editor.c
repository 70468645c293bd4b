/* Ids, labels, hooks and refusals. */
#include "tests/levels/edit/bench.h"

#include <gpyr/attribute.h>
#include <gpyr/polygon.h>
#include <gpyr/regions.h>
#include <gpyr/storage.h>
#include <gpyr/topological.h>

static gpyr_status paint(const bench *it, int64_t x, int64_t y, gpyr_label label) {
    return gpyr_editor_paint(test_context(), it->editor, &(gpyr_box){x, y, 0, 1, 1, 1}, label);
}

static bool never(void *user, int64_t pixel, int64_t other) {
    (void)user, (void)pixel, (void)other;
    return false;
}

static void finish(bench *it) {
    read_labels(it);
    assert_as_rebuilt(it);
    close_bench(it);
}

Test(editor, a_merge_can_disconnect_a_boundary_and_a_split_can_make_a_hole) {
    bench it = open_bench(TOPOLOGICAL, image_from_text("11222/13332/13332/13332/11222"));
    cr_assert_eq(gpyr_editor_parent(it.editor, 3), 0);
    assert_ok(gpyr_editor_merge(test_context(), it.editor, 2, 1));
    cr_assert_eq(gpyr_editor_parent(it.editor, 3), 2);

    gpyr_point square[] = {{2, 2, 0}, {3, 2, 0}, {3, 3, 0}, {2, 3, 0}, {2, 2, 0}};
    assert_ok(
        gpyr_editor_insert_contour(test_context(), it.editor, &(gpyr_path){square, 5, 5}, NULL));
    assert_draws(&it, "22222/23332/23432/23332/22222");
    cr_assert_eq(gpyr_editor_parent(it.editor, 4), 3);
    finish(&it);
}

Test(editor, the_largest_part_and_the_lowest_id_stay) {
    bench it = open_bench(MODELER, image_from_text("111111"));
    assert_ok(paint(&it, 1, 0, 2));
    cr_assert(region_at(&it, 5, 0) == 1 && region_at(&it, 0, 0) > 1);
    assert_ok(paint(&it, 1, 0, 1));
    cr_assert(region_at(&it, 0, 0) == 1 && gpyr_editor_region_count(it.editor) == 1);
    finish(&it);
}

Test(editor, labels_are_widened_to_hold_a_new_one) {
    for (int dimension = 2; dimension <= 3; dimension++) {
        bench it =
            open_bench(TOPOLOGICAL, image_from_text(dimension == 2 ? "12/34" : "12/34|56/78"));
        assert_ok(paint(&it, 0, 0, 256));
        cr_assert_eq(gpyr_pyramid_layout(it.pyramid)->type, GPYR_UINT16);
        assert_ok(paint(&it, 1, 0, UINT64_MAX));
        read_labels(&it);
        cr_assert(it.labels[0] == 256 && it.labels[1] == UINT64_MAX && it.labels[2] == 3);
        finish(&it);
    }
}

Test(editor, signed_labels_keep_their_sign_and_their_order) {
    int8_t samples[] = {-5, 127, 3, 3};
    gpyr_image *image = NULL;
    assert_ok(
        gpyr_image_wrap(test_context(), &(gpyr_layout){2, {1, 4}, GPYR_INT8, 1}, samples, &image));
    bench it = open_bench(MODELER, image);
    assert_ok(gpyr_editor_erode(test_context(), it.editor, 127, 1));
    cr_assert_eq((int64_t)gpyr_editor_region_label(it.editor, region_at(&it, 1, 0)), -5);
    assert_ok(gpyr_editor_split(test_context(), it.editor, 3, never, NULL, NULL));
    read_labels(&it);
    cr_assert(it.labels[3] == 128 && gpyr_pyramid_layout(it.pyramid)->type == GPYR_INT16);
    finish(&it);
}

Test(editor, refused_edits_change_nothing) {
    gpyr_context *context = test_context();
    bench it = open_bench(MODELER, image_from_text("1123/1123"));
    gpyr_editor *editor = it.editor;
    assert_fails(gpyr_editor_merge(context, editor, 1, 3), GPYR_ERROR_PRECONDITION, "not adjacent");
    assert_fails(gpyr_editor_merge(context, editor, 1, 0), GPYR_ERROR_ARGUMENT, "no region 0");
    assert_fails(paint(&it, 4, 0, 1), GPYR_ERROR_ARGUMENT, "leaves the image along x");
    assert_fails(paint(&it, 0, INT64_MAX, 1), GPYR_ERROR_ARGUMENT, "leaves the image along y");
    assert_fails(gpyr_editor_paint(context, editor, &(gpyr_box){0}, 1), GPYR_ERROR_ARGUMENT,
                 "empty");
    assert_fails(
        gpyr_editor_paint_pixels(context, editor, &(gpyr_list){(int64_t[]){0, 8}, 2, 2}, 7),
        GPYR_ERROR_ARGUMENT, "no pixel 8");
    assert_fails(gpyr_editor_dilate(context, editor, 1, -1), GPYR_ERROR_ARGUMENT, "negative");
    gpyr_point points[] = {{0, 0, 0}, {1, 1, 0}, {1, 2.5, 0}};
    assert_fails(gpyr_editor_insert_contour(context, editor, &(gpyr_path){points, 2, 2}, NULL),
                 GPYR_ERROR_ARGUMENT, "neither horizontal nor vertical");
    assert_fails(gpyr_editor_insert_contour(context, editor, &(gpyr_path){points + 1, 2, 2}, NULL),
                 GPYR_ERROR_ARGUMENT, "point 2");
    gpyr_image *volume = image_from_text("1|1");
    assert_fails(
        gpyr_editor_combine(context, editor, GPYR_UNION, &(gpyr_mask){.image = volume}, 1, 0),
        GPYR_ERROR_ARGUMENT, "the mask is 3D");
    assert_fails(gpyr_editor_track_moments(context, editor, volume), GPYR_ERROR_ARGUMENT, "shape");
    gpyr_image_free(volume);
    assert_as_rebuilt(&it);
    close_bench(&it);
}

Test(editor, what_needs_numbered_regions_waits_for_the_close) {
    gpyr_context *context = test_context();
    bench it = open_bench(MODELER, image_from_text("12"));
    gpyr_editor *second = NULL;
    gpyr_regions *regions = NULL;
    gpyr_polygons *polygons = NULL;
    const gpyr_status refusal = GPYR_ERROR_PRECONDITION;
    assert_fails(gpyr_editor_open(context, it.pyramid, &second), refusal, "open editor");
    assert_fails(gpyr_pyramid_save(context, it.pyramid, scratch_path("a.h5")), refusal,
                 "open editor");
    assert_fails(gpyr_regions_create(context, it.pyramid, 3, &regions), refusal, "open editor");
    assert_fails(gpyr_polygons_create(context, it.pyramid, 3, &polygons), refusal, "open editor");
    close_bench(&it);
}

Test(editor, only_whole_pyramids_of_labels_are_opened) {
    gpyr_image *image = image_from_text("12");
    gpyr_pyramid *pyramid = NULL;
    gpyr_editor *editor = NULL;
    assert_ok(gpyr_topological_build(test_context(), image,
                                     &(gpyr_topological_options){.top_level = 2}, &pyramid));
    assert_fails(gpyr_editor_open(test_context(), pyramid, &editor), GPYR_ERROR_ARGUMENT,
                 "four levels");
    gpyr_pyramid_free(pyramid);
    assert_ok(gpyr_topological_build_plain(test_context(), image, &pyramid));
    assert_fails(gpyr_editor_open(test_context(), pyramid, &editor), GPYR_ERROR_ARGUMENT,
                 "is custom");
    gpyr_pyramid_free(pyramid);
    gpyr_image_free(image);
}

typedef struct spy {
    const bench *it;
    bool refuses;
    int64_t before, after; /* the regions that each saw */
    gpyr_edit_kind kind;
    gpyr_status nested;
} spy;

static gpyr_status look_before(gpyr_context *context, void *user, const gpyr_change *change) {
    spy *self = user;
    self->before = gpyr_editor_region_count(self->it->editor);
    self->kind = change->kind;
    self->nested = paint(self->it, 0, 0, 9);
    return self->refuses ? gpyr_context_fail(context, GPYR_ERROR_CANCELLED, "not now") : GPYR_OK;
}

static void look_after(void *user, const gpyr_change *change) {
    spy *self = user;
    self->after = gpyr_editor_region_count(self->it->editor);
    require(change->merger_count == 1 && change->mergers[0].absorbed == 2);
    gpyr_editor_remove_hooks(self->it->editor, user);
}

Test(editor, hooks_see_both_states_and_may_cancel) {
    bench it = open_bench(TOPOLOGICAL, image_from_text("123"));
    spy spies[] = {{.it = &it}, {.it = &it, .refuses = true}};
    for (int i = 0; i < 2; i++) {
        assert_ok(gpyr_editor_add_hooks(test_context(), it.editor,
                                        &(gpyr_edit_hooks){look_before, look_after, &spies[i]}));
    }
    assert_fails(paint(&it, 1, 0, 7), GPYR_ERROR_CANCELLED, "not now");
    cr_assert(spies[0].kind == GPYR_EDIT_PAINT && spies[0].after == 0);
    assert_as_rebuilt(&it);

    spies[1].refuses = false;
    assert_ok(gpyr_editor_merge(test_context(), it.editor, 1, 2));
    assert_ok(gpyr_editor_merge(test_context(), it.editor, 1, 3));
    for (int i = 0; i < 2; i++) {
        cr_assert(spies[i].before == 3 && spies[i].after == 2 && spies[i].kind == GPYR_EDIT_MERGE);
        cr_assert_eq(spies[i].nested, GPYR_ERROR_PRECONDITION);
    }
    finish(&it);
}

static bool stop(void *user, const char *task, double fraction) {
    (void)user, (void)task, (void)fraction;
    return false;
}

Test(editor, a_large_edit_can_be_cancelled) {
    gpyr_context *context = NULL;
    gpyr_image *image = NULL;
    gpyr_pyramid *pyramid = NULL;
    gpyr_editor *editor = NULL;
    assert_ok(gpyr_context_create(&(gpyr_context_options){.progress = stop}, &context));
    assert_ok(
        gpyr_image_create(test_context(), &(gpyr_layout){2, {1024, 1025}, GPYR_UINT8, 1}, &image));
    assert_ok(build_with(test_context(), MODELER, image, &pyramid));
    assert_ok(gpyr_editor_open(test_context(), pyramid, &editor));
    cr_assert_eq(gpyr_editor_paint(context, editor, &(gpyr_box){0, 0, 0, 1025, 1024, 1}, 1),
                 GPYR_ERROR_CANCELLED);
    cr_assert(gpyr_editor_region_size(editor, 1) == 1024 * 1025 &&
              gpyr_editor_region_label(editor, 1) == 0);

    /* Two specks far apart in one region must not start a search between them. */
    const uint64_t before = gpyr_context_memory_peak(context);
    gpyr_context_free(context);
    assert_ok(gpyr_context_create(NULL, &context));
    const gpyr_list specks = {(int64_t[]){2051, 1025 * 1000}, 2, 2};
    cr_assert_eq(gpyr_editor_paint_pixels(context, editor, &specks, 1), GPYR_OK);
    cr_assert_lt(gpyr_context_memory_peak(context), before / 500);
    gpyr_pyramid_free(pyramid);
    gpyr_image_free(image);
    gpyr_context_free(context);
}
