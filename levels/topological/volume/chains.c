/* Following the real edges from node to node. The faces along a chain keep their cyclic order, so
 * to follow one of them is to follow all. */
#include "levels/topological/volume/volume.h"

enum { NODES_A_PIECE = 1 << 14, FEW_NODES = 1 << 9 };

typedef struct following {
    const gp_extraction *extraction;
    gp_node *nodes;
    gp_ranks *ranks; /* of the nodes */
} following;

static gpyr_status enter_nodes(gpyr_context *context, void *user, int64_t begin, int64_t end) {
    (void)context;
    const following *job = user;
    for (int64_t k = begin; k < end; k++) {
        const int64_t pointel = job->extraction->nodes.items[k];
        gp_ranks_add(job->ranks, pointel);
        job->nodes[k] =
            (gp_node){.precode = (uint16_t)gp_precode_at(&job->extraction->matrix, pointel)};
    }
    return GPYR_OK;
}

/* The first pointel from `at` on, in a direction, that has a surfel across that direction. Until
 * then all are alike, so a chain goes straight and has no node. */
static inline int64_t go_straight(const gp_boundary_3d *matrix, int64_t at, int direction) {
    const int axis = direction / 2;
    const int64_t u = matrix->step[axis == 0 ? 2 : 0];
    const int64_t v = matrix->step[axis == 2 ? 2 : 4];
    const uint8_t *bytes = matrix->bytes;
    while (!((bytes[at] | bytes[at - u] | bytes[at - v] | bytes[at - u - v]) & GP_FACET << axis)) {
        at += matrix->step[direction];
    }
    return at;
}

/* Takes a wing along its chain to the next node. */
static inline int follow(const following *job, const gp_boundary_3d *matrix, int64_t *pointel,
                         int wing) {
    for (int64_t at = *pointel;;) {
        const int direction = gp_wing_linel(wing);
        at = go_straight(matrix, at + matrix->step[direction], direction);
        wing = gp_wing_reverse(wing);
        if (matrix->bytes[at] & GP_VOLUME_NODE) {
            *pointel = at;
            return wing;
        }
        wing = job->extraction->actions[gp_precode_at(matrix, at)].corner[wing];
    }
}

static inline void set_end(gp_node *node, int direction, int64_t far, int way_in, int twist,
                           bool kept) {
    node->far[direction] = (uint32_t)far;
    node->way[direction] = (gp_way){(unsigned)way_in & 7, (unsigned)twist & 3, kept};
}

/* A chain is followed once if both its ends are in the piece, and from each end otherwise. */
GP_CLONED static gpyr_status follow_from(gpyr_context *context, void *user, int64_t begin,
                                         int64_t end) {
    uint8_t *reached = gp_alloc_zeroed(context, end - begin, 1);
    if (!reached) {
        return GPYR_ERROR_MEMORY;
    }
    const following *job = user;
    const gp_boundary_3d matrix = job->extraction->matrix;
    const gp_action *actions = job->extraction->actions;
    for (int64_t k = begin; k < end; k++) {
        gp_node *node = &job->nodes[k];
        const gp_action *action = &actions[node->precode];
        for (unsigned left = action->real; (left &= ~(unsigned)reached[k - begin]);
             left &= left - 1) {
            const int direction = __builtin_ctz(left);
            int64_t pointel = job->extraction->nodes.items[k];
            const int wing = follow(job, &matrix, &pointel, action->ring[direction][0]);
            const int64_t far = gp_rank(job->ranks, pointel);
            const int way_in = gp_wing_linel(wing);
            const uint8_t *ring = actions[job->nodes[far].precode].ring[way_in];
            int twist = 0;
            while (ring[twist] != wing) {
                twist++;
            }
            set_end(node, direction, far, way_in, twist, far >= k);
            if (far >= k && far < end) {
                set_end(&job->nodes[far], way_in, k, direction, twist, false);
                reached[far - begin] |= (uint8_t)(1U << way_in);
            }
        }
    }
    gp_free(reached);
    return GPYR_OK;
}

static gpyr_status run(gpyr_context *context, following *job) {
    const int64_t count = job->extraction->nodes.count;
    GP_TRY(gp_parallel(context, "listing vertices", count, NODES_A_PIECE, enter_nodes, job));
    gp_ranks_close(job->ranks, job->extraction->matrix.pointels, GP_RANK_MEMBERS);
    /* Large pieces follow fewer chains twice. */
    const int64_t share = gp_min(gp_pieces(count, gp_threads(context)), 4 * NODES_A_PIECE);
    return gp_parallel(context, "following edges", count, gp_max(share, FEW_NODES), follow_from,
                       job);
}

gpyr_status gp_follow_chains(gpyr_context *context, const gp_extraction *extraction,
                             gp_node **nodes) {
    following job = {.extraction = extraction,
                     .nodes = gp_alloc(context, extraction->nodes.count, sizeof(gp_node))};
    job.ranks = job.nodes ? gp_ranks_create(context, extraction->matrix.pointels) : NULL;
    const gpyr_status status = job.ranks ? run(context, &job) : GPYR_ERROR_MEMORY;
    gp_free(job.ranks);
    if (status == GPYR_OK) {
        *nodes = job.nodes;
    } else {
        gp_free(job.nodes);
    }
    return status;
}
