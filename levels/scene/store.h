/* Saving and loading what the schemes that build on an image share. */
#ifndef LEVELS_SCENE_STORE_H
#define LEVELS_SCENE_STORE_H

#include "levels/scene/scene.h"
#include "pyramid/store.h"

/* The layout and the metadata. Loading makes the lattice too; release it with gp_free(). */
gpyr_status gp_frame_save(gpyr_context *context, const gp_frame *frame, gp_store *store);
gpyr_status gp_frame_load(gpyr_context *context, gp_store *store, gp_frame *frame);

/* An image as one array, with a last axis for the channels if there are several. Loading expects
 * the frame's layout, and gives the image the frame's metadata. */
gpyr_status gp_samples_save(gpyr_context *context, const gpyr_image *image, gp_store *store,
                            const char *name);
gpyr_status gp_samples_load(gpyr_context *context, gp_store *store, const char *name,
                            const gp_frame *frame, gpyr_image **image);

/* gp_samples_load() with the frame that was saved. */
gpyr_status gp_image_load(gpyr_context *context, gp_store *store, const char *name,
                          gpyr_image **image);

/* For other programs: where the vertices of the top level lie, and the vertex and the region of
 * each of its darts. Nothing for a level that is computed from the boundary matrix. */
gpyr_status gp_embedding_save(gpyr_context *context, const gpyr_pyramid *pyramid, gp_store *store);

/* Checks those arrays, if they were saved, against a valid pyramid. */
gpyr_status gp_embedding_confirm(gpyr_context *context, gp_store *store,
                                 const gpyr_pyramid *pyramid);

/* The frame, the labels, the boundary matrix, the regions and the top level's embedding; fit to be
 * a `save` hook. */
gpyr_status gp_scene_save(gpyr_context *context, const gpyr_pyramid *pyramid, gp_store *store);

/* What a scheme's pyramids look like. A file that differs is refused. */
typedef struct gp_scene_plan {
    const gp_scheme *scheme;
    size_t state_size; /* as for gp_scene_pyramid() */
    int dimension;
    int level_count;
    int first_stored; /* the levels below are computed from the boundary matrix */
    const char *names[4];
    /* The levels from `first_stored` on were made from above, and the caller adds them. */
    bool downward;
    /* If not NULL, adds the last level, which is computed from the stored one below it. */
    gpyr_status (*add_top)(gpyr_context *context, gpyr_pyramid *pyramid);
} gp_scene_plan;

/* Loads the scene and every level, as a gp_loader does. Labels, runs and regions are sound
 * afterwards. The scheme's checks must verify each byte of the boundary matrix, the dart count of a
 * computed level 2, and the regions' parents, which are only known to be regions. */
gpyr_status gp_scene_load(gpyr_context *context, gp_store *store, const gp_scene_plan *plan,
                          gpyr_pyramid **pyramid);

#endif
