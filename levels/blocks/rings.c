/* An outline leaves a corner along a row or a column, and ends at its region's next corner on that
 * line. With a region's corners in scan order, the next along a row is beside it, and one sweep
 * finds those along the columns. Where a region meets itself diagonally the outline turns left,
 * around the other pixel, so no ring touches itself. Rings are started in scan order too, which
 * puts the outer one first and each at its first corner. */
#include "levels/blocks/rings.h"

#include "levels/blocks/windows.h"

#include <stdlib.h>

typedef struct corner {
    int64_t region, code;
    int64_t next; /* the first corner at the place that it leads to; GPYR_NONE once it is used */
} corner;

typedef struct tracer {
    const gpyr_summary *summary;
    corner *corners;
    gp_table above; /* by x, the first corner at the last place there */
    gp_rings *made;
    int64_t ring_count, point_count;
} tracer;

static int compare_corners(const void *first, const void *second) {
    const corner *a = first, *b = second;
    return a->region != b->region ? (a->region > b->region) - (a->region < b->region)
                                  : (a->code > b->code) - (a->code < b->code);
}

/* The corner that leaves this way from the place of corner `k`, which is the first there. */
static corner *leaving(corner *corners, int64_t count, int64_t k, int64_t way) {
    for (int64_t i = k; i < count && corners[i].code / 4 == corners[k].code / 4; i++) {
        if (corners[i].code % 4 == way) {
            return &corners[i];
        }
    }
    return NULL;
}

static void lead(corner *from, int64_t to) {
    if (from) {
        from->next = to;
    }
}

/* Links the corners from `begin` up to `end`, which are one region's. */
static gpyr_status link_corners(gpyr_context *context, tracer *job, int64_t begin, int64_t end) {
    corner *corners = job->corners;
    const int64_t width = job->summary->shape[0] + 1;
    for (int64_t k = begin, last = GPYR_NONE; k < end; k++) {
        const int64_t place = corners[k].code / 4;
        if (last != GPYR_NONE && corners[last].code / 4 == place) {
            continue;
        }
        if (last != GPYR_NONE && corners[last].code / 4 / width == place / width) {
            lead(leaving(corners, end, last, GP_LEAVES_EAST), k);
            lead(leaving(corners, end, k, GP_LEAVES_WEST), last);
        }
        const int64_t above = gp_table_get(&job->above, place % width);
        if (above >= begin) {
            lead(leaving(corners, end, above, GP_LEAVES_SOUTH), k);
            lead(leaving(corners, end, k, GP_LEAVES_NORTH), above);
        }
        GP_TRY(gp_table_put(context, &job->above, place % width, k));
        last = k;
    }
    return GPYR_OK;
}

/* Adds the ring's signed area to `area`, modulo 2^64. Returns whether it closes. */
static bool trace_ring(tracer *job, int64_t first, int64_t end, uint64_t *area) {
    const int64_t width = job->summary->shape[0] + 1;
    gpyr_ring *ring = &job->made->rings[job->ring_count++];
    *ring = (gpyr_ring){job->made->points + job->point_count, 0};
    corner *at = &job->corners[first];
    for (; at && at->next != GPYR_NONE; ring->count++) {
        const int64_t x = at->code / 4 % width, y = at->code / 4 / width, next = at->next;
        job->made->points[job->point_count++] = (gpyr_point){(double)x, (double)y, 0};
        *area += (uint64_t)(x * (job->corners[next].code / 4 / width - y));
        at->next = GPYR_NONE;
        const int64_t left = at->code + 3;
        at = NULL;
        for (int turn = 0; !at && turn < 3; turn++) {
            at = leaving(job->corners, end, next, (left + turn) % 4);
        }
    }
    return at == &job->corners[first];
}

static gpyr_status trace_region(gpyr_context *context, tracer *job, int64_t begin, int64_t end) {
    GP_TRY(link_corners(context, job, begin, end));
    const int64_t region = job->corners[begin].region;
    const int64_t rings = job->ring_count, points = job->point_count;
    uint64_t area = 0;
    bool closed = true;
    for (int64_t k = begin; closed && k < end; k++) {
        closed = job->corners[k].next == GPYR_NONE || trace_ring(job, k, end, &area);
    }
    const gp_part *part = &job->summary->parts[region];
    if (!closed || job->point_count - points != end - begin || area != (uint64_t)part->size) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT,
                       "the corners of region %" PRId64 " do not enclose it; has the image "
                       "changed since it was summarised?",
                       region);
    }
    job->made->regions[job->made->count] = region;
    job->made->polygons[job->made->count++] =
        (gpyr_polygon){part->label, job->made->rings + rings, job->ring_count - rings};
    return GPYR_OK;
}

static gpyr_status trace(gpyr_context *context, const gpyr_list *list, tracer *job) {
    const int64_t count = list->count / 2;
    const int64_t codes = 4 * (job->summary->shape[0] + 1) * (job->summary->shape[1] + 1);
    corner *corners = job->corners = gp_alloc(context, count, sizeof *corners);
    GP_TRY(corners ? GPYR_OK : GPYR_ERROR_MEMORY);
    for (int64_t k = 0; k < count; k++) {
        corners[k] = (corner){list->items[2 * k], list->items[2 * k + 1], GPYR_NONE};
        if (corners[k].region < 1 || corners[k].region > job->summary->count ||
            corners[k].code < 0 || corners[k].code >= codes) {
            return GP_FAIL(context, GPYR_ERROR_ARGUMENT, "corner %" PRId64 " is not of this image",
                           k);
        }
    }
    qsort(corners, (size_t)count, sizeof *corners, compare_corners);
    /* A ring that closes has at least two corners, and the first that does not is the last. */
    gp_rings *made = job->made;
    made->regions = gp_alloc(context, count / 2, sizeof *made->regions);
    made->polygons = gp_alloc(context, count / 2, sizeof *made->polygons);
    made->rings = gp_alloc(context, count / 2 + 1, sizeof *made->rings);
    made->points = gp_alloc(context, count, sizeof *made->points);
    GP_TRY(made->regions && made->polygons && made->rings && made->points ? GPYR_OK
                                                                          : GPYR_ERROR_MEMORY);
    for (int64_t begin = 0, end = 0; begin < count; begin = end) {
        while (end < count && corners[end].region == corners[begin].region) {
            end++;
        }
        GP_TRY(trace_region(context, job, begin, end));
    }
    return GPYR_OK;
}

gpyr_status gp_rings_trace(gpyr_context *context, const gpyr_summary *summary,
                           const gpyr_list *corners, gp_rings *made) {
    if (corners->count < 0 || corners->count % 2 != 0) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT, "a corner is two items");
    }
    tracer job = {.summary = summary, .made = made};
    const gpyr_status status = trace(context, corners, &job);
    gp_free(job.corners);
    gp_table_free(&job.above);
    return status;
}

void gp_rings_release(gp_rings *rings) {
    gp_free(rings->regions);
    gp_free(rings->polygons);
    gp_free(rings->rings);
    gp_free(rings->points);
}
