/* Exact values out of a parsed tree, and strings into a stream. */
#include "io/json/json.h"

#include "io/text/decimal.h"
#include "io/text/encoding.h"

#include <math.h>
#include <string.h>

const cJSON *gp_json_member(const cJSON *object, const char *key) {
    return cJSON_IsObject(object) ? cJSON_GetObjectItemCaseSensitive(object, key) : NULL;
}

const cJSON *gp_json_find(const cJSON *object, const char *path) {
    while (object && cJSON_IsObject(object)) {
        const cJSON *member = gp_json_member(object, path);
        const size_t length = strcspn(path, ".");
        if (member || !path[length]) {
            return member;
        }
        member = object->child;
        while (member && (strncmp(member->string, path, length) != 0 || member->string[length])) {
            member = member->next;
        }
        object = member;
        path += length + 1;
    }
    return NULL;
}

gpyr_status gp_json_require_array(gpyr_context *context, const cJSON *item, const char *what) {
    return cJSON_IsArray(item) ? GPYR_OK
                               : GP_FAIL(context, GPYR_ERROR_FORMAT, "%s must be an array", what);
}

gpyr_status gp_json_position(gpyr_context *context, const cJSON *item, double *x, double *y) {
    if (!cJSON_IsArray(item) || !item->child || !item->child->next) {
        return GP_FAIL(context, GPYR_ERROR_FORMAT, "a position must be an array [x, y]");
    }
    GP_TRY(gp_json_real(context, item->child, "a coordinate", x));
    return gp_json_real(context, item->child->next, "a coordinate", y);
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
    /* The parser keeps the text of each whole number that a double may have rounded. */
    const char *text = item->valuestring;
    const double real = item->valuedouble;
    gp_decimal number = {0};
    if (text) {
        (void)gp_decimal_parse(text, text + strlen(text), &number);
    } else if (real == floor(real) && fabs(real) < 0x1p53) {
        number = (gp_decimal){true, real < 0, (gpyr_label)(int64_t)real, real};
    }
    if (!number.is_label) {
        return GP_FAIL(context, GPYR_ERROR_FORMAT, "%s must be an integer that fits in 64 bits",
                       what);
    }
    *label = number.label;
    *negative = number.negative;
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

/* Passes one character, and gives it as a JSON string has it. A file name need not be UTF-8, but
 * JSON must; and "<" could end a script in a web page. */
static gp_digits escape(const char **text) {
    gp_digits out = {{0}};
    uint32_t code = 0;
    const size_t length = gp_utf8_decode(*text, &code);
    if (length == 0 || code < ' ' || code == '<' || code == 0x7f) {
        (void)snprintf(out.text, sizeof out.text, "\\u%04x", length == 0 ? 0xfffd : code);
    } else {
        out.text[0] = '\\';
        memcpy(out.text + (code == '"' || code == '\\'), *text, length);
    }
    *text += length > 0 ? length : 1;
    return out;
}

void gp_json_write_string(FILE *stream, const char *text) {
    (void)fputc('"', stream);
    while (*text) {
        const gp_digits one = escape(&text);
        (void)fputs(one.text, stream);
    }
    (void)fputc('"', stream);
}

void gp_put_json_string(gp_printer *out, const char *text) {
    gp_put(out, "\"");
    while (*text) {
        size_t plain = 0;
        while (text[plain] >= '_' && text[plain] <= 'z') {
            plain++;
        }
        gp_put_bytes(out, text, plain);
        text += plain;
        if (*text) {
            const gp_digits one = escape(&text);
            gp_put(out, one.text);
        }
    }
    gp_put(out, "\"");
}
