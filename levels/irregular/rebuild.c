/* A pyramid made again from its merges. That gives its cuts, and the quick way to trust a loaded
 * one: if it comes out the same, it is sound. */
#include "levels/irregular/builder.h"

#include <gpyr/invariants.h>

#include <string.h>

static gpyr_status replay(gpyr_context *context, const gp_irregular *state, int64_t count,
                          gp_builder *builder) {
    gp_merges *merges = &gp_irregular_of(builder->pyramid)->merges;
    GP_TRY(gp_merges_reserve(context, merges, count));
    for (int64_t k = 0; k < count; k++) {
        gp_merges_add(merges, state->merges.pixels[2 * k], state->merges.pixels[2 * k + 1],
                      state->merges.costs[k]);
    }
    for (int level = 1; level < state->count && gp_merges_below(state, level - 1) < count;
         level++) {
        if (state->layers[level].up) {
            GP_TRY(gp_list_push(context, &builder->ends,
                                gp_min(count, gp_merges_below(state, level))));
        }
    }
    return gp_routes_take_all(context, builder);
}

gpyr_status gp_irregular_replay(gpyr_context *context, const gp_irregular *state, int64_t count,
                                gpyr_pyramid **pyramid) {
    gp_builder builder = {0};
    GP_TRY(gpyr_irregular_create(context, state->image, &builder.pyramid));
    const gpyr_status status = replay(context, state, count, &builder);
    gp_routes_release(&builder);
    return gp_hand_over(status, builder.pyramid, pyramid);
}

static bool same_layers(const gpyr_pyramid *a, const gpyr_pyramid *b) {
    bool same = a->count == b->count;
    for (int level = 0; same && level < a->count; level++) {
        const gp_layer *first = &gp_irregular_of(a)->layers[level];
        const gp_layer *second = &gp_irregular_of(b)->layers[level];
        same = a->levels[level].map->count == b->levels[level].map->count &&
               first->region_count == second->region_count &&
               memcmp(first->cells, second->cells, sizeof first->cells) == 0;
    }
    return same;
}

/* `saved` has its fates spelled out. */
static bool same_fates(const gp_implicit *saved, const gp_implicit *again) {
    enum { RUN = 4096 };
    uint16_t levels[RUN];
    gp_mark marks[RUN];
    bool same = true;
    for (gpyr_dart at = 0; same && at < saved->base->limit; at += RUN) {
        const int64_t count = gp_min(RUN, saved->base->limit - at);
        if (again->computed) {
            again->computed->spell(again->state, at, at + count, levels, marks);
        }
        same = memcmp(saved->levels + at, again->computed ? levels : again->levels + at,
                      (size_t)count * sizeof *levels) == 0 &&
               memcmp(saved->marks + at, again->computed ? marks : again->marks + at,
                      (size_t)count) == 0;
    }
    return same;
}

static bool same_darts(const gpyr_pyramid *a, const gpyr_pyramid *b) {
    bool same =
        same_fates(a->implicit, b->implicit) && gpyr_map_equal(gp_top(a)->map, gp_top(b)->map);
    for (gpyr_dart dart = 0; same && dart < gp_top(a)->map->count; dart++) {
        same = gp_down(gp_top(a), dart) == gp_down(gp_top(b), dart);
    }
    return same;
}

/* Loading has held the merges against the layers, and a skeleton is only ever made from merges. */
gpyr_status gp_irregular_vouch(gpyr_context *context, const gpyr_pyramid *pyramid, bool *sound) {
    *sound = pyramid->implicit && pyramid->implicit->computed;
    if (*sound || !pyramid->implicit || pyramid->count == 1) {
        return GPYR_OK;
    }
    const gp_irregular *state = gp_irregular_of(pyramid);
    gpyr_pyramid *again = NULL;
    GP_TRY(gp_irregular_replay(context, state, state->merges.count, &again));
    *sound = same_layers(pyramid, again) && same_darts(pyramid, again);
    gpyr_pyramid_free(again);
    return GPYR_OK;
}
