/* What NRRD needs of teem, which is loaded when the first such file is read. */
#ifndef IO_IMAGES_TEEM_H
#define IO_IMAGES_TEEM_H

#include "io/images/raw.h"

/* teem formats its messages, which quote the line at fault, into buffers of 1,024 bytes. */
enum { GP_TEEM_LINE = 480 };

/* The fields of a header. Axes count from the fastest, and are those of the image: an axis of
 * channels, which comes first in the file, is not among them. */
typedef struct gp_nrrd_fields {
    gp_raw raw;           /* without its file and offset */
    gp_metadata metadata; /* without its unit */
} gp_nrrd_fields;

/* `fields` is a header without its first line, whose lines are short and name no file. */
gpyr_status gp_teem_parse(gpyr_context *context, const char *fields, gp_nrrd_fields *parsed);

#endif
