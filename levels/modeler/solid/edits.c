/* The three edits: collapsing an edge, moving a vertex, and flipping an edge.
 *
 * An edit that leaves each triangle in its plane, facing the same way, covers the same points as
 * before and needs no other test. That is how flats and the frame get down to a few triangles. */
#include "levels/modeler/solid/patch.h"

#include <string.h>

enum { MOST_MENDS = 16 };

/* The vertex that an edit moves, and the one that it absorbs, if any. */
typedef struct motion {
    uint32_t vertex, absorbed;
    unsigned locks;
    double thinnest; /* the least fatness that the new triangles may have */
} motion;

static uint32_t vertex_after(const gp_patch *patch, uint32_t corner) {
    return patch->tiles[corner / 4].is.vertex[gp_following((int)(corner % 4))];
}

static uint32_t vertex_before(const gp_patch *patch, uint32_t corner) {
    return patch->tiles[corner / 4].is.vertex[gp_preceding((int)(corner % 4))];
}

/* The number of triangles on an edge. */
static int degree_of(const gp_patch *patch, uint32_t u, uint32_t v) {
    int degree = 0;
    for (uint32_t c = patch->sites[u].first; c != GP_NOTHING; c = gp_next_corner(patch, c)) {
        degree += vertex_after(patch, c) == v || vertex_before(patch, c) == v;
    }
    return degree;
}

/* The neighbours of a vertex. */
typedef struct ring {
    int count;
    uint32_t vertex[GP_MOST_CHANGED];
    int degree[GP_MOST_CHANGED];
} ring;

static bool find_ring(const gp_patch *patch, uint32_t v, ring *found) {
    found->count = 0;
    for (uint32_t c = patch->sites[v].first; c != GP_NOTHING; c = gp_next_corner(patch, c)) {
        for (int end = 0; end < 2; end++) {
            const uint32_t w = end ? vertex_after(patch, c) : vertex_before(patch, c);
            int k = 0;
            while (k < found->count && found->vertex[k] != w) {
                k++;
            }
            if (k == GP_MOST_CHANGED) {
                return false;
            }
            found->degree[k] = k == found->count ? 1 : found->degree[k] + 1;
            found->vertex[k] = w;
            found->count += k == found->count;
        }
    }
    return true;
}

/* Adds the triangles at a vertex that lack another or, with `along`, those that have it. */
static bool gather(const gp_patch *patch, uint32_t v, uint32_t other, bool along,
                   gp_change *change) {
    for (uint32_t c = patch->sites[v].first; c != GP_NOTHING; c = gp_next_corner(patch, c)) {
        if ((vertex_after(patch, c) == other || vertex_before(patch, c) == other) == along) {
            if (change->count == GP_MOST_CHANGED) {
                return false;
            }
            change->tile[change->count] = c / 4;
            change->before[change->count++] = gp_patch_facet(patch, c);
        }
    }
    return true;
}

/* Without `both`, the vertex stays where it is, and only the absorbed one's triangles change. */
static bool gather_fan(const gp_patch *patch, motion *job, bool both, gp_change *change) {
    change->count = change->suspect = 0;
    if ((both && !gather(patch, job->vertex, job->absorbed, false, change)) ||
        (job->absorbed != GP_NOTHING &&
         !gather(patch, job->absorbed, job->vertex, false, change))) {
        return false;
    }
    change->kept = change->count;
    if (job->absorbed != GP_NOTHING && !gather(patch, job->absorbed, job->vertex, true, change)) {
        return false;
    }
    job->thinnest = 0.25 * 0.25;
    for (int i = 0; i < change->count; i++) {
        const double fatness = gp_fatness(patch, &change->before[i]);
        job->thinnest = fatness < job->thinnest ? fatness : job->thinnest;
    }
    return true;
}

static bool is_in_planes(const gp_change *change, gp_xyz point) {
    for (const gp_facet *old = change->before; old < change->before + change->count; old++) {
        if (gp_dot(old->normal, gp_minus(point, old->corner[0])) != 0) {
            return false;
        }
    }
    return true;
}

/* Makes the new fan; false if a triangle turns over or gets too thin. */
static bool spread_fan(const gp_patch *patch, const motion *job, gp_xyz point, gp_change *change) {
    for (int i = 0; i < change->kept; i++) {
        gp_facet *it = &change->after[i];
        *it = change->before[i];
        it->is.vertex[0] = job->vertex;
        it->corner[0] = point;
        it->normal = gp_normal(point, it->corner[1], it->corner[2]);
        if (gp_real_dot(gp_world_normal(patch, it->normal),
                        gp_world_normal(patch, change->before[i].normal)) <= 0 ||
            gp_fatness(patch, it) < job->thinnest) {
            return false;
        }
    }
    return true;
}

static bool is_in_block(const gp_patch *patch, unsigned locks, gp_xyz point) {
    bool inside = true;
    for (int axis = 0; axis < 3; axis++) {
        const int64_t at = point.at[axis];
        inside &= at >= patch->low.at[axis] && at <= patch->high.at[axis] &&
                  (locks >> axis & 1 ||
                   (at > 0 && at < GP_STEPS * patch->scene->frame.lattice->size[axis]));
    }
    return inside;
}

static void commit(gp_patch *patch, const motion *job, gp_xyz point, const gp_change *change) {
    gp_site *site = &patch->sites[job->vertex];
    gp_change_apply(patch, change);
    for (int axis = 0; axis < 3; axis++) {
        site->at[axis] = (int32_t)point.at[axis];
    }
    site->role |= (uint8_t)job->locks;
    site->changed = true;
}

/* Tries a point that is in the plane of every old triangle. */
static bool slide(gp_patch *patch, const motion *job, gp_xyz point, gp_change *change) {
    if (!spread_fan(patch, job, point, change)) {
        return false;
    }
    memset(change->prints, 0, (size_t)change->kept * sizeof *change->prints);
    commit(patch, job, point, change);
    return true;
}

/* Tries a point, and up to `mends` others that the misses lead to. */
static bool settle(gp_patch *patch, const motion *job, gp_xyz point, int mends, gp_change *change) {
    gp_miss misses[MOST_MENDS + 1];
    for (int k = 0; is_in_block(patch, job->locks, point); k++) {
        if (is_in_planes(change, point)) {
            return slide(patch, job, point, change);
        }
        if (patch->pass.flats_only || !spread_fan(patch, job, point, change)) {
            return false;
        }
        if (gp_change_fits(patch, change, &misses[k])) {
            const bool clear = gp_change_is_clear(patch, change);
            if (clear) {
                commit(patch, job, point, change);
            }
            return clear;
        }
        if (k == mends || misses[k].index == GPYR_NONE ||
            !gp_mend(change, misses, k + 1, job->locks, &point)) {
            return false;
        }
    }
    return false;
}

/* Whether `v`, with this ring, can be absorbed by its neighbour number `k` with no change of
 * topology: their common neighbours are only those of the edge's own triangles, and real edges
 * neither go, nor merge, nor come to join two tied nodes. */
static bool can_absorb(gp_patch *patch, uint32_t v, const ring *around, int k) {
    const uint32_t u = around->vertex[k];
    const uint32_t stamp = ++patch->clock;
    for (uint32_t c = patch->sites[u].first; c != GP_NOTHING; c = gp_next_corner(patch, c)) {
        patch->sites[vertex_after(patch, c)].stamp = stamp;
        patch->sites[vertex_before(patch, c)].stamp = stamp;
    }
    int common = 0;
    for (int i = 0; i < around->count; i++) {
        const gp_site *w = &patch->sites[around->vertex[i]];
        common += w->stamp == stamp;
        if (i != k && around->degree[i] > 2 &&
            ((w->stamp == stamp && degree_of(patch, u, around->vertex[i]) > 2) ||
             (around->degree[i] == 4 && w->role & patch->sites[u].role & GP_TIED))) {
            return false;
        }
    }
    (void)v;
    return common == around->degree[k];
}

/* Whether the triangles around a vertex are those of a plain box: then any shape will do. */
static bool is_plain(const gp_patch *patch, const ring *around) {
    for (int k = 0; k < around->count; k++) {
        const uint8_t role = patch->sites[around->vertex[k]].role;
        if (role & GP_REAL || !(role & GP_LOCKS)) {
            return false;
        }
    }
    return true;
}

static bool collapse(gp_patch *patch, uint32_t v, const ring *around, int k, bool near) {
    const uint32_t u = around->vertex[k];
    const gp_site *from = &patch->sites[v];
    const gp_site *to = &patch->sites[u];
    motion job = {.vertex = u, .absorbed = v, .locks = (from->role | to->role) & GP_LOCKS};
    const gp_xyz target = gp_xyz_of(to->at);
    gp_xyz start;
    bool may_stay = true;
    for (int axis = 0; axis < 3; axis++) {
        const bool differ = from->at[axis] != to->at[axis];
        if (differ && (from->role & to->role) >> axis & 1) {
            return false;
        }
        may_stay &= !differ || !(from->role >> axis & 1);
        start.at[axis] = from->role >> axis & 1 ? from->at[axis]
                         : to->role >> axis & 1 ? to->at[axis]
                                                : (from->at[axis] + to->at[axis]) / 2;
    }
    gp_change change;
    if (!can_absorb(patch, v, around, k)) {
        return false;
    }
    const bool moves = near && !to->frozen && job.locks != GP_LOCKS;
    if (may_stay && (job.locks || !moves) && gather_fan(patch, &job, false, &change)) {
        if (is_in_planes(&change, target)) {
            const double usual = job.thinnest;
            job.thinnest = !patch->pass.flats_only   ? usual
                           : is_plain(patch, around) ? 0
                                                     : usual * 0.1;
            if (slide(patch, &job, target, &change)) {
                return true;
            }
        } else if (near && job.locks == GP_LOCKS) {
            return settle(patch, &job, target, 0, &change);
        }
    }
    return moves && gather_fan(patch, &job, true, &change) &&
           settle(patch, &job, gp_place(patch, &change, start, job.locks), (int)4, &change);
}

/* Tries the edges by which a vertex can go, shortest first. */
static bool remove_vertex(gp_patch *patch, uint32_t v) {
    const gp_site *site = &patch->sites[v];
    ring around;
    if (site->role & GP_AT_NODE || !find_ring(patch, v, &around)) {
        return false;
    }
    const double reach = GP_STEPS * patch->pass.reach;
    double length[GP_MOST_CHANGED];
    for (int k = 0; k < around.count; k++) {
        const gp_site *other = &patch->sites[around.vertex[k]];
        const bool open = (!(site->role & GP_ON_CURVE) || around.degree[k] > 2);
        length[k] = open ? gp_squared_length(patch, gp_xyz_of(site->at), gp_xyz_of(other->at)) : -1;
    }
    for (int tries = 0; tries < (site->role & GP_LOCKS ? around.count : 3); tries++) {
        int best = GPYR_NONE;
        for (int k = 0; k < around.count; k++) {
            best = length[k] >= 0 && (best == GPYR_NONE || length[k] < length[best]) ? k : best;
        }
        if (best == GPYR_NONE) {
            break;
        }
        const gp_site *other = &patch->sites[around.vertex[best]];
        const bool near = length[best] <= reach * reach;
        /* Between equals, the edge was tried from its earlier end. */
        const bool tried = around.vertex[best] < v && !((site->role | other->role) & GP_LOCKS) &&
                           site->role == other->role && false;
        if (other->changed && 0) {
            break;
        }
        if (!tried && !other->changed && (near || site->role & GP_LOCKS) &&
            collapse(patch, v, &around, best, near)) {
            return true;
        }
        length[best] = -1;
    }
    return false;
}

/* Moves a vertex towards the middle of its neighbours: on a curve, of those along it. */
static void relax(gp_patch *patch, uint32_t v) {
    const gp_site *site = &patch->sites[v];
    motion job = {.vertex = v, .absorbed = GP_NOTHING, .locks = site->role & GP_LOCKS};
    ring around;
    if (job.locks == GP_LOCKS || !find_ring(patch, v, &around)) {
        return;
    }
    const gp_xyz here = gp_xyz_of(site->at);
    gp_xyz start = here;
    for (int axis = 0; axis < 3; axis++) {
        int64_t sum = 0, count = 0;
        for (int k = 0; k < around.count; k++) {
            if (!(site->role & GP_ON_CURVE) || around.degree[k] > 2) {
                sum += patch->sites[around.vertex[k]].at[axis] - here.at[axis];
                count++;
            }
        }
        start.at[axis] += job.locks >> axis & 1 ? 0 : sum / gp_max(count, 1);
    }
    gp_change change;
    if (gather_fan(patch, &job, true, &change)) {
        const gp_xyz point = gp_place(patch, &change, start, job.locks);
        if (gp_squared_length(patch, point, here) > 8 * 8) {
            settle(patch, &job, point, (int)2, &change);
        }
    }
}

static gp_facet facet_through(const gp_facet *first, gp_xyz point, uint32_t vertex, int replaced) {
    gp_facet facet = *first;
    facet.is.vertex[replaced] = vertex;
    facet.corner[replaced] = point;
    facet.normal = gp_normal(facet.corner[0], facet.corner[1], facet.corner[2]);
    return facet;
}

static double least_fatness(const gp_patch *patch, const gp_facet pair[2]) {
    const double a = gp_fatness(patch, &pair[0]);
    const double b = gp_fatness(patch, &pair[1]);
    return a < b ? a : b;
}

static double bend_of(const gp_patch *patch, const gp_facet pair[2]) {
    const gp_real m = gp_world_normal(patch, pair[0].normal);
    const gp_real n = gp_world_normal(patch, pair[1].normal);
    return gp_real_dot(m, n) / __builtin_sqrt(gp_real_dot(m, m) * gp_real_dot(n, n));
}

/* Flips the edge that leaves a corner, if that makes its two triangles fatter. */
static void flip(gp_patch *patch, uint32_t corner) {
    const uint32_t u = patch->tiles[corner / 4].is.vertex[corner % 4];
    const uint32_t v = vertex_after(patch, corner);
    const gp_site *sites = patch->sites;
    gp_change change;
    change.count = change.suspect = 0;
    /* The two triangles run along the edge in opposite ways, so each edge is tried once. */
    if (u > v || sites[u].frozen || sites[v].frozen || !gather(patch, u, v, true, &change) ||
        change.count != 2) {
        return;
    }
    change.kept = 2;
    const gp_facet *first = &change.before[change.tile[0] != corner / 4];
    const gp_facet *second = &change.before[change.tile[0] == corner / 4];
    const int far = second->is.vertex[1] == v ? 2 : 1;
    const uint32_t w = second->is.vertex[far];
    change.after[0] = facet_through(first, second->corner[far], w, 0);
    change.after[1] = facet_through(first, second->corner[far], w, 1);
    if (least_fatness(patch, change.after) <= 1.05 * least_fatness(patch, change.before) ||
        bend_of(patch, change.after) < bend_of(patch, change.before) - 0.2 ||
        degree_of(patch, first->is.vertex[2], w) > 0) {
        return;
    }
    gp_miss miss;
    change.prints[0] = change.prints[1] = 0;
    const bool flat =
        is_in_planes(&change, change.after[0].corner[0]) && bend_of(patch, change.after) > 0;
    const unsigned held = (sites[u].role & sites[v].role) & GP_LOCKS;
    if (flat || (!patch->pass.flats_only && !held && gp_change_fits(patch, &change, &miss) &&
                 gp_change_is_clear(patch, &change))) {
        gp_change_apply(patch, &change);
    }
}

static bool is_free(const gp_patch *patch, const gp_site *site) {
    return !site->frozen && site->first != GP_NOTHING &&
           (!patch->pass.flats_only || site->role & GP_LOCKS);
}

static void relax_all(gp_patch *patch) {
    for (uint32_t tile = 0; tile < patch->tile_count; tile++) {
        for (uint32_t k = 0; k < 3 && patch->tiles[tile].is.vertex[0] != GP_NOTHING; k++) {
            if (is_free(patch, &patch->sites[patch->tiles[tile].is.vertex[k]])) {
                flip(patch, 4 * tile + k);
            }
        }
    }
    for (uint32_t v = 0; v < patch->site_count; v++) {
        if (is_free(patch, &patch->sites[v])) {
            relax(patch, v);
        }
    }
}

void gp_patch_improve(gp_patch *patch) {
    bool removed = true;
    for (int sweep = 0; removed && sweep < patch->pass.sweeps; sweep++) {
        removed = false;
        for (uint32_t v = 0; v < patch->site_count; v++) {
            patch->sites[v].changed = false;
        }
        for (uint32_t v = 0; v < patch->site_count; v++) {
            const gp_site *site = &patch->sites[v];
            if (is_free(patch, site) && !site->changed && remove_vertex(patch, v)) {
                removed = true;
            }
        }
    }
    if (patch->pass.relaxes) {
        relax_all(patch);
    }
}
