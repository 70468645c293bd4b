/* The pairs of neighbours, as columns. */
#include "io/tables/table.h"
#include "levels/regions/measures.h"
#include "levels/regions/neighbors.h"

typedef struct listing {
    gp_runs runs;
    int64_t region_count;
    gp_neighbors all;
    int64_t *first_row; /* of each range */
    int64_t *a, *b, *size;
    double *measure;
} listing;

static gpyr_status write_range(gpyr_context *context, void *user, int64_t range, int64_t end) {
    (void)context;
    (void)end;
    const listing *job = user;
    const gp_tally *tally = &job->all.ranges[range];
    for (int64_t k = 0, row = job->first_row[range]; k < tally->count; k++, row++) {
        job->a[row] = (int64_t)(tally->entries[k].pair >> 32);
        job->b[row] = (uint32_t)tally->entries[k].pair;
        job->size[row] = tally->entries[k].facets;
    }
    return GPYR_OK;
}

/* `some` counts a part of the facets, each of which has this measure. */
static void add_measures(const listing *job, const gp_neighbors *some, double facet) {
    for (int64_t range = 0; range < some->range_count; range++) {
        const gp_tally *part = &some->ranges[range];
        for (int64_t k = 0, at = 0; k < part->count; k++) {
            while (job->all.ranges[range].entries[at].pair != part->entries[k].pair) {
                at++;
            }
            job->measure[job->first_row[range] + at] += (double)part->entries[k].facets * facet;
        }
    }
}

/* Facets of different measures are counted again, a kind at a time. */
static gpyr_status measure_pairs(gpyr_context *context, const listing *job,
                                 const gp_metadata *metadata, int n, unsigned all_axes) {
    gpyr_status status = GPYR_OK;
    for (unsigned left = all_axes, axes = 0; status == GPYR_OK && left; left &= ~axes) {
        const double facet = gp_pixel_measure(metadata, n, __builtin_ctz(left));
        axes = left & -left;
        for (int axis = 0; axis < n; axis++) {
            axes |= (unsigned)(gp_pixel_measure(metadata, n, axis) == facet) << axis;
        }
        gp_neighbors some = {0};
        if (axes != all_axes) {
            status = gp_neighbors_find(context, &job->runs, job->region_count, axes, &some);
        }
        if (status == GPYR_OK) {
            add_measures(job, axes == all_axes ? &job->all : &some, facet);
        }
        gp_neighbors_release(&some);
    }
    return status;
}

static gpyr_status list_pairs(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                              listing *job, gpyr_table **table) {
    const int n = gpyr_pyramid_dimension(pyramid);
    const unsigned all_axes = (1U << n) - 1;
    GP_TRY(gp_runs_find(context, pyramid, level, &job->runs));
    GP_TRY(gp_neighbors_find(context, &job->runs, job->region_count, all_axes, &job->all));
    job->first_row = gp_alloc(context, job->all.range_count, sizeof *job->first_row);
    GP_TRY(job->first_row ? GPYR_OK : GPYR_ERROR_MEMORY);
    int64_t rows = 0;
    for (int64_t range = 0; range < job->all.range_count; range++) {
        job->first_row[range] = rows;
        rows += job->all.ranges[range].count;
    }

    GP_TRY(gp_create_table(context, rows, table));
    job->a = gp_add_numbers(*table, "a", GPYR_INT64);
    job->b = gp_add_numbers(*table, "b", GPYR_INT64);
    job->size = gp_add_numbers(*table, "size", GPYR_INT64);
    const gp_metadata *metadata = &gp_frame_of(pyramid)->metadata;
    if (gp_is_calibrated(metadata, n)) {
        job->measure = gp_add_numbers(*table, gp_measure_name(n <= 3 ? n - 1 : 0), GPYR_FLOAT64);
    }
    GP_TRY((*table)->status);
    GP_TRY(gp_parallel(context, "listing neighbours", job->all.range_count, 1, write_range, job));
    return job->measure ? measure_pairs(context, job, metadata, n, all_axes) : GPYR_OK;
}

gpyr_status gpyr_table_of_contacts(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                                   gpyr_table **table) {
    GP_TRY(gp_require_image_level(context, pyramid, level));
    GP_TRY(gp_require_unedited(context, pyramid));
    listing job = {.region_count = gpyr_pyramid_region_count(pyramid, level)};
    gpyr_table *made = NULL;
    const gpyr_status status = list_pairs(context, pyramid, level, &job, &made);
    gp_runs_release(&job.runs);
    gp_neighbors_release(&job.all);
    gp_free(job.first_row);
    return gp_finish_table(status, made, table);
}
