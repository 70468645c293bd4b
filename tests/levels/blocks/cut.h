/* Summaries of an image that is cut at random. */
#ifndef TESTS_LEVELS_BLOCKS_CUT_H
#define TESTS_LEVELS_BLOCKS_CUT_H

#include "tests/support/support.h"

#include <gpyr/geojson.h>
#include <gpyr/tables.h>

/* Of the box from `start` up to `stop` of an 8-bit image, as one block. */
gpyr_status summarise_box(gpyr_context *context, const gpyr_image *image, const int64_t *start,
                          const int64_t *stop, gpyr_list *corners, gpyr_summary **summary);

/* The same, cut `cuts` times at seeded places and merged in a seeded order. `corners`, which must
 * be empty, gets all of them with their last numbers. */
gpyr_status summarise_cut(gpyr_context *context, const gpyr_image *image, const int64_t *start,
                          const int64_t *stop, int cuts, uint64_t *seed, gpyr_list *corners,
                          gpyr_summary **summary);

/* In a buffer to free(). */
uint8_t *bytes_of(const gpyr_summary *summary, int64_t *size);

#endif
