/* From a GeoJSON document (RFC 7946) to a drawing. QuPath's has a class under "classification", and
 * a "plane" in each geometry that is not on the first. */
#include "io/text/decimal.h"
#include "io/vector/drawing.h"

#define CLASS_NAME "classification.name"

enum { PLANE_AXES = 2 };
static const char *const plane_axes[PLANE_AXES] = {"z", "t"};

typedef struct reader {
    gp_drawing *drawing;
    const char *property;
    int64_t plane[PLANE_AXES]; /* the one to read, or GPYR_NONE where none was chosen */
    int64_t least[PLANE_AXES], most[PLANE_AXES]; /* of the polygons */
    bool some_on_plane;
} reader;

static const char *type_of(const cJSON *object) {
    const char *type = cJSON_GetStringValue(gp_json_member(object, "type"));
    return type ? type : "";
}

static bool has_type(const cJSON *object, const char *type) {
    return strcmp(type_of(object), type) == 0;
}

static gpyr_status read_ring(gpyr_context *context, gp_shape_list *list, const cJSON *ring) {
    GP_TRY(gp_json_require_array(context, ring, "a ring"));
    GP_TRY(gp_add_ring(context, list));
    for (const cJSON *position = ring->child; position; position = position->next) {
        double x = 0, y = 0;
        GP_TRY(gp_json_position(context, position, &x, &y));
        GP_TRY(gp_add_corner(context, list, x, y));
    }
    const int64_t count = list->rings[list->ring_count - 1].count;
    return count == 1 || count == 2 ? GP_MALFORMED(context, "a ring needs at least three corners")
                                    : GPYR_OK;
}

static gpyr_status read_polygon(gpyr_context *context, gp_drawing *drawing, const cJSON *rings) {
    GP_TRY(gp_json_require_array(context, rings, "the coordinates of a polygon"));
    GP_TRY(gp_draw_shape(context, drawing));
    for (const cJSON *ring = rings->child; ring; ring = ring->next) {
        GP_TRY(read_ring(context, &drawing->list, ring));
    }
    return GPYR_OK;
}

static gpyr_status read_part(gpyr_context *context, gp_drawing *drawing, const cJSON *geometry) {
    const cJSON *coordinates = gp_json_member(geometry, "coordinates");
    if (has_type(geometry, "Polygon")) {
        return read_polygon(context, drawing, coordinates);
    }
    if (has_type(geometry, "Point") || has_type(geometry, "MultiPoint")) {
        drawing->points++;
    } else if (has_type(geometry, "LineString") || has_type(geometry, "MultiLineString")) {
        drawing->lines++;
    } else if (has_type(geometry, "MultiPolygon")) {
        GP_TRY(gp_json_require_array(context, coordinates, "the coordinates of a MultiPolygon"));
        for (const cJSON *polygon = coordinates->child; polygon; polygon = polygon->next) {
            GP_TRY(read_polygon(context, drawing, polygon));
        }
    } else {
        return GP_MALFORMED(context,
                            "the geometry's type is \"%.40s\", not Polygon or MultiPolygon",
                            type_of(geometry));
    }
    return GPYR_OK;
}

static gpyr_status read_geometry(gpyr_context *context, gp_drawing *drawing,
                                 const cJSON *geometry) {
    if (!has_type(geometry, "GeometryCollection")) {
        return read_part(context, drawing, geometry);
    }
    const cJSON *parts = gp_json_member(geometry, "geometries");
    GP_TRY(gp_json_require_array(context, parts, "\"geometries\""));
    for (const cJSON *part = parts->child; part; part = part->next) {
        GP_TRY(read_part(context, drawing, part));
    }
    return GPYR_OK;
}

static const cJSON *property_of(const cJSON *feature, const char *path) {
    const cJSON *value = gp_json_find(gp_json_member(feature, "properties"), path);
    return cJSON_IsNull(value) ? NULL : value;
}

/* QuPath gives [red, green, blue] or, before 0.4, the three in one integer. */
static void read_color(const cJSON *feature, uint8_t color[4]) {
    const cJSON *packed = property_of(feature, "classification.colorRGB");
    const cJSON *list = property_of(feature, "classification.color");
    for (int k = 0; k < 3; k++) {
        const cJSON *item = cJSON_IsArray(list) ? cJSON_GetArrayItem(list, k) : packed;
        if (item && cJSON_IsNumber(item)) {
            color[k] = (uint8_t)((unsigned)item->valueint >> (item == packed ? 16 - 8 * k : 0));
            color[3] = UINT8_MAX;
        }
    }
}

/* A class of QuPath's may be a list, such as ["Tumor", "Positive"], or be missing. */
static gpyr_status read_unnamed_class(gpyr_context *context, gp_drawing *drawing,
                                      const cJSON *feature, const uint8_t color[4]) {
    const cJSON *parts = property_of(feature, "classification.names");
    gp_printer name = {.context = context};
    for (const cJSON *part = parts ? parts->child : NULL; part; part = part->next) {
        gp_put(&name, name.size > 0 ? ": " : "");
        gp_put(&name, cJSON_IsString(part) ? part->valuestring : "");
    }
    gp_put(&name, name.size > 0 ? "" : "Unclassified");
    gp_put_bytes(&name, "", 1);
    const gpyr_status status = name.status == GPYR_OK
                                   ? gp_draw_class(context, drawing, name.text, NULL, color)
                                   : name.status;
    gp_free(name.text);
    return status;
}

static gpyr_status read_class(gpyr_context *context, const reader *job, const cJSON *feature) {
    uint8_t color[4] = {0};
    read_color(feature, color);
    const bool found = property_of(feature, job->property) != NULL;
    if (!found && strcmp(job->property, CLASS_NAME) == 0) {
        return read_unnamed_class(context, job->drawing, feature, color);
    }
    /* Our own files have the label's meaning beside it. Elsewhere "name" is the feature's. */
    const bool is_ours = strcmp(job->property, "label") == 0 &&
                         (property_of(feature, "region") || property_of(feature, "regions"));
    const bool outside = !found && strcmp(job->property, "id") == 0;
    GP_TRY(gp_draw_class_of(
        context, job->drawing, outside ? feature : gp_json_member(feature, "properties"),
        job->property, is_ours ? cJSON_GetStringValue(property_of(feature, "name")) : NULL, color));
    const cJSON *nodata = is_ours ? property_of(feature, "nodata") : NULL;
    /* By way of a Shapefile, true becomes 1. */
    if (cJSON_IsTrue(nodata) || cJSON_GetNumberValue(nodata) == 1) {
        gp_draw_nodata(job->drawing);
    }
    return GPYR_OK;
}

static gpyr_status find_plane(gpyr_context *context, reader *job, const cJSON *geometry,
                              bool *chosen) {
    *chosen = true;
    for (int k = 0; k < PLANE_AXES; k++) {
        const cJSON *item = gp_json_member(gp_json_member(geometry, "plane"), plane_axes[k]);
        int64_t place = 0;
        GP_TRY(item ? gp_json_integer(context, item, "its plane", &place) : GPYR_OK);
        job->least[k] = gp_min(job->least[k], place);
        job->most[k] = gp_max(job->most[k], place);
        *chosen &= job->plane[k] == GPYR_NONE || job->plane[k] == place;
    }
    job->some_on_plane |= *chosen;
    return GPYR_OK;
}

/* A feature on another plane still gives its class, so that all planes number them alike. */
static gpyr_status read_feature(gpyr_context *context, reader *job, const cJSON *feature) {
    const cJSON *geometry = gp_json_member(feature, "geometry");
    if (!geometry && !gp_json_member(feature, "coordinates") &&
        !gp_json_member(feature, "geometries")) {
        return GP_MALFORMED(context, "it has no \"geometry\"");
    }
    geometry = geometry ? geometry : feature;
    gp_shape_list *list = &job->drawing->list;
    const gp_shape_list before = *list;
    GP_TRY(cJSON_IsNull(geometry) ? GPYR_OK : read_geometry(context, job->drawing, geometry));
    if (list->count == before.count) {
        return GPYR_OK;
    }
    bool chosen = false;
    GP_TRY(find_plane(context, job, geometry, &chosen));
    if (!chosen) {
        list->count = before.count;
        list->ring_count = before.ring_count;
        list->points.count = before.points.count;
    }
    return read_class(context, job, feature);
}

static gpyr_status choose_plane(gpyr_context *context, reader *job) {
    for (const char *text = job->drawing->select; text; text = *text ? text + 1 : NULL) {
        const int axis = *text == 't';
        const bool known = *text == *plane_axes[axis] && text[1] == '=';
        text += known ? 2 : 0;
        if (!known || !gp_scan_count(&text, &job->plane[axis]) || (*text && *text != ',')) {
            return GP_FAIL(context, GPYR_ERROR_USAGE,
                           "for GeoJSON --select takes z=N, t=N or both, not '%.200s'",
                           job->drawing->select);
        }
    }
    return GPYR_OK;
}

static gpyr_status require_one_plane(gpyr_context *context, const reader *job) {
    for (int k = 0; k < PLANE_AXES && job->least[k] <= job->most[k]; k++) {
        const bool outside = job->plane[k] < job->least[k] || job->plane[k] > job->most[k];
        if (job->plane[k] == GPYR_NONE && job->least[k] < job->most[k]) {
            return GP_FAIL(context, GPYR_ERROR_ARGUMENT,
                           "its polygons lie on the planes %s = %" PRId64 " to %" PRId64
                           "; choose one, as in --select %s=%" PRId64,
                           plane_axes[k], job->least[k], job->most[k], plane_axes[k],
                           job->least[k]);
        }
        if (job->plane[k] != GPYR_NONE && outside) {
            gp_note(context, "the polygons lie on the planes %s = %" PRId64 " to %" PRId64,
                    plane_axes[k], job->least[k], job->most[k]);
        }
    }
    if (job->drawing->select && !job->some_on_plane) {
        gp_note(context, "no polygon lies on the plane %.200s", job->drawing->select);
    }
    return GPYR_OK;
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
                              : GP_MALFORMED(context, "it is not GeoJSON, labelme's or COCO's: it "
                                                      "has no \"type\", \"shapes\" or \"images\"");
    }
    const cJSON *features = gp_json_member(root, "features");
    GP_TRY(gp_json_require_array(context, features, "\"features\""));
    *first = features->child;
    return GPYR_OK;
}

static bool any_has(const cJSON *first, const char *path) {
    while (first && !property_of(first, path)) {
        first = first->next;
    }
    return first != NULL;
}

static const char *default_property(gpyr_context *context, const cJSON *first) {
    if (any_has(first, "label")) {
        return "label";
    }
    if (any_has(first, CLASS_NAME) || any_has(first, "classification.names")) {
        return CLASS_NAME;
    }
    if (any_has(first, "DN")) {
        return "DN";
    }
    const cJSON *properties = gp_json_member(first, "properties");
    if (cJSON_IsObject(properties) && properties->child) {
        gp_note(context,
                "the labels are the features' positions from 1; --label-property takes them from "
                "a property, such as \"%.60s\"",
                properties->child->string);
    }
    return "";
}

/* The member of the 2008 specification, which GDAL writes for all but longitude and latitude. */
static gpyr_status read_system(gpyr_context *context, const cJSON *root, gp_drawing *drawing) {
    const char *name = cJSON_GetStringValue(gp_json_find(root, "crs.properties.name"));
    const cJSON *code = gp_json_find(root, "crs.properties.code");
    char text[32];
    if (!name && cJSON_IsNumber(code)) {
        (void)snprintf(text, sizeof text, "EPSG:%d", code->valueint);
        name = text;
    }
    if (name && strncmp(name, "LOCAL_CS", 8) != 0 && strncmp(name, "ENGCRS", 6) != 0) {
        drawing->system = gp_duplicate(context, name, 1, strlen(name) + 1);
        return drawing->system ? GPYR_OK : GPYR_ERROR_MEMORY;
    }
    drawing->maybe_degrees = !name;
    return GPYR_OK;
}

gpyr_status gp_read_geojson(gpyr_context *context, const cJSON *root, gp_drawing *drawing) {
    reader job = {drawing, drawing->property, .plane = {GPYR_NONE, GPYR_NONE},
                  .least = {INT64_MAX, INT64_MAX}, .most = {INT64_MIN, INT64_MIN}};
    const cJSON *first = NULL;
    GP_TRY(find_features(context, root, &first));
    GP_TRY(choose_plane(context, &job));
    GP_TRY(read_system(context, root, drawing));
    job.property = job.property ? job.property : default_property(context, first);
    drawing->in_pixels =
        any_has(first, "objectType") || any_has(first, "object_type") || any_has(first, "isLocked");
    drawing->plain = !drawing->in_pixels;
    for (const cJSON *feature = first; feature; feature = feature->next) {
        drawing->feature++;
        const gpyr_status status = read_feature(context, &job, feature);
        if (status != GPYR_OK) {
            gp_blame(context, "feature %" PRId64, drawing->feature);
            return status;
        }
    }
    return require_one_plane(context, &job);
}
