/* Each allocation fails in turn in the calls that list things, which start from empty lists. */
#include "tests/levels/edit/bench.h"

#define RINGS "11111/12331/12431/11111"

static bool apart(void *user, int64_t pixel, int64_t other) {
    (void)user, (void)pixel, (void)other;
    return false;
}

enum { QUERIES = 6, CHANGES = 5 };

static gpyr_status ask(gpyr_context *context, const bench *it, int which, gpyr_list *list) {
    switch (which) {
    case 0:
        return gpyr_editor_regions(context, it->editor, list);
    case 1:
        return gpyr_editor_children(context, it->editor, 1, list);
    case 2:
        return gpyr_editor_inner_regions(context, it->editor, 1, list);
    case 3:
        return gpyr_editor_neighbors(context, it->editor, 2, GPYR_NEIGHBOR_DIRECT, 0, list);
    case 4:
        return gpyr_editor_neighbors(context, it->editor, 2, GPYR_NEIGHBOR_ANY, 0, list);
    default:
        return gpyr_editor_boundary(context, it->editor, 1, list);
    }
}

static gpyr_status ask_all(gpyr_context *context, void *user) {
    gpyr_status status = GPYR_OK;
    for (int which = 0; which < QUERIES && status == GPYR_OK; which++) {
        gpyr_list list = {0};
        status = ask(context, user, which, &list);
        gpyr_list_free(&list);
    }
    return status;
}

Test(failed_queries, leave_the_editor_as_it_was) {
    bench it = open_bench(TOPOLOGICAL, image_from_text(RINGS));
    fail_each_allocation(ask_all, &it);
    close_bench(&it);
}

static gpyr_status change(gpyr_context *context, const bench *it, int which, gpyr_list lists[2]) {
    gpyr_point line[] = {{2, 0, 0}, {2, 4, 0}};
    switch (which) {
    case 0:
        return gpyr_editor_mark_boundary(context, it->editor, 2, 1, true);
    case 1:
        return gpyr_editor_merge(context, it->editor, 4, 3);
    case 2:
        return gpyr_editor_split(context, it->editor, 2, apart, NULL, lists);
    case 3:
        return gpyr_editor_insert_contour(context, it->editor, &(gpyr_path){line, 2, 2}, lists);
    default:
        return gpyr_editor_close_renumbering(context, it->editor, lists, lists + 1);
    }
}

Test(failed_queries, that_come_with_a_change_leave_the_pixels) {
    gpyr_context *context = test_context();
    for (int which = 0; which < CHANGES; which++) {
        bench it = open_bench(MODELER, image_from_text(RINGS));
        gpyr_status status = GPYR_ERROR_MEMORY;
        for (int64_t count = 0; status != GPYR_OK; count++) {
            assert_draws(&it, RINGS);
            require(gpyr_editor_region_count(it.editor) == 4);
            gpyr_list lists[2] = {{0}};
            gp_fail_allocation(context, count);
            status = change(context, &it, which, lists);
            require(status ==
                    (gp_allocation_failure_pending(context) ? GPYR_OK : GPYR_ERROR_MEMORY));
            gp_fail_allocation(context, -1);
            gpyr_list_free(lists);
            gpyr_list_free(lists + 1);
        }
        assert_ok(gpyr_pyramid_check(context, it.pyramid));
        gpyr_pyramid_free(it.pyramid);
    }
    cr_assert_eq(gpyr_context_memory_used(context), 0);
}
