/* Shapes for the tests of the way down. */
#ifndef TESTS_SUPPORT_SHAPES_H
#define TESTS_SUPPORT_SHAPES_H

#include "tests/support/support.h"

#include <gpyr/shapes.h>

#ifdef __SANITIZE_ADDRESS__
#define ROUNDS(count) ((count) / 3)
#else
#define ROUNDS(count) (count)
#endif

/* Shapes with their storage. */
typedef struct sketch {
    gpyr_shapes shapes;
    gpyr_shape items[256];
    gpyr_ring rings[256];
    gpyr_point points[2048];
    int64_t ring_count, point_count;
} sketch;

/* From text such as "7: 0,0 4,0 4,4 / 2,1 3,1 3,2; 8: ...": a label, then rings between slashes. */
void sketch_text(sketch *it, int64_t width, int64_t height, const char *text);

/* Cuts a box a little larger than the image into convex pieces, many of them slivers, that meet in
 * T junctions, and leaves some out. Coordinates are rounded to `decimals` unless that is 0. */
void sketch_cuts(sketch *it, uint64_t *seed, int decimals);

/* The triangles of a jittered grid, with corners on quarters of a pixel, so that many edges pass
 * through pixel centres. */
void sketch_triangles(sketch *it, uint64_t *seed);

double random_real(uint64_t *seed, double low, double high);

/* A checked pyramid of sketch_text(). */
gpyr_pyramid *build_text(int64_t width, int64_t height, const char *text);

/* Builds from the polygons of a level. */
gpyr_pyramid *rebuild_from_polygons(const gpyr_pyramid *pyramid, int level);

/* Asserts that every level draws these labels. */
void assert_levels_draw(const gpyr_pyramid *pyramid, const gpyr_image *expected);
void assert_pixels(const gpyr_pyramid *pyramid, const char *text);

void assert_level_cells(const gpyr_map *map, int64_t vertices, int64_t edges, int64_t faces);

/* The dart whose vertex is at a point, whose edge leads to another, and which bounds the region of
 * a pixel. Both points are those of the Euclidean level. */
gpyr_dart find_dart(const gpyr_pyramid *pyramid, gpyr_point from, gpyr_point to, int64_t pixel);

#endif
