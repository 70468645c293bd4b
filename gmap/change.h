/* What sewing, insertion and removal in place share. */
#ifndef GMAP_CHANGE_H
#define GMAP_CHANGE_H

#include "gmap/attribute.h"
#include "gmap/table.h"

#include <gpyr/sew.h>

/* An involution on some darts, built before the map is touched. Start from {0}. */
typedef struct gp_pairing {
    gp_table partner;
    gpyr_list darts; /* pair after pair */
} gp_pairing;

/* Pairs `a` with `b`, and their orbits dart for dart. `*fits` tells whether they differ, were not
 * paired before, and have orbits that match. */
gpyr_status gp_pair_orbits(gpyr_context *context, const gpyr_map *map, unsigned involutions,
                           gpyr_dart a, gpyr_dart b, gp_pairing *pairing, bool *fits);

void gp_pairing_free(gp_pairing *pairing);

/* Adds `count` free darts and lists them, with room to mend attributes from `seeds` darts. */
gpyr_status gp_add_darts(gpyr_context *context, gpyr_map *map, int64_t count, int64_t seeds,
                         gpyr_list *darts);

/* GPYR_ERROR_ARGUMENT unless the map is stored, has alpha_i and has the dart. */
static inline gpyr_status gp_require_change(gpyr_context *context, const gpyr_map *map, int i,
                                            gpyr_dart dart) {
    GP_TRY(gp_require_stored(context, map));
    GP_TRY(gp_require_dimension(context, map, i));
    return gp_require_dart(context, map, dart);
}

#endif
