/* The life of a plan, and the pixels that it visits.
 *
 * A visited pixel's slot holds the index of its visit, and the visit holds what the slot held.
 * So a plan needs no array over the image and no hash table, and costs what it touches. Every
 * slot is put back before the plan is carried out or dropped. */
#include "levels/edit/plan.h"

/* Long work asks whether to go on after each so many visits. */
enum { VISITS_A_REPORT = 1 << 20 };

gpyr_status gp_plan_begin(gpyr_context *context, gpyr_editor *editor, gpyr_edit_kind kind,
                          gp_plan *plan) {
    GP_TRY(gp_require_idle(context, editor));
    *plan = (gp_plan){
        .context = context, .editor = editor, .kind = kind, .spare_label = editor->spare_label};
    editor->busy = true;
    return GPYR_OK;
}

gpyr_status gp_plan_visit(gp_plan *plan, int64_t pixel, gpyr_label label) {
    gpyr_editor *editor = plan->editor;
    const int64_t index = plan->visit_count;
    if (index % VISITS_A_REPORT == VISITS_A_REPORT - 1) {
        if (index == GP_VISITED - 1) {
            return GP_FAIL(plan->context, GPYR_ERROR_LIMIT,
                           "an edit visits at most %" PRId64 " pixels", index);
        }
        GP_TRY(gp_progress(plan->context, "editing", index, editor->pixels));
    }
    if (index == plan->visit_capacity) {
        GP_TRY(gp_reserve(plan->context, &editor->visits, &plan->visit_capacity,
                          gp_max(512, index + 1), sizeof *editor->visits));
    }
    editor->visits[index] = (gp_visit){pixel, label, editor->slots[pixel], 0, 0, 0};
    editor->slots[pixel] = GP_VISITED | (uint32_t)index;
    plan->visit_count++;
    return GPYR_OK;
}

/* Forgets all visits. */
static void leave(gp_plan *plan) {
    gpyr_editor *editor = plan->editor;
    for (int64_t i = 0; i < plan->visit_count; i++) {
        editor->slots[editor->visits[i].pixel] = editor->visits[i].slot;
    }
    gp_free(editor->visits);
    editor->visits = NULL;
    plan->visit_count = plan->visit_capacity = 0;
}

gpyr_status gp_plan_region(gp_plan *plan, gpyr_label label, uint32_t *region) {
    GP_TRY(gp_reserve(plan->context, &plan->labels, &plan->label_capacity, plan->label_count + 1,
                      sizeof *plan->labels));
    GP_TRY(gp_ids_reserve(plan->context, plan->editor, plan->label_count + 1));
    GP_TRY(gp_ids_reserve_label(plan->context, plan->editor, label, plan->label_count + 1));
    *region = (uint32_t)(plan->editor->limit + plan->label_count);
    plan->labels[plan->label_count++] = label;
    return GPYR_OK;
}

gpyr_status gp_plan_unlabelled_region(gp_plan *plan, uint32_t *region) {
    return gp_plan_region(plan, gp_ids_unused_label(plan->editor, &plan->spare_label), region);
}

gpyr_status gp_plan_merger(gp_plan *plan, uint32_t kept, uint32_t absorbed) {
    GP_TRY(gp_reserve(plan->context, &plan->mergers, &plan->merger_capacity, plan->merger_count + 1,
                      sizeof *plan->mergers));
    plan->mergers[plan->merger_count++] = (gpyr_merger){kept, absorbed};
    return GPYR_OK;
}

static gpyr_status visit_as_it_is(gp_plan *plan, int64_t pixel) {
    return gp_visit_of(plan->editor, pixel) == GPYR_NONE
               ? gp_plan_visit(plan, pixel, gp_label_at(plan->editor, pixel))
               : GPYR_OK;
}

gpyr_status gp_plan_region_rim(gp_plan *plan, uint32_t region) {
    const gpyr_editor *editor = plan->editor;
    if (gp_edits_are_local(editor)) {
        GP_FOR_EACH_SEGMENT (dart, editor, region) {
            GP_FOR_EACH_ARC (arc, editor, gp_dart_arc(editor, dart)) {
                GP_TRY(visit_as_it_is(plan, gp_arc_pixel(editor, arc)));
            }
        }
        return GPYR_OK;
    }
    for (int64_t pixel = 0; pixel < editor->pixels; pixel++) {
        if (gp_region_at(editor, pixel) == region) {
            GP_TRY(visit_as_it_is(plan, pixel));
        }
    }
    return GPYR_OK;
}

gpyr_status gp_plan_label_rim(gp_plan *plan, gpyr_label label) {
    const gpyr_editor *editor = plan->editor;
    const uint32_t first = gp_ids_of_label(editor, label);
    if (first == 0) {
        return GPYR_OK;
    }
    if (gp_edits_are_local(editor)) {
        uint32_t region = first;
        do {
            GP_TRY(gp_plan_region_rim(plan, region));
            region = editor->records[region].next;
        } while (region != first);
        return GPYR_OK;
    }
    for (int64_t pixel = 0; pixel < editor->pixels; pixel++) {
        if (gp_label_at(editor, pixel) == label) {
            GP_TRY(visit_as_it_is(plan, pixel));
        }
    }
    return GPYR_OK;
}

gpyr_status gp_plan_flood(gp_plan *plan) {
    const gpyr_editor *editor = plan->editor;
    for (int64_t i = 0; i < plan->visit_count; i++) {
        const gp_visit visit = editor->visits[i];
        const gp_around around = gp_around_pixel(editor, visit.pixel);
        for (int k = 0; k < around.count; k++) {
            const int64_t pixel = around.pixel[k];
            if (pixel != GPYR_NONE && gp_visit_of(editor, pixel) == GPYR_NONE &&
                gp_label_at(editor, pixel) == visit.label) {
                GP_TRY(gp_plan_visit(plan, pixel, visit.label));
            }
        }
    }
    return GPYR_OK;
}

/* A linel is a border where the labels differ. One between two pixels that move is left to the
 * first of them. */
static gpyr_status list_linels(gp_plan *plan, const gp_visit *visit) {
    const gpyr_editor *editor = plan->editor;
    const uint32_t region = gp_region_at(editor, visit->pixel);
    const gp_around around = gp_around_pixel(editor, visit->pixel);
    for (int k = 0; k < around.count; k++) {
        const int64_t pixel = around.pixel[k];
        const int64_t other = pixel == GPYR_NONE ? GPYR_NONE : gp_visit_of(editor, pixel);
        const bool moves = other != GPYR_NONE && editor->visits[other].to != 0;
        if (pixel == GPYR_NONE || (moves && pixel < visit->pixel)) {
            continue;
        }
        const uint32_t beside = gp_region_at(editor, pixel);
        const gpyr_label label =
            moves ? editor->visits[other].label : editor->regions[beside].label;
        if ((label != visit->label) != (beside != region)) {
            GP_TRY(gpyr_list_push(plan->context, &plan->linels,
                                  gp_pixel_arc(editor, visit->pixel, k)));
        }
    }
    return GPYR_OK;
}

static gpyr_status list_transfers(gp_plan *plan) {
    const gpyr_editor *editor = plan->editor;
    if (plan->label_count == 0) {
        return GPYR_OK;
    }
    plan->transfers = gp_alloc(plan->context, plan->visit_count, sizeof *plan->transfers);
    if (!plan->transfers) {
        return GPYR_ERROR_MEMORY;
    }
    for (int64_t i = 0; i < plan->visit_count; i++) {
        const gp_visit *visit = &editor->visits[i];
        if (visit->to != 0) {
            plan->transfers[plan->transfer_count++] =
                (gpyr_transfer){visit->pixel, gp_region_at(editor, visit->pixel), visit->to};
            GP_TRY(editor->dimension == 2 ? list_linels(plan, visit) : GPYR_OK);
        }
    }
    return GPYR_OK;
}

gpyr_status gp_plan_end(gp_plan *plan, gpyr_status status) {
    if (status == GPYR_OK) {
        status = list_transfers(plan);
    }
    leave(plan);
    if (status == GPYR_OK && plan->transfer_count + plan->merger_count > 0) {
        status = gp_plan_commit(plan);
    }
    plan->editor->busy = false;
    gp_free(plan->labels);
    gp_free(plan->transfers);
    gp_free(plan->mergers);
    gpyr_list_free(&plan->linels);
    return status;
}
