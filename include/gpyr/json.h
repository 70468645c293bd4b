/** @file
 * @ingroup io
 * Maps, kernels and lists of edits as JSON.
 *
 * A map is `{"dimension": n, "alpha": [[...], ...]}`: n + 1 lists that give the image of each dart,
 * with darts from 0 and a free dart its own image. It may have `"attributes": [{"name",
 * "dimension", "type", "components", "reducer", "darts", "values"}, ...]`, with a dart of each cell
 * that has a value, and the values in one flat list. A kernel is
 * `{"remove": [{"dimension": i, "dart": d}, ...], "contract": [...]}`, either list optional.
 *
 * A list of edits is `{"edits": [{"op": "paint", "box": [x, y, width, height], "label": 7}, ...]}`.
 * The ops are "paint", "merge", "dilate", "erode", "union", "intersection", "difference",
 * "contour", "remove_inside", "move_vertex" and "transform".
 *
 * Each call returns #GPYR_ERROR_FILE if its file cannot be read or written.
 */
#ifndef GPYR_JSON_H
#define GPYR_JSON_H

#include <gpyr/edit.h>

/** Reads a stored map, passing over other keys. #GPYR_ERROR_FORMAT if the file is not of this form,
 * #GPYR_ERROR_INVALID if it breaks Definition 1. O(size of the file). */
GPYR_API gpyr_status gpyr_map_read_json(gpyr_context *context, const char *path, gpyr_map **map);

/** Writes a map atomically, with its attributes, numbering its darts from 0 in their order.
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

/** Applies the edits of a file in order. Call it between gpyr_editor_open() and
 * gpyr_editor_close(). The path of a mask is taken from the file's own folder.
 *
 * #GPYR_ERROR_FORMAT if the file is not of this form or has an unknown key, which is found before
 * anything is applied. If an edit fails, or its mask cannot be read, the edits before it stay
 * applied. The message starts with the path, and names the edit by its position, from 1, and its
 * op. O(size of the file), plus the cost of the edits.
 *
 * The levels of a volume without hooks are built once, after the last edit. If that fails they
 * stay as they were until the next edit or the close. */
GPYR_API gpyr_status gpyr_editor_apply_json(gpyr_context *context, gpyr_editor *editor,
                                            const char *path);

#endif
