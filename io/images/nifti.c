/* NIfTI-1 and NIfTI-2, in one file or as .hdr and .img, and Analyze 7.5. nifti_clib supplies the
 * headers, their byte swapping and the quaternions. Its file functions are not used: they print,
 * choose among files of similar names, ignore scl_slope and turn NaN into 0. */
#include "io/images/nifti.h"

#include "io/images/rasters.h"

#include <limits.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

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
                           .intent_code = old->intent_code,
                           .xyzt_units = old->xyzt_units,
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
                               bool *swapped, bool *paired) {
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
    *paired = memcmp(head->magic, version == 1 ? "n+1" : "n+2", 4) != 0;
    if (*paired && memcmp(head->magic, version == 1 ? "ni1" : "ni2", 4) != 0) {
        /* Analyze has other things in these places. */
        head->qform_code = head->sform_code = head->intent_code = head->xyzt_units = 0;
    }
    /* Some writers leave the offset 0 for data that follows the header. */
    if (head->vox_offset == 0 && !*paired) {
        head->vox_offset = (int64_t)size + EXTENSION_FLAGS;
    }
    if (head->dim[0] < 1 || head->dim[0] > MAX_AXES ||
        head->vox_offset < (*paired ? 0 : (int64_t)size)) {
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

static double step_of(const nifti_2_header *head, int axis) {
    const double step = fabs(head->pixdim[axis + 1]);
    return step > 0 && isfinite(step) ? step : 1;
}

/* A quaternion in single precision misses a right angle, so a column that near to an axis is put on
 * it. */
static void straighten(const nifti_2_header *head, nifti_dmat44 *matrix) {
    for (int i = 0; i < 9; i++) {
        const int row = i / 3, axis = i % 3;
        double *next = &matrix->m[(row + 1) % 3][axis], *last = &matrix->m[(row + 2) % 3][axis];
        if (hypot(*next, *last) < 1e-6 * fabs(matrix->m[row][axis])) {
            matrix->m[row][axis] = copysign(step_of(head, axis), matrix->m[row][axis]);
            *next = *last = 0;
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
        matrix = quaternion_affine(head);
        straighten(head, &matrix);
    } else {
        for (int i = 0; i < 3; i++) {
            matrix.m[i][i] = step_of(head, i);
        }
    }
    return matrix;
}

static int code_of(int value) {
    return value > 0 && value <= INT16_MAX ? value : 0;
}

/* With both codes 0 a file has a spacing, and no orientation. */
static void read_calibration(const nifti_2_header *head, gpyr_image *image) {
    gp_metadata *metadata = &image->metadata;
    const int n = image->layout.dimension;
    nifti_dmat44 matrix = centre_affine(head);
    const bool stated = head->sform_code > 0 || head->qform_code > 0;
    const int qform_code = quaternion_agrees(head, &matrix) ? code_of(head->qform_code) : 0;
    (void)gp_unit_set(metadata, unit_names[XYZT_TO_SPACE(head->xyzt_units)]);
    metadata->time_unit = XYZT_TO_TIME(head->xyzt_units);
    metadata->intent = code_of(head->intent_code);
    if (n > 3) {
        memcpy(metadata->axes, &"wvutzyx"[MAX_AXES - n], (size_t)n);
    }
    if (stated || *metadata->unit || matrix.m[0][0] != 1 || matrix.m[1][1] != 1 ||
        matrix.m[2][2] != 1) {
        gp_affine_shift(matrix.m, n, -0.5);
        gp_affine_set(metadata, matrix.m);
    }
    for (int axis = 3; axis < n; axis++) {
        metadata->far_spacing[axis - 3] = step_of(head, axis);
    }
    metadata->only_spacing = metadata->has_affine && !stated;
    if (metadata->has_affine && stated) {
        memcpy(metadata->space, "RAS", sizeof metadata->space);
        metadata->sform_code = code_of(head->sform_code);
        metadata->qform_code = qform_code;
    }
}

/* Labels that a writer has scaled come back a little off, by the rounding of the slope to a float
 * and of each label to a step. If all values are that near to whole numbers, they are those. */
static void round_if_whole(double *values, int64_t count, double slope, double intercept) {
    for (int64_t i = 0; i < count; i++) {
        const double error =
            (fabs(values[i] - intercept) + fabs(intercept)) * 0x1p-22 + fmin(fabs(slope) / 2, 1e-3);
        if (!(fabs(values[i] - round(values[i])) <= fmin(error, 1e-2))) {
            return;
        }
    }
    for (int64_t i = 0; i < count; i++) {
        values[i] = round(values[i]);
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
    if (!gp_type_is_float((*image)->layout.type)) {
        round_if_whole(values, scaled->pixels, slope, intercept);
    }
    gp_image_replace(image, scaled);
    return GPYR_OK;
}

/* If the path ends in `from`, perhaps with .gz, writes that of the file beside it that ends in
 * `to`. */
static bool find_partner(const char *path, const char *from, const char *to, char *partner,
                         size_t room) {
    size_t end = strlen(path);
    end -= end > 3 && strcasecmp(path + end - 3, ".gz") == 0 ? 3 : 0;
    if (end < 4 || end + 4 > room || strncasecmp(path + end - 4, from, 4) != 0) {
        return false;
    }
    for (int variant = 0; variant < 4; variant++) {
        (void)snprintf(partner, room, "%.*s%s%s", (int)end - 4, path, to, variant % 2 ? ".gz" : "");
        for (size_t i = end - 3; variant >= 2 && i < end; i++) {
            partner[i] = (char)(partner[i] & ~' ');
        }
        if (access(partner, F_OK) == 0) {
            return true;
        }
    }
    return false;
}

bool gp_nifti_header_of(const char *path, char *header, size_t room) {
    return find_partner(path, ".img", ".hdr", header, room);
}

static gpyr_status load_partner(gpyr_context *context, gp_source *source) {
    char path[PATH_MAX];
    if (!source->path || !find_partner(source->path, ".hdr", ".img", path, sizeof path)) {
        return GP_FAIL(
            context, GPYR_ERROR_FORMAT,
            "a damaged NIfTI header, or a .hdr without the .img of the same name beside it");
    }
    gp_bytes data = {0};
    GP_TRY(gp_file_read(context, path, &data));
    gp_free(source->bytes.data);
    source->bytes = data;
    return strcmp(path + strlen(path) - 3, ".gz") == 0 ? gp_gunzip(context, &source->bytes)
                                                       : GPYR_OK;
}

gpyr_status gp_nifti_read(gpyr_context *context, gp_source *source, gpyr_image **image) {
    nifti_2_header head;
    gpyr_layout layout = {0};
    bool swapped = false, paired = false;
    int64_t size = 0;
    GP_TRY(read_header(context, &source->bytes, &head, &swapped, &paired));
    GP_TRY(layout_of(context, &head, &layout));
    GP_TRY(gp_claim_size(context, &layout, &size));
    GP_TRY(paired && !source->head_only ? load_partner(context, source) : GPYR_OK);
    const int64_t surplus = source->bytes.size - head.vox_offset;
    if (surplus > size && !source->head_only) {
        gp_note(context,
                "%" PRId64
                " bytes follow the voxels that the NIfTI header describes, and are passed over",
                surplus - size);
        source->bytes.size = head.vox_offset + size;
    }
    GP_TRY(
        gp_source_take(context, source, head.vox_offset, &layout, swapped != GP_BIG_ENDIAN, image));
    read_calibration(&head, *image);
    return apply_scale(context, head.scl_slope, head.scl_inter, image);
}
