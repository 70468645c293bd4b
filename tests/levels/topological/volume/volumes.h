/* What the tests of the 3D topological map share. */
#ifndef TESTS_LEVELS_TOPOLOGICAL_VOLUME_VOLUMES_H
#define TESTS_LEVELS_TOPOLOGICAL_VOLUME_VOLUMES_H

#include "tests/support/support.h"
#include "tests/support/voxels.h"

#include <gpyr/topological.h>

/* The numbers that every correct route agrees on. */
typedef struct summary {
    int64_t darts[4];    /* by level, but 0 for level 2 */
    int64_t cells[4][4]; /* the same, but for its faces and volumes */
    int64_t fictive_edges;
    uint64_t surfaces; /* a hash of each surface's first voxel and Euler characteristic */
} summary;

gpyr_pyramid *build(const gpyr_image *image);

/* Counts orbits, so it does not rely on what the scheme says. */
summary summarise(const gpyr_pyramid *pyramid);

/* Asserts that the single scan passes its check and agrees with the reference route; frees the
 * image.
 */
summary assert_routes_agree(gpyr_image *image);

/* Edges of the top level that have two faces about them. */
int64_t count_fictive_edges(const gpyr_pyramid *pyramid);

int64_t parent_of(const gpyr_pyramid *pyramid, int64_t region);

#endif
