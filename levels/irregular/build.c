/* Runs a rule round after round, until one neither merges nor marks anything. At the start of each
 * round the graph describes the regions that the merges so far have made.
 *
 * The user's own rule may look at the map, so each of its rounds becomes levels at once. A built-in
 * one is only planned, and the levels are made when its graph has been released. */
#include "levels/irregular/builder.h"
#include "levels/irregular/options.h"
#include "levels/irregular/round/round.h"

typedef struct build {
    gp_builder builder;
    gp_method method;
    bool live; /* rounds become levels at once */
    int rounds;
    uint64_t stream;
    gpyr_image *lab;
    gp_graph graph;
    gp_merger merger;
} build;

/* Ends a round with the merges up to `end`; it frees the kernel, which may be NULL. */
static gpyr_status end_round(gpyr_context *context, build *b, int64_t end, gpyr_kernel *kernel) {
    b->rounds++;
    return b->live ? gp_routes_take(context, &b->builder, b->rounds, end, kernel)
                   : gp_list_push(context, &b->builder.ends, end);
}

static gpyr_status open_round(gpyr_context *context, build *b, gp_round *round) {
    GP_TRY(gp_graph_read(context, &b->graph));
    const gp_graph *graph = &b->graph;
    const gpyr_pyramid *pyramid = b->builder.pyramid;
    *round = (gp_round){.shown = {.number = b->rounds + 1,
                                  .options = &b->builder.options,
                                  .pyramid = pyramid,
                                  .level = pyramid->count - 1,
                                  .map = gp_top(pyramid)->map,
                                  .channels = graph->sight.image->layout.channels,
                                  .region_count = graph->region_count,
                                  .size = graph->size,
                                  .mean = graph->mean,
                                  .variance = graph->variance,
                                  .contact_count = graph->contact_count,
                                  .contacts = graph->contacts},
                        .groups = gp_forest_create(context, graph->region_count + 1),
                        .graph = graph,
                        .merger = &b->merger,
                        .stream = &b->stream};
    if (!round->groups) {
        return GPYR_ERROR_MEMORY;
    }
    return b->live ? gpyr_kernel_create(context, round->shown.map, &round->shown.kernel) : GPYR_OK;
}

static gpyr_status play_round(gpyr_context *context, build *b, gp_round *round, bool *complete) {
    GP_TRY(open_round(context, b, round));
    const gpyr_status status = b->method.rule(context, &round->shown);
    gp_round_release_blocks(round);
    GP_TRY(status);
    gpyr_kernel *kernel = round->shown.kernel;
    if (!kernel || kernel->marked == 0) {
        *complete = round->merges == 0;
        GP_TRY(*complete ? GPYR_OK : end_round(context, b, b->merger.merges->count, NULL));
        return *complete ? GPYR_OK : gp_graph_merge(context, &b->graph, round->groups);
    }
    round->shown.kernel = NULL;
    GP_TRY(end_round(context, b, b->merger.merges->count, kernel));
    const gp_layer *merged = &gp_irregular_of(b->builder.pyramid)->layers[round->shown.level + 1];
    return merged->up ? gp_graph_raise(context, &b->graph, merged->up, merged->region_count)
                      : GPYR_OK;
}

static gpyr_status play(gpyr_context *context, build *b) {
    for (bool complete = false; !complete;) {
        GP_TRY(gp_progress(context, "decimating", b->merger.merges->count, b->merger.most + 1));
        const int number = b->rounds + 1;
        gp_round round = {0};
        const gpyr_status status = play_round(context, b, &round, &complete);
        gpyr_kernel_free(round.shown.kernel);
        gp_free(round.groups);
        if (status != GPYR_OK) {
            gp_blame(context, "round %d", number);
            return status;
        }
    }
    return GPYR_OK;
}

/* Each round halves the regions. */
static gpyr_status order(gpyr_context *context, build *b) {
    const int64_t pixels = b->graph.sight.lattice->pixels;
    int64_t end = b->merger.merges->count;
    GP_TRY(b->method.order(context, &b->graph, &b->merger));
    while (end < b->merger.merges->count) {
        end = gp_min(pixels - (pixels - end) / 2, b->merger.merges->count);
        GP_TRY(end_round(context, b, end, NULL));
    }
    return GPYR_OK;
}

static gpyr_status merge(gpyr_context *context, build *b) {
    const gpyr_image *start = b->builder.options.start;
    if (start) {
        GP_TRY(gp_merge_labels(context, &b->graph, b->merger.merges, start));
    } else if (!b->live && b->method.rule == gpyr_rule_boruvka &&
               !gp_merger_is_constrained(&b->merger)) {
        GP_TRY(gp_merge_descending(context, &b->graph, &b->merger));
    }
    if (b->merger.merges->count > 0) {
        GP_TRY(end_round(context, b, b->merger.merges->count, NULL));
    }
    return b->method.order ? order(context, b) : play(context, b);
}

static gpyr_status prepare(gpyr_context *context, build *b) {
    gpyr_pyramid *pyramid = b->builder.pyramid;
    gp_irregular *state = gp_irregular_of(pyramid);
    const gpyr_irregular_options *options = &b->builder.options;
    const gp_lattice *lattice = state->frame.lattice;
    gpyr_map *base = pyramid->levels[0].map;
    GP_TRY(options->encoding == GPYR_EXPLICIT ? gp_irregular_require_darts(context, lattice)
                                              : GPYR_OK);
    GP_TRY(options->prepare ? options->prepare(context, options->user, base) : GPYR_OK);
    GP_TRY(options->setup ? options->setup(context, options->user, pyramid, state->image, base)
                          : GPYR_OK);
    GP_TRY(options->lab ? gp_image_to_lab(context, state->image, &b->lab) : GPYR_OK);
    b->graph = (gp_graph){.sight = {lattice, b->lab ? b->lab : state->image, options->boundary},
                          .has_values = b->method.needs_values,
                          .region_count = lattice->pixels};
    b->merger =
        (gp_merger){.options = options,
                    .merges = &state->merges,
                    .most = gp_max(0, lattice->pixels - gp_max(1, options->target_regions))};
    GP_TRY(gp_merges_reserve(context, &state->merges, lattice->pixels - 1));
    return gp_merger_is_constrained(&b->merger)
               ? gp_shapes_create(context, lattice, &state->merges, &b->merger.shapes)
               : GPYR_OK;
}

gpyr_status gpyr_irregular_build(gpyr_context *context, const gpyr_image *image,
                                 const gpyr_irregular_options *options, gpyr_pyramid **pyramid) {
    build b = {.builder.options = options ? *options : (gpyr_irregular_options){0}};
    options = &b.builder.options;
    GP_TRY(gp_choose_method(context, options, image, &b.method));
    GP_TRY(gpyr_irregular_create(context, image, &b.builder.pyramid));
    b.live = options->rule != NULL;
    b.stream = options->seed;
    gpyr_status status = prepare(context, &b);
    if (status == GPYR_OK && b.live) {
        status = gp_routes_open(context, &b.builder);
    }
    if (status == GPYR_OK) {
        status = merge(context, &b);
    }
    gp_graph_release(&b.graph);
    gp_shapes_free(b.merger.shapes);
    gpyr_image_free(b.lab);
    if (status == GPYR_OK) {
        status = (b.live ? gp_routes_close : gp_routes_take_all)(context, &b.builder);
    }
    gp_routes_release(&b.builder);
    if (status == GPYR_OK) {
        status = gpyr_pyramid_set_encoding(context, b.builder.pyramid, options->encoding);
    }
    return gp_hand_over(status, b.builder.pyramid, pyramid);
}
