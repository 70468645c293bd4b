/* Open addressing with linear probing. The table is at most half full, and no empty slot lies
 * between a key and its home. */
#include "gmap/table.h"

#include <string.h>

/* Keys that differ only in their last three bits, such as the darts at one pointel, land side by
 * side and share cache lines. */
static int64_t home(const gp_table *table, int64_t key) {
    uint64_t state = (uint64_t)key >> 3;
    return (int64_t)((gp_random(&state) + ((uint64_t)key & 7)) & (uint64_t)(table->capacity - 1));
}

/* The slot that holds the key, or the empty one where it would go. */
static int64_t locate(const gp_table *table, int64_t key) {
    int64_t slot = home(table, key);
    while (table->slots[slot].key != key && table->slots[slot].key != GPYR_NONE) {
        slot = (slot + 1) & (table->capacity - 1);
    }
    return slot;
}

gpyr_status gp_table_reserve(gpyr_context *context, gp_table *table, int64_t extra) {
    const int64_t needed = 2 * (table->count + extra);
    if (needed <= table->capacity) {
        return GPYR_OK;
    }
    gp_table grown = {.capacity = 32, .count = table->count};
    while (grown.capacity < needed) {
        grown.capacity *= 2;
    }
    grown.slots = gp_alloc(context, grown.capacity, sizeof(gp_entry));
    if (!grown.slots) {
        return GPYR_ERROR_MEMORY;
    }
    memset(grown.slots, 0xff, (size_t)grown.capacity * sizeof(gp_entry));
    for (int64_t slot = 0; slot < table->capacity; slot++) {
        if (table->slots[slot].key != GPYR_NONE) {
            grown.slots[locate(&grown, table->slots[slot].key)] = table->slots[slot];
        }
    }
    gp_free(table->slots);
    *table = grown;
    return GPYR_OK;
}

void gp_table_set(gp_table *table, int64_t key, int64_t value) {
    gp_entry *entry = &table->slots[locate(table, key)];
    table->count += entry->key == GPYR_NONE;
    *entry = (gp_entry){key, value};
}

gpyr_status gp_table_put(gpyr_context *context, gp_table *table, int64_t key, int64_t value) {
    GP_TRY(gp_table_reserve(context, table, 1));
    gp_table_set(table, key, value);
    return GPYR_OK;
}

int64_t gp_table_get(const gp_table *table, int64_t key) {
    if (table->count == 0) {
        return GPYR_NONE;
    }
    const gp_entry *entry = &table->slots[locate(table, key)];
    return entry->key == GPYR_NONE ? GPYR_NONE : entry->value;
}

void gp_table_remove(gp_table *table, int64_t key) {
    int64_t gap = table->count > 0 ? locate(table, key) : GPYR_NONE;
    if (gap == GPYR_NONE || table->slots[gap].key == GPYR_NONE) {
        return;
    }
    /* Move up the entries that probed past the gap, so that no tombstone is needed. */
    const int64_t mask = table->capacity - 1;
    for (int64_t s = (gap + 1) & mask; table->slots[s].key != GPYR_NONE; s = (s + 1) & mask) {
        if (((s - home(table, table->slots[s].key)) & mask) >= ((s - gap) & mask)) {
            table->slots[gap] = table->slots[s];
            gap = s;
        }
    }
    table->slots[gap].key = GPYR_NONE;
    table->count--;
}

void gp_table_free(gp_table *table) {
    gp_free(table->slots);
    *table = (gp_table){0};
}
