/* Judging an edit within its window. Nothing changes outside it, so the result is a tiling if no
 * edges meet, the polygons agree around each vertex, and each piece lies in the right polygon. */
#include "levels/edit/above/shift.h"

gpyr_status gp_copy_near(gpyr_context *context, const gp_tiling *tiling, gp_pointel_window window,
                         gpyr_list *near, gp_edge **edges) {
    GP_TRY(gp_buckets_list(context, &tiling->buckets, window, near));
    *edges = gp_alloc(context, near->count, sizeof **edges);
    if (!*edges) {
        return GPYR_ERROR_MEMORY;
    }
    for (int64_t i = 0; i < near->count; i++) {
        (*edges)[i] = tiling->edges[near->items[i]];
    }
    return GPYR_OK;
}

/* An edge with the given ends moved. A mirror exchanges its sides. */
static gp_edge shifted(const double m[6], gp_edge edge, int64_t ends) {
    for (int i = 0; i < 2; i++) {
        const gp_xy at = edge.end[i];
        if (ends & (1 << i)) {
            edge.end[i] = (gp_xy){gp_tidy(m[0] * at.x + m[1] * at.y + m[2]),
                                  gp_tidy(m[3] * at.x + m[4] * at.y + m[5])};
        }
    }
    if (ends == 3 && m[0] * m[4] < m[1] * m[3]) {
        return (gp_edge){{edge.end[0], edge.end[1]}, {edge.side[1], edge.side[0]}};
    }
    return edge;
}

static bool leaves_line(double from, double to, int64_t size) {
    return (from == 0 || from == (double)size) && to != from;
}

static gpyr_status check_move(gpyr_context *context, const gp_tiling *tiling, gp_xy from,
                              gp_xy to) {
    const bool off =
        leaves_line(from.x, to.x, tiling->width) || leaves_line(from.y, to.y, tiling->height);
    if (off || !gp_in_frame(tiling, to)) {
        return GP_FAIL(
            context, GPYR_ERROR_PRECONDITION, "the vertex at %s %s", gp_point_text_of(from).text,
            off ? "is on the frame, and may only slide along it" : "would leave the image");
    }
    return GPYR_OK;
}

static gpyr_status find_window(gpyr_context *context, const gp_tiling *tiling, gp_shift *shift) {
    shift->window = GP_EMPTY_WINDOW;
    const gp_table *moved = &shift->moved;
    for (const gp_entry *it = moved->slots; it < moved->slots + moved->capacity; it++) {
        if (it->key == GPYR_NONE) {
            continue;
        }
        const gp_edge *before = &tiling->edges[it->key];
        const gp_edge after = shifted(shift->matrix, *before, it->value);
        for (int i = 0; i < 2; i++) {
            GP_TRY(check_move(context, tiling, before->end[i], after.end[i]));
            gp_window_add(&shift->window, before->end[i]);
            gp_window_add(&shift->window, after.end[i]);
        }
    }
    return GPYR_OK;
}

static gpyr_status refuse(gpyr_context *context, const char *what, gp_xy where) {
    return GP_FAIL(context, GPYR_ERROR_PRECONDITION, "%s at %s", what,
                   gp_point_text_of(where).text);
}

#define CROSSING "edges would cross or touch"
#define FOLDING "a polygon would turn inside out or land in another"

static gpyr_status check_vertices(gpyr_context *context, const gp_tiling *tiling,
                                  const gp_shift *shift) {
    for (int64_t dart = 0; dart < 4 * shift->near.count; dart++) {
        const gp_xy at = gp_dart_point(shift->after, dart);
        const int64_t other = shift->sweep.around[dart];
        if (!gp_same_point(gp_dart_point(tiling->edges, gp_near_dart(&shift->near, dart)),
                           gp_dart_point(tiling->edges, gp_near_dart(&shift->near, other)))) {
            return refuse(context, CROSSING, at);
        }
        if (gp_window_holds(shift->window, at) &&
            gp_dart_side(shift->after, dart) != gp_dart_side(shift->after, other)) {
            return refuse(context, FOLDING, at);
        }
    }
    return GPYR_OK;
}

/* The polygon to the west of a start: that of the next edge, or if no edge comes before the side
 * of the window, the one that lies there now. */
static uint32_t polygon_to_west(const gp_tiling *tiling, const gp_shift *shift, gp_start start) {
    const gp_xy side = {(double)shift->window.low.x - 0.5,
                        gp_dart_point(shift->after, start.dart).y};
    if (start.facing != GP_NO_DART && gp_dart_orient(shift->after, start.facing, side) > 0) {
        return gp_dart_side(shift->after, start.facing);
    }
    const gpyr_dart dart = gp_buckets_look_west(&tiling->buckets, tiling->edges, side, true);
    return dart == GPYR_NONE ? 0 : gp_dart_side(tiling->edges, dart);
}

/* Only where no edge comes from the north does a vertex not vouch for what is to its west. */
static gpyr_status check_tops(gpyr_context *context, const gp_tiling *tiling,
                              const gp_shift *shift) {
    const gp_start *starts = shift->sweep.starts;
    for (int64_t i = 0; i < shift->near.count; i++) {
        const gp_xy at = gp_dart_point(shift->after, starts[i].dart);
        const gp_xy next = gp_dart_point(shift->after, shift->sweep.around[starts[i].dart] ^ 2);
        const bool first =
            i == 0 || !gp_same_point(at, gp_dart_point(shift->after, starts[i - 1].dart));
        if (first && gp_before(at, next) && gp_window_holds(shift->window, at) &&
            polygon_to_west(tiling, shift, starts[i]) !=
                gp_dart_side(shift->after, starts[i].dart)) {
            return refuse(context, FOLDING, at);
        }
    }
    return GPYR_OK;
}

gpyr_status gp_shift_plan(gpyr_context *context, const gp_tiling *tiling, gp_shift *shift) {
    GP_TRY(find_window(context, tiling, shift));
    GP_TRY(gp_copy_near(context, tiling, shift->window, &shift->near, &shift->after));
    for (int64_t i = 0; i < shift->near.count; i++) {
        const int64_t ends = gp_max(0, gp_table_get(&shift->moved, shift->near.items[i]));
        shift->after[i] = shifted(shift->matrix, shift->after[i], ends);
    }
    const gpyr_status status =
        gp_sweep_edges(context, shift->after, shift->near.count, &shift->sweep);
    GP_TRY(status == GPYR_ERROR_PRECONDITION ? refuse(context, CROSSING, shift->sweep.where)
                                             : status);
    GP_TRY(check_vertices(context, tiling, shift));
    return check_tops(context, tiling, shift);
}

void gp_shift_release(gp_shift *shift) {
    gp_table_free(&shift->moved);
    gpyr_list_free(&shift->near);
    gp_free(shift->after);
    gp_sweep_release(&shift->sweep);
}
