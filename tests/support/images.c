#include "tests/support/images.h"

#include "io/text/number.h"

#include <jpeglib.h>

void assert_image(const gpyr_image *image, const char *expected) {
    const gpyr_layout *layout = &image->layout;
    const gpyr_type type = layout->type;
    char text[1024];
    int length = sprintf(text, "%c%zu", "uif"[gp_type_is_signed(type) + gp_type_is_float(type)],
                         8 * gp_type_size(type));
    for (int axis = 0; axis < layout->dimension; axis++) {
        length += sprintf(text + length, "%c%" PRId64, axis == 0 ? ' ' : 'x', layout->shape[axis]);
    }
    length += layout->channels > 1 ? sprintf(text + length, " c%d:", layout->channels)
                                   : sprintf(text + length, ":");
    for (int64_t i = 0; i < image->pixels * layout->channels && length < 960; i++) {
        const gp_digits digits =
            gp_type_is_float(type)
                ? gp_format_real(gp_real_get(type, image->samples, i))
                : gp_format_label(gp_integer_get(type, image->samples, i), gp_type_is_signed(type));
        length += sprintf(text + length, " %s", digits.text);
    }
    if (strcmp(text, expected) != 0) {
        cr_assert_fail("the image is \"%s\", not \"%s\"", text, expected);
    }
}

gpyr_image *read_image(const char *path) {
    gpyr_image *image = NULL;
    assert_ok(gpyr_image_read(test_context(), path, NULL, &image));
    return image;
}

void assert_reads(const char *path, const char *expected) {
    gpyr_image *image = read_image(path);
    assert_image(image, expected);
    gpyr_image_free(image);
}

void assert_reads_intensity(const char *path, const char *expected) {
    gpyr_image *image = NULL;
    assert_ok(gpyr_image_read(test_context(), path, &(gpyr_image_read_options){.intensity = true},
                              &image));
    assert_image(image, expected);
    gpyr_image_free(image);
}

void assert_refused(const char *path, gpyr_status status, const char *words) {
    gpyr_context *context = NULL;
    gpyr_image *image = NULL;
    assert_ok(gpyr_context_create(NULL, &context));
    const gpyr_status got = gpyr_image_read(context, path, NULL, &image);
    const char *message = gpyr_context_message(context);
    if (got != status || image || strncmp(message, path, strlen(path)) != 0 ||
        !strstr(message, words) || strpbrk(message, "\r\n") ||
        gpyr_context_memory_peak(context) > 1 << 20 || gpyr_context_memory_used(context) > 0) {
        cr_assert_fail("%s (%s) after holding %" PRIu64 " bytes, not %s (%s)",
                       gpyr_status_describe(got), message, gpyr_context_memory_peak(context),
                       gpyr_status_describe(status), words);
    }
    gpyr_context_free(context);
}

gpyr_image *row_of(gpyr_type type, int64_t count, const gpyr_label *values) {
    gpyr_image *image = NULL;
    const gpyr_layout layout = {.dimension = 2, .shape = {1, count}, .type = type};
    assert_ok(gpyr_image_create(test_context(), &layout, &image));
    for (int64_t i = 0; i < count; i++) {
        gp_integer_fill(type, image->samples, i, 1, values[i]);
    }
    return image;
}

gpyr_image *noise_image(uint64_t seed, gpyr_layout layout) {
    gpyr_image *image = NULL;
    assert_ok(gpyr_image_create(test_context(), &layout, &image));
    for (int64_t i = 0; i < image->pixels * image->layout.channels; i++) {
        if (layout.type == GPYR_FLOAT32) {
            ((float *)image->samples)[i] = (float)(random_below(&seed, 999) - 99) / 4;
        } else if (layout.type == GPYR_FLOAT64) {
            ((double *)image->samples)[i] = (double)(random_below(&seed, 999) - 99) / 4;
        } else {
            gp_integer_fill(layout.type, image->samples, i, 1, gp_random(&seed));
        }
    }
    return image;
}

bool same_image(const gpyr_image *a, const gpyr_image *b) {
    return a->layout.dimension == b->layout.dimension && a->layout.type == b->layout.type &&
           a->layout.channels == b->layout.channels &&
           memcmp(a->layout.shape, b->layout.shape, sizeof a->layout.shape) == 0 &&
           memcmp(a->samples, b->samples, (size_t)(a->pixels * gp_pixel_size(a))) == 0;
}

const char *jpeg_file(const gpyr_image *image, bool progressive) {
    const char *path = scratch_path("image.jpg");
    FILE *stream = fopen(path, "wb");
    cr_assert_not_null(stream);
    struct jpeg_error_mgr errors;
    struct jpeg_compress_struct jpeg = {.err = jpeg_std_error(&errors)};
    jpeg_create_compress(&jpeg);
    jpeg_stdio_dest(&jpeg, stream);
    jpeg.image_height = (JDIMENSION)image->layout.shape[0];
    jpeg.image_width = (JDIMENSION)image->layout.shape[1];
    jpeg.input_components = image->layout.channels;
    jpeg.in_color_space = image->layout.channels == 1 ? JCS_GRAYSCALE : JCS_RGB;
    jpeg_set_defaults(&jpeg);
    jpeg_set_quality(&jpeg, 100, TRUE);
    if (progressive) {
        jpeg_simple_progression(&jpeg);
    }
    jpeg_start_compress(&jpeg, TRUE);
    for (int64_t y = 0; y < jpeg.image_height; y++) {
        JSAMPROW row = (JSAMPLE *)image->samples + y * jpeg.image_width * gp_pixel_size(image);
        (void)jpeg_write_scanlines(&jpeg, &row, 1);
    }
    jpeg_finish_compress(&jpeg);
    jpeg_destroy_compress(&jpeg);
    cr_assert_eq(fclose(stream), 0);
    return path;
}
