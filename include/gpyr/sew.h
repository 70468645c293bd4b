/** @file
 * @ingroup gmap
 * Building maps: from arrays, from polygons and simplices, by sewing, and by inserting cells.
 *
 * Every call leaves a valid G-map. Those that change one need a stored map, keep the ids of its
 * darts, and carry its attributes through their hooks, which adds the size of the cells that bear
 * them to the cost. A new dart may take the id of one that was deleted. A `dart` result may be
 * NULL.
 */
#ifndef GPYR_SEW_H
#define GPYR_SEW_H

#include <gpyr/map.h>

/** Makes a stored map of `count` darts in which alpha_i(d) is `alpha[i * count + d]`.
 * #GPYR_ERROR_INVALID, naming a dart, if that breaks Definition 1. O(count). */
GPYR_API gpyr_status gpyr_map_from_involutions(gpyr_context *context, int dimension, int64_t count,
                                               const int64_t *alpha, gpyr_map **map);

/** Adds a dart that is free for every involution. Amortised O(1). */
GPYR_API gpyr_status gpyr_map_add_dart(gpyr_context *context, gpyr_map *map, gpyr_dart *dart);

/** Adds a polygon of at least one side to a map of dimension 1 or more, and gives one of its
 * `2 * sides` darts. O(sides). */
GPYR_API gpyr_status gpyr_map_add_polygon(gpyr_context *context, gpyr_map *map, int64_t sides,
                                          gpyr_dart *dart);

/** Adds a k-simplex (2 for a triangle, 3 for a tetrahedron) and gives one of its (k+1)! darts.
 * k is 0 to n + 1; the last gives the simplex's boundary, an n-sphere. O((k+1)!). */
GPYR_API gpyr_status gpyr_map_add_simplex(gpyr_context *context, gpyr_map *map, int k,
                                          gpyr_dart *dart);

/** Deletes a dart and all that is connected to it; unsew a part first to delete it alone.
 * O(size of the component). */
GPYR_API gpyr_status gpyr_map_delete_component(gpyr_context *context, gpyr_map *map,
                                               gpyr_dart dart);

/** Tells whether gpyr_map_sew() would accept two darts. O(size of their orbits). */
GPYR_API gpyr_status gpyr_map_is_sewable(gpyr_context *context, const gpyr_map *map, int i,
                                         gpyr_dart a, gpyr_dart b, bool *sewable);

/** Pairs `a` with `b` by alpha_i, and with them their orbits under the alpha_j with |j - i| >= 2.
 * #GPYR_ERROR_PRECONDITION unless the darts differ, are i-free, and the orbits match dart for dart.
 * O(size of the orbits). */
GPYR_API gpyr_status gpyr_map_sew(gpyr_context *context, gpyr_map *map, int i, gpyr_dart a,
                                  gpyr_dart b);

/** Undoes gpyr_map_sew(). #GPYR_ERROR_PRECONDITION if the dart is i-free. O(size of the orbits). */
GPYR_API gpyr_status gpyr_map_unsew(gpyr_context *context, gpyr_map *map, int i, gpyr_dart dart);

/** Splits the edge of the dart `edge` with a new vertex, and gives a dart of that vertex, whose
 * removal undoes the call. O(size of the edge). */
GPYR_API gpyr_status gpyr_map_insert_vertex(gpyr_context *context, gpyr_map *map, gpyr_dart edge,
                                            gpyr_dart *dart);

/** Draws an edge between the corners of `a` and `b`, and gives a dart of it, whose removal undoes
 * the call. Two corners of one face split it. Corners of two faces join them, with `a` and `b` on
 * the same side of the edge. #GPYR_ERROR_PRECONDITION if the corners are the same or are not sewn
 * alike. O(size of the face). */
GPYR_API gpyr_status gpyr_map_insert_edge(gpyr_context *context, gpyr_map *map, gpyr_dart a,
                                          gpyr_dart b, gpyr_dart *dart);

/** Spans a face across a volume, and gives a dart of it, whose removal undoes the call. `path` has
 * a dart of the volume for each side of the face, each at the vertex where the one before ends.
 * #GPYR_ERROR_PRECONDITION unless the path is closed, has two sides and takes no edge twice.
 * O(size of the vertices on the path). */
GPYR_API gpyr_status gpyr_map_insert_face(gpyr_context *context, gpyr_map *map,
                                          const gpyr_list *path, gpyr_dart *dart);

#endif
