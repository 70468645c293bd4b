/* The edges of a sketch, and the side of its edge on which each dart lies.
 *
 * Every involution swaps left and right, so in an orientable component one dart's side fixes all
 * the others. Of the two choices, the one that agrees with a side already known is taken, or else
 * the one that makes the angles at the corners small. */
#include "io/vector/sketch.h"

#include "levels/geometry/geometry.h"

#define NO_EDGE UINT32_MAX

/* Points closer than this are one. */
static const double NEAR = 1e-9;

/* Closer to a turn than this, a bar, a mark or a number would run into the next piece. */
static const double CLEARANCE = 0.3;

gpyr_status gp_sketch_start(gpyr_context *context, gpyr_map *map, gp_sketch *sketch) {
    sketch->map = map;
    sketch->darts = gp_alloc(context, map->count, sizeof *sketch->darts);
    sketch->marks = gp_alloc_zeroed(context, map->count, sizeof *sketch->marks);
    if (!sketch->darts || !sketch->marks) {
        return GPYR_ERROR_MEMORY;
    }
    for (gpyr_dart dart = 0; dart < map->count; dart++) {
        sketch->darts[dart] = (gp_sketch_dart){.edge = NO_EDGE};
    }
    return GPYR_OK;
}

void gp_sketch_release(gp_sketch *sketch) {
    gpyr_map_free(sketch->map);
    gp_free(sketch->darts);
    gp_free(sketch->marks);
    gp_free(sketch->edges);
    gp_free(sketch->knots);
}

static gpyr_status add_edge(gpyr_context *context, gp_sketch *sketch, const gpyr_path *path) {
    GP_TRY(gp_reserve(context, &sketch->edges, &sketch->edge_capacity, sketch->edge_count + 1,
                      sizeof *sketch->edges));
    GP_TRY(gp_reserve(context, &sketch->knots, &sketch->knot_capacity,
                      sketch->knot_count + path->count, sizeof *sketch->knots));
    gp_knot *knots = sketch->knots + sketch->knot_count;
    int64_t count = 1;
    knots[0] = (gp_knot){{path->points[0].x, path->points[0].y}, 0};
    for (int64_t i = 1; i < path->count; i++) {
        const gp_page_point at = {path->points[i].x, path->points[i].y};
        const gp_page_point step = gp_move(at, -1, knots[count - 1].at);
        if (gp_page_dot(step, step) > NEAR * NEAR) {
            knots[count] = (gp_knot){at, knots[count - 1].along + sqrt(gp_page_dot(step, step))};
            count++;
        }
    }
    const double length = knots[count - 1].along;
    sketch->edges[sketch->edge_count++] =
        (gp_sketch_edge){sketch->knot_count, count, length, length};
    sketch->knot_count += count;
    return GPYR_OK;
}

static void give_edge(gp_sketch *sketch, gpyr_dart dart, bool reversed) {
    const gpyr_dart twin = sketch->map->dimension == 2 ? gp_alpha(sketch->map, 2, dart) : dart;
    sketch->darts[dart].edge = sketch->darts[twin].edge = (uint32_t)sketch->edge_count - 1;
    sketch->darts[dart].reversed = sketch->darts[twin].reversed = reversed;
}

static gpyr_status trace_edges(gpyr_context *context, gp_sketch *sketch, gp_edge_tracer *trace,
                               const void *job, gpyr_path *path) {
    enum { DARTS_PER_REPORT = 1 << 16 };
    for (gpyr_dart dart = 0; dart < sketch->map->count; dart++) {
        if (dart % DARTS_PER_REPORT == 0) {
            GP_TRY(gp_progress(context, "placing darts", dart, sketch->map->count));
        }
        if (sketch->darts[dart].edge == NO_EDGE) {
            const gpyr_dart far = gp_alpha(sketch->map, 0, dart);
            path->count = 0;
            GP_TRY(trace(context, job, dart, path));
            GP_TRY(add_edge(context, sketch, path));
            give_edge(sketch, far, true);
            give_edge(sketch, dart, false);
            gp_sketch_edge *edge = &sketch->edges[sketch->edge_count - 1];
            if (far != dart) {
                edge->cut = gp_sketch_avoid_turns(sketch, dart, edge->length / 2, 0, edge->length);
            }
        }
    }
    return GPYR_OK;
}

gpyr_status gp_sketch_trace(gpyr_context *context, gp_sketch *sketch, gp_edge_tracer *trace,
                            const void *job) {
    gpyr_path path = {0};
    const gpyr_status status = trace_edges(context, sketch, trace, job, &path);
    gpyr_path_free(&path);
    return status;
}

gp_knot gp_sketch_knot(const gp_sketch *sketch, gpyr_dart dart, int64_t index) {
    const gp_sketch_edge *edge = gp_sketch_edge_of(sketch, dart);
    index = gp_min(index, edge->count - 1);
    if (!sketch->darts[dart].reversed) {
        return sketch->knots[edge->start + index];
    }
    const gp_knot knot = sketch->knots[edge->start + edge->count - 1 - index];
    return (gp_knot){knot.at, edge->length - knot.along};
}

gp_page_point gp_sketch_point(const gp_sketch *sketch, gpyr_dart dart, double along,
                              gp_page_point *direction) {
    int64_t low = 0, high = gp_sketch_edge_of(sketch, dart)->count - 1;
    while (high - low > 1) {
        const int64_t middle = (low + high) / 2;
        *(gp_sketch_knot(sketch, dart, middle).along <= along ? &low : &high) = middle;
    }
    const gp_knot from = gp_sketch_knot(sketch, dart, low);
    *direction = gp_heading(from, gp_sketch_knot(sketch, dart, high));
    return gp_move(from.at, along - from.along, *direction);
}

double gp_sketch_avoid_turns(const gp_sketch *sketch, gpyr_dart dart, double along, double least,
                             double most) {
    for (int64_t i = 1; i + 1 < gp_sketch_edge_of(sketch, dart)->count; i++) {
        const gp_knot from = gp_sketch_knot(sketch, dart, i - 1),
                      turn = gp_sketch_knot(sketch, dart, i);
        const gp_knot to = gp_sketch_knot(sketch, dart, i + 1);
        if (fabs(turn.along - along) < CLEARANCE && turn.along > least && turn.along < most &&
            gp_page_dot(gp_heading(from, turn), gp_heading(turn, to)) < 0.9) {
            const double before = turn.along - fmax(least, from.along);
            const double after = fmin(most, to.along) - turn.along;
            return turn.along + (before >= after ? -fmin(0.5, before / 2) : fmin(0.5, after / 2));
        }
    }
    return along;
}

double gp_sketch_angle(const gp_sketch *sketch, gpyr_dart dart) {
    gp_page_point from, to;
    (void)gp_sketch_point(sketch, dart, 0, &from);
    (void)gp_sketch_point(sketch, gp_alpha(sketch->map, 1, dart), 0, &to);
    const double angle =
        atan2(sketch->darts[dart].side * gp_page_dot(gp_turn(from), to), gp_page_dot(from, to));
    return angle > NEAR ? angle : angle + 2 * M_PI;
}

/* Lists a component and gives opposite sides to darts that an involution joins. Returns through
 * `agreement` the product of a dart's new side and the one it had, or 0 if none had one. */
static gpyr_status alternate(gpyr_context *context, gp_sketch *sketch, gpyr_dart first,
                             uint64_t *seen, gpyr_list *darts, int *agreement) {
    *agreement = (int)sketch->darts[first].side;
    sketch->darts[first].side = 1;
    gp_bits_add(seen, first);
    darts->count = 0;
    GP_TRY(gpyr_list_push(context, darts, first));
    for (int64_t k = 0; k < darts->count; k++) {
        const int side = -sketch->darts[darts->items[k]].side;
        for (int i = 0; i <= 2; i++) {
            const gpyr_dart next = gp_alpha(sketch->map, i, darts->items[k]);
            if (!gp_bits_has(seen, next)) {
                *agreement = *agreement != 0 ? *agreement : side * sketch->darts[next].side;
                sketch->darts[next].side = (int8_t)side;
                gp_bits_add(seen, next);
                GP_TRY(gpyr_list_push(context, darts, next));
            }
        }
    }
    return GPYR_OK;
}

/* On the wrong sides each angle would be what it lacks of a whole turn, and their sum larger. */
static bool angles_are_small(const gp_sketch *sketch, const gpyr_list *darts) {
    double excess = 0;
    for (int64_t k = 0; k < darts->count; k++) {
        const double angle = gp_sketch_angle(sketch, darts->items[k]);
        excess += angle < 2 * M_PI - NEAR ? angle - M_PI : 0;
    }
    return excess < 1e-6;
}

gpyr_status gp_sketch_choose_sides(gpyr_context *context, gp_sketch *sketch) {
    if (sketch->map->dimension != 2) {
        return GPYR_OK;
    }
    gpyr_list darts = {0};
    uint64_t *seen = gp_bits_create(context, sketch->map->count);
    gpyr_status status = seen ? GPYR_OK : GPYR_ERROR_MEMORY;
    for (gpyr_dart first = 0; status == GPYR_OK && first < sketch->map->count; first++) {
        if (gp_bits_has(seen, first)) {
            continue;
        }
        int agreement = 0;
        status = alternate(context, sketch, first, seen, &darts, &agreement);
        if (agreement == 0 ? !angles_are_small(sketch, &darts) : agreement < 0) {
            for (int64_t k = 0; k < darts.count; k++) {
                sketch->darts[darts.items[k]].side = (int8_t)-sketch->darts[darts.items[k]].side;
            }
        }
    }
    gpyr_list_free(&darts);
    gp_free(seen);
    return status;
}
