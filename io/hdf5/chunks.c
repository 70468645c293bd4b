/* HDF5 runs its filters on one thread, so chunks are shuffled, deflated and summed here, in
 * parallel, in the form that those filters read. A block is cut along one axis and whole along the
 * later ones, which makes it one run of the array's memory. It goes through three forms:
 * its values, the values of one chunk side by side, and their planes. */
#include "io/hdf5/chunks.h"

#include "gmap/clones.h"

#include <libdeflate.h>
#include <string.h>

/* A chunk fits in a core's cache, and several in the cache that HDF5 gives a dataset. */
enum { CHUNK_BYTES = 256 << 10, BLOCKS_PER_PIECE = 4, CHECKSUM_BYTES = 4 };

static bool is_table(const gp_array *array) {
    return array->rank == 2 && array->shape[1] <= GPYR_MAX_DIMENSION + 1;
}

/* Shuffling brings the like bytes of a column together, but it would only break runs up. Runs of
 * bytes are the one case in which a long search repays its time. In a volume, level 2 finds the row
 * before where level 1 does not, and the chunk then inflates sooner too. */
gp_packing gp_packing_of(const gp_array *array) {
    const bool bytes = gp_type_size(array->type) == 1;
    return (gp_packing){.by_column = is_table(array) && !array->runs && array->shape[0] >= 256,
                        .shuffled = !bytes && !array->runs,
                        .level = bytes && array->runs              ? 6
                                 : array->runs && array->rank == 3 ? 2
                                                                   : 1};
}

/* The values in one step along an axis. */
static int64_t stride_of(const gp_array *array, int axis) {
    int64_t stride = 1;
    for (int later = axis + 1; later < array->rank; later++) {
        stride *= array->shape[later];
    }
    return stride;
}

gpyr_status gp_chunks_create(gpyr_context *context, const char *name, const gp_array *array,
                             gp_packing packing, gp_chunks *chunks) {
    const int64_t per_block = packing.by_column && is_table(array) ? array->shape[1] : 1;
    const int64_t most = per_block * (CHUNK_BYTES / (int64_t)gp_type_size(array->type));
    int axis = 0;
    int64_t lines = 1;
    while (stride_of(array, axis) > most) {
        lines *= array->shape[axis++];
    }
    /* Chunks of even length waste least on the last, which HDF5 holds whole. */
    const int64_t per_line = gp_pieces(array->shape[axis], most / stride_of(array, axis));
    const int64_t length = gp_pieces(array->shape[axis], per_line);
    const int64_t count = lines * gp_pieces(array->shape[axis], length) * per_block;
    *chunks = (gp_chunks){name, *array, packing, axis, length, .per_block = per_block};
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
    return axis < chunks->axis || chunks->per_block > 1 ? 1 : chunks->array.shape[axis];
}

void gp_chunks_locate(const gp_chunks *chunks, int64_t chunk, hsize_t *start) {
    for (int axis = chunks->array.rank - 1; axis >= 0; axis--) {
        const int64_t side = gp_chunks_side(chunks, axis);
        const int64_t across = gp_pieces(chunks->array.shape[axis], side);
        start[axis] = (hsize_t)(chunk % across) * (hsize_t)side;
        chunk /= across;
    }
}

/* One chunk: every `step`th value of its block. */
typedef struct span {
    uint8_t *values;    /* the first of them */
    size_t count, room; /* values, and how many a whole chunk has */
    size_t size, step;  /* the first is that of a value */
} span;

/* Copies between a column of a table and a vector. */
static inline __attribute__((always_inline)) void
copy_column(uint8_t *restrict table, uint8_t *restrict vector, span part, size_t size, bool out) {
#pragma GCC unroll 8
    for (size_t i = 0; i < part.count; i++) {
        uint8_t *entry = table + i * part.step * size;
        memcpy(out ? vector + i * size : entry, out ? entry : vector + i * size, size);
    }
}

/* Copies between a vector and planes, where plane b has byte b of every value. */
static inline __attribute__((always_inline)) void
transpose(uint8_t *restrict vector, uint8_t *restrict planes, span part, size_t size, bool out) {
#pragma omp simd
    for (size_t i = 0; i < part.count; i++) {
#pragma GCC unroll 8
        for (size_t b = 0; b < size; b++) {
            if (out) {
                planes[b * part.room + i] = vector[i * size + b];
            } else {
                vector[i * size + b] = planes[b * part.room + i];
            }
        }
    }
}

/* What a thread works in; each has room for a block, or for its stream. */
typedef struct bench {
    const gp_chunks *chunks;
    uint8_t *block, *vector, *planes;
    size_t bytes; /* of a whole chunk */
    struct libdeflate_compressor *compressor;
    struct libdeflate_decompressor *decompressor;
} bench;

static inline __attribute__((always_inline)) void move_sized(const bench *at, span part,
                                                             size_t size, bool out) {
    const bool shuffled = at->chunks->packing.shuffled;
    uint8_t *vector = !shuffled ? at->planes : part.step > 1 ? at->vector : part.values;
    if (out && vector != part.values) {
        copy_column(part.values, vector, part, size, true);
    }
    if (shuffled) {
        transpose(vector, at->planes, part, size, out);
    }
    if (!out && vector != part.values) {
        copy_column(part.values, vector, part, size, false);
    }
}

/* Moves a chunk's values `out` to the bench's planes, or back. With a constant size and direction,
 * the compiler makes vector code of it. */
static inline __attribute__((always_inline)) void move(const bench *at, span part, bool out) {
    if (part.step == 1 && !at->chunks->packing.shuffled) {
        memcpy(out ? at->planes : part.values, out ? part.values : at->planes,
               part.count * part.size);
    } else if (part.size == 1) {
        move_sized(at, part, 1, out);
    } else if (part.size == 2) {
        move_sized(at, part, 2, out);
    } else if (part.size == 4) {
        move_sized(at, part, 4, out);
    } else {
        move_sized(at, part, 8, out);
    }
}

GP_CLONED static void to_planes(const bench *at, span part) {
    if (part.count < part.room) {
        memset(at->planes, 0, at->bytes);
    }
    move(at, part, true);
}

GP_CLONED static void from_planes(const bench *at, span part) {
    move(at, part, false);
}

/* Fletcher-32 as HDF5 has it: over big-endian words, in ones' complement. The sums of a chunk are
 * far from overflow. */
GP_CLONED static uint32_t fletcher32(const uint8_t *bytes, size_t count) {
    enum { WORDS = 256 }; /* whose sums fit in 32 bits, so that they make vector code */
    uint64_t low = 0, high = 0;
    size_t i = 0;
    for (; i + (size_t)2 * WORDS <= count; i += (size_t)2 * WORDS) {
        uint32_t sum = 0, weighted = 0;
        for (uint32_t k = 0; k < WORDS; k++) {
            const uint8_t *at = bytes + i + (size_t)2 * k;
            const uint32_t word = (uint32_t)at[0] << 8 | at[1];
            sum += word;
            weighted += (WORDS - k) * word;
        }
        high += WORDS * low + weighted;
        low += sum;
    }
    for (; i < count; i += 2) {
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

static gpyr_status pack(gpyr_context *context, bench *at, span part, gp_bytes *packed) {
    if (!at->compressor) {
        at->compressor = libdeflate_alloc_compressor(at->chunks->packing.level);
    }
    if (!at->compressor) {
        return GP_FAIL(context, GPYR_ERROR_MEMORY, "out of memory for a compressor");
    }
    to_planes(at, part);
    uint8_t *stream = at->vector;
    const size_t length = libdeflate_zlib_compress(at->compressor, at->planes, at->bytes, stream,
                                                   libdeflate_zlib_compress_bound(NULL, at->bytes));
    put_checksum(stream, length, stream + length);
    packed->size = (int64_t)length + CHECKSUM_BYTES;
    packed->data = gp_duplicate(context, stream, packed->size, 1);
    return packed->data ? GPYR_OK : GPYR_ERROR_MEMORY;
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

static gpyr_status inflate(gpyr_context *context, bench *at, const gp_bytes *packed,
                           uint8_t *into) {
    if (!at->decompressor) {
        at->decompressor = libdeflate_alloc_decompressor();
    }
    if (!at->decompressor) {
        return GP_FAIL(context, GPYR_ERROR_MEMORY, "out of memory for a decompressor");
    }
    const size_t size = (size_t)packed->size;
    size_t used = 0;
    if (!is_intact(packed) ||
        libdeflate_zlib_decompress_ex(at->decompressor, packed->data, size + GP_CHUNK_SLACK, into,
                                      at->bytes, &used, NULL) != LIBDEFLATE_SUCCESS ||
        used > size - CHECKSUM_BYTES) {
        return GP_FAIL(context, GPYR_ERROR_FORMAT,
                       "cannot read %s: it is damaged (a checksum fails)", at->chunks->name);
    }
    return GPYR_OK;
}

static gpyr_status unpack(gpyr_context *context, bench *at, span part, gp_bytes *packed) {
    if (!at->chunks->packing.shuffled && part.step == 1 && part.count == part.room) {
        return inflate(context, at, packed, part.values);
    }
    GP_TRY(inflate(context, at, packed, at->planes));
    from_planes(at, part);
    return GPYR_OK;
}

static gpyr_status compare(gpyr_context *context, bench *at, span part, gp_bytes *packed) {
    to_planes(at, part);
    GP_TRY(inflate(context, at, packed, at->vector));
    return memcmp(at->planes, at->vector, at->bytes) == 0
               ? GPYR_OK
               : GP_FAIL(context, GPYR_ERROR_INVALID, "%s differs", at->chunks->name);
}

typedef gpyr_status chunk_work(gpyr_context *context, bench *at, span part, gp_bytes *packed);

static gpyr_status do_block(gpyr_context *context, bench *at, int64_t block, chunk_work *work) {
    const gp_chunks *chunks = at->chunks;
    const gp_array *array = &chunks->array;
    const int64_t stride = stride_of(array, chunks->axis), side = array->shape[chunks->axis];
    const int64_t across = gp_pieces(side, chunks->length), step = chunks->per_block;
    const int64_t start = block % across * chunks->length;
    const int64_t first = (block / across * side + start) * stride;
    const int64_t count = gp_min(chunks->length, side - start) * stride;
    const size_t size = gp_type_size(array->type);
    span part = {array->fill ? at->block : (uint8_t *)array->data + (size_t)first * size,
                 (size_t)(count / step), at->bytes / size, size, (size_t)step};
    const bool apart = step > 1 && array->fill_column;
    if (array->fill && !apart) {
        array->fill(array->source, first, first + count, at->block);
    }
    part.step = apart ? 1 : part.step;
    for (int column = 0; column < step; column++, part.values += apart ? 0 : size) {
        if (apart) {
            array->fill_column(array->source, column, first / step, (first + count) / step,
                               at->block);
        }
        GP_TRY(work(context, at, part, &chunks->packed[block * step + column]));
    }
    return GPYR_OK;
}

typedef struct loop {
    const gp_chunks *chunks;
    chunk_work *work;
} loop;

static gpyr_status do_blocks(gpyr_context *context, void *user, int64_t begin, int64_t end) {
    const loop *job = user;
    const gp_chunks *chunks = job->chunks;
    const size_t bytes = (size_t)(chunks->length * stride_of(&chunks->array, chunks->axis)) *
                         gp_type_size(chunks->array.type);
    const size_t room =
        (libdeflate_zlib_compress_bound(NULL, bytes) + CHECKSUM_BYTES + 63) / 64 * 64;
    uint8_t *space = gp_alloc(context, 3, room);
    if (!space) {
        return GPYR_ERROR_MEMORY;
    }
    bench at = {chunks, space, space + room, space + 2 * room,
                .bytes = bytes / (size_t)chunks->per_block};
    gpyr_status status = GPYR_OK;
    for (int64_t block = begin; status == GPYR_OK && block < end; block++) {
        status = do_block(context, &at, block, job->work);
    }
    gp_free(space);
    libdeflate_free_compressor(at.compressor);
    libdeflate_free_decompressor(at.decompressor);
    return status;
}

static gpyr_status do_all(gpyr_context *context, const char *task, loop job) {
    const int64_t blocks = job.chunks->count > 0 ? job.chunks->count / job.chunks->per_block : 0;
    return gp_parallel(context, task, blocks, BLOCKS_PER_PIECE, do_blocks, &job);
}

gpyr_status gp_chunks_pack(gpyr_context *context, gp_chunks *chunks) {
    return do_all(context, "saving", (loop){chunks, pack});
}

gpyr_status gp_chunks_unpack(gpyr_context *context, gp_chunks *chunks) {
    return do_all(context, "loading", (loop){chunks, unpack});
}

gpyr_status gp_chunks_compare(gpyr_context *context, gp_chunks *chunks) {
    return do_all(context, "loading", (loop){chunks, compare});
}
