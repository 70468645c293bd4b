/* JSON through cJSON, guarded against its rounding of large integers and its lenient defaults. */
#ifndef IO_JSON_JSON_H
#define IO_JSON_JSON_H

#include "gmap/base.h"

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

#endif
