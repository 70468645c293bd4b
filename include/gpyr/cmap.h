/** @file
 * @ingroup gmap
 * Combinatorial maps: a closed orientable G-map seen through half of its darts.
 *
 * The darts of the view are those of the G-map, with their ids, that lie an even number of
 * involutions from the smallest dart of their component. For i >= 1, beta_i is alpha_0 followed by
 * alpha_i; beta_0 is the inverse of beta_1.
 */
#ifndef GPYR_CMAP_H
#define GPYR_CMAP_H

#include <gpyr/map.h>

/** A G-map with an orientation. */
typedef struct gpyr_cmap gpyr_cmap;

/** Makes the view. It borrows `map`, which must outlive it and stay as it is.
 * #GPYR_ERROR_PRECONDITION unless the map is closed, orientable and of dimension 1 or more.
 * O(dart limit), and one bit for each id. */
GPYR_API gpyr_status gpyr_cmap_create(gpyr_context *context, const gpyr_map *map, gpyr_cmap **cmap);

/** Releases a view. O(1). */
GPYR_API void gpyr_cmap_free(gpyr_cmap *cmap);

/** Whether a dart of the G-map is one of the view's. O(1). */
GPYR_API bool gpyr_cmap_has_dart(const gpyr_cmap *cmap, gpyr_dart dart);

/** The image of a dart of the view under beta_i, for i from 0 to the dimension. Two calls of
 * gpyr_map_alpha(). */
GPYR_API gpyr_dart gpyr_cmap_beta(const gpyr_cmap *cmap, int i, gpyr_dart dart);

/** In 2D, the next dart around the vertex: alpha, then phi. #GPYR_NONE in other dimensions. Cost as
 * for gpyr_cmap_beta(). */
GPYR_API gpyr_dart gpyr_cmap_sigma(const gpyr_cmap *cmap, gpyr_dart dart);

/** In 2D, the other dart of the edge: beta_2. #GPYR_NONE in other dimensions. Cost as for
 * gpyr_cmap_beta(). */
GPYR_API gpyr_dart gpyr_cmap_alpha(const gpyr_cmap *cmap, gpyr_dart dart);

/** In 2D, the next dart around the face: beta_1. #GPYR_NONE in other dimensions. Cost as for
 * gpyr_cmap_beta(). */
GPYR_API gpyr_dart gpyr_cmap_phi(const gpyr_cmap *cmap, gpyr_dart dart);

/** Numbers the view's `count` darts from 0 in their order, and lists beta_i(d) as item
 * `(i - 1) * count + d` of `betas`, for i from 1 to the dimension. `origin`, unless NULL, receives
 * their ids in the G-map. O(dart limit). */
GPYR_API gpyr_status gpyr_cmap_to_betas(gpyr_context *context, const gpyr_cmap *cmap,
                                        gpyr_list *betas, gpyr_list *origin);

/** Makes the stored G-map of a combinatorial map laid out as by gpyr_cmap_to_betas(): dart d
 * becomes 2d, and its other end 2d + 1. #GPYR_ERROR_INVALID, naming a dart, if the arrays are not
 * those of a closed combinatorial map. O(count). */
GPYR_API gpyr_status gpyr_map_from_betas(gpyr_context *context, int dimension, int64_t count,
                                         const int64_t *betas, gpyr_map **map);

#endif
