/* What a scheme that builds on an image provides, behind <gpyr/geometry.h>. */
#ifndef LEVELS_GEOMETRY_GEOMETRY_H
#define LEVELS_GEOMETRY_GEOMETRY_H

#include "gmap/lattice.h"
#include "levels/image/image.h"
#include "pyramid/pyramid.h"

#include <gpyr/geometry.h>

/* The state of every such scheme starts with this. */
typedef struct gp_frame {
    gpyr_layout layout;
    gp_metadata metadata;
    gp_lattice *lattice; /* whose dart ids the base has */
} gp_frame;

/* Levels, darts and pixels are checked before these are called. */
typedef struct gp_geometry {
    int64_t (*region_count)(const gpyr_pyramid *pyramid, int level);
    int64_t (*pixel_region)(const gpyr_pyramid *pyramid, int level, int64_t pixel);
    gpyr_status (*draw)(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                        gpyr_image **image);
    /* Appends to an empty path. */
    gpyr_status (*edge_path)(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                             gpyr_dart dart, gpyr_path *path);
    /* These two may be NULL: the answer is then that of the dart's id in the base. */
    int64_t (*dart_region)(const gpyr_pyramid *pyramid, int level, gpyr_dart dart);
    gpyr_point (*vertex)(const gpyr_pyramid *pyramid, int level, gpyr_dart dart);
    /* The index of a region's first pixel; NULL if the state is a gp_scene, which has it. */
    int64_t (*first_pixel)(const gpyr_pyramid *pyramid, int level, int64_t region);
} gp_geometry;

/* NULL if the pyramid has no image. */
static inline gp_frame *gp_frame_of(const gpyr_pyramid *pyramid) {
    return pyramid->scheme->geometry ? pyramid->state : NULL;
}

/* GPYR_ERROR_ARGUMENT unless the pyramid has an image and this level. */
gpyr_status gp_require_image_level(gpyr_context *context, const gpyr_pyramid *pyramid, int level);

/* Whether the regions of a pyramid on an image have labels; an irregular pyramid's do not. */
bool gp_has_labels(const gpyr_pyramid *pyramid);

/* The label of a region of a level or, where regions have none, its number. */
gpyr_label gp_region_label(const gpyr_pyramid *pyramid, int level, int64_t region);

/* Fills a frame from an image; release its lattice with gp_free(). */
gpyr_status gp_frame_create(gpyr_context *context, const gpyr_image *image, gp_frame *frame);

gpyr_point gp_pointel_point(const gp_lattice *lattice, int64_t pointel);

gpyr_status gp_path_push(gpyr_context *context, gpyr_path *path, gpyr_point point);

#endif
