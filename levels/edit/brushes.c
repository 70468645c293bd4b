/* The edits that choose pixels to paint: boxes, lists, masks, dilation and erosion. */
#include "levels/edit/census.h"
#include "levels/edit/plan.h"

/* Where a box starts along x, y and z, and its size. */
typedef struct extent {
    int64_t start[3], size[3];
} extent;

/* Plans and carries out the painting of the visits, if `status` allows. */
static gpyr_status finish(gp_plan *plan, gpyr_status status) {
    return gp_plan_end(plan, status == GPYR_OK ? gp_plan_paint(plan) : status);
}

static gpyr_status place(gpyr_context *context, const gpyr_editor *editor, const char *what,
                         gpyr_box box, extent *placed) {
    const bool flat = editor->dimension == 2;
    *placed =
        (extent){{box.x, box.y, flat ? 0 : box.z}, {box.width, box.height, flat ? 1 : box.depth}};
    for (int axis = 0; axis < 3; axis++) {
        const int64_t start = placed->start[axis];
        const int64_t size = placed->size[axis];
        if (size < 1) {
            return GP_FAIL(context, GPYR_ERROR_ARGUMENT, "the %s is empty along %c", what,
                           "xyz"[axis]);
        }
        if (start < 0 || start > editor->size[axis] - size) {
            return GP_FAIL(context, GPYR_ERROR_ARGUMENT,
                           "the %s leaves the image along %c: it has %" PRId64
                           " pixels from %" PRId64 " on, and the image %" PRId64 " from 0 on",
                           what, "xyz"[axis], size, start, editor -> size[axis]);
        }
    }
    return GPYR_OK;
}

static int64_t row_count(const extent *box) {
    return box->size[1] * box->size[2];
}

/* The first pixel of a row of a box. */
static int64_t row_start(const gpyr_editor *editor, const extent *box, int64_t row) {
    const int64_t y = box->start[1] + row % box->size[1];
    const int64_t z = box->start[2] + row / box->size[1];
    return (z * editor->size[1] + y) * editor->size[0] + box->start[0];
}

static gpyr_status visit_stroke(gp_plan *plan, gp_stroke stroke) {
    for (int64_t i = 0; i < stroke.length; i++) {
        GP_TRY(gp_plan_stroke(plan, stroke.pixel + i, stroke.label));
    }
    return GPYR_OK;
}

gpyr_status gpyr_editor_paint(gpyr_context *context, gpyr_editor *editor, const gpyr_box *box,
                              gpyr_label label) {
    extent placed;
    gp_plan plan;
    GP_TRY(place(context, editor, "box", *box, &placed));
    GP_TRY(gp_plan_begin(context, editor, GPYR_EDIT_PAINT, &plan));
    gpyr_status status = GPYR_OK;
    for (int64_t row = 0; row < row_count(&placed) && status == GPYR_OK; row++) {
        status =
            visit_stroke(&plan, (gp_stroke){row_start(editor, &placed, row), box->width, label});
    }
    return finish(&plan, status);
}

static gpyr_status visit_list(gp_plan *plan, const gpyr_list *pixels, gpyr_label label) {
    for (int64_t i = 0; i < pixels->count; i++) {
        const int64_t pixel = pixels->items[i];
        if (pixel < 0 || pixel >= plan->editor->pixels) {
            return GP_FAIL(plan->context, GPYR_ERROR_ARGUMENT, "there is no pixel %" PRId64, pixel);
        }
        GP_TRY(gp_plan_stroke(plan, pixel, label));
    }
    return GPYR_OK;
}

gpyr_status gpyr_editor_paint_pixels(gpyr_context *context, gpyr_editor *editor,
                                     const gpyr_list *pixels, gpyr_label label) {
    gp_plan plan;
    GP_TRY(gp_plan_begin(context, editor, GPYR_EDIT_PAINT, &plan));
    return finish(&plan, visit_list(&plan, pixels, label));
}

gpyr_status gp_editor_repaint(gpyr_context *context, gpyr_editor *editor, const gp_stroke *strokes,
                              int64_t count) {
    gp_plan plan;
    GP_TRY(gp_parcels_pack(context, editor, GP_BY_TILING_DART));
    GP_TRY(gp_plan_begin(context, editor, GPYR_EDIT_PAINT, &plan));
    plan.source = GP_FROM_ABOVE;
    gpyr_status status = GPYR_OK;
    for (int64_t i = 0; i < count && status == GPYR_OK; i++) {
        status = visit_stroke(&plan, strokes[i]);
    }
    return finish(&plan, status);
}

/* Keeps, in their order, the visits whose label is not their pixel's own. */
static void keep_changes(gp_plan *plan) {
    gpyr_editor *editor = plan->editor;
    const int64_t count = plan->visit_count;
    plan->visit_count = 0;
    for (int64_t i = 0; i < count; i++) {
        const gp_visit visit = editor->visits[i];
        editor->slots[visit.pixel] = visit.slot;
        if (visit.label != gp_label_at(editor, visit.pixel)) {
            editor->slots[visit.pixel] = GP_VISITED | (uint32_t)plan->visit_count;
            editor->visits[plan->visit_count++] = visit;
        }
    }
}

static bool is_lower(const gpyr_editor *editor, gpyr_label a, gpyr_label b) {
    return gp_type_is_signed(gp_editor_scene(editor)->frame.layout.type) ? (int64_t)a < (int64_t)b
                                                                         : a < b;
}

/* Passes the labels of the visits outwards, for `radius` steps, to the pixels that have `label` if
 * `inward` and to those that do not otherwise. Of labels that arrive together the lowest stays. */
static gpyr_status pass_on(gp_plan *plan, gpyr_label label, bool inward, int64_t radius) {
    const gpyr_editor *editor = plan->editor;
    for (int64_t i = 0, distance = 0; distance < radius && i < plan->visit_count; distance++) {
        for (const int64_t end = plan->visit_count; i < end; i++) {
            const gpyr_label passed = editor->visits[i].label;
            const gp_around around = gp_around_pixel(editor, editor->visits[i].pixel);
            for (int k = 0; k < around.count; k++) {
                const int64_t pixel = around.pixel[k];
                if (pixel == GPYR_NONE || (gp_label_at(editor, pixel) == label) != inward) {
                    continue;
                }
                const int64_t visit = gp_visit_of(editor, pixel);
                if (visit == GPYR_NONE) {
                    GP_TRY(gp_plan_visit(plan, pixel, passed));
                } else if (visit >= end && is_lower(editor, passed, editor->visits[visit].label)) {
                    editor->visits[visit].label = passed;
                }
            }
        }
    }
    return GPYR_OK;
}

/* Gives each visited pixel the lowest other label beside it, if there is one. */
static void take_neighbors(gp_plan *plan, gpyr_label label) {
    const gpyr_editor *editor = plan->editor;
    for (int64_t i = 0; i < plan->visit_count; i++) {
        gp_visit *visit = &editor->visits[i];
        const gp_around around = gp_around_pixel(editor, visit->pixel);
        for (int k = 0; k < around.count; k++) {
            const gpyr_label other =
                around.pixel[k] == GPYR_NONE ? label : gp_label_at(editor, around.pixel[k]);
            if (other != label &&
                (visit->label == label || is_lower(editor, other, visit->label))) {
                visit->label = other;
            }
        }
    }
}

static gpyr_status visit_band(gp_plan *plan, gpyr_label label, bool inward, int64_t radius) {
    GP_TRY(gp_plan_label_rim(plan, label));
    if (inward) {
        take_neighbors(plan, label);
        keep_changes(plan);
    }
    GP_TRY(pass_on(plan, label, inward, radius - inward));
    keep_changes(plan);
    return GPYR_OK;
}

static gpyr_status paint_band(gpyr_context *context, gpyr_editor *editor, gpyr_label label,
                              bool inward, int64_t radius) {
    if (radius < 0) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT, "the radius %" PRId64 " is negative", radius);
    }
    gp_plan plan;
    GP_TRY(gp_plan_begin(context, editor, GPYR_EDIT_PAINT, &plan));
    return finish(&plan, radius > 0 ? visit_band(&plan, label, inward, radius) : GPYR_OK);
}

gpyr_status gpyr_editor_dilate(gpyr_context *context, gpyr_editor *editor, gpyr_label label,
                               int64_t radius) {
    return paint_band(context, editor, label, false, radius);
}

gpyr_status gpyr_editor_erode(gpyr_context *context, gpyr_editor *editor, gpyr_label label,
                              int64_t radius) {
    return paint_band(context, editor, label, true, radius);
}

static gpyr_status place_mask(gpyr_context *context, const gpyr_editor *editor,
                              const gpyr_mask *mask, extent *placed) {
    const gpyr_layout *layout = &mask->image->layout;
    const int n = editor->dimension;
    if (layout->dimension != n) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT, "the mask is %dD and the image %dD",
                       layout->dimension, n);
    }
    if (layout->channels != 1) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT, "the mask has %d channels, not one",
                       layout->channels);
    }
    const gpyr_box box = {
        mask->x, mask->y, mask->z, layout->shape[n - 1], layout->shape[n - 2], layout->shape[0]};
    return place(context, editor, "mask", box, placed);
}

static gpyr_status combine_pixel(gp_plan *plan, gpyr_combination combination, int64_t pixel,
                                 gpyr_label label, gpyr_label background) {
    const gpyr_editor *editor = plan->editor;
    if (combination == GPYR_UNION) {
        return gp_plan_stroke(plan, pixel, label);
    }
    if (gp_label_at(editor, pixel) != label) {
        return GPYR_OK;
    }
    if (combination == GPYR_DIFFERENCE) {
        return gp_plan_stroke(plan, pixel, background);
    }
    editor->visits[gp_visit_of(editor, pixel)].label = label;
    return GPYR_OK;
}

static gpyr_status visit_mask(gp_plan *plan, gpyr_combination combination, const gpyr_image *mask,
                              const extent *placed, gpyr_label label, gpyr_label background) {
    if (combination == GPYR_INTERSECTION) {
        GP_TRY(gp_plan_label_rim(plan, label));
        GP_TRY(gp_plan_flood(plan));
        for (int64_t i = 0; i < plan->visit_count; i++) {
            plan->editor->visits[i].label = background;
        }
    }
    for (int64_t row = 0; row < row_count(placed); row++) {
        const int64_t start = row_start(plan->editor, placed, row);
        for (int64_t x = 0; x < placed->size[0]; x++) {
            if (gp_real_get(mask->layout.type, mask->samples, row * placed->size[0] + x) != 0) {
                GP_TRY(combine_pixel(plan, combination, start + x, label, background));
            }
        }
    }
    keep_changes(plan);
    return GPYR_OK;
}

gpyr_status gpyr_editor_combine(gpyr_context *context, gpyr_editor *editor,
                                gpyr_combination combination, const gpyr_mask *mask,
                                gpyr_label label, gpyr_label background) {
    if ((unsigned)combination > GPYR_DIFFERENCE) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT, "there is no combination %d",
                       (int)combination);
    }
    extent placed;
    gp_plan plan;
    GP_TRY(place_mask(context, editor, mask, &placed));
    GP_TRY(gp_plan_begin(context, editor, GPYR_EDIT_PAINT, &plan));
    return finish(&plan, visit_mask(&plan, combination, mask->image, &placed, label, background));
}
