/* Rasters through GDAL. Bytes reach it as a file in its own memory, so pipes and gzip work. */
#include "io/gdal/raster.h"

#include "io/gdal/library.h"
#include "io/text/decimal.h"

#include <string.h>

#define CALLS(F)                                                                                   \
    F(void *, VSIFileFromMemBuffer, const char *name, void *data, uint64_t size, int owned)        \
    F(void *, VSIGetMemFileBuffer, const char *name, uint64_t *size, int taken)                    \
    F(int, VSIFCloseL, void *file)                                                                 \
    F(int, VSIUnlink, const char *name)                                                            \
    F(int, GDALGetRasterXSize, void *dataset)                                                      \
    F(int, GDALGetRasterYSize, void *dataset)                                                      \
    F(int, GDALGetRasterCount, void *dataset)                                                      \
    F(int, GDALGetGCPCount, void *dataset)                                                         \
    F(void *, GDALGetRasterBand, void *dataset, int band)                                          \
    F(int, GDALGetRasterDataType, void *band)                                                      \
    F(double, GDALGetRasterNoDataValue, void *band, int *found)                                    \
    F(void *, GDALGetRasterColorTable, void *band)                                                 \
    F(int, GDALGetColorEntryCount, void *table)                                                    \
    F(const short *, GDALGetColorEntry, void *table, int index)                                    \
    F(int, GDALRasterIO, void *band, int writing, int x, int y, int width, int height, void *data, \
      int data_width, int data_height, int type, int pixel_step, int row_step)                     \
    F(int, GDALGetGeoTransform, void *dataset, double *transform)                                  \
    F(void *, GDALGetSpatialRef, void *dataset)                                                    \
    F(int, GDALSetSpatialRef, void *dataset, void *system)                                         \
    F(int, OSRImportFromESRI, void *system, char **lines)                                          \
    F(int, OSRExportToWktEx, void *system, char **wkt, const char *const *options)                 \
    F(int, OSRIsGeographic, void *system)                                                          \
    F(int, OSRIsProjected, void *system)                                                           \
    F(double, OSRGetLinearUnits, void *system, char **name)                                        \
    F(double, OSRGetAngularUnits, void *system, char **name)                                       \
    F(const char *, OSRGetAuthorityName, void *system, const char *node)                           \
    F(const char *, OSRGetAuthorityCode, void *system, const char *node)                           \
    F(char **, CSLTokenizeString2, const char *text, const char *separators, int flags)

GP_GDAL_TABLE(calls, CALLS)

enum { BYTE = 1, DOUBLE = 7 };

typedef struct session {
    gpyr_context *context;
    gp_gdal gdal;
    calls c;
    char name[48]; /* of the file in memory */
    void *dataset;
    void *system; /* one that the session owns */
} session;

static gpyr_status begin(gpyr_context *context, const char *what, session *it) {
    *it = (session){.context = context};
    (void)snprintf(it->name, sizeof it->name, "/vsimem/gpyr-%p", (void *)it);
    GP_TRY(gp_gdal_begin(context, what, &it->gdal));
    const gpyr_status status = calls_bind(context, &it->gdal, &it->c);
    if (status != GPYR_OK) {
        gp_gdal_end(&it->gdal);
    }
    return status;
}

static void close_dataset(session *it) {
    if (it->dataset) {
        it->gdal.call.GDALClose(it->dataset);
    }
    it->dataset = NULL;
}

static gpyr_status end(session *it, gpyr_status status) {
    close_dataset(it);
    if (it->system) {
        it->gdal.call.OSRRelease(it->system);
    }
    (void)it->c.VSIUnlink(it->name);
    gp_gdal_end(&it->gdal);
    return status;
}

/* The name of the file in memory would mean nothing to the user, and differ between runs. */
static gpyr_status fail(const session *it, gpyr_status status, const char *otherwise) {
    if (strstr(it->gdal.call.CPLGetLastErrorMsg(), "/vsimem/")) {
        it->gdal.call.CPLErrorReset();
    }
    return gp_gdal_fail(it->context, &it->gdal, status, otherwise);
}

static gpyr_status open_memory(session *it, const char *const *drivers) {
    static const char *const no_siblings[] = {NULL};
    it->dataset = it->gdal.call.GDALOpenEx(it->name, GP_GDAL_RASTER, drivers, NULL, no_siblings);
    return it->dataset ? GPYR_OK : fail(it, GPYR_ERROR_FORMAT, "the header is damaged");
}

static gpyr_status open_raster(session *it, const gp_raster *raster) {
    /* As floats, which GDAL would choose, large labels would be rounded. */
    it->gdal.call.CPLSetThreadLocalConfigOption("AAIGRID_DATATYPE", "Float64");
    it->gdal.call.CPLSetThreadLocalConfigOption("GRASSASCIIGRID_DATATYPE", "Float64");
    if (raster->path) { /* reading alone writes no .aux.xml */
        it->gdal.call.CPLSetThreadLocalConfigOption("GDAL_PAM_ENABLED", "YES");
        return gp_gdal_open(it->context, &it->gdal, raster->path, GP_GDAL_RASTER, raster->drivers,
                            &it->dataset);
    }
    void *file = it->c.VSIFileFromMemBuffer(it->name, raster->bytes->data,
                                            (uint64_t)raster->bytes->size, false);
    if (!file) {
        return GP_FAIL(it->context, GPYR_ERROR_MEMORY, "out of memory");
    }
    (void)it->c.VSIFCloseL(file);
    return open_memory(it, raster->drivers);
}

static void take_code_and_unit(const session *it, void *system, gp_metadata *metadata) {
    const char *authority = it->c.OSRGetAuthorityName(system, NULL);
    const char *code = it->c.OSRGetAuthorityCode(system, NULL);
    int64_t epsg = 0;
    const bool coded = authority && strcmp(authority, "EPSG") == 0 && code &&
                       gp_scan_count(&code, &epsg) && epsg <= INT32_MAX;
    metadata->epsg = coded ? (int)epsg : 0;
    metadata->geographic = it->c.OSRIsGeographic(system);
    char *unit = NULL;
    (void)(metadata->geographic ? it->c.OSRGetAngularUnits : it->c.OSRGetLinearUnits)(system,
                                                                                      &unit);
    (void)gp_unit_set(metadata, unit);
}

/* WKT 1, which more programs read, unless it cannot express the system. */
static gpyr_status take_system(const session *it, void *system, gp_legend **legend,
                               gp_metadata *metadata) {
    static const char *const newer[] = {"FORMAT=WKT2_2018", "MULTILINE=NO", NULL};
    static const char *const older[] = {"MULTILINE=NO", NULL};
    char *wkt = NULL;
    if (it->c.OSRExportToWktEx(system, &wkt, older) != 0) {
        it->gdal.call.VSIFree(wkt);
        wkt = NULL;
        (void)it->c.OSRExportToWktEx(system, &wkt, newer);
    }
    gp_texts texts = gp_legend_texts(*legend);
    texts.crs = wkt;
    const gpyr_status status = gp_legend_set(it->context, legend, texts);
    it->gdal.call.VSIFree(wkt);
    take_code_and_unit(it, system, metadata);
    return status;
}

gpyr_status gp_frame_spell_system(gpyr_context *context, gp_frame *frame) {
    if (frame->metadata.epsg <= 0 || gp_legend_texts(frame->legend).crs) {
        return GPYR_OK;
    }
    session it;
    gpyr_status status = begin(context, "a reference system", &it);
    if (status == GPYR_OK) {
        status = gp_gdal_system(context, &it.gdal, NULL, frame->metadata.epsg, &it.system);
        status = end(&it, status == GPYR_OK
                              ? take_system(&it, it.system, &frame->legend, &frame->metadata)
                              : status);
    }
    return status == GPYR_ERROR_MEMORY ? status : GPYR_OK;
}

static void *projection_system(session *it, const char *text) {
    char **lines = it->c.CSLTokenizeString2(text, "\r\n", 0);
    it->system = it->gdal.call.OSRNewSpatialReference(NULL);
    const bool read = it->system && lines && it->c.OSRImportFromESRI(it->system, lines) == 0;
    it->gdal.call.CSLDestroy(lines);
    if (!read) {
        gp_note(it->context, "the .prj file holds no reference system that GDAL knows");
    }
    return read ? it->system : NULL;
}

static gpyr_status take_place(session *it, const gp_raster *raster, gpyr_image *image) {
    gp_metadata *metadata = &image->metadata;
    int found = 0;
    void *band =
        it->c.GDALGetRasterCount(it->dataset) ? it->c.GDALGetRasterBand(it->dataset, 1) : NULL;
    const double nodata = band ? it->c.GDALGetRasterNoDataValue(band, &found) : 0;
    if (found && !metadata->has_nodata) {
        gp_nodata_set(image, nodata);
    }
    double t[6];
    if (it->c.GDALGetGeoTransform(it->dataset, t) == 0) {
        double matrix[3][4] = {{t[1], t[2], 0, t[0]}, {t[4], t[5], 0, t[3]}, {0, 0, 1, 0}};
        gp_affine_set(metadata, matrix);
    } else if (it->c.GDALGetGCPCount(it->dataset) > 0) {
        gp_note(it->context, "control points are no grid, so the image has no place on the map; "
                             "gdalwarp gives it one");
    }
    if (!metadata->has_affine || metadata->only_spacing) {
        return GPYR_OK;
    }
    void *system = it->c.GDALGetSpatialRef(it->dataset);
    system = system || !raster->projection ? system : projection_system(it, raster->projection);
    return system ? take_system(it, system, &image->legend, metadata) : GPYR_OK;
}

gpyr_status gp_raster_place(gpyr_context *context, const gp_raster *raster, gpyr_image *image) {
    session it;
    GP_TRY(begin(context, raster->what, &it));
    const gpyr_status status = open_raster(&it, raster);
    return end(&it, status == GPYR_OK ? take_place(&it, raster, image) : status);
}

static void take_palette(const session *it, void *band, gp_palette *palette) {
    void *table = it->c.GDALGetRasterColorTable(band);
    palette->count = table ? (int)gp_min(it->c.GDALGetColorEntryCount(table), 256) : 0;
    for (int i = 0; i < 3 * palette->count; i++) {
        palette->rgb[i] = (uint8_t)it->c.GDALGetColorEntry(table, i / 3)[i % 3];
    }
}

static gpyr_status take_pixels(session *it, const gp_raster *raster, gpyr_image **image,
                               gp_palette *palette) {
    GP_TRY(open_raster(it, raster));
    const calls *c = &it->c;
    const int width = c->GDALGetRasterXSize(it->dataset),
              height = c->GDALGetRasterYSize(it->dataset);
    const int bands = c->GDALGetRasterCount(it->dataset);
    if (bands < 1 || width < 1 || height < 1) {
        return GP_FAIL(it->context, GPYR_ERROR_FORMAT, "the file has no pixels");
    }
    if (width * (int64_t)height > raster->most_pixels) {
        return GP_FAIL(it->context, GPYR_ERROR_FORMAT,
                       "truncated or damaged: the header claims %d by %d pixels, and the file has "
                       "room for %" PRId64,
                       width, height, raster->most_pixels);
    }
    void *first = c->GDALGetRasterBand(it->dataset, 1);
    const int type = c->GDALGetRasterDataType(first) == BYTE ? BYTE : DOUBLE;
    const gpyr_layout layout = {
        2, {height, width}, type == BYTE ? GPYR_UINT8 : GPYR_FLOAT64, bands};
    GP_TRY(gpyr_image_create(it->context, &layout, image));
    const int size = (int)gp_type_size(layout.type);
    for (int y = 0; y < height; y++) {
        GP_TRY(y % 256 == 0 ? gp_progress(it->context, "reading", y, height) : GPYR_OK);
        char *row = (char *)(*image)->samples + (int64_t)y * width * bands * size;
        for (int b = 0; b < bands; b++, row += size) {
            if (c->GDALRasterIO(c->GDALGetRasterBand(it->dataset, b + 1), false, 0, y, width, 1,
                                row, width, 1, type, bands * size, 0) != 0) {
                return fail(it, GPYR_ERROR_FORMAT, "the file is truncated or damaged");
            }
        }
    }
    take_palette(it, first, palette);
    return take_place(it, raster, *image);
}

gpyr_status gp_raster_read(gpyr_context *context, const gp_raster *raster, gpyr_image **image,
                           gp_palette *palette) {
    session it;
    GP_TRY(begin(context, raster->what, &it));
    return end(&it, take_pixels(&it, raster, image, palette));
}

/* Leaves the file in memory, and tells whether GDAL finds a system of the same kind in it. */
static gpyr_status try_keys(session *it, bool *held) {
    static const char *const drivers[] = {"GTiff", NULL};
    void *driver = NULL;
    GP_TRY(gp_gdal_driver(it->context, &it->gdal, drivers[0], &driver));
    it->dataset = it->gdal.call.GDALCreate(driver, it->name, 1, 1, 1, BYTE, NULL);
    if (!it->dataset || it->c.GDALSetSpatialRef(it->dataset, it->system) != 0) {
        return fail(it, GPYR_ERROR_FILE, "GDAL cannot write the reference system");
    }
    close_dataset(it);
    GP_TRY(open_memory(it, drivers));
    void *kept = it->c.GDALGetSpatialRef(it->dataset);
    *held = kept && it->c.OSRIsProjected(kept) == it->c.OSRIsProjected(it->system);
    return GPYR_OK;
}

static gpyr_status make_geotiff(session *it, const gpyr_image *image, gp_bytes *bytes) {
    bool held = false;
    GP_TRY(gp_gdal_system(it->context, &it->gdal, gp_legend_texts(image->legend).crs,
                          image->metadata.epsg, &it->system));
    GP_TRY(try_keys(it, &held));
    if (!held) {
        gp_note(it->context, "a GeoTIFF cannot hold this reference system, so it is left out");
        return GPYR_OK;
    }
    uint64_t size = 0;
    const void *data = it->c.VSIGetMemFileBuffer(it->name, &size, false);
    bytes->data = gp_alloc_zeroed(it->context, (int64_t)size + 1, 1);
    if (!bytes->data) {
        return GPYR_ERROR_MEMORY;
    }
    memcpy(bytes->data, data, size);
    bytes->size = (int64_t)size;
    return GPYR_OK;
}

gpyr_status gp_raster_geotiff(gpyr_context *context, const gpyr_image *image, gp_bytes *bytes) {
    session it;
    *bytes = (gp_bytes){0};
    GP_TRY(begin(context, "a reference system", &it));
    return end(&it, make_geotiff(&it, image, bytes));
}
