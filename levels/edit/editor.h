/* The inside of an editor.
 *
 * An edit is planned first, as a gp_plan: pixels that pass to new regions, regions that join, and
 * linels that come or go. Planning may fail and leaves no trace. Committing the plan cannot fail.
 */
#ifndef LEVELS_EDIT_EDITOR_H
#define LEVELS_EDIT_EDITOR_H

#include "levels/scene.h"

#include <gpyr/edit.h>

/* Pixels along x that take a label, from the one with index `pixel` on. */
typedef struct gp_stroke {
    int64_t pixel, length;
    gpyr_label label;
} gp_stroke;

gpyr_pyramid *gp_editor_pyramid(const gpyr_editor *editor);

gpyr_label gp_editor_pixel_label(const gpyr_editor *editor, int64_t pixel);

/* GPYR_ERROR_PRECONDITION if a hook is running. */
gpyr_status gp_require_idle(gpyr_context *context, const gpyr_editor *editor);

/* For an edit from above, whose author keeps levels 2 and 3 right: changes the regions, the
 * GP_FACET bits and level 1's dart count, and calls the hooks, or fails and changes nothing.
 * Strokes lie in the image and do not overlap. */
gpyr_status gp_editor_repaint(gpyr_context *context, gpyr_editor *editor, const gp_stroke *strokes,
                              int64_t count);

/* Tells the editor that levels 2 and 3 no longer follow from the pixels. The next edit from below
 * builds them again. */
void gp_editor_forget_levels(gpyr_editor *editor);

#endif
