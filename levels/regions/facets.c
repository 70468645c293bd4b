/* From the runs of a level to its facets, and their numbered strips. */
#include "levels/regions/borders.h"

enum { PIXELS_A_PIECE = 1 << 18 };

static int64_t pointel_of_row(const gp_lattice *lattice, int64_t row) {
    return gp_pixel_dart(lattice, row * lattice->size[0]) / lattice->flags;
}

/* Two rows may share a word. */
static void add_facets(const gp_borders *borders, int axis, int64_t from, int64_t to) {
    for (; from < to; from = (from | 63) + 1) {
        __atomic_fetch_or(&borders->facets[(from >> 6) * borders->lattice->dimension + axis],
                          gp_first_bits(to - from) << (from & 63), __ATOMIC_RELAXED);
    }
}

/* Adds the facets between a row and another, which may be GPYR_NONE for the outside. */
static void compare_rows(const gp_borders *borders, int64_t row, int64_t other, int axis,
                         int64_t pointel) {
    static const gp_run outside = {0};
    const gp_run *runs = borders->runs.runs;
    const int64_t *starts = borders->runs.row_start, width = borders->lattice->size[0];
    const gp_run *a = runs + starts[row], *a_last = runs + starts[row + 1] - 1;
    const gp_run *b = other == GPYR_NONE ? &outside : runs + starts[other];
    const gp_run *b_last = other == GPYR_NONE ? b : runs + starts[other + 1] - 1;
    for (int64_t x = 0; x < width;) {
        const int64_t a_end = a < a_last ? a[1].x : width, b_end = b < b_last ? b[1].x : width;
        const int64_t end = gp_min(a_end, b_end);
        if (a->region != b->region) {
            add_facets(borders, axis, pointel + x, pointel + end);
        }
        a += a_end == end;
        b += b_end == end;
        x = end;
    }
}

static gpyr_status trace_rows(gpyr_context *context, void *user, int64_t begin, int64_t end) {
    (void)context;
    const gp_borders *borders = user;
    const gp_lattice *lattice = borders->lattice;
    const gp_runs *all = &borders->runs;
    for (int64_t row = begin; row < end; row++) {
        const int64_t pointel = pointel_of_row(lattice, row), width = lattice->size[0];
        uint32_t region = 0;
        for (int64_t k = all->row_start[row]; k < all->row_start[row + 1]; k++) {
            const int64_t at = pointel + all->runs[k].x;
            add_facets(borders, 0, at, at + (all->runs[k].region != region));
            region = all->runs[k].region;
        }
        add_facets(borders, 0, pointel + width, pointel + width + (region != 0));
        int64_t step = 1;
        for (int axis = 1; axis < lattice->dimension; step *= lattice->size[axis++]) {
            const int64_t place = row / step % lattice->size[axis];
            compare_rows(borders, row, place > 0 ? row - step : GPYR_NONE, axis, pointel);
            if (place == lattice->size[axis] - 1) {
                compare_rows(borders, row, GPYR_NONE, axis, pointel + lattice->stride[axis]);
            }
        }
    }
    return GPYR_OK;
}

typedef struct copying {
    const gp_borders *borders;
    const uint8_t *matrix;
} copying;

/* A scene has its facets already. */
static gpyr_status copy_facets(gpyr_context *context, void *user, int64_t begin, int64_t end) {
    (void)context;
    const copying *job = user;
    const int n = job->borders->lattice->dimension;
    for (int64_t word = begin; word < end; word++) {
        for (int axis = 0; axis < n; axis++) {
            job->borders->facets[word * n + axis] =
                gp_mask(job->matrix + 64 * word, (uint8_t)(GP_FACET << axis));
        }
    }
    return GPYR_OK;
}

/* Returns the number of facets. */
GP_CLONED static int64_t number_strips(gp_borders *borders) {
    const int n = borders->lattice->dimension;
    int64_t facets = 0, strips = 0, across_x = 0;
    for (int64_t word = 0; word <= borders->words; word++) {
        const uint64_t *own = borders->facets + word * n;
        borders->before[word].strips = (uint32_t)strips;
        borders->before[word].across_x = (uint32_t)across_x;
        across_x += gp_popcount(own[0]);
        for (int axis = 0; word < borders->words && axis < n; axis++) {
            const int64_t beside = 64 * word - borders->lattice->stride[axis];
            const uint64_t starts =
                own[axis] & (own[0] | gp_facets_from(borders, n, beside, 0) | 1);
            borders->starts[word * n + axis] = starts;
            strips += gp_popcount(starts);
            facets += gp_popcount(own[axis]);
        }
    }
    borders->strip_count = strips;
    return facets;
}

/* The facet that ends a row leads to the zero that is there. */
static gpyr_status list_regions(gpyr_context *context, void *user, int64_t begin, int64_t end) {
    (void)context;
    const gp_borders *borders = user;
    const gp_runs *all = &borders->runs;
    for (int64_t row = begin; row < end; row++) {
        uint32_t *region = borders->regions + gp_steps_to(borders, all->lattice->dimension,
                                                          pointel_of_row(all->lattice, row));
        for (int64_t k = all->row_start[row]; k < all->row_start[row + 1]; k++, region++) {
            if (all->runs[k].region != 0) {
                *region = all->runs[k].region;
            }
        }
    }
    return GPYR_OK;
}

gpyr_status gp_borders_find_facets(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                                   gp_borders *borders) {
    const gp_lattice *lattice = borders->lattice = gp_frame_of(pyramid)->lattice;
    GP_TRY(gp_runs_find(context, pyramid, level, &borders->runs));
    const int n = lattice->dimension;
    const int64_t words = borders->words = gp_pieces(lattice->pointels, 64);
    const int64_t margin = gp_pieces(2 * lattice->stride[n - 1], 64);
    const int64_t grain = gp_pieces(PIXELS_A_PIECE, lattice->size[0]);
    borders->padded = gp_alloc_zeroed(context, (margin + words + 1) * n, sizeof(uint64_t));
    borders->starts = gp_alloc(context, words * n, sizeof(uint64_t));
    borders->before = gp_alloc(context, words + 1, sizeof *borders->before);
    if (!borders->padded || !borders->starts || !borders->before) {
        return GPYR_ERROR_MEMORY;
    }
    borders->facets = borders->padded + margin * n;
    GP_TRY(borders->runs.borrowed
               ? gp_parallel(context, "finding borders", words, GP_WORDS_A_PIECE, copy_facets,
                             &(copying){borders, gp_scene_of(pyramid)->boundary})
               : gp_parallel(context, "finding borders", borders->runs.rows, grain, trace_rows,
                             borders));
    const int64_t facets = number_strips(borders);
    if (facets > UINT32_MAX) {
        return GP_FAIL(context, GPYR_ERROR_LIMIT,
                       "the borders have %" PRId64
                       " facets; the limit of a table of regions is %" PRIu32,
                       facets, UINT32_MAX);
    }
    borders->regions =
        gp_alloc_zeroed(context, (int64_t)borders->before[words].across_x + 1, sizeof(uint32_t));
    return borders->regions ? gp_parallel(context, "listing regions", borders->runs.rows, grain,
                                          list_regions, borders)
                            : GPYR_ERROR_MEMORY;
}
