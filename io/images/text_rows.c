#include "io/images/text_rows.h"

#include <string.h>

/* The length of the white space at `at`: spreadsheets also leave no-break spaces. */
static int blank_length(const char *at, const char *end) {
    if (at < end && gp_is_space(*at)) {
        return 1;
    }
    return end - at >= 2 && memcmp(at, "\xc2\xa0", 2) == 0 ? 2 : 0;
}

static gp_text_span trim(gp_text_span text) {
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

static gp_text_span unquote(gp_text_span field) {
    const bool quoted = field.end - field.at >= 2 && *field.at == '"' && field.end[-1] == '"';
    return quoted ? trim((gp_text_span){field.at + 1, field.end - 1}) : field;
}

gp_text_span gp_next_field(gp_text_span *row, char separator) {
    const char *closing =
        *row->at == '"' ? memchr(row->at + 1, '"', (size_t)(row->end - row->at - 1)) : NULL;
    gp_text_span field = {row->at, closing ? closing : row->at};
    while (field.end < row->end &&
           (separator == ' ' ? blank_length(field.end, row->end) == 0 : *field.end != separator)) {
        field.end++;
    }
    *row = trim((gp_text_span){field.end + (separator != ' ' && field.end < row->end), row->end});
    return unquote(trim(field));
}

/* The comma comes last: beside another separator it is a decimal mark. */
char gp_separator_of(gp_text_span row) {
    for (const char *separator = ";|,"; *separator; separator++) {
        if (memchr(row.at, *separator, (size_t)(row.end - row.at))) {
            return *separator;
        }
    }
    return ' ';
}

/* A spreadsheet's #N/A, #DIV/0! and the like, in any language, are fields and no comments. */
static bool is_error_value(const char *hash) {
    const char *end = hash + 1 + strspn(hash + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ");
    return end - hash > 1 && *end != '\0' && strchr("/!?,;\t", *end);
}

gp_text_span gp_content_of(gp_text_span line) {
    const bool fence = strncmp(line.at, "```", 3) == 0; /* left by copying from Markdown */
    const char *comment = fence ? line.at : memchr(line.at, '#', (size_t)(line.end - line.at));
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

gp_text_span gp_next_line(const char **at) {
    const gp_text_span line = {*at, *at + strcspn(*at, "\r\n")};
    *at = line.end + (*line.end != '\0') + (line.end[0] == '\r' && line.end[1] == '\n');
    return line;
}
