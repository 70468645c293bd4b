/* The georeference of a GeoTIFF. The matrix and nodata are plain numbers in tags. The GeoKeys are
 * left to GDAL: it reads them from the file, and writes them to a file of one pixel, from which
 * they are copied as they are. Without GDAL, only the keys that give an EPSG code are handled. */
#include "io/images/tiff.h"

#include "io/gdal/library.h"
#include "io/gdal/raster.h"
#include "io/text/number.h"

#include <math.h>
#include <string.h>

enum { PIXEL_SCALE = 33550, TIEPOINTS = 33922, TRANSFORMATION = 34264, NODATA = 42113 };
enum { MODEL_KEY = 1024, RASTER_KEY = 1025, GEOGRAPHIC_KEY = 2048, PROJECTED_KEY = 3072 };
enum { PROJECTED = 1, GEOGRAPHIC = 2, PIXEL_IS_AREA = 1, PIXEL_IS_POINT = 2, USER_DEFINED = 32767 };

static const struct {
    uint32_t tag;
    TIFFDataType type;
    size_t size;
} key_tags[GP_KEY_TAGS] = {{34735, TIFF_SHORT, 2}, {34736, TIFF_DOUBLE, 8}, {34737, TIFF_ASCII, 1}};

static const double *doubles_of(TIFF *handle, uint32_t tag, uint32_t fewest) {
    uint32_t count = 0;
    const double *values = gp_tiff_array(handle, tag, TIFF_DOUBLE, &count);
    return count >= fewest ? values : NULL;
}

/* Leaves zeros if the file has no affine map; tiepoints without a scale are control points. */
static void read_matrix(TIFF *handle, double matrix[3][4]) {
    const double *scale = doubles_of(handle, PIXEL_SCALE, 2);
    const double *tie = doubles_of(handle, TIEPOINTS, 6);
    const double *rows = doubles_of(handle, TRANSFORMATION, 16);
    if (scale && tie) {
        matrix[0][0] = scale[0];
        matrix[1][1] = -scale[1];
        matrix[0][3] = tie[3] - tie[0] * scale[0];
        matrix[1][3] = tie[4] + tie[1] * scale[1];
    } else if (rows) {
        memcpy(matrix, rows, 3 * sizeof *matrix);
    }
    if (matrix[0][2] == 0 && matrix[1][2] == 0 && matrix[2][2] == 0) {
        matrix[2][2] = 1;
    }
}

bool gp_geotiff_nodata(TIFF *handle, gp_decimal *number) {
    uint32_t length = 0;
    const char *text = gp_tiff_array(handle, NODATA, TIFF_ASCII, &length);
    const char *end = text ? text + strnlen(text, length) : NULL;
    while (text && text < end && gp_is_space(*text)) {
        text++;
    }
    return text && gp_decimal_parse(text, end, number);
}

static void read_nodata(TIFF *handle, gpyr_image *image) {
    gp_decimal number = {0};
    if (!gp_geotiff_nodata(handle, &number)) {
        return;
    }
    gp_nodata_set(image, number.real);
    const gpyr_type type = image->layout.type; /* a double cannot hold every 64-bit label */
    const bool fits = type == GPYR_INT64 ? number.negative || number.label <= INT64_MAX
                                         : type == GPYR_UINT64 && !number.negative;
    if (number.is_label && fits) {
        image->metadata.has_nodata = true;
        image->metadata.nodata_label = number.label;
    }
}

/* After a header, each key is four shorts: its id, the tag that holds its value or 0 for the key
 * itself, a count, and the value. 0 if the key is absent. */
static int key_value(TIFF *handle, int id) {
    uint32_t count = 0;
    const uint16_t *keys = gp_tiff_array(handle, key_tags[0].tag, key_tags[0].type, &count);
    for (uint32_t i = 4; keys && i + 4 <= count; i += 4) {
        if (keys[i] == id && keys[i + 1] == 0) {
            return keys[i + 3];
        }
    }
    return 0;
}

bool gp_geotiff_read(TIFF *handle, gpyr_image *image) {
    double matrix[3][4] = {{0}};
    uint32_t count = 0;
    read_matrix(handle, matrix);
    for (int row = 0; row < 2 && key_value(handle, RASTER_KEY) == PIXEL_IS_POINT; row++) {
        matrix[row][3] -= 0.5 * (matrix[row][0] + matrix[row][1]);
    }
    gp_affine_set(&image->metadata, matrix);
    /* A projected system also names the geographic one that it is based on. */
    const int model = key_value(handle, MODEL_KEY), projected = key_value(handle, PROJECTED_KEY);
    const bool geographic = projected == 0 && (model == GEOGRAPHIC || model == 0);
    const int code = geographic ? key_value(handle, GEOGRAPHIC_KEY) : projected;
    if (image->metadata.has_affine && code > 0 && code < USER_DEFINED) {
        image->metadata.epsg = code;
        image->metadata.geographic = geographic;
    }
    read_nodata(handle, image);
    return gp_tiff_array(handle, key_tags[0].tag, key_tags[0].type, &count) != NULL;
}

gpyr_status gp_geokeys_read(gpyr_context *context, const gp_bytes *bytes, gpyr_image *image) {
    static const char *const drivers[] = {"GTiff", NULL};
    const gp_raster raster = {
        .what = "a GeoTIFF's georeference", .drivers = drivers, .bytes = bytes};
    gp_metadata *metadata = &image->metadata;
    const gp_metadata before = *metadata;
    const gpyr_status status = gp_raster_place(context, &raster, image);
    if (status == GPYR_ERROR_FILE || status == GPYR_ERROR_FORMAT) {
        gp_note(context, "the image is read %s: %s",
                metadata->epsg ? "with its grid and EPSG code alone"
                               : "without its reference system",
                gpyr_context_message(context));
        return GPYR_OK;
    }
    if (!gp_legend_texts(image->legend).crs) { /* GDAL has the last word */
        metadata->epsg = 0;
        metadata->geographic = false;
    }
    for (int k = 0; before.has_affine && k < 4; k++) { /* GDAL knows no third axis */
        metadata->affine[2][k] = before.affine[2][k];
        metadata->affine[k % 3][2] = before.affine[k % 3][2];
    }
    return status;
}

static gpyr_status copy_keys(gp_tiff *tiff, gp_geokeys *keys) {
    GP_TRY(gp_tiff_open(tiff, "r"));
    for (int k = 0; k < GP_KEY_TAGS; k++) {
        const void *values =
            gp_tiff_array(tiff->handle, key_tags[k].tag, key_tags[k].type, &keys->count[k]);
        if (values) { /* with room for the end of a text */
            keys->values[k] = gp_alloc_zeroed(tiff->context, keys->count[k] + 1, key_tags[k].size);
            if (!keys->values[k]) {
                return GPYR_ERROR_MEMORY;
            }
            memcpy(keys->values[k], values, keys->count[k] * key_tags[k].size);
        }
    }
    return GPYR_OK;
}

static gpyr_status make_coded_keys(gpyr_context *context, const gp_metadata *metadata,
                                   gp_geokeys *keys) {
    const bool geographic = metadata->geographic;
    const uint16_t rows[4][4] = {
        {1, 1, 0, 3}, /* version 1.1.0, three keys */
        {MODEL_KEY, 0, 1, geographic ? GEOGRAPHIC : PROJECTED},
        {RASTER_KEY, 0, 1, PIXEL_IS_AREA},
        {geographic ? GEOGRAPHIC_KEY : PROJECTED_KEY, 0, 1, (uint16_t)metadata->epsg}};
    keys->values[0] = gp_alloc(context, 1, sizeof rows);
    if (!keys->values[0]) {
        return GPYR_ERROR_MEMORY;
    }
    memcpy(keys->values[0], rows, sizeof rows);
    keys->count[0] = 16;
    return GPYR_OK;
}

gpyr_status gp_geokeys_create(gpyr_context *context, const gpyr_image *image, gp_geokeys *keys) {
    const gp_metadata *metadata = &image->metadata;
    *keys = (gp_geokeys){0};
    if (!metadata->has_affine || metadata->only_spacing ||
        (!metadata->epsg && !gp_legend_texts(image->legend).crs)) {
        return GPYR_OK;
    }
    if (metadata->epsg > 0 && metadata->epsg < USER_DEFINED && !gp_gdal_is_there()) {
        return make_coded_keys(context, metadata, keys);
    }
    gp_bytes bytes;
    GP_TRY(gp_raster_geotiff(context, image, &bytes));
    gp_tiff tiff = {.context = context, .bytes = &bytes};
    const gpyr_status status = bytes.data ? copy_keys(&tiff, keys) : GPYR_OK;
    gp_tiff_close(&tiff);
    gp_free(bytes.data);
    return status;
}

void gp_geokeys_release(gp_geokeys *keys) {
    for (int k = 0; k < GP_KEY_TAGS; k++) {
        gp_free(keys->values[k]);
    }
}

/* GDAL, in the same process, may have named the tag already. */
static bool set_array(TIFF *handle, uint32_t tag, TIFFDataType type, uint32_t count,
                      const void *values) {
    static char name[] = "GeoTIFF"; /* libtiff keeps the pointer, and never writes through it */
    const bool counted = type != TIFF_ASCII;
    const short length = counted ? TIFF_VARIABLE2 : TIFF_VARIABLE;
    const TIFFFieldInfo field = {tag, length, length, type, FIELD_CUSTOM, true, counted, name};
    if (!TIFFFindField(handle, tag, TIFF_ANY) && TIFFMergeFieldInfo(handle, &field, 1) != 0) {
        return false;
    }
    return TIFFFieldPassCount(TIFFFindField(handle, tag, TIFF_ANY))
               ? TIFFSetField(handle, tag, count, values)
               : TIFFSetField(handle, tag, values);
}

static bool write_matrix(TIFF *handle, const double affine[3][4], int dimension) {
    const bool north_up = affine[0][0] > 0 && affine[1][1] < 0 && affine[0][1] == 0 &&
                          affine[1][0] == 0 && affine[2][0] == 0 && affine[2][1] == 0;
    if (north_up && dimension <= 2) {
        const double scale[3] = {affine[0][0], -affine[1][1], 0};
        const double tie[6] = {0, 0, 0, affine[0][3], affine[1][3], 0};
        return set_array(handle, PIXEL_SCALE, TIFF_DOUBLE, 3, scale) &&
               set_array(handle, TIEPOINTS, TIFF_DOUBLE, 6, tie);
    }
    double rows[16] = {[15] = 1};
    memcpy(rows, affine, 3 * sizeof *affine);
    return set_array(handle, TRANSFORMATION, TIFF_DOUBLE, 16, rows);
}

static bool write_nodata(TIFF *handle, const gpyr_image *image) {
    const gpyr_type type = image->layout.type;
    const double real = image->metadata.nodata;
    const gp_digits digits = !gp_type_is_float(type) ? gp_format_label(image->metadata.nodata_label,
                                                                       gp_type_is_signed(type))
                             : isfinite(real)        ? gp_format_real(real)
                             : isnan(real)           ? (gp_digits){"nan"}
                             : real > 0              ? (gp_digits){"inf"}
                                                     : (gp_digits){"-inf"};
    return set_array(handle, NODATA, TIFF_ASCII, (uint32_t)strlen(digits.text) + 1, digits.text);
}

bool gp_geotiff_write(TIFF *handle, const gpyr_image *image, const gp_geokeys *keys) {
    const gp_metadata *metadata = &image->metadata;
    bool written = !metadata->has_nodata || write_nodata(handle, image);
    if (metadata->has_affine && !metadata->only_spacing) {
        written = written && write_matrix(handle, metadata->affine, image->layout.dimension);
    }
    for (int k = 0; written && k < GP_KEY_TAGS; k++) {
        written = !keys->values[k] || set_array(handle, key_tags[k].tag, key_tags[k].type,
                                                keys->count[k], keys->values[k]);
    }
    return written;
}
