/** @file
 * @ingroup gmap
 * n-dimensional generalized maps: darts, involutions, orbits and cells.
 *
 * A map is *stored*, with its involutions in an array, or *computed*, like the grid of an image.
 * Both answer the same questions; changing the darts of a computed one is #GPYR_ERROR_ARGUMENT.
 * Dart ids lie below gpyr_map_dart_limit() and may have gaps, so visit them with
 * #GPYR_FOR_EACH_DART. gpyr_map_copy() gives a stored map without gaps. Costs below take the
 * dimension as a constant.
 *
 * Numbered definitions, here and in the other headers, are those of the paper cited in kernel.h.
 */
#ifndef GPYR_MAP_H
#define GPYR_MAP_H

#include <gpyr/context.h>

/** The id of a dart, or #GPYR_NONE. */
typedef int64_t gpyr_dart;

/** An n-G-map. */
typedef struct gpyr_map gpyr_map;

/** The most darts that a stored map holds. */
#define GPYR_MAX_STORED_DARTS INT64_C(2147483646)

/** The set that holds alpha_i alone; join such sets with `|`. */
#define GPYR_ALPHA(i) (1U << (i))

/** Runs the next statement for each dart of `map` in increasing order, naming it `dart`. */
#define GPYR_FOR_EACH_DART(dart, map)                                                              \
    for (gpyr_dart dart = gpyr_map_next_dart((map), GPYR_NONE); (dart) != GPYR_NONE;               \
         (dart) = gpyr_map_next_dart((map), (dart)))

/** Makes an empty stored map of dimension 0 to #GPYR_MAX_DIMENSION. O(1). */
GPYR_API gpyr_status gpyr_map_create(gpyr_context *context, int dimension, gpyr_map **map);

/** Makes the computed map of a grid: one n-cube a pixel and one n-cell for the outside.
 * `shape` has `dimension` (at least 1) positive sizes, slowest axis first. Independent of the
 * number of pixels in time and memory. */
GPYR_API gpyr_status gpyr_map_create_grid(gpyr_context *context, int dimension,
                                          const int64_t *shape, gpyr_map **map);

/** Copies any map, with its attributes, into a stored one whose darts are numbered from 0 in their
 * old order. `origin`, unless NULL, receives the old id of each. O(dart limit). */
GPYR_API gpyr_status gpyr_map_copy(gpyr_context *context, const gpyr_map *map, gpyr_map **copy,
                                   gpyr_list *origin);

/** Releases a map and its attributes. O(1). */
GPYR_API void gpyr_map_free(gpyr_map *map);

/** The dimension n: the map has the involutions alpha_0 to alpha_n. O(1). */
GPYR_API int gpyr_map_dimension(const gpyr_map *map);

/** The number of darts. O(1). */
GPYR_API int64_t gpyr_map_dart_count(const gpyr_map *map);

/** A bound above every dart id: the length of an array indexed by dart. O(1). */
GPYR_API int64_t gpyr_map_dart_limit(const gpyr_map *map);

/** Whether the map has this dart. O(1). */
GPYR_API bool gpyr_map_has_dart(const gpyr_map *map, gpyr_dart dart);

/** The first dart after `dart`, or the first of all after #GPYR_NONE. O(ids skipped). */
GPYR_API gpyr_dart gpyr_map_next_dart(const gpyr_map *map, gpyr_dart dart);

/** The image of a dart under alpha_i; a free dart is its own. O(1) on a stored map or a grid; on a
 * level that a pyramid computes, the length of the connecting walk. */
GPYR_API gpyr_dart gpyr_map_alpha(const gpyr_map *map, int i, gpyr_dart dart);

/** Writes alpha_i(d) to `alpha[i * limit + d]`, where `limit` is gpyr_map_dart_limit(), with
 * #GPYR_NONE at unused ids. O(dart limit). */
GPYR_API gpyr_status gpyr_map_to_involutions(gpyr_context *context, const gpyr_map *map,
                                             int64_t *alpha);

/** Lists the orbit of a dart under a set of involutions (see #GPYR_ALPHA), the dart first.
 * O(size of the orbit). */
GPYR_API gpyr_status gpyr_map_orbit(gpyr_context *context, const gpyr_map *map,
                                    unsigned involutions, gpyr_dart dart, gpyr_list *darts);

/** Lists the darts of the i-cell of a dart, the dart first. O(size of the cell). */
GPYR_API gpyr_status gpyr_map_cell(gpyr_context *context, const gpyr_map *map, int i,
                                   gpyr_dart dart, gpyr_list *darts);

/** Lists the smallest dart of each orbit under a set of involutions, in increasing order.
 * O(dart limit). */
GPYR_API gpyr_status gpyr_map_orbits(gpyr_context *context, const gpyr_map *map,
                                     unsigned involutions, gpyr_list *firsts);

/** Lists the smallest dart of each i-cell, in increasing order. O(dart limit). */
GPYR_API gpyr_status gpyr_map_cells(gpyr_context *context, const gpyr_map *map, int i,
                                    gpyr_list *firsts);

/** Writes to `cells[d]`, for each id below the dart limit, the place of its i-cell in the list of
 * gpyr_map_cells(), or #GPYR_NONE if the id is unused. O(dart limit). */
GPYR_API gpyr_status gpyr_map_number_cells(gpyr_context *context, const gpyr_map *map, int i,
                                           int64_t *cells);

/** Writes the number of i-cells to `counts[i]`, for i from 0 to the dimension. O(dart limit);
 * O(1) on a grid. */
GPYR_API gpyr_status gpyr_map_count_cells(gpyr_context *context, const gpyr_map *map,
                                          int64_t *counts);

/** Checks Definition 1: #GPYR_ERROR_INVALID, naming a dart, if an alpha_i or an alpha_i alpha_j
 * with j >= i + 2 is not an involution. O(dart limit). */
GPYR_API gpyr_status gpyr_map_check(gpyr_context *context, const gpyr_map *map);

#endif
