#include "io/vector/selection.h"

#include "io/tables/labels.h"

static gpyr_status choose(gpyr_context *context, const gpyr_list *omitted,
                          gp_selection *selection) {
    for (int64_t region = 1; region <= gpyr_polygons_count(selection->polygons); region++) {
        const gpyr_polygon *polygon = gpyr_polygons_get(selection->polygons, region);
        if (polygon->ring_count > 0 && !gp_is_omitted(omitted, polygon->label)) {
            GP_TRY(gp_list_push(context, &selection->regions, region));
        }
    }
    return GPYR_OK;
}

gpyr_status gp_select(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                      const gpyr_label *omit, int64_t omit_count, gp_selection *selection) {
    gpyr_list omitted = {0};
    gpyr_status status = gp_omit_labels(context, omit, omit_count, &omitted);
    if (status == GPYR_OK) {
        status = gpyr_polygons_create(context, pyramid, level, &selection->polygons);
    }
    if (status == GPYR_OK) {
        status = choose(context, &omitted, selection);
    }
    gpyr_list_free(&omitted);
    return status;
}

void gp_selection_release(gp_selection *selection) {
    gpyr_polygons_free(selection->polygons);
    gpyr_list_free(&selection->regions);
}
