/* Finds the kind of an input, and hands it over. */
#include "io/jobs/build.h"

#include <string.h>

/* The first that recognises a source builds it; the last takes any. */
static const gp_input *const inputs[] = {
    &gp_mesh_input,
    &gp_polygon_input,

    &gp_image_input,
};

const gpyr_option_group *const *gpyr_build_options(void) {
    static const gpyr_option_group *const groups[] = {
        &gp_scheme_options, &gp_image_options, &gp_polygon_options, &gp_irregular_options, NULL};
    return groups;
}

static gpyr_status refuse_misplaced(const gp_job *job, const gp_input *input) {
    for (const gpyr_setting *it = job->settings; it && it->name; it++) {
        gp_phrase places = {0};
        for (size_t k = 0; k < GP_LENGTH(inputs); k++) {
            if (gp_has_word(inputs[k]->options, it->name)) {
                gp_phrase_add(&places, inputs[k]->what, strlen(inputs[k]->what));
            }
        }
        if (*places.text && !gp_has_word(input->options, it->name)) {
            return GP_MISUSE(job, "--%s only goes with %s as input", it->name, places.text);
        }
    }
    return GPYR_OK;
}

gpyr_status gpyr_build(gpyr_context *context, const gpyr_source *source,
                       const gpyr_setting *settings, gpyr_pyramid **pyramid) {
    GP_TRY(GP_CHECK_RESERVED(context, source));
    if (!source || !source->path == !source->image) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT, "a source has either a path or an image");
    }
    const gp_job job = {context, settings};
    GP_TRY(gp_settings_check(&job, gpyr_build_options()));
    size_t k = 0;
    while (k + 1 < GP_LENGTH(inputs) && !(source->path && inputs[k]->recognises(&job, source))) {
        k++;
    }
    GP_TRY(refuse_misplaced(&job, inputs[k]));
    return inputs[k]->build(&job, source, pyramid);
}
