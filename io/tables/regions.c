/* The table of regions, or of labels, as columns. Those of release 1.0.0 come first, in its order.
 * With a row for every region, most are the regions' own columns and no copies. */
#include "io/tables/labels.h"
#include "io/tables/outlines.h"
#include "io/tables/touches.h"
#include "levels/regions/measures.h"
#include "levels/regions/table.h"

enum { ROWS_A_PIECE = 1 << 13 };

typedef struct source {
    gp_rows rows;
    gpyr_regions *regions;
    double *outlines;
    gpyr_table *table;
    const gp_metadata *metadata;
    int dimension;
    gp_touches touches;            /* by label */
    const int64_t *contact_starts; /* by row; the table's */
} source;

static int64_t region_at(const source *from, int64_t place) {
    return from->rows.regions.items[place];
}

typedef enum reduction { SUM, LEAST, MOST } reduction;

/* A column from one of the regions', which has a number for each or, for a box, each axis. */
static void add_values(const source *from, const char *name, const int64_t *values, reduction how) {
    const int n = how == SUM ? 1 : from->dimension;
    const gpyr_column column = {name, how == SUM ? GPYR_COLUMN_NUMBER : GPYR_COLUMN_LIST,
                                GPYR_INT64, n, .values = values + n};
    if (from->table->regions) {
        gp_lend_column(from->table, column);
        return;
    }
    int64_t *made = gp_add_column(from->table, column, from->rows.count);
    for (int64_t row = 0, k = 0; made && row < from->rows.count; row++) {
        for (const int64_t first = k; k < gp_first_of_row(&from->rows, row + 1); k++) {
            for (int64_t axis = 0, i = row * n; axis < n; axis++, i++) {
                const int64_t value = values[region_at(from, k) * n + axis];
                made[i] = how == SUM || k == first
                              ? made[i] + value
                              : (how == LEAST ? gp_min : gp_max)(made[i], value);
            }
        }
    }
}

static void add_boxes(const source *from) {
    add_values(from, "start", from->regions->start, LEAST);
    add_values(from, "stop", from->regions->stop, MOST);
}

/* Returns the column's offsets. */
static const int64_t *add_list(const source *from, const char *name, gp_lists lists, int width) {
    gpyr_column column = {name,  GPYR_COLUMN_LIST, GPYR_INT64,
                          width, lists.items,      .offsets = lists.offsets + 1};
    if (from->table->regions) {
        gp_lend_column(from->table, column);
        return column.offsets;
    }
    const int64_t rows = from->rows.count;
    int64_t *offsets = gp_table_block(from->table, rows + 1, sizeof *offsets);
    for (int64_t row = 0; offsets && row < rows; row++) {
        const int64_t *own = lists.offsets + region_at(from, row);
        offsets[row + 1] = offsets[row] + own[1] - own[0];
    }
    column.offsets = offsets;
    int64_t *values = offsets ? gp_add_column(from->table, column, offsets[rows]) : NULL;
    for (int64_t row = 0; values && row < rows; row++) {
        memcpy(values + offsets[row] * width,
               lists.items + lists.offsets[region_at(from, row)] * width,
               (size_t)((offsets[row + 1] - offsets[row]) * width) * sizeof *values);
    }
    return offsets;
}

typedef struct filling {
    const source *from;
    int64_t *offsets;
    void *values;
} filling;

static void fill_rows(gp_piece *piece, filling job) {
    gpyr_table *table = job.from->table;
    if (table->status == GPYR_OK) {
        table->status = gp_parallel(table->context, "filling the table", table->rows, ROWS_A_PIECE,
                                    piece, &job);
    }
}

/* Contacts come by neighbour, so equal ones are side by side. Without values, this counts them. */
static gpyr_status list_neighbors(gpyr_context *context, void *user, int64_t begin, int64_t end) {
    (void)context;
    const filling job = *(const filling *)user;
    const gpyr_regions *regions = job.from->regions;
    for (int64_t row = begin; row < end; row++) {
        const int64_t *own = regions->contacts.offsets + region_at(job.from, row);
        int64_t count = 0, last = GPYR_NONE;
        for (int64_t item = own[0], stop = own[1]; item < stop; item++) {
            const int64_t neighbor = gp_contact_at(regions, item).neighbor;
            count += neighbor != last;
            last = neighbor;
            if (job.values) {
                ((int64_t *)job.values)[job.offsets[row] + count - 1] = neighbor;
            }
        }
        if (!job.values) {
            job.offsets[row + 1] = count;
        }
    }
    return GPYR_OK;
}

static void add_neighbors(const source *from) {
    const int64_t rows = from->rows.count;
    int64_t *offsets = gp_table_block(from->table, rows + 1, sizeof *offsets);
    fill_rows(list_neighbors, (filling){from, offsets, NULL});
    for (int64_t row = 0; offsets && row < rows; row++) {
        offsets[row + 1] += offsets[row];
    }
    const gpyr_column column = {"neighbors", GPYR_COLUMN_LIST, GPYR_INT64, .offsets = offsets};
    void *values = offsets ? gp_add_column(from->table, column, offsets[rows]) : NULL;
    fill_rows(list_neighbors, (filling){from, offsets, values});
}

static gpyr_status add_label_relations(source *from) {
    gpyr_table *table = from->table;
    int64_t *offsets = gp_table_block(table, table->rows + 1, sizeof *offsets);
    from->contact_starts = offsets;
    for (int64_t row = 0; offsets && row < table->rows; offsets[++row] = from->touches.count) {
        GP_TRY(gp_add_touches(table->context, &from->rows, from->regions, row, &from->touches));
    }
    gpyr_column column = {"neighbors", GPYR_COLUMN_LIST, gp_label_type(from->rows.pyramid),
                          .offsets = offsets};
    int64_t *neighbors = gp_add_column(table, column, from->touches.count);
    add_boxes(from);
    column.name = "contacts";
    column.width = 2;
    gpyr_contact *contacts = gp_add_column(table, column, from->touches.count);
    for (int64_t k = 0; neighbors && contacts && k < from->touches.count; k++) {
        neighbors[k] = from->touches.items[k].neighbor;
        contacts[k] = (gpyr_contact){neighbors[k], from->touches.items[k].size};
    }
    return GPYR_OK;
}

static gpyr_status sum_outlines(gpyr_context *context, void *user, int64_t begin, int64_t end) {
    (void)context;
    const filling *job = user;
    const source *from = job->from;
    const int64_t *offsets = from->regions->contacts.offsets;
    for (int64_t row = begin, k = gp_first_of_row(&from->rows, row); row < end; row++) {
        double sum = 0;
        for (; k < gp_first_of_row(&from->rows, row + 1); k++) {
            const int64_t region = region_at(from, k);
            sum += from->outlines ? from->outlines[region] : 0;
            for (int64_t i = offsets[region]; !from->outlines && i < offsets[region + 1]; i++) {
                sum += gp_contact_measure(from->regions, i);
            }
        }
        ((double *)job->values)[row] = sum;
    }
    return GPYR_OK;
}

static void add_measures(const source *from) {
    static const char *const lists[] = {"contact_measures", "contact_lengths", "contact_areas"};
    gpyr_table *table = from->table;
    const int n = from->dimension;
    if (table->status != GPYR_OK) {
        return;
    }
    const int64_t *sizes = gpyr_table_column(table, "size")->values,
                  *offsets = from->contact_starts;
    const double pixel = gp_pixel_measure(from->metadata, n, GPYR_NONE);
    double *amounts = gp_add_numbers(table, gp_measure_name(n), GPYR_FLOAT64);
    const gpyr_column list = {lists[n == 2 || n == 3 ? n - 1 : 0], GPYR_COLUMN_LIST, GPYR_FLOAT64,
                              .offsets = offsets};
    double *contacts = gp_add_column(table, list, offsets[table->rows]);
    for (int64_t row = 0; amounts && contacts && row < table->rows; row++) {
        amounts[row] = (double)sizes[row] * pixel;
        for (int64_t k = offsets[row]; k < offsets[row + 1]; k++) {
            contacts[k] =
                from->rows.by_label
                    ? from->touches.items[k].measure
                    : gp_contact_measure(from->regions,
                                         from->regions->contacts.offsets[region_at(from, row)] + k -
                                             offsets[row]);
        }
    }
    gp_add_unit(table, from->metadata);
}

static gpyr_status add_columns(source *from) {
    const gpyr_regions *regions = from->regions;
    gp_add_keys(from->table, &from->rows);
    add_values(from, "size", regions->size, SUM);
    if (from->rows.by_label) {
        GP_TRY(add_label_relations(from));
    } else {
        add_values(from, "parent", regions->parent, SUM);
        add_neighbors(from);
        (void)add_list(from, "children", regions->children, 1);
        add_boxes(from);
        from->contact_starts = add_list(from, "contacts", regions->contacts, 2);
    }
    add_values(from, "cavities", regions->cavities, SUM);
    if (from->dimension == 3) {
        add_values(from, "tunnels", regions->tunnels, SUM);
    }
    if (from->dimension == 3 && !from->rows.by_label) {
        (void)add_list(from, "surfaces", regions->surfaces, 1);
    }
    if (from->dimension == 2 || from->dimension == 3) {
        const char *name = from->dimension == 2 ? "perimeter" : "surface_area";
        fill_rows(sum_outlines,
                  (filling){from, NULL, gp_add_numbers(from->table, name, GPYR_FLOAT64)});
    }
    if (gp_is_calibrated(from->metadata, from->dimension)) {
        add_measures(from);
    }
    return gp_add_properties(from->table, &from->rows);
}

static gpyr_status fill_table(gpyr_context *context, const gpyr_table_options *options,
                              gpyr_list *omitted, source *from) {
    const gpyr_pyramid *pyramid = from->rows.pyramid;
    const int level = from->rows.level;
    GP_TRY(gp_choose_labels(context, pyramid, level, options->labels, options->omit, omitted));
    GP_TRY(gp_regions_measure(context, pyramid, level, &from->regions));
    GP_TRY(gp_list_rows(context, omitted, NULL, &from->rows));
    from->rows.level = options->top_outlines ? gp_top_with_regions_of(pyramid, level) : level;
    GP_TRY(gp_measure_outlines(context, pyramid, from->rows.level, &from->outlines));
    GP_TRY(gp_create_table(context, from->rows.count, &from->table));
    if (!from->rows.by_label && from->rows.count == from->regions->count) {
        from->table->regions = from->regions;
    }
    from->metadata = &gp_frame_of(pyramid)->metadata;
    from->dimension = gpyr_pyramid_dimension(pyramid);
    return add_columns(from);
}

gpyr_status gpyr_table_of_regions(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                                  const gpyr_table_options *options, gpyr_table **table) {
    GP_TRY(GP_CHECK_RESERVED(context, options));
    const gpyr_table_options chosen = options ? *options : (gpyr_table_options){0};
    source from = {.rows = {pyramid, level, .by_label = chosen.by_label}};
    gpyr_list omitted = {0};
    const gpyr_status status = fill_table(context, &chosen, &omitted, &from);
    gpyr_list_free(&omitted);
    gp_rows_release(&from.rows);
    gpyr_regions_free(from.table && from.table->regions ? NULL : from.regions);
    gp_free(from.outlines);
    gp_free(from.touches.items);
    return gp_finish_table(status, from.table, table);
}
