#include "tests/levels/irregular/fixtures.h"

#include <gpyr/attribute.h>

static const int64_t shapes[][4] = {{40}, {13, 17}, {4, 5, 6}, {2, 3, 2, 3}};

gpyr_image *float_image(uint64_t seed, int dimension, int channels) {
    gpyr_layout layout = {.dimension = dimension, .type = GPYR_FLOAT64, .channels = channels};
    for (int axis = 0; axis < dimension; axis++) {
        layout.shape[axis] = shapes[dimension - 1][axis];
    }
    gpyr_image *image = NULL;
    assert_ok(gpyr_image_create(test_context(), &layout, &image));
    double *samples = gpyr_image_samples(image);
    for (int64_t k = 0; k < gpyr_image_pixel_count(image) * channels; k++) {
        samples[k] = (double)random_below(&seed, INT64_C(1) << 40) * 0x1p-40;
    }
    return image;
}

gpyr_image *blob_image(uint64_t seed, int dimension) {
    return random_image(&seed, dimension, shapes[dimension - 1], 3, 50);
}

gpyr_pyramid *build(const gpyr_image *image, gpyr_irregular_options options) {
    gpyr_pyramid *pyramid = NULL;
    assert_ok(gpyr_irregular_build(test_context(), image, &options, &pyramid));
    return pyramid;
}

int64_t next_pixel(const gpyr_image *image, int64_t pixel, int axis) {
    const gpyr_layout *layout = gpyr_image_layout(image);
    int64_t stride = 1;
    for (int faster = axis + 1; faster < layout->dimension; faster++) {
        stride *= layout->shape[faster];
    }
    return pixel / stride % layout->shape[axis] + 1 < layout->shape[axis] ? pixel + stride
                                                                          : GPYR_NONE;
}

void assert_regions_are(const gpyr_pyramid *pyramid, int level, uint32_t *sets, int64_t pixels) {
    int64_t count = 0;
    bool right = true;
    for (uint32_t pixel = 0; pixel < pixels; pixel++) {
        const uint32_t first = gp_forest_find(sets, pixel);
        right &= gpyr_pyramid_pixel_region(pyramid, level, pixel) ==
                 (first == pixel ? ++count : gpyr_pyramid_pixel_region(pyramid, level, first));
    }
    cr_assert(right && count == gpyr_pyramid_region_count(pyramid, level), "level %d", level);
}

gpyr_status add_areas(gpyr_context *context, void *user, gpyr_map *base) {
    (void)user;
    const int n = gpyr_map_dimension(base);
    const gpyr_attribute_spec spec = {
        .name = "area", .dimension = n, .type = GPYR_INT64, .reducer = GPYR_REDUCE_SUM};
    gpyr_list cells = {0};
    gpyr_status status = gpyr_map_add_attribute(context, base, &spec);
    status = status ? status : gpyr_map_cells(context, base, n, &cells);
    for (int64_t k = 0; k < cells.count && !status; k++) {
        status = gpyr_attribute_set(context, gpyr_map_edit_attribute(base, "area"), cells.items[k],
                                    &(int64_t){1});
    }
    gpyr_list_free(&cells);
    return status;
}
