/* PNG through libpng's full interface: the simplified one scales and gamma-corrects samples. */
#include "io/images/formats.h"

#include "levels/image/axes.h"

#include <errno.h>
#include <png.h>
#include <string.h>

/* What libpng's callbacks see. They leave by longjmp(), so nothing below setjmp() owns memory. */
typedef struct session {
    gpyr_context *context;
    gpyr_status status;
    const gp_source *source;
    int64_t position;
} session;

static void on_read_error(png_structp png, const char *message) {
    session *state = png_get_error_ptr(png);
    state->status = GP_FAIL(state->context, GPYR_ERROR_FORMAT, "damaged PNG: %s", message);
    png_longjmp(png, 1);
}

static void on_write_error(png_structp png, const char *message) {
    session *state = png_get_error_ptr(png);
    if (ferror(png_get_io_ptr(png))) {
        state->status = gp_file_fail(state->context, "write", errno);
    } else {
        state->status = GP_FAIL(state->context, GPYR_ERROR_FILE, "cannot write PNG: %s", message);
    }
    png_longjmp(png, 1);
}

static void on_warning(png_structp png, const char *message) {
    (void)png;
    (void)message;
}

static void supply_bytes(png_structp png, png_bytep buffer, size_t size) {
    session *state = png_get_io_ptr(png);
    if ((int64_t)size > state->source->bytes.size - state->position) {
        png_error(png, "the file is truncated");
    }
    memcpy(buffer, state->source->bytes.data + state->position, size);
    state->position += (int64_t)size;
}

/* Skips every chunk that does not bear on the samples, and is strict about the rest. */
static void read_header(png_structp png, png_infop info, session *state) {
    png_set_read_fn(png, state, supply_bytes);
    png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
    png_set_chunk_malloc_max(png, 0);
    png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER, NULL, -1);
    png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER, (png_const_bytep) "tRNS", 1);
    png_set_check_for_invalid_index(png, 0);
    png_read_info(png, info);
    png_set_benign_errors(png, 0);
}

static gpyr_status create_claimed(png_structp png, png_infop info, const session *state,
                                  gpyr_image **image) {
    const int depth = png_get_bit_depth(png, info);
    const gpyr_layout layout = {
        .dimension = 2,
        .shape = {png_get_image_height(png, info), png_get_image_width(png, info)},
        .type = depth == 16 ? GPYR_UINT16 : GPYR_UINT8,
        .channels = png_get_channels(png, info)};
    int64_t size = 0;
    GP_TRY(gp_claim_size(state->context, &layout, &size));
    GP_TRY(gp_claim_check(state->context, depth < 8 ? size * depth / 8 : size,
                          state->source->bytes.size * GP_DEFLATE_RATIO));
    return gpyr_image_create(state->context, &layout, image);
}

static gpyr_status read_rows(png_structp png, png_infop info, const session *state,
                             gpyr_image *image) {
    png_set_packing(png);
    if (!GP_BIG_ENDIAN) {
        png_set_swap(png);
    }
    const int64_t height = image->layout.shape[0];
    const int64_t rows = height * png_set_interlace_handling(png);
    const int64_t row_size = image->layout.shape[1] * gp_pixel_size(image);
    png_read_update_info(png, info);
    for (int64_t row = 0; row < rows; row++) {
        GP_TRY(gp_row_progress(state->context, "reading", row, rows));
        png_read_row(png, (uint8_t *)image->samples + row % height * row_size, NULL);
    }
    png_read_end(png, NULL);
    return GPYR_OK;
}

static gpyr_status decode(png_structp png, png_infop info, session *state, gpyr_image **image) {
    if (!info) {
        return GP_FAIL(state->context, GPYR_ERROR_MEMORY, "out of memory");
    }
    if (setjmp(png_jmpbuf(png))) {
        return state->status;
    }
    read_header(png, info, state);
    GP_TRY(create_claimed(png, info, state, image));
    GP_TRY(read_rows(png, info, state, *image));
    gp_image_drop_opaque_alpha(*image,
                               (*image)->layout.type == GPYR_UINT8 ? UINT8_MAX : UINT16_MAX);
    png_colorp palette = NULL;
    int count = 0;
    if (state->source->intensity && png_get_color_type(png, info) == PNG_COLOR_TYPE_PALETTE &&
        png_get_PLTE(png, info, &palette, &count)) {
        return gp_palette_apply(state->context, (const uint8_t *)palette, count, image);
    }
    return GPYR_OK;
}

gpyr_status gp_png_read(gpyr_context *context, gp_source *source, gpyr_image **image) {
    session state = {.context = context, .source = source};
    png_structp png =
        png_create_read_struct(PNG_LIBPNG_VER_STRING, &state, on_read_error, on_warning);
    png_infop info = png_create_info_struct(png);
    const gpyr_status status = decode(png, info, &state, image);
    png_destroy_read_struct(&png, &info, NULL);
    return status;
}

static gpyr_status write_rows(png_structp png, png_infop info, const session *state,
                              const gpyr_image *image) {
    static const int colour_types[] = {PNG_COLOR_TYPE_GRAY, PNG_COLOR_TYPE_GRAY_ALPHA,
                                       PNG_COLOR_TYPE_RGB, PNG_COLOR_TYPE_RGB_ALPHA};
    const gpyr_layout *layout = &image->layout;
    const int64_t height = layout->shape[0], width = layout->shape[1];
    png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
    png_set_IHDR(png, info, (png_uint_32)width, (png_uint_32)height,
                 8 * (int)gp_type_size(layout->type), colour_types[layout->channels - 1],
                 PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    /* Most labels equal the one above, so trying other filters only costs time. */
    png_set_filter(png, PNG_FILTER_TYPE_BASE, PNG_FILTER_UP);
    png_set_compression_level(png, 3);
    const gpyr_label nodata = image->metadata.nodata_label;
    if (image->metadata.has_nodata && layout->channels == 1 &&
        nodata >> 8 * gp_type_size(layout->type) == 0) { /* GDAL takes transparent for nodata */
        png_set_tRNS(png, info, NULL, 0, &(png_color_16){.gray = (png_uint_16)nodata});
    }
    png_write_info(png, info);
    if (!GP_BIG_ENDIAN) {
        png_set_swap(png);
    }
    for (int64_t row = 0; row < height; row++) {
        GP_TRY(gp_row_progress(state->context, "writing", row, height));
        png_write_row(png, (const uint8_t *)image->samples + row * width * gp_pixel_size(image));
    }
    png_write_end(png, NULL);
    return GPYR_OK;
}

static gpyr_status encode(png_structp png, png_infop info, const session *state,
                          const gpyr_image *image) {
    if (!info) {
        return GP_FAIL(state->context, GPYR_ERROR_MEMORY, "out of memory");
    }
    if (setjmp(png_jmpbuf(png))) {
        return state->status;
    }
    return write_rows(png, info, state, image);
}

static gpyr_status write_flat(gpyr_context *context, const gpyr_image *image, FILE *stream) {
    if (image->layout.dimension != 2) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT,
                       "PNG holds 2D images, and this one is %dD; write .tif, .npy or .nii",
                       image->layout.dimension);
    }
    if (image->layout.channels > 4 || image->layout.type > GPYR_UINT16) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT,
                       "PNG holds at most 4 channels of 16 bits; write .tif or .npy");
    }
    session state = {.context = context};
    png_structp png =
        png_create_write_struct(PNG_LIBPNG_VER_STRING, &state, on_write_error, on_warning);
    png_infop info = png_create_info_struct(png);
    png_init_io(png, stream);
    const gpyr_status status = encode(png, info, &state, image);
    png_destroy_write_struct(&png, &info);
    return status;
}

gpyr_status gp_png_write(gpyr_context *context, const gpyr_image *image, FILE *stream) {
    gp_arrangement plan = gp_arrangement_of(image);
    gp_arrangement_squeeze(&plan, image);
    gpyr_image *flat = NULL;
    GP_TRY(gp_image_arrange(context, image, &plan, &flat));
    const gpyr_status status = write_flat(context, plan.count == 2 ? flat : image, stream);
    gpyr_image_free(flat);
    return status;
}
