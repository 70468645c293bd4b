/* A table as CSV and as JSON. */
#include "gmap/types.h"
#include "io/json/json.h"
#include "io/tables/table.h"

#include <math.h>

#define INLINE static inline __attribute__((always_inline))

static char *write_other(char *at, const gpyr_column *column, int64_t index, bool json) {
    if (!gp_type_is_float(column->type)) {
        const uint64_t bits = gp_integer_get(column->type, column->values, index);
        return gp_type_is_signed(column->type) ? gp_write_signed(at, (int64_t)bits)
                                               : gp_put_whole(at, false, bits);
    }
    const double value = gp_real_get(column->type, column->values, index);
    return json && !isfinite(value) ? gp_write_text(at, "null") : gp_write_value(at, value);
}

/* What stands around a row's numbers, around an item's, and between each. Inlining makes constants
 * of them. */
typedef struct marks {
    const char *open, *between, *close;
    const char *open_item, *within, *close_item;
} marks;

INLINE void put_list(gp_printer *out, const gpyr_column *column, int64_t row, int width, bool json,
                     marks with) {
    const int64_t first = gp_row_start(column, row) * width;
    const int64_t end = gp_row_start(column, row + 1) * width;
    /* Nearly all numbers are of one type. */
    const bool plain = column->type == GPYR_INT64;
    const int64_t *integers = column->values;
    if (!gp_printer_reserve(out, (end - first + 1) * (int64_t)sizeof(gp_digits) * 2)) {
        return;
    }
    char *at = gp_write_text(out->text + out->size, with.open);
    for (int64_t index = first; index < end;) {
        at = gp_write_text(at, with.open_item);
        for (int k = 0; k < width; k++, index++) {
            at = k > 0 ? gp_write_text(at, with.within) : at;
            at =
                plain ? gp_write_signed(at, integers[index]) : write_other(at, column, index, json);
        }
        at = gp_write_text(gp_write_text(at, with.close_item), with.between);
    }
    at -= end > first ? strlen(with.between) : 0;
    out->size = gp_write_text(at, with.close) - out->text;
}

INLINE void put_number(gp_printer *out, const gpyr_column *column, int64_t row, bool json) {
    if (gp_printer_reserve(out, sizeof(gp_digits))) {
        char *at = out->text + out->size;
        at = column->type == GPYR_INT64
                 ? gp_write_signed(at, ((const int64_t *)column->values)[row])
                 : write_other(at, column, row, json);
        out->size = at - out->text;
    }
}

/* The only lists of pairs are contacts. */
static bool has_pairs(const gpyr_column *column) {
    return column->offsets && column->width == 2;
}

void gp_put_numbers(gp_printer *out, const gpyr_column *column, int64_t row, bool commas) {
    if (has_pairs(column)) {
        put_list(out, column, row, 2, false, (marks){"", " ", "", "", ":", ""});
    } else if (commas) {
        put_list(out, column, row, column->width, false, (marks){"", ",", "", "", ",", ""});
    } else {
        put_list(out, column, row, column->width, false, (marks){"", " ", "", "", " ", ""});
    }
}

static const char *flag_of(const gpyr_column *column, int64_t row) {
    return ((const uint8_t *)column->values)[row] ? "true" : "false";
}

INLINE void put_json_cell(gp_printer *out, const gpyr_column *column, int64_t row,
                          const char *comma) {
    if (column->present && !column->present[row]) {
        gp_put(out, "null");
    } else if (column->kind == GPYR_COLUMN_NUMBER) {
        put_number(out, column, row, true);
    } else if (column->kind == GPYR_COLUMN_LIST && has_pairs(column)) {
        put_list(out, column, row, 2, true,
                 (marks){"[", comma, "]", "{\"neighbor\": ", ", \"size\": ", "}"});
    } else if (column->kind == GPYR_COLUMN_LIST) {
        put_list(out, column, row, column->width, true, (marks){"[", comma, "]", "", comma, ""});
    } else if (column->kind == GPYR_COLUMN_TEXT) {
        gp_put_json_string(out, gp_row_text(column, row));
    } else {
        gp_put(out, flag_of(column, row));
    }
}

INLINE void put_members(gp_printer *out, const gpyr_table *table, int64_t row, const char *comma,
                        const char *colon) {
    for (int64_t k = 0; k < table->count; k++) {
        const gp_key *key = &table->keys[k];
        if (!gp_printer_reserve(out, 2 * sizeof *key)) {
            return;
        }
        char *at = out->text + out->size;
        at = k > 0 ? gp_write_text(at, comma) : at;
        memcpy(at, key, sizeof *key);
        out->size = at + key->size - out->text;
        if (key->size == 0) {
            gp_put_json_string(out, table->columns[k].name);
        }
        gp_put(out, colon);
        put_json_cell(out, &table->columns[k], row, comma);
    }
}

void gp_put_json_cell(gp_printer *out, const gpyr_column *column, int64_t row) {
    put_json_cell(out, column, row, ",");
}

void gp_put_json_row(gp_printer *out, const gpyr_table *table, int64_t row) {
    put_members(out, table, row, ",", ":");
}

static void put_object(gp_printer *out, const void *table, int64_t row) {
    gp_put_bytes(out, ",", row > 0);
    gp_put(out, "\n  {");
    put_members(out, table, row, ", ", ": ");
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
        if (k > 0) {
            gp_put(out, ",");
        }
        if (line == 0) {
            put_field(out, column->name);
        } else if (column->present && !column->present[line - 1]) {
            continue;
        } else if (column->kind == GPYR_COLUMN_NUMBER) {
            put_number(out, column, line - 1, false);
        } else if (column->kind == GPYR_COLUMN_LIST) {
            gp_put_numbers(out, column, line - 1, false);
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
