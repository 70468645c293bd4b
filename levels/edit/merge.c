/* Merging regions: two neighbours, or a region and all that it encloses.
 *
 * No pixel is rewritten: the plan lists the ids that join and, where edits are local, the linels
 * that go. Neighbours must differ in label afterwards, so the kept region also takes every other
 * neighbour of the absorbed one that has its label. */
#include "levels/edit/plan.h"

/* Plans the removal of the segment of a dart. */
static gpyr_status remove_segment(gp_plan *plan, gpyr_dart dart) {
    GP_FOR_EACH_ARC (arc, plan->editor, gp_dart_arc(plan->editor, dart)) {
        GP_TRY(gpyr_list_push(plan->context, &plan->linels, arc));
    }
    return GPYR_OK;
}

/* Whether the regions of a label have fewer segments in all than `bound`, found in O(bound). */
static bool label_has_fewer(const gpyr_editor *editor, uint32_t first, int64_t bound) {
    uint32_t region = first;
    do {
        bound -= editor->records[region].segments;
        region = editor->records[region].next;
    } while (region != first && bound > 0);
    return bound > 0;
}

/* Lists the neighbours of `absorbed` that have the label of `kept`, with repeats, and plans the
 * removal of the borders with them. It looks from the side that has fewer segments. */
static gpyr_status meet_by_borders(gp_plan *plan, uint32_t kept, uint32_t absorbed,
                                   gpyr_list *met) {
    const gpyr_editor *editor = plan->editor;
    if (label_has_fewer(editor, kept, editor->records[absorbed].segments)) {
        uint32_t region = kept;
        do {
            GP_FOR_EACH_SEGMENT (dart, editor, region) {
                if (gp_region_across(editor, dart) == absorbed) {
                    GP_TRY(gpyr_list_push(plan->context, met, region));
                    GP_TRY(remove_segment(plan, dart));
                }
            }
            region = editor->records[region].next;
        } while (region != kept);
        return GPYR_OK;
    }
    GP_FOR_EACH_SEGMENT (dart, editor, absorbed) {
        const uint32_t region = gp_region_across(editor, dart);
        if (region != 0 && editor->regions[region].label == editor->regions[kept].label) {
            GP_TRY(gpyr_list_push(plan->context, met, region));
            GP_TRY(remove_segment(plan, dart));
        }
    }
    return GPYR_OK;
}

static gpyr_status meet_by_pixels(gp_plan *plan, uint32_t kept, uint32_t absorbed, gpyr_list *met) {
    const gpyr_editor *editor = plan->editor;
    for (int64_t pixel = 0; pixel < editor->pixels; pixel++) {
        if (gp_region_at(editor, pixel) != absorbed) {
            continue;
        }
        const gp_around around = gp_around_pixel(editor, pixel);
        for (int k = 0; k < around.count; k++) {
            if (around.pixel[k] != GPYR_NONE &&
                gp_label_at(editor, around.pixel[k]) == editor->regions[kept].label) {
                GP_TRY(gpyr_list_push(plan->context, met, gp_region_at(editor, around.pixel[k])));
            }
        }
    }
    return GPYR_OK;
}

static gpyr_status plan_merge(gp_plan *plan, uint32_t kept, uint32_t absorbed, gpyr_list *met) {
    GP_TRY(gp_edits_are_local(plan->editor) ? meet_by_borders(plan, kept, absorbed, met)
                                            : meet_by_pixels(plan, kept, absorbed, met));
    gp_list_sort_unique(met);
    GP_TRY(gp_plan_merger(plan, kept, absorbed));
    bool adjacent = false;
    for (int64_t i = 0; i < met->count; i++) {
        adjacent |= met->items[i] == kept;
        GP_TRY(met->items[i] == kept ? GPYR_OK
                                     : gp_plan_merger(plan, kept, (uint32_t)met->items[i]));
    }
    return adjacent
               ? GPYR_OK
               : GP_FAIL(plan->context, GPYR_ERROR_PRECONDITION,
                         "regions %" PRIu32 " and %" PRIu32 " are not adjacent", kept, absorbed);
}

gpyr_status gpyr_editor_merge(gpyr_context *context, gpyr_editor *editor, int64_t kept,
                              int64_t absorbed) {
    gp_plan plan;
    GP_TRY(gp_require_region(context, editor, kept));
    GP_TRY(gp_require_region(context, editor, absorbed));
    GP_TRY(gp_plan_begin(context, editor, GPYR_EDIT_MERGE, &plan));
    gpyr_list met = {0};
    const gpyr_status status =
        kept == absorbed ? GPYR_OK : plan_merge(&plan, (uint32_t)kept, (uint32_t)absorbed, &met);
    gpyr_list_free(&met);
    return gp_plan_end(&plan, status);
}

/* Without rings, the inclusion tree is that of a pyramid made for the purpose. */
static gpyr_status list_enclosed(gp_plan *plan, const gp_scene *scene, uint32_t region,
                                 gpyr_list *inner) {
    uint64_t *within = gp_bits_create(plan->context, scene->region_count + 1);
    gpyr_status status = within ? GPYR_OK : GPYR_ERROR_MEMORY;
    /* In scan order a parent comes before its children. */
    for (int64_t r = 1; r <= scene->region_count && status == GPYR_OK; r++) {
        const uint32_t id = gp_region_at(plan->editor, scene->regions[r].first_pixel);
        if (id == region || gp_bits_has(within, scene->regions[r].parent)) {
            gp_bits_add(within, r);
            status = id == region ? GPYR_OK : gpyr_list_push(plan->context, inner, id);
        }
    }
    gp_free(within);
    gp_list_sort_unique(inner);
    return status;
}

static gpyr_status find_enclosed(gp_plan *plan, uint32_t region, gpyr_list *inner) {
    gpyr_image *labels = NULL;
    gpyr_pyramid *pyramid = NULL;
    GP_TRY(gp_editor_labels(plan->context, plan->editor, &labels));
    gpyr_status status = gpyr_topological_build(plan->context, labels, NULL, &pyramid);
    if (status == GPYR_OK) {
        status = list_enclosed(plan, gp_scene_of(pyramid), region, inner);
    }
    gpyr_pyramid_free(pyramid);
    gpyr_image_free(labels);
    return status;
}

static gpyr_status plan_removal(gp_plan *plan, uint32_t region, gpyr_list *inner) {
    const gpyr_editor *editor = plan->editor;
    GP_TRY(gp_edits_are_local(editor)
               ? gpyr_editor_inner_regions(plan->context, editor, region, inner)
               : find_enclosed(plan, region, inner));
    for (int64_t i = 0; i < inner->count; i++) {
        const uint32_t absorbed = (uint32_t)inner->items[i];
        GP_TRY(gp_plan_merger(plan, region, absorbed));
        if (!gp_edits_are_local(editor)) {
            continue;
        }
        GP_FOR_EACH_SEGMENT (dart, editor, absorbed) {
            const uint32_t across = gp_region_across(editor, dart);
            GP_TRY(across == region || across < absorbed ? remove_segment(plan, dart) : GPYR_OK);
        }
    }
    return GPYR_OK;
}

gpyr_status gpyr_editor_remove_inside(gpyr_context *context, gpyr_editor *editor, int64_t region) {
    if (editor->dimension != 2) {
        return GP_FAIL(context, GPYR_ERROR_PRECONDITION,
                       "the inside of a region is removed in 2D only");
    }
    gp_plan plan;
    GP_TRY(gp_require_region(context, editor, region));
    GP_TRY(gp_plan_begin(context, editor, GPYR_EDIT_MERGE, &plan));
    gpyr_list inner = {0};
    const gpyr_status status = plan_removal(&plan, (uint32_t)region, &inner);
    gpyr_list_free(&inner);
    return gp_plan_end(&plan, status);
}
