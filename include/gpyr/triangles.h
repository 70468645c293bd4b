/** @file
 * @ingroup levels
 * A level as triangles in memory: what <gpyr/mesh.h> writes to files.
 *
 * On a 3D image, each region has its own points and triangles, and regions come in increasing
 * order. A region's surfaces are closed, manifold and face away from it, and those of neighbours
 * coincide exactly, so a triangle between two regions is there once for each. Where a region
 * touches itself at a point or along a line, each sheet has its own points.
 *
 * A level without an image needs coordinates (<gpyr/cells.h>). It gives its faces or, in 3D, those
 * of its border, cut into triangles, with 1 as their own region and 0 as the other.
 */
#ifndef GPYR_TRIANGLES_H
#define GPYR_TRIANGLES_H

#include <gpyr/cells.h>
#include <gpyr/geometry.h>

/** Points, triangles, and the region on each side. It does not borrow its pyramid. */
typedef struct gpyr_mesh gpyr_mesh;

/** Options of gpyr_mesh_create() and gpyr_pyramid_write_mesh(). */
typedef struct gpyr_mesh_options {
    const int64_t *regions; /**< The numbers of the regions to take, in any order. */
    int64_t region_count;   /**< How many there are; 0 for every region. */
    bool world;             /**< Use the input's affine or spacing, not voxel coordinates. */
    const gpyr_label *omit; /**< Labels whose regions are left out, in any order. */
    int64_t omit_count;     /**< How many there are. */
    uint64_t reserved[6];   /**< Zeros: room for later fields. */
} gpyr_mesh_options;

/** Makes the mesh of a level; `options` may be NULL. #GPYR_ERROR_ARGUMENT for a pyramid with
 * neither a 3D image nor coordinates, a region that is not there, or `world` without an invertible
 * affine; #GPYR_ERROR_LIMIT over 2^31 - 1 points. O(voxels), or O(darts) without an image. */
GPYR_API gpyr_status gpyr_mesh_create(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                                      const gpyr_mesh_options *options, gpyr_mesh **mesh);

/** Releases a mesh. O(1). */
GPYR_API void gpyr_mesh_free(gpyr_mesh *mesh);

/** The number of points. O(1). */
GPYR_API int64_t gpyr_mesh_point_count(const gpyr_mesh *mesh);

/** The number of triangles. O(1). */
GPYR_API int64_t gpyr_mesh_triangle_count(const gpyr_mesh *mesh);

/** Fills those of the caller's arrays that are not NULL. `points` gets x, y and z for each point.
 * `triangles` gets three points for each triangle, anticlockwise as seen from outside its own
 * region. `sides` gets two regions for each: its own, then the one that it faces, 0 for the
 * outside. O(points + triangles). */
GPYR_API void gpyr_mesh_to_arrays(const gpyr_mesh *mesh, double *points, int64_t *triangles,
                                  int64_t *sides);

/** The way down: makes an image of this shape, (z, y, x), in which each voxel has the label of the
 * closed surface that holds its centre, or 0. `faces` are in voxel coordinates. `labels` has one
 * for each face, or is NULL for all 1. The type is the narrowest unsigned one that holds them.
 *
 * A centre on a face counts as moved a tiny step along x, a far smaller one along y, and a smaller
 * still along z. #GPYR_ERROR_INVALID for an open surface, naming an edge of its border, or a voxel
 * that two labels hold; and #GPYR_ERROR_ARGUMENT as for gpyr_map_from_faces().
 * O(faces + voxels + c log c), for c crossings of a face with a row of centres. */
GPYR_API gpyr_status gpyr_image_from_faces(gpyr_context *context, const gpyr_cells *faces,
                                           const gpyr_label *labels, const int64_t shape[3],
                                           gpyr_image **image);

#endif
