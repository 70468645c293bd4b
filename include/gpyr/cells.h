/** @file
 * @ingroup gmap
 * Maps from meshes: cells that are given by the numbers of their vertices.
 *
 * Cells are sewn where they have the same vertices, whichever way they turn, so borders and
 * non-orientable surfaces are fine. Where cells meet at a vertex alone, or volumes along an edge
 * alone, the map has that vertex or edge once for each side.
 */
#ifndef GPYR_CELLS_H
#define GPYR_CELLS_H

#include <gpyr/attribute.h>

/** The name of the attribute that gives a map its coordinates: three doubles on each vertex. */
#define GPYR_POSITION "position"

/** Indexed faces or volumes. The arrays are only read, during the call. */
typedef struct gpyr_cells {
    const int64_t *corners; /**< The vertices of each cell in turn, numbered from 0. */
    const int64_t *sizes;   /**< How many each cell has; NULL if all have `size`. */
    int64_t size;           /**< See `sizes`. */
    int64_t count;          /**< The number of cells. */
    const double *points;   /**< x, y and z of each vertex; NULL for no coordinates. */
    int64_t point_count;    /**< The number of vertices; not used without `points`. */
    uint64_t reserved[8];   /**< Zeros: room for later fields. */
} gpyr_cells;

/** Makes a 2-G-map of faces of three or more corners. Dart 2c is at `corners[c]`, on the edge to
 * the face's next corner, and dart 2c + 1 at that edge's other end. With `points` the map has the
 * attribute #GPYR_POSITION. #GPYR_ERROR_ARGUMENT, naming the cell, for a vertex that is not there
 * or comes twice in a row; #GPYR_ERROR_INVALID, naming it, for an edge of more than two faces.
 * O(corners + vertices). */
GPYR_API gpyr_status gpyr_map_from_faces(gpyr_context *context, const gpyr_cells *faces,
                                         gpyr_map **map);

/** Makes a 3-G-map of tetrahedra (4 corners, 24 darts) and hexahedra (8 corners, 48 darts), whose
 * darts come cell after cell. A hexahedron lists one face and then the opposite corners in the same
 * order, as in VTK and Medit. Otherwise as gpyr_map_from_faces(), but no vertex may come twice in
 * a cell, and it is a face of more than two volumes that is refused. O(corners + vertices). */
GPYR_API gpyr_status gpyr_map_from_volumes(gpyr_context *context, const gpyr_cells *volumes,
                                           gpyr_map **map);

#endif
