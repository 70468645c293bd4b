/* The holes and tunnels of every region of a 2D or 3D image, and of any union of two. */
#ifndef LEVELS_IRREGULAR_GRAPH_SHAPES_H
#define LEVELS_IRREGULAR_GRAPH_SHAPES_H

#include "gmap/lattice.h"
#include "levels/irregular/graph/merges.h"

#include <gpyr/irregular.h>

typedef struct gp_shapes gp_shapes;

/* It borrows the merges, and each question first follows those that have come since the last.
 * GPYR_ERROR_ARGUMENT in another dimension. */
gpyr_status gp_shapes_create(gpyr_context *context, const gp_lattice *lattice,
                             const gp_merges *merges, gp_shapes **shapes);
void gp_shapes_free(gp_shapes *shapes);

/* Both are about the regions that hold two pixels. */
bool gp_shapes_allow(gp_shapes *shapes, uint32_t a, uint32_t b, bool no_holes, bool no_tunnels);
gpyr_status gp_shapes_describe(gpyr_context *context, gp_shapes *shapes, uint32_t a, uint32_t b,
                               gpyr_union *result);

#endif
