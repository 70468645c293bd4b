/* HDF5's standard filters (shuffle, deflate, Fletcher-32), run on our threads. HDF5 itself would
 * run them one chunk at a time, under its lock. */
#ifndef IO_HDF5_CHUNKS_H
#define IO_HDF5_CHUNKS_H

#include "io/file/file.h"
#include "io/hdf5/library.h"

/* The level that datasets declare and libdeflate uses. */
enum { GP_DEFLATE_LEVEL = 1 };

/* An array cut into chunks that are each one run of its values: 1 along the axes before `axis`,
 * `length` along it, and whole along those after. */
typedef struct gp_chunks {
    const char *name;
    gp_array array;
    int axis;
    int64_t length;
    int64_t count;
    gp_bytes *packed; /* by chunk, as the file holds it */
} gp_chunks;

/* The chunks in which gpyr writes an array that is not empty, with none packed yet. */
gpyr_status gp_chunks_create(gpyr_context *context, const char *name, const gp_array *array,
                             gp_chunks *chunks);
void gp_chunks_release(gp_chunks *chunks);

/* The length of a chunk along an axis. */
int64_t gp_chunks_side(const gp_chunks *chunks, int axis);

/* Where a chunk starts along each axis. */
void gp_chunks_locate(const gp_chunks *chunks, int64_t chunk, hsize_t *start);

/* From the array's data to `packed`, and back. Values of one byte are not shuffled. */
gpyr_status gp_chunks_pack(gpyr_context *context, gp_chunks *chunks);
gpyr_status gp_chunks_unpack(gpyr_context *context, gp_chunks *chunks);

#endif
