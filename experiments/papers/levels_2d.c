#include "experiments/papers/levels_2d.h"

enum { DART = 36, VERTEX = 8, REGION = 40, REGION_CAP = 256, CURVE_POINT = 16, CURVE = 8 };

static gpyr_status count_curves(gpyr_context *context, const gpyr_pyramid *pyramid,
                                int64_t *curves) {
    gpyr_list edges = {0};
    gpyr_path path = {0};
    gpyr_status status = gpyr_map_cells(context, gpyr_pyramid_map(pyramid, 3), 1, &edges);
    for (int64_t k = 0; k < edges.count && status == GPYR_OK; k++) {
        status = gpyr_pyramid_edge_path(context, pyramid, 3, edges.items[k], &path);
        *curves += path.count > 2;
    }
    gpyr_path_free(&path);
    gpyr_list_free(&edges);
    return status;
}

static gpyr_status weigh(gpyr_context *context, const gpyr_pyramid *pyramid, int index,
                         gp_weighed_levels *weighed) {
    gp_weighed_level *level = &weighed->level[index];
    int64_t cells[3];
    GP_TRY(gpyr_pyramid_count_cells(context, pyramid, index, cells));
    weighed->regions = gpyr_pyramid_region_count(pyramid, index);
    level->darts = gpyr_map_dart_count(gpyr_pyramid_map(pyramid, index)) / 2;
    level->vertices = cells[0];
    level->fitted_bytes = DART * level->darts + VERTEX * level->vertices +
                          REGION * (gp_min(weighed->regions, REGION_CAP) + 1);
    if (index == 3) {
        int64_t curves = 0;
        GP_TRY(count_curves(context, pyramid, &curves));
        level->fitted_bytes +=
            CURVE_POINT * (level[-1].vertices - level->vertices) + CURVE * curves;
    }
    return GPYR_OK;
}

gpyr_status gp_weigh_levels(gpyr_context *context, const gpyr_image *image, gp_milestone stage,
                            gp_weighed_levels *weighed) {
    gpyr_status status = GPYR_OK;
    for (int index = 1; index <= 3 && status == GPYR_OK; index++) {
        gpyr_pyramid *pyramid = NULL;
        GP_TRY(
            gp_measure_build(context, image, index, stage, &weighed->level[index].cost, &pyramid));
        status = weigh(context, pyramid, index, weighed);
        gpyr_pyramid_free(pyramid);
    }
    return status;
}
