/* The regions of one level, laid out so that the region of a grid dart is one look-up. */
#ifndef LEVELS_IRREGULAR_FIELD_H
#define LEVELS_IRREGULAR_FIELD_H

#include "gmap/lattice.h"

typedef struct gp_field {
    const gp_lattice *lattice;
    /* By pointel, the region of the pixel whose least corner it is, or 0. A step back along every
     * axis from any pointel is readable, and gives 0 where it leaves the image. */
    uint32_t *regions;
    uint32_t *back; /* by flag: how far before its pointel its pixel lies */
} gp_field;

/* The field of the base, in which pixel p is region p + 1. Release it also after a failure. */
gpyr_status gp_field_create(gpyr_context *context, const gp_lattice *lattice, gp_field *field);
void gp_field_release(gp_field *field);

/* Replaces each region r by up[r]. */
void gp_field_raise(gp_field *field, const uint32_t *up);

/* The regions on the two sides of the facet of a grid dart, its own first. */
typedef struct gp_sides {
    uint32_t near, far;
} gp_sides;

static inline gp_sides gp_field_sides(const gp_field *field, gpyr_dart dart) {
    const uint32_t flags = (uint32_t)field->lattice->flags, flag = (uint32_t)dart % flags;
    const uint32_t *here = field->regions + (uint32_t)dart / flags;
    return (gp_sides){*(here - field->back[flag]), *(here - field->back[flag ^ 1])};
}

/* Whether a facet lies between two regions that `up` makes one. */
static inline bool gp_sides_merge(gp_sides sides, const uint32_t *up) {
    return (sides.near != sides.far) & (up[sides.near] == up[sides.far]);
}

#endif
