/* The contacts between labels. */
#ifndef IO_TABLES_TOUCHES_H
#define IO_TABLES_TOUCHES_H

#include "io/tables/properties.h"

#include <gpyr/regions.h>

/* All that a row shares with one label. */
typedef struct gp_touch {
    uint64_t order;
    int64_t neighbor, size;
    double measure;
} gp_touch;

typedef struct gp_touches {
    gp_touch *items;
    int64_t count, capacity;
} gp_touches;

/* Appends those of a row, by label. The outside has no label, so contacts with it are left out. */
gpyr_status gp_add_touches(gpyr_context *context, const gp_rows *rows, const gpyr_regions *regions,
                           int64_t row, gp_touches *all);

#endif
