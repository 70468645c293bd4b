/* Runs a rule round after round, until one neither merges nor marks anything. At the start of each
 * round the graph and the field describe the regions of the top level. */
#include "gmap/attribute.h"
#include "levels/irregular/builder.h"

#include <string.h>

static const struct {
    const char *name;
    gpyr_rule *rule;
} rules[] = {{"components", gpyr_rule_components},
             {"mean", gpyr_rule_mean},
             {"stochastic", gpyr_rule_stochastic},
             {"adaptive", gpyr_rule_adaptive},
             {"boruvka", gpyr_rule_boruvka}};

const char *gpyr_rule_name(int index) {
    return index >= 0 && (size_t)index < GP_LENGTH(rules) ? rules[index].name : NULL;
}

static gpyr_status choose_rule(gpyr_context *context, const gpyr_irregular_options *options,
                               gpyr_rule **rule) {
    const char *name = options->rule_name ? options->rule_name : "boruvka";
    *rule = options->rule;
    for (size_t k = 0; !*rule && k < GP_LENGTH(rules); k++) {
        *rule = strcmp(name, rules[k].name) == 0 ? rules[k].rule : NULL;
    }
    return *rule ? GPYR_OK
                 : GP_FAIL(context, GPYR_ERROR_ARGUMENT,
                           "unknown rule \"%s\"; the rules are components, mean, stochastic, "
                           "adaptive and boruvka",
                           name);
}

static gpyr_status check_options(gpyr_context *context, const gpyr_irregular_options *options) {
    GP_TRY(GP_CHECK_RESERVED(context, options));
    if (!(options->threshold >= 0)) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT, "the threshold is negative or NaN");
    }
    if (options->target_regions < 0) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT, "the target number of regions is negative");
    }
    if (options->encoding != GPYR_IMPLICIT && options->encoding != GPYR_EXPLICIT) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT, "unknown encoding %d", (int)options->encoding);
    }
    return GPYR_OK;
}

static gpyr_status open_round(gpyr_context *context, gp_builder *builder, int number,
                              gp_round *round) {
    const gp_graph *graph = &builder->graph;
    *round = (gp_round){.shown = {.number = number,
                                  .options = &builder->options,
                                  .pyramid = builder->pyramid,
                                  .level = builder->pyramid->count - 1,
                                  .map = gp_top(builder->pyramid)->map,
                                  .channels = graph->channels,
                                  .region_count = graph->region_count,
                                  .size = graph->size,
                                  .mean = graph->mean,
                                  .variance = graph->variance,
                                  .contact_count = graph->contact_count,
                                  .contacts = graph->contacts},
                        .groups = gp_forest_create(context, graph->region_count + 1),
                        .stream = &builder->stream};
    return round->groups ? gpyr_kernel_create(context, round->shown.map, &round->shown.kernel)
                         : GPYR_ERROR_MEMORY;
}

static gpyr_status play_round(gpyr_context *context, gp_builder *builder, gpyr_rule *rule,
                              gp_round *round, bool *complete) {
    const gpyr_status status = rule(context, &round->shown);
    gp_round_release_blocks(round);
    GP_TRY(status);
    const bool marked = round->shown.kernel->marked > 0;
    *complete = !marked && round->merges == 0;
    if (*complete) {
        return GPYR_OK;
    }
    const gpyr_map *map = round->shown.map;
    const bool in_place =
        builder->pyramid->implicit && !marked && !gp_first_attribute(map) && map->dimension > 1;
    GP_TRY(in_place ? gp_round_in_place(context, builder, round)
                    : gp_round_by_kernels(context, builder, round));
    const gp_layer *merged = &gp_irregular_of(builder->pyramid)->layers[round->shown.level + 1];
    return merged->up ? gp_graph_raise(context, &builder->graph, merged->up, merged->region_count)
                      : GPYR_OK;
}

static gpyr_status play(gpyr_context *context, gp_builder *builder, gpyr_rule *rule) {
    bool complete = false;
    for (int number = 1; !complete; number++) {
        const int64_t pixels = builder->field.lattice->pixels;
        GP_TRY(gp_progress(context, "decimating", pixels - builder->graph.region_count, pixels));
        gp_round round;
        gpyr_status status = open_round(context, builder, number, &round);
        if (status == GPYR_OK) {
            status = play_round(context, builder, rule, &round, &complete);
        }
        gpyr_kernel_free(round.shown.kernel);
        gp_free(round.groups);
        if (status != GPYR_OK) {
            gp_blame(context, "round %d", number);
            return status;
        }
    }
    return GPYR_OK;
}

static gpyr_status build(gpyr_context *context, gp_builder *builder, gpyr_rule *rule) {
    gpyr_pyramid *pyramid = builder->pyramid;
    const gp_irregular *state = gp_irregular_of(pyramid);
    const gpyr_irregular_options *options = &builder->options;
    gpyr_map *base = pyramid->levels[0].map;
    if (options->prepare) {
        GP_TRY(options->prepare(context, options->user, base));
    }
    /* Converting at the end is quicker, but would take attributes through their hooks twice. */
    if (options->encoding == GPYR_IMPLICIT || !gp_first_attribute(base)) {
        GP_TRY(gpyr_pyramid_set_encoding(context, pyramid, GPYR_IMPLICIT));
    }
    GP_TRY(gp_field_create(context, state->frame.lattice, &builder->field));
    GP_TRY(gp_graph_create(context, state->image, state->frame.lattice, &builder->graph));
    GP_TRY(play(context, builder, rule));
    if (builder->pairs.rows) {
        gpyr_map *stored = NULL;
        GP_TRY(gp_map_store(context, gp_top(pyramid)->map, &stored, NULL));
        gpyr_map_free(gp_top(pyramid)->map);
        gp_top(pyramid)->map = stored;
    }
    return GPYR_OK;
}

gpyr_status gpyr_irregular_build(gpyr_context *context, const gpyr_image *image,
                                 const gpyr_irregular_options *options, gpyr_pyramid **pyramid) {
    gp_builder builder = {.options = options ? *options : (gpyr_irregular_options){0}};
    gpyr_rule *rule = NULL;
    GP_TRY(check_options(context, &builder.options));
    GP_TRY(choose_rule(context, &builder.options, &rule));
    GP_TRY(gpyr_irregular_create(context, image, &builder.pyramid));
    builder.stream = builder.options.seed;
    gpyr_status status = build(context, &builder, rule);
    gp_pairs_release(&builder.pairs);
    gp_graph_release(&builder.graph);
    gp_field_release(&builder.field);
    if (status == GPYR_OK) {
        status = gpyr_pyramid_set_encoding(context, builder.pyramid, builder.options.encoding);
    }
    if (status == GPYR_OK) {
        *pyramid = builder.pyramid;
    } else {
        gpyr_pyramid_free(builder.pyramid);
    }
    return status;
}
