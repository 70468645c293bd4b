#include "experiments/papers/levels_2d.h"

double gp_fitted_bytes(const gp_weighed_level *level, int64_t most_regions) {
    static const int sizes[GP_RECORDS] = {36, 8, 40, 16, 8};
    int64_t bytes = 0;
    for (int k = 0; k < GP_RECORDS; k++) {
        const int64_t count = level->records[k];
        bytes += sizes[k] * (k == GP_REGIONS ? gp_min(count - 1, most_regions) + 1 : count);
    }
    return (double)bytes;
}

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
    level->records[GP_DARTS] = gpyr_map_dart_count(gpyr_pyramid_map(pyramid, index)) / 2;
    level->records[GP_VERTICES] = cells[0];
    level->records[GP_REGIONS] = weighed->regions + 1;
    if (index == 3) {
        level->records[GP_CURVE_POINTS] = level[-1].records[GP_VERTICES] - cells[0];
        GP_TRY(count_curves(context, pyramid, &level->records[GP_CURVES]));
    }
    return GPYR_OK;
}

gpyr_status gp_weigh_levels(gpyr_context *context, const gp_trial *trial, const gpyr_image *image,
                            gp_milestone stage, gp_weighed_levels *weighed) {
    gpyr_status status = GPYR_OK;
    for (int index = 1; index <= 3 && status == GPYR_OK; index++) {
        gpyr_pyramid *pyramid = NULL;
        GP_TRY(gp_measure_build(context, trial, image, index, stage, &weighed->level[index].cost,
                                &pyramid));
        status = weigh(context, pyramid, index, weighed);
        gpyr_pyramid_free(pyramid);
    }
    return status;
}
