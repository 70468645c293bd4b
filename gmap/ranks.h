/* A set of ids that tells the rank of a member, the number of members below it, in O(1). Each block
 * of 32 ids holds its members as bits, beside the count of those in the blocks before it. */
#ifndef GMAP_RANKS_H
#define GMAP_RANKS_H

#include "gmap/sets.h"

/* A set is an array of these, in which id i is bit i % 32 of block i / 32. */
typedef struct gp_ranks {
    uint32_t members, before;
} gp_ranks;

/* An empty set over [0, limit); release it with gp_free(). */
static inline gp_ranks *gp_ranks_create(gpyr_context *context, int64_t limit) {
    return gp_alloc_zeroed(context, limit / 32 + 1, sizeof(gp_ranks));
}

static inline bool gp_ranks_has(const gp_ranks *ranks, int64_t id) {
    return __atomic_load_n(&ranks[id >> 5].members, __ATOMIC_RELAXED) >> (id & 31) & 1;
}

/* Several threads may add at once. One that has a block to itself may write `members` instead. */
static inline void gp_ranks_add(gp_ranks *ranks, int64_t id) {
    gp_ranks *block = &ranks[id >> 5];
    if (!gp_ranks_has(ranks, id)) {
        __atomic_fetch_or(&block->members, UINT32_C(1) << (id & 31), __ATOMIC_RELAXED);
    }
}

/* Which ids get a rank. With members alone, the empty pages of a sparse set are never written. */
typedef enum gp_ranking { GP_RANK_MEMBERS, GP_RANK_ALL /* up to the limit, included */ } gp_ranking;

/* Ends the adding and counts the members. Ranks are right if there are fewer than 2^32. */
static inline int64_t gp_ranks_close(gp_ranks *ranks, int64_t limit, gp_ranking ranking) {
    int64_t count = 0;
    for (gp_ranks *block = ranks; block <= ranks + limit / 32; block++) {
        if (ranking == GP_RANK_ALL || block->members) {
            block->before = (uint32_t)count;
            count += gp_popcount(block->members);
        }
    }
    return count;
}

/* How many bits of `set` are below `bit`. */
static inline uint32_t gp_count_below(uint32_t set, int bit) {
    return (uint32_t)gp_popcount(set & ((UINT32_C(1) << bit) - 1));
}

static inline uint32_t gp_rank(const gp_ranks *ranks, int64_t id) {
    const gp_ranks block = ranks[id >> 5];
    return block.before + gp_count_below(block.members, (int)(id & 31));
}

#endif
