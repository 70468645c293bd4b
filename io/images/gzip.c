/* gzip in memory, through libdeflate, which checks each member's CRC and length. */
#include "io/images/formats.h"

#include <libdeflate.h>

enum { SMALLEST_MEMBER = 18 };

/* The last four bytes give the last member's size modulo 2^32: as a rule, the whole size. They
 * are noise in a truncated file, so no more is believed than deflate can reach. */
static int64_t guess_size(const gp_bytes *packed) {
    const uint8_t *end = (const uint8_t *)packed->data + packed->size;
    const int64_t stated = end[-4] | end[-3] << 8 | end[-2] << 16 | (int64_t)end[-1] << 24;
    return stated <= packed->size * GP_DEFLATE_RATIO ? stated : packed->size;
}

static gpyr_status inflate_members(gpyr_context *context, struct libdeflate_decompressor *inflater,
                                   const gp_bytes *packed, gp_bytes *unpacked) {
    int64_t capacity = 0, needed = guess_size(packed) + 1;
    for (int64_t at = 0; at < packed->size;) {
        GP_TRY(gp_progress(context, "reading", at, packed->size));
        GP_TRY(gp_reserve(context, &unpacked->data, &capacity, needed, 1));
        size_t used = 0, made = 0;
        const enum libdeflate_result result = libdeflate_gzip_decompress_ex(
            inflater, packed->data + at, (size_t)(packed->size - at),
            unpacked->data + unpacked->size, (size_t)(capacity - 1 - unpacked->size), &used, &made);
        if (result == LIBDEFLATE_SUCCESS) {
            at += (int64_t)used;
            unpacked->size += (int64_t)made;
            unpacked->data[unpacked->size] = '\0';
        } else if (result == LIBDEFLATE_INSUFFICIENT_SPACE &&
                   capacity <= packed->size * GP_DEFLATE_RATIO) {
            needed = capacity + 1;
        } else {
            return GP_FAIL(context, GPYR_ERROR_FORMAT, "truncated or damaged gzip data");
        }
    }
    return GPYR_OK;
}

gpyr_status gp_gunzip(gpyr_context *context, gp_bytes *bytes) {
    if (bytes->size < SMALLEST_MEMBER) {
        return GP_FAIL(context, GPYR_ERROR_FORMAT, "truncated gzip data");
    }
    struct libdeflate_decompressor *inflater = libdeflate_alloc_decompressor();
    if (!inflater) {
        return GP_FAIL(context, GPYR_ERROR_MEMORY, "out of memory");
    }
    gp_bytes unpacked = {0};
    const gpyr_status status = inflate_members(context, inflater, bytes, &unpacked);
    libdeflate_free_decompressor(inflater);
    gp_free(bytes->data);
    *bytes = unpacked;
    return status;
}
