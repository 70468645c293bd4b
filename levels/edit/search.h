/* Finding the parts into which regions fall when they lose pixels or are cut along linels, without
 * visiting the largest part of any.
 *
 * A *front* spreads from each pixel beside a cut. All take one step in turn, and those that meet
 * become one. A front that runs out of pixels has found a whole part. Fronts that start at one cut
 * form a *cluster*, and a cluster with a single open front can separate nothing more. */
#ifndef LEVELS_EDIT_SEARCH_H
#define LEVELS_EDIT_SEARCH_H

#include "levels/edit/plan.h"

/* Start from {.plan = plan}; pixels that were visited before are not part of any region. */
typedef struct gp_search {
    gp_plan *plan;
    const gp_table *barriers; /* the arcs that cannot be crossed, each both ways; may be NULL */
    bool relabel;             /* whether the parts that leave a region get unused labels */

    int64_t base; /* the first visit of a front */
    struct gp_front *fronts;
    int64_t front_count, front_capacity;

    gp_table slots; /* from a region to its place in `losses` */
    struct gp_loss *losses;
    int64_t loss_count, loss_capacity;
} gp_search;

/* Starts a front at a pixel, unless one starts there, and puts it in one cluster with the front
 * `*cluster`, which is of the same region. If that is GPYR_NONE, it receives this front. */
gpyr_status gp_search_seed(gp_search *search, int64_t pixel, int64_t *cluster);

/* Sends every part of each region but the largest, or the first of those, to a new region. Call it
 * whatever `status` the seeding had: it releases the search. */
gpyr_status gp_search_end(gp_search *search, gpyr_status status);

#endif
