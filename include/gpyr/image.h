/** @file
 * @ingroup levels
 * Images of any dimension, in memory.
 *
 * Samples are laid out as in a C-ordered NumPy array: slowest axis first, channels last. Read as
 * *labels*, an integer sample is its own label, a float must be a whole number or no data, and the
 * channels of a colour are packed into one label, the first in the highest bits.
 */
#ifndef GPYR_IMAGE_H
#define GPYR_IMAGE_H

#include <gpyr/context.h>

/** An image. */
typedef struct gpyr_image gpyr_image;

/** The value of a pixel. Where the labels are signed, cast it to int64_t. */
typedef uint64_t gpyr_label;

/** The size and the kind of samples of an image. */
typedef struct gpyr_layout {
    int dimension;                     /**< The number of axes, at least 1. */
    int64_t shape[GPYR_MAX_DIMENSION]; /**< Pixels along each, as (y, x) or (z, y, x). */
    gpyr_type type;                    /**< The type of each sample. */
    int channels;                      /**< Samples in a pixel; 0 means 1. */
} gpyr_layout;

/** Makes an image of zeros. #GPYR_ERROR_ARGUMENT if an axis is empty. O(pixels). */
GPYR_API gpyr_status gpyr_image_create(gpyr_context *context, const gpyr_layout *layout,
                                       gpyr_image **image);

/** Makes an image over the caller's samples, which must outlive it. Errors as for
 * gpyr_image_create(). O(1). */
GPYR_API gpyr_status gpyr_image_wrap(gpyr_context *context, const gpyr_layout *layout,
                                     void *samples, gpyr_image **image);

/** Releases an image. O(1). */
GPYR_API void gpyr_image_free(gpyr_image *image);

/** The layout; its `channels` is at least 1. O(1). */
GPYR_API const gpyr_layout *gpyr_image_layout(const gpyr_image *image);

/** The number of pixels. O(1). */
GPYR_API int64_t gpyr_image_pixel_count(const gpyr_image *image);

/** The samples, which the owner of the image may change. O(1). */
GPYR_API void *gpyr_image_samples(const gpyr_image *image);

/** A sample of any type as a double, by its pixel's index in scan order; NaN if there is no such
 * pixel or channel. O(1). */
GPYR_API double gpyr_image_sample(const gpyr_image *image, int64_t pixel, int channel);

/** Makes an image of one integer channel that holds the labels. NaN and the calibration's nodata
 * become one label: nodata itself if that is whole, else the one after the highest.
 * #GPYR_ERROR_ARGUMENT, naming the value, for a float that is not whole or a colour of more than 64
 * bits. O(pixels). */
GPYR_API gpyr_status gpyr_image_to_labels(gpyr_context *context, const gpyr_image *image,
                                          gpyr_image **labels);

/** Whether the image is plainly a photograph and not labels, judged from a fixed sample of its
 * pixels. It is a guess, fit for a hint to the user. O(1). */
GPYR_API bool gpyr_image_is_photograph(const gpyr_image *image);

#endif
