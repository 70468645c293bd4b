/* Orbits and cells (Definition 2). */
#include "gmap/orbit_numbers.h"
#include "gmap/paired.h"
#include "gmap/table.h"

/* Up to this size, looking through an orbit is quicker than hashing it. */
enum { SMALL_ORBIT = 32 };

static gpyr_status require_involutions(gpyr_context *context, const gpyr_map *map,
                                       unsigned involutions) {
    const unsigned missing = involutions & ~gp_all_involutions(map);
    return missing ? gp_require_dimension(context, map, __builtin_ctz(missing)) : GPYR_OK;
}

/* Appends a dart unless it is listed. `index` holds the first of the listed darts. */
static gpyr_status add_once(gpyr_context *context, gpyr_list *darts, gp_table *index,
                            gpyr_dart dart) {
    if (darts->count <= SMALL_ORBIT) {
        for (int64_t k = 0; k < darts->count; k++) {
            if (darts->items[k] == dart) {
                return GPYR_OK;
            }
        }
        return gpyr_list_push(context, darts, dart);
    }
    while (index->count < darts->count) {
        GP_TRY(gp_table_put(context, index, darts->items[index->count], 0));
    }
    return gp_table_get(index, dart) == GPYR_NONE ? gpyr_list_push(context, darts, dart) : GPYR_OK;
}

gpyr_status gpyr_map_orbit(gpyr_context *context, const gpyr_map *map, unsigned involutions,
                           gpyr_dart dart, gpyr_list *darts) {
    GP_TRY(require_involutions(context, map, involutions));
    GP_TRY(gp_require_dart(context, map, dart));
    gp_table index = {0};
    darts->count = 0;
    gpyr_status status = gpyr_list_push(context, darts, dart);
    for (int64_t k = 0; k < darts->count && status == GPYR_OK; k++) {
        for (unsigned left = involutions; left && status == GPYR_OK; left &= left - 1) {
            const gpyr_dart next = gp_alpha(map, __builtin_ctz(left), darts->items[k]);
            status = add_once(context, darts, &index, next);
        }
    }
    gp_table_free(&index);
    return status;
}

gpyr_status gpyr_map_cell(gpyr_context *context, const gpyr_map *map, int i, gpyr_dart dart,
                          gpyr_list *darts) {
    GP_TRY(gp_require_dimension(context, map, i));
    return gpyr_map_orbit(context, map, gp_cell_involutions(map, i), dart, darts);
}

gpyr_status gp_orbit_sweep(gpyr_context *context, const gpyr_map *map, unsigned involutions,
                           gpyr_dart dart, uint64_t *seen, gpyr_list *darts) {
    darts->count = 0;
    GP_TRY(gp_list_push(context, darts, dart));
    gp_bits_add(seen, dart);
    for (int64_t k = 0; k < darts->count; k++) {
        for (unsigned left = involutions; left; left &= left - 1) {
            const gpyr_dart next = gp_alpha(map, __builtin_ctz(left), darts->items[k]);
            if (!gp_bits_has(seen, next)) {
                GP_TRY(gp_list_push(context, darts, next));
                gp_bits_add(seen, next);
            }
        }
    }
    return GPYR_OK;
}

/* What to keep of a sweep over all the orbits; either array may be NULL. */
typedef struct census {
    int64_t count;
    gpyr_list *firsts;
    uint32_t *numbers;
} census;

static gpyr_status record(gpyr_context *context, census *found, const gpyr_list *orbit) {
    if (found->numbers && found->count > UINT32_MAX) {
        return GP_FAIL(context, GPYR_ERROR_LIMIT, "the map has more than 2^32 orbits to number");
    }
    for (int64_t k = 0; found->numbers && k < orbit->count; k++) {
        found->numbers[orbit->items[k]] = (uint32_t)found->count;
    }
    found->count++;
    return found->firsts ? gp_list_push(context, found->firsts, orbit->items[0]) : GPYR_OK;
}

static gpyr_status sweep_all(gpyr_context *context, const gpyr_map *map, unsigned involutions,
                             uint64_t *seen, gpyr_list *orbit, census *found) {
    for (int64_t begin = 0; begin < map->limit; begin += GP_DARTS_A_PIECE) {
        GP_TRY(gp_progress(context, "finding cells", begin, map->limit));
        const int64_t end = gp_min(begin + GP_DARTS_A_PIECE, map->limit);
        for (gpyr_dart d = gp_seek(map, begin, end); d < end; d = gp_seek(map, d + 1, end)) {
            if (!gp_bits_has(seen, d)) {
                GP_TRY(gp_orbit_sweep(context, map, involutions, d, seen, orbit));
                GP_TRY(record(context, found, orbit));
            }
        }
    }
    return GPYR_OK;
}

static gpyr_status take_census(gpyr_context *context, const gpyr_map *map, unsigned involutions,
                               census *found) {
    uint64_t *seen = gp_bits_create(context, map->limit);
    gpyr_list orbit = {0};
    const gpyr_status status =
        seen ? sweep_all(context, map, involutions, seen, &orbit, found) : GPYR_ERROR_MEMORY;
    gpyr_list_free(&orbit);
    gp_free(seen);
    return status;
}

gpyr_status gpyr_map_orbits(gpyr_context *context, const gpyr_map *map, unsigned involutions,
                            gpyr_list *firsts) {
    GP_TRY(require_involutions(context, map, involutions));
    firsts->count = 0;
    return take_census(context, map, involutions, &(census){.firsts = firsts});
}

gpyr_status gpyr_map_cells(gpyr_context *context, const gpyr_map *map, int i, gpyr_list *firsts) {
    GP_TRY(gp_require_dimension(context, map, i));
    return gpyr_map_orbits(context, map, gp_cell_involutions(map, i), firsts);
}

gpyr_status gp_number_orbits(gpyr_context *context, const gpyr_map *map, unsigned involutions,
                             uint32_t **numbers, int64_t *count) {
    gp_orbit_numbers found = {0};
    gpyr_status status = GPYR_ERROR_MEMORY;
    if (gp_is_listed(map)) {
        status = gp_number_listed_orbits(context, map, involutions, false, &found);
    } else if ((found.items = gp_alloc(context, map->limit, sizeof(uint32_t)))) {
        census swept = {.numbers = found.items};
        status = take_census(context, map, involutions, &swept);
        found.count = swept.count;
    }
    if (status != GPYR_OK) {
        gp_free(found.items);
        return status;
    }
    *numbers = found.items;
    *count = found.count;
    return GPYR_OK;
}

typedef struct counting {
    const gpyr_map *map;
    census cells[GPYR_MAX_DIMENSION + 1];
} counting;

static gpyr_status count_cells(gpyr_context *context, void *user, int64_t begin, int64_t end) {
    counting *job = user;
    for (int i = (int)begin; i < end; i++) {
        census found = {0};
        GP_TRY(take_census(context, job->map, gp_cell_involutions(job->map, i), &found));
        job->cells[i] = found;
    }
    return GPYR_OK;
}

gpyr_status gp_count_orbit_cells(gpyr_context *context, const gpyr_map *map, int64_t *counts) {
    counting job = {.map = map};
    const int total = map->dimension + 1;
    const int grain = map->count > GP_DARTS_A_PIECE ? 1 : total;
    GP_TRY(gp_parallel(context, "counting cells", total, grain, count_cells, &job));
    for (int i = 0; i < total; i++) {
        counts[i] = job.cells[i].count;
    }
    return GPYR_OK;
}
