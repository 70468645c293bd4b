/* NIfTI-1 and NIfTI-2 in a single file. nifti_clib supplies the headers, their byte swapping and
 * the quaternions. Its file functions are not used: they print, choose among files of similar
 * names, ignore scl_slope and turn NaN into 0. */
#include "io/images/formats.h"

#include <errno.h>
#include <math.h>
#include <nifti2_io.h>
#include <string.h>
#include <unistd.h>
#include <zlib.h>

enum { MAX_AXES = 7, EXTENSION_FLAGS = 4, WRITE_STEP = 16 << 20 };

static const struct sample_type {
    short code;
    gpyr_type type;
    int channels;
} sample_types[] = {
    {DT_UINT8, GPYR_UINT8, 1},     {DT_UINT16, GPYR_UINT16, 1}, {DT_UINT32, GPYR_UINT32, 1},
    {DT_UINT64, GPYR_UINT64, 1},   {DT_INT8, GPYR_INT8, 1},     {DT_INT16, GPYR_INT16, 1},
    {DT_INT32, GPYR_INT32, 1},     {DT_INT64, GPYR_INT64, 1},   {DT_FLOAT32, GPYR_FLOAT32, 1},
    {DT_FLOAT64, GPYR_FLOAT64, 1}, {DT_RGB24, GPYR_UINT8, 3},   {DT_RGBA32, GPYR_UINT8, 4},
};

/* A header starts with its own size, which tells the version and the byte order. 0 if neither. */
static int version_of(const gp_bytes *bytes, bool *swapped) {
    uint32_t size = 0;
    memcpy(&size, bytes->data, (size_t)gp_min(bytes->size, sizeof size));
    *swapped = size > UINT16_MAX;
    size = *swapped ? __builtin_bswap32(size) : size;
    return (size == sizeof(nifti_1_header)) + 2 * (size == sizeof(nifti_2_header));
}

bool gp_is_nifti(const gp_bytes *bytes) {
    bool swapped = false;
    return version_of(bytes, &swapped) != 0;
}

/* The fields that bear on samples and positions, as NIfTI-2 holds them. */
static nifti_2_header widen(const nifti_1_header *old) {
    nifti_2_header head = {.sizeof_hdr = old->sizeof_hdr,
                           .datatype = old->datatype,
                           .vox_offset =
                               fabsf(old->vox_offset) < 0x1p62F ? (int64_t)old->vox_offset : -1,
                           .scl_slope = old->scl_slope,
                           .scl_inter = old->scl_inter,
                           .qform_code = old->qform_code,
                           .sform_code = old->sform_code,
                           .quatern_b = old->quatern_b,
                           .quatern_c = old->quatern_c,
                           .quatern_d = old->quatern_d,
                           .qoffset_x = old->qoffset_x,
                           .qoffset_y = old->qoffset_y,
                           .qoffset_z = old->qoffset_z};
    memcpy(head.magic, old->magic, sizeof old->magic);
    for (int i = 0; i <= MAX_AXES; i++) {
        head.dim[i] = old->dim[i];
        head.pixdim[i] = old->pixdim[i];
    }
    for (int i = 0; i < 4; i++) {
        head.srow_x[i] = old->srow_x[i];
        head.srow_y[i] = old->srow_y[i];
        head.srow_z[i] = old->srow_z[i];
    }
    return head;
}

static gpyr_status read_header(gpyr_context *context, const gp_bytes *bytes, nifti_2_header *head,
                               bool *swapped) {
    const int version = version_of(bytes, swapped);
    union {
        nifti_1_header one;
        nifti_2_header two;
    } raw;
    const size_t size = version == 1 ? sizeof raw.one : sizeof raw.two;
    if (bytes->size < (int64_t)size) {
        return GP_FAIL(context, GPYR_ERROR_FORMAT, "the NIfTI header is truncated");
    }
    memcpy(&raw, bytes->data, size);
    if (*swapped) {
        swap_nifti_header(&raw, version);
    }
    *head = version == 1 ? widen(&raw.one) : raw.two;
    if (memcmp(head->magic, version == 1 ? "n+1" : "n+2", 4) != 0) {
        return GP_FAIL(context, GPYR_ERROR_FORMAT,
                       "a damaged NIfTI header, or that of a .hdr and .img pair; use a .nii file");
    }
    /* Some writers leave the offset 0 for data that follows the header. */
    if (head->vox_offset == 0) {
        head->vox_offset = (int64_t)size + EXTENSION_FLAGS;
    }
    if (head->dim[0] < 1 || head->dim[0] > MAX_AXES || head->vox_offset < (int64_t)size) {
        return GP_FAIL(context, GPYR_ERROR_FORMAT, "the NIfTI header is damaged");
    }
    return GPYR_OK;
}

static gpyr_status layout_of(gpyr_context *context, const nifti_2_header *head,
                             gpyr_layout *layout) {
    int axes = (int)head->dim[0];
    while (axes > 3 && (head->dim[axes] == 1 || head->dim[axes] == 0)) {
        axes--;
    }
    layout->dimension = axes;
    for (int axis = 0; axis < axes; axis++) {
        layout->shape[axis] = head->dim[axes - axis];
    }
    for (size_t i = 0; i < GP_LENGTH(sample_types); i++) {
        if (sample_types[i].code == head->datatype) {
            layout->type = sample_types[i].type;
            layout->channels = sample_types[i].channels;
            return GPYR_OK;
        }
    }
    return GP_FAIL(context, GPYR_ERROR_FORMAT, "the NIfTI data type %d (%s) is not read",
                   head->datatype, nifti_datatype_string(head->datatype));
}

/* NIfTI gives the centre of a voxel and gpyr its corner: moves the origin by `step` voxels. */
static void shift_origin(double affine[3][4], int dimension, double step) {
    for (int row = 0; row < 3; row++) {
        for (int axis = 0; axis < dimension && axis < 3; axis++) {
            affine[row][3] += step * affine[row][axis];
        }
    }
}

/* The standard's three methods, in its order of preference. */
static nifti_dmat44 centre_affine(const nifti_2_header *head) {
    nifti_dmat44 matrix = {0};
    if (head->sform_code > 0) {
        for (int i = 0; i < 4; i++) {
            matrix.m[0][i] = head->srow_x[i];
            matrix.m[1][i] = head->srow_y[i];
            matrix.m[2][i] = head->srow_z[i];
        }
    } else if (head->qform_code > 0) {
        matrix = nifti_quatern_to_dmat44(
            head->quatern_b, head->quatern_c, head->quatern_d, head->qoffset_x, head->qoffset_y,
            head->qoffset_z, head->pixdim[1], head->pixdim[2], head->pixdim[3], head->pixdim[0]);
    } else {
        for (int i = 0; i < 3; i++) {
            matrix.m[i][i] = head->pixdim[i + 1] > 0 ? head->pixdim[i + 1] : 1;
        }
    }
    return matrix;
}

static void read_affine(const nifti_2_header *head, gpyr_image *image) {
    nifti_dmat44 matrix = centre_affine(head);
    const bool stated = head->sform_code > 0 || head->qform_code > 0;
    if (stated || matrix.m[0][0] != 1 || matrix.m[1][1] != 1 || matrix.m[2][2] != 1) {
        shift_origin(matrix.m, image->layout.dimension, -0.5);
        gp_affine_set(&image->metadata, matrix.m);
    }
}

static gpyr_status apply_scale(gpyr_context *context, double slope, double intercept,
                               gpyr_image **image) {
    intercept = isfinite(intercept) ? intercept : 0;
    gpyr_layout layout = (*image)->layout;
    if (!isfinite(slope) || slope == 0 || (slope == 1 && intercept == 0) || layout.channels > 1) {
        return GPYR_OK;
    }
    layout.type = GPYR_FLOAT64;
    gpyr_image *scaled = NULL;
    GP_TRY(gpyr_image_create(context, &layout, &scaled));
    double *values = scaled->samples;
    for (int64_t i = 0; i < scaled->pixels; i++) {
        values[i] = slope * gp_real_get((*image)->layout.type, (*image)->samples, i) + intercept;
    }
    gp_image_replace(image, scaled);
    return GPYR_OK;
}

gpyr_status gp_nifti_read(gpyr_context *context, gp_source *source, gpyr_image **image) {
    nifti_2_header head;
    gpyr_layout layout = {0};
    bool swapped = false;
    GP_TRY(read_header(context, &source->bytes, &head, &swapped));
    GP_TRY(layout_of(context, &head, &layout));
    GP_TRY(
        gp_source_take(context, source, head.vox_offset, &layout, swapped != GP_BIG_ENDIAN, image));
    read_affine(&head, *image);
    return apply_scale(context, head.scl_slope, head.scl_inter, image);
}

static void write_affine(const gpyr_image *image, nifti_2_header *head) {
    double affine[3][4];
    memcpy(affine, image->metadata.affine, sizeof affine);
    shift_origin(affine, image->layout.dimension, 0.5);
    head->sform_code = NIFTI_XFORM_ALIGNED_ANAT;
    for (int i = 0; i < 4; i++) {
        head->srow_x[i] = affine[0][i];
        head->srow_y[i] = affine[1][i];
        head->srow_z[i] = affine[2][i];
    }
    for (int i = 0; i < 3; i++) {
        head->pixdim[i + 1] = hypot(hypot(affine[0][i], affine[1][i]), affine[2][i]);
    }
}

static gpyr_status describe(gpyr_context *context, const gpyr_image *image, nifti_2_header *head) {
    const gpyr_layout *layout = &image->layout;
    *head = (nifti_2_header){.sizeof_hdr = sizeof *head,
                             .magic = {'n', '+', '2', 0, '\r', '\n', '\032', '\n'},
                             .bitpix = (int16_t)(8 * gp_pixel_size(image)),
                             .dim = {layout->dimension},
                             .pixdim = {1, 1, 1, 1, 1, 1, 1, 1},
                             .vox_offset = sizeof *head + EXTENSION_FLAGS,
                             .scl_slope = 1};
    for (size_t i = 0; i < GP_LENGTH(sample_types); i++) {
        if (sample_types[i].type == layout->type && sample_types[i].channels == layout->channels) {
            head->datatype = sample_types[i].code;
        }
    }
    if (head->datatype == DT_UNKNOWN || layout->dimension > MAX_AXES) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT,
                       "NIfTI holds at most 7 axes, and colours only as 8-bit RGB or RGBA; write "
                       ".tif or .npy");
    }
    for (int i = 1; i <= MAX_AXES; i++) {
        head->dim[i] = i <= layout->dimension ? layout->shape[layout->dimension - i] : 1;
    }
    if (image->metadata.has_affine) {
        write_affine(image, head);
    }
    return GPYR_OK;
}

/* NIfTI-1, which more programs read, unless an axis is too long for it or single precision would
 * move the origin by a thousandth of a voxel. */
static bool narrow(const nifti_2_header *head, nifti_1_header *old) {
    *old = (nifti_1_header){.sizeof_hdr = sizeof *old,
                            .magic = "n+1",
                            .datatype = head->datatype,
                            .bitpix = head->bitpix,
                            .vox_offset = sizeof *old + EXTENSION_FLAGS,
                            .scl_slope = 1,
                            .sform_code = (short)head->sform_code};
    bool fits = true;
    for (int i = 0; i <= MAX_AXES; i++) {
        old->dim[i] = (short)head->dim[i];
        old->pixdim[i] = (float)head->pixdim[i];
        fits = fits && head->dim[i] <= INT16_MAX;
    }
    for (int i = 0; i < 4; i++) {
        old->srow_x[i] = (float)head->srow_x[i];
        old->srow_y[i] = (float)head->srow_y[i];
        old->srow_z[i] = (float)head->srow_z[i];
    }
    const double error = fabs(old->srow_x[3] - head->srow_x[3]) +
                         fabs(old->srow_y[3] - head->srow_y[3]) +
                         fabs(old->srow_z[3] - head->srow_z[3]);
    return fits && error <= head->pixdim[1] / 1000;
}

static gpyr_status put(gpyr_context *context, gzFile file, const void *data, int64_t size) {
    for (int64_t done = 0; done < size; done += WRITE_STEP) {
        GP_TRY(gp_progress(context, "writing", done, size));
        const unsigned step = (unsigned)gp_min(WRITE_STEP, size - done);
        if (gzwrite(file, (const char *)data + done, step) != (int)step) {
            return gp_file_fail(context, "write", errno);
        }
    }
    return GPYR_OK;
}

static gpyr_status put_all(gpyr_context *context, gzFile file, const gpyr_image *image) {
    static const char no_extensions[EXTENSION_FLAGS] = {0};
    nifti_2_header head;
    nifti_1_header old;
    GP_TRY(describe(context, image, &head));
    GP_TRY(narrow(&head, &old) ? put(context, file, &old, sizeof old)
                               : put(context, file, &head, sizeof head));
    GP_TRY(put(context, file, no_extensions, sizeof no_extensions));
    return put(context, file, image->samples, image->pixels * gp_pixel_size(image));
}

/* zlib closes the descriptor that it is given, so it gets a copy. */
static gpyr_status write_through_zlib(gpyr_context *context, const gpyr_image *image, FILE *stream,
                                      const char *mode) {
    const int copy = dup(fileno(stream));
    if (copy < 0) {
        return gp_file_fail(context, "write", errno);
    }
    gzFile file = gzdopen(copy, mode);
    if (!file) {
        (void)close(copy);
        return GP_FAIL(context, GPYR_ERROR_MEMORY, "out of memory");
    }
    const gpyr_status status = put_all(context, file, image);
    const bool closed = gzclose(file) == Z_OK;
    return closed || status != GPYR_OK ? status : gp_file_fail(context, "write", errno);
}

gpyr_status gp_nifti_write(gpyr_context *context, const gpyr_image *image, FILE *stream) {
    return write_through_zlib(context, image, stream, "wbT"); /* T: without compression */
}

gpyr_status gp_nifti_gzip_write(gpyr_context *context, const gpyr_image *image, FILE *stream) {
    return write_through_zlib(context, image, stream, "wb3");
}
