/* Spacing, unit, affine and nodata, and their public view. */
#include "levels/image/calibration.h"

#include <math.h>
#include <string.h>
#include <strings.h>

static bool is_usable(const double *matrix) {
    bool finite = true, spans_area = false;
    for (size_t row = 0; row < 3; row++) {
        const double *here = matrix + 4 * row, *next = matrix + 4 * ((row + 1) % 3);
        finite = finite && isfinite(here[0] + here[1] + here[2] + here[3]);
        spans_area = spans_area || here[0] * next[1] != here[1] * next[0];
    }
    return finite && spans_area;
}

void gp_affine_set(gp_metadata *metadata, double (*matrix)[4]) {
    double entries[12];
    memcpy(entries, matrix, sizeof entries);
    if (is_usable(entries)) {
        metadata->has_affine = true;
        metadata->only_spacing = false;
        memcpy(metadata->affine, entries, sizeof entries);
    }
}

void gp_affine_shift(double matrix[3][4], int dimension, double pixels) {
    for (int row = 0; row < 3; row++) {
        for (int axis = 0; axis < dimension && axis < 3; axis++) {
            matrix[row][3] += pixels * matrix[row][axis];
        }
    }
}

void gp_affine_set_centred(gp_metadata *metadata, double (*matrix)[4]) {
    double shifted[3][4];
    memcpy(shifted, matrix, sizeof shifted);
    gp_affine_shift(shifted, 3, -0.5);
    gp_affine_set(metadata, shifted);
}

void gp_affine_centred(const gpyr_image *image, double matrix[3][4]) {
    memcpy(matrix, image->metadata.affine, sizeof image->metadata.affine);
    gp_affine_shift(matrix, image->layout.dimension, 0.5);
}

double gp_spacing(const gp_metadata *metadata, int axis) {
    const double(*a)[4] = metadata->affine;
    if (!metadata->has_affine) {
        return 0;
    }
    return axis < 3 ? hypot(hypot(a[0][axis], a[1][axis]), a[2][axis])
                    : metadata->far_spacing[axis - 3];
}

bool gp_spacing_set(gp_metadata *metadata, int count, const double *spacing) {
    for (int axis = 0; axis < count; axis++) {
        if (!(spacing[axis] > 1e-100 && spacing[axis] < 1e100)) {
            return false;
        }
    }
    if (!metadata->has_affine) {
        memcpy(metadata->affine, (double[3][4]){{1}, {0, 1}, {0, 0, 1}}, sizeof metadata->affine);
        metadata->has_affine = metadata->only_spacing = true;
    }
    for (int axis = 0; axis < count && axis < 3; axis++) {
        const double old = gp_spacing(metadata, axis);
        for (int row = 0; row < 3; row++) {
            double *entry = &metadata->affine[row][axis];
            *entry = (old > 0 ? *entry / old : row == axis) * spacing[axis];
        }
    }
    for (int axis = 3; axis < count; axis++) {
        metadata->far_spacing[axis - 3] = spacing[axis];
    }
    return true;
}

typedef struct length {
    double metres;
    const char *spellings[10]; /* the first is ours */
} length;

static const length lengths[] = {
    {0, {"", "pixel", "px", "voxel"}},
    {1e-10, {"angstrom", "\u00c5", "\u212b"}},
    {1e-9, {"nm", "nanometer", "nanometre"}},
    {1e-6, {"micrometer", "micrometre", "micron", "um", "\u00b5m", "\u03bcm", "\xb5m", "\\u00B5m"}},
    {1e-3, {"mm", "millimeter", "millimetre"}},
    {1e-2, {"cm", "centimeter", "centimetre"}},
    {0.0254, {"inch", "in", "inches"}},
    {1, {"m", "meter", "metre"}},
    {1e3, {"km", "kilometer", "kilometre"}},
    {0, {"degree"}},
};

/* Words may be in any case and in the plural; symbols may not, as "Mm" is no "mm". */
static bool is_spelt(const char *unit, const char *word) {
    const size_t size = strlen(word);
    return strcmp(unit, word) == 0 || (size > 4 && strncasecmp(unit, word, size) == 0 &&
                                       (!unit[size] || strcasecmp(unit + size, "s") == 0));
}

static const length *find_length(const char *unit) {
    for (const length *it = lengths; it < lengths + GP_LENGTH(lengths); it++) {
        for (const char *const *word = it->spellings; *word; word++) {
            if (is_spelt(unit ? unit : "", *word)) {
                return it;
            }
        }
    }
    return NULL;
}

bool gp_unit_set(gp_metadata *metadata, const char *unit) {
    const length *known = find_length(unit);
    const char *name = known ? known->spellings[0] : unit ? unit : "";
    char copy[sizeof metadata->unit] = {0};
    bool fits = strlen(name) < sizeof copy;
    for (size_t i = 0; fits && name[i]; i++) {
        fits = (unsigned char)name[i] >= ' ';
        copy[i] = name[i];
    }
    memset(metadata->unit, 0, sizeof copy);
    memcpy(metadata->unit, copy, fits ? sizeof copy : 0);
    return fits;
}

double gp_unit_metres(const char *unit) {
    const length *known = find_length(unit);
    return known ? known->metres : 0;
}

void gp_nodata_set(gpyr_image *image, double value) {
    const gpyr_type type = image->layout.type;
    gp_metadata *metadata = &image->metadata;
    if (gp_type_is_float(type)) {
        metadata->has_nodata = true;
        metadata->nodata = type == GPYR_FLOAT32 ? (float)value : value;
        return;
    }
    const double end = ldexp(1, 8 * (int)gp_type_size(type) - gp_type_is_signed(type));
    if (value == trunc(value) && value < end && value >= (gp_type_is_signed(type) ? -end : 0)) {
        metadata->has_nodata = true;
        metadata->nodata_label = value < 0 ? (gpyr_label)(int64_t)value : (gpyr_label)value;
    }
}

bool gp_axes_fit(const char *axes, int dimension) {
    const size_t count = strlen(axes);
    bool fit = count == (size_t)dimension;
    for (size_t i = 0; fit && i < count; i++) {
        fit = axes[i] >= 'a' && axes[i] <= 'z' && !strchr(axes + i + 1, axes[i]);
    }
    return fit;
}

gpyr_status gp_image_set_names(gpyr_context *context, gpyr_image *image,
                               const gpyr_label_name *names, int64_t count) {
    gp_texts texts = gp_legend_texts(image->legend);
    texts.names = names;
    texts.name_count = count;
    GP_TRY(gp_legend_set(context, &image->legend, texts));
    image->metadata.unnamed = false;
    return GPYR_OK;
}

static const char *or_null(const char *text) {
    return *text ? text : NULL;
}

static gpyr_calibration view(int dimension, const gp_metadata *metadata, const gp_legend *legend) {
    const gp_texts texts = gp_legend_texts(legend);
    gpyr_calibration made = {.unit = or_null(metadata->unit),
                             .axes = or_null(metadata->axes),
                             .has_affine = metadata->has_affine && !metadata->only_spacing,
                             .crs = texts.crs,
                             .epsg = metadata->epsg,
                             .space = or_null(metadata->space),
                             .has_nodata = metadata->has_nodata,
                             .nodata = metadata->nodata,
                             .nodata_label = metadata->nodata_label,
                             .names = metadata->unnamed ? NULL : texts.names,
                             .name_count = metadata->unnamed ? 0 : texts.name_count};
    memcpy(made.affine, metadata->affine, sizeof made.affine);
    for (int axis = 0; metadata->has_affine && axis < dimension; axis++) {
        const double step = gp_spacing(metadata, axis);
        made.spacing[dimension - 1 - axis] = step > 0 ? step : 1;
    }
    return made;
}

void gp_frame_calibration(const gp_frame *frame, gpyr_calibration *calibration) {
    *calibration = view(frame->layout.dimension, &frame->metadata, frame->legend);
}

void gpyr_image_calibration(const gpyr_image *image, gpyr_calibration *calibration) {
    *calibration = view(image->layout.dimension, &image->metadata, image->legend);
}

static gpyr_status take_geometry(gpyr_context *context, const gpyr_calibration *given,
                                 int dimension, gp_metadata *metadata) {
    double spacing[GPYR_MAX_DIMENSION] = {0}, affine[3][4];
    bool has_spacing = false;
    for (int axis = 0; axis < dimension; axis++) {
        spacing[axis] = given->spacing[dimension - 1 - axis];
        has_spacing = has_spacing || spacing[axis] != 0;
    }
    if (has_spacing && !gp_spacing_set(metadata, dimension, spacing)) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT, "a spacing is positive on each of %d axes",
                       dimension);
    }
    if (given->has_affine) {
        memcpy(affine, given->affine, sizeof affine);
        metadata->has_affine = false;
        gp_affine_set(metadata, affine);
    }
    return given->has_affine && !metadata->has_affine
               ? GP_FAIL(context, GPYR_ERROR_ARGUMENT, "the affine is not finite, or is flat")
               : GPYR_OK;
}

static gpyr_status take_words(gpyr_context *context, const gpyr_calibration *given, int dimension,
                              gp_metadata *metadata) {
    const char *axes = given->axes ? given->axes : "", *space = given->space ? given->space : "";
    if (!gp_unit_set(metadata, given->unit)) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT, "a unit is a name of at most 31 bytes");
    }
    if (*axes && !gp_axes_fit(axes, dimension)) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT,
                       "the axes \"%.32s\" are not %d different small letters", axes, dimension);
    }
    if (*space && strcmp(space, "RAS") != 0 && strcmp(space, "LPS") != 0) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT, "the space is RAS or LPS, not %.32s", space);
    }
    memcpy(metadata->axes, axes, strlen(axes) + 1);
    memcpy(metadata->space, space, strlen(space) + 1);
    return GPYR_OK;
}

gpyr_status gpyr_image_set_calibration(gpyr_context *context, gpyr_image *image,
                                       const gpyr_calibration *calibration) {
    const gpyr_calibration given = calibration ? *calibration : (gpyr_calibration){0};
    GP_TRY(GP_CHECK_RESERVED(context, calibration));
    if (given.epsg < 0 || given.name_count < 0 || (given.name_count > 0 && !given.names)) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT, "a negative code or count, or no names");
    }
    const gp_metadata *old = &image->metadata;
    gp_metadata made = {.epsg = given.epsg,
                        .geographic = given.epsg == old->epsg && old->geographic,
                        .packed_channels = old->packed_channels,
                        .packed_bits = old->packed_bits,
                        .sform_code = given.space ? old->sform_code : 0,
                        .qform_code = given.space ? old->qform_code : 0,
                        .intent = old->intent,
                        .time_unit = old->time_unit,
                        .planes = old->planes,
                        .has_nodata = given.has_nodata,
                        .nodata =
                            image->layout.type == GPYR_FLOAT32 ? (float)given.nodata : given.nodata,
                        .nodata_label = given.nodata_label};
    if (given.crs) {
        made.geographic = strncmp(given.crs, "GEOG", 4) == 0;
    }
    GP_TRY(take_geometry(context, &given, image->layout.dimension, &made));
    GP_TRY(take_words(context, &given, image->layout.dimension, &made));
    const gp_texts texts = {given.crs, given.names, given.name_count};
    GP_TRY(gp_legend_set(context, &image->legend, texts));
    image->metadata = made;
    return GPYR_OK;
}
