/* Polygons from the faces of a map. */
#ifndef LEVELS_GEOMETRY_POLYGONS_H
#define LEVELS_GEOMETRY_POLYGONS_H

#include "levels/geometry/geometry.h"

#include <gpyr/polygon.h>

/* gpyr_polygons_create() for a 2D level whose edges are exactly the borders of its regions. */
gpyr_status gp_polygons_trace(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                              gpyr_polygons **polygons);

#endif
