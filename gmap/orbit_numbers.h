#ifndef GMAP_ORBIT_NUMBERS_H
#define GMAP_ORBIT_NUMBERS_H

#include "gmap/map.h"

/* gp_number_orbits() of a stored map, into an array by id. An unused id gets UINT32_MAX. */
gpyr_status gp_number_stored_orbits(gpyr_context *context, const gpyr_map *map,
                                    unsigned involutions, uint32_t *numbers, int64_t *count);

/* gpyr_map_count_cells() by following every orbit. */
gpyr_status gp_count_orbit_cells(gpyr_context *context, const gpyr_map *map, int64_t *counts);

#endif
