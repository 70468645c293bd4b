/* The irregular scheme: its base, and how its regions follow each push and pop. */
#include "levels/irregular/scheme.h"

#include <math.h>
#include <string.h>

/* Sums of squares of samples up to this stay finite. */
#define LARGEST_SAMPLE 1e100

static void drop_layer(gp_irregular *state) {
    gp_free(gp_top_layer(state)->up);
    gp_free(gp_top_layer(state)->first_pixel);
    state->count--;
}

static void release(void *own) {
    gp_irregular *state = own;
    while (state->count > 0) {
        drop_layer(state);
    }
    gp_free(state->layers);
    gpyr_image_free(state->image);
    gp_free(state->frame.lattice);
    gp_free(state);
}

static const uint32_t *first_pixels(const gp_irregular *state) {
    int level = state->count - 1;
    while (level > 0 && !state->layers[level].first_pixel) {
        level--;
    }
    return state->layers[level].first_pixel;
}

/* A set's root is its smallest region, so numbering the roots in order keeps the scan order. */
static gpyr_status number_groups(gpyr_context *context, const gp_irregular *state,
                                 const uint32_t *groups, gp_layer *layer) {
    const int64_t parts = gp_top_layer(state)->region_count;
    layer->region_count = 0;
    for (uint32_t region = 1; region <= parts; region++) {
        layer->region_count += groups[region] == region;
    }
    if (layer->region_count == parts) {
        return GPYR_OK;
    }
    layer->up = gp_alloc_zeroed(context, parts + 1, sizeof *layer->up);
    layer->first_pixel = gp_alloc_zeroed(context, layer->region_count + 1, sizeof(uint32_t));
    if (!layer->up || !layer->first_pixel) {
        return GPYR_ERROR_MEMORY;
    }
    const uint32_t *firsts = first_pixels(state);
    for (uint32_t region = 1, count = 0; region <= parts; region++) {
        if (groups[region] == region) {
            layer->up[region] = ++count;
            layer->first_pixel[count] = firsts ? firsts[region] : region - 1;
        } else {
            layer->up[region] = layer->up[groups[region]];
        }
    }
    return GPYR_OK;
}

gpyr_status gp_layer_add(gpyr_context *context, gp_irregular *state, const uint32_t *groups) {
    GP_TRY(gp_reserve(context, &state->layers, &state->capacity, state->count + 1,
                      sizeof *state->layers));
    gp_layer *layer = &state->layers[state->count];
    *layer = (gp_layer){.region_count = state->count > 0 ? layer[-1].region_count
                                                         : state->frame.lattice->pixels};
    const gpyr_status status = groups ? number_groups(context, state, groups, layer) : GPYR_OK;
    state->count++;
    if (status != GPYR_OK) {
        drop_layer(state);
    }
    return status;
}

uint32_t *gp_irregular_regions(gpyr_context *context, const gp_irregular *state, int level) {
    uint32_t *regions = gp_forest_create(context, state->frame.lattice->pixels + 1);
    /* Numbers never grow on the way up, so going backwards each entry is read before it changes. */
    for (int k = level; regions && k > 0; k--) {
        const uint32_t *up = state->layers[k].up;
        for (int64_t part = state->layers[k - 1].region_count; up && part > 0; part--) {
            regions[part] = regions[up[part]];
        }
    }
    return regions;
}

gpyr_status gp_irregular_field(gpyr_context *context, const gp_irregular *state, int level,
                               gp_field *field) {
    GP_TRY(gp_field_create(context, state->frame.lattice, field));
    uint32_t *regions = gp_irregular_regions(context, state, level);
    if (!regions) {
        return GPYR_ERROR_MEMORY;
    }
    gp_field_raise(field, regions);
    gp_free(regions);
    return GPYR_OK;
}

gpyr_status gp_follow_mark(gpyr_context *context, int n, gp_mark mark, gp_sides sides,
                           uint32_t *groups, gpyr_status refusal) {
    if (mark == gp_mark_of(GPYR_CONTRACT, n)) {
        return GP_FAIL(context, refusal, "the kernel contracts a %d-cell, which is a region", n);
    }
    if (mark == gp_mark_of(GPYR_REMOVE, n - 1)) {
        if (sides.near == 0 || sides.far == 0) {
            return GP_FAIL(context, refusal,
                           "the kernel removes a %d-cell between region %" PRIu32
                           " and the outside",
                           n - 1, sides.near + sides.far);
        }
        gp_forest_join(groups, sides.near, sides.far);
    }
    return GPYR_OK;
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
    GP_TRY(follow_kernel(context, pyramid, marks, groups));
    GP_TRY(gpyr_map_count_cells(context, gp_top(pyramid)->map, cells));
    GP_TRY(gp_layer_add(context, gp_irregular_of(pyramid), groups));
    memcpy(gp_top_layer(gp_irregular_of(pyramid))->cells, cells, sizeof cells);
    return GPYR_OK;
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
    drop_layer(gp_irregular_of(pyramid));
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

static gpyr_status require_tame_samples(gpyr_context *context, const gpyr_image *image) {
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

gpyr_status gp_irregular_require_size(gpyr_context *context, const gp_lattice *lattice) {
    if (lattice->pointels * lattice->flags > GPYR_MAX_STORED_DARTS) {
        return GP_FAIL(context, GPYR_ERROR_LIMIT,
                       "the grid has %" PRId64 " dart ids, and an irregular pyramid holds %" PRId64,
                       lattice->pointels * lattice->flags, GPYR_MAX_STORED_DARTS);
    }
    return GPYR_OK;
}

gpyr_status gp_irregular_add_base(gpyr_context *context, gpyr_pyramid *pyramid) {
    gp_irregular *state = gp_irregular_of(pyramid);
    const gp_lattice *lattice = state->frame.lattice;
    GP_TRY(require_tame_samples(context, state->image));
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
    state->image->metadata = image->metadata;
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
