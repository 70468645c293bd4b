/* Bringing a vertex to a point, with its fan of triangles. The tests come cheapest first. */
#include "levels/modeler/solid/change.h"
#include "levels/topological/volume/precode.h"

bool gp_find_ring(const gp_patch *patch, uint32_t v, gp_ring *ring) {
    ring->count = 0;
    for (uint32_t c = patch->sites[v].first; c != GP_NOTHING; c = gp_next_corner(patch, c)) {
        for (int end = 0; end < 2; end++) {
            const uint32_t w = end ? gp_vertex_after(patch, c) : gp_vertex_before(patch, c);
            int k = 0;
            while (k < ring->count && ring->vertex[k] != w) {
                k++;
            }
            if (k == GP_MOST_CHANGED) {
                return false;
            }
            ring->degree[k] = k == ring->count ? 1 : ring->degree[k] + 1;
            ring->vertex[k] = w;
            ring->count += k == ring->count;
        }
    }
    return true;
}

bool gp_change_gather(const gp_patch *patch, uint32_t v, uint32_t other, bool along,
                      gp_change *change) {
    for (uint32_t c = patch->sites[v].first; c != GP_NOTHING; c = gp_next_corner(patch, c)) {
        if ((gp_vertex_after(patch, c) == other || gp_vertex_before(patch, c) == other) == along) {
            if (change->count == GP_MOST_CHANGED) {
                return false;
            }
            change->tile[change->count] = c / 4;
            change->before[change->count++] = gp_patch_facet(patch, c);
        }
    }
    return true;
}

bool gp_gather_fan(const gp_patch *patch, gp_motion *motion, bool stays, gp_change *change) {
    const uint32_t u = motion->vertex;
    const uint32_t v = motion->absorbed;
    change->count = change->suspect = 0;
    if ((!stays && !gp_change_gather(patch, u, v, false, change)) ||
        (v != GP_NOTHING && !gp_change_gather(patch, v, u, false, change))) {
        return false;
    }
    change->kept = change->count;
    if (v != GP_NOTHING && !gp_change_gather(patch, v, u, true, change)) {
        return false;
    }
    motion->thinnest = GP_THINNEST;
    for (int i = 0; i < change->count; i++) {
        const double fatness = gp_fatness(patch, &change->before[i]);
        motion->thinnest = fatness < motion->thinnest ? fatness : motion->thinnest;
    }
    return true;
}

bool gp_change_is_flat(const gp_change *change, gp_xyz point) {
    for (const gp_facet *old = change->before; old < change->before + change->count; old++) {
        if (gp_dot(old->normal, gp_minus(point, old->corner[0])) != 0) {
            return false;
        }
    }
    return true;
}

void gp_change_apply(gp_patch *patch, const gp_change *change) {
    for (int i = 0; i < change->count; i++) {
        const bool kept = i < change->kept;
        gp_tile_replace(patch, change->tile[i], kept ? &change->after[i] : NULL,
                        kept ? change->prints[i] : 0);
    }
}

/* Makes the new fan; false if a triangle turns over or gets too thin. */
static bool spread(const gp_patch *patch, const gp_motion *motion, gp_xyz point,
                   gp_change *change) {
    for (int i = 0; i < change->kept; i++) {
        const gp_facet *old = &change->before[i];
        gp_facet *it = &change->after[i];
        *it = *old;
        it->is.vertex[0] = motion->vertex;
        it->corner[0] = point;
        it->normal = gp_normal(point, it->corner[1], it->corner[2]);
        change->prints[i] = 0;
        if (gp_real_dot(gp_world_normal(patch, it->normal), gp_world_normal(patch, old->normal)) <=
                0 ||
            gp_fatness(patch, it) < motion->thinnest) {
            return false;
        }
    }
    return true;
}

/* In the block, and on the frame only if it was. */
static bool is_in_bounds(const gp_patch *patch, unsigned locks, gp_xyz point) {
    bool inside = true;
    for (int axis = 0; axis < 3; axis++) {
        const int64_t at = point.at[axis];
        inside &= at >= patch->low.at[axis] && at <= patch->high.at[axis] &&
                  (locks >> axis & 1 ||
                   (at > 0 && at < GP_STEPS * patch->scene->frame.lattice->size[axis]));
    }
    return inside;
}

/* Whether the nearest pointel is on a border. The needles alone would let a spike run on between
 * the voxel centres. */
static bool is_near_border(const gp_scene *scene, gp_xyz point) {
    for (int axis = 0; axis < 3; axis++) {
        point.at[axis] = (point.at[axis] + GP_STEPS / 2) / GP_STEPS;
    }
    const gp_boundary_3d matrix = gp_boundary_3d_of(scene);
    return gp_precode_at(&matrix, gp_pointel_at(scene, point.at)) != 0;
}

static void commit(gp_patch *patch, const gp_motion *motion, gp_xyz point,
                   const gp_change *change) {
    gp_site *site = &patch->sites[motion->vertex];
    gp_change_apply(patch, change);
    for (int axis = 0; axis < 3; axis++) {
        site->at[axis] = (int32_t)point.at[axis];
    }
    site->role |= (uint8_t)motion->locks;
    site->changed = true;
}

bool gp_settle(gp_patch *patch, const gp_motion *motion, gp_xyz point, int mends,
               gp_change *change) {
    gp_miss misses[GP_MOST_MENDS + 1];
    for (int k = 0; is_in_bounds(patch, motion->locks, point); k++) {
        const bool flat = gp_change_is_flat(change, point);
        if ((!flat && (patch->pass.flats_only || !is_near_border(patch->scene, point))) ||
            !spread(patch, motion, point, change)) {
            return false;
        }
        if (flat || gp_change_fits(patch, change, &misses[k])) {
            const bool legal = flat || gp_change_is_clear(patch, change);
            if (legal) {
                commit(patch, motion, point, change);
            }
            return legal;
        }
        if (k == mends || misses[k].index == GPYR_NONE ||
            !gp_mend(change, misses, k + 1, motion->locks, &point)) {
            return false;
        }
    }
    return false;
}
