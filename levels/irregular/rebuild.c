/* The quick way to trust a loaded pyramid: one that comes out the same when it is built again from
 * its own regions is sound. That takes a third of the time of replaying its kernels. */
#include "levels/irregular/scheme.h"
#include "pyramid/implicit.h"

#include <gpyr/invariants.h>

#include <string.h>

static gpyr_status merge_as_saved(gpyr_context *context, gpyr_round *round) {
    (void)context;
    const gp_irregular *saved = round->options->user;
    const int next = round->level + 1;
    if (next >= saved->count || saved->layers[next - 1].region_count != round->region_count) {
        return GPYR_OK;
    }
    const uint32_t *up = saved->layers[next].up;
    for (int64_t k = 0; up && k < round->contact_count; k++) {
        if (up[round->contacts[k].a] == up[round->contacts[k].b]) {
            gpyr_round_merge(round, k);
        }
    }
    return GPYR_OK;
}

/* The new regions are pieces of the saved ones, so they are the same if they are as many. */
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

static bool same_darts(const gpyr_pyramid *a, const gpyr_pyramid *b) {
    const gp_implicit *first = a->implicit, *second = b->implicit;
    const size_t ids = (size_t)first->base->limit;
    bool same = memcmp(first->levels, second->levels, ids * sizeof *first->levels) == 0 &&
                memcmp(first->marks, second->marks, ids * sizeof *first->marks) == 0 &&
                gpyr_map_equal(gp_top(a)->map, gp_top(b)->map);
    for (gpyr_dart dart = 0; same && dart < gp_top(a)->map->count; dart++) {
        same = gp_down(gp_top(a), dart) == gp_down(gp_top(b), dart);
    }
    return same;
}

gpyr_status gp_irregular_vouch(gpyr_context *context, const gpyr_pyramid *pyramid, bool *sound) {
    if (!pyramid->implicit || pyramid->count == 1) {
        return GPYR_OK;
    }
    gp_irregular *state = gp_irregular_of(pyramid);
    const gpyr_irregular_options options = {.rule = merge_as_saved, .user = state};
    gpyr_pyramid *again = NULL;
    GP_TRY(gpyr_irregular_build(context, state->image, &options, &again));
    *sound = same_layers(pyramid, again) && same_darts(pyramid, again);
    gpyr_pyramid_free(again);
    return GPYR_OK;
}
