/* Keeping attributes right while a stored map changes in place.
 *
 * A change leaves each dart its old slot, and the cells are mended afterwards. The darts of a cell
 * give up their slots: one that is still held elsewhere has been cut, and its value is split; the
 * shares that meet in the cell are merged. All room is reserved before the map changes, so mending
 * cannot fail. */
#include "gmap/attribute.h"

#include <string.h>

/* Set in the holders of a slot whose value the cell being mended has already taken in. */
#define TAKEN_IN (INT64_C(1) << 62)

gpyr_status gp_attributes_reserve(gpyr_context *context, gpyr_map *map, int64_t seeds) {
    gp_attributes *all = map->attributes;
    if (!all) {
        return GPYR_OK;
    }
    const int64_t ids = gp_max(map->capacity, map->limit);
    for (gpyr_attribute *attribute = all->first; attribute; attribute = attribute->next) {
        GP_TRY(gp_require_hooks(context, attribute));
        GP_TRY(gp_attribute_cover(context, attribute, ids));
        GP_TRY(gp_slots_reserve(context, attribute, seeds));
    }
    GP_TRY(gp_reserve(context, &all->darts.items, &all->darts.capacity, ids, sizeof(int64_t)));
    return gp_reserve_zeroed(context, &all->seen, &all->seen_capacity, ids / 64 + 1,
                             sizeof *all->seen);
}

/* Appends the cell of a dart to the scratch list, unless it is there. */
static void gather(const gpyr_attribute *attribute, gpyr_dart dart) {
    const gpyr_map *map = attribute->map;
    gpyr_list *darts = &map->attributes->darts;
    uint64_t *seen = map->attributes->seen;
    if (!gp_has(map, dart) || gp_bits_has(seen, dart)) {
        return;
    }
    gp_bits_add(seen, dart);
    darts->items[darts->count++] = dart;
    for (int64_t next = darts->count - 1; next < darts->count; next++) {
        const uint32_t *row = gp_row(map, darts->items[next]);
        for (int i = 0; i <= map->dimension; i++) {
            if (i != attribute->spec.dimension && !gp_bits_has(seen, row[i])) {
                gp_bits_add(seen, row[i]);
                darts->items[darts->count++] = row[i];
            }
        }
    }
}

static void clear_scratch(gp_attributes *all) {
    while (all->darts.count > 0) {
        gp_bits_remove(all->seen, all->darts.items[--all->darts.count]);
    }
}

/* Folds into `kept`, 0 at first, the share of a slot's value that belongs to the darts that have
 * just left it. Returns the slot of the result. */
static uint32_t take_in(gpyr_attribute *attribute, uint32_t kept, uint32_t slot) {
    void *share = gp_slot_value(attribute, slot);
    const bool shared = attribute->holders[slot] > 0;
    if (shared) {
        void *rest = share;
        share = memcpy(gp_slot_value(attribute, 0), rest, attribute->value_size);
        gp_value_split(attribute, share, rest);
    }
    if (kept) {
        gp_value_merge(attribute, gp_slot_value(attribute, kept), share);
        return kept;
    }
    return shared ? gp_slot_take(attribute, share) : slot;
}

/* Gives the gathered darts from `begin` on a slot of their own, if any of them has a value. */
static void unite(gpyr_attribute *attribute, int64_t begin) {
    const gpyr_list *darts = &attribute->map->attributes->darts;
    int64_t *holders = attribute->holders;
    for (int64_t k = begin; k < darts->count; k++) {
        const uint32_t slot = attribute->slots[darts->items[k]];
        if (slot) {
            holders[slot]--;
        }
    }
    uint32_t kept = 0;
    for (int64_t k = begin; k < darts->count; k++) {
        const uint32_t slot = attribute->slots[darts->items[k]];
        if (slot && !(holders[slot] & TAKEN_IN)) {
            kept = take_in(attribute, kept, slot);
            holders[slot] |= TAKEN_IN;
        }
    }
    for (int64_t k = begin; kept && k < darts->count; k++) {
        const uint32_t slot = attribute->slots[darts->items[k]];
        if (slot && (holders[slot] & TAKEN_IN)) {
            holders[slot] &= ~TAKEN_IN;
            if (holders[slot] == 0 && slot != kept) {
                gp_slot_release(attribute, slot);
            }
        }
        attribute->slots[darts->items[k]] = kept;
    }
    holders[kept] = darts->count - begin;
}

void gp_attributes_merge(gpyr_map *map, int k, const gpyr_list *darts) {
    for (gpyr_attribute *attribute = gp_first_attribute(map); attribute;
         attribute = attribute->next) {
        if (attribute->spec.dimension == k) {
            for (int64_t d = 0; d < darts->count; d++) {
                gather(attribute, darts->items[d]);
            }
            unite(attribute, 0);
            clear_scratch(map->attributes);
        }
    }
}

void gp_attributes_forget(gpyr_map *map, gpyr_dart dart) {
    for (gpyr_attribute *attribute = gp_first_attribute(map); attribute;
         attribute = attribute->next) {
        if (gp_slot_of(attribute, dart)) {
            gp_slot_assign(attribute, dart, 0);
        }
    }
}

void gp_attributes_mend(gpyr_map *map, const gpyr_list *seeds) {
    for (gpyr_attribute *attribute = gp_first_attribute(map); attribute;
         attribute = attribute->next) {
        for (int64_t k = 0; k < seeds->count; k++) {
            const int64_t begin = map->attributes->darts.count;
            gather(attribute, seeds->items[k]);
            unite(attribute, begin);
        }
        clear_scratch(map->attributes);
    }
}
