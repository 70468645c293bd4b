/** @file
 * @ingroup levels
 * The regions of a 2D level as polygons with holes.
 *
 * The polygons tile the image, neighbours share their corners exactly, and each polygon is valid by
 * the OGC Simple Features rules: no ring touches itself, and two rings share at most one point.
 */
#ifndef GPYR_POLYGON_H
#define GPYR_POLYGON_H

#include <gpyr/geometry.h>

/** The polygons of a level. They do not depend on the pyramid once they are made. */
typedef struct gpyr_polygons gpyr_polygons;

/** A closed line: its last corner joins its first, which is not repeated. */
typedef struct gpyr_ring {
    const gpyr_point *points; /**< Its corners, from the one with the least y and then x. */
    int64_t count;            /**< How many there are; at least 3. */
} gpyr_ring;

/** The outline of a region. Its arrays belong to the #gpyr_polygons. */
typedef struct gpyr_polygon {
    gpyr_label label; /**< The region's label or, in an irregular pyramid, its number. */
    /** The outer ring, whose signed area is positive, then the holes, whose signed areas are
     * negative, in the order of their first corners. */
    const gpyr_ring *rings;
    int64_t ring_count; /**< One more than the number of holes. */
} gpyr_polygon;

/** Makes the polygon of each region of a level. Its corners are the vertices of the level's map and
 * the turns of its edges; in a base or an irregular pyramid, only turns and junctions. The
 * analytical level of a modeler built from shapes, whose faces may collapse, gives the polygons of
 * its border level. #GPYR_ERROR_ARGUMENT if the pyramid has no 2D image, #GPYR_ERROR_PRECONDITION
 * while an editor is open. Linear in the darts of the level and the length of its edges, but for
 * sorting the holes; O(pixels) in a base or an irregular pyramid. */
GPYR_API gpyr_status gpyr_polygons_create(gpyr_context *context, const gpyr_pyramid *pyramid,
                                          int level, gpyr_polygons **polygons);

/** Releases the polygons. O(1). */
GPYR_API void gpyr_polygons_free(gpyr_polygons *polygons);

/** The number of polygons: that of the level's regions. O(1). */
GPYR_API int64_t gpyr_polygons_count(const gpyr_polygons *polygons);

/** Whether the labels are to be read as int64_t. O(1). */
GPYR_API bool gpyr_polygons_has_signed_labels(const gpyr_polygons *polygons);

/** The polygon of a region, from 1 to the count. O(1). */
GPYR_API const gpyr_polygon *gpyr_polygons_get(const gpyr_polygons *polygons, int64_t region);

#endif
