/* The polygons of any level, by way of a topological map if the level's own will not do. */
#include "levels/geometry/polygons.h"
#include "levels/geometry/sequel.h"

#include <gpyr/topological.h>

/* A base, or a level of an irregular pyramid, has edges inside its regions and may have lost some
 * between them. The topological map of its drawing has the same regions, with the same numbers. */
static gpyr_status from_drawing(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                                gpyr_polygons **polygons) {
    gpyr_image *image = NULL;
    gpyr_pyramid *outlines = NULL;
    GP_TRY(gpyr_pyramid_draw(context, pyramid, level, &image));
    gpyr_status status = gpyr_topological_build(context, image, NULL, &outlines);
    gpyr_image_free(image);
    if (status == GPYR_OK) {
        status = gp_polygons_trace(context, outlines, outlines->count - 1, polygons);
    }
    gpyr_pyramid_free(outlines);
    return status;
}

/* An added level may have edges inside its regions and lack some between them, but its regions lie
 * where those of the scheme's top do. So a copy of that gets one level that merges them alike. */
static gpyr_status from_own_top(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                                gp_mark *marks, gpyr_pyramid *copy, gpyr_polygons **polygons) {
    const uint32_t *region_of = gp_addition_of(pyramid, level)->region_of;
    const int top = copy->count - 1;
    gpyr_map bare = *gp_top(copy)->map; /* so that no attribute's hook runs */
    bare.attributes = NULL;
    gp_top(copy)->map = &bare;
    GPYR_FOR_EACH_DART (dart, &bare) {
        const int64_t near = gpyr_pyramid_dart_region(copy, top, dart);
        const int64_t far = gpyr_pyramid_dart_region(copy, top, gp_alpha(&bare, 2, dart));
        marks[dart] = region_of[near] == region_of[far] ? gp_mark_of(GPYR_REMOVE, 1) : 0;
    }
    GP_TRY(gp_continue(context, copy, marks, ""));
    const gpyr_status status = gp_polygons_trace(context, copy, top + 1, polygons);
    GP_TRY(gpyr_pyramid_pop(context, copy));
    return status;
}

static gpyr_status of_added_level(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                                  gpyr_polygons **polygons) {
    gpyr_pyramid copy = gp_own_view(pyramid);
    gp_mark *marks = gp_alloc_zeroed(context, gp_top(&copy)->map->limit, sizeof *marks);
    copy.levels = marks ? gp_clone(context, copy.levels) : NULL;
    const gpyr_status status = copy.levels
                                   ? from_own_top(context, pyramid, level, marks, &copy, polygons)
                                   : GPYR_ERROR_MEMORY;
    gp_free(copy.levels);
    gp_free(marks);
    return status;
}

gpyr_status gpyr_polygons_create(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                                 gpyr_polygons **polygons) {
    GP_TRY(gp_require_image_level(context, pyramid, level));
    GP_TRY(gp_require_unedited(context, pyramid));
    if (gpyr_pyramid_dimension(pyramid) != 2) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT,
                       "polygons need a 2D image, and this one is %dD",
                       gpyr_pyramid_dimension(pyramid));
    }
    if (gp_addition_of(pyramid, level)) {
        return of_added_level(context, pyramid, level, polygons);
    }
    const gp_geometry *geometry = pyramid->scheme->geometry;
    const int outlines =
        geometry->outline_level ? geometry->outline_level(pyramid, level) : GPYR_NONE;
    return outlines == GPYR_NONE ? from_drawing(context, pyramid, level, polygons)
                                 : gp_polygons_trace(context, pyramid, outlines, polygons);
}
