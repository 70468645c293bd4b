/* The standard digitisation of a segment: the pointels whose unit squares it meets.
 *
 * The corners of those squares are the pixel centres. Every tie is settled as if the centres lay a
 * little to the east and far less to the south, which is what the standard model's one strict
 * inequality does. */
#ifndef LEVELS_MODELER_TILING_DIGITISE_H
#define LEVELS_MODELER_TILING_DIGITISE_H

#include "levels/modeler/modeler.h"
#include "levels/modeler/tiling/exact.h"

/* For a point of the frame; the subtraction is exact wherever it matters. */
static inline gp_vector gp_nearest_pointel(gp_xy point) {
    return (gp_vector){(int64_t)ceil(point.x - 0.5), (int64_t)ceil(point.y - 0.5)};
}

static inline int64_t gp_pointel_of(const gp_lattice *lattice, gp_vector at) {
    return at.y * lattice->stride[1] + at.x;
}

static inline bool gp_same_pointel(gp_vector a, gp_vector b) {
    return a.x == b.x && a.y == b.y;
}

/* The pointels from `low` to `high`, both included, and the pixels between them. */
typedef struct gp_pointel_window {
    gp_vector low, high;
} gp_pointel_window;

static inline bool gp_window_holds(gp_pointel_window window, gp_xy point) {
    const gp_vector at = gp_nearest_pointel(point);
    return at.x >= window.low.x && at.x <= window.high.x && at.y >= window.low.y &&
           at.y <= window.high.y;
}

#define GP_EMPTY_WINDOW ((gp_pointel_window){{INT64_MAX, INT64_MAX}, {-1, -1}})

static inline void gp_window_add(gp_pointel_window *window, gp_xy point) {
    const gp_vector at = gp_nearest_pointel(point);
    *window = (gp_pointel_window){{gp_min(window->low.x, at.x), gp_min(window->low.y, at.y)},
                                  {gp_max(window->high.x, at.x), gp_max(window->high.y, at.y)}};
}

/* A walk along the linels of an edge, away from a dart's vertex. */
typedef struct gp_trace {
    gp_xy from, to;
    gp_vector at, end;
} gp_trace;

static inline gp_trace gp_trace_start(const gp_edge *edges, int64_t dart) {
    const gp_xy from = gp_dart_point(edges, dart);
    const gp_xy to = gp_dart_point(edges, dart ^ 2);
    return (gp_trace){from, to, gp_nearest_pointel(from), gp_nearest_pointel(to)};
}

/* Takes one step and returns its direction; GPYR_NONE at the end. */
int gp_trace_step(gp_trace *trace);

/* The dart of the grid on the next linel, on the same side as the dart that the walk began with;
 * GPYR_NONE at the end. Takes that step. */
gpyr_dart gp_trace_dart(gp_trace *trace, const gp_lattice *lattice, int64_t dart);

/* Rasterising by exclusive or, in any order of edges: each marks the pixels just east of it with
 * both its polygons, and a pixel's polygon is the sum of the marks up to it. A face that passes
 * between two centres cancels. The edge lies in the window, and `pixels` are the window's. */
void gp_mark_edge(gp_pointel_window window, const gp_edge *edge, uint32_t *pixels);
void gp_sum_marks(uint32_t *row, int64_t width);

/* The inequalities of the edge of a dart, and of a point. */
void gp_edge_inequalities(const gp_edge *edges, int64_t dart, gpyr_inequality inequalities[2]);
void gp_point_inequalities(gp_xy point, gpyr_inequality inequalities[4]);

#endif
