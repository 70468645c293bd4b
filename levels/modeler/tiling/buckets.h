/* The edges of a tiling by the square buckets that they pass through, so that an edit looks only at
 * what is near it. Start from {0}. */
#ifndef LEVELS_MODELER_TILING_BUCKETS_H
#define LEVELS_MODELER_TILING_BUCKETS_H

#include "levels/modeler/tiling/digitise.h"

typedef struct gp_buckets {
    int64_t columns;
    int64_t *first; /* by bucket, the head of its list of visits; 0 ends a list */
    struct gp_passage *visits;
    int64_t used, capacity;
    int64_t spare; /* the list of visits that were given back */
} gp_buckets;

/* Fails without a trace. O(buckets + length of the edges). */
gpyr_status gp_buckets_create(gpyr_context *context, gp_vector size, const gp_edge *edges,
                              int64_t count, gp_buckets *buckets);

void gp_buckets_release(gp_buckets *buckets);

/* How many buckets an edge passes through. */
int64_t gp_buckets_needed(const gp_edge *edge);

/* After this, edges that need `visits` in all can be added. */
gpyr_status gp_buckets_reserve(gpyr_context *context, gp_buckets *buckets, int64_t visits);

void gp_buckets_add(gp_buckets *buckets, const gp_edge *edges, int64_t edge);

/* Takes out the edges that are keys of `going`, all of which lie in the window. */
void gp_buckets_remove(gp_buckets *buckets, gp_pointel_window window, const gp_table *going);

/* Lists in increasing order the edges that meet the squares of a window's pointels, and some more.
 */
gpyr_status gp_buckets_list(gpyr_context *context, const gp_buckets *buckets,
                            gp_pointel_window window, gpyr_list *found);

/* A dart on the eastern side of the first edge that a ray meets going west from just south of a
 * point; GPYR_NONE if there is none. Edges through the point itself count if `through` is set. */
gpyr_dart gp_buckets_look_west(const gp_buckets *buckets, const gp_edge *edges, gp_xy point,
                               bool through);

#endif
