#include "levels/irregular/graph/merges.h"

#include "gmap/sort.h"

#include <math.h>
#include <string.h>

gpyr_status gp_merges_reserve(gpyr_context *context, gp_merges *merges, int64_t total) {
    if (total <= merges->capacity) {
        return GPYR_OK;
    }
    uint32_t *pixels = gp_resize(context, merges->pixels, 2 * total, sizeof *pixels);
    merges->pixels = pixels ? pixels : merges->pixels;
    double *costs = pixels ? gp_resize(context, merges->costs, total, sizeof *costs) : NULL;
    if (!costs) {
        return GPYR_ERROR_MEMORY;
    }
    merges->costs = costs;
    merges->capacity = total;
    return GPYR_OK;
}

void gp_merges_release(gp_merges *merges) {
    gp_free(merges->pixels);
    gp_free(merges->costs);
    *merges = (gp_merges){0};
}

uint32_t *gp_merges_regions(gpyr_context *context, const gp_merges *merges, int64_t pixels,
                            int64_t count) {
    uint32_t *regions = gp_forest_create(context, pixels + 1);
    if (regions) {
        for (int64_t k = 0; k < count; k++) {
            gp_forest_join(regions, merges->pixels[2 * k] + 1, merges->pixels[2 * k + 1] + 1);
        }
        gp_forest_number(regions, pixels + 1);
    }
    return regions;
}

/* Bits that are in the order of the costs. Adding 0 makes the two zeros one. */
static inline uint64_t key_of(const void *offer) {
    uint64_t bits = 0;
    memcpy(&bits, &(double){((const gp_offer *)offer)->cost + 0.0}, sizeof bits);
    return bits >> 63 ? ~bits : bits | UINT64_C(1) << 63;
}

/* A radix sort over the bits that differ, which for the costs of integer samples are few. */
gpyr_status gp_offers_sort(gpyr_context *context, gp_offer *offers, int64_t count) {
    const uint64_t differing = gp_varying_bits(offers, count, sizeof *offers, key_of);
    if (!differing) {
        return GPYR_OK;
    }
    gp_offer *spare = gp_alloc(context, count, sizeof *spare);
    if (!spare) {
        return GPYR_ERROR_MEMORY;
    }
    if (gp_radix_sort(offers, spare, count, sizeof *offers, key_of, differing, GP_WIDEST_DIGIT) ==
        spare) {
        memcpy(offers, spare, (size_t)count * sizeof *offers);
    }
    gp_free(spare);
    return GPYR_OK;
}

gp_kin *gp_kin_create(gpyr_context *context, int64_t count) {
    gp_kin *kin = gp_alloc(context, count, sizeof *kin);
    for (uint32_t k = 0; kin && k < count; k++) {
        kin[k] = (gp_kin){k, 1, UINT32_MAX, INFINITY, -INFINITY};
    }
    return kin;
}

static gp_kin *root_of(gp_kin *kin, uint32_t item) {
    while (kin[item].parent != item) {
        item = kin[item].parent;
    }
    return &kin[item];
}

void gp_kin_join(gp_kin *kin, uint32_t a, uint32_t b, double cost, uint32_t time) {
    gp_kin *first = root_of(kin, a), *second = root_of(kin, b);
    gp_kin *large = first->size < second->size ? second : first;
    gp_kin *small = large == first ? second : first;
    large->size += small->size;
    large->most = small->link = fmax(cost, fmax(large->most, small->most));
    small->parent = large->parent;
    small->time = time;
}

double gp_kin_saliency(const gp_kin *kin, uint32_t a, uint32_t b) {
    for (;;) {
        const gp_kin *earlier = kin[a].time < kin[b].time ? &kin[a] : &kin[b];
        b = earlier == &kin[a] ? b : a;
        a = earlier->parent;
        if (a == b || earlier->time == UINT32_MAX) {
            return earlier->link;
        }
    }
}
