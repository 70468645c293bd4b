/** @file
 * @ingroup io
 * Maps and kernels as JSON.
 *
 * A map is `{"dimension": n, "alpha": [[...], ...]}`: n + 1 lists that give the image of each dart,
 * with darts from 0 and a free dart its own image. A kernel is
 * `{"remove": [{"dimension": i, "dart": d}, ...], "contract": [...]}`, either list optional.
 */
#ifndef GPYR_JSON_H
#define GPYR_JSON_H

#include <gpyr/kernel.h>

/** Reads a stored map, passing over other keys. #GPYR_ERROR_FORMAT if the file is not of this form,
 * #GPYR_ERROR_INVALID if it breaks Definition 1. O(size of the file). */
GPYR_API gpyr_status gpyr_map_read_json(gpyr_context *context, const char *path, gpyr_map **map);

/** Writes a map atomically, without its attributes, numbering its darts from 0 in their order.
 * `origin`, unless NULL, has an item for each dart, in that order, and is written as "origin".
 * Without it, a map whose ids have gaps gets its own ids as "origin". O(dart limit). */
GPYR_API gpyr_status gpyr_map_write_json(gpyr_context *context, const gpyr_map *map,
                                         const gpyr_list *origin, const char *path);

/** Reads a kernel of `map`, which it borrows. #GPYR_ERROR_FORMAT if the file is not of this form;
 * a cell that gpyr_kernel_add() refuses is named by its place in the file.
 * O(size of the file + dart limit). */
GPYR_API gpyr_status gpyr_kernel_read_json(gpyr_context *context, const char *path,
                                           const gpyr_map *map, gpyr_kernel **kernel);

/** Writes a kernel atomically. Each cell is given by its smallest dart, numbered as
 * gpyr_map_write_json() does, so that the two files go together. O(dart limit). */
GPYR_API gpyr_status gpyr_kernel_write_json(gpyr_context *context, const gpyr_kernel *kernel,
                                            const char *path);

#endif
