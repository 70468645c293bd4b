/* Recognises an image file by its content. */
#include "io/images/formats.h"

#include "io/hdf5/image.h"
#include "io/text/encoding.h"

#include <gpyr/image_file.h>
#include <gpyr/storage.h>
#include <string.h>

typedef struct signature {
    const char *bytes;
    size_t length;
    gp_image_reader *read;
    const char *refusal; /* for a format that users may expect gpyr to read */
} signature;

#define BYTES(literal) literal, sizeof(literal) - 1

static const signature signatures[] = {
    {BYTES("\x89PNG"), gp_png_read, NULL},
    {BYTES("II*\0"), gp_tiff_read, NULL},
    {BYTES("MM\0*"), gp_tiff_read, NULL},
    {BYTES("II+\0"), gp_tiff_read, NULL},
    {BYTES("MM\0+"), gp_tiff_read, NULL},
    {BYTES("\x93NUMPY"), gp_npy_read, NULL},
    {BYTES("\xff\xd8\xff"), gp_jpeg_read, NULL},
    {BYTES("P4"), gp_pnm_read, NULL},
    {BYTES("P5"), gp_pnm_read, NULL},
    {BYTES("P6"), gp_pnm_read, NULL},
    {BYTES("\x89HDF"), NULL, "HDF5 cannot be read from a pipe or under gzip"},
    {BYTES("PK\3\4"), NULL, "a zip archive, such as .npz or .xlsx; save one array as .npy or CSV"},
    {BYTES("NRRD000"), NULL, "NRRD is not read; convert it to NIfTI"},
    {BYTES("GIF8"), NULL, "GIF is not read; convert it to PNG"},
};

static bool starts_with(const gp_bytes *bytes, const char *start, size_t length) {
    return bytes->size >= (int64_t)length && memcmp(bytes->data, start, length) == 0;
}

static gpyr_status read_text(gpyr_context *context, gp_source *source, gpyr_image **image) {
    gp_bytes text;
    const gpyr_status status =
        gp_text_decode(context, source->bytes.data, source->bytes.size, &text);
    if (status == GPYR_ERROR_FORMAT) {
        return GP_FAIL(context, status,
                       "not a PNG, TIFF, NumPy, NIfTI, HDF5, PNM or JPEG image, nor text");
    }
    GP_TRY(status);
    gp_free(source->bytes.data);
    source->bytes = text;
    return (gp_is_text_pnm(text.data) ? gp_pnm_read : gp_text_grid_read)(context, source, image);
}

gpyr_status gp_image_decode(gpyr_context *context, gp_source *source, gpyr_image **image) {
    if (starts_with(&source->bytes, BYTES("\x1f\x8b"))) {
        GP_TRY(gp_gunzip(context, &source->bytes));
    }
    if (source->bytes.size == 0) {
        return GP_FAIL(context, GPYR_ERROR_FORMAT, "the file is empty");
    }
    for (const signature *s = signatures; s < signatures + GP_LENGTH(signatures); s++) {
        if (starts_with(&source->bytes, s->bytes, s->length)) {
            return s->read ? s->read(context, source, image)
                           : gpyr_context_fail(context, GPYR_ERROR_FORMAT, s->refusal);
        }
    }
    return (gp_is_nifti(&source->bytes) ? gp_nifti_read : read_text)(context, source, image);
}

static gpyr_status read_file(gpyr_context *context, const char *path,
                             gpyr_image_read_options options, gpyr_image **image) {
    if (gpyr_file_is_hdf5(path)) {
        return gp_hdf5_read_image(context, path, options.dataset, image);
    }
    gp_source source = {.intensity = options.intensity, .path = path, .dataset = options.dataset};
    GP_TRY(gp_file_read(context, path, &source.bytes));
    const gpyr_status status =
        options.dataset ? gpyr_context_fail(context, GPYR_ERROR_ARGUMENT,
                                            "a dataset is named, but the file is not HDF5")
                        : gp_image_decode(context, &source, image);
    gp_free(source.bytes.data);
    return status;
}

gpyr_status gpyr_image_read(gpyr_context *context, const char *path,
                            const gpyr_image_read_options *options, gpyr_image **image) {
    GP_TRY(GP_CHECK_RESERVED(context, options));
    const gpyr_image_read_options chosen = options ? *options : (gpyr_image_read_options){0};
    gpyr_image *made = NULL;
    const gpyr_status status = read_file(context, path, chosen, &made);
    if (status != GPYR_OK) {
        gpyr_image_free(made);
        gp_blame(context, "%s", path);
        return status;
    }
    *image = made;
    return GPYR_OK;
}
