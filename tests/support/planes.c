#include "tests/support/planes.h"

#include <gpyr/image_file.h>

#include <math.h>

gpyr_pyramid *topological_of(const gpyr_image *image) {
    gpyr_pyramid *pyramid = NULL;
    assert_ok(gpyr_topological_build(test_context(), image, NULL, &pyramid));
    return pyramid;
}

gpyr_pyramid *modeler_of(const gpyr_image *image) {
    gpyr_pyramid *pyramid = NULL;
    assert_ok(gpyr_modeler_build(test_context(), image, &pyramid));
    return pyramid;
}

gpyr_image *data_image(const char *name) {
    gpyr_image *image = NULL;
    assert_ok(gpyr_image_read(test_context(), data_path(name), NULL, &image));
    return image;
}

gpyr_image *image_of(int64_t width, int64_t height,
                     int64_t (*label)(int64_t x, int64_t y, int64_t parameter), int64_t parameter) {
    gpyr_image *image = NULL;
    assert_ok(gpyr_image_create(test_context(), &(gpyr_layout){2, {height, width}, GPYR_UINT32, 1},
                                &image));
    uint32_t *sample = image->samples;
    for (int64_t y = 0; y < height; y++) {
        for (int64_t x = 0; x < width; x++) {
            *sample++ = (uint32_t)label(x, y, parameter);
        }
    }
    return image;
}

void for_each_3_by_3(void (*test)(const gpyr_image *image)) {
    gpyr_image *image = image_from_text("000/000/000");
    uint8_t *samples = image->samples;
    int count = 0;
    for (int code = 0; code < 19683; code++) {
        int unused = 0;
        bool in_order = true;
        for (int pixel = 0, rest = code; pixel < 9; pixel++, rest /= 3) {
            samples[pixel] = (uint8_t)(rest % 3);
            in_order = in_order && samples[pixel] <= unused;
            unused += samples[pixel] == unused;
        }
        if (in_order) {
            test(image);
            count++;
        }
    }
    cr_assert_eq(count, 1 + 255 + 3025); /* partitions of nine pixels into one, two or three */
    gpyr_image_free(image);
}

void for_random_images(int count, int64_t side, void (*test)(const gpyr_image *image)) {
    uint64_t seed = (uint64_t)side;
    for (int i = 0; i < count; i++) {
        const int64_t shape[2] = {1 + random_below(&seed, side), 1 + random_below(&seed, side)};
        const int labels = 2 + (int)random_below(&seed, 3);
        gpyr_image *image =
            i % 4 == 0 ? image_of(shape[1], shape[0], blob_label, 3 + random_below(&seed, 20))
                       : random_image(&seed, 2, shape, labels, (int)random_below(&seed, 100));
        test(image);
        gpyr_image_free(image);
    }
}

int64_t blob_label(int64_t x, int64_t y, int64_t scale) {
    const double u = 3.0 * (double)x / (double)scale;
    const double v = 3.0 * (double)y / (double)scale;
    return (int64_t)(3 + sin(u + 0.3 * v) + 1.2 * sin(0.7 * v - 0.2 * u));
}

int64_t edge_count(const gpyr_pyramid *pyramid, int level) {
    return gpyr_map_dart_count(gpyr_pyramid_map(pyramid, level)) / 4;
}

void assert_draws(const gpyr_pyramid *pyramid, int level, const gpyr_image *image) {
    gpyr_image *drawn = NULL;
    assert_ok(gpyr_pyramid_draw(test_context(), pyramid, level, &drawn));
    require(same_labels(drawn, image));
    gpyr_image_free(drawn);
}
