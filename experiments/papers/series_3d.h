/* The 3D paper's two series of images, and what is measured on each size. */
#ifndef EXPERIMENTS_PAPERS_SERIES_3D_H
#define EXPERIMENTS_PAPERS_SERIES_3D_H

#include "experiments/papers/measure.h"

#define GP_PAPER_3D                                                                                \
    "Damiand, Topological Model for 3D Image Representation: Definition and Incremental "          \
    "Extraction Algorithm, CVIU 109(3), 2008"

typedef enum gp_family { GP_CUBIC, GP_RANDOM } gp_family;

/* The rows of Tables 5 and 6. */
enum { GP_MAP_PART, GP_TREE_PART, GP_IMAGE_PART, GP_MATRIX_PART, GP_FOREST_PART, GP_PARTS };

/* The mean and the sample standard deviation of a quantity, over the regions of all the images. */
typedef struct gp_spread {
    double mean, deviation;
} gp_spread;

/* Means over the images of one size. */
typedef struct gp_size_facts {
    int side;
    double regions, depth, darts; /* combinatorial */
    gp_spread size, tunnels;
    double seconds[GP_BUILD_STEPS];
    double fitted_bytes[GP_PARTS]; /* none is known for the forest */
    double real_bytes[GP_PARTS];
    double peak_bytes;
} gp_size_facts;

typedef struct gp_series {
    int count;
    gp_size_facts sizes[7];
} gp_series;

/* The image of a family that has this index among those of its side. */
gpyr_status gp_draw_volume(gpyr_context *context, gp_family family, int side, int index,
                           gpyr_image **image);

/* Measures a family once in a run, and records its parameters in the trial. */
gpyr_status gp_measure_series(gpyr_context *context, gp_trial *trial, gp_family family,
                              const gp_series **series);

#endif
