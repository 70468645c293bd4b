/** @file
 * @ingroup gmap
 * What can be told or derived from a whole map: dual, boundary, components, orientability, Euler
 * characteristic, and whether two maps are the same.
 */
#ifndef GPYR_INVARIANTS_H
#define GPYR_INVARIANTS_H

#include <gpyr/map.h>

/** Makes the dual: gpyr_map_copy() with the involutions in reverse order, so that attributes of
 * i-cells pass to (n-i)-cells. O(dart limit). */
GPYR_API gpyr_status gpyr_map_dual(gpyr_context *context, const gpyr_map *map, gpyr_map **dual);

/** Makes the (n-1)-G-map of the n-free darts, numbered from 0 in their old order and without
 * attributes. `origin`, unless NULL, receives their old ids. #GPYR_ERROR_ARGUMENT in dimension 0.
 * O(dart limit). */
GPYR_API gpyr_status gpyr_map_boundary(gpyr_context *context, const gpyr_map *map,
                                       gpyr_map **boundary, gpyr_list *origin);

/** Whether no dart is free for any involution. O(dart limit). */
GPYR_API bool gpyr_map_is_closed(const gpyr_map *map);

/** Lists the smallest dart of each connected component, in increasing order. O(dart limit). */
GPYR_API gpyr_status gpyr_map_components(gpyr_context *context, const gpyr_map *map,
                                         gpyr_list *firsts);

/** Tells whether the darts fall into two classes such that every involution takes each dart that
 * it moves to the other class. O(dart limit). */
GPYR_API gpyr_status gpyr_map_is_orientable(gpyr_context *context, const gpyr_map *map,
                                            bool *orientable);

/** Gives vertices - edges + faces - ... Where cells are not balls this may differ from the
 * alternating sum of the Betti numbers. The cost of gpyr_map_count_cells(). */
GPYR_API gpyr_status gpyr_map_euler_characteristic(gpyr_context *context, const gpyr_map *map,
                                                   int64_t *characteristic);

/** Whether two maps have the same dimension, dart ids and involutions. Attributes are not compared.
 * O(dart limit). */
GPYR_API bool gpyr_map_equal(const gpyr_map *a, const gpyr_map *b);

/** Tells whether two maps, connected or not, are equal but for the ids of their darts. Near-linear
 * on maps of images; O(darts^2) at worst, on maps that look alike everywhere without being
 * symmetric. */
GPYR_API gpyr_status gpyr_map_isomorphic(gpyr_context *context, const gpyr_map *a,
                                         const gpyr_map *b, bool *isomorphic);

#endif
