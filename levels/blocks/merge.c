/* Sewing two summaries. Parts of one label that face each other become one; the sets are numbered
 * by their first pixels; and the windows across the seam, which neither has counted, are swept. */
#include "gmap/sets.h"
#include "levels/blocks/windows.h"

#include <string.h>

typedef struct merging {
    const gpyr_summary *half[2]; /* in order along the axis */
    int across;
    uint32_t *numbers[2]; /* by half and part, its place among both, and in the end its number */
    uint32_t *forest;     /* of those places */
    gp_sheet seam[2];
    gp_windows sweep;
} merging;

static gpyr_status find_seam(gpyr_context *context, const gpyr_summary *a, const gpyr_summary *b,
                             merging *job) {
    if (a->dimension != b->dimension || a->type != b->type ||
        memcmp(a->shape, b->shape, sizeof a->shape) != 0) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT,
                       "the summaries are of images of different shapes or types");
    }
    int alike = 0;
    job->across = GPYR_NONE;
    for (int axis = 0; axis < 3; axis++) {
        alike += a->start[axis] == b->start[axis] && a->stop[axis] == b->stop[axis];
        if (a->stop[axis] == b->start[axis] || b->stop[axis] == a->start[axis]) {
            job->across = axis;
        }
    }
    if (alike != 2 || job->across == GPYR_NONE) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT, "the summaries do not share a whole face");
    }
    const bool swapped = b->start[job->across] < a->start[job->across];
    job->half[swapped] = a;
    job->half[!swapped] = b;
    return a->count + b->count <= GP_MAX_PARTS
               ? GPYR_OK
               : GP_FAIL(context, GPYR_ERROR_LIMIT, "a summary has at most %d regions",
                         GP_MAX_PARTS);
}

/* Gives the parts of both halves their places in scan order. */
static void interleave(const merging *job) {
    const gpyr_summary *a = job->half[0], *b = job->half[1];
    int64_t next[2] = {1, 1};
    for (int64_t place = 1; place <= a->count + b->count; place++) {
        const int k = next[0] > a->count ||
                      (next[1] <= b->count && b->parts[next[1]].first < a->parts[next[0]].first);
        job->numbers[k][next[k]++] = (uint32_t)place;
    }
}

static void join_faces(const merging *job) {
    const gp_sheet *face = &job->half[0]->faces[job->across][1];
    const gp_part_run *a = face->items, *b = job->half[1]->faces[job->across][0].items;
    while (a < face->items + face->count) {
        if (a->part != 0 && b->part != 0 &&
            job->half[0]->parts[a->part].label == job->half[1]->parts[b->part].label) {
            gp_forest_join(job->forest, job->numbers[0][a->part], job->numbers[1][b->part]);
        }
        const int64_t stop = gp_min(a->stop, b->stop);
        a += a->stop == stop;
        b += b->stop == stop;
    }
}

static void absorb(gp_part *whole, const gp_part *part) {
    if (whole->size == 0) {
        *whole = *part;
        return;
    }
    whole->size += part->size;
    whole->first = gp_min(whole->first, part->first);
    for (int axis = 0; axis < 3; axis++) {
        whole->start[axis] = (int32_t)gp_min(whole->start[axis], part->start[axis]);
        whole->stop[axis] = (int32_t)gp_max(whole->stop[axis], part->stop[axis]);
    }
}

static gpyr_status merge_parts(gpyr_context *context, merging *job, gpyr_summary *made) {
    const int64_t places = job->half[0]->count + job->half[1]->count + 1;
    uint32_t *forest = job->forest = gp_forest_create(context, places);
    job->numbers[0] = forest ? gp_alloc_zeroed(context, places + 1, sizeof(uint32_t)) : NULL;
    GP_TRY(job->numbers[0] ? GPYR_OK : GPYR_ERROR_MEMORY);
    job->numbers[1] = job->numbers[0] + job->half[0]->count + 1;
    interleave(job);
    join_faces(job);
    for (int64_t place = 1; place < places; place++) {
        forest[place] = forest[place] == place ? (uint32_t)++made->count : forest[forest[place]];
    }
    made->parts = gp_alloc_zeroed(context, made->count + 1, sizeof(gp_part));
    GP_TRY(made->parts ? GPYR_OK : GPYR_ERROR_MEMORY);
    for (int k = 0; k < 2; k++) {
        for (int64_t part = 1; part <= job->half[k]->count; part++) {
            job->numbers[k][part] = forest[job->numbers[k][part]];
            absorb(&made->parts[job->numbers[k][part]], &job->half[k]->parts[part]);
        }
    }
    return GPYR_OK;
}

/* Adds all of a face of half `k` to a sheet, with the new numbers. */
static gpyr_status copy_face(gpyr_context *context, const merging *job, int k, int axis, int side,
                             gp_sheet *sheet) {
    const int64_t width = gp_extent(job->half[k], gp_face_axis(axis, 0));
    const gp_part_run *row = job->half[k]->faces[axis][side].items;
    for (int64_t rows = gp_extent(job->half[k], gp_face_axis(axis, 1)); rows > 0; rows--) {
        GP_TRY(gp_sheet_copy_row(context, sheet, width, 0, &row, width, job->numbers[k]));
    }
    return GPYR_OK;
}

static gpyr_status merge_face(gpyr_context *context, const merging *job, int axis, int side,
                              gpyr_summary *made) {
    gp_sheet *face = &made->faces[axis][side];
    if (axis == job->across) {
        return copy_face(context, job, side, axis, side, face);
    }
    if (gp_face_axis(axis, 1) == job->across) {
        GP_TRY(copy_face(context, job, 0, axis, side, face));
        return copy_face(context, job, 1, axis, side, face);
    }
    const gp_part_run *row[2] = {job->half[0]->faces[axis][side].items,
                                 job->half[1]->faces[axis][side].items};
    for (int64_t rows = gp_extent(made, gp_face_axis(axis, 1)); rows > 0; rows--) {
        for (int k = 0; k < 2; k++) {
            GP_TRY(gp_sheet_copy_row(context, face, gp_extent(made, job->across),
                                     k * gp_extent(job->half[0], job->across), &row[k],
                                     gp_extent(job->half[k], job->across), job->numbers[k]));
        }
    }
    return GPYR_OK;
}

static gpyr_status merge(gpyr_context *context, merging *job, gpyr_summary *made) {
    const gpyr_summary *a = job->half[0], *b = job->half[1];
    *made = (gpyr_summary){.dimension = a->dimension, .type = a->type};
    memcpy(made->shape, a->shape, sizeof made->shape);
    memcpy(made->start, a->start, sizeof made->start);
    memcpy(made->stop, b->stop, sizeof made->stop);
    GP_TRY(merge_parts(context, job, made));
    for (int face = 0; face < 6; face++) {
        if (gp_has_face(made, face / 2, face % 2)) {
            GP_TRY(merge_face(context, job, face / 2, face % 2, made));
        }
    }
    GP_TRY(copy_face(context, job, 0, job->across, 1, &job->seam[0]));
    GP_TRY(copy_face(context, job, 1, job->across, 0, &job->seam[1]));
    job->sweep.box = made;
    job->sweep.across = job->across;
    GP_TRY(gp_count_windows(&job->sweep, job->seam[0].items, job->seam[1].items,
                            b->start[job->across]));
    const gp_pair_source sources[] = {{a->pairs, a->pair_count, job->numbers[0]},
                                      {b->pairs, b->pair_count, job->numbers[1]},
                                      {job->sweep.pairs, job->sweep.count, NULL}};
    return gp_gather_pairs(context, sources, GP_LENGTH(sources), made);
}

static gpyr_status list_numbers(gpyr_context *context, const merging *job, int first,
                                gpyr_list *numbers) {
    numbers->count = 0;
    for (int k = 0; k < 2; k++) {
        for (int64_t part = 0; part <= job->half[k ^ first]->count; part++) {
            GP_TRY(gp_list_push(context, numbers, job->numbers[k ^ first][part]));
        }
    }
    return GPYR_OK;
}

gpyr_status gpyr_summary_merge(gpyr_context *context, const gpyr_summary *first,
                               const gpyr_summary *second, gpyr_list *numbers, gpyr_list *corners,
                               gpyr_summary **merged) {
    merging job = {.sweep = {context, .seam = true, .corners = corners}};
    GP_TRY(find_seam(context, first, second, &job));
    if (corners) {
        corners->count = 0;
    }
    gpyr_summary *made = gp_alloc(context, 1, sizeof *made);
    gpyr_status status = made ? merge(context, &job, made) : GPYR_ERROR_MEMORY;
    if (status == GPYR_OK && numbers) {
        status = list_numbers(context, &job, job.half[1] == first, numbers);
    }
    gp_free(job.numbers[0]);
    gp_free(job.forest);
    gp_free(job.seam[0].items);
    gp_free(job.seam[1].items);
    gp_windows_release(&job.sweep);
    return gp_finish_summary(status, made, merged);
}
