/* What the TIFF reader's and writer's files share. */
#ifndef IO_IMAGES_TIFF_H
#define IO_IMAGES_TIFF_H

#include "io/images/formats.h"

#include <tiffio.h>

/* An open file. libtiff's messages go to the context instead of standard error. */
typedef struct gp_tiff {
    TIFF *handle;
    gpyr_context *context;
    FILE *stream;
    const gp_bytes *bytes; /* the whole file when reading, else NULL */
    bool decoding;         /* a codec's warning means that pixels are made up */
    gpyr_status status;    /* of the first failure, whose message the context holds */
} gp_tiff;

/* Opens `bytes`, or else `stream`, in one of TIFFOpen()'s modes. Close it also on failure, on the
 * same thread, and before opening another or calling GDAL. */
gpyr_status gp_tiff_open(gp_tiff *tiff, const char *mode);
void gp_tiff_close(gp_tiff *tiff);

/* The status after a call to libtiff, which may report a failure and still say it succeeded. */
gpyr_status gp_tiff_check(gp_tiff *tiff, bool succeeded);

/* The values of a tag that libtiff has no name for, or NULL if it lacks them in this type. */
const void *gp_tiff_array(TIFF *handle, uint32_t tag, TIFFDataType type, uint32_t *count);

/* What all pages of a stack must share. */
typedef struct gp_tiff_page {
    uint32_t width, height;
    uint16_t samples, bits, format, photometric;
} gp_tiff_page;

/* Whether libtiff converts the page's colours to 8-bit RGB or grey. */
static inline bool gp_tiff_is_converted(const gp_tiff_page *page) {
    return page->photometric == PHOTOMETRIC_YCBCR || page->photometric == PHOTOMETRIC_LOGL ||
           page->photometric == PHOTOMETRIC_LOGLUV;
}

/* Checks that the file can hold the current page's strips or tiles, without decoding them. */
gpyr_status gp_tiff_page_check(gp_tiff *tiff, const gp_tiff_page *page);

/* Decodes the current page into `image`, whose sample `first` gets the page's first. */
gpyr_status gp_tiff_page_read(gp_tiff *tiff, const gp_tiff_page *page, gpyr_image *image,
                              int64_t first);

/* How the pages make an image. Page p holds channel p / channel_stride % channel_pages; the pages
 * of one channel are the slices in order. */
typedef struct gp_tiff_stack {
    gpyr_layout layout; /* without its type */
    int64_t pages;      /* more than the directories if all follow the first without a gap */
    int64_t channel_pages, channel_stride;
    char axes[GPYR_MAX_DIMENSION + 1]; /* their letters, if the description has them */
} gp_tiff_stack;

/* Finds the axes in the description that ImageJ, OME or tifffile leaves, or else takes the
 * directories as slices. `contiguous` says that pages could follow the first directory's data. */
gp_tiff_stack gp_tiff_stack_of(const char *description, const gp_tiff_page *page,
                               int64_t directories, bool contiguous);

/* The same stack or, if its pages are all channels that cannot be a label's colour, slices. */
gp_tiff_stack gp_tiff_stack_for_labels(const char *description, const gp_tiff_page *page,
                                       gp_tiff_stack stack);

/* Reads ImageJ's or OME's unit, and the size of a pixel unless there is an affine. */
void gp_tiff_scale_read(const gp_tiff *tiff, const char *description, int dimension,
                        gp_metadata *metadata);

typedef struct gp_tiff_description {
    char text[1024];
} gp_tiff_description;

/* Whether an image has a size of pixel to state for ImageJ. That of a map is in its matrix. */
bool gp_tiff_has_scale(const gpyr_image *image);

/* ImageJ's description for such an image, and tifffile's or none for another. */
void gp_tiff_describe(const gpyr_image *image, gp_tiff_description *text);
gpyr_status gp_tiff_describe_ome(gpyr_context *context, const gpyr_image *image,
                                 gp_tiff_description *text);

/* GDAL's no-data value, if the page has one. */
bool gp_geotiff_nodata(TIFF *handle, gp_decimal *number);

/* Reads the matrix, EPSG code and nodata; true if there are GeoKeys for gp_geokeys_read(). */
bool gp_geotiff_read(TIFF *handle, gpyr_image *image);
gpyr_status gp_geokeys_read(gpyr_context *context, const gp_bytes *bytes, gpyr_image *image);

enum { GP_KEY_TAGS = 3 };

/* The values of the tags that hold a reference system. */
typedef struct gp_geokeys {
    void *values[GP_KEY_TAGS];
    uint32_t count[GP_KEY_TAGS];
} gp_geokeys;

/* Release them also on failure. */
gpyr_status gp_geokeys_create(gpyr_context *context, const gpyr_image *image, gp_geokeys *keys);
void gp_geokeys_release(gp_geokeys *keys);

bool gp_geotiff_write(TIFF *handle, const gpyr_image *image, const gp_geokeys *keys);

#endif
