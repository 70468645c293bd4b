/* HDF5 runs its filters on one thread, so chunks are shuffled, deflated and summed here, in
 * parallel, in the form that those filters read. A chunk is cut along one axis and whole along the
 * later ones, which makes it one run of the array's memory. */
#include "io/hdf5/chunks.h"

#include <libdeflate.h>
#include <string.h>

/* A chunk fits in a core's cache, and several in the cache that HDF5 gives a dataset. */
enum { CHUNK_BYTES = 256 << 10, CHUNKS_PER_PIECE = 4, CHECKSUM_BYTES = 4 };

/* The values in one step along an axis. */
static int64_t stride_of(const gp_array *array, int axis) {
    int64_t stride = 1;
    for (int later = axis + 1; later < array->rank; later++) {
        stride *= array->shape[later];
    }
    return stride;
}

gpyr_status gp_chunks_create(gpyr_context *context, const char *name, const gp_array *array,
                             gp_chunks *chunks) {
    const int64_t most = CHUNK_BYTES / (int64_t)gp_type_size(array->type);
    int axis = 0;
    int64_t lines = 1;
    while (stride_of(array, axis) > most) {
        lines *= array->shape[axis++];
    }
    /* Chunks of even length waste least on the last, which HDF5 holds whole. */
    const int64_t per_line = gp_pieces(array->shape[axis], most / stride_of(array, axis));
    const int64_t length = gp_pieces(array->shape[axis], per_line);
    const int64_t count = lines * gp_pieces(array->shape[axis], length);
    *chunks = (gp_chunks){.name = name, .array = *array, .axis = axis, .length = length};
    chunks->packed = gp_alloc_zeroed(context, count, sizeof *chunks->packed);
    chunks->count = chunks->packed ? count : 0;
    return chunks->packed ? GPYR_OK : GPYR_ERROR_MEMORY;
}

void gp_chunks_release(gp_chunks *chunks) {
    for (int64_t chunk = 0; chunk < chunks->count; chunk++) {
        gp_free(chunks->packed[chunk].data);
    }
    gp_free(chunks->packed);
}

int64_t gp_chunks_side(const gp_chunks *chunks, int axis) {
    if (axis == chunks->axis) {
        return chunks->length;
    }
    return axis < chunks->axis ? 1 : chunks->array.shape[axis];
}

void gp_chunks_locate(const gp_chunks *chunks, int64_t chunk, hsize_t *start) {
    for (int axis = chunks->array.rank - 1; axis >= 0; axis--) {
        const int64_t side = gp_chunks_side(chunks, axis);
        const int64_t across = gp_pieces(chunks->array.shape[axis], side);
        start[axis] = (hsize_t)(chunk % across) * (hsize_t)side;
        chunk /= across;
    }
}

/* The part of the array that a chunk covers. */
typedef struct span {
    uint8_t *values; /* NULL if the array has no data */
    int64_t first;
    size_t count, room; /* values, and how many a whole chunk has */
    size_t size;        /* of one */
} span;

static span span_of(const gp_chunks *chunks, int64_t chunk) {
    const gp_array *array = &chunks->array;
    const int64_t stride = stride_of(array, chunks->axis), side = array->shape[chunks->axis];
    const int64_t across = gp_pieces(side, chunks->length);
    const int64_t line = chunk / across, start = chunk % across * chunks->length;
    const size_t size = gp_type_size(array->type);
    const int64_t first = (line * side + start) * stride;
    return (span){.values = array->data ? (uint8_t *)array->data + (size_t)first * size : NULL,
                  .first = first,
                  .count = (size_t)(gp_min(chunks->length, side - start) * stride),
                  .room = (size_t)(chunks->length * stride),
                  .size = size};
}

/* Copies between values and planes, where plane b has byte b of every value. With constant `size`
 * and `to_planes`, the compiler makes vector code of it. */
static inline __attribute__((always_inline)) void transpose(uint8_t *restrict values,
                                                            uint8_t *restrict planes, span part,
                                                            size_t size, bool to_planes) {
#pragma omp simd
    for (size_t i = 0; i < part.count; i++) {
#pragma GCC unroll 8
        for (size_t b = 0; b < size; b++) {
            if (to_planes) {
                planes[b * part.room + i] = values[i * size + b];
            } else {
                values[i * size + b] = planes[b * part.room + i];
            }
        }
    }
}

static inline __attribute__((always_inline)) void shuffle(span part, uint8_t *planes,
                                                          bool to_planes) {
    switch (part.size) {
    case 1:
        transpose(part.values, planes, part, 1, to_planes);
        break;
    case 2:
        transpose(part.values, planes, part, 2, to_planes);
        break;
    case 4:
        transpose(part.values, planes, part, 4, to_planes);
        break;
    default:
        transpose(part.values, planes, part, 8, to_planes);
    }
}

/* Fletcher-32 as HDF5 has it: over big-endian words, in ones' complement. The sums of a chunk are
 * far from overflow. */
static uint32_t fletcher32(const uint8_t *bytes, size_t count) {
    uint64_t low = 0, high = 0;
    for (size_t i = 0; i < count; i += 2) {
        low += (unsigned)bytes[i] << 8 | (i + 1 < count ? bytes[i + 1] : 0U);
        high += low;
    }
    return low == 0 ? 0 : (uint32_t)(((high - 1) % 65535 + 1) << 16 | ((low - 1) % 65535 + 1));
}

/* The checksum follows what it covers, least byte first. */
static void put_checksum(const uint8_t *bytes, size_t count, uint8_t *checksum) {
    const uint32_t sum = fletcher32(bytes, count);
    for (int b = 0; b < CHECKSUM_BYTES; b++) {
        checksum[b] = (uint8_t)(sum >> 8 * b);
    }
}

static gpyr_status pack_piece(gpyr_context *context, void *user, int64_t begin, int64_t end) {
    const gp_chunks *chunks = user;
    const span first = span_of(chunks, begin);
    const size_t bytes = first.room * first.size;
    const size_t bound = libdeflate_zlib_compress_bound(NULL, bytes);
    struct libdeflate_compressor *compressor = libdeflate_alloc_compressor(GP_DEFLATE_LEVEL);
    if (!compressor) {
        return GP_FAIL(context, GPYR_ERROR_MEMORY, "out of memory for a compressor");
    }
    uint8_t *planes = gp_alloc(context, (int64_t)(bytes + bound + CHECKSUM_BYTES), 1);
    gpyr_status status = planes ? GPYR_OK : GPYR_ERROR_MEMORY;
    for (int64_t chunk = begin; status == GPYR_OK && chunk < end; chunk++) {
        span part = span_of(chunks, chunk);
        if (chunks->array.fill) {
            /* The room of the stream is free until the values have been shuffled out of it. */
            part.values = planes + bytes;
            chunks->array.fill(chunks->array.source, part.first, part.first + (int64_t)part.count,
                               part.values);
        }
        if (part.count < part.room) {
            memset(planes, 0, bytes);
        }
        shuffle(part, planes, true);
        uint8_t *stream = planes + bytes;
        const size_t length = libdeflate_zlib_compress(compressor, planes, bytes, stream, bound);
        put_checksum(stream, length, stream + length);
        gp_bytes *packed = &chunks->packed[chunk];
        packed->size = (int64_t)length + CHECKSUM_BYTES;
        packed->data = gp_duplicate(context, stream, packed->size, 1);
        status = packed->data ? GPYR_OK : GPYR_ERROR_MEMORY;
    }
    gp_free(planes);
    libdeflate_free_compressor(compressor);
    return status;
}

gpyr_status gp_chunks_pack(gpyr_context *context, gp_chunks *chunks) {
    return gp_parallel(context, "saving", chunks->count, CHUNKS_PER_PIECE, pack_piece, chunks);
}

static bool is_intact(const gp_bytes *packed) {
    if (packed->size <= CHECKSUM_BYTES) {
        return false;
    }
    const size_t length = (size_t)packed->size - CHECKSUM_BYTES;
    uint8_t checksum[CHECKSUM_BYTES];
    put_checksum((const uint8_t *)packed->data, length, checksum);
    return memcmp(checksum, packed->data + length, CHECKSUM_BYTES) == 0;
}

static gpyr_status unpack_piece(gpyr_context *context, void *user, int64_t begin, int64_t end) {
    const gp_chunks *chunks = user;
    const span first = span_of(chunks, begin);
    const size_t bytes = first.room * first.size;
    struct libdeflate_decompressor *decompressor = libdeflate_alloc_decompressor();
    if (!decompressor) {
        return GP_FAIL(context, GPYR_ERROR_MEMORY, "out of memory for a decompressor");
    }
    uint8_t *planes = gp_alloc(context, (int64_t)bytes, 1);
    gpyr_status status = planes ? GPYR_OK : GPYR_ERROR_MEMORY;
    for (int64_t chunk = begin; status == GPYR_OK && chunk < end; chunk++) {
        const gp_bytes *packed = &chunks->packed[chunk];
        if (is_intact(packed) &&
            libdeflate_zlib_decompress(decompressor, packed->data,
                                       (size_t)packed->size - CHECKSUM_BYTES, planes, bytes,
                                       NULL) == LIBDEFLATE_SUCCESS) {
            shuffle(span_of(chunks, chunk), planes, false);
        } else {
            status = GP_FAIL(context, GPYR_ERROR_FORMAT,
                             "cannot read %s: it is damaged (a checksum fails)", chunks->name);
        }
    }
    gp_free(planes);
    libdeflate_free_decompressor(decompressor);
    return status;
}

gpyr_status gp_chunks_unpack(gpyr_context *context, gp_chunks *chunks) {
    return gp_parallel(context, "loading", chunks->count, CHUNKS_PER_PIECE, unpack_piece, chunks);
}
