/* The two topological schemes. The state of each starts with a gp_scene. */
#ifndef LEVELS_TOPOLOGICAL_H
#define LEVELS_TOPOLOGICAL_H

#include "levels/scene/scene.h"

#include <gpyr/topological.h>

/* In a 2D boundary matrix, a vertex of level 3: a junction or, on a closed curve without one, its
 * first pointel in scan order. GP_RIDGE marks those of level 2: junctions and turns. */
enum { GP_NODE = 16 };

extern const gp_scheme gp_topological_2d;
extern const gp_scheme gp_topological_3d;

gpyr_status gp_topological_2d_build(gpyr_context *context, const gpyr_image *image, int top_level,
                                    gpyr_pyramid **pyramid);
gpyr_status gp_topological_3d_build(gpyr_context *context, const gpyr_image *image,
                                    gpyr_pyramid **pyramid);

/* A gp_loader. */
gpyr_status gp_topological_3d_load(gpyr_context *context, gp_store *store, gpyr_pyramid **pyramid);

/* The reference routes, on an image of one integer channel. */
gpyr_status gp_topological_2d_reference(gpyr_context *context, const gpyr_image *labels,
                                        gpyr_pyramid **pyramid);
gpyr_status gp_topological_3d_reference(gpyr_context *context, const gpyr_image *labels,
                                        gpyr_pyramid **pyramid);

#endif
