/** @file
 * @ingroup levels
 * The modeler: a 2D label image as four linked levels, from its pixels to exact polygons.
 *
 * After Damiand, Dexet-Guiard, Lienhardt and Andres, "Removal and contraction operations to define
 * combinatorial pyramids: application to the design of a spatial modeler", 2005. The polygons tile
 * the image, and each holds the centres of its region's pixels and no others. Read their corners
 * with gpyr_pyramid_vertex() on #GPYR_LEVEL_EUCLIDEAN.
 */
#ifndef GPYR_MODELER_H
#define GPYR_MODELER_H

#include <gpyr/geometry.h>

/** The levels of the scheme "modeler". */
typedef enum gpyr_modeler_level {
    GPYR_LEVEL_PIXEL = 0,      /**< "pixel": a face for each pixel. */
    GPYR_LEVEL_BORDER = 1,     /**< "border": an edge for each linel between two regions. */
    GPYR_LEVEL_ANALYTICAL = 2, /**< "analytical": an edge for each digital straight segment. */
    GPYR_LEVEL_EUCLIDEAN = 3   /**< "euclidean": polygons with real coordinates. */
} gpyr_modeler_level;

/** The half-plane a x + b y <= c, or a x + b y < c. */
typedef struct gpyr_inequality {
    int64_t a;   /**< The coefficient of x. */
    int64_t b;   /**< The coefficient of y. */
    int64_t c;   /**< The bound. */
    bool strict; /**< Whether the bound itself is left out. */
} gpyr_inequality;

/** Builds the four levels, the regions and their inclusion tree. The image is not needed
 * afterwards. A volume gets the levels of <gpyr/solid.h>. #GPYR_ERROR_ARGUMENT if the image is not
 * 2D or 3D, or does not hold labels. O(pixels). */
GPYR_API gpyr_status gpyr_modeler_build(gpyr_context *context, const gpyr_image *image,
                                        gpyr_pyramid **pyramid);

/** Makes a modeler with the pixel level alone, to be built one conversion at a time; the way down
 * is in <gpyr/shapes.h>. The image must be 2D and hold labels, as above. O(pixels). */
GPYR_API gpyr_status gpyr_modeler_create(gpyr_context *context, const gpyr_image *image,
                                         gpyr_pyramid **pyramid);

/** Pixel to border: adds the level without the edges between equal labels. Like the next two,
 * #GPYR_ERROR_PRECONDITION unless the pyramid is a modeler's whose top is the level to convert.
 * O(1). */
GPYR_API gpyr_status gpyr_ascent_to_border(gpyr_context *context, gpyr_pyramid *pyramid);

/** Border to analytical: removes the vertices inside digital straight segments. O(pixels). */
GPYR_API gpyr_status gpyr_ascent_to_analytical(gpyr_context *context, gpyr_pyramid *pyramid);

/** Analytical to Euclidean: the same darts, with coordinates. O(1). */
GPYR_API gpyr_status gpyr_ascent_to_euclidean(gpyr_context *context, gpyr_pyramid *pyramid);

/** Writes the two inequalities of the edge of a dart of #GPYR_LEVEL_ANALYTICAL: the standard line
 * -w <= a x + b y + c < w, with w = (|a| + |b|) / 2, on which all the edge's pointels lie. The
 * lower bound comes first. It is the line of the Euclidean edge if that has its ends on eighths of
 * a pixel, as on the way up, and otherwise the simplest that fits. #GPYR_ERROR_ARGUMENT if the
 * pyramid is not a modeler's. O(1), or in the second case O(length of the edge). */
GPYR_API gpyr_status gpyr_modeler_edge_inequalities(gpyr_context *context,
                                                    const gpyr_pyramid *pyramid, gpyr_dart dart,
                                                    gpyr_inequality inequalities[2]);

/** Writes the four inequalities of the vertex of a dart of #GPYR_LEVEL_ANALYTICAL: the lower and
 * upper bounds on x, then on y, of the unit square around the Euclidean vertex. Its pointel alone
 * satisfies them. #GPYR_ERROR_ARGUMENT if the pyramid is not a modeler's. O(1). */
GPYR_API gpyr_status gpyr_modeler_vertex_inequalities(gpyr_context *context,
                                                      const gpyr_pyramid *pyramid, gpyr_dart dart,
                                                      gpyr_inequality inequalities[4]);

#endif
