/* Which scheme an image gets. */
#include "io/jobs/build.h"

#include <gpyr/calibration.h>
#include <gpyr/modeler.h>
#include <gpyr/topological.h>

static const gpyr_option options[] = {
    {"scheme", "NAME",
     "modeler (exact polygons or triangles; the default in 2D), topological (the minimal map; the "
     "default in 3D) or irregular (merges intensities; the default otherwise)"},
    {0}};

const gpyr_option_group gp_scheme_options = {"The pyramid", options};

gpyr_status gp_chosen_scheme(const gp_job *job, const gpyr_source *source,
                             gp_scheme_choice *scheme) {
    static const char *const names[] = {"modeler", "topological", "irregular", NULL};
    const bool own = source->rule || source->cost || source->start || source->boundary;
    int chosen = own || gp_setting(job, "rule") ? GP_CHOOSE_IRREGULAR : GP_CHOOSE_BY_INPUT;
    GP_TRY(gp_setting_choice(job, "scheme", names, &chosen));
    *scheme = (gp_scheme_choice)chosen;
    return own && chosen != GP_CHOOSE_IRREGULAR
               ? GP_MISUSE(job, "a rule, a start or a boundary only goes with --scheme irregular")
               : GPYR_OK;
}

gpyr_status gp_build_scheme(const gp_job *job, const gpyr_source *source, const gpyr_image *image,
                            gpyr_pyramid **pyramid) {
    gp_scheme_choice scheme = GP_CHOOSE_BY_INPUT;
    GP_TRY(gp_chosen_scheme(job, source, &scheme));
    if (scheme == GP_CHOOSE_BY_INPUT) {
        const int n = gpyr_image_layout(image)->dimension;
        scheme = n == 2 ? GP_CHOOSE_MODELER : n == 3 ? GP_CHOOSE_TOPOLOGICAL : GP_CHOOSE_IRREGULAR;
    }
    if (scheme == GP_CHOOSE_IRREGULAR) {
        gpyr_calibration known;
        gpyr_image_calibration(image, &known);
        if (known.has_nodata) {
            gp_note(job->context, "the irregular scheme takes the no-data value for an intensity, "
                                  "so it counts in the mean of a region that holds it");
        }
        return gp_build_irregular(job, source, image, pyramid);
    }
    GP_TRY(gp_refuse_group(job, &gp_irregular_options, "--scheme irregular"));
    GP_TRY(scheme == GP_CHOOSE_MODELER
               ? gpyr_modeler_build(job->context, image, pyramid)
               : gpyr_topological_build(job->context, image, NULL, pyramid));
    if (gpyr_image_is_photograph(image)) {
        gp_note(job->context, "%s looks like a photograph, not labels; try --rule segment",
                source->path ? source->path : "the image");
    }
    return GPYR_OK;
}
