/* From the coordinates of a drawing to the pixels of its grid. */
#ifndef IO_JOBS_LOCATE_POLYGONS_H
#define IO_JOBS_LOCATE_POLYGONS_H

#include "io/jobs/grid.h"
#include "io/vector/drawing.h"

/* Refuses what is plainly on a map if the grid is on none. */
gpyr_status gp_locate_polygons(const gp_job *job, const gp_grid_choice *grid, gp_drawing *drawing);

#endif
