/* The modeler scheme.
 *
 * Levels 0 and 1 are computed from the boundary matrix, level 2 is stored, and level 3 is a
 * computed map with level 2's darts. A pointel that is a vertex of level 2 holds, in the high bits
 * of its boundary byte, where its Euclidean vertex lies, so the matrix is the whole geometry. */
#ifndef LEVELS_MODELER_H
#define LEVELS_MODELER_H

#include "levels/plane/plane.h"

#include <gpyr/modeler.h>

/* A Euclidean vertex takes one of 3 x 3 spots: on its pointel, or GP_SHIFT / GP_SUBPIXELS of a
 * pixel from it along each axis. The spot in direction (dx, dy) is 3 * (dy + 1) + (dx + 1). */
enum { GP_SUBPIXELS = 8, GP_SHIFT = 3, GP_SPOTS = 9, GP_CENTRE = 4 };

/* A point or a vector, in subpixels. */
typedef struct gp_vector {
    int64_t x, y;
} gp_vector;

static inline gp_vector gp_spot_offset(int spot) {
    return (gp_vector){GP_SHIFT * (spot % 3 - 1), GP_SHIFT * (spot / 3 - 1)};
}

static inline gp_vector gp_unit_step(int direction) {
    return (gp_vector){(direction == GP_EAST) - (direction == GP_WEST),
                       (direction == GP_SOUTH) - (direction == GP_NORTH)};
}

/* No product overflows, since the factors are bounded by the image's width and height. */
static inline int64_t gp_cross(gp_vector a, gp_vector b) {
    return a.x * b.y - a.y * b.x;
}

/* What a modeler that was built from polygons answers in its own way. Darts are checked first. */
typedef struct gp_modeler_embedding {
    gpyr_status (*edge)(gpyr_context *context, const gpyr_pyramid *pyramid, gpyr_dart dart,
                        gpyr_inequality inequalities[2]);
    gpyr_status (*vertex)(gpyr_context *context, const gpyr_pyramid *pyramid, gpyr_dart dart,
                          gpyr_inequality inequalities[4]);
} gp_modeler_embedding;

/* The state of a 2D modeler. */
typedef struct gp_modeler {
    gp_scene scene;
    const gp_modeler_embedding *embedding; /* NULL if the vertex bits are the geometry */
} gp_modeler;

/* The scheme of a pyramid that was built upward; it may have from one to four levels. */
extern const gp_scheme gp_modeler_scheme;

/* NULL unless the pyramid is a 2D modeler; gp_scheme_kind_of() tells a modeler of any dimension. */
gp_modeler *gp_modeler_of(const gpyr_pyramid *pyramid);

/* The way up: a pyramid with the pixel level, then one level for each call. */
gpyr_status gp_modeler_start(gpyr_context *context, const gpyr_image *image,
                             gpyr_pyramid **pyramid);
gpyr_status gp_modeler_add_border(gpyr_context *context, gpyr_pyramid *pyramid);
gpyr_status gp_modeler_add_analytical(gpyr_context *context, gpyr_pyramid *pyramid);
gpyr_status gp_modeler_add_euclidean(gpyr_context *context, gpyr_pyramid *pyramid);

/* Gives level 3 the dart count and limit of level 2, after that was changed in place. */
void gp_modeler_follow(gpyr_pyramid *pyramid);

/* Sets the vertex bits of the whole matrix, as gp_chain_fit() of every chain would. */
gpyr_status gp_modeler_recognise(gpyr_context *context, gp_scene *scene);

/* Leaves only the linels in the matrix. */
void gp_modeler_clear_vertices(gp_scene *scene);

/* The Euclidean vertex of a dart of level 2 or 3, from the vertex bits. */
gp_vector gp_modeler_vertex(const gpyr_pyramid *pyramid, gpyr_dart dart);

/* The inequalities of the edge of such a dart. */
void gp_modeler_edge(const gpyr_pyramid *pyramid, gpyr_dart dart, gpyr_inequality inequalities[2]);

/* The labels, from the polygons that the vertex bits describe. */
gpyr_status gp_modeler_rasterise(gpyr_context *context, const gpyr_pyramid *pyramid,
                                 gpyr_image **image);

/* For gp_modeler_scheme. */
gpyr_status gp_modeler_check_source(gpyr_context *context, const gpyr_pyramid *pyramid);
gpyr_status gp_modeler_check(gpyr_context *context, const gpyr_pyramid *pyramid);

/* The standard model of the line a x + b y + c = 0, and of the point `at` / `scale`. Coefficients
 * and coordinates are below 2^61 in magnitude. */
void gp_standard_line(int64_t a, int64_t b, int64_t c, gpyr_inequality inequalities[2]);
void gp_standard_point(gp_vector at, int64_t scale, gpyr_inequality inequalities[4]);

/* The inverse of gp_standard_line(): a, b and c in lowest terms, for x and y from `origin`. */
void gp_line_of(const gpyr_inequality inequalities[2], gp_vector origin, int64_t line[3]);

/* The standard model of the line through two points, in subpixels. */
void gp_standard_segment(gp_vector from, gp_vector to, gpyr_inequality inequalities[2]);

static inline bool gp_all_hold(const gpyr_inequality *inequalities, int count, gp_vector point) {
    for (const gpyr_inequality *it = inequalities; it < inequalities + count; it++) {
        if (it->a * point.x + it->b * point.y > it->c - it->strict) {
            return false;
        }
    }
    return true;
}

#endif
