/* Making and releasing images, and their frames. */
#include "levels/image/legend.h"

#include <math.h>

enum { MAX_CHANNELS = 65535 };

static gpyr_status start_image(gpyr_context *context, const gpyr_layout *layout, void *samples,
                               gpyr_image **image) {
    gpyr_image made = {.layout = {.dimension = layout->dimension, .type = layout->type},
                       .samples = samples,
                       .borrowed = true};
    GP_TRY(gp_shape_check(context, layout->dimension, layout->shape, &made.pixels));
    if (!gp_type_is_valid(layout->type)) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT, "unknown sample type %d", (int)layout->type);
    }
    if (layout->channels < 0 || layout->channels > MAX_CHANNELS) {
        return GP_FAIL(context, GPYR_ERROR_LIMIT, "%d channels; the limit is %d", layout->channels,
                       MAX_CHANNELS);
    }
    made.layout.channels = layout->channels > 0 ? layout->channels : 1;
    for (int axis = 0; axis < layout->dimension; axis++) {
        made.layout.shape[axis] = layout->shape[axis];
    }
    gpyr_image *result = gp_duplicate(context, &made, 1, sizeof made);
    if (!result) {
        return GPYR_ERROR_MEMORY;
    }
    *image = result;
    return GPYR_OK;
}

gpyr_status gpyr_image_wrap(gpyr_context *context, const gpyr_layout *layout, void *samples,
                            gpyr_image **image) {
    return samples ? start_image(context, layout, samples, image)
                   : gpyr_context_fail(context, GPYR_ERROR_ARGUMENT, "the samples are NULL");
}

gpyr_status gpyr_image_create(gpyr_context *context, const gpyr_layout *layout,
                              gpyr_image **image) {
    gpyr_image *made = NULL;
    GP_TRY(start_image(context, layout, NULL, &made));
    made->borrowed = false;
    made->samples =
        gp_alloc_zeroed(context, made->pixels * made->layout.channels, gp_type_size(layout->type));
    if (!made->samples) {
        gpyr_image_free(made);
        return GPYR_ERROR_MEMORY;
    }
    *image = made;
    return GPYR_OK;
}

void gpyr_image_free(gpyr_image *image) {
    if (image) {
        gp_free(image->borrowed ? NULL : image->samples);
        gp_legend_release(image->legend);
    }
    gp_free(image);
}

const gpyr_layout *gpyr_image_layout(const gpyr_image *image) {
    return &image->layout;
}

int64_t gpyr_image_pixel_count(const gpyr_image *image) {
    return image->pixels;
}

void *gpyr_image_samples(const gpyr_image *image) {
    return image->samples;
}

gpyr_status gp_frame_create(gpyr_context *context, const gpyr_image *image, gp_frame *frame) {
    *frame = (gp_frame){.layout = image->layout,
                        .metadata = image->metadata,
                        .legend = gp_legend_hold(image->legend)};
    return gp_lattice_create(context, image->layout.dimension, image->layout.shape,
                             &frame->lattice);
}

void gp_frame_release(gp_frame *frame) {
    gp_free(frame->lattice);
    gp_legend_release(frame->legend);
}

static void describe(gpyr_image *image, const gp_metadata *metadata, gp_legend *legend) {
    gp_legend *old = image->legend;
    image->metadata = *metadata;
    image->legend = gp_legend_hold(legend);
    gp_legend_release(old);
}

void gp_image_inherit(gpyr_image *image, const gpyr_image *model) {
    describe(image, &model->metadata, model->legend);
}

void gp_image_from_frame(gpyr_image *image, const gp_frame *frame) {
    describe(image, &frame->metadata, frame->legend);
}

void gp_image_forget_values(gpyr_image *image) {
    gp_metadata *metadata = &image->metadata;
    metadata->packed_channels = metadata->packed_bits = 0;
    metadata->has_nodata = false;
    metadata->unnamed = true;
    metadata->intent = 0;
}

double gpyr_image_sample(const gpyr_image *image, int64_t pixel, int channel) {
    const gpyr_layout *layout = &image->layout;
    return pixel >= 0 && pixel < image->pixels && channel >= 0 && channel < layout->channels
               ? gp_real_get(layout->type, image->samples, pixel * layout->channels + channel)
               : (double)NAN;
}
