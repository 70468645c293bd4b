/* The pairs of neighbouring regions, with the facets between them, from the runs alone. */
#ifndef LEVELS_REGIONS_NEIGHBORS_H
#define LEVELS_REGIONS_NEIGHBORS_H

#include "levels/regions/runs.h"
#include "levels/regions/tally.h"

/* In order, as sorted tallies of successive ranges of regions. */
typedef struct gp_neighbors {
    gp_tally *ranges;
    int64_t range_count;
} gp_neighbors;

/* Counts the facets across a set of axes, bit 0 being x. Release the result after a failure too. */
gpyr_status gp_neighbors_find(gpyr_context *context, const gp_runs *runs, int64_t region_count,
                              unsigned axes, gp_neighbors *neighbors);
void gp_neighbors_release(gp_neighbors *neighbors);

#endif
