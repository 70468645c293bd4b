/* Writing level 3. Its darts are those of the linels that survive, in the order of their grid ids.
 * Removing and contracting edges changes only alpha_1, so the rest is local to each linel. */
#include "levels/topological/volume/volume.h"

#include <stdatomic.h>

enum {
    ITEMS_A_PIECE = 1 << 12,
    WALKS_A_PIECE = 1 << 8,
    AHEAD = 256 /* entries of alpha, to prefetch */
};

/* A pointel that has darts in level 3. */
typedef struct site {
    _Atomic uint32_t wings;
    uint32_t first; /* how many wings the sites before it have */
} site;

typedef struct writer {
    const gp_extraction *extraction;
    gp_node *nodes;
    gp_ranks *ranks; /* of the sites */
    site *sites;     /* NULL while the ranks are open */
    gp_level level;
    uint32_t *alpha; /* of the level's map */
} writer;

static inline uint32_t wings_of(const site *place) {
    return atomic_load_explicit(&place->wings, memory_order_relaxed);
}

static inline site *site_at(const writer *job, int64_t pointel) {
    return &job->sites[gp_rank(job->ranks, pointel)];
}

/* Called twice for all the survivors: to find the sites, and then to fill them. */
static inline void claim(const writer *job, int64_t pointel, uint32_t wings) {
    if (job->sites) {
        atomic_fetch_or_explicit(&site_at(job, pointel)->wings, wings, memory_order_relaxed);
    } else {
        gp_ranks_add(job->ranks, pointel);
    }
}

/* Claims both ends of the linels that leave a pointel in some directions. */
static inline void claim_linels(const writer *job, int64_t pointel, const gp_action *action,
                                unsigned directions) {
    uint32_t near = 0;
    for (; directions; directions &= directions - 1) {
        const int direction = __builtin_ctz(directions);
        const uint32_t wings = action->wings & gp_wings_towards(direction);
        claim(job, pointel + job->extraction->matrix.step[direction],
              direction & 1 ? wings >> 2 : wings << 2);
        near |= wings;
    }
    if (near) {
        claim(job, pointel, near);
    }
}

/* The items are the nodes, and after them the fictive edges. */
GP_CLONED static gpyr_status claim_items(gpyr_context *context, void *user, int64_t begin,
                                         int64_t end) {
    (void)context;
    const writer *job = user;
    const gp_extraction *extraction = job->extraction;
    for (int64_t k = begin; k < end; k++) {
        if (k < extraction->nodes.count) {
            claim_linels(job, extraction->nodes.items[k],
                         &extraction->actions[job->nodes[k].precode], job->nodes[k].kept);
        } else {
            const gp_linel linel =
                gp_linel_unpack(extraction->fictive_edges.items[k - extraction->nodes.count]);
            claim_linels(job, linel.pointel, gp_action_at(extraction, linel.pointel),
                         1U << linel.direction);
        }
    }
    return GPYR_OK;
}

GP_CLONED static gpyr_status number_darts(gpyr_context *context, writer *job) {
    const gp_extraction *extraction = job->extraction;
    const int64_t pointels = extraction->matrix.pointels;
    const int64_t items = extraction->nodes.count + extraction->fictive_edges.count;
    GP_TRY(gp_parallel(context, "placing darts", items, ITEMS_A_PIECE, claim_items, job));
    const int64_t count = gp_ranks_close(job->ranks, pointels, GP_RANK_MEMBERS);
    job->sites = gp_alloc_zeroed(context, count, sizeof *job->sites);
    if (!job->sites) {
        return GPYR_ERROR_MEMORY;
    }
    GP_TRY(gp_parallel(context, "numbering darts", items, ITEMS_A_PIECE, claim_items, job));
    int64_t wings = 0;
    for (int64_t k = 0; k < count; k++) {
        job->sites[k].first = (uint32_t)wings;
        wings += gp_popcount(wings_of(&job->sites[k]));
    }
    GP_TRY(gp_map_allocate(context, 3, 2 * wings, &job->level.map));
    job->alpha = job->level.map->alpha;
    return gp_links_create(context, 2 * wings, 2 * GP_WINGS * pointels, &job->level.down);
}

/* The right-handed dart of a wing; the left-handed one differs in the last bit. */
static inline uint32_t dart_of(const site *place, int wing) {
    return 2 * (place->first + gp_count_below(wings_of(place), wing)) +
           (uint32_t)gp_wing_right_side(wing);
}

static inline uint32_t *row_of(const writer *job, uint32_t dart) {
    return job->alpha + 4 * (size_t)dart;
}

/* The right-handed darts of the edges that meet at a vertex, by their wings there. */
typedef struct fan {
    uint32_t dart[GP_WINGS];
    uint32_t opposite[GP_WINGS]; /* at the other end of the surviving linel */
} fan;

/* Enters one end of a surviving linel, and links its darts down. `wings` are that end's, in the
 * order of the vertex's `ring`. */
static inline void gather_end(const writer *job, gp_linel linel, const uint8_t *wings,
                              const uint8_t *ring, int degree, fan *edges) {
    const site *near = site_at(job, linel.pointel);
    const site *far = site_at(job, gp_linel_reverse(&job->extraction->matrix, linel).pointel);
    const gp_links down = job->level.down;
    for (int k = 0; k < degree; k++) {
        const int wing = wings[k];
        const uint32_t dart = edges->dart[ring[k]] = dart_of(near, wing);
        edges->opposite[ring[k]] = dart_of(far, gp_wing_reverse(wing));
        const gpyr_dart below = 2 * (GP_WINGS * linel.pointel + wing);
        gp_links_set(down, dart & ~1U, below);
        gp_links_set(down, (dart & ~1U) + 1, below + 1);
    }
}

/* Contraction brings to a node the far end of the linel that survives at the chain's other end. */
static inline void gather_contracted(const writer *job, const gp_node *node, int direction,
                                     fan *edges) {
    const gp_extraction *extraction = job->extraction;
    const gp_action *action = &extraction->actions[node->precode];
    const uint32_t far = node->far[direction];
    const gp_linel survivor = {extraction->nodes.items[far], node->way_in[direction]};
    const uint8_t *far_ring = extraction->actions[job->nodes[far].precode].ring[survivor.direction];
    const int degree = action->degree[direction];
    uint8_t wings[4];
    for (int k = 0, there = node->twist[direction]; k < degree; k++) {
        wings[k] = (uint8_t)gp_wing_reverse(far_ring[there]);
        there = there == 0 ? degree - 1 : there - 1;
    }
    gather_end(job, gp_linel_reverse(&extraction->matrix, survivor), wings, action->ring[direction],
               degree, edges);
}

/* Writes the darts of the edge that leaves a vertex in a direction. */
static inline void write_end(const writer *job, const gp_action *action, int direction, int degree,
                             const fan *edges) {
    uint32_t darts[4];
    uint32_t opposite[4];
    uint32_t corner[4];
    for (int k = 0; k < degree; k++) {
        const int wing = action->ring[direction][k];
        darts[k] = edges->dart[wing];
        opposite[k] = edges->opposite[wing];
        corner[k] = edges->dart[action->corner[wing]];
    }
    __builtin_prefetch(row_of(job, darts[0]) + AHEAD, 1);
    __builtin_prefetch(row_of(job, darts[degree - 1]) + AHEAD, 1);
    for (int k = 0; k < degree; k++) {
        uint32_t *right = row_of(job, darts[k]);
        uint32_t *left = row_of(job, darts[k] ^ 1);
        right[0] = opposite[k] ^ 1;
        right[1] = corner[k] ^ 1;
        right[2] = darts[(k + 1) % degree] ^ 1;
        right[3] = darts[k] ^ 1;
        left[0] = opposite[k];
        left[1] = corner[k];
        left[2] = darts[(k + degree - 1) % degree];
        left[3] = darts[k];
    }
}

/* The real edges, as if there were no fictive ones. Each node writes the darts of its vertex. */
GP_CLONED static gpyr_status write_nodes(gpyr_context *context, void *user, int64_t begin,
                                         int64_t end) {
    (void)context;
    const writer job = *(const writer *)user;
    fan edges = {0};
    for (int64_t k = begin; k < end; k++) {
        const gp_node *node = &job.nodes[k];
        const gp_action *action = &job.extraction->actions[node->precode];
        for (unsigned left = action->real; left; left &= left - 1) {
            const gp_linel linel = {job.extraction->nodes.items[k], __builtin_ctz(left)};
            const uint8_t *ring = action->ring[linel.direction];
            if (node->kept >> linel.direction & 1) {
                gather_end(&job, linel, ring, ring, action->degree[linel.direction], &edges);
            } else {
                gather_contracted(&job, node, linel.direction, &edges);
            }
        }
        for (unsigned left = action->real; left; left &= left - 1) {
            const int direction = __builtin_ctz(left);
            if (action->degree[direction] == 3) { /* a constant, so that the loops unroll */
                write_end(&job, action, direction, 3, &edges);
            } else {
                write_end(&job, action, direction, 4, &edges);
            }
        }
    }
    return GPYR_OK;
}

static inline void set_alpha_1(const writer *job, uint32_t dart, uint32_t other) {
    row_of(job, dart)[1] = other ^ 1;
    row_of(job, dart ^ 1)[1] = other;
}

/* The connecting walk of alpha_1 in level 2, across contracted linels. */
static void connect_fictive_wing(const writer *job, int64_t pointel, int wing) {
    const gp_boundary_3d *matrix = &job->extraction->matrix;
    const uint32_t dart = dart_of(site_at(job, pointel), wing);
    const gp_action *action = NULL;
    for (;; wing = gp_wing_reverse(wing)) {
        action = gp_action_at(job->extraction, pointel);
        wing = gp_corner(action->wings, gp_ridges_at(matrix, pointel), wing);
        if (gp_ranks_has(job->ranks, pointel) && (wings_of(site_at(job, pointel)) >> wing & 1)) {
            break;
        }
        pointel += matrix->step[gp_wing_linel(wing)];
    }
    const uint32_t other = dart_of(site_at(job, pointel), wing);
    set_alpha_1(job, dart, other);
    /* A fictive wing makes the walk back itself, perhaps on another thread. */
    if (action->real >> gp_wing_linel(wing) & 1) {
        set_alpha_1(job, other, dart);
    }
}

/* Writes one end of a fictive edge, and then puts its alpha_1 right. */
static void write_fictive_end(const writer *job, gp_linel linel) {
    const gp_action *action = gp_action_at(job->extraction, linel.pointel);
    const uint8_t *ring = action->ring[linel.direction];
    fan edges = {0};
    gather_end(job, linel, ring, ring, 2, &edges);
    write_end(job, action, linel.direction, 2, &edges);
    connect_fictive_wing(job, linel.pointel, ring[0]);
    connect_fictive_wing(job, linel.pointel, ring[1]);
}

static gpyr_status write_fictive(gpyr_context *context, void *user, int64_t begin, int64_t end) {
    (void)context;
    const writer *job = user;
    for (int64_t k = begin; k < end; k++) {
        const gp_linel linel = gp_linel_unpack(job->extraction->fictive_edges.items[k]);
        write_fictive_end(job, linel);
        write_fictive_end(job, gp_linel_reverse(&job->extraction->matrix, linel));
    }
    return GPYR_OK;
}

static gpyr_status run(gpyr_context *context, writer *job) {
    const gp_extraction *extraction = job->extraction;
    const int64_t least = 12 * extraction->chains + 8 * extraction->fictive_edges.count;
    if (least > GPYR_MAX_STORED_DARTS) {
        return GP_FAIL(context, GPYR_ERROR_LIMIT,
                       "the topological map has at least %" PRId64 " darts; the limit is %" PRId64,
                       least, GPYR_MAX_STORED_DARTS);
    }
    GP_TRY(gp_follow_chains(context, extraction, &job->nodes));
    job->ranks = gp_ranks_create(context, extraction->matrix.pointels);
    GP_TRY(job->ranks ? number_darts(context, job) : GPYR_ERROR_MEMORY);
    GP_TRY(gp_parallel(context, "sewing real edges", extraction->nodes.count, ITEMS_A_PIECE,
                       write_nodes, job));
    return gp_parallel(context, "sewing fictive edges", extraction->fictive_edges.count,
                       WALKS_A_PIECE, write_fictive, job);
}

gpyr_status gp_write_darts(gpyr_context *context, const gp_extraction *extraction,
                           gp_level *level) {
    writer job = {.extraction = extraction, .level.uniform = gp_mark_of(GPYR_CONTRACT, 1)};
    const gpyr_status status = run(context, &job);
    gp_free(job.nodes);
    gp_free(job.ranks);
    gp_free(job.sites);
    if (status == GPYR_OK) {
        *level = job.level;
    } else {
        gp_level_release(&job.level);
    }
    return status;
}
