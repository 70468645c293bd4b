/* HDF5's standard filters (shuffle, deflate, Fletcher-32), run on our threads. HDF5 itself would
 * run them one chunk at a time, under its lock. */
#ifndef IO_HDF5_CHUNKS_H
#define IO_HDF5_CHUNKS_H

#include "io/file/file.h"
#include "io/hdf5/library.h"

/* The zeros that must follow a chunk which is to be inflated. Near the end of its input libdeflate
 * copies byte by byte, and the last few bytes of a stream may stand for a tenth of the chunk. */
enum { GP_CHUNK_SLACK = 64 };

/* How an array is packed. */
typedef struct gp_packing {
    bool by_column; /* of a table: each column has chunks of its own */
    bool shuffled;
    int level; /* of deflation, which unpacking need not know */
} gp_packing;

/* That in which gpyr writes an array. */
gp_packing gp_packing_of(const gp_array *array);

/* An array cut into blocks that are each one run of its values: 1 along the axes before `axis`,
 * `length` along it, and whole along those after. A block is one chunk, or one for each column. */
typedef struct gp_chunks {
    const char *name;
    gp_array array;
    gp_packing packing;
    int axis;
    int64_t length;
    int64_t per_block, count; /* chunks */
    gp_bytes *packed;         /* by chunk, as the file holds it */
} gp_chunks;

/* The chunks of an array that is not empty, with none packed yet. */
gpyr_status gp_chunks_create(gpyr_context *context, const char *name, const gp_array *array,
                             gp_packing packing, gp_chunks *chunks);
void gp_chunks_release(gp_chunks *chunks);

/* The length of a chunk along an axis. */
int64_t gp_chunks_side(const gp_chunks *chunks, int axis);

/* Where a chunk starts along each axis. */
void gp_chunks_locate(const gp_chunks *chunks, int64_t chunk, hsize_t *start);

/* From the array's values to `packed`, and back. */
gpyr_status gp_chunks_pack(gpyr_context *context, gp_chunks *chunks);
gpyr_status gp_chunks_unpack(gpyr_context *context, gp_chunks *chunks);

/* GPYR_ERROR_INVALID unless `packed` holds the array's values. */
gpyr_status gp_chunks_compare(gpyr_context *context, gp_chunks *chunks);

#endif
