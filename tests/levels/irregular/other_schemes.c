/* Fields and pixels of regions serve the schemes with fixed levels too. */
#include "tests/levels/irregular/fixtures.h"

#include <gpyr/modeler.h>
#include <gpyr/topological.h>
#include <gpyr/walk.h>

static void assert_fields_hold_the_pixels(const gpyr_pyramid *pyramid) {
    const int n = gpyr_pyramid_dimension(pyramid), top = top_of(pyramid);
    gpyr_list cells = {0}, field = {0}, pixels = {0};
    assert_ok(gpyr_map_cells(test_context(), gpyr_pyramid_map(pyramid, top), n, &cells));
    bool right = cells.count > 10;
    for (int64_t c = 0; c < cells.count; c++) {
        const int64_t region = gpyr_pyramid_dart_region(pyramid, top, cells.items[c]);
        if (region > 0) {
            assert_ok(gpyr_pyramid_receptive_field(test_context(), pyramid, top, n, cells.items[c],
                                                   &field));
            assert_ok(gpyr_pyramid_region_pixels(test_context(), pyramid, top, region, &pixels));
            right &= field.count == pixels.count;
            for (int64_t k = 0; right && k < field.count; k++) {
                right = gpyr_pyramid_dart_region(pyramid, 0, field.items[k]) == region &&
                        gpyr_pyramid_pixel_region(pyramid, top, pixels.items[k]) == region;
            }
        }
    }
    cr_assert(right, "%s in %dD", gpyr_pyramid_scheme(pyramid), n);
    gpyr_list_free(&cells);
    gpyr_list_free(&field);
    gpyr_list_free(&pixels);
}

Test(other_schemes, have_fields_but_no_other_encoding_or_means) {
    for (int k = 0; k < 3; k++) {
        gpyr_image *image = blob_image(2, k < 2 ? 2 : 3), *means = NULL;
        gpyr_pyramid *pyramid = NULL;
        assert_ok(k == 0 ? gpyr_modeler_build(test_context(), image, &pyramid)
                         : gpyr_topological_build(test_context(), image, NULL, &pyramid));
        assert_fields_hold_the_pixels(pyramid);
        assert_fails(gpyr_pyramid_set_encoding(test_context(), pyramid, GPYR_IMPLICIT),
                     GPYR_ERROR_ARGUMENT, "fixes its levels");
        assert_fails(gpyr_pyramid_pop(test_context(), pyramid), GPYR_ERROR_ARGUMENT,
                     "fixes its levels");
        assert_fails(gpyr_irregular_draw_means(test_context(), pyramid, 0, &means),
                     GPYR_ERROR_ARGUMENT, "irregular");
        gpyr_pyramid_free(pyramid);
        gpyr_image_free(image);
    }
}
