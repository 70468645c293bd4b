/* Polygons as GeoJSON (RFC 7946), one feature on each line. */
#include "io/text/printer.h"
#include "io/vector/selection.h"
#include "levels/geometry/geometry.h"

#include <gpyr/geojson.h>
#include <math.h>

enum { WGS84 = 4326 };

typedef struct collection {
    gp_selection selection;
    const gp_metadata *world; /* NULL for pixel coordinates */
    bool mirrored;            /* the georeference turns rings the other way */
} collection;

static gpyr_point to_world(const gp_metadata *world, gpyr_point p) {
    const double *x = world->affine[0], *y = world->affine[1];
    return (gpyr_point){x[3] + p.x * x[0] + p.y * x[1], y[3] + p.x * y[0] + p.y * y[1], 0};
}

static void put_ring(gp_printer *out, const collection *all, const gpyr_ring *ring) {
    for (int64_t i = 0; i <= ring->count; i++) {
        const int64_t place = all->mirrored ? ring->count - i : i;
        gpyr_point point = ring->points[place == ring->count ? 0 : place];
        if (all->world) {
            point = to_world(all->world, point);
        }
        gp_put_real(out, i == 0 ? "[[" : "],[", point.x);
        gp_put_real(out, ",", point.y);
    }
    gp_put(out, "]]");
}

static void put_feature(gp_printer *out, const void *job, int64_t item) {
    const collection *all = job;
    const gpyr_polygons *polygons = all->selection.polygons;
    const int64_t region = all->selection.regions.items[item];
    const gpyr_polygon *polygon = gpyr_polygons_get(polygons, region);
    gp_put(out, item > 0 ? ",\n" : "\n");
    gp_put_label(out, "{\"type\":\"Feature\",\"properties\":{\"region\":", (gpyr_label)region,
                 false);
    gp_put_label(out, ",\"label\":", polygon->label, gpyr_polygons_has_signed_labels(polygons));
    gp_put(out, "},\"geometry\":{\"type\":\"Polygon\",\"coordinates\":");
    for (int64_t i = 0; i < polygon->ring_count; i++) {
        gp_put(out, i == 0 ? "[" : ",");
        put_ring(out, all, &polygon->rings[i]);
    }
    gp_put(out, "]}}");
}

/* RFC 7946 knows only WGS 84. Any other system is named as in the 2008 specification of GeoJSON,
 * which GDAL and so QGIS follow. */
static gpyr_status write_collection(gpyr_context *context, FILE *stream, const void *job) {
    const collection *all = job;
    (void)fputs("{\"type\":\"FeatureCollection\",", stream);
    if (all->world && all->world->epsg > 0) {
        char name[32] = "OGC:1.3:CRS84"; /* unlike EPSG::4326, it has longitude first */
        if (all->world->epsg != WGS84) {
            (void)snprintf(name, sizeof name, "EPSG::%d", all->world->epsg);
        }
        (void)fprintf(
            stream, "\"crs\":{\"type\":\"name\",\"properties\":{\"name\":\"urn:ogc:def:crs:%s\"}},",
            name);
    }
    (void)fputs("\"features\":[", stream);
    GP_TRY(gp_print_items(context, stream, all->selection.regions.count, put_feature, all));
    (void)fputs("\n]}\n", stream);
    return GPYR_OK;
}

static gpyr_status use_world(gpyr_context *context, const gp_frame *frame, collection *all) {
    if (!frame || !frame->metadata.has_affine) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT,
                       "the input had no georeference, so there are no world coordinates");
    }
    const gp_metadata *world = &frame->metadata;
    const double *x = world->affine[0], *y = world->affine[1];
    const double determinant = x[0] * y[1] - x[1] * y[0];
    const double reach = fabs(x[0]) + fabs(x[1]) + fabs(y[0]) + fabs(y[1]);
    if (determinant == 0 || !isfinite(fabs(x[3]) + fabs(y[3]) + reach * (double)GP_MAX_SIDE)) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT,
                       "the input's affine does not map the image onto the world's x-y plane");
    }
    all->world = world;
    all->mirrored = determinant < 0;
    return GPYR_OK;
}

gpyr_status gpyr_pyramid_write_geojson(gpyr_context *context, const gpyr_pyramid *pyramid,
                                       int level, const char *path,
                                       const gpyr_geojson_write_options *options) {
    GP_TRY(GP_CHECK_RESERVED(context, options));
    const gpyr_geojson_write_options chosen = options ? *options : (gpyr_geojson_write_options){0};
    collection all = {0};
    GP_TRY(gp_require_image_level(context, pyramid, level));
    if (chosen.world) {
        GP_TRY(use_world(context, gp_frame_of(pyramid), &all));
    }
    gpyr_status status =
        gp_select(context, pyramid, level, chosen.omit, chosen.omit_count, &all.selection);
    if (status == GPYR_OK) {
        status = gp_print_file(context, path, write_collection, &all);
    }
    gp_selection_release(&all.selection);
    return status;
}
