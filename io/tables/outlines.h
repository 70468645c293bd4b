/* The perimeters of a level's polygons, and the areas of its meshes. */
#ifndef IO_TABLES_OUTLINES_H
#define IO_TABLES_OUTLINES_H

#include "levels/geometry/geometry.h"

/* Makes an array by region, in the image's units; NULL if the outlines are the pixels' own. With
 * `top` they are those of the top level, if that has the same regions. Release it after a failure
 * too. */
gpyr_status gp_measure_outlines(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                                bool top, double **measures);

#endif
