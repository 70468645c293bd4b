/* JPEG through libjpeg, as grey, RGB or CMYK, in which 255 is full ink. */
#include "io/images/formats.h"

#include <jpeglib.h>

#include <jerror.h>
#include <setjmp.h>
#include <string.h>

/* Huffman coding spends at least a bit on each block of 8 x 8 pixels. */
enum { PIXELS_PER_BYTE = 8 * 64, FEW_BYTES = 16 };

typedef struct decoder {
    struct jpeg_decompress_struct jpeg;
    struct jpeg_error_mgr errors;
    jmp_buf escape;
    gpyr_context *context;
    const gp_bytes *bytes;
} decoder;

static void on_error(j_common_ptr jpeg) {
    decoder *state = jpeg->client_data;
    char message[JMSG_LENGTH_MAX];
    jpeg->err->format_message(jpeg, message);
    gp_say(state->context, "truncated, damaged or unsupported JPEG: %s", message);
    longjmp(state->escape, 1);
}

/* Whether the `count` bytes before the marker that is being read are few, or end in zeros. */
static bool is_padding(j_decompress_ptr jpeg, int count) {
    const decoder *state = jpeg->client_data;
    const char *end = state->bytes->data + state->bytes->size;
    const char *at = (const char *)jpeg->src->next_input_byte;
    static const char zeros[FEW_BYTES] = {0};
    return count <= FEW_BYTES || (at - state->bytes->data >= FEW_BYTES && at <= end &&
                                  memcmp(at - FEW_BYTES, zeros, FEW_BYTES) == 0);
}

/* Whether every pixel is still as the file has it. Cameras leave stray bytes between segments,
 * and a few before the end; more there, or any before a restart, mean that a damaged scan ended
 * early. */
static bool is_harmless(j_common_ptr jpeg) {
    const int *details = jpeg->err->msg_parm.i;
    switch (jpeg->err->msg_code) {
    case JWRN_JFIF_MAJOR:
    case JWRN_ADOBE_XFORM:
    case JWRN_NOT_SEQUENTIAL:
        return true;
    case JWRN_EXTRANEOUS_DATA:
        return ((j_decompress_ptr)jpeg)->input_scan_number == 0 ||
               (details[1] == JPEG_EOI && is_padding((j_decompress_ptr)jpeg, details[0]));
    default:
        return false;
    }
}

/* A negative level is a warning, after most of which libjpeg would make up the missing pixels. */
static void on_message(j_common_ptr jpeg, int level) {
    if (level < 0 && !is_harmless(jpeg)) {
        on_error(jpeg);
    }
    if (level < 0 && jpeg->err->msg_code == JWRN_EXTRANEOUS_DATA &&
        jpeg->err->msg_parm.i[1] == JPEG_EOI) {
        gp_note(((decoder *)jpeg->client_data)->context,
                "the JPEG file has stray bytes after its pixels: padding, or a sign of damage");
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
    /* Photoshop stores CMYK inverted, and other programs follow it. */
    uint8_t *inks = (*image)->samples;
    for (int64_t i = 0; jpeg->out_color_space == JCS_CMYK && i < height * width * 4; i++) {
        inks[i] = (uint8_t)~inks[i];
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
    decoder state = {.context = context, .bytes = &source->bytes};
    state.jpeg.err = jpeg_std_error(&state.errors);
    state.jpeg.client_data = &state;
    state.errors.error_exit = on_error;
    state.errors.emit_message = on_message;
    const gpyr_status status = decode(&state, &source->bytes, image);
    jpeg_destroy_decompress(&state.jpeg);
    return status;
}
