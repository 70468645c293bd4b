/* Points and edges with real coordinates, and exact predicates on them. */
#ifndef LEVELS_MODELER_TILING_EXACT_H
#define LEVELS_MODELER_TILING_EXACT_H

#include "gmap/base.h"

#include <math.h>

/* Each coordinate has been through gp_tidy() and is at most GP_MAX_COORDINATE in magnitude. */
typedef struct gp_xy {
    double x, y;
} gp_xy;

#define GP_MAX_COORDINATE 1e12

/* An edge has the darts 4 * edge + 2 * end + side, so alpha_0(d) = d ^ 2 and alpha_2(d) = d ^ 1.
 * Side 0 is where gp_orient() from end 0 to end 1 is positive. */
typedef struct gp_edge {
    gp_xy end[2];
    uint32_t side[2]; /* the polygon that lies there */
} gp_edge;

#define GP_MAX_EDGES (INT64_C(1) << 28)

/* Makes 0 of what is so small that a product could underflow, and of -0. */
static inline double gp_tidy(double coordinate) {
    return fabs(coordinate) < 0x1p-100 ? 0 : coordinate;
}

static inline bool gp_same_point(gp_xy a, gp_xy b) {
    return a.x == b.x && a.y == b.y;
}

/* Scan order: by y, then by x. */
static inline bool gp_before(gp_xy a, gp_xy b) {
    return a.y < b.y || (a.y == b.y && a.x < b.x);
}

int gp_orient_exactly(gp_xy a, gp_xy b, gp_xy c);

/* The sign of (b - a) x (c - a): positive if c is to the west of a line that runs south. */
static inline int gp_orient(gp_xy a, gp_xy b, gp_xy c) {
    const double left = (b.x - a.x) * (c.y - a.y);
    const double right = (b.y - a.y) * (c.x - a.x);
    /* Seven roundings can move the difference by no more than this. */
    const double doubt = 0x1p-51 * (fabs(left) + fabs(right));
    if (fabs(left - right) > doubt) {
        return left > right ? 1 : -1;
    }
    return doubt == 0 || gp_same_point(b, c) ? 0 : gp_orient_exactly(a, b, c);
}

static inline gp_xy gp_dart_point(const gp_edge *edges, int64_t dart) {
    return edges[dart >> 2].end[(dart >> 1) & 1];
}

static inline uint32_t gp_dart_side(const gp_edge *edges, int64_t dart) {
    return edges[dart >> 2].side[dart & 1];
}

/* gp_orient() of a point against the ray that leaves a dart's vertex along its edge. */
static inline int gp_dart_orient(const gp_edge *edges, int64_t dart, gp_xy point) {
    return gp_orient(gp_dart_point(edges, dart), gp_dart_point(edges, dart ^ 2), point);
}

/* Whether a dart lies on the positive side of that ray. */
static inline bool gp_dart_is_positive(int64_t dart) {
    return (dart & 1) == ((dart >> 1) & 1);
}

#endif
