/* An edge is listed in the bucket of each pointel of its trace. A trace never turns back on an
 * axis, so its ends tell how many buckets that is. Room is reserved beforehand, and adding cannot
 * fail. */
#include "levels/modeler/tiling/buckets.h"

#include <stdlib.h>

enum { SIDE = 16 }; /* pointels */

typedef struct gp_passage {
    int64_t edge, next;
} gp_passage;

static int64_t bucket_of(const gp_buckets *buckets, gp_vector pointel) {
    return pointel.y / SIDE * buckets->columns + pointel.x / SIDE;
}

int64_t gp_buckets_needed(const gp_edge *edge) {
    const gp_trace trace = gp_trace_start(edge, 0);
    return 1 + llabs(trace.end.x / SIDE - trace.at.x / SIDE) +
           llabs(trace.end.y / SIDE - trace.at.y / SIDE);
}

gpyr_status gp_buckets_reserve(gpyr_context *context, gp_buckets *buckets, int64_t visits) {
    return gp_reserve(context, &buckets->visits, &buckets->capacity, buckets->used + visits + 1,
                      sizeof *buckets->visits);
}

static void visit(gp_buckets *buckets, int64_t bucket, int64_t edge) {
    const int64_t slot = buckets->spare ? buckets->spare : ++buckets->used;
    buckets->spare = buckets->spare ? buckets->visits[slot].next : 0;
    buckets->visits[slot] = (gp_passage){edge, buckets->first[bucket]};
    buckets->first[bucket] = slot;
}

void gp_buckets_add(gp_buckets *buckets, const gp_edge *edges, int64_t edge) {
    gp_trace trace = gp_trace_start(edges, 4 * edge);
    int64_t bucket = GPYR_NONE;
    do {
        if (bucket != bucket_of(buckets, trace.at)) {
            bucket = bucket_of(buckets, trace.at);
            visit(buckets, bucket, edge);
        }
    } while (gp_trace_step(&trace) != GPYR_NONE);
}

gpyr_status gp_buckets_create(gpyr_context *context, gp_vector size, const gp_edge *edges,
                              int64_t count, gp_buckets *buckets) {
    int64_t visits = 0;
    for (int64_t e = 0; e < count; e++) {
        visits += gp_buckets_needed(&edges[e]);
    }
    buckets->columns = size.x / SIDE + 1;
    buckets->first = gp_alloc_zeroed(context, bucket_of(buckets, size) + 1, sizeof *buckets->first);
    const gpyr_status status = buckets->first
                                   ? gp_buckets_reserve(context, buckets, visits + visits / 8)
                                   : GPYR_ERROR_MEMORY;
    if (status != GPYR_OK) {
        gp_buckets_release(buckets);
        return status;
    }
    for (int64_t e = 0; e < count; e++) {
        gp_buckets_add(buckets, edges, e);
    }
    return GPYR_OK;
}

void gp_buckets_release(gp_buckets *buckets) {
    gp_free(buckets->first);
    gp_free(buckets->visits);
    *buckets = (gp_buckets){0};
}

static void remove_from_bucket(gp_buckets *buckets, int64_t bucket, const gp_table *going) {
    for (int64_t *link = &buckets->first[bucket]; *link;) {
        const int64_t slot = *link;
        gp_passage *it = &buckets->visits[slot];
        if (gp_table_get(going, it->edge) == GPYR_NONE) {
            link = &it->next;
        } else {
            *link = it->next;
            it->next = buckets->spare;
            buckets->spare = slot;
        }
    }
}

void gp_buckets_remove(gp_buckets *buckets, gp_pointel_window window, const gp_table *going) {
    for (int64_t y = window.low.y / SIDE; y <= window.high.y / SIDE; y++) {
        for (int64_t x = window.low.x / SIDE; x <= window.high.x / SIDE; x++) {
            remove_from_bucket(buckets, y * buckets->columns + x, going);
        }
    }
}

gpyr_status gp_buckets_list(gpyr_context *context, const gp_buckets *buckets,
                            gp_pointel_window window, gpyr_list *found) {
    found->count = 0;
    for (int64_t y = window.low.y / SIDE; y <= window.high.y / SIDE; y++) {
        for (int64_t x = window.low.x / SIDE; x <= window.high.x / SIDE; x++) {
            for (int64_t v = buckets->first[y * buckets->columns + x]; v;
                 v = buckets->visits[v].next) {
                GP_TRY(gpyr_list_push(context, found, buckets->visits[v].edge));
            }
        }
    }
    gp_list_sort_unique(found);
    return GPYR_OK;
}

/* Of two edges that one row meets, each given by a dart at its top: whether the first lies to the
 * east. They do not cross, so the one that starts later tells. */
static bool lies_east(const gp_edge *edges, gpyr_dart a, gpyr_dart b) {
    const bool a_is_later = gp_before(gp_dart_point(edges, b), gp_dart_point(edges, a));
    const gpyr_dart later = a_is_later ? a : b;
    const gpyr_dart earlier = a_is_later ? b : a;
    const int top = gp_dart_orient(edges, earlier, gp_dart_point(edges, later));
    const int side = top ? top : gp_dart_orient(edges, earlier, gp_dart_point(edges, later ^ 2));
    return a_is_later ? side < 0 : side > 0;
}

gpyr_dart gp_buckets_look_west(const gp_buckets *buckets, const gp_edge *edges, gp_xy point,
                               bool through) {
    const gp_vector pointel = gp_nearest_pointel(point);
    const int64_t *row = buckets->first + bucket_of(buckets, (gp_vector){0, pointel.y});
    gpyr_dart best = GPYR_NONE;
    for (int64_t x = pointel.x < 0 ? -1 : pointel.x / SIDE; x >= 0; x--) {
        for (int64_t v = row[x]; v; v = buckets->visits[v].next) {
            const int64_t e = buckets->visits[v].edge;
            const gpyr_dart top = 4 * e + (edges[e].end[0].y < edges[e].end[1].y ? 1 : 2);
            if (gp_dart_point(edges, top).y <= point.y &&
                point.y < gp_dart_point(edges, top ^ 2).y &&
                gp_dart_orient(edges, top, point) < through &&
                (best == GPYR_NONE || lies_east(edges, top, best))) {
                best = top;
            }
        }
        /* A hit within this bucket or east of it hides all that the next ones hold. */
        const gp_xy bucket_side = {(double)(SIDE * x) - 0.5, point.y};
        if (best != GPYR_NONE && gp_dart_orient(edges, best, bucket_side) > 0) {
            break;
        }
    }
    return best;
}
