/* Images in memory, their conversion to labels, and the guess that one is a photograph. */
#include "tests/support/images.h"

#include <math.h>

static gpyr_status convert(gpyr_type type, int64_t width, int channels, void *samples,
                           const char *expected) {
    gpyr_image *image = NULL, *labels = NULL;
    assert_ok(gpyr_image_wrap(test_context(), &(gpyr_layout){2, {1, width}, type, channels},
                              samples, &image));
    const gpyr_status status = gpyr_image_to_labels(test_context(), image, &labels);
    if (status == GPYR_OK) {
        assert_image(labels, expected);
    }
    gpyr_image_free(image);
    gpyr_image_free(labels);
    return status;
}

Test(labels, whole_floats_are_labels) {
    assert_ok(convert(GPYR_FLOAT32, 3, 1, (float[]){-0.0F, 2, 300}, "u16 1x3: 0 2 300"));
    assert_ok(convert(GPYR_FLOAT64, 2, 1, (double[]){-1, 5000000000000001},
                      "i64 1x2: -1 5000000000000001"));
    assert_ok(convert(GPYR_FLOAT64, 1, 1, (double[]){0x1p63}, "u64 1x1: 9223372036854775808"));
}

Test(labels, other_floats_are_refused_by_their_first_value) {
    assert_fails(convert(GPYR_FLOAT32, 3, 1, (float[]){1, 0.9882F, 2.0235F}, ""),
                 GPYR_ERROR_ARGUMENT, "the value 0.9882 is not a label");
    assert_fails(convert(GPYR_FLOAT64, 1, 1, (double[]){2.0235}, ""), GPYR_ERROR_ARGUMENT,
                 "--scheme irregular");
    assert_fails(convert(GPYR_FLOAT64, 1, 1, (double[]){INFINITY}, ""), GPYR_ERROR_ARGUMENT, "inf");
    assert_fails(convert(GPYR_FLOAT64, 1, 1, (double[]){0x1p64}, ""), GPYR_ERROR_ARGUMENT, "e+19");
}

Test(labels, a_colour_is_one_label) {
    assert_ok(convert(GPYR_UINT8, 2, 3, (uint8_t[]){1, 2, 3, 3, 2, 1}, "u32 1x2: 66051 197121"));
    assert_ok(convert(GPYR_UINT16, 1, 4, (uint16_t[]){65535, 65535, 65535, 65534},
                      "u64 1x1: 18446744073709551614"));
    assert_ok(convert(GPYR_INT8, 1, 2, (int8_t[]){1, -1}, "u16 1x1: 511"));
    assert_ok(convert(GPYR_FLOAT64, 1, 3, (double[]){1, 2, 3}, "u32 1x1: 66051"));
    assert_fails(convert(GPYR_UINT32, 1, 3, (uint32_t[]){1, 2, 70000}, ""), GPYR_ERROR_ARGUMENT,
                 "does not fit a 64-bit label");
}

Test(image, layouts_are_checked) {
    gpyr_context *context = test_context();
    gpyr_image *image = NULL;
    assert_fails(gpyr_image_create(context, &(gpyr_layout){2, {0, 2}, GPYR_UINT8, 1}, &image),
                 GPYR_ERROR_ARGUMENT, "empty");
    assert_fails(gpyr_image_create(context, &(gpyr_layout){1, {2}, (gpyr_type)10, 1}, &image),
                 GPYR_ERROR_ARGUMENT, "type");
    assert_fails(gpyr_image_create(context, &(gpyr_layout){1, {2}, GPYR_UINT8, -1}, &image),
                 GPYR_ERROR_LIMIT, "channels");
    assert_fails(gpyr_image_wrap(context, &(gpyr_layout){1, {2}, GPYR_UINT8, 1}, NULL, &image),
                 GPYR_ERROR_ARGUMENT, "samples");
    cr_assert_null(image);
}

Test(image, the_largest_inputs_are_within_the_limits) {
    const gpyr_layout layouts[] = {{3, {1024, 1024, 1024}, GPYR_UINT64, 1},
                                   {2, {50000, 50000}, GPYR_UINT8, 1}};
    gpyr_context *context = NULL;
    assert_ok(gpyr_context_create(&(gpyr_context_options){.memory_budget = 1 << 20}, &context));
    for (size_t i = 0; i < GP_LENGTH(layouts); i++) {
        gpyr_image *image = NULL;
        cr_assert_eq(gpyr_image_create(context, &layouts[i], &image), GPYR_ERROR_MEMORY);
    }
    gpyr_context_free(context);
}

static bool is_photograph(gpyr_image *image) {
    const bool guess = gpyr_image_is_photograph(image);
    gpyr_image_free(image);
    return guess;
}

Test(photograph, made_up_images) {
    const int64_t shape[] = {100, 100};
    uint64_t seed = 1;
    cr_assert_not(is_photograph(random_image(&seed, 2, shape, 200, 0)));
    cr_assert_not(is_photograph(random_image(&seed, 2, shape, 200, 95)));
    gpyr_image *grainy = random_image(&seed, 2, shape, 6, 0);
    for (int64_t pixel = 0; pixel < grainy->pixels; pixel++) {
        ((uint8_t *)grainy->samples)[pixel] += (uint8_t)(pixel % 100 + pixel / 100);
    }
    cr_assert(is_photograph(grainy));
}

Test(photograph, real_images) {
    static const char *const files[] = {
        "classic/airplane_512.pgm",        "classic/baboon_512.pgm",
        "classic/goldhill_720x576.ppm",    "classic/peppers_512.pgm",
        "labels/bsds500_2018_gt1_u16.png", "labels/corine_landcover_geotiff.tif",
        "labels/snemi_mini_labels_3d.tif", "labels/stardist_nuclei_u16.png",
        "labels/totalseg_ct_seg.nii.gz",   "labels/voc_style_palette.png"};
    for (size_t i = 0; i < GP_LENGTH(files); i++) {
        cr_expect_eq(is_photograph(read_image(data_path(files[i]))), files[i][0] == 'c', "%s",
                     files[i]);
    }
}
