/* What a rule can call. Merging changes no map: it joins two regions in a forest, which the round
 * applies when the rule returns. Only contacts are merged across, so each group is connected. */
#include "levels/irregular/round/round.h"

static bool has_region(const gpyr_round *round, int64_t region) {
    return region >= 1 && region <= round->region_count;
}

void *gpyr_round_allocate(gpyr_context *context, gpyr_round *round, int64_t count, size_t size) {
    gp_round *own = gp_round_of(round);
    if (gp_reserve(context, &own->blocks, &own->block_capacity, own->block_count + 1,
                   sizeof *own->blocks) != GPYR_OK) {
        return NULL;
    }
    return own->blocks[own->block_count++] = gp_alloc_zeroed(context, count, size);
}

void gp_round_release_blocks(gp_round *round) {
    for (int64_t k = 0; k < round->block_count; k++) {
        gp_free(round->blocks[k]);
    }
    gp_free(round->blocks);
}

static bool has_contact(const gpyr_round *round, int64_t contact) {
    return contact >= 0 && contact < round->contact_count;
}

bool gpyr_round_merge_at(gpyr_round *round, int64_t contact, double cost) {
    if (!has_contact(round, contact) || isnan(cost)) {
        return false;
    }
    gp_round *own = gp_round_of(round);
    const uint32_t a = gp_forest_find(own->groups, (uint32_t)round->contacts[contact].a);
    const uint32_t b = gp_forest_find(own->groups, (uint32_t)round->contacts[contact].b);
    if (a == b || !gp_merger_try(own->merger, own->graph->first[a], own->graph->first[b], cost)) {
        return false;
    }
    own->merges++;
    return gp_forest_join(own->groups, a, b);
}

bool gpyr_round_merge(gpyr_round *round, int64_t contact) {
    return has_contact(round, contact) &&
           gpyr_round_merge_at(round, contact, round->contacts[contact].contrast);
}

int64_t gpyr_round_group(gpyr_round *round, int64_t region) {
    if (!has_region(round, region)) {
        return GPYR_NONE;
    }
    return gp_forest_find(gp_round_of(round)->groups, (uint32_t)region);
}

double gpyr_round_distance(const gpyr_round *round, int64_t a, int64_t b) {
    if (!has_region(round, a) || !has_region(round, b)) {
        return NAN;
    }
    double squares = 0;
    for (int c = 0; c < round->channels; c++) {
        const double gap =
            round->mean[a * round->channels + c] - round->mean[b * round->channels + c];
        squares += gap * gap;
    }
    return sqrt(squares);
}

double gpyr_round_random(gpyr_round *round) {
    return (double)(gp_random(gp_round_of(round)->stream) >> 11) * 0x1p-53;
}

const gpyr_values *gpyr_round_values(const gpyr_round *round) {
    return ((const gp_round *)round)->graph->values;
}

int64_t gpyr_round_contact(const gpyr_round *round, int64_t a, int64_t b) {
    const int64_t low = gp_min(a, b), high = gp_max(a, b);
    int64_t first = 0;
    for (int64_t end = round->contact_count; first < end;) {
        const int64_t middle = first + (end - first) / 2;
        if (round->contacts[middle].a < low) {
            first = middle + 1;
        } else {
            end = middle;
        }
    }
    for (; first < round->contact_count && round->contacts[first].a == low; first++) {
        if (round->contacts[first].b == high) {
            return first;
        }
    }
    return GPYR_NONE;
}

static int64_t region_of(const gpyr_round *round, gpyr_dart dart) {
    return gpyr_pyramid_dart_region(round->pyramid, round->level, dart);
}

/* In every level, alpha_n changes the last bit of an id. */
int64_t gpyr_round_dart_contact(const gpyr_round *round, gpyr_dart dart) {
    return gpyr_round_contact(round, region_of(round, dart), region_of(round, dart ^ 1));
}

gpyr_status gpyr_round_contact_darts(gpyr_context *context, gpyr_round *round,
                                     const gpyr_dart **darts) {
    gp_round *own = gp_round_of(round);
    if (!own->darts) {
        own->darts = gpyr_round_allocate(context, round, round->contact_count, sizeof *own->darts);
        if (!own->darts) {
            return GPYR_ERROR_MEMORY;
        }
        for (int64_t k = 0; k < round->contact_count; k++) {
            own->darts[k] = GPYR_NONE;
        }
        GPYR_FOR_EACH_DART (dart, round->map) {
            const int64_t contact = dart % 2 ? GPYR_NONE : gpyr_round_dart_contact(round, dart);
            if (contact != GPYR_NONE && own->darts[contact] == GPYR_NONE) {
                own->darts[contact] = dart + (region_of(round, dart) != round->contacts[contact].a);
            }
        }
    }
    *darts = own->darts;
    return GPYR_OK;
}

gpyr_status gpyr_round_union(gpyr_context *context, gpyr_round *round, int64_t contact,
                             gpyr_union *result) {
    const gp_graph *graph = gp_round_of(round)->graph;
    gp_merger *merger = gp_round_of(round)->merger;
    if (!merger->shapes) {
        GP_TRY(gp_shapes_create(context, graph->sight.lattice, merger->merges, &merger->shapes));
    }
    if (!has_contact(round, contact)) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT, "there is no contact %" PRId64, contact);
    }
    const gpyr_adjacency *it = &round->contacts[contact];
    return gp_shapes_describe(context, merger->shapes, graph->first[it->a], graph->first[it->b],
                              result);
}
