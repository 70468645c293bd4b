/* The range of an image's values, and copies of it in other types. */
#ifndef LEVELS_IMAGE_LABELS_H
#define LEVELS_IMAGE_LABELS_H

#include "levels/image/image.h"

/* The integers from `least` to `most`. It starts as {0} and so always holds 0. */
typedef struct gp_range {
    int64_t least;
    uint64_t most;
} gp_range;

static inline void gp_range_add(gp_range *range, gpyr_label label, bool is_signed) {
    if (is_signed && label > INT64_MAX) {
        range->least = gp_min(range->least, (int64_t)label);
    } else if (label > range->most) {
        range->most = label;
    }
}

/* The narrowest type that holds the range, unsigned if it can be. GPYR_ERROR_ARGUMENT if none. */
gpyr_status gp_range_type(gpyr_context *context, gp_range range, gpyr_type *type);

/* The range of all samples; GPYR_ERROR_ARGUMENT, naming the first, if some are not whole. */
gpyr_status gp_image_range(gpyr_context *context, const gpyr_image *image, gp_range *range);

/* A copy in an integer type that holds the image's range. */
gpyr_status gp_image_convert(gpyr_context *context, const gpyr_image *image, gpyr_type type,
                             gpyr_image **converted);

/* The colours of labels whose metadata says that they are packed. */
gpyr_status gp_image_unpack(gpyr_context *context, const gpyr_image *labels, gpyr_image **colours);

#endif
