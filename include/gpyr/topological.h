/** @file
 * @ingroup levels
 * The topological map of a 2D or 3D label image: the smallest map that describes its regions.
 *
 * After Damiand, Bertrand and Fiorio, CVIU 93(2), 2004, and Damiand, CVIU 109(3), 2008. The levels
 * are "pixel", "linel", "straight" and "topological" in 2D, and "voxel", "surfel", "face" and
 * "topological" in 3D.
 */
#ifndef GPYR_TOPOLOGICAL_H
#define GPYR_TOPOLOGICAL_H

#include <gpyr/geometry.h>

/** Options of gpyr_topological_build(). */
typedef struct gpyr_topological_options {
    int top_level; /**< In 2D, 1 or 2 to extract that level and stop; 0 for all. */
} gpyr_topological_options;

/** Builds the pyramid, its regions and their inclusion tree in one scan of the image, which is not
 * needed afterwards. #GPYR_ERROR_ARGUMENT if the image is not 2D or 3D, or does not hold labels.
 * O(pixels). */
GPYR_API gpyr_status gpyr_topological_build(gpyr_context *context, const gpyr_image *image,
                                            const gpyr_topological_options *options,
                                            gpyr_pyramid **pyramid);

#endif
