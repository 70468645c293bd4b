/* Saving, loading and checking the pyramids whose state is a scene. */
#ifndef LEVELS_SCENE_STORE_H
#define LEVELS_SCENE_STORE_H

#include "levels/geometry/store.h"
#include "levels/image/store.h"
#include "levels/scene/scene.h"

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

/* Builds the first `level_count` levels of a scheme, or fails. */
typedef gpyr_status gp_scene_builder(gpyr_context *context, const gpyr_image *labels,
                                     int level_count, gpyr_pyramid **pyramid);

/* Sets `*pyramid` if building from the saved labels gives just what the store holds, which then
 * needs no other check. Fails only for want of memory, or if cancelled. */
gpyr_status gp_scene_rebuild(gpyr_context *context, gp_store *store, gp_scene_builder *build,
                             gpyr_pyramid **pyramid);

/* The `find_patterns` hook of a scheme whose computed levels 1 and 2 come from the matrix. */
gpyr_status gp_scene_patterns(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                              gpyr_list *patterns);

#endif
