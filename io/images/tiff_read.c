/* A TIFF file as one image. The directories are walked twice: to count and check the pages before
 * anything is allocated, and to decode them. */
#include "io/images/tiff.h"

#include "levels/image/axes.h"

#include <string.h>

/* Overviews and masks are not slices. */
static bool is_slice(TIFF *handle) {
    uint32_t kind = 0;
    (void)TIFFGetField(handle, TIFFTAG_SUBFILETYPE, &kind);
    return (kind & (FILETYPE_REDUCEDIMAGE | FILETYPE_MASK)) == 0;
}

/* Moves to the next slice, or to the first if `restart`. TIFFSetDirectory() would walk from the
 * start each time. */
static gpyr_status next_slice(gp_tiff *tiff, bool restart, bool *found) {
    if (restart && TIFFCurrentDirectory(tiff->handle) != 0) {
        GP_TRY(gp_tiff_check(tiff, TIFFSetDirectory(tiff->handle, 0)));
    }
    *found = restart && is_slice(tiff->handle);
    while (!*found && !TIFFLastDirectory(tiff->handle)) {
        GP_TRY(gp_tiff_check(tiff, TIFFReadDirectory(tiff->handle)));
        *found = is_slice(tiff->handle);
    }
    return GPYR_OK;
}

static gpyr_status page_of(gp_tiff *tiff, gp_tiff_page *page) {
    TIFF *handle = tiff->handle;
    uint32_t depth = 1;
    *page = (gp_tiff_page){.photometric = PHOTOMETRIC_MINISBLACK};
    (void)TIFFGetField(handle, TIFFTAG_IMAGEWIDTH, &page->width);
    (void)TIFFGetField(handle, TIFFTAG_IMAGELENGTH, &page->height);
    (void)TIFFGetField(handle, TIFFTAG_IMAGEDEPTH, &depth);
    (void)TIFFGetField(handle, TIFFTAG_PHOTOMETRIC, &page->photometric);
    (void)TIFFGetFieldDefaulted(handle, TIFFTAG_SAMPLESPERPIXEL, &page->samples);
    (void)TIFFGetFieldDefaulted(handle, TIFFTAG_BITSPERSAMPLE, &page->bits);
    (void)TIFFGetFieldDefaulted(handle, TIFFTAG_SAMPLEFORMAT, &page->format);
    if (depth != 1) {
        return GP_FAIL(tiff->context, GPYR_ERROR_FORMAT,
                       "TIFF's ImageDepth tag is not read; save the slices as pages");
    }
    if (gp_tiff_is_converted(page)) {
        GP_TRY(gp_tiff_check(tiff, page->samples <= 4 && (page->photometric != PHOTOMETRIC_YCBCR ||
                                                          page->bits == 8)));
        page->bits = 8;
        page->format = SAMPLEFORMAT_UINT;
    }
    int64_t size = 0;
    const gpyr_layout layout = {.dimension = 2, .shape = {page->height, page->width}};
    GP_TRY(gp_claim_size(tiff->context, &layout, &size));
    return gp_tiff_check(tiff, page->samples > 0);
}

/* Half floats are read as their bit patterns. */
static gpyr_status type_of(gpyr_context *context, const gp_tiff_page *page, gpyr_type *type) {
    const int bits = page->bits;
    const bool is_float = page->format == SAMPLEFORMAT_IEEEFP;
    if (is_float ? bits != 16 && bits != 32 && bits != 64
                 : bits < 1 || bits > 64 || page->format > SAMPLEFORMAT_VOID) {
        return GP_FAIL(context, GPYR_ERROR_FORMAT,
                       "TIFF samples of format %d and %d bits are not read", page->format, bits);
    }
    *type = gp_integer_type(page->format == SAMPLEFORMAT_INT,
                            1 << ((bits > 8) + (bits > 16) + (bits > 32)));
    if (is_float && bits > 16) {
        *type = bits == 32 ? GPYR_FLOAT32 : GPYR_FLOAT64;
    }
    return GPYR_OK;
}

static gpyr_status count_slices(gp_tiff *tiff, const gp_tiff_page *first, int64_t *count) {
    for (bool found = true; found; ++*count) {
        gp_tiff_page page;
        GP_TRY(page_of(tiff, &page));
        if (memcmp(&page, first, sizeof page) != 0) {
            return GP_FAIL(tiff->context, GPYR_ERROR_FORMAT,
                           "TIFF page %" PRId64 " differs from the first in size or sample type, "
                           "so the pages are not a stack",
                           *count + 1);
        }
        GP_TRY(gp_tiff_page_check(tiff, &page));
        GP_TRY(next_slice(tiff, false, &found));
    }
    return GPYR_OK;
}

static int64_t first_sample(const gp_tiff_stack *stack, const gp_tiff_page *page, int64_t index) {
    const int64_t stride = stack->channel_stride;
    const int64_t channel = index / stride % stack->channel_pages;
    const int64_t slice = index / stride / stack->channel_pages * stride + index % stride;
    return slice * page->width * page->height * stack->layout.channels + channel * page->samples;
}

static gpyr_status read_slices(gp_tiff *tiff, const gp_tiff_stack *stack, const gp_tiff_page *page,
                               gpyr_image **image) {
    GP_TRY(gpyr_image_create(tiff->context, &stack->layout, image));
    for (int64_t index = 0; index < stack->pages; index++) {
        bool found = false;
        GP_TRY(gp_progress(tiff->context, "reading", index, stack->pages));
        GP_TRY(next_slice(tiff, index == 0, &found));
        GP_TRY(gp_tiff_check(tiff, found));
        GP_TRY(gp_tiff_page_read(tiff, page, *image, first_sample(stack, page, index)));
    }
    return GPYR_OK;
}

/* Whether the samples lie in the file as they would in memory, but for their byte order. */
static bool is_raw(TIFF *handle, const gp_tiff_page *page, gpyr_type type) {
    uint16_t compression = 0, planar = 0;
    (void)TIFFGetFieldDefaulted(handle, TIFFTAG_COMPRESSION, &compression);
    (void)TIFFGetFieldDefaulted(handle, TIFFTAG_PLANARCONFIG, &planar);
    return compression == COMPRESSION_NONE && !TIFFIsTiled(handle) && !gp_tiff_is_converted(page) &&
           (planar == PLANARCONFIG_CONTIG || page->samples == 1) &&
           page->bits == 8 * gp_type_size(type);
}

/* ImageJ gives a stack of over 4 GB one directory, after whose data the other pages follow. */
static gpyr_status read_contiguous(gp_tiff *tiff, const gp_tiff_stack *stack,
                                   const gp_tiff_page *page, gpyr_image **image) {
    const int64_t offset = (int64_t)TIFFGetStrileOffset(tiff->handle, 0);
    const int64_t area = page->width * (int64_t)page->height, channels = stack->layout.channels;
    const int64_t size = page->bits / 8;
    int64_t total = 0;
    GP_TRY(gp_claim_size(tiff->context, &stack->layout, &total));
    GP_TRY(gp_claim_check(tiff->context, total, tiff->bytes->size - offset));
    GP_TRY(gpyr_image_create(tiff->context, &stack->layout, image));
    const char *from = tiff->bytes->data + offset;
    const int64_t run = stack->channel_pages == 1 ? area : 1;
    for (int64_t index = 0; index < stack->pages; index++) {
        GP_TRY(gp_progress(tiff->context, "reading", index, stack->pages));
        char *to = (char *)(*image)->samples + first_sample(stack, page, index) * size;
        for (int64_t pixel = 0; pixel < area; pixel += run, from += run * page->samples * size) {
            memcpy(to + pixel * channels * size, from, (size_t)(run * page->samples * size));
        }
    }
    gp_image_from_byte_order(*image, TIFFIsBigEndian(tiff->handle));
    return GPYR_OK;
}

static gpyr_status apply_colour_map(gp_tiff *tiff, int bits, gpyr_image **image) {
    uint16_t *map[3];
    GP_TRY(
        gp_tiff_check(tiff, TIFFGetField(tiff->handle, TIFFTAG_COLORMAP, map, map + 1, map + 2)));
    const int64_t count = INT64_C(1) << bits;
    uint8_t *rgb = gp_alloc(tiff->context, count, 3);
    if (!rgb) {
        return GPYR_ERROR_MEMORY;
    }
    /* The standard says 16 bits, but some writers store 8. */
    int shift = 0;
    for (int64_t i = 0; i < 3 * count; i++) {
        shift = map[i % 3][i / 3] > UINT8_MAX ? 8 : shift;
    }
    for (int64_t i = 0; i < 3 * count; i++) {
        rgb[i] = (uint8_t)(map[i % 3][i / 3] >> shift);
    }
    const gpyr_status status = gp_palette_apply(tiff->context, rgb, count, image);
    gp_image_forget_values(*image);
    gp_free(rgb);
    return status;
}

static gpyr_status to_intensity(gp_tiff *tiff, const gp_tiff_page *page, gpyr_image **image) {
    gpyr_image *grey = *image;
    if (grey->layout.channels > 1 || page->format != SAMPLEFORMAT_UINT) {
        return GPYR_OK;
    }
    if (page->photometric == PHOTOMETRIC_MINISWHITE) {
        const uint64_t black = UINT64_MAX >> (64 - page->bits);
        for (int64_t i = 0; i < grey->pixels; i++) {
            gp_integer_fill(grey->layout.type, grey->samples, i, 1,
                            black - gp_integer_get(grey->layout.type, grey->samples, i));
        }
    }
    const bool indexed = page->photometric == PHOTOMETRIC_PALETTE && page->bits <= 16;
    return indexed ? apply_colour_map(tiff, page->bits, image) : GPYR_OK;
}

static gpyr_status go_to_first_slice(gp_tiff *tiff) {
    bool found = false;
    GP_TRY(next_slice(tiff, true, &found));
    return found ? GPYR_OK
                 : GP_FAIL(tiff->context, GPYR_ERROR_FORMAT,
                           "the TIFF file has only overviews and masks");
}

/* Says from the first page what the image is. Tells whether that has GeoKeys. */
static bool calibrate(gp_tiff *tiff, const gp_tiff_stack *stack, gpyr_image *image) {
    gp_metadata *metadata = &image->metadata;
    const char *description = "";
    uint16_t planar = 0, extras = 0, *kinds = NULL, bits = 0;
    (void)TIFFGetField(tiff->handle, TIFFTAG_IMAGEDESCRIPTION, &description);
    (void)TIFFGetField(tiff->handle, TIFFTAG_EXTRASAMPLES, &extras, &kinds);
    (void)TIFFGetFieldDefaulted(tiff->handle, TIFFTAG_PLANARCONFIG, &planar);
    (void)TIFFGetFieldDefaulted(tiff->handle, TIFFTAG_BITSPERSAMPLE, &bits);
    const bool may_be_slices = planar == PLANARCONFIG_SEPARATE && description[0] == '{';
    if (extras == 1 && kinds[0] != EXTRASAMPLE_UNSPECIFIED && stack->channel_pages == 1 &&
        !may_be_slices && bits <= 64) {
        gp_image_drop_opaque_alpha(image, UINT64_MAX >> (64 - bits));
    }
    metadata->planes =
        image->layout.channels > 1 && (planar == PLANARCONFIG_SEPARATE || stack->channel_pages > 1);
    if (gp_axes_fit(stack->axes, image->layout.dimension)) {
        memcpy(metadata->axes, stack->axes, sizeof stack->axes);
    }
    const bool has_keys = gp_geotiff_read(tiff->handle, image);
    gp_tiff_scale_read(tiff, description, image->layout.dimension, metadata);
    return has_keys;
}

static gpyr_status read_image(gp_tiff *tiff, bool intensity, gpyr_image **image, bool *has_keys) {
    gp_tiff_page page;
    gpyr_type type = GPYR_UINT8;
    int64_t directories = 0;
    GP_TRY(go_to_first_slice(tiff));
    GP_TRY(page_of(tiff, &page));
    GP_TRY(type_of(tiff->context, &page, &type));
    GP_TRY(count_slices(tiff, &page, &directories));
    GP_TRY(go_to_first_slice(tiff));
    const char *description = "";
    (void)TIFFGetField(tiff->handle, TIFFTAG_IMAGEDESCRIPTION, &description);
    gp_tiff_stack stack = gp_tiff_stack_of(description, &page, directories,
                                           directories == 1 && is_raw(tiff->handle, &page, type));
    if (!intensity) {
        stack = gp_tiff_stack_for_labels(description, &page, stack);
    }
    stack.layout.type = type;
    GP_TRY((stack.pages > directories ? read_contiguous : read_slices)(tiff, &stack, &page, image));
    GP_TRY(go_to_first_slice(tiff));
    if (page.format == SAMPLEFORMAT_IEEEFP && page.bits == 16) {
        GP_TRY(gp_halves_widen(tiff->context, image));
    }
    *has_keys = calibrate(tiff, &stack, *image);
    return intensity ? to_intensity(tiff, &page, image) : GPYR_OK;
}

gpyr_status gp_tiff_read(gpyr_context *context, gp_source *source, gpyr_image **image) {
    gp_tiff tiff = {.context = context, .bytes = &source->bytes};
    bool has_keys = false;
    gpyr_status status = gp_tiff_open(&tiff, "r");
    if (status == GPYR_OK) {
        status = read_image(&tiff, source->intensity, image, &has_keys);
    }
    gp_tiff_close(&tiff);
    GP_TRY(status);
    GP_TRY(has_keys ? gp_geokeys_read(context, &source->bytes, *image) : GPYR_OK);
    if (source->intensity && (*image)->metadata.unnamed) { /* GDAL has found nodata again */
        gp_image_forget_values(*image);
    }
    return GPYR_OK;
}
