/* Borders in the boundary matrix of a 2D scene, shared by the modeler and the topological map.
 * Grid dart 8 * pointel + 2 * direction + side lies on the linel that leaves the pointel in that
 * direction; side 0 is the pixel on the positive side of the other axis. */
#ifndef LEVELS_PLANE_H
#define LEVELS_PLANE_H

#include "levels/scene.h"

/* d ^ 1 is the opposite of direction d. */
enum { GP_EAST, GP_WEST, GP_SOUTH, GP_NORTH };

/* The linels that leave a pointel towards the east and the south. */
enum { GP_SOUTH_LINEL = GP_FACET, GP_EAST_LINEL = GP_FACET << 1 };

/* Bit d is set if a border leaves the pointel in direction d. `stride` is the width plus one. */
static inline unsigned gp_precode(const uint8_t *boundary, int64_t stride, int64_t pointel) {
    return (unsigned)((boundary[pointel] & GP_EAST_LINEL) >> 1 |
                      (boundary[pointel - 1] & GP_EAST_LINEL) |
                      (boundary[pointel] & GP_SOUTH_LINEL) << 2 |
                      (boundary[pointel - stride] & GP_SOUTH_LINEL) << 3);
}

/* How many borders meet. */
static inline int gp_precode_degree(unsigned precode) {
    return (int)((UINT64_C(0x4332322132212110) >> (4 * precode)) & 7);
}

/* What a step in a direction adds to a pointel's index. */
static inline int64_t gp_stride_towards(int64_t stride, int direction) {
    const int64_t length = direction & 2 ? stride : 1;
    return direction & 1 ? -length : length;
}

/* The way on from a pointel of degree two that was reached going in `direction`. */
static inline int gp_way_on(unsigned precode, int direction) {
    return __builtin_ctz(precode & ~(1U << (direction ^ 1)));
}

/* Makes the stored level whose vertices are the border pointels that have a bit of `vertex_bits` in
 * the boundary matrix (all of them if it is 0), by 0-removals from the computed top level. Every
 * junction, and a pointel of every closed curve, must be among them. Darts are in the order of
 * their grid ids: vertex by vertex in scan order, and alpha_2(d) = d ^ 1. If `parents` is not NULL
 * it receives the inclusion tree, by region. */
gpyr_status gp_plane_extract(gpyr_context *context, const gp_scene *scene, uint8_t vertex_bits,
                             gp_level *level, uint32_t *parents);

/* Sets the regions' parents and adds that level to the pyramid. */
gpyr_status gp_plane_add_level(gpyr_context *context, gpyr_pyramid *pyramid, const char *name,
                               uint8_t vertex_bits);

/* Checks the regions' parents against the connected components of a stored level made that way. */
gpyr_status gp_plane_check_tree(gpyr_context *context, const gpyr_pyramid *pyramid, int level);

/* For gp_geometry, on levels whose edges follow the linels. */
gpyr_status gp_plane_edge_path(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                               gpyr_dart dart, gpyr_path *path);
gpyr_status gp_plane_draw(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                          gpyr_image **image);

/* For gp_scheme, on any level that has the faces of the top one. */
gpyr_status gp_plane_count_cells(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                                 int64_t *counts);

#endif
