/* An edit is planned first: pixels that pass to new regions, regions that join, and linels that
 * come or go. Planning leaves no trace, and the plan is then carried out whole or not at all. */
#ifndef LEVELS_EDIT_PLAN_H
#define LEVELS_EDIT_PLAN_H

#include "levels/edit/borders.h"

typedef enum gp_edit_source {
    GP_FROM_BELOW, /* pixels change, and the levels follow */
    GP_FROM_ABOVE  /* polygons have moved, and the caller keeps levels 2 and 3 right */
} gp_edit_source;

typedef struct gp_plan {
    gpyr_context *context;
    gpyr_editor *editor;
    gpyr_edit_kind kind;
    gp_edit_source source;

    int64_t visit_count, visit_capacity; /* of the editor's `visits` */

    gpyr_label *labels; /* of the new regions, whose ids start at the editor's `limit` */
    int64_t label_count, label_capacity;
    gpyr_label spare_label;

    gpyr_transfer *transfers;
    int64_t transfer_count;
    gpyr_merger *mergers; /* no region that is kept is also absorbed */
    int64_t merger_count, merger_capacity;
    gpyr_list linels; /* in 2D, an arc of each that comes or goes */
} gp_plan;

/* Starts a plan. Unless this fails, gp_plan_end() must follow. */
gpyr_status gp_plan_begin(gpyr_context *context, gpyr_editor *editor, gpyr_edit_kind kind,
                          gp_plan *plan);

/* If `status` is GPYR_OK, carries the plan out: each visit with a `to` is a transfer. Releases the
 * plan and returns the final status. */
gpyr_status gp_plan_end(gp_plan *plan, gpyr_status status);

/* The index of a pixel's visit, or GPYR_NONE. */
static inline int64_t gp_visit_of(const gpyr_editor *editor, int64_t pixel) {
    const uint32_t slot = editor->slots[pixel];
    return slot & GP_VISITED ? (int64_t)(slot & ~GP_VISITED) : GPYR_NONE;
}

/* Adds the visit of a pixel that has none. */
gpyr_status gp_plan_visit(gp_plan *plan, int64_t pixel, gpyr_label label);

gpyr_status gp_plan_region(gp_plan *plan, gpyr_label label, uint32_t *region);

/* The same, with a label that is not in use. */
gpyr_status gp_plan_unlabelled_region(gp_plan *plan, uint32_t *region);

/* Sends a visit to a new region, whose label it takes. */
static inline void gp_plan_send(const gp_plan *plan, gp_visit *visit, uint32_t region) {
    visit->to = region;
    visit->label = plan->labels[region - plan->editor->limit];
}

gpyr_status gp_plan_merger(gp_plan *plan, uint32_t kept, uint32_t absorbed);

/* Plans the painting of the visited pixels, each of which has a label that is not its own. */
gpyr_status gp_plan_paint(gp_plan *plan);

/* Visits a pixel with a label, unless it has that label or a visit. */
gpyr_status gp_plan_stroke(gp_plan *plan, int64_t pixel, gpyr_label label);

/* Visits pixels of a region, or of a label: at least all that touch another or the frame. */
gpyr_status gp_plan_region_rim(gp_plan *plan, uint32_t region);
gpyr_status gp_plan_label_rim(gp_plan *plan, gpyr_label label);

/* Visits the rest of the regions of the visited pixels. */
gpyr_status gp_plan_flood(gp_plan *plan);

/* The modeler of a new image, with the polygons of `old` wherever their pixels are as they were. */
gpyr_status gp_retile(gpyr_context *context, const gpyr_pyramid *old, const gpyr_image *image,
                      gpyr_pyramid **pyramid);

/* Calls the hooks around the change of the pyramid. */
gpyr_status gp_plan_commit(gp_plan *plan);

#endif
