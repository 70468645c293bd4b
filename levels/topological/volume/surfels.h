/* Levels 1 and 2, computed from the matrix with tables. They are the maps of gp_lattice_map(),
 * which serves any dimension and takes a few times as long. */
#ifndef LEVELS_TOPOLOGICAL_VOLUME_SURFELS_H
#define LEVELS_TOPOLOGICAL_VOLUME_SURFELS_H

#include "levels/topological/volume/precode.h"

/* A pointel has this many grid darts, its *flags*: 2 * wing + side. */
enum { GP_FLAGS = 2 * GP_WINGS };

/* What is known of a flag, wherever its pointel is. */
typedef struct gp_flag_facts {
    int64_t step;          /* to the other end of its linel */
    int64_t surfel, linel; /* to the bytes that hold them */
    uint8_t facet, ridge;  /* their bits there */
    uint8_t alpha[3];      /* in a grid without end */
} gp_flag_facts;

typedef struct gp_surfels {
    gp_boundary_3d matrix;
    gp_flag_facts flags[GP_FLAGS];
} gp_surfels;

gp_surfels gp_surfels_of(const gp_scene *scene);

/* Whether the surfel of a flag is set in the matrix, or in an array like it. */
static inline bool gp_has_surfel(const gp_surfels *grid, const uint8_t *bytes, int64_t pointel,
                                 unsigned flag) {
    return bytes[pointel + grid->flags[flag].surfel] & grid->flags[flag].facet;
}

/* alpha_2: turns about the linel until it meets a surfel. */
static inline unsigned gp_next_surfel(const gp_surfels *grid, int64_t pointel, unsigned flag) {
    flag = grid->flags[flag].alpha[2];
    while (!gp_has_surfel(grid, grid->matrix.bytes, pointel, flag)) {
        flag = grid->flags[flag ^ 1].alpha[2];
    }
    return flag;
}

/* Gives levels 1 and 2 of a 3D topological pyramid these maps. */
gpyr_status gp_use_surfel_maps(gpyr_context *context, gpyr_pyramid *pyramid);

#endif
