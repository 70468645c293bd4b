/* labelme's JSON: the shapes that were drawn on one image, in the order of their drawing. */
#include "io/images/formats.h"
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

static gpyr_status decode_base64(gpyr_context *context, const char *text, gp_bytes *bytes) {
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    uint8_t *data = gp_alloc_zeroed(context, (int64_t)strlen(text) + 1, 1);
    GP_TRY(data ? GPYR_OK : GPYR_ERROR_MEMORY);
    *bytes = (gp_bytes){(char *)data, 0};
    for (unsigned bits = 0, count = 0; *text; text++) {
        const char *digit = strchr(digits, *text); /* or a line break, or padding */
        bits = digit ? bits << 6 | (unsigned)(digit - digits) : bits;
        count += digit ? 6 : 0;
        if (count >= 8) {
            count -= 8;
            data[bytes->size++] = (uint8_t)(bits >> count);
        }
    }
    return GPYR_OK;
}

/* A box for each run that is not 0. `first` and `last` lie in the mask's first and last pixels; a
 * mask that was dragged has fractions there, which may round apart. */
static gpyr_status draw_runs(gpyr_context *context, gp_drawing *drawing, const gpyr_image *mask,
                             gpyr_point first, gpyr_point last) {
    const int64_t height = mask->layout.shape[0], width = mask->layout.shape[1];
    if (mask->layout.channels != 1 || fabs(last.x - first.x + 1 - (double)width) > 1 ||
        fabs(last.y - first.y + 1 - (double)height) > 1) {
        return GP_MALFORMED(context, "its mask is not a grey image of the size of its box");
    }
    for (int64_t y = 0; y < height; y++) {
        for (int64_t start = 0, x = 0; x < width; start = ++x) {
            while (x < width && gp_integer_get(mask->layout.type, mask->samples, y * width + x)) {
                x++;
            }
            const gpyr_point from = {trunc(first.x) + (double)start, trunc(first.y) + (double)y, 0};
            const gpyr_point to = {trunc(first.x) + (double)x, from.y + 1, 0};
            GP_TRY(x > start ? gp_draw_box(context, drawing, from, to) : GPYR_OK);
        }
    }
    return GPYR_OK;
}

static gpyr_status draw_mask(gpyr_context *context, gp_drawing *drawing, const char *text,
                             gpyr_point first, gpyr_point last) {
    gp_source source = {0};
    gpyr_image *mask = NULL;
    if (!text) {
        return GP_MALFORMED(context, "it has no \"mask\"");
    }
    gpyr_status status = decode_base64(context, text, &source.bytes);
    status = status == GPYR_OK ? gp_png_read(context, &source, &mask) : status;
    status = status == GPYR_OK ? draw_runs(context, drawing, mask, first, last) : status;
    gpyr_image_free(mask);
    gp_free(source.bytes.data);
    return status;
}

static gpyr_status draw_outline(gpyr_context *context, gp_drawing *drawing, const char *type,
                                const cJSON *points, const char *mask) {
    const int count = cJSON_GetArraySize(points);
    const bool is_circle = strcmp(type, "circle") == 0, is_mask = strcmp(type, "mask") == 0;
    if (is_circle || is_mask || (strcmp(type, "rectangle") == 0 && count == 2)) {
        gpyr_point a = {0}, b = {0};
        if (count != 2) {
            return GP_MALFORMED(context, "a %s has two points", type);
        }
        GP_TRY(gp_json_position(context, points->child, &a.x, &a.y));
        GP_TRY(gp_json_position(context, points->child->next, &b.x, &b.y));
        return is_mask ? draw_mask(context, drawing, mask, a, b)
                       : (is_circle ? draw_circle : gp_draw_box)(context, drawing, a, b);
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
    GP_TRY(draw_outline(context, drawing, type, points,
                        cJSON_GetStringValue(gp_json_member(shape, "mask"))));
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
