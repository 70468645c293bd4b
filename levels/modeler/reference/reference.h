/* The stages of the reference route down, and its two operations that are no kernel. */
#ifndef LEVELS_MODELER_REFERENCE_REFERENCE_H
#define LEVELS_MODELER_REFERENCE_REFERENCE_H

#include "levels/modeler/tiling/tiling.h"

#include <gpyr/replay.h>

/* What a dart is a part of. */
typedef struct gp_replay_dart {
    gpyr_dart source; /* the tiling's dart on the same side that leads the same way */
    gpyr_dart linel;  /* its dart of the grid; GPYR_NONE before the insertion, or without length */
} gp_replay_dart;

typedef struct gp_replay_stage {
    gpyr_map *map;
    gpyr_kernel *kernel;
    int64_t operations;
    gp_replay_dart *pieces; /* these three by dart */
    gpyr_point *vertices, *tangents;
} gp_replay_stage;

/* The darts that gp_insert_vertices() will add. */
int64_t gp_darts_to_insert(const gp_tiling *tiling);

/* Cuts each edge into its linels. The stage has room for the new darts. */
void gp_insert_vertices(const gp_tiling *tiling, const gpyr_map *grid, gp_replay_stage *stage);

/* Leaves one vertex at each pointel of a stage whose edges all have a linel. Counts the pinches,
 * and lists a dart of each face that then lies between two edges on one linel. */
gpyr_status gp_pinch(gpyr_context *context, const gp_tiling *tiling, gp_replay_stage *stage,
                     int64_t *pinches, gpyr_list *slivers);

#endif
