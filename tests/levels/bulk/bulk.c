/* Numbers of darts, and calls on many darts. The Python tests hold their answers to brute force. */
#include "tests/support/support.h"

#include <gpyr/gpyr.h>

enum { MOST_DARTS = 200 };

static gpyr_pyramid *small_modeler(void) {
    uint8_t labels[] = {1, 1, 2, 1, 1, 1, 3, 3, 1};
    gpyr_image *image = NULL;
    gpyr_pyramid *pyramid = NULL;
    assert_ok(gpyr_image_wrap(test_context(), &(gpyr_layout){.dimension = 2, .shape = {3, 3}},
                              labels, &image));
    assert_ok(gpyr_modeler_build(test_context(), image, &pyramid));
    gpyr_image_free(image);
    return pyramid;
}

Test(bulk, darts_are_numbered_in_their_order) {
    gpyr_pyramid *pyramid = small_modeler();
    for (int level = 0; level <= GPYR_LEVEL_EUCLIDEAN; level++) {
        const gpyr_map *map = gpyr_pyramid_map(pyramid, level);
        gpyr_numbering *numbering = NULL;
        assert_ok(gpyr_numbering_create(test_context(), map, &numbering));
        int64_t next = 0;
        for (gpyr_dart id = -2; id < gpyr_map_dart_limit(map) + 2; id++) {
            const bool used = gpyr_map_has_dart(map, id);
            int64_t item = id;
            gpyr_numbering_to_numbers(numbering, &item, 1);
            cr_assert_eq(item, used ? next++ : GPYR_NONE);
            gpyr_numbering_to_ids(numbering, &item, 1);
            cr_assert_eq(item, used ? id : GPYR_NONE);
        }
        gpyr_numbering_to_ids(numbering, &next, 1);
        cr_assert_eq(next, GPYR_NONE);
        gpyr_numbering_free(numbering);
    }
    gpyr_pyramid_free(pyramid);
}

static gpyr_status trace_border(gpyr_context *context, void *pyramid) {
    const gpyr_map *map = gpyr_pyramid_map(pyramid, GPYR_LEVEL_BORDER);
    int64_t items[MOST_DARTS], starts[MOST_DARTS + 1];
    const gpyr_list darts = {.items = items, .count = gpyr_map_dart_count(map)};
    gpyr_numbering *numbering = NULL;
    gpyr_path points = {0};
    gpyr_status status = gpyr_numbering_create(context, map, &numbering);
    if (status == GPYR_OK) {
        for (int64_t k = 0; k < darts.count; k++) {
            items[k] = k;
        }
        gpyr_numbering_to_ids(numbering, items, darts.count);
        status = gpyr_bulk_edge_path(context, pyramid, GPYR_LEVEL_BORDER, &darts, &points, starts);
        cr_assert(status != GPYR_OK || starts[darts.count] == 2 * darts.count);
    }
    gpyr_path_free(&points);
    gpyr_numbering_free(numbering);
    return status;
}

Test(bulk, every_allocation_may_fail) {
    gpyr_pyramid *pyramid = small_modeler();
    fail_each_allocation(trace_border, pyramid);
    gpyr_pyramid_free(pyramid);
}
