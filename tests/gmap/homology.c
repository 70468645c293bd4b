#include "tests/support/maps.h"

#include <gpyr/homology.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct text {
    char chars[512];
} text;

/* The groups as in "1 1+Z2 0": each Betti number, with its torsion. */
static text groups_of(const gpyr_map *map) {
    gpyr_homology *homology = NULL;
    assert_ok(gpyr_map_homology(test_context(), map, &homology));
    text groups = {""};
    FILE *stream = fmemopen(groups.chars, sizeof groups.chars, "w");
    for (int k = 0; k <= gpyr_map_dimension(map); k++) {
        (void)fprintf(stream, "%s%" PRId64, k ? " " : "", gpyr_homology_betti(homology, k));
        const gpyr_list *torsion = gpyr_homology_torsion(homology, k);
        for (int64_t t = 0; t < torsion->count; t++) {
            (void)fprintf(stream, "+Z%" PRId64, torsion->items[t]);
        }
    }
    (void)fclose(stream);
    gpyr_homology_free(homology);
    return groups;
}

static gpyr_map *simplified(const gpyr_map *map) {
    gpyr_map *result = NULL;
    assert_ok(gpyr_map_simplify(test_context(), map, &result, NULL));
    assert_ok(gpyr_map_check(test_context(), result));
    return result;
}

/* Also of the dual and of the simplified map. Frees the map. */
static void assert_groups(gpyr_map *map, const char *expected) {
    gpyr_map *maps[] = {map, dual_of(map), simplified(map)};
    for (int k = 0; k < 3; k++) {
        const text found = groups_of(maps[k]);
        cr_assert_str_eq(found.chars, expected, "map %d has %s, not %s", k, found.chars, expected);
        gpyr_map_free(maps[k]);
    }
}

static gpyr_map *sphere(int n) {
    gpyr_map *map = empty_map(n);
    assert_ok(gpyr_map_add_simplex(test_context(), map, n + 1, NULL));
    return map;
}

/* A ball between two p-gons, which are glued with a twist of q sides. */
static gpyr_map *lens_space(int64_t p, int64_t q) {
    gpyr_map *map = empty_map(3);
    assert_ok(gpyr_map_add_polygon(test_context(), map, p, NULL));
    assert_ok(gpyr_map_add_polygon(test_context(), map, p, NULL));
    for (int64_t side = 0; side < p; side++) {
        assert_ok(gpyr_map_sew(test_context(), map, 2, 2 * side, 2 * (p + side)));
    }
    assert_ok(gpyr_map_sew(test_context(), map, 3, 0, 2 * (p + q)));
    return map;
}

Test(homology, surfaces) {
    assert_groups(sphere(2), "1 0 1");
    assert_groups(surface("abAB"), "1 2 1");
    assert_groups(surface("abac"), "1 1 0");    /* Moebius band */
    assert_groups(surface("abaB"), "1 1+Z2 0"); /* Klein bottle */
    assert_groups(surface("aa"), "1 0+Z2 0");   /* projective plane */
    assert_groups(surface("abABcdCD"), "1 4 1");
    assert_groups(surface("aabbcc"), "1 2+Z2 0");
    assert_groups(figure_one(), "1 0 0");
}

Test(homology, solids) {
    assert_groups(sewn_cubes(3, (int64_t[]){3, 2, 2}, NULL, 1), "1 1 0 0"); /* solid torus */
    assert_groups(sewn_cubes(3, (int64_t[]){1, 1, 1}, NULL, 7), "1 3 3 1"); /* 3-torus */
    assert_groups(sewn_cubes(3, (int64_t[]){3, 2, 4}, NULL, 7), "1 3 3 1");
    assert_groups(sewn_cubes(4, (int64_t[]){1, 2, 1, 2}, NULL, 15), "1 4 6 4 1");
    assert_groups(lens_space(7, 2), "1 0+Z7 0 1");
    assert_groups(lens_space(1000, 301), "1 0+Z1000 0 1");
}

Test(homology, spheres_and_empty_maps) {
    assert_groups(sphere(0), "2");
    assert_groups(sphere(1), "1 1");
    assert_groups(sphere(4), "1 0 0 0 1");
    assert_groups(empty_map(0), "0");
    assert_groups(empty_map(3), "0 0 0 0");
    gpyr_map *lone = empty_map(8);
    assert_ok(gpyr_map_add_dart(test_context(), lone, NULL));
    assert_groups(lone, "1 0 0 0 0 0 0 0 0");
}

Test(homology, a_grid_is_a_sphere_computed_or_stored) {
    gpyr_map *grid = NULL;
    assert_ok(gpyr_map_create_grid(test_context(), 3, (int64_t[]){2, 3, 2}, &grid));
    assert_groups(grid, "1 0 0 1");
}

Test(homology, a_volume_that_is_no_ball_counts_as_a_cone) {
    gpyr_map *torus = surface("abAB");
    gpyr_map *map = empty_map(3);
    append_map(&map, torus);
    assert_groups(copy_of(map), "1 0 0 0");
    append_map(&map, torus);
    assert_ok(gpyr_map_sew(test_context(), map, 3, 0, 8));
    assert_groups(map, "1 0 2 1");
    gpyr_map_free(torus);
}

Test(homology, torsion_comes_as_a_chain_of_divisors) {
    gpyr_map *map = empty_map(3);
    for (int k = 0; k < 4; k++) {
        gpyr_map *lens = lens_space((int64_t[]){4, 6, 9, 2}[k], 1);
        append_map(&map, lens);
        gpyr_map_free(lens);
    }
    assert_groups(map, "4 0+Z2+Z6+Z36 0 4");
}

Test(homology, torsion_beyond_64_bits_is_refused) {
    gpyr_map *map = empty_map(3);
    for (int k = 0; k < 10; k++) {
        const int64_t prime = (int64_t[]){71, 73, 79, 83, 89, 97, 101, 103, 107, 109}[k];
        gpyr_map *lens = lens_space(prime, 1);
        append_map(&map, lens);
        gpyr_map_free(lens);
        if (k == 8) {
            cr_assert_str_eq(groups_of(map).chars, "9 0+Z326580695497527083 0 9");
        }
    }
    gpyr_homology *homology = NULL;
    assert_fails(gpyr_map_homology(test_context(), map, &homology), GPYR_ERROR_LIMIT, "64 bits");
    gpyr_map_free(map);
}

/* The oracle: every simplex of the subdivision, and plain Gaussian elimination modulo a prime. */

typedef struct subdivision {
    int *index[64]; /* by type and dart: the simplex's number in its dimension */
    int counts[6];
} subdivision;

static void subdivide(const gpyr_map *map, subdivision *s) {
    const unsigned all = GPYR_ALPHA(gpyr_map_dimension(map) + 1) - 1;
    gpyr_list orbit = {0};
    for (unsigned type = 1; type <= all; type++) {
        s->index[type] = calloc((size_t)gpyr_map_dart_limit(map) + 1, sizeof(int));
        GPYR_FOR_EACH_DART (d, map) {
            if (!s->index[type][d]) {
                assert_ok(gpyr_map_orbit(test_context(), map, all & ~type, d, &orbit));
                const int number = ++s->counts[__builtin_popcount(type) - 1];
                for (int64_t k = 0; k < orbit.count; k++) {
                    s->index[type][orbit.items[k]] = number;
                }
            }
        }
    }
    gpyr_list_free(&orbit);
}

/* Reduces a column by those kept under their last rows; keeps it and returns 1 unless it goes. */
static int reduce_column(uint8_t **kept, uint8_t *column, int rows, int p) {
    for (int last = rows; last > 0; last--) {
        if (column[last] && !kept[last]) {
            kept[last] = column;
            return 1;
        }
        while (column[last]) {
            for (int row = 1; row <= last; row++) {
                column[row] = (uint8_t)((column[row] + kept[last][row]) % p);
            }
        }
    }
    free(column);
    return 0;
}

static int boundary_rank(const gpyr_map *map, const subdivision *s, int k, int p) {
    const int rows = s->counts[k - 1];
    uint8_t **kept = calloc((size_t)rows + 1, sizeof *kept);
    int rank = 0;
    int done = 0;
    for (unsigned type = 1; type < GPYR_ALPHA(gpyr_map_dimension(map) + 1); type++) {
        GPYR_FOR_EACH_DART (d, map) {
            if (__builtin_popcount(type) != k + 1 || s->index[type][d] <= done) {
                continue;
            }
            done++;
            uint8_t *column = calloc((size_t)rows + 1, 1);
            for (int i = 0, sign = 1; i <= gpyr_map_dimension(map); i++) {
                if (type & GPYR_ALPHA(i)) {
                    column[s->index[type ^ GPYR_ALPHA(i)][d]] = (uint8_t)sign;
                    sign = p - sign;
                }
            }
            rank += reduce_column(kept, column, rows, p);
        }
    }
    for (int row = 0; row <= rows; row++) {
        free(kept[row]);
    }
    free(kept);
    return rank;
}

static int64_t multiples(const gpyr_list *torsion, int p) {
    int64_t count = 0;
    for (int64_t t = 0; torsion && t < torsion->count; t++) {
        count += torsion->items[t] % p == 0;
    }
    return count;
}

/* By the universal coefficient theorem. `claimant` has the homology that `map` should have. */
static void require_oracle_agrees(const gpyr_map *map, const gpyr_map *claimant, int p) {
    gpyr_homology *h = NULL;
    assert_ok(gpyr_map_homology(test_context(), claimant, &h));
    subdivision s = {0};
    subdivide(map, &s);
    const int n = gpyr_map_dimension(map);
    for (int k = 0, below = 0; k <= n; k++) {
        const int above = k < n ? boundary_rank(map, &s, k + 1, p) : 0;
        require(s.counts[k] - below - above == gpyr_homology_betti(h, k) +
                                                   multiples(gpyr_homology_torsion(h, k), p) +
                                                   multiples(gpyr_homology_torsion(h, k - 1), p));
        below = above;
    }
    for (int type = 0; type < 64; type++) {
        free(s.index[type]);
    }
    gpyr_homology_free(h);
}

Test(homology, agrees_with_plain_elimination_on_random_maps) {
    uint64_t seed = 1;
    for (int round = 0; round < 160; round++) {
        gpyr_map *map = random_map(&seed, 1 + round % 4);
        require_oracle_agrees(map, map, 2);
        require_oracle_agrees(map, map, 3);
        gpyr_map_free(map);
    }
}

static gpyr_map *random_voxels(uint64_t *seed, int n, const int64_t *shape, int percent) {
    bool present[512];
    for (int k = 0; k < 512; k++) {
        present[k] = random_below(seed, 100) < percent;
    }
    return sewn_cubes(n, shape, present, 0);
}

Test(simplify, keeps_the_brute_force_homology_of_voxel_sets) {
    uint64_t seed = 2;
    for (int round = 0; round < 6; round++) {
        gpyr_map *map = random_voxels(&seed, 3, (int64_t[]){3, 3, 2}, 70);
        gpyr_map *simple = simplified(map);
        require_oracle_agrees(map, simple, 2);
        require_oracle_agrees(simple, map, 2);
        gpyr_map_free(simple);
        gpyr_map_free(map);
    }
}

/* Returns the darts that are left. */
static int64_t require_homology_kept(const gpyr_map *map) {
    gpyr_map *simple = simplified(map);
    require(strcmp(groups_of(map).chars, groups_of(simple).chars) == 0);
    const int64_t left = gpyr_map_dart_count(simple);
    gpyr_map_free(simple);
    return left;
}

Test(simplify, shrinks_random_voxel_sets) {
    static const int64_t shapes[][4] = {{20, 20}, {6, 6, 6}, {3, 3, 3, 2}};
    uint64_t seed = 3;
    for (int round = 0; round < 12; round++) {
        gpyr_map *map = random_voxels(&seed, 2 + round % 3, shapes[round % 3], 50 + 4 * round);
        cr_assert_lt(require_homology_kept(map), gpyr_map_dart_count(map) / 8);
        gpyr_map_free(map);
    }
}

Test(simplify, keeps_the_homology_of_random_maps) {
    uint64_t seed = 4;
    for (int round = 0; round < 1000; round++) {
        gpyr_map *map = random_map(&seed, 1 + round % 5);
        require_homology_kept(map);
        gpyr_map_free(map);
    }
}

static void assert_simplifies_to(gpyr_map *map, const char *cells) {
    gpyr_map *simple = simplified(map);
    assert_cells(simple, cells);
    gpyr_map_free(simple);
    gpyr_map_free(map);
}

Test(simplify, reaches_minimal_maps) {
    assert_simplifies_to(sewn_cubes(1, (int64_t[]){9}, NULL, 1), "1 1");
    assert_simplifies_to(sewn_cubes(2, (int64_t[]){7, 5}, NULL, 0), "1 1 1");
    assert_simplifies_to(sewn_cubes(2, (int64_t[]){7, 5}, NULL, 3), "1 2 1");
    assert_simplifies_to(sewn_cubes(3, (int64_t[]){5, 4, 6}, NULL, 0), "2 1 1 1");
    assert_simplifies_to(sewn_cubes(3, (int64_t[]){3, 4, 3}, NULL, 7), "1 3 3 1");
}

/* Takes the cells of one simplifying kernel out singly, which checks their degrees. */
static bool simplify_in_place(gpyr_map *map) {
    gpyr_map *before = NULL;
    gpyr_list ids = {0};
    gpyr_kernel *kernel = NULL;
    assert_ok(gpyr_map_copy(test_context(), map, &before, &ids));
    assert_ok(gpyr_kernel_create(test_context(), before, &kernel));
    assert_ok(gpyr_kernel_add_simplification(test_context(), kernel));
    const int64_t marked = gpyr_kernel_dart_count(kernel);
    assert_fails(gpyr_kernel_add_simplification(test_context(), kernel),
                 marked ? GPYR_ERROR_ARGUMENT : GPYR_OK, marked ? "empty kernel" : "");
    for (int64_t d = 0; d < ids.count; d++) {
        if (gpyr_map_has_dart(map, ids.items[d])) {
            assert_ok(take_out(map, gpyr_kernel_fate(kernel, d), ids.items[d]));
        }
    }
    require(gpyr_map_dart_count(map) == ids.count - marked);
    gpyr_kernel_free(kernel);
    gpyr_list_free(&ids);
    gpyr_map_free(before);
    return marked > 0;
}

Test(simplify, is_its_kernels_one_after_another) {
    gpyr_map *map = sewn_cubes(3, (int64_t[]){3, 2, 2}, NULL, 1);
    gpyr_map *whole = NULL;
    gpyr_list origin = {0};
    assert_ok(gpyr_map_simplify(test_context(), map, &whole, &origin));
    while (simplify_in_place(map)) {
    }
    require_same_survivors(map, whole, &origin);
    gpyr_list_free(&origin);
    gpyr_map_free(whole);
    gpyr_map_free(map);
}

static bool stop_after(void *user, const char *task, double fraction) {
    (void)task;
    (void)fraction;
    return --*(int *)user > 0;
}

Test(simplify, a_cancelled_kernel_stays_empty) {
    gpyr_map *map = sewn_cubes(1, (int64_t[]){40000}, NULL, 1);
    gpyr_kernel *kernel = NULL;
    assert_ok(gpyr_kernel_create(test_context(), map, &kernel));
    int stops = 0;
    for (gpyr_status status = GPYR_ERROR_CANCELLED; status != GPYR_OK; stops++) {
        gpyr_context *context = NULL;
        int reports = stops + 1;
        assert_ok(gpyr_context_create(
            &(gpyr_context_options){.progress = stop_after, .user = &reports}, &context));
        status = gpyr_kernel_add_simplification(context, kernel);
        require(status == GPYR_OK || status == GPYR_ERROR_CANCELLED);
        require((status == GPYR_OK) == (gpyr_kernel_fate(kernel, 0).operation == GPYR_REMOVE));
        require(gpyr_kernel_dart_count(kernel) == (status == GPYR_OK ? 2 * 39999 : 0));
        require(gpyr_context_memory_used(context) == 0);
        gpyr_context_free(context);
    }
    cr_assert_gt(stops, 2);
    gpyr_kernel_free(kernel);
    gpyr_map_free(map);
}

static gpyr_status simplify_and_measure(gpyr_context *context, void *map) {
    gpyr_map *simple = NULL;
    gpyr_homology *homology = NULL;
    gpyr_status status = gpyr_map_homology(context, map, &homology);
    if (status == GPYR_OK) {
        status = gpyr_map_simplify(context, map, &simple, NULL);
    }
    gpyr_homology_free(homology);
    gpyr_map_free(simple);
    return status;
}

Test(homology, survives_failed_allocations) {
    gpyr_map *map = lens_space(3, 1);
    gpyr_map *block = sewn_cubes(3, (int64_t[]){2, 2, 1}, NULL, 0);
    append_map(&map, block);
    fail_each_allocation(simplify_and_measure, map);
    gpyr_map_free(block);
    gpyr_map_free(map);
}
