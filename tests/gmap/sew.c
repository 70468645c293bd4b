#include "tests/support/maps.h"

Test(sew, builders_make_polygons_and_simplices) {
    static const char *const cells[] = {"1 1 1 1", "2 1 1 1", "3 3 1 1", "4 6 4 1", "5 10 10 5"};
    for (int k = 0; k <= 4; k++) {
        gpyr_map *map = empty_map(3);
        assert_ok(gpyr_map_add_simplex(test_context(), map, k, NULL));
        assert_cells(map, cells[k]);
        cr_assert_eq(gpyr_map_is_closed(map), k == 4);
        gpyr_map_free(map);
    }
    gpyr_map *map = empty_map(2);
    assert_ok(gpyr_map_add_polygon(test_context(), map, 1, NULL));
    assert_ok(gpyr_map_add_polygon(test_context(), map, 5, NULL));
    assert_fails(gpyr_map_add_polygon(test_context(), map, 0, NULL), GPYR_ERROR_ARGUMENT, "side");
    assert_fails(gpyr_map_add_polygon(test_context(), map, INT64_MAX, NULL), GPYR_ERROR_LIMIT, "");
    assert_fails(gpyr_map_add_simplex(test_context(), map, 4, NULL), GPYR_ERROR_ARGUMENT, "0 to 3");
    assert_cells(map, "6 6 2");
    gpyr_map_free(map);
}

Test(sew, deleted_ids_are_taken_again) {
    gpyr_map *map = figure_one();
    assert_ok(gpyr_map_add_polygon(test_context(), map, 3, NULL));
    assert_ok(gpyr_map_delete_component(test_context(), map, 5));
    assert_cells(map, "3 3 1");
    assert_ok(gpyr_map_add_simplex(test_context(), map, 3, NULL));
    assert_cells(map, "7 9 5");
    cr_assert_eq(gpyr_map_dart_limit(map), 30);
    gpyr_map_free(map);
}

Test(sew, refuses_what_would_be_no_map) {
    gpyr_map *map = empty_map(3);
    assert_ok(gpyr_map_add_polygon(test_context(), map, 3, NULL));
    assert_ok(gpyr_map_add_polygon(test_context(), map, 6, NULL));
    gpyr_map *before = copy_of(map);
    assert_fails(gpyr_map_sew(test_context(), map, 3, 0, 6), GPYR_ERROR_PRECONDITION, "match");
    assert_fails(gpyr_map_sew(test_context(), map, 3, 6, 0), GPYR_ERROR_PRECONDITION, "match");
    assert_fails(gpyr_map_sew(test_context(), map, 3, 0, 2), GPYR_ERROR_PRECONDITION, "match");
    assert_fails(gpyr_map_sew(test_context(), map, 3, 0, 0), GPYR_ERROR_PRECONDITION, "same dart");
    assert_fails(gpyr_map_sew(test_context(), map, 1, 0, 6), GPYR_ERROR_PRECONDITION, "free");
    assert_fails(gpyr_map_sew(test_context(), map, 4, 0, 6), GPYR_ERROR_ARGUMENT, "dimension 4");
    assert_fails(gpyr_map_unsew(test_context(), map, 2, 0), GPYR_ERROR_PRECONDITION, "free");
    cr_assert(gpyr_map_equal(map, before));
    gpyr_map_free(before);
    gpyr_map_free(map);
}

Test(sew, undoes_unsew_in_every_dimension) {
    uint64_t seed = 1;
    for (int round = 0; round < 400; round++) {
        gpyr_map *map = random_map(&seed, round % 5);
        gpyr_map *changed = copy_of(map);
        const int i = (int)random_below(&seed, round % 5 + 1);
        const gpyr_dart a = random_dart(&seed, map);
        const gpyr_dart b = gpyr_map_alpha(map, i, a);
        if (a != b) {
            assert_ok(gpyr_map_unsew(test_context(), changed, i, a));
            assert_ok(gpyr_map_check(test_context(), changed));
            require(gpyr_map_alpha(changed, i, b) == b);
            assert_ok(gpyr_map_sew(test_context(), changed, i, b, a));
            require(gpyr_map_equal(map, changed));
        }
        gpyr_map_free(changed);
        gpyr_map_free(map);
    }
}

/* From the first dart of a cube's side to that of the next one round the cube. */
static gpyr_dart next_in_belt(const gpyr_map *map, gpyr_dart dart) {
    return follow(map, dart, "0121");
}

Test(insert, a_cube_is_cut_in_two) {
    gpyr_map *map = sewn_cubes(3, (int64_t[]){1, 1, 2}, NULL, 0);
    gpyr_dart uprights[4] = {0};
    for (int k = 1; k < 4; k++) {
        uprights[k] = follow(map, uprights[k - 1], "1012");
    }
    for (int k = 0; k < 4; k++) {
        assert_ok(gpyr_map_insert_vertex(test_context(), map, uprights[k], NULL));
    }
    assert_cells(map, "16 24 11 2");
    gpyr_dart belt[4];
    for (int k = 0; k < 4; k++) {
        assert_ok(gpyr_map_insert_edge(test_context(), map, follow(map, uprights[k], "0"),
                                       follow(map, uprights[k], "10101"), &belt[k]));
    }
    assert_cells(map, "16 28 15 2");
    cr_assert_eq(next_in_belt(map, belt[0]), belt[1]);
    assert_fails(
        gpyr_map_insert_face(test_context(), map, LIST_OF(belt[0], belt[1], belt[2]), NULL),
        GPYR_ERROR_PRECONDITION, "same vertex");
    assert_fails(gpyr_map_insert_face(test_context(), map,
                                      LIST_OF(belt[0], follow(map, belt[0], "0")), NULL),
                 GPYR_ERROR_PRECONDITION, "twice");
    const gpyr_list *path = LIST_OF(belt[0], follow(map, belt[1], "2"), belt[2], belt[3]);
    assert_ok(gpyr_map_insert_face(test_context(), map, path, NULL));
    assert_cells(map, "16 28 16 3");
    gpyr_map_free(map);
}

Test(insert, an_edge_splits_a_face_whichever_darts_name_the_corners) {
    for (int k = 0; k < 4; k++) {
        gpyr_map *map = surface("abcd");
        assert_ok(gpyr_map_insert_edge(test_context(), map, k % 2 ? 0 : 7, k / 2 ? 3 : 4, NULL));
        assert_cells(map, "4 5 2");
        assert_fails(gpyr_map_insert_edge(test_context(), map, 1, 2, NULL), GPYR_ERROR_PRECONDITION,
                     "one corner");
        gpyr_map_free(map);
    }
}

Test(insert, an_edge_joins_two_faces) {
    gpyr_map *map = surface("abc");
    assert_ok(gpyr_map_add_polygon(test_context(), map, 4, NULL));
    assert_ok(gpyr_map_insert_edge(test_context(), map, 0, 9, NULL));
    assert_cells(map, "7 8 1");
    cr_assert_eq(follow(map, 0, "101"), 9);
    gpyr_map_free(map);
}

Test(insert, a_face_caps_a_hole_but_not_a_one_sided_path) {
    gpyr_map *plane = surface("aa");
    gpyr_map *disc = surface("abc");
    assert_fails(gpyr_map_insert_face(test_context(), disc, LIST_OF(0, 2, 4), NULL),
                 GPYR_ERROR_ARGUMENT, "dimension 3");
    gpyr_map *map = empty_map(3);
    append_map(&map, plane);
    append_map(&map, disc);
    assert_fails(gpyr_map_insert_face(test_context(), map, LIST_OF(0), NULL),
                 GPYR_ERROR_PRECONDITION, "one side");
    assert_ok(gpyr_map_insert_face(test_context(), map, LIST_OF(4, 6, 8), NULL));
    assert_cells(map, "4 4 3 2");
    gpyr_map_free(map);
    gpyr_map_free(disc);
    gpyr_map_free(plane);
}

Test(insert, removal_undoes_it_in_every_dimension) {
    uint64_t seed = 2;
    int inserted[3] = {0};
    for (int round = 0; round < 900; round++) {
        const int i = round % 3;
        gpyr_map *map = random_map(&seed, i + 1 + (int)random_below(&seed, 4 - i));
        gpyr_map *changed = copy_of(map);
        gpyr_dart dart = GPYR_NONE;
        const gpyr_status status = insert_at_random(&seed, changed, i, &dart);
        assert_ok(gpyr_map_check(test_context(), changed));
        if (status == GPYR_OK) {
            inserted[i]++;
            assert_ok(gpyr_map_remove_cell(test_context(), changed, i, dart));
        }
        require(status == GPYR_OK || status == GPYR_ERROR_PRECONDITION);
        require(gpyr_map_equal(map, changed));
        gpyr_map_free(changed);
        gpyr_map_free(map);
    }
    cr_assert(inserted[0] == 300 && inserted[1] > 100 && inserted[2] > 50);
}
