/* The regions of the top level with their statistics and contacts, as a round shows them. */
#ifndef LEVELS_IRREGULAR_GRAPH_H
#define LEVELS_IRREGULAR_GRAPH_H

#include "levels/image/image.h"
#include "levels/irregular/field.h"

#include <gpyr/irregular.h>

/* The fields are those of gpyr_round. */
typedef struct gp_graph {
    int channels;
    int64_t region_count, contact_count;
    int64_t *size;
    double *mean, *variance;
    gpyr_adjacency *contacts;
} gp_graph;

/* One region for each pixel. Release it also after a failure. */
gpyr_status gp_graph_create(gpyr_context *context, const gpyr_image *image,
                            const gp_lattice *lattice, gp_graph *graph);
void gp_graph_release(gp_graph *graph);

/* Makes each region r part of up[r], one of `count` that are numbered in the order of their
 * smallest parts. After a failure the graph is only fit to be released. */
gpyr_status gp_graph_raise(gpyr_context *context, gp_graph *graph, const uint32_t *up,
                           int64_t count);

/* Sample a less sample b, with integers subtracted before they are rounded. */
static inline double gp_sample_difference(const gpyr_image *image, int64_t a, int64_t b) {
    const gpyr_type type = image->layout.type;
    if (gp_type_is_float(type)) {
        return gp_real_get(type, image->samples, a) - gp_real_get(type, image->samples, b);
    }
    const uint64_t x = gp_integer_get(type, image->samples, a);
    const uint64_t y = gp_integer_get(type, image->samples, b);
    const bool less = gp_type_is_signed(type) ? (int64_t)x < (int64_t)y : x < y;
    return less ? -(double)(y - x) : (double)(x - y);
}

#endif
