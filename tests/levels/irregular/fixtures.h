/* Images and pyramids for the tests of irregular pyramids. */
#ifndef TESTS_LEVELS_IRREGULAR_FIXTURES_H
#define TESTS_LEVELS_IRREGULAR_FIXTURES_H

#include "gmap/sets.h"
#include "tests/support/stacks.h"

#include <gpyr/irregular.h>

/* A small image of 1 to 4 dimensions: floats that are all distinct, or a few grey blobs. */
gpyr_image *float_image(uint64_t seed, int dimension, int channels);
gpyr_image *blob_image(uint64_t seed, int dimension);

gpyr_pyramid *build(const gpyr_image *image, gpyr_irregular_options options);

/* The pixel after this one along an axis, counted from the slowest, or GPYR_NONE. */
int64_t next_pixel(const gpyr_image *image, int64_t pixel, int axis);

/* Asserts that the regions of a level are the sets of a union-find of the pixels, in order. */
void assert_regions_are(const gpyr_pyramid *pyramid, int level, uint32_t *sets, int64_t pixels);

/* Gives each pixel the attribute "area", which merging adds up. */
gpyr_prepare add_areas;

static inline int top_of(const gpyr_pyramid *pyramid) {
    return gpyr_pyramid_level_count(pyramid) - 1;
}

#endif
