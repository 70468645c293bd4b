/* Saving and loading images and frames. */
#ifndef LEVELS_IMAGE_STORE_H
#define LEVELS_IMAGE_STORE_H

#include "levels/image/image.h"
#include "pyramid/store.h"

/* The layout and the metadata. Loading makes the lattice too; release the frame also on failure. */
gpyr_status gp_frame_save(gpyr_context *context, const gp_frame *frame, gp_store *store);
gpyr_status gp_frame_load(gpyr_context *context, gp_store *store, gp_frame *frame);

/* The part of that which a file holds only where it is known. */
gpyr_status gp_calibration_save(gpyr_context *context, const gp_frame *frame, gp_store *store);
gpyr_status gp_calibration_load(gpyr_context *context, gp_store *store, gp_frame *frame);

/* An image as one array, with a last axis for the channels if there are several. Loading expects
 * the frame's layout, and gives the image the frame's metadata. */
gpyr_status gp_samples_save(gpyr_context *context, const gpyr_image *image, gp_store *store,
                            const char *name);
gpyr_status gp_samples_load(gpyr_context *context, gp_store *store, const char *name,
                            const gp_frame *frame, gpyr_image **image);

/* gp_samples_load() with the frame that was saved. */
gpyr_status gp_image_load(gpyr_context *context, gp_store *store, const char *name,
                          gpyr_image **image);

#endif
