/* The scan, against a flood fill. */
#include "tests/support/planes.h"

#include "levels/image/labels.h"

#include <stdlib.h>

/* Gives a region's pixels its number; returns its size and adds its facets with earlier regions
 * and the outside. */
static int64_t flood(const gp_lattice *lattice, const uint8_t *labels, int64_t first,
                     uint32_t number, uint32_t *numbers, int64_t *queue, int64_t *facets) {
    int64_t size = 1;
    queue[0] = first;
    numbers[first] = number;
    for (int64_t next = 0; next < size; next++) {
        int64_t stride = 1;
        for (int axis = 0; axis < lattice->dimension; stride *= lattice->size[axis++]) {
            const int64_t position = queue[next] / stride % lattice->size[axis];
            for (int step = -1; step <= 1; step += 2) {
                const int64_t other = queue[next] + step * stride;
                if (position + step < 0 || position + step == lattice->size[axis]) {
                    ++*facets;
                } else if (labels[other] != labels[first]) {
                    *facets += numbers[other] != 0;
                } else if (!numbers[other]) {
                    numbers[queue[size++] = other] = number;
                }
            }
        }
    }
    return size;
}

static void assert_scans(const gpyr_image *image, int threads) {
    gpyr_context *context = NULL;
    assert_ok(gpyr_context_create(&(gpyr_context_options){.threads = threads}, &context));
    gp_scene scene;
    assert_ok(gp_scene_scan(context, image, &scene));
    const uint8_t *labels = image->samples;
    uint32_t *numbers = calloc((size_t)image->pixels, sizeof *numbers);
    int64_t *queue = calloc((size_t)image->pixels, sizeof *queue);
    uint32_t count = 0;
    int64_t facets = 0;
    for (int64_t pixel = 0; pixel < image->pixels; pixel++) {
        if (!numbers[pixel]) {
            require(count++ < scene.region_count);
            const gp_region *region = &scene.regions[count];
            require(region->first_pixel == pixel && region->label == labels[pixel]);
            require(region->size ==
                    flood(scene.frame.lattice, labels, pixel, count, numbers, queue, &facets));
        }
        require(gp_scene_region(&scene, pixel) == numbers[pixel]);
    }
    require(count == scene.region_count && facets == scene.facet_count);
    assert_ok(gp_scene_check(test_context(), &scene));
    free(numbers);
    free(queue);
    gp_scene_release(&scene);
    gpyr_context_free(context);
}

Test(scene, small_images_in_one_to_three_dimensions) {
    uint64_t seed = 1;
    for (int i = 0; i < 300; i++) {
        const int dimension = 1 + i % 3;
        int64_t shape[3] = {1 + random_below(&seed, 5), 1 + random_below(&seed, 5)};
        shape[dimension - 1] = 1 + random_below(&seed, i % 2 ? 6 : 140);
        gpyr_image *image = random_image(&seed, dimension, shape, 3, i % 100);
        assert_scans(image, 1);
        gpyr_image_free(image);
    }
}

Test(scene, regions_are_joined_across_slabs) {
    const struct {
        int dimension, threads;
        int64_t shape[3];
    } cases[] = {{2, 2, {900, 600}}, {3, 2, {41, 90, 100}}, {3, 5, {2, 440, 620}}};
    uint64_t seed = 2;
    for (size_t i = 0; i < GP_LENGTH(cases); i++) {
        gpyr_image *image = random_image(&seed, cases[i].dimension, cases[i].shape, 3, 60);
        assert_scans(image, cases[i].threads);
        gpyr_image_free(image);
    }
}

Test(scene, every_integer_type_gives_the_same_matrix) {
    uint64_t seed = 3;
    gpyr_image *image = random_image(&seed, 3, (int64_t[]){3, 4, 77}, 3, 50);
    gp_scene expected;
    assert_ok(gp_scene_scan(test_context(), image, &expected));
    for (gpyr_type type = GPYR_UINT16; type <= GPYR_INT64; type++) {
        gpyr_image *converted = NULL;
        assert_ok(gp_image_convert(test_context(), image, type, &converted));
        for (int64_t pixel = 0; pixel < image->pixels; pixel++) {
            const uint64_t label = gp_integer_get(type, converted->samples, pixel);
            gp_integer_fill(type, converted->samples, pixel, 1,
                            label << (8 * gp_type_size(type) - 2));
        }
        gp_scene scene;
        assert_ok(gp_scene_scan(test_context(), converted, &scene));
        cr_assert_eq(
            memcmp(scene.boundary, expected.boundary, (size_t)scene.frame.lattice->pointels), 0);
        gp_scene_release(&scene);
        gpyr_image_free(converted);
    }
    gp_scene_release(&expected);
    gpyr_image_free(image);
}

Test(scene, both_ways_to_make_a_mask_agree_with_its_definition) {
    uint64_t seed = 4;
    for (int bits = 0; bits < 256; bits++) {
        uint8_t bytes[GP_MASK_WIDTH];
        uint64_t expected = 0;
        for (int i = 0; i < GP_MASK_WIDTH; i++) {
            bytes[i] = (uint8_t)(random_below(&seed, 256) >> random_below(&seed, 8) << (i % 8));
            expected |= (uint64_t)((bytes[i] & bits) != 0) << i;
        }
        require(gp_mask(bytes, (uint8_t)bits) == expected);
        require(gp_mask_by_words(bytes, (uint8_t)bits) == expected);
    }
}
