/* Numbering the orbits of a listed map, by union-find. Each thread joins the darts of its own range
 * of ids, and leaves for later the few links that lead out of it. A dart always points to an
 * earlier one of its orbit, so one pass in order then numbers them all. */
#include "gmap/orbit_numbers.h"

#include "gmap/paired.h"

enum { ROWS_AT_ONCE = 256 };

typedef struct numbering {
    const gpyr_map *map;
    bool by_pairs;
    int followed[GPYR_MAX_DIMENSION + 1], followed_count; /* the columns of the rows */
    uint32_t *forest;
    int64_t grain;
    gpyr_list *leaving; /* by range: two items each */
} numbering;

static const uint32_t *rows_of(const numbering *job, int64_t begin, int64_t end, uint32_t *room) {
    if (!job->by_pairs) {
        return gp_listed_rows(job->map, begin, end, room);
    }
    gp_paired_neighbors(job->map, begin, end, room);
    return room;
}

static gpyr_status join_range(gpyr_context *context, void *user, int64_t begin, int64_t end) {
    const numbering job = *(const numbering *)user;
    const int width = job.by_pairs ? 4 : job.map->dimension + 1;
    uint32_t *forest = job.forest;
    uint32_t room[ROWS_AT_ONCE * 4];
    const uint32_t *row = NULL;
    for (gpyr_dart d = begin; d < end; d++, row += width) {
        if ((d - begin) % ROWS_AT_ONCE == 0) {
            row = rows_of(&job, d, gp_min(d + ROWS_AT_ONCE, end), room);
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

static void choose_columns(numbering *job, unsigned involutions) {
    const int n = job->map->dimension;
    unsigned columns = involutions;
    if (job->by_pairs) {
        columns = (involutions & (GPYR_ALPHA(n - 1) - 1)) | (involutions >> (n - 1) & 1) * 0xc;
    }
    for (; columns; columns &= columns - 1) {
        job->followed[job->followed_count++] = __builtin_ctz(columns);
    }
}

gpyr_status gp_number_listed_orbits(gpyr_context *context, const gpyr_map *map,
                                    unsigned involutions, bool by_pairs,
                                    gp_orbit_numbers *numbers) {
    by_pairs = by_pairs && gp_is_paired(map) && (involutions & GPYR_ALPHA(map->dimension));
    const int64_t items = map->limit >> by_pairs;
    const int ranges = gp_threads(context);
    *numbers = (gp_orbit_numbers){gp_alloc(context, items, sizeof(uint32_t)), by_pairs, 0};
    numbering job = {.map = map,
                     .by_pairs = by_pairs,
                     .forest = numbers->items,
                     .grain = gp_max(GP_DARTS_A_PIECE, gp_pieces(items, ranges))};
    job.leaving = job.forest ? gp_alloc_zeroed(context, ranges, sizeof(gpyr_list)) : NULL;
    if (!job.leaving) {
        return GPYR_ERROR_MEMORY;
    }
    choose_columns(&job, involutions);
    const gpyr_status status =
        gp_parallel(context, "finding cells", items, job.grain, join_range, &job);
    for (gpyr_list *links = job.leaving; links < job.leaving + ranges; links++) {
        for (int64_t k = 0; status == GPYR_OK && k < links->count; k++) {
            gp_forest_join(job.forest, (uint32_t)(links->items[k] >> 32),
                           (uint32_t)links->items[k]);
        }
        gpyr_list_free(links);
    }
    gp_free(job.leaving);
    numbers->count = status == GPYR_OK ? gp_forest_number(job.forest, items) : 0;
    return status;
}
