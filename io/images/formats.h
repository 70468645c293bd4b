/* The reader and the writer of each image format, and what they share. */
#ifndef IO_IMAGES_FORMATS_H
#define IO_IMAGES_FORMATS_H

#include "io/file/file.h"
#include "io/text/decimal.h"
#include "levels/image/calibration.h"
#include "levels/image/labels.h"

#define GP_BIG_ENDIAN (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__)

/* No deflate stream expands more than this many times. */
enum { GP_DEFLATE_RATIO = 1032 };

#define GP_ZARR_ADVICE                                                                             \
    "a Zarr store is read from Python: gpyr.build(zarr.open(PATH)[...]), where PATH is one "       \
    "array, "                                                                                      \
    "such as NAME.ome.zarr/labels/cells/0; for one too large for memory, use gpyr.blocks"
#define GP_PICKLE_ADVICE                                                                           \
    "a Python pickle can run code, so it is not read; if you trust it, load it in Python and "     \
    "pass "                                                                                        \
    "the array to gpyr.build()"

/* A whole file in memory. A reader may replace the bytes or take them for the image's samples;
 * the caller frees whatever is left. */
typedef struct gp_source {
    gp_bytes bytes;
    bool intensity;
    const char *path;    /* for the files beside it; NULL if the bytes came from no file */
    const char *dataset; /* the array to take from an archive, or NULL */
    const char *layer;   /* starts with the number of a segmentation's layer, or is NULL */
    int spare;           /* bytes that the caller will need for each pixel, beside the image */
    bool head_only;      /* the bytes are the start of the file, read to learn its size */
} gp_source;

/* `*image` starts as NULL, and the caller frees it if the reader fails. */
typedef gpyr_status gp_image_reader(gpyr_context *context, gp_source *source, gpyr_image **image);

/* gpyr_image_read(), with the options in a source that has no bytes yet. */
gpyr_status gp_image_read(gpyr_context *context, const char *path, gp_source wishes,
                          gpyr_image **image);

/* Recognises the format and calls one of the readers below. */
gp_image_reader gp_image_decode;

gp_image_reader gp_png_read, gp_tiff_read, gp_npy_read, gp_nifti_read, gp_pnm_read, gp_jpeg_read,
    gp_text_grid_read, gp_nrrd_read, gp_metaimage_read, gp_mgh_read;

/* If the source has a size and no bytes, it reads from the path. */
gp_image_reader gp_npz_read;

/* Stacks the images in the source's path, which is a folder. */
gp_image_reader gp_folder_read;

/* Reads the file `name`, which must lie in the source's folder or below it, links followed. */
gpyr_status gp_sidecar_read(gpyr_context *context, const gp_source *source, const char *name,
                            gp_bytes *bytes);

bool gp_is_nifti(const gp_bytes *bytes);
bool gp_is_metaimage(const gp_bytes *bytes);
bool gp_is_mgh(const gp_bytes *bytes);
bool gp_is_text_pnm(const char *text);

/* Writes the samples in their own type, or returns GPYR_ERROR_ARGUMENT. */
typedef gpyr_status gp_image_writer(gpyr_context *context, const gpyr_image *image, FILE *stream);

gp_image_writer gp_png_write, gp_tiff_write, gp_npy_write, gp_nifti_write, gp_nifti_gzip_write,
    gp_nrrd_write;

/* Replaces gzip data by what it holds. */
gpyr_status gp_gunzip(gpyr_context *context, gp_bytes *bytes);

/* The same for gzip or zlib data that should hold `size` bytes. */
gpyr_status gp_inflate(gpyr_context *context, int64_t size, gp_bytes *bytes);

/* The same for bzip2 data that holds at most `size` bytes. */
gpyr_status gp_bunzip(gpyr_context *context, int64_t size, gp_bytes *bytes);

/* Writes one gzip member. */
gpyr_status gp_gzip_write(gpyr_context *context, const void *data, int64_t size, FILE *stream);

/* The bytes of samples that a file's header claims, if the shape is within the limits. */
gpyr_status gp_claim_size(gpyr_context *context, const gpyr_layout *layout, int64_t *size);

/* Refuses a header that needs more bytes than the file can supply. */
gpyr_status gp_claim_check(gpyr_context *context, int64_t needed, int64_t available);

/* Refuses a header whose image, with what the caller needs beside it, is over the budget. */
gpyr_status gp_claim_room(gpyr_context *context, const gp_source *source,
                          const gpyr_layout *layout);

/* Puts samples that were stored in the given byte order into the machine's. */
void gp_image_from_byte_order(gpyr_image *image, bool big_endian);

/* Makes an image of the raw samples from `offset` to the end of the source, without a copy. */
gpyr_status gp_source_take(gpyr_context *context, gp_source *source, int64_t offset,
                           const gpyr_layout *layout, bool big_endian, gpyr_image **image);

/* Replaces an image of indices by their colours, with one channel if all `count` are grey. */
gpyr_status gp_palette_apply(gpyr_context *context, const uint8_t *rgb, int64_t count,
                             gpyr_image **image);

/* Replaces an image of 16-bit patterns by the half-precision floats that they encode. */
gpyr_status gp_halves_widen(gpyr_context *context, gpyr_image **image);

/* Frees `*image` and puts `successor` in its place, with the same metadata. */
void gp_image_replace(gpyr_image **image, gpyr_image *successor);

/* gp_progress() for a loop over rows, which reports only now and then. */
static inline gpyr_status gp_row_progress(gpyr_context *context, const char *task, int64_t row,
                                          int64_t rows) {
    return row % 256 == 0 ? gp_progress(context, task, row, rows) : GPYR_OK;
}

static inline int64_t gp_pixel_size(const gpyr_image *image) {
    return image->layout.channels * (int64_t)gp_type_size(image->layout.type);
}

/* The integer type of `size` bytes, which is 1, 2, 4 or 8. */
static inline gpyr_type gp_integer_type(bool is_signed, int size) {
    return (gpyr_type)((is_signed ? GPYR_INT8 : GPYR_UINT8) + __builtin_ctz((unsigned)size));
}

#endif
