#include "io/images/raw.h"

#include <string.h>

enum { MOST_CHANNELS = 1 << 12 };

/* bzip2 packs a volume of one value somewhat fewer times than this. */
enum { BZIP2_RATIO = 1 << 21 };

char *gp_raw_header(gpyr_context *context, const char *start, const char *end) {
    char *text = gp_duplicate(context, start, end - start + 1, 1);
    if (text) {
        text[end - start] = '\0';
    }
    return text;
}

char *gp_take_line(char **at) {
    char *line = *at, *end = line + strcspn(line, "\n");
    *at = end + (*end != '\0');
    while (end > line && gp_is_space(end[-1])) {
        end--;
    }
    *end = '\0';
    return line;
}

gpyr_status gp_raw_shape(gpyr_context *context, int64_t axes, const int64_t *sizes,
                         int64_t channels, gpyr_layout *layout) {
    if (axes < 1 || axes > GPYR_MAX_DIMENSION || channels < 1 || channels > MOST_CHANNELS) {
        return GP_FAIL(context, axes < 1 || channels < 1 ? GPYR_ERROR_FORMAT : GPYR_ERROR_LIMIT,
                       "the header gives %" PRId64 " axes and %" PRId64
                       " channels; an image has 1 to %d and 1 to %d",
                       axes, channels, GPYR_MAX_DIMENSION, MOST_CHANNELS);
    }
    layout->dimension = (int)axes;
    layout->channels = (int)channels;
    for (int axis = 0; axis < axes; axis++) {
        layout->shape[axes - 1 - axis] = sizes[axis];
    }
    int64_t size = 0;
    return gp_claim_size(context, layout, &size);
}

/* Leaves the coded samples, and nothing before them, in the source. */
static gpyr_status find_samples(gpyr_context *context, const gp_raw *raw, gp_source *source) {
    gp_bytes *bytes = &source->bytes;
    int64_t start = raw->offset;
    if (source->head_only) {
        GP_TRY(gp_claim_room(context, source, &raw->layout));
        return GPYR_ERROR_FORMAT;
    }
    if (raw->file) {
        if (strcmp(raw->file, "LIST") == 0 || strncmp(raw->file, "LIST ", 5) == 0 ||
            (strchr(raw->file, '%') && strchr(raw->file, ' '))) {
            return GP_FAIL(context, GPYR_ERROR_FORMAT,
                           "samples in several files are not read; save the volume as one file");
        }
        gp_bytes data;
        GP_TRY(gp_claim_room(context, source, &raw->layout));
        GP_TRY(gp_sidecar_read(context, source, raw->file, &data));
        gp_free(bytes->data);
        *bytes = data;
        start = 0;
    }
    for (int64_t line = 0; line < raw->line_skip && start < bytes->size; line++) {
        const char *end = memchr(bytes->data + start, '\n', (size_t)(bytes->size - start));
        start = end ? end + 1 - bytes->data : bytes->size;
    }
    bytes->size -= start;
    if (start > 0) {
        memmove(bytes->data, bytes->data + start, (size_t)bytes->size + 1);
    }
    return GPYR_OK;
}

static bool store_number(gpyr_image *image, int64_t index, const gp_decimal *number) {
    const gpyr_type type = image->layout.type;
    if (type == GPYR_FLOAT64) {
        ((double *)image->samples)[index] = number->real;
        return true;
    }
    if (type == GPYR_FLOAT32) {
        ((float *)image->samples)[index] = (float)number->real;
        return true;
    }
    gp_integer_fill(type, image->samples, index, 1, number->label);
    const bool negative = number->negative && number->label != 0;
    return number->is_label && gp_integer_get(type, image->samples, index) == number->label &&
           negative == (gp_type_is_signed(type) && number->label > INT64_MAX);
}

static gpyr_status read_text(gpyr_context *context, const gp_raw *raw, const char *at,
                             int64_t length, gpyr_image **image) {
    static const char gaps[] = " \t\r\n,";
    int64_t size = 0;
    GP_TRY(gp_claim_size(context, &raw->layout, &size));
    const int64_t count = size / (int64_t)gp_type_size(raw->layout.type);
    GP_TRY(gp_claim_check(context, count, length));
    GP_TRY(gpyr_image_create(context, &raw->layout, image));
    for (int64_t i = 0; i < count; i++) {
        at += strspn(at, gaps);
        const char *end = at + strcspn(at, gaps);
        gp_decimal number;
        if (!gp_decimal_parse(at, end, &number) || !store_number(*image, i, &number)) {
            return GP_FAIL(context, GPYR_ERROR_FORMAT, "%s at sample %" PRId64 " of %" PRId64,
                           at == end ? "truncated" : "not a number of the header's type", i + 1,
                           count);
        }
        at = end;
    }
    return at[strspn(at, gaps)] == '\0'
               ? GPYR_OK
               : GP_FAIL(context, GPYR_ERROR_FORMAT, "more samples than the header describes");
}

/* In place, from `skip` on. */
static gpyr_status decode_hex(gpyr_context *context, int64_t skip, gp_bytes *bytes) {
    int64_t digits = 0;
    for (int64_t k = skip; k < bytes->size; k++) {
        const int c = (uint8_t)bytes->data[k], letter = c | ' ';
        const int value = gp_is_digit((char)c) ? c - '0' : letter - 'a' + 10;
        if (gp_is_digit((char)c) || (letter >= 'a' && letter <= 'f')) {
            char *out = &bytes->data[skip + digits / 2];
            *out = (char)(digits++ % 2 == 0 ? value << 4 : *out | value);
        } else if (!gp_is_space((char)c)) {
            return GP_FAIL(context, GPYR_ERROR_FORMAT, "the hexadecimal samples are damaged");
        }
    }
    bytes->size = skip + digits / 2;
    return GPYR_OK;
}

static gpyr_status unpack(gpyr_context *context, const gp_raw *raw, int64_t size,
                          gp_source *source) {
    gp_bytes *bytes = &source->bytes;
    const int64_t skip = gp_min(gp_max(raw->byte_skip, 0), INT32_MAX);
    if (raw->coding == GP_CODING_HEX) {
        return decode_hex(context, gp_min(skip, bytes->size), bytes);
    }
    const bool deflated = raw->coding == GP_CODING_DEFLATE;
    GP_TRY(gp_claim_check(context, size + skip,
                          bytes->size * (deflated ? GP_DEFLATE_RATIO : BZIP2_RATIO)));
    GP_TRY(gp_claim_room(context, source, &raw->layout));
    return (deflated ? gp_inflate : gp_bunzip)(context, size + skip, bytes);
}

gpyr_status gp_raw_read(gpyr_context *context, const gp_raw *raw, gp_source *source,
                        gpyr_image **image) {
    gp_bytes *bytes = &source->bytes;
    int64_t size = 0;
    GP_TRY(gp_claim_size(context, &raw->layout, &size));
    GP_TRY(find_samples(context, raw, source));
    if (raw->coding != GP_CODING_BYTES && raw->coding != GP_CODING_TEXT) {
        GP_TRY(unpack(context, raw, size, source));
    }
    const int64_t skip =
        raw->byte_skip < 0 ? gp_max(bytes->size - size, 0) : gp_min(raw->byte_skip, bytes->size);
    if (raw->coding == GP_CODING_TEXT) {
        return read_text(context, raw, bytes->data + skip, bytes->size - skip, image);
    }
    /* Other readers pass over what follows. As much again means that the header is wrong. */
    const int64_t excess = bytes->size - skip - size;
    if (excess > 0 && excess < size) {
        gp_note(context, "%s has %" PRId64 " bytes after its pixels, which are passed over",
                raw->file ? raw->file : "the file", excess);
        bytes->size -= excess;
    }
    return gp_source_take(context, source, skip, &raw->layout, raw->big_endian, image);
}
