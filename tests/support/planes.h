/* What the tests of the 2D schemes share. */
#ifndef TESTS_SUPPORT_PLANES_H
#define TESTS_SUPPORT_PLANES_H

#include "tests/support/maps.h"

#include "levels/modeler/modeler.h"

#include <gpyr/topological.h>

gpyr_pyramid *topological_of(const gpyr_image *image);
gpyr_pyramid *modeler_of(const gpyr_image *image);

/* A file of the public test data. */
gpyr_image *data_image(const char *name);

/* 32-bit labels, from a function of the pixel and a parameter. */
gpyr_image *image_of(int64_t width, int64_t height,
                     int64_t (*label)(int64_t x, int64_t y, int64_t parameter), int64_t parameter);

/* Runs a test on every 3 x 3 image of three labels, but for the names of the labels. */
void for_each_3_by_3(void (*test)(const gpyr_image *image));

/* Runs a test on seeded images of up to `side` pixels a side, from noise to large blobs. */
void for_random_images(int count, int64_t side, void (*test)(const gpyr_image *image));

/* Blobs with holes and islands, about `scale` pixels across. */
int64_t blob_label(int64_t x, int64_t y, int64_t scale);

int64_t edge_count(const gpyr_pyramid *pyramid, int level);

/* Asserts that a level's geometry gives the image back. */
void assert_draws(const gpyr_pyramid *pyramid, int level, const gpyr_image *image);

#endif
