/* The inside of a round. */
#ifndef LEVELS_IRREGULAR_ROUND_ROUND_H
#define LEVELS_IRREGULAR_ROUND_ROUND_H

#include "levels/irregular/graph/graph.h"
#include "levels/irregular/graph/merger.h"

typedef struct gp_round {
    gpyr_round shown; /* first, so that a rule's pointer leads back here */
    uint32_t *groups; /* union-find of the regions */
    int64_t merges;
    const gp_graph *graph;
    gp_merger *merger;
    uint64_t *stream;
    gpyr_dart *darts; /* by contact, once asked for */
    void **blocks;    /* of gpyr_round_allocate() */
    int64_t block_count, block_capacity;
} gp_round;

static inline gp_round *gp_round_of(gpyr_round *round) {
    return (gp_round *)round;
}

void gp_round_release_blocks(gp_round *round);

#endif
