/* A file of polygons with properties, written a batch at a time and needing no pyramid.
 *
 *     gp_feature_file file = {.path = path, .frame = &frame, .world = true};
 *     status = gp_features_open(context, &file, schema);
 *     ... status = gp_features_write(context, &file, &batch); ...
 *     status = gp_features_close(context, &file, status);
 *
 * The file appears, whole, when it is closed. Each call may come from another thread. */
#ifndef IO_VECTOR_FEATURES_H
#define IO_VECTOR_FEATURES_H

#include "io/tables/table.h"
#include "levels/image/image.h"

#include <gpyr/polygon.h>

typedef enum gp_feature_format {
    GP_GEOJSON,
    GP_GEOJSON_LINES,
    GP_GEOPACKAGE,
    GP_SHAPEFILE
} gp_feature_format;

/* By the extension; GeoJSON if it is unknown. */
gp_feature_format gp_feature_format_of(const char *path);

typedef struct gp_feature_file {
    /* The caller's, which must last until it is closed. The rest starts as zeros. */
    const char *path;
    gp_feature_format format;
    const gp_frame *frame; /* only its metadata and legend are used */
    bool world;            /* apply its affine, and name its reference system */
    bool multi;            /* features are MultiPolygons */
    /* Writes more members of a FeatureCollection, each after a comma; or NULL. */
    gp_document *epilogue;
    const void *user;

    bool mirrored; /* the affine turns rings the other way */
    int64_t written;
    gp_output output;
    void *dataset, *layer;
    char *folder; /* where GDAL writes */
} gp_feature_file;

/* A feature for each row of a table. */
typedef struct gp_features {
    const gpyr_table *properties; /* with the columns of the schema; see io/tables/properties.h */
    const gpyr_polygon *polygons; /* in pixels */
    const int64_t *starts; /* if `multi`, each feature's first polygon, and the end of the last */
} gp_features;

/* `schema` is a table with the columns that batches will have. Close the file after a failure too.
 */
gpyr_status gp_features_open(gpyr_context *context, gp_feature_file *file,
                             const gpyr_table *schema);
gpyr_status gp_features_write(gpyr_context *context, gp_feature_file *file,
                              const gp_features *batch);

/* Keeps the file if `status` is GPYR_OK, and otherwise names it in the message. */
gpyr_status gp_features_close(gpyr_context *context, gp_feature_file *file, gpyr_status status);

/* For the formats. */

static inline int64_t gp_first_polygon(const gp_features *batch, int64_t row) {
    return batch->starts ? batch->starts[row] : row;
}

/* Corner `i` of a ring as it is written, from 0 to its count, which is the first again. */
static inline gpyr_point gp_written_corner(const gp_feature_file *file, const gpyr_ring *ring,
                                           int64_t i) {
    const int64_t place = file->mirrored ? ring->count - i : i;
    const gpyr_point p = ring->points[place == ring->count ? 0 : place];
    if (!file->world) {
        return p;
    }
    const double *x = file->frame->metadata.affine[0], *y = file->frame->metadata.affine[1];
    return (gpyr_point){x[3] + p.x * x[0] + p.y * x[1], y[3] + p.x * y[0] + p.y * y[1], 0};
}

/* What coordinates on no map are said to be in, lest they pass for longitude and latitude. */
#define GP_LOCAL_SYSTEM "LOCAL_CS[\"Undefined Cartesian SRS\",UNIT[\"unknown\",1]]"

gpyr_status gp_geojson_open(gpyr_context *context, gp_feature_file *file);
gpyr_status gp_geojson_write(gpyr_context *context, const gp_feature_file *file,
                             const gp_features *batch);
gpyr_status gp_geojson_close(gpyr_context *context, gp_feature_file *file, gpyr_status status);

gpyr_status gp_layer_open(gpyr_context *context, gp_feature_file *file, const gpyr_table *schema);
gpyr_status gp_layer_write(gpyr_context *context, const gp_feature_file *file,
                           const gp_features *batch);
gpyr_status gp_layer_close(gpyr_context *context, gp_feature_file *file, gpyr_status status);

#endif
