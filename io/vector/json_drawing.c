/* Tells the kinds of JSON that hold polygons apart. */
#include "gmap/lattice.h"
#include "io/vector/drawing.h"

#include <gpyr/geojson.h>

gpyr_status gp_read_json_drawing(gpyr_context *context, const void *data, int64_t size,
                                 gp_drawing *drawing) {
    cJSON *root = NULL;
    GP_TRY(gp_json_parse(context, data, size, &root));
    const bool is_geojson = gp_json_member(root, "features") || gp_json_member(root, "geometry") ||
                            gp_json_member(root, "coordinates");
    gpyr_status status = GPYR_OK;
    if (!is_geojson && gp_json_member(root, "shapes")) {
        status = gp_read_labelme(context, root, drawing);
    } else if (!is_geojson && gp_json_member(root, "images")) {
        status = gp_read_coco(context, root, drawing);
    } else {
        status = gp_read_geojson(context, root, drawing);
    }
    cJSON_Delete(root);
    return status == GPYR_OK ? gp_drawing_finish(context, drawing) : status;
}

gpyr_status gpyr_modeler_read_geojson(gpyr_context *context, const char *path, int64_t width,
                                      int64_t height, const gpyr_geojson_read_options *options,
                                      gpyr_pyramid **pyramid) {
    GP_TRY(GP_CHECK_RESERVED(context, options));
    int64_t pixels = 0;
    GP_TRY(gp_shape_check(context, 2, (const int64_t[]){height, width}, &pixels));
    const gpyr_shapes frame = {
        .width = width, .height = height, .snap = options ? options->snap : 0};
    gp_drawing drawing = {.property = options ? options->label_property : NULL};
    gp_bytes bytes = {0};
    gpyr_status status = gp_file_read(context, path, &bytes);
    if (status == GPYR_OK) {
        status = gp_read_json_drawing(context, bytes.data, bytes.size, &drawing);
    }
    gp_free(bytes.data);
    if (status == GPYR_OK) {
        status = gp_drawing_build(context, &drawing, &frame, GP_OVERLAP_REFUSE, NULL, pyramid);
    }
    gp_drawing_release(&drawing);
    if (status != GPYR_OK) {
        gp_blame(context, "%s", path);
    }
    return status;
}
