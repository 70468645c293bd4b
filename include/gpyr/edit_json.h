/** @file
 * @ingroup io
 * Lists of edits as JSON.
 *
 * A file is `{"edits": [{"op": "paint", "box": [x, y, width, height], "label": 7}, ...]}`. The ops
 * are "paint", "merge", "dilate", "erode", "union", "intersection", "difference", "contour",
 * "remove_inside", "move_vertex" and "transform".
 */
#ifndef GPYR_EDIT_JSON_H
#define GPYR_EDIT_JSON_H

#include <gpyr/edit.h>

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
