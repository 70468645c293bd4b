/* Choosing, dropping and reordering the axes of an image, with its calibration. */
#ifndef LEVELS_IMAGE_AXES_H
#define LEVELS_IMAGE_AXES_H

#include "levels/image/image.h"

/* What becomes of each axis of an image of dimension n. Its channels count as axis n. An axis that
 * is in neither list is fixed at its `index`. */
typedef struct gp_arrangement {
    int count, axes[GPYR_MAX_DIMENSION + 1]; /* the new image's, slowest first */
    int channel_count, channel_axes[2];      /* those that make its channels */
    int64_t index[GPYR_MAX_DIMENSION + 1];
    char names[GPYR_MAX_DIMENSION + 2]; /* a letter for each old axis, or 0 */
} gp_arrangement;

static inline int64_t gp_axis_length(const gpyr_image *image, int axis) {
    return axis < image->layout.dimension ? image->layout.shape[axis] : image->layout.channels;
}

/* The arrangement that changes nothing. */
gp_arrangement gp_arrangement_of(const gpyr_image *image);

/* Takes the axis at a position out of the new image's. */
void gp_arrangement_remove(gp_arrangement *plan, int position);

/* Drops axes of length 1, the slowest first, until two are left. */
void gp_arrangement_squeeze(gp_arrangement *plan, const gpyr_image *image);

/* Makes the new image. If the samples keep their order it borrows them, so the old image must
 * outlive it. */
gpyr_status gp_image_arrange(gpyr_context *context, const gpyr_image *image,
                             const gp_arrangement *plan, gpyr_image **arranged);

/* Whether the last of 2 or 4 channels is `opaque` in every pixel. */
bool gp_image_is_opaque(const gpyr_image *image, uint64_t opaque);

/* Takes such a channel out, in place. */
void gp_image_drop_opaque_alpha(gpyr_image *image, uint64_t opaque);

#endif
