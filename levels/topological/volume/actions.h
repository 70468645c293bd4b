/* All that the extraction does at a pointel, tabulated by precode. */
#ifndef LEVELS_TOPOLOGICAL_VOLUME_ACTIONS_H
#define LEVELS_TOPOLOGICAL_VOLUME_ACTIONS_H

#include "levels/topological/volume/precode.h"

/* What is rare enough to leave the inner loop of the scan. */
enum {
    GP_OPENS = 1,     /* << axis: the pointel's own surfel across it starts a face */
    GP_JOINS = 8,     /* the action has joins */
    GP_IS_NODE = 16,  /* it has real linels, and not just two */
    GP_MAY_LOOP = 32, /* it has two, both positive, so it may be the first of a closed curve */
    GP_IS_ROOT = 64   /* it has a vertex whose linels are all negative and none real */
};

/* In place of an axis: the two surfels touch, but along a linel that does not merge faces. */
enum { GP_TOUCH = 3 };

/* Two surfels, as bits of the precode, that meet along the pointel's own linel of an axis. */
typedef struct gp_action_join {
    uint8_t a, b, axis;
} gp_action_join;

typedef struct gp_action {
    uint8_t source[3]; /* by own surfel, the surfel whose face it continues, or itself */
    uint8_t events;

    /* Sets of directions. */
    uint8_t linels, real;
    uint8_t tree; /* of each vertex without a real linel, the first positive linel, if any */
    uint8_t twin; /* if the pointel has two vertices, the linels of one; else 0 */

    /* By direction: how many wings, and which, turning right-handed about it. */
    uint8_t degree[GP_DIRECTIONS];
    uint8_t ring[GP_DIRECTIONS][4];
    uint8_t corner[GP_WINGS]; /* gp_corner() among the real linels */

    uint8_t join_count;
    gp_action_join joins[9];
    uint32_t wings;
} gp_action;

/* A table of GP_PRECODES actions, of which at least those that occur in the matrix are filled.
 * Release it with gp_free(), after a failure too. */
gpyr_status gp_actions_create(gpyr_context *context, const gp_boundary_3d *matrix,
                              gp_action **actions);

/* The linels of the vertex that the linel in a direction belongs to. */
static inline unsigned gp_action_star(const gp_action *action, int direction) {
    return action->twin >> direction & 1 ? action->twin : action->linels & ~(unsigned)action->twin;
}

#endif
