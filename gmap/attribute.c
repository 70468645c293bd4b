/* Attributes of a map that stands still: adding them, their slots, getting and setting values. */
#include "gmap/attribute.h"

#include "gmap/types.h"

#include <string.h>

gpyr_status gp_slots_reserve(gpyr_context *context, gpyr_attribute *attribute, int64_t extra) {
    const int64_t needed = attribute->slot_limit + extra;
    if (needed > UINT32_MAX) {
        return GP_FAIL(context, GPYR_ERROR_LIMIT, "attribute \"%s\" has too many values",
                       attribute->name);
    }
    int64_t capacity = attribute->slot_capacity;
    GP_TRY(gp_reserve(context, &attribute->values, &capacity, needed, attribute->value_size));
    return gp_reserve(context, &attribute->holders, &attribute->slot_capacity, needed,
                      sizeof *attribute->holders);
}

uint32_t gp_slot_take(gpyr_attribute *attribute, const void *value) {
    uint32_t slot = attribute->first_spare;
    if (slot) {
        attribute->first_spare = (uint32_t)attribute->holders[slot];
    } else {
        slot = (uint32_t)attribute->slot_limit++;
    }
    attribute->holders[slot] = 0;
    memmove(gp_slot_value(attribute, slot), value, attribute->value_size);
    return slot;
}

void gp_slot_release(gpyr_attribute *attribute, uint32_t slot) {
    attribute->holders[slot] = attribute->first_spare;
    attribute->first_spare = slot;
}

void gp_slot_assign(gpyr_attribute *attribute, gpyr_dart dart, uint32_t slot) {
    const uint32_t old = attribute->slots[dart];
    attribute->slots[dart] = slot;
    if (slot) {
        attribute->holders[slot]++;
    }
    if (old && --attribute->holders[old] == 0) {
        gp_slot_release(attribute, old);
    }
}

gpyr_status gp_attribute_cover(gpyr_context *context, gpyr_attribute *attribute, int64_t limit) {
    return gp_reserve_zeroed(context, &attribute->slots, &attribute->dart_capacity, limit,
                             sizeof *attribute->slots);
}

static void free_attribute(gpyr_attribute *attribute) {
    gp_free(attribute->slots);
    gp_free(attribute->values);
    gp_free(attribute->holders);
    gp_free(attribute);
}

void gp_attributes_free(gp_attributes *attributes) {
    if (!attributes) {
        return;
    }
    while (attributes->first) {
        gpyr_attribute *attribute = attributes->first;
        attributes->first = attribute->next;
        free_attribute(attribute);
    }
    gpyr_list_free(&attributes->darts);
    gp_free(attributes->seen);
    gp_free(attributes);
}

void gp_attributes_move(gpyr_map *from, gpyr_map *to) {
    to->attributes = from->attributes;
    from->attributes = NULL;
    for (gpyr_attribute *it = gp_first_attribute(to); it; it = it->next) {
        it->map = to;
    }
}

static gpyr_attribute *find(const gpyr_map *map, const char *name) {
    gpyr_attribute *attribute = name ? gp_first_attribute(map) : NULL;
    while (attribute && strcmp(attribute->name, name) != 0) {
        attribute = attribute->next;
    }
    return attribute;
}

/* What is wrong with a description, or NULL. */
static const char *fault_of(const gpyr_map *map, const gpyr_attribute_spec *spec) {
    if (!spec->name || !spec->name[0] || strlen(spec->name) > GP_MAX_ATTRIBUTE_NAME) {
        return "its name must have 1 to 255 bytes";
    }
    if (find(map, spec->name)) {
        return "the name is taken";
    }
    if (spec->dimension < 0 || spec->dimension > map->dimension) {
        return "the map has no cells of its dimension";
    }
    if (!gp_type_is_valid(spec->type)) {
        return "its type is unknown";
    }
    return spec->components < 0 || spec->components > GP_MAX_COMPONENTS
               ? "it must have 1 to 65536 components"
               : gp_reducer_fault(spec);
}

static gpyr_status check_spec(gpyr_context *context, const gpyr_map *map,
                              const gpyr_attribute_spec *spec, gpyr_status status) {
    const char *fault = fault_of(map, spec);
    return fault ? GP_FAIL(context, status, "cannot add attribute \"%.255s\": %s",
                           spec->name ? spec->name : "", fault)
                 : GPYR_OK;
}

static gpyr_status enlist(gpyr_context *context, gpyr_map *map, gpyr_attribute *attribute) {
    GP_TRY(gp_slots_reserve(context, attribute, 0));
    GP_TRY(gp_attribute_cover(context, attribute, map->limit));
    if (!map->attributes) {
        map->attributes = gp_alloc_zeroed(context, 1, sizeof *map->attributes);
        if (!map->attributes) {
            return GPYR_ERROR_MEMORY;
        }
    }
    gpyr_attribute **end = &map->attributes->first;
    while (*end) {
        end = &(*end)->next;
    }
    *end = attribute;
    return GPYR_OK;
}

gpyr_status gp_attribute_add(gpyr_context *context, gpyr_map *map, const gpyr_attribute_spec *spec,
                             gpyr_attribute **added) {
    gpyr_attribute *attribute = gp_alloc_zeroed(context, 1, sizeof *attribute);
    if (!attribute) {
        return GPYR_ERROR_MEMORY;
    }
    memcpy(attribute->name, spec->name, strlen(spec->name) + 1);
    attribute->spec = *spec;
    attribute->spec.name = attribute->name;
    attribute->spec.components = spec->components ? spec->components : 1;
    attribute->map = map;
    attribute->value_size = gp_type_size(spec->type) * (size_t)attribute->spec.components;
    attribute->slot_limit = 1;
    const gpyr_status status = enlist(context, map, attribute);
    if (status != GPYR_OK) {
        free_attribute(attribute);
        return status;
    }
    *added = attribute;
    return GPYR_OK;
}

gpyr_status gpyr_map_add_attribute(gpyr_context *context, gpyr_map *map,
                                   const gpyr_attribute_spec *spec) {
    GP_TRY(GP_CHECK_RESERVED(context, spec));
    GP_TRY(check_spec(context, map, spec, GPYR_ERROR_ARGUMENT));
    gpyr_attribute *added = NULL;
    return gp_attribute_add(context, map, spec, &added);
}

bool gpyr_map_delete_attribute(gpyr_map *map, const char *name) {
    gpyr_attribute *attribute = find(map, name);
    if (!attribute) {
        return false;
    }
    gpyr_attribute **link = &map->attributes->first;
    while (*link != attribute) {
        link = &(*link)->next;
    }
    *link = attribute->next;
    free_attribute(attribute);
    if (!map->attributes->first) {
        gp_attributes_free(map->attributes);
        map->attributes = NULL;
    }
    return true;
}

const gpyr_attribute *gpyr_map_attribute_at(const gpyr_map *map, int index) {
    const gpyr_attribute *attribute = index >= 0 ? gp_first_attribute(map) : NULL;
    for (; attribute && index > 0; index--) {
        attribute = attribute->next;
    }
    return attribute;
}

const gpyr_attribute *gpyr_map_attribute(const gpyr_map *map, const char *name) {
    return find(map, name);
}

gpyr_attribute *gpyr_map_edit_attribute(gpyr_map *map, const char *name) {
    return find(map, name);
}

const gpyr_attribute_spec *gpyr_attribute_describe(const gpyr_attribute *attribute) {
    return &attribute->spec;
}

void gpyr_attribute_set_hooks(gpyr_attribute *attribute, const gpyr_attribute_hooks *hooks) {
    attribute->spec.hooks = hooks ? *hooks : (gpyr_attribute_hooks){0};
    attribute->spec.reducer = GPYR_REDUCE_FIRST;
    attribute->lacks_hooks = false;
}

const void *gpyr_attribute_get(const gpyr_attribute *attribute, gpyr_dart dart) {
    const uint32_t slot = dart >= 0 ? gp_slot_of(attribute, dart) : 0;
    return slot ? gp_slot_value(attribute, slot) : NULL;
}

/* Moves a cell to a new slot, or to none. `cell` is scratch. */
static gpyr_status move_cell(gpyr_context *context, gpyr_attribute *attribute, gpyr_dart dart,
                             const void *value, gpyr_list *cell) {
    /* The value may lie in a slot, which growing would move. */
    if (value) {
        memmove(gp_slot_value(attribute, 0), value, attribute->value_size);
    }
    GP_TRY(gpyr_map_cell(context, attribute->map, attribute->spec.dimension, dart, cell));
    GP_TRY(gp_attribute_cover(context, attribute, attribute->map->limit));
    GP_TRY(gp_slots_reserve(context, attribute, 1));
    const uint32_t slot = value ? gp_slot_take(attribute, gp_slot_value(attribute, 0)) : 0;
    for (int64_t k = 0; k < cell->count; k++) {
        gp_slot_assign(attribute, cell->items[k], slot);
    }
    return GPYR_OK;
}

gpyr_status gpyr_attribute_set(gpyr_context *context, gpyr_attribute *attribute, gpyr_dart dart,
                               const void *value) {
    GP_TRY(gp_require_dart(context, attribute->map, dart));
    attribute->derived = false;
    const uint32_t slot = gp_slot_of(attribute, dart);
    if (slot && value) {
        memmove(gp_slot_value(attribute, slot), value, attribute->value_size);
        return GPYR_OK;
    }
    gpyr_list cell = {0};
    const gpyr_status status =
        slot || value ? move_cell(context, attribute, dart, value, &cell) : GPYR_OK;
    gpyr_list_free(&cell);
    return status;
}

gpyr_status gp_attribute_cells(gpyr_context *context, const gpyr_attribute *attribute,
                               gpyr_list *darts) {
    uint64_t *listed = gp_bits_create(context, attribute->slot_limit);
    gpyr_status status = listed ? GPYR_OK : GPYR_ERROR_MEMORY;
    darts->count = 0;
    for (gpyr_dart d = 0; status == GPYR_OK && d < attribute->dart_capacity; d++) {
        const uint32_t slot = attribute->slots[d];
        if (slot && !gp_bits_has(listed, slot)) {
            gp_bits_add(listed, slot);
            status = gpyr_list_push(context, darts, d);
        }
    }
    gp_free(listed);
    return status;
}

gpyr_status gp_attribute_dump(gpyr_context *context, const gpyr_attribute *attribute,
                              gpyr_list *darts, void **values) {
    GP_TRY(gp_attribute_cells(context, attribute, darts));
    char *packed = gp_alloc(context, darts->count, attribute->value_size);
    if (!packed) {
        return GPYR_ERROR_MEMORY;
    }
    for (int64_t k = 0; k < darts->count; k++) {
        memcpy(packed + (size_t)k * attribute->value_size,
               gp_slot_value(attribute, attribute->slots[darts->items[k]]), attribute->value_size);
    }
    *values = packed;
    return GPYR_OK;
}

static gpyr_status restore_cell(gpyr_context *context, gpyr_attribute *attribute, gpyr_dart dart,
                                const void *value, gpyr_list *cell) {
    const bool exists = gp_has(attribute->map, dart);
    if (!exists || gp_slot_of(attribute, dart)) {
        return GP_FAIL(context, GPYR_ERROR_INVALID, "attribute \"%s\": dart %" PRId64 " %s",
                       attribute->name, dart,
                       exists ? "gives its cell a second value" : "does not exist");
    }
    return move_cell(context, attribute, dart, value, cell);
}

gpyr_status gp_attribute_restore(gpyr_context *context, gpyr_map *map,
                                 const gpyr_attribute_spec *spec, int64_t count,
                                 const int64_t *darts, const void *values) {
    GP_TRY(check_spec(context, map, spec, GPYR_ERROR_INVALID));
    gpyr_attribute *attribute = NULL;
    GP_TRY(gp_attribute_add(context, map, spec, &attribute));
    gpyr_list cell = {0};
    gpyr_status status = GPYR_OK;
    for (int64_t k = 0; status == GPYR_OK && k < count; k++) {
        const char *value = (const char *)values + (size_t)k * attribute->value_size;
        status = restore_cell(context, attribute, darts[k], value, &cell);
    }
    gpyr_list_free(&cell);
    if (status != GPYR_OK) {
        gpyr_map_delete_attribute(map, spec->name);
    }
    return status;
}

gpyr_status gp_attribute_restore_saved(gpyr_context *context, gpyr_map *map,
                                       gpyr_attribute_spec spec, int reducer, int64_t count,
                                       const int64_t *darts, const void *values) {
    spec.reducer = reducer == GP_REDUCE_BY_HOOKS ? GPYR_REDUCE_FIRST : (gpyr_reducer)reducer;
    GP_TRY(gp_attribute_restore(context, map, &spec, count, darts, values));
    find(map, spec.name)->lacks_hooks = reducer == GP_REDUCE_BY_HOOKS;
    return GPYR_OK;
}
