/* What the rest of the library needs of an editor. */
#ifndef LEVELS_EDIT_EDITOR_H
#define LEVELS_EDIT_EDITOR_H

#include "levels/scene/scene.h"

#include <gpyr/edit.h>

/* Pixels along x that take a label, from the one with index `pixel` on. */
typedef struct gp_stroke {
    int64_t pixel, length;
    gpyr_label label;
} gp_stroke;

gpyr_pyramid *gp_editor_pyramid(const gpyr_editor *editor);

/* GPYR_ERROR_PRECONDITION if an edit is under way. */
gpyr_status gp_require_idle(gpyr_context *context, const gpyr_editor *editor);

/* For an edit from above, whose author keeps levels 2 and 3 right: changes the regions, the
 * GP_FACET bits and level 1's dart count, and calls the hooks, or fails and changes nothing.
 * Strokes lie in the image and do not overlap. */
gpyr_status gp_editor_repaint(gpyr_context *context, gpyr_editor *editor, const gp_stroke *strokes,
                              int64_t count);

/* Tells the editor that levels 2 and 3 are a tiling from now on. */
void gp_editor_forget_levels(gpyr_editor *editor);

/* Between these two, the edits of a volume that has no hooks share one build of its levels. If that
 * fails they are the old ones, until the next edit or the close. */
void gp_editor_defer(gpyr_editor *editor);
gpyr_status gp_editor_catch_up(gpyr_context *context, gpyr_editor *editor);

#endif
