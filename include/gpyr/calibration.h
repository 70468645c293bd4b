/** @file
 * @ingroup levels
 * What is known about an image besides its samples: the size of a pixel, its place in the world,
 * and what its labels are called.
 *
 * Readers fill it in, a pyramid takes it from its image and saves it, and every output that can
 * hold it gets it.
 */
#ifndef GPYR_CALIBRATION_H
#define GPYR_CALIBRATION_H

#include <gpyr/image.h>
#include <gpyr/pyramid.h>

/** What a label is called: a class or a segment. */
typedef struct gpyr_label_name {
    gpyr_label label; /**< The label. */
    const char *name; /**< In UTF-8. */
    uint8_t color[4]; /**< Red, green, blue and opacity; all 0 if it has no colour. */
} gpyr_label_name;

/** A calibration. Zeros and NULL mean unknown. */
typedef struct gpyr_calibration {
    /** The size of a pixel along each axis, slowest first. */
    double spacing[GPYR_MAX_DIMENSION];
    /** Of the spacing and the world, in at most 31 bytes. Common lengths are spelt in one way:
     * "nm", "micrometer", "mm", "cm", "m" and "km". */
    const char *unit;
    /** A letter for each axis, such as "zyx". */
    const char *axes;
    /** Whether the image has a place in the world. If not, `affine` holds just the spacing. */
    bool has_affine;
    /** Row r gives world coordinate r as a * x + b * y + c * z + d, where x is the last axis and
     * the pixel at (x, y, z) covers [x, x+1] x [y, y+1] x [z, z+1]. */
    double affine[3][4];
    const char *crs;              /**< The reference system of a map, as WKT. */
    int epsg;                     /**< The code of that system, if it has one. */
    const char *space;            /**< Where the world's axes point in a body: "RAS" or "LPS". */
    bool has_nodata;              /**< Whether a value stands for no data. */
    double nodata;                /**< That value, where the samples are floats. It may be NaN. */
    gpyr_label nodata_label;      /**< That value, where they are integers. */
    const gpyr_label_name *names; /**< Sorted by label as an unsigned number. */
    int64_t name_count;           /**< How many. */
    uint64_t reserved[8];         /**< Zeros: room for later fields. */
} gpyr_calibration;

/** Fills in an image's calibration. Its pointers last until the image is released or calibrated
 * again. O(1). */
GPYR_API void gpyr_image_calibration(const gpyr_image *image, gpyr_calibration *calibration);

/** The same for the image of a pyramid; all unknown if it has none. O(1). */
GPYR_API void gpyr_pyramid_calibration(const gpyr_pyramid *pyramid, gpyr_calibration *calibration);

/** Replaces an image's calibration by a copy of this one, whose names may be in any order. With an
 * affine, that gives the spacing of the last three axes. #GPYR_ERROR_ARGUMENT for a spacing that is
 * not positive on every axis, an affine that flattens a pixel, axes that do not fit the image, or
 * a label with two names. O(n log n) for n names. */
GPYR_API gpyr_status gpyr_image_set_calibration(gpyr_context *context, gpyr_image *image,
                                                const gpyr_calibration *calibration);

#endif
