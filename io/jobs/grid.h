/* The pixels on which polygons and closed meshes are drawn: --size, or --like. */
#ifndef IO_JOBS_GRID_H
#define IO_JOBS_GRID_H

#include "io/jobs/settings.h"
#include "levels/image/legend.h"

#include <gpyr/geometry.h>

typedef struct gp_grid_choice {
    int dimension;   /* 0 if neither option was given */
    int64_t size[3]; /* x first */
    /* For the image or the frame: the raster's place and unit, without what concerns its values. */
    gp_metadata metadata;
    gp_legend *legend;
    double inverse[3][4]; /* from the world to pixels; the identity if there is no affine */
} gp_grid_choice;

/* Refuses a grid that has not `dimension` axes. Release it after a failure too. */
gpyr_status gp_choose_grid(const gp_job *job, int dimension, gp_grid_choice *grid);

/* Applies --spacing and --unit to the metadata. They do not change gp_grid_place(). */
gpyr_status gp_calibrate_grid(const gp_job *job, gp_grid_choice *grid);

void gp_grid_choice_release(gp_grid_choice *grid);

/* A point of the world in pixels. */
gpyr_point gp_grid_place(const gp_grid_choice *grid, gpyr_point point);

#endif
