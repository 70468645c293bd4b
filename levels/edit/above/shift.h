/* An edit from above: some vertices of a tiling take an affine map, and every edge keeps its id. */
#ifndef LEVELS_EDIT_ABOVE_SHIFT_H
#define LEVELS_EDIT_ABOVE_SHIFT_H

#include "levels/modeler/tiling/tiling.h"

typedef struct gp_shift {
    double matrix[6];
    gp_table moved; /* from an edge to the ends that move, a bit for each */

    /* What gp_shift_plan() finds. */
    gp_pointel_window window; /* around the edges that move, before and after */
    gpyr_list near;           /* the edges that may meet it */
    gp_edge *after;           /* those, as they will be */
    gp_sweep sweep;           /* of `after`, and whole at the vertices in the window */
} gp_shift;

/* Adds the vertex nearest to a point; GPYR_ERROR_ARGUMENT if none is within one pixel. */
gpyr_status gp_select_vertex(gpyr_context *context, const gp_tiling *tiling, gp_xy point,
                             gp_shift *shift);

/* Adds the vertices on and within the outer ring of the polygon that holds a point. */
gpyr_status gp_select_polygon(gpyr_context *context, const gp_tiling *tiling, gp_xy point,
                              gp_shift *shift);

/* GPYR_ERROR_PRECONDITION unless the result would be a tiling with the same polygons. */
gpyr_status gp_shift_plan(gpyr_context *context, const gp_tiling *tiling, gp_shift *shift);

void gp_shift_release(gp_shift *shift);

/* Lists the edges that may meet a window, and makes a copy of them, which the caller frees. */
gpyr_status gp_copy_near(gpyr_context *context, const gp_tiling *tiling, gp_pointel_window window,
                         gpyr_list *near, gp_edge **edges);

/* The tiling's id of a dart of such a copy. */
static inline gpyr_dart gp_near_dart(const gpyr_list *near, int64_t dart) {
    return 4 * near->items[dart >> 2] + (dart & 3);
}

#endif
