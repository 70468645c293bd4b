/* How the merges of a build become levels. */
#ifndef LEVELS_IRREGULAR_BUILDER_H
#define LEVELS_IRREGULAR_BUILDER_H

#include "levels/irregular/pairs.h"
#include "levels/irregular/scheme.h"

/* After a failure, it and its pyramid are only fit to be released. */
typedef struct gp_builder {
    gpyr_pyramid *pyramid;
    gpyr_irregular_options options;
    gpyr_list ends; /* for each round that is planned, the number of merges when it is over */
    gp_field field; /* of the top level */
    /* After a round in place, the top level's map is a view of these. */
    gp_pairs pairs;
} gp_builder;

/* Rounds are taken between these two; meanwhile the top may be a computed map. */
gpyr_status gp_routes_open(gpyr_context *context, gp_builder *builder);
gpyr_status gp_routes_close(gpyr_context *context, gp_builder *builder);

/* Adds the levels of a round: the pyramid's merges up to `end`, and the marks of `kernel`, which it
 * frees, unless that is NULL. */
gpyr_status gp_routes_take(gpyr_context *context, gp_builder *builder, int number, int64_t end,
                           gpyr_kernel *kernel);

/* Opens, takes the rounds that are planned, and closes. */
gpyr_status gp_routes_take_all(gpyr_context *context, gp_builder *builder);

/* Releases all but the pyramid. */
void gp_routes_release(gp_builder *builder);

#endif
