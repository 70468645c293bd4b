/* The lines and fields of a grid of numbers as text. */
#ifndef IO_IMAGES_TEXT_ROWS_H
#define IO_IMAGES_TEXT_ROWS_H

#include "io/images/formats.h"

#define GP_TABLE_ADVICE                                                                            \
    "make a grid of it first, as with pandas: table.pivot(index=\"y\", columns=\"x\", "            \
    "values=\"label\")"

typedef struct gp_text_span {
    const char *at, *end;
} gp_text_span;

/* Takes a line, with any ending, off the text. */
gp_text_span gp_next_line(const char **at);

/* Drops a comment, and the empty fields that spreadsheets leave to the right of a table. */
gp_text_span gp_content_of(gp_text_span line);

/* A space stands for any white space. */
char gp_separator_of(gp_text_span row);

/* Takes the first field off a row. */
gp_text_span gp_next_field(gp_text_span *row, char separator);

/* Where the pixels begin. */
typedef struct gp_grid_start {
    const char *at;
    int64_t line; /* how many come before */
    bool indexed; /* the first field of each row is its name, and no pixel */
} gp_grid_start;

/* Passes over titles and the names of columns. Refuses a table that has a row for each pixel. */
gpyr_status gp_grid_find_start(gpyr_context *context, const char *text, gp_grid_start *start);

#endif
