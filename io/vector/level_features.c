#include "io/vector/level_features.h"

#include "io/tables/labels.h"
#include "io/tables/properties.h"
#include "levels/modeler/modeler.h"

#include <gpyr/geojson.h>

typedef struct gathered {
    gpyr_polygons *polygons;
    gp_rows rows;
    gpyr_table *properties;
    gpyr_polygon *parts;
} gathered;

static gpyr_status gather(gpyr_context *context, const gp_level_features *what, gathered *all) {
    GP_TRY(gpyr_polygons_create(context, what->pyramid, what->level, &all->polygons));
    GP_TRY(gp_list_rows(context, what->omitted, all->polygons, &all->rows));
    all->parts = gp_alloc(context, all->rows.regions.count, sizeof *all->parts);
    GP_TRY(all->parts ? gp_create_table(context, all->rows.count, &all->properties)
                      : GPYR_ERROR_MEMORY);
    for (int64_t k = 0; k < all->rows.regions.count; k++) {
        all->parts[k] = *gpyr_polygons_get(all->polygons, all->rows.regions.items[k]);
    }
    gp_add_keys(all->properties, &all->rows);
    return gp_add_properties(all->properties, &all->rows);
}

gpyr_status gp_write_level_features(gpyr_context *context, const gp_level_features *what,
                                    gp_feature_file file) {
    GP_TRY(gp_require_image_level(context, what->pyramid, what->level));
    gathered all = {.rows = {what->pyramid, what->level, .by_label = file.multi}};
    const gp_modeler *modeler = gp_modeler_of(what->pyramid);
    if (modeler && what->level == GPYR_LEVEL_ANALYTICAL) {
        file.epilogue = gp_write_inequalities;
        file.user = what;
        all.rows.level = modeler->embedding ? GPYR_LEVEL_BORDER : what->level;
    }
    file.frame = gp_frame_of(what->pyramid);
    gpyr_status status = gather(context, what, &all);
    if (status == GPYR_OK) {
        const gp_features batch = {all.properties, all.parts, all.rows.starts.items};
        status = gp_features_open(context, &file, all.properties);
        status = status == GPYR_OK ? gp_features_write(context, &file, &batch) : status;
        status = gp_features_close(context, &file, status);
    }
    gpyr_polygons_free(all.polygons);
    gp_rows_release(&all.rows);
    gpyr_table_free(all.properties);
    gp_free(all.parts);
    return status;
}

gpyr_status gpyr_pyramid_write_geojson(gpyr_context *context, const gpyr_pyramid *pyramid,
                                       int level, const char *path,
                                       const gpyr_geojson_write_options *options) {
    GP_TRY(GP_CHECK_RESERVED(context, options));
    const gpyr_geojson_write_options chosen = options ? *options : (gpyr_geojson_write_options){0};
    gpyr_list omitted = {0};
    gpyr_status status = gp_omit_labels(context, chosen.omit, chosen.omit_count, &omitted);
    if (status == GPYR_OK) {
        status = gp_write_level_features(context, &(gp_level_features){pyramid, level, &omitted},
                                         (gp_feature_file){.path = path, .world = chosen.world});
    }
    gpyr_list_free(&omitted);
    return status;
}
