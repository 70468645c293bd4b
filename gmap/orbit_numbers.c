/* Numbering the orbits of a listed map, by union-find. Each thread joins the darts of its own range
 * of ids, and leaves for later the few links that lead out of it. A dart always points to an
 * earlier one of its orbit, so one pass in order then numbers them all. */
#include "gmap/orbit_numbers.h"

#include "gmap/paired.h"

enum { ROWS_AT_ONCE = 256 };

typedef struct numbering {
    const gpyr_map *map;
    int followed[GPYR_MAX_DIMENSION + 1], followed_count; /* the involutions */
    uint32_t *forest;
    int64_t grain;
    gpyr_list *leaving; /* by range: pairs of darts */
} numbering;

static gpyr_status join_range(gpyr_context *context, void *user, int64_t begin, int64_t end) {
    const numbering job = *(const numbering *)user;
    const gpyr_map map = *job.map;
    uint32_t *forest = job.forest;
    uint32_t room[ROWS_AT_ONCE * 4];
    const uint32_t *row = NULL;
    for (gpyr_dart d = begin; d < end; d++, row += map.dimension + 1) {
        if ((d - begin) % ROWS_AT_ONCE == 0) {
            row = gp_listed_rows(&map, d, gp_min(d + ROWS_AT_ONCE, end), room);
        }
        if (row[0] & GP_HOLE) {
            forest[d] = UINT32_MAX;
            continue;
        }
        uint32_t root = (uint32_t)d;
        for (int k = 0; k < job.followed_count; k++) {
            const uint32_t other = row[job.followed[k]];
            if (other >= d) {
                continue;
            }
            if (other < begin) {
                GP_TRY(gp_list_push(context, &job.leaving[begin / job.grain], d << 32 | other));
            } else if (forest[other] != root) {
                const uint32_t found = gp_forest_find(forest, other);
                forest[found > root ? found : root] = found < root ? found : root;
                root = found < root ? found : root;
            }
        }
        forest[d] = root;
    }
    return GPYR_OK;
}

gpyr_status gp_number_stored_orbits(gpyr_context *context, const gpyr_map *map,
                                    unsigned involutions, uint32_t *numbers, int64_t *count) {
    const int ranges = gp_threads(context);
    numbering job = {.map = map,
                     .grain = gp_max(GP_DARTS_A_PIECE, gp_pieces(map->limit, ranges)),
                     .leaving = gp_alloc_zeroed(context, ranges, sizeof(gpyr_list))};
    if (!job.leaving) {
        return GPYR_ERROR_MEMORY;
    }
    job.forest = numbers;
    for (int i = 0; i <= map->dimension; i++) {
        job.followed[job.followed_count] = i;
        job.followed_count += (involutions & GPYR_ALPHA(i)) != 0;
    }
    const gpyr_status status =
        gp_parallel(context, "finding cells", map->limit, job.grain, join_range, &job);
    for (gpyr_list *links = job.leaving; links < job.leaving + ranges; links++) {
        for (int64_t k = 0; status == GPYR_OK && k < links->count; k++) {
            gp_forest_join(numbers, (uint32_t)(links->items[k] >> 32), (uint32_t)links->items[k]);
        }
        gpyr_list_free(links);
    }
    gp_free(job.leaving);
    *count = status == GPYR_OK ? gp_forest_number(numbers, map->limit) : 0;
    return status;
}
