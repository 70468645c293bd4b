/* The pinch: the one operation of the way down that the paper lacks.
 *
 * Two borders can pass through one pointel's square with no edge between them there, so that no
 * contraction brings them together. A pinch joins two such vertices across the face that they
 * share, by exchanging the alpha_1 of a corner of each. That is the same as inserting an edge
 * between the corners and contracting it. It cuts the face in two, or joins two rings of a polygon.
 *
 * Edges do not cross, so they leave a square in an order around it, and the pinches are those that
 * make this the order of one vertex. */
#include "levels/modeler/reference/reference.h"

#include <stdlib.h>

/* An edge as it leaves a square, by its dart on the positive side. */
typedef struct way_out {
    gpyr_dart dart;
    int64_t place; /* 4 * pointel + quarter turns from the east towards the south */
    gp_xy from, to;
} way_out;

/* The side of one segment on which another lies, or 0 if that reaches across its line. */
static int side_of(const way_out *line, const way_out *other) {
    const int sum =
        gp_orient(line->from, line->to, other->from) + gp_orient(line->from, line->to, other->to);
    return (sum > 0) - (sum < 0);
}

static int compare(const void *first, const void *second) {
    const way_out *a = first, *b = second;
    if (a->place != b->place) {
        return a->place < b->place ? -1 : 1;
    }
    const int side = side_of(b, a);
    return side ? side : -side_of(a, b);
}

static void list_ways(const gp_tiling *tiling, const gp_replay_stage *stage, way_out *ways) {
    static const int turns[] = {[GP_EAST] = 0, [GP_SOUTH] = 1, [GP_WEST] = 2, [GP_NORTH] = 3};
    for (gpyr_dart dart = 0; dart < stage->map->count; dart++) {
        const gp_replay_dart piece = stage->pieces[dart];
        if (gp_dart_is_positive(piece.source)) {
            *ways++ = (way_out){dart, piece.linel / 8 * 4 + turns[piece.linel / 2 % 4],
                                gp_dart_point(tiling->edges, piece.source),
                                gp_dart_point(tiling->edges, piece.source ^ 2)};
        }
    }
}

/* Makes the ways out of one square a vertex, and returns how many pinches that took. */
static int64_t join(gpyr_map *map, const way_out *ways, int64_t count) {
    int64_t pinches = 0;
    for (int64_t k = 0; k < count; k++) {
        const gpyr_dart a = ways[k].dart, b = gp_alpha(map, 2, ways[(k + 1) % count].dart);
        if (gp_alpha(map, 1, a) != b) {
            gp_link(map, 1, gp_alpha(map, 1, a), gp_alpha(map, 1, b));
            gp_link(map, 1, a, b);
            pinches++;
        }
    }
    return pinches;
}

/* Fans out the edges on one linel, for pictures. */
static void fan_out(gp_replay_stage *stage, const way_out *ways, int64_t count) {
    for (int64_t k = 0; count > 1 && k < count; k++) {
        const gpyr_dart dart = ways[k].dart;
        const gp_vector step = gp_unit_step((int)(stage->pieces[dart].linel / 2 % 4));
        const double x = (double)step.x, y = (double)step.y;
        const double aside = 0.6 * (double)k / (double)(count - 1) - 0.3;
        stage->tangents[dart] = stage->tangents[gp_alpha(stage->map, 2, dart)] =
            (gpyr_point){x / 3 - aside * y, y / 3 + aside * x, 0};
    }
}

/* How many ways, from the first on, share their place but for its last `bits`. */
static int64_t run_of(const way_out *ways, const way_out *end, int bits) {
    const way_out *last = ways;
    while (last < end && last->place >> bits == ways->place >> bits) {
        last++;
    }
    return last - ways;
}

gpyr_status gp_pinch(gpyr_context *context, const gp_tiling *tiling, gp_replay_stage *stage,
                     int64_t *pinches, gpyr_list *slivers) {
    const int64_t count = stage->map->count / 2;
    way_out *ways = gp_alloc(context, count, sizeof *ways);
    if (!ways) {
        return GPYR_ERROR_MEMORY;
    }
    list_ways(tiling, stage, ways);
    qsort(ways, (size_t)count, sizeof *ways, compare);
    for (int64_t k = 0, run = 0; k < count; k += run) {
        run = run_of(ways + k, ways + count, 2);
        *pinches += join(stage->map, ways + k, run);
    }
    for (int64_t k = 0, run = 0; k < count; k += run) {
        run = run_of(ways + k, ways + count, 0);
        fan_out(stage, ways + k, run);
    }
    gpyr_status status = GPYR_OK;
    for (int64_t k = 1; status == GPYR_OK && k < count; k++) {
        if (ways[k].place == ways[k - 1].place) {
            status = gp_list_push(context, slivers, ways[k - 1].dart);
        }
    }
    gp_free(ways);
    return status;
}
