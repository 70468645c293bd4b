/* The regions of each level. A layer holds only where the regions below it go, so those of the
 * pixels come from composing layers. Regions are always numbered in the scan order of their first
 * pixels, and so a number never grows on the way up. */
#include "levels/irregular/graph/facets.h"
#include "levels/irregular/scheme.h"

void gp_layer_drop(gp_irregular *state) {
    gp_free(gp_top_layer(state)->up);
    gp_free(gp_top_layer(state)->first_pixel);
    state->count--;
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
        gp_layer_drop(state);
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

/* `regions` are those below the level, by pixel + 1. `merged` and `touching` are fresh union-finds
 * of them. */
static gpyr_status account(gpyr_context *context, gp_irregular *state, int level,
                           const uint32_t *regions, uint32_t *merged, uint32_t *touching) {
    const uint32_t *up = state->layers[level].up;
    gp_merges *merges = &state->merges;
    const int64_t begin = gp_merges_below(state, level - 1), end = gp_merges_below(state, level);
    for (int64_t k = begin; k < gp_min(end, merges->count); k++) {
        const uint32_t *pixels = merges->pixels + 2 * k;
        if (gp_max(pixels[0], pixels[1]) >= state->image->pixels ||
            up[regions[pixels[0] + 1]] != up[regions[pixels[1] + 1]] ||
            !gp_forest_join(merged, regions[pixels[0] + 1], regions[pixels[1] + 1])) {
            return GP_FAIL(context, GPYR_ERROR_INVALID,
                           "merge %" PRId64 " does not join two parts of a region of level %d", k,
                           level);
        }
    }
    int64_t joined = 0;
    for (gp_grid_facet f = gp_facets_of(state->frame.lattice); gp_facet_next(&f);) {
        const gp_sides sides = {regions[f.a + 1], regions[f.b + 1]};
        if (sides.near != sides.far && gp_sides_merge(sides, up)) {
            joined += gp_forest_join(touching, sides.near, sides.far);
            if (merges->count < end && gp_forest_join(merged, sides.near, sides.far)) {
                gp_merges_add(merges, f.a, f.b, gp_contrast(state->image, f.a, f.b));
            }
        }
    }
    return joined == end - begin ? GPYR_OK
                                 : GP_FAIL(context, GPYR_ERROR_INVALID,
                                           "level %d: regions merge that do not touch", level);
}

gpyr_status gp_layers_account(gpyr_context *context, gp_irregular *state, int first) {
    GP_TRY(gp_merges_reserve(context, &state->merges, gp_merges_below(state, state->count - 1)));
    uint32_t *regions = gp_irregular_regions(context, state, first - 1);
    gpyr_status status = regions ? GPYR_OK : GPYR_ERROR_MEMORY;
    for (int level = first; level < state->count && status == GPYR_OK; level++) {
        const gp_layer *layer = &state->layers[level];
        if (!layer->up) {
            continue;
        }
        uint32_t *merged = gp_forest_create(context, layer[-1].region_count + 1);
        uint32_t *touching = gp_forest_create(context, layer[-1].region_count + 1);
        status = merged && touching ? account(context, state, level, regions, merged, touching)
                                    : GPYR_ERROR_MEMORY;
        gp_free(merged);
        gp_free(touching);
        for (int64_t at = 1; at <= state->image->pixels; at++) {
            regions[at] = layer->up[regions[at]];
        }
    }
    gp_free(regions);
    return status;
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
