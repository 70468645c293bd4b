/* Each allocation fails in turn. */
#include "tests/levels/edit/bench.h"

#include <gpyr/edit.h>
#include <gpyr/storage.h>

static bool in_one_row(void *user, int64_t pixel, int64_t other) {
    (void)user;
    return other == pixel + 1;
}

enum { EDITS_IN_3D = 6, EDITS = 8 };

static gpyr_status make_edit(gpyr_context *context, gpyr_editor *editor, int which,
                             const gpyr_image *image) {
    const int64_t first = gpyr_editor_find_region(editor, (gpyr_point){0});
    gpyr_point line[] = {{3, 0, 0}, {3, 5, 0}};
    switch (which) {
    case 0:
        return gpyr_editor_merge(context, editor, 2, 3);
    case 1:
        return gpyr_editor_paint(context, editor, &(gpyr_box){2, 0, 0, 1, 2, 1}, 300);
    case 2:
        return gpyr_editor_dilate(context, editor, 2, 1);
    case 3:
        return gpyr_editor_erode(context, editor, 2, 1);
    case 4:
        return gpyr_editor_combine(context, editor, GPYR_INTERSECTION, &(gpyr_mask){.image = image},
                                   2, 5);
    case 5:
        return gpyr_editor_split(context, editor, first, in_one_row, NULL, NULL);
    case 6:
        return gpyr_editor_insert_contour(context, editor, &(gpyr_path){line, 2, 2}, NULL);
    default:
        return gpyr_editor_remove_inside(context, editor, first);
    }
}

static const char flat[] = "1111111/1220331/1243331/1222231/1111111";
static const char tiny[] = "123/023";
static const char volume[] = "123/023|111/111";

/* After each failure the pyramid is as it was, and the same editor goes on. */
static void fail_each_edit(scheme kind, const char *text, bool from_above) {
    gpyr_context *context = test_context();
    gpyr_image *image = image_from_text(text);
    for (int which = 0; which < (text == volume ? EDITS_IN_3D : EDITS); which++) {
        bench it = open_bench(kind, image_from_text(text));
        if (from_above) {
            assert_ok(
                gpyr_editor_move_vertex(context, it.editor, (gpyr_point){0}, (gpyr_point){0}));
        }
        assert_ok(gpyr_editor_track_moments(context, it.editor, image));
        gpyr_status status = GPYR_ERROR_MEMORY;
        for (int64_t count = 0; status != GPYR_OK; count++) {
            assert_draws(&it, text);
            assert_ok(gpyr_pyramid_check(context, it.pyramid));
            gp_fail_allocation(context, count);
            status = make_edit(context, it.editor, which, image);
            require(status ==
                    (gp_allocation_failure_pending(context) ? GPYR_OK : GPYR_ERROR_MEMORY));
            gp_fail_allocation(context, -1);
        }
        assert_ok(gpyr_pyramid_check(context, it.pyramid));
        gpyr_pyramid_free(it.pyramid);
    }
    gpyr_image_free(image);
    cr_assert_eq(gpyr_context_memory_used(context), 0);
}

Test(failures, leave_a_topological_map_as_it_was) {
    fail_each_edit(TOPOLOGICAL, flat, false);
}

Test(failures, leave_a_modeler_as_it_was) {
    fail_each_edit(MODELER, flat, false);
    fail_each_edit(MODELER, flat, true);
}

Test(failures, leave_a_volume_as_it_was) {
    fail_each_edit(TOPOLOGICAL, volume, false);
}

typedef struct journey {
    scheme kind;
    gpyr_image *image;
    const char *path;
} journey;

static gpyr_status edit_and_close(gpyr_context *context, gpyr_pyramid *pyramid, int which,
                                  const gpyr_image *image) {
    gpyr_editor *editor = NULL;
    GP_TRY(gpyr_editor_open(context, pyramid, &editor));
    GP_TRY(gpyr_editor_track_moments(context, editor, image));
    GP_TRY(make_edit(context, editor, which, image));
    return gpyr_editor_close(context, editor);
}

static gpyr_status travel(gpyr_context *context, const journey *it, gpyr_pyramid *pyramids[2]) {
    GP_TRY(build_with(context, it->kind, it->image, &pyramids[0]));
    GP_TRY(edit_and_close(context, pyramids[0], 0, it->image));
    GP_TRY(gpyr_pyramid_save(context, pyramids[0], it->path));
    GP_TRY(gpyr_pyramid_load(context, it->path, NULL, &pyramids[1]));
    return edit_and_close(context, pyramids[1], 1, it->image);
}

static gpyr_status build_edit_save_load(gpyr_context *context, void *user) {
    gpyr_pyramid *pyramids[2] = {NULL};
    const gpyr_status status = travel(context, user, pyramids);
    gpyr_pyramid_free(pyramids[0]);
    gpyr_pyramid_free(pyramids[1]);
    return status;
}

Test(failures, are_reported_through_build_edit_save_and_load) {
    for (int i = 0; i < 3; i++) {
        journey it = {i == 0 ? MODELER : TOPOLOGICAL, image_from_text(i == 2 ? volume : tiny),
                      scratch_path("edited.h5")};
        fail_each_allocation(build_edit_save_load, &it);
        gpyr_image_free(it.image);
    }
}

static gpyr_status ask_everything(gpyr_context *context, void *user) {
    const bench *it = user;
    gpyr_list list = {0};
    gpyr_path path = {0};
    gpyr_status status = gpyr_editor_children(context, it->editor, 1, &list);
    status = status ? status : gpyr_editor_inner_regions(context, it->editor, 1, &list);
    status = status ? status
                    : gpyr_editor_neighbors(context, it->editor, 1, GPYR_NEIGHBOR_INNER, 0, &list);
    status = status ? status : gpyr_editor_domain(context, it->editor, 1, &list);
    status = status ? status : gpyr_editor_face_path(context, it->editor, 0, &path);
    status = status ? status : gpyr_pyramid_check(context, it->pyramid);
    gpyr_list_free(&list);
    gpyr_path_free(&path);
    return status;
}

Test(failures, are_reported_by_the_queries) {
    bench it = open_bench(TOPOLOGICAL, image_from_text(flat));
    fail_each_allocation(ask_everything, &it);
    close_bench(&it);
}

Test(failures, a_loaded_pyramid_is_edited_like_a_built_one) {
    uint64_t seed = 3;
    for (scheme kind = TOPOLOGICAL; kind <= MODELER; kind++) {
        bench it = open_bench(kind, image_from_text(flat));
        gpyr_pyramid *loaded = NULL;
        assert_ok(gpyr_editor_close(test_context(), it.editor));
        assert_ok(gpyr_pyramid_save(test_context(), it.pyramid, scratch_path("a.h5")));
        assert_ok(gpyr_pyramid_load(test_context(), scratch_path("a.h5"), NULL, &loaded));
        gpyr_pyramid_free(it.pyramid);
        it = open_pyramid(kind, loaded);
        for (int step = 0; step < 30; step++) {
            edit_at_random(&it, &seed);
            assert_as_rebuilt(&it);
        }
        close_bench(&it);
    }
}
