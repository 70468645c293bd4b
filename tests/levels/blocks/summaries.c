/* Associativity, bytes, refusals and failed allocations. */
#include "levels/blocks/summary.h"
#include "tests/levels/blocks/cut.h"

#include <string.h>
#include <unistd.h>

static const int64_t origin[3] = {0};

Test(summaries, a_box_has_the_same_bytes_however_it_is_cut) {
    uint64_t seed = 3;
    for (int trial = 0; trial < 300; trial++) {
        const int n = 1 + trial % 3;
        int64_t shape[3], start[3], stop[3], size[3];
        for (int k = 0; k < 3; k++) {
            start[k] = random_below(&seed, 2);
            stop[k] = start[k] + 1 + random_below(&seed, 8);
            shape[k] = stop[k] + random_below(&seed, 2);
        }
        gpyr_image *image = random_image(&seed, n, shape, 3, trial % 80);
        gpyr_summary *made[3] = {0};
        gpyr_list corners = {0};
        uint8_t *bytes[3];
        require(summarise_box(test_context(), image, start, stop, NULL, &made[0]) == GPYR_OK);
        require(summarise_cut(test_context(), image, start, stop, 6, &seed, &corners, &made[1]) ==
                GPYR_OK);
        bytes[0] = bytes_of(made[0], &size[0]);
        require(gpyr_summary_from_bytes(test_context(), bytes[0], size[0], &made[2]) == GPYR_OK);
        for (int k = 2; k >= 0; k--) {
            bytes[k] = k > 0 ? bytes_of(made[k], &size[k]) : bytes[0];
            require(size[k] == size[0] && memcmp(bytes[k], bytes[0], (size_t)size[0]) == 0);
            free(bytes[k]);
            gpyr_summary_free(made[k]);
        }
        gpyr_list_free(&corners);
        gpyr_image_free(image);
    }
}

static void seal(uint8_t *bytes, int64_t size) {
    const uint64_t sum = gp_summary_checksum(bytes, size);
    for (int k = 0; k < 8; k++) {
        bytes[size - 8 + k] = (uint8_t)(sum >> 8 * k);
    }
}

Test(summaries, damaged_bytes_are_refused) {
    gpyr_context *context = test_context();
    gpyr_image *image = image_from_text("112/131/111");
    gpyr_summary *summary = NULL, *other = NULL;
    assert_ok(summarise_box(context, image, origin, (int64_t[]){2, 3}, NULL, &summary));
    int64_t size = 0;
    uint8_t *bytes = bytes_of(summary, &size);
    for (int64_t k = 0; k < size; k++) {
        require(gpyr_summary_from_bytes(context, bytes, k, &other) == GPYR_ERROR_FORMAT);
        bytes[k] ^= 1;
        require(gpyr_summary_from_bytes(context, bytes, size, &other) == GPYR_ERROR_FORMAT);
        bytes[k] ^= 1;
    }
    bytes[size - 9] = 9; /* the part of the face's last stretch */
    seal(bytes, size);
    assert_fails(gpyr_summary_from_bytes(context, bytes, size, &other), GPYR_ERROR_FORMAT, "fit");
    bytes[8] = 2;
    seal(bytes, size);
    assert_fails(gpyr_summary_from_bytes(context, bytes, size, &other), GPYR_ERROR_TOO_NEW,
                 "later release");
    cr_assert_null(other);
    free(bytes);
    gpyr_summary_free(summary);
    gpyr_image_free(image);
}

Test(summaries, wrong_arguments_are_named) {
    gpyr_context *context = test_context();
    gpyr_image *image = image_from_text("12/34"), *numbered = NULL;
    gpyr_summary *a = NULL, *b = NULL, *c = NULL, *none = NULL;
    const int64_t shape[2] = {4, 4};
    assert_fails(gpyr_summary_create(context, image, shape, (int64_t[]){3, 0}, NULL, &none),
                 GPYR_ERROR_ARGUMENT, "along axis 0");
    assert_fails(
        gpyr_summary_create(context, image, (int64_t[]){1 << 30, 1 << 30}, origin, NULL, &none),
        GPYR_ERROR_LIMIT, "2^56");
    assert_ok(gpyr_summary_create(context, image, shape, origin, NULL, &a));
    assert_ok(gpyr_summary_create(context, image, shape, (int64_t[]){2, 1}, NULL, &b));
    assert_ok(gpyr_summary_create(context, image, (int64_t[]){4, 5}, (int64_t[]){2, 0}, NULL, &c));
    assert_fails(gpyr_summary_merge(context, a, a, NULL, NULL, &none), GPYR_ERROR_ARGUMENT, "face");
    assert_fails(gpyr_summary_merge(context, a, b, NULL, NULL, &none), GPYR_ERROR_ARGUMENT, "face");
    assert_fails(gpyr_summary_merge(context, a, c, NULL, NULL, &none), GPYR_ERROR_ARGUMENT,
                 "different shapes");
    assert_fails(gpyr_summary_to_columns(context, a, &(gpyr_summary_columns){0}),
                 GPYR_ERROR_PRECONDITION, "whole image");
    assert_fails(gpyr_image_number_regions(context, image, &(gpyr_list){0}, &numbered),
                 GPYR_ERROR_ARGUMENT, "5 numbers");
    cr_assert(!none && !numbered);
    gpyr_summary_free(a);
    gpyr_summary_free(b);
    gpyr_summary_free(c);
    gpyr_image_free(image);
}

Test(summaries, missing_corners_leave_no_file) {
    gpyr_context *context = test_context();
    gpyr_image *image = image_from_text("111/121/111");
    gpyr_summary *summary = NULL;
    gpyr_list corners = {0};
    assert_ok(summarise_box(context, image, origin, (int64_t[]){3, 3}, &corners, &summary));
    const char *path = scratch_path("a.geojsonl");
    for (corners.count -= 2; corners.count > 0; corners.count -= 2) {
        gpyr_polygon_file *file = NULL;
        assert_ok(gpyr_polygon_file_open(context, summary, path, NULL, &file));
        assert_fails(gpyr_polygon_file_write(context, file, &corners), GPYR_ERROR_ARGUMENT,
                     "do not enclose");
        assert_fails(gpyr_polygon_file_close(context, file, true), GPYR_ERROR_PRECONDITION,
                     "not written");
        cr_assert_neq(access(path, F_OK), 0);
    }
    gpyr_list_free(&corners);
    gpyr_summary_free(summary);
    gpyr_image_free(image);
}

static const gpyr_calibration named = {.names = &(const gpyr_label_name){.label = 1, .name = "one"},
                                       .name_count = 1};

static gpyr_status write_polygons(gpyr_context *context, const gpyr_summary *summary,
                                  const gpyr_list *corners) {
    gpyr_polygon_file *file = NULL;
    GP_TRY(gpyr_polygon_file_open(context, summary, scratch_path("a.geojsonl"),
                                  &(gpyr_polygon_file_options){.calibration = &named}, &file));
    const gpyr_status status = gpyr_polygon_file_write(context, file, corners);
    const gpyr_status closed = gpyr_polygon_file_close(context, file, status == GPYR_OK);
    return status == GPYR_OK ? closed : status;
}

static gpyr_status do_everything(gpyr_context *context, void *user) {
    const gpyr_layout *layout = gpyr_image_layout(user);
    gpyr_summary *summary = NULL, *copy = NULL;
    gpyr_list corners = {0};
    gpyr_table *regions = NULL, *contacts = NULL;
    gpyr_image *numbered = NULL;
    gpyr_status status =
        summarise_cut(context, user, origin, layout->shape, 2, &(uint64_t){5}, &corners, &summary);
    if (status == GPYR_OK) {
        uint8_t bytes[256];
        const int64_t size = gpyr_summary_to_bytes(summary, bytes, sizeof bytes);
        status = gpyr_summary_from_bytes(context, bytes, size, &copy);
    }
    status = status ? status : gpyr_table_of_summary_regions(context, copy, &named, &regions);
    status = status ? status : gpyr_table_of_summary_contacts(context, copy, NULL, &contacts);
    status = status || layout->dimension == 3 ? status : write_polygons(context, copy, &corners);
    const gpyr_list numbers = {(int64_t[]){0, 8, 9}, 3, 0};
    status = status ? status : gpyr_image_number_regions(context, user, &numbers, &numbered);
    gpyr_image_free(numbered);
    gpyr_table_free(regions);
    gpyr_table_free(contacts);
    gpyr_list_free(&corners);
    gpyr_summary_free(summary);
    gpyr_summary_free(copy);
    return status;
}

Test(summaries, survive_failed_allocations) {
    const char *const texts[] = {"111/121/111", "111/111/111|111/121/111|111/111/111"};
    for (int k = 0; k < 2; k++) {
        gpyr_image *image = image_from_text(texts[k]);
        fail_each_allocation(do_everything, image);
        gpyr_image_free(image);
    }
}
