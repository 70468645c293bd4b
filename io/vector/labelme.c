/* labelme's JSON: the shapes that were drawn on one image, in the order of their drawing. */
#include "io/vector/drawing.h"

#include <math.h>

#define PI 3.14159265358979323846

/* With enough sides to stay within a hundredth of a pixel of it. */
static gpyr_status draw_circle(gpyr_context *context, gp_drawing *drawing, gpyr_point centre,
                               gpyr_point rim) {
    const double radius = hypot(rim.x - centre.x, rim.y - centre.y);
    const int sides = 4 * (int)fmin(fmax(ceil(PI / 4 * sqrt(50 * radius)), 3), 1024);
    GP_TRY(gp_draw_shape(context, drawing));
    GP_TRY(gp_add_ring(context, &drawing->list));
    for (int k = 0; k < sides; k++) {
        const double angle = 2 * PI * k / sides;
        GP_TRY(gp_add_corner(context, &drawing->list, centre.x + radius * cos(angle),
                             centre.y + radius * sin(angle)));
    }
    return GPYR_OK;
}

static gpyr_status draw_outline(gpyr_context *context, gp_drawing *drawing, const char *type,
                                const cJSON *points) {
    const int count = cJSON_GetArraySize(points);
    const bool is_circle = strcmp(type, "circle") == 0;
    if (is_circle || (strcmp(type, "rectangle") == 0 && count == 2)) {
        gpyr_point a = {0}, b = {0};
        if (count != 2) {
            return GP_MALFORMED(context, "a circle has two points");
        }
        GP_TRY(gp_json_position(context, points->child, &a.x, &a.y));
        GP_TRY(gp_json_position(context, points->child->next, &b.x, &b.y));
        return (is_circle ? draw_circle : gp_draw_box)(context, drawing, a, b);
    }
    if (strcmp(type, "polygon") != 0 && !strstr(type, "rectangle")) {
        return GP_MALFORMED(context, "a shape of type \"%.40s\" cannot be read", type);
    }
    GP_TRY(gp_draw_shape(context, drawing));
    GP_TRY(gp_add_ring(context, &drawing->list));
    for (const cJSON *point = points->child; point; point = point->next) {
        double x = 0, y = 0;
        GP_TRY(gp_json_position(context, point, &x, &y));
        GP_TRY(gp_add_corner(context, &drawing->list, x, y));
    }
    return GPYR_OK;
}

static gpyr_status read_shape(gpyr_context *context, gp_drawing *drawing, const cJSON *shape) {
    const char *type = cJSON_GetStringValue(gp_json_member(shape, "shape_type"));
    const cJSON *points = gp_json_member(shape, "points");
    type = type ? type : "polygon";
    GP_TRY(gp_json_require_array(context, points, "\"points\""));
    if (strncmp(type, "point", 5) == 0 || strncmp(type, "line", 4) == 0) {
        ++*(*type == 'p' ? &drawing->points : &drawing->lines);
        return GPYR_OK;
    }
    GP_TRY(draw_outline(context, drawing, type, points));
    return gp_draw_class_of(context, drawing, shape,
                            drawing->property ? drawing->property : "label", NULL, NULL);
}

gpyr_status gp_read_labelme(gpyr_context *context, const cJSON *root, gp_drawing *drawing) {
    const cJSON *shapes = gp_json_member(root, "shapes");
    GP_TRY(gp_json_require_array(context, shapes, "\"shapes\""));
    if (drawing->select) {
        return GP_FAIL(context, GPYR_ERROR_USAGE,
                       "a file of labelme's has one image, so there is nothing to --select");
    }
    drawing->in_pixels = drawing->layered = true;
    const cJSON *width = gp_json_member(root, "imageWidth");
    if (width && !cJSON_IsNull(width)) {
        GP_TRY(gp_json_integer(context, width, "\"imageWidth\"", &drawing->width));
        GP_TRY(gp_json_integer(context, gp_json_member(root, "imageHeight"), "\"imageHeight\"",
                               &drawing->height));
    }
    for (const cJSON *shape = shapes->child; shape; shape = shape->next) {
        drawing->feature++;
        const gpyr_status status = read_shape(context, drawing, shape);
        if (status != GPYR_OK) {
            gp_blame(context, "shape %" PRId64, drawing->feature);
            return status;
        }
    }
    return GPYR_OK;
}
