/** @file
 * @ingroup levels
 * What any pyramid built on an image can tell: where its darts lie, its regions, its pixels.
 *
 * Pixel (x, y) covers [x, x+1] x [y, y+1], with y pointing down; voxels likewise. A *region* is a
 * face-connected set of pixels: those of equal labels, or in an irregular pyramid those that the
 * level has merged. Regions are numbered from 1 in scan order of their first pixel, and region 0
 * is the outside. On a pyramid that has no image these functions return #GPYR_ERROR_ARGUMENT,
 * #GPYR_NONE, NULL or false. On a level that gpyr_pyramid_push() has left without regions, those
 * about regions return #GPYR_ERROR_PRECONDITION or #GPYR_NONE.
 */
#ifndef GPYR_GEOMETRY_H
#define GPYR_GEOMETRY_H

#include <gpyr/image.h>
#include <gpyr/pyramid.h>

/** A point of the image's plane or space; z is 0 in 2D. */
typedef struct gpyr_point {
    double x; /**< Along the fastest axis. */
    double y; /**< Along the next. */
    double z; /**< Along the third. */
} gpyr_point;

/** A growable list of points, used like a #gpyr_list. */
typedef struct gpyr_path {
    gpyr_point *points; /**< The points. */
    int64_t count;      /**< How many there are. */
    int64_t capacity;   /**< How many fit; the library's business. */
} gpyr_path;

/** Releases a path's memory and leaves it empty. O(1). */
GPYR_API void gpyr_path_free(gpyr_path *path);

/** The layout of the image: its shape, and the type of its labels or intensities. O(1). */
GPYR_API const gpyr_layout *gpyr_pyramid_layout(const gpyr_pyramid *pyramid);

/** The number of regions of a level, the outside apart. O(1). */
GPYR_API int64_t gpyr_pyramid_region_count(const gpyr_pyramid *pyramid, int level);

/** The region of a level that holds a pixel, given by its index in scan order (y * width + x).
 * O(log width), or O(levels) in an irregular pyramid. */
GPYR_API int64_t gpyr_pyramid_pixel_region(const gpyr_pyramid *pyramid, int level, int64_t pixel);

/** Lists the pixels of a region other than 0, in increasing order of their indices.
 * #GPYR_ERROR_PRECONDITION while a 2D editor is open. Near-linear in their number. */
GPYR_API gpyr_status gpyr_pyramid_region_pixels(gpyr_context *context, const gpyr_pyramid *pyramid,
                                                int level, int64_t region, gpyr_list *pixels);

/** The index in scan order of the pixel of the base that a dart survives from; #GPYR_NONE outside
 * the image, or if the dart has no link to the base. This and the next also work in a custom
 * pyramid on a grid. O(levels). */
GPYR_API int64_t gpyr_pyramid_dart_pixel(const gpyr_pyramid *pyramid, int level, gpyr_dart dart);

/** A dart of a pixel in the base: at its least corner, on its edge along x. O(1). */
GPYR_API gpyr_dart gpyr_pyramid_pixel_dart(const gpyr_pyramid *pyramid, int64_t pixel);

/** The region that a dart bounds. O(levels + log width). */
GPYR_API int64_t gpyr_pyramid_dart_region(const gpyr_pyramid *pyramid, int level, gpyr_dart dart);

/** Where the vertex of a dart lies: on its pointel, except in the modeler's Euclidean level.
 * #GPYR_ERROR_ARGUMENT above 3D. O(levels); on top of a 3D topological pyramid, up to the size of
 * the vertex and the length of an edge. */
GPYR_API gpyr_status gpyr_pyramid_vertex(gpyr_context *context, const gpyr_pyramid *pyramid,
                                         int level, gpyr_dart dart, gpyr_point *point);

/** The polyline of the edge of a dart, from the dart's vertex to the other, with a point at each
 * turn. A fictive edge has no points. #GPYR_ERROR_ARGUMENT above 3D; #GPYR_ERROR_PRECONDITION if a
 * pushed kernel has joined a real edge to a fictive one. O(length of the edge). */
GPYR_API gpyr_status gpyr_pyramid_edge_path(gpyr_context *context, const gpyr_pyramid *pyramid,
                                            int level, gpyr_dart dart, gpyr_path *path);

/** Draws an image from the level's own geometry. It holds the labels or, for an irregular pyramid,
 * the level's region numbers. O(pixels). */
GPYR_API gpyr_status gpyr_pyramid_draw(gpyr_context *context, const gpyr_pyramid *pyramid,
                                       int level, gpyr_image **image);

#endif
