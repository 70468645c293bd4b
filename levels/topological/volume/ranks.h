/* A set of pointels that tells the rank of each member in O(1). */
#ifndef LEVELS_TOPOLOGICAL_VOLUME_RANKS_H
#define LEVELS_TOPOLOGICAL_VOLUME_RANKS_H

#include "gmap/sets.h"

#include <stdatomic.h>

/* Of 32 pointels: which are members, and how many members come before. An array of these is
 * released with gp_free(). */
typedef struct gp_ranks {
    _Atomic uint32_t members;
    uint32_t before;
} gp_ranks;

static inline gp_ranks *gp_ranks_create(gpyr_context *context, int64_t pointels) {
    return gp_alloc_zeroed(context, pointels / 32 + 1, sizeof(gp_ranks));
}

static inline uint32_t gp_ranks_members(const gp_ranks *block) {
    return atomic_load_explicit(&block->members, memory_order_relaxed);
}

static inline bool gp_ranks_has(const gp_ranks *ranks, int64_t pointel) {
    return gp_ranks_members(&ranks[pointel >> 5]) >> (pointel & 31) & 1;
}

/* Several threads may add at once. */
static inline void gp_ranks_add(gp_ranks *ranks, int64_t pointel) {
    if (!gp_ranks_has(ranks, pointel)) {
        atomic_fetch_or_explicit(&ranks[pointel >> 5].members, UINT32_C(1) << (pointel & 31),
                                 memory_order_relaxed);
    }
}

/* Ends the adding and counts the members. Ranks are right if there are fewer than 2^32. */
static inline int64_t gp_ranks_close(gp_ranks *ranks, int64_t pointels) {
    int64_t count = 0;
    for (int64_t i = 0; i <= pointels / 32; i++) {
        const uint32_t members = gp_ranks_members(&ranks[i]);
        if (members) {
            ranks[i].before = (uint32_t)count;
            count += gp_popcount(members);
        }
    }
    return count;
}

/* How many bits of `set` are below `bit`. */
static inline uint32_t gp_count_below(uint32_t set, int bit) {
    return (uint32_t)gp_popcount(set & ((UINT32_C(1) << bit) - 1));
}

static inline uint32_t gp_rank(const gp_ranks *ranks, int64_t member) {
    const gp_ranks *block = &ranks[member >> 5];
    return block->before + gp_count_below(gp_ranks_members(block), (int)(member & 31));
}

#endif
