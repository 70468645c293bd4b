/* Fitting every chain of an image, in parallel.
 *
 * Chains share only their anchors, and each is fitted in one fixed direction, so its vertices do
 * not depend on which thread finds it. Chains between anchors go first, then the loops that have
 * none. The vertices are copied into the boundary matrix only when all are known. */
#include "levels/modeler/chain.h"

enum { POINTELS_A_PIECE = 1 << 16, PIECES_OF_REGIONS = 256 };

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
    /* The leading 1 tells lengths apart, and a key from an empty entry. */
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
                              gp_chain *chain) {
    const int64_t stride = job->scene->frame.lattice->stride[1];
    mark(job, anchor, gp_spot_bits(GP_CENTRE));
    unsigned precode = gp_precode(job->scene->boundary, stride, anchor);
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

/* A bit for each of 64 pointels that is an anchor, up to `end`. */
static uint64_t anchors_from(const gp_scene *scene, int64_t block, int64_t end) {
    const int64_t width = scene->frame.lattice->size[0];
    const int64_t last = scene->frame.lattice->pointels - 1;
    const int64_t corners[4] = {0, width, last - width, last};
    uint64_t anchors = gp_junctions(gp_precodes_at(scene, block, end));
    for (int k = 0; k < 4; k++) {
        if (corners[k] >= block && corners[k] < gp_min(block + GP_MASK_WIDTH, end)) {
            anchors |= UINT64_C(1) << (corners[k] - block);
        }
    }
    return anchors;
}

static gpyr_status fit_anchored(gpyr_context *context, void *user, int64_t begin, int64_t end) {
    recognition *job = user;
    gp_chain chain = {0};
    gpyr_status status = GPYR_OK;
    for (int64_t block = begin; block < end && status == GPYR_OK; block += GP_MASK_WIDTH) {
        uint64_t anchors = anchors_from(job->scene, block, end);
        for (; anchors && status == GPYR_OK; anchors &= anchors - 1) {
            status = fit_around(context, job, block + __builtin_ctzll(anchors), &chain);
        }
    }
    gp_chain_free(&chain);
    return status;
}

static gpyr_status fit_loop(gpyr_context *context, recognition *job, int64_t pointel,
                            gp_chain *chain) {
    GP_TRY(gp_chain_walk(context, job->scene, pointel, GP_EAST, chain));
    const int64_t start = gp_loop_start(chain);
    if (start != pointel) {
        GP_TRY(gp_chain_walk(context, job->scene, start, GP_EAST, chain));
    }
    return fit(context, job, chain);
}

/* What the anchors' chains left unvisited are loops, each the outer border of one region. */
static gpyr_status fit_loops(gpyr_context *context, void *user, int64_t begin, int64_t end) {
    recognition *job = user;
    gp_chain chain = {0};
    gpyr_status status = GPYR_OK;
    for (int64_t region = begin + 1; region <= end && status == GPYR_OK; region++) {
        const int64_t pointel = gp_first_pointel(job->scene, region);
        if (!is_visited(job, pointel)) {
            status = fit_loop(context, job, pointel, &chain);
        }
    }
    gp_chain_free(&chain);
    return status;
}

static gpyr_status copy_vertices(gpyr_context *context, void *user, int64_t begin, int64_t end) {
    (void)context;
    const uint8_t *marks = ((const recognition *)user)->marks;
    uint8_t *boundary = ((const recognition *)user)->scene->boundary;
#pragma omp simd
    for (int64_t i = begin; i < end; i++) {
        boundary[i] = (uint8_t)((boundary[i] & ~GP_VERTEX_BITS) | (marks[i] & GP_VERTEX_BITS));
    }
    return GPYR_OK;
}

static gpyr_status fit_all(gpyr_context *context, recognition *job) {
    const int64_t pointels = job->scene->frame.lattice->pointels;
    const int64_t regions = job->scene->region_count;
    /* A small image is one piece; in a large one, a few loops may be all the work. */
    const int64_t pieces = gp_min(gp_pieces(pointels, POINTELS_A_PIECE), PIECES_OF_REGIONS);
    GP_TRY(gp_parallel(context, "recognising segments", pointels, POINTELS_A_PIECE, fit_anchored,
                       job));
    GP_TRY(gp_parallel(context, "recognising segments on loops", regions,
                       gp_pieces(regions, pieces), fit_loops, job));
    return gp_parallel(context, "placing vertices", pointels, 16 * POINTELS_A_PIECE, copy_vertices,
                       job);
}

gpyr_status gp_modeler_recognise(gpyr_context *context, gp_scene *scene) {
    const int64_t entries = gp_min(scene->facet_count, MOST_ENTRIES);
    recognition job = {.scene = scene, .entries = (uint64_t)entries};
    job.marks = gp_alloc_zeroed(context, scene->frame.lattice->pointels, 1);
    job.memory = job.marks ? gp_alloc_zeroed(context, entries, sizeof *job.memory) : NULL;
    const gpyr_status status = job.memory ? fit_all(context, &job) : GPYR_ERROR_MEMORY;
    gp_free(job.marks);
    gp_free(job.memory);
    return status;
}
