/* Chooses a format by extension, and the type in which it holds the image. */
#include "io/file/path.h"
#include "io/images/rasters.h"
#include "io/text/number.h"

#include <gpyr/image_file.h>
#include <math.h>

typedef struct format {
    const char *extension;
    gp_image_writer *write;
    bool narrows;     /* labels take the narrowest type, which more programs can open */
    bool unpacks;     /* labels that were colours are colours again */
    bool only_shorts; /* every sample must be an integer from 0 to 65535 */
    bool has_nodata;  /* the type must hold nodata too, though no pixel may have it */
} format;

static const format formats[] = {
    {".png", gp_png_write, .narrows = true, .unpacks = true, .only_shorts = true},
    {".ome.tif", gp_ome_tiff_write, .narrows = true, .unpacks = true, .has_nodata = true},
    {".ome.tiff", gp_ome_tiff_write, .narrows = true, .unpacks = true, .has_nodata = true},
    {".tif", gp_tiff_write, .narrows = true, .unpacks = true, .has_nodata = true},
    {".tiff", gp_tiff_write, .narrows = true, .unpacks = true, .has_nodata = true},
    {".npy", gp_npy_write, .narrows = false},
    {".nrrd", gp_nrrd_write, .narrows = true},
    {".nii", gp_nifti_write, .narrows = true},
    {".nii.gz", gp_nifti_gzip_write, .narrows = true},
};

/* An edit may have painted a label that is no colour. */
static bool holds_colours(const gp_metadata *metadata, gp_range range) {
    const int64_t bits = (int64_t)metadata->packed_channels * metadata->packed_bits;
    return metadata->packed_channels > 1 && bits > 0 && bits <= 64 && range.least == 0 &&
           range.most <= UINT64_MAX >> (64 - bits);
}

static gpyr_status refuse_range(gpyr_context *context, gp_range range) {
    const bool negative = range.least < 0;
    return GP_FAIL(context, GPYR_ERROR_ARGUMENT,
                   "%s%" PRIu64 " does not fit PNG, which holds 0 to 65535; write .tif or .npy",
                   negative ? "-" : "", negative ? -(uint64_t)range.least : range.most);
}

/* Leaves `*adapted` NULL if the image suits the format as it is. */
static gpyr_status adapt(gpyr_context *context, const gpyr_image *image, const format *target,
                         gpyr_image **adapted) {
    const bool labels = gp_image_is_labels(image);
    gpyr_type type = image->layout.type;
    if (!(labels && target->narrows) && !(target->only_shorts && type > GPYR_UINT16)) {
        return GPYR_OK;
    }
    gp_range range;
    if (gp_image_range(context, image, &range) != GPYR_OK) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT,
                       "PNG holds only whole numbers; write .tif or .npy");
    }
    if (labels && target->unpacks && holds_colours(&image->metadata, range)) {
        return gp_image_unpack(context, image, adapted);
    }
    if (target->only_shorts && (range.least < 0 || range.most > UINT16_MAX)) {
        return refuse_range(context, range);
    }
    if (labels && target->has_nodata && image->metadata.has_nodata) {
        gp_range_add(&range, image->metadata.nodata_label, gp_type_is_signed(type));
    }
    GP_TRY(gp_range_type(context, range, &type));
    return type == image->layout.type ? GPYR_OK : gp_image_convert(context, image, type, adapted);
}

/* A PNG of one channel marks no data as its transparent grey, and NaN needs no mark. */
static void note_lost_nodata(gpyr_context *context, const gpyr_image *image, const format *target) {
    const gp_metadata *metadata = &image->metadata;
    const bool real = gp_type_is_float(image->layout.type);
    if (!metadata->has_nodata || target->has_nodata || (real && isnan(metadata->nodata)) ||
        (target->only_shorts && image->layout.channels == 1)) {
        return;
    }
    const gp_digits value =
        real ? gp_format_real(metadata->nodata)
             : gp_format_label(metadata->nodata_label, gp_type_is_signed(image->layout.type));
    gp_note(context, "this %s file cannot say that %s stands for no data; a .tif can",
            target->extension, value.text);
}

static gpyr_status write_as(gpyr_context *context, const gpyr_image *image, const format *target,
                            const char *path) {
    gpyr_image *adapted = NULL;
    gp_output output = {0};
    gpyr_status status = adapt(context, image, target, &adapted);
    if (status == GPYR_OK) {
        status = gp_output_open(context, path, &output);
    }
    if (status == GPYR_OK) {
        status = target->write(context, adapted ? adapted : image, output.stream);
    }
    status = gp_output_close(context, &output, status);
    if (status == GPYR_OK) {
        note_lost_nodata(context, adapted && target->unpacks ? adapted : image, target);
    }
    gpyr_image_free(adapted);
    return status;
}

gpyr_status gpyr_image_write(gpyr_context *context, const gpyr_image *image, const char *path) {
    const format *target = formats, *end = formats + GP_LENGTH(formats);
    while (target < end && !gp_has_extension(path, target->extension)) {
        target++;
    }
    const gpyr_status status =
        target < end ? write_as(context, image, target, path)
                     : gpyr_context_fail(
                           context, GPYR_ERROR_ARGUMENT,
                           "an image's name must end in .png, .tif, .npy, .nrrd, .nii or .nii.gz");
    if (status != GPYR_OK) {
        gp_blame(context, "%s", path);
    }
    return status;
}
