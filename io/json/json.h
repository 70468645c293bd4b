/* JSON through cJSON, guarded against its rounding of large integers and its lenient defaults. */
#ifndef IO_JSON_JSON_H
#define IO_JSON_JSON_H

#include "io/text/printer.h"

#include <cjson/cJSON.h>
#include <gpyr/image.h>
#include <stdio.h>

/* Parses the bytes of a file in any encoding that gp_text_decode() takes. A syntax error or
 * trailing text is GPYR_ERROR_FORMAT with its line, and a repeated key with its name. Release the
 * tree with cJSON_Delete(). */
gpyr_status gp_json_parse(gpyr_context *context, const void *data, int64_t size, cJSON **root);

/* The same, but a non-empty array of nothing but short runs of digits becomes one cJSON_Raw node
 * that holds its text, where cJSON would spend 80 bytes on each item. */
gpyr_status gp_json_parse_packed(gpyr_context *context, const void *data, int64_t size,
                                 cJSON **root);

/* The member of this exact name; NULL if there is none or `object` is no object. */
const cJSON *gp_json_member(const cJSON *object, const char *key);

/* The same or, if there is none, the member that a path such as "a.b" leads to. */
const cJSON *gp_json_find(const cJSON *object, const char *path);

/* GPYR_ERROR_FORMAT, with a message about `what`, unless the item is an array. */
gpyr_status gp_json_require_array(gpyr_context *context, const cJSON *item, const char *what);

/* Reads [x, y], and ignores what follows. */
gpyr_status gp_json_position(gpyr_context *context, const cJSON *item, double *x, double *y);

/* These read a parsed number exactly. If `item` is NULL or not such a number they return
 * GPYR_ERROR_FORMAT with a message about `what`. */
gpyr_status gp_json_integer(gpyr_context *context, const cJSON *item, const char *what,
                            int64_t *value);
gpyr_status gp_json_real(gpyr_context *context, const cJSON *item, const char *what, double *value);
/* Any integer from -2^63 to 2^64 - 1. */
gpyr_status gp_json_label(gpyr_context *context, const cJSON *item, const char *what,
                          gpyr_label *label, bool *negative);

/* Writes a user's text as a JSON string, quotes included. */
void gp_json_write_string(FILE *stream, const char *text);
void gp_put_json_string(gp_printer *out, const char *text);

#endif
