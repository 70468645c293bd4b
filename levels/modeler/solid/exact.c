/* Two triangles meet if an edge of one meets the other. If they share a vertex, only the edges
 * opposite it count: a ray from that vertex through a common point leaves one triangle by such an
 * edge while it is still in the other. If they share an edge, they can only lie on each other. */
#include "levels/modeler/solid/exact.h"

/* An axis that the triangle is not parallel to. */
static int view_of(const gp_facet *facet) {
    return facet->normal.at[0] ? 0 : facet->normal.at[1] ? 1 : 2;
}

static int turn(int axis, gp_xyz a, gp_xyz b, gp_xyz c) {
    const int u = gp_following(axis);
    const int v = gp_preceding(axis);
    return gp_sign((b.at[u] - a.at[u]) * (c.at[v] - a.at[v]) -
                   (b.at[v] - a.at[v]) * (c.at[u] - a.at[u]));
}

/* In one plane, a segment misses a triangle if its own line or that of a side parts them. */
static bool segment_overlaps(gp_xyz p, gp_xyz q, const gp_facet *facet) {
    const int axis = view_of(facet);
    const int outside = -gp_sign(facet->normal.at[axis]);
    int sides = 0;
    for (int k = 0; k < 3; k++) {
        const gp_xyz a = facet->corner[k];
        const gp_xyz b = facet->corner[gp_following(k)];
        if (turn(axis, a, b, p) == outside && turn(axis, a, b, q) == outside) {
            return false;
        }
        sides += turn(axis, p, q, a);
    }
    return sides != 3 && sides != -3;
}

/* Whether the edge opposite corner k of one triangle meets another, on whose `sides` it has its
 * corners. */
static bool edge_meets(const gp_facet *own, int k, const int sides[3], const gp_facet *other) {
    const int from = gp_following(k);
    const int to = gp_preceding(k);
    const gp_xyz p = own->corner[from];
    const gp_xyz q = own->corner[to];
    if (sides[from] == sides[to]) {
        return sides[from] == 0 && segment_overlaps(p, q, other);
    }
    const gp_xyz *corner = other->corner;
    const int a = gp_sign(gp_height(p, q, corner[0], corner[1]));
    const int b = gp_sign(gp_height(p, q, corner[1], corner[2]));
    if (a * b < 0) {
        return false;
    }
    const int c = gp_sign(gp_height(p, q, corner[2], corner[0]));
    return a * c >= 0 && b * c >= 0;
}

/* Finds on which side of a plane each corner is, and returns how far they agree: 3 if all do. */
static inline int find_sides(const gp_facet *facet, const gp_facet *plane, int sides[3]) {
    const int64_t level = gp_dot(plane->normal, plane->corner[0]);
    for (int k = 0; k < 3; k++) {
        sides[k] = gp_sign(gp_dot(plane->normal, facet->corner[k]) - level);
    }
    const int sum = sides[0] + sides[1] + sides[2];
    return sum < 0 ? -sum : sum;
}

bool gp_facets_meet(const gp_facet *a, const gp_facet *b) {
    const unsigned in_a = gp_shared_corners(&a->is, &b->is);
    const int shared = (int)((in_a & 1) + (in_a >> 1 & 1) + (in_a >> 2));
    int a_sides[3], b_sides[3];
    if (shared == 3) {
        return true;
    }
    if (find_sides(b, a, b_sides) == 3 - shared || find_sides(a, b, a_sides) == 3 - shared) {
        return false;
    }
    const unsigned in_b = gp_shared_corners(&b->is, &a->is);
    if (shared == 2) {
        const int apex = __builtin_ctz(~in_a);
        const int axis = view_of(a);
        return turn(axis, a->corner[gp_following(apex)], a->corner[gp_preceding(apex)],
                    b->corner[__builtin_ctz(~in_b)]) == gp_sign(a->normal.at[axis]);
    }
    for (int k = 0; k < 3; k++) {
        if (((!shared || in_a >> k & 1) && edge_meets(a, k, a_sides, b)) ||
            ((!shared || in_b >> k & 1) && edge_meets(b, k, b_sides, a))) {
            return true;
        }
    }
    return false;
}
