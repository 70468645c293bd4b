/* The merges of a hierarchy in their order, and what is read from them. */
#ifndef LEVELS_IRREGULAR_GRAPH_MERGES_H
#define LEVELS_IRREGULAR_GRAPH_MERGES_H

#include "gmap/sets.h"

/* Merge k joins the regions that hold pixels[2k] and pixels[2k + 1] after the merges before it. So
 * a level with r regions is what the first (pixels - r) merges make. */
typedef struct gp_merges {
    uint32_t *pixels;
    double *costs;
    int64_t count, capacity;
} gp_merges;

gpyr_status gp_merges_reserve(gpyr_context *context, gp_merges *merges, int64_t total);
void gp_merges_release(gp_merges *merges);

static inline void gp_merges_add(gp_merges *merges, int64_t a, int64_t b, double cost) {
    merges->pixels[2 * merges->count] = (uint32_t)a;
    merges->pixels[2 * merges->count + 1] = (uint32_t)b;
    merges->costs[merges->count++] = cost;
}

/* A new array of the regions after `count` merges, in scan order, with that of pixel p at p + 1. */
uint32_t *gp_merges_regions(gpyr_context *context, const gp_merges *merges, int64_t pixels,
                            int64_t count);

/* Something to merge across at a cost: a contact, or a facet by its two pixels. */
typedef struct gp_offer {
    double cost;
    uint32_t a, b;
} gp_offer;

/* Sorts by cost, in linear time; equal costs keep their order. */
gpyr_status gp_offers_sort(gpyr_context *context, gp_offer *offers, int64_t count);

/* A union-find that remembers when any two items came together. Paths are never shortened, and the
 * smaller set goes under the larger, so each has logarithmic length and later links lie higher. */
typedef struct gp_kin {
    uint32_t parent, size;
    uint32_t time; /* of the link to its parent, from 1; UINT32_MAX in a root */
    double link;   /* the greatest cost in the set that this link made */
    double most;   /* in a root, the greatest cost in its set */
} gp_kin;

/* Release it with gp_free(). */
gp_kin *gp_kin_create(gpyr_context *context, int64_t count);
void gp_kin_join(gp_kin *kin, uint32_t a, uint32_t b, double cost, uint32_t time);

/* The `link` that brought two different items together; INFINITY if none has. */
double gp_kin_saliency(const gp_kin *kin, uint32_t a, uint32_t b);

#endif
