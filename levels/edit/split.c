/* Splitting regions, by a predicate or along a contour.
 *
 * A predicate is asked about each pair of neighbouring pixels of the region, and the set that
 * holds the first pixel keeps the id. A contour bars its linels and starts a front of the search
 * on each side of them, so it costs only the parts that it cuts off. New parts get unused
 * labels, and therefore merge with nothing. */
#include "levels/edit/search.h"

#include <math.h>

/* Visits the pixels of a region in scan order. */
static gpyr_status visit_domain(gp_plan *plan, uint32_t region) {
    const gpyr_editor *editor = plan->editor;
    if (!gp_edits_are_local(editor)) {
        return gp_plan_region_rim(plan, region);
    }
    gpyr_list spans = {0};
    gpyr_status status = gpyr_editor_domain(plan->context, editor, region, &spans);
    for (int64_t i = 0; i < spans.count && status == GPYR_OK; i += 2) {
        for (int64_t pixel = spans.items[i]; pixel <= spans.items[i + 1] && status == GPYR_OK;
             pixel++) {
            status = gp_plan_visit(plan, pixel, editor->regions[region].label);
        }
    }
    gpyr_list_free(&spans);
    return status;
}

static void connect(const gp_plan *plan, gpyr_together *together, void *user, uint32_t *forest) {
    const gpyr_editor *editor = plan->editor;
    for (uint32_t i = 0; i < plan->visit_count; i++) {
        const int64_t pixel = editor->visits[i].pixel;
        const gp_around around = gp_around_pixel(editor, pixel);
        for (int k = 0; k < around.count; k += 2) {
            const int64_t other =
                around.pixel[k] == GPYR_NONE ? GPYR_NONE : gp_visit_of(editor, around.pixel[k]);
            if (other != GPYR_NONE && together(user, pixel, around.pixel[k])) {
                gp_forest_join(forest, i, (uint32_t)other);
            }
        }
    }
}

static gpyr_status send_sets(gp_plan *plan, uint32_t *forest) {
    gp_visit *visits = plan->editor->visits;
    for (uint32_t i = 1; i < plan->visit_count; i++) {
        const uint32_t root = gp_forest_find(forest, i);
        GP_TRY(root == i ? gp_plan_unlabelled_region(plan, &visits[i].to) : GPYR_OK);
        if (root != 0) {
            gp_plan_send(plan, &visits[i], visits[root].to);
        }
    }
    return GPYR_OK;
}

/* Appends the plan's new regions to a list, unless that is NULL. */
static gpyr_status list_parts(const gp_plan *plan, gpyr_list *parts) {
    for (int64_t i = 0; parts && i < plan->label_count; i++) {
        GP_TRY(gpyr_list_push(plan->context, parts, plan->editor->limit + i));
    }
    return GPYR_OK;
}

static gpyr_status plan_split(gp_plan *plan, uint32_t region, gpyr_together *together, void *user,
                              gpyr_list *parts) {
    GP_TRY(visit_domain(plan, region));
    uint32_t *forest = gp_forest_create(plan->context, plan->visit_count);
    if (!forest) {
        return GPYR_ERROR_MEMORY;
    }
    connect(plan, together, user, forest);
    const gpyr_status status = send_sets(plan, forest);
    gp_free(forest);
    GP_TRY(status);
    if (parts) {
        parts->count = 0;
        GP_TRY(gpyr_list_push(plan->context, parts, region));
    }
    return list_parts(plan, parts);
}

gpyr_status gpyr_editor_split(gpyr_context *context, gpyr_editor *editor, int64_t region,
                              gpyr_together *together, void *user, gpyr_list *parts) {
    gp_plan plan;
    GP_TRY(gp_require_region(context, editor, region));
    GP_TRY(gp_plan_begin(context, editor, GPYR_EDIT_SPLIT, &plan));
    return gp_plan_end(&plan, plan_split(&plan, (uint32_t)region, together, user, parts));
}

static bool is_within(double value, int64_t most) {
    return value >= 0 && value <= (double)most && value == floor(value);
}

static gpyr_status check_contour(gpyr_context *context, const gpyr_editor *editor,
                                 const gpyr_path *contour) {
    if (editor->dimension != 2) {
        return GP_FAIL(context, GPYR_ERROR_PRECONDITION, "a contour cuts a 2D image only");
    }
    if (contour->count < 2) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT, "a contour needs two points or more");
    }
    for (int64_t i = 0; i < contour->count; i++) {
        const gpyr_point *point = &contour->points[i];
        if (!is_within(point->x, editor->size[0]) || !is_within(point->y, editor->size[1])) {
            return GP_FAIL(context, GPYR_ERROR_ARGUMENT,
                           "point %" PRId64 " of the contour is not a corner of a pixel", i + 1);
        }
        if (i > 0 && point->x != point[-1].x && point->y != point[-1].y) {
            return GP_FAIL(context, GPYR_ERROR_ARGUMENT,
                           "the line to point %" PRId64
                           " of the contour is neither horizontal nor vertical",
                           i + 1);
        }
    }
    return GPYR_OK;
}

/* Makes a barrier of a linel that is not a border, and starts a front on each side. */
static gpyr_status bar(gp_search *search, gp_table *barriers, gp_arc arc) {
    const gpyr_editor *editor = search->plan->editor;
    if (gp_arc_is_border(editor, arc)) {
        return GPYR_OK;
    }
    int64_t cluster = GPYR_NONE;
    for (int side = 0; side < 2; side++, arc = gp_arc_reverse(editor, arc)) {
        GP_TRY(gp_table_put(search->plan->context, barriers, arc, 0));
        GP_TRY(gp_search_seed(search, gp_arc_pixel(editor, arc), &cluster));
    }
    return GPYR_OK;
}

static gpyr_status bar_contour(gp_search *search, gp_table *barriers, const gpyr_path *contour) {
    const int64_t stride = gp_pointel_stride(search->plan->editor);
    for (int64_t i = 1; i < contour->count; i++) {
        const gpyr_point a = contour->points[i - 1];
        const gpyr_point b = contour->points[i];
        const int64_t from = (int64_t)a.y * stride + (int64_t)a.x;
        const int64_t to = (int64_t)b.y * stride + (int64_t)b.x;
        const int direction = a.y == b.y ? GP_EAST : GP_SOUTH;
        for (int64_t pointel = gp_min(from, to); pointel < gp_max(from, to);
             pointel += gp_stride_towards(stride, direction)) {
            GP_TRY(bar(search, barriers, 4 * pointel + direction));
        }
    }
    return GPYR_OK;
}

gpyr_status gpyr_editor_insert_contour(gpyr_context *context, gpyr_editor *editor,
                                       const gpyr_path *contour, gpyr_list *parts) {
    gp_plan plan;
    GP_TRY(check_contour(context, editor, contour));
    GP_TRY(gp_plan_begin(context, editor, GPYR_EDIT_SPLIT, &plan));
    gp_table barriers = {0};
    gp_search search = {.plan = &plan, .barriers = &barriers, .relabel = true};
    const gpyr_status status = gp_search_end(&search, bar_contour(&search, &barriers, contour));
    gp_table_free(&barriers);
    if (parts) {
        parts->count = 0;
    }
    return gp_plan_end(&plan, status == GPYR_OK ? list_parts(&plan, parts) : status);
}
