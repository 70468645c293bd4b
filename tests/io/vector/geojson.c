#include "tests/support/files.h"

#include "levels/image/image.h"

#include <gpyr/geojson.h>
#include <gpyr/modeler.h>
#include <string.h>

/* The file for the Euclidean level of an image. */
static gpyr_status write_image(gpyr_context *context, const gpyr_image *image,
                               const gpyr_geojson_write_options *options, gp_bytes *text) {
    gpyr_pyramid *pyramid = NULL;
    assert_ok(gpyr_modeler_build(test_context(), image, &pyramid));
    const gpyr_status status = gpyr_pyramid_write_geojson(context, pyramid, GPYR_LEVEL_EUCLIDEAN,
                                                          scratch_path("a.geojson"), options);
    gpyr_pyramid_free(pyramid);
    *text = status == GPYR_OK ? bytes_of_file(scratch_path("a.geojson")) : (gp_bytes){0};
    return status;
}

static void assert_holds(const gpyr_image *image, gpyr_geojson_write_options options,
                         const char *part) {
    gp_bytes text;
    assert_ok(write_image(test_context(), image, &options, &text));
    cr_assert(text.data && strstr(text.data, part), "%s lacks %s", text.data, part);
    gp_free(text.data);
}

Test(geojson, the_whole_text_and_labels_left_out) {
    gpyr_image *image = image_from_text("507");
    assert_holds(image, (gpyr_geojson_write_options){.omit = (gpyr_label[]){9, 0}, .omit_count = 2},
                 "{\"type\":\"FeatureCollection\",\"features\":[\n"
                 "{\"type\":\"Feature\",\"properties\":{\"region\":1,\"label\":5},\"geometry\":"
                 "{\"type\":\"Polygon\",\"coordinates\":[[[0,0],[1,0],[1,1],[0,1],[0,0]]]}},\n"
                 "{\"type\":\"Feature\",\"properties\":{\"region\":3,\"label\":7},\"geometry\":"
                 "{\"type\":\"Polygon\",\"coordinates\":[[[2,0],[3,0],[3,1],[2,1],[2,0]]]}}\n]}\n");
    assert_holds(image,
                 (gpyr_geojson_write_options){.omit = (gpyr_label[]){7, 0, 5}, .omit_count = 3},
                 "\"features\":[\n]}\n");
    gpyr_image_free(image);
}

Test(geojson, labels_have_every_digit) {
    gpyr_label labels[] = {5000000000000001, UINT64_MAX};
    for (int is_signed = 0; is_signed <= 1; is_signed++) {
        const gpyr_layout layout = {2, {1, 2}, is_signed ? GPYR_INT64 : GPYR_UINT64, 1};
        gpyr_image *image = NULL;
        assert_ok(gpyr_image_wrap(test_context(), &layout, labels, &image));
        assert_holds(image, (gpyr_geojson_write_options){0}, "\"label\":5000000000000001}");
        assert_holds(image, (gpyr_geojson_write_options){0},
                     is_signed ? "\"label\":-1}" : "\"label\":18446744073709551615}");
        gpyr_image_free(image);
    }
}

Test(geojson, world_coordinates_in_any_locale) {
    const gpyr_geojson_write_options world = {.world = true};
    gpyr_image *image = image_from_text("1");
    gp_bytes text;
    assert_fails(write_image(test_context(), image, &world, &text), GPYR_ERROR_ARGUMENT,
                 "no georeference");
    image->metadata = (gp_metadata){true, {{0, 0, 1, 0}, {1, 0, 0, 0}, {0, 1, 0, 0}}, .epsg = 0};
    assert_fails(write_image(test_context(), image, &world, &text), GPYR_ERROR_ARGUMENT,
                 "x-y plane");
    image->metadata = (gp_metadata){true, {{0.2, 0, 0, 0.1}, {0, -2, 0, 50}}, .epsg = 2056};
    assert_holds(image, world, "\"name\":\"urn:ogc:def:crs:EPSG::2056\"");
    image->metadata.epsg = 4326;
    assert_holds(image, world, "\"name\":\"urn:ogc:def:crs:OGC:1.3:CRS84\"");
    use_decimal_comma();
    assert_holds(
        image, world,
        "[[[0.1,50],[0.1,48],[0.30000000000000004,48],[0.30000000000000004,50],[0.1,50]]]");
    gpyr_image_free(image);
}

Test(geojson, threads_do_not_matter) {
    uint64_t seed = 1;
    gpyr_image *image = random_image(&seed, 2, (int64_t[]){140, 140}, 200, 0);
    gp_bytes texts[2];
    for (int k = 0; k < 2; k++) {
        gpyr_context *context = NULL;
        assert_ok(gpyr_context_create(&(gpyr_context_options){.threads = 1 + 3 * k}, &context));
        cr_assert_eq(write_image(context, image, NULL, &texts[k]), GPYR_OK);
        gpyr_context_free(context);
    }
    cr_assert(strcmp(texts[0].data, texts[1].data) == 0 &&
              strstr(texts[0].data, "\"region\":19000,"));
    gp_free(texts[0].data);
    gp_free(texts[1].data);
    gpyr_image_free(image);
}

static gpyr_status write_without_zero(gpyr_context *context, void *image) {
    const gpyr_geojson_write_options options = {.omit = (gpyr_label[]){0}, .omit_count = 1};
    gp_bytes text;
    const gpyr_status status = write_image(context, image, &options, &text);
    gp_free(text.data);
    return status;
}

static bool stop_writing(void *user, const char *task, double fraction) {
    (void)user;
    (void)fraction;
    return strcmp(task, "writing") != 0;
}

Test(geojson, a_failure_leaves_the_old_file) {
    gpyr_image *image = image_from_text("111/101/110");
    fail_each_allocation(write_without_zero, image);
    const char *path = file_of_literal("a.geojson", "old");
    gpyr_context *context = NULL;
    assert_ok(gpyr_context_create(&(gpyr_context_options){.progress = stop_writing}, &context));
    cr_assert_eq(write_without_zero(context, image), GPYR_ERROR_CANCELLED);
    cr_assert_not_null(strstr(gpyr_context_message(context), path));
    const gp_bytes text = bytes_of_file(path);
    cr_assert_str_eq(text.data, "old");
    gp_free(text.data);
    gpyr_context_free(context);
    gpyr_image_free(image);
}
