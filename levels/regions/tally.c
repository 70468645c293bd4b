#include "levels/regions/tally.h"

#include "gmap/sort.h"

enum { DIGIT_BITS = 10 };

static inline uint64_t pair_of(const void *entry) {
    return ((const gp_tally_entry *)entry)->pair;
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
    const uint64_t bits = gp_varying_bits(tally->entries, tally->count, sizeof *spare, pair_of) &
                          UINT64_MAX << lowest_bit;
    gp_tally_entry *sorted = gp_radix_sort(tally->entries, spare, tally->count, sizeof *spare,
                                           pair_of, bits, DIGIT_BITS);
    gp_free(sorted == spare ? tally->entries : spare);
    tally->entries = sorted;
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
