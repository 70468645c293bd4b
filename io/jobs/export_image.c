/* A level as an image. */
#include "io/jobs/export.h"

#include <gpyr/image_file.h>

static gpyr_status write_image(const gp_job *job, const gp_export *what) {
    gpyr_image *image = NULL;
    GP_TRY(gp_setting(job, "means")
               ? gpyr_irregular_draw_means(job->context, what->pyramid, what->level, &image)
               : gpyr_pyramid_draw(job->context, what->pyramid, what->level, &image));
    const gpyr_status status = gpyr_image_write(job->context, image, what->path);
    gpyr_image_free(image);
    return status;
}

const gp_format gp_image_format = {".npy .png .tif .tiff .nii .nii.gz .nrrd", "level world means",
                                   write_image};
