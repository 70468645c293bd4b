/* Carrying a plan out. The one step that can fail, the change of the levels, comes first. */
#include "levels/edit/census.h"
#include "levels/edit/plan.h"

static bool type_holds(gpyr_type type, gpyr_label label) {
    const size_t bits = 8 * gp_type_size(type);
    const gpyr_label below_zero = gp_type_is_signed(type) ? UINT64_C(1) << (bits - 1) : 0;
    return bits == 64 || (label + below_zero) >> bits == 0;
}

/* Of an old id or a new one. */
static gpyr_label label_of(const gp_plan *plan, int64_t id) {
    const gpyr_editor *editor = plan->editor;
    return id < editor->limit ? editor->regions[id].label : plan->labels[id - editor->limit];
}

/* The pyramid's frame, with a type wide enough for the labels that it has not seen. */
static gp_frame widened_frame(const gp_plan *plan) {
    const gpyr_editor *editor = plan->editor;
    gp_frame frame = gp_editor_scene(editor)->frame;
    const int colour_bits = frame.metadata.packed_channels * frame.metadata.packed_bits;
    for (int64_t id = editor->behind ? 1 : editor->limit; id < editor->limit + plan->label_count;
         id++) {
        while (!type_holds(frame.layout.type, label_of(plan, id))) {
            frame.layout.type++;
        }
        if (colour_bits < 64 && label_of(plan, id) >> colour_bits != 0) {
            frame.metadata.packed_channels = frame.metadata.packed_bits = 0;
        }
    }
    return frame;
}

static gpyr_status draw_outcome(const gp_plan *plan, const gp_frame *frame, gpyr_image **image) {
    const gpyr_editor *editor = plan->editor;
    gpyr_label *labels = gp_alloc(plan->context, editor->limit + plan->label_count, sizeof *labels);
    if (!labels) {
        return GPYR_ERROR_MEMORY;
    }
    for (int64_t id = 0; id < editor->limit + plan->label_count; id++) {
        labels[id] = label_of(plan, id);
    }
    for (int64_t i = 0; i < plan->merger_count; i++) {
        labels[plan->mergers[i].absorbed] = labels[plan->mergers[i].kept];
    }
    const gpyr_status status = gp_editor_draw(plan->context, editor, frame, labels, image);
    for (int64_t i = 0; status == GPYR_OK && i < plan->transfer_count; i++) {
        gp_integer_fill(frame->layout.type, (*image)->samples, plan->transfers[i].pixel, 1,
                        labels[plan->transfers[i].to]);
    }
    gp_free(labels);
    return status;
}

/* Replaces the whole pyramid, under its old handle, by one of the new labels. */
static gpyr_status rebuild(const gp_plan *plan, const gp_frame *frame) {
    gpyr_editor *editor = plan->editor;
    gpyr_image *image = NULL;
    gpyr_pyramid *built = NULL;
    GP_TRY(draw_outcome(plan, frame, &image));
    gpyr_status status = editor->upkeep == GP_UPKEEP_RETILE
                             ? gp_retile(plan->context, editor->pyramid, image, &built)
                         : editor->scheme == GP_SCHEME_MODELER
                             ? gpyr_modeler_build(plan->context, image, &built)
                             : gpyr_topological_build(plan->context, image, NULL, &built);
    gpyr_image_free(image);
    if (status == GPYR_OK) {
        const gpyr_pyramid old = *editor->pyramid;
        gp_attributes_move(old.levels[0].map, built->levels[0].map);
        gp_scene_detach(old.state);
        *editor->pyramid = *built;
        *built = old;
        gp_editor_attach(editor);
        editor->behind = false;
    }
    gpyr_pyramid_free(built);
    return status;
}

void gp_editor_defer(gpyr_editor *editor) {
    if (editor->upkeep == GP_UPKEEP_REBUILD && editor->hook_count == 0) {
        editor->upkeep = GP_UPKEEP_DEFER;
    }
}

gpyr_status gp_editor_catch_up(gpyr_context *context, gpyr_editor *editor) {
    const gp_plan nothing = {.context = context, .editor = editor};
    if (editor->upkeep == GP_UPKEEP_DEFER) {
        editor->upkeep = GP_UPKEEP_REBUILD;
    }
    if (!editor->behind) {
        return GPYR_OK;
    }
    const gp_frame frame = widened_frame(&nothing);
    return rebuild(&nothing, &frame);
}

static gpyr_status change_levels(const gp_plan *plan) {
    gpyr_editor *editor = plan->editor;
    if (editor->upkeep == GP_UPKEEP_DEFER) {
        editor->behind = true;
        return GPYR_OK;
    }
    const gp_frame frame = widened_frame(plan);
    if (plan->source == GP_FROM_ABOVE) {
        gp_editor_forget_levels(editor);
        gp_linels_toggle(editor, &plan->linels);
    } else if (gp_edits_are_local(editor) && editor->scheme == GP_SCHEME_TOPOLOGICAL &&
               plan->kind == GPYR_EDIT_MERGE) {
        gp_segments_remove(editor, &plan->linels);
    } else if (gp_edits_are_local(editor)) {
        GP_TRY(gp_borders_change(plan->context, editor, &plan->linels));
    } else {
        return rebuild(plan, &frame);
    }
    gp_editor_scene(editor)->frame = frame;
    return GPYR_OK;
}

static void transfer_pixel(gpyr_editor *editor, gpyr_transfer transfer) {
    editor->slots[transfer.pixel] = (uint32_t)transfer.to;
    editor->regions[transfer.to].size++;
    editor->records[transfer.from].boundary_marks = editor->records[transfer.from].outer_marks = 0;
    if (--editor->regions[transfer.from].size == 0) {
        gp_ids_retire(editor, (uint32_t)transfer.from);
    }
    if (gp_edits_are_local(editor)) {
        gp_rings_transfer(editor, transfer);
    }
}

static void change_regions(const gp_plan *plan) {
    gpyr_editor *editor = plan->editor;
    for (int64_t i = 0; i < plan->label_count; i++) {
        gp_ids_add(editor, plan->labels[i], 0);
    }
    editor->spare_label = plan->spare_label;
    if (editor->dimension == 2) {
        gp_editor_scene(editor)->region_count = editor->limit - 1;
    }
    for (int64_t i = 0; i < plan->transfer_count; i++) {
        transfer_pixel(editor, plan->transfers[i]);
    }
    for (int64_t i = 0; i < plan->merger_count; i++) {
        if (gp_edits_are_local(editor)) {
            gp_marks_spread(editor, plan->mergers[i]);
            gp_rings_merge(editor, plan->mergers[i]);
        }
        gp_ids_merge(editor, plan->mergers[i]);
    }
    for (int64_t i = 0; gp_edits_are_local(editor) && i < plan->merger_count; i++) {
        if (i == 0 || plan->mergers[i].kept != plan->mergers[i - 1].kept) {
            gp_marks_follow_outer(editor, (uint32_t)plan->mergers[i].kept);
        }
    }
}

gpyr_status gp_plan_commit(gp_plan *plan) {
    const gpyr_editor *editor = plan->editor;
    const gpyr_change change = {plan->kind,           plan->transfers,
                                plan->transfer_count, plan->mergers,
                                plan->merger_count,   editor->limit + plan->label_count};
    for (int64_t i = 0; i < editor->hook_count; i++) {
        const gpyr_edit_hooks hooks = editor->hooks[i];
        GP_TRY(hooks.before ? hooks.before(plan->context, hooks.user, &change) : GPYR_OK);
    }
    if (plan->source == GP_FROM_BELOW) {
        GP_TRY(gp_parcels_pack(plan->context, plan->editor, GP_BY_PLACE));
    }
    GP_TRY(change_levels(plan));
    change_regions(plan);
    for (int64_t i = 0; i < editor->hook_count; i++) {
        const gpyr_edit_hooks hooks = editor->hooks[i];
        if (hooks.after) {
            hooks.after(hooks.user, &change);
        }
    }
    return GPYR_OK;
}
