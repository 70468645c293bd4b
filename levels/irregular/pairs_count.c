/* Counts the cells of pairs, each dimension on a thread of its own. */
#include "levels/irregular/pairs.h"

typedef struct counting {
    const gp_pairs *pairs;
    gp_census *census;
} counting;

typedef struct flood {
    gp_pairs pairs;
    int columns[GPYR_MAX_DIMENSION + 1], column_count;
    uint8_t *seen; /* by pair, a bit for each of its darts */
    uint32_t *queue;
    int64_t capacity;
} flood;

static gpyr_status make_room(gpyr_context *context, flood *f, int64_t queued) {
    const int64_t needed = queued + GPYR_MAX_DIMENSION + 1;
    return needed <= f->capacity
               ? GPYR_OK
               : gp_reserve(context, &f->queue, &f->capacity, needed, sizeof *f->queue);
}

/* The queue's end is written whether or not it grows, since a branch there cannot be foreseen. */
static gpyr_status flood_pairs(gpyr_context *context, flood *f, uint32_t first) {
    uint8_t *seen = f->seen;
    int64_t queued = 1;
    f->queue[0] = first;
    seen[first] = 3;
    for (int64_t k = 0; k < queued; k++) {
        GP_TRY(make_room(context, f, queued));
        uint32_t *queue = f->queue;
        const uint32_t *row = gp_pair_row(&f->pairs, queue[k]);
        for (int c = f->column_count; c-- > 0;) {
            const uint32_t pair = row[f->columns[c]] >> 1;
            queue[queued] = pair;
            queued += !seen[pair];
            seen[pair] = 3;
        }
    }
    return GPYR_OK;
}

/* An n-cell has one side of each of its facets, so it is an orbit of darts. */
static gpyr_status flood_darts(gpyr_context *context, flood *f, uint32_t first) {
    const gp_pairs pairs = f->pairs;
    uint8_t *seen = f->seen;
    int64_t queued = 1;
    f->queue[0] = first;
    seen[first >> 1] |= (uint8_t)(1 + (first & 1));
    for (int64_t k = 0; k < queued; k++) {
        GP_TRY(make_room(context, f, queued));
        uint32_t *queue = f->queue;
        const uint32_t from = queue[k];
        for (int i = 0; i < pairs.dimension; i++) {
            const uint32_t dart = gp_pairs_alpha(&pairs, i, from);
            const uint8_t bit = (uint8_t)(1 + (dart & 1));
            queue[queued] = dart;
            queued += !(seen[dart >> 1] & bit);
            seen[dart >> 1] |= bit;
        }
    }
    return GPYR_OK;
}

static gpyr_status count_cells(gpyr_context *context, flood *f, int i, int64_t *cells) {
    GP_TRY(make_room(context, f, 0));
    for (uint32_t pair = 0; pair < f->pairs.count; pair++) {
        f->seen[pair] = gp_pair_is_removed(&f->pairs, pair) ? 3 : 0;
    }
    int64_t count = 0;
    for (uint32_t pair = 0; pair < f->pairs.count; pair++) {
        for (; f->seen[pair] != 3; count++) {
            GP_TRY(i < f->pairs.dimension
                       ? flood_pairs(context, f, pair)
                       : flood_darts(context, f, 2 * pair + (f->seen[pair] & 1)));
        }
    }
    *cells = count;
    return GPYR_OK;
}

static gpyr_status count_dimensions(gpyr_context *context, void *job, int64_t begin, int64_t end) {
    const counting *c = job;
    flood f = {.pairs = *c->pairs, .seen = gp_alloc(context, c->pairs->count, 1)};
    gpyr_status status = f.seen ? GPYR_OK : GPYR_ERROR_MEMORY;
    for (int64_t k = begin; k < end && status == GPYR_OK; k++) {
        const int i = f.pairs.dimension - (int)k; /* the longest first */
        f.column_count = gp_cell_columns(f.pairs.dimension, i, f.columns);
        status = count_cells(context, &f, i, &c->census->cells[i]);
    }
    gp_free(f.seen);
    gp_free(f.queue);
    return status;
}

gpyr_status gp_pairs_count(gpyr_context *context, const gp_pairs *pairs, gp_census *census) {
    int64_t kept = 0;
    for (int64_t pair = 0; pair < pairs->count; pair++) {
        kept += !gp_pair_is_removed(pairs, pair);
    }
    *census = (gp_census){.darts = 2 * kept};
    counting job = {pairs, census};
    const int dimensions = pairs->dimension + 1;
    return gp_parallel(context, "counting cells", dimensions,
                       pairs->count < GP_PAIR_GRAIN ? dimensions : 1, count_dimensions, &job);
}
