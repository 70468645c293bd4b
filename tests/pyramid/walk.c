/* Walks, ancestors and windows against their definitions, worked out one step at a time. */
#include "gmap/sets.h"
#include "tests/support/stacks.h"

#include <gpyr/walk.h>

enum { STEPS = 6 };

static gpyr_dart alpha(const gpyr_pyramid *pyramid, int level, int i, gpyr_dart dart) {
    return gpyr_map_alpha(gpyr_pyramid_map(pyramid, level), i, dart);
}

/* The involution that crosses the cell with which a dart goes, or GPYR_NONE if it stays. */
static int crossing(const gpyr_pyramid *pyramid, int level, gpyr_dart dart) {
    const gpyr_fate fate = gpyr_pyramid_fate(pyramid, level, dart);
    if (fate.operation == GPYR_KEEP) {
        return GPYR_NONE;
    }
    return fate.dimension + (fate.operation == GPYR_REMOVE ? 1 : -1);
}

static void append(gpyr_list *list, int64_t item) {
    assert_ok(gpyr_list_push(test_context(), list, item));
}

/* Writes alpha_i of a dart as a word of involutions, and expands that word level by level. */
static void expected_walk(const gpyr_pyramid *pyramid, int level, int i, gpyr_dart start, int below,
                          gpyr_list *walk) {
    gpyr_list word = {0};
    append(&word, i);
    for (; level > below; level--) {
        gpyr_list longer = {0};
        gpyr_dart dart = start = gpyr_pyramid_link(pyramid, level, start, level - 1);
        for (int64_t at = 0; at < word.count; at++) {
            for (int k = 0; k != GPYR_NONE;) {
                append(&longer, word.items[at]);
                dart = alpha(pyramid, level - 1, (int)word.items[at], dart);
                k = crossing(pyramid, level - 1, dart);
                if (k != GPYR_NONE) {
                    append(&longer, k);
                    dart = alpha(pyramid, level - 1, k, dart);
                }
            }
        }
        gpyr_list_free(&word);
        word = longer;
    }
    walk->count = 0;
    append(walk, start);
    for (int64_t at = 0; at < word.count; at++) {
        append(walk, alpha(pyramid, below, (int)word.items[at], walk->items[at]));
    }
    gpyr_list_free(&word);
}

static void compare_walks(const gpyr_pyramid *pyramid, int below, int level) {
    gpyr_list walk = {0}, expected = {0};
    bool right = true;
    GPYR_FOR_EACH_DART (dart, gpyr_pyramid_map(pyramid, level)) {
        for (int i = 0; i <= gpyr_pyramid_dimension(pyramid); i++) {
            assert_ok(gpyr_pyramid_walk(test_context(), pyramid, level, i, dart, below, &walk));
            expected_walk(pyramid, level, i, dart, below, &expected);
            right &= same_list(&walk, &expected) &&
                     gpyr_pyramid_link(pyramid, below, walk.items[walk.count - 1], level) ==
                         alpha(pyramid, level, i, dart);
        }
    }
    cr_assert(right, "walks from level %d to %d", level, below);
    gpyr_list_free(&walk);
    gpyr_list_free(&expected);
}

/* Union-find of the darts of `below`: those of an i-cell of any level, and of i-cells that merge.
 */
static uint32_t *merged_cells(const gpyr_pyramid *pyramid, int i, int below, int above) {
    uint32_t *sets = gp_forest_create(NULL, gpyr_map_dart_limit(gpyr_pyramid_map(pyramid, below)));
    for (int level = below; level <= above; level++) {
        GPYR_FOR_EACH_DART (dart, gpyr_pyramid_map(pyramid, level)) {
            for (int j = 0; j <= gpyr_pyramid_dimension(pyramid); j++) {
                if (j != i || (level < above && crossing(pyramid, level, dart) == i)) {
                    const gpyr_dart next = alpha(pyramid, level, j, dart);
                    gp_forest_join(sets, (uint32_t)gpyr_pyramid_link(pyramid, level, dart, below),
                                   (uint32_t)gpyr_pyramid_link(pyramid, level, next, below));
                }
            }
        }
    }
    return sets;
}

static uint32_t set_of(const gpyr_pyramid *pyramid, uint32_t *sets, int level, gpyr_dart dart,
                       int below) {
    return gp_forest_find(sets, (uint32_t)gpyr_pyramid_link(pyramid, level, dart, below));
}

static void compare_cells(const gpyr_pyramid *pyramid, int i, int below, int above) {
    uint32_t *sets = merged_cells(pyramid, i, below, above);
    uint64_t *alive = gp_bits_create(NULL, gpyr_map_dart_limit(gpyr_pyramid_map(pyramid, below)));
    gpyr_list lower = {0}, upper = {0}, window = {0}, expected = {0};
    assert_ok(gpyr_map_cells(test_context(), gpyr_pyramid_map(pyramid, below), i, &lower));
    assert_ok(gpyr_map_cells(test_context(), gpyr_pyramid_map(pyramid, above), i, &upper));
    bool right = true;
    for (int64_t u = 0; u < upper.count; u++) {
        const uint32_t set = set_of(pyramid, sets, above, upper.items[u], below);
        gp_bits_add(alive, set);
        expected.count = 0;
        for (int64_t k = 0; k < lower.count; k++) {
            if (gp_forest_find(sets, (uint32_t)lower.items[k]) == set) {
                append(&expected, lower.items[k]);
            }
        }
        assert_ok(
            gpyr_pyramid_window(test_context(), pyramid, above, i, upper.items[u], below, &window));
        right &= same_list(&window, &expected);
    }
    for (int64_t k = 0; k < lower.count; k++) {
        const uint32_t set = gp_forest_find(sets, (uint32_t)lower.items[k]);
        gpyr_dart ancestor = 0;
        assert_ok(gpyr_pyramid_ancestor(test_context(), pyramid, below, i, lower.items[k], above,
                                        &ancestor));
        right &= ancestor == GPYR_NONE ? !gp_bits_has(alive, set)
                                       : set_of(pyramid, sets, above, ancestor, below) == set;
    }
    cr_assert(right, "%d-cells from level %d to %d", i, below, above);
    gpyr_list *lists[] = {&lower, &upper, &window, &expected};
    for (int k = 0; k < 4; k++) {
        gpyr_list_free(lists[k]);
    }
    gp_free(sets);
    gp_free(alive);
}

/* The windows of darts are disjoint, and hold just the darts that have an ancestor. */
static void compare_darts(const gpyr_pyramid *pyramid, int below, int above) {
    gpyr_list window = {0};
    int64_t held = 0;
    bool right = true;
    gpyr_dart ancestor = 0;
    GPYR_FOR_EACH_DART (dart, gpyr_pyramid_map(pyramid, above)) {
        assert_ok(
            gpyr_pyramid_window(test_context(), pyramid, above, GPYR_DART, dart, below, &window));
        for (int64_t k = 0; k < window.count; k++, held++) {
            assert_ok(gpyr_pyramid_ancestor(test_context(), pyramid, below, GPYR_DART,
                                            window.items[k], above, &ancestor));
            right &= ancestor == dart && (k == 0 || window.items[k - 1] < window.items[k]);
        }
    }
    GPYR_FOR_EACH_DART (dart, gpyr_pyramid_map(pyramid, below)) {
        assert_ok(gpyr_pyramid_ancestor(test_context(), pyramid, below, GPYR_DART, dart, above,
                                        &ancestor));
        const gpyr_dart own = gpyr_pyramid_link(pyramid, below, dart, above);
        right &= own == GPYR_NONE || own == ancestor;
        held -= ancestor != GPYR_NONE;
    }
    cr_assert(right && held == 0, "darts from level %d to %d", below, above);
    gpyr_list_free(&window);
}

Test(walk, walks_ancestors_and_windows_follow_their_definitions) {
    static const int spans[][2] = {{0, STEPS}, {2, 5}, {3, 4}, {STEPS, STEPS}};
    for (uint64_t seed = 0; seed < 28; seed++) {
        const int n = 1 + (int)seed / 8;
        gpyr_pyramid *pyramid = random_stack(seed, n, STEPS, (gpyr_encoding)(seed / 2 % 2));
        for (int k = 0; k < 4; k++) {
            compare_walks(pyramid, spans[k][0], spans[k][1]);
            compare_darts(pyramid, spans[k][0], spans[k][1]);
            for (int i = 0; i <= n; i++) {
                compare_cells(pyramid, i, spans[k][0], spans[k][1]);
            }
        }
        gpyr_pyramid_free(pyramid);
    }
}

Test(walk, wrong_arguments_are_named) {
    gpyr_pyramid *pyramid = random_stack(1, 2, 2, GPYR_IMPLICIT);
    gpyr_context *context = test_context();
    gpyr_list darts = {0};
    gpyr_dart dart = 0;
    assert_fails(gpyr_pyramid_walk(context, pyramid, 0, 0, 0, 1, &darts), GPYR_ERROR_ARGUMENT,
                 "not below");
    assert_fails(gpyr_pyramid_walk(context, pyramid, 2, GPYR_DART, 0, 0, &darts),
                 GPYR_ERROR_ARGUMENT, "");
    assert_fails(gpyr_pyramid_window(context, pyramid, 2, 3, 0, 0, &darts), GPYR_ERROR_ARGUMENT,
                 "");
    assert_fails(gpyr_pyramid_receptive_field(context, pyramid, 2, 0, 9999, &darts),
                 GPYR_ERROR_ARGUMENT, "9999");
    assert_fails(gpyr_pyramid_ancestor(context, pyramid, 0, 0, 0, 3, &dart), GPYR_ERROR_ARGUMENT,
                 "no level 3");
    gpyr_pyramid_free(pyramid);
}

static gpyr_status move_about(gpyr_context *context, void *pyramid) {
    gpyr_list darts = {0};
    gpyr_dart dart = 0;
    gpyr_status status = gpyr_pyramid_walk(context, pyramid, STEPS, 1, 0, 0, &darts);
    for (int i = GPYR_DART; i <= 2 && !status; i++) {
        gpyr_list_free(&darts);
        status = gpyr_pyramid_receptive_field(context, pyramid, STEPS, i, 0, &darts);
        status = status ? status : gpyr_pyramid_ancestor(context, pyramid, 0, i, 50, STEPS, &dart);
    }
    gpyr_list_free(&darts);
    return status;
}

Test(walk, every_allocation_may_fail) {
    gpyr_pyramid *pyramid = random_stack(1, 2, STEPS, GPYR_EXPLICIT);
    fail_each_allocation(move_about, pyramid);
    gpyr_pyramid_free(pyramid);
}
