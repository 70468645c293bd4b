/* NumPy's .npy: a magic string, a version, a Python dictionary as text, then the raw array. */
#include "io/images/formats.h"

#include <errno.h>
#include <string.h>

enum { MAGIC_SIZE = 6, ALIGNMENT = 64, WRITE_STEP = 4 << 20 };
enum { HAS_DESCR = 1, HAS_ORDER = 2, HAS_SHAPE = 4, HAS_ALL = 7 };

typedef struct header {
    gpyr_layout layout;
    char descr[16]; /* such as "<i4" */
    bool fortran_order;
    int seen;
} header;

/* Steps over `token` and the white space before it, if that is what comes next. */
static bool accept(const char **at, const char *token) {
    while (gp_is_space(**at)) {
        ++*at;
    }
    const bool found = strncmp(*at, token, strlen(token)) == 0;
    *at += found ? strlen(token) : 0;
    return found;
}

static bool parse_string(const char **at, char *text, size_t size) {
    if (!accept(at, "'") && !accept(at, "\"")) {
        return false;
    }
    const char *end = strchr(*at, (*at)[-1]);
    if (!end || (size_t)(end - *at) >= size) {
        return false;
    }
    memset(text, 0, size);
    memcpy(text, *at, (size_t)(end - *at));
    *at = end + 1;
    return true;
}

/* Counts every axis, so that too many are refused as such. */
static bool parse_shape(const char **at, gpyr_layout *layout) {
    if (!accept(at, "(")) {
        return false;
    }
    for (layout->dimension = 0; !accept(at, ")");) {
        int64_t side = 0;
        if (!gp_scan_count(at, &side) || layout->dimension == INT16_MAX) {
            return false;
        }
        if (layout->dimension++ < GPYR_MAX_DIMENSION) {
            layout->shape[layout->dimension - 1] = side;
        }
        (void)accept(at, "L"); /* Python 2 wrote long integers so. */
        if (!accept(at, ",")) {
            return accept(at, ")");
        }
    }
    return true;
}

static bool parse_entry(const char **at, header *head) {
    char key[16];
    if (!parse_string(at, key, sizeof key) || !accept(at, ":")) {
        return false;
    }
    if (strcmp(key, "descr") == 0) {
        head->seen |= HAS_DESCR;
        head->descr[0] = accept(at, "[") ? '[' : '\0';
        return !head->descr[0] && parse_string(at, head->descr, sizeof head->descr);
    }
    if (strcmp(key, "fortran_order") == 0) {
        head->seen |= HAS_ORDER;
        head->fortran_order = accept(at, "True");
        return head->fortran_order || accept(at, "False");
    }
    head->seen |= HAS_SHAPE;
    return strcmp(key, "shape") == 0 && parse_shape(at, &head->layout);
}

static bool parse_dictionary(const char **at, header *head) {
    if (!accept(at, "{")) {
        return false;
    }
    while (!accept(at, "}")) {
        if (!parse_entry(at, head) || (!accept(at, ",") && **at != '}')) {
            return false;
        }
    }
    return head->seen == HAS_ALL;
}

/* Sets `*end` to the offset of the array. */
static gpyr_status parse_header(gpyr_context *context, const gp_bytes *file, header *head,
                                int64_t *end) {
    const uint8_t *bytes = (const uint8_t *)file->data;
    const int version = file->size > MAGIC_SIZE ? bytes[MAGIC_SIZE] : 1;
    if (version < 1 || version > 3) {
        return GP_FAIL(context, GPYR_ERROR_FORMAT, "unknown .npy version %d", version);
    }
    const int64_t start = version == 1 ? 10 : 12;
    *end = start;
    for (int64_t i = 8; i < start && i < file->size; i++) {
        *end += (int64_t)bytes[i] << 8 * (i - 8);
    }
    if (*end > file->size) {
        return GP_FAIL(context, GPYR_ERROR_FORMAT, "the .npy header is truncated");
    }
    const char *at = file->data + start;
    bool valid = parse_dictionary(&at, head);
    while (at < file->data + *end && gp_is_space(*at)) {
        at++;
    }
    valid = valid && at == file->data + *end;
    if (!valid) {
        return GP_FAIL(context, GPYR_ERROR_FORMAT, "%s",
                       head->descr[0] == '[' ? "a structured array is not an image; save one field"
                                             : "the .npy header is damaged");
    }
    return GPYR_OK;
}

/* `code` is a kind and a size, such as "i4". Half floats are read as their bit patterns. */
static gpyr_status parse_type(gpyr_context *context, const char *code, gpyr_type *type) {
    static const struct {
        char code[3];
        gpyr_type type;
    } types[] = {{"b1", GPYR_UINT8},  {"u1", GPYR_UINT8},   {"u2", GPYR_UINT16},
                 {"u4", GPYR_UINT32}, {"u8", GPYR_UINT64},  {"i1", GPYR_INT8},
                 {"i2", GPYR_INT16},  {"i4", GPYR_INT32},   {"i8", GPYR_INT64},
                 {"f2", GPYR_UINT16}, {"f4", GPYR_FLOAT32}, {"f8", GPYR_FLOAT64}};
    for (size_t i = 0; i < GP_LENGTH(types); i++) {
        if (strcmp(code, types[i].code) == 0) {
            *type = types[i].type;
            return GPYR_OK;
        }
    }
    if (code[0] == 'O') {
        return GP_FAIL(context, GPYR_ERROR_FORMAT,
                       "an object array is a pickle, and " GP_PICKLE_ADVICE
                       ": for Cellpose, numpy.load(PATH, allow_pickle=True).item()[\"masks\"]");
    }
    return GP_FAIL(context, GPYR_ERROR_FORMAT,
                   "the NumPy type '%s' is not a bool, an integer or a float of at most 64 bits",
                   code);
}

/* In Fortran order the first axis is the fastest. Rows are copied in bands along it, so that the
 * cache lines which one row touches serve the next. */
static gpyr_status from_fortran_order(gpyr_context *context, gpyr_image **image) {
    enum { BAND = 32 };
    const gpyr_layout *layout = &(*image)->layout;
    gpyr_image *made = NULL;
    GP_TRY(gpyr_image_create(context, layout, &made));
    const int64_t height = layout->shape[0], columns = made->pixels / height;
    const gpyr_type raw = gp_integer_type(false, (int)gp_type_size(layout->type));
    for (int64_t top = 0; top < height; top += BAND) {
        for (int64_t column = 0; column < columns; column++) {
            int64_t reversed = 0, rest = column;
            for (int axis = layout->dimension - 1; axis > 0; axis--) {
                reversed = reversed * layout->shape[axis] + rest % layout->shape[axis];
                rest /= layout->shape[axis];
            }
            for (int64_t row = top; row < gp_min(top + BAND, height); row++) {
                gp_integer_fill(raw, made->samples, row * columns + column, 1,
                                gp_integer_get(raw, (*image)->samples, reversed * height + row));
            }
        }
    }
    gp_image_replace(image, made);
    return GPYR_OK;
}

gpyr_status gp_npy_read(gpyr_context *context, gp_source *source, gpyr_image **image) {
    header head = {0};
    int64_t offset = 0;
    GP_TRY(parse_header(context, &source->bytes, &head, &offset));
    const char order = head.descr[0];
    const char *code = head.descr + (order != '\0' && strchr("<>|=", order));
    GP_TRY(parse_type(context, code, &head.layout.type));
    const bool big_endian = order == '>' || (order != '<' && GP_BIG_ENDIAN);
    GP_TRY(gp_source_take(context, source, offset, &head.layout, big_endian, image));
    if (code[0] == 'b') {
        uint8_t *flags = (*image)->samples;
        for (int64_t i = 0; i < (*image)->pixels; i++) {
            flags[i] = flags[i] != 0;
        }
    }
    if (head.fortran_order) {
        GP_TRY(from_fortran_order(context, image));
    }
    return strcmp(code, "f2") == 0 ? gp_halves_widen(context, image) : GPYR_OK;
}

/* Channels become a last axis. */
static void write_header(const gpyr_layout *layout, FILE *stream) {
    const size_t size = gp_type_size(layout->type);
    const char kind = "uif"[gp_type_is_signed(layout->type) + gp_type_is_float(layout->type)];
    char text[256];
    int length = sprintf(text, "{'descr': '%c%c%zu', 'fortran_order': False, 'shape': (",
                         size == 1 ? '|' : "<>"[GP_BIG_ENDIAN], kind, size);
    const int axes = layout->dimension + (layout->channels > 1);
    for (int axis = 0; axis < axes; axis++) {
        length += sprintf(text + length, "%s%" PRId64, axis > 0 ? ", " : "",
                          axis < layout->dimension ? layout->shape[axis] : layout->channels);
    }
    length += sprintf(text + length, "%s), }", axes == 1 ? "," : "");
    const int padded = (int)gp_pieces(10 + length + 1, ALIGNMENT) * ALIGNMENT - 10;
    (void)fprintf(stream, "\x93NUMPY%c%c%c%c%-*s\n", 1, 0, padded % 256, padded / 256, padded - 1,
                  text);
}

gpyr_status gp_npy_write(gpyr_context *context, const gpyr_image *image, FILE *stream) {
    write_header(&image->layout, stream);
    const int64_t total = image->pixels * gp_pixel_size(image);
    for (int64_t done = 0; done < total; done += WRITE_STEP) {
        GP_TRY(gp_progress(context, "writing", done, total));
        const size_t size = (size_t)gp_min(WRITE_STEP, total - done);
        if (fwrite((const char *)image->samples + done, 1, size, stream) != size) {
            return gp_file_fail(context, "write", errno);
        }
        gp_start_syncing(stream);
    }
    return GPYR_OK;
}
