/* HDF5 datasets as images. Messages name the cause but not the file. */
#ifndef IO_HDF5_IMAGE_H
#define IO_HDF5_IMAGE_H

#include <gpyr/image.h>

/* Reads a dataset of numbers, every axis as an axis of the image. `dataset` may be NULL if the file
 * has only one, or is a saved pyramid, which reads as the image it was built from. The caller
 * will need `spare` more bytes for each pixel. */
gpyr_status gp_hdf5_read_image(gpyr_context *context, const char *path, const char *dataset,
                               int spare, gpyr_image **image);

#endif
