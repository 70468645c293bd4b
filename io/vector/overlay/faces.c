/* The faces between edges that do not cross, and who gets each.
 *
 * Crossing an edge enters or leaves each shape that runs along it an odd number of times. The sweep
 * meets a face first at an edge that has it to the east, and the face to the west is known by then,
 * so the shapes that cover the new one follow. A cycle that is first met from the west is a hole in
 * the face that it looks at. */
#include "io/vector/overlay/overlay.h"
#include "levels/modeler/tiling/noding.h"
#include "levels/modeler/tiling/sweep.h"

typedef struct arrangement {
    gp_noding noding;
    gp_edge *edges; /* side[] is the face, from 1; face 1 is around all */
    int64_t count;
    gpyr_list toggles, toggle_starts; /* by edge, its shapes in increasing order */
    gp_sweep sweep;
    gpyr_list covers, cover_starts; /* by face less one, likewise */
    gpyr_list cycles; /* face << 32, plus twice its start, plus 1 if it is to the east */
} arrangement;

static gpyr_status gather_edges(gpyr_context *context, arrangement *job) {
    const gp_noding *all = &job->noding;
    job->edges = gp_alloc(context, all->count, sizeof *job->edges);
    GP_TRY(job->edges ? gp_list_push(context, &job->toggle_starts, 0) : GPYR_ERROR_MEMORY);
    gpyr_list *toggles = &job->toggles;
    for (int64_t i = 0; i < all->count; i++) {
        const gp_stretch *it = &all->stretches[i];
        const int64_t start = job->toggle_starts.items[job->count];
        if (toggles->count > start && toggles->items[toggles->count - 1] == it->shape) {
            toggles->count--;
        } else if (it->shape > 0) {
            GP_TRY(gp_list_push(context, toggles, it->shape));
        }
        if (toggles->count > start && (i + 1 == all->count || !gp_same_ends(it, it + 1))) {
            job->edges[job->count++] =
                (gp_edge){.end = {all->points[it->end[0]], all->points[it->end[1]]}};
            GP_TRY(gp_list_push(context, &job->toggle_starts, toggles->count));
        }
    }
    return GPYR_OK;
}

/* Adds a face: the shapes that either cover face `west` or run along the edge, but not both. */
static gpyr_status add_face(gpyr_context *context, arrangement *job, int64_t west, int64_t edge) {
    int64_t i = job->cover_starts.items[west - 1], k = job->toggle_starts.items[edge];
    const int64_t i_end = job->cover_starts.items[west], k_end = job->toggle_starts.items[edge + 1];
    while (i < i_end || k < k_end) {
        const int64_t a = i < i_end ? job->covers.items[i] : INT64_MAX;
        const int64_t b = k < k_end ? job->toggles.items[k] : INT64_MAX;
        i += a <= b;
        k += b <= a;
        GP_TRY(a != b ? gp_list_push(context, &job->covers, gp_min(a, b)) : GPYR_OK);
    }
    return gp_list_push(context, &job->cover_starts, job->covers.count);
}

static uint32_t next_in_cycle(const arrangement *job, uint32_t dart) {
    return job->sweep.around[dart ^ 2];
}

static gpyr_status add_cycle(gpyr_context *context, arrangement *job, uint32_t face, int64_t start,
                             bool eastern) {
    const uint32_t first = job->sweep.starts[start].dart ^ eastern;
    uint32_t dart = first;
    do {
        job->edges[dart >> 2].side[dart & 1] = face;
        dart = next_in_cycle(job, dart);
    } while (dart != first);
    return gp_list_push(context, &job->cycles, (int64_t)face << 32 | (2 * start + eastern));
}

static gpyr_status find_faces(gpyr_context *context, arrangement *job) {
    GP_TRY(gp_sweep_edges(context, job->edges, job->count, &job->sweep));
    GP_TRY(gp_list_push(context, &job->cover_starts, 0));
    GP_TRY(gp_list_push(context, &job->cover_starts, 0));
    for (int64_t k = 0; k < job->count; k++) {
        const gp_start start = job->sweep.starts[k];
        const uint32_t west =
            start.facing == GP_NO_DART ? 1 : gp_dart_side(job->edges, start.facing);
        if (gp_dart_side(job->edges, start.dart) == 0) {
            GP_TRY(add_cycle(context, job, west, k, false));
        }
        if (gp_dart_side(job->edges, start.dart ^ 1) == 0) {
            GP_TRY(add_face(context, job, west, start.dart >> 2));
            GP_TRY(add_cycle(context, job, (uint32_t)job->cover_starts.count - 1, k, true));
        }
    }
    gp_list_sort(&job->cycles, 1);
    return GPYR_OK;
}

/* The shape, from 1, that gets a face; 0 if none covers it. */
static int64_t winner_of(const arrangement *job, const double *ranks, int64_t face) {
    int64_t best = 0;
    for (int64_t i = job->cover_starts.items[face - 1]; i < job->cover_starts.items[face]; i++) {
        const int64_t shape = job->covers.items[i];
        best = best == 0 || ranks[shape - 1] >= ranks[best - 1] ? shape : best;
    }
    return best;
}

static gpyr_status list_faces(gpyr_context *context, const arrangement *job,
                              const gpyr_shapes *shapes, const double *ranks, gp_shape_list *list) {
    for (int64_t k = 0, face = 0, winner = 0; k < job->cycles.count; k++) {
        const int64_t cycle = job->cycles.items[k];
        if (cycle >> 32 != face) {
            face = cycle >> 32;
            winner = winner_of(job, ranks, face);
            GP_TRY(winner ? gp_add_shape(context, list, shapes->items[winner - 1].label,
                                         gp_feature_of(shapes, winner))
                          : GPYR_OK);
        }
        if (winner == 0) {
            continue;
        }
        GP_TRY(gp_add_ring(context, list));
        const uint32_t first = job->sweep.starts[(uint32_t)cycle / 2].dart ^ (uint32_t)(cycle & 1);
        uint32_t dart = first;
        do {
            const gp_xy at = gp_dart_point(job->edges, dart);
            GP_TRY(gp_add_corner(context, list, at.x, at.y));
            dart = next_in_cycle(job, dart);
        } while (dart != first);
    }
    return GPYR_OK;
}

gpyr_status gp_overlay_faces(gpyr_context *context, const gpyr_shapes *shapes, double snap,
                             const double *ranks, gp_shape_list *list) {
    arrangement job = {0};
    gpyr_status status = gp_node_shapes(context, shapes, snap, &job.noding);
    if (status == GPYR_OK) {
        status = gather_edges(context, &job);
    }
    gp_noding_release(&job.noding);
    if (status == GPYR_OK) {
        status = find_faces(context, &job);
    }
    if (status == GPYR_OK) {
        status = list_faces(context, &job, shapes, ranks, list);
    }
    gp_free(job.edges);
    gp_sweep_release(&job.sweep);
    gpyr_list *lists[] = {&job.toggles, &job.toggle_starts, &job.covers, &job.cover_starts,
                          &job.cycles};
    for (size_t k = 0; k < GP_LENGTH(lists); k++) {
        gpyr_list_free(lists[k]);
    }
    return status;
}
