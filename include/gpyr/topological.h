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
    int top_level;        /**< In 2D, 1 or 2 to extract that level and stop; 0 or 3 for all. */
    uint64_t reserved[8]; /**< Zeros: room for later fields. */
} gpyr_topological_options;

/** Builds the pyramid, its regions and their inclusion tree in one scan of the image, which is not
 * needed afterwards. #GPYR_ERROR_ARGUMENT if the image is not 2D or 3D, does not hold labels, or
 * cannot have that top level. O(pixels). */
GPYR_API gpyr_status gpyr_topological_build(gpyr_context *context, const gpyr_image *image,
                                            const gpyr_topological_options *options,
                                            gpyr_pyramid **pyramid);

/** Builds the same four levels as the papers define them, each from the one below by a kernel. It
 * is the slow reference: the result is a "custom" pyramid, without regions or geometry, and in 3D
 * its fictive edges may lie elsewhere. Errors as for gpyr_topological_build(). O(pixels), with
 * levels 1 to 3 stored. */
GPYR_API gpyr_status gpyr_topological_build_plain(gpyr_context *context, const gpyr_image *image,
                                                  gpyr_pyramid **pyramid);

/** Whether a dart of level 2 or 3 of a 3D topological pyramid is on a fictive edge: one that lies
 * inside a face, only to keep it a disk, and has no geometry. O(1). */
GPYR_API bool gpyr_topological_is_fictive(const gpyr_pyramid *pyramid, int level, gpyr_dart dart);

/** Where a dart lies among the voxels. Each array is (x, y, z), and the three steps are unit
 * vectors along different axes. */
typedef struct gpyr_triple {
    int64_t pointel[3]; /**< The pointel of its vertex. */
    int linel[3];       /**< The step from there along the first linel of its edge. */
    int surfel[3];      /**< The step that, with `linel`, spans a surfel of its face. */
    int side[3];        /**< The step from that surfel into its volume. */
} gpyr_triple;

/** The (pointel, linel, surfel) triple of a dart of a 3D topological pyramid; for any other
 * pyramid, #GPYR_ERROR_ARGUMENT. On a fictive edge of level 3 it is some place on the dart's face.
 * O(length of the edge). */
GPYR_API gpyr_status gpyr_topological_triple(gpyr_context *context, const gpyr_pyramid *pyramid,
                                             int level, gpyr_dart dart, gpyr_triple *triple);

/** An entry of the intervoxel matrix: which of the cells that have one pointel as their least
 * corner belong to the top level. Arrays are indexed by axis, x first. */
typedef struct gpyr_intervoxel {
    bool pointel;   /**< It is an end of a real edge. */
    bool linel[3];  /**< The linel along the axis is part of a real edge. */
    bool surfel[3]; /**< The surfel across the axis is part of a face. */
} gpyr_intervoxel;

/** The entry at pointel (x, y, z); all false past the image, or if the pyramid is not a 3D
 * topological one. O(1). */
GPYR_API gpyr_intervoxel gpyr_topological_intervoxel(const gpyr_pyramid *pyramid, int64_t x,
                                                     int64_t y, int64_t z);

#endif
