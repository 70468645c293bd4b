/* NRRD out: one file, under gzip, with the fields by which 3D Slicer and ITK place a volume. */
#include "io/images/nrrd.h"

#include <math.h>

/* The axes of the file, from the fastest: the channels if there are several, then `spatial` that
 * have a direction, then the rest. */
typedef struct plan {
    int64_t sizes[GPYR_MAX_DIMENSION + 1];
    int count, first, spatial;
    double matrix[3][4];
} plan;

/* ITK needs as many axes as the space has, so a slice of a body becomes a volume one voxel thick.
 */
static void thicken(plan *axes) {
    double(*m)[4] = axes->matrix;
    axes->sizes[axes->count++] = 1;
    if (m[0][2] == 0 && m[1][2] == 0 && m[2][2] == 0) {
        double normal[3];
        for (int row = 0; row < 3; row++) {
            const int next = (row + 1) % 3, last = (row + 2) % 3;
            normal[row] = m[next][0] * m[last][1] - m[last][0] * m[next][1];
        }
        for (int row = 0; row < 3; row++) {
            m[row][2] = normal[row] / hypot(hypot(normal[0], normal[1]), normal[2]);
        }
    }
}

static plan plan_axes(const gpyr_image *image) {
    const gpyr_layout *layout = &image->layout;
    const gp_metadata *metadata = &image->metadata;
    plan axes = {.sizes = {layout->channels}, .first = layout->channels > 1};
    axes.count = axes.first;
    for (int axis = layout->dimension - 1; axis >= 0; axis--) {
        axes.sizes[axes.count++] = layout->shape[axis];
    }
    if (metadata->has_affine && !metadata->only_spacing && layout->dimension > 1) {
        gp_affine_centred(image, axes.matrix);
        const bool tilted = axes.matrix[2][0] != 0 || axes.matrix[2][1] != 0;
        axes.spatial = layout->dimension > 2 || metadata->space[0] || tilted ? 3 : 2;
        if (axes.spatial > layout->dimension) {
            thicken(&axes);
        }
    }
    return axes;
}

static void put_vector(gp_printer *out, const plan *axes, int column) {
    for (int row = 0; row < axes->spatial; row++) {
        gp_put_real(out, row > 0 ? "," : " (", axes->matrix[row][column] + 0.0);
    }
    gp_put(out, ")");
}

static void put_units(gp_printer *out, const char *field, const char *unit, int first, int count) {
    if (unit[0] && !strpbrk(unit, "\"\\")) {
        gp_put(out, field);
        for (int axis = 0; axis < count; axis++) {
            gp_put(out, " \"");
            gp_put(out, axis >= first && axis < first + 3 ? unit : "");
            gp_put(out, "\"");
        }
    }
}

static void put_space(gp_printer *out, const gp_metadata *metadata, const plan *axes) {
    if (metadata->space[0]) {
        gp_put(out, metadata->space[0] == 'L' ? "\nspace: left-posterior-superior"
                                              : "\nspace: right-anterior-superior");
    } else {
        gp_put_label(out, "\nspace dimension: ", (gpyr_label)axes->spatial, false);
    }
    gp_put(out, "\nspace directions:");
    for (int column = -axes->first; column < axes->count - axes->first; column++) {
        if (column >= 0 && column < axes->spatial) {
            put_vector(out, axes, column);
        } else {
            gp_put(out, " none");
        }
    }
    gp_put(out, "\nspace origin:");
    put_vector(out, axes, 3);
    put_units(out, "\nspace units:", metadata->unit, 0, axes->spatial);
}

static void put_spacings(gp_printer *out, const gp_metadata *metadata, const plan *axes) {
    gp_put(out, "\nspacings:");
    for (int axis = -axes->first; axis < axes->count - axes->first; axis++) {
        const double spacing = axis < 0 ? 0 : gp_spacing(metadata, axis);
        if (spacing > 0) {
            gp_put_real(out, " ", spacing);
        } else {
            gp_put(out, " nan");
        }
    }
    put_units(out, "\nunits:", metadata->unit, axes->first, axes->count);
}

static void put_fields(gp_printer *out, const gpyr_image *image) {
    static const char *const types[] = {"uint8", "uint16", "uint32", "uint64", "int8",
                                        "int16", "int32",  "int64",  "float",  "double"};
    const plan axes = plan_axes(image);
    gp_put(out, "NRRD0004\ntype: ");
    gp_put(out, types[image->layout.type]);
    gp_put_label(out, "\ndimension: ", (gpyr_label)axes.count, false);
    for (int axis = 0; axis < axes.count; axis++) {
        gp_put_label(out, axis > 0 ? " " : "\nsizes: ", (gpyr_label)axes.sizes[axis], false);
    }
    gp_put(out, "\nkinds:");
    for (int axis = -axes.first; axis < axes.count - axes.first; axis++) {
        gp_put(out, axis < 0 || (axis > 2 && axes.spatial > 0) ? " list" : " domain");
    }
    if (axes.spatial > 0) {
        put_space(out, &image->metadata, &axes);
    } else if (image->metadata.has_affine) {
        put_spacings(out, &image->metadata, &axes);
    }
    gp_put(out, GP_BIG_ENDIAN ? "\nendian: big" : "\nendian: little");
    gp_put(out, "\nencoding: gzip");
}

gpyr_status gp_nrrd_write(gpyr_context *context, const gpyr_image *image, FILE *stream) {
    gp_printer header = {.context = context};
    put_fields(&header, image);
    const gpyr_status status = gp_segments_put(&header, image);
    gp_put(&header, "\n\n");
    GP_TRY(gp_printer_flush(&header, stream));
    GP_TRY(status);
    return gp_gzip_write(context, image->samples, image->pixels * gp_pixel_size(image), stream);
}
