/* The irregular scheme: its base, and how its regions follow each push and pop. */
#include "levels/irregular/scheme.h"

#include <math.h>
#include <string.h>

/* Sums of squares of samples up to this stay finite. */
#define LARGEST_SAMPLE 1e100

static void release(void *own) {
    gp_irregular *state = own;
    while (state->count > 0) {
        gp_layer_drop(state);
    }
    gp_free(state->layers);
    gp_merges_release(&state->merges);
    gp_skeleton_free(state->skeleton);
    gpyr_image_free(state->image);
    gp_frame_release(&state->frame);
    gp_free(state);
}

static gpyr_status follow_kernel(gpyr_context *context, const gpyr_pyramid *pyramid,
                                 const gp_mark *marks, uint32_t *groups) {
    const int below = pyramid->count - 2;
    const gpyr_map *map = pyramid->levels[below].map;
    gp_field field = {0};
    gpyr_status status = GPYR_OK;
    for (gpyr_dart dart = 0; dart < map->limit && status == GPYR_OK; dart++) {
        if (marks[dart] != gp_mark_of(GPYR_REMOVE, map->dimension - 1) &&
            marks[dart] != gp_mark_of(GPYR_CONTRACT, map->dimension)) {
            continue;
        }
        if (!field.regions) {
            status = gp_irregular_field(context, gp_irregular_of(pyramid), below, &field);
        }
        if (status == GPYR_OK) {
            const gp_sides sides =
                gp_field_sides(&field, gpyr_pyramid_link(pyramid, below, dart, 0));
            status = gp_follow_mark(context, map->dimension, marks[dart], sides, groups,
                                    GPYR_ERROR_PRECONDITION);
        }
    }
    gp_field_release(&field);
    return status;
}

static gpyr_status add_pushed_layer(gpyr_context *context, gpyr_pyramid *pyramid,
                                    const gp_mark *marks, uint32_t *groups) {
    int64_t cells[GPYR_MAX_DIMENSION + 1] = {0};
    gp_irregular *state = gp_irregular_of(pyramid);
    GP_TRY(gp_irregular_require_darts(context, state->frame.lattice));
    GP_TRY(follow_kernel(context, pyramid, marks, groups));
    GP_TRY(gpyr_map_count_cells(context, gp_top(pyramid)->map, cells));
    GP_TRY(gp_layer_add(context, state, groups));
    memcpy(gp_top_layer(state)->cells, cells, sizeof cells);
    const int top = state->count - 1;
    const gpyr_status status = state->merges.count < gp_merges_below(state, top)
                                   ? gp_layers_account(context, state, top)
                                   : GPYR_OK;
    if (status != GPYR_OK) {
        gp_layer_drop(state);
    }
    return status;
}

static gpyr_status pushed(gpyr_context *context, gpyr_pyramid *pyramid, const gp_mark *marks) {
    const gp_irregular *state = gp_irregular_of(pyramid);
    if (state->groups) {
        return add_pushed_layer(context, pyramid, marks, state->groups);
    }
    uint32_t *groups = gp_forest_create(context, gp_top_layer(state)->region_count + 1);
    const gpyr_status status =
        groups ? add_pushed_layer(context, pyramid, marks, groups) : GPYR_ERROR_MEMORY;
    gp_free(groups);
    return status;
}

static void popped(gpyr_pyramid *pyramid) {
    gp_irregular *state = gp_irregular_of(pyramid);
    gp_layer_drop(state);
    state->merges.count = gp_merges_below(state, state->count - 1);
}

static gpyr_status count_cells(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                               int64_t *counts) {
    (void)context;
    for (int i = 0; i <= gpyr_pyramid_dimension(pyramid); i++) {
        counts[i] = gp_irregular_of(pyramid)->layers[level].cells[i];
    }
    return GPYR_OK;
}

const gp_scheme gp_irregular_scheme = {.name = "irregular",
                                       .release = release,
                                       .pushed = pushed,
                                       .popped = popped,
                                       .vouch = gp_irregular_vouch,
                                       .check_stage = gp_irregular_check_stage,
                                       .count_cells = count_cells,
                                       .save = gp_irregular_save,
                                       .geometry = &gp_irregular_geometry};

gpyr_status gp_irregular_start(gpyr_context *context, gpyr_pyramid **pyramid) {
    gp_irregular *state = gp_alloc_zeroed(context, 1, sizeof *state);
    const gpyr_status status =
        state ? gp_pyramid_start(context, &gp_irregular_scheme, state, pyramid) : GPYR_ERROR_MEMORY;
    if (status != GPYR_OK) {
        gp_free(state);
    }
    return status;
}

gpyr_status gp_require_tame_samples(gpyr_context *context, const gpyr_image *image) {
    const gpyr_layout *layout = &image->layout;
    const int64_t floats = gp_type_is_float(layout->type) ? image->pixels * layout->channels : 0;
    for (int64_t k = 0; k < floats; k++) {
        const double sample = gp_real_get(layout->type, image->samples, k);
        if (!(fabs(sample) <= LARGEST_SAMPLE)) {
            return GP_FAIL(
                context, GPYR_ERROR_ARGUMENT, "pixel %" PRId64 " is %s, so it cannot be averaged",
                k / layout->channels, isnan(sample) ? "NaN" : "infinite or beyond 1e100");
        }
    }
    return GPYR_OK;
}

gpyr_status gp_irregular_require_darts(gpyr_context *context, const gp_lattice *lattice) {
    if (lattice->pointels * lattice->flags > GPYR_MAX_STORED_DARTS) {
        return GP_FAIL(
            context, GPYR_ERROR_LIMIT,
            "the grid has %" PRId64
            " dart ids, and an irregular pyramid that is made dart by dart holds %" PRId64,
            lattice->pointels * lattice->flags, GPYR_MAX_STORED_DARTS);
    }
    return GPYR_OK;
}

gpyr_status gp_irregular_require_size(gpyr_context *context, const gp_lattice *lattice) {
    const int n = lattice->dimension;
    if (n != 2 && n != 3) {
        return gp_irregular_require_darts(context, lattice);
    }
    return gp_skeleton_suits(lattice)
               ? GPYR_OK
               : GP_FAIL(context, GPYR_ERROR_LIMIT,
                         "the grid has %" PRId64 " pointels, and an irregular pyramid holds %d",
                         lattice->pointels, INT32_MAX / (2 * n));
}

gpyr_status gp_require_irregular(gpyr_context *context, const gpyr_pyramid *pyramid,
                                 const char *what) {
    return gp_scheme_kind_of(pyramid) == GP_SCHEME_IRREGULAR
               ? GPYR_OK
               : GP_FAIL(context, GPYR_ERROR_ARGUMENT,
                         "only an irregular pyramid has %s, and this one is %s", what,
                         pyramid->scheme->name);
}

const gpyr_image *gpyr_irregular_image(const gpyr_pyramid *pyramid) {
    return gp_scheme_kind_of(pyramid) == GP_SCHEME_IRREGULAR ? gp_irregular_of(pyramid)->image
                                                             : NULL;
}

gpyr_status gp_irregular_add_base(gpyr_context *context, gpyr_pyramid *pyramid) {
    gp_irregular *state = gp_irregular_of(pyramid);
    const gp_lattice *lattice = state->frame.lattice;
    GP_TRY(gp_require_tame_samples(context, state->image));
    GP_TRY(gp_layer_add(context, state, NULL));
    gp_grid_count_cells(lattice, state->layers[0].cells);
    gp_level base = {0};
    GP_TRY(gp_lattice_map(context, lattice, NULL, 0, 0, &base.map));
    return gp_pyramid_add(context, pyramid, "base", base);
}

static gpyr_status take_image(gpyr_context *context, gpyr_pyramid *pyramid,
                              const gpyr_image *image) {
    gp_irregular *state = gp_irregular_of(pyramid);
    GP_TRY(gp_frame_create(context, image, &state->frame));
    GP_TRY(gp_irregular_require_size(context, state->frame.lattice));
    GP_TRY(gpyr_image_create(context, &image->layout, &state->image));
    gp_image_inherit(state->image, image);
    memcpy(state->image->samples, image->samples,
           (size_t)(image->pixels * image->layout.channels) * gp_type_size(image->layout.type));
    return gp_irregular_add_base(context, pyramid);
}

gpyr_status gpyr_irregular_create(gpyr_context *context, const gpyr_image *image,
                                  gpyr_pyramid **pyramid) {
    gpyr_pyramid *made = NULL;
    GP_TRY(gp_irregular_start(context, &made));
    const gpyr_status status = take_image(context, made, image);
    if (status == GPYR_OK) {
        *pyramid = made;
    } else {
        gpyr_pyramid_free(made);
    }
    return status;
}
