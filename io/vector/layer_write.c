/* Features as a GeoPackage or a Shapefile, through GDAL. It writes into a new folder beside the
 * target, from which the files are copied when they are whole. */
#include "gmap/types.h"
#include "io/file/path.h"
#include "io/gdal/library.h"
#include "io/vector/features.h"
#include "levels/image/legend.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <unistd.h>

#define CALLS(F)                                                                                   \
    F(void *, GDALDatasetCreateLayer, void *dataset, const char *name, void *system, int type,     \
      const char *const *options)                                                                  \
    F(int, GDALDatasetStartTransaction, void *dataset, int force)                                  \
    F(int, GDALDatasetCommitTransaction, void *dataset)                                            \
    F(void *, OGR_Fld_Create, const char *name, int type)                                          \
    F(void, OGR_Fld_SetSubType, void *field, int type)                                             \
    F(void, OGR_Fld_Destroy, void *field)                                                          \
    F(int, OGR_L_CreateField, void *layer, void *field, int roughly)                               \
    F(void *, OGR_L_GetLayerDefn, void *layer)                                                     \
    F(int, OGR_L_CreateFeature, void *layer, void *feature)                                        \
    F(void *, OGR_F_Create, void *fields)                                                          \
    F(void, OGR_F_SetFieldInteger64, void *feature, int index, int64_t value)                      \
    F(void, OGR_F_SetFieldDouble, void *feature, int index, double value)                          \
    F(void, OGR_F_SetFieldString, void *feature, int index, const char *value)                     \
    F(int, OGR_F_SetGeometryDirectly, void *feature, void *geometry)                               \
    F(void, OGR_F_Destroy, void *feature)                                                          \
    F(int, OGR_G_CreateFromWkb, const void *bytes, void *system, void **geometry, int size)
GP_GDAL_TABLE(calls, CALLS)

enum { INTEGER = 0, REAL = 2, STRING = 4, INTEGER64 = 12, BOOLEAN = 1 };
enum { POLYGON = 3, MULTIPOLYGON = 6 };

typedef struct writer {
    gpyr_context *context;
    gp_gdal gdal;
    calls c;
} writer;

static gpyr_status begin(gpyr_context *context, writer *w) {
    w->context = context;
    GP_TRY(gp_gdal_begin(context, "a GeoPackage or a Shapefile", &w->gdal));
    /* So that the same input gives the same bytes. */
    w->gdal.call.CPLSetThreadLocalConfigOption("OGR_CURRENT_DATE", "2000-01-01T00:00:00.000Z");
    const gpyr_status status = calls_bind(context, &w->gdal, &w->c);
    if (status != GPYR_OK) {
        gp_gdal_end(&w->gdal);
    }
    return status;
}

static gpyr_status require(const writer *w, bool done) {
    return done ? GPYR_OK : gp_gdal_fail(w->context, &w->gdal, GPYR_ERROR_FILE, "cannot write");
}

/* How much of a path comes before its extension. */
static int stem_length(const char *path) {
    const char *dot = strrchr(gp_path_leaf(path), '.');
    return (int)(dot ? (size_t)(dot - path) : strlen(path));
}

static gpyr_status make_folder(gpyr_context *context, gp_feature_file *file) {
    char pattern[PATH_MAX];
    if (snprintf(pattern, sizeof pattern, "%.*s.gpyr-XXXXXX", (int)gp_folder_length(file->path),
                 file->path) >= PATH_MAX - 32) {
        return gp_file_fail(context, "write", ENAMETOOLONG);
    }
    char *folder = gp_gdal_local_path(context, pattern);
    GP_TRY(folder ? GPYR_OK : GPYR_ERROR_MEMORY);
    if (!mkdtemp(folder)) {
        const int error = errno;
        gp_free(folder);
        return gp_file_fail(context, "write", error);
    }
    file->folder = folder;
    return GPYR_OK;
}

static gpyr_status make_layer(const writer *w, gp_feature_file *file) {
    static const char *const shapefile[] = {"ENCODING=UTF-8", "DBF_DATE_LAST_UPDATE=2000-01-01",
                                            NULL};
    const bool package = file->format == GP_GEOPACKAGE;
    void *driver = NULL, *system = NULL;
    char path[PATH_MAX], name[NAME_MAX + 1];
    GP_TRY(gp_gdal_driver(w->context, &w->gdal, package ? "GPKG" : "ESRI Shapefile", &driver));
    GP_TRY(make_folder(w->context, file));
    (void)snprintf(path, sizeof path, "%s/part.%s", file->folder, package ? "gpkg" : "shp");
    file->dataset = w->gdal.call.GDALCreate(driver, path, 0, 0, 0, 0, NULL);
    GP_TRY(require(w, file->dataset));

    const char *wkt = file->world ? gp_legend_texts(file->frame->legend).crs : NULL;
    const int epsg = file->world ? file->frame->metadata.epsg : 0;
    GP_TRY(gp_gdal_system(w->context, &w->gdal, wkt || epsg > 0 || !package ? wkt : GP_LOCAL_SYSTEM,
                          epsg, &system));
    /* GeoPackage keeps names that start with "gpkg" for itself. */
    const char *stem = gp_path_leaf(file->path);
    const bool fit = strncmp(stem, "gpkg", 4) != 0 && *stem != '.';
    (void)snprintf(name, sizeof name, "%s%.*s", fit ? "" : "layer_", stem_length(stem), stem);
    file->layer = w->c.GDALDatasetCreateLayer(file->dataset, package ? name : "part", system,
                                              file->multi ? MULTIPOLYGON : POLYGON,
                                              package ? NULL : shapefile);
    const gpyr_status status = require(w, file->layer);
    if (system) {
        w->gdal.call.OSRRelease(system);
    }
    return status;
}

static gpyr_status make_fields(const writer *w, const gp_feature_file *file,
                               const gpyr_table *schema) {
    for (const gpyr_column *it = schema->columns; it < schema->columns + schema->count; it++) {
        const int number = gp_type_is_float(it->type) ? REAL : INTEGER64;
        const int other = it->kind == GPYR_COLUMN_FLAG ? INTEGER : STRING;
        void *field =
            w->c.OGR_Fld_Create(it->name, it->kind == GPYR_COLUMN_NUMBER ? number : other);
        w->c.OGR_Fld_SetSubType(field, it->kind == GPYR_COLUMN_FLAG ? BOOLEAN : 0);
        const int fault = w->c.OGR_L_CreateField(file->layer, field, true);
        w->c.OGR_Fld_Destroy(field);
        GP_TRY(require(w, fault == 0));
    }
    return require(w, file->format != GP_GEOPACKAGE ||
                          w->c.GDALDatasetStartTransaction(file->dataset, false) == 0);
}

gpyr_status gp_layer_open(gpyr_context *context, gp_feature_file *file, const gpyr_table *schema) {
    writer w;
    GP_TRY(begin(context, &w));
    gpyr_status status = make_layer(&w, file);
    status = status == GPYR_OK ? make_fields(&w, file, schema) : status;
    gp_gdal_end(&w.gdal);
    return status;
}

static void put_count(gp_printer *out, int64_t count) {
    gp_put_bytes(out, (const char *)&(uint32_t){(uint32_t)count}, sizeof(uint32_t));
}

/* Well-known binary may be in the machine's own byte order, if it says which that is. */
static void put_header(gp_printer *out, int type, int64_t count) {
    gp_put_bytes(out, (const char *)&(uint16_t){1}, 1);
    put_count(out, type);
    put_count(out, count);
}

static void put_geometry(gp_printer *out, const gp_feature_file *file, const gp_features *batch,
                         int64_t row) {
    const int64_t first = gp_first_polygon(batch, row), end = gp_first_polygon(batch, row + 1);
    if (file->multi) {
        put_header(out, MULTIPOLYGON, end - first);
    }
    for (const gpyr_polygon *it = batch->polygons + first; it < batch->polygons + end; it++) {
        put_header(out, POLYGON, it->ring_count);
        for (int64_t r = 0; r < it->ring_count; r++) {
            put_count(out, it->rings[r].count + 1);
            for (int64_t i = 0; i <= it->rings[r].count; i++) {
                const gpyr_point point = gp_written_corner(file, &it->rings[r], i);
                gp_put_bytes(out, (const char *)(double[]){point.x, point.y}, 2 * sizeof(double));
            }
        }
    }
}

/* A Shapefile's field of 18 characters is the widest that GDAL reads back as an integer. */
static gpyr_status set_integer(const writer *w, const gp_feature_file *file, void *feature,
                               int field, const gpyr_column *column, int64_t row) {
    const int64_t value = (int64_t)gp_integer_get(column->type, column->values, row);
    const bool is_signed = gp_type_is_signed(column->type);
    const bool wide =
        value >= INT64_C(1000000000000000000) || value <= -INT64_C(100000000000000000);
    if ((!is_signed && value < 0) || (file->format == GP_SHAPEFILE && wide)) {
        const gp_digits digits = gp_format_label((gpyr_label)value, is_signed);
        return GP_FAIL(w->context, GPYR_ERROR_ARGUMENT,
                       "this format cannot hold the %.60s %s; GeoJSON can", column->name,
                       digits.text);
    }
    w->c.OGR_F_SetFieldInteger64(feature, field, value);
    return GPYR_OK;
}

static gpyr_status fill_feature(const writer *w, const gp_feature_file *file,
                                const gp_features *batch, int64_t row, gp_printer *scratch,
                                void *feature) {
    for (int k = 0; k < batch->properties->count; k++) {
        const gpyr_column *it = &batch->properties->columns[k];
        if (it->present && !it->present[row]) {
            continue;
        }
        if (it->kind == GPYR_COLUMN_TEXT) {
            w->c.OGR_F_SetFieldString(feature, k, gp_row_text(it, row));
        } else if (it->kind == GPYR_COLUMN_LIST) {
            scratch->size = 0;
            gp_put_json_cell(scratch, it, row);
            gp_put_bytes(scratch, "", 1);
            GP_TRY(scratch->status);
            w->c.OGR_F_SetFieldString(feature, k, scratch->text);
        } else if (gp_type_is_float(it->type)) {
            w->c.OGR_F_SetFieldDouble(feature, k, gp_real_get(it->type, it->values, row));
        } else {
            GP_TRY(set_integer(w, file, feature, k, it, row));
        }
    }
    scratch->size = 0;
    put_geometry(scratch, file, batch, row);
    GP_TRY(scratch->status);
    if (scratch->size > INT_MAX) {
        return GP_FAIL(w->context, GPYR_ERROR_LIMIT,
                       "a feature passes this format's limit of 2 GiB");
    }
    void *geometry = NULL;
    return require(
        w, w->c.OGR_G_CreateFromWkb(scratch->text, NULL, &geometry, (int)scratch->size) == 0 &&
               w->c.OGR_F_SetGeometryDirectly(feature, geometry) == 0 &&
               w->c.OGR_L_CreateFeature(file->layer, feature) == 0);
}

gpyr_status gp_layer_write(gpyr_context *context, const gp_feature_file *file,
                           const gp_features *batch) {
    writer w;
    GP_TRY(begin(context, &w));
    gp_printer scratch = {.context = context};
    gpyr_status status = GPYR_OK;
    for (int64_t row = 0; status == GPYR_OK && row < batch->properties->rows; row++) {
        void *feature = w.c.OGR_F_Create(w.c.OGR_L_GetLayerDefn(file->layer));
        status =
            feature ? fill_feature(&w, file, batch, row, &scratch, feature) : require(&w, false);
        w.c.OGR_F_Destroy(feature);
        if (status == GPYR_OK && row % 4096 == 0) {
            status = gp_progress(context, "writing", row, batch->properties->rows);
        }
    }
    gp_free(scratch.text);
    gp_gdal_end(&w.gdal);
    return status;
}

/* Copies one of GDAL's files to the disk beside its target. It opens no output if there is none. */
static gpyr_status stage(gpyr_context *context, const char *from, const char *to, bool needed,
                         gp_output *output) {
    FILE *source = fopen(from, "rbe");
    if (!source) {
        return errno == ENOENT && !needed ? GPYR_OK : gp_file_fail(context, "write", errno);
    }
    gpyr_status status = gp_output_open(context, to, output);
    char bytes[1 << 16];
    for (size_t size = 1; status == GPYR_OK && size > 0;) {
        size = fread(bytes, 1, sizeof bytes, source);
        if (ferror(source) || fwrite(bytes, 1, size, output->stream) != size) {
            status = gp_file_fail(context, "write", errno);
        }
    }
    (void)fclose(source);
    return status == GPYR_OK ? gp_output_sync(context, output) : status;
}

/* No file is replaced until all are on the disk, so that a failure leaves the old ones together. */
static gpyr_status publish(gpyr_context *context, const gp_feature_file *file) {
    static const char *const parts[] = {"shp", "dbf", "shx", "prj", "cpg", "qix", "sbn", "sbx"};
    const bool package = file->format == GP_GEOPACKAGE;
    gp_output outputs[GP_LENGTH(parts)] = {0};
    char from[PATH_MAX], to[GP_LENGTH(parts)][PATH_MAX + 8];
    gpyr_status status = GPYR_OK;
    size_t count = 0;
    for (; status == GPYR_OK && count < (package ? 1 : GP_LENGTH(parts)); count++) {
        (void)snprintf(from, sizeof from, "%s/part.%s", file->folder,
                       package ? "gpkg" : parts[count]);
        (void)snprintf(to[count], sizeof *to, "%.*s.%s", stem_length(file->path), file->path,
                       parts[count]);
        status = stage(context, from, count ? to[count] : file->path, count == 0, &outputs[count]);
    }
    while (count-- > 0) {
        /* An old file that has no successor would be out of date. */
        if (status == GPYR_OK && !outputs[count].stream && unlink(to[count]) && errno != ENOENT) {
            status = gp_file_fail(context, "write", errno);
        }
        status = gp_output_close(context, &outputs[count], status);
    }
    return status;
}

static void remove_folder(const char *path) {
    DIR *folder = opendir(path);
    for (const struct dirent *it = NULL; folder && (it = readdir(folder));) {
        (void)unlinkat(dirfd(folder), it->d_name, 0);
    }
    if (folder) {
        (void)closedir(folder);
    }
    (void)rmdir(path);
}

gpyr_status gp_layer_close(gpyr_context *context, gp_feature_file *file, gpyr_status status) {
    writer w;
    const gpyr_status begun = file->dataset ? begin(context, &w) : GPYR_OK;
    if (file->dataset && begun == GPYR_OK) {
        if (status == GPYR_OK && file->format == GP_GEOPACKAGE) {
            status = require(&w, w.c.GDALDatasetCommitTransaction(file->dataset) == 0);
        }
        w.gdal.call.GDALClose(file->dataset);
        status = status == GPYR_OK ? require(&w, !gp_gdal_failed(&w.gdal)) : status;
        gp_gdal_end(&w.gdal);
    }
    status = status == GPYR_OK ? begun : status;
    status = status == GPYR_OK ? publish(context, file) : status;
    if (file->folder) {
        remove_folder(file->folder);
    }
    gp_free(file->folder);
    file->folder = file->dataset = file->layer = NULL;
    return status;
}
