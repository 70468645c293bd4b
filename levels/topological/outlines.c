/* The polygons of any level, by way of a topological map if the level's own will not do. */
#include "levels/geometry/polygons.h"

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

gpyr_status gpyr_polygons_create(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                                 gpyr_polygons **polygons) {
    GP_TRY(gp_require_image_level(context, pyramid, level));
    GP_TRY(gp_require_unedited(context, pyramid));
    if (gpyr_pyramid_dimension(pyramid) != 2) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT,
                       "polygons need a 2D image, and this one is %dD",
                       gpyr_pyramid_dimension(pyramid));
    }
    const gp_geometry *geometry = pyramid->scheme->geometry;
    const int outlines =
        geometry->outline_level ? geometry->outline_level(pyramid, level) : GPYR_NONE;
    return outlines == GPYR_NONE ? from_drawing(context, pyramid, level, polygons)
                                 : gp_polygons_trace(context, pyramid, outlines, polygons);
}
