/* Sizes in an image's units, or in pixels if it has none. A sheared grid is measured as it lies. */
#ifndef LEVELS_REGIONS_MEASURES_H
#define LEVELS_REGIONS_MEASURES_H

#include "levels/image/image.h"

/* Whether the size of a pixel is known along every axis. */
bool gp_is_calibrated(const gp_metadata *metadata, int dimension);

/* The length of a vector of pixels, x first, and the area of the parallelogram of two. */
double gp_world_length(const gp_metadata *metadata, const double u[3]);
double gp_world_area(const gp_metadata *metadata, const double u[3], const double v[3]);

/* The measure of a pixel's facet across an axis, x being 0; or of the pixel, for GPYR_NONE. */
double gp_pixel_measure(const gp_metadata *metadata, int dimension, int across);

/* What the measure of something of this dimension is called. */
static inline const char *gp_measure_name(int dimension) {
    static const char *const names[] = {"measure", "length", "area", "volume"};
    return names[dimension <= 3 ? dimension : 0];
}

#endif
