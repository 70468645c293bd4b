/* The table of regions, from their borders. Each thread takes a range of the regions, reads all the
 * runs and contacts, and writes only what belongs to its own. */
#include "levels/regions/table.h"

#include "levels/regions/borders.h"

/* More threads would spend their time on reading. */
enum { MOST_RANGES = 8, LEAST_RUNS = 1 << 14 };

typedef struct filling {
    const gp_borders *borders;
    gpyr_regions *table;
    int64_t *next;         /* by region, where its next item goes */
    uint32_t *by_neighbor; /* the contacts of each region in turn, in scan order */
    uint32_t *cavity;      /* by component, its place among the surfaces of the region around it */
} filling;

static inline bool is_within(int64_t region, int64_t begin, int64_t end) {
    return (uint64_t)(region - begin) < (uint64_t)(end - begin);
}

static inline void measure_boxes(const filling *job, int n, int64_t begin, int64_t end) {
    const gp_runs all = job->borders->runs;
    const gpyr_regions table = *job->table;
    const int64_t *shape = all.lattice->size, width = shape[0];
    int64_t at[GPYR_MAX_DIMENSION] = {0}; /* slowest first */
    for (int64_t row = 0; row < all.rows; row++) {
        const gp_run *last = all.runs + all.row_start[row + 1] - 1;
        for (const gp_run *run = all.runs + all.row_start[row]; run <= last; run++) {
            const int64_t region = run->region, far = run < last ? run[1].x : width;
            if (!is_within(region, begin, end)) {
                continue;
            }
            int64_t *start = table.start + region * n, *stop = table.stop + region * n;
            const int64_t unset = table.size[region] == 0 ? GP_MAX_SIDE : 0;
            table.size[region] += far - run->x;
            for (int k = 0; k < n; k++) {
                start[k] = gp_min(start[k] | unset, k < n - 1 ? at[k] : run->x);
                stop[k] = gp_max(stop[k], k < n - 1 ? at[k] + 1 : far);
            }
        }
        for (int k = n - 2; k >= 0 && ++at[k] == shape[n - 1 - k]; k--) {
            at[k] = 0;
        }
    }
}

static uint32_t region_around(const gp_borders *borders, int64_t contact) {
    return borders->contacts[borders->component[contact]].region[0];
}

/* Measures the regions, sets their parents, and counts their contacts and cavities. Backwards, so
 * that a polygon whose pixels fall into pieces ends up with the parent of the first. */
GP_CLONED static gpyr_status measure(gpyr_context *context, void *user, int64_t begin,
                                     int64_t end) {
    (void)context;
    const filling *job = user;
    const gp_borders *borders = job->borders;
    const gpyr_regions *table = job->table;
    const int n = table->dimension;
    if (n == 2) {
        measure_boxes(job, 2, gp_max(begin, 1), end);
    } else if (n == 3) {
        measure_boxes(job, 3, gp_max(begin, 1), end);
    } else {
        measure_boxes(job, n, gp_max(begin, 1), end);
    }
    for (int64_t contact = borders->contact_count - 1; contact >= 0; contact--) {
        for (int side = 0; side < 2; side++) {
            const int64_t region = borders->contacts[contact].region[side];
            if (is_within(region, begin, end)) {
                const int64_t around = region_around(borders, contact);
                table->contacts.offsets[region + 1]++;
                table->cavities[region] += side == 0 && borders->component[contact] == contact;
                table->parent[region] = region != around ? around : table->parent[region];
            }
        }
    }
    return GPYR_OK;
}

/* Turns the count of each region's items, which stands at its end, into offsets. */
static gpyr_status start_lists(gpyr_context *context, int64_t regions, int width, gp_lists *lists) {
    int64_t *offsets = lists->offsets;
    offsets[0] = -offsets[1];
    for (int64_t region = 0; region <= regions; region++) {
        offsets[region + 1] += offsets[region];
    }
    lists->block =
        gp_alloc_zeroed(context, (offsets[regions + 1] - offsets[0]) * width, sizeof(int64_t));
    lists->items = lists->block ? lists->block - offsets[0] * width : NULL;
    return lists->block ? GPYR_OK : GPYR_ERROR_MEMORY;
}

static void rewind_lists(const filling *job, const gp_lists *lists, int64_t begin, int64_t end) {
    memcpy(job->next + begin, lists->offsets + begin, (size_t)(end - begin) * sizeof *job->next);
}

static void add_up_surfaces(const filling *job, int64_t begin, int64_t end) {
    const gp_borders *borders = job->borders;
    const gp_lists surfaces = job->table->surfaces;
    for (int64_t region = begin; region < end; region++) {
        job->next[region] = region > 0; /* the outer surface comes first */
    }
    for (int64_t contact = 0; contact < borders->contact_count; contact++) {
        for (int side = 0; side < 2; side++) {
            const uint32_t region = borders->contacts[contact].region[side];
            if (is_within(region, begin, end)) {
                const uint32_t component = borders->component[contact];
                if (component == contact && side == 0) {
                    job->cavity[contact] = (uint32_t)job->next[region]++;
                }
                const bool is_outer = region != region_around(borders, contact);
                surfaces
                    .items[surfaces.offsets[region] + (is_outer ? 0 : job->cavity[component])] +=
                    borders->curvature[2 * contact + side];
            }
        }
    }
    for (int64_t region = begin; region < end; region++) {
        for (int64_t k = surfaces.offsets[region]; k < surfaces.offsets[region + 1]; k++) {
            surfaces.items[k] /= 4;
            job->table->tunnels[region] += 1 - surfaces.items[k] / 2;
        }
    }
}

/* Lists the children and surfaces. Contacts take two stable counting sorts, and this is the first.
 */
static gpyr_status distribute(gpyr_context *context, void *user, int64_t begin, int64_t end) {
    (void)context;
    const filling *job = user;
    const gpyr_regions table = *job->table;
    const gp_contact *contacts = job->borders->contacts;
    rewind_lists(job, &table.children, begin, end);
    for (int64_t region = 1; region <= table.count; region++) {
        if (is_within(table.parent[region], begin, end)) {
            table.children.items[job->next[table.parent[region]]++] = region;
        }
    }
    rewind_lists(job, &table.contacts, begin, end);
    uint32_t *sorted = job->by_neighbor - table.contacts.offsets[0];
    for (int64_t contact = 0, count = job->borders->contact_count; contact < count; contact++) {
        for (int side = 0; side < 2; side++) {
            if (is_within(contacts[contact].region[side], begin, end)) {
                sorted[job->next[contacts[contact].region[side]]++] = (uint32_t)contact;
            }
        }
    }
    if (table.tunnels) {
        add_up_surfaces(job, begin, end);
    }
    return GPYR_OK;
}

static double measure_of(const gp_borders *borders, int64_t contact) {
    const int n = borders->lattice->dimension;
    double sum = 0;
    for (int axis = 0; axis < n; axis++) {
        sum += borders->by_axis[contact * n + axis] * borders->facet_measures[axis];
    }
    return sum;
}

static gpyr_status list_contacts(gpyr_context *context, void *user, int64_t begin, int64_t end) {
    (void)context;
    const filling *job = user;
    const gpyr_regions table = *job->table;
    const int64_t *offsets = table.contacts.offsets;
    const gp_contact *contacts = job->borders->contacts;
    const uint32_t *item = job->by_neighbor;
    rewind_lists(job, &table.contacts, begin, end);
    for (int64_t neighbor = 0; neighbor <= table.count; neighbor++) {
        for (int64_t k = offsets[neighbor + 1] - offsets[neighbor]; k > 0; k--, item++) {
            const gp_contact contact = contacts[*item];
            const int64_t region = contact.region[0] ^ contact.region[1] ^ neighbor;
            if (is_within(region, begin, end)) {
                const int64_t place = job->next[region]++;
                ((gpyr_contact *)table.contacts.items)[place] =
                    (gpyr_contact){neighbor, contact.size};
                if (table.measures) {
                    table.measures[place - offsets[0]] = measure_of(job->borders, *item);
                }
            }
        }
    }
    return GPYR_OK;
}

static gpyr_status share(gpyr_context *context, const char *task, gp_piece *piece, filling *job) {
    const gp_runs *runs = &job->borders->runs;
    const int64_t regions = job->table->count + 1;
    const int64_t ranges = gp_min(gp_min(gp_threads(context), MOST_RANGES),
                                  gp_pieces(runs->row_start[runs->rows], LEAST_RUNS));
    return gp_parallel(context, task, regions, gp_pieces(regions, ranges), piece, job);
}

/* Zeros; or NULL once `*status` is a failure. */
static void *zeros(gpyr_context *context, int64_t count, size_t size, gpyr_status *status) {
    void *block = *status == GPYR_OK ? gp_alloc_zeroed(context, count, size) : NULL;
    *status = block ? GPYR_OK : GPYR_ERROR_MEMORY;
    return block;
}

static gpyr_status make_room(gpyr_context *context, filling *job) {
    gpyr_regions *table = job->table;
    const int64_t rows = table->count + 1, contacts = job->borders->contact_count;
    const size_t size = sizeof(int64_t);
    gpyr_status status = GPYR_OK;
    table->size = zeros(context, rows, size, &status);
    table->parent = zeros(context, rows, size, &status);
    table->cavities = zeros(context, rows, size, &status);
    table->start = zeros(context, rows * table->dimension, size, &status);
    table->stop = zeros(context, rows * table->dimension, size, &status);
    table->children.offsets = zeros(context, rows + 1, size, &status);
    table->contacts.offsets = zeros(context, rows + 1, size, &status);
    job->next = zeros(context, rows, size, &status);
    job->by_neighbor = zeros(context, 2 * contacts, sizeof(uint32_t), &status);
    if (job->borders->by_axis) {
        table->measures = zeros(context, 2 * contacts, sizeof(double), &status);
    }
    if (job->borders->curvature) {
        table->tunnels = zeros(context, rows, size, &status);
        table->surfaces.offsets = zeros(context, rows + 1, size, &status);
        job->cavity = zeros(context, contacts, sizeof(uint32_t), &status);
    }
    return status;
}

static gpyr_status fill_columns(gpyr_context *context, filling *job) {
    gpyr_regions *table = job->table;
    table->facet_measure = job->borders->facet_measures[0];
    GP_TRY(make_room(context, job));
    GP_TRY(share(context, "measuring regions", measure, job));
    table->parent[0] = GPYR_NONE;
    for (int64_t region = 1; region <= table->count; region++) {
        table->children.offsets[table->parent[region] + 1]++;
    }
    for (int64_t region = 0; table->tunnels && region <= table->count; region++) {
        table->surfaces.offsets[region + 1] = table->cavities[region] + (region > 0);
    }
    GP_TRY(start_lists(context, table->count, 1, &table->children));
    GP_TRY(start_lists(context, table->count, 2, &table->contacts));
    GP_TRY(table->tunnels ? start_lists(context, table->count, 1, &table->surfaces) : GPYR_OK);
    GP_TRY(share(context, "relating regions", distribute, job));
    return share(context, "listing contacts", list_contacts, job);
}

gpyr_status gp_regions_measure(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                               gpyr_regions **regions) {
    GP_TRY(gp_require_image_level(context, pyramid, level));
    GP_TRY(gp_require_unedited(context, pyramid));
    const gpyr_regions model = {.count = gpyr_pyramid_region_count(pyramid, level),
                                .dimension = gpyr_pyramid_dimension(pyramid)};
    gp_borders borders = {0};
    filling job = {&borders, .table = *regions = gp_duplicate(context, &model, 1, sizeof model)};
    gpyr_status status =
        job.table ? gp_borders_find(context, pyramid, level, &borders) : GPYR_ERROR_MEMORY;
    status = status == GPYR_OK ? fill_columns(context, &job) : status;
    gp_borders_release(&borders);
    gp_free(job.next);
    gp_free(job.by_neighbor);
    gp_free(job.cavity);
    return status;
}
