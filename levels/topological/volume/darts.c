/* Writing level 3. Its darts are those of the linels that survive, in the order of their grid ids.
 * Removing and contracting edges changes only alpha_1, so the rest is local to each linel. */
#include "gmap/paired.h"
#include "levels/topological/volume/volume.h"

#include <stdatomic.h>

enum { ITEMS_A_PIECE = 1 << 12, WALKS_A_PIECE = 1 << 8, POINTELS_A_PIECE = 1 << 18 };

/* A pointel that has darts in level 3. */
typedef struct site {
    _Atomic uint32_t wings;
    uint32_t first; /* how many wings the sites before it have */
} site;

/* Where the darts at one end of a linel lie among those of its site along that axis. That depends
 * only on the site's eight wings along it. Both lists follow the ring of the linel. */
typedef struct spread {
    uint8_t right[4];  /* the right-handed darts */
    int8_t turn[4][2]; /* how far alpha_2 goes from each of the pair */
} spread;

enum { START, END };

typedef struct writer {
    const gp_extraction *extraction;
    gp_node *nodes;
    gp_ranks *ranks; /* of the sites */
    site *sites;     /* NULL while the ranks are open */
    gp_level level;
    gp_paired arrays;          /* of the level's map */
    spread (*spreads)[2][256]; /* by direction, START or END, and wings */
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
                         &extraction->actions[job->nodes[k].precode],
                         gp_kept_directions(&job->nodes[k]));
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
    return gp_paired_create(context, 3, 2 * wings, &job->level.map, &job->arrays);
}

static spread spread_of(int direction, int end, uint32_t wings) {
    spread made = {0};
    int degree = 0;
    for (int k = 0; k < 4; k++) {
        const int own = gp_ring_wing(direction, k);
        const int wing = end == START ? own : gp_wing_reverse(own);
        if (wings >> wing % 8 & 1) {
            made.right[degree++] =
                (uint8_t)(2 * gp_count_below(wings, wing % 8) + (uint32_t)gp_wing_right_side(wing));
        }
    }
    /* Seen from its end, the ring turns the other way. */
    for (int k = 0; k < degree; k++) {
        const int next = (k + (end == START ? 1 : degree - 1)) % degree;
        const int from = made.right[k];
        const int to = made.right[next] ^ 1;
        made.turn[k][from & 1] = (int8_t)(to - from);
        made.turn[next][to & 1] = (int8_t)(from - to);
    }
    return made;
}

/* The darts at one end of a surviving linel. */
typedef struct tip {
    uint32_t first; /* of the site along the axis */
    const spread *darts;
} tip;

static inline tip tip_of(const writer *job, gp_linel linel, int end) {
    const int64_t step = end == START ? 0 : job->extraction->matrix.step[linel.direction];
    const site *place = site_at(job, linel.pointel + step);
    const uint32_t wings = wings_of(place);
    const int shift = 8 * (linel.direction >> 1);
    return (tip){2 * (place->first + gp_count_below(wings, shift)),
                 &job->spreads[linel.direction][end][wings >> shift & 0xff]};
}

/* Writes alpha_0 and alpha_2 for the darts of a surviving linel, and returns its start. */
static inline tip write_linel(const writer *job, gp_linel linel, int degree) {
    const tip start = tip_of(job, linel, START);
    const tip end = tip_of(job, linel, END);
    const gp_paired arrays = job->arrays;
#pragma GCC unroll 4
    for (int k = 0; k < degree; k++) {
        const uint32_t near = (start.first + start.darts->right[k]) / 2;
        const uint32_t far = (end.first + end.darts->right[k]) / 2;
        arrays.far[0][near] = 2 * far;
        arrays.far[0][far] = 2 * near;
        memcpy(arrays.turn + 2 * (size_t)near, start.darts->turn[k], 2);
        memcpy(arrays.turn + 2 * (size_t)far, end.darts->turn[k], 2);
    }
    return start;
}

/* Notes the right-handed darts, by their wings at a node, of the edge that leaves it in a
 * direction. If the chain keeps the linel at its other end, contraction brings that one here. */
static inline void gather_edge(const writer *job, const gp_node *node, gp_linel linel,
                               const uint8_t *ring, int degree, uint32_t *darts) {
    const gp_way way = node->way[linel.direction];
    if (way.kept) {
        const tip start = write_linel(job, linel, degree);
#pragma GCC unroll 4
        for (int k = 0; k < degree; k++) {
            darts[ring[k]] = start.first + start.darts->right[k];
        }
        return;
    }
    const gp_linel survivor = {job->extraction->nodes.items[node->far[linel.direction]], way.in};
    const tip end = tip_of(job, survivor, END);
    const unsigned twist = way.twist + (unsigned)degree;
#pragma GCC unroll 4
    for (unsigned k = 0; k < (unsigned)degree; k++) {
        darts[ring[k]] = end.first + end.darts->right[(twist - k) % (unsigned)degree];
    }
}

static inline void set_alpha_1(const writer *job, uint32_t dart, uint32_t other) {
    gp_paired_set(job->arrays, 1, dart, other ^ 1);
}

/* The real edges, as if there were no fictive ones. Each node joins the darts of its vertex. */
GP_CLONED static gpyr_status write_nodes(gpyr_context *context, void *user, int64_t begin,
                                         int64_t end) {
    (void)context;
    const writer job = *(const writer *)user;
    uint32_t darts[GP_WINGS] = {0};
    for (int64_t k = begin; k < end; k++) {
        const gp_node *node = &job.nodes[k];
        const gp_action *action = &job.extraction->actions[node->precode];
        uint32_t wings = 0;
        for (unsigned left = action->real; left; left &= left - 1) {
            const gp_linel linel = {job.extraction->nodes.items[k], __builtin_ctz(left)};
            const uint8_t *ring = action->ring[linel.direction];
            if (action->degree[linel.direction] == 3) { /* a constant, so that the loops unroll */
                gather_edge(&job, node, linel, ring, 3, darts);
            } else {
                gather_edge(&job, node, linel, ring, 4, darts);
            }
            wings |= gp_wings_towards(linel.direction);
        }
        for (wings &= action->wings; wings; wings &= wings - 1) {
            const int wing = __builtin_ctz(wings);
            set_alpha_1(&job, darts[wing], darts[action->corner[wing]]);
        }
    }
    return GPYR_OK;
}

/* The right-handed dart of a wing; the left-handed one differs in the last bit. */
static inline uint32_t dart_of(const site *place, int wing) {
    return 2 * (place->first + gp_count_below(wings_of(place), wing)) +
           (uint32_t)gp_wing_right_side(wing);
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
    for (int64_t k = begin; k < end; k++) {
        const gp_linel linel = gp_linel_unpack(job->extraction->fictive_edges.items[k]);
        const uint8_t *ring = gp_action_at(job->extraction, linel.pointel)->ring[linel.direction];
        const int64_t beyond = gp_linel_reverse(&job->extraction->matrix, linel).pointel;
        write_linel(job, linel, 2);
        for (int j = 0; j < 2; j++) {
            connect_fictive_wing(job, linel.pointel, ring[j]);
            connect_fictive_wing(job, beyond, gp_wing_reverse(ring[j]));
        }
    }
    return GPYR_OK;
}

GP_CLONED static gpyr_status link_down(gpyr_context *context, void *user, int64_t begin,
                                       int64_t end) {
    (void)context;
    const writer job = *(const writer *)user;
    for (int64_t block = begin; block < end; block += 32) {
        const gp_ranks ranks = job.ranks[block >> 5];
        const site *place = job.sites + ranks.before;
        for (uint32_t left = ranks.members; left; left &= left - 1, place++) {
            const int64_t first = 2 * GP_WINGS * (block + __builtin_ctz(left));
            int64_t pair = place->first;
            for (uint32_t wings = wings_of(place); wings; wings &= wings - 1) {
                gp_links_set(job.level.down, pair++, first + 2 * __builtin_ctz(wings));
            }
        }
    }
    return GPYR_OK;
}

static gpyr_status list_spreads(gpyr_context *context, writer *job) {
    job->spreads = gp_alloc(context, GP_DIRECTIONS, sizeof *job->spreads);
    for (int direction = 0; job->spreads && direction < GP_DIRECTIONS; direction++) {
        for (uint32_t wings = 0; wings < 256; wings++) {
            job->spreads[direction][START][wings] = spread_of(direction, START, wings);
            job->spreads[direction][END][wings] = spread_of(direction, END, wings);
        }
    }
    return job->spreads ? GPYR_OK : GPYR_ERROR_MEMORY;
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
    GP_TRY(list_spreads(context, job));
    GP_TRY(gp_parallel(context, "sewing real edges", extraction->nodes.count, ITEMS_A_PIECE,
                       write_nodes, job));
    GP_TRY(gp_parallel(context, "sewing fictive edges", extraction->fictive_edges.count,
                       WALKS_A_PIECE, write_fictive, job));
    gp_free(job->nodes); /* the links take their room */
    job->nodes = NULL;
    const int64_t pointels = extraction->matrix.pointels;
    GP_TRY(gp_paired_links(context, job->level.map, 2 * GP_WINGS * pointels, &job->level.down));
    return gp_parallel(context, "linking darts", pointels, POINTELS_A_PIECE, link_down, job);
}

gpyr_status gp_write_darts(gpyr_context *context, const gp_extraction *extraction,
                           gp_level *level) {
    writer job = {.extraction = extraction, .level.uniform = gp_mark_of(GPYR_CONTRACT, 1)};
    const gpyr_status status = run(context, &job);
    gp_free(job.nodes);
    gp_free(job.ranks);
    gp_free(job.sites);
    gp_free(job.spreads);
    if (status == GPYR_OK) {
        *level = job.level;
    } else {
        gp_level_release(&job.level);
    }
    return status;
}
