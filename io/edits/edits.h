/* Reading the edits of a JSON file. */
#ifndef IO_EDITS_EDITS_H
#define IO_EDITS_EDITS_H

#include "io/json/json.h"

#include <gpyr/json.h>

/* gpyr_editor_apply_json() of a file's bytes. Masks are found beside `path`; if that is NULL they
 * must be inline. */
gpyr_status gp_editor_apply_text(gpyr_context *context, gpyr_editor *editor, const void *data,
                                 int64_t size, const char *path);

/* The keys of an edit besides "op". Each means the same in every op that has it. */
typedef enum gp_edit_key {
    GP_KEY_LABEL = 1 << 0,
    GP_KEY_BACKGROUND = 1 << 1,
    GP_KEY_RADIUS = 1 << 2,
    GP_KEY_BOX = 1 << 3,
    GP_KEY_PIXELS = 1 << 4,
    GP_KEY_MASK = 1 << 5,
    GP_KEY_OFFSET = 1 << 6,
    GP_KEY_AT = 1 << 7,
    GP_KEY_AT_TWO = 1 << 8, /* "at" too, with two points */
    GP_KEY_POINTS = 1 << 9,
    GP_KEY_FROM = 1 << 10,
    GP_KEY_TO = 1 << 11,
    GP_KEY_MATRIX = 1 << 12
} gp_edit_key;

/* The values of an edit's keys. */
typedef struct gp_edit {
    unsigned given;
    gpyr_label label, background;
    int64_t radius;
    gpyr_box box;
    gpyr_list pixels;
    gpyr_image *mask;      /* if it is inline */
    const char *mask_path; /* if not; it belongs to the parsed tree */
    int64_t offset[3];
    gpyr_point at[2], from, to;
    gpyr_path points;
    double matrix[6];
} gp_edit;

/* Reads an edit of an image like `layout`, which must have the keys `required` and may have
 * `optional`. Release it after a failure too. */
gpyr_status gp_edit_read(gpyr_context *context, const cJSON *object, const gpyr_layout *layout,
                         unsigned required, unsigned optional, gp_edit *edit);

void gp_edit_release(gp_edit *edit);

#endif
