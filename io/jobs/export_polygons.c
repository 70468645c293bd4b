/* A level as polygons. */
#include "io/jobs/export.h"

#include <gpyr/geojson.h>

static gpyr_status write_polygons(const gp_job *job, const gp_export *what) {
    const gpyr_geojson_write_options options = {.omit = (const gpyr_label *)what->omitted.items,
                                                .omit_count = what->omitted.count,
                                                .world = gp_setting(job, "world") != NULL};
    return gpyr_pyramid_write_geojson(job->context, what->pyramid, what->level, what->path,
                                      &options);
}

const gp_format gp_polygon_format = {".geojson", "level world labels omit", write_polygons};
