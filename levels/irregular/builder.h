/* What the rounds of gpyr_irregular_build() share. */
#ifndef LEVELS_IRREGULAR_BUILDER_H
#define LEVELS_IRREGULAR_BUILDER_H

#include "levels/irregular/graph.h"
#include "levels/irregular/pairs.h"
#include "levels/irregular/round/round.h"
#include "levels/irregular/scheme.h"

/* After a failure, it and its pyramid are only fit to be released. */
typedef struct gp_builder {
    gpyr_pyramid *pyramid;
    gpyr_irregular_options options;
    uint64_t stream;
    /* The regions of the top level. */
    gp_graph graph;
    gp_field field;
    /* After a round in place, the top level's map is a view of these. */
    gp_pairs pairs;
} gp_builder;

/* The two routes through a round whose rule has returned. Both add the same levels, and raise the
 * field. */

/* Each step is a kernel that is pushed. */
gpyr_status gp_round_by_kernels(gpyr_context *context, gp_builder *builder, gp_round *round);

/* For an empty kernel, on a top of two or more dimensions with no attributes, in the implicit
 * encoding: the steps change the pairs, and no level between is ever stored. */
gpyr_status gp_round_in_place(gpyr_context *context, gp_builder *builder, gp_round *round);

#endif
