/* A figure of several panels in a row. The library draws each; a plate adds what the modeler paper
 * draws over its maps: squares, digital segments, and links between levels. */
#ifndef EXPERIMENTS_PAPERS_PLATE_H
#define EXPERIMENTS_PAPERS_PLATE_H

#include "experiments/harness/experiment.h"

#include <gpyr/svg.h>

#define GP_PAPER_MODELER                                                                           \
    "Damiand, Dexet-Guiard, Lienhardt and Andres, Removal and contraction operations to define "   \
    "combinatorial pyramids: application to the design of a spatial modeler, 2005"

typedef struct gp_panel {
    const char *title;
    const gpyr_pyramid *pyramid; /* a 2D modeler, of the same size in each panel */
    /* The map: a level, with a kernel of it marked or applied; or else a step of a replay. */
    int level;
    gpyr_replay_step step;
    const gpyr_kernel *kernel;
    const gpyr_replay *replay;
    bool applied;

    bool regions;  /* in place of darts */
    bool squares;  /* the unit squares about the pointels, which are the paper's pixels */
    bool segments; /* the squares and bounds of each analytical edge that is not on the frame */
    bool linked;   /* lines from some darts to theirs in the level of the panel before */
} gp_panel;

/* The panels end with one that has no pyramid. */
gpyr_status gp_draw_plate(gpyr_context *context, gp_trial *trial, const char *name,
                          const char *caption, const gp_panel *panels);

/* Rows of digits with a space between them, as an image. */
gpyr_status gp_image_of_digits(gpyr_context *context, const char *rows, gpyr_image **image);

/* Reports as a claim that two maps are isomorphic. */
gpyr_status gp_report_isomorphic(gpyr_context *context, gp_trial *trial, const char *row,
                                 const gpyr_map *a, const gpyr_map *b);

#endif
