/* The 2D topological scheme, whose state is a gp_scene. */
#ifndef LEVELS_TOPOLOGICAL_H
#define LEVELS_TOPOLOGICAL_H

#include "levels/scene/scene.h"

#include <gpyr/topological.h>

extern const gp_scheme gp_topological_2d;

gpyr_status gp_topological_2d_build(gpyr_context *context, const gpyr_image *image, int top_level,
                                    gpyr_pyramid **pyramid);

#endif
