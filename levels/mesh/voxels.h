/* The way down: from closed surfaces to the voxels whose centres they hold. */
#ifndef LEVELS_MESH_VOXELS_H
#define LEVELS_MESH_VOXELS_H

#include "levels/mesh/mesh.h"

/* Which label a voxel gets if the surfaces of several hold it. */
typedef enum gp_winner { GP_NO_WINNER, GP_FIRST_WINS, GP_LAST_WINS, GP_SMALLEST_WINS } gp_winner;

typedef struct gp_voxel_grid {
    int64_t size[3]; /* x first */
    /* From voxels to the mesh's coordinates, as 12 numbers; NULL if they are the same. */
    const double *affine;
    gp_winner winner;
} gp_voxel_grid;

/* The faces of one label. */
typedef struct gp_body {
    const gpyr_mesh *mesh;
    const gp_mesh_part *const *parts;
    int64_t part_count;
} gp_body;

/* GPYR_ERROR_INVALID, naming an edge of its border, unless an even number of the body's faces meet
 * at each edge. It is `oriented` if half of them run along it each way. */
gpyr_status gp_body_require_closed(gpyr_context *context, const gp_body *body, bool *oriented);

/* Points in steps of 2^-bits voxels from the first voxel's centre, each less than 2^40 away. */
typedef struct gp_fixed {
    int64_t (*points)[3];
    int bits;
    const int64_t *size;
} gp_fixed;

/* Appends the first voxel and the length of each run along x that lies inside a closed body. */
gpyr_status gp_body_runs(gpyr_context *context, const gp_body *body, bool oriented,
                         const gp_fixed *fixed, gpyr_list *runs);

/* gpyr_image_from_faces() for a mesh with `points`, which it welds. */
gpyr_status gp_mesh_voxelise(gpyr_context *context, gpyr_mesh *mesh, const gp_voxel_grid *grid,
                             gpyr_image **image);

#endif
