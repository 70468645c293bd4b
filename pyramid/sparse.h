/* A set of ids, for floods that must cost what they touch. */
#ifndef PYRAMID_SPARSE_H
#define PYRAMID_SPARSE_H

#include "gmap/table.h"

/* Adds an id to a set that holds 32 ids an entry. `*fresh` is false if it was there already. */
static inline gpyr_status gp_sparse_add(gpyr_context *context, gp_table *set, int64_t id,
                                        bool *fresh) {
    const int64_t bits = gp_max(gp_table_get(set, id >> 5), 0), bit = INT64_C(1) << (id & 31);
    *fresh = !(bits & bit);
    return *fresh ? gp_table_put(context, set, id >> 5, bits | bit) : GPYR_OK;
}

#endif
