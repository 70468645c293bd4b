/* The picture of what a kernel leaves. Edges run through the vertices that were removed from them,
 * and vertices or edges that a contraction merges meet halfway. */
#include "io/vector/sketch.h"
#include "levels/geometry/geometry.h"

enum { SAMPLES = 48 };

typedef struct step {
    const gp_sketch *old;
    gp_sketch *made;
    gp_links origin;
    uint32_t *vertex;   /* by new dart */
    gp_page_box *boxes; /* by new vertex: where its darts were */
} step;

/* The next of the old edges that make up a new one, or GPYR_NONE after the last. */
static gpyr_dart next_piece(const gp_sketch *old, gpyr_dart dart) {
    const gpyr_dart far = gp_alpha(old->map, 0, dart), next = gp_alpha(old->map, 1, far);
    return far == dart || !old->marks[far] || next == far ? GPYR_NONE : next;
}

static double length_from(const gp_sketch *old, gpyr_dart first) {
    double length = 0;
    for (gpyr_dart dart = first; dart != GPYR_NONE; dart = next_piece(old, dart)) {
        length += gp_sketch_edge_of(old, dart)->length;
    }
    return length;
}

/* The point at a fraction of the way along those edges. */
static gp_page_point point_from(const gp_sketch *old, gpyr_dart dart, double fraction) {
    double along = fraction * length_from(old, dart);
    while (along > gp_sketch_edge_of(old, dart)->length && next_piece(old, dart) != GPYR_NONE) {
        along -= gp_sketch_edge_of(old, dart)->length;
        dart = next_piece(old, dart);
    }
    gp_page_point direction;
    return gp_sketch_point(old, dart, along, &direction);
}

/* Here and below, a point's z is its fraction of the way. */
static gpyr_status copy_pieces(gpyr_context *context, const gp_sketch *old, gpyr_dart first,
                               gpyr_path *path) {
    const double length = length_from(old, first);
    double done = 0;
    for (gpyr_dart dart = first; dart != GPYR_NONE; dart = next_piece(old, dart)) {
        const gp_sketch_edge *edge = gp_sketch_edge_of(old, dart);
        for (int64_t i = 0; i < edge->count; i++) {
            const gp_knot knot = gp_sketch_knot(old, dart, i);
            const double fraction = length > 0 ? (done + knot.along) / length : 0;
            GP_TRY(gp_path_push(context, path, (gpyr_point){knot.at.x, knot.at.y, fraction}));
        }
        done += edge->length;
    }
    return GPYR_OK;
}

static gpyr_status sample_between(gpyr_context *context, const gp_sketch *old, gpyr_dart a,
                                  gpyr_dart b, gpyr_path *path) {
    for (int k = 0; k <= SAMPLES; k++) {
        const double t = (double)k / SAMPLES;
        const gp_page_point at = gp_between(point_from(old, a, t), point_from(old, b, t), 0.5);
        GP_TRY(gp_path_push(context, path, (gpyr_point){at.x, at.y, t}));
    }
    return GPYR_OK;
}

/* How far a point must move to lie on the vertex of a new dart. */
static gp_page_point shift_to(const step *state, gpyr_dart dart, gpyr_point point) {
    const gp_page_box *box = &state->boxes[state->vertex[dart]];
    return gp_move(gp_between(box->low, box->high, 0.5), -1, (gp_page_point){point.x, point.y});
}

/* An even stretch would flatten an edge that closes into a loop, so that one bends at its ends. */
static void pull_ends(const step *state, gpyr_dart dart, bool closes, gpyr_path *path) {
    const gpyr_dart far = gp_alpha(state->made->map, 0, dart);
    const gp_page_point near_shift = shift_to(state, dart, path->points[0]);
    const gp_page_point far_shift =
        far == dart ? near_shift : shift_to(state, far, path->points[path->count - 1]);
    for (gpyr_point *p = path->points; p < path->points + path->count; p++) {
        const double t = p->z, u = 1 - t;
        gp_page_point at =
            gp_move((gp_page_point){p->x, p->y}, closes ? u * u * u * u : u, near_shift);
        at = gp_move(at, closes ? t * t * t * t : t, far_shift);
        *p = (gpyr_point){at.x, at.y, 0};
    }
}

static gpyr_status trace_survivor(gpyr_context *context, const void *job, gpyr_dart dart,
                                  gpyr_path *path) {
    const step *state = job;
    const gp_sketch *old = state->old;
    const gpyr_map *map = state->made->map;
    const gpyr_dart far = gp_alpha(map, 0, dart), from = gp_links_get(state->origin, dart);
    const gpyr_dart twin =
        gp_links_get(state->origin, map->dimension == 2 ? gp_alpha(map, 2, dart) : dart);
    const gp_page_point chord = gp_move(point_from(old, from, 1), -1, point_from(old, from, 0));
    const bool closes = far != dart && state->vertex[far] == state->vertex[dart] &&
                        gp_page_dot(chord, chord) > 1e-12;
    GP_TRY(closes || old->darts[twin].edge != old->darts[from].edge
               ? sample_between(context, old, from, twin, path)
               : copy_pieces(context, old, from, path));
    pull_ends(state, dart, closes, path);
    return GPYR_OK;
}

static gpyr_status carry_darts(gpyr_context *context, step *state) {
    const gpyr_map *map = state->made->map;
    int64_t count = 0;
    GP_TRY(gp_number_orbits(context, map, gp_cell_involutions(map, 0), &state->vertex, &count));
    state->boxes = gp_alloc(context, count, sizeof *state->boxes);
    if (!state->boxes) {
        return GPYR_ERROR_MEMORY;
    }
    for (int64_t vertex = 0; vertex < count; vertex++) {
        state->boxes[vertex] = GP_EMPTY_BOX;
    }
    for (gpyr_dart dart = 0; dart < map->count; dart++) {
        const gpyr_dart from = gp_links_get(state->origin, dart);
        state->made->darts[dart].number = state->old->darts[from].number;
        state->made->darts[dart].side = state->old->darts[from].side;
        gp_page_box_add(&state->boxes[state->vertex[dart]], gp_sketch_knot(state->old, from, 0).at);
    }
    return GPYR_OK;
}

static gpyr_status take_step(gpyr_context *context, step *state) {
    gpyr_map *map = NULL;
    GP_TRY(gp_apply(context, state->old->map, state->old->marks, &map, &state->origin));
    GP_TRY(gp_sketch_start(context, map, state->made));
    GP_TRY(carry_darts(context, state));
    return gp_sketch_trace(context, state->made, trace_survivor, state);
}

gpyr_status gp_sketch_apply(gpyr_context *context, gp_sketch *sketch) {
    gp_sketch made = {0};
    step state = {.old = sketch, .made = &made};
    const gpyr_status status = take_step(context, &state);
    gp_free(state.origin.items);
    gp_free(state.vertex);
    gp_free(state.boxes);
    gp_sketch_release(sketch);
    *sketch = made;
    return status;
}
