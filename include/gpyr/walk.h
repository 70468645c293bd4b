/** @file
 * @ingroup pyramid
 * Moving through a pyramid: connecting walks, ancestors, reduction windows and receptive fields.
 *
 * These work in any scheme and either encoding. Each names a dart of `level` and another level,
 * which may be the same; #GPYR_ERROR_ARGUMENT if that lies on the wrong side. Costs count look-ups
 * of a dart's fate: O(1) in the implicit encoding, O(levels log darts) in the explicit one.
 *
 * i-cells *merge* when an (i-1)-cell between them is removed or an (i+1)-cell between them is
 * contracted. What has merged may have several i-cells, as a region with a hole has two faces, or
 * none.
 *
 * Where a modeler was built or edited from above, the window of a cell is what it digitises to:
 * the pointel of a vertex, the linels of an edge, the pixels of a polygon. Such windows may overlap
 * or be empty, and an ancestor is one of the cells whose window holds the given one. In a level
 * pushed above, it is what that one has become. A walk leaves out the linels that the lower level
 * lacks, and is empty if the dart's edge has none. The first question after a change may cost
 * O(pixels), for an index.
 */
#ifndef GPYR_WALK_H
#define GPYR_WALK_H

#include <gpyr/pyramid.h>

/** In place of a cell's dimension: the dart by itself. */
#define GPYR_DART (-1)

/** Lists the connecting walk that alpha_i of a dart stands for, as darts of the level `below`: the
 * dart, the darts on the way that have gone, and its image. Each is the image of the one before
 * under some involution of that level. O(length of the walk). */
GPYR_API gpyr_status gpyr_pyramid_walk(gpyr_context *context, const gpyr_pyramid *pyramid,
                                       int level, int i, gpyr_dart dart, int below,
                                       gpyr_list *darts);

/** Finds a dart of the i-cell of the level `above` into which the i-cell of a dart has merged, or
 * #GPYR_NONE if it has gone. That is the dart itself if it survives. With #GPYR_DART, a dart that
 * goes in a step passes to the survivor whose connecting walk enters a cell by it, and has no
 * ancestor if no walk does. At most the cost of gpyr_pyramid_window(). */
GPYR_API gpyr_status gpyr_pyramid_ancestor(gpyr_context *context, const gpyr_pyramid *pyramid,
                                           int level, int i, gpyr_dart dart, int above,
                                           gpyr_dart *ancestor);

/** Lists the reduction window of the i-cell of a dart: the smallest dart of each i-cell of the
 * level `below` that has merged into it, in increasing order. Two windows are equal or disjoint.
 * With #GPYR_DART, it lists the darts whose ancestor the dart is. Near-linear in the darts of the
 * window, for each level that they pass. */
GPYR_API gpyr_status gpyr_pyramid_window(gpyr_context *context, const gpyr_pyramid *pyramid,
                                         int level, int i, gpyr_dart dart, int below,
                                         gpyr_list *darts);

/** Lists the receptive field: gpyr_pyramid_window() in the base. */
GPYR_API gpyr_status gpyr_pyramid_receptive_field(gpyr_context *context,
                                                  const gpyr_pyramid *pyramid, int level, int i,
                                                  gpyr_dart dart, gpyr_list *darts);

/** gpyr_pyramid_ancestor() of each of `darts`, with its errors, into the caller's `ancestors`,
 * which may be their items. The searches share their work, so all the cells of a window cost no
 * more than the window, and a cell that goes may get another dart of the same merged cell than it
 * would alone. */
GPYR_API gpyr_status gpyr_pyramid_ancestors(gpyr_context *context, const gpyr_pyramid *pyramid,
                                            int level, int i, const gpyr_list *darts, int above,
                                            gpyr_dart *ancestors);

#endif
