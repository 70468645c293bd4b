/* Orientation, for those who need the two classes of darts and not only whether they exist. */
#ifndef GMAP_INVARIANTS_H
#define GMAP_INVARIANTS_H

#include "gmap/map.h"

#include <gpyr/invariants.h>

/* `*odd` is a new bit set of the darts at an odd distance from the smallest of their component.
 * `*clash` is a dart that an involution takes to another of its class, or GPYR_NONE. */
gpyr_status gp_orient_darts(gpyr_context *context, const gpyr_map *map, uint64_t **odd,
                            gpyr_dart *clash);

#endif
