/* The inside of a round. */
#ifndef LEVELS_IRREGULAR_ROUND_ROUND_H
#define LEVELS_IRREGULAR_ROUND_ROUND_H

#include "gmap/sets.h"

#include <gpyr/irregular.h>

typedef struct gp_round {
    gpyr_round shown; /* first, so that a rule's pointer leads back here */
    uint32_t *groups; /* union-find of the regions */
    int64_t merges;
    uint64_t *stream;
    void **blocks; /* of gpyr_round_allocate() */
    int64_t block_count, block_capacity;
} gp_round;

void gp_round_release_blocks(gp_round *round);

#endif
