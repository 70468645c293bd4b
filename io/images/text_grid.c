/* A grid of numbers as text, a row on each line. The text is walked twice: once to find the shape
 * and the narrowest type, and once to fill the image. */
#include "io/images/formats.h"
#include "io/text/decimal.h"

#include <math.h>
#include <string.h>

enum { QUOTED_LENGTH = 32 };

typedef struct span {
    const char *at, *end;
} span;

typedef struct grid {
    gpyr_context *context;
    gpyr_image *image; /* NULL on the first walk */
    int64_t line;
    int64_t rows, columns, fields;
    char separator; /* a space stands for any white space */
    gp_range range;
    bool has_reals;
} grid;

/* The length of the white space at `at`: spreadsheets also leave no-break spaces. */
static int blank_length(const char *at, const char *end) {
    if (at < end && gp_is_space(*at)) {
        return 1;
    }
    return end - at >= 2 && memcmp(at, "\xc2\xa0", 2) == 0 ? 2 : 0;
}

static span trim(span text) {
    while (blank_length(text.at, text.end) > 0) {
        text.at += blank_length(text.at, text.end);
    }
    while (text.at < text.end &&
           (gp_is_space(text.end[-1]) ||
            (text.end - text.at >= 2 && blank_length(text.end - 2, text.end) == 2))) {
        text.end -= gp_is_space(text.end[-1]) ? 1 : 2;
    }
    return text;
}

static span unquote(span field) {
    const bool quoted = field.end - field.at >= 2 && *field.at == '"' && field.end[-1] == '"';
    return quoted ? trim((span){field.at + 1, field.end - 1}) : field;
}

/* Takes the first field off a row. */
static span next_field(span *row, char separator) {
    const char *closing =
        *row->at == '"' ? memchr(row->at + 1, '"', (size_t)(row->end - row->at - 1)) : NULL;
    span field = {row->at, closing ? closing : row->at};
    while (field.end < row->end &&
           (separator == ' ' ? blank_length(field.end, row->end) == 0 : *field.end != separator)) {
        field.end++;
    }
    *row = trim((span){field.end + (separator != ' ' && field.end < row->end), row->end});
    return unquote(trim(field));
}

/* The comma comes last: beside another separator it is a decimal mark. */
static char separator_of(span row) {
    for (const char *separator = ";|,"; *separator; separator++) {
        if (memchr(row.at, *separator, (size_t)(row.end - row.at))) {
            return *separator;
        }
    }
    return ' ';
}

/* A title or the names of the columns: words, of which none stands for a pixel. */
static bool is_heading(span row, char separator) {
    while (row.at < row.end) {
        const span field = next_field(&row, separator);
        gp_decimal number;
        if (gp_decimal_parse(field.at, field.end, &number) ||
            (field.at < field.end && strchr("0123456789+-.[{(", *field.at)) ||
            (field.end - field.at == 2 && memcmp(field.at, "NA", 2) == 0)) {
            return false;
        }
    }
    return true;
}

static gpyr_status refuse_field(const grid *state, span field, const char *reason) {
    char text[QUOTED_LENGTH + 1] = {0};
    for (int i = 0; i < gp_min(field.end - field.at, QUOTED_LENGTH); i++) {
        text[i] = (char)(field.at[i] >= ' ' && field.at[i] <= '~' ? field.at[i] : '?');
    }
    return GP_FAIL(state->context, GPYR_ERROR_FORMAT,
                   "line %" PRId64 ", column %" PRId64 " of the text grid: \"%s\" %s", state->line,
                   state->fields - state->rows * state->columns + 1, text, reason);
}

/* Where semicolons separate fields, commas are decimal marks and 1.000 may well be a thousand. */
static bool may_group_thousands(span field, char separator) {
    field.at += *field.at == '-';
    const int64_t length = field.end - field.at;
    return separator == ';' && length >= 5 && length <= 7 && field.end[-4] == '.' &&
           *field.at != '0' && gp_is_digit(field.end[-3]) && gp_is_digit(field.end[-2]);
}

static gpyr_status parse_field(const grid *state, span field, gp_decimal *number) {
    if (!gp_decimal_parse(field.at, field.end, number)) {
        const bool comma = memchr(field.at, ',', (size_t)(field.end - field.at));
        return refuse_field(state, field,
                            field.at == field.end ? "is an empty cell; every pixel needs a value"
                            : comma ? "is not a number; use a decimal point and no thousands marks"
                                    : "is not a number");
    }
    if (may_group_thousands(field, state->separator)) {
        return refuse_field(state, field,
                            "may have a decimal point or a thousands mark; remove thousands marks, "
                            "or separate cells with commas");
    }
    /* As a double it would pass for a label that it is not. */
    if (!number->is_label && number->real >= -0x1p63 && number->real < 0x1p64 &&
        fabs(number->real) >= 0x1p52) {
        return refuse_field(state, field, "does not fit 64 bits");
    }
    return GPYR_OK;
}

static void take_number(grid *state, const gp_decimal *number) {
    if (!state->image && number->is_label) {
        gp_range_add(&state->range, number->label, number->negative);
    } else if (!state->image) {
        state->has_reals = true;
    } else if (state->has_reals) {
        ((double *)state->image->samples)[state->fields] = number->real;
    } else {
        gp_integer_fill(state->image->layout.type, state->image->samples, state->fields, 1,
                        number->label);
    }
    state->fields++;
}

static gpyr_status take_row(grid *state, span row) {
    const int64_t first = state->fields;
    while (row.at < row.end) {
        gp_decimal number;
        GP_TRY(parse_field(state, next_field(&row, state->separator), &number));
        take_number(state, &number);
    }
    const int64_t count = state->fields - first;
    if (state->rows++ > 0 && count != state->columns) {
        return GP_FAIL(state->context, GPYR_ERROR_FORMAT,
                       "line %" PRId64 " of the text grid has %" PRId64
                       " values, and the rows before it have %" PRId64,
                       state->line, count, state->columns);
    }
    state->columns = count;
    return GPYR_OK;
}

/* A spreadsheet's #N/A, #DIV/0! and the like, in any language, are fields and no comments. */
static bool is_error_value(const char *hash) {
    const char *end = hash + 1 + strspn(hash + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ");
    return end - hash > 1 && *end != '\0' && strchr("/!?,;\t", *end);
}

/* Drops a comment, and the empty fields that spreadsheets leave to the right of a table. */
static span content_of(span line) {
    const char *comment = memchr(line.at, '#', (size_t)(line.end - line.at));
    if (comment && !is_error_value(comment)) {
        line.end = comment;
    }
    for (line = trim(line); line.at < line.end; line = trim(line)) {
        const bool empty_quotes = line.end - line.at >= 2 && memcmp(line.end - 2, "\"\"", 2) == 0;
        if (!empty_quotes && !strchr(",;|\x1a", line.end[-1])) {
            break;
        }
        line.end -= empty_quotes ? 2 : 1;
    }
    return line;
}

static gpyr_status walk(grid *state, const gp_bytes *text) {
    state->rows = state->fields = state->line = 0;
    for (const char *at = text->data; *at;) {
        GP_TRY(state->line++ % 256 > 0
                   ? GPYR_OK
                   : gp_progress(state->context, "reading", at - text->data, text->size));
        const char *end = at + strcspn(at, "\r\n");
        const span row = content_of((span){at, end});
        at = end + (*end != '\0') + (end[0] == '\r' && end[1] == '\n');
        if (state->rows == 0) {
            state->separator = separator_of(row);
        }
        if (row.at < row.end && (state->rows > 0 || !is_heading(row, state->separator))) {
            GP_TRY(take_row(state, row));
        }
    }
    return GPYR_OK;
}

gpyr_status gp_text_grid_read(gpyr_context *context, gp_source *source, gpyr_image **image) {
    grid state = {.context = context};
    GP_TRY(walk(&state, &source->bytes));
    if (state.rows == 0) {
        return GP_FAIL(context, GPYR_ERROR_FORMAT,
                       "not an image of a known format, nor a grid of numbers");
    }
    gpyr_layout layout = {
        .dimension = 2, .shape = {state.rows, state.columns}, .type = GPYR_FLOAT64};
    if (!state.has_reals && gp_range_type(context, state.range, &layout.type) != GPYR_OK) {
        return GPYR_ERROR_FORMAT;
    }
    GP_TRY(gpyr_image_create(context, &layout, image));
    state.image = *image;
    return walk(&state, &source->bytes);
}
