/* What the tests of the image formats share. */
#ifndef TESTS_SUPPORT_IMAGES_H
#define TESTS_SUPPORT_IMAGES_H

#include "tests/support/files.h"

#include "io/images/formats.h"

#include <gpyr/image_file.h>
#include <string.h>

/* Asserts what an image holds, written as its type, shape, channels and samples:
 * "u8 2x3: 1 2 3 4 5 6", "i16 1x1x2: -1 7" or "u8 1x1 c3: 255 0 0". */
void assert_image(const gpyr_image *image, const char *expected);

gpyr_image *read_image(const char *path);

void assert_reads(const char *path, const char *expected);
void assert_reads_intensity(const char *path, const char *expected);

/* Asserts that reading fails with one line that has the path and `words`, having held less than a
 * megabyte. */
void assert_refused(const char *path, gpyr_status status, const char *words);

/* An image of one row, from values that fit the type. */
gpyr_image *row_of(gpyr_type type, int64_t count, const gpyr_label *values);

/* Seeded samples of every bit pattern; for floats, small multiples of 1/4. */
gpyr_image *noise_image(uint64_t seed, gpyr_layout layout);

/* Whether the layouts and samples are identical. */
bool same_image(const gpyr_image *a, const gpyr_image *b);

/* A JPEG file of an 8-bit grey or RGB image. */
const char *jpeg_file(const gpyr_image *image, bool progressive);

#endif
