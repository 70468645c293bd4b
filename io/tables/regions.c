/* The table of regions, or of labels, as columns. Those of release 1.0.0 come first, in its order.
 */
#include "io/tables/labels.h"
#include "io/tables/outlines.h"
#include "io/tables/touches.h"
#include "levels/regions/measures.h"

typedef struct source {
    gp_rows rows;
    gpyr_regions *regions;
    double *outlines;
    gpyr_table *table;
    const gp_metadata *metadata;
    int dimension;
    gp_touches touches;      /* by label */
    int64_t *contact_starts; /* by row; the table's */
} source;

static const gpyr_region *region_at(const source *from, int64_t place) {
    return gpyr_regions_get(from->regions, from->rows.regions.items[place]);
}

/* A column of the sums of an int64_t field over the regions of each row. */
static void add_sums(const source *from, const char *name, size_t field) {
    int64_t *sums = gp_add_numbers(from->table, name, GPYR_INT64);
    for (int64_t row = 0, k = 0; sums && row < from->rows.count; row++) {
        for (; k < gp_first_of_row(&from->rows, row + 1); k++) {
            sums[row] += *(const int64_t *)(const void *)((const char *)region_at(from, k) + field);
        }
    }
}

static void add_boxes(const source *from) {
    const int n = from->dimension;
    gpyr_column column = {"start", GPYR_COLUMN_LIST, GPYR_INT64, .width = n};
    int64_t *start = gp_add_column(from->table, column, from->rows.count);
    column.name = "stop";
    int64_t *stop = gp_add_column(from->table, column, from->rows.count);
    for (int64_t row = 0, k = 0; start && stop && row < from->rows.count; row++) {
        for (const int64_t first = k; k < gp_first_of_row(&from->rows, row + 1); k++) {
            const gpyr_region *it = region_at(from, k);
            for (int64_t axis = 0, i = row * n; axis < n; axis++, i++) {
                start[i] = k == first ? it->start[axis] : gp_min(start[i], it->start[axis]);
                stop[i] = gp_max(stop[i], it->stop[axis]);
            }
        }
    }
}

typedef enum list_kind { CHILDREN, SURFACES, CONTACTS } list_kind;

static const void *list_of(const gpyr_region *it, list_kind kind, int64_t *count) {
    *count = kind == CHILDREN   ? it->child_count
             : kind == SURFACES ? it->surface_count
                                : it->contact_count;
    return kind == CONTACTS ? (const void *)it->contacts
                            : (kind == CHILDREN ? it->children : it->surfaces);
}

/* Copies a list of each region, and returns its offsets. */
static int64_t *add_list(const source *from, const char *name, list_kind kind) {
    const int64_t rows = from->rows.count, width = kind == CONTACTS ? 2 : 1;
    int64_t *offsets = gp_table_block(from->table, rows + 1, sizeof *offsets), count = 0;
    for (int64_t row = 0; offsets && row < rows; row++) {
        (void)list_of(region_at(from, row), kind, &count);
        offsets[row + 1] = offsets[row] + count;
    }
    const gpyr_column column = {name, GPYR_COLUMN_LIST, GPYR_INT64, (int)width, .offsets = offsets};
    int64_t *values = offsets ? gp_add_column(from->table, column, offsets[rows]) : NULL;
    for (int64_t row = 0; values && row < rows; row++) {
        const void *items = list_of(region_at(from, row), kind, &count);
        memcpy(values + offsets[row] * width, items, (size_t)(count * width) * sizeof *values);
    }
    return offsets;
}

/* Contacts come by neighbour, so equal ones are side by side. */
static void add_neighbors(const source *from) {
    const int64_t rows = from->rows.count;
    int64_t *offsets = gp_table_block(from->table, rows + 1, sizeof *offsets), room = 0;
    for (int64_t row = 0; row < rows; row++) {
        room += region_at(from, row)->contact_count;
    }
    const gpyr_column column = {"neighbors", GPYR_COLUMN_LIST, GPYR_INT64, .offsets = offsets};
    int64_t *values = gp_add_column(from->table, column, room);
    for (int64_t row = 0, count = 0; values && row < rows; offsets[++row] = count) {
        const gpyr_region *it = region_at(from, row);
        for (int64_t k = 0; k < it->contact_count; k++) {
            if (k == 0 || it->contacts[k].neighbor != it->contacts[k - 1].neighbor) {
                values[count++] = it->contacts[k].neighbor;
            }
        }
    }
}

static gpyr_status add_label_relations(source *from) {
    gpyr_table *table = from->table;
    int64_t *offsets = from->contact_starts =
        gp_table_block(table, table->rows + 1, sizeof *offsets);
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

static void add_outlines(const source *from) {
    const gp_rows *rows = &from->rows;
    double *sums = gp_add_numbers(from->table, from->dimension == 2 ? "perimeter" : "surface_area",
                                  GPYR_FLOAT64);
    for (int64_t row = 0, k = 0; sums && row < rows->count; row++) {
        for (; k < gp_first_of_row(rows, row + 1); k++) {
            const gpyr_region *it = region_at(from, k);
            sums[row] += from->outlines ? from->outlines[rows->regions.items[k]] : 0;
            for (int64_t i = 0; !from->outlines && i < it->contact_count; i++) {
                sums[row] += gp_contact_measure(from->regions, &it->contacts[i]);
            }
        }
    }
}

static void add_measures(const source *from) {
    static const char *const lists[] = {"contact_measures", "contact_lengths", "contact_areas"};
    gpyr_table *table = from->table;
    const int n = from->dimension;
    if (table->status != GPYR_OK) {
        return;
    }
    const int64_t *sizes = gp_find_column(table, "size")->values, *offsets = from->contact_starts;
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
                                         &region_at(from, row)->contacts[k - offsets[row]]);
        }
    }
    gp_add_unit(table, from->metadata);
}

static gpyr_status add_columns(source *from) {
    gp_add_keys(from->table, &from->rows);
    add_sums(from, "size", offsetof(gpyr_region, size));
    if (from->rows.by_label) {
        GP_TRY(add_label_relations(from));
    } else {
        add_sums(from, "parent", offsetof(gpyr_region, parent));
        add_neighbors(from);
        (void)add_list(from, "children", CHILDREN);
        add_boxes(from);
        from->contact_starts = add_list(from, "contacts", CONTACTS);
    }
    add_sums(from, "cavities", offsetof(gpyr_region, cavities));
    if (from->dimension == 3) {
        add_sums(from, "tunnels", offsetof(gpyr_region, tunnels));
    }
    if (from->dimension == 3 && !from->rows.by_label) {
        (void)add_list(from, "surfaces", SURFACES);
    }
    if (from->dimension == 2 || from->dimension == 3) {
        add_outlines(from);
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
    GP_TRY(gpyr_regions_create(context, pyramid, level, &from->regions));
    GP_TRY(gp_list_rows(context, omitted, NULL, &from->rows));
    from->rows.level = options->top_outlines ? gp_top_with_regions_of(pyramid, level) : level;
    GP_TRY(gp_measure_outlines(context, pyramid, from->rows.level, &from->outlines));
    GP_TRY(gp_create_table(context, from->rows.count, &from->table));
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
    gpyr_regions_free(from.regions);
    gp_free(from.outlines);
    gp_free(from.touches.items);
    return gp_finish_table(status, from.table, table);
}
