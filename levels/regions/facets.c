/* From the region of each pixel to numbered facets. */
#include "levels/regions/borders.h"
#include "levels/regions/runs.h"

enum { POINTELS_A_PIECE = 1 << 18 };

typedef struct filling {
    const gpyr_pyramid *pyramid;
    int level;
    const gp_borders *borders;
} filling;

static gpyr_status fill_rows(gpyr_context *context, void *user, int64_t begin, int64_t end) {
    (void)context;
    const filling *job = user;
    const gp_lattice *lattice = job->borders->lattice;
    const int64_t width = lattice->size[0];
    for (int64_t row = begin; row < end; row++) {
        uint32_t *regions =
            job->borders->region + gp_pixel_dart(lattice, row * width) / lattice->flags;
        gp_level_row(job->pyramid, job->level, row, regions);
    }
    return GPYR_OK;
}

GP_CLONED static gpyr_status compare_regions(gpyr_context *context, void *user, int64_t begin,
                                             int64_t end) {
    (void)context;
    const gp_borders *borders = user;
    const uint32_t *region = borders->region;
    uint8_t *matrix = borders->matrix;
    for (int axis = 0; axis < borders->lattice->dimension; axis++) {
        const uint32_t *before = region - borders->lattice->stride[axis];
        const uint8_t facet = (uint8_t)(GP_FACET << axis);
#pragma omp simd
        for (int64_t pointel = begin; pointel < end; pointel++) {
            matrix[pointel] |= region[pointel] != before[pointel] ? facet : 0;
        }
    }
    return GPYR_OK;
}

GP_CLONED static gpyr_status number_facets(gpyr_context *context, gp_borders *borders) {
    const int64_t words = gp_pieces(borders->lattice->pointels, 8);
    borders->facets_before = gp_alloc(context, words, sizeof *borders->facets_before);
    if (!borders->facets_before) {
        return GPYR_ERROR_MEMORY;
    }
    int64_t count = 0;
    for (int64_t word = 0; word < words; word++) {
        borders->facets_before[word] = (uint32_t)count;
        count += gp_popcount(gp_word(borders->matrix + 8 * word));
    }
    borders->facet_count = count;
    return count <= UINT32_MAX ? GPYR_OK
                               : GP_FAIL(context, GPYR_ERROR_LIMIT,
                                         "the borders have %" PRId64 " facets; the limit of a "
                                         "table of regions is %" PRIu32,
                                         count, UINT32_MAX);
}

gpyr_status gp_borders_find_facets(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                                   gp_borders *borders) {
    const gp_lattice *lattice = borders->lattice = gp_frame_of(pyramid)->lattice;
    const int64_t margin = lattice->stride[lattice->dimension - 1];
    borders->padded = gp_alloc_zeroed(context, margin + lattice->pointels, sizeof(uint32_t));
    borders->matrix = borders->padded ? gp_boundary_create(context, lattice) : NULL;
    if (!borders->matrix) {
        return GPYR_ERROR_MEMORY;
    }
    borders->region = borders->padded + margin;
    GP_TRY(gp_parallel(context, "listing regions", lattice->pixels / lattice->size[0],
                       gp_pieces(POINTELS_A_PIECE, lattice->size[0]), fill_rows,
                       &(filling){pyramid, level, borders}));
    GP_TRY(gp_parallel(context, "finding borders", lattice->pointels, POINTELS_A_PIECE,
                       compare_regions, borders));
    return number_facets(context, borders);
}

gpyr_status gp_borders_visit(gpyr_context *context, const gp_borders *borders, const char *task,
                             gp_border_pass *pass, void *user) {
    const int64_t pointels = borders->lattice->pointels;
    for (int64_t begin = 0; begin < pointels; begin += POINTELS_A_PIECE) {
        GP_TRY(gp_progress(context, task, begin, pointels));
        pass(borders, user, begin, gp_min(begin + POINTELS_A_PIECE, pointels));
    }
    return GPYR_OK;
}

typedef struct sharing {
    const gp_borders *borders;
    gp_border_pass *pass;
    void *user;
} sharing;

static gpyr_status pass_piece(gpyr_context *context, void *user, int64_t begin, int64_t end) {
    (void)context;
    const sharing *job = user;
    job->pass(job->borders, job->user, begin, end);
    return GPYR_OK;
}

gpyr_status gp_borders_share(gpyr_context *context, const gp_borders *borders, const char *task,
                             gp_border_pass *pass, void *user) {
    return gp_parallel(context, task, borders->lattice->pointels, POINTELS_A_PIECE, pass_piece,
                       &(sharing){borders, pass, user});
}
