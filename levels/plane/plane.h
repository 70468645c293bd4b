/* Borders in the boundary matrix of a 2D scene, shared by the modeler and the topological map.
 * Grid dart 8 * pointel + 2 * direction + side lies on the linel that leaves the pointel in that
 * direction; side 0 is the pixel on the positive side of the other axis. */
#ifndef LEVELS_PLANE_PLANE_H
#define LEVELS_PLANE_PLANE_H

#include "levels/scene/mask.h"
#include "levels/scene/scene.h"

/* d ^ 1 is the opposite of direction d. */
enum { GP_EAST, GP_WEST, GP_SOUTH, GP_NORTH };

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

/* Whether the face of a grid dart is on the left of its direction, y pointing down: to the east of
 * a linel that runs south. */
static inline bool gp_face_is_on_the_left(gpyr_dart grid_dart) {
    const int direction = (int)(grid_dart >> 1) & 3;
    return (direction == GP_WEST || direction == GP_SOUTH) != (grid_dart & 1);
}

/* The precodes of 64 pointels: a mask for each direction. */
typedef struct gp_precodes {
    uint64_t east, west, south, north;
} gp_precodes;

/* Those from `pointel` on, with no borders from `end` on. */
static inline gp_precodes gp_precodes_at(const gp_scene *scene, int64_t pointel, int64_t end) {
    const uint8_t *bytes = scene->boundary + pointel;
    const uint64_t within = gp_first_bits(end - pointel);
    const uint64_t east = gp_mask(bytes, GP_EAST_LINEL);
    return (gp_precodes){east & within, (east << 1 | !!(bytes[-1] & GP_EAST_LINEL)) & within,
                         gp_mask(bytes, GP_SOUTH_LINEL) & within,
                         gp_mask(bytes - scene->frame.lattice->stride[1], GP_SOUTH_LINEL) & within};
}

/* The pointels on a border. No border ends, so one direction can be left out. */
static inline uint64_t gp_on_border(gp_precodes at) {
    return at.east | at.west | at.south;
}

/* The pointels where three or four borders meet. */
static inline uint64_t gp_junctions(gp_precodes at) {
    return (at.east & at.west & (at.south | at.north)) |
           (at.south & at.north & (at.east | at.west));
}

/* The pointel at the top left of a region's first pixel. A closed curve without a junction starts
 * there, in scan order, for the region inside it. */
static inline int64_t gp_first_pointel(const gp_scene *scene, int64_t region) {
    const int64_t pixel = scene->regions[region].first_pixel;
    return pixel + pixel / scene->frame.lattice->size[0];
}

/* Makes the stored level whose vertices are the border pointels that have a bit of `vertex_bits` in
 * the boundary matrix (all of them if it is 0), by 0-removals from the computed top level. Every
 * junction, and a pointel of every closed curve, must be among them. Darts are in the order of
 * their grid ids: vertex by vertex in scan order, and alpha_2(d) = d ^ 1. */
gpyr_status gp_plane_extract(gpyr_context *context, const gp_scene *scene, uint8_t vertex_bits,
                             gp_level *level);

/* Sets the regions' parents, from the runs and the GP_FACET bits. */
gpyr_status gp_plane_find_parents(gpyr_context *context, gp_scene *scene);

/* Sets the regions' parents and adds that level to the pyramid. */
gpyr_status gp_plane_add_level(gpyr_context *context, gpyr_pyramid *pyramid, const char *name,
                               uint8_t vertex_bits);

/* Checks that a stored level with sound links has the vertices that `vertex_bits` marks. */
gpyr_status gp_plane_check_vertices(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                                    uint8_t vertex_bits);

/* Checks the regions' parents against the connected components of a stored level made that way. */
gpyr_status gp_plane_check_tree(gpyr_context *context, const gpyr_pyramid *pyramid, int level);

/* For gp_geometry, on levels whose edges follow the linels. */
gpyr_status gp_plane_edge_path(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                               gpyr_dart dart, gpyr_path *path);
gpyr_status gp_plane_draw(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                          gpyr_image **image);

/* A drawing is made by labelling the first pixel of each run; the rows are then filled. */
typedef struct gp_canvas gp_canvas;
void gp_canvas_start_run(gp_canvas *canvas, int64_t x, int64_t y, gpyr_label label);

/* Starts the runs to the east of those parts of a dart's edge that go south. */
typedef void gp_edge_painter(gp_canvas *canvas, const gpyr_pyramid *pyramid, int level,
                             gpyr_dart dart, gpyr_label label);

/* Draws a level above 0, calling `painter` on each dart whose face is on its left. */
gpyr_status gp_plane_paint(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                           gp_edge_painter *painter, gpyr_image **image);

/* The region of a grid dart. */
static inline uint32_t gp_plane_region(const gp_scene *scene, gpyr_dart grid_dart) {
    return gp_scene_region(scene, gp_dart_pixel(scene->frame.lattice, grid_dart));
}

/* For gp_scheme, on any level that has the faces of the top one. */
gpyr_status gp_plane_count_cells(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                                 int64_t *counts);

#endif
