/* Which needles a triangle crosses.
 *
 * A *needle* joins the centres of two neighbouring voxels, so it pierces one face of the grid. The
 * triangle is rasterised along an axis, at the lines through the centres. A line that passes
 * through an edge or a vertex counts as if it were moved a very little along the next axis, and far
 * less along the one after; so where triangles tile a surface, one alone is crossed. */
#ifndef LEVELS_MODELER_SOLID_NEEDLES_H
#define LEVELS_MODELER_SOLID_NEEDLES_H

#include "levels/modeler/solid/exact.h"

typedef struct gp_needle {
    int axis;
    int64_t pointel[3]; /* the least corner of the pierced face, and of the voxel after it */
    bool owned;         /* else the line only touches the triangle's border */
    /* The triangle is `along` / `step` steps past the centre of the voxel before the face. */
    int64_t along, step;
} gp_needle;

/* Returns false to stop. */
typedef bool gp_needle_visitor(void *user, const gp_needle *needle);

/* Whether the triangle passes within a step of either centre. */
static inline bool gp_needle_is_grazed(const gp_needle *needle) {
    return needle->along < needle->step || needle->along > (GP_STEPS - 1) * needle->step;
}

/* The first line at or after a coordinate, which is not negative. */
static inline int64_t gp_first_line(int64_t at) {
    return (int64_t)((uint64_t)(at + GP_STEPS / 2 - 1) / GP_STEPS);
}

/* The sides of a triangle seen along an axis, as functions of a line that are positive inside. */
typedef struct gp_shadow {
    int64_t value[3], by_u[3], by_v[3];
} gp_shadow;

/* Narrows the lines [*first, *end) of a row to those in the shadow. */
static inline void gp_shadow_span(const gp_shadow *shadow, int64_t *first, int64_t *end) {
    for (int k = 0; k < 3; k++) {
        const int64_t value = shadow->value[k];
        const int64_t slope = shadow->by_u[k];
        if (value < 0) {
            *first = slope > 0 ? gp_max(*first, (slope - 1 - value) / slope) : *end;
        } else if (slope < 0) {
            *end = gp_min(*end, value / -slope + 1);
        }
    }
}

/* Visits the lines along an axis that touch a triangle; false if the visitor stopped it. */
__attribute__((always_inline)) static inline bool
gp_visit_needles(const gp_facet *facet, int axis, gp_needle_visitor *visit, void *user) {
    enum { FEW_LINES = 6 };
    const int u = gp_following(axis);
    const int v = gp_preceding(axis);
    const gp_xyz *p = facet->corner;
    const int64_t u0 = gp_first_line(gp_min(p[0].at[u], gp_min(p[1].at[u], p[2].at[u])));
    const int64_t u1 = gp_first_line(gp_max(p[0].at[u], gp_max(p[1].at[u], p[2].at[u])) + 1);
    const int64_t v0 = gp_first_line(gp_min(p[0].at[v], gp_min(p[1].at[v], p[2].at[v])));
    const int64_t v1 = gp_first_line(gp_max(p[0].at[v], gp_max(p[1].at[v], p[2].at[v])) + 1);
    const int64_t sign = gp_sign(facet->normal.at[axis]);
    if (sign == 0 || u0 >= u1 || v0 >= v1) {
        return true;
    }
    gp_shadow shadow;
    int64_t least[3]; /* 1 for a side that does not own the lines on it */
    for (int k = 0; k < 3; k++) {
        const gp_xyz *a = &p[k];
        const gp_xyz *b = &p[gp_following(k)];
        const int64_t by_u = sign * (a->at[v] - b->at[v]);
        const int64_t by_v = sign * (b->at[u] - a->at[u]);
        shadow.value[k] = by_u * (GP_STEPS * u0 + GP_STEPS / 2 - a->at[u]) +
                          by_v * (GP_STEPS * v0 + GP_STEPS / 2 - a->at[v]);
        shadow.by_u[k] = GP_STEPS * by_u;
        shadow.by_v[k] = GP_STEPS * by_v;
        least[k] = (by_u ? by_u : by_v) < 0;
    }
    gp_needle needle = {.axis = axis, .step = sign * facet->normal.at[axis]};
    for (int64_t row = v0; row < v1; row++) {
        int64_t first = 0;
        int64_t end = u1 - u0;
        if (end > FEW_LINES) {
            gp_shadow_span(&shadow, &first, &end);
        }
        for (int64_t i = first; i < end; i++) {
            const int64_t w0 = shadow.value[0] + i * shadow.by_u[0];
            const int64_t w1 = shadow.value[1] + i * shadow.by_u[1];
            const int64_t w2 = shadow.value[2] + i * shadow.by_u[2];
            if ((w0 | w1 | w2) < 0) {
                continue;
            }
            /* These are barycentric weights, and their sum is `step`. */
            const int64_t depth = w0 * p[2].at[axis] + w1 * p[0].at[axis] + w2 * p[1].at[axis] +
                                  GP_STEPS / 2 * needle.step;
            needle.pointel[axis] = depth / (GP_STEPS * needle.step);
            needle.along = depth % (GP_STEPS * needle.step);
            needle.pointel[u] = u0 + i;
            needle.pointel[v] = row;
            needle.owned = ((w0 - least[0]) | (w1 - least[1]) | (w2 - least[2])) >= 0;
            if (!visit(user, &needle)) {
                return false;
            }
        }
        for (int k = 0; k < 3; k++) {
            shadow.value[k] += shadow.by_v[k];
        }
    }
    return true;
}

__attribute__((always_inline)) static inline bool
gp_visit_all_needles(const gp_facet *facet, gp_needle_visitor *visit, void *user) {
    return gp_visit_needles(facet, 0, visit, user) && gp_visit_needles(facet, 1, visit, user) &&
           gp_visit_needles(facet, 2, visit, user);
}

#endif
