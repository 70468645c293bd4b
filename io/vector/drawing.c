#include "io/vector/drawing.h"

#include "gmap/types.h"
#include "levels/geometry/geometry.h"

gpyr_status gp_draw_shape(gpyr_context *context, gp_drawing *drawing) {
    return gp_add_shape(context, &drawing->list, (gpyr_label)drawing->class_count,
                        drawing->feature);
}

gpyr_status gp_draw_box(gpyr_context *context, gp_drawing *drawing, gpyr_point from,
                        gpyr_point to) {
    GP_TRY(gp_draw_shape(context, drawing));
    GP_TRY(gp_add_ring(context, &drawing->list));
    for (int k = 0; k < 4; k++) {
        GP_TRY(gp_add_corner(context, &drawing->list, k == 1 || k == 2 ? to.x : from.x,
                             k < 2 ? from.y : to.y));
    }
    return GPYR_OK;
}

gpyr_status gp_drawing_choice(gpyr_context *context, const gp_drawing *drawing, const char *key,
                              const char **value) {
    const char *text = drawing->select;
    const size_t length = strlen(key);
    if (text && (strncmp(text, key, length) != 0 || text[length] != '=')) {
        return GP_FAIL(context, GPYR_ERROR_USAGE,
                       "for this file --select takes %s=NAME, not '%.200s'", key, text);
    }
    *value = text ? text + length + 1 : NULL;
    return GPYR_OK;
}

static void note_passed(gpyr_context *context, int64_t count, const char *one, const char *many) {
    if (count > 0) {
        gp_note(context, "passed over %" PRId64 " %s", count, count == 1 ? one : many);
    }
}

/* The type may not hold the label, if other shapes covered all that had it. */
static void mark_nodata(const gp_drawing *drawing, gp_frame *frame) {
    const int bits = 8 * (int)gp_type_size(frame->layout.type);
    const gpyr_label least = gp_type_is_signed(frame->layout.type) ? UINT64_MAX << (bits - 1) : 0;
    if (drawing->has_nodata && drawing->nodata - least <= UINT64_MAX >> (64 - bits)) {
        frame->metadata.has_nodata = true;
        frame->metadata.nodata_label = drawing->nodata;
    }
}

gpyr_status gp_drawing_build(gpyr_context *context, gp_drawing *drawing, const gpyr_shapes *frame,
                             gp_overlap rule, const char *crs, gpyr_pyramid **pyramid) {
    note_passed(context, drawing->points, "point", "points");
    note_passed(context, drawing->lines, "line", "lines");
    note_passed(context, drawing->empty, "annotation with no outline",
                "annotations with no outline");
    gpyr_shapes shapes = gp_listed_shapes(&drawing->list, frame);
    shapes.signed_labels = drawing->signed_labels;
    rule = rule == GP_OVERLAP_REFUSE && drawing->layered ? GP_OVERLAP_LAST : rule;
    gpyr_pyramid *made = NULL;
    GP_TRY(drawing->plain && rule == GP_OVERLAP_REFUSE
               ? gpyr_modeler_build_from_shapes(context, &shapes, &made)
               : gp_overlay_build(context, &shapes, rule, &made));
    const gpyr_status status = gp_legend_set(context, &gp_frame_of(made)->legend,
                                             (gp_texts){crs, drawing->names, drawing->name_count});
    if (status == GPYR_OK) {
        mark_nodata(drawing, gp_frame_of(made));
        *pyramid = made;
    } else {
        gpyr_pyramid_free(made);
    }
    return status;
}

void gp_drawing_release(gp_drawing *drawing) {
    gp_shape_list_release(&drawing->list);
    gp_free(drawing->system);
    gp_free(drawing->classes);
    gp_free(drawing->texts.text);
    gp_free(drawing->names);
}
