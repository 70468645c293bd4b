/* A map laid out in the plane: what the dart view draws. */
#ifndef IO_VECTOR_SKETCH_H
#define IO_VECTOR_SKETCH_H

#include "gmap/kernel.h"

#include <gpyr/svg.h>
#include <math.h>

typedef struct gp_page_point {
    double x, y;
} gp_page_point;

/* A point of a polyline, and the length of the line up to it. */
typedef struct gp_knot {
    gp_page_point at;
    double along;
} gp_knot;

typedef struct gp_sketch_edge {
    int64_t start, count; /* its knots: at least one, and no two in a row alike */
    double length;
    double cut; /* how far along it the darts of its two ends meet */
} gp_sketch_edge;

typedef struct gp_sketch_dart {
    int64_t number;
    uint32_t edge;
    bool reversed; /* it starts at the edge's last knot */
    int8_t side; /* it lies to the side that gp_turn() gives (1), the other (-1), or on the edge */
} gp_sketch_dart;

typedef struct gp_sketch {
    gpyr_map *map; /* stored, without gaps */
    gp_sketch_dart *darts;
    gp_mark *marks;
    gp_sketch_edge *edges;
    int64_t edge_count, edge_capacity;
    gp_knot *knots;
    int64_t knot_count, knot_capacity;
} gp_sketch;

/* The next three fill a sketch of zeros, which the caller releases even if they fail. Numbers are
 * the darts' ids, and no dart is marked. */
gpyr_status gp_sketch_map(gpyr_context *context, const gpyr_map *map,
                          const gpyr_placement *placements, gp_sketch *sketch);
/* The pyramid is 2D, and has an image or a grid as its base. */
gpyr_status gp_sketch_level(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                            gp_sketch *sketch);
/* Makes room for the darts of a stored map, which it takes over, and leaves them without edges. */
gpyr_status gp_sketch_start(gpyr_context *context, gpyr_map *map, gp_sketch *sketch);

void gp_sketch_release(gp_sketch *sketch);

/* Appends the polyline of the edge of a dart, from the dart's end, to an empty path. */
typedef gpyr_status gp_edge_tracer(gpyr_context *context, const void *job, gpyr_dart dart,
                                   gpyr_path *path);

/* Gives every dart its edge, tracing each from its first dart. */
gpyr_status gp_sketch_trace(gpyr_context *context, gp_sketch *sketch, gp_edge_tracer *trace,
                            const void *job);

/* Gives a side to every dart of a 2D sketch: in a component where some dart has one, to agree with
 * it; in the others, so that faces overlap least. */
gpyr_status gp_sketch_choose_sides(gpyr_context *context, gp_sketch *sketch);

/* The side of a dart of a 2D grid. */
int8_t gp_grid_side(gpyr_dart dart);

/* Marks the darts that the step from `level` to the next takes away. */
void gp_sketch_mark_step(gp_sketch *sketch, const gpyr_pyramid *pyramid, int level);

/* Replaces a sketch by what its marks leave. */
gpyr_status gp_sketch_apply(gpyr_context *context, gp_sketch *sketch);

/* Knot `index` of the edge of a dart, counted and measured from the dart's vertex. */
gp_knot gp_sketch_knot(const gp_sketch *sketch, gpyr_dart dart, int64_t index);

/* The point at a distance along the edge of a dart, and the unit vector that goes on from it. */
gp_page_point gp_sketch_point(const gp_sketch *sketch, gpyr_dart dart, double along,
                              gp_page_point *direction);

/* `along` or, if the edge of a dart turns sharply near there, a place on a straight piece next to
 * the turn, between `least` and `most`. */
double gp_sketch_avoid_turns(const gp_sketch *sketch, gpyr_dart dart, double along, double least,
                             double most);

/* The angle, above 0 and up to a whole turn, from a dart through its face to its alpha_1. */
double gp_sketch_angle(const gp_sketch *sketch, gpyr_dart dart);

static inline const gp_sketch_edge *gp_sketch_edge_of(const gp_sketch *sketch, gpyr_dart dart) {
    return &sketch->edges[sketch->darts[dart].edge];
}

static inline gp_page_point gp_move(gp_page_point from, double distance, gp_page_point direction) {
    return (gp_page_point){from.x + distance * direction.x, from.y + distance * direction.y};
}

static inline gp_page_point gp_between(gp_page_point a, gp_page_point b, double fraction) {
    return gp_move(a, fraction, gp_move(b, -1, a));
}

static inline gp_page_point gp_turn(gp_page_point v) {
    return (gp_page_point){-v.y, v.x};
}

static inline double gp_page_dot(gp_page_point a, gp_page_point b) {
    return a.x * b.x + a.y * b.y;
}

/* The unit vector from one knot towards the next. */
static inline gp_page_point gp_heading(gp_knot from, gp_knot to) {
    const gp_page_point step = gp_move(to.at, -1, from.at);
    const double length = sqrt(gp_page_dot(step, step));
    return length > 0 ? (gp_page_point){step.x / length, step.y / length} : (gp_page_point){1, 0};
}

/* A rectangle; start from GP_EMPTY_BOX. */
typedef struct gp_page_box {
    gp_page_point low, high;
} gp_page_box;

#define GP_EMPTY_BOX ((gp_page_box){{INFINITY, INFINITY}, {-INFINITY, -INFINITY}})

static inline void gp_page_box_add(gp_page_box *box, gp_page_point point) {
    box->low = (gp_page_point){fmin(box->low.x, point.x), fmin(box->low.y, point.y)};
    box->high = (gp_page_point){fmax(box->high.x, point.x), fmax(box->high.y, point.y)};
}

#endif
