/* FreeSurfer's MGH, which under gzip is MGZ: a big-endian header of 284 bytes, the voxels with x
 * fastest, and then scan parameters and tags, which are passed over. */
#include "io/file/bits.h"
#include "io/images/raw.h"

#include <string.h>

/* Where the fields are. */
enum { SIZES = 4, TYPE = 20, HAS_PLACE = 28, SPACING = 30, AXES = 42, CENTRE = 78, VOXELS = 284 };

static uint32_t word_at(const gp_bytes *bytes, int offset) {
    return (uint32_t)gp_take_bits(bytes->data + offset, 4, true);
}

static double float_at(const gp_bytes *bytes, int offset) {
    return gp_float_of(word_at(bytes, offset));
}

/* The format has no signature but its version, 1. */
bool gp_is_mgh(const gp_bytes *bytes) {
    return bytes->size >= HAS_PLACE && word_at(bytes, 0) == 1 && word_at(bytes, TYPE) <= 10;
}

static gpyr_status find_type(gpyr_context *context, uint32_t code, gpyr_type *type) {
    static const struct {
        uint32_t code;
        gpyr_type type;
    } types[] = {
        {0, GPYR_UINT8}, {1, GPYR_INT32}, {3, GPYR_FLOAT32}, {4, GPYR_INT16}, {10, GPYR_UINT16}};
    for (size_t k = 0; k < GP_LENGTH(types); k++) {
        if (types[k].code == code) {
            *type = types[k].type;
            return GPYR_OK;
        }
    }
    return GP_FAIL(context, GPYR_ERROR_FORMAT, "the MGH type %" PRIu32 " is not read", code);
}

/* The header gives the place of the voxel whose indices are half the sizes. */
static void find_place(const gp_bytes *bytes, const int64_t *sizes, gp_metadata *metadata) {
    double matrix[3][4];
    for (int row = 0; row < 3; row++) {
        matrix[row][3] = float_at(bytes, CENTRE + 4 * row);
        for (int axis = 0; axis < 3; axis++) {
            matrix[row][axis] =
                float_at(bytes, AXES + 12 * axis + 4 * row) * float_at(bytes, SPACING + 4 * axis);
            matrix[row][3] -= matrix[row][axis] * (double)sizes[axis] / 2;
        }
    }
    gp_affine_set_centred(metadata, matrix);
    if (metadata->has_affine) {
        memcpy(metadata->space, "RAS", sizeof "RAS");
        (void)gp_unit_set(metadata, "mm");
    }
}

gpyr_status gp_mgh_read(gpyr_context *context, gp_source *source, gpyr_image **image) {
    gp_bytes *bytes = &source->bytes;
    if (bytes->size < VOXELS) {
        return GP_FAIL(context, GPYR_ERROR_FORMAT, "the MGH header is truncated");
    }
    int64_t sizes[4], size = 0;
    for (int axis = 0; axis < 4; axis++) {
        sizes[axis] = word_at(bytes, SIZES + 4 * axis);
    }
    gpyr_layout layout = {0};
    GP_TRY(find_type(context, word_at(bytes, TYPE), &layout.type));
    GP_TRY(gp_raw_shape(context, sizes[3] == 1 ? 3 : 4, sizes, 1, &layout));
    GP_TRY(gp_claim_size(context, &layout, &size));
    gp_metadata metadata = {0};
    if ((int16_t)(word_at(bytes, HAS_PLACE) >> 16) > 0) {
        find_place(bytes, sizes, &metadata);
    }
    if (layout.dimension == 4) {
        memcpy(metadata.axes, "tzyx", sizeof "tzyx");
    }
    bytes->size = gp_min(bytes->size, VOXELS + size);
    GP_TRY(gp_source_take(context, source, VOXELS, &layout, true, image));
    (*image)->metadata = metadata;
    return GPYR_OK;
}
