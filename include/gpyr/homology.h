/** @file
 * @ingroup gmap
 * Homology over the integers, and a simplification that keeps it.
 *
 * The homology of a map is that of its barycentric subdivision, with one n-simplex for each dart.
 * It is defined for every G-map: orientable or not, with free darts, with cells that are not balls.
 */
#ifndef GPYR_HOMOLOGY_H
#define GPYR_HOMOLOGY_H

#include <gpyr/kernel.h>

/** The groups H_0 to H_n of a map. */
typedef struct gpyr_homology gpyr_homology;

/** Computes the homology. #GPYR_ERROR_LIMIT if a coefficient outgrows 64 bits on the way. O(1) on a
 * grid, O(dart limit) up to dimension 2, and above it near-linear in practice. */
GPYR_API gpyr_status gpyr_map_homology(gpyr_context *context, const gpyr_map *map,
                                       gpyr_homology **homology);

/** Releases the groups. O(1). */
GPYR_API void gpyr_homology_free(gpyr_homology *homology);

/** The k-th Betti number, the rank of H_k, for k from 0 to the map's dimension. O(1). */
GPYR_API int64_t gpyr_homology_betti(const gpyr_homology *homology, int k);

/** The torsion coefficients of H_k: each is above 1 and divides the next. O(1). */
GPYR_API const gpyr_list *gpyr_homology_torsion(const gpyr_homology *homology, int k);

/** Fills an empty kernel with removals and contractions that keep the homology; it stays empty when
 * none is found. #GPYR_ERROR_ARGUMENT if it is not empty. Near-linear in practice. */
GPYR_API gpyr_status gpyr_kernel_add_simplification(gpyr_context *context, gpyr_kernel *kernel);

/** Applies kernels of gpyr_kernel_add_simplification() until one is empty. The result and `origin`
 * are as for gpyr_kernel_apply(). Near-linear in practice. */
GPYR_API gpyr_status gpyr_map_simplify(gpyr_context *context, const gpyr_map *map,
                                       gpyr_map **result, gpyr_list *origin);

#endif
