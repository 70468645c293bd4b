/* Carrying attributes from a map to its copy, or to the result of a kernel.
 *
 * Through a kernel, the values of each class of old cells are first merged into one, which is then
 * split among the new cells that the class leaves. */
#include "gmap/attribute.h"

#include <string.h>

/* The k-cells that a kernel merges form a class, which may include cells that lose all their darts.
 * Each k-cell of the result lies in one class, but a class can fall into several. */
typedef struct classes {
    uint32_t *cell_of; /* by old dart */
    int64_t cells;
    uint32_t *forest; /* over cells */
    uint32_t *slots;  /* by root: the new slot with the value of what is left of the class */
} classes;

static uint32_t class_of(const classes *c, gpyr_dart dart) {
    return gp_forest_find(c->forest, c->cell_of[dart]);
}

static gpyr_status find_classes(gpyr_context *context, const gpyr_map *map, const gp_mark *marks,
                                int k, classes *c) {
    GP_TRY(gp_number_orbits(context, map, gp_cell_involutions(map, k), &c->cell_of, &c->cells));
    c->forest = gp_forest_create(context, c->cells);
    c->slots = c->forest ? gp_alloc_zeroed(context, c->cells, sizeof *c->slots) : NULL;
    if (!c->slots) {
        return GPYR_ERROR_MEMORY;
    }
    for (gpyr_dart d = 0; d < map->limit; d++) {
        if (marks[d] && gp_crossing(marks[d]) == k) {
            gp_forest_join(c->forest, c->cell_of[d], c->cell_of[gp_alpha(map, k, d)]);
        }
    }
    return GPYR_OK;
}

static gpyr_status merge_values(gpyr_context *context, const gpyr_attribute *from, classes *c,
                                gpyr_attribute *to) {
    const gpyr_map *map = from->map;
    uint32_t next_cell = 0;
    for (gpyr_dart d = gp_seek(map, 0, map->limit); d < map->limit;
         d = gp_seek(map, d + 1, map->limit)) {
        if (c->cell_of[d] != next_cell) {
            continue;
        }
        next_cell++;
        const void *value = gpyr_attribute_get(from, d);
        uint32_t *slot = &c->slots[class_of(c, d)];
        if (value && *slot) {
            GP_TRY(gp_require_hooks(context, to));
            gp_value_merge(to, gp_slot_value(to, *slot), value);
        } else if (value) {
            GP_TRY(gp_slots_reserve(context, to, 1));
            *slot = gp_slot_take(to, value);
        }
    }
    return GPYR_OK;
}

/* Gives the new cell of `dart` the value in `*slot`, split off if an earlier cell has it. */
static gpyr_status give_value(gpyr_context *context, gpyr_attribute *to, gpyr_dart dart,
                              uint32_t *slot, gpyr_list *stack) {
    if (to->holders[*slot] > 0) {
        GP_TRY(gp_require_hooks(context, to));
        GP_TRY(gp_slots_reserve(context, to, 1));
        const uint32_t rest = gp_slot_take(to, gp_slot_value(to, *slot));
        gp_value_split(to, gp_slot_value(to, *slot), gp_slot_value(to, rest));
        *slot = rest;
    }
    gp_slot_assign(to, dart, *slot);
    GP_TRY(gpyr_list_push(context, stack, dart));
    while (stack->count > 0) {
        const uint32_t *row = gp_row(to->map, stack->items[--stack->count]);
        for (int i = 0; i <= to->map->dimension; i++) {
            if (i != to->spec.dimension && !to->slots[row[i]]) {
                gp_slot_assign(to, row[i], *slot);
                GP_TRY(gpyr_list_push(context, stack, row[i]));
            }
        }
    }
    return GPYR_OK;
}

static gpyr_status split_values(gpyr_context *context, classes *c, gp_links origin,
                                gpyr_attribute *to) {
    gpyr_list stack = {0};
    gpyr_status status = GPYR_OK;
    for (gpyr_dart d = 0; status == GPYR_OK && d < to->map->limit; d++) {
        if (!to->slots[d]) {
            uint32_t *slot = &c->slots[class_of(c, gp_links_follow(origin, d))];
            status = *slot ? give_value(context, to, d, slot, &stack) : GPYR_OK;
        }
    }
    gpyr_list_free(&stack);
    for (int64_t cell = 0; status == GPYR_OK && cell < c->cells; cell++) {
        if (c->slots[cell] && to->holders[c->slots[cell]] == 0) {
            gp_slot_release(to, c->slots[cell]);
        }
    }
    return status;
}

static gpyr_status carry(gpyr_context *context, const gpyr_attribute *from, const gp_mark *marks,
                         gp_links origin, gpyr_attribute *to) {
    classes c = {0};
    gpyr_status status = find_classes(context, from->map, marks, from->spec.dimension, &c);
    if (status == GPYR_OK) {
        status = merge_values(context, from, &c, to);
    }
    if (status == GPYR_OK) {
        status = split_values(context, &c, origin, to);
    }
    gp_free(c.cell_of);
    gp_free(c.forest);
    gp_free(c.slots);
    return status;
}

static gpyr_status copy_slots(gpyr_context *context, const gpyr_attribute *from,
                              gpyr_attribute *to) {
    GP_TRY(gp_slots_reserve(context, to, from->slot_limit));
    for (uint32_t slot = 1; slot < from->slot_limit; slot++) {
        to->holders[gp_slot_take(to, gp_slot_value(from, slot))] = from->holders[slot];
    }
    to->first_spare = from->first_spare;
    const gpyr_map *old = from->map, *map = to->map;
    gpyr_dart source = GPYR_NONE;
    for (gpyr_dart d = gp_seek(map, 0, map->limit); d < map->limit;
         d = gp_seek(map, d + 1, map->limit)) {
        source = gp_seek(old, source + 1, old->limit);
        to->slots[d] = gp_slot_of(from, source);
    }
    return GPYR_OK;
}

static gpyr_status add_like(gpyr_context *context, const gpyr_attribute *from, gpyr_map *map,
                            gpyr_attribute **to) {
    GP_TRY(gp_attribute_add(context, map, &from->spec, to));
    (*to)->lacks_hooks = from->lacks_hooks;
    (*to)->derived = from->derived;
    return GPYR_OK;
}

gpyr_status gp_attribute_copy(gpyr_context *context, const gpyr_attribute *from, gpyr_map *map) {
    gpyr_attribute *to = NULL;
    gpyr_map_delete_attribute(map, from->name);
    GP_TRY(add_like(context, from, map, &to));
    return from->slot_limit > 1 ? copy_slots(context, from, to) : GPYR_OK;
}

gpyr_status gp_attributes_carry(gpyr_context *context, const gpyr_map *map, const gp_mark *marks,
                                gpyr_map *result, gp_links origin) {
    for (const gpyr_attribute *from = gp_first_attribute(map); from; from = from->next) {
        if (marks && from->slot_limit > 1) {
            gpyr_attribute *to = NULL;
            GP_TRY(add_like(context, from, result, &to));
            GP_TRY(carry(context, from, marks, origin, to));
        } else {
            GP_TRY(gp_attribute_copy(context, from, result));
        }
    }
    return GPYR_OK;
}

bool gp_attribute_is_in(const gpyr_attribute *attribute, const gpyr_map *map) {
    const gpyr_attribute *other = gpyr_map_attribute(map, attribute->name);
    bool same = other && other->spec.dimension == attribute->spec.dimension &&
                other->spec.type == attribute->spec.type &&
                other->spec.reducer == attribute->spec.reducer &&
                other->value_size == attribute->value_size;
    for (gpyr_dart d = 0; same && d < map->limit; d++) {
        const void *a = gpyr_attribute_get(attribute, d), *b = gpyr_attribute_get(other, d);
        same = a && b ? memcmp(a, b, attribute->value_size) == 0 : a == b;
    }
    return same;
}
