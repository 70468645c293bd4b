/* Where the edges of shapes cross.
 *
 * The edges are sorted along a Z-order curve, and a complete binary tree over that order holds the
 * box around each run of them. Each edge asks the tree for the others that its own box meets. A
 * crossing is computed from the edge that comes first, so both get the very same point. Edges that
 * only touch, or nearly, are left to the snapping that follows. */
#include "io/vector/overlay/overlay.h"

#include <math.h>
#include <stdlib.h>

typedef struct segment {
    const gpyr_point *from, *to;
} segment;

typedef struct box {
    double west, north, east, south;
} box;

typedef struct crossing {
    double along, x, y;
} crossing;

typedef struct finder {
    double margin;
    segment *segments; /* in the order of the rings */
    int64_t count;
    gpyr_list order; /* pairs of a place on the curve and a segment */
    int64_t leaves;  /* a power of two */
    box *boxes;      /* node k has the children 2k and 2k + 1 */
    crossing *found;
    int64_t found_count, found_capacity;
} finder;

static box box_of(segment it) {
    return (box){fmin(it.from->x, it.to->x), fmin(it.from->y, it.to->y), fmax(it.from->x, it.to->x),
                 fmax(it.from->y, it.to->y)};
}

static int64_t place_on_curve(const gpyr_shapes *shapes, segment it) {
    enum { BITS = 24 };
    const double scale = (1 << BITS) / (3 * (double)gp_max(shapes->width, shapes->height));
    const double middle[2] = {(it.from->x + it.to->x) / 2, (it.from->y + it.to->y) / 2};
    int64_t place = 0;
    for (int axis = 0; axis < 2; axis++) {
        const int64_t cell =
            (int64_t)fmin(fmax(middle[axis] * scale + (1 << BITS) / 3.0, 0), (1 << BITS) - 1);
        for (int bit = 0; bit < BITS; bit++) {
            place |= (cell >> bit & 1) << (2 * bit + axis);
        }
    }
    return place;
}

static gpyr_status list_segments(gpyr_context *context, const gpyr_shapes *shapes, finder *job) {
    int64_t capacity = 0;
    for (int64_t s = 0; s < shapes->count; s++) {
        for (int64_t r = 0; r < shapes->items[s].ring_count; r++) {
            const gpyr_ring ring = shapes->items[s].rings[r];
            GP_TRY(gp_reserve(context, &job->segments, &capacity, job->count + ring.count,
                              sizeof(segment)));
            for (int64_t i = 0; i < ring.count; i++) {
                const segment it = {&ring.points[i], &ring.points[(i + 1) % ring.count]};
                GP_TRY(gp_list_push(context, &job->order, place_on_curve(shapes, it)));
                GP_TRY(gp_list_push(context, &job->order, job->count));
                job->segments[job->count++] = it;
            }
        }
    }
    gp_list_sort(&job->order, 2);
    return GPYR_OK;
}

static gpyr_status grow_tree(gpyr_context *context, finder *job) {
    for (job->leaves = 1; job->leaves < job->count;) {
        job->leaves *= 2;
    }
    box *boxes = job->boxes = gp_alloc(context, 2 * job->leaves, sizeof *boxes);
    if (!boxes) {
        return GPYR_ERROR_MEMORY;
    }
    for (int64_t k = 0; k < job->leaves; k++) {
        boxes[job->leaves + k] = k < job->count ? box_of(job->segments[job->order.items[2 * k + 1]])
                                                : (box){INFINITY, INFINITY, -INFINITY, -INFINITY};
    }
    for (int64_t k = job->leaves - 1; k > 0; k--) {
        const box a = boxes[2 * k], b = boxes[2 * k + 1];
        boxes[k] = (box){fmin(a.west, b.west), fmin(a.north, b.north), fmax(a.east, b.east),
                         fmax(a.south, b.south)};
    }
    return GPYR_OK;
}

/* How far along `it` the line of `other` is, if that has its ends clearly on opposite sides. */
static bool straddles(segment it, segment other, double margin, long double *share) {
    const long double dx = (long double)other.to->x - other.from->x;
    const long double dy = (long double)other.to->y - other.from->y;
    const long double a = dx * ((long double)it.from->y - other.from->y) -
                          dy * ((long double)it.from->x - other.from->x);
    const long double b =
        dx * ((long double)it.to->y - other.from->y) - dy * ((long double)it.to->x - other.from->x);
    const long double least = (dx * dx + dy * dy) * margin * margin;
    if (a * b >= 0 || a * a <= least || b * b <= least) {
        return false;
    }
    *share = a / (a - b);
    return true;
}

static gpyr_status try_pair(gpyr_context *context, finder *job, int64_t own, int64_t other) {
    const segment a = job->segments[gp_min(own, other)], b = job->segments[gp_max(own, other)];
    long double on_a = 0, on_b = 0;
    if (!straddles(a, b, job->margin, &on_a) || !straddles(b, a, job->margin, &on_b)) {
        return GPYR_OK;
    }
    /* An upright or level edge stays exactly so. */
    const double x = (double)(a.from->x + on_a * ((long double)a.to->x - a.from->x));
    const double y = (double)(a.from->y + on_a * ((long double)a.to->y - a.from->y));
    GP_TRY(gp_reserve(context, &job->found, &job->found_capacity, job->found_count + 1,
                      sizeof(crossing)));
    job->found[job->found_count++] =
        (crossing){(double)(own < other ? on_a : on_b), b.from->x == b.to->x ? b.to->x : x,
                   b.from->y == b.to->y ? b.to->y : y};
    return GPYR_OK;
}

static int compare_crossings(const void *first, const void *second) {
    const crossing *a = first, *b = second;
    if (a->along != b->along) {
        return a->along < b->along ? -1 : 1;
    }
    return a->x != b->x ? (a->x > b->x) - (a->x < b->x) : (a->y > b->y) - (a->y < b->y);
}

/* Adds the start of a segment, then its crossings in order. */
static gpyr_status add_segment(gpyr_context *context, finder *job, int64_t own,
                               gp_shape_list *list) {
    GP_TRY(own % 1024 == 0 ? gp_progress(context, "finding crossings", own, job->count) : GPYR_OK);
    const box around = box_of(job->segments[own]);
    int64_t pending[64] = {1};
    job->found_count = 0;
    for (int depth = 1; depth > 0;) {
        const int64_t node = pending[--depth];
        const box *it = &job->boxes[node];
        if (it->west > around.east || it->east < around.west || it->north > around.south ||
            it->south < around.north) {
            continue;
        }
        if (node >= job->leaves) {
            GP_TRY(try_pair(context, job, own, job->order.items[2 * (node - job->leaves) + 1]));
        } else {
            pending[depth++] = 2 * node;
            pending[depth++] = 2 * node + 1;
        }
    }
    if (job->found_count > 1) {
        qsort(job->found, (size_t)job->found_count, sizeof(crossing), compare_crossings);
    }
    GP_TRY(gp_add_corner(context, list, job->segments[own].from->x, job->segments[own].from->y));
    for (int64_t k = 0; k < job->found_count; k++) {
        GP_TRY(gp_add_corner(context, list, job->found[k].x, job->found[k].y));
    }
    return GPYR_OK;
}

static gpyr_status add_shapes(gpyr_context *context, const gpyr_shapes *shapes, finder *job,
                              gp_shape_list *list) {
    GP_TRY(list_segments(context, shapes, job));
    GP_TRY(grow_tree(context, job));
    for (int64_t s = 0, next = 0; s < shapes->count; s++) {
        const gpyr_shape *shape = &shapes->items[s];
        GP_TRY(gp_add_shape(context, list, shape->label, shape->feature));
        for (int64_t r = 0; r < shape->ring_count; r++) {
            GP_TRY(gp_add_ring(context, list));
            for (int64_t i = 0; i < shape->rings[r].count; i++) {
                GP_TRY(add_segment(context, job, next++, list));
            }
        }
    }
    return GPYR_OK;
}

gpyr_status gp_add_crossings(gpyr_context *context, const gpyr_shapes *shapes, double snap,
                             gp_shape_list *list) {
    finder job = {.margin = snap / 2};
    const gpyr_status status = add_shapes(context, shapes, &job, list);
    gp_free(job.segments);
    gpyr_list_free(&job.order);
    gp_free(job.boxes);
    gp_free(job.found);
    return status;
}
