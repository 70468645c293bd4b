/* Darts numbered from 0 in their order, without storing a computed level.
 *
 * Ids come in runs, few on a grid and short on a border. Each run keeps its first id and its first
 * number. Both rise, so a search goes either way; a last run of no darts ends the list. */
#include "loops.h"

enum { ID, NUMBER, NEXT };

gpyr_status loop_find_runs(gpyr_context *context, const gpyr_map *map, int64_t number,
                           int64_t count, gpyr_dart *last, gpyr_list *runs) {
    for (int64_t k = 0; k < count; k++) {
        const gpyr_dart dart = gpyr_map_next_dart(map, *last);
        if (dart != *last + 1) {
            TRY(gpyr_list_push(context, runs, dart));
            TRY(gpyr_list_push(context, runs, number + k));
        }
        *last = dart;
    }
    return GPYR_OK;
}

/* The last run that starts at or before an item, which lies before the end. */
static const int64_t *run_of(const gpyr_list *runs, int side, int64_t item) {
    const int64_t *low = runs->items;
    for (int64_t count = runs->count / NEXT; count > 1; count -= count / 2) {
        const int64_t *middle = low + NEXT * (count / 2);
        low = middle[side] <= item ? middle : low;
    }
    return low;
}

void loop_translate(const gpyr_list *runs, bool to_ids, int64_t *items, int64_t count) {
    const int from = to_ids ? NUMBER : ID;
    const int64_t end = runs->items[runs->count - NEXT + from];
    const int64_t *run = runs->items;
    for (int64_t *item = items; item < items + count; item++) {
        if (*item < 0 || *item >= end) {
            *item = GPYR_NONE;
            continue;
        }
        if (*item < run[from] || *item >= run[NEXT + from]) {
            run = run_of(runs, from, *item);
        }
        const int64_t offset = *item - run[from];
        *item = offset < run[NEXT + NUMBER] - run[NUMBER] ? run[!from] + offset : GPYR_NONE;
    }
}
