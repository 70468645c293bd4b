/* What the readers share: checks on a header's claims, and conversions of samples. */
#include "io/images/formats.h"

#include "gmap/lattice.h"

#include <math.h>
#include <string.h>

gpyr_status gp_claim_size(gpyr_context *context, const gpyr_layout *layout, int64_t *size) {
    int64_t pixels = 0;
    const gpyr_status status = gp_shape_check(context, layout->dimension, layout->shape, &pixels);
    *size = pixels * gp_max(layout->channels, 1) * (int64_t)gp_type_size(layout->type);
    return status == GPYR_ERROR_ARGUMENT ? GPYR_ERROR_FORMAT : status;
}

gpyr_status gp_claim_check(gpyr_context *context, int64_t needed, int64_t available) {
    if (needed > available) {
        return GP_FAIL(context, GPYR_ERROR_FORMAT,
                       "truncated or damaged: the header claims %" PRId64
                       " bytes of pixels, and the file has room for %" PRId64,
                       needed, gp_max(available, 0));
    }
    return GPYR_OK;
}

gpyr_status gp_claim_room(gpyr_context *context, const gp_source *source,
                          const gpyr_layout *layout) {
    int64_t size = 0;
    GP_TRY(gp_claim_size(context, layout, &size));
    const int64_t pixels = size / gp_max(layout->channels, 1) / (int64_t)gp_type_size(layout->type);
    return gp_require_room(context, size + pixels * source->spare);
}

void gp_image_from_byte_order(gpyr_image *image, bool big_endian) {
    const int64_t size = (int64_t)gp_type_size(image->layout.type);
    if (big_endian == GP_BIG_ENDIAN || size == 1) {
        return;
    }
    const int64_t count = image->pixels * image->layout.channels;
    uint16_t *shorts = image->samples;
    uint32_t *words = image->samples;
    uint64_t *longs = image->samples;
    for (int64_t i = 0; size == 2 && i < count; i++) {
        shorts[i] = __builtin_bswap16(shorts[i]);
    }
    for (int64_t i = 0; size == 4 && i < count; i++) {
        words[i] = __builtin_bswap32(words[i]);
    }
    for (int64_t i = 0; size == 8 && i < count; i++) {
        longs[i] = __builtin_bswap64(longs[i]);
    }
}

gpyr_status gp_source_take(gpyr_context *context, gp_source *source, int64_t offset,
                           const gpyr_layout *layout, bool big_endian, gpyr_image **image) {
    const int64_t available = source->bytes.size - offset;
    int64_t size = 0;
    GP_TRY(gp_claim_size(context, layout, &size));
    if (source->head_only) {
        GP_TRY(gp_claim_room(context, source, layout));
        return GPYR_ERROR_FORMAT;
    }
    GP_TRY(gp_claim_check(context, size, available));
    /* A shape damaged to a smaller one would give wrong pixels. */
    if (size < available) {
        return GP_FAIL(context, GPYR_ERROR_FORMAT,
                       "%" PRId64 " bytes follow the pixels that the header describes",
                       available - size);
    }
    GP_TRY(gpyr_image_wrap(context, layout, source->bytes.data, image));
    (*image)->borrowed = false;
    if (offset > 0) {
        memmove(source->bytes.data, source->bytes.data + offset, (size_t)size);
    }
    source->bytes = (gp_bytes){0};
    gp_image_from_byte_order(*image, big_endian);
    return GPYR_OK;
}

void gp_image_replace(gpyr_image **image, gpyr_image *successor) {
    gp_image_inherit(successor, *image);
    gpyr_image_free(*image);
    *image = successor;
}

gpyr_status gp_palette_apply(gpyr_context *context, const uint8_t *rgb, int64_t count,
                             gpyr_image **image) {
    bool grey = true;
    for (int64_t i = 0; i < count; i++) {
        grey = grey && rgb[3 * i] == rgb[3 * i + 1] && rgb[3 * i] == rgb[3 * i + 2];
    }
    const gpyr_image *indices = *image;
    gpyr_layout layout = indices->layout;
    layout.type = GPYR_UINT8;
    layout.channels = grey ? 1 : 3;
    gpyr_image *colours = NULL;
    GP_TRY(gpyr_image_create(context, &layout, &colours));
    uint8_t *out = colours->samples;
    for (int64_t pixel = 0; pixel < indices->pixels; pixel++, out += layout.channels) {
        const uint64_t index = gp_integer_get(indices->layout.type, indices->samples, pixel);
        if (index >= (uint64_t)count) {
            gpyr_image_free(colours);
            return GP_FAIL(context, GPYR_ERROR_FORMAT, "the palette has no colour %" PRIu64, index);
        }
        memcpy(out, rgb + 3 * index, (size_t)layout.channels);
    }
    gp_image_replace(image, colours);
    return GPYR_OK;
}

static float half_to_float(uint16_t half) {
    const int exponent = half >> 10 & 31, fraction = half & 1023;
    float size = ldexpf((float)(fraction + 1024), exponent - 25);
    if (exponent == 0) {
        size = ldexpf((float)fraction, -24);
    } else if (exponent == 31) {
        size = fraction == 0 ? INFINITY : NAN;
    }
    return half >> 15 ? -size : size;
}

gpyr_status gp_halves_widen(gpyr_context *context, gpyr_image **image) {
    gpyr_layout layout = (*image)->layout;
    layout.type = GPYR_FLOAT32;
    gpyr_image *wide = NULL;
    GP_TRY(gpyr_image_create(context, &layout, &wide));
    const uint16_t *halves = (*image)->samples;
    float *floats = wide->samples;
    for (int64_t i = 0; i < wide->pixels * layout.channels; i++) {
        floats[i] = half_to_float(halves[i]);
    }
    gp_image_replace(image, wide);
    return GPYR_OK;
}
