/* The inside of an image. */
#ifndef LEVELS_IMAGE_IMAGE_H
#define LEVELS_IMAGE_IMAGE_H

#include "gmap/lattice.h"
#include "gmap/types.h"

#include <gpyr/calibration.h>

/* What a file says about an image besides its samples. It passes from the input to the pyramid,
 * and from there to whatever is exported. It holds no pointer: what has no fixed size is in a
 * gp_legend beside it. calibration.h has the functions for both. */
typedef struct gp_metadata {
    /* Row r of `affine` gives world coordinate r as a * x + b * y + c * z + d, where pixel (x, y,
     * z) covers [x, x+1] x [y, y+1] x [z, z+1]. */
    bool has_affine;
    double affine[3][4];
    int epsg;          /* the code of the coordinate system, or 0 */
    bool geographic;   /* that system is in longitude and latitude, not projected */
    bool only_spacing; /* the affine is the size of a pixel, and says nothing of its place */
    char space[4];     /* "RAS", "LPS" or "" */
    char unit[32];
    char axes[GPYR_MAX_DIMENSION + 2]; /* a letter an axis, or "" */

    /* Of the axes before the last three, fastest first. */
    double far_spacing[GPYR_MAX_DIMENSION - 3];
    int sform_code, qform_code, intent, time_unit; /* NIfTI's codes */

    /* If the labels are packed colours, how many channels of how many bits; else 0. */
    int packed_channels, packed_bits;

    double nodata;           /* where the samples are floats */
    gpyr_label nodata_label; /* where they are integers */
    bool has_nodata;
    bool unnamed; /* the legend's names are not those of these values */
    bool planes;  /* the file had each channel as a plane, so they may really be slices */
} gp_metadata;

/* The texts of a calibration. It never changes once made, so images and frames share it by
 * counting its holders. NULL is an empty one. */
typedef struct gp_legend gp_legend;

struct gpyr_image {
    gpyr_layout layout;
    int64_t pixels;
    void *samples;
    bool borrowed;
    gp_metadata metadata;
    gp_legend *legend;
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
    gp_legend *legend;
    gp_lattice *lattice; /* whose dart ids the base has */
} gp_frame;

/* Fills a frame from an image; release it with gp_frame_release(), also on failure. A copy of the
 * struct borrows from it. */
gpyr_status gp_frame_create(gpyr_context *context, const gpyr_image *image, gp_frame *frame);
void gp_frame_release(gp_frame *frame);

/* Give an image the metadata and the legend of another, or of a frame. */
void gp_image_inherit(gpyr_image *image, const gpyr_image *model);
void gp_image_from_frame(gpyr_image *image, const gp_frame *frame);

/* For an image whose values are no longer those of its source, such as region numbers: forgets
 * nodata, packed colours and the labels' names, and keeps the place. */
void gp_image_forget_values(gpyr_image *image);

#endif
