#include "gmap/paired.h"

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
    gp_paired *state = gp_alloc_zeroed(context, 1, sizeof *state);
    if (!state || gp_map_compute(context, dimension, count, count, &paired_map, state, map)) {
        gp_free(state);
        return GPYR_ERROR_MEMORY;
    }
    /* One block for all, since the ends of a block miss the huge pages. */
    const int64_t pairs = count / 2;
    state->far[0] = gp_alloc(context, pairs, (size_t)(dimension - 1) * sizeof(uint32_t) + 2);
    if (!state->far[0]) {
        return GPYR_ERROR_MEMORY;
    }
    state->far[1] = state->far[0] + pairs;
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

__attribute__((always_inline)) static inline void spell(gp_paired arrays, int n, gpyr_dart begin,
                                                        gpyr_dart end, uint32_t *restrict rows) {
    for (gpyr_dart dart = begin; dart < end; dart++) {
#pragma GCC unroll 4
        for (int i = 0; i <= n; i++) {
            *rows++ = (uint32_t)alpha_in(&arrays, n, i, dart);
        }
    }
}

const uint32_t *gp_listed_rows(const gpyr_map *map, gpyr_dart begin, gpyr_dart end,
                               uint32_t *room) {
    if (!map->computed) {
        return gp_row(map, begin);
    }
    if (map->dimension == 2) {
        spell(*(const gp_paired *)map->state, 2, begin, end, room);
    } else {
        spell(*(const gp_paired *)map->state, 3, begin, end, room);
    }
    return room;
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
