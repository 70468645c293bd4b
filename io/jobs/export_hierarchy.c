/* An irregular pyramid as a hierarchy: the options that choose a cut, and its saliency map. */
#include "io/file/path.h"
#include "io/jobs/export.h"
#include "levels/image/image.h"

#include <gpyr/hierarchy.h>
#include <gpyr/image_file.h>

#include <math.h>

static const gpyr_option options[] = {
    {"cut", "N", "in place of a level: the one with exactly N regions, for any output"},
    {"saliency", NULL,
     "images: the cost at which each border goes, on a grid of 2s + 1 samples for s pixels"},
    {0}};

const gpyr_option_group gp_hierarchy_options = {"An irregular pyramid's hierarchy", options};

gpyr_status gp_check_hierarchy_settings(const gp_job *job, const gp_format *format) {
    GP_TRY(gp_setting_count(job, "cut", 1, INT64_MAX, &(uint64_t){0}));
    if (gp_setting(job, "cut") && gp_setting(job, "level")) {
        return GP_MISUSE(job, "give --level or --cut, not both");
    }
    if (format != &gp_image_format) {
        return gp_refuse_settings(job, "saliency", "an image as output");
    }
    return gp_setting(job, "saliency")
               ? gp_refuse_settings(job, "level cut means labels omit", "regions, not --saliency")
               : GPYR_OK;
}

gpyr_status gp_make_cut(const gp_job *job, const gpyr_pyramid *pyramid, gpyr_pyramid **cut) {
    uint64_t regions = 0;
    GP_TRY(gp_setting_count(job, "cut", 1, INT64_MAX, &regions));
    return regions ? gpyr_irregular_cut(job->context, pyramid, (int64_t)regions, cut) : GPYR_OK;
}

/* To 16 bits, in proportion but rounded up, so that every border shows. */
static gpyr_status write_scaled(gpyr_context *context, const gpyr_image *map, const char *path) {
    const double *values = map->samples;
    double most = 0;
    for (int64_t k = 0; k < map->pixels; k++) {
        most = values[k] < INFINITY ? fmax(most, values[k]) : most;
    }
    gpyr_layout layout = map->layout;
    layout.type = GPYR_UINT16;
    gpyr_image *scaled = NULL;
    GP_TRY(gpyr_image_create(context, &layout, &scaled));
    for (int64_t k = 0; k < map->pixels; k++) {
        const double share = values[k] > most ? 1 : values[k] > 0 ? values[k] / most : 0;
        ((uint16_t *)scaled->samples)[k] = (uint16_t)ceil(share * UINT16_MAX);
    }
    const gpyr_status status = gpyr_image_write(context, scaled, path);
    gpyr_image_free(scaled);
    return status;
}

gpyr_status gp_write_saliency(const gp_job *job, const gp_export *what) {
    gpyr_image *map = NULL;
    GP_TRY(gpyr_irregular_draw_saliency(job->context, what->pyramid, &map));
    const gpyr_status status = gp_has_extension(what->path, ".png")
                                   ? write_scaled(job->context, map, what->path)
                                   : gpyr_image_write(job->context, map, what->path);
    gpyr_image_free(map);
    return status;
}
