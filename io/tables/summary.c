/* The tables of an image in blocks, with the columns of regions.c and contacts.c in their order. */
#include "io/tables/summary.h"

#include "levels/image/legend.h"
#include "levels/regions/measures.h"

gpyr_status gp_summary_frame(gpyr_context *context, const gpyr_summary *summary,
                             const gpyr_calibration *calibration, gp_frame *frame) {
    *frame = (gp_frame){0};
    GP_TRY(gp_require_whole(context, summary));
    if (!calibration) {
        return GPYR_OK;
    }
    const gpyr_layout layout = {summary->dimension, {1, 1, 1}, summary->type, 1};
    gpyr_image *pixel = NULL;
    GP_TRY(gpyr_image_create(context, &layout, &pixel));
    const gpyr_status status = gpyr_image_set_calibration(context, pixel, calibration);
    if (status == GPYR_OK) {
        *frame = (gp_frame){pixel->layout, pixel->metadata, gp_legend_hold(pixel->legend), NULL};
    }
    gpyr_image_free(pixel);
    return status;
}

void gp_add_summary_keys(gpyr_table *table, const gpyr_summary *summary, const int64_t *regions) {
    int64_t *numbers = gp_add_numbers(table, "region", GPYR_INT64);
    gpyr_label *labels =
        gp_add_numbers(table, "label", summary->type == GPYR_UINT64 ? GPYR_UINT64 : GPYR_INT64);
    for (int64_t row = 0; numbers && labels && row < table->rows; row++) {
        numbers[row] = regions ? regions[row] : row + 1;
        labels[row] = summary->parts[numbers[row]].label;
    }
}

/* Fills in the measure of a facet across each axis. */
static void measure_facets(const gp_metadata *metadata, int dimension, double measures[3]) {
    for (int axis = 0; axis < 3; axis++) {
        measures[axis] = axis < dimension ? gp_pixel_measure(metadata, dimension, axis) : 0;
    }
}

static double measure_of(const gp_pair *pair, const double measures[3]) {
    double sum = 0;
    for (int axis = 0; axis < 3; axis++) {
        sum += (double)pair->facets[axis] * measures[axis];
    }
    return sum;
}

/* Adds a column of lists. `offsets` comes with the length of row k's at k + 2, and leaves with its
 * start at k + 1, which is to be moved on as each item is put there. */
static int64_t *add_lists(gpyr_table *table, const char *name, int64_t *offsets) {
    for (int64_t k = 1; k <= table->rows; k++) {
        offsets[k + 1] += offsets[k];
    }
    const gpyr_column column = {name, GPYR_COLUMN_LIST, GPYR_INT64, .offsets = offsets};
    return gp_add_column(table, column, offsets[table->rows + 1]);
}

static void add_neighbors(gpyr_table *table, const gpyr_summary *summary) {
    int64_t *offsets = gp_table_block(table, table->rows + 2, sizeof *offsets);
    const gp_pair *end = summary->pairs + summary->pair_count;
    for (const gp_pair *pair = summary->pairs; offsets && pair < end; pair++) {
        for (int side = pair->part[0] == 0; side < 2 && gp_pair_size(pair) > 0; side++) {
            offsets[pair->part[side] + 1]++;
        }
    }
    int64_t *values = offsets ? add_lists(table, "neighbors", offsets) : NULL;
    for (const gp_pair *pair = summary->pairs; values && pair < end; pair++) {
        for (int side = pair->part[0] == 0; side < 2 && gp_pair_size(pair) > 0; side++) {
            values[offsets[pair->part[side]]++] = pair->part[!side];
        }
    }
}

static void add_children(gpyr_table *table, const int64_t *parents) {
    int64_t *offsets = gp_table_block(table, table->rows + 2, sizeof *offsets);
    for (int64_t row = 0; offsets && row < table->rows; row++) {
        offsets[parents[row] + 1] += parents[row] > 0;
    }
    int64_t *values = offsets ? add_lists(table, "children", offsets) : NULL;
    for (int64_t row = 0; values && row < table->rows; row++) {
        if (parents[row] > 0) {
            values[offsets[parents[row]]++] = row + 1;
        }
    }
}

static void add_surfaces(gpyr_table *table, const gpyr_summary_columns *from) {
    int64_t *tunnels = gp_add_numbers(table, "tunnels", GPYR_INT64);
    int64_t *offsets = gp_table_block(table, table->rows + 1, sizeof *offsets);
    for (int64_t row = 0; tunnels && offsets && row < table->rows; row++) {
        offsets[row + 1] = offsets[row] + 1 + from->cavities[row];
        for (int64_t k = offsets[row]; k < offsets[row + 1]; k++) {
            tunnels[row] += 1 - from->surfaces[k] / 2;
        }
    }
    gp_lend_column(table, (gpyr_column){"surfaces", GPYR_COLUMN_LIST, GPYR_INT64, 1, from->surfaces,
                                        .offsets = offsets});
}

static void add_outlines(gpyr_table *table, const gpyr_summary *summary,
                         const gp_metadata *metadata) {
    double measures[3];
    measure_facets(metadata, summary->dimension, measures);
    double *sums =
        gp_add_numbers(table, summary->dimension == 2 ? "perimeter" : "surface_area", GPYR_FLOAT64);
    for (int64_t k = 0; sums && k < summary->pair_count; k++) {
        const gp_pair *pair = &summary->pairs[k];
        for (int side = pair->part[0] == 0; side < 2; side++) {
            sums[pair->part[side] - 1] += measure_of(pair, measures);
        }
    }
}

static void add_measures(gpyr_table *table, const gpyr_summary *summary,
                         const gp_metadata *metadata) {
    const double pixel = gp_pixel_measure(metadata, summary->dimension, GPYR_NONE);
    double *amounts = gp_add_numbers(table, gp_measure_name(summary->dimension), GPYR_FLOAT64);
    for (int64_t row = 0; amounts && row < table->rows; row++) {
        amounts[row] = (double)summary->parts[row + 1].size * pixel;
    }
    gp_add_unit(table, metadata);
}

static gpyr_status add_columns(gpyr_table *table, const gpyr_summary *summary,
                               const gp_frame *frame) {
    const int n = summary->dimension;
    gp_add_summary_keys(table, summary, NULL);
    gpyr_summary_columns read = {0};
    read.size = gp_add_numbers(table, "size", GPYR_INT64);
    read.parent = gp_add_numbers(table, "parent", GPYR_INT64);
    read.start = gp_table_block(table, table->rows * n, sizeof(int64_t));
    read.stop = gp_table_block(table, table->rows * n, sizeof(int64_t));
    read.cavities = gp_table_block(table, table->rows, sizeof(int64_t));
    read.surfaces = gp_table_block(table, n == 3 ? 2 * table->rows : 0, sizeof(int64_t));
    GP_TRY(table->status);
    GP_TRY(gpyr_summary_to_columns(table->context, summary, &read));
    add_neighbors(table, summary);
    add_children(table, read.parent);
    gp_lend_column(table,
                   (gpyr_column){"start", GPYR_COLUMN_LIST, GPYR_INT64, n, .values = read.start});
    gp_lend_column(table,
                   (gpyr_column){"stop", GPYR_COLUMN_LIST, GPYR_INT64, n, .values = read.stop});
    gp_lend_column(table, (gpyr_column){"cavities", GPYR_COLUMN_NUMBER, GPYR_INT64, 1,
                                        .values = read.cavities});
    if (n == 3) {
        add_surfaces(table, &read);
    }
    if (n > 1) {
        add_outlines(table, summary, &frame->metadata);
    }
    if (gp_is_calibrated(&frame->metadata, n)) {
        add_measures(table, summary, &frame->metadata);
    }
    gp_add_meanings(table, frame);
    return GPYR_OK;
}

static gpyr_status add_contacts(gpyr_table *table, const gpyr_summary *summary,
                                const gp_frame *frame) {
    const int n = summary->dimension;
    double measures[3];
    measure_facets(&frame->metadata, n, measures);
    int64_t *a = gp_add_numbers(table, "a", GPYR_INT64);
    int64_t *b = gp_add_numbers(table, "b", GPYR_INT64);
    int64_t *size = gp_add_numbers(table, "size", GPYR_INT64);
    double *measure = gp_is_calibrated(&frame->metadata, n)
                          ? gp_add_numbers(table, gp_measure_name(n - 1), GPYR_FLOAT64)
                          : NULL;
    for (int64_t k = 0, row = 0; a && b && size && k < summary->pair_count; k++) {
        const gp_pair *pair = &summary->pairs[k];
        if (gp_pair_size(pair) > 0) {
            a[row] = pair->part[0];
            b[row] = pair->part[1];
            size[row] = gp_pair_size(pair);
            if (measure) {
                measure[row] = measure_of(pair, measures);
            }
            row++;
        }
    }
    return GPYR_OK;
}

static gpyr_status make_table(gpyr_context *context, const gpyr_summary *summary,
                              const gpyr_calibration *calibration, bool of_contacts,
                              gpyr_table **table) {
    gp_frame frame;
    gpyr_table *made = NULL;
    GP_TRY(gp_summary_frame(context, summary, calibration, &frame));
    gpyr_status status = gp_create_table(
        context, of_contacts ? gpyr_summary_contact_count(summary) : summary->count, &made);
    if (status == GPYR_OK) {
        status = gp_finish_table((of_contacts ? add_contacts : add_columns)(made, summary, &frame),
                                 made, table);
    }
    gp_frame_release(&frame);
    return status;
}

gpyr_status gpyr_table_of_summary_regions(gpyr_context *context, const gpyr_summary *summary,
                                          const gpyr_calibration *calibration, gpyr_table **table) {
    return make_table(context, summary, calibration, false, table);
}

gpyr_status gpyr_table_of_summary_contacts(gpyr_context *context, const gpyr_summary *summary,
                                           const gpyr_calibration *calibration,
                                           gpyr_table **table) {
    return make_table(context, summary, calibration, true, table);
}
