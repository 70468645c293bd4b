/* The samples of an irregular pyramid, and the regions and cell counts of its levels, as arrays. */
#include "levels/geometry/store.h"
#include "levels/image/store.h"
#include "levels/irregular/scheme.h"
#include "pyramid/implicit.h"

#include <string.h>

static const char samples_name[] = "samples", checksum_name[] = "image/checksum";

static uint64_t sample_bits(const gpyr_image *image, int64_t index) {
    if (image->layout.type == GPYR_FLOAT32) {
        uint32_t bits = 0;
        memcpy(&bits, (const float *)image->samples + index, sizeof bits);
        return bits;
    }
    if (image->layout.type == GPYR_FLOAT64) {
        uint64_t bits = 0;
        memcpy(&bits, (const double *)image->samples + index, sizeof bits);
        return bits;
    }
    return gp_integer_get(image->layout.type, image->samples, index);
}

/* The levels do not determine the samples, so only this shows that those were rewritten. Odd
 * weights make a change to any one sample show. */
static int64_t checksum_of(const gpyr_image *image) {
    uint64_t sum = 0;
    for (int64_t i = 0; i < image->pixels * image->layout.channels; i++) {
        sum += (2 * (uint64_t)i + 1) * sample_bits(image, i);
    }
    return (int64_t)sum;
}

static gp_store_name cells_name(int level) {
    return gp_name("levels/%d/cells", level);
}

static gp_store_name regions_name(int level) {
    return gp_name("levels/%d/regions", level);
}

gpyr_status gp_irregular_save(gpyr_context *context, const gpyr_pyramid *pyramid, gp_store *store) {
    const gp_irregular *state = gp_irregular_of(pyramid);
    GP_TRY(gp_frame_save(context, &state->frame, store));
    GP_TRY(gp_samples_save(context, state->image, store, samples_name));
    GP_TRY(gp_write_integer(context, store, checksum_name, checksum_of(state->image)));
    for (int level = 1; level < state->count; level++) {
        gp_layer *layer = &state->layers[level];
        GP_TRY(gp_write_table(context, store, cells_name(level).text, GPYR_INT64,
                              state->frame.layout.dimension + 1, 0, layer->cells));
        if (layer->up) {
            GP_TRY(gp_write_table(context, store, regions_name(level).text, GPYR_UINT32,
                                  layer[-1].region_count + 1, 0, layer->up));
        }
    }
    return gp_embedding_save(context, pyramid, store);
}

/* Turns the regions above `parts` regions into a union-find of those. */
static gpyr_status group_parts(gpyr_context *context, const char *name, uint32_t *up, int64_t parts,
                               uint32_t *firsts) {
    for (uint32_t part = 0, count = 0; part <= parts; part++) {
        if (up[part] > count || (up[part] == 0) != (part == 0)) {
            return GP_FAIL(context, GPYR_ERROR_INVALID,
                           "%s[%" PRIu32 "] does not number the regions in scan order", name, part);
        }
        if (up[part] == count) {
            firsts[count++] = part;
        }
        up[part] = firsts[up[part]];
    }
    return GPYR_OK;
}

static gpyr_status load_regions(gpyr_context *context, gp_store *store, gp_irregular *state) {
    const gp_store_name name = regions_name(state->count);
    if (!store->has(store, name.text)) {
        return gp_layer_add(context, state, NULL);
    }
    const int64_t parts = gp_top_layer(state)->region_count;
    uint32_t *up = NULL;
    GP_TRY(gp_read_table(context, store, name.text, GPYR_UINT32, parts + 1, 0, &up));
    uint32_t *firsts = gp_alloc(context, parts + 1, sizeof *firsts);
    gpyr_status status =
        firsts ? group_parts(context, name.text, up, parts, firsts) : GPYR_ERROR_MEMORY;
    if (status == GPYR_OK) {
        status = gp_layer_add(context, state, up);
    }
    gp_free(firsts);
    gp_free(up);
    return status;
}

static gpyr_status load_layer(gpyr_context *context, gp_store *store, gp_irregular *state) {
    GP_TRY(load_regions(context, store, state));
    gp_array cells = {.type = GPYR_INT64,
                      .rank = 1,
                      .shape = {state->frame.layout.dimension + 1},
                      .data = gp_top_layer(state)->cells};
    return store->read(context, store, cells_name(state->count - 1).text, &cells);
}

static gpyr_status load_samples(gpyr_context *context, gp_store *store, gp_irregular *state) {
    GP_TRY(gp_samples_load(context, store, samples_name, &state->frame, &state->image));
    if (!store->has(store, checksum_name)) {
        return GPYR_OK;
    }
    int64_t saved = 0;
    GP_TRY(gp_read_integer(context, store, checksum_name, INT64_MIN, INT64_MAX, &saved));
    return saved == checksum_of(state->image)
               ? GPYR_OK
               : GP_FAIL(context, GPYR_ERROR_INVALID,
                         "the samples are not those that the pyramid was built from");
}

gpyr_status gp_irregular_load(gpyr_context *context, gp_store *store, gpyr_pyramid **pyramid) {
    GP_TRY(gp_irregular_start(context, pyramid));
    gp_irregular *state = gp_irregular_of(*pyramid);
    GP_TRY(gp_frame_load(context, store, &state->frame));
    GP_TRY(gp_irregular_require_size(context, state->frame.lattice));
    GP_TRY(load_samples(context, store, state));
    const gpyr_status status = gp_irregular_add_base(context, *pyramid);
    GP_TRY(status == GPYR_ERROR_ARGUMENT ? GPYR_ERROR_INVALID : status);
    GP_TRY(gp_level_confirm(context, store, *pyramid, 0));
    GP_TRY(gp_steps_load(context, store, *pyramid));
    while (state->count < (*pyramid)->count) {
        GP_TRY(load_layer(context, store, state));
    }
    return GPYR_OK;
}
