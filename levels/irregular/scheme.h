/* The state of an irregular pyramid: its samples, and the regions of each level. */
#ifndef LEVELS_IRREGULAR_SCHEME_H
#define LEVELS_IRREGULAR_SCHEME_H

#include "levels/geometry/geometry.h"
#include "levels/irregular/field.h"
#include "levels/irregular/graph/merges.h"
#include "levels/irregular/skeleton/skeleton.h"

#include <gpyr/irregular.h>

/* What the scheme knows of one level. */
typedef struct gp_layer {
    int64_t region_count;
    /* Both NULL in the base, and where the regions are those of the level below. */
    uint32_t *up;          /* by region of the level below, its region here */
    uint32_t *first_pixel; /* by region */
    /* Kept, since counting them in an implicit level would cost as much as in the base. */
    int64_t cells[GPYR_MAX_DIMENSION + 1];
} gp_layer;

typedef struct gp_irregular {
    gp_frame frame;
    gpyr_image *image;
    gp_layer *layers;
    int count;
    int64_t capacity;
    /* Those of the layers; during a build, also those of the rounds to come. */
    gp_merges merges;
    /* NULL, or what the levels that a build made are computed from. */
    gp_skeleton *skeleton;
    /* During a push by the builder, the union-find of the regions that its rule has merged. */
    uint32_t *groups;
} gp_irregular;

extern const gp_scheme gp_irregular_scheme;
extern const gp_geometry gp_irregular_geometry;

/* A pyramid with no level and a state of zeros. */
gpyr_status gp_irregular_start(gpyr_context *context, gpyr_pyramid **pyramid);

/* GPYR_ERROR_LIMIT unless the grid's ids fit a stored map, as all that goes dart by dart assumes.
 */
gpyr_status gp_irregular_require_darts(gpyr_context *context, const gp_lattice *lattice);

/* The same unless that holds or a skeleton can hold the grid. */
gpyr_status gp_irregular_require_size(gpyr_context *context, const gp_lattice *lattice);

/* GPYR_ERROR_ARGUMENT unless every sample can be averaged. */
gpyr_status gp_require_tame_samples(gpyr_context *context, const gpyr_image *image);

/* GPYR_ERROR_ARGUMENT for another scheme; `what` ends "only an irregular pyramid has ...". */
gpyr_status gp_require_irregular(gpyr_context *context, const gpyr_pyramid *pyramid,
                                 const char *what);

/* Checks the image that the state has been given with its frame, and adds the base. */
gpyr_status gp_irregular_add_base(gpyr_context *context, gpyr_pyramid *pyramid);

/* Adds a layer whose cells are not yet counted. Its regions are the sets of `groups`, a union-find
 * of the top layer's, or the same as those if that is NULL. */
gpyr_status gp_layer_add(gpyr_context *context, gp_irregular *state, const uint32_t *groups);
void gp_layer_drop(gp_irregular *state);

/* Holds the merges against the layers from `first` up, and adds those that are not recorded.
 * GPYR_ERROR_INVALID if they disagree, or a layer's regions are not connected. */
gpyr_status gp_layers_account(gpyr_context *context, gp_irregular *state, int first);

/* A new pyramid from the first `count` merges of a state, in the rounds of its layers. */
gpyr_status gp_irregular_replay(gpyr_context *context, const gp_irregular *state, int64_t count,
                                gpyr_pyramid **pyramid);

/* Follows the mark on a dart with these sides: joins them if it removes their facet, and fails with
 * `refusal` if it would break the regions. */
gpyr_status gp_follow_mark(gpyr_context *context, int n, gp_mark mark, gp_sides sides,
                           uint32_t *groups, gpyr_status refusal);

/* A new array of a level's regions, with that of pixel p at p + 1. */
uint32_t *gp_irregular_regions(gpyr_context *context, const gp_irregular *state, int level);

/* Makes an image of such an array, which it releases; GPYR_ERROR_MEMORY if that is NULL. */
gpyr_status gp_irregular_draw(gpyr_context *context, const gp_irregular *state, uint32_t *regions,
                              gpyr_image **image);

/* The field of a level. Release it also after a failure. */
gpyr_status gp_irregular_field(gpyr_context *context, const gp_irregular *state, int level,
                               gp_field *field);

gpyr_status gp_irregular_vouch(gpyr_context *context, const gpyr_pyramid *pyramid, bool *sound);
gpyr_status gp_irregular_check_stage(gpyr_context *context, const gpyr_pyramid *pyramid,
                                     const gp_stage *stage);
gpyr_status gp_irregular_save(gpyr_context *context, const gpyr_pyramid *pyramid, gp_store *store);
gp_loader gp_irregular_load;

static inline gp_irregular *gp_irregular_of(const gpyr_pyramid *pyramid) {
    return pyramid->state;
}

static inline gp_layer *gp_top_layer(const gp_irregular *state) {
    return &state->layers[state->count - 1];
}

/* How many merges make the regions of a level. */
static inline int64_t gp_merges_below(const gp_irregular *state, int level) {
    return state->frame.lattice->pixels - state->layers[level].region_count;
}

static inline uint32_t gp_pixel_region(const gp_irregular *state, int level, int64_t pixel) {
    uint32_t region = (uint32_t)pixel + 1;
    for (int k = 1; k <= level; k++) {
        region = state->layers[k].up ? state->layers[k].up[region] : region;
    }
    return region;
}

#endif
