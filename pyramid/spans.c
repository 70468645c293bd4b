/* <gpyr/walk.h>, for one dart or many. A span is cut at its last level that was made downward: the
 * steps above are kernels, and the scheme's digitiser takes all those below in one stride. */
#include "pyramid/walk.h"

static gp_span upper_part(gp_span span) {
    return (gp_span){span.pyramid, gp_last_downward(span), span.high};
}

static gp_span lower_part(gp_span span) {
    return (gp_span){span.pyramid, span.low, gp_last_downward(span)};
}

static bool has_steps(gp_span span) {
    return span.low < span.high;
}

/* `level`, which has the darts, is one end of the span. */
static gpyr_status require_span(gpyr_context *context, gp_span span, int level, int i,
                                const gpyr_dart *darts, int64_t count) {
    GP_TRY(gp_require_level(context, span.pyramid, span.low));
    GP_TRY(gp_require_level(context, span.pyramid, span.high));
    if (span.low > span.high) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT, "level %d is not below level %d", span.low,
                       span.high);
    }
    if (has_steps(lower_part(span)) && !span.pyramid->scheme->digitiser) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT, "no kernel leads up to level %d",
                       gp_last_downward(span));
    }
    if (count < 0) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT, "the count of darts is negative");
    }
    const gpyr_map *map = span.pyramid->levels[level].map;
    for (int64_t k = 0; k < count; k++) {
        GP_TRY(gp_require_dart(context, map, darts[k]));
    }
    return i == GPYR_DART ? GPYR_OK : gp_require_dimension(context, map, i);
}

/* Joins the digitised walks of each move in `moves`. `piece` is scratch. */
static gpyr_status digitise_walk(gpyr_context *context, gp_span span, const gpyr_list *moves,
                                 gpyr_list *piece, gpyr_list *darts) {
    const gpyr_map *map = span.pyramid->levels[span.high].map;
    for (int64_t k = 1; k < moves->count; k++) {
        int i = 0;
        while (gp_alpha(map, i, moves->items[k - 1]) != moves->items[k]) {
            i++;
        }
        piece->count = 0;
        GP_TRY(span.pyramid->scheme->digitiser->walk(context, span, i, moves->items[k - 1], piece));
        const bool joins = darts->count > 0 && piece->count > 0 &&
                           darts->items[darts->count - 1] == piece->items[0];
        GP_TRY(gp_list_append(context, darts, piece, joins));
    }
    return GPYR_OK;
}

static gpyr_status list_walk(gpyr_context *context, gp_span span, int i, gpyr_dart dart,
                             gpyr_list *darts) {
    if (!has_steps(lower_part(span))) {
        return gp_kernel_walk(context, span, i, dart, darts);
    }
    gpyr_list moves = {0}, piece = {0};
    gpyr_status status = gp_kernel_walk(context, upper_part(span), i, dart, &moves);
    if (status == GPYR_OK) {
        status = digitise_walk(context, lower_part(span), &moves, &piece, darts);
    }
    gpyr_list_free(&moves);
    gpyr_list_free(&piece);
    return status;
}

static gpyr_status digitise_window(gpyr_context *context, gp_span span, int i, gpyr_list *darts) {
    gpyr_list cells = *darts;
    *darts = (gpyr_list){0};
    gpyr_status status = GPYR_OK;
    for (int64_t k = 0; status == GPYR_OK && k < cells.count; k++) {
        status = span.pyramid->scheme->digitiser->window(context, span, i, cells.items[k], darts);
    }
    gpyr_list_free(&cells);
    GP_TRY(status);
    /* With no step, this leaves the smallest dart of each cell. */
    return gp_kernel_window(context, (gp_span){span.pyramid, span.low, span.low}, i, darts);
}

static gpyr_status list_window(gpyr_context *context, gp_span span, int i, gpyr_dart dart,
                               gpyr_list *darts) {
    GP_TRY(gp_list_push(context, darts, dart));
    GP_TRY(gp_kernel_window(context, upper_part(span), i, darts));
    if (has_steps(lower_part(span))) {
        GP_TRY(digitise_window(context, lower_part(span), i, darts));
    }
    gp_list_sort_unique(darts);
    return GPYR_OK;
}

static gpyr_status find_ancestor(gpyr_context *context, gp_span span, int i, gp_table *known,
                                 gpyr_dart *dart) {
    const gp_span lower = lower_part(span);
    const gpyr_dart linked = gpyr_pyramid_link(span.pyramid, lower.low, *dart, lower.high);
    if (linked == GPYR_NONE) {
        GP_TRY(span.pyramid->scheme->digitiser->ancestor(context, lower, i, dart));
    } else {
        *dart = linked;
    }
    return *dart == GPYR_NONE ? GPYR_OK
                              : gp_kernel_ancestor(context, upper_part(span), i, known, dart);
}

gpyr_status gpyr_pyramid_walk(gpyr_context *context, const gpyr_pyramid *pyramid, int level, int i,
                              gpyr_dart dart, int below, gpyr_list *darts) {
    const gp_span span = {pyramid, below, level};
    GP_TRY(require_span(context, span, level, i, &dart, 1));
    GP_TRY(gp_require_dimension(context, pyramid->levels[level].map, i));
    darts->count = 0;
    return list_walk(context, span, i, dart, darts);
}

gpyr_status gpyr_pyramid_ancestor(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                                  int i, gpyr_dart dart, int above, gpyr_dart *ancestor) {
    return gpyr_pyramid_ancestors(context, pyramid, level, i, &(gpyr_list){&dart, 1, 0}, above,
                                  ancestor);
}

gpyr_status gpyr_pyramid_window(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                                int i, gpyr_dart dart, int below, gpyr_list *darts) {
    const gp_span span = {pyramid, below, level};
    GP_TRY(require_span(context, span, level, i, &dart, 1));
    darts->count = 0;
    return list_window(context, span, i, dart, darts);
}

gpyr_status gpyr_pyramid_receptive_field(gpyr_context *context, const gpyr_pyramid *pyramid,
                                         int level, int i, gpyr_dart dart, gpyr_list *darts) {
    return gpyr_pyramid_window(context, pyramid, level, i, dart, 0, darts);
}

gpyr_status gpyr_pyramid_ancestors(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                                   int i, const gpyr_list *darts, int above, gpyr_dart *ancestors) {
    const gp_span span = {pyramid, level, above};
    const int64_t count = darts->count;
    gp_table known = {0};
    gpyr_status status = require_span(context, span, level, i, darts->items, count);
    for (int64_t k = 0; status == GPYR_OK && k < count; k++) {
        gpyr_dart dart = darts->items[k];
        status = find_ancestor(context, span, i, count > 1 ? &known : NULL, &dart);
        if (status == GPYR_OK) {
            ancestors[k] = dart;
            status = k % 4096 == 4095 ? gp_progress(context, "following darts", k, count) : status;
        }
    }
    gp_table_free(&known);
    return status;
}
