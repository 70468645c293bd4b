/* Where the vertices and edges of added levels lie.
 *
 * Vertices that merge lie on the first of them. An edge goes from there along contracted edges to
 * where it used to start, on through removed vertices, and along contracted edges again to its
 * other vertex. So a face has the same border as before, and no point is made up. */
#include "levels/geometry/sequel.h"

#include <string.h>

#define CONTRACTED_EDGE gp_mark_of(GPYR_CONTRACT, 1)

typedef struct search {
    const gpyr_map *map;
    const gp_mark *marks;
    uint64_t *seen;
    gpyr_list vertex, entries;
} search;

/* Breadth first, so that each vertex is as few edges from the root as it can be. */
static gpyr_status grow_tree(gpyr_context *context, search *s, gpyr_dart root, gp_addition *added) {
    s->entries.count = 0;
    GP_TRY(gp_list_push(context, &s->entries, root));
    for (int64_t next = 0; next < s->entries.count; next++) {
        const gpyr_dart entry = s->entries.items[next];
        if (gp_bits_has(s->seen, entry)) {
            continue;
        }
        GP_TRY(gp_orbit_sweep(context, s->map, gp_cell_involutions(s->map, 0), entry, s->seen,
                              &s->vertex));
        for (int64_t k = 0; k < s->vertex.count; k++) {
            const gpyr_dart dart = s->vertex.items[k];
            gp_links_set(added->root, dart, root);
            gp_links_set(added->toward, dart, next == 0 ? GPYR_NONE : entry);
            if (s->marks[dart] == CONTRACTED_EDGE) {
                GP_TRY(gp_list_push(context, &s->entries, gp_alpha(s->map, 0, dart)));
            }
        }
    }
    return GPYR_OK;
}

gpyr_status gp_sequel_merge_vertices(gpyr_context *context, const gpyr_pyramid *pyramid,
                                     gp_addition *added) {
    search s = {.map = gp_top(pyramid)[-1].map, .marks = gp_top(pyramid)->marks};
    const int64_t limit = s.map->limit;
    if (!memchr(s.marks, CONTRACTED_EDGE, (size_t)limit)) {
        return GPYR_OK;
    }
    GP_TRY(gp_links_create(context, limit, limit, &added->root));
    GP_TRY(gp_links_create(context, limit, limit, &added->toward));
    s.seen = gp_bits_create(context, limit);
    gpyr_status status = s.seen ? GPYR_OK : GPYR_ERROR_MEMORY;
    for (gpyr_dart d = gp_seek(s.map, 0, limit); status == GPYR_OK && d < limit;
         d = gp_seek(s.map, d + 1, limit)) {
        status = gp_bits_has(s.seen, d) ? GPYR_OK : grow_tree(context, &s, d, added);
    }
    gp_free(s.seen);
    gpyr_list_free(&s.vertex);
    gpyr_list_free(&s.entries);
    return status;
}

static gpyr_point vertex(const gpyr_pyramid *pyramid, int level, gpyr_dart dart) {
    const gpyr_pyramid view = gp_own_view(pyramid);
    for (; level >= view.count; level--) {
        dart = gp_links_follow(gp_addition_of(pyramid, level)->root,
                               gp_down(&pyramid->levels[level], dart));
    }
    return gp_vertex_point(&view, level, dart);
}

/* An edge as a list of pieces, each twice a dart, plus one if it is only on the way to a vertex. */

static gpyr_status add_way_to_root(gpyr_context *context, const gpyr_map *below, gp_links toward,
                                   gpyr_dart dart, gpyr_list *pieces) {
    while (toward.items && (dart = gp_links_get(toward, dart)) != GPYR_NONE) {
        GP_TRY(gp_list_push(context, pieces, 2 * dart + 1));
        dart = gp_alpha(below, 0, dart);
    }
    return GPYR_OK;
}

/* Appends the pieces, in the level below, of one piece of an added level. */
static gpyr_status expand(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                          int64_t piece, gpyr_list *pieces) {
    const gp_level *step = &pyramid->levels[level];
    const gpyr_map *below = step[-1].map;
    const gp_links toward = gp_addition_of(pyramid, level)->toward;
    gpyr_dart dart = gp_down(step, piece / 2);
    int64_t first = pieces->count;
    GP_TRY(add_way_to_root(context, below, toward, dart, pieces));
    for (int64_t last = pieces->count - 1; first <= last; first++, last--) {
        const gpyr_dart a = pieces->items[first] / 2, b = pieces->items[last] / 2;
        pieces->items[first] = 2 * gp_alpha(below, 0, b) + 1;
        pieces->items[last] = 2 * gp_alpha(below, 0, a) + 1;
    }
    for (;; dart = gp_alpha(below, 1, dart)) {
        GP_TRY(gp_list_push(context, pieces, 2 * dart + piece % 2));
        dart = gp_alpha(below, 0, dart);
        if (!step->marks[dart]) {
            return add_way_to_root(context, below, toward, dart, pieces);
        }
    }
}

/* Whether b lies between a and c on a line along an axis. */
static bool is_no_turn(gpyr_point a, gpyr_point b, gpyr_point c) {
    const int moving =
        (a.x != b.x || b.x != c.x) + (a.y != b.y || b.y != c.y) + (a.z != b.z || b.z != c.z);
    return moving == 1 &&
           (b.x - a.x) * (c.x - b.x) + (b.y - a.y) * (c.y - b.y) + (b.z - a.z) * (c.z - b.z) > 0;
}

static gpyr_status join_path(gpyr_context *context, gpyr_path *path, const gpyr_path *next) {
    const bool joins = path->count > 1 && next->count > 1;
    path->count -=
        joins && is_no_turn(path->points[path->count - 2], next->points[0], next->points[1]);
    for (int64_t k = path->count > 0; k < next->count; k++) {
        GP_TRY(gp_path_push(context, path, next->points[k]));
    }
    return GPYR_OK;
}

typedef struct tracing {
    gpyr_list pieces, lower;
    gpyr_path own;
} tracing;

static gpyr_status trace(gpyr_context *context, const gpyr_pyramid *pyramid, int level, tracing *t,
                         gpyr_path *path) {
    const gpyr_pyramid view = gp_own_view(pyramid);
    for (; level >= view.count; level--) {
        t->lower.count = 0;
        for (int64_t k = 0; k < t->pieces.count; k++) {
            GP_TRY(expand(context, pyramid, level, t->pieces.items[k], &t->lower));
        }
        *t = (tracing){t->lower, t->pieces, t->own};
    }
    bool real = false, gap = false;
    for (int64_t k = 0; k < t->pieces.count; k++) {
        const int64_t piece = t->pieces.items[k];
        GP_TRY(gpyr_pyramid_edge_path(context, &view, level, piece / 2, &t->own));
        GP_TRY(join_path(context, path, &t->own));
        real = real || (t->own.count > 0 && piece % 2 == 0);
        gap = gap || t->own.count == 0;
    }
    path->count = real && !gap ? path->count : 0;
    return real && gap ? GP_FAIL(context, GPYR_ERROR_PRECONDITION,
                                 "the edge has no path: a kernel has joined it to a fictive edge")
                       : GPYR_OK;
}

static gpyr_status edge_path(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                             gpyr_dart dart, gpyr_path *path) {
    const gpyr_pyramid view = gp_own_view(pyramid);
    if (level < view.count) {
        return view.scheme->geometry->edge_path(context, &view, level, dart, path);
    }
    tracing t = {0};
    gpyr_status status = gp_list_push(context, &t.pieces, 2 * dart);
    if (status == GPYR_OK) {
        status = trace(context, pyramid, level, &t, path);
    }
    gpyr_list_free(&t.pieces);
    gpyr_list_free(&t.lower);
    gpyr_path_free(&t.own);
    return status;
}

void gp_sequel_answer_points(gp_geometry *geometry) {
    geometry->vertex = vertex;
    geometry->edge_path = edge_path;
}
