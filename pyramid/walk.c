/* Connecting walks, and the ancestors and windows that follow from them.
 *
 * The walk of a surviving dart for alpha_i is the path that Definition 5 takes through the darts
 * that go, and it ends at the dart's alpha_i in the upper level. Each mark that it meets says
 * which involution comes next, so a walk over many steps needs only the lowest map and each
 * dart's mark. Windows and ancestors follow walks, or spread across the cells that went. */
#include "pyramid/walk.h"

#include "pyramid/implicit.h"
#include "pyramid/sparse.h"

static const gpyr_map *floor_of(gp_span s) {
    return s.pyramid->levels[s.low].map;
}

/* The mark with which a dart goes within the span, or 0. `*last` is then its last level. */
static gp_mark destiny(gp_span s, gpyr_dart dart, int *last) {
    const gp_implicit *implicit = s.pyramid->implicit;
    if (implicit && s.low < s.high) {
        const gp_going going = gp_going_of(implicit, dart);
        *last = going.level - 1;
        return going.level != 0 && going.level <= s.high ? going.mark : 0;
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
static gpyr_status follow(gpyr_context *context, gp_span s, int i, gpyr_dart *dart,
                          gpyr_list *darts) {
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

gpyr_status gp_kernel_walk(gpyr_context *context, gp_span s, int i, gpyr_dart dart,
                           gpyr_list *darts) {
    dart = gpyr_pyramid_link(s.pyramid, s.high, dart, s.low);
    GP_TRY(gp_list_push(context, darts, dart));
    return follow(context, s, i, &dart, darts);
}

/* Goes back along the walk of one step that enters a cell by `dart`. The walk may be a cycle. */
static gpyr_dart heir_of(gp_span step, gpyr_dart dart) {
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
static gpyr_status widen(gpyr_context *context, gp_span step, gpyr_list *darts) {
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
    gp_span span;
    int i;
    gp_table seen;
    gpyr_list seeds, cell;
    gpyr_list firsts;   /* the smallest dart of each cell that has been searched */
    bool whole;         /* otherwise it stops at the first survivor */
    gp_table *known;    /* or NULL: by such a dart, the survivor that was found, plus 1 */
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
    gp_span until = s->span;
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

/* Whether an earlier search came by this dart, and so has the answer. */
static bool recalls(search *s, gpyr_dart dart) {
    const int64_t noted = s->known ? gp_table_get(s->known, dart) : GPYR_NONE;
    if (noted != GPYR_NONE) {
        s->survivor = noted - 1;
    }
    return noted != GPYR_NONE;
}

static gpyr_status sweep(gpyr_context *context, search *s) {
    for (int64_t visits = 1; s->seeds.count > 0;) {
        s->cell.count = 0;
        GP_TRY(meet(context, s, s->seeds.items[--s->seeds.count]));
        gpyr_dart first = INT64_MAX;
        for (int64_t k = 0; k < s->cell.count; k++, visits++) {
            first = gp_min(first, s->cell.items[k]);
            GP_TRY(visit(context, s, s->cell.items[k]));
            if (!s->whole && (s->survivor != GPYR_NONE || recalls(s, s->cell.items[k]))) {
                return GPYR_OK;
            }
            if (visits % GP_DARTS_A_PIECE == 0) {
                GP_TRY(gp_progress(context, "searching", visits, floor_of(s->span)->count));
            }
        }
        if (s->cell.count > 0) {
            GP_TRY(gp_list_push(context, &s->firsts, first));
        }
    }
    return GPYR_OK;
}

static gpyr_status finish(search *s, gpyr_status status) {
    gp_table_free(&s->seen);
    gpyr_list_free(&s->seeds);
    gpyr_list_free(&s->cell);
    gpyr_list_free(&s->firsts);
    return status;
}

static gpyr_status find_survivor(gpyr_context *context, search *s, gpyr_dart dart) {
    GP_TRY(gp_list_push(context, &s->seeds, dart));
    GP_TRY(sweep(context, s));
    for (int64_t k = 0; s->known && k < s->firsts.count; k++) {
        GP_TRY(gp_table_put(context, s->known, s->firsts.items[k], s->survivor + 1));
    }
    return GPYR_OK;
}

gpyr_status gp_kernel_ancestor(gpyr_context *context, gp_span span, int i, gp_table *known,
                               gpyr_dart *dart) {
    if (i == GPYR_DART) {
        for (int level = span.low; level < span.high && *dart != GPYR_NONE; level++) {
            *dart = heir_of((gp_span){span.pyramid, level, level + 1}, *dart);
        }
        return GPYR_OK;
    }
    search s = {.span = span, .i = i, .known = known, .survivor = GPYR_NONE};
    const gpyr_status status = find_survivor(context, &s, *dart);
    *dart = gpyr_pyramid_link(span.pyramid, span.low, s.survivor, span.high);
    return finish(&s, status);
}

gpyr_status gp_kernel_window(gpyr_context *context, gp_span span, int i, gpyr_list *darts) {
    if (i == GPYR_DART) {
        for (int level = span.high; level > span.low; level--) {
            GP_TRY(widen(context, (gp_span){span.pyramid, level - 1, level}, darts));
        }
        return GPYR_OK;
    }
    for (int64_t k = 0; k < darts->count; k++) {
        darts->items[k] = gpyr_pyramid_link(span.pyramid, span.high, darts->items[k], span.low);
    }
    search s = {.span = span, .i = i, .whole = true, .seeds = *darts};
    const gpyr_status status = sweep(context, &s);
    *darts = s.seeds;
    s.seeds = (gpyr_list){0};
    return finish(&s, status == GPYR_OK ? gp_list_append(context, darts, &s.firsts, 0) : status);
}
