/* Where every rule sends its merges: it holds them to the target and to the constraints. */
#ifndef LEVELS_IRREGULAR_GRAPH_MERGER_H
#define LEVELS_IRREGULAR_GRAPH_MERGER_H

#include "levels/irregular/graph/shapes.h"

typedef struct gp_merger {
    const gpyr_irregular_options *options;
    gp_merges *merges; /* with room for all */
    int64_t most;      /* how many reach the target */
    gp_shapes *shapes; /* always there under a constraint */
} gp_merger;

static inline bool gp_merger_is_done(const gp_merger *merger) {
    return merger->merges->count >= merger->most;
}

static inline bool gp_merger_is_constrained(const gp_merger *merger) {
    return merger->options->no_holes || merger->options->no_tunnels;
}

/* Merges the two regions that hold these pixels, which touch, or returns false. */
static inline bool gp_merger_try(gp_merger *merger, uint32_t a, uint32_t b, double cost) {
    if (gp_merger_is_done(merger) ||
        (gp_merger_is_constrained(merger) &&
         !gp_shapes_allow(merger->shapes, a, b, merger->options->no_holes,
                          merger->options->no_tunnels))) {
        return false;
    }
    gp_merges_add(merger->merges, a, b, cost);
    return true;
}

#endif
