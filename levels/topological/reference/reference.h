/* What the reference routes of 2D and 3D share: each level is a kernel of the cells that pass a
 * test. */
#ifndef LEVELS_TOPOLOGICAL_REFERENCE_REFERENCE_H
#define LEVELS_TOPOLOGICAL_REFERENCE_REFERENCE_H

#include "levels/scene/scene.h"

/* The routes, on an image of one integer channel. */
gpyr_status gp_topological_2d_reference(gpyr_context *context, const gpyr_image *labels,
                                        gpyr_pyramid **pyramid);
gpyr_status gp_topological_3d_reference(gpyr_context *context, const gpyr_image *labels,
                                        gpyr_pyramid **pyramid);

typedef struct gp_route {
    const gpyr_image *labels;
    gpyr_pyramid *pyramid;
    const gpyr_map *top;
    uint64_t *marked; /* darts of the top level, for a test to read; freed with the route */
} gp_route;

typedef bool gp_route_test(const gp_route *at, gpyr_dart dart);

/* Adds the level that is left when the i-cells that have a dart that meets a test go. */
gpyr_status gp_route_step(gpyr_context *context, gp_route *at, gpyr_operation operation, int i,
                          gp_route_test *goes, const char *name);

/* Builds levels 0 and 1, and has `finish` add the others. */
gpyr_status gp_route_follow(gpyr_context *context, const gpyr_image *labels,
                            gpyr_status (*finish)(gpyr_context *context, gp_route *at),
                            gpyr_pyramid **pyramid);

#endif
