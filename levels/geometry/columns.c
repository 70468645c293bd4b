/* From values on n-cells to values on regions. */
#include "levels/geometry/columns.h"

#include "gmap/attribute.h"

#include <string.h>

/* `darts` has one of each cell with a value. */
static void fold(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                 const gpyr_attribute *attribute, gpyr_list *darts, gp_column *column) {
    int64_t unmerged = 0; /* such regions take the places of the darts that are done */
    for (int64_t k = 0; k < darts->count; k++) {
        const int64_t region = gpyr_pyramid_dart_region(pyramid, level, darts->items[k]);
        const void *value = gpyr_attribute_get(attribute, darts->items[k]);
        void *kept = column->values + (size_t)region * column->value_size;
        if (!column->present[region]) {
            memcpy(kept, value, column->value_size);
            column->present[region] = true;
        } else if (attribute->lacks_hooks) {
            darts->items[unmerged++] = region;
        } else {
            gp_value_merge(attribute, kept, value);
        }
    }
    for (int64_t k = 0; k < unmerged; k++) {
        column->present[darts->items[k]] = false;
        memset(column->values + (size_t)darts->items[k] * column->value_size, 0,
               column->value_size);
    }
    if (unmerged > 0) {
        gp_note(context,
                "attribute \"%s\" lacks its hooks, so regions of several cells have no value",
                attribute->name);
    }
}

static gpyr_status fill(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                        const gpyr_attribute *attribute, gp_column *column) {
    const int64_t rows = gpyr_pyramid_region_count(pyramid, level) + 1;
    *column = (gp_column){.spec = &attribute->spec, .value_size = attribute->value_size};
    column->values = gp_alloc_zeroed(context, rows, column->value_size);
    column->present = column->values ? gp_alloc_zeroed(context, rows, sizeof(bool)) : NULL;
    gpyr_list darts = {0};
    const gpyr_status status =
        column->present ? gp_attribute_cells(context, attribute, &darts) : GPYR_ERROR_MEMORY;
    if (status == GPYR_OK) {
        fold(context, pyramid, level, attribute, &darts, column);
    }
    gpyr_list_free(&darts);
    return status;
}

gpyr_status gp_region_columns(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                              gp_columns *columns) {
    *columns = (gp_columns){0};
    GP_TRY(gp_require_image_level(context, pyramid, level));
    const gpyr_map *map = pyramid->levels[level].map;
    int64_t capacity = 0;
    for (const gpyr_attribute *it = gp_first_attribute(map); it; it = it->next) {
        if (it->spec.dimension == map->dimension) {
            GP_TRY(gp_reserve(context, &columns->items, &capacity, columns->count + 1,
                              sizeof *columns->items));
            GP_TRY(fill(context, pyramid, level, it, &columns->items[columns->count++]));
        }
    }
    return GPYR_OK;
}

void gp_columns_release(gp_columns *columns) {
    for (int k = 0; k < columns->count; k++) {
        gp_free(columns->items[k].values);
        gp_free(columns->items[k].present);
    }
    gp_free(columns->items);
    *columns = (gp_columns){0};
}
