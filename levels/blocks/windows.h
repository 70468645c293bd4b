/* Counting the windows between two layers of pixels: those of a block, or the faces at a seam. */
#ifndef LEVELS_BLOCKS_WINDOWS_H
#define LEVELS_BLOCKS_WINDOWS_H

#include "gmap/table.h"
#include "levels/blocks/summary.h"

/* A corner's code is 4 * (y * (width + 1) + x) + the way that its region's outline leaves it. The
 * region is then on the right, with y down. */
enum { GP_LEAVES_EAST, GP_LEAVES_SOUTH, GP_LEAVES_WEST, GP_LEAVES_NORTH };

typedef struct gp_windows {
    /* The caller's. The rest starts as zeros. */
    gpyr_context *context;
    const gpyr_summary *box; /* with its parts */
    int across;              /* the axis from one layer to the other */
    bool seam;               /* the windows within a layer are counted already */
    gpyr_list *corners;      /* or NULL */

    gp_pair *pairs; /* in no order */
    int64_t count, capacity;

    gpyr_status status;
    gp_table places;            /* of the pairs */
    gp_entry recent[64];        /* some of those */
    gp_pair spare;              /* takes the counts after a failure */
    int axis[3];                /* along a row, from row to row, and `across` */
    int64_t at[3];              /* the current window's last pixel, by the image's axes */
    uint32_t vertices[1 << 12]; /* gp_find_vertices(); 0 until needed */
} gp_windows;

/* Counts the windows whose last pixel is in `layer`, which is at this `place` along the axis. The
 * first layer of a box comes as its own `before`. */
gpyr_status gp_count_windows(gp_windows *sweep, const gp_part_run *before, const gp_part_run *layer,
                             int64_t place);

void gp_windows_release(gp_windows *sweep);

#endif
