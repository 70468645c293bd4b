#include "tests/support/images.h"

#include <tiffio.h>

typedef struct form {
    const char *mode; /* NULL for "w" */
    uint16_t compression, predictor, photometric;
    bool tiled, planar;
    const char *description;
} form;

enum { BLOCK = 16 };

static void set_tags(TIFF *tiff, const form *how, int64_t height, int64_t width, int channels,
                     int bits, int format) {
    TIFFSetField(tiff, TIFFTAG_IMAGEWIDTH, (uint32_t)width);
    TIFFSetField(tiff, TIFFTAG_IMAGELENGTH, (uint32_t)height);
    TIFFSetField(tiff, TIFFTAG_SAMPLESPERPIXEL, channels);
    TIFFSetField(tiff, TIFFTAG_BITSPERSAMPLE, bits);
    TIFFSetField(tiff, TIFFTAG_SAMPLEFORMAT, format);
    TIFFSetField(tiff, TIFFTAG_PHOTOMETRIC, channels == 3 ? PHOTOMETRIC_RGB : how->photometric);
    TIFFSetField(tiff, TIFFTAG_PLANARCONFIG,
                 how->planar ? PLANARCONFIG_SEPARATE : PLANARCONFIG_CONTIG);
    TIFFSetField(tiff, TIFFTAG_COMPRESSION, gp_max(how->compression, COMPRESSION_NONE));
    TIFFSetField(tiff, how->tiled ? TIFFTAG_TILELENGTH : TIFFTAG_ROWSPERSTRIP, BLOCK);
    if (how->tiled) {
        TIFFSetField(tiff, TIFFTAG_TILEWIDTH, BLOCK);
    }
    if (how->predictor) {
        TIFFSetField(tiff, TIFFTAG_PREDICTOR, how->predictor);
    }
    if (how->description) {
        TIFFSetField(tiff, TIFFTAG_IMAGEDESCRIPTION, how->description);
    }
}

static void write_page(TIFF *tiff, const form *how, const gpyr_image *image, int64_t page) {
    const gpyr_layout *layout = &image->layout;
    const int64_t height = layout->shape[layout->dimension - 2];
    const int64_t width = layout->shape[layout->dimension - 1];
    const int64_t size = (int64_t)gp_type_size(layout->type), step = how->tiled ? BLOCK : width;
    const int64_t planes = how->planar ? layout->channels : 1, unit = gp_pixel_size(image) / planes;
    set_tags(tiff, how, height, width, layout->channels, 8 * (int)size,
             1 + gp_type_is_signed(layout->type) + gp_type_is_float(layout->type));
    const int64_t across = gp_pieces(width, step), down = gp_pieces(height, BLOCK);
    for (uint32_t block = 0; block < planes * down * across; block++) {
        const int64_t left = block % across * step, top = block / across % down * BLOCK;
        const int64_t rows = gp_min(BLOCK, height - top);
        uint64_t buffer[2048] = {0};
        for (int64_t i = 0; i < rows * step; i++) {
            const int64_t x = gp_min(left + i % step, width - 1);
            const int64_t pixel = (page * height + top + i / step) * width + x;
            memcpy((char *)buffer + i * unit,
                   (char *)image->samples + (pixel * planes + block / across / down) * unit,
                   (size_t)unit);
        }
        if ((how->tiled ? TIFFWriteEncodedTile(tiff, block, buffer, BLOCK * step * unit)
                        : TIFFWriteEncodedStrip(tiff, block, buffer, rows * step * unit)) < 0) {
            cr_assert_fail("libtiff cannot write compression %d", how->compression);
        }
    }
    TIFFWriteDirectory(tiff);
}

static TIFF *start_file(const char *mode) {
    (void)TIFFSetWarningHandler(NULL);
    (void)remove(scratch_path("image"));
    return TIFFOpen(scratch_path("image"), mode ? mode : "w");
}

static const char *end_file(TIFF *tiff) {
    TIFFClose(tiff);
    return scratch_path("image");
}

static const char *tiff_file(const form *how, const gpyr_image *image) {
    TIFF *tiff = start_file(how->mode);
    for (int64_t page = 0; page < (image->layout.dimension == 3 ? image->layout.shape[0] : 1);
         page++) {
        write_page(tiff, how, image, page);
    }
    return end_file(tiff);
}

static void assert_survives(const form *how, gpyr_type type, int channels) {
    gpyr_image *image = noise_image(
        type,
        (gpyr_layout){.dimension = 3, .shape = {2, 19, 21}, .type = type, .channels = channels});
    gpyr_image *read = read_image(tiff_file(how, image));
    if (!same_image(image, read)) {
        cr_assert_fail("type %d, %d channels, mode %s, compression %d, predictor %d, tiled %d, "
                       "planar %d",
                       type, channels, how->mode ? how->mode : "w", how->compression,
                       how->predictor, how->tiled, how->planar);
    }
    gpyr_image_free(image);
    gpyr_image_free(read);
}

Test(tiff, every_type_in_every_layout) {
    static const char *const modes[] = {"wl", "wb", "wl8", "wb8"};
    for (int type = GPYR_UINT8; type <= GPYR_FLOAT64; type++) {
        for (int k = 0; k < 16; k++) {
            const form how = {.mode = modes[k % 4], .tiled = k & 4, .planar = k & 8};
            assert_survives(&how, (gpyr_type)type, how.planar || type % 2 ? 3 : 1);
        }
    }
}

Test(tiff, every_lossless_compression) {
    static const uint16_t schemes[] = {
        COMPRESSION_LZW,  COMPRESSION_ADOBE_DEFLATE, COMPRESSION_DEFLATE, COMPRESSION_LZMA,
        COMPRESSION_ZSTD, COMPRESSION_PACKBITS,      COMPRESSION_LERC};
    for (size_t i = 0; i < GP_LENGTH(schemes); i++) {
        for (int k = 0; k < 4 && TIFFIsCODECConfigured(schemes[i]); k++) {
            const bool predicts = i < 5;
            form how = {
                .mode = k & 1 && predicts ? "wb" : "w", .compression = schemes[i], .tiled = k & 2};
            assert_survives(&how, GPYR_INT16, 1);
            how.predictor = predicts ? PREDICTOR_HORIZONTAL : 0;
            assert_survives(&how, GPYR_UINT8, 3);
            how.mode = NULL;
            how.predictor = predicts ? PREDICTOR_FLOATINGPOINT : 0;
            assert_survives(&how, GPYR_FLOAT32, 1);
        }
    }
}

Test(tiff, lossy_compression_gives_colours) {
    gpyr_image *grey =
        noise_image(1, (gpyr_layout){.dimension = 2, .shape = {1, 2}, .channels = 3});
    memset(grey->samples, 128, 6);
    assert_reads(tiff_file(&(form){.compression = COMPRESSION_JPEG}, grey),
                 "u8 1x2 c3: 128 128 128 128 128 128");
    gpyr_image_free(grey);
}

/* One strip of two rows. */
static const char *packed_file(form how, int width, int bits, int format, const char *rows) {
    TIFF *tiff = start_file(how.mode);
    set_tags(tiff, &how, 2, width, 1, bits, format);
    uint16_t red[] = {0x0100, 0xff00}, green[] = {0x0200, 0}, blue[] = {0x0300, 0};
    if (how.photometric == PHOTOMETRIC_PALETTE) {
        TIFFSetField(tiff, TIFFTAG_COLORMAP, red, green, blue);
    }
    char buffer[32];
    const int64_t size = 2 * gp_pieces(width * bits, 8);
    cr_assert_eq(TIFFWriteEncodedStrip(tiff, 0, memcpy(buffer, rows, (size_t)size), size), size);
    return end_file(tiff);
}

Test(tiff, samples_that_are_not_whole_bytes) {
    static const uint16_t schemes[] = {COMPRESSION_NONE, COMPRESSION_CCITTRLE,
                                       COMPRESSION_CCITTFAX3, COMPRESSION_CCITTFAX4,
                                       COMPRESSION_JBIG};
    for (size_t i = 0; i < GP_LENGTH(schemes); i++) {
        if (TIFFIsCODECConfigured(schemes[i])) {
            assert_reads(packed_file((form){.compression = schemes[i]}, 3, 1, 1, "\xa0\x60"),
                         "u8 2x3: 1 0 1 0 1 1");
        }
    }
    assert_reads(packed_file((form){0}, 3, 4, SAMPLEFORMAT_INT, "\x12\xf0\x78\x00"),
                 "i8 2x3: 1 2 -1 7 -8 0");
    assert_reads(packed_file((form){0}, 2, 12, 1, "\x00\x1f\xff\x10\x00\x02"),
                 "u16 2x2: 1 4095 256 2");
}

Test(tiff, palettes_and_white_as_zero) {
    const char *path = packed_file((form){.photometric = PHOTOMETRIC_PALETTE}, 1, 1, 1, "\x80\0");
    assert_reads(path, "u8 2x1: 1 0");
    assert_reads_intensity(path, "u8 2x1 c3: 255 0 0 1 2 3");
    path = packed_file((form){.photometric = PHOTOMETRIC_MINISWHITE}, 1, 8, 1, "\1\2");
    assert_reads(path, "u8 2x1: 1 2");
    assert_reads_intensity(path, "u8 2x1: 254 253");
}

Test(tiff, overviews_and_masks_are_not_slices) {
    gpyr_image *slices = image_from_text("12/34|56/78"), *small = image_from_text("9");
    const form plain = {0};
    TIFF *tiff = start_file(NULL);
    for (int page = 0; page < 2; page++) {
        TIFFSetField(tiff, TIFFTAG_SUBFILETYPE, page ? FILETYPE_MASK : FILETYPE_REDUCEDIMAGE);
        write_page(tiff, &plain, page ? slices : small, 0);
        write_page(tiff, &plain, slices, page);
    }
    assert_reads(end_file(tiff), "u8 2x2x2: 1 2 3 4 5 6 7 8");
    tiff = start_file(NULL);
    write_page(tiff, &plain, slices, 0);
    write_page(tiff, &plain, small, 0);
    assert_refused(end_file(tiff), GPYR_ERROR_FORMAT, "page 2 differs");
    gpyr_image_free(slices);
    gpyr_image_free(small);
}

Test(tiff, the_description_names_the_axes) {
    static const char *const cases[][2] = {
        {"ImageJ=1.53\nimages=6\nslices=3\nframes=2\n", "u8 2x3x1x1: 1 2 3 4 5 6"},
        {"ImageJ=1.53\nimages=6\nchannels=2\nslices=3\n", "u8 3x1x1 c2: 1 2 3 4 5 6"},
        {"ImageJ=1.53\nimages=6\n", "u8 6x1x1: 1 2 3 4 5 6"},
        {"<Pixels DimensionOrder=\"XYZCT\" SizeC=\"2\" SizeT=\"1\" SizeZ=\"3\">",
         "u8 3x1x1 c2: 1 4 2 5 3 6"},
        {"{\"shape\": [1, 3, 2, 1, 1]}", "u8 1x3x2x1x1: 1 2 3 4 5 6"},
        {"{\"shape\": [5, 1, 1]}", "u8 6x1x1: 1 2 3 4 5 6"},
    };
    gpyr_image *pages = image_from_text("1|2|3|4|5|6");
    for (size_t i = 0; i < GP_LENGTH(cases); i++) {
        assert_reads(tiff_file(&(form){.description = cases[i][0]}, pages), cases[i][1]);
    }
    gpyr_image_free(pages);
}

/* One directory, and six bytes of samples. */
static const char *single_directory(form how, int64_t height, int64_t width) {
    TIFF *tiff = start_file(NULL);
    set_tags(tiff, &how, height, width, 1, 8, 1);
    TIFFSetField(tiff, TIFFTAG_ROWSPERSTRIP, (uint32_t)height);
    cr_assert_eq(TIFFWriteRawStrip(tiff, 0, (char[]){1, 2, 3, 4, 5, 6}, 6), 6);
    return end_file(tiff);
}

Test(tiff, a_large_imagej_stack_has_one_directory) {
    assert_reads(single_directory((form){.description = "ImageJ=1\nimages=3\nslices=3\n"}, 1, 2),
                 "u8 3x1x2: 1 2 3 4 5 6");
    assert_reads(single_directory(
                     (form){.description = "{\"truncated\": true, \"shape\": [3, 1, 2]}"}, 1, 2),
                 "u8 3x1x2: 1 2 3 4 5 6");
}

Test(tiff, a_huge_claim_is_refused_before_allocating) {
    assert_refused(single_directory((form){0}, 50000, 50000), GPYR_ERROR_FORMAT, "damaged");
    assert_refused(single_directory((form){.compression = COMPRESSION_LZW}, 50000, 50000),
                   GPYR_ERROR_FORMAT, "claims");
    assert_refused(single_directory((form){.compression = COMPRESSION_CCITTFAX4}, 50000, 50000),
                   GPYR_ERROR_FORMAT, "claims");
    assert_refused(single_directory((form){.compression = COMPRESSION_LZW}, 2000000, 2000000),
                   GPYR_ERROR_LIMIT, "limit");
    assert_refused(single_directory((form){.description = "ImageJ=1\nimages=999999999\n"}, 1, 2),
                   GPYR_ERROR_FORMAT, "claims");
}

Test(tiff, a_real_georeference) {
    gpyr_image *image = read_image(data_path("labels/corine_landcover_geotiff.tif"));
    const gp_metadata *world = &image->metadata;
    cr_assert(world->has_affine && world->epsg == 2056 && !world->geographic);
    cr_assert_eq(world->affine[0][3], 2512060.760304157156497);
    cr_assert_eq(world->affine[1][1], -100.005124296245782);
    gpyr_image_free(image);
}
