/* Pushing, popping, links and fates, in both encodings, and the conversion between them. */
#include "tests/support/stacks.h"

#include <gpyr/attribute.h>
#include <gpyr/invariants.h>

static const gpyr_encoding encodings[] = {GPYR_EXPLICIT, GPYR_IMPLICIT};

/* Pushes a random kernel, and compares the step with that kernel applied by itself. */
static void push_and_compare(uint64_t *seed, gpyr_pyramid *pyramid) {
    const int level = gpyr_pyramid_level_count(pyramid) - 1;
    gpyr_kernel *kernel = random_mixed_kernel(seed, gpyr_pyramid_map(pyramid, level));
    gpyr_map *expected = NULL;
    gpyr_list origin = {0}, fates = {0};
    assert_ok(gpyr_kernel_apply(test_context(), kernel, &expected, &origin));
    GPYR_FOR_EACH_DART (dart, gpyr_pyramid_map(pyramid, level)) {
        const gpyr_fate fate = gpyr_kernel_fate(kernel, dart);
        assert_ok(gpyr_list_push(test_context(), &fates, 10 * fate.operation + fate.dimension));
    }
    assert_ok(gpyr_pyramid_push(test_context(), pyramid, kernel, "next"));
    gpyr_kernel_free(kernel);

    bool right = gpyr_map_equal(expected, gpyr_pyramid_map(pyramid, level + 1));
    int64_t seen = 0, survivors = 0;
    GPYR_FOR_EACH_DART (dart, gpyr_pyramid_map(pyramid, level)) {
        const gpyr_fate fate = gpyr_pyramid_fate(pyramid, level, dart);
        const gpyr_dart up = gpyr_pyramid_link(pyramid, level, dart, level + 1);
        right &= fates.items[seen++] == 10 * fate.operation + fate.dimension;
        right &= up == (fate.operation == GPYR_KEEP ? survivors++ : GPYR_NONE);
        right &= up == GPYR_NONE || gpyr_pyramid_link(pyramid, level + 1, up, level) == dart;
        right &= gpyr_pyramid_link(pyramid, 0, gpyr_pyramid_link(pyramid, level, dart, 0),
                                   level + 1) == up;
    }
    cr_assert(right && seen == fates.count && survivors == origin.count);
    gpyr_map_free(expected);
    gpyr_list_free(&origin);
    gpyr_list_free(&fates);
}

Test(steps, a_push_applies_its_kernel_and_links_the_survivors) {
    for (uint64_t trial = 0; trial < 32; trial++) {
        uint64_t seed = trial;
        gpyr_pyramid *pyramid =
            random_stack(trial, 1 + (int)trial / 8, 0, encodings[trial / 2 % 2]);
        for (int step = 0; step < 4; step++) {
            push_and_compare(&seed, pyramid);
        }
        assert_ok(gpyr_pyramid_check(test_context(), pyramid));
        gpyr_pyramid_free(pyramid);
    }
}

Test(steps, encodings_hold_the_same_levels_and_convert_both_ways) {
    for (uint64_t seed = 0; seed < 24; seed++) {
        const int dimension = 1 + (int)seed / 6, steps = (int)(seed % 6) * 2;
        gpyr_pyramid *explicit = random_stack(seed, dimension, steps, GPYR_EXPLICIT);
        gpyr_pyramid *other = random_stack(seed, dimension, steps, GPYR_IMPLICIT);
        assert_same_stack(explicit, other);
        for (int k = 0; k < 2; k++) {
            assert_ok(gpyr_pyramid_set_encoding(test_context(), other, encodings[k]));
            cr_assert_eq(gpyr_pyramid_encoding(other), encodings[k]);
            assert_ok(gpyr_pyramid_check(test_context(), other));
            assert_same_stack(explicit, other);
        }
        gpyr_pyramid_free(explicit);
        gpyr_pyramid_free(other);
    }
}

Test(steps, a_pop_undoes_a_push) {
    for (uint64_t seed = 0; seed < 8; seed++) {
        const int dimension = 2 + (int)seed / 4;
        gpyr_pyramid *pyramid = random_stack(seed, dimension, 4, encodings[seed / 2 % 2]);
        for (int steps = 3; steps >= 0; steps--) {
            gpyr_pyramid *lower = random_stack(seed, dimension, steps, GPYR_EXPLICIT);
            assert_ok(gpyr_pyramid_pop(test_context(), pyramid));
            assert_ok(gpyr_pyramid_check(test_context(), pyramid));
            assert_same_stack(pyramid, lower);
            gpyr_pyramid_free(lower);
        }
        assert_fails(gpyr_pyramid_pop(test_context(), pyramid), GPYR_ERROR_ARGUMENT, "base");
        gpyr_pyramid_free(pyramid);
    }
}

Test(steps, what_does_not_exist_is_refused) {
    for (int k = 0; k < 2; k++) {
        uint64_t seed = 1;
        gpyr_pyramid *pyramid = random_stack(seed, 2, 2, encodings[k]);
        gpyr_kernel *stale = random_mixed_kernel(&seed, gpyr_pyramid_map(pyramid, 1));
        assert_fails(gpyr_pyramid_push(test_context(), pyramid, stale, "x"), GPYR_ERROR_ARGUMENT,
                     "top level");
        assert_fails(gpyr_pyramid_set_encoding(test_context(), pyramid, (gpyr_encoding)2),
                     GPYR_ERROR_ARGUMENT, "encoding");
        cr_assert_null(gpyr_pyramid_map(pyramid, 3));
        cr_assert_null(gpyr_pyramid_level_name(pyramid, -1));
        cr_assert_eq(gpyr_pyramid_find_level(pyramid, "step"), 1);
        cr_assert_eq(gpyr_pyramid_find_level(pyramid, "none"), GPYR_NONE);
        cr_assert_eq(gpyr_pyramid_link(pyramid, 0, 0, 3), GPYR_NONE);
        cr_assert_eq(gpyr_pyramid_link(pyramid, 1, 1 << 20, 0), GPYR_NONE);
        cr_assert_eq(gpyr_pyramid_fate(pyramid, 0, -1).operation, GPYR_KEEP);
        cr_assert_eq(gpyr_pyramid_fate(pyramid, 2, 0).operation, GPYR_KEEP);
        gpyr_kernel_free(stale);
        gpyr_pyramid_free(pyramid);
    }
}

static void add_counts(void *user, void *kept, const void *other) {
    ++*(int *)user;
    *(int32_t *)kept += *(const int32_t *)other;
}

/* A line of eight edges that each count 1, and three steps that each remove one vertex. */
static gpyr_status build_line(gpyr_context *context, void *merges, gpyr_pyramid **pyramid) {
    const gpyr_attribute_spec spec = {
        .name = "count", .dimension = 1, .type = GPYR_INT32, .hooks = {add_counts, NULL, merges}};
    gpyr_map *base = NULL;
    gpyr_status status = gpyr_map_create_grid(context, 1, (int64_t[]){8}, &base);
    status = status ? status : gpyr_pyramid_create(context, base, pyramid);
    if (status != GPYR_OK) {
        gpyr_map_free(base);
        return status;
    }
    status = gpyr_pyramid_add_attribute(context, *pyramid, 0, &spec);
    for (gpyr_dart dart = 0; dart < 16 && !status; dart += 2) {
        status = gpyr_attribute_set(context, gpyr_pyramid_edit_attribute(*pyramid, 0, "count"),
                                    dart, &(int32_t){1});
    }
    status = status ? status : gpyr_pyramid_set_encoding(context, *pyramid, GPYR_IMPLICIT);
    for (int level = 0; level < 3 && !status; level++) {
        gpyr_kernel *kernel = NULL;
        status = gpyr_kernel_create(context, gpyr_pyramid_map(*pyramid, level), &kernel);
        status = status ? status : gpyr_kernel_add(context, kernel, GPYR_REMOVE, 0, 2);
        status = status ? status : gpyr_pyramid_push(context, *pyramid, kernel, "step");
        gpyr_kernel_free(kernel);
    }
    return status;
}

static int32_t first_count(const gpyr_pyramid *pyramid, int level) {
    const gpyr_attribute *counts = gpyr_map_attribute(gpyr_pyramid_map(pyramid, level), "count");
    return counts ? *(const int32_t *)gpyr_attribute_get(counts, 0) : 0;
}

Test(steps, attributes_reach_every_stored_level) {
    int merges = 0;
    gpyr_pyramid *pyramid = NULL;
    assert_ok(build_line(test_context(), &merges, &pyramid));
    assert_ok(gpyr_pyramid_check(test_context(), pyramid));
    cr_assert_eq(merges, 3, "a check runs no hook");
    cr_assert(first_count(pyramid, 3) == 4 && first_count(pyramid, 2) == 0);
    assert_ok(gpyr_pyramid_pop(test_context(), pyramid));
    cr_assert(first_count(pyramid, 2) == 3 && first_count(pyramid, 1) == 0);
    assert_ok(gpyr_pyramid_set_encoding(test_context(), pyramid, GPYR_EXPLICIT));
    cr_assert(first_count(pyramid, 2) == 3 && first_count(pyramid, 1) == 2);
    gpyr_pyramid_free(pyramid);
}

/* Whichever call fails, the pyramid must still pass its check. */
static gpyr_status change_line(gpyr_context *context, void *user) {
    gpyr_pyramid *pyramid = NULL;
    gpyr_status status = build_line(context, user, &pyramid);
    status = status ? status : gpyr_pyramid_pop(context, pyramid);
    status = status ? status : gpyr_pyramid_set_encoding(context, pyramid, GPYR_EXPLICIT);
    status = status ? status : gpyr_pyramid_set_encoding(context, pyramid, GPYR_IMPLICIT);
    status = status ? status : gpyr_pyramid_check(context, pyramid);
    if (pyramid) {
        assert_ok(gpyr_pyramid_check(test_context(), pyramid));
    }
    gpyr_pyramid_free(pyramid);
    return status;
}

Test(steps, a_failed_allocation_leaves_the_pyramid_sound) {
    int merges = 0;
    fail_each_allocation(change_line, &merges);
}
