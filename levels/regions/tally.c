#include "levels/regions/tally.h"

enum { DIGIT_BITS = 10, DIGITS = 1 << DIGIT_BITS };

/* One pass of a radix sort. */
static void sort_by_digit(const gp_tally_entry *from, gp_tally_entry *to, int64_t count,
                          int shift) {
    int64_t next[DIGITS + 1] = {0};
    for (int64_t k = 0; k < count; k++) {
        next[(from[k].pair >> shift) % DIGITS + 1]++;
    }
    for (int digit = 0; digit < DIGITS; digit++) {
        next[digit + 1] += next[digit];
    }
    for (int64_t k = 0; k < count; k++) {
        to[next[(from[k].pair >> shift) % DIGITS]++] = from[k];
    }
}

static int64_t add_up(gp_tally_entry *entries, int64_t count) {
    int64_t kept = 0;
    for (int64_t k = 0; k < count; k++) {
        if (kept > 0 && entries[kept - 1].pair == entries[k].pair) {
            entries[kept - 1].facets += entries[k].facets;
        } else {
            entries[kept++] = entries[k];
        }
    }
    return kept;
}

gpyr_status gp_tally_sort(gpyr_context *context, gp_tally *tally, int lowest_bit) {
    gp_tally_entry *spare = gp_alloc(context, tally->count, sizeof *spare);
    if (!spare) {
        return GPYR_ERROR_MEMORY;
    }
    uint64_t varying = 0;
    for (int64_t k = 0; k < tally->count; k++) {
        varying |= tally->entries[k].pair ^ tally->entries[0].pair;
    }
    for (varying &= UINT64_MAX << lowest_bit; varying;) {
        const int shift = __builtin_ctzll(varying);
        varying &= ~((uint64_t)(DIGITS - 1) << shift);
        gp_tally_entry *sorted = spare;
        sort_by_digit(tally->entries, sorted, tally->count, shift);
        spare = tally->entries;
        tally->entries = sorted;
    }
    gp_free(spare);
    tally->capacity = tally->count = add_up(tally->entries, tally->count);
    gp_tally_entry *fitted = gp_resize(context, tally->entries, tally->count, sizeof *fitted);
    tally->entries = fitted ? fitted : tally->entries;
    return fitted ? GPYR_OK : GPYR_ERROR_MEMORY;
}

int64_t gp_tally_search(const gp_tally *tally, int64_t region) {
    int64_t low = 0;
    for (int64_t high = tally->count; low < high;) {
        const int64_t middle = low + (high - low) / 2;
        if ((int64_t)(tally->entries[middle].pair >> 32) < region) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}
