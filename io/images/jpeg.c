/* JPEG through libjpeg, as grey, RGB or CMYK. */
#include "io/images/formats.h"

#include <jpeglib.h>

#include <jerror.h>
#include <setjmp.h>

/* Huffman coding spends at least a bit on each block of 8 x 8 pixels. */
enum { PIXELS_PER_BYTE = 8 * 64 };

typedef struct decoder {
    struct jpeg_decompress_struct jpeg;
    struct jpeg_error_mgr errors;
    jmp_buf escape;
    gpyr_context *context;
} decoder;

static void on_error(j_common_ptr jpeg) {
    decoder *state = jpeg->client_data;
    char message[JMSG_LENGTH_MAX];
    jpeg->err->format_message(jpeg, message);
    gp_say(state->context, "truncated, damaged or unsupported JPEG: %s", message);
    longjmp(state->escape, 1);
}

/* A negative level is a warning, after which libjpeg would make up the missing pixels. */
static void on_message(j_common_ptr jpeg, int level) {
    if (level < 0 && jpeg->err->msg_code != JWRN_JFIF_MAJOR) {
        on_error(jpeg);
    }
}

static gpyr_status read_rows(gpyr_context *context, j_decompress_ptr jpeg, const gp_bytes *bytes,
                             gpyr_image **image) {
    jpeg_mem_src(jpeg, (const unsigned char *)bytes->data, (unsigned long)bytes->size);
    (void)jpeg_read_header(jpeg, TRUE);
    const int64_t height = jpeg->image_height, width = jpeg->image_width;
    GP_TRY(gp_claim_check(context, height * width, bytes->size * PIXELS_PER_BYTE));
    jpeg_calc_output_dimensions(jpeg);
    const gpyr_layout layout = {
        .dimension = 2, .shape = {height, width}, .channels = jpeg->output_components};
    GP_TRY(gpyr_image_create(context, &layout, image));
    (void)jpeg_start_decompress(jpeg);
    for (int64_t y = 0; y < height; y++) {
        GP_TRY(gp_row_progress(context, "reading", y, height));
        JSAMPROW row = (JSAMPLE *)(*image)->samples + y * width * layout.channels;
        (void)jpeg_read_scanlines(jpeg, &row, 1);
    }
    (void)jpeg_finish_decompress(jpeg);
    return GPYR_OK;
}

static gpyr_status decode(decoder *state, const gp_bytes *bytes, gpyr_image **image) {
    if (setjmp(state->escape)) {
        return state->errors.msg_code == JERR_OUT_OF_MEMORY ? GPYR_ERROR_MEMORY : GPYR_ERROR_FORMAT;
    }
    jpeg_create_decompress(&state->jpeg);
    return read_rows(state->context, &state->jpeg, bytes, image);
}

gpyr_status gp_jpeg_read(gpyr_context *context, gp_source *source, gpyr_image **image) {
    decoder state = {.context = context};
    state.jpeg.err = jpeg_std_error(&state.errors);
    state.jpeg.client_data = &state;
    state.errors.error_exit = on_error;
    state.errors.emit_message = on_message;
    const gpyr_status status = decode(&state, &source->bytes, image);
    jpeg_destroy_decompress(&state.jpeg);
    return status;
}
