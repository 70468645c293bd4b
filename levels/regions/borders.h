/* The borders between the regions of a level, in any dimension.
 *
 * They are the facets of the map that is left when those inside regions are removed. Facets meet
 * at ridges, the (n-2)-cells: two at a ridge belong to one *contact*, and any number to one
 * connected *component* of that map. A component bounds the region around it, where it makes a hole
 * or a cavity, and is the outer border of every other region that it touches. */
#ifndef LEVELS_REGIONS_BORDERS_H
#define LEVELS_REGIONS_BORDERS_H

#include "levels/geometry/geometry.h"
#include "levels/scene/mask.h"

typedef struct gp_contact {
    int64_t size;       /* facets */
    uint32_t region[2]; /* before and after its first facet */
} gp_contact;

typedef struct gp_borders {
    const gp_lattice *lattice;
    uint32_t *padded; /* holds `region` */
    /* By pointel, the region of the pixel whose least corner it is. It is 0 past the image, and for
     * a step along any axis before its start. */
    uint32_t *region;
    uint8_t *matrix; /* a boundary matrix of GP_FACET bits */

    /* Facets are numbered by pointel, then by axis. */
    int64_t facet_count;
    uint32_t *facets_before; /* every eighth pointel */
    uint32_t *contact;       /* by facet */

    /* Contacts are numbered in the order of their first facets. */
    int64_t contact_count;
    gp_contact *contacts;
    double facet_measures[GPYR_MAX_DIMENSION]; /* by the axis that a facet is across */
    uint32_t *by_axis;   /* if those differ: by contact and axis, its facets */
    uint32_t *component; /* by contact, the first of its component: its region[0] is around it */
    int64_t *curvature;  /* in 3D, by contact and region[]: its share of its surface's */
} gp_borders;

/* Fills borders of zeros. Release them after a failure too. */
gpyr_status gp_borders_find(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                            gp_borders *borders);
void gp_borders_release(gp_borders *borders);

/* The parts of gp_borders_find(): up to the numbering of facets, and `curvature`. */
gpyr_status gp_borders_find_facets(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                                   gp_borders *borders);
gpyr_status gp_borders_measure_curvature(gpyr_context *context, gp_borders *borders);

/* For the set of walls around a pointel, a side of each vertex there; see surfaces.c. */
uint32_t gp_find_vertices(unsigned walls);

/* Visits the pointels from `begin` up to `end` of the borders; `begin` is a multiple of 64. */
typedef void gp_border_pass(const gp_borders *borders, void *user, int64_t begin, int64_t end);

/* Runs a pass over all pointels in order, with progress. */
gpyr_status gp_borders_visit(gpyr_context *context, const gp_borders *borders, const char *task,
                             gp_border_pass *pass, void *user);

/* The same in any order, across threads. */
gpyr_status gp_borders_share(gpyr_context *context, const gp_borders *borders, const char *task,
                             gp_border_pass *pass, void *user);

static inline uint32_t gp_facet_number(const gp_borders *borders, int64_t pointel, int axis) {
    const uint64_t word = gp_word(borders->matrix + (pointel & ~7));
    const int bit = 8 * (int)(pointel & 7) + axis;
    return borders->facets_before[pointel >> 3] + (uint32_t)gp_popcount(word & gp_first_bits(bit));
}

#endif
