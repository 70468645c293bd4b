/* Noding by snapping. Equal points share one index, so two shapes share a border just where their
 * stretches have the same ends. A round merges the points within the snap distance of one another,
 * then leads each stretch through the points that near it. Up to two rounds settle the shapes, and
 * a last one the frame.
 *
 * Only the frame makes new points. Shapes that truly cross are left so, for the sweep to refuse. */
#include "levels/modeler/tiling/noding.h"

#include "gmap/hash.h"
#include "gmap/table.h"
#include "levels/modeler/tiling/nearby.h"

#include <stdlib.h>
#include <string.h>

/* A point, and how far along a segment it lies. */
typedef struct stop {
    double along;
    uint32_t point;
} stop;

typedef struct noder {
    gp_noding *result;
    double size[2];
    double snap;
    bool framed; /* in the last round, which leaves alone all that is well within the frame */

    gp_table known; /* from a hash of each point to its index */
    gp_nearby tree;
    uint32_t *merged; /* by point, the one that stands for it, or UINT32_MAX if it is unused */
    gpyr_list found;
    stop *stops;
    int64_t stop_capacity;
} noder;

#define UNDECIDED (UINT32_MAX - 1)

static bool is_settled(const noder *job, uint32_t point) {
    const gp_xy at = job->result->points[point];
    const double margin = 4 * job->snap;
    return job->framed && at.x > margin && at.x < job->size[0] - margin && at.y > margin &&
           at.y < job->size[1] - margin;
}

/* The frame pulls farther than an edge does, so that nothing can bend it. */
static double snap_to_frame(const noder *job, double coordinate, int axis) {
    const double pull = 1.5 * job->snap;
    if (fabs(coordinate - job->size[axis]) <= pull) {
        return job->size[axis];
    }
    return fabs(coordinate) <= pull ? 0 : gp_tidy(coordinate);
}

static gpyr_status require_room(gpyr_context *context, int64_t count) {
    return count < GP_MAX_EDGES
               ? GPYR_OK
               : GP_FAIL(context, GPYR_ERROR_LIMIT,
                         "the shapes pass the limit of %" PRId64 " edges", GP_MAX_EDGES);
}

static gpyr_status add_point(gpyr_context *context, noder *job, gp_xy point, uint32_t *index) {
    gp_noding *all = job->result;
    uint64_t hash = gp_hash_reals((const double[]){point.x, point.y}, 2);
    /* The table holds hashes, not points, so a collision moves on to the next of a series. */
    for (int64_t key = (int64_t)(hash >> 1);; key = (int64_t)(gp_random(&hash) >> 1)) {
        const int64_t known = gp_table_get(&job->known, key);
        if (known == GPYR_NONE) {
            GP_TRY(require_room(context, all->point_count));
            GP_TRY(gp_reserve(context, &all->points, &all->point_capacity, all->point_count + 1,
                              sizeof point));
            *index = (uint32_t)all->point_count;
            all->points[all->point_count++] = point;
            return gp_table_put(context, &job->known, key, *index);
        }
        if (gp_same_point(all->points[known], point)) {
            *index = (uint32_t)known;
            return GPYR_OK;
        }
    }
}

static gp_stretch in_order(gp_stretch it) {
    return it.end[0] < it.end[1] ? it : (gp_stretch){{it.end[1], it.end[0]}, it.shape, !it.side};
}

static gpyr_status add_stretch(gpyr_context *context, gp_noding *all, gp_stretch it) {
    if (it.end[0] != it.end[1]) {
        GP_TRY(require_room(context, all->count));
        GP_TRY(gp_reserve(context, &all->stretches, &all->capacity, all->count + 1, sizeof it));
        all->stretches[all->count++] = in_order(it);
    }
    return GPYR_OK;
}

static int compare_stops(const void *first, const void *second) {
    const stop *a = first;
    const stop *b = second;
    if (a->along != b->along) {
        return a->along < b->along ? -1 : 1;
    }
    return (a->point > b->point) - (a->point < b->point);
}

/* Sorts stops along a stretch. */
static void order_stops(const gp_xy *points, gp_stretch it, stop *stops, int64_t count) {
    const gp_xy a = points[it.end[0]];
    const gp_xy b = points[it.end[1]];
    /* Measured from one of the stops, since the ends may be too far away to tell them apart. */
    for (int64_t i = 0; i < count; i++) {
        const gp_xy origin = points[stops->point];
        const gp_xy at = points[stops[i].point];
        stops[i].along = (at.x - origin.x) * (b.x - a.x) + (at.y - origin.y) * (b.y - a.y);
    }
    if (count > 1) {
        qsort(stops, (size_t)count, sizeof *stops, compare_stops);
    }
}

/* Adds a stretch as far as each stop in turn, and leaves it what remains. */
static gpyr_status cut(gpyr_context *context, gp_noding *all, gp_stretch *it, const stop *stops,
                       int64_t count) {
    for (int64_t i = 0; i < count; i++) {
        GP_TRY(add_stretch(context, all,
                           (gp_stretch){{it->end[0], stops[i].point}, it->shape, it->side}));
        it->end[0] = stops[i].point;
    }
    return GPYR_OK;
}

/* Whether a segment passes through the side of the frame that lies at `line` on an axis. */
static bool crosses_frame(const noder *job, gp_xy from, gp_xy to, int axis, double line,
                          gp_xy *at) {
    const double a[2] = {from.x, from.y};
    const double b[2] = {to.x, to.y};
    if (!(a[axis] < line && line < b[axis]) && !(b[axis] < line && line < a[axis])) {
        return false;
    }
    const long double rise = ((long double)b[!axis] - a[!axis]) * ((long double)line - a[axis]);
    const double other =
        snap_to_frame(job, (double)(a[!axis] + rise / ((long double)b[axis] - a[axis])), !axis);
    *at = axis == 0 ? (gp_xy){line, other} : (gp_xy){other, line};
    return other >= 0 && other <= job->size[!axis];
}

/* Adds a stretch with its ends snapped to the frame, and cut where it crosses it. */
static gpyr_status add_framed(gpyr_context *context, noder *job, gp_stretch it) {
    for (int i = 0; i < 2; i++) {
        const gp_xy at = job->result->points[it.end[i]];
        const gp_xy snapped = {snap_to_frame(job, at.x, 0), snap_to_frame(job, at.y, 1)};
        GP_TRY(add_point(context, job, snapped, &it.end[i]));
    }
    stop stops[4];
    int count = 0;
    for (int side = 0; side < 4; side++) {
        const gp_xy *points = job->result->points;
        const int axis = side % 2;
        gp_xy at;
        if (crosses_frame(job, points[it.end[0]], points[it.end[1]], axis,
                          side < 2 ? 0 : job->size[axis], &at)) {
            GP_TRY(add_point(context, job, at, &stops[count++].point));
        }
    }
    order_stops(job->result->points, it, stops, count);
    GP_TRY(cut(context, job->result, &it, stops, count));
    return add_stretch(context, job->result, it);
}

static bool has_positive_area(const gpyr_ring *ring) {
    const gpyr_point *p = ring->points;
    long double area = 0;
    for (int64_t i = 2; i < ring->count; i++) {
        area += ((long double)p[i - 1].x - p->x) * ((long double)p[i].y - p->y) -
                ((long double)p[i - 1].y - p->y) * ((long double)p[i].x - p->x);
    }
    return area > 0;
}

static gpyr_status add_ring(gpyr_context *context, noder *job, const gpyr_ring *ring,
                            uint32_t shape, bool is_hole) {
    gp_stretch it = {.shape = shape, .side = has_positive_area(ring) == is_hole};
    for (int64_t i = 0; ring->count > 0 && i <= ring->count; i++) {
        const gpyr_point at = ring->points[i < ring->count ? i : 0];
        it.end[0] = it.end[1];
        GP_TRY(add_point(context, job, (gp_xy){gp_tidy(at.x), gp_tidy(at.y)}, &it.end[1]));
        GP_TRY(i > 0 ? add_stretch(context, job->result, it) : GPYR_OK);
    }
    return GPYR_OK;
}

static gpyr_status add_frame(gpyr_context *context, noder *job) {
    gp_noding *all = job->result;
    job->framed = true;
    const int64_t count = all->count;
    for (int64_t i = 0; i < count; i++) {
        const gp_stretch it = all->stretches[i];
        if (!is_settled(job, it.end[0]) || !is_settled(job, it.end[1])) {
            all->stretches[i].end[1] = it.end[0]; /* dropped with the others that have no length */
            GP_TRY(add_framed(context, job, it));
        }
    }
    const double width = job->size[0];
    const double height = job->size[1];
    const gpyr_point corners[] = {{0, 0, 0}, {width, 0, 0}, {width, height, 0}, {0, height, 0}};
    return add_ring(context, job, &(gpyr_ring){corners, 4}, 0, false);
}

static gpyr_status add_shapes(gpyr_context *context, noder *job, const gpyr_shapes *shapes) {
    for (int64_t s = 0; s < shapes->count; s++) {
        if (s % 65536 == 0) {
            GP_TRY(gp_progress(context, "reading rings", s, shapes->count));
        }
        for (int64_t r = 0; r < shapes->items[s].ring_count; r++) {
            GP_TRY(add_ring(context, job, &shapes->items[s].rings[r], (uint32_t)s + 1, r > 0));
        }
    }
    return GPYR_OK;
}

/* Each point in turn takes in those near it, so none moves farther than the snap distance. */
static gpyr_status merge_points(gpyr_context *context, noder *job) {
    const gp_noding *all = job->result;
    memset(job->merged, 0xff, (size_t)all->point_count * sizeof *job->merged);
    for (const gp_stretch *it = all->stretches; it < all->stretches + all->count; it++) {
        for (int i = 0; i < 2 && it->end[0] != it->end[1]; i++) {
            job->merged[it->end[i]] = is_settled(job, it->end[i]) ? it->end[i] : UNDECIDED;
        }
    }
    for (uint32_t p = 0; p < all->point_count; p++) {
        if (job->merged[p] != UNDECIDED) {
            continue;
        }
        GP_TRY(gp_nearby_find(context, &job->tree, all->points[p], all->points[p], job->snap,
                              &job->found));
        for (int64_t i = 0; i < job->found.count; i++) {
            uint32_t *merged = &job->merged[job->found.items[i]];
            *merged = *merged == UNDECIDED ? p : *merged;
        }
    }
    return GPYR_OK;
}

static void follow_merges(const noder *job) {
    gp_noding *all = job->result;
    const gp_stretch *end = all->stretches + all->count;
    all->count = 0;
    for (const gp_stretch *it = all->stretches; it < end; it++) {
        const gp_stretch moved = {
            {job->merged[it->end[0]], job->merged[it->end[1]]}, it->shape, it->side};
        if (moved.end[0] != moved.end[1]) {
            all->stretches[all->count++] = in_order(moved);
        }
    }
}

static int compare_stretches(const void *first, const void *second) {
    const gp_stretch *a = first;
    const gp_stretch *b = second;
    if (a->end[1] != b->end[1]) {
        return a->end[1] < b->end[1] ? -1 : 1;
    }
    return (a->shape > b->shape) - (a->shape < b->shape);
}

/* By counting on their first ends, which leaves few to compare. */
static gpyr_status sort_stretches(gpyr_context *context, gp_noding *all) {
    uint32_t *places = gp_alloc_zeroed(context, all->point_count + 1, sizeof *places);
    gp_stretch *sorted = places ? gp_alloc(context, all->count, sizeof *sorted) : NULL;
    if (!sorted) {
        gp_free(places);
        return GPYR_ERROR_MEMORY;
    }
    for (int64_t i = 0; i < all->count; i++) {
        places[all->stretches[i].end[0] + 1]++;
    }
    for (int64_t p = 0; p < all->point_count; p++) {
        places[p + 1] += places[p];
    }
    for (int64_t i = 0; i < all->count; i++) {
        sorted[places[all->stretches[i].end[0]]++] = all->stretches[i];
    }
    for (int64_t p = 0, first = 0; p < all->point_count; first = places[p++]) {
        qsort(sorted + first, (size_t)(places[p] - first), sizeof *sorted, compare_stretches);
    }
    gp_free(places);
    gp_free(all->stretches);
    all->stretches = sorted;
    all->capacity = all->count;
    return GPYR_OK;
}

static gpyr_status find_stops(gpyr_context *context, noder *job, gp_stretch it, int64_t *count) {
    const gp_xy *points = job->result->points;
    GP_TRY(gp_nearby_find(context, &job->tree, points[it.end[0]], points[it.end[1]], job->snap,
                          &job->found));
    GP_TRY(gp_reserve(context, &job->stops, &job->stop_capacity, job->found.count, sizeof(stop)));
    *count = 0;
    for (int64_t i = 0; i < job->found.count; i++) {
        const uint32_t point = (uint32_t)job->found.items[i];
        if (job->merged[point] == point) {
            job->stops[(*count)++].point = point;
        }
    }
    order_stops(points, it, job->stops, *count);
    return GPYR_OK;
}

/* Leads each stretch through the points that lie on it: the T junctions. */
static gpyr_status cut_stretches(gpyr_context *context, noder *job) {
    gp_noding *all = job->result;
    const int64_t count = all->count;
    gp_stretch searched = {0};
    int64_t stops = 0;
    for (int64_t i = 0; i < count; i++) {
        if (i % 65536 == 0) {
            GP_TRY(gp_progress(context, "finding junctions", i, count));
        }
        gp_stretch it = all->stretches[i];
        if (is_settled(job, it.end[0]) && is_settled(job, it.end[1])) {
            continue;
        }
        if (!gp_same_ends(&it, &searched)) {
            GP_TRY(find_stops(context, job, it, &stops));
            searched = it;
        }
        GP_TRY(cut(context, all, &it, job->stops, stops));
        all->stretches[i] = in_order(it);
    }
    return GPYR_OK;
}

static gpyr_status node(gpyr_context *context, noder *job) {
    gp_noding *all = job->result;
    gp_nearby_release(&job->tree);
    GP_TRY(gp_nearby_create(context, all->points, all->point_count, &job->tree));
    gp_free(job->merged);
    job->merged = gp_alloc(context, all->point_count, sizeof *job->merged);
    GP_TRY(job->merged ? merge_points(context, job) : GPYR_ERROR_MEMORY);
    follow_merges(job);
    /* Neighbours' stretches side by side share one search. */
    GP_TRY(job->framed ? GPYR_OK : sort_stretches(context, all));
    return cut_stretches(context, job);
}

/* The shapes settle among themselves first, so that the frame then moves neighbours alike. */
static gpyr_status run(gpyr_context *context, noder *job, const gpyr_shapes *shapes) {
    GP_TRY(require_room(context, shapes->count));
    GP_TRY(add_shapes(context, job, shapes));
    /* A stretch that was led through one point may have come near another. */
    for (int64_t round = 0, before = 0; round < 2 && job->result->count != before; round++) {
        before = job->result->count;
        GP_TRY(node(context, job));
    }
    GP_TRY(add_frame(context, job));
    GP_TRY(node(context, job));
    return sort_stretches(context, job->result);
}

gpyr_status gp_node_shapes(gpyr_context *context, const gpyr_shapes *shapes, double snap,
                           gp_noding *noding) {
    noder job = {
        .result = noding, .size = {(double)shapes->width, (double)shapes->height}, .snap = snap};
    const gpyr_status status = run(context, &job, shapes);
    gp_table_free(&job.known);
    gp_nearby_release(&job.tree);
    gp_free(job.merged);
    gpyr_list_free(&job.found);
    gp_free(job.stops);
    return status;
}

void gp_noding_release(gp_noding *noding) {
    gp_free(noding->points);
    gp_free(noding->stretches);
    *noding = (gp_noding){0};
}
