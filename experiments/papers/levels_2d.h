/* The three levels of the 2D topological map, as its paper weighs them. */
#ifndef EXPERIMENTS_PAPERS_LEVELS_2D_H
#define EXPERIMENTS_PAPERS_LEVELS_2D_H

#include "experiments/papers/measure.h"

#define GP_PAPER_2D                                                                                \
    "Damiand, Bertrand and Fiorio, Topological model for two-dimensional image representation: "   \
    "definition and optimal extraction algorithm, CVIU 93(2), 2004"

#define GP_RECORD_SIZES_2D                                                                         \
    "Ours is the paper's record sizes applied to our measured counts. The paper does not state "   \
    "them; they were fitted to its tables: 36 bytes a combinatorial dart, 8 a vertex and 40 a "    \
    "region, the outside included, with the regions capped at 256. Level 3 adds 16 for each "      \
    "vertex of level 2 that it lacks and 8 for each edge that is not straight. real_bytes is "     \
    "what gpyr holds for a pyramid that stops at that level."

typedef struct gp_weighed_level {
    int64_t darts; /* combinatorial */
    int64_t vertices;
    int64_t fitted_bytes;
    gp_cost cost;
} gp_weighed_level;

typedef struct gp_weighed_levels {
    int64_t regions;
    gp_weighed_level level[4]; /* from 1 */
} gp_weighed_levels;

/* Extracts each level directly. */
gpyr_status gp_weigh_levels(gpyr_context *context, const gpyr_image *image, gp_milestone stage,
                            gp_weighed_levels *weighed);

#endif
