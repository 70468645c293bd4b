/* Sorting in linear time, and searching what is sorted. */
#ifndef GMAP_SORT_H
#define GMAP_SORT_H

#include "gmap/base.h"

#include <string.h>

typedef uint64_t gp_sort_key(const void *item);

/* Inlining a function inlines the key that it is given. */
#define GP_WITH_KEY static inline __attribute__((always_inline))

enum { GP_WIDEST_DIGIT = 11 };

/* The bits in which the keys of some two items differ. */
GP_WITH_KEY uint64_t gp_varying_bits(const void *items, int64_t count, size_t size,
                                     gp_sort_key *key_of) {
    uint64_t varying = 0;
    for (int64_t k = 1; k < count; k++) {
        varying |= key_of((const char *)items + (size_t)k * size) ^ key_of(items);
    }
    return varying;
}

/* A stable radix sort by the key, with a pass for each digit of `width` bits that has some of
 * `bits`. The items go to and fro between the two arrays; the one in which they end is returned. */
GP_WITH_KEY void *gp_radix_sort(void *items, void *spare, int64_t count, size_t size,
                                gp_sort_key *key_of, uint64_t bits, int width) {
    const size_t digits = (size_t)1 << width;
    char *from = items, *to = spare;
    while (bits) {
        const int shift = __builtin_ctzll(bits);
        bits &= ~((uint64_t)(digits - 1) << shift);
        const char *end = from + (size_t)count * size;
        size_t next[(1 << GP_WIDEST_DIGIT) + 1];
        memset(next, 0, (digits + 1) * sizeof *next);
        for (const char *it = from; it < end; it += size) {
            next[(key_of(it) >> shift) % digits + 1]++;
        }
        for (size_t digit = 1; digit < digits; digit++) {
            next[digit] += next[digit - 1];
        }
        for (const char *it = from; it < end; it += size) {
            memcpy(to + next[(key_of(it) >> shift) % digits]++ * size, it, size);
        }
        char *sorted = to;
        to = from;
        from = sorted;
    }
    return from;
}

/* The first place of `item` in items[low] to items[end - 1], which are sorted; or GPYR_NONE. */
static inline int64_t gp_sorted_find(const int64_t *items, int64_t low, int64_t end, int64_t item) {
    for (int64_t high = end; low < high;) {
        const int64_t middle = low + (high - low) / 2;
        if (items[middle] < item) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low < end && items[low] == item ? low : GPYR_NONE;
}

#endif
