/* The scan of some planes of pointels, apart from all others.
 *
 * Each surfel gets the number of a *patch*: a piece of a face that grows from one surfel. A slab
 * numbers its patches from 0, starting with one for each surfel that reaches into it from below. */
#ifndef LEVELS_TOPOLOGICAL_VOLUME_SLAB_H
#define LEVELS_TOPOLOGICAL_VOLUME_SLAB_H

#include "levels/topological/volume/volume.h"

typedef struct gp_slab {
    int64_t patches;
    gpyr_list leaving; /* the patches of the surfels that reach into the next slab */

    gpyr_list merges; /* pairs of patches, from gp_patch_pair(), and the linel between them */

    /* By patch, its *part*: which of the slab's connected components it is in. */
    uint32_t *part;
    int64_t parts, capacity;

    /* The regions that start in the slab, and the patch on the left of each one's first voxel. */
    int64_t first_region;
    gpyr_list fronts;

    gpyr_list nodes, roots;
    int64_t census[GP_PRECODES]; /* pointels by precode, but for 0 */
    char apart[128]; /* keeps the last count off the cache line that the next slab writes */
} gp_slab;

static inline gpyr_status gp_require_patches(gpyr_context *context, int64_t count) {
    return count <= INT32_MAX
               ? GPYR_OK
               : GP_FAIL(context, GPYR_ERROR_LIMIT, "the boundaries have too many corners");
}

static inline int64_t gp_patch_pair(uint32_t a, uint32_t b) {
    return (int64_t)((uint64_t)a << 32 | b);
}

/* Scans the planes from `begin` up to `end` into a slab of zeros. */
gpyr_status gp_slab_scan(gpyr_context *context, const gp_extraction *extraction, int64_t begin,
                         int64_t end, gp_slab *slab);
void gp_slab_release(gp_slab *slab);

#endif
