/* Making the actions.
 *
 * The paper asks a union-find about every linel of degree two. Most answers are known from the
 * precode alone. A vertex inside a face gives up one positive linel to a forest, which as it has no
 * cycle cuts no face; and a surfel that is still alone can join its neighbour without closing a
 * cycle. What is left over are the *joins*, which the scan records. */
#include "levels/topological/volume/actions.h"

enum { POSITIVE = 0x15, OWN_SURFELS = 3, FEW_POINTELS = 1 << 14, PRECODES_A_PIECE = 256 };

/* Fills the rings; false if a linel has a single surfel, which no image gives. */
static bool list_wings(gp_action *action) {
    for (int direction = 0; direction < GP_DIRECTIONS; direction++) {
        for (int k = 0; k < 4; k++) {
            const int wing = gp_ring_wing(direction, k);
            if (action->wings >> wing & 1) {
                action->ring[direction][action->degree[direction]++] = (uint8_t)wing;
            }
        }
        if (action->degree[direction] == 1) {
            return false;
        }
        action->linels |= (uint8_t)((action->degree[direction] > 0) << direction);
    }
    return true;
}

/* The linels that surfels connect to the first one. */
static unsigned first_star(const gp_action *action) {
    unsigned star = action->linels & -(unsigned)action->linels;
    for (unsigned done = 0; done != star;) {
        const int direction = __builtin_ctz(star & ~done);
        done |= 1U << direction;
        for (int k = 0; k < action->degree[direction]; k++) {
            star |= 1U << gp_wing_surfel(action->ring[direction][k]);
        }
    }
    return star;
}

static void plant(gp_action *action, unsigned star) {
    const unsigned onward = star & POSITIVE;
    action->tree |= (uint8_t)(onward & -onward);
    action->events |= star && !onward ? GP_IS_ROOT : 0;
}

static void classify_vertex(gp_action *action) {
    if (!action->real) {
        const unsigned star = first_star(action);
        action->twin = (uint8_t)(action->linels & ~star);
        plant(action, star);
        plant(action, action->twin);
        return;
    }
    if (gp_popcount(action->real) != 2) {
        action->events |= GP_IS_NODE;
    } else if (!(action->real & ~POSITIVE)) {
        action->events |= GP_MAY_LOOP;
    }
    for (unsigned left = action->real; left; left &= left - 1) {
        const int direction = __builtin_ctz(left);
        for (int k = 0; k < action->degree[direction]; k++) {
            const int wing = action->ring[direction][k];
            action->corner[wing] = (uint8_t)gp_corner(action->wings, action->real, wing);
        }
    }
}

static uint8_t surfel_of(const gp_action *action, int direction, int k) {
    return (uint8_t)gp_wing_bit(action->ring[direction][k]);
}

static uint8_t source_of(const gp_action *action, uint8_t surfel) {
    while (surfel < OWN_SURFELS && action->source[surfel] != surfel) {
        surfel = action->source[surfel];
    }
    return surfel;
}

static void add_join(gp_action *action, uint8_t a, uint8_t b, int axis) {
    action->joins[action->join_count++] = (gp_action_join){a, b, (uint8_t)axis};
    action->events |= GP_JOINS;
}

/* Merges the faces on the two sides of an own linel. */
static void merge_across(gp_action *action, int direction) {
    const uint8_t a = source_of(action, surfel_of(action, direction, 0));
    const uint8_t b = source_of(action, surfel_of(action, direction, 1));
    if (a != b && a < OWN_SURFELS) {
        action->source[a] = b;
    } else if (a != b && b < OWN_SURFELS) {
        action->source[b] = a;
    } else {
        add_join(action, a, b, direction / 2);
    }
}

/* Connects the surfels about some linels; if `record`, with a join for each that was apart. */
static void connect(gp_action *action, uint32_t *forest, unsigned linels, bool record) {
    for (; linels; linels &= linels - 1) {
        const int direction = __builtin_ctz(linels);
        for (int k = 1; k < action->degree[direction]; k++) {
            const uint8_t a = surfel_of(action, direction, 0);
            const uint8_t b = surfel_of(action, direction, k);
            if (gp_forest_join(forest, a, b) && record) {
                add_join(action, a, b, GP_TOUCH);
            }
        }
    }
}

static void connect_surfels(gp_action *action, unsigned precode) {
    const unsigned merging = action->linels & POSITIVE & ~(unsigned)(action->real | action->tree);
    for (unsigned left = merging; left; left &= left - 1) {
        merge_across(action, __builtin_ctz(left));
    }
    for (int axis = 0; axis < OWN_SURFELS; axis++) {
        action->source[axis] = source_of(action, (uint8_t)axis);
        if (action->source[axis] == axis && (precode >> axis & 1)) {
            action->events |= (uint8_t)(GP_OPENS << axis);
        }
    }
    /* The negative linels were dealt with at their other ends. */
    uint32_t forest[GP_SURFELS] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11};
    connect(action, forest, (action->linels & ~(unsigned)POSITIVE) | merging, false);
    connect(action, forest, (action->real & POSITIVE) | action->tree, true);
}

static void make_action(gp_action *actions, unsigned precode) {
    gp_action action = {.source = {0, 1, 2}, .wings = gp_precode_wings(precode)};
    if (list_wings(&action)) {
        action.real = (uint8_t)gp_real_linels(action.wings);
        classify_vertex(&action);
        connect_surfels(&action, precode);
        actions[precode] = action;
    }
}

static gpyr_status make_actions(gpyr_context *context, void *actions, int64_t begin, int64_t end) {
    (void)context;
    for (int64_t precode = gp_max(begin, 1); precode < end; precode++) {
        make_action(actions, (unsigned)precode);
    }
    return GPYR_OK;
}

gpyr_status gp_actions_create(gpyr_context *context, const gp_boundary_3d *matrix,
                              gp_action **actions) {
    gp_action *made = *actions = gp_alloc_zeroed(context, GP_PRECODES, sizeof *made);
    if (!made) {
        return GPYR_ERROR_MEMORY;
    }
    if (matrix->pointels >= FEW_POINTELS) {
        return gp_parallel(context, "making actions", GP_PRECODES, PRECODES_A_PIECE, make_actions,
                           made);
    }
    /* For a small image, making every action would take longer than all the rest. */
    for (int64_t pointel = 0; pointel < matrix->pointels; pointel++) {
        const unsigned precode = gp_precode_at(matrix, pointel);
        if (precode && !made[precode].wings) {
            make_action(made, precode);
        }
    }
    return GPYR_OK;
}
