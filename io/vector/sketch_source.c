/* Sketches of a bare map, from the caller's placements, and of a level, from its geometry. */
#include "io/vector/sketch.h"
#include "levels/plane/plane.h"

enum { CURVE_PIECES = 48 };

/* Further out, the dart view's small offsets would be lost in rounding. */
static const double FARTHEST = 1e12;

typedef struct source {
    const gp_sketch *sketch;
    const gpyr_placement *placements;
    const gpyr_pyramid *pyramid;
    int level;
} source;

static void number_darts(gp_sketch *sketch, const gpyr_map *map) {
    gp_sketch_dart *next = sketch->darts;
    GPYR_FOR_EACH_DART (dart, map) {
        next++->number = dart;
    }
}

static gpyr_status copy_map(gpyr_context *context, const gpyr_map *map, gp_sketch *sketch) {
    gpyr_map *copy = NULL;
    GP_TRY(gp_map_store(context, map, &copy, NULL));
    GP_TRY(gp_sketch_start(context, copy, sketch));
    number_darts(sketch, map);
    return GPYR_OK;
}

static gpyr_status push(gpyr_context *context, gpyr_path *path, gp_page_point at) {
    return gp_path_push(context, path, (gpyr_point){at.x, at.y, 0});
}

static gpyr_status trace_curve(gpyr_context *context, const void *job, gpyr_dart dart,
                               gpyr_path *path) {
    const source *from = job;
    const gpyr_dart far = gp_alpha(from->sketch->map, 0, dart);
    const gpyr_placement a = from->placements[from->sketch->darts[dart].number];
    const gpyr_placement b = from->placements[from->sketch->darts[far].number];
    const gp_page_point p[4] = {
        {a.x, a.y}, {a.x + a.dx, a.y + a.dy}, {b.x + b.dx, b.y + b.dy}, {b.x, b.y}};
    GP_TRY(push(context, path, p[0]));
    const bool curved = far != dart && (a.dx != 0 || a.dy != 0 || b.dx != 0 || b.dy != 0);
    for (int k = 1; curved && k < CURVE_PIECES; k++) {
        const double t = (double)k / CURVE_PIECES;
        const gp_page_point middle = gp_between(p[1], p[2], t);
        GP_TRY(push(context, path,
                    gp_between(gp_between(gp_between(p[0], p[1], t), middle, t),
                               gp_between(middle, gp_between(p[2], p[3], t), t), t)));
    }
    return push(context, path, p[far == dart ? 1 : 3]);
}

gpyr_status gp_sketch_map(gpyr_context *context, const gpyr_map *map,
                          const gpyr_placement *placements, gp_sketch *sketch) {
    GPYR_FOR_EACH_DART (dart, map) {
        const gpyr_placement *at = &placements[dart];
        if (!(fabs(at->x) + fabs(at->y) + fabs(at->dx) + fabs(at->dy) <= FARTHEST)) {
            return GP_FAIL(context, GPYR_ERROR_ARGUMENT,
                           "the placement of dart %" PRId64 " is not within 1e12 of the origin",
                           dart);
        }
    }
    GP_TRY(copy_map(context, map, sketch));
    const source from = {.sketch = sketch, .placements = placements};
    GP_TRY(gp_sketch_trace(context, sketch, trace_curve, &from));
    return gp_sketch_choose_sides(context, sketch);
}

static gpyr_status trace_geometry(gpyr_context *context, const void *job, gpyr_dart dart,
                                  gpyr_path *path) {
    const source *from = job;
    const gpyr_dart id = from->sketch->darts[dart].number;
    GP_TRY(gpyr_pyramid_edge_path(context, from->pyramid, from->level, id, path));
    if (path->count > 0) {
        return GPYR_OK;
    }
    gpyr_point vertex;
    GP_TRY(gpyr_pyramid_vertex(context, from->pyramid, from->level, id, &vertex));
    return gp_path_push(context, path, vertex);
}

static gpyr_status trace_linel(gpyr_context *context, const void *job, gpyr_dart dart,
                               gpyr_path *path) {
    const source *from = job;
    const gp_lattice *lattice = gp_grid_lattice(from->pyramid->levels[0].map);
    const gp_sketch_dart *darts = from->sketch->darts;
    const gpyr_dart far = gp_alpha(from->sketch->map, 0, dart);
    GP_TRY(gp_path_push(context, path, gp_pointel_point(lattice, darts[dart].number / 8)));
    return gp_path_push(context, path, gp_pointel_point(lattice, darts[far].number / 8));
}

int8_t gp_grid_side(gpyr_dart dart) {
    const int direction = (int)(dart % 8 / 2);
    const bool turns_positive = direction == GP_EAST || direction == GP_NORTH;
    return (int8_t)(turns_positive == (dart % 2 == 0) ? 1 : -1);
}

/* A dart that survives from the grid lies on the side of its pixel. */
static void take_grid_sides(gp_sketch *sketch, const gpyr_pyramid *pyramid, int level) {
    for (gpyr_dart dart = 0; dart < sketch->map->count; dart++) {
        const gpyr_dart id = gpyr_pyramid_link(pyramid, level, sketch->darts[dart].number, 0);
        if (id != GPYR_NONE) {
            sketch->darts[dart].side = gp_grid_side(id);
        }
    }
}

void gp_sketch_mark_step(gp_sketch *sketch, const gpyr_pyramid *pyramid, int level) {
    for (gpyr_dart dart = 0; dart < sketch->map->count; dart++) {
        const gpyr_fate fate = gpyr_pyramid_fate(pyramid, level, sketch->darts[dart].number);
        sketch->marks[dart] = gp_mark_of(fate.operation, fate.dimension);
    }
}

/* Without an image there is no geometry, so the picture of the grid is carried up step by step. */
gpyr_status gp_sketch_level(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                            gp_sketch *sketch) {
    const bool has_image = gp_frame_of(pyramid) != NULL;
    const source from = {.sketch = sketch, .pyramid = pyramid, .level = has_image ? level : 0};
    GP_TRY(copy_map(context, pyramid->levels[from.level].map, sketch));
    GP_TRY(gp_sketch_trace(context, sketch, has_image ? trace_geometry : trace_linel, &from));
    take_grid_sides(sketch, pyramid, from.level);
    GP_TRY(gp_sketch_choose_sides(context, sketch));
    for (int below = from.level; below < level; below++) {
        gp_sketch_mark_step(sketch, pyramid, below);
        GP_TRY(gp_sketch_apply(context, sketch));
        number_darts(sketch, pyramid->levels[below + 1].map);
    }
    return GPYR_OK;
}
