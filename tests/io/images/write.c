#include "tests/support/images.h"

#include <unistd.h>

static const char *const names[] = {"a.npy", "a.tif", "a.nii", "a.nii.gz", "a.png"};
enum { NPY, TIFF, NIFTI, NIFTI_GZIP, PNG, FORMATS };

static gpyr_image *round_trip(const gpyr_image *image, const char *name) {
    assert_ok(gpyr_image_write(test_context(), image, scratch_path(name)));
    return read_image(scratch_path(name));
}

static void assert_survives(gpyr_layout layout, const char *name) {
    gpyr_image *image = noise_image(7, layout), *read = round_trip(image, name);
    if (!same_image(image, read)) {
        cr_assert_fail("%s, type %d, %dD, %d channels", name, layout.type, layout.dimension,
                       layout.channels);
    }
    gpyr_image_free(image);
    gpyr_image_free(read);
}

Test(write, every_type_comes_back) {
    for (int type = GPYR_UINT8; type <= GPYR_FLOAT64; type++) {
        for (int format = 0; format < FORMATS - (type > GPYR_UINT16); format++) {
            assert_survives((gpyr_layout){2, {5, 7}, (gpyr_type)type, 1}, names[format]);
        }
    }
}

Test(write, every_shape_comes_back) {
    for (int format = 0; format < PNG; format++) {
        assert_survives((gpyr_layout){1, {5}, GPYR_UINT8, 1}, names[format]);
        assert_survives((gpyr_layout){3, {1, 2, 2}, GPYR_UINT8, 1}, names[format]);
        assert_survives((gpyr_layout){3, {2, 2, 1}, GPYR_UINT8, 1}, names[format]);
        assert_survives((gpyr_layout){4, {2, 3, 1, 4}, GPYR_UINT8, 1}, names[format]);
        assert_survives((gpyr_layout){2, {7, 40000}, GPYR_UINT8, 1}, names[format]);
    }
    for (int channels = 2; channels <= 4; channels++) {
        assert_survives((gpyr_layout){2, {3, 2}, GPYR_UINT16, channels}, names[PNG]);
        assert_survives((gpyr_layout){3, {2, 3, 2}, GPYR_INT16, channels + 1}, names[TIFF]);
    }
    assert_survives((gpyr_layout){3, {2, 3, 2}, GPYR_UINT8, 3}, names[NIFTI]);
}

Test(write, a_wide_label_is_exact_or_refused) {
    static const struct {
        gpyr_type type;
        gpyr_label value;
        const char *refusal;
    } cases[] = {{GPYR_UINT32, 65536, "65536 does not fit PNG"},
                 {GPYR_INT64, 2147483747, "2147483747 does not fit PNG"},
                 {GPYR_INT64, 7112614941, "7112614941 does not fit PNG"},
                 {GPYR_UINT64, 5000000000000001, "5000000000000001 does not fit PNG"},
                 {GPYR_UINT64, UINT64_MAX, "18446744073709551615 does not fit PNG"},
                 {GPYR_INT64, UINT64_MAX, ": -1 does not fit PNG"}};
    for (size_t i = 0; i < GP_LENGTH(cases); i++) {
        gpyr_image *image = row_of(cases[i].type, 1, &cases[i].value);
        for (int format = 0; format < PNG; format++) {
            gpyr_image *read = round_trip(image, names[format]);
            cr_assert(same_labels(image, read));
            cr_assert(i < 4 || gp_type_is_signed(read->layout.type) == (i == 5));
            gpyr_image_free(read);
        }
        assert_fails(gpyr_image_write(test_context(), image, scratch_path(names[PNG])),
                     GPYR_ERROR_ARGUMENT, cases[i].refusal);
        cr_assert_neq(access(scratch_path(names[PNG]), F_OK), 0);
        gpyr_image_free(image);
    }
}

Test(write, labels_take_the_narrowest_type_but_in_npy) {
    gpyr_image *image = row_of(GPYR_INT64, 2, (gpyr_label[]){1, 300});
    for (int format = 0; format < FORMATS; format++) {
        gpyr_image *read = round_trip(image, names[format]);
        assert_image(read, format == NPY ? "i64 1x2: 1 300" : "u16 1x2: 1 300");
        gpyr_image_free(read);
    }
    gpyr_image_free(image);
}

Test(write, packed_labels_are_colours_again) {
    gpyr_image *colours = read_image(file_of_literal("a", "P3 2 1 255 1 2 3 0 0 4")),
               *labels = NULL;
    assert_ok(gpyr_image_to_labels(test_context(), colours, &labels));
    for (int format = 0; format < FORMATS; format++) {
        gpyr_image *read = round_trip(labels, names[format]);
        assert_image(read, format == PNG || format == TIFF ? "u8 1x2 c3: 1 2 3 0 0 4"
                                                           : "u32 1x2: 66051 4");
        gpyr_image_free(read);
    }
    gpyr_image_free(colours);
    gpyr_image_free(labels);
}

Test(write, the_georeference_goes_along) {
    static const gp_metadata worlds[] = {
        {true, {{30, 0, 0, 2512060.76}, {0, -30, 0, 1178109.15}, {0, 0, 1, 0}}, .epsg = 2056},
        {true, {{3, 4, 0, 8}, {-4, 3, 0, 46}, {0, 0, 1, 0}}, .epsg = 4326, .geographic = true}};
    gpyr_image *image = image_from_text("12/34");
    for (size_t i = 0; i < GP_LENGTH(worlds); i++) {
        image->metadata = worlds[i];
        gpyr_image *tiff = round_trip(image, "a.TIFF"), *nifti = round_trip(image, names[NIFTI]);
        cr_assert_eq(tiff->metadata.epsg, worlds[i].epsg);
        cr_assert_eq(tiff->metadata.geographic, worlds[i].geographic);
        for (int k = 0; k < 12; k++) {
            const double expected = worlds[i].affine[k / 4][k % 4];
            cr_assert_eq(tiff->metadata.affine[k / 4][k % 4], expected);
            cr_assert_float_eq(nifti->metadata.affine[k / 4][k % 4], expected, 0.03);
        }
        gpyr_image_free(tiff);
        gpyr_image_free(nifti);
    }
    gpyr_image_free(image);
}

Test(write, a_refusal_leaves_the_old_file) {
    static const struct {
        gpyr_layout layout;
        const char *name, *words;
    } cases[] = {{{3, {2, 2, 2}, GPYR_UINT8, 1}, "a.png", "PNG holds 2D images"},
                 {{2, {2, 2}, GPYR_UINT8, 5}, "a.png", "at most 4 channels"},
                 {{2, {2, 2}, GPYR_FLOAT32, 1}, "a.png", "only whole numbers"},
                 {{2, {2, 2}, GPYR_UINT16, 3}, "a.nii", "8-bit RGB"},
                 {{8, {2, 1, 1, 1, 1, 1, 1, 2}, GPYR_UINT8, 1}, "a.nii.gz", "at most 7 axes"},
                 {{2, {2, 2}, GPYR_UINT8, 1}, "a.jpg", "must end in"}};
    for (size_t i = 0; i < GP_LENGTH(cases); i++) {
        gpyr_image *image = noise_image(1, cases[i].layout);
        const char *path = file_of_literal(cases[i].name, "7");
        assert_fails(gpyr_image_write(test_context(), image, path), GPYR_ERROR_ARGUMENT,
                     cases[i].words);
        assert_reads(path, "u8 1x1: 7");
        gpyr_image_free(image);
    }
}
