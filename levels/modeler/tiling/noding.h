/* The rings of shapes and the frame, cut wherever they meet a vertex or cross the frame. This is
 * the only step that rounds; what it gives is then judged exactly. */
#ifndef LEVELS_MODELER_TILING_NODING_H
#define LEVELS_MODELER_TILING_NODING_H

#include "levels/modeler/tiling/exact.h"

#include <gpyr/shapes.h>

/* A stretch of a ring between two points, of which the first has the lower index. */
typedef struct gp_stretch {
    uint32_t end[2];
    uint32_t shape; /* from 1, or 0 for the frame */
    uint32_t side;  /* on which the shape lies, as in gp_edge */
} gp_stretch;

typedef struct gp_noding {
    gp_xy *points;
    int64_t point_count, point_capacity;
    gp_stretch *stretches; /* sorted by their ends, then by shape */
    int64_t count, capacity;
} gp_noding;

static inline bool gp_same_ends(const gp_stretch *a, const gp_stretch *b) {
    return a->end[0] == b->end[0] && a->end[1] == b->end[1];
}

/* The number by which messages call shape `shape`, counted from 1. */
static inline int64_t gp_feature_of(const gpyr_shapes *shapes, int64_t shape) {
    return shapes->items[shape - 1].feature ? shapes->items[shape - 1].feature : shape;
}

/* Fills a noding of zeros. Release it after a failure too. */
gpyr_status gp_node_shapes(gpyr_context *context, const gpyr_shapes *shapes, double snap,
                           gp_noding *noding);

void gp_noding_release(gp_noding *noding);

#endif
