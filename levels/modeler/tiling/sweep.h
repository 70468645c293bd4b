/* One sweep over straight edges, in scan order: it finds how they are sewn and what lies beside
 * what, or else two that meet elsewhere than at their ends. O(n log n). */
#ifndef LEVELS_MODELER_TILING_SWEEP_H
#define LEVELS_MODELER_TILING_SWEEP_H

#include "levels/modeler/tiling/exact.h"

#define GP_NO_DART UINT32_MAX

/* Where the sweep meets an edge. The west of a horizontal edge is the side of greater y. */
typedef struct gp_start {
    uint32_t dart;   /* its western dart there */
    uint32_t facing; /* the eastern dart at the start of the next edge to the west, or GP_NO_DART */
} gp_start;

typedef struct gp_sweep {
    uint32_t *around; /* by dart, alpha_1 */
    gp_start *starts; /* one for each edge, in scan order and then from west to east */

    int64_t culprits[2]; /* after a refusal, the two edges, and a point near which they meet */
    gp_xy where;
} gp_sweep;

/* GPYR_ERROR_PRECONDITION if two edges cross, touch or overlap, or one has no length. Release the
 * sweep in either case. */
gpyr_status gp_sweep_edges(gpyr_context *context, const gp_edge *edges, int64_t count,
                           gp_sweep *sweep);

void gp_sweep_release(gp_sweep *sweep);

/* A point as text for a message, whatever the locale. */
typedef struct gp_point_text {
    char text[80];
} gp_point_text;

gp_point_text gp_point_text_of(gp_xy point);

#endif
