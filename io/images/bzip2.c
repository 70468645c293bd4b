/* bzip2 in memory, through libbz2, which checks each block's CRC. */
#include "io/images/formats.h"

#include <bzlib.h>

enum { STEP = 16 << 20 };

/* Unpacks one stream, and moves `*at` past it. */
static gpyr_status unpack_stream(gpyr_context *context, bz_stream *zip, const gp_bytes *packed,
                                 int64_t *at, int64_t room, gp_bytes *unpacked) {
    for (int result = BZ_OK; result != BZ_STREAM_END;) {
        GP_TRY(gp_progress(context, "reading", *at, packed->size));
        const int64_t offered = gp_min(STEP, packed->size - *at);
        const int64_t wanted = gp_min(STEP, room - unpacked->size);
        zip->next_in = packed->data + *at;
        zip->avail_in = (unsigned)offered;
        zip->next_out = unpacked->data + unpacked->size;
        zip->avail_out = (unsigned)wanted;
        result = BZ2_bzDecompress(zip);
        *at += offered - zip->avail_in;
        unpacked->size += wanted - zip->avail_out;
        if (result == BZ_MEM_ERROR) {
            return GP_FAIL(context, GPYR_ERROR_MEMORY, "out of memory");
        }
        if (result < 0 ||
            (result == BZ_OK && zip->avail_in == offered && zip->avail_out == wanted)) {
            return GP_FAIL(context, GPYR_ERROR_FORMAT,
                           "truncated or damaged bzip2 data, or more than the header describes");
        }
    }
    return GPYR_OK;
}

gpyr_status gp_bunzip(gpyr_context *context, int64_t size, gp_bytes *bytes) {
    gp_bytes unpacked = {.data = gp_alloc_zeroed(context, size + 1, 1)};
    gpyr_status status = unpacked.data ? GPYR_OK : GPYR_ERROR_MEMORY;
    for (int64_t at = 0; status == GPYR_OK && at < bytes->size;) {
        bz_stream zip = {0};
        if (BZ2_bzDecompressInit(&zip, 0, 0) != BZ_OK) {
            status = GP_FAIL(context, GPYR_ERROR_MEMORY, "out of memory");
            break;
        }
        status = unpack_stream(context, &zip, bytes, &at, size, &unpacked);
        (void)BZ2_bzDecompressEnd(&zip);
    }
    gp_free(bytes->data);
    *bytes = unpacked;
    return status;
}
