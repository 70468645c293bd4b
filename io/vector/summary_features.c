/* The polygons of an image in blocks, a batch of regions at a time. */
#include "io/tables/summary.h"
#include "io/vector/features.h"
#include "levels/blocks/rings.h"

#include <gpyr/geojson.h>

struct gpyr_polygon_file {
    const gpyr_summary *summary;
    gp_frame frame;
    gp_feature_file features;
    bool failed;
    char path[];
};

static gpyr_status list_properties(gpyr_context *context, const gpyr_polygon_file *file,
                                   const gp_rings *rings, gpyr_table **table) {
    gpyr_table *made = NULL;
    GP_TRY(gp_create_table(context, rings->count, &made));
    gp_add_summary_keys(made, file->summary, rings->regions);
    gp_add_meanings(made, &file->frame);
    return gp_finish_table(GPYR_OK, made, table);
}

gpyr_status gpyr_polygon_file_open(gpyr_context *context, const gpyr_summary *summary,
                                   const char *path, const gpyr_polygon_file_options *options,
                                   gpyr_polygon_file **file) {
    const gpyr_polygon_file_options chosen = options ? *options : (gpyr_polygon_file_options){0};
    GP_TRY(GP_CHECK_RESERVED(context, options));
    if (summary->dimension != 2) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT, "polygons need a 2D image, and this is %dD",
                       summary->dimension);
    }
    const size_t length = strlen(path) + 1;
    gpyr_polygon_file *made = gp_alloc_zeroed(context, 1, sizeof *made + length);
    GP_TRY(made ? GPYR_OK : GPYR_ERROR_MEMORY);
    made->summary = summary;
    made->features = (gp_feature_file){.path = memcpy(made->path, path, length),
                                       .format = gp_feature_format_of(path),
                                       .frame = &made->frame,
                                       .world = chosen.world};
    gpyr_table *schema = NULL;
    gpyr_status status = gp_summary_frame(context, summary, chosen.calibration, &made->frame);
    status = status == GPYR_OK ? list_properties(context, made, &(gp_rings){0}, &schema) : status;
    status = status == GPYR_OK ? gp_features_open(context, &made->features, schema) : status;
    gpyr_table_free(schema);
    if (status == GPYR_OK) {
        *file = made;
    } else {
        (void)gp_features_close(context, &made->features, status);
        gp_frame_release(&made->frame);
        gp_free(made);
    }
    return status;
}

gpyr_status gpyr_polygon_file_write(gpyr_context *context, gpyr_polygon_file *file,
                                    const gpyr_list *corners) {
    gp_rings rings = {0};
    gpyr_table *properties = NULL;
    gpyr_status status = gp_rings_trace(context, file->summary, corners, &rings);
    status = status == GPYR_OK ? list_properties(context, file, &rings, &properties) : status;
    if (status == GPYR_OK) {
        status = gp_features_write(context, &file->features,
                                   &(gp_features){properties, rings.polygons, NULL});
    }
    gpyr_table_free(properties);
    gp_rings_release(&rings);
    if (status != GPYR_OK) {
        file->failed = true;
        gp_blame(context, "%s", file->path);
    }
    return status;
}

gpyr_status gpyr_polygon_file_close(gpyr_context *context, gpyr_polygon_file *file, bool keep) {
    gpyr_status status = keep ? GPYR_OK : GPYR_ERROR_CANCELLED;
    if (keep && file->failed) {
        status = GP_FAIL(context, GPYR_ERROR_PRECONDITION, "some polygons were not written");
    }
    status = gp_features_close(context, &file->features, status);
    gp_frame_release(&file->frame);
    gp_free(file);
    return keep ? status : GPYR_OK;
}
