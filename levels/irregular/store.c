/* The samples and merges of an irregular pyramid, and the regions and cell counts of its levels, as
 * arrays. */
#include "levels/geometry/store.h"
#include "levels/image/store.h"
#include "levels/irregular/scheme.h"
#include "pyramid/implicit.h"

#include <math.h>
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

static const char pixels_name[] = "merges/pixels", costs_name[] = "merges/cost",
                  order_name[] = "merges/checksum";

/* The same for the merges, whose order and costs the levels do not determine. */
static int64_t order_checksum(const gp_merges *merges) {
    uint64_t sum = 0;
    for (int64_t k = 0; k < merges->count; k++) {
        uint64_t bits = 0;
        memcpy(&bits, &merges->costs[k], sizeof bits);
        sum += (2 * (uint64_t)k + 1) *
               (bits + merges->pixels[2 * k] + ((uint64_t)merges->pixels[2 * k + 1] << 32));
    }
    return (int64_t)sum;
}

static gpyr_status save_merges(gpyr_context *context, const gp_merges *merges, gp_store *store) {
    if (merges->count == 0) {
        return GPYR_OK;
    }
    GP_TRY(
        gp_write_table(context, store, pixels_name, GPYR_UINT32, merges->count, 2, merges->pixels));
    GP_TRY(
        gp_write_table(context, store, costs_name, GPYR_FLOAT64, merges->count, 0, merges->costs));
    return gp_write_integer(context, store, order_name, order_checksum(merges));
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
    GP_TRY(save_merges(context, &state->merges, store));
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

/* A file of version 1 has none, and gets them from its layers. */
static gpyr_status load_merges(gpyr_context *context, gp_store *store, gp_irregular *state) {
    gp_merges *merges = &state->merges;
    const int64_t count = gp_merges_below(state, state->count - 1);
    if (count > 0 && (store->version > 1 || store->has(store, pixels_name))) {
        int64_t saved = 0;
        GP_TRY(gp_read_table(context, store, pixels_name, GPYR_UINT32, count, 2, &merges->pixels));
        GP_TRY(gp_read_table(context, store, costs_name, GPYR_FLOAT64, count, 0, &merges->costs));
        GP_TRY(gp_read_integer(context, store, order_name, INT64_MIN, INT64_MAX, &saved));
        merges->count = merges->capacity = count;
        bool sound = saved == order_checksum(merges);
        for (int64_t k = 0; k < count; k++) {
            sound &= !isnan(merges->costs[k]);
        }
        if (!sound) {
            return GP_FAIL(context, GPYR_ERROR_INVALID,
                           "the merges are not those that the pyramid was built by");
        }
    }
    return gp_layers_account(context, state, 1);
}

static gpyr_status load_layers(gpyr_context *context, gp_store *store, gp_irregular *state) {
    int count = 0;
    GP_TRY(gp_read_level_count(context, store, &count));
    while (state->count < count) {
        GP_TRY(load_layer(context, store, state));
    }
    return load_merges(context, store, state);
}

/* The file of a huge pyramid has no array by dart of the base, so its levels are made again from
 * the merges, and must be those that were saved. */
static gpyr_status replay_merges(gpyr_context *context, gp_store *store, gpyr_pyramid **pyramid) {
    const gp_irregular *state = gp_irregular_of(*pyramid);
    gpyr_pyramid *made = NULL;
    GP_TRY(gp_irregular_replay(context, state, state->merges.count, &made));
    const gp_irregular *again = gp_irregular_of(made);
    bool same = again->count == state->count;
    for (int level = 0; same && level < state->count; level++) {
        const gp_layer *saved = &state->layers[level];
        same = memcmp(saved->cells, again->layers[level].cells, sizeof saved->cells) == 0;
    }
    gpyr_pyramid_free(*pyramid);
    *pyramid = made;
    for (int level = 1; same && level < made->count; level++) {
        GP_TRY(gp_level_confirm(context, store, made, level));
    }
    return same ? GPYR_OK
                : GP_FAIL(context, GPYR_ERROR_INVALID, "the levels are not those of the merges");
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
    GP_TRY(load_layers(context, store, state));
    int implicit = 0;
    GP_TRY(gp_read_choice(context, store, "encoding", (const char *const[]){"explicit", "implicit"},
                          2, &implicit));
    const bool huge = (*pyramid)->levels[0].map->limit > GPYR_MAX_STORED_DARTS;
    const bool by_merges = implicit ? huge || (store->version > 1 && !store->has(store, "implicit"))
                                    : huge && state->count > 1;
    return by_merges ? replay_merges(context, store, pyramid)
                     : gp_steps_load(context, store, *pyramid);
}
