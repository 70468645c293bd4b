/* The borders between the regions of a level, in any dimension.
 *
 * They are the facets of the map that is left when those inside regions are removed. Facets meet
 * at ridges, the (n-2)-cells: two at a ridge belong to one *contact*, and any number to one
 * connected *component* of that map. A component bounds the region around it, where it makes a hole
 * or a cavity, and is the outer border of every other region that it touches.
 *
 * Facets are bits, in *words* of 64 pointels. Those of a word that follow each other along x
 * between the same two regions make one *strip*, and a facet across x is a strip by itself. */
#ifndef LEVELS_REGIONS_BORDERS_H
#define LEVELS_REGIONS_BORDERS_H

#include "levels/regions/runs.h"
#include "levels/scene/mask.h"

typedef struct gp_contact {
    uint32_t size;      /* facets */
    uint32_t first;     /* strip */
    uint32_t region[2]; /* before and after that */
} gp_contact;

typedef struct gp_borders {
    const gp_lattice *lattice;
    gp_runs runs;
    int64_t words;
    uint64_t *padded; /* holds `facets`, and zeros for a step along every axis before them */
    /* By word and axis: the pointels that are the least corner of a facet across that axis, and of
     * the first facet of a strip. */
    uint64_t *facets, *starts;

    /* Strips are numbered by the pointel of their start, then by axis. */
    int64_t strip_count;
    struct {
        uint32_t strips, across_x;
    } * before;        /* by word */
    uint32_t *regions; /* by the number of facets across x up to a pixel */
    uint32_t *contact; /* by strip */

    /* Contacts are numbered in the order of their first strips. */
    int64_t contact_count;
    gp_contact *contacts;
    double facet_measures[GPYR_MAX_DIMENSION]; /* by the axis that a facet is across */
    uint32_t *by_axis;   /* if those differ: by contact and axis, its facets */
    uint32_t *component; /* by contact, the first of its component: its region[0] is around it */
    int64_t *curvature;  /* in 3D, by contact and region[]: its share of its surface's */
} gp_borders;

/* Fills borders of zeros, and leaves them only their runs and contacts. Release them after a
 * failure too. */
gpyr_status gp_borders_find(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                            gp_borders *borders);
void gp_borders_release(gp_borders *borders);

/* The parts of gp_borders_find(): all before `contact`, and `curvature`. */
gpyr_status gp_borders_find_facets(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                                   gp_borders *borders);
gpyr_status gp_borders_measure_curvature(gpyr_context *context, gp_borders *borders);

/* For the set of walls around a pointel, a side of each vertex there; see surfaces.c. */
uint32_t gp_find_vertices(unsigned walls);

enum { GP_WORDS_A_PIECE = 1 << 12 };

/* These take the dimension, so that a caller can make it a constant. */

/* Of 64 pointels from any on, those with a facet across an axis. */
static inline uint64_t gp_facets_from(const gp_borders *borders, int n, int64_t pointel, int axis) {
    const uint64_t *word = borders->facets + (pointel >> 6) * n + axis;
    return word[0] >> (pointel & 63) | word[n] << 1 << (63 - (pointel & 63));
}

/* The strip of a facet. */
static inline uint32_t gp_strip_of(const gp_borders *borders, int n, int64_t pointel, int axis) {
    const uint64_t *starts = borders->starts + (pointel >> 6) * n;
    const int i = (int)(pointel & 63);
    const uint64_t start = UINT64_C(1) << (i - __builtin_clzll(starts[axis] << (63 - i)));
    uint32_t strip = borders->before[pointel >> 6].strips;
    for (int other = 0; other < n; other++) {
        strip += (uint32_t)gp_popcount(starts[other] & ((start << (other < axis)) - 1));
    }
    return strip;
}

/* The facets across x up to a pointel, and at it. */
static inline uint32_t gp_steps_to(const gp_borders *borders, int n, int64_t pointel) {
    return borders->before[pointel >> 6].across_x +
           (uint32_t)gp_bits_through(borders->starts[(pointel >> 6) * n], (int)(pointel & 63));
}

/* The region of the pixel whose least corner is a pointel; 0 outside the image. */
static inline uint32_t gp_region_after(const gp_borders *borders, int n, int64_t pointel) {
    return pointel < 0 ? 0 : borders->regions[gp_steps_to(borders, n, pointel)];
}

#endif
