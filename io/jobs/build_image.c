/* An image as input, from a file or from memory. */
#include "io/jobs/build.h"

#include <gpyr/image_file.h>

static const gpyr_option options[] = {
    {"dataset", "PATH", "the dataset to read from an HDF5 file, if there are several"},
    {"channels-last", NULL, "the last axis holds colour channels, as in (y, x, 3)"},
    {0}};

const gpyr_option_group gp_image_options = {"An image as input", options};

/* The same samples, with the last axis as their channels. */
static gpyr_status fold_channels(gpyr_context *context, const gpyr_image *image,
                                 gpyr_image **folded) {
    gpyr_layout layout = *gpyr_image_layout(image);
    const int64_t channels = layout.shape[--layout.dimension] * layout.channels;
    layout.channels = channels > INT32_MAX ? INT32_MAX : (int)channels;
    return gpyr_image_wrap(context, &layout, gpyr_image_samples(image), folded);
}

static gpyr_status build(const gp_job *job, const gpyr_source *source, gpyr_pyramid **pyramid) {
    gp_scheme_choice scheme = GP_CHOOSE_BY_INPUT;
    GP_TRY(gp_chosen_scheme(job, source, &scheme));
    const gpyr_image_read_options reading = {.dataset = gp_setting(job, "dataset"),
                                             .intensity = scheme == GP_CHOOSE_IRREGULAR};
    gpyr_image *read = NULL;
    gpyr_image *folded = NULL;
    GP_TRY(source->path ? gpyr_image_read(job->context, source->path, &reading, &read)
                        : gp_refuse_settings(job, "dataset", "a file as input"));
    const gpyr_image *image = read ? read : source->image;
    gpyr_status status =
        gp_setting(job, "channels-last") ? fold_channels(job->context, image, &folded) : GPYR_OK;
    if (status == GPYR_OK) {
        status = gp_build_scheme(job, source, folded ? folded : image, pyramid);
    }
    gpyr_image_free(folded);
    gpyr_image_free(read);
    if (status != GPYR_OK && status != GPYR_ERROR_USAGE && source->path) {
        gp_blame(job->context, "%s", source->path);
    }
    return status;
}

const gp_input gp_image_input = {"an image", "dataset channels-last", NULL, build};
