/* The table of regions, from their borders. */
#include "levels/regions/borders.h"
#include "levels/regions/measures.h"

enum { REGIONS_A_PIECE = 1 << 14 };

struct gpyr_regions {
    int64_t count;
    bool signed_labels;
    gpyr_region *rows;
    int64_t *boxes; /* for each region, its starts and then its stops */
    int64_t *children;
    gpyr_contact *contacts;
    int64_t *surfaces;
    double facet_measure; /* if all facets have one */
    double *measures;     /* otherwise, those of the contacts */
};

static void add_run(gpyr_regions *table, int n, uint32_t region, const int64_t *at, int64_t size) {
    int64_t *start = table->boxes + (int64_t)region * 2 * n;
    const bool is_first = table->rows[region].size == 0;
    table->rows[region].size += size;
    for (int axis = 0; axis < n; axis++) {
        const int k = n - 1 - axis;
        start[k] = is_first ? at[axis] : gp_min(start[k], at[axis]);
        start[n + k] = gp_max(start[n + k], at[axis] + (axis == 0 ? size : 1));
    }
}

/* Takes the rows of pointels that start in the piece. */
static void measure_regions(const gp_borders *borders, void *user, int64_t begin, int64_t end) {
    const gp_lattice *lattice = borders->lattice;
    const int64_t length = lattice->size[0] + 1;
    for (int64_t row = gp_pieces(begin, length) * length; row < end; row += length) {
        int64_t at[GPYR_MAX_DIMENSION] = {0};
        gp_pointel_position(lattice, row, at);
        for (int64_t block = 0; block < length; block += GP_MASK_WIDTH) {
            uint64_t stops =
                gp_mask(borders->matrix + row + block, GP_FACET) & gp_first_bits(length - block);
            for (; stops; stops &= stops - 1) {
                const int64_t x = block + __builtin_ctzll(stops);
                const uint32_t region = borders->region[row + x - 1];
                if (region != 0) {
                    add_run(user, lattice->dimension, region, at, x - at[0]);
                }
                at[0] = x;
            }
        }
    }
}

static uint32_t region_around(const gp_borders *borders, int64_t contact) {
    return borders->contacts[borders->component[contact]].region[0];
}

/* Sets the parents, and counts each region's contacts, cavities and children. Backwards, so that a
 * polygon whose pixels fall into pieces ends up with the parent of the first. */
static void count_relations(const gp_borders *borders, gpyr_regions *table) {
    for (int64_t contact = borders->contact_count - 1; contact >= 0; contact--) {
        const uint32_t around = region_around(borders, contact);
        table->rows[around].cavities += borders->component[contact] == contact;
        for (int side = 0; side < 2; side++) {
            const uint32_t region = borders->contacts[contact].region[side];
            table->rows[region].contact_count++;
            if (region != around) {
                table->rows[region].parent = around;
            }
        }
    }
    table->rows[0].parent = GPYR_NONE;
    for (int64_t region = 1; region <= table->count; region++) {
        table->rows[table->rows[region].parent].child_count++;
    }
}

/* In what follows, `next` is scratch: by region, where its next item goes. */

static void list_children(gpyr_regions *table, int64_t *next) {
    for (int64_t region = 0, total = 0; region <= table->count; region++) {
        table->rows[region].children = table->children + (next[region] = total);
        total += table->rows[region].child_count;
    }
    for (int64_t region = 1; region <= table->count; region++) {
        table->children[next[table->rows[region].parent]++] = region;
    }
}

static void start_contacts(gpyr_regions *table, int64_t *next) {
    for (int64_t region = 0, total = 0; region <= table->count; region++) {
        table->rows[region].contacts = table->contacts + (next[region] = total);
        total += table->rows[region].contact_count;
    }
}

static double measure_of(const gp_borders *borders, int64_t contact) {
    const int n = borders->lattice->dimension;
    double sum = 0;
    for (int axis = 0; axis < n; axis++) {
        sum += borders->by_axis[contact * n + axis] * borders->facet_measures[axis];
    }
    return sum;
}

/* Two stable counting sorts: by neighbour, then by region. */
static gpyr_status list_contacts(gpyr_context *context, const gp_borders *borders,
                                 gpyr_regions *table, int64_t *next) {
    table->facet_measure = borders->facet_measures[0];
    if (borders->by_axis) {
        table->measures = gp_alloc(context, 2 * borders->contact_count, sizeof(double));
        GP_TRY(table->measures ? GPYR_OK : GPYR_ERROR_MEMORY);
    }
    uint32_t *by_neighbor = gp_alloc(context, 2 * borders->contact_count, sizeof *by_neighbor);
    if (!by_neighbor) {
        return GPYR_ERROR_MEMORY;
    }
    start_contacts(table, next);
    for (int64_t contact = 0; contact < borders->contact_count; contact++) {
        by_neighbor[next[borders->contacts[contact].region[0]]++] = (uint32_t)contact;
        by_neighbor[next[borders->contacts[contact].region[1]]++] = (uint32_t)contact;
    }
    start_contacts(table, next);
    const uint32_t *item = by_neighbor;
    for (int64_t neighbor = 0; neighbor <= table->count; neighbor++) {
        for (int64_t k = 0; k < table->rows[neighbor].contact_count; k++) {
            const gp_contact *contact = &borders->contacts[*item++];
            const uint32_t region = contact->region[contact->region[0] == neighbor];
            if (borders->by_axis) {
                table->measures[next[region]] = measure_of(borders, item[-1]);
            }
            table->contacts[next[region]++] = (gpyr_contact){neighbor, contact->size};
        }
    }
    gp_free(by_neighbor);
    return GPYR_OK;
}

/* `slot` is scratch: by component, where the surface of its cavity goes. */
static void add_up_surfaces(const gp_borders *borders, gpyr_regions *table, int64_t *next,
                            int64_t *slot) {
    for (int64_t region = 0, total = 0; region <= table->count; region++) {
        gpyr_region *row = &table->rows[region];
        row->surfaces = table->surfaces + total;
        row->surface_count = row->cavities + (region > 0);
        next[region] = total + (region > 0);
        total += row->surface_count;
    }
    for (int64_t contact = 0; contact < borders->contact_count; contact++) {
        const uint32_t around = region_around(borders, contact);
        if (borders->component[contact] == contact) {
            slot[contact] = next[around]++;
        }
        for (int side = 0; side < 2; side++) {
            const uint32_t region = borders->contacts[contact].region[side];
            const int64_t surface = region == around
                                        ? slot[borders->component[contact]]
                                        : table->rows[region].surfaces - table->surfaces;
            table->surfaces[surface] += borders->curvature[2 * contact + side];
        }
    }
}

static gpyr_status list_surfaces(gpyr_context *context, const gp_borders *borders,
                                 gpyr_regions *table, int64_t *next) {
    /* Each cavity holds a region of its own. */
    table->surfaces = gp_alloc_zeroed(context, 2 * table->count, sizeof *table->surfaces);
    int64_t *slot =
        table->surfaces ? gp_alloc(context, borders->contact_count, sizeof *slot) : NULL;
    if (!slot) {
        return GPYR_ERROR_MEMORY;
    }
    add_up_surfaces(borders, table, next, slot);
    gp_free(slot);
    for (int64_t k = 0; k < 2 * table->count; k++) {
        table->surfaces[k] /= 4;
    }
    for (gpyr_region *row = table->rows; row <= table->rows + table->count; row++) {
        for (int64_t k = 0; k < row->surface_count; k++) {
            row->tunnels += 1 - row->surfaces[k] / 2;
        }
    }
    return GPYR_OK;
}

static gpyr_status list_relations(gpyr_context *context, const gp_borders *borders,
                                  gpyr_regions *table) {
    int64_t *next = gp_alloc(context, table->count + 1, sizeof *next);
    if (!next) {
        return GPYR_ERROR_MEMORY;
    }
    count_relations(borders, table);
    list_children(table, next);
    gpyr_status status = list_contacts(context, borders, table, next);
    if (status == GPYR_OK && borders->curvature) {
        status = list_surfaces(context, borders, table, next);
    }
    gp_free(next);
    return status;
}

typedef struct starting {
    const gpyr_pyramid *pyramid;
    int level;
    gpyr_regions *table;
} starting;

/* Most of its time goes to fresh pages, which the threads thus share. */
static gpyr_status start_rows(gpyr_context *context, void *user, int64_t begin, int64_t end) {
    (void)context;
    const starting *job = user;
    const int n = gpyr_pyramid_dimension(job->pyramid);
    int64_t *box = job->table->boxes + begin * 2 * n;
    memset(box, 0, (size_t)((end - begin) * 2 * n) * sizeof *box);
    for (int64_t region = begin; region < end; region++, box += 2 * n) {
        job->table->rows[region] = (gpyr_region){
            .label = region > 0 ? gp_region_label(job->pyramid, job->level, region) : 0,
            .start = box,
            .stop = box + n};
    }
    return GPYR_OK;
}

static gpyr_status fill_table(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                              gp_borders *borders, gpyr_regions *table) {
    GP_TRY(gp_borders_find(context, pyramid, level, borders));
    const int n = borders->lattice->dimension;
    table->count = gpyr_pyramid_region_count(pyramid, level);
    table->signed_labels =
        gp_has_labels(pyramid) && gp_type_is_signed(gpyr_pyramid_layout(pyramid)->type);
    table->rows = gp_alloc(context, table->count + 1, sizeof *table->rows);
    table->boxes = gp_alloc(context, (table->count + 1) * 2 * n, sizeof *table->boxes);
    table->children = gp_alloc(context, table->count, sizeof *table->children);
    table->contacts = gp_alloc(context, 2 * borders->contact_count, sizeof *table->contacts);
    if (!table->rows || !table->boxes || !table->children || !table->contacts) {
        return GPYR_ERROR_MEMORY;
    }
    GP_TRY(gp_parallel(context, "labelling regions", table->count + 1, REGIONS_A_PIECE, start_rows,
                       &(starting){pyramid, level, table}));
    GP_TRY(gp_borders_visit(context, borders, "measuring regions", measure_regions, table));
    return list_relations(context, borders, table);
}

gpyr_status gpyr_regions_create(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                                gpyr_regions **regions) {
    GP_TRY(gp_require_image_level(context, pyramid, level));
    GP_TRY(gp_require_unedited(context, pyramid));
    gpyr_regions *table = gp_alloc_zeroed(context, 1, sizeof *table);
    if (!table) {
        return GPYR_ERROR_MEMORY;
    }
    gp_borders borders = {0};
    const gpyr_status status = fill_table(context, pyramid, level, &borders, table);
    gp_borders_release(&borders);
    if (status == GPYR_OK) {
        *regions = table;
    } else {
        gpyr_regions_free(table);
    }
    return status;
}

void gpyr_regions_free(gpyr_regions *regions) {
    if (regions) {
        gp_free(regions->rows);
        gp_free(regions->boxes);
        gp_free(regions->children);
        gp_free(regions->contacts);
        gp_free(regions->surfaces);
        gp_free(regions->measures);
        gp_free(regions);
    }
}

int64_t gpyr_regions_count(const gpyr_regions *regions) {
    return regions->count;
}

bool gpyr_regions_has_signed_labels(const gpyr_regions *regions) {
    return regions->signed_labels;
}

const gpyr_region *gpyr_regions_get(const gpyr_regions *regions, int64_t region) {
    return region >= 0 && region <= regions->count ? &regions->rows[region] : NULL;
}

double gp_contact_measure(const gpyr_regions *regions, const gpyr_contact *contact) {
    return regions->measures ? regions->measures[contact - regions->contacts]
                             : (double)contact->size * regions->facet_measure;
}
