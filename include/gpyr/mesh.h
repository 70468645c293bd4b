/** @file
 * @ingroup io
 * The surfaces of 3D regions as triangle meshes, in PLY or Wavefront OBJ.
 *
 * Each region has its own vertices and two triangles for each surfel of its boundary. Its surfaces
 * are closed, manifold and face away from it, and those of neighbours coincide exactly. Where a
 * region touches itself at a point or along a line, each sheet has its own vertices. If that would
 * leave two edges with the same ends, they get a midpoint, and the four surfels there become fans.
 */
#ifndef GPYR_MESH_H
#define GPYR_MESH_H

#include <gpyr/triangles.h>

/** Writes the regions of a level, atomically, to a path that ends in ".ply" or ".obj". A PLY face
 * has the properties "region" and "label" ("label_high" and "label_low" if 32 bits are too few); an
 * OBJ file has an object "region_R_label_L" for each region. #GPYR_ERROR_ARGUMENT for another
 * ending, a pyramid without a 3D image, or `world` without an invertible affine; #GPYR_ERROR_FILE
 * if the file cannot be written. O(voxels). */
GPYR_API gpyr_status gpyr_pyramid_write_mesh(gpyr_context *context, const gpyr_pyramid *pyramid,
                                             int level, const char *path,
                                             const gpyr_mesh_options *options);

#endif
