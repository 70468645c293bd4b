/* Maps and kernels from JSON that is already in memory. */
#ifndef IO_JSON_MAP_H
#define IO_JSON_MAP_H

#include "io/json/json.h"

#include <gpyr/json.h>

gpyr_status gp_map_parse_json(gpyr_context *context, const void *data, int64_t size,
                              gpyr_map **map);

gpyr_status gp_kernel_parse_json(gpyr_context *context, const void *data, int64_t size,
                                 const gpyr_map *map, gpyr_kernel **kernel);

/* Appends a list of integers, which may be packed; `what` names it in a message. */
gpyr_status gp_json_append_ids(gpyr_context *context, const cJSON *list, const char *what,
                               gpyr_list *ids);

/* The member "attributes" of a map that has no gaps. Writing starts with a comma, and does nothing
 * if there are none. */
gpyr_status gp_attributes_write_json(gpyr_context *context, const gpyr_map *map, FILE *stream);
gpyr_status gp_attributes_read_json(gpyr_context *context, const cJSON *root, gpyr_map *map);

#endif
