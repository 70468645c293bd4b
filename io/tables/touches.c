#include "io/tables/touches.h"

#include "levels/regions/table.h"

#include <stdlib.h>

static int compare_touches(const void *first, const void *second) {
    const gp_touch *a = first, *b = second;
    return a->order != b->order ? (a->order > b->order) - (a->order < b->order)
                                : (a->measure > b->measure) - (a->measure < b->measure);
}

gpyr_status gp_add_touches(gpyr_context *context, const gp_rows *rows, const gpyr_regions *regions,
                           int64_t row, gp_touches *all) {
    const uint64_t flip = (uint64_t)(gp_label_type(rows->pyramid) == GPYR_INT64) << 63;
    const int64_t first = all->count;
    int64_t end = first;
    for (int64_t k = gp_first_of_row(rows, row); k < gp_first_of_row(rows, row + 1); k++) {
        const int64_t *offsets = regions->contacts.offsets + rows->regions.items[k];
        GP_TRY(gp_reserve(context, &all->items, &all->capacity, end + offsets[1] - offsets[0] + 1,
                          sizeof(gp_touch)));
        for (int64_t item = offsets[0]; item < offsets[1]; item++) {
            const gpyr_contact it = gp_contact_at(regions, item);
            if (it.neighbor > 0) {
                const gpyr_label label = gp_region_label(rows->pyramid, rows->level, it.neighbor);
                all->items[end++] = (gp_touch){label ^ flip, (int64_t)label, it.size,
                                               gp_contact_measure(regions, item)};
            }
        }
    }
    qsort(all->items + first, (size_t)(end - first), sizeof(gp_touch), compare_touches);
    for (const gp_touch *it = all->items + first; it < all->items + end; it++) {
        if (all->count == first || all->items[all->count - 1].order != it->order) {
            all->items[all->count++] = *it;
        } else {
            all->items[all->count - 1].size += it->size;
            all->items[all->count - 1].measure += it->measure;
        }
    }
    return GPYR_OK;
}
