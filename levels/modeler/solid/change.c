/* Whether a change keeps the invariants.
 *
 * The new triangles must cross only the needles of surfels, and the same ones as the old. To tell
 * that without a list, each triangle has a *print*: the sum of a 64-bit hash over its needles and
 * the regions at their ends. Sums that are equal by chance cannot give a wrong mesh, since the
 * finished one is compared with the surfels one by one.
 *
 * Triangles on the frame stay in its planes, so their needles are right if all others are. */
#include "levels/modeler/solid/needles.h"
#include "levels/modeler/solid/patch.h"

typedef struct printer {
    const gp_scene *scene;
    uint64_t keys[3]; /* by axis, of the regions before and after a crossing */
    uint64_t print;
    gp_needle wrong;
} printer;

static inline bool add_to_print(void *user, const gp_needle *needle) {
    printer *job = user;
    const int64_t pointel = gp_pointel_at(job->scene, needle->pointel);
    if (gp_needle_is_grazed(needle) ||
        (needle->owned && !(job->scene->boundary[pointel] & (GP_FACET << needle->axis)))) {
        job->wrong = *needle;
        return false;
    }
    uint64_t state = job->keys[needle->axis] + (uint64_t)(3 * pointel + needle->axis);
    job->print += needle->owned ? gp_random(&state) << 1 : 0;
    return true;
}

/* A print that is known is odd. Returns 0 at a needle that must not be crossed there. */
static uint64_t print_of(const gp_facet *facet, printer *job) {
    const uint32_t *region = facet->is.region;
    if (region[0] == 0) {
        return 1;
    }
    uint64_t state = (uint64_t)region[0] << 32 | region[1];
    const uint64_t forward = gp_random(&state);
    state = (uint64_t)region[1] << 32 | region[0];
    const uint64_t backward = gp_random(&state);
    for (int axis = 0; axis < 3; axis++) {
        job->keys[axis] = facet->normal.at[axis] > 0 ? forward : backward;
    }
    job->print = 1;
    return gp_visit_all_needles(facet, add_to_print, job) ? job->print : 0;
}

/* Finds the end of a needle that the triangle should have passed on its other side. */
static bool explain(const gp_scene *scene, const gp_facet *facet, gp_needle needle, gp_miss *miss) {
    const int axis = needle.axis;
    const bool forward = facet->normal.at[axis] > 0;
    const bool grazed = gp_needle_is_grazed(&needle);
    const bool first = needle.along < GP_STEPS / 2 * needle.step;
    needle.pointel[axis] -= first;
    const uint32_t region = gp_region_at(scene, needle.pointel);
    miss->behind = region == facet->is.region[0];
    if (!grazed) {
        /* Both ends are in that region, and the one on the other region's side is wrong. */
        needle.pointel[axis] += first - (miss->behind != forward);
    }
    for (int k = 0; k < 3; k++) {
        miss->centre.at[k] = GP_STEPS * needle.pointel[k] + GP_STEPS / 2;
    }
    return miss->behind || region == facet->is.region[1];
}

bool gp_change_fits(gp_patch *patch, gp_change *change, gp_miss *miss) {
    printer job = {.scene = patch->scene};
    uint64_t balance = 0;
    for (int n = 0, i = change->suspect; n < change->kept;
         n++, i = i + 1 < change->kept ? i + 1 : 0) {
        change->prints[i] = print_of(&change->after[i], &job);
        if (!change->prints[i]) {
            change->suspect = i;
            miss->index = explain(patch->scene, &change->after[i], job.wrong, miss) ? i : GPYR_NONE;
            return false;
        }
        balance += change->prints[i] - 1;
    }
    for (int i = 0; i < change->count; i++) {
        gp_tile *tile = &patch->tiles[change->tile[i]];
        tile->print = tile->print ? tile->print : print_of(&change->before[i], &job);
        balance -= tile->print - 1;
    }
    miss->index = GPYR_NONE;
    return balance == 0;
}

typedef struct clearing {
    const gp_patch *patch;
    const gp_change *change;
    gp_box boxes[GP_MOST_CHANGED];
} clearing;

/* Whether two triangles that share the edge between these corners of the first are too close. */
static bool folds(const gp_patch *patch, const gp_facet *a, unsigned shared, const gp_facet *b) {
    const int apex = __builtin_ctz(~shared);
    const int other = __builtin_ctz(~gp_shared_corners(&b->is, &a->is));
    const gp_real m = gp_world_normal(patch, a->normal);
    const gp_real n = gp_world_normal(patch, b->normal);
    const bool same_way = a->is.vertex[gp_following(apex)] == b->is.vertex[gp_following(other)];
    const double cosine = same_way ? gp_real_dot(m, n) : -gp_real_dot(m, n);
    return cosine > 0 && cosine * cosine > 0.75 * 0.75 * gp_real_dot(m, m) * gp_real_dot(n, n);
}

static inline bool clash(const gp_patch *patch, const gp_facet *a, const gp_facet *b) {
    const unsigned shared = gp_shared_corners(&a->is, &b->is);
    /* Triangles on one edge can only meet by lying on each other, which is the sharpest fold. */
    return shared == 3 || shared == 5 || shared == 6 ? folds(patch, a, shared, b)
                                                     : gp_facets_meet(a, b);
}

static bool clears(void *user, uint32_t tile) {
    const clearing *job = user;
    const gp_change *change = job->change;
    for (int i = 0; i < change->count; i++) {
        if (change->tile[i] == tile) {
            return true;
        }
    }
    const gp_box box = gp_boxes_get(&job->patch->boxes, tile);
    const gp_facet facet = gp_patch_facet(job->patch, 4 * tile);
    for (int i = 0; i < change->kept; i++) {
        if (gp_boxes_touch(&box, &job->boxes[i]) && clash(job->patch, &change->after[i], &facet)) {
            return false;
        }
    }
    return true;
}

bool gp_change_is_clear(const gp_patch *patch, const gp_change *change) {
    clearing job;
    job.patch = patch;
    job.change = change;
    gp_box all = {{INT16_MAX, INT16_MAX, INT16_MAX, 0, 0, 0}};
    for (int i = 0; i < change->kept; i++) {
        job.boxes[i] = gp_box_of(&patch->boxes, change->after[i].corner);
        for (int k = 0; k < 6; k++) {
            all.bound[k] = (int16_t)gp_min(all.bound[k], job.boxes[i].bound[k]);
        }
        for (int j = 0; j < i; j++) {
            if (clash(patch, &change->after[i], &change->after[j])) {
                return false;
            }
        }
    }
    return gp_boxes_visit(&patch->boxes, all, clears, &job);
}

void gp_change_apply(gp_patch *patch, const gp_change *change) {
    for (int i = 0; i < change->count; i++) {
        const uint32_t id = change->tile[i];
        gp_tile *tile = &patch->tiles[id];
        if (i >= change->kept) {
            gp_tile_detach(patch, id);
            tile->is.vertex[0] = GP_NOTHING;
            gp_boxes_clear(&patch->boxes, id);
            continue;
        }
        const gp_facet *after = &change->after[i];
        if (gp_shared_corners(&tile->is, &after->is) != 7) {
            gp_tile_detach(patch, id);
            tile->is = after->is;
            gp_tile_attach(patch, id);
        }
        tile->print = change->prints[i];
        gp_boxes_set(&patch->boxes, id, gp_box_of(&patch->boxes, after->corner));
    }
}
