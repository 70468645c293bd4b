/* Whether a change keeps the triangles apart. Each new one is tested, exactly, against the other
 * new ones and against those that the tree of boxes finds near it. */
#include "levels/modeler/solid/change.h"

#include <stdlib.h>

/* The cosine of the least angle between two triangles on an edge: about 28 degrees. */
static const double SHARPEST_FOLD = 0.88;

/* A triangle's three sides as seen along the axis that it faces most: a point is beyond side k if
 * by_u[k] * u + by_v[k] * v exceeds level[k]. */
typedef struct fence {
    int u, v;
    int64_t by_u[3], by_v[3], level[3];
} fence;

typedef struct clearing {
    const gp_patch *patch;
    const gp_change *change;
    gp_box_node boxes[GP_MOST_CHANGED / GP_FAN];
    fence fences[GP_MOST_CHANGED];
} clearing;

static fence fence_of(const gp_facet *facet) {
    const int64_t *n = facet->normal.at;
    int axis = llabs(n[1]) > llabs(n[0]);
    axis = llabs(n[2]) > llabs(n[axis]) ? 2 : axis;
    fence it = {.u = n[axis] > 0 ? gp_following(axis) : gp_preceding(axis)};
    it.v = 3 - axis - it.u;
    for (int k = 0; k < 3; k++) {
        const int64_t *a = facet->corner[k].at;
        const int64_t *b = facet->corner[gp_following(k)].at;
        it.by_u[k] = b[it.v] - a[it.v];
        it.by_v[k] = a[it.u] - b[it.u];
        it.level[k] = it.by_u[k] * a[it.u] + it.by_v[k] * a[it.v];
    }
    return it;
}

/* A quick way to see that two triangles do not meet, which settles most neighbours on a surface:
 * all corners of the other are beyond one side, but for those that are the side's own ends. */
static inline bool is_beyond(const fence *it, unsigned shared, const gp_facet *other) {
    bool beyond = false;
    for (int k = 0; k < 3; k++) {
        unsigned count = (shared >> k & 1) + (shared >> gp_following(k) & 1);
        for (int i = 0; i < 3; i++) {
            const int64_t *at = other->corner[i].at;
            count += it->by_u[k] * at[it->u] + it->by_v[k] * at[it->v] > it->level[k];
        }
        beyond |= count == 3;
    }
    return beyond;
}

/* Whether two triangles that share the edge between these corners of the first are too close. */
static bool folds(const gp_patch *patch, const gp_facet *a, unsigned shared, const gp_facet *b) {
    const int apex = __builtin_ctz(~shared);
    const int other = __builtin_ctz(~gp_shared_corners(&b->is, &a->is));
    const gp_real m = gp_world_normal(patch, a->normal);
    const gp_real n = gp_world_normal(patch, b->normal);
    const bool same_way = a->is.vertex[gp_following(apex)] == b->is.vertex[gp_following(other)];
    const double cosine = same_way ? gp_real_dot(m, n) : -gp_real_dot(m, n);
    return cosine > 0 &&
           cosine * cosine > SHARPEST_FOLD * SHARPEST_FOLD * gp_real_dot(m, m) * gp_real_dot(n, n);
}

static inline bool clash(const clearing *job, int i, const gp_facet *other) {
    const gp_facet *own = &job->change->after[i];
    const unsigned shared = gp_shared_corners(&own->is, &other->is);
    /* Triangles on one edge can only meet by lying on each other, which is the sharpest fold. */
    if (shared == 3 || shared == 5 || shared == 6) {
        return folds(job->patch, own, shared, other);
    }
    return !is_beyond(&job->fences[i], shared, other) && gp_facets_meet(own, other);
}

static bool clears(void *user, uint32_t tile) {
    const clearing *job = user;
    if (job->patch->tiles[tile].stamp == job->patch->clock) {
        return true;
    }
    const gp_probe probe = gp_probe_of(gp_boxes_get(&job->patch->boxes, tile));
    const gp_facet facet = gp_patch_facet(job->patch, 4 * tile);
    for (int first = 0; first < job->change->kept; first += GP_FAN) {
        uint64_t near = gp_probe_node(&probe, &job->boxes[first / GP_FAN]);
        for (; near; near &= near - 1) {
            if (clash(job, first + __builtin_ctzll(near) / 8, &facet)) {
                return false;
            }
        }
    }
    return true;
}

bool gp_change_is_clear(gp_patch *patch, const gp_change *change) {
    clearing job;
    job.patch = patch;
    job.change = change;
    const gp_box none = {{INT16_MAX, INT16_MAX, INT16_MAX, INT16_MAX, INT16_MAX, INT16_MAX}};
    gp_box all = none;
    for (int i = 0; i < change->kept || i % GP_FAN != 0; i++) {
        const gp_box box =
            i < change->kept ? gp_box_of(&patch->boxes, change->after[i].corner) : none;
        for (int k = 0; k < 6; k++) {
            job.boxes[i / GP_FAN].bound[k][i % GP_FAN] = box.bound[k];
            all.bound[k] = (int16_t)gp_min(all.bound[k], box.bound[k]);
        }
    }
    for (int i = 0; i < change->kept; i++) {
        job.fences[i] = fence_of(&change->after[i]);
        for (int j = 0; j < i; j++) {
            if (clash(&job, i, &change->after[j])) {
                return false;
            }
        }
    }
    patch->clock++;
    for (int i = 0; i < change->count; i++) {
        patch->tiles[change->tile[i]].stamp = patch->clock;
    }
    return gp_boxes_visit(&patch->boxes, all, clears, &job);
}
