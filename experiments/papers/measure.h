/* Timing and weighing one build of a topological map, for both papers on them. */
#ifndef EXPERIMENTS_PAPERS_MEASURE_H
#define EXPERIMENTS_PAPERS_MEASURE_H

#include "experiments/harness/experiment.h"

#include <gpyr/topological.h>

#define GP_OTHER_HARDWARE "other hardware"

/* The papers' steps, as near as our tasks come to them, and the whole. The first four are the 3D
 * paper's. Sewing is told apart from the scan in 2D alone. */
enum {
    GP_BORDER_STEP,
    GP_SCAN_STEP,
    GP_VERTEX_STEP,
    GP_TREE_STEP,
    GP_ALL_STEPS,
    GP_SEWING_STEP,
    GP_BUILD_STEPS
};

typedef struct gp_cost {
    double seconds[GP_BUILD_STEPS]; /* medians of gp_repeats() builds */
    int64_t held, peak;             /* bytes */
} gp_cost;

/* In place of a top level: all of them, by the papers' naive algorithm. */
enum { GP_NAIVE = -1 };

/* Progress goes to the context under `task`, at `done` of `total`. */
typedef struct gp_milestone {
    const char *task;
    int64_t done, total;
} gp_milestone;

gpyr_status gp_measure_build(gpyr_context *context, const gp_trial *trial, const gpyr_image *image,
                             int top_level, gp_milestone stage, gp_cost *cost,
                             gpyr_pyramid **pyramid);

/* Reports the naive algorithm against the optimal one on an image, as one column. */
gpyr_status gp_report_race(gpyr_context *context, gp_trial *trial, const gpyr_image *image,
                           gp_wording column);

#define GP_RACE                                                                                    \
    "The paper argues that its naive algorithm, which builds a map of all pixels and simplifies "  \
    "it level by level, wastes time and memory, but prints no figure for it. Here ours, "          \
    "gpyr_topological_build_plain(), runs against our single scan on one machine. The naive one "  \
    "is spared the geometry and the inclusion tree, and its level 0 is computed, not stored; "     \
    "both "                                                                                        \
    "favour it. "

#define GP_RACE_PLOT                                                                               \
    {                                                                                              \
        .name = "time", .title = "The naive and the optimal algorithm", .x_label = "image",        \
        .y_label = "time (s)", .rows = " time", .bars = true, .log_y = true                        \
    }

#endif
