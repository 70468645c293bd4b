/* Ids come in runs, few on a grid and short on a border. Each run keeps its first id and its first
 * number. Both rise, so a search goes either way; a last run of no darts ends the list. */
#include "gmap/map.h"

#include <gpyr/numbering.h>

enum { ID, NUMBER };

typedef struct run {
    int64_t first[2];
} run;

struct gpyr_numbering {
    run *runs;
    int64_t count, capacity;
};

static gpyr_status add_run(gpyr_context *context, gpyr_numbering *to, int64_t id, int64_t number) {
    GP_TRY(gp_reserve(context, &to->runs, &to->capacity, to->count + 1, sizeof(run)));
    to->runs[to->count++] = (run){{id, number}};
    return GPYR_OK;
}

static gpyr_status find_runs(gpyr_context *context, const gpyr_map *map, gpyr_numbering *to) {
    const int64_t end = map->limit;
    GP_TRY(add_run(context, to, 0, 0));
    int64_t number = 0, expected = 0;
    for (gpyr_dart dart = map->count == end ? end : gp_seek(map, 0, end); dart < end;
         dart = gp_seek(map, expected, end), number++) {
        GP_TRY(dart == expected ? GPYR_OK : add_run(context, to, dart, number));
        GP_TRY((number + 1) % (1 << 20) ? GPYR_OK
                                        : gp_progress(context, "numbering darts", dart, end));
        expected = dart + 1;
    }
    return add_run(context, to, end, map->count);
}

gpyr_status gpyr_numbering_create(gpyr_context *context, const gpyr_map *map,
                                  gpyr_numbering **numbering) {
    gpyr_numbering *made = gp_alloc_zeroed(context, 1, sizeof *made);
    const gpyr_status status = made ? find_runs(context, map, made) : GPYR_ERROR_MEMORY;
    if (status == GPYR_OK) {
        *numbering = made;
    } else {
        gpyr_numbering_free(made);
    }
    return status;
}

void gpyr_numbering_free(gpyr_numbering *numbering) {
    if (numbering) {
        gp_free(numbering->runs);
        gp_free(numbering);
    }
}

/* The last run that starts at or before an item, which lies before the end. */
static const run *run_of(const gpyr_numbering *numbering, int side, int64_t item) {
    const run *low = numbering->runs;
    for (int64_t count = numbering->count; count > 1; count -= count / 2) {
        low += low[count / 2].first[side] <= item ? count / 2 : 0;
    }
    return low;
}

static void translate(const gpyr_numbering *numbering, int from, int64_t *items, int64_t count) {
    const int64_t end = numbering->runs[numbering->count - 1].first[from];
    const run *at = numbering->runs;
    for (int64_t *item = items; item < items + count; item++) {
        if (*item < 0 || *item >= end) {
            *item = GPYR_NONE;
            continue;
        }
        if (*item < at->first[from] || *item >= at[1].first[from]) {
            at = run_of(numbering, from, *item);
        }
        const int64_t offset = *item - at->first[from];
        const bool inside = offset < at[1].first[NUMBER] - at->first[NUMBER];
        *item = inside ? at->first[!from] + offset : GPYR_NONE;
    }
}

void gpyr_numbering_to_ids(const gpyr_numbering *numbering, int64_t *items, int64_t count) {
    translate(numbering, NUMBER, items, count);
}

void gpyr_numbering_to_numbers(const gpyr_numbering *numbering, int64_t *items, int64_t count) {
    translate(numbering, ID, items, count);
}
