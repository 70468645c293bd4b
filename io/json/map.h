/* Maps and kernels from JSON that is already in memory. */
#ifndef IO_JSON_MAP_H
#define IO_JSON_MAP_H

#include <gpyr/json.h>

gpyr_status gp_map_parse_json(gpyr_context *context, const void *data, int64_t size,
                              gpyr_map **map);

gpyr_status gp_kernel_parse_json(gpyr_context *context, const void *data, int64_t size,
                                 const gpyr_map *map, gpyr_kernel **kernel);

#endif
