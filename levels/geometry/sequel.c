/* Pushing on any scheme, and the stand-in for one whose levels are fixed. */
#include "levels/geometry/sequel.h"

static void release_addition(gp_addition *added) {
    gp_free(added->region_of);
    gp_free(added->first_part);
    gp_free(added->root.items);
    gp_free(added->toward.items);
}

static gpyr_status pushed(gpyr_context *context, gpyr_pyramid *pyramid, const gp_mark *marks) {
    (void)marks; /* the level holds them */
    gp_sequel *sequel = pyramid->sequel;
    GP_TRY(gp_reserve(context, &sequel->added, &sequel->capacity,
                      pyramid->count - sequel->own_count, sizeof *sequel->added));
    gp_addition *added = gp_addition_of(pyramid, pyramid->count - 1);
    *added = (gp_addition){0};
    gpyr_status status = gp_sequel_merge_regions(context, pyramid, added);
    if (status == GPYR_OK) {
        status = gp_sequel_merge_vertices(context, pyramid, added);
    }
    if (status != GPYR_OK) {
        release_addition(added);
    }
    return status;
}

static void popped(gpyr_pyramid *pyramid) {
    release_addition(gp_addition_of(pyramid, pyramid->count));
    gp_sequel_end_if_empty(pyramid);
}

static gpyr_status check_source(gpyr_context *context, const gpyr_pyramid *pyramid) {
    const gpyr_pyramid view = gp_own_view(pyramid);
    return view.scheme->check_source ? view.scheme->check_source(context, &view) : GPYR_OK;
}

static gpyr_status find_patterns(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                                 gpyr_list *patterns) {
    const gpyr_pyramid view = gp_own_view(pyramid);
    return view.scheme->find_patterns && level < view.count
               ? view.scheme->find_patterns(context, &view, level, patterns)
               : GPYR_OK;
}

static gpyr_status check_stage(gpyr_context *context, const gpyr_pyramid *pyramid,
                               const gp_stage *stage) {
    const gpyr_pyramid view = gp_own_view(pyramid);
    return view.scheme->check_stage && stage->level < view.count
               ? view.scheme->check_stage(context, &view, stage)
               : GPYR_OK;
}

static gpyr_status check(gpyr_context *context, const gpyr_pyramid *pyramid) {
    const gpyr_pyramid view = gp_own_view(pyramid);
    return view.scheme->check ? view.scheme->check(context, &view) : GPYR_OK;
}

static gpyr_status count_cells(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                               int64_t *counts) {
    const gpyr_pyramid view = gp_own_view(pyramid);
    return level < view.count ? gpyr_pyramid_count_cells(context, &view, level, counts)
                              : gpyr_map_count_cells(context, pyramid->levels[level].map, counts);
}

gpyr_status gp_sequel_begin(gpyr_context *context, gpyr_pyramid *pyramid) {
    if (pyramid->sequel) {
        return GPYR_OK;
    }
    const gp_scheme *own = pyramid->scheme;
    gp_sequel *sequel = gp_alloc(context, 1, sizeof *sequel);
    if (!sequel) {
        return GPYR_ERROR_MEMORY;
    }
    *sequel = (gp_sequel){.scheme = {.name = own->name,
                                     .fixed_levels = true,
                                     .pushed = pushed,
                                     .popped = popped,
                                     .check_source = check_source,
                                     .find_patterns = find_patterns,
                                     .check_stage = check_stage,
                                     .check = check,
                                     .count_cells = count_cells,
                                     .save = gp_sequel_save,
                                     .geometry = &sequel->geometry,
                                     .digitiser = own->digitiser},
                          .geometry = {.kind = own->geometry->kind},
                          .own = own,
                          .own_count = pyramid->count};
    gp_sequel_answer_regions(&sequel->geometry);
    gp_sequel_answer_points(&sequel->geometry);
    pyramid->sequel = sequel;
    pyramid->scheme = &sequel->scheme;
    return GPYR_OK;
}

void gp_sequel_end_if_empty(gpyr_pyramid *pyramid) {
    gp_sequel *sequel = pyramid->sequel;
    if (sequel && pyramid->count == sequel->own_count) {
        *pyramid = gp_own_view(pyramid);
        gp_free(sequel->added);
        gp_free(sequel);
    }
}

gpyr_status gp_continue(gpyr_context *context, gpyr_pyramid *pyramid, const gp_mark *marks,
                        const char *name) {
    GP_TRY(pyramid->scheme->fixed_levels ? gp_sequel_begin(context, pyramid) : GPYR_OK);
    const gpyr_status status = gp_pyramid_push(context, pyramid, marks, name);
    gp_sequel_end_if_empty(pyramid);
    return status;
}

gpyr_status gpyr_pyramid_push(gpyr_context *context, gpyr_pyramid *pyramid,
                              const gpyr_kernel *kernel, const char *name) {
    if (pyramid->has_editor) {
        return GP_FAIL(context, GPYR_ERROR_PRECONDITION, "the pyramid has an open editor");
    }
    if (kernel->map != gp_top(pyramid)->map) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT, "the kernel is not of the top level's map");
    }
    return gp_continue(context, pyramid, kernel->marks, name ? name : "");
}
