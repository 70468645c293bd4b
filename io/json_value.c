/* Exact values out of a parsed tree, and strings into a stream. */
#include "io/json.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

const cJSON *gp_json_member(const cJSON *object, const char *key) {
    return cJSON_IsObject(object) ? cJSON_GetObjectItemCaseSensitive(object, key) : NULL;
}

static bool append_digit(uint64_t *value, int digit) {
    return !__builtin_mul_overflow(*value, 10, value) &&
           !__builtin_add_overflow(*value, digit, value);
}

/* The magnitude of a JSON number, such as 12, 12.0 or 1.2e1; false unless it is whole and fits. */
static bool exact_magnitude(const char *text, uint64_t *magnitude) {
    text += *text == '-';
    const char *end = text + strcspn(text, "eE");
    const int64_t exponent = *end ? strtoll(end + 1, NULL, 10) : 0;
    int64_t whole_digits =
        (int64_t)strcspn(text, ".eE") + gp_max(INT64_MIN / 2, gp_min(exponent, INT64_MAX / 2));
    *magnitude = 0;
    for (const char *c = text; c < end; c++) {
        if (*c != '.' && !(whole_digits-- > 0 ? append_digit(magnitude, *c - '0') : *c == '0')) {
            return false;
        }
    }
    for (; whole_digits > 0 && *magnitude > 0; whole_digits--) {
        if (!append_digit(magnitude, 0)) {
            return false;
        }
    }
    return true;
}

static gpyr_status require_number(gpyr_context *context, const cJSON *item, const char *what) {
    if (!item || !cJSON_IsNumber(item)) {
        return GP_FAIL(context, GPYR_ERROR_FORMAT, "%s %s", what,
                       item ? "must be a number" : "is missing");
    }
    return GPYR_OK;
}

gpyr_status gp_json_label(gpyr_context *context, const cJSON *item, const char *what,
                          gpyr_label *label, bool *negative) {
    GP_TRY(require_number(context, item, what));
    const double real = fabs(item->valuedouble);
    const bool small = real == floor(real) && real < 0x1p53;
    uint64_t magnitude = small ? (uint64_t)real : 0;
    const bool whole = item->valuestring ? exact_magnitude(item->valuestring, &magnitude) : small;
    const bool below_zero = item->valuedouble < 0;
    if (!whole || (below_zero && magnitude > (uint64_t)INT64_MAX + 1)) {
        return GP_FAIL(context, GPYR_ERROR_FORMAT, "%s must be an integer that fits in 64 bits",
                       what);
    }
    *label = below_zero ? -magnitude : magnitude;
    *negative = below_zero;
    return GPYR_OK;
}

gpyr_status gp_json_integer(gpyr_context *context, const cJSON *item, const char *what,
                            int64_t *value) {
    gpyr_label bits = 0;
    bool negative = false;
    GP_TRY(gp_json_label(context, item, what, &bits, &negative));
    if (!negative && bits > INT64_MAX) {
        return GP_FAIL(context, GPYR_ERROR_FORMAT, "%s is too large", what);
    }
    *value = (int64_t)bits;
    return GPYR_OK;
}

gpyr_status gp_json_real(gpyr_context *context, const cJSON *item, const char *what,
                         double *value) {
    GP_TRY(require_number(context, item, what));
    if (!isfinite(item->valuedouble)) {
        return GP_FAIL(context, GPYR_ERROR_FORMAT, "%s is too large", what);
    }
    *value = item->valuedouble;
    return GPYR_OK;
}

/* The length of the UTF-8 sequence that starts with a byte above 127; 0 if it is malformed. */
static int sequence_length(const unsigned char *c) {
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    const int length = *c >= 0xf0 ? 4 : *c >= 0xe0 ? 3 : 2;
    uint32_t code = *c & (0x7fU >> length);
    for (int k = 1; k < length; k++) {
        if ((c[k] & 0xc0) != 0x80) {
            return 0;
        }
        code = code << 6 | (c[k] & 0x3fU);
    }
    const bool valid = *c >= 0xc0 && *c < 0xf8 && code >= least[length] && code <= 0x10ffff &&
                       (code < 0xd800 || code > 0xdfff);
    return valid ? length : 0;
}

/* A file name need not be UTF-8, but JSON must; and "<" could end a script in a web page. */
void gp_json_write_string(FILE *stream, const char *text) {
    (void)fputc('"', stream);
    for (const unsigned char *c = (const unsigned char *)text; *c;) {
        const int length = *c < 0x80 ? 1 : sequence_length(c);
        if (length == 0) {
            (void)fputs("\\ufffd", stream);
        } else if (*c == '"' || *c == '\\') {
            (void)fprintf(stream, "\\%c", *c);
        } else if (*c < ' ' || *c == '<' || *c == 0x7f) {
            (void)fprintf(stream, "\\u%04x", *c);
        } else {
            (void)fwrite(c, 1, (size_t)length, stream);
        }
        c += gp_max(length, 1);
    }
    (void)fputc('"', stream);
}
