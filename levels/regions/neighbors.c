/* Finding neighbours from runs.
 *
 * Facets across x lie between the runs of a row; the others lie where the runs of two rows overlap.
 * Each slab of rows tallies its own and groups them by ranges of regions. Each range then gathers
 * its pairs from all the slabs and sorts them, within the processor's cache. Rows often repeat, and
 * two that face each other as the last two did only add to a multiplier. */
#include "levels/regions/neighbors.h"

#include <string.h>

enum { PIXELS_A_SLAB = 1 << 19, RANGE_BITS = 10, REGIONS_A_RANGE = 1 << RANGE_BITS };

typedef struct search {
    const gp_runs *runs;
    unsigned axes;
    int64_t slab_rows, slab_count;
    gp_tally *slabs, *ranges;
} search;

typedef struct row {
    const gp_run *runs;
    int64_t count;
} row;

static const row outside = {&(const gp_run){0, 0}, 1};

/* Two rows side by side, and how many times over. */
typedef struct facing {
    row near, far;
    int64_t times;
} facing;

typedef struct counter {
    gp_tally tally;
    int64_t width;
    uint32_t cache[1 << GP_TALLY_BITS];
} counter;

static row row_at(const gp_runs *runs, int64_t index) {
    const int64_t *start = runs->row_start + index;
    return (row){runs->runs + start[0], start[1] - start[0]};
}

static bool equal(row a, row b) {
    return a.count == b.count &&
           (a.runs == b.runs || memcmp(a.runs, b.runs, (size_t)a.count * sizeof *a.runs) == 0);
}

static void count_along(counter *to, row own, int64_t times) {
    gp_tally tally = to->tally;
    uint32_t before = 0;
    for (int64_t k = 0; k <= own.count; k++) {
        const uint32_t region = k < own.count ? own.runs[k].region : 0;
        if (region != before) {
            gp_tally_add(&tally, to->cache, before, region, times);
        }
        before = region;
    }
    to->tally = tally;
}

static void count_between(counter *to, facing rows) {
    gp_tally tally = to->tally;
    const int64_t width = to->width;
    for (int64_t i = 0, k = 0, x = 0; x < width;) {
        const int64_t near_end = i + 1 < rows.near.count ? rows.near.runs[i + 1].x : width;
        const int64_t far_end = k + 1 < rows.far.count ? rows.far.runs[k + 1].x : width;
        const int64_t end = gp_min(near_end, far_end);
        if (rows.near.runs[i].region != rows.far.runs[k].region) {
            gp_tally_add(&tally, to->cache, rows.near.runs[i].region, rows.far.runs[k].region,
                         (end - x) * rows.times);
        }
        i += near_end == end;
        k += far_end == end;
        x = end;
    }
    to->tally = tally;
}

/* Across x, the far row plays no part. */
static gpyr_status count_facets(gpyr_context *context, counter *to, int axis, facing rows) {
    if (rows.times == 0 || (axis > 0 && equal(rows.near, rows.far))) {
        return GPYR_OK;
    }
    GP_TRY(gp_reserve(context, &to->tally.entries, &to->tally.capacity,
                      to->tally.count + rows.near.count + rows.far.count, sizeof(gp_tally_entry)));
    if (axis == 0) {
        count_along(to, rows.near, rows.times);
    } else {
        count_between(to, rows);
    }
    return GPYR_OK;
}

/* The facets across an axis that lie before the rows of a slab, or between them and the outside. */
static gpyr_status count_across(gpyr_context *context, const gp_runs *runs, int axis, int64_t begin,
                                int64_t end, counter *to) {
    const int64_t *size = runs->lattice->size;
    int64_t step = 1;
    for (int lower = 1; lower < axis; lower++) {
        step *= size[lower];
    }
    facing last = {outside, outside, 0};
    for (int64_t index = begin; index < end; index++) {
        const int64_t place = axis > 0 ? index / step % size[axis] : 0;
        const facing next = {row_at(runs, index), place > 0 ? row_at(runs, index - step) : outside,
                             0};
        if (!equal(next.near, last.near) || !equal(next.far, last.far)) {
            GP_TRY(count_facets(context, to, axis, last));
            last = next;
        }
        last.times++;
        if (axis > 0 && place == size[axis] - 1) {
            GP_TRY(count_facets(context, to, axis, (facing){next.near, outside, 1}));
        }
    }
    return count_facets(context, to, axis, last);
}

static gpyr_status tally_slab(gpyr_context *context, void *user, int64_t begin, int64_t end) {
    const search *job = user;
    counter *own = gp_alloc_zeroed(context, 1, sizeof *own);
    if (!own) {
        return GPYR_ERROR_MEMORY;
    }
    own->width = job->runs->lattice->size[0];
    gpyr_status status = GPYR_OK;
    for (unsigned left = job->axes; status == GPYR_OK && left; left &= left - 1) {
        status = count_across(context, job->runs, __builtin_ctz(left), begin, end, own);
    }
    status = status == GPYR_OK ? gp_tally_sort(context, &own->tally, 32 + RANGE_BITS) : status;
    job->slabs[begin / job->slab_rows] = own->tally;
    gp_free(own);
    return status;
}

static gpyr_status gather_range(gpyr_context *context, void *user, int64_t begin, int64_t end) {
    (void)end;
    const search *job = user;
    gp_tally *range = &job->ranges[begin / REGIONS_A_RANGE];
    for (const gp_tally *slab = job->slabs; slab < job->slabs + job->slab_count; slab++) {
        const int64_t first = gp_tally_search(slab, begin);
        const int64_t count = gp_tally_search(slab, begin + REGIONS_A_RANGE) - first;
        if (count > 0) {
            GP_TRY(gp_reserve(context, &range->entries, &range->capacity, range->count + count,
                              sizeof *range->entries));
            memcpy(range->entries + range->count, slab->entries + first,
                   (size_t)count * sizeof *range->entries);
            range->count += count;
        }
    }
    return gp_tally_sort(context, range, 0);
}

static void release_tallies(gp_tally *tallies, int64_t count) {
    for (int64_t k = 0; tallies && k < count; k++) {
        gp_free(tallies[k].entries);
    }
    gp_free(tallies);
}

gpyr_status gp_neighbors_find(gpyr_context *context, const gp_runs *runs, int64_t region_count,
                              unsigned axes, gp_neighbors *neighbors) {
    search job = {
        .runs = runs, .axes = axes, .slab_rows = gp_pieces(PIXELS_A_SLAB, runs->lattice->size[0])};
    job.slab_count = gp_pieces(runs->rows, job.slab_rows);
    neighbors->range_count = gp_pieces(region_count, REGIONS_A_RANGE);
    neighbors->ranges = job.ranges =
        gp_alloc_zeroed(context, neighbors->range_count, sizeof(gp_tally));
    job.slabs = job.ranges ? gp_alloc_zeroed(context, job.slab_count, sizeof(gp_tally)) : NULL;
    gpyr_status status = job.slabs ? gp_parallel(context, "finding neighbours", runs->rows,
                                                 job.slab_rows, tally_slab, &job)
                                   : GPYR_ERROR_MEMORY;
    if (status == GPYR_OK) {
        status = gp_parallel(context, "sorting neighbours", region_count, REGIONS_A_RANGE,
                             gather_range, &job);
    }
    release_tallies(job.slabs, job.slab_count);
    return status;
}

void gp_neighbors_release(gp_neighbors *neighbors) {
    release_tallies(neighbors->ranges, neighbors->range_count);
}
