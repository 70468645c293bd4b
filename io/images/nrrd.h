/* The segments of 3D Slicer, as keys of a NRRD header. */
#ifndef IO_IMAGES_NRRD_H
#define IO_IMAGES_NRRD_H

#include "io/images/formats.h"
#include "io/text/printer.h"

/* Item k is what the keys "Segment<k>_..." say. Release `items` with gp_free(). */
typedef struct gp_segments {
    struct gp_segment *items;
    int64_t count, capacity;
} gp_segments;

/* Passes over a key that is not a segment's. The value is unescaped in place, and borrowed. */
gpyr_status gp_segments_take(gpyr_context *context, const char *key, char *value,
                             gp_segments *segments);

/* The layer that `wish` names, or the only one; -1 if there are no segments. */
gpyr_status gp_segments_choose(gpyr_context *context, const gp_segments *segments, int channels,
                               const char *wish, int64_t *layer);

/* Keeps that layer of an image's channels, and names its labels. */
gpyr_status gp_segments_apply(gpyr_context *context, const gp_segments *segments, int64_t layer,
                              gpyr_image *image);

/* Puts the keys for an image that has names. */
gpyr_status gp_segments_put(gp_printer *out, const gpyr_image *image);

#endif
