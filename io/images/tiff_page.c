/* The samples of one TIFF page, from strips or tiles, which are both called blocks here. */
#include "io/images/tiff.h"
#include "io/text/decimal.h"

#include <libdeflate.h>
#include <string.h>

typedef struct blocks {
    bool tiled;
    int64_t width, height; /* of a block, in pixels */
    int64_t across, down, planes;
    int64_t samples; /* of a pixel within a block */
    int64_t row_size, size;
    uint16_t compression;
    bool as_rgba; /* left to libtiff's conversion of colours */
} blocks;

/* Where a block lies in its page. */
typedef struct place {
    int64_t x, y, plane, rows, columns;
} place;

static uint16_t short_tag(TIFF *handle, uint32_t tag) {
    uint16_t value = 0;
    (void)TIFFGetFieldDefaulted(handle, tag, &value);
    return value;
}

static gpyr_status blocks_of(gp_tiff *tiff, const gp_tiff_page *page, blocks *grid) {
    TIFF *handle = tiff->handle;
    const bool tiled = TIFFIsTiled(handle);
    const bool planar = short_tag(handle, TIFFTAG_PLANARCONFIG) == PLANARCONFIG_SEPARATE;
    const uint16_t compression = short_tag(handle, TIFFTAG_COMPRESSION);
    bool as_rgba = gp_tiff_is_converted(page);
    if (page->photometric == PHOTOMETRIC_YCBCR && compression == COMPRESSION_JPEG && !planar) {
        as_rgba = !TIFFSetField(handle, TIFFTAG_JPEGCOLORMODE, JPEGCOLORMODE_RGB);
    }
    uint32_t width = page->width, height = 0;
    (void)TIFFGetField(handle, TIFFTAG_TILEWIDTH, &width);
    (void)TIFFGetFieldDefaulted(handle, tiled ? TIFFTAG_TILELENGTH : TIFFTAG_ROWSPERSTRIP, &height);
    if (width == 0 || height == 0) {
        return GP_FAIL(tiff->context, GPYR_ERROR_FORMAT, "the TIFF strips or tiles are empty");
    }
    *grid = (blocks){.tiled = tiled,
                     .width = width,
                     .height = tiled ? height : gp_min(height, page->height),
                     .across = gp_pieces(page->width, width),
                     .down = gp_pieces(page->height, height),
                     .planes = planar ? page->samples : 1,
                     .samples = planar ? 1 : page->samples,
                     .size = tiled ? TIFFTileSize(handle) : TIFFStripSize(handle),
                     .compression = compression,
                     .as_rgba = as_rgba};
    grid->row_size = gp_pieces(grid->width * grid->samples * page->bits, 8);
    const int64_t count = tiled ? TIFFNumberOfTiles(handle) : TIFFNumberOfStrips(handle);
    return gp_tiff_check(tiff, grid->size > 0 &&
                                   (as_rgba || (count == grid->across * grid->down * grid->planes &&
                                                grid->size / grid->height == grid->row_size)));
}

static place place_of(const blocks *grid, const gp_tiff_page *page, int64_t block) {
    const int64_t x = block % grid->across * grid->width;
    const int64_t y = block / grid->across % grid->down * grid->height;
    return (place){x, y, block / grid->across / grid->down, gp_min(grid->height, page->height - y),
                   gp_min(grid->width, page->width - x)};
}

/* The bytes that a block decodes to: only the last strip may be short. */
static int64_t size_at(const blocks *grid, place where) {
    return grid->tiled ? grid->size : grid->size / grid->height * where.rows;
}

static bool is_deflate(uint16_t compression) {
    return compression == COMPRESSION_ADOBE_DEFLATE || compression == COMPRESSION_DEFLATE;
}

/* The most that a byte can decode to. JBIG, LERC and WebP have no bound. */
static int64_t ratio_of(const blocks *grid) {
    switch (grid->compression) {
    case COMPRESSION_CCITTRLE:
    case COMPRESSION_CCITTFAX3:
    case COMPRESSION_CCITTFAX4:
        return 8 * grid->row_size; /* a row takes at least a bit */
    case COMPRESSION_NONE:
        return 1;
    case COMPRESSION_PACKBITS:
        return 64;
    case COMPRESSION_LZW:
    case COMPRESSION_JPEG:
        return 1 << 12;
    case COMPRESSION_LZMA:
    case COMPRESSION_ZSTD:
        return 1 << 16;
    default:
        return is_deflate(grid->compression) ? GP_DEFLATE_RATIO : INT32_MAX;
    }
}

/* GDAL leaves out blocks that hold only the no-data value, if asked for a sparse file. */
static bool is_left_out(TIFF *handle, uint32_t block) {
    return TIFFGetStrileOffset(handle, block) == 0 && TIFFGetStrileByteCount(handle, block) == 0;
}

gpyr_status gp_tiff_page_check(gp_tiff *tiff, const gp_tiff_page *page) {
    blocks grid;
    GP_TRY(blocks_of(tiff, page, &grid));
    if (!TIFFIsCODECConfigured(grid.compression)) {
        return GP_FAIL(tiff->context, GPYR_ERROR_FORMAT, "libtiff lacks TIFF compression %d",
                       grid.compression);
    }
    const uint64_t total = (uint64_t)tiff->bytes->size;
    for (uint32_t block = 0; block < grid.across * grid.down * grid.planes; block++) {
        const uint64_t offset = TIFFGetStrileOffset(tiff->handle, block);
        const uint64_t size = TIFFGetStrileByteCount(tiff->handle, block);
        if (grid.compression == COMPRESSION_OJPEG || is_left_out(tiff->handle, block)) {
            continue;
        }
        GP_TRY(gp_tiff_check(tiff, offset > 0 && offset <= total && size <= total - offset));
        const int64_t room = gp_min((int64_t)size, INT64_MAX / ratio_of(&grid));
        GP_TRY(gp_claim_check(tiff->context, size_at(&grid, place_of(&grid, page, block)),
                              room * ratio_of(&grid)));
    }
    return GPYR_OK;
}

/* libtiff stops inflating when its buffer is full, and so never compares the checksum. */
static gpyr_status inflate_block(gp_tiff *tiff, uint32_t block, const blocks *grid, int64_t size,
                                 uint8_t *buffer) {
    struct libdeflate_decompressor *inflater = libdeflate_alloc_decompressor();
    if (!inflater) {
        return GP_FAIL(tiff->context, GPYR_ERROR_MEMORY, "out of memory");
    }
    size_t made = 0;
    const enum libdeflate_result result = libdeflate_zlib_decompress(
        inflater, tiff->bytes->data + TIFFGetStrileOffset(tiff->handle, block),
        TIFFGetStrileByteCount(tiff->handle, block), buffer, (size_t)grid->size, &made);
    libdeflate_free_decompressor(inflater);
    return gp_tiff_check(tiff, result == LIBDEFLATE_SUCCESS && (int64_t)made >= size);
}

static gpyr_status decode_block(gp_tiff *tiff, uint32_t block, const blocks *grid, int64_t size,
                                uint8_t *buffer) {
    TIFF *handle = tiff->handle;
    if (is_deflate(grid->compression) &&
        short_tag(handle, TIFFTAG_FILLORDER) == FILLORDER_MSB2LSB) {
        GP_TRY(inflate_block(tiff, block, grid, size, buffer));
        if (!TIFFIsByteSwapped(handle) && short_tag(handle, TIFFTAG_PREDICTOR) == PREDICTOR_NONE) {
            return GPYR_OK;
        }
    }
    const tmsize_t got = grid->tiled ? TIFFReadEncodedTile(handle, block, buffer, size)
                                     : TIFFReadEncodedStrip(handle, block, buffer, size);
    return gp_tiff_check(tiff, got == size);
}

/* Sample `index` of a row. libtiff has put samples of 16, 24, 32 and 64 bits in the machine's
 * byte order; others are packed from the highest bit down. */
static uint64_t sample_at(const uint8_t *row, int64_t index, const gp_tiff_page *page) {
    const int bits = page->bits;
    uint64_t value = 0;
    if (!GP_BIG_ENDIAN && bits % 8 == 0 && (bits <= 32 || bits == 64)) {
        memcpy(&value, row + index * (bits / 8), (size_t)bits / 8);
    } else {
        for (int64_t bit = index * bits; bit < (index + 1) * bits; bit++) {
            value = value << 1 | (row[bit / 8] >> (7 - bit % 8) & 1);
        }
    }
    const uint64_t sign = page->format == SAMPLEFORMAT_INT ? UINT64_C(1) << (bits - 1) : 0;
    return (value ^ sign) - sign;
}

/* Copies a decoded block to the image; without a buffer, fills its place with `filler`. */
static void paste(const blocks *grid, const gp_tiff_page *page, place where, const uint8_t *buffer,
                  uint64_t filler, gpyr_image *image, int64_t first) {
    const int64_t channels = image->layout.channels;
    const size_t size = gp_type_size(image->layout.type);
    for (int64_t y = 0; y < where.rows; y++) {
        const int64_t start =
            first + ((where.y + y) * page->width + where.x) * channels + where.plane;
        const uint8_t *row = buffer ? buffer + y * grid->row_size : NULL;
        if (row && grid->samples == channels && page->bits == 8 * size) {
            memcpy((char *)image->samples + (size_t)start * size, row,
                   (size_t)(where.columns * channels) * size);
            continue;
        }
        for (int64_t x = 0; x < where.columns; x++) {
            for (int64_t s = 0; s < grid->samples; s++) {
                gp_integer_fill(image->layout.type, image->samples, start + x * channels + s, 1,
                                row ? sample_at(row, x * grid->samples + s, page) : filler);
            }
        }
    }
}

/* The bits of GDAL's no-data value as a sample; 0 if there is none. */
static uint64_t no_data(TIFF *handle, gpyr_type type) {
    gp_decimal number = {0};
    if (!gp_geotiff_nodata(handle, &number)) {
        return 0;
    }
    const union {
        float real;
        uint32_t bits;
    } single = {(float)number.real};
    if (type == GPYR_FLOAT64) {
        memcpy(&number.label, &number.real, sizeof number.label);
    }
    return type == GPYR_FLOAT32 ? single.bits : number.label;
}

static gpyr_status read_blocks(gp_tiff *tiff, const blocks *grid, const gp_tiff_page *page,
                               uint8_t *buffer, gpyr_image *image, int64_t first) {
    const uint64_t filler = no_data(tiff->handle, image->layout.type);
    const int64_t count = grid->across * grid->down * grid->planes;
    for (uint32_t block = 0; block < count; block++) {
        if (page->width * (int64_t)page->height == image->pixels) {
            GP_TRY(gp_row_progress(tiff->context, "reading", block, count));
        }
        const place where = place_of(grid, page, block);
        const bool stored = !is_left_out(tiff->handle, block);
        if (stored) {
            GP_TRY(decode_block(tiff, block, grid, size_at(grid, where), buffer));
        }
        paste(grid, page, where, stored ? buffer : NULL, filler, image, first);
    }
    return GPYR_OK;
}

static gpyr_status read_converted(gp_tiff *tiff, const gp_tiff_page *page, uint32_t *raster,
                                  gpyr_image *image, int64_t first) {
    /* Asking for the file's own orientation keeps the rows in their stored order. */
    const int orientation = short_tag(tiff->handle, TIFFTAG_ORIENTATION);
    GP_TRY(gp_tiff_check(tiff, TIFFReadRGBAImageOriented(tiff->handle, page->width, page->height,
                                                         raster, orientation, 1)));
    uint8_t *out = (uint8_t *)image->samples + first;
    for (int64_t pixel = 0; pixel < page->width * (int64_t)page->height; pixel++) {
        for (int s = 0; s < page->samples; s++) {
            out[pixel * image->layout.channels + s] = (uint8_t)(raster[pixel] >> 8 * s);
        }
    }
    return GPYR_OK;
}

gpyr_status gp_tiff_page_read(gp_tiff *tiff, const gp_tiff_page *page, gpyr_image *image,
                              int64_t first) {
    blocks grid;
    GP_TRY(blocks_of(tiff, page, &grid));
    void *buffer = grid.as_rgba ? gp_alloc(tiff->context, page->width * (int64_t)page->height,
                                           sizeof(uint32_t))
                                : gp_alloc_zeroed(tiff->context, grid.size, 1);
    if (!buffer) {
        return GPYR_ERROR_MEMORY;
    }
    tiff->decoding = true;
    const gpyr_status status = grid.as_rgba ? read_converted(tiff, page, buffer, image, first)
                                            : read_blocks(tiff, &grid, page, buffer, image, first);
    tiff->decoding = false;
    gp_free(buffer);
    return status;
}
