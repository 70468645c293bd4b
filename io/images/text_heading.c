/* What stands above and to the left of a grid. R and pandas name the columns in a first row and
 * the rows in a first column, often by numbers, which must not become pixels. The sign of such an
 * index is its corner: the row of names starts with an empty field, or is a field short.
 *
 *     ,0,1        "","V1","V2"      "V1" "V2"
 *     0,5,5       "1",5,5           "1" 5 5
 */
#include "io/images/text_rows.h"

#include <string.h>
#include <strings.h>

/* A line, and what it holds. */
typedef struct row {
    gp_text_span content, first, second; /* the last two are fields */
    bool indented;
    bool tabbed; /* only tabs part its fields, and the first is empty */
    int64_t fields;
    int64_t empties;   /* after those */
    bool only_words;   /* no field stands for a pixel */
    bool numbered;     /* the fields after the first count up by one */
    bool all_numbered; /* the first does too */
    bool has_gap;      /* a field is empty */
    bool has_x, has_y, has_label;
} row;

/* `words` are parted by bars. */
static bool is_one_of(gp_text_span field, const char *words) {
    for (size_t length = 0; *words; words += length + (words[length] != '\0')) {
        length = strcspn(words, "|");
        if ((size_t)(field.end - field.at) == length && strncasecmp(field.at, words, length) == 0) {
            return true;
        }
    }
    return false;
}

static bool is_word(gp_text_span field) {
    gp_decimal number;
    return !gp_decimal_parse(field.at, field.end, &number) && !is_one_of(field, "NA") &&
           !(field.at < field.end && strchr("0123456789+-.[{(", *field.at));
}

static row describe(gp_text_span line) {
    row found = {.content = gp_content_of(line),
                 .indented = gp_is_space(*line.at),
                 .tabbed = *line.at == '\t' && !memchr(line.at, ' ', (size_t)(line.end - line.at)),
                 .only_words = true};
    found.first = found.second = (gp_text_span){line.at, line.at};
    const char separator = gp_separator_of(found.content);
    gp_decimal last = {0};
    for (gp_text_span rest = found.content; rest.at < rest.end; found.fields++) {
        const gp_text_span field = gp_next_field(&rest, separator);
        gp_decimal number = {0};
        const bool whole = gp_decimal_parse(field.at, field.end, &number) && number.is_label;
        const bool follows = whole && number.label == last.label + 1;
        found.first = found.fields == 0 ? field : found.first;
        found.second = found.fields == 1 ? field : found.second;
        found.numbered = found.fields == 1 ? whole : found.numbered && follows;
        found.all_numbered = found.fields == 0 ? whole : found.all_numbered && follows;
        found.only_words &= is_word(field);
        found.has_gap |= field.at == field.end;
        found.has_x |= is_one_of(field, "x|col|column|j|Var2|lon|longitude|easting");
        found.has_y |= is_one_of(field, "y|row|i|Var1|lat|latitude|northing");
        found.has_label |= is_one_of(field, "label|value|class");
        last = number;
    }
    for (const char *at = found.content.end; at < line.end && *at != '#'; at++) {
        found.empties += strchr(",;|\t", *at) != NULL;
    }
    return found;
}

/* The next line that holds something, or an empty one. */
static row peek(const char *at) {
    row found = describe((gp_text_span){at, at});
    while (*at && found.fields == 0) {
        found = describe(gp_next_line(&at));
    }
    return found;
}

static bool is_corner(gp_text_span field) {
    return field.at == field.end || is_one_of(field, "index|id|row|y|Unnamed: 0|rowname");
}

/* Whether the rows start with words, or with numbers that count up. If not, an empty corner beside
 * numbers is a missing pixel. */
static bool starts_with_index(const char *at, char separator) {
    double last = -1;
    while (*at) {
        gp_text_span rest = gp_content_of(gp_next_line(&at));
        const gp_text_span field = gp_next_field(&rest, separator);
        gp_decimal number;
        if (gp_decimal_parse(field.at, field.end, &number)) {
            if (last >= 0 && number.real != last + 1) {
                return false;
            }
            last = number.real;
        }
    }
    return true;
}

/* Whether `names` is the row of names of a table with an index, whose first row is `below`. */
static bool heads_index(const row *names, const row *below) {
    if (names->fields == 0 || below->only_words) {
        return false;
    }
    if (names->fields == below->fields && names->fields > 1) {
        const bool of_r = is_one_of(names->first, "X") && is_one_of(names->second, "V1|X1|X0");
        return (names->only_words || names->numbered) && (is_corner(names->first) || of_r);
    }
    const bool quoted =
        *names->content.at == '"' && *below->content.at == '"' && below->content.end[-1] != '"';
    return names->fields + 1 == below->fields &&
           (names->only_words
                ? quoted || (names->tabbed && !below->tabbed) || is_one_of(names->first, "V1|X1")
                : names->all_numbered && (names->indented || quoted));
}

/* NumPy's savetxt() writes the names as a comment, where X and Y alone may mean anything. */
static bool heads_table(gp_text_span line, const row *names, const row *below) {
    const bool comment = *line.at == '#';
    const row words = comment ? describe((gp_text_span){line.at + 1, line.end}) : *names;
    return words.only_words && words.has_x && words.has_y && (!comment || words.has_label) &&
           !below->only_words && below->fields >= words.fields && below->fields <= words.fields + 1;
}

/* `first` is the first row of pixels, at `start`. If `named`, its columns have names above it. */
static void note_doubts(gpyr_context *context, const gp_grid_start *start, const row *first,
                        const row *below, bool named) {
    if (first->empties > 0 && start->line == 0) {
        gp_note(context, "the empty cells at the end of a row are no pixels; if they stand for no "
                         "data, give them a value, as with na_rep=\"nan\"");
    }
    if (first->all_numbered && is_one_of(first->first, "0") && below->fields > 0 && !named) {
        gp_note(context, "the first row counts up from 0, and is read as pixels; if it names the "
                         "columns, save with header=False");
    }
    if (first->fields > 1 && below->fields > 0 && is_one_of(first->first, "0|1") &&
        (start->line > 0 || peek(below->content.end).fields > 0) &&
        starts_with_index(start->at, gp_separator_of(first->content))) {
        gp_note(context, "the first column counts up, and is read as pixels; if it names the rows, "
                         "save with index=False");
    }
}

gpyr_status gp_grid_find_start(gpyr_context *context, const char *text, gp_grid_start *start) {
    *start = (gp_grid_start){.at = text};
    row below = peek(text);
    bool named = false;
    for (const char *at = text; *at && !start->indexed; start->at = at, start->line++) {
        const gp_text_span line = gp_next_line(&at);
        const row here = describe(line);
        below = here.fields > 0 ? peek(at) : below;
        if (heads_table(line, &here, &below)) {
            return GP_FAIL(context, GPYR_ERROR_FORMAT,
                           "line %" PRId64 " names coordinates, so this is a table with a row for "
                           "each pixel; " GP_TABLE_ADVICE,
                           start->line + 1);
        }
        if ((here.only_words || (here.numbered && is_corner(here.first))) && !below.only_words &&
            here.fields > below.fields && here.fields <= below.fields + below.empties) {
            return GP_FAIL(context, GPYR_ERROR_FORMAT,
                           "line %" PRId64 " names %" PRId64 " columns, and the last is empty in "
                           "the row below; every pixel needs a value",
                           start->line + 1, here.fields);
        }
        const bool one_short = here.only_words && here.fields > 1 && !below.only_words &&
                               here.fields + 1 == below.fields;
        start->indexed = heads_index(&here, &below) &&
                         (here.only_words || starts_with_index(at, gp_separator_of(below.content)));
        start->indexed |= one_short && here.indented && !below.indented &&
                          starts_with_index(at, gp_separator_of(below.content));
        const bool unnamed =
            here.fields == below.fields ? here.has_gap : one_short && here.empties > 0;
        if (!start->indexed && here.only_words && unnamed) {
            gp_note(context, "a column has no name, and is read as pixels; an index must be first");
        }
        if (!start->indexed && !here.only_words) {
            note_doubts(context, start, &here, &below, named);
            break;
        }
        named |= here.fields > 1 && here.fields == below.fields && !below.only_words;
    }
    return GPYR_OK;
}
