/* A chain is a border from one anchor to the next, or a loop without an anchor. The anchors are the
 * junctions and the image's corners; they are always vertices, and stay on their pointels. */
#ifndef LEVELS_MODELER_CHAIN_H
#define LEVELS_MODELER_CHAIN_H

#include "levels/modeler/modeler.h"

typedef struct gp_chain_step {
    int64_t pointel;
    uint8_t direction; /* of the linel to the next pointel */
    uint8_t vertex;    /* the GP_VERTEX_BITS that the pointel should have */
} gp_chain_step;

/* Start from {0}, and reuse it from chain to chain. */
typedef struct gp_chain {
    gp_chain_step *steps; /* from 0 to `length`, both ends included */
    int64_t length;       /* linels */
    int64_t capacity;

    struct gp_station *stations; /* scratch of the search */
    int64_t station_capacity;
} gp_chain;

static inline bool gp_is_anchor(const gp_lattice *lattice, unsigned precode, int64_t pointel) {
    const int64_t width = lattice->size[0];
    const int64_t from_end = lattice->pointels - 1 - pointel;
    return gp_precode_degree(precode) > 2 || pointel == 0 || pointel == width || from_end == 0 ||
           from_end == width;
}

/* Finds the whole chain of the linel that leaves `pointel` in `direction`, and chooses its
 * vertices. The result depends on that chain's linels alone: neither on the linel given nor on any
 * vertex bits. The scene is only read. Linear in the length of the chain. */
gpyr_status gp_chain_fit(gpyr_context *context, const gp_scene *scene, int64_t pointel,
                         int direction, gp_chain *chain);

void gp_chain_free(gp_chain *chain);

/* The parts of gp_chain_fit(). */

/* Lists the pointels from `pointel` on, until an anchor or the same pointel again. */
gpyr_status gp_chain_walk(gpyr_context *context, const gp_scene *scene, int64_t pointel,
                          int direction, gp_chain *chain);

/* Whether a chain walked between anchors runs the way in which it is fitted. */
bool gp_chain_runs_forward(const gp_chain *chain);

/* The pointel of least x, then least y, of a loop. The loop is fitted from there, eastward. */
int64_t gp_loop_start(const gp_chain *chain);

/* Chooses the vertices from the directions alone. The two ends stay on their pointels. */
gpyr_status gp_chain_search(gpyr_context *context, gp_chain *chain);

#endif
