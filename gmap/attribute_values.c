/* Getting and setting the values of many cells in one call. */
#include "gmap/attribute.h"

#include <string.h>

gpyr_status gpyr_attribute_get_values(gpyr_context *context, const gpyr_attribute *attribute,
                                      const gpyr_list *darts, void *values, bool *present) {
    GP_TRY(gp_require_darts(context, attribute->map, darts));
    const size_t size = attribute->value_size;
    for (int64_t k = 0; k < darts->count; k++) {
        const void *value = gpyr_attribute_get(attribute, darts->items[k]);
        char *to = (char *)values + (size_t)k * size;
        if (value) {
            memcpy(to, value, size);
        } else {
            memset(to, 0, size);
        }
        if (present) {
            present[k] = value != NULL;
        }
    }
    return GPYR_OK;
}

/* Sweeps each cell that gains a value, or loses it, so that `cell` has room for the largest. */
static gpyr_status rehearse(gpyr_context *context, gpyr_attribute *attribute,
                            const gpyr_list *darts, bool gains, uint64_t *seen, gpyr_list *cell) {
    const gpyr_map *map = attribute->map;
    int64_t cells = 0;
    for (int64_t k = 0; k < darts->count; k++) {
        const gpyr_dart dart = darts->items[k];
        if (gains == !gp_slot_of(attribute, dart) && !gp_bits_has(seen, dart)) {
            GP_TRY(gp_orbit_sweep(context, map, gp_cell_involutions(map, attribute->spec.dimension),
                                  dart, seen, cell));
            cells++;
        }
    }
    memset(seen, 0, (size_t)(map->limit / 64 + 1) * sizeof *seen);
    GP_TRY(gp_attribute_cover(context, attribute, map->limit));
    return gp_slots_reserve(context, attribute, gains ? cells : 0);
}

/* After the rehearsal nothing is allocated. */
static gpyr_status set_all(gpyr_context *context, gpyr_attribute *attribute, const gpyr_list *darts,
                           const char *values, uint64_t *seen, gpyr_list *cell) {
    const gpyr_map *map = attribute->map;
    GP_TRY(rehearse(context, attribute, darts, values != NULL, seen, cell));
    attribute->derived = false;
    for (int64_t k = 0; k < darts->count; k++) {
        const char *value = values ? values + (size_t)k * attribute->value_size : NULL;
        const uint32_t old = attribute->slots[darts->items[k]];
        if (old && value) {
            memcpy(gp_slot_value(attribute, old), value, attribute->value_size);
        } else if (old || value) {
            GP_TRY(gp_orbit_sweep(context, map, gp_cell_involutions(map, attribute->spec.dimension),
                                  darts->items[k], seen, cell));
            const uint32_t slot = value ? gp_slot_take(attribute, value) : 0;
            for (int64_t d = 0; d < cell->count; d++) {
                gp_slot_assign(attribute, cell->items[d], slot);
            }
        }
    }
    return GPYR_OK;
}

gpyr_status gpyr_attribute_set_values(gpyr_context *context, gpyr_attribute *attribute,
                                      const gpyr_list *darts, const void *values) {
    GP_TRY(gp_require_darts(context, attribute->map, darts));
    uint64_t *seen = gp_bits_create(context, attribute->map->limit);
    gpyr_list cell = {0};
    const gpyr_status status =
        seen ? set_all(context, attribute, darts, values, seen, &cell) : GPYR_ERROR_MEMORY;
    gpyr_list_free(&cell);
    gp_free(seen);
    return status;
}
