/* From a GeoJSON document (RFC 7946) to shapes. */
#include "io/vector/geojson_read.h"

#include "gmap/lattice.h"
#include "io/file/file.h"
#include "io/json/json.h"
#include "io/text/decimal.h"
#include "levels/geometry/geometry.h"

#include <string.h>

/* Rings and points lie end to end, and are pointed to only once they have stopped growing. */
typedef struct reader {
    gpyr_shape *shapes;
    int64_t shape_count, shape_capacity;
    gpyr_ring *rings;
    int64_t ring_count, ring_capacity;
    gpyr_path points;

    const char *property; /* NULL or empty if features are labelled by position */
    gpyr_shape current;   /* the label and number of the feature being read */
    bool negative, huge;  /* whether some label is below 0, or above INT64_MAX */
} reader;

#define MALFORMED(context, ...) GP_FAIL(context, GPYR_ERROR_FORMAT, __VA_ARGS__)

static const char *type_of(const cJSON *object) {
    const char *type = cJSON_GetStringValue(gp_json_member(object, "type"));
    return type ? type : "";
}

static bool has_type(const cJSON *object, const char *type) {
    return strcmp(type_of(object), type) == 0;
}

static bool is_absent(const cJSON *item) {
    return !item || cJSON_IsNull(item);
}

static gpyr_status require_array(gpyr_context *context, const cJSON *item, const char *what) {
    return item && cJSON_IsArray(item) ? GPYR_OK : MALFORMED(context, "%s must be an array", what);
}

static gpyr_status read_ring(gpyr_context *context, reader *job, const cJSON *ring) {
    GP_TRY(require_array(context, ring, "a ring"));
    const int64_t first = job->points.count;
    for (const cJSON *position = ring->child; position; position = position->next) {
        if (!cJSON_IsArray(position) || !position->child || !position->child->next) {
            return MALFORMED(context, "a position must be an array [x, y]");
        }
        gpyr_point point = {0};
        GP_TRY(gp_json_real(context, position->child, "a coordinate", &point.x));
        GP_TRY(gp_json_real(context, position->child->next, "a coordinate", &point.y));
        GP_TRY(gp_path_push(context, &job->points, point));
    }
    const int64_t count = job->points.count - first;
    if (count == 1 || count == 2) {
        return MALFORMED(context, "a ring needs at least three corners");
    }
    GP_TRY(gp_reserve(context, &job->rings, &job->ring_capacity, job->ring_count + 1,
                      sizeof *job->rings));
    job->rings[job->ring_count++] = (gpyr_ring){.count = count};
    return GPYR_OK;
}

static gpyr_status read_polygon(gpyr_context *context, reader *job, const cJSON *rings) {
    GP_TRY(require_array(context, rings, "the coordinates of a polygon"));
    gpyr_shape shape = job->current;
    for (const cJSON *ring = rings->child; ring; ring = ring->next, shape.ring_count++) {
        GP_TRY(read_ring(context, job, ring));
    }
    GP_TRY(gp_reserve(context, &job->shapes, &job->shape_capacity, job->shape_count + 1,
                      sizeof shape));
    job->shapes[job->shape_count++] = shape;
    return GPYR_OK;
}

static gpyr_status read_polygons(gpyr_context *context, reader *job, const cJSON *geometry) {
    const cJSON *coordinates = gp_json_member(geometry, "coordinates");
    if (has_type(geometry, "Polygon")) {
        return read_polygon(context, job, coordinates);
    }
    if (!has_type(geometry, "MultiPolygon")) {
        return MALFORMED(context, "the geometry's type is \"%.40s\", not Polygon or MultiPolygon",
                         type_of(geometry));
    }
    GP_TRY(require_array(context, coordinates, "the coordinates of a MultiPolygon"));
    for (const cJSON *polygon = coordinates->child; polygon; polygon = polygon->next) {
        GP_TRY(read_polygon(context, job, polygon));
    }
    return GPYR_OK;
}

static gpyr_status read_geometry(gpyr_context *context, reader *job, const cJSON *geometry) {
    if (!has_type(geometry, "GeometryCollection")) {
        return read_polygons(context, job, geometry);
    }
    const cJSON *parts = gp_json_member(geometry, "geometries");
    GP_TRY(require_array(context, parts, "\"geometries\""));
    for (const cJSON *part = parts->child; part; part = part->next) {
        GP_TRY(read_polygons(context, job, part));
    }
    return GPYR_OK;
}

static const cJSON *property_of(const cJSON *feature, const char *name) {
    return gp_json_member(gp_json_member(feature, "properties"), name);
}

/* A table that came through CSV has its numbers as strings. */
static gpyr_status read_number(gpyr_context *context, const cJSON *value, gpyr_label *label,
                               bool *negative) {
    const char *text = cJSON_GetStringValue(value);
    if (!text) {
        return gp_json_label(context, value, "its value", label, negative);
    }
    const char *start = text + strspn(text, " ");
    const char *end = start + strcspn(start, " ");
    gp_decimal number;
    if (end[strspn(end, " ")] || !gp_decimal_parse(start, end, &number) || !number.is_label) {
        return MALFORMED(context,
                         "\"%.40s\" is not an integer of 64 bits; name a property that holds "
                         "labels, or \"\" to number the features",
                         text);
    }
    *label = number.label;
    *negative = number.negative;
    return GPYR_OK;
}

static gpyr_status read_label(gpyr_context *context, reader *job, const cJSON *feature) {
    job->current.label = (gpyr_label)job->current.feature;
    if (!job->property || !*job->property) {
        return GPYR_OK;
    }
    bool negative = false;
    const gpyr_status status =
        read_number(context, property_of(feature, job->property), &job->current.label, &negative);
    if (status != GPYR_OK) {
        gp_blame(context, "property \"%.100s\"", job->property);
        return status;
    }
    job->negative |= negative;
    job->huge |= !negative && job->current.label > INT64_MAX;
    return job->negative && job->huge
               ? MALFORMED(context,
                           "no 64-bit type holds both negative labels and those past 2^63 - 1")
               : GPYR_OK;
}

static gpyr_status read_feature(gpyr_context *context, reader *job, const cJSON *feature) {
    const cJSON *geometry = gp_json_member(feature, "geometry");
    if (!geometry && !gp_json_member(feature, "coordinates") &&
        !gp_json_member(feature, "geometries")) {
        return MALFORMED(context, "it has no \"geometry\"");
    }
    if (cJSON_IsNull(geometry)) {
        return GPYR_OK;
    }
    GP_TRY(read_label(context, job, feature));
    return read_geometry(context, job, geometry ? geometry : feature);
}

/* The first feature; `next` leads to the others. */
static gpyr_status find_features(gpyr_context *context, const cJSON *root, const cJSON **first) {
    if (cJSON_IsArray(root)) {
        *first = root->child;
        return GPYR_OK;
    }
    if (!has_type(root, "FeatureCollection")) {
        *first = root;
        return *type_of(root) ? GPYR_OK
                              : MALFORMED(context, "it is not GeoJSON: it has no \"type\"");
    }
    const cJSON *features = gp_json_member(root, "features");
    GP_TRY(require_array(context, features, "\"features\""));
    *first = features->child;
    return GPYR_OK;
}

static gpyr_status read_features(gpyr_context *context, reader *job, const cJSON *root) {
    const cJSON *first = NULL;
    GP_TRY(find_features(context, root, &first));
    for (const cJSON *feature = first; feature && !job->property; feature = feature->next) {
        job->property = is_absent(property_of(feature, "label")) ? NULL : "label";
    }
    for (const cJSON *feature = first; feature; feature = feature->next) {
        job->current.feature++;
        const gpyr_status status = read_feature(context, job, feature);
        if (status != GPYR_OK) {
            gp_blame(context, "feature %" PRId64, job->current.feature);
            return status;
        }
    }
    return GPYR_OK;
}

static void connect_arrays(reader *job) {
    for (int64_t r = 0, first = 0; r < job->ring_count; first += job->rings[r++].count) {
        job->rings[r].points = job->rings[r].count > 0 ? &job->points.points[first] : NULL;
    }
    for (int64_t s = 0, first = 0; s < job->shape_count; first += job->shapes[s++].ring_count) {
        job->shapes[s].rings = job->shapes[s].ring_count > 0 ? &job->rings[first] : NULL;
    }
}

gpyr_status gp_geojson_decode(gpyr_context *context, const void *data, int64_t size, int64_t width,
                              int64_t height, const gpyr_geojson_read_options *options,
                              gpyr_pyramid **pyramid) {
    const gpyr_geojson_read_options chosen = options ? *options : (gpyr_geojson_read_options){0};
    cJSON *root = NULL;
    GP_TRY(gp_json_parse(context, data, size, &root));
    reader job = {.property = chosen.label_property};
    gpyr_status status = read_features(context, &job, root);
    cJSON_Delete(root);
    if (status == GPYR_OK) {
        connect_arrays(&job);
        const gpyr_shapes shapes = {.items = job.shapes,
                                    .count = job.shape_count,
                                    .width = width,
                                    .height = height,
                                    .signed_labels = job.negative,
                                    .snap = chosen.snap};
        status = gpyr_modeler_build_from_shapes(context, &shapes, pyramid);
    }
    gp_free(job.shapes);
    gp_free(job.rings);
    gpyr_path_free(&job.points);
    return status;
}

gpyr_status gpyr_modeler_read_geojson(gpyr_context *context, const char *path, int64_t width,
                                      int64_t height, const gpyr_geojson_read_options *options,
                                      gpyr_pyramid **pyramid) {
    GP_TRY(GP_CHECK_RESERVED(context, options));
    int64_t pixels = 0;
    GP_TRY(gp_shape_check(context, 2, (const int64_t[]){height, width}, &pixels));
    gp_bytes bytes = {0};
    gpyr_status status = gp_file_read(context, path, &bytes);
    if (status == GPYR_OK) {
        status =
            gp_geojson_decode(context, bytes.data, bytes.size, width, height, options, pyramid);
    }
    gp_free(bytes.data);
    if (status != GPYR_OK) {
        gp_blame(context, "%s", path);
    }
    return status;
}
