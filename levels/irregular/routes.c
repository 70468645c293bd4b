/* The steps of one round: a merge, then a simplification in each dimension that has one.
 *
 * Three routes give the same levels. by_kernels() pushes each step as an ordinary kernel, and so
 * serves attributes, a rule's own marks and either encoding. on_skeleton() takes a 2D or 3D pyramid
 * for as long as it has only merged, and visits no dart. in_place() serves other rounds that only
 * merge: it changes the pairs of the top and records in the implicit encoding when each dart goes.
 */
#include "gmap/attribute.h"
#include "levels/irregular/builder.h"

#include <string.h>

typedef struct round_step {
    int number;
    bool merges;
    uint32_t *groups;    /* union-find of the top's regions */
    gpyr_kernel *kernel; /* of the top, or NULL */
} round_step;

static gp_store_name merge_name(const round_step *step) {
    return gp_name("merge-%d", step->number);
}

static gp_store_name simplify_name(const round_step *step, int i) {
    return gp_name("simplify-%d.%d", step->number, i);
}

static gpyr_status mark_facets(gpyr_context *context, const gp_builder *builder, round_step *step) {
    const gpyr_map *map = gp_top(builder->pyramid)->map;
    const int64_t regions = gp_top_layer(gp_irregular_of(builder->pyramid))->region_count;
    /* A parent comes before its children, so one pass leads every region to its root. */
    for (uint32_t region = 1; region <= regions; region++) {
        step->groups[region] = step->groups[step->groups[region]];
    }
    GPYR_FOR_EACH_DART (dart, map) {
        if (dart % 2 != 0) {
            continue;
        }
        const gpyr_dart id =
            gpyr_pyramid_link(builder->pyramid, builder->pyramid->count - 1, dart, 0);
        if (gp_sides_merge(gp_field_sides(&builder->field, id), step->groups)) {
            GP_TRY(gpyr_kernel_add(context, step->kernel, GPYR_REMOVE, map->dimension - 1, dart));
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
                                       const round_step *step, int i) {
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
        gp_pyramid_push(context, builder->pyramid, marks, simplify_name(step, i).text);
    gp_free(marks);
    return status;
}

static gpyr_status by_kernels(gpyr_context *context, gp_builder *builder, round_step *step) {
    gp_irregular *state = gp_irregular_of(builder->pyramid);
    if (!step->kernel) {
        GP_TRY(gpyr_kernel_create(context, gp_top(builder->pyramid)->map, &step->kernel));
    }
    if (step->merges) {
        GP_TRY(mark_facets(context, builder, step));
    }
    state->groups = step->groups;
    const gpyr_status status =
        gpyr_pyramid_push(context, builder->pyramid, step->kernel, merge_name(step).text);
    state->groups = NULL;
    GP_TRY(status);
    if (gp_top_layer(state)->up) {
        gp_field_raise(&builder->field, gp_top_layer(state)->up);
    }
    for (int i = gpyr_pyramid_dimension(builder->pyramid) - 2; i >= 0; i--) {
        GP_TRY(push_simplification(context, builder, step, i));
    }
    gp_pairs_release(&builder->pairs);
    return GPYR_OK;
}

/* Adds the map of the top layer, as a computed level. */
static gpyr_status add_level(gpyr_context *context, gpyr_pyramid *pyramid,
                             const gp_level_counts *census, const char *name) {
    memcpy(gp_top_layer(gp_irregular_of(pyramid))->cells, census->cells, sizeof census->cells);
    gp_level level = {0};
    const gp_implicit *implicit = pyramid->implicit;
    GP_TRY(
        implicit->computed
            ? gp_skeleton_map(context, implicit->state, pyramid->count, census->darts, &level.map)
            : gp_implicit_map(context, implicit, pyramid->count, census->darts, &level.map));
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
                           gp_level_counts *census) {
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

static gpyr_status change_pairs(gpyr_context *context, gp_builder *builder, round_step *step,
                                gp_links *origin) {
    gpyr_pyramid *pyramid = builder->pyramid;
    gp_irregular *state = gp_irregular_of(pyramid);
    gp_pairs *pairs = &builder->pairs;
    const int n = gpyr_pyramid_dimension(pyramid);
    int levels[GPYR_MAX_DIMENSION] = {0};
    gp_level_counts census = {0};

    levels[n - 1] = pyramid->count;
    GP_TRY(gp_layer_add(context, state, step->groups));
    GP_TRY(merge_pairs(context, builder, gp_top_layer(state)->up, origin));
    GP_TRY(gp_pairs_count(context, pairs, &census));
    GP_TRY(add_level(context, pyramid, &census, merge_name(step).text));
    for (int i = n - 2; i >= 0; i--) {
        gp_savings savings = {0};
        GP_TRY(
            gp_pairs_simplify(context, pairs, &(gp_places){*origin, &builder->field}, i, &savings));
        if (savings.darts > 0) {
            levels[i] = pyramid->count;
            GP_TRY(recount(context, pairs, i, savings, &census));
            GP_TRY(gp_layer_add(context, state, NULL));
            GP_TRY(add_level(context, pyramid, &census, simplify_name(step, i).text));
        }
    }
    GP_TRY(gp_pairs_compact(context, pairs, origin, pyramid->implicit, levels));
    gpyr_map *view = NULL;
    GP_TRY(gp_pairs_view(context, pairs, &view));
    replace_top(pyramid, view, origin);
    return GPYR_OK;
}

static gpyr_status in_place(gpyr_context *context, gp_builder *builder, round_step *step) {
    gp_links origin = {0};
    const gpyr_status status = change_pairs(context, builder, step, &origin);
    gp_free(origin.items);
    return status;
}

static gpyr_status on_skeleton(gpyr_context *context, gp_builder *builder, round_step *step) {
    gpyr_pyramid *pyramid = builder->pyramid;
    gp_irregular *state = gp_irregular_of(pyramid);
    const int n = gpyr_pyramid_dimension(pyramid);
    GP_TRY(gp_layer_add(context, state, step->groups));
    gp_free(step->groups);
    step->groups = NULL;
    gp_field_raise(&builder->field, gp_top_layer(state)->up);
    gp_level_counts census[3];
    GP_TRY(gp_carve(context, state->skeleton, builder->field.regions,
                    gp_top_layer(state)->region_count, pyramid->count, census));
    GP_TRY(add_level(context, pyramid, &census[n - 1], merge_name(step).text));
    for (int i = n - 2; i >= 0; i--) {
        if (census[i].darts < census[i + 1].darts) {
            GP_TRY(gp_layer_add(context, state, NULL));
            GP_TRY(add_level(context, pyramid, &census[i], simplify_name(step, i).text));
        }
    }
    return GPYR_OK;
}

static bool is_on_skeleton(const gpyr_pyramid *pyramid) {
    return pyramid->implicit && pyramid->implicit->computed;
}

gpyr_status gp_routes_open(gpyr_context *context, gp_builder *builder) {
    gpyr_pyramid *pyramid = builder->pyramid;
    gp_irregular *state = gp_irregular_of(pyramid);
    const gpyr_map *base = pyramid->levels[0].map;
    GP_TRY(gp_field_create(context, state->frame.lattice, &builder->field));
    if (gp_first_attribute(base) || !gp_skeleton_suits(state->frame.lattice)) {
        GP_TRY(gp_irregular_require_darts(context, state->frame.lattice));
        /* Converting at the end is quicker, but would take attributes through their hooks twice. */
        return builder->options.encoding == GPYR_IMPLICIT || !gp_first_attribute(base)
                   ? gpyr_pyramid_set_encoding(context, pyramid, GPYR_IMPLICIT)
                   : GPYR_OK;
    }
    GP_TRY(gp_skeleton_create(context, state->frame.lattice, &state->skeleton));
    GP_TRY(gp_carving_start(context, state->skeleton));
    const gp_implicit model = {
        .base = base, .computed = &gp_skeleton_goings, .state = state->skeleton};
    pyramid->implicit = gp_duplicate(context, &model, 1, sizeof model);
    return pyramid->implicit ? GPYR_OK : GPYR_ERROR_MEMORY;
}

gpyr_status gp_routes_close(gpyr_context *context, gp_builder *builder) {
    gpyr_pyramid *pyramid = builder->pyramid;
    const bool carved = is_on_skeleton(pyramid);
    if (carved) {
        gp_carving_stop(gp_irregular_of(pyramid)->skeleton);
    }
    gp_level *top = gp_top(pyramid);
    if (pyramid->count > 1 && top->map->computed) {
        gpyr_map *stored = NULL;
        GP_TRY(gp_map_store(context, top->map, &stored, carved ? &top->down : NULL));
        gpyr_map_free(top->map);
        top->map = stored;
    }
    return GPYR_OK;
}

/* Stores the top, and moves the rule's kernel over to its new ids. */
static gpyr_status leave_skeleton(gpyr_context *context, gp_builder *builder, round_step *step) {
    GP_TRY(gp_routes_close(context, builder));
    GP_TRY(gp_implicit_spell_out(context, builder->pyramid->implicit));
    const gp_level *top = gp_top(builder->pyramid);
    gpyr_kernel *moved = NULL;
    GP_TRY(gpyr_kernel_create(context, top->map, &moved));
    for (gpyr_dart dart = 0; dart < top->map->limit; dart++) {
        moved->marks[dart] = step->kernel->marks[gp_down(top, dart)];
    }
    moved->marked = step->kernel->marked;
    gpyr_kernel_free(step->kernel);
    step->kernel = moved;
    return GPYR_OK;
}

static gpyr_status take_route(gpyr_context *context, gp_builder *builder, round_step *step) {
    const gpyr_pyramid *pyramid = builder->pyramid;
    const gpyr_map *top = gp_top(pyramid)->map;
    if (step->kernel) {
        GP_TRY(is_on_skeleton(pyramid) ? leave_skeleton(context, builder, step) : GPYR_OK);
        return by_kernels(context, builder, step);
    }
    if (is_on_skeleton(pyramid)) {
        return on_skeleton(context, builder, step);
    }
    return pyramid->implicit && !gp_first_attribute(top) && top->dimension > 1
               ? in_place(context, builder, step)
               : by_kernels(context, builder, step);
}

gpyr_status gp_routes_take(gpyr_context *context, gp_builder *builder, int number, int64_t end,
                           gpyr_kernel *kernel) {
    const gp_irregular *state = gp_irregular_of(builder->pyramid);
    const int top = state->count - 1;
    const int64_t begin = gp_merges_below(state, top);
    round_step step = {number, end > begin,
                       gp_forest_create(context, state->layers[top].region_count + 1), kernel};
    for (int64_t k = begin; step.groups && k < end; k++) {
        gp_forest_join(step.groups, gp_pixel_region(state, top, state->merges.pixels[2 * k]),
                       gp_pixel_region(state, top, state->merges.pixels[2 * k + 1]));
    }
    const gpyr_status status =
        step.groups ? take_route(context, builder, &step) : GPYR_ERROR_MEMORY;
    gp_free(step.groups);
    gpyr_kernel_free(step.kernel);
    return status;
}

gpyr_status gp_routes_take_all(gpyr_context *context, gp_builder *builder) {
    GP_TRY(gp_routes_open(context, builder));
    for (int k = 0; k < builder->ends.count; k++) {
        GP_TRY(gp_progress(context, "making levels", k, builder->ends.count));
        GP_TRY(gp_routes_take(context, builder, k + 1, builder->ends.items[k], NULL));
    }
    return gp_routes_close(context, builder);
}

void gp_routes_release(gp_builder *builder) {
    gpyr_list_free(&builder->ends);
    gp_pairs_release(&builder->pairs);
    gp_field_release(&builder->field);
}
