/* BMP, GIF, and the ASCII grids of ESRI and GRASS, all through GDAL. */
#include "io/images/rasters.h"

#include "io/gdal/raster.h"
#include "levels/image/axes.h"

#include <math.h>
#include <string.h>
#include <strings.h>

/* Neither LZW nor BMP's runs pack more pixels into a byte. */
enum { PICTURE_RATIO = 1 << 12 };

static gpyr_status read_picture(gpyr_context *context, const gp_source *source, const char *what,
                                const char *const *drivers, gpyr_image **image) {
    const gp_raster raster = {.what = what,
                              .drivers = drivers,
                              .bytes = &source->bytes,
                              .most_pixels = source->bytes.size * PICTURE_RATIO};
    gp_palette palette = {0};
    GP_TRY(gp_raster_read(context, &raster, image, &palette));
    if (palette.count > 0 && (*image)->layout.channels > 1) {
        return GP_FAIL(context, GPYR_ERROR_FORMAT,
                       "an animation of %d frames is not read; save them as a TIFF stack",
                       (*image)->layout.channels);
    }
    (*image)->metadata.has_nodata = false; /* a transparent colour is a label like the others */
    gp_image_drop_opaque_alpha(*image, UINT8_MAX);
    return source->intensity && palette.count > 0
               ? gp_palette_apply(context, palette.rgb, palette.count, image)
               : GPYR_OK;
}

/* Text may start with these letters too, but has no 0 where the size of the header ends. */
bool gp_is_bmp(const gp_bytes *bytes) {
    return bytes->size >= 18 && memcmp(bytes->data, "BM", 2) == 0 && !bytes->data[17];
}

gpyr_status gp_bmp_read(gpyr_context *context, gp_source *source, gpyr_image **image) {
    static const char *const drivers[] = {"BMP", NULL};
    return read_picture(context, source, "a BMP file", drivers, image);
}

gpyr_status gp_gif_read(gpyr_context *context, gp_source *source, gpyr_image **image) {
    static const char *const drivers[] = {"GIF", "BIGGIF", NULL};
    return read_picture(context, source, "a GIF file", drivers, image);
}

bool gp_is_map_grid(const char *text) {
    static const char *const starts[] = {"ncols ", "ncols\t", "nrows ", "nrows\t", "north:"};
    text += strspn(text, " \t\r\n");
    for (size_t i = 0; i < GP_LENGTH(starts); i++) {
        if (strncasecmp(text, starts[i], strlen(starts[i])) == 0) {
            return true;
        }
    }
    return false;
}

static const char blanks[] = " \t\r\n";
static const char null_cell[] = "-2147483648"; /* GRASS's own, for which it prints a star */

/* GDAL takes a star for 0, and a row that starts with "nan" for a line of the header. */
static bool is_null(const char *word, size_t length) {
    return (length == 1 && *word == '*') || (length == 3 && strncasecmp(word, "nan", 3) == 0) ||
           (length == 4 && strncasecmp(word, "-nan", 4) == 0);
}

typedef struct survey {
    int64_t cells, nulls;
} survey;

/* GDAL takes a word for 0 and overlooks cells too many, so they are counted here. A line of the
 * header starts with a word. */
static gpyr_status survey_cells(gpyr_context *context, const char *at, survey *found) {
    for (at += strspn(at, blanks); *at; at += strspn(at, blanks)) {
        const size_t length = strcspn(at, blanks);
        const bool null = is_null(at, length);
        gp_decimal number = {0};
        if (null || gp_decimal_parse(at, at + length, &number)) {
            if (number.is_label && !number.negative && number.label > UINT64_C(1) << 53) {
                return GP_FAIL(context, GPYR_ERROR_FORMAT,
                               "%.*s is too large for an ASCII grid to hold exactly",
                               (int)gp_min((int64_t)length, 40), at);
            }
            found->cells++;
            found->nulls += null;
            at += length;
        } else if (found->cells == 0) {
            at += strcspn(at, "\r\n");
        } else {
            return GP_FAIL(context, GPYR_ERROR_FORMAT, "\"%.*s\" in the grid is not a number",
                           (int)gp_min((int64_t)length, 40), at);
        }
    }
    return GPYR_OK;
}

/* In the cells, and once in the header. */
static gpyr_status spell_out_nulls(gpyr_context *context, int64_t count, gp_bytes *text) {
    char *made = gp_alloc_zeroed(context, text->size + ++count * (int64_t)sizeof null_cell, 1),
         *to = made;
    if (!made) {
        return GPYR_ERROR_MEMORY;
    }
    for (const char *at = text->data; *at;) {
        const size_t length = (size_t)gp_max((int64_t)strcspn(at, blanks), 1);
        if (is_null(at, length) && count-- > 0) {
            to = stpcpy(to, null_cell);
        } else {
            to = (char *)memcpy(to, at, length) + length;
        }
        at += length;
    }
    gp_free(text->data);
    *text = (gp_bytes){made, to - made};
    return GPYR_OK;
}

/* They take the header's value for no data, if it has one. */
static void mark_nulls(gpyr_image *image) {
    if (!image->metadata.has_nodata) {
        gp_nodata_set(image, INT32_MIN);
    }
    double *values = image->samples;
    for (int64_t i = 0; image->layout.type == GPYR_FLOAT64 && i < image->pixels; i++) {
        values[i] = values[i] == INT32_MIN ? image->metadata.nodata : values[i];
    }
}

/* A grid of whole numbers has 32-bit integers, as in every GIS. */
static gpyr_status narrow_if_whole(gpyr_context *context, gpyr_image **image) {
    const gp_metadata metadata = (*image)->metadata;
    const double *values = (*image)->samples;
    for (int64_t i = 0; i < (*image)->pixels; i++) {
        if (values[i] != trunc(values[i]) || values[i] < INT32_MIN || values[i] > INT32_MAX) {
            return GPYR_OK;
        }
    }
    gpyr_image *whole = NULL;
    GP_TRY(gp_image_convert(context, *image, GPYR_INT32, &whole));
    gpyr_image_free(*image);
    *image = whole;
    if (metadata.has_nodata) {
        gp_nodata_set(whole, metadata.nodata);
    }
    return GPYR_OK;
}

gpyr_status gp_map_grid_read(gpyr_context *context, gp_source *source, gpyr_image **image) {
    static const char *const drivers[] = {"AAIGrid", "GRASSASCIIGrid", NULL};
    survey found = {0};
    gp_palette palette;
    GP_TRY(survey_cells(context, source->bytes.data, &found));
    GP_TRY(found.nulls > 0 ? spell_out_nulls(context, found.nulls, &source->bytes) : GPYR_OK);
    const gp_raster raster = {.what = "an ASCII grid",
                              .drivers = drivers,
                              .bytes = &source->bytes,
                              .most_pixels = found.cells};
    GP_TRY(gp_raster_read(context, &raster, image, &palette));
    if (found.cells != (*image)->pixels) {
        return GP_FAIL(context, GPYR_ERROR_FORMAT,
                       "the grid has %" PRId64 " cells, and its header says %" PRId64, found.cells,
                       (*image)->pixels);
    }
    if (found.nulls > 0) {
        mark_nulls(*image);
    }
    return (*image)->layout.type == GPYR_FLOAT64 ? narrow_if_whole(context, image) : GPYR_OK;
}
