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

/* Opens `stream` in one of TIFFOpen()'s modes. Close the handle with TIFFCleanup(). */
gpyr_status gp_tiff_open(gp_tiff *tiff, const char *mode);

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
} gp_tiff_stack;

/* Finds the axes in the description that ImageJ, OME or tifffile leaves, or else takes the
 * directories as slices. `contiguous` says that pages could follow the first directory's data. */
gp_tiff_stack gp_tiff_stack_of(const char *description, const gp_tiff_page *page,
                               int64_t directories, bool contiguous);

/* The same stack or, if its pages are all channels that cannot be a label's colour, slices. */
gp_tiff_stack gp_tiff_stack_for_labels(const char *description, const gp_tiff_page *page,
                                       gp_tiff_stack stack);

void gp_geotiff_read(TIFF *handle, gp_metadata *metadata);
bool gp_geotiff_write(TIFF *handle, const gp_metadata *metadata, int dimension);

#endif
