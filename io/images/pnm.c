/* Netpbm's PBM, PGM and PPM: P1 to P3 as text, P4 to P6 as binary. */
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

static gpyr_status check_end(gpyr_context *context, const char *at, const char *end) {
    skip_space_and_comments(&at);
    if (at != end) {
        return GP_FAIL(context, GPYR_ERROR_FORMAT,
                       "more data follows the pixels that the PNM header describes");
    }
    return GPYR_OK;
}

static gpyr_status read_text(gpyr_context *context, const header *head, const char *at,
                             const char *end, gpyr_image **image) {
    const gpyr_type type = head->layout.type;
    const int64_t count = head->size / (int64_t)gp_type_size(type);
    GP_TRY(gp_claim_check(context, count, end - at));
    GP_TRY(gpyr_image_create(context, &head->layout, image));
    for (int64_t i = 0; i < count; i++) {
        skip_space_and_comments(&at);
        int64_t value = *at - '0';
        if (!gp_is_digit(*at)) {
            return GP_FAIL(context, GPYR_ERROR_FORMAT, "%s at sample %" PRId64 " of %" PRId64,
                           at == end ? "truncated" : "not a whole number", i + 1, count);
        }
        if (head->bitmap) {
            at++; /* Bits need no space between them. */
        } else {
            (void)gp_scan_count(&at, &value);
        }
        GP_TRY(check_sample(context, head, value));
        gp_integer_fill(type, (*image)->samples, i, 1, (uint64_t)value);
    }
    return check_end(context, at, end);
}

/* Moves from the end of the header to the `size` bytes of the raster. One white space lies
 * between them by the standard, but Windows programs write CR LF. */
static gpyr_status find_raster(gpyr_context *context, const char **at, const char *end,
                               int64_t size) {
    if (**at == '#') {
        *at += strcspn(*at, "\r\n");
    }
    if (!gp_is_space(**at)) {
        return GP_FAIL(context, GPYR_ERROR_FORMAT, "the PNM header is truncated or damaged");
    }
    *at += strncmp(*at, "\r\n", 2) == 0 && end - *at >= size + 2 ? 2 : 1;
    GP_TRY(gp_claim_check(context, size, end - *at));
    return check_end(context, *at + size, end);
}

static gpyr_status read_bits(gpyr_context *context, const header *head, const char *at,
                             const char *end, gpyr_image **image) {
    const int64_t height = head->layout.shape[0], width = head->layout.shape[1];
    const int64_t row_size = gp_pieces(width, 8);
    GP_TRY(find_raster(context, &at, end, height * row_size));
    GP_TRY(gpyr_image_create(context, &head->layout, image));
    uint8_t *sample = (*image)->samples;
    for (int64_t y = 0; y < height; y++, at += row_size) {
        for (int64_t x = 0; x < width; x++) {
            *sample++ = (uint8_t)at[x / 8] >> (7 - x % 8) & 1;
        }
    }
    return GPYR_OK;
}

static gpyr_status read_bytes(gpyr_context *context, const header *head, const char *at,
                              gp_source *source, gpyr_image **image) {
    GP_TRY(find_raster(context, &at, source->bytes.data + source->bytes.size, head->size));
    const int64_t offset = at - source->bytes.data;
    source->bytes.size = offset + head->size;
    GP_TRY(gp_source_take(context, source, offset, &head->layout, true, image));
    gp_range range = {0};
    if (head->maximum != UINT8_MAX && head->maximum != UINT16_MAX) {
        GP_TRY(gp_image_range(context, *image, &range));
    }
    return check_sample(context, head, (int64_t)range.most);
}

gpyr_status gp_pnm_read(gpyr_context *context, gp_source *source, gpyr_image **image) {
    const char *at = source->bytes.data, *end = at + source->bytes.size;
    header head;
    GP_TRY(parse_header(context, &at, &head));
    if (head.binary && !head.bitmap) {
        return read_bytes(context, &head, at, source, image);
    }
    GP_TRY((head.binary ? read_bits : read_text)(context, &head, at, end, image));
    if (head.bitmap && source->intensity) {
        uint8_t *bits = (*image)->samples;
        for (int64_t i = 0; i < head.size; i++) {
            bits[i] ^= 1; /* In PBM, 1 is black. */
        }
    }
    return GPYR_OK;
}
