/* The working form of a level: half the size of a stored map, and changed in place.
 *
 * In every level of an irregular pyramid alpha_n(d) = d ^ 1, and alpha_n commutes with the
 * involutions up to alpha_(n-2). So one row serves the *pair* p of the darts 2p and 2p + 1:
 *
 *     alpha_0(2p), ..., alpha_(n-2)(2p), alpha_(n-1)(2p), alpha_(n-1)(2p + 1)
 *
 * Removed pairs stay, with their mark, until gp_pairs_compact(). */
#ifndef LEVELS_IRREGULAR_PAIRS_H
#define LEVELS_IRREGULAR_PAIRS_H

#include "gmap/ranks.h"
#include "levels/irregular/field.h"
#include "levels/irregular/skeleton/skeleton.h"

typedef struct gp_pairs {
    int dimension;
    int64_t count; /* of rows */
    uint32_t *rows;
    /* By pair: the mark of a removal, or else a note without the bit GP_REMOVED. */
    gp_mark *marks;
    /* Union-find, with room for darts, of the cells of dimension `found`; GPYR_NONE if stale. */
    uint32_t *forest;
    int found;
} gp_pairs;

enum { GP_REMOVED = 16 * GPYR_REMOVE, GP_PAIR_GRAIN = 1 << 16 };

/* Where pairs lie among the regions. */
typedef struct gp_places {
    gp_links origin; /* by dart, its id in the grid */
    const gp_field *field;
} gp_places;

static inline gp_sides gp_pair_sides(const gp_places *places, int64_t pair) {
    return gp_field_sides(places->field, gp_links_get(places->origin, 2 * pair));
}

/* Those that make pairs leave them fit to be released after a failure. */
gpyr_status gp_pairs_allocate(gpyr_context *context, int dimension, int64_t count, gp_pairs *pairs);
void gp_pairs_release(gp_pairs *pairs);

/* From a stored level without gaps. */
gpyr_status gp_pairs_from_map(gpyr_context *context, const gpyr_map *map, gp_pairs *pairs);

/* From a grid of two or more dimensions, less the facets inside the field's regions, which are
 * recorded as gone at level 1. `origin` receives the grid id of each dart. */
gpyr_status gp_pairs_from_grid(gpyr_context *context, const gp_field *field, gp_implicit *implicit,
                               gp_pairs *pairs, gp_links *origin);

/* A computed map that borrows compact pairs. */
gpyr_status gp_pairs_view(gpyr_context *context, gp_pairs *pairs, gpyr_map **map);

/* Removes from compact pairs the facets between the field's regions that `up` merges. */
gpyr_status gp_pairs_merge(gpyr_context *context, gp_pairs *pairs, const gp_places *places,
                           const uint32_t *up);

/* What a pass of gp_pairs_simplify() removed. */
typedef struct gp_savings {
    int64_t darts;
    int64_t joining;  /* vertices or edges that lay between two (i+1)-cells */
    int64_t dangling; /* edges that hung into a face */
} gp_savings;

/* Removes i-cells of degree two, for an i below n - 1, and at most once for each i between two
 * compactions. `places` is read only if i is 2 or more. */
gpyr_status gp_pairs_simplify(gpyr_context *context, gp_pairs *pairs, const gp_places *places,
                              int i, gp_savings *savings);

/* Leaves the i-cells in the forest, and counts them. */
gpyr_status gp_pairs_find_cells(gpyr_context *context, gp_pairs *pairs, int i, int64_t *count);

gpyr_status gp_pairs_count(gpyr_context *context, gp_pairs *pairs, gp_level_counts *census);

/* Drops the removed pairs and their origins, and records those of i-cells as gone at levels[i]. */
gpyr_status gp_pairs_compact(gpyr_context *context, gp_pairs *pairs, gp_links *origin,
                             gp_implicit *implicit, const int *levels);

static inline uint32_t *gp_pair_row(const gp_pairs *pairs, int64_t pair) {
    return pairs->rows + pair * (pairs->dimension + 1);
}

static inline bool gp_pair_is_removed(const gp_pairs *pairs, int64_t pair) {
    return pairs->marks[pair] & GP_REMOVED;
}

static inline uint32_t gp_pairs_alpha(const gp_pairs *pairs, int i, uint32_t dart) {
    const uint32_t *row = gp_pair_row(pairs, dart >> 1);
    if (i < pairs->dimension - 1) {
        return row[i] ^ (dart & 1);
    }
    return i < pairs->dimension ? row[i + (int)(dart & 1)] : dart ^ 1;
}

/* Pairs or darts; release `items` with gp_free(). */
typedef struct gp_pair_list {
    uint32_t *items;
    int64_t count, capacity;
} gp_pair_list;

/* Room for the neighbours of one more pair. */
static inline gpyr_status gp_pair_list_reserve(gpyr_context *context, gp_pair_list *list) {
    const int64_t needed = list->count + GPYR_MAX_DIMENSION + 1;
    return needed <= list->capacity
               ? GPYR_OK
               : gp_reserve(context, &list->items, &list->capacity, needed, sizeof *list->items);
}

static inline gpyr_status gp_pair_list_push(gpyr_context *context, gp_pair_list *list,
                                            uint32_t item) {
    GP_TRY(gp_pair_list_reserve(context, list));
    list->items[list->count++] = item;
    return GPYR_OK;
}

/* The new id of a dart when only the pairs of the set are kept. */
static inline uint32_t gp_dart_rank(const gp_ranks *set, uint32_t dart) {
    return gp_rank(set, dart >> 1) << 1 | (dart & 1);
}

#endif
