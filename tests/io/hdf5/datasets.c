/* HDF5 datasets as images. */
#include "tests/io/hdf5/specimens.h"

#include "levels/image/image.h"

#include <gpyr/image_file.h>
#include <hdf5.h>
#include <string.h>

static const hsize_t two_by_three[] = {2, 3};
static const int values[] = {1, 0, 1, 1, 0, 0};

static hid_t create_file(const char *name) {
    return H5Fcreate(scratch_path(name), H5F_ACC_TRUNC, H5P_DEFAULT, H5P_DEFAULT);
}

/* Adds a dataset, with no values unless `data` gives them in the type `memory`. */
static void add(hid_t file, const char *name, hid_t type, int rank, const hsize_t *shape,
                hid_t properties, hid_t memory, const void *data) {
    const hid_t space = H5Screate_simple(rank, shape, NULL), links = H5Pcreate(H5P_LINK_CREATE);
    H5Pset_create_intermediate_group(links, 1);
    const hid_t dataset = H5Dcreate2(file, name, type, space, links, properties, H5P_DEFAULT);
    cr_assert(!data || H5Dwrite(dataset, memory, H5S_ALL, H5S_ALL, H5P_DEFAULT, data) >= 0);
    cr_assert(H5Dclose(dataset) >= 0 && H5Sclose(space) >= 0 && H5Pclose(links) >= 0);
}

static void add_small(hid_t file, const char *name, hid_t type, hid_t properties) {
    add(file, name, type, 2, two_by_three, properties, H5T_NATIVE_INT, values);
}

static gpyr_status read_image(const char *name, const char *dataset, gpyr_image **image) {
    return gpyr_image_read(test_context(), scratch_path(name),
                           &(gpyr_image_read_options){.dataset = dataset}, image);
}

static void assert_small(const char *name, const char *dataset, gpyr_type type) {
    gpyr_image *image = NULL, *labels = NULL, *expected = image_from_text("101/100");
    assert_ok(read_image(name, dataset, &image));
    assert_ok(gpyr_image_to_labels(test_context(), image, &labels));
    cr_assert(image->layout.type == type && same_labels(labels, expected), "%s", dataset);
    gpyr_image_free(expected);
    gpyr_image_free(labels);
    gpyr_image_free(image);
}

#define assert_unread(name, dataset, status, words)                                                \
    assert_fails(read_image((name), (dataset), &(gpyr_image *){NULL}), (status), (words))

Test(datasets, types_and_byte_orders) {
    const hid_t file = create_file("types"), flag = H5Tenum_create(H5T_NATIVE_INT8);
    const hid_t half = H5Tcopy(H5T_IEEE_F32LE);
    cr_assert(H5Tenum_insert(flag, "FALSE", &(int8_t){0}) >= 0 &&
              H5Tenum_insert(flag, "TRUE", &(int8_t){1}) >= 0);
    cr_assert(H5Tset_fields(half, 15, 10, 5, 0, 10) >= 0 && H5Tset_size(half, 2) >= 0 &&
              H5Tset_ebias(half, 15) >= 0);
    add(file, "bool", flag, 2, two_by_three, H5P_DEFAULT, flag, (int8_t[]){1, 0, 1, 1, 0, 0});
    add_small(file, "half", half, H5P_DEFAULT);
    add_small(file, "big", H5T_STD_U16BE, H5P_DEFAULT);
    add_small(file, "long", H5T_STD_I64LE, H5P_DEFAULT);
    add_small(file, "double", H5T_IEEE_F64BE, H5P_DEFAULT);
    add(file, "text", H5T_C_S1, 2, two_by_three, H5P_DEFAULT, H5T_C_S1, "abcdef");
    cr_assert(H5Tclose(flag) >= 0 && H5Tclose(half) >= 0 && H5Fclose(file) >= 0);
    assert_small("types", "bool", GPYR_INT8);
    assert_small("types", "half", GPYR_FLOAT32);
    assert_small("types", "big", GPYR_UINT16);
    assert_small("types", "/long", GPYR_INT64);
    assert_small("types", "double", GPYR_FLOAT64);
    assert_unread("types", "text", GPYR_ERROR_FORMAT, "does not hold integers");
}

static gpyr_status read_only_dataset(gpyr_context *context, void *user) {
    gpyr_image *image = NULL;
    const gpyr_status status = gpyr_image_read(context, user, NULL, &image);
    gpyr_image_free(image);
    return status;
}

Test(datasets, one_needs_no_name_and_several_are_listed) {
    /* With a user block, as MATLAB writes. */
    const hid_t creation = H5Pcreate(H5P_FILE_CREATE);
    H5Pset_userblock(creation, 1024);
    hid_t file = H5Fcreate(scratch_path("file"), H5F_ACC_TRUNC, creation, H5P_DEFAULT);
    cr_assert(H5Pclose(creation) >= 0 && H5Fclose(file) >= 0);
    assert_unread("file", NULL, GPYR_ERROR_FORMAT, "has no dataset");

    file = H5Fopen(scratch_path("file"), H5F_ACC_RDWR, H5P_DEFAULT);
    add_small(file, "deep/in/labels", H5T_NATIVE_UINT8, H5P_DEFAULT);
    cr_assert(H5Lcreate_soft("deep/in/labels", file, "alias", H5P_DEFAULT, H5P_DEFAULT) >= 0 &&
              H5Lcreate_hard(file, "deep", file, "deep/in/loop", H5P_DEFAULT, H5P_DEFAULT) >= 0 &&
              H5Fclose(file) >= 0);
    assert_small("file", NULL, GPYR_UINT8);
    assert_small("file", "alias", GPYR_UINT8);
    fail_each_allocation(read_only_dataset, (void *)scratch_path("file"));
    assert_refused(scratch_path("file"), GPYR_ERROR_FORMAT, "holds no gpyr pyramid");

    file = H5Fopen(scratch_path("file"), H5F_ACC_RDWR, H5P_DEFAULT);
    add_small(file, "raw", H5T_NATIVE_UINT8, H5P_DEFAULT);
    cr_assert_geq(H5Fclose(file), 0);
    assert_unread("file", NULL, GPYR_ERROR_ARGUMENT, "name one of them: deep/in/labels, raw");
    assert_unread("file", "row", GPYR_ERROR_FORMAT,
                  "no such object; the file's datasets are deep/in/labels, raw");
    assert_unread("file", "deep", GPYR_ERROR_FORMAT, "not a dataset");
}

Test(datasets, a_file_that_this_process_holds_open_with_other_locking) {
    const hid_t made = create_file("file"), access = H5Pcreate(H5P_FILE_ACCESS);
    add_small(made, "labels", H5T_NATIVE_UINT8, H5P_DEFAULT);
    cr_assert_geq(H5Fclose(made), 0);
    for (int way = 0; way < 4; way++) {
        cr_assert_geq(H5Pset_file_locking(access, way / 2, way % 2), 0);
        const hid_t held = H5Fopen(scratch_path("file"), H5F_ACC_RDONLY, access);
        assert_small("file", NULL, GPYR_UINT8);
        cr_assert_geq(H5Fclose(held), 0);
    }
    cr_assert_geq(H5Pclose(access), 0);
}

Test(datasets, nothing_outside_the_file_is_followed) {
    hid_t file = create_file("other");
    add_small(file, "group/secret", H5T_NATIVE_UINT8, H5P_DEFAULT);
    cr_assert_geq(H5Fclose(file), 0);
    const char *other = scratch_path("other");

    file = create_file("link");
    cr_assert(H5Lcreate_external(other, "group", file, "far", H5P_DEFAULT, H5P_DEFAULT) >= 0 &&
              H5Lcreate_soft("far/secret", file, "near", H5P_DEFAULT, H5P_DEFAULT) >= 0 &&
              H5Fclose(file) >= 0);
    file = create_file("storage");
    const hid_t external = H5Pcreate(H5P_DATASET_CREATE), virtual = H5Pcreate(H5P_DATASET_CREATE);
    const hid_t space = H5Screate_simple(2, two_by_three, NULL);
    cr_assert(H5Pset_external(external, other, 0, 6) >= 0 &&
              H5Pset_virtual(virtual, space, other, "group/secret", space) >= 0);
    add(file, "external", H5T_NATIVE_UINT8, 2, two_by_three, external, 0, NULL);
    add(file, "virtual", H5T_NATIVE_UINT8, 2, two_by_three, virtual, 0, NULL);
    cr_assert(H5Pclose(external) >= 0 && H5Pclose(virtual) >= 0 && H5Sclose(space) >= 0 &&
              H5Fclose(file) >= 0);

    assert_unread("link", NULL, GPYR_ERROR_FORMAT, "external links are not followed");
    assert_unread("link", "far/secret", GPYR_ERROR_FORMAT, "external link");
    assert_unread("link", "near", GPYR_ERROR_FORMAT, "external link");
    assert_unread("storage", "external", GPYR_ERROR_FORMAT, "external or virtual storage");
    assert_unread("storage", "virtual", GPYR_ERROR_FORMAT, "external or virtual storage");
}

Test(datasets, shapes_past_the_limits_are_refused_before_allocating) {
    const hid_t file = create_file("file"), type = H5T_NATIVE_UINT8;
    add(file, "huge", type, 2, (hsize_t[]){100000, 100000}, H5P_DEFAULT, 0, NULL);
    add(file, "past", type, 2, (hsize_t[]){1 << 30, 1 << 20}, H5P_DEFAULT, 0, NULL);
    add(file, "nine", type, 9, (hsize_t[]){1, 1, 1, 1, 1, 1, 1, 1, 1}, H5P_DEFAULT, 0, NULL);
    add(file, "empty", type, 2, (hsize_t[]){0, 3}, H5P_DEFAULT, 0, NULL);
    add(file, "scalar", type, 0, NULL, H5P_DEFAULT, 0, NULL);
    cr_assert_geq(H5Fclose(file), 0);
    assert_unread("file", "huge", GPYR_ERROR_FORMAT, "claims 10000000000 bytes");
    assert_unread("file", "past", GPYR_ERROR_LIMIT, "limit");
    assert_unread("file", "nine", GPYR_ERROR_LIMIT, "axes");
    assert_unread("file", "empty", GPYR_ERROR_FORMAT, "empty");
    assert_unread("file", "scalar", GPYR_ERROR_FORMAT, "axes");
    cr_assert_lt(gpyr_context_memory_peak(test_context()), 1 << 20);
}

Test(datasets, a_volume_of_several_slabs) {
    const hsize_t shape[] = {70, 500, 250};
    uint16_t *samples = gp_alloc_zeroed(test_context(), 70 * 500 * 250, sizeof *samples);
    for (int k = 0; k < 70 * 500 * 250; k += 997) {
        samples[k] = (uint16_t)k;
    }
    const hid_t file = create_file("file"), properties = H5Pcreate(H5P_DATASET_CREATE);
    H5Pset_chunk(properties, 3, (hsize_t[]){32, 64, 64});
    add(file, "volume", H5T_NATIVE_UINT16, 3, shape, properties, H5T_NATIVE_UINT16, samples);
    cr_assert(H5Pclose(properties) >= 0 && H5Fclose(file) >= 0);
    gpyr_image *image = NULL;
    assert_ok(read_image("file", NULL, &image));
    cr_assert(image->layout.shape[0] == 70 && image->layout.shape[2] == 250 &&
              memcmp(image->samples, samples, (size_t)image->pixels * sizeof *samples) == 0);
    gpyr_image_free(image);
    gp_free(samples);
}

Test(datasets, a_missing_filter_is_named) {
    const hid_t file = create_file("file"), properties = H5Pcreate(H5P_DATASET_CREATE);
    cr_assert(H5PLset_loading_state(0) >= 0 && H5Pset_chunk(properties, 2, two_by_three) >= 0 &&
              H5Pset_filter(properties, 32000, H5Z_FLAG_OPTIONAL, 0, NULL) >= 0);
    add(file, "labels", H5T_NATIVE_UINT8, 2, two_by_three, properties, 0, NULL);
    cr_assert(H5Pclose(properties) >= 0 && H5Fclose(file) >= 0);
    assert_unread("file", NULL, GPYR_ERROR_FORMAT, "hdf5-plugin-lzf");
}

Test(datasets, lzf_and_gzip_give_the_same_labels) {
    gpyr_image *lzf = NULL, *gzip = NULL;
    assert_ok(gpyr_image_read(test_context(), data_path("labels/gala_em_gt_lzf.h5"), NULL, &lzf));
    assert_ok(gpyr_image_read(test_context(), data_path("labels/gala_em_gt_gzip.h5"), NULL, &gzip));
    cr_assert(same_labels(lzf, gzip));
    gpyr_image_free(lzf);
    gpyr_image_free(gzip);
}
