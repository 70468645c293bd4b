/** @file
 * @ingroup levels
 * gpyr_modeler_build() one conversion at a time. The way down is in <gpyr/shapes.h>.
 *
 * Each conversion adds a level on top, and returns #GPYR_ERROR_PRECONDITION unless the pyramid is a
 * modeler's whose top is the level that it converts.
 */
#ifndef GPYR_ASCENT_H
#define GPYR_ASCENT_H

#include <gpyr/modeler.h>

/** Makes a modeler with the pixel level alone. Errors as for gpyr_modeler_build(). O(pixels). */
GPYR_API gpyr_status gpyr_ascent_start(gpyr_context *context, const gpyr_image *image,
                                       gpyr_pyramid **pyramid);

/** Pixels to border: removes the edges between equal labels. O(1). */
GPYR_API gpyr_status gpyr_ascent_to_border(gpyr_context *context, gpyr_pyramid *pyramid);

/** Border to analytical: removes the vertices inside digital straight segments. O(pixels). */
GPYR_API gpyr_status gpyr_ascent_to_analytical(gpyr_context *context, gpyr_pyramid *pyramid);

/** Analytical to Euclidean: the same darts, with coordinates. O(1). */
GPYR_API gpyr_status gpyr_ascent_to_euclidean(gpyr_context *context, gpyr_pyramid *pyramid);

#endif
