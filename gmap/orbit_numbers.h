#ifndef GMAP_ORBIT_NUMBERS_H
#define GMAP_ORBIT_NUMBERS_H

#include "gmap/map.h"

/* The orbit of dart d has the number items[d >> shift]. An unused id has UINT32_MAX. */
typedef struct gp_orbit_numbers {
    uint32_t *items; /* release it with gp_free(), after a failure too */
    int shift;
    int64_t count; /* of orbits */
} gp_orbit_numbers;

/* gp_number_orbits() of a listed map. With `by_pairs`, the darts of a pair share an item where
 * they can. */
gpyr_status gp_number_listed_orbits(gpyr_context *context, const gpyr_map *map,
                                    unsigned involutions, bool by_pairs, gp_orbit_numbers *numbers);

/* gpyr_map_count_cells() by following every orbit. */
gpyr_status gp_count_orbit_cells(gpyr_context *context, const gpyr_map *map, int64_t *counts);

#endif
