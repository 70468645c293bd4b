/** @file
 * @ingroup levels
 * The modeler from above: polygons in, pixels out.
 *
 * The Euclidean level is the subdivision of the image's frame by the polygons. What lies past the
 * frame is cut off, what no polygon covers has label 0, and neighbours of one label are joined. A
 * pixel takes the label at its centre; a centre on an edge goes to the side of greater x, or of
 * greater y if the edge is horizontal.
 *
 * A polygon may hold no pixel, or pixels that are not connected. So the Euclidean and analytical
 * levels have regions of their own, the polygons, numbered in scan order of their first pixel when
 * they were built and with those that had none last. The two levels below are those of the pixels.
 */
#ifndef GPYR_SHAPES_H
#define GPYR_SHAPES_H

#include <gpyr/modeler.h>
#include <gpyr/polygon.h>

/** A labelled polygon. Its rings start anywhere, run either way, and may repeat points. */
typedef struct gpyr_shape {
    const gpyr_ring *rings; /**< The outer ring, then the holes. */
    int64_t ring_count;     /**< How many there are. */
    gpyr_label label;       /**< The label of its pixels. */
    int64_t feature;        /**< Its number in messages; 0 for its position, from 1. */
} gpyr_shape;

/** Polygons and the image on which they lie. Coordinates are in pixels, at most 1e12 in size. */
typedef struct gpyr_shapes {
    const gpyr_shape *items; /**< They may touch, but not overlap. */
    int64_t count;           /**< How many there are. */
    int64_t width;           /**< The image's columns. */
    int64_t height;          /**< The image's rows. */
    bool signed_labels;      /**< Whether the labels are to be read as int64_t. */
    /** A vertex this near another, an edge or the frame is taken to be on it, since rounded
     * coordinates cannot say so. In pixels, at most 0.25; 0 means 2e-6. */
    double snap;
    uint64_t reserved[8]; /**< Zeros: room for later fields. */
} gpyr_shapes;

/** Builds the four levels, from the Euclidean one down. The labels get the smallest type that holds
 * them, and the shapes are not needed afterwards. #GPYR_ERROR_ARGUMENT for a size, a coordinate or
 * a snap out of range; #GPYR_ERROR_PRECONDITION, naming the features and a point, if polygons
 * overlap or one crosses itself. O(pixels + length of the edges + n log n) for n vertices. */
GPYR_API gpyr_status gpyr_modeler_build_from_shapes(gpyr_context *context,
                                                    const gpyr_shapes *shapes,
                                                    gpyr_pyramid **pyramid);

/** The same work, one conversion at a time. It is not a pyramid until it has a base. */
typedef struct gpyr_descent gpyr_descent;

/** Makes the Euclidean level. Errors as for gpyr_modeler_build_from_shapes(). O(n log n). */
GPYR_API gpyr_status gpyr_descent_create(gpyr_context *context, const gpyr_shapes *shapes,
                                         gpyr_descent **descent);

/** Releases a descent and its maps. O(1). */
GPYR_API void gpyr_descent_free(gpyr_descent *descent);

/** Euclidean to analytical: of consecutive vertices of degree two that digitise to one pointel,
 * removes all but the two at the ends. Like the next two, #GPYR_ERROR_PRECONDITION unless it is the
 * next conversion. O(n log n). */
GPYR_API gpyr_status gpyr_descent_to_analytical(gpyr_context *context, gpyr_descent *descent);

/** Analytical to border: replaces each edge by the linels of its standard digitisation. An edge
 * within one pointel's square goes, and so does a face where it passes between pixel centres.
 * This marks linels directly; <gpyr/replay.h> gets the same map by the paper's contractions.
 * O(pixels + length of the edges). */
GPYR_API gpyr_status gpyr_descent_to_border(gpyr_context *context, gpyr_descent *descent);

/** Border to pixels: fills the regions and hands all four levels over to a new pyramid, which
 * leaves the descent empty. O(pixels). */
GPYR_API gpyr_status gpyr_descent_to_pixel(gpyr_context *context, gpyr_descent *descent,
                                           gpyr_pyramid **pyramid);

/** The map of a level that the descent holds, or NULL. Its darts keep their ids in the pyramid.
 * O(1). */
GPYR_API const gpyr_map *gpyr_descent_map(const gpyr_descent *descent, gpyr_modeler_level level);

#endif
