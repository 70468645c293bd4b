/* Flipping edges and moving vertices, towards triangles that are fat and that meet flatly. */
#include "levels/modeler/solid/change.h"

#include <math.h>

enum { SHORTEST_MOVE = 6 /* steps */, MENDS = 4 };

/* What thin triangles cost beside bent edges, and the least that a flip must gain. */
static const double THINNESS = 0.3, LEAST_GAIN = 0.01;

/* The mean of a vertex's neighbours: on a curve, of the two along it. */
static gp_xyz middle_of(const gp_patch *patch, const gp_site *site, const gp_ring *ring) {
    gp_xyz middle = gp_xyz_of(site->at);
    for (int axis = 0; axis < 3; axis++) {
        int64_t sum = 0, count = 0;
        for (int k = 0; k < ring->count && !(site->role >> axis & 1); k++) {
            if (!(site->role & GP_ON_CURVE) || ring->degree[k] > 2) {
                sum += patch->sites[ring->vertex[k]].at[axis] - site->at[axis];
                count++;
            }
        }
        middle.at[axis] += sum / gp_max(count, 1);
    }
    return middle;
}

/* Where the whole move fails, a third of it is tried. */
static void move(gp_patch *patch, uint32_t v) {
    const gp_site *site = &patch->sites[v];
    gp_motion motion = {.vertex = v, .absorbed = GP_NOTHING, .locks = site->role & GP_LOCKS};
    gp_ring ring;
    gp_change change;
    if (motion.locks == GP_LOCKS || !gp_find_ring(patch, v, &ring) ||
        !gp_gather_fan(patch, &motion, false, &change)) {
        return;
    }
    const gp_xyz here = gp_xyz_of(site->at);
    gp_xyz point = gp_fair_place(patch, &change, middle_of(patch, site, &ring), motion.locks);
    for (int tries = 0; tries < 2; tries++) {
        if (gp_squared_length(patch, point, here) < SHORTEST_MOVE * SHORTEST_MOVE ||
            gp_settle(patch, &motion, point, MENDS, &change)) {
            return;
        }
        for (int axis = 0; axis < 3; axis++) {
            point.at[axis] = here.at[axis] + (point.at[axis] - here.at[axis]) / 3;
        }
    }
}

static double least_fatness(const gp_patch *patch, const gp_facet pair[2]) {
    const double a = gp_fatness(patch, &pair[0]);
    const double b = gp_fatness(patch, &pair[1]);
    return a < b ? a : b;
}

/* The cosine of the angle between two normals. */
static double flatness(const gp_patch *patch, const gp_facet *a, const gp_facet *b) {
    const gp_real m = gp_world_normal(patch, a->normal);
    const gp_real n = gp_world_normal(patch, b->normal);
    return gp_real_dot(m, n) / sqrt(gp_real_dot(m, m) * gp_real_dot(n, n));
}

/* The old triangles are (u, v, x) and (u, w, v), and the new ones (w, v, x) and (u, w, x). */
static bool flip_pays(const gp_patch *patch, const gp_change *change) {
    const gp_facet *before = change->before;
    const gp_facet *after = change->after;
    const double was = least_fatness(patch, before);
    const double is = least_fatness(patch, after);
    if (is <= 0 || (is < was && is < GP_THINNEST)) {
        return false;
    }
    const double fold = flatness(patch, &after[0], &after[1]);
    if (fold < -0.5) {
        return false;
    }
    double gain =
        THINNESS * (1 / sqrt(was) - 1 / sqrt(is)) + fold - flatness(patch, &before[0], &before[1]);
    const uint32_t *first = before[0].is.vertex;
    const uint32_t rim[5] = {first[1], first[2], first[0], before[1].is.vertex[1], first[1]};
    for (int k = 0; k < 4; k++) {
        gp_facet beyond;
        if (gp_facet_across(patch, rim[k], rim[k + 1], &beyond)) {
            gain += flatness(patch, &beyond, &after[k == 1 || k == 2]) -
                    flatness(patch, &beyond, &before[k / 2]);
        }
    }
    return gain >= LEAST_GAIN;
}

/* Tries the edge that leaves a corner. */
static void flip(gp_patch *patch, uint32_t u, uint32_t v, uint32_t corner) {
    gp_change change;
    change.count = change.suspect = 0;
    if (!gp_change_gather(patch, u, v, true, &change) || change.count != 2) {
        return;
    }
    if (change.tile[0] != corner / 4) {
        change.tile[1] = change.tile[0];
        change.tile[0] = corner / 4;
        change.before[1] = change.before[0];
        change.before[0] = gp_patch_facet(patch, corner);
    }
    change.kept = 2;
    for (int k = 0; k < 2; k++) {
        gp_facet *it = &change.after[k];
        *it = change.before[0];
        it->is.vertex[k] = change.before[1].is.vertex[1];
        it->corner[k] = change.before[1].corner[1];
        it->normal = gp_normal(it->corner[0], it->corner[1], it->corner[2]);
        change.prints[k] = 0;
    }
    /* If the four points are in a plane, the fold that flip_pays() allows is none. */
    const bool flat = gp_change_is_flat(&change, change.after[0].corner[0]);
    const bool on_flat = patch->sites[u].role & patch->sites[v].role & GP_LOCKS;
    gp_miss miss;
    if ((flat || !(on_flat || patch->pass.flats_only)) && flip_pays(patch, &change) &&
        gp_edge_degree(patch, change.after[0].is.vertex[0], change.after[0].is.vertex[2]) == 0 &&
        (flat || (gp_change_fits(patch, &change, &miss) && gp_change_is_clear(patch, &change)))) {
        gp_change_apply(patch, &change);
    }
}

void gp_relax(gp_patch *patch) {
    for (uint32_t tile = 0; tile < patch->tile_count; tile++) {
        const uint32_t *vertex = patch->tiles[tile].is.vertex;
        for (int k = 0; k < 3 && vertex[0] != GP_NOTHING; k++) {
            /* Two triangles run along their edge in opposite ways, so it is tried once. */
            const uint32_t u = vertex[k];
            const uint32_t v = vertex[gp_following(k)];
            if (u < v && gp_is_free(patch, u) && !patch->sites[v].frozen) {
                flip(patch, u, v, 4 * tile + (uint32_t)k);
            }
        }
    }
    for (uint32_t v = 0; v < patch->site_count; v++) {
        if (gp_is_free(patch, v)) {
            move(patch, v);
        }
    }
}
