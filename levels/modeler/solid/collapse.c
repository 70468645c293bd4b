/* Collapsing edges. A vertex inside a face of the topological map may go into any neighbour, one on
 * a curve only along it, and a node never. The merged vertex keeps the locks of both. */
#include "levels/modeler/solid/change.h"

enum { EDGES_TRIED = 3 };

/* The link condition, for a vertex with this ring to go into its neighbour number `k`: their common
 * neighbours are only those of the edge's own triangles. Nor may two real edges merge, or an edge
 * of four triangles come to join two tied nodes. */
static bool keeps_topology(gp_patch *patch, const gp_ring *ring, int k) {
    const uint32_t u = ring->vertex[k];
    const uint32_t stamp = ++patch->clock;
    for (uint32_t c = patch->sites[u].first; c != GP_NOTHING; c = gp_next_corner(patch, c)) {
        patch->sites[gp_vertex_after(patch, c)].stamp = stamp;
        patch->sites[gp_vertex_before(patch, c)].stamp = stamp;
    }
    int common = 0;
    for (int i = 0; i < ring->count; i++) {
        const gp_site *w = &patch->sites[ring->vertex[i]];
        common += w->stamp == stamp;
        if (i != k && ring->degree[i] > 2 &&
            ((w->stamp == stamp && gp_edge_degree(patch, u, ring->vertex[i]) > 2) ||
             (ring->degree[i] == 4 && w->role & patch->sites[u].role & GP_TIED))) {
            return false;
        }
    }
    return common == ring->degree[k];
}

/* At the end, triangles on a flat may be thinner; on a plain box, as thin as the box is. */
static double leniency(const gp_patch *patch, const gp_ring *ring) {
    for (int k = 0; patch->pass.flats_only && k < ring->count; k++) {
        const uint8_t role = patch->sites[ring->vertex[k]].role;
        if (role & GP_REAL || !(role & GP_LOCKS)) {
            return 0.25;
        }
    }
    return patch->pass.flats_only ? 0 : 1;
}

/* Where the search for the merged vertex starts: at first in the middle. Later it is near the end
 * that stays, and shaken by up to half a voxel, so that an edge that failed gets a new chance. */
static gp_xyz start_of(gp_patch *patch, const gp_site *from, const gp_site *to) {
    gp_xyz start;
    uint64_t bits = gp_random(&patch->seed);
    for (int axis = 0; axis < 3; axis++, bits /= GP_STEPS) {
        const int64_t a = from->at[axis];
        const int64_t b = to->at[axis];
        const int64_t shaken = b + (a - b) / 10 + (int64_t)(bits % GP_STEPS) - GP_STEPS / 2;
        start.at[axis] = from->role >> axis & 1 ? a
                         : to->role >> axis & 1 ? b
                         : patch->pass.relaxes  ? shaken
                                                : (a + b) / 2;
    }
    return start;
}

/* An edge that is not `short_enough` for the pass goes only if it is flat. */
static bool collapse(gp_patch *patch, uint32_t v, const gp_ring *ring, int k, bool short_enough) {
    const gp_site *from = &patch->sites[v];
    const gp_site *to = &patch->sites[ring->vertex[k]];
    unsigned differ = 0;
    for (int axis = 0; axis < 3; axis++) {
        differ |= (unsigned)(from->at[axis] != to->at[axis]) << axis;
    }
    if (differ & from->role & to->role || !keeps_topology(patch, ring, k)) {
        return false;
    }
    gp_motion motion = {
        .vertex = ring->vertex[k], .absorbed = v, .locks = (from->role | to->role) & GP_LOCKS};
    const bool pinned = motion.locks == GP_LOCKS;
    const bool moves = short_enough && !to->frozen && !pinned;
    const gp_xyz end = gp_xyz_of(to->at);
    gp_change change;
    if (!(differ & from->role) && (motion.locks || !moves) &&
        gp_gather_fan(patch, &motion, true, &change) &&
        ((pinned && short_enough) || gp_change_is_flat(&change, end))) {
        motion.thinnest *= leniency(patch, ring);
        if (gp_settle(patch, &motion, end, 0, &change)) {
            return true;
        }
    }
    return moves && gp_gather_fan(patch, &motion, false, &change) &&
           gp_settle(patch, &motion,
                     gp_place(patch, &change, start_of(patch, from, to), motion.locks),
                     GP_MOST_MENDS, &change);
}

/* Tries the edges by which a vertex can go, shortest first: a few, or on a flat all. */
static bool remove_vertex(gp_patch *patch, uint32_t v) {
    const gp_site *site = &patch->sites[v];
    gp_ring ring;
    if (site->role & GP_AT_NODE || !gp_find_ring(patch, v, &ring)) {
        return false;
    }
    double length[GP_MOST_CHANGED]; /* squared; negative if the edge is not to be tried */
    for (int k = 0; k < ring.count; k++) {
        const gp_xyz end = gp_xyz_of(patch->sites[ring.vertex[k]].at);
        const bool open = !(site->role & GP_ON_CURVE) || ring.degree[k] > 2;
        length[k] = open ? gp_squared_length(patch, gp_xyz_of(site->at), end) : -1;
    }
    const double reach = GP_STEPS * patch->pass.reach;
    const bool locked = site->role & GP_LOCKS;
    for (int tries = 0; locked || tries < EDGES_TRIED; tries++) {
        int best = GPYR_NONE;
        for (int k = 0; k < ring.count; k++) {
            best = length[k] >= 0 && (best == GPYR_NONE || length[k] < length[best]) ? k : best;
        }
        if (best == GPYR_NONE) {
            break;
        }
        const bool short_enough = length[best] <= reach * reach;
        if (!patch->sites[ring.vertex[best]].changed && (short_enough || locked) &&
            collapse(patch, v, &ring, best, short_enough)) {
            return true;
        }
        length[best] = -1;
    }
    return false;
}

/* A vertex takes part in one collapse a sweep, so that the mesh coarsens evenly. */
bool gp_collapse_edges(gp_patch *patch) {
    for (uint32_t v = 0; v < patch->site_count; v++) {
        patch->sites[v].changed = false;
    }
    bool removed = false;
    for (uint32_t v = 0; v < patch->site_count; v++) {
        removed |= gp_is_free(patch, v) && !patch->sites[v].changed && remove_vertex(patch, v);
    }
    return removed;
}
