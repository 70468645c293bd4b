/* Setting and reading the parts of a calibration.
 *
 * The spacing of the last three axes is not kept apart: it is the lengths of the affine's columns.
 * An image that has only a spacing has a diagonal affine, so `has_affine` is all that an output in
 * world coordinates needs to ask. Here axes count from the fastest: x is 0. */
#ifndef LEVELS_IMAGE_CALIBRATION_H
#define LEVELS_IMAGE_CALIBRATION_H

#include "levels/image/legend.h"

/* Keeps the first three rows of a file's matrix, unless they are not finite or flatten a pixel. */
void gp_affine_set(gp_metadata *metadata, double (*matrix)[4]);

/* The same for a matrix whose index 0 is the centre of the first voxel, as in medical formats. */
void gp_affine_set_centred(gp_metadata *metadata, double (*matrix)[4]);

/* The affine in that convention. A 2D image lies at z = 0, in the centres of its voxels. */
void gp_affine_centred(const gpyr_image *image, double matrix[3][4]);

/* Moves the origin by `pixels` along each axis: half of one takes a corner to a centre. */
void gp_affine_shift(double matrix[3][4], int dimension, double pixels);

/* The size of a pixel along an axis; 0 if it is unknown. */
double gp_spacing(const gp_metadata *metadata, int axis);

/* Sets the size along the first `count` axes, x first, unless one is not positive and finite. An
 * affine keeps its directions and its corner. */
bool gp_spacing_set(gp_metadata *metadata, int count, const double *spacing);

/* Sets the unit, in its usual spelling. False, and no unit, if it is too long or has a control
 * character. NULL, "" and "pixel" are no unit. */
bool gp_unit_set(gp_metadata *metadata, const char *unit);

/* The unit in metres; 0 if it is unknown or no length. */
double gp_unit_metres(const char *unit);

/* Sets nodata, unless no sample of the image's type can have that value. */
void gp_nodata_set(gpyr_image *image, double value);

/* Whether these are `dimension` different small letters. */
bool gp_axes_fit(const char *axes, int dimension);

/* Replaces an image's names by a copy. Errors as for gp_legend_set(). */
gpyr_status gp_image_set_names(gpyr_context *context, gpyr_image *image,
                               const gpyr_label_name *names, int64_t count);

/* The public view of a frame's calibration, which points into it. */
void gp_frame_calibration(const gp_frame *frame, gpyr_calibration *calibration);

#endif
