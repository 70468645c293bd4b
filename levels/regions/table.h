/* The table of regions as columns, each by region from 0. */
#ifndef LEVELS_REGIONS_TABLE_H
#define LEVELS_REGIONS_TABLE_H

#include "levels/geometry/geometry.h"

#include <gpyr/regions.h>

/* Region r has the items from offsets[r] up to offsets[r + 1]. Those of the outside lie before item
 * 0, so that the rest can be a gpyr_column as they stand. */
typedef struct gp_lists {
    int64_t *offsets, *items;
    int64_t *block; /* holds the items */
} gp_lists;

struct gpyr_regions {
    int64_t count;
    int dimension;
    int64_t *size, *parent, *cavities;
    int64_t *start, *stop;       /* by region and axis */
    gp_lists children, contacts; /* an item of the second is a gpyr_contact */
    int64_t *tunnels;            /* this and the next in 3D alone */
    gp_lists surfaces;
    double facet_measure; /* if all facets have one */
    double *measures;     /* otherwise, those of the contacts, the outside's first */

    /* Only gpyr_regions_create() sets these. */
    bool signed_labels;
    gpyr_region *rows;
};

/* Makes the columns. Free them after a failure too. */
gpyr_status gp_regions_measure(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                               gpyr_regions **regions);

static inline gpyr_contact gp_contact_at(const gpyr_regions *regions, int64_t item) {
    return ((const gpyr_contact *)regions->contacts.items)[item];
}

/* In the image's units. */
static inline double gp_contact_measure(const gpyr_regions *regions, int64_t item) {
    return regions->measures ? regions->measures[item - regions->contacts.offsets[0]]
                             : (double)gp_contact_at(regions, item).size * regions->facet_measure;
}

#endif
