#include "tests/support/maps.h"

#include "gmap/base.h"

#include <gpyr/marks.h>
#include <stdlib.h>

/* Darts are numbered from 1 here, as in the paper. */
static void assert_cell(const gpyr_map *map, int i, gpyr_dart dart, const gpyr_list *printed) {
    gpyr_list cell = {0};
    assert_ok(gpyr_map_cell(test_context(), map, i, dart - 1, &cell));
    cr_assert_eq(cell.items[0], dart - 1);
    for (int64_t k = 0; k < cell.count; k++) {
        cell.items[k]++;
    }
    gp_list_sort(&cell, 1);
    cr_assert(same_list(&cell, printed));
    gpyr_list_free(&cell);
}

Test(map, figure_one_has_the_orbits_of_its_caption) {
    gpyr_map *map = figure_one();
    assert_cell(map, 0, 2, LIST_OF(2, 3, 20, 21));
    assert_cell(map, 1, 3, LIST_OF(3, 4, 19, 20));
    assert_cell(map, 2, 9, LIST_OF(9, 10, 13, 14, 17, 18));
    assert_cells(map, "7 9 3");
    gpyr_list firsts = {0};
    assert_ok(gpyr_map_cells(test_context(), map, 2, &firsts));
    cr_assert(same_list(&firsts, LIST_OF(0, 8, 10)));
    gpyr_list_free(&firsts);
    gpyr_map_free(map);
}

static gpyr_status from_table(int n, int64_t count, const int64_t *alpha) {
    gpyr_map *map = NULL;
    const gpyr_status status = gpyr_map_from_involutions(test_context(), n, count, alpha, &map);
    cr_assert_eq(map != NULL, status == GPYR_OK);
    gpyr_map_free(map);
    return status;
}

Test(map, definition_one_is_enforced) {
    assert_fails(from_table(0, 3, (int64_t[]){1, 2, 0}), GPYR_ERROR_INVALID,
                 "alpha_0 is not an involution at dart 0");
    assert_fails(from_table(2, 3, (int64_t[]){1, 0, 2, 0, 1, 2, 0, 2, 1}), GPYR_ERROR_INVALID,
                 "alpha_0 alpha_2");
    assert_fails(from_table(0, 2, (int64_t[]){0, 2}), GPYR_ERROR_INVALID, "dart 1 to 2");
    assert_fails(from_table(0, 1, (int64_t[]){INT64_C(1) << 32}), GPYR_ERROR_INVALID, "dart 0");
    assert_fails(from_table(0, 1, (int64_t[]){-1}), GPYR_ERROR_INVALID, "dart 0");
    assert_fails(from_table(9, 0, NULL), GPYR_ERROR_LIMIT, "0 to 8");
    assert_fails(from_table(2, -1, NULL), GPYR_ERROR_ARGUMENT, "negative");
    assert_fails(from_table(2, INT64_MAX, NULL), GPYR_ERROR_LIMIT, "limit");
    assert_ok(from_table(8, 0, NULL));
}

Test(map, missing_ids_are_answered_with_none) {
    gpyr_map *map = figure_one();
    gpyr_list darts = {0};
    cr_assert_eq(gpyr_map_alpha(map, 3, 0), GPYR_NONE);
    cr_assert_eq(gpyr_map_alpha(map, 0, 22), GPYR_NONE);
    cr_assert_eq(gpyr_map_next_dart(map, INT64_MAX), GPYR_NONE);
    cr_assert_not(gpyr_map_has_dart(map, -1));
    assert_fails(gpyr_map_cell(test_context(), map, 0, 22, &darts), GPYR_ERROR_ARGUMENT, "dart 22");
    assert_fails(gpyr_map_orbit(test_context(), map, GPYR_ALPHA(3), 0, &darts), GPYR_ERROR_ARGUMENT,
                 "dimension 3");
    gpyr_map_free(map);
}

/* Sews a copy of the boundary to it as one more n-cell. */
static void add_outside(gpyr_map **map) {
    const int n = gpyr_map_dimension(*map);
    const int64_t first = gpyr_map_dart_count(*map);
    gpyr_map *boundary = NULL;
    gpyr_list origin = {0};
    assert_ok(gpyr_map_boundary(test_context(), *map, &boundary, &origin));
    append_map(map, boundary);
    for (int64_t d = 0; d < origin.count; d++) {
        if (gpyr_map_alpha(*map, n, first + d) == first + d) {
            assert_ok(gpyr_map_sew(test_context(), *map, n, origin.items[d], first + d));
        }
    }
    gpyr_list_free(&origin);
    gpyr_map_free(boundary);
}

static void assert_grid_is_sewn_cubes(int n, const int64_t *shape) {
    gpyr_map *grid = NULL;
    assert_ok(gpyr_map_create_grid(test_context(), n, shape, &grid));
    assert_ok(gpyr_map_check(test_context(), grid));
    gpyr_map *sewn = sewn_cubes(n, shape, NULL, 0);
    add_outside(&sewn);
    gpyr_map *stored = copy_of(grid);
    require(are_isomorphic(grid, sewn) && are_isomorphic(sewn, stored));
    require(gpyr_map_is_closed(grid));
    int64_t computed[5];
    int64_t counted[5];
    assert_ok(gpyr_map_count_cells(test_context(), grid, computed));
    assert_ok(gpyr_map_count_cells(test_context(), sewn, counted));
    cr_assert_arr_eq(computed, counted, (size_t)(n + 1) * sizeof(int64_t));
    gpyr_map_free(stored);
    gpyr_map_free(sewn);
    gpyr_map_free(grid);
}

Test(grid, is_sewn_cubes_with_an_outside) {
    static const int64_t shapes[][4] = {{1, 1, 1, 1}, {3, 1, 2, 2}, {2, 4, 3, 1}};
    for (int k = 0; k < 12; k++) {
        assert_grid_is_sewn_cubes(1 + k % 4, shapes[k / 4]);
    }
}

Test(grid, costs_nothing_and_cannot_be_changed) {
    gpyr_map *grid = NULL;
    assert_ok(gpyr_map_create_grid(test_context(), 3, (int64_t[]){1024, 1024, 1024}, &grid));
    cr_assert_lt(gpyr_context_memory_used(test_context()), 4096);
    cr_assert_eq(gpyr_map_dart_count(grid), (INT64_C(48) << 30) + (48 << 20));
    const gpyr_dart dart = gpyr_map_next_dart(grid, gpyr_map_dart_limit(grid) / 2);
    cr_assert_eq(follow(grid, dart, "01010101"), dart);
    assert_fails(gpyr_map_remove_cell(test_context(), grid, 2, dart), GPYR_ERROR_ARGUMENT,
                 "computed");
    assert_fails(gpyr_map_add_dart(test_context(), grid, NULL), GPYR_ERROR_ARGUMENT, "computed");
    gpyr_map_free(grid);
}

Test(marks, cover_orbits_and_follow_a_growing_map) {
    gpyr_map *map = figure_one();
    gpyr_marks *marks = NULL;
    assert_ok(gpyr_marks_create(test_context(), map, &marks));
    cr_assert_not(gpyr_marks_has(marks, 0));
    assert_ok(gpyr_marks_set(test_context(), marks, GPYR_ALPHA(0) | GPYR_ALPHA(2), 2, true));
    assert_ok(gpyr_marks_set(test_context(), marks, GPYR_ALPHA(1) | GPYR_ALPHA(2), 1, true));
    cr_assert_eq(gpyr_marks_count(marks), 6);
    assert_ok(gpyr_marks_set(test_context(), marks, 0, 19, false));
    cr_assert(gpyr_marks_has(marks, 18) && !gpyr_marks_has(marks, 19));
    gpyr_dart polygon = GPYR_NONE;
    assert_ok(gpyr_map_add_polygon(test_context(), map, 2000, &polygon));
    cr_assert_not(gpyr_marks_has(marks, 4000) || gpyr_marks_has(marks, -1));
    assert_ok(gpyr_marks_set(test_context(), marks, GPYR_ALPHA(0) | GPYR_ALPHA(1), polygon, true));
    cr_assert_eq(gpyr_marks_count(marks), 4005);
    gpyr_marks_clear(marks);
    cr_assert(gpyr_marks_count(marks) == 0 && !gpyr_marks_has(marks, polygon));
    gpyr_marks_free(marks);
    gpyr_map_free(map);
}
