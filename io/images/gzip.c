/* gzip in memory, through libdeflate, which checks each member's CRC and length. Writing
 * goes through zlib, which needs no room for the whole result. */
#include "io/file/bits.h"
#include "io/images/formats.h"

#define ZLIB_CONST

#include <errno.h>
#include <libdeflate.h>
#include <zlib.h>

enum { SMALLEST_MEMBER = 18, WRITE_STEP = 16 << 20, LEVEL = 3 };

/* Tapes, block devices and some archivers pad a file with zeros, which gzip passes over. */
static int64_t end_before_zeros(const gp_bytes *packed) {
    int64_t end = packed->size;
    while (end > 0 && packed->data[end - 1] == 0) {
        end--;
    }
    return end;
}

/* The last four bytes give the last member's size modulo 2^32: as a rule, the whole size. They
 * are noise in a truncated file, so no more is believed than deflate can reach. */
static int64_t guess_size(const gp_bytes *packed) {
    const int64_t stated = (int64_t)gp_take_bits(packed->data + packed->size - 4, 4, false);
    return stated > 0 && stated <= packed->size * GP_DEFLATE_RATIO ? stated : packed->size;
}

static gpyr_status inflate_members(gpyr_context *context, struct libdeflate_decompressor *inflater,
                                   const gp_bytes *packed, int64_t expected, gp_bytes *unpacked) {
    const bool gzip = packed->data[0] == '\x1f';
    const int64_t end = end_before_zeros(packed);
    int64_t capacity = 0, needed = expected + 1, at = 0;
    do {
        GP_TRY(gp_progress(context, "reading", at, packed->size));
        GP_TRY(gp_reserve(context, &unpacked->data, &capacity, needed, 1));
        size_t used = 0, made = 0;
        const enum libdeflate_result result = (gzip ? libdeflate_gzip_decompress_ex
                                                    : libdeflate_zlib_decompress_ex)(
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
            return GP_FAIL(context, GPYR_ERROR_FORMAT, "truncated or damaged %s data",
                           gzip ? "gzip" : "compressed");
        }
    } while (at < end);
    return GPYR_OK;
}

gpyr_status gp_inflate(gpyr_context *context, int64_t size, gp_bytes *bytes) {
    struct libdeflate_decompressor *inflater = libdeflate_alloc_decompressor();
    if (!inflater) {
        return GP_FAIL(context, GPYR_ERROR_MEMORY, "out of memory");
    }
    gp_bytes unpacked = {0};
    const gpyr_status status = inflate_members(context, inflater, bytes, size, &unpacked);
    libdeflate_free_decompressor(inflater);
    gp_free(bytes->data);
    *bytes = unpacked;
    return status;
}

gpyr_status gp_gunzip(gpyr_context *context, gp_bytes *bytes) {
    if (bytes->size < SMALLEST_MEMBER) {
        return GP_FAIL(context, GPYR_ERROR_FORMAT, "truncated gzip data");
    }
    return gp_inflate(context, guess_size(bytes), bytes);
}

static gpyr_status deflate_all(gpyr_context *context, z_stream *zip, int64_t size, FILE *stream) {
    uint8_t packed[1 << 14];
    for (int64_t done = 0, result = Z_OK; result != Z_STREAM_END;) {
        if (zip->avail_in == 0 && done < size) {
            GP_TRY(gp_progress(context, "writing", done, size));
            zip->avail_in = (uInt)gp_min(WRITE_STEP, size - done);
            done += zip->avail_in;
        }
        zip->next_out = packed;
        zip->avail_out = sizeof packed;
        result = deflate(zip, done == size ? Z_FINISH : Z_NO_FLUSH);
        const size_t made = sizeof packed - zip->avail_out;
        zip->next_out = NULL;
        if (fwrite(packed, 1, made, stream) != made) {
            return gp_file_fail(context, "write", errno);
        }
    }
    return GPYR_OK;
}

gpyr_status gp_gzip_write(gpyr_context *context, const void *data, int64_t size, FILE *stream) {
    enum { GZIP_WINDOW = 16 + MAX_WBITS, MEMORY_LEVEL = 8 };
    z_stream zip = {.next_in = data};
    if (deflateInit2(&zip, LEVEL, Z_DEFLATED, GZIP_WINDOW, MEMORY_LEVEL, Z_DEFAULT_STRATEGY) !=
        Z_OK) {
        return GP_FAIL(context, GPYR_ERROR_MEMORY, "out of memory");
    }
    const gpyr_status status = deflate_all(context, &zip, size, stream);
    (void)deflateEnd(&zip);
    return status;
}
