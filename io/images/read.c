/* Recognises an image file by its content. A file is read whole and its bytes become the image's
 * samples where they can. Before that its head alone goes through the reader, if that one learns
 * the size from a header, so that an image over the budget is refused at once. */
#include "io/images/rasters.h"

#include "io/hdf5/image.h"
#include "io/text/encoding.h"

#include <gpyr/image_file.h>
#include <gpyr/storage.h>
#include <limits.h>
#include <string.h>
#include <sys/stat.h>
#include <zlib.h>

enum { HEAD_BYTES = 1 << 16 };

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
    {BYTES("PK\3\4"), gp_npz_read, NULL},
    {BYTES("NRRD00"), gp_nrrd_read, NULL},
    {BYTES("\x80\2"), NULL, GP_PICKLE_ADVICE},
    {BYTES("\x80\3"), NULL, GP_PICKLE_ADVICE},
    {BYTES("\x80\4"), NULL, GP_PICKLE_ADVICE},
    {BYTES("\x80\5"), NULL, GP_PICKLE_ADVICE},
    {BYTES("GIF8"), gp_gif_read, NULL},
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
                       "not a PNG, TIFF, NumPy, NIfTI, NRRD, MetaImage, MGH, HDF5, PNM, BMP, GIF "
                       "or JPEG image, nor text");
    }
    GP_TRY(status);
    gp_free(source->bytes.data);
    source->bytes = text;
    if (gp_is_map_grid(text.data)) {
        return gp_map_grid_read(context, source, image);
    }
    return (gp_is_text_pnm(text.data) ? gp_pnm_read : gp_text_grid_read)(context, source, image);
}

static signature recognise(const gp_bytes *bytes) {
    for (const signature *s = signatures; s < signatures + GP_LENGTH(signatures); s++) {
        if (starts_with(bytes, s->bytes, s->length)) {
            return *s;
        }
    }
    return (signature){.read = gp_is_nifti(bytes)       ? gp_nifti_read
                               : gp_is_bmp(bytes)       ? gp_bmp_read
                               : gp_is_mgh(bytes)       ? gp_mgh_read
                               : gp_is_metaimage(bytes) ? gp_metaimage_read
                                                        : read_text};
}

static gpyr_status check_choices(gpyr_context *context, const gp_source *source, bool has_datasets,
                                 bool has_layers) {
    if (source->dataset && !has_datasets && !has_layers) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT,
                       "a dataset is named, but the file is not HDF5 or .npz");
    }
    return source->layer && !has_layers
               ? GP_FAIL(context, GPYR_ERROR_ARGUMENT,
                         "a layer is named, but the file is not a .seg.nrrd")
               : GPYR_OK;
}

gpyr_status gp_image_decode(gpyr_context *context, gp_source *source, gpyr_image **image) {
    if (starts_with(&source->bytes, BYTES("\x1f\x8b"))) {
        GP_TRY(gp_gunzip(context, &source->bytes));
    }
    if (source->bytes.size == 0) {
        return GP_FAIL(context, GPYR_ERROR_FORMAT, "the file is empty");
    }
    const signature format = recognise(&source->bytes);
    if (!format.read) {
        return gpyr_context_fail(context, GPYR_ERROR_FORMAT, format.refusal);
    }
    GP_TRY(check_choices(context, source, format.read == gp_npz_read, format.read == gp_nrrd_read));
    return format.read(context, source, image);
}

/* Fails only for lack of memory: any other fault shows when the whole file is read. */
static gpyr_status try_head(gpyr_context *context, gp_source head, bool *is_archive) {
    head.bytes.data = gp_alloc_zeroed(context, HEAD_BYTES + 1, 1);
    if (!head.bytes.data) {
        return GPYR_ERROR_MEMORY;
    }
    gzFile file = gzopen(head.path, "rbe"); /* It reads other files as they are. */
    head.bytes.size = file ? gp_max(gzread(file, head.bytes.data, HEAD_BYTES), 0) : 0;
    gp_image_reader *read = recognise(&head.bytes).read;
    *is_archive = read == gp_npz_read && gzdirect(file);
    (void)gzclose(file);
    const bool sized = read == gp_npy_read || read == gp_nifti_read || read == gp_mgh_read ||
                       read == gp_nrrd_read || read == gp_metaimage_read || read == gp_pnm_read;
    head.head_only = true;
    head.path = NULL;
    gpyr_image *image = NULL;
    const gpyr_status status = sized ? read(context, &head, &image) : GPYR_OK;
    gpyr_image_free(image);
    gp_free(head.bytes.data);
    return status == GPYR_ERROR_MEMORY ? status : GPYR_OK;
}

static gpyr_status read_path(gpyr_context *context, gp_source *source, gpyr_image **image) {
    struct stat facts = {0};
    (void)stat(source->path, &facts);
    if (S_ISDIR(facts.st_mode)) {
        const gpyr_status status = gp_folder_read(context, source, image);
        return status == GPYR_OK ? check_choices(context, source, false, false) : status;
    }
    if (gpyr_file_is_hdf5(source->path)) {
        GP_TRY(check_choices(context, source, true, false));
        return gp_hdf5_read_image(context, source->path, source->dataset, source->spare, image);
    }
    bool is_archive = false;
    if (S_ISREG(facts.st_mode) && facts.st_size > HEAD_BYTES) {
        GP_TRY(try_head(context, *source, &is_archive));
    }
    if (is_archive) {
        GP_TRY(check_choices(context, source, true, false));
        source->bytes.size = facts.st_size;
        return gp_npz_read(context, source, image);
    }
    GP_TRY(gp_file_read(context, source->path, &source->bytes));
    GP_TRY(gp_image_decode(context, source, image));
    return gp_world_files_read(context, source->path, *image);
}

gpyr_status gp_image_read(gpyr_context *context, const char *path, gp_source wishes,
                          gpyr_image **image) {
    char header[PATH_MAX];
    wishes.path = gp_nifti_header_of(path, header, sizeof header) ? header : path;
    gpyr_image *made = NULL;
    const gpyr_status status = read_path(context, &wishes, &made);
    gp_free(wishes.bytes.data);
    if (status != GPYR_OK) {
        gpyr_image_free(made);
        gp_blame(context, "%s", path);
        return status;
    }
    *image = made;
    return GPYR_OK;
}

gpyr_status gpyr_image_read(gpyr_context *context, const char *path,
                            const gpyr_image_read_options *options, gpyr_image **image) {
    GP_TRY(GP_CHECK_RESERVED(context, options));
    const gpyr_image_read_options chosen = options ? *options : (gpyr_image_read_options){0};
    return gp_image_read(context, path,
                         (gp_source){.intensity = chosen.intensity, .dataset = chosen.dataset},
                         image);
}
