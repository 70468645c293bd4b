/* Painting pixels: what they cut apart, and what they join.
 *
 * Each connected patch of one new label first becomes a region. A search around the gaps that
 * the patches leave finds the parts that old regions fall into. Last, each patch joins whatever
 * lies beside it with its label, under the lowest id, so that neighbours again differ in label. */
#include "levels/edit/search.h"

/* Union-find over the `count` painted pixels, and what each root stands for. */
typedef struct painting {
    gp_plan *plan;
    int64_t count;
    uint32_t *patches; /* connected pixels that take one label: each a new region */
    uint32_t *gaps;    /* connected pixels that one region loses */
    int64_t *clusters; /* by gap, a front of the search around it */

    gp_table joined; /* from a region to a lower one that it joins */
    gpyr_list absorbed;
} painting;

static bool is_painted(const painting *job, int64_t pixel) {
    const int64_t visit = gp_visit_of(job->plan->editor, pixel);
    return visit != GPYR_NONE && visit < job->count;
}

static gpyr_status find_patches(painting *job) {
    gp_plan *plan = job->plan;
    const gpyr_editor *editor = plan->editor;
    gp_visit *visits = editor->visits;
    for (uint32_t i = 0; i < job->count; i++) {
        const uint32_t region = gp_region_at(editor, visits[i].pixel);
        const gp_around around = gp_around_pixel(editor, visits[i].pixel);
        for (int k = 0; k < around.count; k += 2) {
            if (around.pixel[k] == GPYR_NONE || !is_painted(job, around.pixel[k])) {
                continue;
            }
            const uint32_t other = (uint32_t)gp_visit_of(editor, around.pixel[k]);
            if (visits[other].label == visits[i].label) {
                gp_forest_join(job->patches, i, other);
            }
            if (gp_region_at(editor, around.pixel[k]) == region) {
                gp_forest_join(job->gaps, i, other);
            }
        }
    }
    for (uint32_t i = 0; i < job->count; i++) {
        const uint32_t root = gp_forest_find(job->patches, i);
        GP_TRY(root == i ? gp_plan_region(plan, visits[i].label, &visits[i].to) : GPYR_OK);
        visits[i].to = visits[root].to;
        job->clusters[i] = GPYR_NONE;
    }
    return GPYR_OK;
}

static gpyr_status seed_gaps(painting *job, gp_search *search) {
    const gpyr_editor *editor = job->plan->editor;
    for (uint32_t i = 0; i < job->count; i++) {
        const uint32_t region = gp_region_at(editor, editor->visits[i].pixel);
        const gp_around around = gp_around_pixel(editor, editor->visits[i].pixel);
        for (int k = 0; k < around.count; k++) {
            const int64_t pixel = around.pixel[k];
            if (pixel != GPYR_NONE && !is_painted(job, pixel) &&
                gp_region_at(editor, pixel) == region) {
                GP_TRY(gp_search_seed(search, pixel, &job->clusters[gp_forest_find(job->gaps, i)]));
            }
        }
    }
    return GPYR_OK;
}

static uint32_t lowest_joined(painting *job, uint32_t region) {
    for (int64_t up = 0; (up = gp_table_get(&job->joined, region)) != GPYR_NONE;) {
        const int64_t above = gp_table_get(&job->joined, up);
        if (above != GPYR_NONE) {
            gp_table_set(&job->joined, region, above);
        }
        region = (uint32_t)(above == GPYR_NONE ? up : above);
    }
    return region;
}

static gpyr_status join(painting *job, uint32_t a, uint32_t b) {
    a = lowest_joined(job, a);
    b = lowest_joined(job, b);
    if (a != b) {
        GP_TRY(gp_table_put(job->plan->context, &job->joined, gp_max(a, b), gp_min(a, b)));
        GP_TRY(gpyr_list_push(job->plan->context, &job->absorbed, gp_max(a, b)));
    }
    return GPYR_OK;
}

/* Joins each patch to what lies beside it with its label. */
static gpyr_status find_mergers(painting *job) {
    const gpyr_editor *editor = job->plan->editor;
    for (const gp_visit *visit = editor->visits; visit < editor->visits + job->count; visit++) {
        const gp_around around = gp_around_pixel(editor, visit->pixel);
        for (int k = 0; k < around.count; k++) {
            const int64_t pixel = around.pixel[k];
            if (pixel == GPYR_NONE || is_painted(job, pixel) ||
                gp_label_at(editor, pixel) != visit->label) {
                continue;
            }
            const int64_t other = gp_visit_of(editor, pixel);
            const uint32_t part = other == GPYR_NONE ? 0 : editor->visits[other].to;
            GP_TRY(join(job, visit->to, part ? part : gp_region_at(editor, pixel)));
        }
    }
    for (int64_t i = 0; i < job->absorbed.count; i++) {
        const uint32_t absorbed = (uint32_t)job->absorbed.items[i];
        GP_TRY(gp_plan_merger(job->plan, lowest_joined(job, absorbed), absorbed));
    }
    return GPYR_OK;
}

static gpyr_status paint(painting *job) {
    gp_search search = {.plan = job->plan};
    GP_TRY(find_patches(job));
    GP_TRY(gp_search_end(&search, seed_gaps(job, &search)));
    return find_mergers(job);
}

gpyr_status gp_plan_paint(gp_plan *plan) {
    if (plan->visit_count == 0) {
        return GPYR_OK;
    }
    painting job = {.plan = plan, .count = plan->visit_count};
    job.patches = gp_forest_create(plan->context, job.count);
    job.gaps = gp_forest_create(plan->context, job.count);
    job.clusters = gp_alloc(plan->context, job.count, sizeof *job.clusters);
    const gpyr_status status =
        job.patches && job.gaps && job.clusters ? paint(&job) : GPYR_ERROR_MEMORY;
    gp_free(job.patches);
    gp_free(job.gaps);
    gp_free(job.clusters);
    gp_table_free(&job.joined);
    gpyr_list_free(&job.absorbed);
    return status;
}

gpyr_status gp_plan_stroke(gp_plan *plan, int64_t pixel, gpyr_label label) {
    return gp_visit_of(plan->editor, pixel) == GPYR_NONE &&
                   gp_label_at(plan->editor, pixel) != label
               ? gp_plan_visit(plan, pixel, label)
               : GPYR_OK;
}
