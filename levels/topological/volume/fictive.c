/* The fictive edges of level 2, and the linels of them that level 3 keeps.
 *
 * A face of a map must be a disk, so one with several borders or with handles needs edges that
 * lie between no two faces. The linels of degree two that merge no faces are the cuts and the
 * forest of the actions. Those of the forest that do not dangle lie on the way from a cut to a
 * real edge or to a root, so only those ways are drawn, and then pruned from the roots. Level 3
 * contracts all of them that it can without merging two vertices on real edges. */
#include "levels/topological/volume/volume.h"

enum { BETWEEN_REPORTS = 1 << 16 };

typedef struct drawing {
    gp_extraction *extraction;
    const gp_boundary_3d *matrix;
    gpyr_list drawn; /* linels, of which some are erased again */
} drawing;

static uint8_t *byte_of(const gp_boundary_3d *matrix, gp_linel linel) {
    return matrix->bytes + (linel.direction & 1 ? gp_linel_reverse(matrix, linel) : linel).pointel;
}

static uint8_t bit_of(gp_linel linel) {
    return (uint8_t)(GP_RIDGE << linel.direction / 2);
}

static bool is_drawn(const gp_boundary_3d *matrix, gp_linel linel) {
    return *byte_of(matrix, linel) & bit_of(linel);
}

static gpyr_status draw(gpyr_context *context, drawing *job, gp_linel linel) {
    *byte_of(job->matrix, linel) |= bit_of(linel);
    return gpyr_list_push(context, &job->drawn, gp_linel_pack(linel));
}

/* The drawn and the real linels of the vertex at the start of a linel. */
static unsigned edges_at(const drawing *job, gp_linel linel) {
    return gp_ridges_at(job->matrix, linel.pointel) &
           gp_action_star(gp_action_at(job->extraction, linel.pointel), linel.direction);
}

static bool is_single(unsigned set) {
    return set && !(set & (set - 1));
}

/* Draws the forest from the start of a linel on, as far as it goes or is not drawn yet. */
static gpyr_status draw_onward(gpyr_context *context, drawing *job, gp_linel from) {
    for (;;) {
        const gp_action *action = gp_action_at(job->extraction, from.pointel);
        const unsigned onward = action->tree & gp_action_star(action, from.direction);
        if (!onward) {
            return GPYR_OK;
        }
        const gp_linel next = {from.pointel, __builtin_ctz(onward)};
        if (is_drawn(job->matrix, next)) {
            return GPYR_OK;
        }
        GP_TRY(draw(context, job, next));
        from = gp_linel_reverse(job->matrix, next);
    }
}

static gpyr_status draw_cuts(gpyr_context *context, drawing *job) {
    const gpyr_list *cuts = &job->extraction->cuts;
    for (int64_t k = 0; k < cuts->count; k++) {
        if (k % BETWEEN_REPORTS == 0) {
            GP_TRY(gp_progress(context, "drawing fictive edges", k, cuts->count));
        }
        const gp_linel cut = gp_linel_unpack(cuts->items[k]);
        GP_TRY(draw(context, job, cut));
        GP_TRY(draw_onward(context, job, cut));
        GP_TRY(draw_onward(context, job, gp_linel_reverse(job->matrix, cut)));
    }
    return GPYR_OK;
}

/* A root has a linel in each negative direction. */
static gp_linel root_linel(const drawing *job, int64_t k) {
    return (gp_linel){job->extraction->roots.items[k], 1};
}

/* A root that nothing leads to is on a sphere, which needs one edge to keep its face. */
static gpyr_status draw_spheres(gpyr_context *context, drawing *job) {
    for (int64_t k = 0; k < job->extraction->roots.count; k++) {
        if (!edges_at(job, root_linel(job, k))) {
            GP_TRY(draw(context, job, root_linel(job, k)));
        }
    }
    return GPYR_OK;
}

/* Erases what dangles from a vertex, but never the last edge of a sphere. */
static void prune(const drawing *job, gp_linel from) {
    for (unsigned edges = edges_at(job, from); is_single(edges);) {
        from = gp_linel_reverse(job->matrix, (gp_linel){from.pointel, __builtin_ctz(edges)});
        edges = edges_at(job, from) & ~(1U << from.direction);
        if (edges) {
            *byte_of(job->matrix, from) &= (uint8_t)~bit_of(from);
        }
        if (gp_action_at(job->extraction, from.pointel)->real) {
            return;
        }
    }
}

/* Forgets the erased linels, and gathers the ends of the others. */
static void gather(drawing *job, gp_ranks *ends) {
    int64_t count = 0;
    for (int64_t k = 0; k < job->drawn.count; k++) {
        const gp_linel linel = gp_linel_unpack(job->drawn.items[k]);
        if (is_drawn(job->matrix, linel)) {
            job->drawn.items[count++] = job->drawn.items[k];
            gp_ranks_add(ends, linel.pointel);
            gp_ranks_add(ends, gp_linel_reverse(job->matrix, linel).pointel);
        }
    }
    job->extraction->fictive_linels = job->drawn.count = count;
}

/* A number for the vertex at the start of a linel. All on real edges are 0: no two may merge. */
static uint32_t vertex_of(const gp_action *action, const gp_ranks *ends, gp_linel linel) {
    return action->real
               ? 0
               : 1 + 2 * gp_rank(ends, linel.pointel) + (action->twin >> linel.direction & 1);
}

/* Level 3 contracts a spanning forest, except the one edge of a sphere. */
static gpyr_status choose_survivors(gpyr_context *context, const drawing *job, const gp_ranks *ends,
                                    uint32_t *forest) {
    for (int64_t k = 0; k < job->drawn.count; k++) {
        if (k % BETWEEN_REPORTS == 0) {
            GP_TRY(gp_progress(context, "contracting fictive edges", k, job->drawn.count));
        }
        const gp_linel linel = gp_linel_unpack(job->drawn.items[k]);
        const gp_linel back = gp_linel_reverse(job->matrix, linel);
        const gp_action *near = gp_action_at(job->extraction, linel.pointel);
        const gp_action *far = gp_action_at(job->extraction, back.pointel);
        const bool alone = is_single(edges_at(job, linel));
        if (!gp_forest_join(forest, vertex_of(near, ends, linel), vertex_of(far, ends, back)) ||
            alone) {
            GP_TRY(gpyr_list_push(context, &job->extraction->fictive_edges, job->drawn.items[k]));
        }
    }
    return GPYR_OK;
}

static gpyr_status contract(gpyr_context *context, drawing *job, gp_ranks *ends) {
    gather(job, ends);
    const int64_t vertices = 1 + 2 * gp_ranks_close(ends, job->matrix->pointels, GP_RANK_MEMBERS);
    if (vertices > UINT32_MAX) {
        return GP_FAIL(context, GPYR_ERROR_LIMIT, "the fictive edges have too many linels");
    }
    uint32_t *forest = gp_forest_create(context, vertices);
    const gpyr_status status =
        forest ? choose_survivors(context, job, ends, forest) : GPYR_ERROR_MEMORY;
    gp_free(forest);
    return status;
}

GP_CLONED static gpyr_status run(gpyr_context *context, drawing *job) {
    GP_TRY(draw_cuts(context, job));
    GP_TRY(draw_spheres(context, job));
    if (job->drawn.count == 0) {
        return GPYR_OK;
    }
    for (int64_t k = 0; k < job->extraction->roots.count; k++) {
        prune(job, root_linel(job, k));
    }
    gp_ranks *ends = gp_ranks_create(context, job->matrix->pointels);
    const gpyr_status status = ends ? contract(context, job, ends) : GPYR_ERROR_MEMORY;
    gp_free(ends);
    return status;
}

gpyr_status gp_draw_fictive_edges(gpyr_context *context, gp_extraction *extraction) {
    drawing job = {.extraction = extraction, .matrix = &extraction->matrix};
    const gpyr_status status = run(context, &job);
    gpyr_list_free(&job.drawn);
    return status;
}
