/* Orientation, digitisation and the sweep, against integers and brute force. */
#include "levels/modeler/tiling/digitise.h"
#include "levels/modeler/tiling/sweep.h"
#include "tests/support/shapes.h"

__extension__ typedef __int128 wide;

static wide scaled(double value) {
    return (wide)(value * 0x1p56);
}

Test(predicates, orientation_is_exact_on_points_that_are_nearly_in_line) {
    uint64_t seed = 1;
    int64_t wrong = 0, naive_wrong = 0;
    for (int round = 0; round < 20000; round++) {
        const gp_xy a = {random_real(&seed, 0.1, 9), random_real(&seed, 0.1, 9)};
        const gp_xy b = {random_real(&seed, 0.1, 9), random_real(&seed, 0.1, 9)};
        const double share = random_real(&seed, 0, 1);
        const gp_xy c = {a.x + share * (b.x - a.x), a.y + share * (b.y - a.y)};
        const wide cross = (scaled(b.x) - scaled(a.x)) * (scaled(c.y) - scaled(a.y)) -
                           (scaled(b.y) - scaled(a.y)) * (scaled(c.x) - scaled(a.x));
        const double naive = (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
        wrong += gp_orient(a, b, c) != (cross > 0) - (cross < 0);
        naive_wrong += (naive > 0) != (cross > 0);
    }
    cr_assert_eq(wrong, 0);
    cr_assert_gt(naive_wrong, 1000);
}

static gp_xy random_point(uint64_t *seed, int64_t steps, double step) {
    const double x = (double)random_below(seed, steps) * step;
    return (gp_xy){x, (double)random_below(seed, steps) * step};
}

/* Whether the pointels of the walk are those of its box that satisfy the edge's inequalities. */
static bool walk_is_the_standard_segment(const gp_edge *edge, int64_t dart) {
    gpyr_inequality line[2];
    gp_edge_inequalities(edge, dart, line);
    gp_pointel_window box = GP_EMPTY_WINDOW;
    gp_window_add(&box, edge->end[0]);
    gp_window_add(&box, edge->end[1]);
    int64_t missed = 0;
    for (int64_t y = box.low.y; y <= box.high.y; y++) {
        for (int64_t x = box.low.x; x <= box.high.x; x++) {
            missed += gp_all_hold(line, 2, (gp_vector){x, y});
        }
    }
    gp_trace trace = gp_trace_start(edge, dart);
    do {
        missed -= gp_all_hold(line, 2, trace.at) ? 1 : 1000;
    } while (gp_trace_step(&trace) != GPYR_NONE);
    return missed == 0;
}

Test(predicates, a_walk_visits_the_standard_segment_in_both_directions) {
    uint64_t seed = 2;
    int64_t wrong = 0;
    for (int round = 0; round < 20000; round++) {
        const double step = round % 2 ? 0.25 : 0.3;
        const gp_edge edge = {
            .end = {random_point(&seed, 60, step), random_point(&seed, 60, step)}};
        wrong += !walk_is_the_standard_segment(&edge, 0) + !walk_is_the_standard_segment(&edge, 2);
    }
    cr_assert_eq(wrong, 0);
}

static bool lies_within(const gp_edge *edge, gp_xy point) {
    return gp_orient(edge->end[0], edge->end[1], point) == 0 &&
           !gp_same_point(point, edge->end[0]) && !gp_same_point(point, edge->end[1]) &&
           gp_before(edge->end[0], point) == gp_before(point, edge->end[1]);
}

static bool straddles(const gp_edge *line, const gp_edge *edge) {
    return gp_dart_orient(line, 0, edge->end[0]) * gp_dart_orient(line, 0, edge->end[1]) < 0;
}

static bool meet(const gp_edge *a, const gp_edge *b) {
    bool met = straddles(a, b) && straddles(b, a);
    for (int i = 0; i < 2; i++) {
        met |= lies_within(a, b->end[i]) || lies_within(b, a->end[i]) ||
               (gp_same_point(a->end[0], b->end[i]) && gp_same_point(a->end[1], b->end[!i]));
    }
    return met;
}

Test(predicates, the_sweep_finds_two_edges_that_meet_if_there_are_any) {
    uint64_t seed = 3;
    int64_t wrong = 0;
    for (int round = 0; round < 150; round++) {
        gp_edge edges[64];
        for (int count = 0, attempt = 0; attempt < 64; attempt++) {
            edges[count] = (gp_edge){.end = {random_point(&seed, 6, 1), random_point(&seed, 6, 1)}};
            bool met = gp_same_point(edges[count].end[0], edges[count].end[1]);
            for (int i = 0; i < count; i++) {
                met |= meet(&edges[i], &edges[count]);
            }
            gp_sweep sweep = {0};
            wrong += gp_sweep_edges(NULL, edges, count + 1, &sweep) !=
                     (met ? GPYR_ERROR_PRECONDITION : GPYR_OK);
            wrong += met && sweep.culprits[0] != count && sweep.culprits[1] != count;
            gp_sweep_release(&sweep);
            count += !met;
        }
    }
    cr_assert_eq(wrong, 0);
}
