#include "io/vector/features.h"

#include "io/file/path.h"

#include <math.h>

gp_feature_format gp_feature_format_of(const char *path) {
    static const char *const extensions[] = {".geojson", ".geojsonl", ".gpkg", ".shp"};
    const int format = gp_extension_among(path, extensions, GP_LENGTH(extensions));
    return format < 0 ? GP_GEOJSON : (gp_feature_format)format;
}

static gpyr_status use_world(gpyr_context *context, gp_feature_file *file) {
    const gp_metadata *world = &file->frame->metadata;
    if (!world->has_affine) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT,
                       "the input had no georeference, so there are no world coordinates");
    }
    const double *x = world->affine[0], *y = world->affine[1];
    const double determinant = x[0] * y[1] - x[1] * y[0];
    const double reach = fabs(x[0]) + fabs(x[1]) + fabs(y[0]) + fabs(y[1]);
    if (determinant == 0 || !isfinite(fabs(x[3]) + fabs(y[3]) + reach * (double)GP_MAX_SIDE)) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT,
                       "the input's affine does not map the image onto the world's x-y plane");
    }
    file->mirrored = determinant < 0;
    return GPYR_OK;
}

static bool is_layer(const gp_feature_file *file) {
    return file->format == GP_GEOPACKAGE || file->format == GP_SHAPEFILE;
}

gpyr_status gp_features_open(gpyr_context *context, gp_feature_file *file,
                             const gpyr_table *schema) {
    GP_TRY(file->world ? use_world(context, file) : GPYR_OK);
    return is_layer(file) ? gp_layer_open(context, file, schema) : gp_geojson_open(context, file);
}

gpyr_status gp_features_write(gpyr_context *context, gp_feature_file *file,
                              const gp_features *batch) {
    GP_TRY((is_layer(file) ? gp_layer_write : gp_geojson_write)(context, file, batch));
    file->written += batch->properties->rows;
    return GPYR_OK;
}

gpyr_status gp_features_close(gpyr_context *context, gp_feature_file *file, gpyr_status status) {
    status = (is_layer(file) ? gp_layer_close : gp_geojson_close)(context, file, status);
    if (status != GPYR_OK) {
        gp_blame(context, "%s", file->path);
    }
    return status;
}
