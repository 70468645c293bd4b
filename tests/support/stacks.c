#include "tests/support/stacks.h"

#include <gpyr/invariants.h>

#include <string.h>

gpyr_kernel *random_mixed_kernel(uint64_t *seed, const gpyr_map *map) {
    const int n = gpyr_map_dimension(map);
    gpyr_kernel *kernel = NULL;
    gpyr_list darts = {0};
    assert_ok(gpyr_kernel_create(test_context(), map, &kernel));
    assert_ok(gpyr_map_orbits(test_context(), map, 0, &darts));
    for (int tries = 0; tries < 8 && gpyr_kernel_dart_count(kernel) < darts.count / 5; tries++) {
        const bool remove = random_below(seed, 2);
        const int i = (int)random_below(seed, n) + !remove;
        /* Cells that overlap another, or are not of degree two, are refused. */
        (void)gpyr_kernel_add(NULL, kernel, remove ? GPYR_REMOVE : GPYR_CONTRACT, i,
                              darts.items[random_below(seed, darts.count)]);
    }
    gpyr_list_free(&darts);
    return kernel;
}

gpyr_pyramid *random_stack(uint64_t seed, int dimension, int steps, gpyr_encoding encoding) {
    static const int64_t shapes[][4] = {{30}, {4, 5}, {2, 2, 2}, {1, 1, 1, 2}};
    gpyr_map *base = NULL;
    assert_ok(gpyr_map_create_grid(test_context(), dimension, shapes[dimension - 1], &base));
    if (seed % 2) {
        gpyr_map *grid = base;
        assert_ok(gpyr_map_copy(test_context(), grid, &base, NULL));
        gpyr_map_free(grid);
    }
    gpyr_pyramid *pyramid = NULL;
    assert_ok(gpyr_pyramid_create(test_context(), base, &pyramid));
    assert_ok(gpyr_pyramid_set_encoding(test_context(), pyramid, encoding));
    for (int level = 0; level < steps; level++) {
        gpyr_kernel *kernel = random_mixed_kernel(&seed, gpyr_pyramid_map(pyramid, level));
        assert_ok(gpyr_pyramid_push(test_context(), pyramid, kernel, "step"));
        gpyr_kernel_free(kernel);
    }
    return pyramid;
}

/* A level as a stored map, and for each dart its id in the base and its fate, in one number. */
static gpyr_map *describe(const gpyr_pyramid *pyramid, int level, gpyr_list *darts,
                          int64_t *cells) {
    gpyr_map *map = NULL;
    assert_ok(gpyr_map_copy(test_context(), gpyr_pyramid_map(pyramid, level), &map, darts));
    assert_ok(gpyr_pyramid_count_cells(test_context(), pyramid, level, cells));
    for (int64_t k = 0; k < darts->count; k++) {
        const gpyr_fate fate = gpyr_pyramid_fate(pyramid, level, darts->items[k]);
        darts->items[k] = 100 * gpyr_pyramid_link(pyramid, level, darts->items[k], 0) +
                          10 * (int)fate.operation + fate.dimension;
    }
    return map;
}

void assert_same_stack(const gpyr_pyramid *a, const gpyr_pyramid *b) {
    cr_assert_eq(gpyr_pyramid_level_count(a), gpyr_pyramid_level_count(b));
    gpyr_list darts[2] = {{0}, {0}};
    for (int level = 0; level < gpyr_pyramid_level_count(a); level++) {
        int64_t cells[2][GPYR_MAX_DIMENSION + 1] = {{0}, {0}};
        gpyr_map *first = describe(a, level, &darts[0], cells[0]);
        gpyr_map *second = describe(b, level, &darts[1], cells[1]);
        if (strcmp(gpyr_pyramid_level_name(a, level), gpyr_pyramid_level_name(b, level)) != 0 ||
            !gpyr_map_equal(first, second) || !same_list(&darts[0], &darts[1]) ||
            memcmp(cells[0], cells[1], sizeof cells[0]) != 0) {
            cr_assert_fail("level %d (%s) differs", level, gpyr_pyramid_level_name(a, level));
        }
        gpyr_map_free(first);
        gpyr_map_free(second);
    }
    gpyr_list_free(&darts[0]);
    gpyr_list_free(&darts[1]);
}
