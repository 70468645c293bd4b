/* An image as input, from a file or from memory. */
#include "io/jobs/axes.h"

#include "io/images/formats.h"

#include <string.h>

static const gpyr_option options[] = {
    {"dataset", "PATH",
     "the dataset of an HDF5 file, or the array of an .npz, if there are several"},
    {"axes", "LETTERS", "names the axes, slowest first, as in tczyx; c holds colour channels"},
    {"select", "AXIS=N,...",
     "takes one index along these axes, as in t=0,c=1; layer=N in a .seg.nrrd; z=N among "
     "annotations"},
    {"squeeze", NULL, "drops the axes of length 1"},
    {"channels-last", NULL, "the last axis holds colour channels, as in (y, x, 3)"},
    {"spacing", "Z,Y,X", "the size of a pixel along each axis that is left, or one for all"},
    {"unit", "NAME", "the unit of the spacing, such as um or mm"},
    {0}};

const gpyr_option_group gp_image_options = {"An image as input", options};

/* Fills in the sizes, x first. */
static gpyr_status read_spacing(const gp_job *job, int dimension, double *spacing) {
    double given[GPYR_MAX_DIMENSION];
    int count = 0;
    for (const char *at = gp_setting(job, "spacing"); at; at = *at ? at + 1 : NULL) {
        const char *start = at;
        gp_decimal number = {0};
        at += strcspn(at, ",");
        if (count == GPYR_MAX_DIMENSION || !gp_decimal_parse(start, at, &number) ||
            !gp_spacing_set(&(gp_metadata){0}, 1, &number.real)) {
            return gp_refuse_value(job, "spacing", "positive numbers, such as 2,0.5,0.5");
        }
        given[count++] = number.real;
    }
    if (count != dimension && count != 1) {
        return GP_MISUSE(job, "--spacing has %d numbers, and the image has %d axes", count,
                         dimension);
    }
    for (int axis = 0; axis < dimension; axis++) {
        spacing[axis] = given[count == 1 ? 0 : count - 1 - axis];
    }
    return GPYR_OK;
}

gpyr_status gp_calibrate(const gp_job *job, int n, gp_metadata *metadata, gp_legend **legend) {
    const char *unit = gp_setting(job, "unit"), *sizes = gp_setting(job, "spacing");
    if (!unit && !sizes) {
        return GPYR_OK;
    }
    const gp_metadata old = *metadata;
    double spacing[GPYR_MAX_DIMENSION];
    bool changed = false;
    for (int axis = 0; axis < n; axis++) {
        spacing[axis] = gp_spacing(&old, axis) > 0 ? gp_spacing(&old, axis) : 1;
    }
    GP_TRY(sizes ? read_spacing(job, n, spacing) : GPYR_OK);
    if (unit && !gp_unit_set(metadata, unit)) {
        return gp_refuse_value(job, "unit", "a name of at most 31 bytes");
    }
    for (int axis = 0; axis < n; axis++) {
        changed = changed || spacing[axis] != gp_spacing(&old, axis);
    }
    gp_texts texts = gp_legend_texts(*legend);
    const bool is_map = old.epsg || texts.crs;
    if (is_map && (changed || (*old.unit && strcmp(old.unit, metadata->unit) != 0))) {
        gp_note(job->context, "with another spacing or unit, the image has no place on its map");
        texts.crs = NULL;
        GP_TRY(gp_legend_set(job->context, legend, texts));
        metadata->has_affine = metadata->geographic = false;
        metadata->epsg = 0;
    }
    if ((sizes && changed) || !metadata->has_affine) {
        (void)gp_spacing_set(metadata, n, spacing);
    }
    return GPYR_OK;
}

static gpyr_status read_source(const gp_job *job, const char *path, gp_scheme_choice scheme,
                               gpyr_image **image) {
    const bool may_shrink =
        gp_setting(job, "select") || gp_setting(job, "axes") || gp_setting(job, "channels-last");
    const gp_source wishes = {.dataset = gp_setting(job, "dataset"),
                              .intensity = scheme == GP_CHOOSE_IRREGULAR,
                              .layer = gp_selected_layer(job),
                              .spare = !may_shrink};
    if (path) {
        return gp_image_read(job->context, path, wishes, image);
    }
    if (wishes.layer) {
        return GP_MISUSE(job, "--select layer=N only goes with a file as input");
    }
    return gp_refuse_settings(job, "dataset", "a file as input");
}

static gpyr_status build(const gp_job *job, const gpyr_source *source, gpyr_pyramid **pyramid) {
    gp_scheme_choice scheme = GP_CHOOSE_BY_INPUT;
    gpyr_image *read = NULL, *arranged = NULL;
    GP_TRY(gp_chosen_scheme(job, source, &scheme));
    GP_TRY(read_source(job, source->path, scheme, &read));
    gpyr_status status = gp_arrange_image(job, read ? read : source->image, scheme, &arranged);
    if (status == GPYR_OK && !arranged->borrowed) {
        gpyr_image_free(read);
        read = NULL;
    }
    if (status == GPYR_OK) {
        status =
            gp_calibrate(job, arranged->layout.dimension, &arranged->metadata, &arranged->legend);
    }
    if (status == GPYR_OK) {
        status = gp_build_scheme(job, source, arranged, pyramid);
    }
    gpyr_image_free(arranged);
    gpyr_image_free(read);
    if (status != GPYR_OK && status != GPYR_ERROR_USAGE && source->path) {
        gp_blame(job->context, "%s", source->path);
    }
    return status;
}

const gp_input gp_image_input = {
    "an image", "dataset axes select squeeze channels-last spacing unit", NULL, build};
