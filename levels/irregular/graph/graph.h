/* The regions of the top level with their statistics and contacts, as a round shows them. */
#ifndef LEVELS_IRREGULAR_GRAPH_GRAPH_H
#define LEVELS_IRREGULAR_GRAPH_GRAPH_H

#include "levels/irregular/graph/facets.h"

#include <gpyr/irregular.h>

/* Start from {.sight, .region_count = pixels}, and release it in any case. It has no arrays until
 * it is read or raised, since those of the pixels are by far the largest. Most fields are those of
 * gpyr_round. */
typedef struct gp_graph {
    gp_sight sight;
    bool has_values;
    int64_t region_count, contact_count;
    int64_t *size;
    double *mean, *variance;
    uint32_t *first; /* by region, its first pixel */
    gpyr_adjacency *contacts;
    gpyr_values *values; /* by contact, if `has_values` */
} gp_graph;

/* After a failure of these three, the graph is only fit to be released. */

/* Gives it its arrays, if it has none yet. */
gpyr_status gp_graph_read(gpyr_context *context, gp_graph *graph);

/* Makes each region r part of up[r], one of `count` that are numbered in the order of their
 * smallest parts. */
gpyr_status gp_graph_raise(gpyr_context *context, gp_graph *graph, const uint32_t *up,
                           int64_t count);

/* The same for a union-find of the regions, which becomes `up`. */
gpyr_status gp_graph_merge(gpyr_context *context, gp_graph *graph, uint32_t *groups);

void gp_graph_release(gp_graph *graph);

/* Pools the size, mean and variance of region `part` into those of `whole`. */
void gp_graph_pool(gp_graph *graph, int64_t whole, int64_t part);

/* Makes contact `whole` hold `size` more facets, which have these values. */
static inline void gp_graph_fuse(gp_graph *graph, int64_t whole, int64_t size, gpyr_values values) {
    gpyr_adjacency *contact = &graph->contacts[whole];
    contact->size += size;
    contact->contrast = values.least < contact->contrast ? values.least : contact->contrast;
    if (graph->values) {
        gpyr_values *own = &graph->values[whole];
        own->least = contact->contrast;
        own->mean += (values.mean - own->mean) * ((double)size / (double)contact->size);
        own->greatest = values.greatest > own->greatest ? values.greatest : own->greatest;
    }
}

static inline gpyr_values gp_graph_values(const gp_graph *graph, int64_t contact) {
    return graph->values ? graph->values[contact]
                         : (gpyr_values){.least = graph->contacts[contact].contrast};
}

#endif
