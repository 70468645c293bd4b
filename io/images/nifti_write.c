/* NIfTI in a single file, with or without gzip. */
#include "io/images/nifti.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>
#include <zlib.h>

enum { WRITE_STEP = 16 << 20 };

/* Sets the unit, and returns what turns the image's lengths into it. */
static double write_unit(const gp_metadata *metadata, nifti_2_header *head) {
    const double metres = gp_unit_metres(metadata->unit);
    const int code = metres == 0      ? NIFTI_UNITS_UNKNOWN
                     : metres >= 1    ? NIFTI_UNITS_METER
                     : metres >= 1e-3 ? NIFTI_UNITS_MM
                                      : NIFTI_UNITS_MICRON;
    head->xyzt_units = code | XYZT_TO_TIME(metadata->time_unit);
    return metres == 0 ? 1 : metres / gp_unit_metres(unit_names[code]);
}

/* NIfTI's world is RAS. A quaternion cannot shear, so it is written only where it agrees. */
static void write_affine(const gpyr_image *image, double scale, nifti_2_header *head) {
    const gp_metadata *metadata = &image->metadata;
    nifti_dmat44 matrix = {.m[3][3] = 1};
    for (int i = 0; i < 12; i++) {
        const bool turned = i < 8 && strcmp(metadata->space, "LPS") == 0;
        matrix.m[i / 4][i % 4] = metadata->affine[i / 4][i % 4] * (turned ? -scale : scale) + 0.0;
    }
    if (gp_spacing(metadata, 2) == 0) {
        matrix.m[2][2] = 1;
    }
    gp_affine_shift(matrix.m, image->layout.dimension, 0.5);
    memcpy(head->srow_x, matrix.m[0], sizeof head->srow_x);
    memcpy(head->srow_y, matrix.m[1], sizeof head->srow_y);
    memcpy(head->srow_z, matrix.m[2], sizeof head->srow_z);
    double q[7], step[3];
    nifti_dmat44_to_quatern(matrix, q, q + 1, q + 2, q + 3, q + 4, q + 5, step, step + 1, step + 2,
                            q + 6);
    head->quatern_b = q[0], head->quatern_c = q[1], head->quatern_d = q[2];
    head->qoffset_x = q[3], head->qoffset_y = q[4], head->qoffset_z = q[5];
    head->pixdim[0] = q[6];
    const bool coded = metadata->sform_code || metadata->qform_code;
    const int usual = *metadata->space ? NIFTI_XFORM_SCANNER_ANAT : NIFTI_XFORM_UNKNOWN;
    head->qform_code = !quaternion_agrees(head, &matrix) ? 0 : coded ? metadata->qform_code : usual;
    head->sform_code = coded ? metadata->sform_code : usual;
    if (!head->sform_code && !head->qform_code) {
        head->sform_code = coded ? metadata->qform_code : NIFTI_XFORM_ALIGNED_ANAT;
    }
}

static void write_calibration(const gpyr_image *image, nifti_2_header *head) {
    const gp_metadata *metadata = &image->metadata;
    const double scale = write_unit(metadata, head);
    head->intent_code = metadata->intent;
    for (int axis = 0; axis < MAX_AXES; axis++) {
        const double step = gp_spacing(metadata, axis);
        head->pixdim[axis + 1] = step > 0 ? step * (axis < 3 ? scale : 1) : 1;
    }
    if (metadata->has_affine && !metadata->only_spacing) {
        write_affine(image, scale, head);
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
    write_calibration(image, head);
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
                            .intent_code = (short)head->intent_code,
                            .xyzt_units = (char)head->xyzt_units,
                            .qform_code = (short)head->qform_code,
                            .sform_code = (short)head->sform_code,
                            .quatern_b = (float)head->quatern_b,
                            .quatern_c = (float)head->quatern_c,
                            .quatern_d = (float)head->quatern_d,
                            .qoffset_x = (float)head->qoffset_x,
                            .qoffset_y = (float)head->qoffset_y,
                            .qoffset_z = (float)head->qoffset_z};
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
