/* Samples that a text header describes, as in NRRD and MetaImage: after it or in a file of their
 * own, as bytes, compressed or as text. */
#ifndef IO_IMAGES_RAW_H
#define IO_IMAGES_RAW_H

#include "io/images/formats.h"

typedef enum gp_coding {
    GP_CODING_BYTES,
    GP_CODING_DEFLATE, /* as gzip or as zlib */
    GP_CODING_TEXT,
    GP_CODING_HEX,
    GP_CODING_BZIP2
} gp_coding;

typedef struct gp_raw {
    gpyr_layout layout;
    gp_coding coding;
    bool big_endian;
    const char *file;  /* of the data; NULL if it follows the header */
    int64_t offset;    /* of the end of the header */
    int64_t line_skip; /* lines before the data */
    int64_t byte_skip; /* bytes before the samples, once unpacked; -1 if those come last */
} gp_raw;

/* Makes the image, of the source's own bytes where it can. */
gpyr_status gp_raw_read(gpyr_context *context, const gp_raw *raw, gp_source *source,
                        gpyr_image **image);

/* Sets a layout from sizes that run from the fastest axis, as these headers give them. */
gpyr_status gp_raw_shape(gpyr_context *context, int64_t axes, const int64_t *sizes,
                         int64_t channels, gpyr_layout *layout);

/* A copy of a header's text, which outlasts the source's bytes; NULL if memory fails. */
char *gp_raw_header(gpyr_context *context, const char *start, const char *end);

/* Ends the line at `*at` with a NUL, without its trailing blanks, and moves to the next. */
char *gp_take_line(char **at);

#endif
