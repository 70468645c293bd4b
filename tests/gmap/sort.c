#include "gmap/sort.h"

#include "gmap/hash.h"
#include "tests/support/maps.h"

static uint64_t first_of(const void *pair) {
    return *(const uint64_t *)pair;
}

/* Pairs of a key and its first place. */
Test(sort, radix_sort_is_stable_for_any_bits_and_width) {
    enum { MOST = 200 };
    uint64_t seed = 1, pairs[2][MOST][2];
    for (int count = 0; count < MOST; count++) {
        uint64_t keys[MOST], mask = UINT64_MAX;
        for (int k = 0; k < count % 6; k++) {
            mask &= gp_random(&seed);
        }
        for (int k = 0; k < count; k++) {
            pairs[0][k][0] = keys[k] = gp_random(&seed) & mask;
            pairs[0][k][1] = (uint64_t)k;
        }
        const uint64_t bits = gp_varying_bits(pairs[0], count, sizeof **pairs, first_of);
        cr_assert_eq(bits & ~mask, 0);
        uint64_t(*sorted)[2] = gp_radix_sort(pairs[0], pairs[1], count, sizeof **pairs, first_of,
                                             bits, 1 + count % GP_WIDEST_DIGIT);
        for (int k = 0; k < count; k++) {
            const int by = k > 0 && sorted[k - 1][0] == sorted[k][0];
            cr_assert(sorted[k][0] == keys[sorted[k][1]] &&
                      (k == 0 || sorted[k - 1][by] < sorted[k][by]));
        }
    }
}

Test(sort, finds_the_first_place_within_the_range) {
    const int64_t items[] = {-4, 2, 2, 9};
    cr_assert_eq(gp_sorted_find(items, 0, 4, 2), 1);
    cr_assert_eq(gp_sorted_find(items, 2, 4, 2), 2);
    cr_assert_eq(gp_sorted_find(items, 0, 4, 3), GPYR_NONE);
    cr_assert_eq(gp_sorted_find(items, 0, 3, 9), GPYR_NONE);
    cr_assert_eq(gp_sorted_find(NULL, 0, 0, 0), GPYR_NONE);
}

Test(hash, tells_the_order_of_coordinates_but_not_the_sign_of_zero) {
    const double reals[] = {0.0, 1, -0.0, 1};
    cr_assert_eq(gp_hash_reals(reals, 2), gp_hash_reals(reals + 2, 2));
    cr_assert_neq(gp_hash_reals(reals, 2), gp_hash_reals(reals + 1, 2));
}
