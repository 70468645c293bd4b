/* What the rule "segment" reads from each pixel: how steep the image is there, and which of a few
 * colours and textures it has. */
#ifndef LEVELS_IRREGULAR_ORDERS_CUES_H
#define LEVELS_IRREGULAR_ORDERS_CUES_H

#include "levels/irregular/graph/facets.h"

/* A region's histogram has the colours, then for each direction of the slope its strengths. */
enum {
    GP_COLOURS = 32,
    GP_CUE_DIRECTIONS = 8,
    GP_STRENGTHS = 4,
    GP_BINS = GP_COLOURS + GP_CUE_DIRECTIONS * GP_STRENGTHS
};

/* The channels of an image, each a plane of floats, in units like those of Lab's lightness. */
typedef struct gp_planes {
    const gp_lattice *lattice;
    int channels;
    bool is_lab;
    float *values;  /* at channel * pixels + pixel */
    float *scratch; /* two planes */
} gp_planes;

/* Colours become Lab unless they are already. Release it also after a failure. */
gpyr_status gp_planes_create(gpyr_context *context, const gp_sight *sight, bool is_lab,
                             gp_planes *planes);
void gp_planes_release(gp_planes *planes);

/* Fills a plane with the norm of the gradient, under a Gaussian of at most 4 pixels. */
void gp_planes_gradient(gp_planes *planes, double sigma, float *norms);

/* Adds each pixel p to the GP_BINS counts of region regions[p + 1]. */
gpyr_status gp_planes_count(gpyr_context *context, gp_planes *planes, const uint32_t *regions,
                            float *histograms);

#endif
