#include "tests/support/maps.h"

#include <gpyr/cmap.h>
#include <stdlib.h>

static void assert_surface(const char *word, bool closed, bool orientable, int64_t euler) {
    gpyr_map *map = surface(word);
    bool found = !orientable;
    int64_t characteristic = 0;
    assert_ok(gpyr_map_is_orientable(test_context(), map, &found));
    assert_ok(gpyr_map_euler_characteristic(test_context(), map, &characteristic));
    cr_assert(gpyr_map_is_closed(map) == closed && found == orientable && characteristic == euler,
              "%s", word);
    gpyr_cmap *cmap = NULL;
    cr_assert_eq(gpyr_cmap_create(test_context(), map, &cmap),
                 closed && orientable ? GPYR_OK : GPYR_ERROR_PRECONDITION);
    gpyr_cmap_free(cmap);
    gpyr_map_free(map);
}

Test(invariants, classify_surfaces) {
    assert_surface("aA", true, true, 2);
    assert_surface("abAB", true, true, 0);
    assert_surface("abaB", true, false, 0);
    assert_surface("aa", true, false, 1);
    assert_surface("abac", false, false, 0);
    assert_surface("abAc", false, true, 0);
    assert_surface("abc", false, true, 1);
}

static gpyr_map *boundary_of(gpyr_map *map) {
    gpyr_map *boundary = NULL;
    assert_ok(gpyr_map_boundary(test_context(), map, &boundary, NULL));
    assert_ok(gpyr_map_check(test_context(), boundary));
    gpyr_map_free(map);
    return boundary;
}

static int64_t count_components(gpyr_map *map) {
    gpyr_list firsts = {0};
    assert_ok(gpyr_map_components(test_context(), map, &firsts));
    const int64_t count = firsts.count;
    gpyr_list_free(&firsts);
    gpyr_map_free(map);
    return count;
}

Test(invariants, boundaries) {
    cr_assert_eq(count_components(boundary_of(surface("abac"))), 1);
    cr_assert_eq(count_components(boundary_of(surface("abAc"))), 2);
    cr_assert_eq(count_components(boundary_of(surface("abAB"))), 0);
    gpyr_map *skin = boundary_of(sewn_cubes(3, (int64_t[]){5, 1, 1}, NULL, 1));
    gpyr_map *torus = sewn_cubes(2, (int64_t[]){4, 5}, NULL, 3);
    cr_assert(are_isomorphic(skin, torus));
    gpyr_map_free(torus);
    gpyr_map_free(skin);
    uint64_t seed = 1;
    for (int round = 0; round < 100; round++) {
        gpyr_map_free(boundary_of(random_map(&seed, 1 + round % 4)));
    }
}

Test(invariants, the_dual_of_a_cube_is_an_octahedron) {
    gpyr_map *cube = boundary_of(sewn_cubes(3, (int64_t[]){1, 1, 1}, NULL, 0));
    gpyr_map *dual = dual_of(cube);
    gpyr_map *back = dual_of(dual);
    assert_cells(dual, "6 12 8");
    cr_assert(gpyr_map_equal(cube, back) && !gpyr_map_equal(cube, dual));
    gpyr_map_free(back);
    gpyr_map_free(dual);
    gpyr_map_free(cube);
}

/* Tries every free image for the first dart of each component; `image` and `taken` start as 0. */
static bool match_from(const gpyr_map *a, const gpyr_map *b, gpyr_dart start, gpyr_dart target,
                       int64_t *image, bool *taken) {
    int64_t reached[1024] = {start};
    int64_t count = 1;
    bool fits = true;
    image[start] = target + 1;
    taken[target] = true;
    for (int64_t k = 0; fits && k < count; k++) {
        for (int i = 0; fits && i <= gpyr_map_dimension(a); i++) {
            const gpyr_dart from = gpyr_map_alpha(a, i, reached[k]);
            const gpyr_dart to = gpyr_map_alpha(b, i, image[reached[k]] - 1);
            if (!image[from] && !taken[to]) {
                image[from] = to + 1;
                taken[to] = true;
                reached[count++] = from;
            }
            fits = image[from] == to + 1;
        }
    }
    while (!fits && count-- > 0) {
        taken[image[reached[count]] - 1] = false;
        image[reached[count]] = 0;
    }
    return fits;
}

static bool isomorphic_by_brute_force(const gpyr_map *a, const gpyr_map *b) {
    int64_t image[1024] = {0};
    bool taken[1024] = {0};
    const int64_t count = gpyr_map_dart_count(a);
    require(count <= 1024);
    bool found = count == gpyr_map_dart_count(b);
    for (gpyr_dart d = 0; found && d < count; d++) {
        for (gpyr_dart target = 0; !image[d] && target < count; target++) {
            (void)(!taken[target] && match_from(a, b, d, target, image, taken));
        }
        found = image[d];
    }
    return found;
}

Test(isomorphism, agrees_with_brute_force_after_one_change_of_sewing) {
    uint64_t seed = 2;
    int same = 0;
    for (int round = 0; round < 400; round++) {
        const int n = round % 4;
        gpyr_map *a = random_map(&seed, n);
        gpyr_map *b = shuffled(&seed, a);
        require(are_isomorphic(a, b));
        const gpyr_dart x = random_dart(&seed, b);
        const gpyr_dart y = random_dart(&seed, b);
        const gpyr_dart partners[] = {gpyr_map_alpha(b, n, x), gpyr_map_alpha(b, n, y)};
        (void)gpyr_map_unsew(test_context(), b, n, x);
        (void)gpyr_map_unsew(test_context(), b, n, y);
        (void)gpyr_map_sew(test_context(), b, n, x, y);
        (void)gpyr_map_sew(test_context(), b, n, partners[0], partners[1]);
        same += are_isomorphic(a, b);
        require(are_isomorphic(a, b) == isomorphic_by_brute_force(a, b));
        gpyr_map_free(b);
        gpyr_map_free(a);
    }
    cr_assert(same > 40 && same < 360);
}

/* Tori of 3600 squares, whose darts all look alike. */
static gpyr_map *tori(uint64_t *seed, const gpyr_list *widths) {
    gpyr_map *map = empty_map(2);
    for (int64_t k = 0; k < widths->count; k++) {
        gpyr_map *torus =
            sewn_cubes(2, (int64_t[]){widths->items[k], 3600 / widths->items[k]}, NULL, 3);
        append_map(&map, torus);
        gpyr_map_free(torus);
    }
    gpyr_map *mixed = shuffled(seed, map);
    gpyr_map_free(map);
    return mixed;
}

Test(isomorphism, tells_apart_symmetric_components) {
    uint64_t seed = 3;
    gpyr_map *maps[] = {tori(&seed, LIST_OF(60, 40)), tori(&seed, LIST_OF(90, 60)),
                        tori(&seed, LIST_OF(60, 60))};
    cr_assert(are_isomorphic(maps[0], maps[1]));
    cr_assert_not(are_isomorphic(maps[0], maps[2]) || are_isomorphic(maps[2], maps[0]));
    for (int k = 0; k < 3; k++) {
        gpyr_map_free(maps[k]);
    }
}

Test(cmap, sigma_alpha_and_phi_turn_round_vertices_edges_and_faces) {
    gpyr_map *map = sewn_cubes(2, (int64_t[]){3, 3}, NULL, 3);
    gpyr_cmap *cmap = NULL;
    assert_ok(gpyr_cmap_create(test_context(), map, &cmap));
    GPYR_FOR_EACH_DART (d, map) {
        require(gpyr_cmap_has_dart(cmap, d) != gpyr_cmap_has_dart(cmap, follow(map, d, "0")));
        if (gpyr_cmap_has_dart(cmap, d)) {
            require(gpyr_cmap_sigma(cmap, d) == follow(map, d, "21"));
            require(gpyr_cmap_alpha(cmap, gpyr_cmap_alpha(cmap, d)) == d);
            require(gpyr_cmap_phi(cmap, d) == follow(map, d, "01"));
            require(gpyr_cmap_beta(cmap, 0, gpyr_cmap_beta(cmap, 1, d)) == d);
        } else {
            require(gpyr_cmap_sigma(cmap, d) == GPYR_NONE);
        }
    }
    cr_assert(gpyr_cmap_has_dart(cmap, 0) && gpyr_cmap_beta(cmap, 3, 0) == GPYR_NONE);
    gpyr_cmap_free(cmap);
    gpyr_map_free(map);
}

static gpyr_status through_betas(gpyr_context *context, void *map) {
    const int n = gpyr_map_dimension(map);
    gpyr_cmap *cmap = NULL;
    gpyr_list betas = {0};
    gpyr_map *back = NULL;
    bool isomorphic = false;
    gpyr_status status = gpyr_cmap_create(context, map, &cmap);
    status = status ? status : gpyr_cmap_to_betas(context, cmap, &betas, NULL);
    status = status ? status : gpyr_map_from_betas(context, n, betas.count / n, betas.items, &back);
    status = status ? status : gpyr_map_isomorphic(context, map, back, &isomorphic);
    require(status != GPYR_OK || isomorphic);
    gpyr_map_free(back);
    gpyr_list_free(&betas);
    gpyr_cmap_free(cmap);
    return status;
}

Test(cmap, converts_both_ways) {
    for (int n = 1; n <= 4; n++) {
        gpyr_map *grid = NULL;
        assert_ok(gpyr_map_create_grid(test_context(), n, (int64_t[]){3, 2, 1, 1}, &grid));
        assert_ok(through_betas(test_context(), grid));
        if (n == 2) {
            fail_each_allocation(through_betas, grid);
        }
        gpyr_map_free(grid);
    }
}

Test(cmap, refuses_arrays_that_are_no_combinatorial_map) {
    gpyr_context *context = test_context();
    gpyr_map *map = NULL;
    assert_fails(gpyr_map_from_betas(context, 1, 2, (int64_t[]){1, 1}, &map), GPYR_ERROR_INVALID,
                 "beta_1 is not a permutation at dart 1");
    assert_fails(gpyr_map_from_betas(context, 1, 1, (int64_t[]){-1}, &map), GPYR_ERROR_INVALID,
                 "dart 0");
    assert_fails(gpyr_map_from_betas(context, 2, 3, (int64_t[]){0, 1, 2, 1, 2, 0}, &map),
                 GPYR_ERROR_INVALID, "beta_2 is not an involution");
    assert_fails(gpyr_map_from_betas(context, 3, 3, (int64_t[]){1, 2, 0, 0, 1, 2, 0, 1, 2}, &map),
                 GPYR_ERROR_INVALID, "beta_1 beta_3");
    assert_fails(gpyr_map_from_betas(context, 0, 0, NULL, &map), GPYR_ERROR_ARGUMENT, "dimension");
    cr_assert_null(map);
}
