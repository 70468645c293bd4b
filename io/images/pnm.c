/* Netpbm's PBM, PGM and PPM: P1 to P3 as text, P4 to P6 as binary. A file may hold several
 * images, one after another, and they are the slices of a volume. */
#include "io/images/formats.h"

#include <string.h>

typedef struct header {
    gpyr_layout layout;
    bool bitmap, binary;
    int64_t maximum;
    int64_t size; /* of the samples in memory */
} header;

static void skip_space_and_comments(const char **at) {
    while (gp_is_space(**at) || **at == '#') {
        *at += **at == '#' ? strcspn(*at, "\r\n") : 1;
    }
}

/* The standard has nothing before the magic number, but if it were passed over as the title of a
 * grid, the size would be read as a row of pixels. */
bool gp_is_text_pnm(const char *text) {
    skip_space_and_comments(&text);
    return text[0] == 'P' && text[1] >= '1' && text[1] <= '3' &&
           (gp_is_space(text[2]) || text[2] == '#');
}

static bool starts_image(const char *at) {
    return at[0] == 'P' && at[1] >= '1' && at[1] <= '6';
}

static bool next_number(const char **at, int64_t *value) {
    skip_space_and_comments(at);
    return gp_scan_count(at, value);
}

/* Leaves `*at` just after the last digit. */
static gpyr_status parse_header(gpyr_context *context, const char **at, header *head) {
    skip_space_and_comments(at);
    const int kind = (*at)[1] - '1';
    *at += 2;
    *head = (header){.layout = {.dimension = 2, .channels = kind % 3 == 2 ? 3 : 1},
                     .bitmap = kind % 3 == 0,
                     .binary = kind >= 3,
                     .maximum = 1};
    if (!next_number(at, &head->layout.shape[1]) || !next_number(at, &head->layout.shape[0]) ||
        (!head->bitmap && !next_number(at, &head->maximum))) {
        return GP_FAIL(context, GPYR_ERROR_FORMAT, "the PNM header is truncated or damaged");
    }
    if (head->maximum < 1 || head->maximum > UINT16_MAX) {
        return GP_FAIL(context, GPYR_ERROR_FORMAT,
                       "the PNM maximum is %" PRId64 ", not from 1 to 65535", head->maximum);
    }
    head->layout.type = head->maximum > UINT8_MAX ? GPYR_UINT16 : GPYR_UINT8;
    return gp_claim_size(context, &head->layout, &head->size);
}

static gpyr_status check_sample(gpyr_context *context, const header *head, int64_t value) {
    if (value > head->maximum) {
        return GP_FAIL(context, GPYR_ERROR_FORMAT,
                       "the sample %" PRId64 " is over the PNM header's maximum of %" PRId64, value,
                       head->maximum);
    }
    return GPYR_OK;
}

/* Each of the two readers fills one slice, and moves `*at` past it. */
static gpyr_status read_text(gpyr_context *context, const header *head, const char **at,
                             const char *end, char *slice) {
    const gpyr_type type = head->layout.type;
    const int64_t count = head->size / (int64_t)gp_type_size(type);
    for (int64_t i = 0; i < count; i++) {
        skip_space_and_comments(at);
        int64_t value = **at - '0';
        if (!gp_is_digit(**at)) {
            return GP_FAIL(context, GPYR_ERROR_FORMAT, "%s at sample %" PRId64 " of %" PRId64,
                           *at == end ? "truncated" : "not a whole number", i + 1, count);
        }
        if (head->bitmap) {
            ++*at; /* Bits need no space between them. */
        } else {
            (void)gp_scan_count(at, &value);
        }
        GP_TRY(check_sample(context, head, value));
        gp_integer_fill(type, slice, i, 1, (uint64_t)value);
    }
    return GPYR_OK;
}

static void read_bits(const header *head, const char **at, char *slice) {
    const int64_t height = head->layout.shape[0], width = head->layout.shape[1];
    for (int64_t y = 0; y < height; y++, *at += gp_pieces(width, 8)) {
        for (int64_t x = 0; x < width; x++) {
            *slice++ = (char)((uint8_t)(*at)[x / 8] >> (7 - x % 8) & 1);
        }
    }
}

/* Moves from the end of the header to the raster. One white space lies between them by the
 * standard, but Windows programs write CR LF. */
static gpyr_status find_raster(gpyr_context *context, const header *head, const char **at,
                               const char *end) {
    const int64_t *shape = head->layout.shape;
    if (!head->binary) {
        return gp_claim_check(context, shape[0] * shape[1] * head->layout.channels, end - *at);
    }
    const int64_t size = head->bitmap ? shape[0] * gp_pieces(shape[1], 8) : head->size;
    if (**at == '#') {
        *at += strcspn(*at, "\r\n");
    }
    if (!gp_is_space(**at)) {
        return GP_FAIL(context, GPYR_ERROR_FORMAT, "the PNM header is truncated or damaged");
    }
    /* With only the CR between them, the next image would start one byte sooner. */
    const bool pair = strncmp(*at, "\r\n", 2) == 0 && end - *at >= size + 2 &&
                      !(starts_image(*at + size + 1) && !starts_image(*at + size + 2));
    *at += pair ? 2 : 1;
    return gp_claim_check(context, size, end - *at);
}

/* The slices so far. Binary samples move down within the file's own bytes, and need no others. */
typedef struct stack {
    gp_bytes samples;
    int64_t capacity, count;
} stack;

static gpyr_status read_slice(gpyr_context *context, const header *head, const char **at,
                              const gp_bytes *file, stack *slices) {
    const char *end = file->data + file->size;
    const int64_t start = slices->count++ * head->size;
    GP_TRY(find_raster(context, head, at, end));
    if (head->binary && !head->bitmap) {
        memmove(file->data + start, *at, (size_t)head->size);
        *at += head->size;
        return GPYR_OK;
    }
    GP_TRY(gp_reserve(context, &slices->samples.data, &slices->capacity, start + head->size, 1));
    if (!head->binary) {
        return read_text(context, head, at, end, slices->samples.data + start);
    }
    read_bits(head, at, slices->samples.data + start);
    return GPYR_OK;
}

static gpyr_status read_slices(gpyr_context *context, const header *first, const char *at,
                               const gp_bytes *file, stack *slices) {
    for (header head = *first;;) {
        GP_TRY(read_slice(context, &head, &at, file, slices));
        skip_space_and_comments(&at);
        if (at == file->data + file->size) {
            return GPYR_OK;
        }
        if (!starts_image(at)) {
            return GP_FAIL(context, GPYR_ERROR_FORMAT,
                           "more data follows the pixels that the PNM header describes");
        }
        GP_TRY(parse_header(context, &at, &head));
        if (head.bitmap != first->bitmap || head.binary != first->binary ||
            head.maximum != first->maximum || head.size != first->size ||
            memcmp(head.layout.shape, first->layout.shape, sizeof head.layout.shape) != 0) {
            return GP_FAIL(context, GPYR_ERROR_FORMAT,
                           "image %" PRId64 " of the PNM file differs from the first in kind, size "
                           "or maximum, so they are no volume; part them with pamsplit",
                           slices->count + 1);
        }
    }
}

gpyr_status gp_pnm_read(gpyr_context *context, gp_source *source, gpyr_image **image) {
    const char *at = source->bytes.data;
    header head;
    GP_TRY(parse_header(context, &at, &head));
    if (source->head_only) {
        return gp_source_take(context, source, 0, &head.layout, true, image);
    }
    stack slices = {0};
    const gpyr_status status = read_slices(context, &head, at, &source->bytes, &slices);
    if (slices.samples.data) {
        gp_free(source->bytes.data);
        source->bytes = slices.samples;
    }
    GP_TRY(status);
    gpyr_layout layout = head.layout;
    if (slices.count > 1) {
        layout = (gpyr_layout){
            3, {slices.count, layout.shape[0], layout.shape[1]}, layout.type, layout.channels};
    }
    source->bytes.size = slices.count * head.size;
    GP_TRY(gp_source_take(context, source, 0, &layout, head.binary || GP_BIG_ENDIAN, image));
    uint8_t *bits = (*image)->samples;
    for (int64_t i = 0; head.bitmap && source->intensity && i < (*image)->pixels; i++) {
        bits[i] ^= 1; /* In PBM, 1 is black. */
    }
    gp_range range = {0};
    if (head.maximum != UINT8_MAX && head.maximum != UINT16_MAX) {
        GP_TRY(gp_image_range(context, *image, &range));
    }
    return check_sample(context, &head, (int64_t)range.most);
}
