/* Indexed cells in the compact form that meshes have. */
#ifndef GMAP_CELLS_H
#define GMAP_CELLS_H

#include "gmap/map.h"

#include <gpyr/cells.h>

/* Cell c has the corners from starts[c] up to starts[c + 1]; without `starts`, three. Every corner
 * is below `point_count`. */
typedef struct gp_cells {
    uint32_t *corners;
    int64_t *starts;
    int64_t count;
    const double *points; /* or NULL */
    int64_t point_count;
} gp_cells;

static inline int64_t gp_cell_start(const gp_cells *cells, int64_t cell) {
    return cells->starts ? cells->starts[cell] : 3 * cell;
}

/* Checks a caller's cells and copies them. Free `corners` and `starts` even if this fails. */
gpyr_status gp_cells_take(gpyr_context *context, const gpyr_cells *given, gp_cells *cells);

/* The map of faces if `dimension` is 2, and of volumes if it is 3. */
gpyr_status gp_map_from_cells(gpyr_context *context, int dimension, const gp_cells *cells,
                              gpyr_map **map);

/* A map's GPYR_POSITION; NULL unless it is what that should be. */
const gpyr_attribute *gp_positions(const gpyr_map *map);

#endif
