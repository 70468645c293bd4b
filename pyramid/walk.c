/* Connecting walks, and the ancestors and windows that follow from them.
 *
 * The walk of a surviving dart for alpha_i is the path that Definition 5 takes through the darts
 * that go, and it ends at the dart's alpha_i in the upper level. Each mark that it meets says
 * which involution comes next, so a walk over many steps needs only the lowest map and each
 * dart's mark. Windows and ancestors follow walks, or spread across the cells that went. */
#include "pyramid/implicit.h"
#include "pyramid/sparse.h"

#include <gpyr/walk.h>

/* The steps from level `low` up to level `high`, seen from the darts of `low`. */
typedef struct span {
    const gpyr_pyramid *pyramid;
    int low, high;
} span;

static const gpyr_map *floor_of(span s) {
    return s.pyramid->levels[s.low].map;
}

/* The mark with which a dart goes within the span, or 0. `*last` is then its last level. */
static gp_mark destiny(span s, gpyr_dart dart, int *last) {
    const gp_implicit *implicit = s.pyramid->implicit;
    if (implicit && s.low < s.high) {
        *last = implicit->levels[dart] - 1;
        return gp_implicit_lacks(implicit, s.high, dart) ? implicit->marks[dart] : 0;
    }
    for (*last = s.low; *last < s.high; ++*last) {
        const gp_level *next = &s.pyramid->levels[*last + 1];
        const gp_mark mark = gp_step_mark(next, dart);
        if (mark != 0) {
            return mark;
        }
        dart = gp_up(next, dart);
    }
    return 0;
}

/* Moves a dart that outlives the span along its walk, appending each dart to `darts` if given. */
static gpyr_status follow(gpyr_context *context, span s, int i, gpyr_dart *dart, gpyr_list *darts) {
    for (;;) {
        *dart = gp_alpha(floor_of(s), i, *dart);
        if (darts) {
            GP_TRY(gp_list_push(context, darts, *dart));
        }
        int last = 0;
        const gp_mark mark = destiny(s, *dart, &last);
        if (mark == 0) {
            return GPYR_OK;
        }
        i = gp_walk_turn(mark, i);
    }
}

/* `level`, which has the dart, is one end of the span. */
static gpyr_status require_span(gpyr_context *context, span s, int level, int i, gpyr_dart dart) {
    GP_TRY(gp_require_level(context, s.pyramid, s.low));
    GP_TRY(gp_require_level(context, s.pyramid, s.high));
    if (s.low > s.high) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT, "level %d is not below level %d", s.low,
                       s.high);
    }
    for (int k = s.low + 1; k <= s.high && !s.pyramid->implicit; k++) {
        if (s.pyramid->levels[k].downward) {
            return GP_FAIL(context, GPYR_ERROR_ARGUMENT,
                           "level %d was made from level %d, so no kernel leads up from it", k - 1,
                           k);
        }
    }
    GP_TRY(gp_require_dart(context, s.pyramid->levels[level].map, dart));
    return i == GPYR_DART ? GPYR_OK : gp_require_dimension(context, floor_of(s), i);
}

gpyr_status gpyr_pyramid_walk(gpyr_context *context, const gpyr_pyramid *pyramid, int level, int i,
                              gpyr_dart dart, int below, gpyr_list *darts) {
    const span s = {pyramid, below, level};
    GP_TRY(require_span(context, s, level, i, dart));
    GP_TRY(gp_require_dimension(context, floor_of(s), i));
    dart = gpyr_pyramid_link(pyramid, level, dart, below);
    darts->count = 0;
    GP_TRY(gp_list_push(context, darts, dart));
    return follow(context, s, i, &dart, darts);
}

/* Goes back along the walk of one step that enters a cell by `dart`. The walk may be a cycle. */
static gpyr_dart heir_of(span step, gpyr_dart dart) {
    int last = 0;
    gp_mark mark = destiny(step, dart, &last);
    const int i = gp_fate_of(mark).dimension;
    gpyr_dart at = dart;
    while (mark != 0) {
        at = gp_alpha(floor_of(step), i, at);
        mark = destiny(step, at, &last);
        if (mark != 0) {
            at = gp_alpha(floor_of(step), gp_crossing(mark), at);
            if (at == dart) {
                return GPYR_NONE;
            }
        }
    }
    return gpyr_pyramid_link(step.pyramid, step.low, at, step.high);
}

/* Takes darts down one step, and adds those by which their walks enter a cell. */
static gpyr_status widen(gpyr_context *context, span step, gpyr_list *darts) {
    const gpyr_map *map = floor_of(step);
    for (int64_t k = darts->count; k-- > 0;) {
        darts->items[k] = gpyr_pyramid_link(step.pyramid, step.high, darts->items[k], step.low);
        for (int i = 0, last = 0; i <= map->dimension; i++) {
            gpyr_dart at = gp_alpha(map, i, darts->items[k]);
            for (gp_mark mark = destiny(step, at, &last); mark; mark = destiny(step, at, &last)) {
                GP_TRY(gp_list_push(context, darts, at));
                at = gp_alpha(map, i, gp_alpha(map, gp_crossing(mark), at));
            }
        }
    }
    return GPYR_OK;
}

/* A search through the i-cells that merge within a span. */
typedef struct search {
    span span;
    int i;
    gp_table seen;
    gpyr_list seeds, cell;
    gpyr_list *firsts;  /* NULL to stop at the first survivor */
    gpyr_dart survivor; /* or GPYR_NONE */
} search;

static gpyr_status meet(gpyr_context *context, search *s, gpyr_dart dart) {
    bool fresh = false;
    GP_TRY(gp_sparse_add(context, &s->seen, dart, &fresh));
    return fresh ? gp_list_push(context, &s->cell, dart) : GPYR_OK;
}

/* Where a dart goes with a cell that lies between i-cells, the one across is that of its alpha_i
 * in the last level that has it. */
static gpyr_status visit(gpyr_context *context, search *s, gpyr_dart dart) {
    span until = s->span;
    const gp_mark mark = destiny(s->span, dart, &until.high);
    if (mark == 0) {
        s->survivor = dart;
    } else if (gp_crossing(mark) == s->i) {
        gpyr_dart across = dart;
        GP_TRY(follow(context, until, s->i, &across, NULL));
        GP_TRY(gp_list_push(context, &s->seeds, across));
    }
    const gpyr_map *map = floor_of(s->span);
    for (int j = 0; j <= map->dimension; j++) {
        GP_TRY(j == s->i ? GPYR_OK : meet(context, s, gp_alpha(map, j, dart)));
    }
    return GPYR_OK;
}

static gpyr_status sweep(gpyr_context *context, search *s, gpyr_dart start) {
    GP_TRY(gp_list_push(context, &s->seeds, start));
    for (int64_t visits = 1; s->seeds.count > 0;) {
        s->cell.count = 0;
        GP_TRY(meet(context, s, s->seeds.items[--s->seeds.count]));
        gpyr_dart first = INT64_MAX;
        for (int64_t k = 0; k < s->cell.count; k++, visits++) {
            first = gp_min(first, s->cell.items[k]);
            GP_TRY(visit(context, s, s->cell.items[k]));
            if (!s->firsts && s->survivor != GPYR_NONE) {
                return GPYR_OK;
            }
            if (visits % GP_DARTS_A_PIECE == 0) {
                GP_TRY(gp_progress(context, "searching", visits, floor_of(s->span)->count));
            }
        }
        if (s->firsts && s->cell.count > 0) {
            GP_TRY(gp_list_push(context, s->firsts, first));
        }
    }
    return GPYR_OK;
}

static gpyr_status search_from(gpyr_context *context, span steps, int i, gpyr_dart *dart,
                               gpyr_list *firsts) {
    search s = {.span = steps, .i = i, .firsts = firsts, .survivor = GPYR_NONE};
    const gpyr_status status = sweep(context, &s, *dart);
    *dart = s.survivor;
    gp_table_free(&s.seen);
    gpyr_list_free(&s.seeds);
    gpyr_list_free(&s.cell);
    return status;
}

gpyr_status gpyr_pyramid_ancestor(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                                  int i, gpyr_dart dart, int above, gpyr_dart *ancestor) {
    const span s = {pyramid, level, above};
    GP_TRY(require_span(context, s, level, i, dart));
    if (i != GPYR_DART) {
        GP_TRY(search_from(context, s, i, &dart, NULL));
        *ancestor = gpyr_pyramid_link(pyramid, level, dart, above);
        return GPYR_OK;
    }
    for (; level < above && dart != GPYR_NONE; level++) {
        dart = heir_of((span){pyramid, level, level + 1}, dart);
    }
    *ancestor = dart;
    return GPYR_OK;
}

gpyr_status gpyr_pyramid_window(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                                int i, gpyr_dart dart, int below, gpyr_list *darts) {
    const span s = {pyramid, below, level};
    GP_TRY(require_span(context, s, level, i, dart));
    darts->count = 0;
    if (i == GPYR_DART) {
        GP_TRY(gp_list_push(context, darts, dart));
        for (; level > below; level--) {
            GP_TRY(widen(context, (span){pyramid, level - 1, level}, darts));
        }
    } else {
        dart = gpyr_pyramid_link(pyramid, level, dart, below);
        GP_TRY(search_from(context, s, i, &dart, darts));
    }
    gp_list_sort(darts, 1);
    return GPYR_OK;
}

gpyr_status gpyr_pyramid_receptive_field(gpyr_context *context, const gpyr_pyramid *pyramid,
                                         int level, int i, gpyr_dart dart, gpyr_list *darts) {
    return gpyr_pyramid_window(context, pyramid, level, i, dart, 0, darts);
}
