/* Finds the cells of pairs by union-find, in one scan that joins each item to its earlier
 * neighbours. A flood would wait for memory at every step; a scan reads the rows in order. */
#include "levels/irregular/pairs.h"

/* The items are pairs, but darts for an n-cell, which has only one side of each of its facets. */
typedef struct piece {
    int64_t sets;
    gp_pair_list crossings; /* an item and then its neighbour in an earlier piece */
} piece;

typedef struct labelling {
    gp_pairs pairs;
    int i;
    int64_t grain;
    piece *pieces;
} labelling;

#define UNROLLED static inline __attribute__((always_inline))

/* Most items are within two steps of their root, and those steps need no branch. */
static inline uint32_t find(uint32_t *forest, uint32_t item) {
    const uint32_t near = forest[forest[item]];
    return forest[near] == near ? near : (forest[item] = gp_forest_find(forest, near));
}

UNROLLED gpyr_status join_back(gpyr_context *context, const gp_pairs *pairs, int i,
                               uint32_t *forest, uint32_t item, uint32_t first, piece *own,
                               int64_t *sets) {
    const int n = pairs->dimension;
    uint32_t root = item;
    ++*sets;
    for (int column = 0; column <= n; column++) {
        if (i == n ? column == n : gp_min(column, n - 1) == i) {
            continue;
        }
        const uint32_t next =
            i == n ? gp_pairs_alpha(pairs, column, item) : gp_pair_row(pairs, item)[column] >> 1;
        if (next >= item) {
            continue;
        }
        if (next < first) {
            GP_TRY(gp_pair_list_push(context, &own->crossings, item));
            GP_TRY(gp_pair_list_push(context, &own->crossings, next));
            continue;
        }
        const uint32_t other = find(forest, next);
        *sets -= other != root;
        if (root != item && other != root) {
            forest[gp_max(other, root)] = (uint32_t)gp_min(other, root);
        }
        root = other < root ? other : root;
    }
    forest[item] = root;
    return GPYR_OK;
}

UNROLLED gpyr_status scan(gpyr_context *context, const labelling *job, int n, int i, int64_t begin,
                          int64_t end) {
    const gp_pairs pairs = {.dimension = n, .rows = job->pairs.rows, .marks = job->pairs.marks};
    uint32_t *forest = job->pairs.forest;
    piece *own = &job->pieces[begin / job->grain];
    const uint32_t items = i == n ? 2 : 1;
    int64_t sets = 0;
    for (uint32_t pair = (uint32_t)begin; pair < end; pair++) {
        for (uint32_t k = 0; k < items && !gp_pair_is_removed(&pairs, pair); k++) {
            GP_TRY(join_back(context, &pairs, i, forest, items * pair + k, items * (uint32_t)begin,
                             own, &sets));
        }
    }
    own->sets = sets;
    return GPYR_OK;
}

/* With constant dimensions the loops over the columns unroll. */
static gpyr_status scan_piece(gpyr_context *context, void *user, int64_t begin, int64_t end) {
    const labelling *job = user;
    switch (10 * job->pairs.dimension + job->i) {
    case 30:
        return scan(context, job, 3, 0, begin, end);
    case 31:
        return scan(context, job, 3, 1, begin, end);
    case 32:
        return scan(context, job, 3, 2, begin, end);
    case 33:
        return scan(context, job, 3, 3, begin, end);
    default:
        return scan(context, job, job->pairs.dimension, job->i, begin, end);
    }
}

gpyr_status gp_pairs_find_cells(gpyr_context *context, gp_pairs *pairs, int i, int64_t *count) {
    uint32_t *forest = pairs->forest;
    /* The sets and their roots are the same however the scan is cut. */
    const int64_t grain = gp_max(GP_PAIR_GRAIN, gp_pieces(pairs->count, 2 * gp_threads(context)));
    const int64_t pieces = gp_pieces(pairs->count, grain);
    labelling job = {*pairs, i, grain, gp_alloc_zeroed(context, pieces, sizeof(piece))};
    if (!job.pieces) {
        return GPYR_ERROR_MEMORY;
    }
    const gpyr_status status =
        gp_parallel(context, "finding cells", pairs->count, grain, scan_piece, &job);
    *count = 0;
    for (piece *own = job.pieces; own < job.pieces + pieces; own++) {
        *count += own->sets;
        for (int64_t k = 0; k < own->crossings.count && status == GPYR_OK; k += 2) {
            *count -= gp_forest_join(forest, own->crossings.items[k], own->crossings.items[k + 1]);
        }
        gp_free(own->crossings.items);
    }
    gp_free(job.pieces);
    pairs->found = i;
    return status;
}

gpyr_status gp_pairs_count(gpyr_context *context, gp_pairs *pairs, gp_level_counts *census) {
    int64_t kept = 0;
    for (int64_t pair = 0; pair < pairs->count; pair++) {
        kept += !gp_pair_is_removed(pairs, pair);
    }
    *census = (gp_level_counts){.darts = 2 * kept};
    /* The facets come last, as simplification needs them first. */
    const int n = pairs->dimension;
    for (int k = 0; k <= n; k++) {
        const int i = (n + k) % (n + 1);
        GP_TRY(gp_pairs_find_cells(context, pairs, i, &census->cells[i]));
    }
    return GPYR_OK;
}
