/* Shapes as people draw them, which overlap and cross themselves, made fit for a tiling. */
#ifndef IO_VECTOR_OVERLAY_OVERLAY_H
#define IO_VECTOR_OVERLAY_OVERLAY_H

#include "io/vector/overlay/shape_list.h"

/* Which of the features that cover a place gets it. */
typedef enum gp_overlap {
    GP_OVERLAP_REFUSE = -1,
    GP_OVERLAP_FIRST,
    GP_OVERLAP_LAST,
    GP_OVERLAP_SMALLEST /* by area; the last of equals */
} gp_overlap;

/* gpyr_modeler_build_from_shapes(), but with the pixels of GDAL's rasteriser, and with overlaps
 * settled unless the rule refuses them. A shape then covers what an odd number of its rings
 * enclose. The shapes of one feature follow one another. */
gpyr_status gp_overlay_build(gpyr_context *context, const gpyr_shapes *shapes, gp_overlap rule,
                             gpyr_pyramid **pyramid);

/* Its steps. Each fills an empty list, which is to be released after a failure too. */

/* The same shapes, with edges that pass beside pixel centres and not through them. */
gpyr_status gp_avoid_centres(gpyr_context *context, const gpyr_shapes *shapes, gp_shape_list *list);

/* The same shapes, with a corner wherever two edges cross by more than half of `snap`. */
gpyr_status gp_add_crossings(gpyr_context *context, const gpyr_shapes *shapes, double snap,
                             gp_shape_list *list);

/* The faces into which such shapes cut the plane, each labelled by the shape of highest rank that
 * covers it. `ranks` is by shape, from 0. GPYR_ERROR_PRECONDITION if edges still cross. */
gpyr_status gp_overlay_faces(gpyr_context *context, const gpyr_shapes *shapes, double snap,
                             const double *ranks, gp_shape_list *list);

#endif
