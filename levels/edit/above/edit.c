/* Edits from above: a shift of the Euclidean level, carried down to the other three. */
#include "levels/edit/above/shift.h"
#include "levels/edit/editor.h"

#include <gpyr/edit.h>

typedef gpyr_status selector(gpyr_context *context, const gp_tiling *tiling, gp_xy point,
                             gp_shift *shift);

typedef struct edit {
    gp_shift shift;
    gp_level adopted[2]; /* for a modeler that had no tiling */
    gp_level *analytical;
    gp_tiling *tiling;

    uint32_t *changes; /* by pixel of the window, its old polygon xor its new one */
    gp_stroke *strokes;
    int64_t stroke_count, stroke_capacity;
} edit;

static bool moves(const gp_shift *shift, int64_t near) {
    return gp_table_get(&shift->moved, shift->near.items[near]) != GPYR_NONE;
}

static gpyr_status add_stroke(gpyr_context *context, edit *job, int64_t pixel, gpyr_label label) {
    gp_stroke *last = job->stroke_count > 0 ? &job->strokes[job->stroke_count - 1] : NULL;
    if (last && last->pixel + last->length == pixel && last->label == label &&
        pixel % job->tiling->width > 0) {
        last->length++;
        return GPYR_OK;
    }
    GP_TRY(gp_reserve(context, &job->strokes, &job->stroke_capacity, job->stroke_count + 1,
                      sizeof *last));
    job->strokes[job->stroke_count++] = (gp_stroke){pixel, 1, label};
    return GPYR_OK;
}

/* Marking an edge where it was takes it out of the picture. */
static gpyr_status find_strokes(gpyr_context *context, edit *job) {
    const gp_tiling *tiling = job->tiling;
    const gp_shift *shift = &job->shift;
    const gp_pointel_window window = shift->window;
    const int64_t width = window.high.x - window.low.x;
    job->changes =
        gp_alloc_zeroed(context, width * (window.high.y - window.low.y), sizeof(uint32_t));
    if (!job->changes) {
        return GPYR_ERROR_MEMORY;
    }
    for (int64_t i = 0; i < shift->near.count; i++) {
        if (moves(shift, i)) {
            gp_mark_edge(window, &tiling->edges[shift->near.items[i]], job->changes);
            gp_mark_edge(window, &shift->after[i], job->changes);
        }
    }
    for (int64_t y = window.low.y; y < window.high.y; y++) {
        uint32_t *row = job->changes + (y - window.low.y) * width;
        gp_sum_marks(row, width);
        for (int64_t x = 0; x < width; x++) {
            const int64_t pixel = y * tiling->width + window.low.x + x;
            const uint32_t owner = tiling->owners[pixel];
            if (tiling->labels[owner ^ row[x]] != tiling->labels[owner]) {
                GP_TRY(add_stroke(context, job, pixel, tiling->labels[owner ^ row[x]]));
            }
        }
    }
    return GPYR_OK;
}

static gpyr_status make_room(gpyr_context *context, const edit *job) {
    const gp_shift *shift = &job->shift;
    int64_t visits = 0;
    for (int64_t i = 0; i < shift->near.count; i++) {
        visits += moves(shift, i) ? gp_buckets_needed(&shift->after[i]) : 0;
    }
    GP_TRY(gp_buckets_reserve(context, &job->tiling->buckets, visits));
    return gp_table_reserve(context, &job->analytical->up, 4 * shift->near.count);
}

static void change_owners(const edit *job) {
    const gp_pointel_window window = job->shift.window;
    const uint32_t *change = job->changes;
    for (int64_t y = window.low.y; y < window.high.y; y++) {
        for (int64_t x = window.low.x; x < window.high.x; x++) {
            job->tiling->owners[y * job->tiling->width + x] ^= *change++;
        }
    }
}

static void change_edges(gp_tiling *tiling, const gp_shift *shift) {
    gp_buckets_remove(&tiling->buckets, shift->window, &shift->moved);
    for (int64_t i = 0; i < shift->near.count; i++) {
        if (moves(shift, i)) {
            tiling->edges[shift->near.items[i]] = shift->after[i];
            gp_buckets_add(&tiling->buckets, tiling->edges, shift->near.items[i]);
        }
    }
    for (int64_t dart = 0; dart < 4 * shift->near.count; dart++) {
        if (gp_window_holds(shift->window, gp_dart_point(shift->after, dart))) {
            tiling->around[gp_near_dart(&shift->near, dart)] =
                (uint32_t)gp_near_dart(&shift->near, shift->sweep.around[dart]);
        }
    }
    for (int64_t i = 0; i < shift->near.count; i++) {
        gp_tiling_simplify(tiling, shift->near.items[i]);
    }
}

/* Only darts in the window can have gained or lost their linel, and they vie with no others. */
static void change_links(const gpyr_pyramid *pyramid, const gp_shift *shift) {
    gp_level *analytical = &pyramid->levels[GPYR_LEVEL_ANALYTICAL];
    for (int64_t dart = 0; dart < 4 * shift->near.count; dart++) {
        const gpyr_dart below = gp_down(analytical, gp_near_dart(&shift->near, dart));
        if (below != GPYR_NONE &&
            gp_window_holds(shift->window, gp_dart_point(shift->after, dart))) {
            gp_table_remove(&analytical->up, below);
        }
    }
    for (int64_t dart = 0; dart < 4 * shift->near.count; dart++) {
        if (gp_window_holds(shift->window, gp_dart_point(shift->after, dart))) {
            gp_tiling_link(gp_frame_of(pyramid)->lattice, pyramid->levels[GPYR_LEVEL_BORDER].map,
                           analytical, gp_near_dart(&shift->near, dart));
        }
    }
}

static gpyr_status prepare(gpyr_context *context, const gpyr_pyramid *pyramid, edit *job) {
    job->analytical = &pyramid->levels[GPYR_LEVEL_ANALYTICAL];
    if (!gp_has_tiling(pyramid)) {
        GP_TRY(gp_tiling_adopt(context, pyramid, job->adopted));
        job->analytical = job->adopted;
    }
    gp_tiling *tiling = job->tiling = job->analytical->map->state;
    return tiling->buckets.first
               ? GPYR_OK
               : gp_buckets_create(context, (gp_vector){tiling->width, tiling->height},
                                   tiling->edges, tiling->edge_count, &tiling->buckets);
}

static gpyr_status run(gpyr_context *context, gpyr_editor *editor, selector *select, gp_xy point,
                       edit *job) {
    gpyr_pyramid *pyramid = gp_editor_pyramid(editor);
    GP_TRY(prepare(context, pyramid, job));
    GP_TRY(select(context, job->tiling, point, &job->shift));
    GP_TRY(gp_shift_plan(context, job->tiling, &job->shift));
    GP_TRY(find_strokes(context, job));
    GP_TRY(make_room(context, job));
    GP_TRY(gp_editor_repaint(context, editor, job->strokes, job->stroke_count));
    /* Nothing fails from here on. */
    if (job->analytical == job->adopted) {
        gp_tiling_install(pyramid, job->adopted);
    }
    gp_editor_forget_levels(editor);
    gp_tiling_forget_index(job->tiling);
    change_owners(job);
    change_edges(job->tiling, &job->shift);
    pyramid->levels[GPYR_LEVEL_ANALYTICAL].map->count = job->tiling->kept_darts;
    change_links(pyramid, &job->shift);
    return GPYR_OK;
}

static gpyr_status shift_vertices(gpyr_context *context, gpyr_editor *editor, selector *select,
                                  gpyr_point at, const double matrix[6]) {
    GP_TRY(gp_require_idle(context, editor));
    if (!gp_modeler_of(gp_editor_pyramid(editor))) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT,
                       "only a 2D modeler has polygons to edit, and this pyramid is %s, in %dD",
                       gp_editor_pyramid(editor)->scheme->name,
                       gpyr_map_dimension(gpyr_pyramid_map(gp_editor_pyramid(editor), 0)));
    }
    edit job = {0};
    for (int i = 0; i < 6; i++) {
        if (!isfinite(matrix[i]) || !isfinite(at.x) || !isfinite(at.y)) {
            return GP_FAIL(context, GPYR_ERROR_ARGUMENT,
                           "a coordinate or coefficient is not finite");
        }
        job.shift.matrix[i] = matrix[i];
    }
    const gpyr_status status =
        run(context, editor, select, (gp_xy){gp_tidy(at.x), gp_tidy(at.y)}, &job);
    gp_shift_release(&job.shift);
    gp_level_release(&job.adopted[0]);
    gp_level_release(&job.adopted[1]);
    gp_free(job.changes);
    gp_free(job.strokes);
    return status;
}

gpyr_status gpyr_editor_move_vertex(gpyr_context *context, gpyr_editor *editor, gpyr_point from,
                                    gpyr_point to) {
    return shift_vertices(context, editor, gp_select_vertex, from,
                          (const double[]){0, 0, to.x, 0, 0, to.y});
}

gpyr_status gpyr_editor_transform(gpyr_context *context, gpyr_editor *editor, gpyr_point at,
                                  const double m[6]) {
    if (m[0] * m[4] == m[1] * m[3]) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT, "the matrix is singular");
    }
    return shift_vertices(context, editor, gp_select_polygon, at, m);
}
