/* Kernels from lists, forests and matchings, and a map as whole arrays. */
#include "tests/support/support.h"

#include "gmap/kernel.h"

#include <gpyr/invariants.h>
#include <gpyr/sew.h>

static gpyr_map *stored_grid(gpyr_context *context) {
    gpyr_map *grid = NULL, *map = NULL;
    assert_ok(gpyr_map_create_grid(context, 2, (int64_t[]){3, 4}, &grid));
    assert_ok(gpyr_map_copy(context, grid, &map, NULL));
    gpyr_map_free(grid);
    return map;
}

Test(kernel_forest, spans_and_matches) {
    gpyr_map *map = stored_grid(test_context());
    for (int k = 0; k < 4; k++) {
        const gpyr_operation operation = k & 1 ? GPYR_REMOVE : GPYR_CONTRACT;
        const int side = k & 1 ? 2 : 0, sides = k & 1 ? 13 : 20;
        gpyr_kernel *kernel = NULL;
        int64_t added = 0, cells[124];
        int uses[20] = {0};
        assert_ok(gpyr_kernel_create(test_context(), map, &kernel));
        assert_ok(gpyr_map_number_cells(test_context(), map, side, cells));
        assert_ok(gpyr_kernel_add_matching(test_context(), kernel, operation, 1, NULL, &added));
        GPYR_FOR_EACH_DART (d, map) {
            uses[cells[d]] += kernel->marks[d] != 0;
        }
        GPYR_FOR_EACH_DART (d, map) {
            require(uses[cells[d]] <= 2 &&
                    uses[cells[d]] + uses[cells[gp_alpha(map, side, d)]] > 0);
        }
        const int64_t matched = added;
        assert_ok((k & 2 ? gpyr_kernel_add_forest : gpyr_kernel_add_matching)(
            test_context(), kernel, operation, 1, NULL, &added));
        cr_assert_eq(added, k & 2 ? sides - 1 - matched : 0);
        gpyr_kernel_free(kernel);
    }
    gpyr_map_free(map);
}

Test(kernel_forest, a_refused_list_marks_nothing) {
    gpyr_map *map = stored_grid(test_context());
    gpyr_kernel *kernel = NULL;
    assert_ok(gpyr_kernel_create(test_context(), map, &kernel));
    assert_ok(gpyr_kernel_add(test_context(), kernel, GPYR_REMOVE, 0, 0));
    int64_t darts[] = {60, 100, 0};
    assert_fails(
        gpyr_kernel_add_cells(test_context(), kernel, GPYR_REMOVE, 1, &(gpyr_list){darts, 3, 3}),
        GPYR_ERROR_PRECONDITION, "overlaps");
    cr_assert(kernel->marked == 4 && !kernel->marks[60] && !kernel->marks[100]);
    assert_ok(
        gpyr_kernel_add_cells(test_context(), kernel, GPYR_REMOVE, 1, &(gpyr_list){darts, 2, 3}));
    cr_assert_eq(kernel->marked, 12);
    gpyr_kernel_free(kernel);
    gpyr_map_free(map);
}

static gpyr_status span(gpyr_context *context, void *map) {
    gpyr_kernel *kernel = NULL;
    GP_TRY(gpyr_kernel_create(context, map, &kernel));
    const gpyr_status status = gpyr_kernel_add_forest(context, kernel, GPYR_REMOVE, 1, NULL, NULL);
    require(status == GPYR_OK || kernel->marked == 0);
    gpyr_kernel_free(kernel);
    return status;
}

Test(kernel_forest, fails_cleanly_and_involutions_make_the_map_again) {
    gpyr_map *map = stored_grid(test_context()), *again = NULL;
    fail_each_allocation(span, map);
    int64_t alpha[3 * 124];
    assert_ok(gpyr_map_to_involutions(test_context(), map, alpha));
    assert_ok(gpyr_map_from_involutions(test_context(), 2, 124, alpha, &again));
    cr_assert(gpyr_map_equal(map, again));
    gpyr_map_free(again);
    gpyr_map_free(map);
}
