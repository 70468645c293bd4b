/* Where a vertex goes: the least squares answer to some wishes that are linear in its move.
 *
 * After a collapse, it should sweep no volume between any two regions, which keeps the mesh from
 * shrinking, and stay on the old planes, which keeps ridges. That is after Lindstrom and Turk's
 * memoryless simplification. When it only moves, it should open out the folds around it.
 *
 * That a voxel centre lies behind a triangle of its fan is linear too. So a place that misses some
 * centres is mended by projecting it on their half-spaces in turn. */
#include "levels/modeler/solid/change.h"

#include <math.h>
#include <stdlib.h>

/* Weights, beside 1 for the volumes or the folds: of the old planes, and of being near the start
 * in a collapse and in a move. */
static const double PLANES = 0.3, START = 0.08, MIDDLE = 1;

/* In steps: how far a mend tries to clear a centre, what will do, and the longest projection. */
static const double AMPLE = 4, ENOUGH = 1.5, FARTHEST = 1.5 * GP_STEPS;
enum { ROUNDS = 10 };

/* The normal equations of a move, in the world's proportions. */
typedef struct wishes {
    double matrix[3][3], right[3];
} wishes;

/* Wishes that normal . move be `gap`. */
static inline void wish(wishes *all, gp_real normal, double gap, double weight) {
    for (int i = 0; i < 3; i++) {
        const double share = weight * normal.at[i];
        all->right[i] += share * gap;
        for (int j = 0; j < 3; j++) {
            all->matrix[i][j] += share * normal.at[j];
        }
    }
}

/* The matrix is positive definite, so elimination needs no pivoting. */
static gp_real solve(wishes all, unsigned locks) {
    for (int i = 0; i < 3; i++) {
        for (int j = 0; j < 3 && locks >> i & 1; j++) {
            all.matrix[i][j] = all.matrix[j][i] = i == j;
            all.right[i] = 0;
        }
    }
    for (int i = 0; i < 3; i++) {
        for (int j = i + 1; j < 3; j++) {
            const double factor = all.matrix[j][i] / all.matrix[i][i];
            all.right[j] -= factor * all.right[i];
            for (int k = i; k < 3; k++) {
                all.matrix[j][k] -= factor * all.matrix[i][k];
            }
        }
    }
    gp_real move = {{0}};
    for (int i = 2; i >= 0; i--) {
        const gp_real row = {{all.matrix[i][0], all.matrix[i][1], all.matrix[i][2]}};
        move.at[i] = (all.right[i] - gp_real_dot(row, move)) / all.matrix[i][i];
    }
    return move;
}

static int64_t nearest(double value) {
    const double far = 1e9;
    return fabs(value) < far ? (int64_t)(value + copysign(0.5, value)) : (int64_t)far;
}

static gp_xyz moved_by(const gp_patch *patch, gp_xyz point, gp_real move) {
    for (int k = 0; k < 3; k++) {
        point.at[k] += nearest(move.at[k] / patch->scale[k]);
    }
    return point;
}

/* The old triangles between two regions. */
typedef struct sheet {
    uint64_t regions;
    gp_real normal;
    double gap, area;
} sheet;

gp_xyz gp_place(const gp_patch *patch, const gp_change *change, gp_xyz start, unsigned locks) {
    sheet sheets[GP_MOST_CHANGED];
    int count = 0;
    wishes all = {0};
    for (const gp_facet *old = change->before; old < change->before + change->count; old++) {
        const gp_real normal = gp_world_normal(patch, old->normal);
        const double area = sqrt(gp_real_dot(normal, normal));
        const double gap = (double)gp_dot(old->normal, gp_minus(old->corner[0], start));
        wish(&all, normal, gap, PLANES / area);

        const uint64_t regions = (uint64_t)old->is.region[0] << 32 | old->is.region[1];
        sheet *it = sheets;
        while (it < sheets + count && it->regions != regions) {
            it++;
        }
        if (it == sheets + count) {
            sheets[count++] = (sheet){.regions = regions};
        }
        it->area += area;
        it->gap += gap;
        for (int k = 0; k < 3; k++) {
            it->normal.at[k] += normal.at[k];
        }
    }
    for (const sheet *it = sheets; it < sheets + count; it++) {
        wish(&all, it->normal, it->gap, 1 / it->area);
        for (int k = 0; k < 3; k++) {
            all.matrix[k][k] += START * it->area;
        }
    }
    return moved_by(patch, start, solve(all, locks));
}

/* One of the two triangles on an edge, in which that runs from corner k to the next. */
typedef struct leaf {
    gp_real unit; /* its normal */
    gp_real apex; /* from the start of the edge */
    double area;  /* twice its own */
    double foot;  /* where along the edge its apex stands, from 0 to 1 */
} leaf;

static leaf leaf_of(const gp_patch *patch, const gp_facet *facet, int k) {
    const gp_xyz *corner = facet->corner;
    const gp_real edge = gp_world_vector(patch, gp_minus(corner[gp_following(k)], corner[k]));
    leaf it = {.unit = gp_world_normal(patch, facet->normal),
               .apex = gp_world_vector(patch, gp_minus(corner[gp_preceding(k)], corner[k]))};
    it.area = sqrt(gp_real_dot(it.unit, it.unit));
    it.foot = gp_real_dot(it.apex, edge) / gp_real_dot(edge, edge);
    for (int i = 0; i < 3; i++) {
        it.unit.at[i] *= 1 / it.area;
    }
    return it;
}

/* Wishes that a triangle be flat with the one across its edge k: a spoke for 0, the rim for 1. */
static void wish_flat(const gp_patch *patch, const gp_facet *own, int k, wishes *all) {
    gp_facet other;
    if (!gp_facet_across(patch, own->is.vertex[k], own->is.vertex[k + 1], &other)) {
        return;
    }
    const leaf a = leaf_of(patch, own, k);
    const leaf b = leaf_of(patch, &other, 0);
    const double length = sqrt(gp_squared_length(patch, own->corner[k], own->corner[k + 1]));
    const double chord = sqrt(fabs(2 - 2 * gp_real_dot(a.unit, b.unit)));
    /* How the angle changes as corner 0 moves along each normal. */
    const double by_a = length * (k ? 1 : a.foot - 1) / a.area;
    const double by_b = length * (k ? 0 : -b.foot) / b.area;
    gp_real slope;
    for (int i = 0; i < 3; i++) {
        slope.at[i] = by_a * a.unit.at[i] + by_b * b.unit.at[i];
    }
    wish(all, slope, copysign(chord, -gp_real_dot(a.unit, b.apex)),
         length * length / (a.area + b.area));
}

gp_xyz gp_fair_place(const gp_patch *patch, const gp_change *change, gp_xyz middle,
                     unsigned locks) {
    wishes all = {0};
    double area = 0;
    for (const gp_facet *own = change->before; own < change->before + change->count; own++) {
        const gp_real normal = gp_world_normal(patch, own->normal);
        area += sqrt(gp_real_dot(normal, normal));
        wish_flat(patch, own, 0, &all);
        wish_flat(patch, own, 1, &all);
    }
    const gp_xyz here = change->before[0].corner[0];
    const gp_real pull = gp_world_vector(patch, gp_minus(middle, here));
    const double weight = MIDDLE * change->count * change->count / area;
    for (int k = 0; k < 3; k++) {
        all.matrix[k][k] += weight;
        all.right[k] += weight * pull.at[k];
    }
    return moved_by(patch, here, solve(all, locks));
}

/* Moves a point into the half-space of a miss, with room to spare; false if it cannot. */
static bool project(const gp_change *change, const gp_miss *miss, unsigned locks, gp_xyz *point,
                    bool *moved) {
    const gp_facet *facet = &change->after[miss->index];
    const int64_t *n = facet->normal.at;
    const gp_xyz slope = gp_normal(miss->centre, facet->corner[1], facet->corner[2]);
    const double sign = miss->behind ? 1 : -1;
    const double step = (double)gp_max(llabs(n[0]), gp_max(llabs(n[1]), llabs(n[2])));
    const double room = sign * (double)gp_dot(slope, gp_minus(*point, miss->centre));
    if (room > ENOUGH * step) {
        return true;
    }
    gp_real way;
    for (int k = 0; k < 3; k++) {
        way.at[k] = locks >> k & 1 ? 0 : sign * (double)slope.at[k];
    }
    const double lack = AMPLE * step - room;
    const double squared = gp_real_dot(way, way);
    if (lack * lack >= FARTHEST * FARTHEST * squared) {
        return false;
    }
    const double share = lack / squared;
    for (int k = 0; k < 3; k++) {
        point->at[k] += nearest(way.at[k] * share);
    }
    *moved = true;
    return true;
}

bool gp_mend(const gp_change *change, const gp_miss *misses, int count, unsigned locks,
             gp_xyz *point) {
    for (int round = 0; round < ROUNDS; round++) {
        bool moved = false;
        for (int k = count - 1; k >= 0; k--) {
            if (!project(change, &misses[k], locks, point, &moved)) {
                return false;
            }
        }
        if (!moved) {
            return round > 0;
        }
    }
    return false;
}
