/* A table as CSV and as JSON. */
#include "gmap/types.h"
#include "io/json/json.h"
#include "io/tables/table.h"

#include <math.h>

static void put_any_number(gp_printer *out, const gpyr_column *column, int64_t index,
                           const char *not_finite) {
    if (!gp_type_is_float(column->type)) {
        gp_put_label(out, "", gp_integer_get(column->type, column->values, index),
                     gp_type_is_signed(column->type));
        return;
    }
    const double value = gp_real_get(column->type, column->values, index);
    if (not_finite && !isfinite(value)) {
        gp_put(out, not_finite);
    } else {
        gp_put_real(out, "", value);
    }
}

/* Nearly all are of one type. */
static inline __attribute__((always_inline)) void
put_number(gp_printer *out, const gpyr_column *column, int64_t index, const char *not_finite) {
    if (column->type == GPYR_INT64) {
        gp_put_label(out, "", ((const gpyr_label *)column->values)[index], true);
    } else {
        put_any_number(out, column, index, not_finite);
    }
}

/* Most of a table is lists of these, which go straight into the printer's room. */
static void put_integers(gp_printer *out, const int64_t *values, int64_t items, int width,
                         char between, char within) {
    if (items == 0 || !gp_printer_reserve(out, items * width * (int64_t)sizeof(gp_digits))) {
        return;
    }
    char *at = out->text + out->size;
    for (int64_t item = 0; item < items; item++) {
        for (int k = 0; k < width; k++, values++) {
            at =
                gp_put_whole(at, *values < 0, *values < 0 ? -(uint64_t)*values : (uint64_t)*values);
            *at++ = (char)(k + 1 < width ? within : between);
        }
    }
    out->size = at - 1 - out->text;
}

void gp_put_numbers(gp_printer *out, const gpyr_column *column, int64_t row, const char *between,
                    const char *within) {
    const int64_t first = gp_row_start(column, row), end = gp_row_start(column, row + 1);
    if (column->type == GPYR_INT64 && *between && !between[1] && *within && !within[1]) {
        put_integers(out, (const int64_t *)column->values + first * column->width, end - first,
                     column->width, *between, *within);
        return;
    }
    for (int64_t item = first; item < end; item++) {
        for (int k = 0; k < column->width; k++) {
            if (k > 0 || item > first) {
                gp_put_short(out, k > 0 ? within : between);
            }
            put_number(out, column, item * column->width + k, NULL);
        }
    }
}

/* The only lists of pairs are contacts. */
static void put_json_list(gp_printer *out, const gpyr_column *column, int64_t row, bool spaced) {
    const int64_t first = gp_row_start(column, row) * column->width;
    const int64_t end = gp_row_start(column, row + 1) * column->width;
    const bool pairs = column->offsets && column->width == 2;
    gp_put(out, "[");
    for (int64_t index = first; index < end; index++) {
        if (index > first) {
            gp_put_short(out, spaced ? ", " : ",");
        }
        if (pairs) {
            gp_put(out, "{\"neighbor\": ");
            put_number(out, column, index++, "null");
            gp_put(out, ", \"size\": ");
            put_number(out, column, index, "null");
            gp_put(out, "}");
        } else {
            put_number(out, column, index, "null");
        }
    }
    gp_put(out, "]");
}

static const char *flag_of(const gpyr_column *column, int64_t row) {
    return ((const uint8_t *)column->values)[row] ? "true" : "false";
}

void gp_put_json_cell(gp_printer *out, const gpyr_column *column, int64_t row, bool spaced) {
    if (column->present && !column->present[row]) {
        gp_put(out, "null");
    } else if (column->kind == GPYR_COLUMN_NUMBER) {
        put_number(out, column, row, "null");
    } else if (column->kind == GPYR_COLUMN_LIST) {
        put_json_list(out, column, row, spaced);
    } else if (column->kind == GPYR_COLUMN_TEXT) {
        gp_put_json_string(out, gp_row_text(column, row));
    } else {
        gp_put(out, flag_of(column, row));
    }
}

void gp_put_json_row(gp_printer *out, const gpyr_table *table, int64_t row, bool spaced) {
    for (int64_t k = 0; k < table->count; k++) {
        if (k > 0) {
            gp_put_short(out, spaced ? ", " : ",");
        }
        gp_put_json_string(out, table->columns[k].name);
        gp_put_short(out, spaced ? ": " : ":");
        gp_put_json_cell(out, &table->columns[k], row, spaced);
    }
}

static void put_object(gp_printer *out, const void *table, int64_t row) {
    gp_put(out, row > 0 ? ",\n  {" : "\n  {");
    gp_put_json_row(out, table, row, true);
    gp_put(out, "}");
}

/* As RFC 4180 asks. */
static void put_field(gp_printer *out, const char *text) {
    if (!strpbrk(text, ",\"\r\n")) {
        gp_put(out, text);
        return;
    }
    gp_put(out, "\"");
    for (; *text; text++) {
        gp_put_bytes(out, *text == '"' ? "\"\"" : text, *text == '"' ? 2 : 1);
    }
    gp_put(out, "\"");
}

/* Line 0 is the header. */
static void put_record(gp_printer *out, const void *job, int64_t line) {
    const gpyr_table *table = job;
    for (int64_t k = 0; k < table->count; k++) {
        const gpyr_column *column = &table->columns[k];
        gp_put_bytes(out, ",", k > 0);
        if (line == 0) {
            put_field(out, column->name);
        } else if (column->present && !column->present[line - 1]) {
            continue;
        } else if (column->kind == GPYR_COLUMN_NUMBER) {
            put_number(out, column, line - 1, NULL);
        } else if (column->kind == GPYR_COLUMN_LIST) {
            gp_put_numbers(out, column, line - 1, " ", column->offsets ? ":" : " ");
        } else if (column->kind == GPYR_COLUMN_TEXT) {
            put_field(out, gp_row_text(column, line - 1));
        } else {
            gp_put(out, flag_of(column, line - 1));
        }
    }
    gp_put(out, "\n");
}

gpyr_status gpyr_table_print(gpyr_context *context, const gpyr_table *table,
                             gpyr_table_format format, FILE *stream) {
    if (format == GPYR_TABLE_TEXT) {
        return gp_print_aligned(context, table, stream);
    }
    if (format == GPYR_TABLE_CSV) {
        return gp_print_items(context, stream, table->rows + 1, put_record, table);
    }
    if (format != GPYR_TABLE_JSON) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT, "there is no format %d", (int)format);
    }
    (void)fputs("[", stream);
    GP_TRY(gp_print_items(context, stream, table->rows, put_object, table));
    (void)fputs("\n]\n", stream);
    return GPYR_OK;
}
