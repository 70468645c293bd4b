/* Where a vertex goes.
 *
 * Moving the apex of a fan sweeps a volume that is linear in the move. The place is the least
 * squares answer to three wishes: to sweep no volume between any two regions, which keeps the mesh
 * from shrinking; to stay on the old planes, which keeps ridges; and to stay near the start. It is
 * after Lindstrom and Turk's memoryless simplification.
 *
 * That a voxel centre lies behind a triangle of the fan is linear in the apex too. So a place that
 * misses some centres is mended by projecting it on their half-spaces in turn. */
#include "levels/modeler/solid/patch.h"

#include <math.h>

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

/* The old triangles between two regions. */
typedef struct sheet {
    uint64_t regions;
    gp_real normal;
    double gap, area;
} sheet;

static int64_t nearest(double value) {
    const double far = 1e9;
    return value > far || value < -far ? (int64_t)far : (int64_t)(value + (value < 0 ? -0.5 : 0.5));
}

gp_xyz gp_place(const gp_patch *patch, const gp_change *change, gp_xyz start, unsigned locks) {
    sheet sheets[GP_MOST_CHANGED];
    int count = 0;
    wishes all = {0};
    for (const gp_facet *old = change->before; old < change->before + change->count; old++) {
        const gp_real normal = gp_world_normal(patch, old->normal);
        const double area = sqrt(gp_real_dot(normal, normal));
        const double gap = (double)gp_dot(old->normal, gp_minus(old->corner[0], start));
        wish(&all, normal, gap, 0.5 / area);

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
            all.matrix[k][k] += 0.02 * it->area;
        }
    }
    const gp_real move = solve(all, locks);
    for (int k = 0; k < 3; k++) {
        start.at[k] += nearest(move.at[k] / patch->scale[k]);
    }
    return start;
}

/* Moves a point into the half-space of a miss, with room to spare; false if it cannot. */
static bool project(const gp_change *change, const gp_miss *miss, unsigned locks, gp_xyz *point,
                    bool *moved) {
    const gp_facet *facet = &change->after[miss->index];
    const gp_xyz slope = gp_normal(miss->centre, facet->corner[1], facet->corner[2]);
    const double sign = miss->behind ? 1 : -1;
    gp_real way = {{0}};
    double step = 0;
    for (int k = 0; k < 3; k++) {
        way.at[k] = locks >> k & 1 ? 0 : sign * (double)slope.at[k];
        step = fmax(step, fabs((double)facet->normal.at[k]));
    }
    const double room = sign * (double)gp_dot(slope, gp_minus(*point, miss->centre));
    const double lack = 4 * step - room;
    const double squared = gp_real_dot(way, way);
    if (room > 1.5 * step) {
        return true;
    }
    if (lack * lack >= 96 * 96 * squared) {
        return false;
    }
    for (int k = 0; k < 3; k++) {
        point->at[k] += nearest(way.at[k] * lack / squared);
    }
    *moved = true;
    return true;
}

bool gp_mend(const gp_change *change, const gp_miss *misses, int count, unsigned locks,
             gp_xyz *point) {
    for (int round = 0; round < 12; round++) {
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
