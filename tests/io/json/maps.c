#include "tests/support/maps.h"
#include "io/json/map.h"
#include "tests/support/files.h"

#include <string.h>

/* Fig. 1 of Damiand and Lienhardt (DGCI 2003), from 0. */
static const char figure[] = "{\r\n\"note\": [1, 2], \"dimension\": 2,\r\n\r\n\"alpha\": [\r\n"
                             "[1,0,3,2,5,4,7,6,9,8,11,10,13,12,15,14,17,16,19,18,21,20],\r\n"
                             "[4,2,1,7,0,6,5,3,17,12,14,18,9,16,10,21,13,8,11,20,19,1.5e1],\r\n"
                             "[ 0 ,\t1,19,18,4,5,6,7,8,9,16,17,12,13,14,15,10,11,3,2,20,21 ]]}\r\n";

static void assert_reads_figure(const void *data, size_t size) {
    gpyr_map *expected = figure_one();
    gpyr_map *map = NULL;
    assert_ok(gpyr_map_read_json(test_context(), file_of_bytes("map.json", data, size), &map));
    cr_assert(gpyr_map_equal(map, expected));
    gpyr_map_free(map);
    gpyr_map_free(expected);
}

Test(map_json, reads_every_encoding) {
    const size_t length = strlen(figure);
    char bytes[2 * sizeof figure] = "\xef\xbb\xbf";
    assert_reads_figure(figure, length);
    memcpy(bytes + 3, figure, sizeof figure);
    assert_reads_figure(bytes, length + 3);
    for (size_t big_endian = 0; big_endian < 2; big_endian++) {
        memset(bytes, 0, sizeof bytes);
        bytes[big_endian] = '\xff';
        bytes[!big_endian] = '\xfe';
        for (size_t k = 0; k < length; k++) {
            bytes[2 + 2 * k + big_endian] = figure[k];
        }
        assert_reads_figure(bytes, 2 * length + 2);
        assert_reads_figure(bytes + 2, 2 * length);
    }
}

Test(map_json, refusals_name_the_file_and_the_place) {
    static const struct {
        const char *text;
        gpyr_status status;
        const char *words;
    } cases[] = {
        {"[]", GPYR_ERROR_FORMAT, "bad.json: a map must be an object"},
        {"{\"alpha\": [[0]]}", GPYR_ERROR_FORMAT, "\"dimension\" is missing"},
        {"{\"dimension\": 4294967296}", GPYR_ERROR_FORMAT, "0 to 8"},
        {"{\"dimension\": 1, \"alpha\": [0, 0]}", GPYR_ERROR_FORMAT, "2 lists"},
        {"{\"dimension\": 1, \"alpha\": [[0], null]}", GPYR_ERROR_FORMAT, "alpha[1] must be"},
        {"{\"dimension\": 1, \"alpha\": [[0], [1, 0]]}", GPYR_ERROR_FORMAT, "alpha[1] has 2"},
        {"{\"dimension\": 0, \"alpha\": [[0, 0.5]]}", GPYR_ERROR_FORMAT, "alpha[0][1]"},
        {"{\"dimension\": 0, \"alpha\": [[[0]]]}", GPYR_ERROR_FORMAT, "alpha[0][0]"},
        {"{\"dimension\": 0, \"alpha\": [[-1]]}", GPYR_ERROR_INVALID, "dart 0 to -1"},
        {"{\"dimension\": 0, \"alpha\": [[2, 1]]}", GPYR_ERROR_INVALID, "from 0 to 1"},
        {"{\"dimension\": 0, \"alpha\": [[1, 1]]}", GPYR_ERROR_INVALID, "not an involution"}};
    gpyr_map *map = NULL;
    for (size_t k = 0; k < GP_LENGTH(cases); k++) {
        const char *path = file_of_bytes("bad.json", cases[k].text, strlen(cases[k].text));
        assert_fails(gpyr_map_read_json(test_context(), path, &map), cases[k].status,
                     cases[k].words);
    }
    assert_fails(gpyr_map_read_json(test_context(), scratch_path("absent.json"), &map),
                 GPYR_ERROR_FILE, "absent.json");
    for (int64_t size = 0; size < strrchr(figure, '}') - figure; size++) {
        assert_fails(gp_map_parse_json(test_context(), figure, size, &map), GPYR_ERROR_FORMAT, "");
    }
    cr_assert_null(map);
}

Test(kernel_json, refusals_name_the_cell_by_its_place) {
    static const struct {
        const char *text;
        gpyr_status status;
        const char *words;
    } cases[] = {{"{}", GPYR_OK, ""},
                 {"{\"note\": \"none\", \"contract\": []}", GPYR_OK, ""},
                 {"[]", GPYR_ERROR_FORMAT, "must be an object"},
                 {"{\"Remove\": []}", GPYR_ERROR_FORMAT, "not \"Remove\""},
                 {"{\"remove\": {}}", GPYR_ERROR_FORMAT, "list of cells"},
                 {"{\"remove\": [3]}", GPYR_ERROR_FORMAT, "remove[0]: a cell must be"},
                 {"{\"remove\": [{\"dimension\": 1}]}", GPYR_ERROR_FORMAT, "\"dart\" is missing"},
                 {"{\"remove\": [{\"dimension\": 1, \"dart\": 22}]}", GPYR_ERROR_ARGUMENT,
                  "remove[0]: the map has no dart 22"},
                 {"{\"remove\": [{\"dimension\": 1, \"dart\": 2}], \"contract\": ["
                  "{\"dimension\": 1, \"dart\": 0}, {\"dimension\": 1, \"dart\": 19}]}",
                  GPYR_ERROR_PRECONDITION, "contract[1]: cannot contract the 1-cell of dart 19"}};
    gpyr_map *map = figure_one();
    for (size_t k = 0; k < GP_LENGTH(cases); k++) {
        gpyr_kernel *kernel = NULL;
        const char *path = file_of_bytes("kernel.json", cases[k].text, strlen(cases[k].text));
        assert_fails(gpyr_kernel_read_json(test_context(), path, map, &kernel), cases[k].status,
                     cases[k].words);
        cr_assert_eq(kernel != NULL, cases[k].status == GPYR_OK);
        gpyr_kernel_free(kernel);
    }
    gpyr_map_free(map);
}

static void assert_file_holds(const char *path, const char *words) {
    const gp_bytes bytes = bytes_of_file(path);
    cr_assert_not_null(strstr(bytes.data, words), "%s", bytes.data);
    gp_free(bytes.data);
}

Test(map_json, writes_the_origin_that_is_given_or_its_own_ids) {
    gpyr_map *map = surface("ab");
    const char *path = scratch_path("map.json");
    assert_ok(gpyr_map_contract_cell(test_context(), map, 1, 0));
    assert_ok(gpyr_map_write_json(test_context(), map, NULL, path));
    assert_file_holds(path, "{\n  \"dimension\": 2,\n  \"alpha\": [\n    [1,0],\n    [1,0],\n"
                            "    [0,1]\n  ],\n  \"origin\": [2,3]\n}\n");
    assert_ok(gpyr_map_write_json(test_context(), map, LIST_OF(-1, 5000000000000001), path));
    assert_fails(gpyr_map_write_json(test_context(), map, LIST_OF(1), path), GPYR_ERROR_ARGUMENT,
                 "1 items for 2 darts");
    assert_file_holds(path, "\"origin\": [-1,5000000000000001]");
    gpyr_map_free(map);
}

typedef struct pair {
    gpyr_map *map;
    gpyr_kernel *kernel;
} pair;

/* Writes both, reads both, and requires the same result from each pair. */
static gpyr_status round_trip(gpyr_context *context, void *user) {
    const pair *given = user;
    const char *paths[] = {scratch_path("map.json"), scratch_path("kernel.json")};
    pair read = {0};
    gpyr_map *results[2] = {0};
    gpyr_status status = gpyr_map_write_json(context, given->map, NULL, paths[0]);
    status = status ? status : gpyr_kernel_write_json(context, given->kernel, paths[1]);
    status = status ? status : gpyr_map_read_json(context, paths[0], &read.map);
    status = status ? status : gpyr_kernel_read_json(context, paths[1], read.map, &read.kernel);
    status = status ? status : gpyr_kernel_apply(context, given->kernel, &results[0], NULL);
    status = status ? status : gpyr_kernel_apply(context, read.kernel, &results[1], NULL);
    require(status != GPYR_OK || gpyr_map_equal(results[0], results[1]));
    gpyr_map_free(results[0]);
    gpyr_map_free(results[1]);
    gpyr_kernel_free(read.kernel);
    gpyr_map_free(read.map);
    return status;
}

Test(map_json, maps_and_kernels_come_back) {
    uint64_t seed = 1;
    for (int round = 0; round < 20; round++) {
        pair given = {.map = round == 0 ? empty_map(2) : random_map(&seed, 1 + round % 4)};
        (void)take_out(given.map, (gpyr_fate){GPYR_CONTRACT, round % 2}, 0);
        given.kernel = random_kernel(&seed, given.map);
        assert_ok(round_trip(test_context(), &given));
        gpyr_kernel_free(given.kernel);
        gpyr_map_free(given.map);
    }
}

Test(map_json, a_grid_comes_back_through_failed_allocations) {
    uint64_t seed = 2;
    pair given = {0};
    assert_ok(gpyr_map_create_grid(test_context(), 2, (int64_t[]){2, 3}, &given.map));
    given.kernel = random_kernel(&seed, given.map);
    fail_each_allocation(round_trip, &given);
    gpyr_kernel_free(given.kernel);
    gpyr_map_free(given.map);
}
