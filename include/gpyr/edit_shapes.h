/** @file
 * @ingroup levels
 * Editing a modeler from above: the Euclidean level changes, and the other three follow.
 *
 * Neighbours share their vertices, so they stretch and shrink with what moves. An edit is refused
 * with #GPYR_ERROR_PRECONDITION if edges would cross or touch, if a polygon would turn inside out
 * or land in another, or if the frame would change: a vertex on it may only slide along it.
 *
 * An edit costs the pixels and edges of the box around the edges that move, before and after. The
 * first such edit of a modeler that was built from pixels costs O(pixels); it numbers the
 * darts of the two upper levels anew, and gives them regions as in <gpyr/shapes.h>.
 */
#ifndef GPYR_EDIT_SHAPES_H
#define GPYR_EDIT_SHAPES_H

#include <gpyr/edit.h>

/** Moves the Euclidean vertex nearest to `from`. #GPYR_ERROR_ARGUMENT if none is within one pixel,
 * or the pyramid is not a modeler's. */
GPYR_API gpyr_status gpyr_editor_move_vertex(gpyr_context *context, gpyr_editor *editor,
                                             gpyr_point from, gpyr_point to);

/** Transforms the polygon that holds the point `at`, with all that lies in its holes: (x, y) goes
 * to (m[0] x + m[1] y + m[2], m[3] x + m[4] y + m[5]). #GPYR_ERROR_ARGUMENT if the point is outside
 * the image, the matrix is singular, or the pyramid is not a modeler's. */
GPYR_API gpyr_status gpyr_editor_transform(gpyr_context *context, gpyr_editor *editor,
                                           gpyr_point at, const double m[6]);

#endif
