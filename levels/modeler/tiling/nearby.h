/* A k-d tree of points, to find those that lie near a segment. */
#ifndef LEVELS_MODELER_TILING_NEARBY_H
#define LEVELS_MODELER_TILING_NEARBY_H

#include "levels/modeler/tiling/exact.h"

typedef struct gp_nearby {
    struct gp_nearby_site *sites;
    struct gp_bounds *bounds; /* by node: the root is 1, and node k has the children 2k and 2k+1 */
    int64_t count;
    int depth; /* of the leaves */
} gp_nearby;

/* Release it after a failure too. O(n log n). */
gpyr_status gp_nearby_create(gpyr_context *context, const gp_xy *points, int64_t count,
                             gp_nearby *tree);

void gp_nearby_release(gp_nearby *tree);

/* Lists the points that lie beside the segment from a to b, strictly between its ends and within
 * `reach` of it; or, if a is b, within `reach` of that point. */
gpyr_status gp_nearby_find(gpyr_context *context, const gp_nearby *tree, gp_xy a, gp_xy b,
                           double reach, gpyr_list *found);

#endif
