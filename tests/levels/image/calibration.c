/* Calibration: set, read back, and carried through builds, edits and arrangements. */
#include "tests/support/images.h"

#include "levels/image/axes.h"

#include <gpyr/gpyr.h>
#include <math.h>

static const gpyr_label_name names[] = {{2, "water", {0, 0, 255, 255}}, {1, "land", {0}}};
static const gpyr_calibration known = {.spacing = {2, 0.5},
                                       .unit = "Microns",
                                       .axes = "yx",
                                       .crs = "LOCAL_CS[\"site\"]",
                                       .has_nodata = true,
                                       .nodata_label = 3,
                                       .names = names,
                                       .name_count = 2};

static void assert_known(const gpyr_calibration *found) {
    cr_assert(found->spacing[0] == 2 && found->spacing[1] == 0.5 && !found->has_affine);
    cr_assert_str_eq(found->unit, "micrometer");
    cr_assert_str_eq(found->crs, known.crs);
    cr_assert(found->has_nodata && found->nodata_label == 3 && found->name_count == 2);
    cr_assert_str_eq(found->names[0].name, "land");
    cr_assert(found->names[1].label == 2 && found->names[1].color[2] == 255);
}

typedef struct held {
    gpyr_image *image, *drawn;
    gpyr_pyramid *built, *loaded;
} held;

static gpyr_status carry(gpyr_context *context, bool through_file, held *it) {
    gpyr_calibration found;
    GP_TRY(gpyr_image_set_calibration(context, it->image, &known));
    GP_TRY(gpyr_modeler_build(context, it->image, &it->built));
    GP_TRY(gpyr_image_set_calibration(context, it->image, NULL));
    if (through_file) {
        GP_TRY(gpyr_pyramid_save(context, it->built, scratch_path("a.h5")));
        GP_TRY(gpyr_pyramid_load(context, scratch_path("a.h5"), NULL, &it->loaded));
    }
    gpyr_pyramid *pyramid = through_file ? it->loaded : it->built;
    gpyr_pyramid_calibration(pyramid, &found);
    assert_known(&found);
    GP_TRY(gpyr_pyramid_draw(context, pyramid, 0, &it->drawn));
    gpyr_image_calibration(it->drawn, &found);
    assert_known(&found);
    return GPYR_OK;
}

static gpyr_status carry_and_release(gpyr_context *context, void *through_file) {
    held it = {.image = image_from_text("12/33")};
    const gpyr_status status = carry(context, through_file != NULL, &it);
    gpyr_pyramid_free(it.built);
    gpyr_pyramid_free(it.loaded);
    gpyr_image_free(it.image);
    gpyr_image_free(it.drawn);
    return status;
}

Test(calibration, goes_through_a_pyramid_and_its_file) {
    assert_ok(carry_and_release(test_context(), test_context()));
    fail_each_allocation(carry_and_release, NULL);
}

Test(calibration, a_refusal_changes_nothing) {
    static const gpyr_label_name twice[] = {{1, "a", {0}}, {1, "b", {0}}};
    static const struct {
        gpyr_calibration given;
        const char *words;
    } cases[] = {{{.spacing = {1}}, "positive"},
                 {{.spacing = {1, NAN}}, "positive"},
                 {{.has_affine = true, .affine = {{1, 1}, {1, 1}}}, "flat"},
                 {{.axes = "zyx"}, "2 different"},
                 {{.unit = "a\nb"}, "unit"},
                 {{.space = "LAS"}, "RAS or LPS"},
                 {{.names = twice, .name_count = 2}, "the same label"}};
    gpyr_image *image = image_from_text("12/33");
    gpyr_calibration found;
    assert_ok(gpyr_image_set_calibration(test_context(), image, &known));
    for (size_t i = 0; i < GP_LENGTH(cases); i++) {
        assert_fails(gpyr_image_set_calibration(test_context(), image, &cases[i].given),
                     GPYR_ERROR_ARGUMENT, cases[i].words);
    }
    gpyr_image_calibration(image, &found);
    assert_ok(gpyr_image_set_calibration(test_context(), image, &found)); /* from its own texts */
    gpyr_image_calibration(image, &found);
    assert_known(&found);
    gpyr_image_free(image);
}

Test(calibration, no_data_is_one_label) {
    static const struct {
        double nodata;
        const char *labels;
    } cases[] = {
        {-3.4e38, "u8 4: 1 2 3 3"}, {NAN, "u8 4: 1 2 3 3"}, {-9999, "i16 4: 1 2 -9999 -9999"}};
    for (size_t i = 0; i < GP_LENGTH(cases); i++) {
        float samples[] = {1, 2, NAN, (float)cases[i].nodata};
        const gpyr_calibration given = {.has_nodata = true, .nodata = cases[i].nodata};
        gpyr_image *image = NULL, *labels = NULL;
        assert_ok(gpyr_image_wrap(test_context(), &(gpyr_layout){1, {4}, GPYR_FLOAT32, 1}, samples,
                                  &image));
        assert_ok(gpyr_image_set_calibration(test_context(), image, &given));
        assert_ok(gpyr_image_to_labels(test_context(), image, &labels));
        assert_image(labels, cases[i].labels);
        cr_assert(labels->metadata.has_nodata);
        cr_assert_eq(labels->metadata.nodata_label,
                     gp_integer_get(labels->layout.type, labels->samples, 3));
        gpyr_image_free(labels);
        gpyr_image_free(image);
    }
}

static gpyr_status build_from_memory(gpyr_context *context, void *image) {
    static const gpyr_setting settings[] = {
        {"axes", "xty"}, {"select", "t=1"}, {"unit", "mm"}, {0}};
    gpyr_pyramid *pyramid = NULL;
    gpyr_image *drawn = NULL;
    gpyr_calibration found;
    GP_TRY(gpyr_build(context, &(gpyr_source){.image = image}, settings, &pyramid));
    const gpyr_status status = gpyr_pyramid_draw(context, pyramid, 0, &drawn);
    gpyr_pyramid_free(pyramid);
    GP_TRY(status);
    assert_image(drawn, "u8 2x2: 3 7 4 8");
    gpyr_image_calibration(drawn, &found);
    cr_assert(found.spacing[0] == 7 && found.spacing[1] == 5);
    cr_assert_str_eq(found.unit, "mm");
    gpyr_image_free(drawn);
    return GPYR_OK;
}

Test(calibration, the_spacing_follows_its_axes_in_memory) {
    gpyr_image *image = image_from_text("12/34|56/78");
    assert_ok(gpyr_image_set_calibration(test_context(), image,
                                         &(gpyr_calibration){.spacing = {5, 6, 7}}));
    fail_each_allocation(build_from_memory, image);
    cr_assert_eq(image->metadata.unit[0], '\0');
    gpyr_image_free(image);
}
