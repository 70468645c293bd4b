#include "io/tables/properties.h"

#include "io/tables/labels.h"
#include "levels/geometry/columns.h"
#include "levels/image/legend.h"

#include <stdlib.h>

gpyr_type gp_label_type(const gpyr_pyramid *pyramid) {
    const bool is_unsigned =
        gp_has_labels(pyramid) && gpyr_pyramid_layout(pyramid)->type == GPYR_UINT64;
    return is_unsigned ? GPYR_UINT64 : GPYR_INT64;
}

static int compare_pairs(const void *first, const void *second) {
    const int64_t *a = first, *b = second;
    const int k = a[0] == b[0];
    return (a[k] > b[k]) - (a[k] < b[k]);
}

/* `regions` comes as pairs of a key and a region. */
static gpyr_status group_rows(gpyr_context *context, gp_rows *rows) {
    int64_t *items = rows->regions.items;
    rows->regions.count /= 2;
    if (rows->regions.count > 1) {
        qsort(items, (size_t)rows->regions.count, 2 * sizeof *items, compare_pairs);
    }
    for (int64_t k = 0, key = 0; k < rows->regions.count; k++) {
        GP_TRY(k == 0 || items[2 * k] != key ? gp_list_push(context, &rows->starts, k) : GPYR_OK);
        key = items[2 * k];
        items[k] = items[2 * k + 1];
    }
    rows->count = rows->starts.count;
    return gp_list_push(context, &rows->starts, rows->regions.count);
}

gpyr_status gp_list_rows(gpyr_context *context, const gpyr_list *omitted,
                         const gpyr_polygons *polygons, gp_rows *rows) {
    const int64_t count = gpyr_pyramid_region_count(rows->pyramid, rows->level);
    const uint64_t flip = (uint64_t)(gp_label_type(rows->pyramid) == GPYR_UINT64) << 63;
    for (int64_t region = 1; region <= count; region++) {
        const gpyr_label label = gp_region_label(rows->pyramid, rows->level, region);
        if (!gp_is_omitted(omitted, label) &&
            (!polygons || gpyr_polygons_get(polygons, region)->ring_count > 0)) {
            GP_TRY(rows->by_label ? gp_list_push(context, &rows->regions, (int64_t)(label ^ flip))
                                  : GPYR_OK);
            GP_TRY(gp_list_push(context, &rows->regions, region));
        }
    }
    rows->count = rows->regions.count;
    return rows->by_label ? group_rows(context, rows) : GPYR_OK;
}

void gp_rows_release(gp_rows *rows) {
    gpyr_list_free(&rows->regions);
    gpyr_list_free(&rows->starts);
}

void gp_add_keys(gpyr_table *table, const gp_rows *rows) {
    int64_t *numbers = rows->by_label ? NULL : gp_add_numbers(table, "region", GPYR_INT64);
    gpyr_label *labels = gp_add_numbers(table, "label", gp_label_type(rows->pyramid));
    numbers = rows->by_label ? gp_add_numbers(table, "regions", GPYR_INT64) : numbers;
    for (int64_t row = 0; numbers && labels && row < rows->count; row++) {
        const int64_t first = gp_first_of_row(rows, row), region = rows->regions.items[first];
        numbers[row] = rows->by_label ? gp_first_of_row(rows, row + 1) - first : region;
        labels[row] = gp_region_label(rows->pyramid, rows->level, region);
    }
}

static void add_names(gpyr_table *table, const gp_legend *legend, const gpyr_label *labels) {
    const gp_texts all = gp_legend_texts(legend);
    const char **texts = gp_table_block(table, all.name_count, sizeof(char *));
    bool *present = gp_table_block(table, table->rows, sizeof *present);
    int64_t *indexes =
        gp_add_column(table,
                      (gpyr_column){"name", GPYR_COLUMN_TEXT, GPYR_INT64, .present = present,
                                    .texts = texts, .text_count = all.name_count},
                      table->rows);
    for (int64_t k = 0; indexes && k < all.name_count; k++) {
        texts[k] = gp_table_text(table, all.names[k].name);
    }
    for (int64_t row = 0; indexes && row < table->rows; row++) {
        const gpyr_label_name *found = gp_legend_find(legend, labels[row]);
        present[row] = found != NULL;
        indexes[row] = found ? found - all.names : 0;
    }
}

void gp_add_unit(gpyr_table *table, const gp_metadata *metadata) {
    const char **unit = *metadata->unit ? gp_table_block(table, 1, sizeof(char *)) : NULL;
    if (unit) {
        *unit = gp_table_text(table, metadata->unit);
        (void)gp_add_column(
            table,
            (gpyr_column){"unit", GPYR_COLUMN_TEXT, GPYR_INT64, .texts = unit, .text_count = 1},
            table->rows);
    }
    if (metadata->geographic) {
        gp_note(table->context, "the image is in longitude and latitude, so its areas and lengths "
                                "are in degrees; project it to have them in metres");
    }
}

void gp_add_meanings(gpyr_table *table, const gp_frame *frame) {
    if (table->status != GPYR_OK) {
        return;
    }
    const gpyr_label *labels = gpyr_table_column(table, "label")->values;
    if (!frame->metadata.unnamed && gp_legend_texts(frame->legend).name_count > 0) {
        add_names(table, frame->legend, labels);
    }
    const gpyr_column nodata = {"nodata", GPYR_COLUMN_FLAG, .type = GPYR_UINT8};
    uint8_t *flags = frame->metadata.has_nodata ? gp_add_column(table, nodata, table->rows) : NULL;
    for (int64_t row = 0; flags && row < table->rows; row++) {
        flags[row] = labels[row] == frame->metadata.nodata_label;
    }
}

static void add_attribute(gpyr_table *table, const gp_rows *rows, const gp_column *attribute) {
    const gpyr_attribute_spec *spec = attribute->spec;
    char name[512];
    size_t length = (size_t)snprintf(name, sizeof name, "%.255s", spec->name);
    while (table->status == GPYR_OK && gpyr_table_column(table, name) && length + 1 < sizeof name) {
        memcpy(name + length++, "_", 2);
    }
    bool *present = gp_table_block(table, rows->count, sizeof *present);
    const gpyr_column column = {gp_table_text(table, name),
                                spec->components > 1 ? GPYR_COLUMN_LIST : GPYR_COLUMN_NUMBER,
                                spec->type, spec->components, .present = present};
    char *values = gp_add_column(table, column, rows->count);
    for (int64_t row = 0; values && row < rows->count; row++) {
        const void *value = gp_column_value(attribute, rows->regions.items[row]);
        present[row] = value != NULL;
        if (value) {
            memcpy(values + (size_t)row * attribute->value_size, value, attribute->value_size);
        }
    }
}

gpyr_status gp_add_properties(gpyr_table *table, const gp_rows *rows) {
    if (gp_has_labels(rows->pyramid)) {
        gp_add_meanings(table, gp_frame_of(rows->pyramid));
    }
    if (rows->by_label || table->status != GPYR_OK) {
        return table->status;
    }
    gp_columns attributes = {0};
    const gpyr_status status =
        gp_region_columns(table->context, rows->pyramid, rows->level, &attributes);
    for (int k = 0; status == GPYR_OK && k < attributes.count; k++) {
        add_attribute(table, rows, &attributes.items[k]);
    }
    gp_columns_release(&attributes);
    return status == GPYR_OK ? table->status : status;
}
