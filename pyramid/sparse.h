/* For floods that must cost what they touch: a set of ids, and the sorting of what was found. */
#ifndef PYRAMID_SPARSE_H
#define PYRAMID_SPARSE_H

#include "gmap/table.h"

#include <stdlib.h>

/* Adds an id to a set that holds 32 ids an entry. `*fresh` is false if it was there already. */
static inline gpyr_status gp_sparse_add(gpyr_context *context, gp_table *set, int64_t id,
                                        bool *fresh) {
    const int64_t bits = gp_max(gp_table_get(set, id >> 5), 0), bit = INT64_C(1) << (id & 31);
    *fresh = !(bits & bit);
    return *fresh ? gp_table_put(context, set, id >> 5, bits | bit) : GPYR_OK;
}

static inline int gp_id_order(const void *left, const void *right) {
    const int64_t a = *(const int64_t *)left, b = *(const int64_t *)right;
    return (a > b) - (a < b);
}

static inline void gp_sort_ids(gpyr_list *list) {
    if (list->count > 1) {
        qsort(list->items, (size_t)list->count, sizeof *list->items, gp_id_order);
    }
}

#endif
