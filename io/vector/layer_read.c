/* One layer of a GeoPackage or a Shapefile, through GDAL. */
#include "io/gdal/library.h"
#include "io/vector/drawing.h"

#include <math.h>

#define CALLS(F)                                                                                   \
    F(int, GDALDatasetGetLayerCount, void *dataset)                                                \
    F(void *, GDALDatasetGetLayer, void *dataset, int index)                                       \
    F(const char *, OGR_L_GetName, void *layer)                                                    \
    F(int, OGR_L_GetGeomType, void *layer)                                                         \
    F(void *, OGR_L_GetSpatialRef, void *layer)                                                    \
    F(void *, OGR_L_GetLayerDefn, void *layer)                                                     \
    F(const char *, OGR_L_GetFIDColumn, void *layer)                                               \
    F(void *, OGR_L_GetNextFeature, void *layer)                                                   \
    F(int, OGR_FD_GetFieldIndex, void *fields, const char *name)                                   \
    F(void *, OGR_FD_GetFieldDefn, void *fields, int index)                                        \
    F(int, OGR_FD_GetFieldCount, void *fields)                                                     \
    F(const char *, OGR_Fld_GetNameRef, void *field)                                               \
    F(int, OGR_Fld_GetType, void *field)                                                           \
    F(int64_t, OGR_F_GetFID, void *feature)                                                        \
    F(const char *, OGR_F_GetFieldAsString, void *feature, int index)                              \
    F(double, OGR_F_GetFieldAsDouble, void *feature, int index)                                    \
    F(void *, OGR_F_GetGeometryRef, void *feature)                                                 \
    F(void, OGR_F_Destroy, void *feature)                                                          \
    F(void *, OGR_G_GetLinearGeometry, void *geometry, double step, char **options)                \
    F(int, OGR_G_HasCurveGeometry, void *geometry, int truly)                                      \
    F(const char *, OGR_G_GetGeometryName, void *geometry)                                         \
    F(int, OGR_G_GetDimension, void *geometry)                                                     \
    F(int, OGR_G_GetGeometryCount, void *geometry)                                                 \
    F(void *, OGR_G_GetGeometryRef, void *geometry, int index)                                     \
    F(int, OGR_G_GetPointCount, void *geometry)                                                    \
    F(double, OGR_G_GetX, void *geometry, int index)                                               \
    F(double, OGR_G_GetY, void *geometry, int index)                                               \
    F(void, OGR_G_DestroyGeometry, void *geometry)                                                 \
    F(int, OSRIsLocal, void *system)                                                               \
    F(const char *, OSRGetName, void *system)                                                      \
    F(int, OSRExportToWktEx, void *system, char **text, const char *const *options)
GP_GDAL_TABLE(calls, CALLS)

enum { NO_GEOMETRY = 100, REAL_FIELD = 2, BY_POSITION = -1, BY_ID = -2, MOST_NESTING = 8 };

typedef struct reader {
    gpyr_context *context;
    gp_gdal gdal;
    calls c;
    gp_drawing *drawing;
    void *layer, *fields;
    int label, name, nodata; /* fields; negative for none */
} reader;

static gpyr_status choose_layer(reader *job, void *dataset) {
    const char *wanted = NULL;
    GP_TRY(gp_drawing_choice(job->context, job->drawing, "layer", &wanted));
    char names[600] = "";
    int matches = 0;
    for (int k = 0; k < job->c.GDALDatasetGetLayerCount(dataset); k++) {
        void *layer = job->c.GDALDatasetGetLayer(dataset, k);
        if (job->c.OGR_L_GetGeomType(layer) != NO_GEOMETRY) {
            const char *name = job->c.OGR_L_GetName(layer);
            const size_t used = strlen(names);
            (void)snprintf(names + used, sizeof names - used, "%s%s", used ? ", " : "", name);
            if (!wanted || strcmp(name, wanted) == 0) {
                job->layer = layer;
                matches++;
            }
        }
    }
    if (!*names) {
        return GP_MALFORMED(job->context, "it has no layer of geometries");
    }
    return matches == 1 ? GPYR_OK
                        : GP_FAIL(job->context, GPYR_ERROR_ARGUMENT,
                                  "choose one of its layers with --select layer=NAME: %s", names);
}

static gpyr_status choose_fields(reader *job) {
    const calls *c = &job->c;
    const char *wanted = job->drawing->property;
    job->fields = c->OGR_L_GetLayerDefn(job->layer);
    job->label = c->OGR_FD_GetFieldIndex(job->fields, wanted ? wanted : "label");
    /* Our own files have the label's meaning beside it. Elsewhere "name" is the feature's. */
    const bool is_ours = job->label >= 0 &&
                         job->label == c->OGR_FD_GetFieldIndex(job->fields, "label") &&
                         (c->OGR_FD_GetFieldIndex(job->fields, "region") >= 0 ||
                          c->OGR_FD_GetFieldIndex(job->fields, "regions") >= 0);
    job->name = is_ours ? c->OGR_FD_GetFieldIndex(job->fields, "name") : -1;
    job->nodata = is_ours ? c->OGR_FD_GetFieldIndex(job->fields, "nodata") : -1;
    job->label =
        job->label < 0 && !wanted ? c->OGR_FD_GetFieldIndex(job->fields, "DN") : job->label;
    if (job->label >= 0 || (wanted && !*wanted)) {
        return GPYR_OK;
    }
    if (wanted && strcmp(wanted, c->OGR_L_GetFIDColumn(job->layer)) == 0) {
        job->label = BY_ID;
        return GPYR_OK;
    }
    char names[600] = "";
    for (int k = 0; k < c->OGR_FD_GetFieldCount(job->fields); k++) {
        const size_t used = strlen(names);
        (void)snprintf(names + used, sizeof names - used, "%s%s", used ? ", " : "",
                       c->OGR_Fld_GetNameRef(c->OGR_FD_GetFieldDefn(job->fields, k)));
    }
    if (wanted) {
        return GP_MALFORMED(job->context, "it has no field \"%.100s\"; its fields are: %s", wanted,
                            names);
    }
    if (*names) {
        gp_note(job->context,
                "the labels are the features' positions from 1; --label-property takes them from "
                "a field: %s",
                names);
    }
    return GPYR_OK;
}

/* A GeoPackage names a system even where it has none. */
static gpyr_status read_system(reader *job) {
    void *system = job->c.OGR_L_GetSpatialRef(job->layer);
    const char *name = system ? job->c.OSRGetName(system) : NULL;
    if (!system || job->c.OSRIsLocal(system) || (name && strncmp(name, "Undefined", 9) == 0)) {
        return GPYR_OK;
    }
    char *text = NULL;
    gpyr_status status =
        job->c.OSRExportToWktEx(system, &text, (const char *const[]){"FORMAT=WKT2_2018", NULL}) == 0
            ? GPYR_OK
            : gp_gdal_fail(job->context, &job->gdal, GPYR_ERROR_FORMAT, "its system is not valid");
    if (status == GPYR_OK) {
        job->drawing->system = gp_duplicate(job->context, text, 1, strlen(text) + 1);
        status = job->drawing->system ? GPYR_OK : GPYR_ERROR_MEMORY;
    }
    job->gdal.call.VSIFree(text);
    return status;
}

static gpyr_status read_polygon(const reader *job, void *polygon) {
    const calls *c = &job->c;
    GP_TRY(gp_draw_shape(job->context, job->drawing));
    for (int r = 0; r < c->OGR_G_GetGeometryCount(polygon); r++) {
        void *ring = c->OGR_G_GetGeometryRef(polygon, r);
        GP_TRY(gp_add_ring(job->context, &job->drawing->list));
        for (int i = 0, count = c->OGR_G_GetPointCount(ring); i < count; i++) {
            GP_TRY(gp_add_corner(job->context, &job->drawing->list, c->OGR_G_GetX(ring, i),
                                 c->OGR_G_GetY(ring, i)));
        }
    }
    return GPYR_OK;
}

static gpyr_status read_geometry(const reader *job, void *geometry) {
    const calls *c = &job->c;
    void *parts[MOST_NESTING] = {geometry};
    int next[MOST_NESTING] = {0};
    for (int depth = 0; depth >= 0;) {
        void *it = parts[depth];
        const char *kind = c->OGR_G_GetGeometryName(it);
        if (c->OGR_G_GetDimension(it) < 2) {
            ++*(c->OGR_G_GetDimension(it) == 0 ? &job->drawing->points : &job->drawing->lines);
        } else if (strcmp(kind, "POLYGON") == 0 || strcmp(kind, "TRIANGLE") == 0) {
            GP_TRY(read_polygon(job, it));
        } else if (depth + 1 == MOST_NESTING) {
            return GP_MALFORMED(job->context, "its collections are nested too deeply");
        } else if (next[depth] < c->OGR_G_GetGeometryCount(it)) {
            parts[depth + 1] = c->OGR_G_GetGeometryRef(it, next[depth]++);
            next[++depth] = 0;
            continue;
        }
        depth--;
    }
    return GPYR_OK;
}

static gpyr_status read_class(const reader *job, void *feature) {
    const calls *c = &job->c;
    gp_digits digits = gp_format_label((gpyr_label)c->OGR_F_GetFID(feature), true);
    if (job->label < 0) {
        return gp_draw_class(job->context, job->drawing, job->label == BY_ID ? digits.text : NULL,
                             NULL, NULL);
    }
    void *field = c->OGR_FD_GetFieldDefn(job->fields, job->label);
    /* The text of a number lasts only until the next is asked for. */
    char name[1024];
    (void)snprintf(name, sizeof name, "%s",
                   job->name < 0 ? "" : c->OGR_F_GetFieldAsString(feature, job->name));
    const char *value = c->OGR_F_GetFieldAsString(feature, job->label);
    gpyr_status status = GPYR_OK;
    if (*value && c->OGR_Fld_GetType(field) == REAL_FIELD) {
        const double real = c->OGR_F_GetFieldAsDouble(feature, job->label);
        const bool whole = real == floor(real) && fabs(real) <= 0x1p53;
        status = whole ? GPYR_OK : GP_MALFORMED(job->context, "%.40s is not an integer", value);
        digits = gp_format_label(whole ? (gpyr_label)(int64_t)real : 0, true);
        value = digits.text;
    }
    status =
        status == GPYR_OK ? gp_draw_class(job->context, job->drawing, value, name, NULL) : status;
    if (status == GPYR_ERROR_FORMAT) {
        gp_blame(job->context, "field \"%.100s\"", c->OGR_Fld_GetNameRef(field));
    }
    if (status == GPYR_OK && job->nodata >= 0 &&
        c->OGR_F_GetFieldAsDouble(feature, job->nodata) == 1) {
        gp_draw_nodata(job->drawing);
    }
    return status;
}

static gpyr_status read_feature(const reader *job, void *feature) {
    void *geometry = job->c.OGR_F_GetGeometryRef(feature);
    void *straight = geometry && job->c.OGR_G_HasCurveGeometry(geometry, false)
                         ? job->c.OGR_G_GetLinearGeometry(geometry, 0, NULL)
                         : NULL;
    const int64_t before = job->drawing->list.count;
    const gpyr_status status =
        geometry ? read_geometry(job, straight ? straight : geometry) : GPYR_OK;
    job->c.OGR_G_DestroyGeometry(straight);
    return status == GPYR_OK && job->drawing->list.count > before ? read_class(job, feature)
                                                                  : status;
}

static gpyr_status read_dataset(reader *job, void *dataset) {
    GP_TRY(choose_layer(job, dataset));
    GP_TRY(choose_fields(job));
    GP_TRY(read_system(job));
    job->gdal.call.CPLErrorReset();
    for (;;) {
        /* A damaged feature comes with an error and without its geometry. */
        void *feature = job->c.OGR_L_GetNextFeature(job->layer);
        job->drawing->feature++;
        gpyr_status status =
            gp_gdal_failed(&job->gdal)
                ? gp_gdal_fail(job->context, &job->gdal, GPYR_ERROR_FORMAT, "it is damaged")
                : GPYR_OK;
        status = feature && status == GPYR_OK ? read_feature(job, feature) : status;
        if (status != GPYR_OK) {
            gp_blame(job->context, "feature %" PRId64, job->drawing->feature);
        }
        if (!feature) {
            return status;
        }
        job->c.OGR_F_Destroy(feature);
        GP_TRY(status);
    }
}

gpyr_status gp_read_layer(gpyr_context *context, const char *path, gp_drawing *drawing) {
    static const char *const drivers[] = {"GPKG", "ESRI Shapefile", NULL};
    reader job = {.context = context, .drawing = drawing, .label = BY_POSITION};
    void *dataset = NULL;
    GP_TRY(gp_gdal_begin(context, "a GeoPackage or a Shapefile", &job.gdal));
    gpyr_status status = calls_bind(context, &job.gdal, &job.c);
    if (status == GPYR_OK) {
        status = gp_gdal_open(context, &job.gdal, path, GP_GDAL_VECTOR, drivers, &dataset);
    }
    if (status == GPYR_OK) {
        status = read_dataset(&job, dataset);
        job.gdal.call.GDALClose(dataset);
    }
    gp_gdal_end(&job.gdal);
    return status == GPYR_OK ? gp_drawing_finish(context, drawing) : status;
}
