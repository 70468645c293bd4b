#include "gmap/paired.h"

#include "gmap/clones.h"

static inline gpyr_dart alpha_in(const gp_paired *arrays, int n, int i, gpyr_dart dart) {
    if (i < n - 1) {
        return arrays->far[i][dart >> 1] ^ (dart & 1);
    }
    return i < n ? dart + arrays->turn[dart] : dart ^ 1;
}

static gpyr_dart paired_alpha(const gpyr_map *map, int i, gpyr_dart dart) {
    return alpha_in(map->state, map->dimension, i, dart);
}

static bool paired_has(const gpyr_map *map, gpyr_dart id) {
    (void)map;
    (void)id;
    return true;
}

static gpyr_dart paired_seek(const gpyr_map *map, gpyr_dart from, gpyr_dart end) {
    (void)map;
    (void)end;
    return from;
}

static void release(void *state) {
    gp_paired *arrays = state;
    gp_free(arrays->far[0]);
    gp_free(arrays);
}

static const gp_map_class paired_map = {
    .alpha = paired_alpha, .has = paired_has, .seek = paired_seek, .release = release};

bool gp_is_paired(const gpyr_map *map) {
    return map->computed == &paired_map;
}

gpyr_status gp_paired_create(gpyr_context *context, int dimension, int64_t count, gpyr_map **map,
                             gp_paired *arrays) {
    GP_TRY(gp_require_storable(context, count));
    GP_TRY(gp_map_compute_from(context, dimension, count, count, &paired_map, &(gp_paired){0},
                               sizeof(gp_paired), map));
    gp_paired *state = (*map)->state;
    /* One block for all, since the ends of a block miss the huge pages. */
    const int64_t pairs = count / 2;
    state->far[0] = gp_alloc(context, pairs, (size_t)(dimension - 1) * sizeof(uint32_t) + 2);
    if (!state->far[0]) {
        return GPYR_ERROR_MEMORY;
    }
    state->far[1] = state->far[0] + pairs * (dimension - 2);
    state->turn = (int8_t *)(state->far[0] + pairs * (dimension - 1));
    *arrays = *state;
    return GPYR_OK;
}

gpyr_status gp_paired_links(gpyr_context *context, const gpyr_map *map, int64_t limit,
                            gp_links *links) {
    GP_TRY(gp_links_create(context, map->count / 2, limit, links));
    links->paired = true;
    return GPYR_OK;
}

/* The rows of whole pairs, in a loop that the compiler makes vector code of. */
__attribute__((always_inline)) static inline void
spell_pairs(gp_paired arrays, int n, int64_t begin, int64_t end, uint32_t *restrict rows) {
#pragma omp simd
    for (int64_t pair = begin; pair < end; pair++) {
#pragma GCC unroll 2
        for (uint32_t side = 0; side < 2; side++) {
            uint32_t *row = rows + (2 * (pair - begin) + side) * (n + 1);
            const uint32_t dart = 2 * (uint32_t)pair + side;
            row[0] = arrays.far[0][pair] ^ side;
            row[n - 2] = arrays.far[1][pair] ^ side;
            row[n - 1] = (uint32_t)((int32_t)dart + arrays.turn[2 * pair + side]);
            row[n] = dart ^ 1;
        }
    }
}

GP_CLONED static void spell(gp_paired arrays, int n, gpyr_dart begin, gpyr_dart end,
                            uint32_t *rows) {
    uint32_t *whole = rows + begin % 2 * (n + 1);
    if (n == 2) {
        spell_pairs(arrays, 2, (begin + 1) / 2, end / 2, whole);
    } else {
        spell_pairs(arrays, 3, (begin + 1) / 2, end / 2, whole);
    }
    for (int i = 0; i <= n && begin < end; i++) {
        rows[i] = (uint32_t)alpha_in(&arrays, n, i, begin);
        rows[(end - 1 - begin) * (n + 1) + i] = (uint32_t)alpha_in(&arrays, n, i, end - 1);
    }
}

void gp_spell_pairs(const uint32_t *entries, uint32_t flip, gpyr_dart begin, gpyr_dart end,
                    uint32_t *into) {
    if (begin < end) {
        into[0] = entries[begin >> 1] ^ (begin & 1 ? flip : 0);
        into[end - 1 - begin] = entries[(end - 1) >> 1] ^ (end & 1 ? 0 : flip);
    }
    for (int64_t pair = (begin + 1) >> 1; pair < end >> 1; pair++) {
        const uint32_t entry = entries[pair];
        into[2 * pair - begin] = entry;
        into[2 * pair - begin + 1] = entry ^ flip;
    }
}

void gp_paired_column(const gpyr_map *map, int i, gpyr_dart begin, gpyr_dart end, uint32_t *into) {
    const gp_paired arrays = *(const gp_paired *)map->state;
    const int n = map->dimension;
    if (i < n - 1) {
        gp_spell_pairs(arrays.far[i], 1, begin, end, into);
        return;
    }
    const uint32_t first = (uint32_t)begin;
    for (int64_t k = 0; k < end - begin; k++) {
        const uint32_t dart = first + (uint32_t)k;
        into[k] = i < n ? (uint32_t)((int32_t)dart + arrays.turn[begin + k]) : dart ^ 1;
    }
}

const uint32_t *gp_listed_rows(const gpyr_map *map, gpyr_dart begin, gpyr_dart end,
                               uint32_t *room) {
    if (!map->computed) {
        return gp_row(map, begin);
    }
    spell(*(const gp_paired *)map->state, map->dimension, begin, end, room);
    return room;
}

GP_CLONED static void list_neighbors(gp_paired arrays, int64_t begin, int64_t end,
                                     uint32_t *restrict rows) {
#pragma omp simd
    for (int64_t pair = begin; pair < end; pair++) {
        uint32_t *row = rows + 4 * (pair - begin);
        row[0] = arrays.far[0][pair] / 2;
        row[1] = arrays.far[1][pair] / 2;
        row[2] = (uint32_t)(2 * pair + arrays.turn[2 * pair]) / 2;
        row[3] = (uint32_t)(2 * pair + 1 + arrays.turn[2 * pair + 1]) / 2;
    }
}

void gp_paired_neighbors(const gpyr_map *map, int64_t begin, int64_t end, uint32_t *rows) {
    list_neighbors(*(const gp_paired *)map->state, begin, end, rows);
}

typedef struct unpacking {
    const gpyr_map *map;
    gp_links links, stored_links;
    uint32_t *alpha;
} unpacking;

static gpyr_status unpack_darts(gpyr_context *context, void *user, int64_t begin, int64_t end) {
    (void)context;
    const unpacking job = *(const unpacking *)user;
    gp_listed_rows(job.map, begin, end, job.alpha + begin * (job.map->dimension + 1));
    for (gpyr_dart dart = begin; dart < end; dart++) {
        gp_links_set(job.stored_links, dart, gp_links_get(job.links, dart));
    }
    return GPYR_OK;
}

gpyr_status gp_paired_unpack(gpyr_context *context, gpyr_map *map, gp_links *links) {
    if (!gp_is_paired(map)) {
        return GPYR_OK;
    }
    unpacking job = {.map = map, .links = *links};
    GP_TRY(gp_links_create(context, map->count, links->wide ? INT64_MAX : 0, &job.stored_links));
    job.alpha = gp_alloc(context, map->count * (map->dimension + 1), sizeof *job.alpha);
    const gpyr_status status = job.alpha ? gp_parallel(context, "storing a level", map->count,
                                                       GP_DARTS_A_PIECE, unpack_darts, &job)
                                         : GPYR_ERROR_MEMORY;
    if (status != GPYR_OK) {
        gp_free(job.stored_links.items);
        gp_free(job.alpha);
        return status;
    }
    release(map->state);
    gp_free(links->items);
    *links = job.stored_links;
    map->computed = NULL;
    map->state = NULL;
    map->alpha = job.alpha;
    map->capacity = map->count;
    return GPYR_OK;
}
