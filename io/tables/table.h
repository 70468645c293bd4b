/* Making a table. Once it has failed to grow it gives only NULL, so a caller adds its columns,
 * checks `status` once, and then fills them. */
#ifndef IO_TABLES_TABLE_H
#define IO_TABLES_TABLE_H

#include "io/text/printer.h"

#include <gpyr/regions.h>
#include <gpyr/tables.h>

/* A column's name as a JSON string, to be copied whole; of size 0 if it does not fit. */
typedef struct gp_key {
    char text[31];
    uint8_t size;
} gp_key;

struct gpyr_table {
    gpyr_context *context; /* while it is being made */
    gpyr_status status;
    int64_t rows;
    gpyr_column *columns;
    gp_key *keys;
    int64_t count, capacity, key_capacity;
    void **blocks; /* what it owns */
    int64_t block_count, block_capacity;
    gpyr_regions *regions; /* and these, if columns point into them */
};

gpyr_status gp_create_table(gpyr_context *context, int64_t rows, gpyr_table **table);

/* Hands a table over if it and `status` are sound, and otherwise frees it. */
gpyr_status gp_finish_table(gpyr_status status, gpyr_table *made, gpyr_table **table);

/* Zeros, and a copy of a text, that last as long as the table. */
void *gp_table_block(gpyr_table *table, int64_t count, size_t size);
const char *gp_table_text(gpyr_table *table, const char *text);

/* Adds a column and returns its values, `items` of them. A width of 0 is 1. What the column points
 * to, its name included, must last. */
void *gp_add_column(gpyr_table *table, gpyr_column column, int64_t items);

/* Adds a column that has its values. */
void gp_lend_column(gpyr_table *table, gpyr_column column);

/* gp_add_column() with one number a row. */
void *gp_add_numbers(gpyr_table *table, const char *name, gpyr_type type);

/* A row's value as JSON; and all of them as the members of an object, without its braces. */
void gp_put_json_cell(gp_printer *out, const gpyr_column *column, int64_t row);
void gp_put_json_row(gp_printer *out, const gpyr_table *table, int64_t row);

/* For the printers. */

/* The first item of a row, or the end of the row before. */
static inline int64_t gp_row_start(const gpyr_column *column, int64_t row) {
    return column->offsets ? column->offsets[row] : row;
}

/* NULL if the row has none. */
static inline const char *gp_row_text(const gpyr_column *column, int64_t row) {
    return column->present && !column->present[row]
               ? NULL
               : column->texts[((const int64_t *)column->values)[row]];
}

/* A row's numbers, with spaces or commas between them; but contacts as "neighbor:size ...". */
void gp_put_numbers(gp_printer *out, const gpyr_column *column, int64_t row, bool commas);

gpyr_status gp_print_aligned(gpyr_context *context, const gpyr_table *table, FILE *stream);

#endif
