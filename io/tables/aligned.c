/* A table for people. Children are counted, start and stop make a box, contacts come last, and the
 * other lists of any length are left out. */
#include "gmap/types.h"
#include "io/tables/table.h"

#include <math.h>

typedef struct layout {
    const gpyr_table *table;
    const gpyr_column *start, *stop, *contacts;
    int64_t *widths; /* by column; 0 for one that has no place of its own */
} layout;

static int64_t characters(const char *text, int64_t size) {
    int64_t count = 0;
    for (int64_t i = 0; i < size; i++) {
        count += (text[i] & 0xc0) != 0x80;
    }
    return count;
}

/* Pads what was put since `start`, and adds a space. */
static void align(gp_printer *out, int64_t start, int64_t width, bool left) {
    if (!gp_printer_reserve(out, width + 1)) {
        return;
    }
    char *text = out->text + start;
    const int64_t size = out->size - start, pad = gp_max(width - characters(text, size), 0);
    for (int64_t i = 0; i < size; i++) {
        text[i] = (char)((unsigned char)text[i] < ' ' ? ' ' : text[i]);
    }
    memmove(text + (left ? 0 : pad), text, (size_t)size);
    memset(text + (left ? size : 0), ' ', (size_t)pad);
    out->size += pad;
    gp_put(out, " ");
}

/* To six digits, or to a whole number. */
static double rounded(double value) {
    const double scale = pow(10, fmin(fmax(5 - floor(log10(fabs(value))), 0), 22));
    return fabs(value) > 1e-17 ? round(value * scale) / scale : value;
}

static const char *title_of(const layout *all, const gpyr_column *column) {
    const bool flat = all->start && all->start->width == 2;
    return flat && strcmp(column->name, "cavities") == 0 ? "holes" : column->name;
}

static void put_cell(gp_printer *out, const gpyr_column *column, int64_t row) {
    if (column->present && !column->present[row]) {
        gp_put(out, "-");
    } else if (column->kind == GPYR_COLUMN_TEXT) {
        gp_put(out, gp_row_text(column, row));
    } else if (column->kind == GPYR_COLUMN_FLAG) {
        gp_put(out, ((const uint8_t *)column->values)[row] ? "yes" : "no");
    } else if (column->offsets) {
        gp_put_label(out, "", (gpyr_label)(column->offsets[row + 1] - column->offsets[row]), true);
    } else if (gp_type_is_float(column->type)) {
        for (int k = 0; k < column->width; k++) {
            gp_put_real(
                out, k > 0 ? "," : "",
                rounded(gp_real_get(column->type, column->values, row * column->width + k)));
        }
    } else {
        gp_put_numbers(out, column, row, true);
    }
}

/* Line 0 is the header. */
static void put_line(gp_printer *out, const void *job, int64_t line) {
    const layout *all = job;
    for (int64_t k = 0; k < all->table->count; k++) {
        const gpyr_column *column = &all->table->columns[k];
        const int64_t start = out->size;
        if (all->widths[k] > 0) {
            line == 0 ? gp_put(out, title_of(all, column)) : put_cell(out, column, line - 1);
            align(out, start, all->widths[k], column->kind == GPYR_COLUMN_TEXT);
        }
    }
    if (all->start && all->stop && all->contacts) {
        const int n = all->start->width;
        const int64_t start = out->size;
        gp_put(out, line == 0 ? " box" : " ");
        for (int64_t i = (line - 1) * n; line > 0 && i < line * n; i++) {
            gp_put_label(out, i % n ? ", " : "", ((const uint64_t *)all->start->values)[i], true);
            gp_put_label(out, ":", ((const uint64_t *)all->stop->values)[i], true);
        }
        align(out, start, 10 * n + 1, true);
        line == 0 ? gp_put(out, "neighbor:contact ...")
                  : gp_put_numbers(out, all->contacts, line - 1, false);
    }
    gp_put(out, "\n");
}

static int64_t width_of(const layout *all, const gpyr_column *column) {
    const char *name = title_of(all, column);
    if (column == all->start || column == all->stop ||
        (column->offsets && strcmp(name, "children") != 0)) {
        return 0;
    }
    const bool wide =
        gp_type_is_float(column->type) || strcmp(name, "label") == 0 || strcmp(name, "size") == 0;
    int64_t width = column->kind == GPYR_COLUMN_TEXT ? 1 : wide ? 10 * column->width : 7;
    for (int64_t k = 0; k < column->text_count; k++) {
        width = gp_max(width, characters(column->texts[k], (int64_t)strlen(column->texts[k])));
    }
    return gp_max(width, characters(name, (int64_t)strlen(name)));
}

gpyr_status gp_print_aligned(gpyr_context *context, const gpyr_table *table, FILE *stream) {
    const layout all = {table, gpyr_table_column(table, "start"), gpyr_table_column(table, "stop"),
                        gpyr_table_column(table, "contacts"),
                        gp_alloc(context, table->count, sizeof(int64_t))};
    if (!all.widths) {
        return GPYR_ERROR_MEMORY;
    }
    for (int64_t k = 0; k < table->count; k++) {
        all.widths[k] = width_of(&all, &table->columns[k]);
    }
    const gpyr_status status = gp_print_items(context, stream, table->rows + 1, put_line, &all);
    gp_free(all.widths);
    return status;
}
