/* The rules that put all their merges in order at once, with no map and no rounds. */
#ifndef LEVELS_IRREGULAR_ORDERS_ORDERS_H
#define LEVELS_IRREGULAR_ORDERS_ORDERS_H

#include "levels/irregular/graph/graph.h"
#include "levels/irregular/graph/merger.h"

/* Merges the regions of the graph, which is afterwards only fit to be released. */
typedef gpyr_status gp_orderer(gpyr_context *context, gp_graph *graph, gp_merger *merger);

gp_orderer gp_order_segment, gp_order_watershed, gp_order_ward, gp_order_mumford_shah,
    gp_order_boundary, gp_order_by_cost;

/* How gp_merge_greedily() weighs a contact of its graph, whose regions and contacts it keeps up to
 * date in place. */
typedef struct gp_linkage {
    double (*cost)(void *user, const gp_graph *graph, int64_t contact);
    /* Or NULL. Called before the graph has pooled the two, which share that many facets. */
    void (*absorb)(void *user, const gp_graph *graph, int64_t whole, int64_t part, int64_t shared);
    void *user;
    bool by_contact; /* the cost does not depend on the regions */
} gp_linkage;

/* Merges across the cheapest contact again and again, up to the threshold. */
gpyr_status gp_merge_greedily(gpyr_context *context, gp_graph *graph, gp_merger *merger,
                              gp_linkage linkage);

/* These two take a graph that has no arrays yet, and leave that of the merged regions. */

/* Merges each pixel across its least facet, if it may: the first round of "boruvka". */
gpyr_status gp_merge_descending(gpyr_context *context, gp_graph *graph, gp_merger *merger);

/* Merges neighbours of equal label, whatever the target and the constraints. */
gpyr_status gp_merge_labels(gpyr_context *context, gp_graph *graph, gp_merges *merges,
                            const gpyr_image *labels);

#endif
