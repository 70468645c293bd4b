/* The regions of any level as runs along x: those of its scene if it has one, or else new ones. */
#ifndef LEVELS_REGIONS_RUNS_H
#define LEVELS_REGIONS_RUNS_H

#include "levels/scene/scene.h"

typedef struct gp_runs {
    const gp_lattice *lattice;
    int64_t rows;
    int64_t *row_start; /* as in a scene */
    gp_run *runs;
    bool borrowed;
} gp_runs;

/* Release the runs after a failure too. */
gpyr_status gp_runs_find(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                         gp_runs *runs);
void gp_runs_release(gp_runs *runs);

#endif
