/* The steps of one round: a merge, then a simplification in each dimension that has one.
 *
 * Two routes give the same levels. gp_round_by_kernels() pushes each step as an ordinary kernel,
 * and so serves attributes, a rule's own marks and either encoding. gp_round_in_place() changes the
 * pairs of the top and records in the implicit encoding when each dart goes, so that it stores no
 * map for the levels between. */
#include "levels/irregular/builder.h"

#include <string.h>

static gp_store_name merge_name(const gp_round *round) {
    return gp_name("merge-%d", round->shown.number);
}

static gp_store_name simplify_name(const gp_round *round, int i) {
    return gp_name("simplify-%d.%d", round->shown.number, i);
}

static gpyr_status mark_facets(gpyr_context *context, const gp_builder *builder, gp_round *round) {
    const gpyr_map *map = round->shown.map;
    /* A parent comes before its children, so one pass leads every region to its root. */
    for (uint32_t region = 1; region <= round->shown.region_count; region++) {
        round->groups[region] = round->groups[round->groups[region]];
    }
    GPYR_FOR_EACH_DART (dart, map) {
        if (dart % 2 != 0) {
            continue;
        }
        const gpyr_dart id = gpyr_pyramid_link(builder->pyramid, round->shown.level, dart, 0);
        if (gp_sides_merge(gp_field_sides(&builder->field, id), round->groups)) {
            GP_TRY(gpyr_kernel_add(context, round->shown.kernel, GPYR_REMOVE, map->dimension - 1,
                                   dart));
        }
    }
    return GPYR_OK;
}

/* Makes the pairs of the top level and simplifies them. */
static gpyr_status simplify_top(gpyr_context *context, gp_builder *builder, int i,
                                gp_savings *savings) {
    const gpyr_pyramid *pyramid = builder->pyramid;
    const gpyr_map *map = gp_top(pyramid)->map;
    const int64_t placed = i < 2 ? 0 : map->count;
    gp_places places = {.field = &builder->field};
    gp_pairs_release(&builder->pairs);
    GP_TRY(gp_pairs_from_map(context, map, &builder->pairs));
    GP_TRY(gp_links_create(context, placed, pyramid->levels[0].map->limit, &places.origin));
    for (gpyr_dart dart = 0; dart < placed; dart++) {
        gp_links_set(places.origin, dart, gpyr_pyramid_link(pyramid, pyramid->count - 1, dart, 0));
    }
    const gpyr_status status = gp_pairs_simplify(context, &builder->pairs, &places, i, savings);
    gp_free(places.origin.items);
    return status;
}

static gpyr_status push_simplification(gpyr_context *context, gp_builder *builder,
                                       const gp_round *round, int i) {
    gp_pairs *pairs = &builder->pairs;
    gp_savings savings = {0};
    GP_TRY(simplify_top(context, builder, i, &savings));
    if (savings.darts == 0) {
        return GPYR_OK;
    }
    gp_mark *marks = gp_alloc(context, 2 * pairs->count, sizeof *marks);
    if (!marks) {
        return GPYR_ERROR_MEMORY;
    }
    for (gpyr_dart dart = 0; dart < 2 * pairs->count; dart++) {
        marks[dart] = gp_pair_is_removed(pairs, dart / 2) ? pairs->marks[dart / 2] : 0;
    }
    gp_pairs_release(pairs);
    const gpyr_status status =
        gp_pyramid_push(context, builder->pyramid, marks, simplify_name(round, i).text);
    gp_free(marks);
    return status;
}

gpyr_status gp_round_by_kernels(gpyr_context *context, gp_builder *builder, gp_round *round) {
    gp_irregular *state = gp_irregular_of(builder->pyramid);
    if (round->merges > 0) {
        GP_TRY(mark_facets(context, builder, round));
    }
    state->groups = round->groups;
    const gpyr_status status =
        gpyr_pyramid_push(context, builder->pyramid, round->shown.kernel, merge_name(round).text);
    state->groups = NULL;
    GP_TRY(status);
    if (gp_top_layer(state)->up) {
        gp_field_raise(&builder->field, gp_top_layer(state)->up);
    }
    for (int i = gpyr_pyramid_dimension(builder->pyramid) - 2; i >= 0; i--) {
        GP_TRY(push_simplification(context, builder, round, i));
    }
    gp_pairs_release(&builder->pairs);
    return GPYR_OK;
}

/* Adds the map of the top layer, as a computed level. */
static gpyr_status add_level(gpyr_context *context, gpyr_pyramid *pyramid, const gp_census *census,
                             const char *name) {
    memcpy(gp_top_layer(gp_irregular_of(pyramid))->cells, census->cells, sizeof census->cells);
    gp_level level = {0};
    GP_TRY(gp_implicit_map(context, pyramid->implicit, pyramid->count, census->darts, &level.map));
    return gp_pyramid_add(context, pyramid, name, level);
}

static void replace_top(gpyr_pyramid *pyramid, gpyr_map *map, gp_links *links) {
    gp_level *top = gp_top(pyramid);
    const gp_links old = top->down;
    gpyr_map_free(top->map);
    top->map = map;
    top->down = *links;
    *links = old;
}

/* Makes the top a computed level, and its pairs and their `origin` those after the merge. */
static gpyr_status merge_pairs(gpyr_context *context, gp_builder *builder, const uint32_t *up,
                               gp_links *origin) {
    gpyr_pyramid *pyramid = builder->pyramid;
    if (pyramid->count == 1) {
        gp_field_raise(&builder->field, up);
        return gp_pairs_from_grid(context, &builder->field, pyramid->implicit, &builder->pairs,
                                  origin);
    }
    const gpyr_map *top = gp_top(pyramid)->map;
    if (!top->computed) {
        GP_TRY(gp_pairs_from_map(context, top, &builder->pairs));
    }
    gpyr_map *between = NULL;
    GP_TRY(gp_implicit_map(context, pyramid->implicit, pyramid->count - 1, top->count, &between));
    replace_top(pyramid, between, origin);
    GP_TRY(gp_pairs_merge(context, &builder->pairs, &(gp_places){*origin, &builder->field}, up));
    gp_field_raise(&builder->field, up);
    return GPYR_OK;
}

/* Up to three dimensions, a cell that goes takes one other with it and changes no other count. */
static gpyr_status recount(gpyr_context *context, gp_pairs *pairs, int i, gp_savings savings,
                           gp_census *census) {
    if (pairs->dimension > 3) {
        return gp_pairs_count(context, pairs, census);
    }
    census->darts -= savings.darts;
    census->cells[i + 1] -= savings.joining;
    census->cells[i] -= savings.joining + savings.dangling;
    if (i > 0) {
        census->cells[i - 1] -= savings.dangling;
    }
    return GPYR_OK;
}

static gpyr_status change_pairs(gpyr_context *context, gp_builder *builder, gp_round *round,
                                gp_links *origin) {
    gpyr_pyramid *pyramid = builder->pyramid;
    gp_irregular *state = gp_irregular_of(pyramid);
    gp_pairs *pairs = &builder->pairs;
    const int n = gpyr_pyramid_dimension(pyramid);
    int levels[GPYR_MAX_DIMENSION] = {0};
    gp_census census = {0};

    levels[n - 1] = pyramid->count;
    GP_TRY(gp_layer_add(context, state, round->groups));
    GP_TRY(merge_pairs(context, builder, gp_top_layer(state)->up, origin));
    GP_TRY(gp_pairs_count(context, pairs, &census));
    GP_TRY(add_level(context, pyramid, &census, merge_name(round).text));
    for (int i = n - 2; i >= 0; i--) {
        gp_savings savings = {0};
        GP_TRY(
            gp_pairs_simplify(context, pairs, &(gp_places){*origin, &builder->field}, i, &savings));
        if (savings.darts > 0) {
            levels[i] = pyramid->count;
            GP_TRY(recount(context, pairs, i, savings, &census));
            GP_TRY(gp_layer_add(context, state, NULL));
            GP_TRY(add_level(context, pyramid, &census, simplify_name(round, i).text));
        }
    }
    GP_TRY(gp_pairs_compact(context, pairs, origin, pyramid->implicit, levels));
    gpyr_map *view = NULL;
    GP_TRY(gp_pairs_view(context, pairs, &view));
    replace_top(pyramid, view, origin);
    return GPYR_OK;
}

gpyr_status gp_round_in_place(gpyr_context *context, gp_builder *builder, gp_round *round) {
    gpyr_kernel_free(round->shown.kernel);
    round->shown.kernel = NULL;
    gp_links origin = {0};
    const gpyr_status status = change_pairs(context, builder, round, &origin);
    gp_free(origin.items);
    return status;
}
