/* Polygons of a pyramid whose image is 2D but for axes of length 1, such as (y, x, 1). */
#include "io/jobs/axes.h"

#include "io/file/path.h"
#include "levels/geometry/geometry.h"
#include "levels/image/axes.h"

#include <gpyr/modeler.h>

static bool is_planar_output(const char *path) {
    static const char *const extensions[] = {".geojson", ".geojsonl", ".gpkg", ".shp", ".svg"};
    return gp_extension_among(path, extensions, GP_LENGTH(extensions)) >= 0;
}

static gpyr_status build_flat(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                              gpyr_pyramid **flat) {
    gpyr_image *thick = NULL, *thin = NULL;
    GP_TRY(gpyr_pyramid_draw(context, pyramid, level, &thick));
    gp_arrangement plan = gp_arrangement_of(thick);
    gp_arrangement_squeeze(&plan, thick);
    gpyr_status status = gp_image_arrange(context, thick, &plan, &thin);
    if (status == GPYR_OK) {
        status = gpyr_modeler_build(context, thin, flat);
    }
    gpyr_image_free(thin);
    gpyr_image_free(thick);
    return status;
}

gpyr_status gp_flatten(const gp_job *job, gp_export *what, gpyr_pyramid **flat) {
    const gpyr_layout *layout = gpyr_pyramid_layout(what->pyramid);
    int long_axes = 0;
    for (int axis = 0; layout && axis < layout->dimension; axis++) {
        long_axes += layout->shape[axis] > 1;
    }
    if (!layout || layout->dimension <= 2 || long_axes > 2 || !is_planar_output(what->path)) {
        return GPYR_OK;
    }
    /* A level of the thick pyramid means the outlines of its regions' pixels. */
    const char *name = gp_setting(job, "level");
    const bool is_own =
        name && gpyr_pyramid_choose_level(NULL, what->pyramid, name, &what->level) == GPYR_OK;
    const bool has_labels = gp_has_labels(what->pyramid);
    GP_TRY(build_flat(job->context, what->pyramid, what->level, flat));
    what->pyramid = *flat;
    what->level = is_own || !has_labels ? GPYR_LEVEL_BORDER : GPYR_LEVEL_EUCLIDEAN;
    return name && !is_own ? gpyr_pyramid_choose_level(job->context, *flat, name, &what->level)
                           : GPYR_OK;
}
