/** @file
 * @ingroup io
 * Image files: PNG, TIFF, NumPy, NIfTI, NRRD, MetaImage, MGH, HDF5, PBM, PGM, PPM, JPEG, BMP, GIF,
 * grids of numbers as text, and folders of slices.
 *
 * Samples keep the values that the file holds, with no scaling and no gamma. What a file says about
 * its pixels' size and place stays with the image as its calibration (calibration.h). Messages
 * start with the file's path.
 */
#ifndef GPYR_IMAGE_FILE_H
#define GPYR_IMAGE_FILE_H

#include <gpyr/image.h>

/** Options of gpyr_image_read(). */
typedef struct gpyr_image_read_options {
    /** The dataset of an HDF5 file, the array of an `.npz` or the number of a `.seg.nrrd` file's
     * layer; NULL if the file has only one. */
    const char *dataset;
    /** Read what the picture looks like rather than its labels: a palette's colours instead of
     * its indices, and black as 0 where the file stores white as 0. */
    bool intensity;
    uint64_t reserved[8]; /**< Zeros: room for later fields. */
} gpyr_image_read_options;

/** Reads an image, whose format is recognised by content, also under gzip. #GPYR_ERROR_FILE if
 * the file cannot be read, #GPYR_ERROR_FORMAT if it is damaged or of an unknown kind, and
 * #GPYR_ERROR_ARGUMENT if a dataset is named and the format has none. O(pixels). */
GPYR_API gpyr_status gpyr_image_read(gpyr_context *context, const char *path,
                                     const gpyr_image_read_options *options, gpyr_image **image);

/** Writes an image atomically, in the format of the path's extension: `.png`, `.tif`, `.tiff`,
 * `.ome.tif`, `.npy`, `.nrrd`, `.nii` or `.nii.gz`. A `.npy` file keeps the samples' type; the
 * others hold labels in the narrowest type that fits. In PNG and TIFF, labels packed from colours
 * are colours again. #GPYR_ERROR_ARGUMENT for another extension, or if the format cannot hold the
 * image exactly; #GPYR_ERROR_FILE if the file cannot be written. O(pixels). */
GPYR_API gpyr_status gpyr_image_write(gpyr_context *context, const gpyr_image *image,
                                      const char *path);

#endif
