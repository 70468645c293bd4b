/* A k-d tree without pointers. Node k has the children 2k and 2k + 1, and halves its sites across
 * the longer side of their box, so a node's range of sites follows from its number. A search skips
 * the boxes that miss the segment's own box or the strip along its line. */
#include "levels/modeler/tiling/nearby.h"

enum { LEAF_SITES = 8 };

typedef struct gp_nearby_site {
    double at[2];
    int64_t index;
} gp_nearby_site;

typedef struct gp_bounds {
    double low[2], high[2];
} gp_bounds;

/* The first site of a node at a given depth. The next node's is one past its last. */
static int64_t first_site(const gp_nearby *tree, int depth, int64_t node) {
    return (node - (INT64_C(1) << depth)) * tree->count >> depth;
}

static gp_bounds bounds_of(const gp_nearby_site *sites, int64_t count) {
    gp_bounds box = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
    for (const gp_nearby_site *site = sites; site < sites + count; site++) {
        for (int axis = 0; axis < 2; axis++) {
            box.low[axis] = site->at[axis] < box.low[axis] ? site->at[axis] : box.low[axis];
            box.high[axis] = site->at[axis] > box.high[axis] ? site->at[axis] : box.high[axis];
        }
    }
    return box;
}

/* Hoare's selection: no site before `middle` is farther along the axis than one from there on. */
static void halve(gp_nearby_site *sites, int64_t low, int64_t high, int64_t middle, int axis) {
    uint64_t seed = (uint64_t)middle;
    while (low < high) {
        const int64_t chosen = low + (int64_t)(gp_random(&seed) % (uint64_t)(high - low + 1));
        const double pivot = sites[chosen].at[axis];
        int64_t i = low;
        int64_t j = high;
        while (i <= j) {
            while (sites[i].at[axis] < pivot) {
                i++;
            }
            while (sites[j].at[axis] > pivot) {
                j--;
            }
            if (i <= j) {
                const gp_nearby_site swapped = sites[i];
                sites[i++] = sites[j];
                sites[j--] = swapped;
            }
        }
        low = j < middle ? i : low;
        high = middle < i ? j : high;
    }
}

static void build_node(gp_nearby *tree, int depth, int64_t node) {
    const int64_t first = first_site(tree, depth, node);
    const int64_t end = first_site(tree, depth, node + 1);
    const gp_bounds box = tree->bounds[node] = bounds_of(tree->sites + first, end - first);
    if (depth < tree->depth) {
        halve(tree->sites, first, end - 1, first_site(tree, depth + 1, 2 * node + 1),
              box.high[1] - box.low[1] > box.high[0] - box.low[0]);
    }
}

gpyr_status gp_nearby_create(gpyr_context *context, const gp_xy *points, int64_t count,
                             gp_nearby *tree) {
    *tree = (gp_nearby){.count = count};
    while (count >> tree->depth > LEAF_SITES) {
        tree->depth++;
    }
    tree->sites = gp_alloc(context, count, sizeof *tree->sites);
    tree->bounds = gp_alloc(context, INT64_C(2) << tree->depth, sizeof *tree->bounds);
    if (!tree->sites || !tree->bounds) {
        return GPYR_ERROR_MEMORY;
    }
    for (int64_t i = 0; i < count; i++) {
        tree->sites[i] = (gp_nearby_site){{points[i].x, points[i].y}, i};
    }
    for (int depth = 0; depth <= tree->depth; depth++) {
        for (int64_t node = INT64_C(1) << depth; node < INT64_C(2) << depth; node++) {
            build_node(tree, depth, node);
        }
    }
    return GPYR_OK;
}

void gp_nearby_release(gp_nearby *tree) {
    gp_free(tree->sites);
    gp_free(tree->bounds);
    *tree = (gp_nearby){0};
}

typedef struct query {
    gp_xy a, b;
    gp_xy along; /* of length 1, or 0 if a is b */
    double reach;
    double slack; /* the reach, and more than rounding can add to it */
    gp_bounds box;
} query;

static query query_of(gp_xy a, gp_xy b, double reach) {
    const gp_xy span = {b.x - a.x, b.y - a.y};
    const double length = sqrt(span.x * span.x + span.y * span.y);
    const double slack = reach + 0x1p-48 * (length + fabs(a.x) + fabs(a.y));
    const gp_nearby_site ends[2] = {{.at = {a.x, a.y}}, {.at = {b.x, b.y}}};
    const gp_bounds box = bounds_of(ends, 2);
    return (query){
        a,
        b,
        length > 0 ? (gp_xy){span.x / length, span.y / length} : span,
        reach,
        slack,
        {{box.low[0] - slack, box.low[1] - slack}, {box.high[0] + slack, box.high[1] + slack}}};
}

/* The signed distance from the segment's line. */
static double offset(const query *it, double x, double y) {
    return it->along.x * (y - it->a.y) - it->along.y * (x - it->a.x);
}

static bool may_meet(const query *it, const gp_bounds *box) {
    if (box->low[0] > it->box.high[0] || box->high[0] < it->box.low[0] ||
        box->low[1] > it->box.high[1] || box->high[1] < it->box.low[1]) {
        return false;
    }
    const double *x[2] = {box->low, box->high};
    const int east = it->along.x > 0;
    const int south = it->along.y > 0;
    return offset(it, x[south][0], x[!east][1]) <= it->slack &&
           offset(it, x[!south][0], x[east][1]) >= -it->slack;
}

static bool is_near(const query *it, gp_xy point) {
    const gp_xy from_a = {point.x - it->a.x, point.y - it->a.y};
    if (gp_same_point(it->a, it->b)) {
        return from_a.x * from_a.x + from_a.y * from_a.y <= it->reach * it->reach;
    }
    const double distance = fabs(offset(it, point.x, point.y));
    return distance <= it->slack && it->along.x * from_a.x + it->along.y * from_a.y > 0 &&
           it->along.x * (it->b.x - point.x) + it->along.y * (it->b.y - point.y) > 0 &&
           (distance <= it->reach || gp_orient(it->a, it->b, point) == 0);
}

gpyr_status gp_nearby_find(gpyr_context *context, const gp_nearby *tree, gp_xy a, gp_xy b,
                           double reach, gpyr_list *found) {
    const query wanted = query_of(a, b, reach);
    found->count = 0;
    int64_t pending[64] = {1};
    for (int waiting = 1; waiting > 0;) {
        const int64_t node = pending[--waiting];
        if (!may_meet(&wanted, &tree->bounds[node])) {
            continue;
        }
        if (node >> tree->depth == 0) {
            pending[waiting++] = 2 * node + 1;
            pending[waiting++] = 2 * node;
            continue;
        }
        const gp_nearby_site *end = tree->sites + first_site(tree, tree->depth, node + 1);
        for (const gp_nearby_site *site = tree->sites + first_site(tree, tree->depth, node);
             site < end; site++) {
            if (is_near(&wanted, (gp_xy){site->at[0], site->at[1]})) {
                GP_TRY(gpyr_list_push(context, found, site->index));
            }
        }
    }
    return GPYR_OK;
}
