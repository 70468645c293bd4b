/* Levels pushed above those that a scheme fixes, in the same way for every such scheme.
 *
 * While a pyramid has a *sequel*, its `scheme` is a stand-in. That answers for the added levels
 * itself, and passes the rest to the real scheme with a *view*: the same pyramid, cut off above the
 * scheme's own top. So no scheme knows that it has been continued.
 *
 * Nothing moves in an added level. Its regions are unions of those of the own top, and its edges
 * are chains of that level's edges. All that is kept here follows from the kernels. */
#ifndef LEVELS_GEOMETRY_SEQUEL_H
#define LEVELS_GEOMETRY_SEQUEL_H

#include "levels/geometry/geometry.h"
#include "pyramid/store.h"

typedef struct gp_addition {
    const char *lack; /* why the level has no regions, or NULL */
    int64_t region_count;
    uint32_t *region_of;  /* by region of the own top */
    uint32_t *first_part; /* by region, the first of those that it is made of */

    /* Both by dart below, and without items if no edge is contracted. Vertices that merge form a
     * tree: `root` is a dart of the first, and `toward` the dart of this vertex on the contracted
     * edge that leads there, or GPYR_NONE in the first. */
    gp_links root, toward;
} gp_addition;

typedef struct gp_sequel {
    gp_scheme scheme; /* the stand-in */
    gp_geometry geometry;
    const gp_scheme *own;
    int own_count;
    gp_addition *added; /* from level `own_count` on */
    int64_t capacity;
} gp_sequel;

/* The pyramid as its scheme made it: to be read, and not freed. */
static inline gpyr_pyramid gp_own_view(const gpyr_pyramid *pyramid) {
    gpyr_pyramid view = *pyramid;
    if (pyramid->sequel) {
        view.scheme = pyramid->sequel->own;
        view.count = pyramid->sequel->own_count;
        view.sequel = NULL;
    }
    return view;
}

/* NULL for one of the scheme's own levels. */
static inline gp_addition *gp_addition_of(const gpyr_pyramid *pyramid, int level) {
    const gp_sequel *sequel = pyramid->sequel;
    return sequel && level >= sequel->own_count ? &sequel->added[level - sequel->own_count] : NULL;
}

/* gp_pyramid_push() in any scheme. */
gpyr_status gp_continue(gpyr_context *context, gpyr_pyramid *pyramid, const gp_mark *marks,
                        const char *name);

/* What a scheme's loader reads from: a store whose pyramid ends at the scheme's own top. */
typedef struct gp_own_store {
    gp_store store;
    gp_store *whole;
} gp_own_store;

gp_own_store gp_own_store_of(gp_store *whole);

/* Loads and checks the levels that were saved above those of a sound pyramid, if there are any. */
gpyr_status gp_sequel_load(gpyr_context *context, gp_store *store, gpyr_pyramid *pyramid);

/* Shared by the sequel*.c files. */

/* Gives a pyramid a sequel with no level yet, unless it has one; and takes such a one away. */
gpyr_status gp_sequel_begin(gpyr_context *context, gpyr_pyramid *pyramid);
void gp_sequel_end_if_empty(gpyr_pyramid *pyramid);

gpyr_status gp_sequel_save(gpyr_context *context, const gpyr_pyramid *pyramid, gp_store *store);

/* Fill their parts of the top's addition from its kernel. */
gpyr_status gp_sequel_merge_regions(gpyr_context *context, const gpyr_pyramid *pyramid,
                                    gp_addition *added);
gpyr_status gp_sequel_merge_vertices(gpyr_context *context, const gpyr_pyramid *pyramid,
                                     gp_addition *added);

/* Fill their parts of the stand-in's geometry. */
void gp_sequel_answer_regions(gp_geometry *geometry);
void gp_sequel_answer_points(gp_geometry *geometry);

#endif
