/* The text formats' common ground: words, numbers and lines. */
#include "io/mesh/read.h"
#include "io/text/encoding.h"

#include <math.h>
#include <string.h>
#include <strings.h>

static bool ends_line(char c) {
    return c == '\n' || c == '\r';
}

/* The length of the space at `at`, which may be a no-break one or a join of lines; else 0. */
static int space_at(const char *at) {
    if (*at == '\\' && ends_line(at[1])) {
        return at[1] == '\r' && at[2] == '\n' ? 3 : 2;
    }
    return *at == '\xc2' && at[1] == '\xa0' ? 2 : gp_is_space(*at);
}

static void skip_line(gp_words *text) {
    while (text->at < text->end && !ends_line(*text->at)) {
        text->at++;
    }
}

static bool take_word(gp_words *text, bool by_line) {
    while (text->at < text->end && !(by_line && ends_line(*text->at))) {
        if (*text->at == '#') {
            skip_line(text);
        } else if (space_at(text->at)) {
            text->at += space_at(text->at);
        } else {
            break;
        }
    }
    text->word = text->at;
    while (text->at < text->end && *text->at != '#' && !space_at(text->at)) {
        text->at++;
    }
    return text->at > text->word;
}

bool gp_next_word(gp_words *text) {
    return take_word(text, text->by_line);
}

bool gp_next_statement(gp_words *text) {
    skip_line(text);
    return take_word(text, false);
}

bool gp_word_is(const gp_words *text, const char *word) {
    const size_t length = (size_t)(text->at - text->word);
    return length == strlen(word) && strncasecmp(text->word, word, length) == 0;
}

gpyr_status gp_refuse_word(const gp_words *text, const char *what) {
    if (text->at == text->word) {
        return GP_FAIL(text->context, GPYR_ERROR_FORMAT, "the %s ends where %s should be",
                       text->at >= text->end ? "file" : "line", what);
    }
    char shown[41] = "";
    for (int64_t k = 0; k < gp_min(40, text->at - text->word); k++) {
        shown[k] = (char)(text->word[k] >= ' ' && text->word[k] <= '~' ? text->word[k] : '?');
    }
    return GP_FAIL(text->context, GPYR_ERROR_FORMAT, "expected %s, not \"%s\"", what, shown);
}

static gpyr_status word_real(const gp_words *text, double *value) {
    gp_decimal number;
    if (!gp_decimal_parse(text->word, text->at, &number) || !isfinite(number.real)) {
        const bool comma = memchr(text->word, ',', (size_t)(text->at - text->word)) != NULL;
        return gp_refuse_word(text, comma ? "a number with a decimal point and no comma"
                                          : "a finite number");
    }
    *value = number.real;
    return GPYR_OK;
}

gpyr_status gp_word_whole(const gp_words *text, int64_t least, const char *what, int64_t *value) {
    gp_decimal number;
    if (!gp_decimal_parse(text->word, text->at, &number) || !number.is_label ||
        number.real < (double)least || number.real > INT32_MAX) {
        return gp_refuse_word(text, what);
    }
    *value = (int64_t)number.label;
    return GPYR_OK;
}

gpyr_status gp_next_whole(gp_words *text, int64_t least, const char *what, int64_t *value) {
    (void)gp_next_word(text);
    return gp_word_whole(text, least, what, value);
}

gpyr_status gp_words_point(gp_words *text, int dimension, gpyr_mesh *mesh) {
    double at[3] = {0};
    for (int axis = 0; axis < dimension; axis++) {
        if (axis > 0) {
            (void)gp_next_word(text);
        }
        GP_TRY(word_real(text, &at[axis]));
    }
    return gp_mesh_add_point(text->context, mesh, at);
}

static gpyr_status blame_line(const gp_words *text, gpyr_status status) {
    if (status == GPYR_ERROR_FORMAT) {
        int64_t line = 1;
        for (const char *at = text->start; at < text->word; at++) {
            line += *at == '\n' || (*at == '\r' && at[1] != '\n');
        }
        gp_blame(text->context, "line %" PRId64, line);
    }
    return status;
}

gpyr_status gp_mesh_parse(gpyr_context *context, gp_bytes bytes, gp_mesh_parser *parse,
                          gp_mesh_file *file) {
    enum { HEADER = 512 };
    gp_bytes decoded = {0};
    GP_TRY(gp_text_decode(context, bytes.data, bytes.size, &decoded));
    const char *start = decoded.data;
    gp_words text = {context, start, start, start + decoded.size, start, false};
    gp_mesh_read_header(file, start, start + gp_min(decoded.size, HEADER));
    (void)gp_next_word(&text);
    const gpyr_status status = blame_line(&text, parse(&text, file));
    gp_free(decoded.data);
    return status;
}
