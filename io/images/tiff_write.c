/* TIFF with deflate, a page for each slice. */
#include "io/images/tiff.h"

#include "io/images/rasters.h"

enum { STRIP_SIZE = 256 << 10, DEFLATE_LEVEL = 3, PAGE_OVERHEAD = 1024 };

/* Leaves room below 4 GB for samples that deflate makes larger. */
#define CLASSIC_LIMIT INT64_C(4000000000)

typedef struct pages {
    int64_t count, height, width;
    int64_t row_size, strip_rows;
} pages;

static pages pages_of(const gpyr_image *image) {
    const int n = image->layout.dimension;
    pages made = {.height = n > 1 ? image->layout.shape[n - 2] : 1,
                  .width = image->layout.shape[n - 1]};
    made.count = image->pixels / made.width / made.height;
    made.row_size = made.width * gp_pixel_size(image);
    made.strip_rows = gp_min(made.height, gp_max(1, STRIP_SIZE / made.row_size));
    return made;
}

/* What the first page says about the image. */
typedef struct heading {
    gp_tiff_description description;
    gp_geokeys keys;
} heading;

static bool set_heading(TIFF *handle, const gpyr_image *image, const heading *head) {
    const char *text = head->description.text;
    const double width = gp_spacing(&image->metadata, 0), height = gp_spacing(&image->metadata, 1);
    return (!*text || TIFFSetField(handle, TIFFTAG_IMAGEDESCRIPTION, text)) &&
           (!gp_tiff_has_scale(image) ||
            (TIFFSetField(handle, TIFFTAG_RESOLUTIONUNIT, RESUNIT_NONE) &&
             TIFFSetField(handle, TIFFTAG_XRESOLUTION, 1 / width) &&
             TIFFSetField(handle, TIFFTAG_YRESOLUTION, 1 / height))) &&
           gp_geotiff_write(handle, image, &head->keys);
}

/* Two channels are grey and alpha, three RGB and four RGBA; more have no meaning. */
static gpyr_status set_channels(gp_tiff *tiff, int channels) {
    const bool rgb = channels == 3 || channels == 4;
    const int extra = channels - (rgb ? 3 : 1);
    uint16_t *kinds = gp_alloc_zeroed(tiff->context, extra + 1, sizeof *kinds);
    if (!kinds) {
        return GPYR_ERROR_MEMORY;
    }
    kinds[0] = extra == 1 ? EXTRASAMPLE_UNASSALPHA : EXTRASAMPLE_UNSPECIFIED;
    TIFF *handle = tiff->handle;
    const bool set =
        TIFFSetField(handle, TIFFTAG_SAMPLESPERPIXEL, channels) &&
        TIFFSetField(handle, TIFFTAG_PHOTOMETRIC, rgb ? PHOTOMETRIC_RGB : PHOTOMETRIC_MINISBLACK) &&
        (extra == 0 || TIFFSetField(handle, TIFFTAG_EXTRASAMPLES, extra, kinds));
    gp_free(kinds);
    return gp_tiff_check(tiff, set);
}

static bool set_samples(TIFF *handle, const pages *stack, gpyr_type type) {
    const int format = gp_type_is_float(type)    ? SAMPLEFORMAT_IEEEFP
                       : gp_type_is_signed(type) ? SAMPLEFORMAT_INT
                                                 : SAMPLEFORMAT_UINT;
    return TIFFSetField(handle, TIFFTAG_IMAGEWIDTH, (uint32_t)stack->width) &&
           TIFFSetField(handle, TIFFTAG_IMAGELENGTH, (uint32_t)stack->height) &&
           TIFFSetField(handle, TIFFTAG_ROWSPERSTRIP, (uint32_t)stack->strip_rows) &&
           TIFFSetField(handle, TIFFTAG_BITSPERSAMPLE, 8 * (int)gp_type_size(type)) &&
           TIFFSetField(handle, TIFFTAG_SAMPLEFORMAT, format) &&
           TIFFSetField(handle, TIFFTAG_PLANARCONFIG, PLANARCONFIG_CONTIG) &&
           TIFFSetField(handle, TIFFTAG_COMPRESSION, COMPRESSION_ADOBE_DEFLATE) &&
           TIFFSetField(handle, TIFFTAG_ZIPQUALITY, DEFLATE_LEVEL);
}

static gpyr_status write_page(gp_tiff *tiff, const gpyr_image *image, const pages *stack,
                              const heading *head, int64_t page) {
    TIFF *handle = tiff->handle;
    const gpyr_layout *layout = &image->layout;
    GP_TRY(gp_tiff_check(tiff, set_samples(handle, stack, layout->type)));
    GP_TRY(set_channels(tiff, layout->channels));
    GP_TRY(gp_tiff_check(tiff, page > 0 || set_heading(handle, image, head)));
    for (int64_t y = 0; y < stack->height; y += stack->strip_rows) {
        const int64_t row = page * stack->height + y;
        const int64_t size = gp_min(stack->strip_rows, stack->height - y) * stack->row_size;
        GP_TRY(gp_progress(tiff->context, "writing", row, stack->count * stack->height));
        GP_TRY(gp_tiff_check(tiff,
                             TIFFWriteEncodedStrip(handle, (uint32_t)(y / stack->strip_rows),
                                                   (char *)image->samples + row * stack->row_size,
                                                   size) == size));
    }
    return gp_tiff_check(tiff, TIFFWriteDirectory(handle));
}

static gpyr_status write_pages(gpyr_context *context, const gpyr_image *image, heading *head,
                               FILE *stream) {
    const pages stack = pages_of(image);
    const bool big = stack.count * (stack.height * stack.row_size + PAGE_OVERHEAD) > CLASSIC_LIMIT;
    gp_tiff tiff = {.context = context, .stream = stream};
    gpyr_status status = gp_geokeys_create(context, image, &head->keys);
    if (status == GPYR_OK) {
        status = gp_tiff_open(&tiff, big ? "w8" : "w");
    }
    for (int64_t page = 0; status == GPYR_OK && page < stack.count; page++) {
        status = write_page(&tiff, image, &stack, head, page);
    }
    tiff.status = status; /* Closing an unfinished page must not replace the message. */
    gp_tiff_close(&tiff);
    gp_geokeys_release(&head->keys);
    return status;
}

gpyr_status gp_tiff_write(gpyr_context *context, const gpyr_image *image, FILE *stream) {
    heading head;
    gp_tiff_describe(image, &head.description);
    return write_pages(context, image, &head, stream);
}

gpyr_status gp_ome_tiff_write(gpyr_context *context, const gpyr_image *image, FILE *stream) {
    heading head;
    GP_TRY(gp_tiff_describe_ome(context, image, &head.description));
    return write_pages(context, image, &head, stream);
}
