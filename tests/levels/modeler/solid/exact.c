/* Whether triangles meet, against separating axes; and needles, against a count line by line. */
#include "levels/modeler/solid/needles.h"
#include "tests/support/support.h"

/* A triangle, enlarged, without a sliver along whatever it shares with the other. */
typedef struct polygon {
    int count;
    gp_xyz corner[4];
} polygon;

enum { ENLARGED = 4096 };

static polygon trimmed(const gp_facet *facet, unsigned shared) {
    polygon it = {0};
    for (int k = 0; k < 3; k++) {
        const int toward[2] = {shared >> k & 1 ? gp_preceding(k) : k, gp_following(k)};
        for (int n = 0; n < (shared >> k & 1 ? 2 : 1); n++) {
            if (shared >> toward[n] & 1) {
                continue;
            }
            for (int a = 0; a < 3; a++) {
                it.corner[it.count].at[a] =
                    (ENLARGED - 1) * facet->corner[k].at[a] + facet->corner[toward[n]].at[a];
            }
            it.count++;
        }
    }
    return it;
}

static bool parts(gp_xyz axis, const polygon *a, const polygon *b) {
    int sum = 0;
    for (int i = 0; i < a->count; i++) {
        for (int j = 0; j < b->count; j++) {
            sum += gp_sign(gp_dot(axis, gp_minus(a->corner[i], b->corner[j])));
        }
    }
    return sum == a->count * b->count || sum == -a->count * b->count;
}

/* Every direction that can part two convex polygons is the product of two sides or normals. */
static bool meet_by_axes(const gp_facet pair[2]) {
    const polygon a = trimmed(&pair[0], gp_shared_corners(&pair[0].is, &pair[1].is));
    const polygon b = trimmed(&pair[1], 0);
    gp_xyz ways[9] = {pair[0].normal, pair[1].normal};
    int count = 2;
    for (const polygon *it = &a; it; it = it == &a ? &b : NULL) {
        for (int k = 0; k < it->count; k++) {
            ways[count++] = gp_minus(it->corner[k], it->corner[(k + 1) % it->count]);
        }
    }
    for (int i = 0; i < count; i++) {
        for (int j = 0; j < i; j++) {
            if (parts(gp_normal((gp_xyz){{0}}, ways[i], ways[j]), &a, &b)) {
                return false;
            }
        }
    }
    return true;
}

static void set_normal(gp_facet *it) {
    it->normal = gp_normal(it->corner[0], it->corner[1], it->corner[2]);
}

/* So few places that most pairs touch or are in one plane, in every way. */
Test(exact, triangles_meet_if_nothing_parts_them) {
    uint64_t seed = 1;
    int seen[3][2] = {{0}};
    for (int round = 0; round < 30000; round++) {
        gp_facet pair[2];
        for (int k = 0; k < 6; k++) {
            pair[k / 3].is.vertex[k % 3] = (uint32_t)k;
            pair[k / 3].corner[k % 3] = (gp_xyz){{random_below(&seed, 4), random_below(&seed, 4),
                                                  random_below(&seed, 1 + round % 4)}};
        }
        const int shared = round / 4 % 3;
        const int from = (int)random_below(&seed, 3), to = (int)random_below(&seed, 3);
        const int way = 1 + (int)random_below(&seed, 2);
        for (int k = 0; k < shared; k++) {
            pair[1].is.vertex[(to + way * k) % 3] = pair[0].is.vertex[(from + k) % 3];
            pair[1].corner[(to + way * k) % 3] = pair[0].corner[(from + k) % 3];
        }
        set_normal(&pair[0]);
        set_normal(&pair[1]);
        if (!gp_is_zero(pair[0].normal) && !gp_is_zero(pair[1].normal)) {
            const bool meet = meet_by_axes(pair);
            require(gp_facets_meet(&pair[0], &pair[1]) == meet);
            require(gp_facets_meet(&pair[1], &pair[0]) == meet);
            seen[shared][meet]++;
        }
    }
    for (int k = 0; k < 6; k++) {
        cr_assert_gt(seen[k / 2][k % 2], 500);
    }
}

enum { LINES = 12 };

typedef struct tally {
    const gp_facet *facet;
    int winding[3][LINES][LINES];
    int crossings;
} tally;

static bool count_needle(void *user, const gp_needle *needle) {
    tally *job = user;
    const int axis = needle->axis;
    gp_xyz centre;
    for (int k = 0; k < 3; k++) {
        centre.at[k] = GP_STEPS * (needle->pointel[k] - (k == axis)) + GP_STEPS / 2;
    }
    const int sign = gp_sign(job->facet->normal.at[axis]);
    const int64_t height = gp_dot(job->facet->normal, gp_minus(centre, job->facet->corner[0]));
    require(-sign * height == needle->along && needle->along < GP_STEPS * needle->step);
    job->winding[axis][needle->pointel[gp_following(axis)]][needle->pointel[gp_preceding(axis)]] +=
        sign * needle->owned;
    job->crossings += needle->owned;
    return true;
}

/* With corners on halves of a voxel, many lines pass through edges and vertices. */
Test(exact, a_line_leaves_a_tetrahedron_as_often_as_it_enters) {
    static const int faces[4][3] = {{0, 2, 1}, {0, 1, 3}, {1, 2, 3}, {0, 3, 2}};
    uint64_t seed = 2;
    int crossings = 0;
    for (int round = 0; round < 1000; round++) {
        gp_xyz corners[4];
        for (int k = 0; k < 12; k++) {
            corners[k / 3].at[k % 3] =
                GP_STEPS / 2 * random_below(&seed, 3 + round % (2 * LINES - 2));
        }
        gp_facet facet;
        tally job = {.facet = &facet};
        for (int face = 0; face < 4; face++) {
            for (int k = 0; k < 3; k++) {
                facet.corner[k] = corners[faces[face][k]];
            }
            set_normal(&facet);
            require(gp_visit_all_needles(&facet, count_needle, &job));
        }
        for (int k = 0; k < 3 * LINES * LINES; k++) {
            require(job.winding[k % 3][k / 3 % LINES][k / 3 / LINES] == 0);
        }
        crossings += job.crossings;
    }
    cr_assert_gt(crossings, 10000);
}
