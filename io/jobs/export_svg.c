/* A level as a picture. */
#include "io/jobs/export.h"

#include <gpyr/json.h>
#include <gpyr/svg.h>

static const gpyr_option options[] = {
    {"view", "regions|darts", "filled regions (the default), or darts and involutions"},
    {"scale", "S", "the picture's pixels to one of the image"},
    {"numbered", NULL, "dart view: write each dart's id"},
    {"next-step", NULL, "dart view: mark what the step to the next level removes and contracts"},
    {"kernel", "KERNEL.json", "dart view: mark this kernel, whose darts are the level's ids"},
    {0}};

const gpyr_option_group gp_svg_options = {"SVG pictures", options};

static gpyr_status write_svg(const gp_job *job, const gp_export *what) {
    static const char *const views[] = {"regions", "darts", NULL};
    gpyr_svg_options chosen = {.title = gpyr_pyramid_level_name(what->pyramid, what->level),
                               .omit = (const gpyr_label *)what->omitted.items,
                               .omit_count = what->omitted.count,
                               .next_step = gp_setting(job, "next-step") != NULL,
                               .numbered = gp_setting(job, "numbered") != NULL};
    int view = GPYR_VIEW_REGIONS;
    GP_TRY(gp_setting_choice(job, "view", views, &view));
    GP_TRY(view == GPYR_VIEW_DARTS
               ? GPYR_OK
               : gp_refuse_settings(job, "numbered next-step kernel", "--view darts"));
    GP_TRY(gp_setting_positive(job, "scale", &chosen.scale));
    gpyr_kernel *kernel = NULL;
    if (gp_setting(job, "kernel")) {
        GP_TRY(gpyr_kernel_read_json(job->context, gp_setting(job, "kernel"),
                                     gpyr_pyramid_map(what->pyramid, what->level), &kernel));
    }
    chosen.view = (gpyr_svg_view)view;
    chosen.kernel = kernel;
    const gpyr_status status =
        gpyr_pyramid_write_svg(job->context, what->pyramid, what->level, what->path, &chosen);
    gpyr_kernel_free(kernel);
    return status;
}

const gp_format gp_svg_format = {".svg", "level omit view scale numbered next-step kernel",
                                 write_svg};
