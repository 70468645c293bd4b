/* Attributes on the levels of a pyramid. */
#include "pyramid/pyramid.h"

gpyr_status gpyr_pyramid_add_attribute(gpyr_context *context, gpyr_pyramid *pyramid, int level,
                                       const gpyr_attribute_spec *spec) {
    GP_TRY(gp_require_level(context, pyramid, level));
    return gpyr_map_add_attribute(context, pyramid->levels[level].map, spec);
}

gpyr_attribute *gpyr_pyramid_edit_attribute(gpyr_pyramid *pyramid, int level, const char *name) {
    const bool exists = level >= 0 && level < pyramid->count;
    return exists ? gpyr_map_edit_attribute(pyramid->levels[level].map, name) : NULL;
}
