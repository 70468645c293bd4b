/* Fitting every chain of an image, in parallel. */
#include "levels/modeler/chain.h"

enum { POINTELS_A_PIECE = 1 << 16, LOOPS_A_PIECE = 64 };

/* Beside the vertex bits in `marks`: the pointel's chain has been found. */
enum { VISITED = 1 };

/* Short chains recur, so their answers are remembered. An entry is one word, which threads can
 * share without a lock: the directions in its low KEY_BITS, then four bits for each inner pointel.
 */
enum { LONGEST_REMEMBERED = 11, KEY_BITS = 2 * LONGEST_REMEMBERED + 1, MOST_ENTRIES = 1 << 17 };

typedef struct recognition {
    gp_scene *scene;
    uint8_t *marks; /* by pointel; apart from the matrix, which other threads are reading */
    uint64_t *memory;
    uint64_t entries;
    gpyr_list loops; /* the start of each */
} recognition;

static void mark(recognition *job, int64_t pointel, uint8_t vertex) {
    __atomic_store_n(&job->marks[pointel], vertex | VISITED, __ATOMIC_RELAXED);
}

static bool is_visited(const recognition *job, int64_t pointel) {
    return __atomic_load_n(&job->marks[pointel], __ATOMIC_RELAXED) != 0;
}

static void mark_chain(recognition *job, const gp_chain *chain) {
    mark(job, chain->steps[0].pointel, gp_spot_bits(GP_CENTRE));
    for (int64_t i = 1; i < chain->length; i++) {
        mark(job, chain->steps[i].pointel, chain->steps[i].vertex);
    }
}

/* gp_chain_search() of the inner pointels, through the memory. */
static gpyr_status search_short(gpyr_context *context, recognition *job, gp_chain *chain) {
    uint64_t key = 1;
    for (int64_t i = 0; i < chain->length; i++) {
        key = key << 2 | chain->steps[i].direction;
    }
    uint64_t *slot = &job->memory[(uint32_t)(key * 0x9e3779b1) * job->entries >> 32];
    uint64_t entry = __atomic_load_n(slot, __ATOMIC_RELAXED);
    if (entry % (1 << KEY_BITS) == key) {
        entry >>= KEY_BITS;
        for (int64_t i = 1; i < chain->length; i++, entry >>= 4) {
            chain->steps[i].vertex = (uint8_t)(entry << 4);
        }
        return GPYR_OK;
    }
    GP_TRY(gp_chain_search(context, chain));
    entry = 0;
    for (int64_t i = chain->length - 1; i > 0; i--) {
        entry = entry << 4 | chain->steps[i].vertex >> 4;
    }
    __atomic_store_n(slot, entry << KEY_BITS | key, __ATOMIC_RELAXED);
    return GPYR_OK;
}

static gpyr_status fit(gpyr_context *context, recognition *job, gp_chain *chain) {
    GP_TRY(chain->length <= LONGEST_REMEMBERED ? search_short(context, job, chain)
                                               : gp_chain_search(context, chain));
    mark_chain(job, chain);
    return GPYR_OK;
}

/* A chain is met at both its ends. Seeing that the other end has done it only saves a walk. */
static gpyr_status fit_around(gpyr_context *context, recognition *job, int64_t anchor,
                              unsigned precode, gp_chain *chain) {
    const int64_t stride = job->scene->frame.lattice->stride[1];
    mark(job, anchor, gp_spot_bits(GP_CENTRE));
    for (; precode; precode &= precode - 1) {
        const int direction = __builtin_ctz(precode);
        if (!is_visited(job, anchor + gp_stride_towards(stride, direction))) {
            GP_TRY(gp_chain_walk(context, job->scene, anchor, direction, chain));
            if (chain->length > 1 && gp_chain_runs_forward(chain)) {
                GP_TRY(fit(context, job, chain));
            }
        }
    }
    return GPYR_OK;
}

static gpyr_status fit_anchored(gpyr_context *context, void *user, int64_t begin, int64_t end) {
    recognition *job = user;
    const gp_lattice *lattice = job->scene->frame.lattice;
    const uint8_t *boundary = job->scene->boundary;
    const int64_t stride = lattice->stride[1];
    gp_chain chain = {0};
    gpyr_status status = GPYR_OK;
    for (int64_t pointel = begin; pointel < end && status == GPYR_OK; pointel++) {
        const unsigned precode = gp_precode(boundary, stride, pointel);
        if (gp_is_anchor(lattice, precode, pointel)) {
            status = fit_around(context, job, pointel, precode, &chain);
        }
    }
    gp_chain_free(&chain);
    return status;
}

/* What the anchors' chains left unvisited are loops, each met first at a top left corner. */
static gpyr_status find_loops(gpyr_context *context, recognition *job) {
    const int corner = GP_EAST_LINEL | GP_SOUTH_LINEL;
    const uint8_t *boundary = job->scene->boundary;
    uint8_t *marks = job->marks;
    const int64_t pointels = job->scene->frame.lattice->pointels;
    gp_chain chain = {0};
    gpyr_status status = GPYR_OK;
    for (int64_t pointel = 0; pointel < pointels && status == GPYR_OK; pointel++) {
        if (((~boundary[pointel] & corner) | marks[pointel]) != 0) {
            continue;
        }
        status = gp_chain_walk(context, job->scene, pointel, GP_EAST, &chain);
        if (status == GPYR_OK) {
            for (int64_t i = 0; i < chain.length; i++) {
                marks[chain.steps[i].pointel] = VISITED;
            }
            status = gpyr_list_push(context, &job->loops, gp_loop_start(&chain));
        }
    }
    gp_chain_free(&chain);
    return status;
}

static gpyr_status fit_loops(gpyr_context *context, void *user, int64_t begin, int64_t end) {
    recognition *job = user;
    gp_chain chain = {0};
    gpyr_status status = GPYR_OK;
    for (int64_t i = begin; i < end && status == GPYR_OK; i++) {
        status = gp_chain_walk(context, job->scene, job->loops.items[i], GP_EAST, &chain);
        if (status == GPYR_OK) {
            status = fit(context, job, &chain);
        }
    }
    gp_chain_free(&chain);
    return status;
}

static void copy_vertices(const uint8_t *restrict marks, uint8_t *restrict boundary,
                          int64_t pointels) {
    for (int64_t i = 0; i < pointels; i++) {
        boundary[i] = (uint8_t)((boundary[i] & ~GP_VERTEX_BITS) | (marks[i] & GP_VERTEX_BITS));
    }
}

static gpyr_status fit_all(gpyr_context *context, recognition *job) {
    const int64_t pointels = job->scene->frame.lattice->pointels;
    GP_TRY(gp_parallel(context, "recognising segments", pointels, POINTELS_A_PIECE, fit_anchored,
                       job));
    GP_TRY(find_loops(context, job));
    GP_TRY(gp_parallel(context, "recognising segments on loops", job->loops.count, LOOPS_A_PIECE,
                       fit_loops, job));
    copy_vertices(job->marks, job->scene->boundary, pointels);
    return GPYR_OK;
}

gpyr_status gp_modeler_recognise(gpyr_context *context, gp_scene *scene) {
    const int64_t entries = gp_min(scene->facet_count, MOST_ENTRIES);
    recognition job = {.scene = scene, .entries = (uint64_t)entries};
    job.marks = gp_alloc_zeroed(context, scene->frame.lattice->pointels, 1);
    job.memory = job.marks ? gp_alloc_zeroed(context, entries, sizeof *job.memory) : NULL;
    const gpyr_status status = job.memory ? fit_all(context, &job) : GPYR_ERROR_MEMORY;
    gp_free(job.marks);
    gp_free(job.memory);
    gpyr_list_free(&job.loops);
    return status;
}
