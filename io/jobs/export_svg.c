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
    {"descent", "STEP",
     "a step of a modeler's way down, with its kernel: remove-vertices, insert-vertices, "
     "contract-edges, pinch, contract-faces, remove-edges or border"},
    {0}};

const gpyr_option_group gp_svg_options = {"SVG pictures", options};

static gpyr_status write_descent(const gp_job *job, const gp_export *what) {
    static const char *const steps[] = {
        "remove-vertices", "insert-vertices", "contract-edges", "pinch",
        "contract-faces",  "remove-edges",    "border",         NULL};
    gpyr_map_svg_options chosen = {.numbered = gp_setting(job, "numbered") != NULL};
    int step = 0;
    GP_TRY(gp_setting_choice(job, "descent", steps, &step));
    GP_TRY(
        gp_refuse_settings(job, "level omit labels view next-step kernel", "a picture of a level"));
    GP_TRY(gp_setting_positive(job, "scale", &chosen.scale));
    gpyr_replay *replay = NULL;
    GP_TRY(gpyr_replay_create(job->context, what->pyramid, &replay));
    const gpyr_status status =
        gpyr_replay_write_svg(job->context, replay, (gpyr_replay_step)step, what->path, &chosen);
    gpyr_replay_free(replay);
    return status;
}

static gpyr_status write_svg(const gp_job *job, const gp_export *what) {
    if (gp_setting(job, "descent")) {
        return write_descent(job, what);
    }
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

const gp_format gp_svg_format = {
    ".svg", "level labels omit view scale numbered next-step kernel descent", write_svg};
