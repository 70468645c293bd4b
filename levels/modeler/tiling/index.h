/* From the grid back to a tiling: which of its cells lie on a pointel, a linel or a pixel. */
#ifndef LEVELS_MODELER_TILING_INDEX_H
#define LEVELS_MODELER_TILING_INDEX_H

#include "levels/modeler/tiling/tiling.h"

typedef struct gp_pixel_run {
    int64_t first, end;
} gp_pixel_run;

/* All its darts are in the analytical level. */
typedef struct gp_tiling_index {
    gp_table vertices;  /* by pointel, a dart of a vertex there */
    gp_table linels;    /* by grid dart that leads east or south; see gp_index_linel() */
    uint32_t *polygons; /* by polygon, its least dart */
    /* Polygon p has the runs from starts[p] up to starts[p + 1], in scan order. */
    int64_t *starts;
    gp_pixel_run *runs;
} gp_tiling_index;

/* The tiling's index, made on first use in O(pixels + length of the edges). Threads may ask at
 * once. */
gpyr_status gp_tiling_index_of(gpyr_context *context, const gpyr_pyramid *pyramid,
                               const gp_tiling_index **index);

/* A dart whose trace has this grid dart, and whose polygon holds the pixel beside it. There is one
 * if any edge passes along the linel; else GPYR_NONE. */
gpyr_dart gp_index_linel(const gp_tiling_index *index, const gpyr_map *grid, gpyr_dart grid_dart);

#endif
