/* Writing level 3. Its darts are those of the linels that survive, in the order of their grid ids.
 * Removing and contracting edges changes only alpha_1, so the rest is local to each linel. */
#include "levels/topological/volume/volume.h"

#include <stdatomic.h>

enum { ITEMS_A_PIECE = 1 << 12 };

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
static gpyr_status claim_items(gpyr_context *context, void *user, int64_t begin, int64_t end) {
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

static gpyr_status number_darts(gpyr_context *context, writer *job) {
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

/* Writes all but alpha_1 for a wing, given its right-handed dart and those of its neighbours. */
static inline void write_wing(const writer *job, int64_t pointel, int wing, uint32_t dart,
                              uint32_t opposite, uint32_t next, uint32_t previous) {
    uint32_t *right = row_of(job, dart);
    uint32_t *left = row_of(job, dart ^ 1);
    right[0] = opposite ^ 1;
    right[2] = next ^ 1;
    right[3] = dart ^ 1;
    left[0] = opposite;
    left[2] = previous;
    left[3] = dart;
    const gpyr_dart below = 2 * (GP_WINGS * pointel + wing);
    gp_links_set(job->level.down, dart & ~1U, below);
    gp_links_set(job->level.down, dart | 1U, below + 1);
}

/* Writes both ends of a surviving linel; `darts` receives, by wing, those of the near end. */
static inline void write_linel(const writer *job, gp_linel linel, const gp_action *action,
                               uint32_t *darts) {
    const int64_t end = gp_linel_reverse(&job->extraction->matrix, linel).pointel;
    const site *near_site = site_at(job, linel.pointel);
    const site *far_site = site_at(job, end);
    const uint8_t *ring = action->ring[linel.direction];
    const int degree = action->degree[linel.direction];
    uint32_t near[4];
    uint32_t far[4];
    for (int k = 0; k < degree; k++) {
        darts[ring[k]] = near[k] = dart_of(near_site, ring[k]);
        far[k] = dart_of(far_site, gp_wing_reverse(ring[k]));
    }
    for (int k = 0, before = degree - 1; k < degree; before = k++) {
        const int after = k + 1 == degree ? 0 : k + 1;
        write_wing(job, linel.pointel, ring[k], near[k], far[k], near[after], near[before]);
        write_wing(job, end, gp_wing_reverse(ring[k]), far[k], near[k], far[before], far[after]);
    }
}

/* The darts that contraction brings to a node from the surviving linel at the chain's other end. */
static inline void fetch_darts(const writer *job, const gp_node *node, int direction,
                               uint32_t *darts) {
    const gp_extraction *extraction = job->extraction;
    const gp_action *action = &extraction->actions[node->precode];
    const uint32_t far = node->far[direction];
    const int way_in = node->way_in[direction];
    const site *place =
        site_at(job, extraction->nodes.items[far] + extraction->matrix.step[way_in]);
    const uint8_t *far_ring = extraction->actions[job->nodes[far].precode].ring[way_in];
    const int degree = action->degree[direction];
    for (int k = 0, there = node->twist[direction]; k < degree; k++) {
        darts[action->ring[direction][k]] = dart_of(place, gp_wing_reverse(far_ring[there]));
        there = there == 0 ? degree - 1 : there - 1;
    }
}

static inline void set_alpha_1(const writer *job, uint32_t dart, uint32_t other) {
    row_of(job, dart)[1] = other ^ 1;
    row_of(job, dart ^ 1)[1] = other;
}

/* The real edges, as if there were no fictive ones. */
static gpyr_status write_nodes(gpyr_context *context, void *user, int64_t begin, int64_t end) {
    (void)context;
    const writer *job = user;
    for (int64_t k = begin; k < end; k++) {
        const gp_node *node = &job->nodes[k];
        const gp_action *action = &job->extraction->actions[node->precode];
        uint32_t darts[GP_WINGS] = {0};
        uint32_t wings = 0;
        for (unsigned left = action->real; left; left &= left - 1) {
            const gp_linel linel = {job->extraction->nodes.items[k], __builtin_ctz(left)};
            if (node->kept >> linel.direction & 1) {
                write_linel(job, linel, action, darts);
            } else {
                fetch_darts(job, node, linel.direction, darts);
            }
            wings |= action->wings & gp_wings_towards(linel.direction);
        }
        for (; wings; wings &= wings - 1) {
            const int wing = __builtin_ctz(wings);
            set_alpha_1(job, darts[wing], darts[action->corner[wing]]);
        }
    }
    return GPYR_OK;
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

static gpyr_status write_fictive(gpyr_context *context, void *user, int64_t begin, int64_t end) {
    (void)context;
    const writer *job = user;
    const gp_extraction *extraction = job->extraction;
    for (int64_t k = begin; k < end; k++) {
        const gp_linel linel = gp_linel_unpack(extraction->fictive_edges.items[k]);
        const int64_t far = gp_linel_reverse(&extraction->matrix, linel).pointel;
        const gp_action *action = gp_action_at(extraction, linel.pointel);
        uint32_t darts[GP_WINGS];
        write_linel(job, linel, action, darts);
        for (int i = 0; i < 2; i++) {
            connect_fictive_wing(job, linel.pointel, action->ring[linel.direction][i]);
            connect_fictive_wing(job, far, gp_wing_reverse(action->ring[linel.direction][i]));
        }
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
                       ITEMS_A_PIECE, write_fictive, job);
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
