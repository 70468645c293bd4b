/* The room that public structs keep for later fields. */
#include "tests/support/support.h"

#include <gpyr/gpyr.h>

#define LATER(type) (&(type){.reserved[0] = 1})
#define assert_refused(call) assert_fails(call, GPYR_ERROR_ARGUMENT, "reserved field")

Test(options, a_field_of_a_later_release_is_refused) {
    gpyr_context *context = test_context();
    const char *path = scratch_path("unused");
    gpyr_image *image = image_from_text("12");
    gpyr_pyramid *pyramid = NULL;
    gpyr_map *map = NULL;
    gpyr_context *other = NULL;
    cr_assert_eq(gpyr_context_create(LATER(gpyr_context_options), &other), GPYR_ERROR_ARGUMENT);
    assert_refused(gpyr_image_read(context, path, LATER(gpyr_image_read_options), &image));
    assert_refused(
        gpyr_topological_build(context, image, LATER(gpyr_topological_options), &pyramid));
    assert_refused(gpyr_irregular_build(context, image, LATER(gpyr_irregular_options), &pyramid));
    assert_refused(gpyr_modeler_build_from_shapes(context, LATER(gpyr_shapes), &pyramid));
    assert_refused(
        gpyr_modeler_read_geojson(context, path, 1, 1, LATER(gpyr_geojson_read_options), &pyramid));
    assert_refused(gpyr_pyramid_load(context, path, LATER(gpyr_load_options), &pyramid));
    assert_refused(gpyr_pyramid_load_level(context, path, 0, LATER(gpyr_load_options), &map));
    assert_refused(gpyr_reproduce(context, path, LATER(gpyr_reproduce_options)));

    assert_ok(gpyr_modeler_build(context, image, &pyramid));
    assert_refused(gpyr_pyramid_add_attribute(context, pyramid, 0, LATER(gpyr_attribute_spec)));
    assert_refused(
        gpyr_pyramid_write_geojson(context, pyramid, 0, path, LATER(gpyr_geojson_write_options)));
    assert_refused(gpyr_pyramid_write_svg(context, pyramid, 0, path, LATER(gpyr_svg_options)));
    assert_refused(gpyr_pyramid_write_mesh(context, pyramid, 0, path, LATER(gpyr_mesh_options)));
    assert_refused(gpyr_map_write_svg(context, gpyr_pyramid_map(pyramid, 0), NULL, path,
                                      LATER(gpyr_map_svg_options)));
    gpyr_pyramid_free(pyramid);
    gpyr_image_free(image);
}

/* Programs built against 1.0 pass structs of these sizes, so new fields must fit in them. */
Test(options, structs_keep_their_sizes) {
    if (sizeof(void *) != 8) {
        cr_skip_test("the sizes are those of 64-bit machines");
    }
    cr_expect_eq(sizeof(gpyr_context_options), 96);
    cr_expect_eq(sizeof(gpyr_attribute_spec), 112);
    cr_expect_eq(sizeof(gpyr_shapes), 112);
    cr_expect_eq(sizeof(gpyr_topological_options), 72);
    cr_expect_eq(sizeof(gpyr_irregular_options), 128);
    cr_expect_eq(sizeof(gpyr_image_read_options), 80);
    cr_expect_eq(sizeof(gpyr_load_options), 72);
    cr_expect_eq(sizeof(gpyr_geojson_read_options), 80);
    cr_expect_eq(sizeof(gpyr_geojson_write_options), 88);
    cr_expect_eq(sizeof(gpyr_svg_options), 120);
    cr_expect_eq(sizeof(gpyr_map_svg_options), 104);
    cr_expect_eq(sizeof(gpyr_mesh_options), 88);
    cr_expect_eq(sizeof(gpyr_reproduce_options), 112);
}
