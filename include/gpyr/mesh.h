/** @file
 * @ingroup io
 * Mesh files: a level (<gpyr/triangles.h>) as PLY, OBJ, STL or glTF, and maps from meshes.
 */
#ifndef GPYR_MESH_H
#define GPYR_MESH_H

#include <gpyr/triangles.h>

/** Writes the mesh of a level, atomically, to a path that ends in ".ply", ".obj", ".stl" or ".glb".
 * A PLY face has the properties "region" and "label" ("label_high" and "label_low" if 32 bits are
 * too few) and its region's attributes; an OBJ file has an object "region_R_label_L" for each
 * region, and a glTF one a node for each label. Without an image, PLY and OBJ keep faces as
 * polygons. The regions of a 2D image are written as flat triangles. The errors of
 * gpyr_mesh_create(); #GPYR_ERROR_ARGUMENT for another ending, or a value that the format cannot
 * hold; #GPYR_ERROR_FILE if the file cannot be written. O(voxels). */
GPYR_API gpyr_status gpyr_pyramid_write_mesh(gpyr_context *context, const gpyr_pyramid *pyramid,
                                             int level, const char *path,
                                             const gpyr_mesh_options *options);

/** Whether a file starts as a mesh does, or has the extension of one. It reads no pipe. O(1). */
GPYR_API bool gpyr_file_is_mesh(const char *path);

/** Reads OFF, OBJ, PLY, STL, Medit's .mesh or binary glTF as a new map with #GPYR_POSITION: of
 * dimension 3 if the file has volumes, else 2. #GPYR_ERROR_FILE or #GPYR_ERROR_FORMAT if it cannot
 * be read, and the errors of gpyr_map_from_faces(). Linear in the file's size. */
GPYR_API gpyr_status gpyr_map_read_mesh(gpyr_context *context, const char *path, gpyr_map **map);

#endif
