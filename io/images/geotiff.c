/* The georeference of a GeoTIFF: an affine map and an EPSG code. */
#include "io/images/tiff.h"

#include <string.h>

enum { PIXEL_SCALE = 33550, TIEPOINTS = 33922, TRANSFORMATION = 34264, KEY_DIRECTORY = 34735 };
enum { MODEL_KEY = 1024, RASTER_KEY = 1025, GEOGRAPHIC_KEY = 2048, PROJECTED_KEY = 3072 };
enum { PROJECTED = 1, GEOGRAPHIC = 2, PIXEL_IS_AREA = 1, PIXEL_IS_POINT = 2, USER_DEFINED = 32767 };

/* After a header, each key is four shorts: its id, the tag that holds its value or 0 for the key
 * itself, a count, and the value. 0 if the key is absent. */
static int key_value(TIFF *handle, int id) {
    uint32_t count = 0;
    const uint16_t *keys = gp_tiff_array(handle, KEY_DIRECTORY, TIFF_SHORT, &count);
    for (uint32_t i = 4; keys && i + 4 <= count; i += 4) {
        if (keys[i] == id && keys[i + 1] == 0) {
            return keys[i + 3];
        }
    }
    return 0;
}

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

void gp_geotiff_read(TIFF *handle, gp_metadata *metadata) {
    double matrix[3][4] = {{0}};
    read_matrix(handle, matrix);
    if (key_value(handle, RASTER_KEY) == PIXEL_IS_POINT) {
        for (int row = 0; row < 2; row++) {
            matrix[row][3] -= 0.5 * (matrix[row][0] + matrix[row][1]);
        }
    }
    gp_affine_set(metadata, matrix);
    /* A projected system also names the geographic one that it is based on. */
    const int projected = key_value(handle, PROJECTED_KEY);
    const bool geographic = projected == 0 && key_value(handle, MODEL_KEY) != PROJECTED;
    const int code = geographic ? key_value(handle, GEOGRAPHIC_KEY) : projected;
    if (metadata->has_affine && code > 0 && code < USER_DEFINED) {
        metadata->epsg = code;
        metadata->geographic = geographic;
    }
}

static bool set_array(TIFF *handle, uint32_t tag, TIFFDataType type, uint32_t count,
                      const void *values) {
    static char name[] = "GeoTIFF"; /* libtiff keeps the pointer, and never writes through it */
    const TIFFFieldInfo field = {tag,          TIFF_VARIABLE2, TIFF_VARIABLE2, type,
                                 FIELD_CUSTOM, true,           true,           name};
    return TIFFMergeFieldInfo(handle, &field, 1) == 0 && TIFFSetField(handle, tag, count, values);
}

static bool write_matrix(TIFF *handle, const double affine[3][4], int dimension) {
    const bool north_up =
        affine[0][0] > 0 && affine[1][1] < 0 && affine[0][1] == 0 && affine[1][0] == 0;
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

bool gp_geotiff_write(TIFF *handle, const gp_metadata *metadata, int dimension) {
    if (!metadata->has_affine) {
        return true;
    }
    const bool geographic = metadata->geographic;
    const uint16_t keys[4][4] = {
        {1, 1, 0, 3}, /* version 1.1.0, three keys */
        {MODEL_KEY, 0, 1, geographic ? GEOGRAPHIC : PROJECTED},
        {RASTER_KEY, 0, 1, PIXEL_IS_AREA},
        {geographic ? GEOGRAPHIC_KEY : PROJECTED_KEY, 0, 1, (uint16_t)metadata->epsg}};
    return write_matrix(handle, metadata->affine, dimension) &&
           (metadata->epsg <= 0 || metadata->epsg >= USER_DEFINED ||
            set_array(handle, KEY_DIRECTORY, TIFF_SHORT, 16, keys));
}
