/* Whether a change keeps every voxel centre in its region.
 *
 * The new triangles must cross only the needles of surfels, and the same ones as the old. To tell
 * that without a list, each triangle has a *print*: the sum of a 64-bit hash over its needles and
 * the regions at their ends. Sums that are equal by chance cannot give a wrong mesh, since the
 * finished one is compared with the surfels one by one.
 *
 * Triangles on the frame stay in its planes, so their needles are right if all others are. */
#include "levels/modeler/solid/change.h"
#include "levels/modeler/solid/needles.h"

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
    const uint32_t region = gp_voxel_region(scene, needle.pointel);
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
