/* The way up, one public call for each conversion. */
#include "levels/modeler/modeler.h"

#include <gpyr/modeler.h>

static gpyr_status require_next(gpyr_context *context, const gpyr_pyramid *pyramid, int level) {
    if (!gp_modeler_of(pyramid) || pyramid->sequel || pyramid->count != level) {
        return GP_FAIL(context, GPYR_ERROR_PRECONDITION,
                       "this conversion needs a modeler whose top is level %d", level - 1);
    }
    return GPYR_OK;
}

gpyr_status gpyr_modeler_create(gpyr_context *context, const gpyr_image *image,
                                gpyr_pyramid **pyramid) {
    return gp_modeler_start(context, image, pyramid);
}

gpyr_status gpyr_ascent_to_border(gpyr_context *context, gpyr_pyramid *pyramid) {
    GP_TRY(require_next(context, pyramid, GPYR_LEVEL_BORDER));
    return gp_modeler_add_border(context, pyramid);
}

gpyr_status gpyr_ascent_to_analytical(gpyr_context *context, gpyr_pyramid *pyramid) {
    GP_TRY(require_next(context, pyramid, GPYR_LEVEL_ANALYTICAL));
    return gp_modeler_add_analytical(context, pyramid);
}

gpyr_status gpyr_ascent_to_euclidean(gpyr_context *context, gpyr_pyramid *pyramid) {
    GP_TRY(require_next(context, pyramid, GPYR_LEVEL_EUCLIDEAN));
    return gp_modeler_add_euclidean(context, pyramid);
}
