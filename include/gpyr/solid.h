/** @file
 * @ingroup levels
 * The modeler in 3D: a label volume as four linked levels, from its voxels to few, exact triangles.
 *
 * gpyr_modeler_build() makes it of a volume. Each face of #GPYR_LEVEL_EUCLIDEAN is a triangle that
 * two regions share. Triangle t has the darts 12 t + 6 s + 2 k + e, where s is the side (0 for the
 * lesser region), and the dart is on the edge from corner k to the next, at the first (e = 0) or
 * the second. A surfel belongs to the triangle that passes between the centres of its two voxels.
 *
 * The first two calls fill the caller's arrays, whose lengths gpyr_pyramid_count_cells() tells. For
 * one cell, use gpyr_pyramid_window() and gpyr_pyramid_ancestor() on 2-cells. All return
 * #GPYR_ERROR_ARGUMENT unless the pyramid is a 3D modeler.
 */
#ifndef GPYR_SOLID_H
#define GPYR_SOLID_H

#include <gpyr/modeler.h>

/** The half-space a x + b y + c z <= d, or a x + b y + c z < d. */
typedef struct gpyr_half_space {
    int64_t a;   /**< The coefficient of x. */
    int64_t b;   /**< The coefficient of y. */
    int64_t c;   /**< The coefficient of z. */
    int64_t d;   /**< The bound. */
    bool strict; /**< Whether the bound itself is left out. */
} gpyr_half_space;

/** Writes the Euclidean level. `points` gets x, y and z of each vertex, in voxels. `corners` gets
 * the three vertices of each triangle, and `regions` its two regions, the lesser first; the corners
 * turn anticlockwise as seen from the second. Any of the three may be NULL. O(triangles). */
GPYR_API gpyr_status gpyr_solid_triangles(gpyr_context *context, const gpyr_pyramid *pyramid,
                                          double *points, int64_t *corners, int64_t *regions);

/** Writes the surfels, the faces of #GPYR_LEVEL_BORDER, in scan order. `surfels` gets four numbers
 * for each: x, y and z of its least corner, and the axis across it (0 for x). `triangles` gets its
 * triangle. Either may be NULL. O(voxels). */
GPYR_API gpyr_status gpyr_solid_surfels(gpyr_context *context, const gpyr_pyramid *pyramid,
                                        int64_t *surfels, int64_t *triangles);

/** The two inequalities of a dart's face in the border, analytical or Euclidean level: the standard
 * plane -w <= a x + b y + c z + d < w of its triangle, with w = (|a| + |b| + |c|) / 2, in lowest
 * terms and the lower bound first. All the pointels of the triangle's surfels lie on it. O(1). */
GPYR_API gpyr_status gpyr_solid_face_inequalities(gpyr_context *context,
                                                  const gpyr_pyramid *pyramid, int level,
                                                  gpyr_dart dart, gpyr_half_space inequalities[2]);

#endif
