/* The perimeters of a level's polygons, and the areas of its meshes. */
#ifndef IO_TABLES_OUTLINES_H
#define IO_TABLES_OUTLINES_H

#include "levels/geometry/geometry.h"

/* A modeler's top level, if that has the regions of `level`; else `level`. */
int gp_top_with_regions_of(const gpyr_pyramid *pyramid, int level);

/* Makes an array by region, in the image's units; NULL if the outlines are the pixels' own. Release
 * it after a failure too. */
gpyr_status gp_measure_outlines(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                                double **measures);

#endif
