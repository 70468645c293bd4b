/* Polygons from the corners that blocks and seams list. */
#ifndef LEVELS_BLOCKS_RINGS_H
#define LEVELS_BLOCKS_RINGS_H

#include "levels/blocks/summary.h"

#include <gpyr/polygon.h>

typedef struct gp_rings {
    int64_t count;
    int64_t *regions; /* in order */
    gpyr_polygon *polygons;
    gpyr_ring *rings;
    gpyr_point *points;
} gp_rings;

/* Fills zeros with the polygon of each region that has corners. Release them after a failure too.
 */
gpyr_status gp_rings_trace(gpyr_context *context, const gpyr_summary *summary,
                           const gpyr_list *corners, gp_rings *made);
void gp_rings_release(gp_rings *rings);

#endif
