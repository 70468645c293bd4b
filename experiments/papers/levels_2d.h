/* The three levels of the 2D topological map, as its paper weighs them. */
#ifndef EXPERIMENTS_PAPERS_LEVELS_2D_H
#define EXPERIMENTS_PAPERS_LEVELS_2D_H

#include "experiments/papers/measure.h"

#define GP_PAPER_2D                                                                                \
    "Damiand, Bertrand and Fiorio, Topological model for two-dimensional image representation: "   \
    "definition and optimal extraction algorithm, CVIU 93(2), 2004"

#define GP_RECORD_SIZES_2D                                                                         \
    "Ours is the paper's record sizes applied to our measured counts. The paper does not state "   \
    "them; they were fitted to its Tables 2 to 4, and 2d-fit tests them: 36 bytes a "              \
    "combinatorial dart, 8 a vertex and 40 a region, the outside included. Level 3 adds 16 for "   \
    "each vertex of level 2 that it lacks and 8 for each edge that is not straight. real_bytes "   \
    "is what gpyr holds for a pyramid that stops at that level."

/* What the paper's program seems to keep a record for. */
enum { GP_DARTS, GP_VERTICES, GP_REGIONS, GP_CURVE_POINTS, GP_CURVES, GP_RECORDS };

typedef struct gp_weighed_level {
    int64_t records[GP_RECORDS]; /* darts are combinatorial, and the outside is a region */
    gp_cost cost;
} gp_weighed_level;

typedef struct gp_weighed_levels {
    int64_t regions;
    gp_weighed_level level[4]; /* from 1 */
} gp_weighed_levels;

/* Extracts each level directly. */
gpyr_status gp_weigh_levels(gpyr_context *context, const gp_trial *trial, const gpyr_image *image,
                            gp_milestone stage, gp_weighed_levels *weighed);

/* With the fitted record sizes, and a record for no more than `most_regions` and the outside. */
double gp_fitted_bytes(const gp_weighed_level *level, int64_t most_regions);

typedef enum gp_pattern { GP_SQUARES, GP_COLUMNS, GP_STAIRS, GP_PATTERNS } gp_pattern;
enum { GP_LENGTHS = 8, GP_PICTURES = 6 };

/* The levels of a regular image for each length, 1 to 128. They are measured once in a run. */
gpyr_status gp_weigh_pattern(gpyr_context *context, gp_trial *trial, gp_pattern kind,
                             const gp_weighed_levels **series);

/* The same for each photograph; one that is missing has no regions. */
gpyr_status gp_weigh_photographs(gpyr_context *context, gp_trial *trial,
                                 const gp_weighed_levels **album);
extern const char *const gp_picture_names[GP_PICTURES];

#endif
