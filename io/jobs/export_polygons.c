/* A level as polygons. */
#include "io/jobs/export.h"
#include "io/vector/level_features.h"
#include "levels/geometry/geometry.h"

static gpyr_status write_polygons(const gp_job *job, const gp_export *what) {
    const gp_feature_file file = {.path = what->path,
                                  .format = gp_feature_format_of(what->path),
                                  .world = gp_setting(job, "world") != NULL,
                                  .multi = gp_setting(job, "by-label") != NULL};
    GP_TRY(gp_write_level_features(
        job->context, &(gp_level_features){what->pyramid, what->level, &what->omitted}, file));
    const gp_metadata *place = &gp_frame_of(what->pyramid)->metadata;
    if (!file.world && file.format >= GP_GEOPACKAGE && place->has_affine && !place->only_spacing) {
        gp_note(job->context, "%s is in pixels; --world puts it on the input's map", what->path);
    }
    return GPYR_OK;
}

const gp_format gp_polygon_format = {".geojson .geojsonl .gpkg .shp",
                                     "level world labels omit by-label", write_polygons};
