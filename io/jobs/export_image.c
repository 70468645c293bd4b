/* A level as an image. */
#include "io/jobs/export.h"

#include "levels/scene/scene.h"

#include <gpyr/image_file.h>
#include <string.h>

/* No data must not pass for the label 0. If it is left out, then 0 becomes the nodata value or,
 * where 0 is a label that stays, the pixels of no data stay too. */
static bool nodata_stays(const gp_export *what, gpyr_image *labels) {
    gp_metadata *metadata = &labels->metadata;
    if (!metadata->has_nodata || !gp_is_omitted(&what->omitted, metadata->nodata_label)) {
        return false;
    }
    for (int64_t k = gpyr_pyramid_region_count(what->pyramid, what->level); k > 0; k--) {
        if (gp_region_label(what->pyramid, what->level, k) == 0 &&
            !gp_is_omitted(&what->omitted, 0)) {
            return true;
        }
    }
    metadata->nodata_label = 0;
    metadata->nodata = 0;
    return false;
}

/* Puts zeros in `image`, which may be `labels` itself, where the label is left out. */
static void blank(const gp_export *what, gpyr_image *labels, gpyr_image *image) {
    const bool stays = nodata_stays(what, labels);
    const gpyr_type type = labels->layout.type;
    const int64_t size = image->layout.channels * (int64_t)gp_type_size(image->layout.type);
    for (int64_t start = 0, end = 0; start < labels->pixels; start = end) {
        const gpyr_label label = gp_integer_get(type, labels->samples, start);
        while (end < labels->pixels && gp_integer_get(type, labels->samples, end) == label) {
            end++;
        }
        if (gp_is_omitted(&what->omitted, label) &&
            !(stays && label == labels->metadata.nodata_label)) {
            memset((char *)image->samples + start * size, 0, (size_t)((end - start) * size));
        }
    }
}

/* The borders of a topological map are the labels' own, as validation has shown, so its runs give
 * the same image as its faces, and sooner. */
static gpyr_status draw_level(gpyr_context *context, const gp_export *what, gpyr_image **labels) {
    const gpyr_pyramid *pyramid = what->pyramid;
    return gp_scheme_kind_of(pyramid) == GP_SCHEME_TOPOLOGICAL && !pyramid->sequel
               ? gp_scene_labels(context, gp_scene_of(pyramid), labels)
               : gpyr_pyramid_draw(context, pyramid, what->level, labels);
}

static gpyr_status draw(const gp_job *job, const gp_export *what, gpyr_image **labels,
                        gpyr_image **means) {
    if (gp_setting(job, "means")) {
        GP_TRY(gpyr_irregular_draw_means(job->context, what->pyramid, what->level, means));
    }
    if (!*means || what->omitted.count > 0) {
        GP_TRY(draw_level(job->context, what, labels));
    }
    if (what->omitted.count > 0) {
        blank(what, *labels, *means ? *means : *labels);
    }
    return GPYR_OK;
}

static gpyr_status write_image(const gp_job *job, const gp_export *what) {
    gpyr_image *labels = NULL, *means = NULL;
    gpyr_status status = draw(job, what, &labels, &means);
    if (status == GPYR_OK) {
        status = gpyr_image_write(job->context, means ? means : labels, what->path);
    }
    gpyr_image_free(labels);
    gpyr_image_free(means);
    return status;
}

const gp_format gp_image_format = {".npy .png .tif .tiff .nii .nii.gz .nrrd",
                                   "level world labels omit means", write_image};
