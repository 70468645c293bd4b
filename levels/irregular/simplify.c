/* The simplification that follows a merging step, for the i-cells of one dimension. Cells go one
 * at a time by Definition 3; being disjoint, they also form one kernel.
 *
 * Of the vertices and edges of degree two, those between different (i+1)-cells go, which is a
 * spanning forest, and then the edges that are left dangling. What stays keeps edges segments and
 * faces discs: a vertex on a closed curve, fictive edges on a torus.
 *
 * Keeping larger cells balls would need dangling edges inside them, which a G-map cannot hold. So
 * from i = 2 on every cell of degree two goes, unless two regions would lose their last facet. */
#include "gmap/table.h"
#include "levels/irregular/pairs.h"

/* Notes in the marks. With i added, those of an earlier dimension need no clearing. */
enum { EXAMINED = 32, WAITING = 64, TRIED = 96 };

typedef struct pass {
    gp_pairs pairs;
    int i;
    int columns[GPYR_MAX_DIMENSION], column_count; /* those that stay in an i-cell */
    gp_pair_list cell;
    gp_pair_list waiting; /* a pair of each cell of degree two that is left for later */
    gp_savings savings;
} pass;

static inline gp_mark note(const pass *p, int kind) {
    return (gp_mark)(kind + p->i);
}

static inline uint32_t alpha(const pass *p, int i, uint32_t dart) {
    return gp_pairs_alpha(&p->pairs, i, dart);
}

/* The precondition of Definition 3 at both darts of a pair. */
static inline bool has_degree_two(const pass *p, uint32_t pair) {
    const int n = p->pairs.dimension, i = p->i;
    const uint32_t *row = gp_pair_row(&p->pairs, pair);
    if (i == n - 2) {
        return (row[n - 1] ^ row[n]) == 1;
    }
    return alpha(p, i + 2, row[i + 1]) == alpha(p, i + 1, row[i + 2]) &&
           (i < n - 3 || alpha(p, i + 2, row[i + 1] ^ 1) == alpha(p, i + 1, row[n]));
}

/* Whether the edge of a pair is alone at this end. */
static inline bool is_free(const pass *p, uint32_t pair) {
    const uint32_t *row = gp_pair_row(&p->pairs, pair);
    return row[1] == row[2];
}

/* Lists the i-cell of a pair, which has no such mark yet, and marks it. */
static gpyr_status gather(gpyr_context *context, pass *p, uint32_t first, gp_mark mark) {
    gp_pair_list *cell = &p->cell;
    gp_mark *marks = p->pairs.marks;
    cell->count = 0;
    GP_TRY(gp_pair_list_push(context, cell, first));
    marks[first] = mark;
    for (int64_t k = 0; k < cell->count; k++) {
        GP_TRY(gp_pair_list_reserve(context, cell));
        uint32_t *items = cell->items;
        int64_t count = cell->count;
        const uint32_t *row = gp_pair_row(&p->pairs, items[k]);
        for (int c = p->column_count; c-- > 0;) {
            const uint32_t pair = row[p->columns[c]] >> 1;
            if (marks[pair] != mark) {
                marks[pair] = mark;
                items[count++] = pair;
            }
        }
        cell->count = count;
    }
    return GPYR_OK;
}

static void mark_cell(pass *p, gp_mark mark) {
    for (int64_t k = p->cell.count; k-- > 0;) {
        p->pairs.marks[p->cell.items[k]] = mark;
    }
}

/* Definition 3 for the listed cell. Returns false, with the cell marked as removed but not counted,
 * if it is a whole component. */
static bool remove_cell(pass *p) {
    const int i = p->i;
    bool attached = false;
    mark_cell(p, gp_mark_of(GPYR_REMOVE, i));
    for (int64_t k = 0; k < p->cell.count; k++) {
        const uint32_t *row = gp_pair_row(&p->pairs, p->cell.items[k]);
        const uint32_t survivor = row[i];
        if (gp_pair_is_removed(&p->pairs, survivor >> 1)) {
            continue;
        }
        uint32_t end = alpha(p, i, row[i + 1]);
        while (gp_pair_is_removed(&p->pairs, end >> 1)) {
            end = alpha(p, i, alpha(p, i + 1, end));
        }
        gp_pair_row(&p->pairs, survivor >> 1)[i] = end ^ (survivor & 1);
        attached = true;
    }
    p->savings.darts += attached ? 2 * p->cell.count : 0;
    return attached;
}

static gpyr_status put_off(gpyr_context *context, pass *p) {
    mark_cell(p, note(p, WAITING));
    return gp_pair_list_push(context, &p->waiting, p->cell.items[0]);
}

static gpyr_status try_to_join(gpyr_context *context, pass *p, uint32_t first) {
    uint32_t *sides = p->pairs.forest;
    const uint32_t near = gp_forest_find(sides, first);
    const uint32_t far = gp_forest_find(sides, gp_pair_row(&p->pairs, first)[p->i + 1] >> 1);
    if (near == far) {
        return p->i == 1 ? put_off(context, p) : GPYR_OK;
    }
    if (remove_cell(p)) {
        gp_forest_join(sides, near, far);
        p->savings.joining++;
    } else {
        mark_cell(p, note(p, EXAMINED));
    }
    return GPYR_OK;
}

static gpyr_status examine(gpyr_context *context, pass *p, uint32_t first) {
    GP_TRY(gather(context, p, first, note(p, EXAMINED)));
    /* Next to the facets the precondition is the same all over the cell. */
    for (int64_t k = 1; k < p->cell.count && p->i < p->pairs.dimension - 2; k++) {
        if (!has_degree_two(p, p->cell.items[k])) {
            return GPYR_OK;
        }
    }
    if (p->i < 2) {
        return try_to_join(context, p, first);
    }
    return remove_cell(p) ? GPYR_OK : put_off(context, p);
}

static gpyr_status scan(gpyr_context *context, pass *p) {
    for (uint32_t pair = 0; pair < p->pairs.count; pair++) {
        if (pair % GP_PAIR_GRAIN == 0) {
            GP_TRY(gp_progress(context, "simplifying", pair, p->pairs.count));
        }
        const gp_mark mark = p->pairs.marks[pair];
        const bool met = mark != 0 && ((mark & GP_REMOVED) || mark % 16 == p->i);
        if (!met && has_degree_two(p, pair)) {
            GP_TRY(examine(context, p, pair));
        }
    }
    return GPYR_OK;
}

/* Removes the waiting edge of a pair if just one end is free, then the edge that this frees, and
 * so on. */
static gpyr_status prune_from(gpyr_context *context, pass *p, uint32_t pair) {
    while (p->pairs.marks[pair] == note(p, WAITING)) {
        const uint32_t opposite = gp_pair_row(&p->pairs, pair)[0] >> 1;
        if (is_free(p, pair) == is_free(p, opposite)) {
            break;
        }
        const uint32_t held = is_free(p, pair) ? opposite : pair;
        GP_TRY(gather(context, p, pair, note(p, TRIED)));
        p->savings.dangling += remove_cell(p);
        pair = gp_pair_row(&p->pairs, held)[1] >> 1;
        if (!is_free(p, pair)) {
            break;
        }
    }
    return GPYR_OK;
}

static gpyr_status prune(gpyr_context *context, pass *p) {
    for (int64_t k = 0; k < p->waiting.count; k++) {
        GP_TRY(prune_from(context, p, p->waiting.items[k]));
    }
    return GPYR_OK;
}

/* Notes that the two regions of a pair have a facet; `*fresh` if none was known. */
static gpyr_status note_facet(gpyr_context *context, const gp_places *places, uint32_t pair,
                              gp_table *known, bool *fresh) {
    const gp_sides sides = gp_pair_sides(places, pair);
    const int64_t key = gp_min(sides.near, sides.far) << 32 | gp_max(sides.near, sides.far);
    if (gp_table_get(known, key) != GPYR_NONE) {
        return GPYR_OK;
    }
    *fresh = true;
    return gp_table_put(context, known, key, 0);
}

/* Each waiting cell is a whole component, and stays only to hold a facet that no other does. */
static gpyr_status drop_remnants(gpyr_context *context, pass *p, const gp_places *places,
                                 gp_table *known) {
    bool needed = false;
    for (uint32_t pair = 0; pair < p->pairs.count && p->waiting.count > 0; pair++) {
        if (!gp_pair_is_removed(&p->pairs, pair) && p->pairs.marks[pair] != note(p, WAITING)) {
            GP_TRY(note_facet(context, places, pair, known, &needed));
        }
    }
    for (int64_t k = 0; k < p->waiting.count; k++) {
        GP_TRY(gather(context, p, p->waiting.items[k], note(p, TRIED)));
        needed = false;
        for (int64_t at = 0; at < p->cell.count; at++) {
            GP_TRY(note_facet(context, places, p->cell.items[at], known, &needed));
        }
        if (!needed) {
            mark_cell(p, gp_mark_of(GPYR_REMOVE, p->i));
            p->savings.darts += 2 * p->cell.count;
        }
    }
    return GPYR_OK;
}

gpyr_status gp_pairs_simplify(gpyr_context *context, gp_pairs *pairs, const gp_places *places,
                              int i, gp_savings *savings) {
    if (i < 2 && pairs->found != i + 1) {
        GP_TRY(gp_pairs_find_cells(context, pairs, i + 1, &(int64_t){0}));
    }
    pairs->found = GPYR_NONE;
    pass p = {.pairs = *pairs, .i = i};
    for (int column = 0; column <= pairs->dimension; column++) {
        if (column != i) {
            p.columns[p.column_count++] = column;
        }
    }
    gp_table known = {0};
    gpyr_status status = scan(context, &p);
    if (status == GPYR_OK) {
        status = i < 2 ? prune(context, &p) : drop_remnants(context, &p, places, &known);
    }
    *savings = p.savings;
    gp_table_free(&known);
    gp_free(p.cell.items);
    gp_free(p.waiting.items);
    return status;
}
