/* Choosing the vertices that an edit moves. */
#include "levels/edit/above/shift.h"

static gpyr_status add_vertex(gpyr_context *context, const gp_tiling *tiling, gpyr_dart first,
                              gp_shift *shift) {
    for (gpyr_dart dart = first;; dart = tiling->around[dart ^ 1]) {
        const int64_t ends = gp_max(0, gp_table_get(&shift->moved, dart >> 2));
        const int64_t end = dart & 2 ? 2 : 1;
        if (ends & end) {
            return GPYR_OK;
        }
        GP_TRY(gp_table_put(context, &shift->moved, dart >> 2, ends | end));
    }
}

static gp_xy clamped(const gp_tiling *tiling, double x, double y) {
    return (gp_xy){fmin(fmax(x, 0), (double)tiling->width),
                   fmin(fmax(y, 0), (double)tiling->height)};
}

gpyr_status gp_select_vertex(gpyr_context *context, const gp_tiling *tiling, gp_xy point,
                             gp_shift *shift) {
    const gp_pointel_window window = {
        gp_nearest_pointel(clamped(tiling, point.x - 1, point.y - 1)),
        gp_nearest_pointel(clamped(tiling, point.x + 1, point.y + 1))};
    GP_TRY(gp_buckets_list(context, &tiling->buckets, window, &shift->near));
    gpyr_dart best = GPYR_NONE;
    double least = 1;
    for (int64_t end = 0; end < 2 * shift->near.count; end++) {
        const gpyr_dart dart = gp_near_dart(&shift->near, 2 * end);
        const gp_xy at = gp_dart_point(tiling->edges, dart);
        const double distance = hypot(at.x - point.x, at.y - point.y);
        const bool first = best == GPYR_NONE || gp_before(at, gp_dart_point(tiling->edges, best));
        if (distance < least || (distance == least && first)) {
            least = distance;
            best = dart;
        }
    }
    if (best == GPYR_NONE) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT, "there is no vertex within one pixel of %s",
                       gp_point_text_of(point).text);
    }
    return add_vertex(context, tiling, best, shift);
}

/* The dart at the same vertex on the ring's other edge. Turning through all that is not the
 * polygon keeps apart two rings that touch. */
static gpyr_dart along_ring(const gp_tiling *tiling, gpyr_dart dart) {
    const uint32_t polygon = gp_dart_side(tiling->edges, dart);
    do {
        dart = tiling->around[dart ^ 1];
    } while (gp_dart_side(tiling->edges, dart ^ 1) != polygon);
    return dart ^ 1;
}

/* A dart at the first vertex of a ring in scan order. */
static gpyr_dart top_of_ring(const gp_tiling *tiling, gpyr_dart first) {
    gpyr_dart top = first;
    for (gpyr_dart d = along_ring(tiling, first ^ 2); d != first; d = along_ring(tiling, d ^ 2)) {
        top =
            gp_before(gp_dart_point(tiling->edges, d), gp_dart_point(tiling->edges, top)) ? d : top;
    }
    return top;
}

/* From the top of a hole, the polygon reaches west to a ring that starts earlier. */
static gpyr_dart outer_ring(const gp_tiling *tiling, gpyr_dart dart) {
    for (;;) {
        dart = top_of_ring(tiling, dart);
        const gp_xy next = gp_dart_point(tiling->edges, along_ring(tiling, dart) ^ 2);
        if ((gp_dart_orient(tiling->edges, dart, next) > 0) == gp_dart_is_positive(dart)) {
            return dart;
        }
        dart = gp_buckets_look_west(&tiling->buckets, tiling->edges,
                                    gp_dart_point(tiling->edges, dart), false);
    }
}

typedef struct enclosure {
    gp_table ring; /* its edges */
    gpyr_list near;
    gp_edge *edges;
    gp_sweep sweep;
    uint64_t *inside; /* by near edge, whether its eastern side is within the ring */
} enclosure;

static gpyr_status add_enclosed(gpyr_context *context, const gp_tiling *tiling, gpyr_dart first,
                                enclosure *job, gp_shift *shift) {
    gp_pointel_window window = GP_EMPTY_WINDOW;
    gpyr_dart dart = first;
    do {
        gp_window_add(&window, gp_dart_point(tiling->edges, dart));
        GP_TRY(gp_table_put(context, &job->ring, dart >> 2, 0));
        dart = along_ring(tiling, dart ^ 2);
    } while (dart != first);
    GP_TRY(gp_copy_near(context, tiling, window, &job->near, &job->edges));
    GP_TRY(gp_sweep_edges(context, job->edges, job->near.count, &job->sweep));
    job->inside = gp_bits_create(context, job->near.count);
    if (!job->inside) {
        return GPYR_ERROR_MEMORY;
    }
    for (const gp_start *it = job->sweep.starts; it < job->sweep.starts + job->near.count; it++) {
        dart = gp_near_dart(&job->near, it->dart);
        const bool on_ring = gp_table_get(&job->ring, dart >> 2) != GPYR_NONE;
        const bool west = it->facing != GP_NO_DART && gp_bits_has(job->inside, it->facing >> 2);
        if (west != on_ring) {
            gp_bits_add(job->inside, it->dart >> 2);
        }
        if (west || on_ring) {
            GP_TRY(add_vertex(context, tiling, dart, shift));
            GP_TRY(add_vertex(context, tiling, dart ^ 2, shift));
        }
    }
    return GPYR_OK;
}

gpyr_status gp_select_polygon(gpyr_context *context, const gp_tiling *tiling, gp_xy point,
                              gp_shift *shift) {
    const gpyr_dart dart = gp_in_frame(tiling, point)
                               ? gp_buckets_look_west(&tiling->buckets, tiling->edges, point, true)
                               : GPYR_NONE;
    if (dart == GPYR_NONE || gp_dart_side(tiling->edges, dart) == 0) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT, "%s is outside the image",
                       gp_point_text_of(point).text);
    }
    enclosure job = {0};
    const gpyr_status status = add_enclosed(context, tiling, outer_ring(tiling, dart), &job, shift);
    gp_table_free(&job.ring);
    gpyr_list_free(&job.near);
    gp_free(job.edges);
    gp_sweep_release(&job.sweep);
    gp_free(job.inside);
    return status;
}
