/* A map as whole arrays, indexed by dart. */
#include "gmap/map.h"

typedef struct listing {
    const gpyr_map *map;
    int64_t *alpha;
} listing;

static gpyr_status list_images(gpyr_context *context, void *user, int64_t begin, int64_t end) {
    (void)context;
    const listing *job = user;
    const gpyr_map *map = job->map;
    for (gpyr_dart id = begin; id < end; id++) {
        const bool used = gp_has(map, id);
        for (int i = 0; i <= map->dimension; i++) {
            job->alpha[i * map->limit + id] = used ? gp_alpha(map, i, id) : GPYR_NONE;
        }
    }
    return GPYR_OK;
}

gpyr_status gpyr_map_to_involutions(gpyr_context *context, const gpyr_map *map, int64_t *alpha) {
    listing job = {.map = map};
    job.alpha = alpha;
    return gp_parallel(context, "listing involutions", map->limit, GP_DARTS_A_PIECE, list_images,
                       &job);
}

gpyr_status gpyr_map_number_cells(gpyr_context *context, const gpyr_map *map, int i,
                                  int64_t *cells) {
    GP_TRY(gp_require_dimension(context, map, i));
    uint32_t *numbers = NULL;
    GP_TRY(gp_number_orbits(context, map, gp_cell_involutions(map, i), &numbers, &(int64_t){0}));
    for (gpyr_dart id = 0; id < map->limit; id++) {
        cells[id] = gp_has(map, id) ? (int64_t)numbers[id] : GPYR_NONE;
    }
    gp_free(numbers);
    return GPYR_OK;
}
