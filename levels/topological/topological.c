/* The entry points of the topological scheme. */
#include "levels/topological/topological.h"

#include "levels/topological/reference/reference.h"
#include "levels/topological/volume/volume.h"

static gpyr_status require_2d_or_3d(gpyr_context *context, const gpyr_image *image) {
    const int dimension = image->layout.dimension;
    return dimension == 2 || dimension == 3
               ? GPYR_OK
               : GP_FAIL(context, GPYR_ERROR_ARGUMENT,
                         "the topological scheme needs a 2D or 3D image, and this one is %dD",
                         dimension);
}

gpyr_status gpyr_topological_build(gpyr_context *context, const gpyr_image *image,
                                   const gpyr_topological_options *options,
                                   gpyr_pyramid **pyramid) {
    GP_TRY(GP_CHECK_RESERVED(context, options));
    GP_TRY(require_2d_or_3d(context, image));
    const int top_level = options && options->top_level ? options->top_level : 3;
    if (top_level < 1 || top_level > 3) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT, "the top level can be 1, 2 or 3, not %d",
                       top_level);
    }
    if (image->layout.dimension == 2) {
        return gp_topological_2d_build(context, image, top_level, pyramid);
    }
    if (top_level != 3) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT,
                       "only a 2D topological pyramid can stop at level %d", top_level);
    }
    return gp_topological_3d_build(context, image, pyramid);
}

gpyr_status gpyr_topological_build_plain(gpyr_context *context, const gpyr_image *image,
                                         gpyr_pyramid **pyramid) {
    GP_TRY(require_2d_or_3d(context, image));
    gpyr_image *labels = NULL;
    GP_TRY(gpyr_image_to_labels(context, image, &labels));
    const gpyr_status status = image->layout.dimension == 2
                                   ? gp_topological_2d_reference(context, labels, pyramid)
                                   : gp_topological_3d_reference(context, labels, pyramid);
    gpyr_image_free(labels);
    return status;
}
