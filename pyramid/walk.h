/* Moving between levels: across kernels, and across the steps that a scheme made downward. */
#ifndef PYRAMID_WALK_H
#define PYRAMID_WALK_H

#include "pyramid/pyramid.h"

#include <gpyr/walk.h>

/* The steps from level `low` up to level `high`. */
typedef struct gp_span {
    const gpyr_pyramid *pyramid;
    int low, high;
} gp_span;

/* How a scheme crosses its `downward` steps. In each span, `high` is a downward level and `low` is
 * any level below it: a cell may have pixels and yet leave no trace in a level between. Arguments
 * are checked, and `i` may be GPYR_DART but in a walk. */
typedef struct gp_digitiser {
    /* Appends a dart of each i-cell of `low` to which that of a dart of `high` digitises, in any
     * order and with any repeats. */
    gpyr_status (*window)(gpyr_context *context, gp_span span, int i, gpyr_dart dart,
                          gpyr_list *darts);
    /* Replaces a dart of `low`, which has no link to `high`, by one of an i-cell there whose window
     * holds its own, or by GPYR_NONE. */
    gpyr_status (*ancestor)(gpyr_context *context, gp_span span, int i, gpyr_dart *dart);
    /* Appends the darts of `low` that lead from a dart of `high` to its alpha_i. */
    gpyr_status (*walk)(gpyr_context *context, gp_span span, int i, gpyr_dart dart,
                        gpyr_list *darts);
    /* May be NULL. Appends the pixels of a region of a downward level, in increasing order. */
    gpyr_status (*pixels)(gpyr_context *context, const gpyr_pyramid *pyramid, int64_t region,
                          gpyr_list *pixels);
} gp_digitiser;

/* The highest level of a span that was made before the one below it; `low` if there is none. */
static inline int gp_last_downward(gp_span span) {
    while (span.high > span.low && !span.pyramid->levels[span.high].downward) {
        span.high--;
    }
    return span.high;
}

/* The rest is for spans of kernels alone, which may have no step. */

/* Appends the walk of a dart of `high`. */
gpyr_status gp_kernel_walk(gpyr_context *context, gp_span span, int i, gpyr_dart dart,
                           gpyr_list *darts);

/* Replaces a dart of `low` by its ancestor. Calls with one span and `i` may share a table `known`,
 * so as not to search a cell twice; or it is NULL. */
gpyr_status gp_kernel_ancestor(gpyr_context *context, gp_span span, int i, gp_table *known,
                               gpyr_dart *dart);

/* Replaces darts of `high` by the union of their windows, in no order. */
gpyr_status gp_kernel_window(gpyr_context *context, gp_span span, int i, gpyr_list *darts);

/* Appends the items of `more` from index `first` on. */
static inline gpyr_status gp_list_append(gpyr_context *context, gpyr_list *list,
                                         const gpyr_list *more, int64_t first) {
    for (int64_t k = first; k < more->count; k++) {
        GP_TRY(gp_list_push(context, list, more->items[k]));
    }
    return GPYR_OK;
}

#endif
