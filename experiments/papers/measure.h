/* Timing and weighing one build of a topological map, for both papers on them. */
#ifndef EXPERIMENTS_PAPERS_MEASURE_H
#define EXPERIMENTS_PAPERS_MEASURE_H

#include "experiments/harness/experiment.h"

#include <gpyr/topological.h>

#define GP_OTHER_HARDWARE "other hardware"

/* The 3D paper's steps 2 to 4, as near as our tasks come to them, and the whole. */
enum { GP_SCAN_STEP, GP_VERTEX_STEP, GP_TREE_STEP, GP_ALL_STEPS, GP_STEPS };

typedef struct gp_cost {
    double seconds[GP_STEPS]; /* medians of GP_REPEATS builds */
    int64_t held, peak;       /* bytes */
} gp_cost;

/* Progress goes to the context under `task`, at `done` of `total`. */
typedef struct gp_milestone {
    const char *task;
    int64_t done, total;
} gp_milestone;

gpyr_status gp_measure_build(gpyr_context *context, const gpyr_image *image, int top_level,
                             gp_milestone stage, gp_cost *cost, gpyr_pyramid **pyramid);

#endif
