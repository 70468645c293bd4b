#include "gmap/smith.h"
#include "tests/support/maps.h"

#include <stdlib.h>

enum { SIDE = 4 };

static gpyr_status diagonalise(int64_t values[SIDE][SIDE], int64_t *rank, gpyr_list *factors) {
    gp_sparse_matrix *matrix = NULL;
    assert_ok(gp_sparse_matrix_create(test_context(), SIDE, SIDE, &matrix));
    for (int k = 0; k < SIDE * SIDE; k++) {
        const int64_t value = values[k / SIDE][k % SIDE];
        assert_ok(value ? gp_sparse_matrix_put(test_context(), matrix, k / SIDE, k % SIDE, value)
                        : GPYR_OK);
    }
    const gpyr_status status =
        gp_sparse_matrix_diagonalise(test_context(), matrix, &(uint64_t){0}, rank, factors);
    gp_sparse_matrix_free(matrix);
    return status;
}

/* The greatest common divisor of the minors of each size, by expansion along their first row. */
static void divisors_of_minors(int64_t values[SIDE][SIDE], int64_t *divisors) {
    int64_t minors[1 << SIDE][1 << SIDE] = {{1}};
    for (unsigned rows = 1; rows < 1 << SIDE; rows++) {
        for (unsigned columns = 1; columns < 1 << SIDE; columns++) {
            int64_t *minor = &minors[rows][columns];
            for (int c = 0, sign = 1; c < SIDE; c++) {
                if (columns >> c & 1) {
                    *minor += sign * values[__builtin_ctz(rows)][c] *
                              minors[rows & (rows - 1)][columns ^ 1U << c];
                    sign = -sign;
                }
            }
            int64_t *divisor = &divisors[__builtin_popcount(rows)];
            for (int64_t other = llabs(*minor); other;) {
                const int64_t rest = *divisor % other;
                *divisor = other;
                other = rest;
            }
        }
    }
}

Test(smith, factors_are_the_ratios_of_the_divisors_of_minors) {
    uint64_t seed = 1;
    gpyr_list factors = {0};
    for (int round = 0; round < 2000; round++) {
        int64_t values[SIDE][SIDE];
        for (int k = 0; k < SIDE * SIDE; k++) {
            values[k / SIDE][k % SIDE] =
                random_below(&seed, 5) > round % 4 ? (random_below(&seed, 9) - 4) * (1 + k % 3) : 0;
        }
        int64_t divisors[SIDE + 2] = {1};
        divisors_of_minors(values, divisors);
        int64_t rank = 0;
        assert_ok(diagonalise(values, &rank, &factors));
        require(divisors[rank] != 0 && divisors[rank + 1] == 0);
        for (int64_t k = 1; k <= rank; k++) {
            const int64_t place = k - 1 - (rank - factors.count);
            require(divisors[k] == divisors[k - 1] * (place < 0 ? 1 : factors.items[place]));
        }
    }
    gpyr_list_free(&factors);
}

Test(smith, overflow_is_an_error) {
    const int64_t large = INT64_C(1) << 32;
    int64_t rank = 0;
    gpyr_list factors = {0};
    assert_fails(diagonalise((int64_t[SIDE][SIDE]){{1, large}, {large, 1}}, &rank, &factors),
                 GPYR_ERROR_LIMIT, "64 bits");
    gpyr_list_free(&factors);
}
