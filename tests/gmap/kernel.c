#include "tests/support/maps.h"

#include <string.h>

static gpyr_kernel *empty_kernel(const gpyr_map *map) {
    gpyr_kernel *kernel = NULL;
    assert_ok(gpyr_kernel_create(test_context(), map, &kernel));
    return kernel;
}

static void require_equal_to_single_operations(uint64_t *seed, const gpyr_map *map,
                                               const gpyr_kernel *kernel, const gpyr_map *result,
                                               const gpyr_list *origin) {
    gpyr_map *single = copy_of(map);
    while (gpyr_map_dart_count(single) > origin->count) {
        const gpyr_dart dart = random_dart(seed, single);
        assert_ok(take_out(single, gpyr_kernel_fate(kernel, dart), dart));
    }
    require_same_survivors(single, result, origin);
    gpyr_map_free(single);
}

static void require_same_in_the_dual(const gpyr_map *map, const gpyr_kernel *kernel,
                                     const gpyr_map *result) {
    gpyr_map *dual = dual_of(map);
    gpyr_kernel *mirrored = empty_kernel(dual);
    GPYR_FOR_EACH_DART (d, map) {
        const gpyr_fate fate = gpyr_kernel_fate(kernel, d);
        if (fate.operation != GPYR_KEEP) {
            assert_ok(gpyr_kernel_add(test_context(), mirrored,
                                      fate.operation == GPYR_REMOVE ? GPYR_CONTRACT : GPYR_REMOVE,
                                      gpyr_map_dimension(map) - fate.dimension, d));
        }
    }
    gpyr_map *applied = NULL;
    assert_ok(gpyr_kernel_apply(test_context(), mirrored, &applied, NULL));
    gpyr_map *back = dual_of(applied);
    require(gpyr_map_equal(back, result));
    gpyr_map_free(back);
    gpyr_map_free(applied);
    gpyr_kernel_free(mirrored);
    gpyr_map_free(dual);
}

/* Applies a random kernel in place of `*map`, and adds the kinds of cell that went to a bit set. */
static void step_at_random(uint64_t *seed, gpyr_map **map, unsigned *kinds) {
    gpyr_kernel *kernel = random_kernel(seed, *map);
    gpyr_map *result = NULL;
    gpyr_list origin = {0};
    assert_ok(gpyr_kernel_apply(test_context(), kernel, &result, &origin));
    assert_ok(gpyr_map_check(test_context(), result));
    require(origin.count == gpyr_map_dart_count(*map) - gpyr_kernel_dart_count(kernel));
    require_equal_to_single_operations(seed, *map, kernel, result, &origin);
    require_same_in_the_dual(*map, kernel, result);
    GPYR_FOR_EACH_DART (d, *map) {
        const gpyr_fate fate = gpyr_kernel_fate(kernel, d);
        *kinds |= 1U << (8 * fate.operation + (unsigned)fate.dimension);
    }
    gpyr_list_free(&origin);
    gpyr_kernel_free(kernel);
    gpyr_map_free(*map);
    *map = result;
}

Test(kernel, definition_five_on_repeated_random_mixed_kernels) {
    uint64_t seed = 1;
    for (int n = 1; n <= 4; n++) {
        unsigned kinds = 0;
        for (int round = 0; round < 100; round++) {
            const int64_t shape[] = {n < 4 ? 3 : 1, 2, n < 4 ? 2 : 1, 1};
            gpyr_map *map = round % 20 ? random_map(&seed, n) : sewn_cubes(n, shape, NULL, 1);
            for (int step = 0; step < 5; step++) {
                step_at_random(&seed, &map, &kinds);
            }
            gpyr_map_free(map);
        }
        cr_assert_eq(__builtin_popcount(kinds), 2 * n + 1, "some operation was never tried");
    }
}

Test(kernel, applies_to_a_computed_grid_as_to_its_copy) {
    uint64_t seed = 2;
    int64_t marked[4] = {0};
    for (int round = 0; round < 20; round++) {
        const int n = 1 + round % 4;
        gpyr_map *grid = NULL;
        assert_ok(gpyr_map_create_grid(test_context(), n, (int64_t[]){3, 2, 1, 2}, &grid));
        gpyr_kernel *kernel = random_kernel(&seed, grid);
        gpyr_map *result = NULL;
        assert_ok(gpyr_kernel_apply(test_context(), kernel, &result, NULL));
        marked[n - 1] += gpyr_kernel_dart_count(kernel);
        gpyr_map *single = NULL;
        gpyr_list ids = {0};
        assert_ok(gpyr_map_copy(test_context(), grid, &single, &ids));
        GPYR_FOR_EACH_DART (d, single) {
            assert_ok(take_out(single, gpyr_kernel_fate(kernel, ids.items[d]), d));
        }
        gpyr_map *packed = copy_of(single);
        cr_assert(gpyr_map_equal(packed, result));
        gpyr_map_free(packed);
        gpyr_map_free(single);
        gpyr_list_free(&ids);
        gpyr_map_free(result);
        gpyr_kernel_free(kernel);
        gpyr_map_free(grid);
    }
    cr_assert(marked[0] && marked[1] && marked[2] && marked[3]);
}

Test(kernel, refusals_name_the_cell_and_the_reason) {
    gpyr_map *map = figure_one();
    gpyr_kernel *kernel = empty_kernel(map);
    assert_ok(gpyr_kernel_add(test_context(), kernel, GPYR_REMOVE, 1, 2));
    assert_ok(gpyr_kernel_add(test_context(), kernel, GPYR_REMOVE, 1, 18));
    assert_fails(gpyr_kernel_add(test_context(), kernel, GPYR_CONTRACT, 1, 3),
                 GPYR_ERROR_PRECONDITION, "contract the 1-cell of dart 3: it overlaps a 1-cell");
    assert_fails(gpyr_kernel_add(test_context(), kernel, GPYR_CONTRACT, 2, 8),
                 GPYR_ERROR_PRECONDITION, "contract the 2-cell of dart 8: its degree is not two");
    assert_fails(gpyr_kernel_add(test_context(), kernel, GPYR_REMOVE, 2, 8), GPYR_ERROR_ARGUMENT,
                 "cannot remove a 2-cell");
    assert_fails(gpyr_kernel_add(test_context(), kernel, GPYR_CONTRACT, 0, 8), GPYR_ERROR_ARGUMENT,
                 "cannot contract a 0-cell");
    assert_fails(gpyr_kernel_add(test_context(), kernel, GPYR_REMOVE, 1, 22), GPYR_ERROR_ARGUMENT,
                 "dart 22");
    cr_assert_eq(gpyr_kernel_dart_count(kernel), 4);
    GPYR_FOR_EACH_DART (d, map) {
        const bool on_edge = d == 2 || d == 3 || d == 18 || d == 19;
        require(gpyr_kernel_fate(kernel, d).operation == (on_edge ? GPYR_REMOVE : GPYR_KEEP));
    }
    gpyr_kernel_free(kernel);
    gpyr_map_free(map);
}

Test(kernel, every_route_refuses_the_same_cells_and_leaves_the_map) {
    uint64_t seed = 3;
    int refused = 0;
    for (int round = 0; round < 600; round++) {
        const int n = 1 + round % 4;
        gpyr_map *map = random_map(&seed, n);
        gpyr_map *changed = copy_of(map);
        gpyr_kernel *kernel = empty_kernel(map);
        const gpyr_fate fate = random_fate(&seed, n);
        const gpyr_dart dart = random_dart(&seed, map);
        bool allowed = false;
        assert_ok(
            gpyr_map_allows(test_context(), map, fate.operation, fate.dimension, dart, &allowed));
        const gpyr_status expected = allowed ? GPYR_OK : GPYR_ERROR_PRECONDITION;
        const char *words = allowed ? "" : "degree is not two";
        assert_fails(gpyr_kernel_add(test_context(), kernel, fate.operation, fate.dimension, dart),
                     expected, words);
        assert_fails(take_out(changed, fate, dart), expected, words);
        require(allowed != gpyr_map_equal(map, changed));
        require(allowed == (gpyr_kernel_dart_count(kernel) > 0));
        refused += !allowed;
        gpyr_kernel_free(kernel);
        gpyr_map_free(changed);
        gpyr_map_free(map);
    }
    cr_assert_gt(refused, 30);
}

Test(kernel, add_disjoint_is_maximal) {
    gpyr_map *map = sewn_cubes(2, (int64_t[]){3, 3}, NULL, 0);
    gpyr_kernel *kernel = empty_kernel(map);
    gpyr_list cells = {0};
    int64_t added = 0;
    assert_ok(gpyr_map_cells(test_context(), map, 0, &cells));
    assert_ok(gpyr_kernel_add_disjoint(test_context(), kernel, GPYR_REMOVE, 0, &cells, &added));
    cr_assert_eq(added, 4, "only the corners have degree two");
    assert_ok(gpyr_map_cells(test_context(), map, 1, &cells));
    assert_ok(gpyr_kernel_add_disjoint(test_context(), kernel, GPYR_REMOVE, 1, &cells, &added));
    cr_assert_eq(added, 24 - 8);
    gpyr_list_free(&cells);
    gpyr_kernel_free(kernel);
    gpyr_map_free(map);
}

Test(kernel, a_component_that_is_all_marked_disappears) {
    gpyr_map *map = surface("aA");
    assert_ok(gpyr_map_remove_cell(test_context(), map, 1, 0));
    assert_cells(map, "0 0 0");
    gpyr_map_free(map);
}
