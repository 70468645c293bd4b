/* A tally of the facets between pairs of regions: a list that is added to in any order, and then
 * sorted. A small cache adds most facets to an entry that is there already. */
#ifndef LEVELS_REGIONS_TALLY_H
#define LEVELS_REGIONS_TALLY_H

#include "gmap/base.h"

typedef struct gp_tally_entry {
    uint64_t pair; /* the lesser region in the upper half */
    int64_t facets;
} gp_tally_entry;

typedef struct gp_tally {
    gp_tally_entry *entries;
    int64_t count, capacity;
} gp_tally;

/* The cache has 2^GP_TALLY_BITS guesses of where a pair's entry is, which start as zeros. */
enum { GP_TALLY_BITS = 14 };

/* The tally must have room for another entry. */
static inline void gp_tally_add(gp_tally *tally, uint32_t *cache, uint64_t a, uint64_t b,
                                int64_t facets) {
    const uint64_t pair = a < b ? a << 32 | b : b << 32 | a;
    uint32_t *guess = &cache[pair * UINT64_C(0x9e3779b97f4a7c15) >> (64 - GP_TALLY_BITS)];
    gp_tally_entry *entry = &tally->entries[*guess];
    if (*guess < tally->count && entry->pair == pair) {
        entry->facets += facets;
    } else {
        *guess = (uint32_t)tally->count;
        tally->entries[tally->count++] = (gp_tally_entry){pair, facets};
    }
}

/* Sorts by the bits of `pair` from `lowest_bit` up, adds up the entries of a pair that are then
 * side by side, and gives back the spare room. */
gpyr_status gp_tally_sort(gpyr_context *context, gp_tally *tally, int lowest_bit);

/* The first entry whose lesser region is this one or later; the tally is sorted that far. */
int64_t gp_tally_search(const gp_tally *tally, int64_t region);

#endif
