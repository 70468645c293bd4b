/* The sweep of Shamos and Hoey, with the edges that it cuts kept from west to east in a treap.
 *
 * Vertices are passed in scan order. The invariant is that any two neighbours in the treap have
 * been tested and do not cross; since two edges become neighbours before the first crossing, none
 * is missed. The sweep stops there, so no crossing point is ever used and every decision is an
 * exact gp_orient(). Sorting the rays of a vertex by angle also gives alpha_1. */
#include "levels/modeler/tiling/sweep.h"

#include <stdio.h>
#include <stdlib.h>

enum { WEST, EAST };

/* An edge as seen from one of its ends. Those that lead on in scan order are the treap's nodes. */
typedef struct ray {
    gp_xy from, to;
    struct ray *child[2];
    uint32_t dart; /* on its positive side */
    uint32_t priority;
} ray;

typedef struct sweeper {
    gp_sweep *result;
    ray *cut;
    int64_t started;
} sweeper;

static bool leads_on(const ray *it) {
    return gp_before(it->from, it->to);
}

/* By vertex and then by angle, which puts the rays that lead on first, from east to west. */
static int compare_rays(const void *first, const void *second) {
    const ray *a = first;
    const ray *b = second;
    if (!gp_same_point(a->from, b->from)) {
        return gp_before(a->from, b->from) ? -1 : 1;
    }
    if (leads_on(a) != leads_on(b)) {
        return leads_on(a) ? -1 : 1;
    }
    const int turn = gp_orient(a->from, a->to, b->to);
    return turn ? -turn : (a->dart > b->dart) - (a->dart < b->dart);
}

/* Into the edges that pass to the west of a point, and the rest. */
static void split(ray *tree, gp_xy point, ray *parts[2]) {
    ray **ends[2] = {&parts[WEST], &parts[EAST]};
    while (tree) {
        const int part = gp_orient(tree->from, tree->to, point) < 0 ? WEST : EAST;
        *ends[part] = tree;
        ends[part] = &tree->child[!part];
        tree = tree->child[!part];
    }
    *ends[WEST] = *ends[EAST] = NULL;
}

static ray *join(ray *west, ray *east) {
    ray *root = NULL;
    ray **end = &root;
    while (west && east) {
        if (west->priority > east->priority) {
            *end = west;
            end = &west->child[EAST];
            west = *end;
        } else {
            *end = east;
            end = &east->child[WEST];
            east = *end;
        }
    }
    *end = west ? west : east;
    return root;
}

/* The link to the farthest node on one side. */
static ray **farthest(ray **tree, int side) {
    while (*tree && (*tree)->child[side]) {
        tree = &(*tree)->child[side];
    }
    return tree;
}

static bool refuse(gp_sweep *result, const ray *a, const ray *b, gp_xy where) {
    result->culprits[0] = a->dart >> 2;
    result->culprits[1] = b->dart >> 2;
    result->where = where;
    return false;
}

static bool straddles(const ray *line, const ray *it) {
    return gp_orient(line->from, line->to, it->from) * gp_orient(line->from, line->to, it->to) < 0;
}

/* Only for messages. */
static gp_xy crossing(const ray *a, const ray *b) {
    const gp_xy u = {a->to.x - a->from.x, a->to.y - a->from.y};
    const gp_xy v = {b->to.x - b->from.x, b->to.y - b->from.y};
    const double share =
        ((b->from.x - a->from.x) * v.y - (b->from.y - a->from.y) * v.x) / (u.x * v.y - u.y * v.x);
    const double t = fmin(1, fmax(0, share));
    return (gp_xy){a->from.x + t * u.x, a->from.y + t * u.y};
}

static bool keep_apart(gp_sweep *result, const ray *a, const ray *b) {
    return !a || !b || !straddles(a, b) || !straddles(b, a) || refuse(result, a, b, crossing(a, b));
}

static bool sew_vertex(gp_sweep *result, const ray *rays, int64_t degree) {
    for (int64_t i = 0; i < degree; i++) {
        const ray *a = &rays[i];
        const ray *b = &rays[i + 1 < degree ? i + 1 : 0];
        if (gp_same_point(a->from, a->to) ||
            (a != b && leads_on(a) == leads_on(b) && gp_orient(a->from, a->to, b->to) == 0)) {
            return refuse(result, a, b, a->from);
        }
        result->around[a->dart] = b->dart ^ 1;
        result->around[b->dart ^ 1] = a->dart;
    }
    return true;
}

/* Drops the edges that end at the vertex, and takes up those that start there. */
static bool pass_vertex(sweeper *line, ray *rays, int64_t degree) {
    const gp_xy vertex = rays->from;
    ray *parts[2];
    split(line->cut, vertex, parts);
    /* Edges through the vertex come first in the eastern part, and each must end here. */
    ray **next = farthest(&parts[EAST], WEST);
    while (*next && gp_orient((*next)->from, (*next)->to, vertex) == 0) {
        if (!gp_same_point((*next)->to, vertex)) {
            return refuse(line->result, *next, rays, vertex);
        }
        *next = (*next)->child[EAST];
        next = farthest(&parts[EAST], WEST);
    }
    const ray *west = *farthest(&parts[WEST], EAST);
    for (int64_t i = degree - 1; i >= 0; i--) {
        if (leads_on(&rays[i])) {
            if (!keep_apart(line->result, west, &rays[i])) {
                return false;
            }
            line->result->starts[line->started++] =
                (gp_start){rays[i].dart, west ? west->dart ^ 1 : GP_NO_DART};
            parts[WEST] = join(parts[WEST], &rays[i]);
            west = &rays[i];
        }
    }
    const bool apart = keep_apart(line->result, west, *next);
    line->cut = join(parts[WEST], parts[EAST]);
    return apart;
}

static gpyr_status sweep_rays(gpyr_context *context, ray *rays, int64_t count, gp_sweep *result) {
    qsort(rays, (size_t)count, sizeof *rays, compare_rays);
    sweeper line = {.result = result};
    for (int64_t first = 0, end = 0, passed = 0; first < count; first = end) {
        if (passed++ % 65536 == 0) {
            GP_TRY(gp_progress(context, "sweeping edges", first, count));
        }
        do {
            end++;
        } while (end < count && gp_same_point(rays[end].from, rays[first].from));
        if (!sew_vertex(result, rays + first, end - first) ||
            !pass_vertex(&line, rays + first, end - first)) {
            return GP_FAIL(context, GPYR_ERROR_PRECONDITION, "edges meet at %s",
                           gp_point_text_of(result->where).text);
        }
    }
    return GPYR_OK;
}

gpyr_status gp_sweep_edges(gpyr_context *context, const gp_edge *edges, int64_t count,
                           gp_sweep *sweep) {
    if (count > GP_MAX_EDGES) {
        return GP_FAIL(context, GPYR_ERROR_LIMIT, "%" PRId64 " edges pass the limit of %" PRId64,
                       count, GP_MAX_EDGES);
    }
    *sweep = (gp_sweep){.around = gp_alloc(context, 4 * count, sizeof *sweep->around),
                        .starts = gp_alloc(context, count, sizeof *sweep->starts)};
    ray *rays = sweep->around && sweep->starts ? gp_alloc(context, 2 * count, sizeof *rays) : NULL;
    if (!rays) {
        return GPYR_ERROR_MEMORY;
    }
    uint64_t seed = 0;
    for (int64_t i = 0; i < 2 * count; i++) {
        /* Side 0 at end 0 and side 1 at end 1: the positive side of each ray. */
        const int64_t dart = 2 * i + i % 2;
        rays[i] = (ray){.from = gp_dart_point(edges, dart),
                        .to = gp_dart_point(edges, dart ^ 2),
                        .dart = (uint32_t)dart,
                        .priority = (uint32_t)gp_random(&seed)};
    }
    const gpyr_status status = sweep_rays(context, rays, 2 * count, sweep);
    gp_free(rays);
    return status;
}

void gp_sweep_release(gp_sweep *sweep) {
    gp_free(sweep->around);
    gp_free(sweep->starts);
    sweep->around = NULL;
    sweep->starts = NULL;
}

/* To six decimals, without trailing zeros. */
static void write_coordinate(char text[32], double value) {
    const int64_t millionths = llround(fmin(fabs(value), GP_MAX_COORDINATE) * 1e6);
    int length = snprintf(text, 32, "%s%" PRId64 ".%06" PRId64, value < 0 && millionths ? "-" : "",
                          millionths / 1000000, millionths % 1000000);
    while (text[length - 1] == '0') {
        length--;
    }
    text[length - (text[length - 1] == '.')] = '\0';
}

gp_point_text gp_point_text_of(gp_xy point) {
    char x[32];
    char y[32];
    write_coordinate(x, point.x);
    write_coordinate(y, point.y);
    gp_point_text place;
    (void)snprintf(place.text, sizeof place.text, "(%s, %s)", x, y);
    return place;
}
