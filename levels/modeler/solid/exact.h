/* Points and triangles in integers, and whether two triangles meet.
 *
 * Coordinates count steps of 1/GP_STEPS of a voxel. A term of a determinant has one factor from
 * each axis, so it is at most GP_STEPS^3 times the voxels of the image: 2^54. Nothing overflows. */
#ifndef LEVELS_MODELER_SOLID_EXACT_H
#define LEVELS_MODELER_SOLID_EXACT_H

#include "gmap/base.h"

enum { GP_STEPS = 64, GP_LONGEST_SIDE = (1 << 24) - 1 };

/* A point or a vector; x is at[0]. */
typedef struct gp_xyz {
    int64_t at[3];
} gp_xyz;

static inline gp_xyz gp_xyz_of(const int32_t at[3]) {
    return (gp_xyz){{at[0], at[1], at[2]}};
}

static inline gp_xyz gp_minus(gp_xyz a, gp_xyz b) {
    return (gp_xyz){{a.at[0] - b.at[0], a.at[1] - b.at[1], a.at[2] - b.at[2]}};
}

static inline int64_t gp_dot(gp_xyz a, gp_xyz b) {
    return a.at[0] * b.at[0] + a.at[1] * b.at[1] + a.at[2] * b.at[2];
}

/* (b - a) x (c - a): twice the area, towards the side from which a, b, c run anticlockwise. */
static inline gp_xyz gp_normal(gp_xyz a, gp_xyz b, gp_xyz c) {
    const gp_xyz u = gp_minus(b, a);
    const gp_xyz v = gp_minus(c, a);
    return (gp_xyz){{u.at[1] * v.at[2] - u.at[2] * v.at[1], u.at[2] * v.at[0] - u.at[0] * v.at[2],
                     u.at[0] * v.at[1] - u.at[1] * v.at[0]}};
}

/* Positive if d is in front of the triangle a, b, c. */
static inline int64_t gp_height(gp_xyz a, gp_xyz b, gp_xyz c, gp_xyz d) {
    return gp_dot(gp_normal(a, b, c), gp_minus(d, a));
}

static inline int gp_sign(int64_t value) {
    return (value > 0) - (value < 0);
}

static inline bool gp_is_zero(gp_xyz a) {
    return !(a.at[0] | a.at[1] | a.at[2]);
}

/* The next and the previous of three corners or axes. */
static inline int gp_following(int k) {
    return k == 2 ? 0 : k + 1;
}

static inline int gp_preceding(int k) {
    return k == 0 ? 2 : k - 1;
}

/* A triangle between two regions. Its normal points from region[0], the lesser, to region[1]. */
typedef struct gp_triangle {
    uint32_t vertex[3];
    uint32_t region[2];
} gp_triangle;

/* A bit for each corner of `a` whose vertex `b` has too. */
static inline unsigned gp_shared_corners(const gp_triangle *a, const gp_triangle *b) {
    unsigned shared = 0;
    for (int k = 0; k < 3; k++) {
        const uint32_t v = a->vertex[k];
        shared |= (unsigned)((v == b->vertex[0]) | (v == b->vertex[1]) | (v == b->vertex[2])) << k;
    }
    return shared;
}

/* A triangle with its geometry at hand. */
typedef struct gp_facet {
    gp_triangle is;
    gp_xyz corner[3];
    gp_xyz normal;
} gp_facet;

/* Whether two triangles, neither of them degenerate, have a point in common other than the vertices
 * that they share and the edge between two of those. */
bool gp_facets_meet(const gp_facet *a, const gp_facet *b);

#endif
