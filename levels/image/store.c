/* Images and what is known about them, as named arrays. */
#include "levels/image/store.h"

#include <limits.h>
#include <math.h>
#include <string.h>

static gp_array affine_note(gp_metadata *metadata) {
    return (gp_array){
        .type = GPYR_FLOAT64, .rank = 2, .shape = {3, 4}, .data = metadata->affine, .note = true};
}

gpyr_status gp_frame_save(gpyr_context *context, const gp_frame *frame, gp_store *store) {
    gp_metadata metadata = frame->metadata;
    GP_TRY(store->write_text(context, store, "image/type", gp_type_names[frame->layout.type]));
    GP_TRY(gp_write_integer(context, store, "image/channels", frame->layout.channels));
    if (metadata.has_affine) {
        const gp_array affine = affine_note(&metadata);
        GP_TRY(store->write(context, store, "image/affine", &affine));
    }
    GP_TRY(gp_write_integer(context, store, "image/epsg", metadata.epsg));
    GP_TRY(gp_write_integer(context, store, "image/geographic", metadata.geographic));
    GP_TRY(gp_write_integer(context, store, "image/packed_channels", metadata.packed_channels));
    GP_TRY(gp_write_integer(context, store, "image/packed_bits", metadata.packed_bits));
    return gp_calibration_save(context, frame, store);
}

static gpyr_status read_int(gpyr_context *context, gp_store *store, const char *name, int least,
                            int most, int *value) {
    int64_t found = 0;
    GP_TRY(gp_read_integer(context, store, name, least, most, &found));
    *value = (int)found;
    return GPYR_OK;
}

static gpyr_status load_affine(gpyr_context *context, gp_store *store, gp_metadata *metadata) {
    gp_array affine = affine_note(metadata);
    GP_TRY(store->read(context, store, "image/affine", &affine));
    for (int entry = 0; entry < 12; entry++) {
        if (!isfinite(metadata->affine[entry / 4][entry % 4])) {
            return GP_FAIL(context, GPYR_ERROR_FORMAT, "image/affine is not finite");
        }
    }
    metadata->has_affine = true;
    return GPYR_OK;
}

static gpyr_status load_packing(gpyr_context *context, gp_store *store, gp_metadata *metadata) {
    GP_TRY(read_int(context, store, "image/packed_channels", 0, 8, &metadata->packed_channels));
    GP_TRY(read_int(context, store, "image/packed_bits", 0, 32, &metadata->packed_bits));
    const int channels = metadata->packed_channels, bits = metadata->packed_bits;
    const bool is_width = bits == 8 || bits == 16 || bits == 32;
    if (channels == 0 ? bits != 0 : !is_width || channels * bits > 64) {
        return GP_FAIL(context, GPYR_ERROR_FORMAT, "a label cannot pack %d channels of %d bits",
                       channels, bits);
    }
    return GPYR_OK;
}

/* A frame without its lattice. */
static gpyr_status load_description(gpyr_context *context, gp_store *store, gp_frame *frame) {
    int type = 0, geographic = 0;
    *frame = (gp_frame){0};
    GP_TRY(gp_read_shape(context, store, &frame->layout.dimension, frame->layout.shape));
    GP_TRY(gp_read_choice(context, store, "image/type", gp_type_names, GPYR_FLOAT64 + 1, &type));
    frame->layout.type = (gpyr_type)type;
    GP_TRY(read_int(context, store, "image/channels", 1, UINT16_MAX, &frame->layout.channels));
    if (store->has(store, "image/affine")) {
        GP_TRY(load_affine(context, store, &frame->metadata));
    }
    GP_TRY(read_int(context, store, "image/epsg", 0, INT_MAX, &frame->metadata.epsg));
    GP_TRY(read_int(context, store, "image/geographic", 0, 1, &geographic));
    frame->metadata.geographic = geographic;
    GP_TRY(load_packing(context, store, &frame->metadata));
    return gp_calibration_load(context, store, frame);
}

gpyr_status gp_frame_load(gpyr_context *context, gp_store *store, gp_frame *frame) {
    GP_TRY(load_description(context, store, frame));
    return gp_lattice_create(context, frame->layout.dimension, frame->layout.shape,
                             &frame->lattice);
}

static gp_array array_of(const gpyr_layout *layout, void *samples) {
    gp_array array = {.type = layout->type, .rank = layout->dimension, .data = samples};
    memcpy(array.shape, layout->shape, sizeof layout->shape);
    if (layout->channels > 1) {
        array.shape[array.rank++] = layout->channels;
    }
    return array;
}

gpyr_status gp_samples_save(gpyr_context *context, const gpyr_image *image, gp_store *store,
                            const char *name) {
    const gp_array array = array_of(&image->layout, image->samples);
    return store->write(context, store, name, &array);
}

gpyr_status gp_samples_load(gpyr_context *context, gp_store *store, const char *name,
                            const gp_frame *frame, gpyr_image **image) {
    gp_array array = array_of(&frame->layout, NULL);
    GP_TRY(store->read(context, store, name, &array));
    const gpyr_status status = gpyr_image_wrap(context, &frame->layout, array.data, image);
    if (status != GPYR_OK) {
        gp_free(array.data);
        return status;
    }
    (*image)->borrowed = false;
    gp_image_from_frame(*image, frame);
    return GPYR_OK;
}

gpyr_status gp_image_load(gpyr_context *context, gp_store *store, const char *name,
                          gpyr_image **image) {
    gp_frame frame;
    gpyr_status status = load_description(context, store, &frame);
    if (status == GPYR_OK) {
        status = gp_samples_load(context, store, name, &frame, image);
    }
    gp_frame_release(&frame);
    return status;
}
