/* Tells the kinds of JSON that hold polygons apart. */
#include "gmap/lattice.h"
#include "io/vector/drawing.h"

#include <gpyr/geojson.h>

/* The length of NaN or Infinity, which is not JSON, at the start of a text; else 0. */
static size_t special_number(const char *at, const char *end) {
    static const char *const words[] = {"NaN", "Infinity", "-Infinity"};
    for (size_t k = 0; k < GP_LENGTH(words); k++) {
        const size_t length = strlen(words[k]);
        if (*at == *words[k] && (size_t)(end - at) >= length && memcmp(at, words[k], length) == 0) {
            return length;
        }
    }
    return 0;
}

/* Python and Java write a measurement that has no value so. It becomes null, which is refused only
 * where a number is needed. */
static gpyr_status parse_leniently(gpyr_context *context, const char *text, int64_t size,
                                   cJSON **root) {
    gp_printer copy = {.context = context};
    const char *copied = text, *end = text + size;
    bool quoted = false;
    for (const char *at = text; at < end; at++) {
        const size_t length = quoted ? 0 : special_number(at, end);
        if (length > 0) {
            gp_put_bytes(&copy, copied, (size_t)(at - copied));
            gp_put(&copy, "null");
            copied = at + length;
            at = copied - 1;
        }
        quoted ^= *at == '"';
        at += quoted && *at == '\\' && at + 1 < end;
    }
    if (copied == text) {
        return gp_json_parse(context, text, size, root);
    }
    gp_put_bytes(&copy, copied, (size_t)(end - copied));
    const gpyr_status status =
        copy.status == GPYR_OK ? gp_json_parse(context, copy.text, copy.size, root) : copy.status;
    gp_free(copy.text);
    return status;
}

gpyr_status gp_read_json_drawing(gpyr_context *context, const void *data, int64_t size,
                                 gp_drawing *drawing) {
    cJSON *root = NULL;
    GP_TRY(parse_leniently(context, data, size, &root));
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
