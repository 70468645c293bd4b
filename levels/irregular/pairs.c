/* Pairs as a map, the removal of facets, and compaction. */
#include "levels/irregular/pairs.h"

#include <string.h>

gpyr_status gp_pairs_allocate(gpyr_context *context, int dimension, int64_t count,
                              gp_pairs *pairs) {
    *pairs = (gp_pairs){dimension,
                        count,
                        gp_alloc(context, count * (dimension + 1), sizeof *pairs->rows),
                        gp_alloc_zeroed(context, count, sizeof *pairs->marks),
                        gp_alloc(context, 2 * count, sizeof *pairs->forest),
                        GPYR_NONE};
    return pairs->rows && pairs->marks && pairs->forest ? GPYR_OK : GPYR_ERROR_MEMORY;
}

void gp_pairs_release(gp_pairs *pairs) {
    gp_free(pairs->rows);
    gp_free(pairs->marks);
    gp_free(pairs->forest);
    *pairs = (gp_pairs){0};
}

gpyr_status gp_pairs_from_map(gpyr_context *context, const gpyr_map *map, gp_pairs *pairs) {
    const int n = map->dimension;
    GP_TRY(gp_pairs_allocate(context, n, map->count / 2, pairs));
    for (int64_t pair = 0; pair < pairs->count; pair++) {
        uint32_t *row = gp_pair_row(pairs, pair);
        for (int i = 0; i < n; i++) {
            row[i] = gp_row(map, 2 * pair)[i];
        }
        row[n] = gp_row(map, 2 * pair + 1)[n - 1];
    }
    return GPYR_OK;
}

static gpyr_dart view_alpha(const gpyr_map *map, int i, gpyr_dart dart) {
    return gp_pairs_alpha(map->state, i, (uint32_t)dart);
}

static bool view_has(const gpyr_map *map, gpyr_dart id) {
    return id < map->count;
}

static gpyr_dart view_seek(const gpyr_map *map, gpyr_dart from, gpyr_dart end) {
    return view_has(map, from) ? from : end;
}

gpyr_status gp_pairs_view(gpyr_context *context, gp_pairs *pairs, gpyr_map **map) {
    static const gp_map_class view = {.alpha = view_alpha, .has = view_has, .seek = view_seek};
    const int64_t darts = 2 * pairs->count;
    return gp_map_compute(context, pairs->dimension, darts, darts, &view, pairs, map);
}

typedef struct merging {
    gp_pairs pairs;
    gp_places places;
    const uint32_t *up;
} merging;

static gpyr_status mark_facets(gpyr_context *context, void *job, int64_t begin, int64_t end) {
    (void)context;
    const merging m = *(const merging *)job;
    const gp_mark facet = gp_mark_of(GPYR_REMOVE, m.pairs.dimension - 1);
    for (int64_t pair = begin; pair < end; pair++) {
        const gp_sides sides = gp_pair_sides(&m.places, pair);
        m.pairs.marks[pair] = gp_sides_merge(sides, m.up) ? facet : 0;
    }
    return GPYR_OK;
}

/* Walks read only the rows of removed pairs, which nothing writes. */
static gpyr_status bridge_facets(gpyr_context *context, void *job, int64_t begin, int64_t end) {
    (void)context;
    const gp_pairs pairs = ((const merging *)job)->pairs;
    const int last = pairs.dimension - 1;
    for (int64_t pair = begin; pair < end; pair++) {
        if (gp_pair_is_removed(&pairs, pair)) {
            continue;
        }
        for (int side = 0; side < 2; side++) {
            uint32_t *next = gp_pair_row(&pairs, pair) + last + side;
            while (gp_pair_is_removed(&pairs, *next >> 1)) {
                *next = gp_pairs_alpha(&pairs, last, *next ^ 1);
            }
        }
    }
    return GPYR_OK;
}

gpyr_status gp_pairs_merge(gpyr_context *context, gp_pairs *pairs, const gp_places *places,
                           const uint32_t *up) {
    merging job = {*pairs, *places, up};
    GP_TRY(gp_parallel(context, "merging", pairs->count, GP_PAIR_GRAIN, mark_facets, &job));
    return gp_parallel(context, "merging", pairs->count, GP_PAIR_GRAIN, bridge_facets, &job);
}

typedef struct compaction {
    gp_pairs pairs;
    int32_t *origin;
    gp_implicit *implicit;
    const int *levels;
    gp_ranks *kept;
} compaction;

static gpyr_status record(gpyr_context *context, void *job, int64_t begin, int64_t end) {
    (void)context;
    const compaction c = *(const compaction *)job;
    for (int64_t pair = begin; pair < end; pair++) {
        if (gp_pair_is_removed(&c.pairs, pair)) {
            const gp_mark mark = c.pairs.marks[pair];
            const int level = c.levels[gp_fate_of(mark).dimension];
            gp_implicit_record(c.implicit, c.origin[2 * pair], level, mark);
            gp_implicit_record(c.implicit, c.origin[2 * pair + 1], level, mark);
        } else {
            c.kept[pair >> 5].members |= UINT32_C(1) << (pair & 31);
        }
    }
    return GPYR_OK;
}

/* Moves the kept pairs of a piece to its start, under their new ids. */
static gpyr_status renumber(gpyr_context *context, void *job, int64_t begin, int64_t end) {
    (void)context;
    const compaction c = *(const compaction *)job;
    int64_t to = begin;
    for (int64_t first = begin; first < end; first += 32) {
        for (uint32_t bits = c.kept[first >> 5].members; bits; bits &= bits - 1, to++) {
            const int64_t from = first + __builtin_ctz(bits);
            for (int column = 0; column <= c.pairs.dimension; column++) {
                gp_pair_row(&c.pairs, to)[column] =
                    gp_dart_rank(c.kept, gp_pair_row(&c.pairs, from)[column]);
            }
            memmove(c.origin + 2 * to, c.origin + 2 * from, 2 * sizeof *c.origin);
        }
    }
    return GPYR_OK;
}

static void close_gaps(const compaction *c) {
    const gp_pairs *pairs = &c->pairs;
    for (int64_t begin = 0; begin < pairs->count; begin += GP_PAIR_GRAIN) {
        const int64_t end = gp_min(begin + GP_PAIR_GRAIN, pairs->count);
        const int64_t to = gp_rank(c->kept, begin);
        const size_t moved = (size_t)(gp_rank(c->kept, end) - to);
        memmove(gp_pair_row(pairs, to), gp_pair_row(pairs, begin),
                moved * (size_t)(pairs->dimension + 1) * sizeof *pairs->rows);
        memmove(c->origin + 2 * to, c->origin + 2 * begin, moved * 2 * sizeof *c->origin);
    }
}

static gpyr_status shrink(gpyr_context *context, gp_pairs *pairs, gp_links *origin, int64_t count) {
    pairs->count = count;
    pairs->found = GPYR_NONE;
    memset(pairs->marks, 0, (size_t)count);
    uint32_t *rows = gp_resize(context, pairs->rows, count * (pairs->dimension + 1), sizeof *rows);
    pairs->rows = rows ? rows : pairs->rows;
    void *items = gp_resize(context, origin->items, 2 * count, sizeof(int32_t));
    origin->items = items ? items : origin->items;
    return rows && items ? GPYR_OK : GPYR_ERROR_MEMORY;
}

gpyr_status gp_pairs_compact(gpyr_context *context, gp_pairs *pairs, gp_links *origin,
                             gp_implicit *implicit, const int *levels) {
    compaction job = {*pairs, origin->items, implicit, levels,
                      gp_ranks_create(context, pairs->count)};
    if (!job.kept) {
        return GPYR_ERROR_MEMORY;
    }
    gpyr_status status =
        gp_parallel(context, "recording", pairs->count, GP_PAIR_GRAIN, record, &job);
    const int64_t count = gp_ranks_close(job.kept, pairs->count, GP_RANK_ALL);
    if (status == GPYR_OK) {
        status = gp_parallel(context, "renumbering", pairs->count, GP_PAIR_GRAIN, renumber, &job);
    }
    if (status == GPYR_OK) {
        close_gaps(&job);
        status = shrink(context, pairs, origin, count);
    }
    gp_free(job.kept);
    return status;
}
