/* Features as GeoJSON (RFC 7946), one on each line, in a FeatureCollection or alone. */
#include "io/json/json.h"
#include "io/vector/features.h"
#include "levels/image/legend.h"

enum { WGS84 = 4326 };

typedef struct printing {
    const gp_feature_file *file;
    const gp_features *batch;
    bool classes; /* names are to be classes for QuPath too */
} printing;

/* RFC 7946 knows only WGS 84. Any other system is named as in the 2008 specification of GeoJSON,
 * which GDAL and so QGIS follow; they take WKT for a name too. */
static void put_system(gp_printer *out, const gp_frame *frame) {
    const char *wkt = gp_legend_texts(frame->legend).crs;
    gp_put(out, "\"crs\":{\"type\":\"name\",\"properties\":{\"name\":");
    if (frame->metadata.epsg == WGS84) {
        gp_put(out, "\"urn:ogc:def:crs:OGC:1.3:CRS84\""); /* which has longitude first */
    } else if (frame->metadata.epsg > 0) {
        gp_put_label(out, "\"urn:ogc:def:crs:EPSG::", (gpyr_label)frame->metadata.epsg, false);
        gp_put(out, "\"");
    } else {
        gp_put_json_string(out, wkt ? wkt : GP_LOCAL_SYSTEM);
    }
    gp_put(out, "}},");
}

static void put_polygon(gp_printer *out, const gp_feature_file *file, const gpyr_polygon *polygon) {
    gp_put(out, "[");
    for (int64_t r = 0; r < polygon->ring_count; r++) {
        const gpyr_ring ring = polygon->rings[r];
        if (!gp_printer_reserve(out, (ring.count + 2) * 2 * (int64_t)sizeof(gp_digits))) {
            return;
        }
        char *at = out->text + out->size;
        at = gp_write_text(r > 0 ? gp_write_text(at, ",") : at, "[[");
        for (int64_t i = 0; i <= ring.count; i++) {
            const gpyr_point point = gp_written_corner(file, &ring, i);
            at = gp_write_text(gp_write_value(at, point.x), ",");
            at = gp_write_text(gp_write_value(at, point.y), "],[");
        }
        out->size = gp_write_text(at - 2, "]") - out->text;
    }
    gp_put(out, "]");
}

static void put_class(gp_printer *out, const gpyr_label_name *it) {
    gp_put(out, ",\"classification\":{\"name\":");
    gp_put_json_string(out, it->name);
    for (int k = 0; it->color[3] > 0 && k < 3; k++) {
        gp_put_label(out, k == 0 ? ",\"color\":[" : ",", it->color[k], false);
    }
    gp_put(out, it->color[3] > 0 ? "]}" : "}");
}

static void put_feature(gp_printer *out, const void *user, int64_t row) {
    const printing *job = user;
    const gp_feature_file *file = job->file;
    const int64_t first = gp_first_polygon(job->batch, row);
    if (file->format == GP_GEOJSON) {
        gp_put_short(out, file->written + row > 0 ? ",\n" : "\n");
    }
    gp_put(out, "{\"type\":\"Feature\",\"properties\":{");
    gp_put_json_row(out, job->batch->properties, row);
    const gpyr_label_name *name =
        job->classes ? gp_legend_find(file->frame->legend, job->batch->polygons[first].label)
                     : NULL;
    if (name) {
        put_class(out, name);
    }
    gp_put(out, "},");
    if (file->multi) {
        gp_put(out, "\"geometry\":{\"type\":\"MultiPolygon\",\"coordinates\":[");
    } else {
        gp_put(out, "\"geometry\":{\"type\":\"Polygon\",\"coordinates\":");
    }
    for (int64_t k = first; k < gp_first_polygon(job->batch, row + 1); k++) {
        gp_put_short(out, k > first ? "," : "");
        put_polygon(out, file, &job->batch->polygons[k]);
    }
    gp_put_short(out, file->multi ? "]}}" : "}}");
    gp_put_short(out, file->format == GP_GEOJSON ? "" : "\n");
}

gpyr_status gp_geojson_open(gpyr_context *context, gp_feature_file *file) {
    const gp_frame *frame = file->frame;
    const bool lines = file->format == GP_GEOJSON_LINES;
    if (lines && file->world && frame->metadata.epsg != WGS84 && !frame->metadata.only_spacing) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT,
                       "GeoJSON lines cannot name a reference system, so these coordinates would "
                       "pass for longitude and latitude; write .gpkg or .geojson");
    }
    GP_TRY(gp_output_open(context, file->path, &file->output));
    gp_printer out = {.context = context};
    if (!lines) {
        gp_put(&out, "{\"type\":\"FeatureCollection\",");
        if (file->world) {
            put_system(&out, frame);
        }
        gp_put(&out, "\"features\":[");
    }
    return gp_printer_flush(&out, file->output.stream);
}

gpyr_status gp_geojson_write(gpyr_context *context, const gp_feature_file *file,
                             const gp_features *batch) {
    const gpyr_column *names = gpyr_table_column(batch->properties, "name");
    const printing job = {file, batch, names && names->texts && !file->world};
    return gp_print_items(context, file->output.stream, batch->properties->rows, put_feature, &job);
}

gpyr_status gp_geojson_close(gpyr_context *context, gp_feature_file *file, gpyr_status status) {
    if (status == GPYR_OK && file->format == GP_GEOJSON) {
        (void)fputs("\n]", file->output.stream);
        status = file->epilogue ? file->epilogue(context, file->output.stream, file->user) : status;
        (void)fputs("}\n", file->output.stream);
    }
    return gp_output_close(context, &file->output, status);
}
