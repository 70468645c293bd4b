/* sRGB (IEC 61966-2-1) to CIELAB under D65, in which distances are near to perceived ones. */
#include "levels/irregular/graph/facets.h"

static double linear(double value) {
    return value <= 0.04045 ? value / 12.92 : pow((value + 0.055) / 1.055, 2.4);
}

static float compress(double ratio) {
    return ratio > 216.0 / 24389 ? cbrtf((float)ratio) : (float)((24389.0 / 27 * ratio + 16) / 116);
}

/* White is the most that 8 or 16 unsigned bits hold. For other types it is the least of 1 (for
 * floats), 255 and 65535 that no sample exceeds by much, as filtered ones may a little. */
static gpyr_status find_white(gpyr_context *context, const gpyr_image *image, double *white) {
    const gpyr_type type = image->layout.type;
    double most = type == GPYR_UINT16 ? UINT16_MAX : gp_type_is_float(type) ? 0 : UINT8_MAX;
    for (int64_t k = 0; type > GPYR_UINT16 && k < image->pixels * image->layout.channels; k++) {
        most = fmax(most, fabs(gp_real_get(type, image->samples, k)));
    }
    *white = most <= 2 ? 1 : most <= 2 * UINT8_MAX ? UINT8_MAX : UINT16_MAX;
    return most <= 2 * UINT16_MAX
               ? GPYR_OK
               : GP_FAIL(context, GPYR_ERROR_ARGUMENT,
                         "Lab needs samples up to 1, 255 or 65535, and one is %g", most);
}

static void convert(const gpyr_image *image, double white, gpyr_image *lab) {
    const gpyr_type type = image->layout.type;
    const int channels = lab->layout.channels;
    double table[UINT8_MAX + 1];
    for (int k = 0; k <= UINT8_MAX; k++) {
        table[k] = linear(k / white);
    }
    float *to = lab->samples;
    for (int64_t pixel = 0; pixel < image->pixels; pixel++, to += channels) {
        double c[3] = {0};
        for (int k = 0; k < channels; k++) {
            const int64_t at = pixel * image->layout.channels + k;
            c[k] = type == GPYR_UINT8 ? table[((const uint8_t *)image->samples)[at]]
                                      : linear(gp_real_get(type, image->samples, at) / white);
        }
        const float y =
            compress(channels == 1 ? c[0] : 0.2126729 * c[0] + 0.7151522 * c[1] + 0.0721750 * c[2]);
        to[0] = 116 * y - 16;
        if (channels == 3) {
            const double x = (0.4124564 * c[0] + 0.3575761 * c[1] + 0.1804375 * c[2]) / 0.95047;
            const double z = (0.0193339 * c[0] + 0.1191920 * c[1] + 0.9503041 * c[2]) / 1.08883;
            to[1] = 500 * (compress(x) - y);
            to[2] = 200 * (y - compress(z));
        }
    }
}

gpyr_status gp_image_to_lab(gpyr_context *context, const gpyr_image *image, gpyr_image **lab) {
    gpyr_layout layout = image->layout;
    if (layout.channels > 4) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT, "Lab needs grey or RGB, not %d channels",
                       layout.channels);
    }
    double white = 0;
    GP_TRY(find_white(context, image, &white));
    layout.type = GPYR_FLOAT32;
    layout.channels = layout.channels < 3 ? 1 : 3;
    GP_TRY(gpyr_image_create(context, &layout, lab));
    convert(image, white, *lab);
    return GPYR_OK;
}
