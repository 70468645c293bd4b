/* Small containers over integer ids: bit sets, union-find, and arrays of links. */
#ifndef GMAP_SETS_H
#define GMAP_SETS_H

#include "gmap/base.h"

/* An empty bit set over [0, count); release it with gp_free(). */
static inline uint64_t *gp_bits_create(gpyr_context *context, int64_t count) {
    return gp_alloc_zeroed(context, count / 64 + 1, sizeof(uint64_t));
}

static inline bool gp_bits_has(const uint64_t *bits, int64_t id) {
    return (bits[id >> 6] >> (id & 63)) & 1;
}

static inline void gp_bits_add(uint64_t *bits, int64_t id) {
    bits[id >> 6] |= UINT64_C(1) << (id & 63);
}

static inline void gp_bits_remove(uint64_t *bits, int64_t id) {
    bits[id >> 6] &= ~(UINT64_C(1) << (id & 63));
}

/* Without a popcount instruction, which baseline x86-64 lacks, the builtin is a library call. */
static inline int gp_popcount(uint64_t x) {
    x -= (x >> 1) & UINT64_C(0x5555555555555555);
    x = (x & UINT64_C(0x3333333333333333)) + ((x >> 2) & UINT64_C(0x3333333333333333));
    x = (x + (x >> 4)) & UINT64_C(0x0f0f0f0f0f0f0f0f);
    return (int)((x * UINT64_C(0x0101010101010101)) >> 56);
}

/* Union-find in which every item is its own set; release it with gp_free(). */
static inline uint32_t *gp_forest_create(gpyr_context *context, int64_t count) {
    uint32_t *forest = gp_alloc(context, count, sizeof *forest);
    for (int64_t i = 0; forest && i < count; i++) {
        forest[i] = (uint32_t)i;
    }
    return forest;
}

/* The root of a set is its smallest item, so it does not depend on the order of the unions. */
static inline uint32_t gp_forest_find(uint32_t *forest, uint32_t item) {
    while (forest[item] != item) {
        item = forest[item] = forest[forest[item]];
    }
    return item;
}

/* Returns false if the two were in one set already. */
static inline bool gp_forest_join(uint32_t *forest, uint32_t a, uint32_t b) {
    a = gp_forest_find(forest, a);
    b = gp_forest_find(forest, b);
    forest[a < b ? b : a] = a < b ? a : b;
    return a != b;
}

/* Replaces each item's parent by the number of its set, in the order of the roots, and counts the
 * sets. An item that holds UINT32_MAX is in none. */
static inline int64_t gp_forest_number(uint32_t *forest, int64_t count) {
    uint32_t sets = 0;
    for (int64_t item = 0; item < count; item++) {
        const uint32_t earlier = forest[item];
        if (earlier != UINT32_MAX) {
            forest[item] = sets; /* what a root reads back */
            forest[item] = forest[earlier];
            sets += earlier == item;
        }
    }
    return sets;
}

/* Union-find that threads share. An item holds how far back its parent is, so all zeros are sets of
 * one item, and again a root is the smallest of its set. */
static inline uint32_t gp_shared_parent(const uint32_t *forest, uint32_t item) {
    return item - __atomic_load_n(&forest[item], __ATOMIC_RELAXED);
}

static inline uint32_t gp_shared_find(uint32_t *forest, uint32_t item) {
    for (uint32_t parent = 0; (parent = gp_shared_parent(forest, item)) != item;) {
        const uint32_t next = gp_shared_parent(forest, parent);
        if (next == parent) {
            return parent;
        }
        __atomic_store_n(&forest[item], item - next, __ATOMIC_RELAXED);
        item = next;
    }
    return item;
}

static inline void gp_shared_join(uint32_t *forest, uint32_t a, uint32_t b) {
    while ((a = gp_shared_find(forest, a)) != (b = gp_shared_find(forest, b))) {
        uint32_t root = 0;
        if (__atomic_compare_exchange_n(&forest[a < b ? b : a], &root, a < b ? b - a : a - b, false,
                                        __ATOMIC_RELAXED, __ATOMIC_RELAXED)) {
            return;
        }
    }
}

/* An array of ids or GPYR_NONE, 32 bits wide when the ids allow. Release `items` with gp_free(). */
typedef struct gp_links {
    void *items;
    bool wide;
    bool paired; /* item k is the link of 2k, and that of 2k + 1 is one more: see gmap/paired.h */
} gp_links;

/* Room for `count` ids below `limit`, not initialised. */
static inline gpyr_status gp_links_create(gpyr_context *context, int64_t count, int64_t limit,
                                          gp_links *links) {
    const bool wide = limit > INT32_MAX;
    *links =
        (gp_links){gp_alloc(context, count, wide ? sizeof(int64_t) : sizeof(int32_t)), wide, false};
    return links->items ? GPYR_OK : GPYR_ERROR_MEMORY;
}

static inline int64_t gp_links_get(gp_links links, int64_t index) {
    const int64_t item = index >> links.paired;
    return (links.wide ? ((int64_t *)links.items)[item] : ((int32_t *)links.items)[item]) +
           (index & links.paired);
}

/* The same, where links without items stand for the identity. */
static inline int64_t gp_links_follow(gp_links links, int64_t index) {
    return links.items ? gp_links_get(links, index) : index;
}

static inline void gp_links_set(gp_links links, int64_t index, int64_t id) {
    if (links.wide) {
        ((int64_t *)links.items)[index] = id;
    } else {
        ((int32_t *)links.items)[index] = (int32_t)id;
    }
}

#endif
