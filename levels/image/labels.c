/* From samples to labels: whole floats become integers, and a colour becomes one integer. */
#include "levels/image/labels.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int64_t sample_count(const gpyr_image *image) {
    return image->pixels * image->layout.channels;
}

gpyr_status gp_range_type(gpyr_context *context, gp_range range, gpyr_type *type) {
    for (int step = 0; step < 4; step++) {
        const uint64_t top = UINT64_MAX >> (64 - (8 << step));
        if (range.least == 0 ? range.most <= top
                             : range.most <= top / 2 && ~(uint64_t)range.least <= top / 2) {
            *type = (gpyr_type)((range.least == 0 ? GPYR_UINT8 : GPYR_INT8) + step);
            return GPYR_OK;
        }
    }
    return GP_FAIL(context, GPYR_ERROR_ARGUMENT,
                   "no 64-bit type holds both %" PRId64 " and %" PRIu64, range.least, range.most);
}

static gpyr_label whole_to_label(double value) {
    return value < 0 ? (gpyr_label)(int64_t)value : (gpyr_label)value;
}

/* Names the value with the fewest digits that tell it from its neighbours in its own type. */
static gpyr_status refuse_value(gpyr_context *context, gpyr_type type, double value) {
    char text[40];
    for (int precision = 6; precision <= 17; precision++) {
        (void)snprintf(text, sizeof text, "%.*g", precision, value);
        if ((type == GPYR_FLOAT32 ? strtof(text, NULL) : strtod(text, NULL)) == value) {
            break;
        }
    }
    char *comma = strchr(text, ',');
    if (comma) {
        *comma = '.';
    }
    return GP_FAIL(context, GPYR_ERROR_ARGUMENT,
                   "the value %s is not a label, which is a whole number of at most 64 bits; for "
                   "intensities use --scheme irregular",
                   text);
}

static bool is_label(double value) {
    return value >= -0x1p63 && value < 0x1p64 && value == trunc(value);
}

static bool is_missing(const gp_metadata *metadata, double value) {
    return isnan(value) || (metadata->has_nodata && value == metadata->nodata);
}

/* With `missing`, passes over the floats that are no data, and counts them. */
static gpyr_status find_range(gpyr_context *context, const gpyr_image *image, gp_range *range,
                              int64_t *missing) {
    const gpyr_type type = image->layout.type;
    const int64_t count = sample_count(image);
    gp_range found = {0};
    for (int64_t i = 0; i < count; i++) {
        if (!gp_type_is_float(type)) {
            gp_range_add(&found, gp_integer_get(type, image->samples, i), gp_type_is_signed(type));
            continue;
        }
        const double value = gp_real_get(type, image->samples, i);
        if (missing && is_missing(&image->metadata, value)) {
            ++*missing;
            continue;
        }
        if (!is_label(value)) {
            return refuse_value(context, type, value);
        }
        gp_range_add(&found, whole_to_label(value), value < 0);
    }
    *range = found;
    return GPYR_OK;
}

gpyr_status gp_image_range(gpyr_context *context, const gpyr_image *image, gp_range *range) {
    return find_range(context, image, range, NULL);
}

/* An image of the same shape and metadata. */
static gpyr_status create_like(gpyr_context *context, const gpyr_image *model, gpyr_type type,
                               int channels, gpyr_image **image) {
    gpyr_layout layout = model->layout;
    layout.type = type;
    layout.channels = channels;
    GP_TRY(gpyr_image_create(context, &layout, image));
    gp_image_inherit(*image, model);
    return GPYR_OK;
}

gpyr_status gp_image_convert(gpyr_context *context, const gpyr_image *image, gpyr_type type,
                             gpyr_image **converted) {
    GP_TRY(create_like(context, image, type, image->layout.channels, converted));
    const gpyr_type old = image->layout.type;
    const int64_t count = sample_count(image);
    void *samples = (*converted)->samples;
    if (type == old) {
        memcpy(samples, image->samples, (size_t)count * gp_type_size(type));
        return GPYR_OK;
    }
    (*converted)->metadata.has_nodata &= !gp_type_is_float(old);
    for (int64_t i = 0; i < count; i++) {
        const gpyr_label label = gp_type_is_float(old)
                                     ? whole_to_label(gp_real_get(old, image->samples, i))
                                     : gp_integer_get(old, image->samples, i);
        gp_integer_fill(type, samples, i, 1, label);
    }
    return GPYR_OK;
}

/* Floats as the narrowest integers. What is no data keeps its value if that is a label, and else
 * takes the one after the highest. */
static gpyr_status convert_floats(gpyr_context *context, const gpyr_image *image,
                                  gpyr_image **whole) {
    const gp_metadata *metadata = &image->metadata;
    gp_range range = {0};
    int64_t missing = 0;
    gpyr_type type = GPYR_UINT8;
    GP_TRY(find_range(context, image, &range, &missing));
    const bool kept = metadata->has_nodata && is_label(metadata->nodata);
    const gpyr_label nodata = kept ? whole_to_label(metadata->nodata) : range.most + 1;
    if (kept || missing > 0) {
        gp_range_add(&range, nodata, kept && metadata->nodata < 0);
    }
    GP_TRY(gp_range_type(context, range, &type));
    GP_TRY(create_like(context, image, type, image->layout.channels, whole));
    (*whole)->metadata.has_nodata = kept || missing > 0;
    (*whole)->metadata.nodata_label = kept || missing > 0 ? nodata : 0;
    (*whole)->metadata.nodata = 0;
    for (int64_t i = 0, count = sample_count(image); i < count; i++) {
        const double value = gp_real_get(image->layout.type, image->samples, i);
        gp_integer_fill(type, (*whole)->samples, i, 1,
                        is_missing(metadata, value) ? nodata : whole_to_label(value));
    }
    if (!kept && missing > 0) {
        gp_note(context, "the label %" PRIu64 " stands for no data, which %" PRId64 " %s", nodata,
                missing, missing == 1 ? "sample has" : "samples have");
    }
    return GPYR_OK;
}

/* The colour with this value in every channel. */
static gpyr_label grey_label(gpyr_label value, int channels, int bits) {
    gpyr_label label = 0;
    for (int c = 0; c < channels; c++) {
        label |= (value & (UINT64_MAX >> (64 - bits))) << bits * c;
    }
    return label;
}

static gpyr_type unsigned_type(int bits) {
    return (gpyr_type)(GPYR_UINT8 + (bits > 8) + (bits > 16) + (bits > 32));
}

static gpyr_status pack(gpyr_context *context, const gpyr_image *colours, gpyr_image **labels) {
    const int channels = colours->layout.channels;
    const int bits = 8 * (int)gp_type_size(colours->layout.type);
    if (channels * bits > 64) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT,
                       "a colour of %d channels of %d bits does not fit a 64-bit label; for "
                       "intensities use --scheme irregular",
                       channels, bits);
    }
    GP_TRY(create_like(context, colours, unsigned_type(channels * bits), 1, labels));
    gpyr_image *made = *labels;
    made->metadata.packed_channels = channels;
    made->metadata.packed_bits = bits;
    made->metadata.nodata_label = grey_label(made->metadata.nodata_label, channels, bits);
    const gpyr_type raw = unsigned_type(bits);
    for (int64_t pixel = 0; pixel < made->pixels; pixel++) {
        gpyr_label label = 0;
        for (int c = 0; c < channels; c++) {
            label |= gp_integer_get(raw, colours->samples, pixel * channels + c)
                     << bits * (channels - 1 - c);
        }
        gp_integer_fill(made->layout.type, made->samples, pixel, 1, label);
    }
    return GPYR_OK;
}

gpyr_status gp_image_unpack(gpyr_context *context, const gpyr_image *labels, gpyr_image **colours) {
    const int channels = labels->metadata.packed_channels, bits = labels->metadata.packed_bits;
    GP_TRY(create_like(context, labels, unsigned_type(bits), channels, colours));
    gpyr_image *made = *colours;
    made->metadata.packed_channels = made->metadata.packed_bits = 0;
    made->metadata.nodata_label = grey_label(labels->metadata.nodata_label, 1, bits);
    made->metadata.has_nodata &=
        grey_label(made->metadata.nodata_label, channels, bits) == labels->metadata.nodata_label;
    for (int64_t pixel = 0; pixel < made->pixels; pixel++) {
        const gpyr_label label = gp_integer_get(labels->layout.type, labels->samples, pixel);
        for (int c = 0; c < channels; c++) {
            gp_integer_fill(made->layout.type, made->samples, pixel * channels + c, 1,
                            label >> bits * (channels - 1 - c));
        }
    }
    return GPYR_OK;
}

static gpyr_status narrow_integers(gpyr_context *context, const gpyr_image *image,
                                   gpyr_image **narrow) {
    gp_range range = {0};
    gpyr_type type = GPYR_UINT8;
    GP_TRY(gp_image_range(context, image, &range));
    GP_TRY(gp_range_type(context, range, &type));
    GP_TRY(gp_image_convert(context, image, type, narrow));
    gp_metadata *metadata = &(*narrow)->metadata;
    const gp_range before = range;
    gp_range_add(&range, metadata->nodata_label, gp_type_is_signed(image->layout.type));
    metadata->has_nodata &= range.least == before.least && range.most == before.most;
    return GPYR_OK;
}

gpyr_status gpyr_image_to_labels(gpyr_context *context, const gpyr_image *image,
                                 gpyr_image **labels) {
    const gpyr_type type = image->layout.type;
    const int channels = image->layout.channels;
    if (channels == 1) {
        return gp_type_is_float(type) ? convert_floats(context, image, labels)
                                      : gp_image_convert(context, image, type, labels);
    }
    if (!gp_type_is_float(type) && (size_t)channels * gp_type_size(type) <= sizeof(gpyr_label)) {
        return pack(context, image, labels);
    }
    gpyr_image *narrow = NULL;
    GP_TRY((gp_type_is_float(type) ? convert_floats : narrow_integers)(context, image, &narrow));
    const gpyr_status status = pack(context, narrow, labels);
    gpyr_image_free(narrow);
    return status;
}
