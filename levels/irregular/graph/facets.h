/* The facets between the pixels of an image, in a fixed order, and their values. */
#ifndef LEVELS_IRREGULAR_GRAPH_FACETS_H
#define LEVELS_IRREGULAR_GRAPH_FACETS_H

#include "levels/image/image.h"

#include <math.h>

/* The facet between pixel `a` and the next one along an axis, `b`. Visit them all, by pixel and
 * then by axis, with: for (gp_grid_facet f = gp_facets_of(lattice); gp_facet_next(&f);) */
typedef struct gp_grid_facet {
    int64_t a, b;
    int axis, dimension;
    const int64_t *size;
    int64_t position[GPYR_MAX_DIMENSION], stride[GPYR_MAX_DIMENSION];
} gp_grid_facet;

static inline gp_grid_facet gp_facets_of(const gp_lattice *lattice) {
    gp_grid_facet facet = {.axis = -1, .dimension = lattice->dimension, .size = lattice->size};
    for (int axis = 0; axis < lattice->dimension; axis++) {
        facet.stride[axis] = axis == 0 ? 1 : facet.stride[axis - 1] * lattice->size[axis - 1];
    }
    return facet;
}

static inline bool gp_facet_next(gp_grid_facet *f) {
    do {
        if (++f->axis == f->dimension) {
            for (int axis = 0; ++f->position[axis] == f->size[axis];) {
                f->position[axis] = 0;
                if (++axis == f->dimension) {
                    return false;
                }
            }
            f->a++;
            f->axis = 0;
        }
    } while (f->position[f->axis] + 1 == f->size[f->axis]);
    f->b = f->a + f->stride[f->axis];
    return true;
}

/* Sample a less sample b, with integers subtracted before they are rounded. */
static inline double gp_sample_difference(const gpyr_image *image, int64_t a, int64_t b) {
    const gpyr_type type = image->layout.type;
    if (type == GPYR_UINT8) {
        return ((const uint8_t *)image->samples)[a] - ((const uint8_t *)image->samples)[b];
    }
    if (gp_type_is_float(type)) {
        return gp_real_get(type, image->samples, a) - gp_real_get(type, image->samples, b);
    }
    const uint64_t x = gp_integer_get(type, image->samples, a);
    const uint64_t y = gp_integer_get(type, image->samples, b);
    const bool less = gp_type_is_signed(type) ? (int64_t)x < (int64_t)y : x < y;
    return less ? -(double)(y - x) : (double)(x - y);
}

/* The distance between two pixels. It is 0 only if they are equal, even where squares underflow. */
static inline double gp_contrast(const gpyr_image *image, int64_t a, int64_t b) {
    const int channels = image->layout.channels;
    if (channels == 1) {
        return fabs(gp_sample_difference(image, a, b));
    }
    double squares = 0, most = 0;
    for (int c = 0; c < channels; c++) {
        const double gap = fabs(gp_sample_difference(image, a * channels + c, b * channels + c));
        squares += gap * gap;
        most = gap > most ? gap : most;
    }
    return squares == 0 ? most : sqrt(squares);
}

/* What the rules look at. */
typedef struct gp_sight {
    const gp_lattice *lattice;
    const gpyr_image *image;
    const gpyr_image *boundary; /* or NULL */
} gp_sight;

static inline double gp_facet_value(const gp_sight *sight, int64_t a, int64_t b) {
    const gpyr_image *map = sight->boundary;
    if (!map) {
        return gp_contrast(sight->image, a, b);
    }
    const gpyr_type type = map->layout.type;
    return (gp_real_get(type, map->samples, a) + gp_real_get(type, map->samples, b)) / 2;
}

/* A new image of floats in CIELAB, from sRGB or grey; a channel of opacity is dropped. */
gpyr_status gp_image_to_lab(gpyr_context *context, const gpyr_image *image, gpyr_image **lab);

#endif
