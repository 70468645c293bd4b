/* What the reference routes of 2D and 3D share: each level is a kernel of the cells that pass a
 * test.
 */
#ifndef LEVELS_TOPOLOGICAL_REFERENCE_REFERENCE_H
#define LEVELS_TOPOLOGICAL_REFERENCE_REFERENCE_H

#include "levels/topological/topological.h"

typedef struct gp_route {
    const gpyr_image *labels;
    gpyr_pyramid *pyramid;
    const gpyr_map *top;
    uint64_t *marked; /* darts of the top level, for a test to read; freed with the route */
} gp_route;

typedef bool gp_route_rule(const gp_route *at, gpyr_dart dart);

/* Adds the level that is left when the i-cells that have a dart that meets a test go. */
gpyr_status gp_route_step(gpyr_context *context, gp_route *at, gpyr_operation operation, int i,
                          gp_route_rule *goes, const char *name);

/* Builds levels 0 and 1, and has `finish` add the others. */
gpyr_status gp_route_follow(gpyr_context *context, const gpyr_image *labels,
                            gpyr_status (*finish)(gpyr_context *context, gp_route *at),
                            gpyr_pyramid **pyramid);

#endif
