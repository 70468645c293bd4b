/* PNG and JPEG. */
#include "tests/support/images.h"

#include <png.h>
#include <stdlib.h>
#include <zlib.h>

/* `samples` has a byte for each sample of up to 8 bits, and two, high first, for one of 16. Gamma,
 * significant bits and transparency are set, for the reader to pass over. */
static const char *png_file(int colour_type, int depth, int interlace, uint32_t width,
                            uint32_t height, const void *samples) {
    const char *path = scratch_path("image");
    FILE *stream = fopen(path, "wb");
    cr_assert_not_null(stream);
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, NULL, NULL);
    png_infop info = png_create_info_struct(png);
    png_init_io(png, stream);
    png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
    png_set_IHDR(png, info, width, height, depth, colour_type, interlace, 0, 0);
    png_set_gAMA(png, info, 0.35);
    png_set_sBIT(png, info, &(png_color_8){1, 1, 1, 1, 1});
    if (colour_type == PNG_COLOR_TYPE_PALETTE) {
        png_set_PLTE(png, info, (png_color[]){{9, 8, 7}, {1, 2, 3}, {1, 2, 3}}, 3);
        png_set_tRNS(png, info, (png_byte[]){0}, 1, NULL);
    }
    png_write_info(png, info);
    png_set_packing(png);
    const size_t row_size = (size_t)width * png_get_channels(png, info) * (depth == 16 ? 2 : 1);
    for (uint32_t row = 0, rows = height * png_set_interlace_handling(png); row < rows; row++) {
        png_write_row(png, (const uint8_t *)samples + row % height * row_size);
    }
    png_write_end(png, NULL);
    png_destroy_write_struct(&png, &info);
    cr_assert_eq(fclose(stream), 0);
    return path;
}

Test(png, grey_keeps_its_values) {
    for (int interlace = 0; interlace <= 1; interlace++) {
        assert_reads(png_file(PNG_COLOR_TYPE_GRAY, 1, interlace, 3, 2, "\1\0\1\0\0\1"),
                     "u8 2x3: 1 0 1 0 0 1");
        assert_reads(png_file(PNG_COLOR_TYPE_GRAY, 2, interlace, 3, 2, "\1\2\3\0\3\1"),
                     "u8 2x3: 1 2 3 0 3 1");
        assert_reads(png_file(PNG_COLOR_TYPE_GRAY, 4, interlace, 3, 2, "\1\2\17\0\7\1"),
                     "u8 2x3: 1 2 15 0 7 1");
        assert_reads(png_file(PNG_COLOR_TYPE_GRAY, 16, interlace, 1, 2, "\0\1\1\2"),
                     "u16 2x1: 1 258");
    }
}

Test(png, palette_indices_are_the_labels) {
    const char *path = png_file(PNG_COLOR_TYPE_PALETTE, 2, 0, 3, 1, "\0\1\2");
    assert_reads(path, "u8 1x3: 0 1 2");
    assert_reads_intensity(path, "u8 1x3 c3: 9 8 7 1 2 3 1 2 3");
}

Test(png, alpha_is_a_channel_and_multiplies_nothing) {
    assert_reads(png_file(PNG_COLOR_TYPE_RGB_ALPHA, 8, 0, 2, 1, "\1\2\3\0\4\5\6\x80"),
                 "u8 1x2 c4: 1 2 3 0 4 5 6 128");
    assert_reads(png_file(PNG_COLOR_TYPE_GRAY_ALPHA, 16, 1, 1, 1, "\1\2\0\0"), "u16 1x1 c2: 258 0");
}

Test(png, a_side_may_pass_a_million) {
    gpyr_image *wide = noise_image(1, (gpyr_layout){.dimension = 2, .shape = {1, 1000001}});
    gpyr_image *read = read_image(png_file(PNG_COLOR_TYPE_GRAY, 8, 0, 1000001, 1, wide->samples));
    cr_assert(same_image(wide, read));
    assert_ok(gpyr_image_write(test_context(), wide, scratch_path("wide.png")));
    gpyr_image_free(wide);
    gpyr_image_free(read);
}

static const char *png_that_claims(uint32_t width, uint32_t height) {
    const gp_bytes file = bytes_of_file(png_file(PNG_COLOR_TYPE_GRAY, 8, 0, 2, 2, "\1\2\3\4"));
    png_bytep header = (png_bytep)file.data + 12;
    png_save_uint_32(header + 4, width);
    png_save_uint_32(header + 8, height);
    png_save_uint_32(header + 17, (png_uint_32)crc32(0, header, 17));
    const char *path = file_of_bytes("claim", file.data, (size_t)file.size);
    gp_free(file.data);
    return path;
}

Test(png, a_false_size_is_refused) {
    assert_reads(png_that_claims(2, 2), "u8 2x2: 1 2 3 4");
    assert_refused(png_that_claims(50000, 50000), GPYR_ERROR_FORMAT, "claims 2500000000");
    assert_refused(png_that_claims(2000000, 2000000), GPYR_ERROR_LIMIT, "limit");
    assert_refused(png_that_claims(2, 3), GPYR_ERROR_FORMAT, "damaged PNG");
    assert_refused(png_that_claims(2, 1), GPYR_ERROR_FORMAT, "damaged PNG");
}

Test(jpeg, gives_the_intensities_nearly) {
    for (int form = 0; form < 4; form++) {
        const int channels = form & 1 ? 3 : 1;
        gpyr_image *ramp =
            noise_image(1, (gpyr_layout){.dimension = 2, .shape = {13, 21}, .channels = channels});
        uint8_t *samples = ramp->samples;
        for (int64_t i = 0; i < ramp->pixels * channels; i++) {
            samples[i] =
                (uint8_t)(4 * (i / channels % 21) + 3 * (i / channels / 21) + 40 * (i % channels));
        }
        gpyr_image *read = read_image(jpeg_file(ramp, form & 2));
        cr_assert_arr_eq(&read->layout.shape, &ramp->layout.shape, sizeof ramp->layout.shape);
        cr_assert_eq(read->layout.channels, channels);
        int64_t error = 0;
        for (int64_t i = 0; i < ramp->pixels * channels; i++) {
            error = gp_max(error, abs(samples[i] - ((uint8_t *)read->samples)[i]));
        }
        cr_assert_leq(error, 3);
        gpyr_image_free(ramp);
        gpyr_image_free(read);
    }
}

Test(jpeg, a_huge_claim_is_refused_before_allocating) {
    gpyr_image *image = image_from_text("12/34");
    const gp_bytes file = bytes_of_file(jpeg_file(image, false));
    char *frame = file.data;
    while (memcmp(frame, "\xff\xc0", 2) != 0) {
        frame++;
    }
    memset(frame + 5, 0xc3, 4);
    assert_refused(file_of_bytes("claim", file.data, (size_t)file.size), GPYR_ERROR_FORMAT,
                   "claims");
    gp_free(file.data);
    gpyr_image_free(image);
}
