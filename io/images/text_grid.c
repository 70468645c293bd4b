/* A grid of numbers as text, a row on each line. The text is walked twice: once to find the shape
 * and the narrowest type, and once to fill the image. */
#include "io/images/text_rows.h"

#include <math.h>
#include <string.h>

enum { QUOTED_LENGTH = 32, TALL = 24 };

typedef struct grid {
    gpyr_context *context;
    gpyr_image *image; /* NULL on the first walk */
    gp_grid_start start;
    int64_t line;
    int64_t rows, columns, fields;
    char separator; /* a space stands for any white space */
    gp_range range;
    bool has_reals;
} grid;

static gpyr_status refuse_field(const grid *state, gp_text_span field, const char *reason) {
    char text[QUOTED_LENGTH + 1] = {0};
    for (int i = 0; i < gp_min(field.end - field.at, QUOTED_LENGTH); i++) {
        text[i] = (char)(field.at[i] >= ' ' && field.at[i] <= '~' ? field.at[i] : '?');
    }
    return GP_FAIL(state->context, GPYR_ERROR_FORMAT,
                   "line %" PRId64 ", column %" PRId64 " of the text grid: \"%s\" %s", state->line,
                   state->fields - state->rows * state->columns + 1 + state->start.indexed, text,
                   reason);
}

/* Where semicolons separate fields, commas are decimal marks and 1.000 may well be a thousand. */
static bool may_group_thousands(gp_text_span field, char separator) {
    field.at += *field.at == '-';
    const int64_t length = field.end - field.at;
    return separator == ';' && length >= 5 && length <= 7 && field.end[-4] == '.' &&
           *field.at != '0' && gp_is_digit(field.end[-3]) && gp_is_digit(field.end[-2]);
}

static gpyr_status parse_field(const grid *state, gp_text_span field, gp_decimal *number) {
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

static gpyr_status take_row(grid *state, gp_text_span row) {
    const int64_t first = state->fields;
    if (state->start.indexed) {
        (void)gp_next_field(&row, state->separator);
    }
    while (row.at < row.end) {
        gp_decimal number;
        GP_TRY(parse_field(state, gp_next_field(&row, state->separator), &number));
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

static gpyr_status walk(grid *state, const gp_bytes *text) {
    state->rows = state->fields = 0;
    state->line = state->start.line;
    for (const char *at = state->start.at; *at;) {
        GP_TRY((state->line++ - state->start.line) % 256 > 0
                   ? GPYR_OK
                   : gp_progress(state->context, "reading", at - text->data, text->size));
        const gp_text_span row = gp_content_of(gp_next_line(&at));
        if (state->rows == 0) {
            state->separator = gp_separator_of(row);
        }
        if (row.at < row.end) {
            GP_TRY(take_row(state, row));
        }
    }
    return GPYR_OK;
}

gpyr_status gp_text_grid_read(gpyr_context *context, gp_source *source, gpyr_image **image) {
    grid state = {.context = context};
    GP_TRY(gp_grid_find_start(context, source->bytes.data, &state.start));
    GP_TRY(walk(&state, &source->bytes));
    if (state.fields == 0) {
        return GP_FAIL(context, GPYR_ERROR_FORMAT,
                       "not an image of a known format, nor a grid of numbers");
    }
    gpyr_layout layout = {
        .dimension = 2, .shape = {state.rows, state.columns}, .type = GPYR_FLOAT64};
    if (!state.has_reals && gp_range_type(context, state.range, &layout.type) != GPYR_OK) {
        return GPYR_ERROR_FORMAT;
    }
    if (state.rows >= TALL && (state.columns == 3 || state.columns == 4)) {
        gp_note(context,
                "the text is read as an image %" PRId64 " pixels wide; if it is a table of x, y "
                "and label, " GP_TABLE_ADVICE,
                state.columns);
    }
    GP_TRY(gp_claim_room(context, source, &layout));
    GP_TRY(gpyr_image_create(context, &layout, image));
    state.image = *image;
    return walk(&state, &source->bytes);
}
