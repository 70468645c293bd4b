/* Making the rules.
 *
 * The paper asks a union-find about every linel of degree two. Most answers are known from the
 * precode alone. A vertex inside a face gives up one positive linel to a forest, which as it has no
 * cycle cuts no face; and a surfel that is still alone can join its neighbour without closing a
 * cycle. What is left over are the *joins*, which the scan records. */
#include "levels/topological/volume/actions.h"

enum { POSITIVE = 0x15, OWN_SURFELS = 3, FEW_POINTELS = 1 << 14 };

/* Fills the rings; false if a linel has a single surfel, which no image gives. */
static bool list_wings(gp_rule *rule) {
    for (int direction = 0; direction < GP_DIRECTIONS; direction++) {
        const int u = 2 * ((direction / 2 + 1) % 3);
        const int v = 2 * ((direction / 2 + 2) % 3) + (direction & 1);
        const int turns[4] = {u, v, u ^ 1, v ^ 1};
        for (int k = 0; k < 4; k++) {
            const int wing = gp_wing(direction, turns[k]);
            if (rule->wings >> wing & 1) {
                rule->ring[direction][rule->degree[direction]++] = (uint8_t)wing;
            }
        }
        if (rule->degree[direction] == 1) {
            return false;
        }
        rule->linels |= (uint8_t)((rule->degree[direction] > 0) << direction);
    }
    return true;
}

/* The linels that surfels connect to the first one. */
static unsigned first_star(const gp_rule *rule) {
    unsigned star = rule->linels & -(unsigned)rule->linels;
    for (unsigned done = 0; done != star;) {
        const int direction = __builtin_ctz(star & ~done);
        done |= 1U << direction;
        for (int k = 0; k < rule->degree[direction]; k++) {
            star |= 1U << gp_wing_surfel(rule->ring[direction][k]);
        }
    }
    return star;
}

static void plant(gp_rule *rule, unsigned star) {
    const unsigned onward = star & POSITIVE;
    rule->tree |= (uint8_t)(onward & -onward);
    rule->events |= star && !onward ? GP_IS_ROOT : 0;
}

static void classify_vertex(gp_rule *rule) {
    if (!rule->real) {
        const unsigned star = first_star(rule);
        rule->twin = (uint8_t)(rule->linels & ~star);
        plant(rule, star);
        plant(rule, rule->twin);
        return;
    }
    if (gp_popcount(rule->real) != 2) {
        rule->events |= GP_IS_NODE;
    } else if (!(rule->real & ~POSITIVE)) {
        rule->events |= GP_MAY_LOOP;
    }
    for (unsigned left = rule->real; left; left &= left - 1) {
        const int direction = __builtin_ctz(left);
        for (int k = 0; k < rule->degree[direction]; k++) {
            const int wing = rule->ring[direction][k];
            rule->corner[wing] = (uint8_t)gp_corner(rule->wings, rule->real, wing);
        }
    }
}

static uint8_t surfel_of(const gp_rule *rule, int direction, int k) {
    return (uint8_t)gp_wing_bit(rule->ring[direction][k]);
}

static uint8_t source_of(const gp_rule *rule, uint8_t surfel) {
    while (surfel < OWN_SURFELS && rule->source[surfel] != surfel) {
        surfel = rule->source[surfel];
    }
    return surfel;
}

static void add_join(gp_rule *rule, uint8_t a, uint8_t b, int axis) {
    rule->joins[rule->join_count++] = (gp_rule_join){a, b, (uint8_t)axis};
    rule->events |= GP_JOINS;
}

/* Merges the faces on the two sides of an own linel. */
static void merge_across(gp_rule *rule, int direction) {
    const uint8_t a = source_of(rule, surfel_of(rule, direction, 0));
    const uint8_t b = source_of(rule, surfel_of(rule, direction, 1));
    if (a != b && a < OWN_SURFELS) {
        rule->source[a] = b;
    } else if (a != b && b < OWN_SURFELS) {
        rule->source[b] = a;
    } else {
        add_join(rule, a, b, direction / 2);
    }
}

/* Connects the surfels about some linels; if `record`, with a join for each that was apart. */
static void connect(gp_rule *rule, uint32_t *forest, unsigned linels, bool record) {
    for (; linels; linels &= linels - 1) {
        const int direction = __builtin_ctz(linels);
        for (int k = 1; k < rule->degree[direction]; k++) {
            const uint8_t a = surfel_of(rule, direction, 0);
            const uint8_t b = surfel_of(rule, direction, k);
            if (gp_forest_join(forest, a, b) && record) {
                add_join(rule, a, b, GP_TOUCH);
            }
        }
    }
}

static void connect_surfels(gp_rule *rule, unsigned precode) {
    const unsigned merging = rule->linels & POSITIVE & ~(unsigned)(rule->real | rule->tree);
    for (unsigned left = merging; left; left &= left - 1) {
        merge_across(rule, __builtin_ctz(left));
    }
    for (int axis = 0; axis < OWN_SURFELS; axis++) {
        rule->source[axis] = source_of(rule, (uint8_t)axis);
        if (rule->source[axis] == axis && (precode >> axis & 1)) {
            rule->events |= (uint8_t)(GP_OPENS << axis);
        }
    }
    /* The negative linels were dealt with at their other ends. */
    uint32_t forest[GP_SURFELS] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11};
    connect(rule, forest, (rule->linels & ~(unsigned)POSITIVE) | merging, false);
    connect(rule, forest, (rule->real & POSITIVE) | rule->tree, true);
}

static void make_rule(gp_rule *rules, unsigned precode) {
    gp_rule rule = {.source = {0, 1, 2}, .wings = gp_precode_wings(precode)};
    if (list_wings(&rule)) {
        rule.real = (uint8_t)gp_real_linels(rule.wings);
        classify_vertex(&rule);
        connect_surfels(&rule, precode);
        rules[precode] = rule;
    }
}

gpyr_status gp_rules_create(gpyr_context *context, const gp_matrix *matrix, gp_rule **rules) {
    gp_rule *made = gp_alloc_zeroed(context, GP_PRECODES, sizeof *made);
    if (!made) {
        return GPYR_ERROR_MEMORY;
    }
    /* For a small image, making every rule would take longer than all the rest. */
    const bool small = matrix->pointels < FEW_POINTELS;
    for (int64_t i = 0; i < (small ? matrix->pointels : GP_PRECODES); i++) {
        const unsigned precode = small ? gp_precode_at(matrix, i) : (unsigned)i;
        if (precode && !made[precode].wings) {
            make_rule(made, precode);
        }
    }
    *rules = made;
    return GPYR_OK;
}
