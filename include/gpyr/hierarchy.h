/** @file
 * @ingroup levels
 * An irregular pyramid as a hierarchy: its merges in order, its cuts and its saliency.
 *
 * Each merge joins two regions that touch, and has a cost. The *cut* at N is what is left when the
 * merges have been made in order until there are N regions, so all cuts are nested, and the regions
 * of each level are a cut. Costs need not rise along the order. A merge that a kernel made, or that
 * comes from a file of format version 1, costs the distance between two pixels that it joined.
 *
 * Each function gives #GPYR_ERROR_ARGUMENT for a pyramid of another scheme.
 */
#ifndef GPYR_HIERARCHY_H
#define GPYR_HIERARCHY_H

#include <gpyr/irregular.h>

/** Gives the binary tree of the merges above a level, as SciPy and Higra number it. With L regions
 * in that level and T in the top, region r is leaf r - 1 and merge k is node L + k. Each array is
 * the caller's, has room for the 2L - T nodes, and may be NULL. A root is its own parent, a leaf
 * costs 0, and sizes count leaves. Nearly O(pixels). */
GPYR_API gpyr_status gpyr_irregular_tree(gpyr_context *context, const gpyr_pyramid *pyramid,
                                         int level, int64_t *parents, double *costs,
                                         int64_t *sizes);

/** Draws a cut, with its regions numbered from 1 in scan order, as a new image.
 * #GPYR_ERROR_ARGUMENT for more regions than pixels, or fewer than the top has. Nearly O(pixels).
 */
GPYR_API gpyr_status gpyr_irregular_draw_cut(gpyr_context *context, const gpyr_pyramid *pyramid,
                                             int64_t regions, gpyr_image **image);

/** Makes a new, implicit pyramid whose top is a cut, above the rounds that lead to it. It has the
 * merges alone: no attributes, and no other cell that a kernel marked. Errors as for
 * gpyr_irregular_draw_cut(); the cost of gpyr_irregular_build() without that of a rule. */
GPYR_API gpyr_status gpyr_irregular_cut(gpyr_context *context, const gpyr_pyramid *pyramid,
                                        int64_t regions, gpyr_pyramid **cut);

/** Draws the saliency map, or ultrametric contour map, as a new image of doubles with 2s + 1
 * samples along an axis of s pixels. Pixels are at odd coordinates and hold 0; no sample is below
 * that. The facet between two holds the greatest cost among the merges that made the least region
 * with both, or INFINITY if there is none. A smaller cell holds the greatest value of the facets
 * about it. So the samples above any threshold are closed borders. O(2^n pixels + n pixels log
 * pixels). */
GPYR_API gpyr_status gpyr_irregular_draw_saliency(gpyr_context *context,
                                                  const gpyr_pyramid *pyramid, gpyr_image **image);

#endif
