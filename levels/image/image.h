/* The inside of an image. */
#ifndef LEVELS_IMAGE_IMAGE_H
#define LEVELS_IMAGE_IMAGE_H

#include "gmap/lattice.h"
#include "gmap/types.h"

#include <gpyr/image.h>

/* What a file says about an image besides its samples. It passes from the input to the pyramid,
 * and from there to whatever is exported. */
typedef struct gp_metadata {
    /* Row r of `affine` gives world coordinate r as a * x + b * y + c * z + d, where pixel (x, y,
     * z) covers [x, x+1] x [y, y+1] x [z, z+1]. */
    bool has_affine;
    double affine[3][4];
    int epsg;        /* the code of the coordinate system, or 0 */
    bool geographic; /* that system is in longitude and latitude, not projected */

    /* If the labels are packed colours, how many channels of how many bits; else 0. */
    int packed_channels, packed_bits;
} gp_metadata;

struct gpyr_image {
    gpyr_layout layout;
    int64_t pixels;
    void *samples;
    bool borrowed;
    gp_metadata metadata;
};

/* Whether the samples can be used as labels as they stand, without gpyr_image_to_labels(). */
static inline bool gp_image_is_labels(const gpyr_image *image) {
    return image->layout.channels == 1 && !gp_type_is_float(image->layout.type);
}

/* An image without its samples. The state of every scheme that builds on an image starts with one.
 */
typedef struct gp_frame {
    gpyr_layout layout;
    gp_metadata metadata;
    gp_lattice *lattice; /* whose dart ids the base has */
} gp_frame;

/* Fills a frame from an image; release its lattice with gp_free(). */
gpyr_status gp_frame_create(gpyr_context *context, const gpyr_image *image, gp_frame *frame);

#endif
