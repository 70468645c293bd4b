#include "levels/regions/runs.h"

enum { PIXELS_A_PIECE = 1 << 17 };

/* The region of each pixel of a row. */
static void level_row(const gpyr_pyramid *pyramid, int level, int64_t row, uint32_t *regions) {
    const gp_geometry *geometry = pyramid->scheme->geometry;
    if (geometry->row_regions) {
        geometry->row_regions(pyramid, level, row, regions);
        return;
    }
    const int64_t width = gp_frame_of(pyramid)->lattice->size[0];
    for (int64_t x = 0; x < width; x++) {
        regions[x] = (uint32_t)geometry->pixel_region(pyramid, level, row * width + x);
    }
}

typedef struct encoding {
    const gpyr_pyramid *pyramid;
    int level;
    gp_runs *made;
} encoding;

/* Called twice: to count each row's runs into the next row's start, and then to write them. */
static gpyr_status encode_rows(gpyr_context *context, void *user, int64_t begin, int64_t end) {
    const encoding *job = user;
    gp_runs *made = job->made;
    const int64_t width = made->lattice->size[0];
    uint32_t *regions = gp_alloc(context, width, sizeof *regions);
    if (!regions) {
        return GPYR_ERROR_MEMORY;
    }
    for (int64_t row = begin; row < end; row++) {
        level_row(job->pyramid, job->level, row, regions);
        int64_t count = 0;
        for (int64_t x = 0; x < width; x++) {
            const bool starts = x == 0 || regions[x] != regions[x - 1];
            if (starts && made->runs) {
                made->runs[made->row_start[row] + count] = (gp_run){(uint32_t)x, regions[x]};
            }
            count += starts;
        }
        if (!made->runs) {
            made->row_start[row + 1] = count;
        }
    }
    gp_free(regions);
    return GPYR_OK;
}

gpyr_status gp_runs_find(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                         gp_runs *runs) {
    const gp_lattice *lattice = gp_frame_of(pyramid)->lattice;
    const int64_t rows = lattice->pixels / lattice->size[0];
    if (pyramid->scheme->geometry->row_regions == gp_scene_row_regions) {
        const gp_scene *scene = gp_scene_of(pyramid);
        *runs = (gp_runs){lattice, rows, scene->row_start, scene->runs, true};
        return GPYR_OK;
    }
    *runs =
        (gp_runs){lattice, rows, gp_alloc_zeroed(context, rows + 1, sizeof(int64_t)), NULL, false};
    GP_TRY(runs->row_start ? GPYR_OK : GPYR_ERROR_MEMORY);
    encoding job = {pyramid, level, runs};
    const int64_t grain = gp_pieces(PIXELS_A_PIECE, lattice->size[0]);
    GP_TRY(gp_parallel(context, "counting runs", rows, grain, encode_rows, &job));
    for (int64_t row = 0; row < rows; row++) {
        runs->row_start[row + 1] += runs->row_start[row];
    }
    runs->runs = gp_alloc(context, runs->row_start[rows], sizeof(gp_run));
    return runs->runs ? gp_parallel(context, "listing runs", rows, grain, encode_rows, &job)
                      : GPYR_ERROR_MEMORY;
}

void gp_runs_release(gp_runs *runs) {
    if (!runs->borrowed) {
        gp_free(runs->row_start);
        gp_free(runs->runs);
    }
}
