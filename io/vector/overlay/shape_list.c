#include "io/vector/overlay/shape_list.h"

#include "levels/geometry/geometry.h"

gpyr_status gp_add_shape(gpyr_context *context, gp_shape_list *list, gpyr_label label,
                         int64_t feature) {
    GP_TRY(
        gp_reserve(context, &list->shapes, &list->capacity, list->count + 1, sizeof(gpyr_shape)));
    list->shapes[list->count++] = (gpyr_shape){.label = label, .feature = feature};
    return GPYR_OK;
}

gpyr_status gp_add_ring(gpyr_context *context, gp_shape_list *list) {
    GP_TRY(gp_reserve(context, &list->rings, &list->ring_capacity, list->ring_count + 1,
                      sizeof(gpyr_ring)));
    list->rings[list->ring_count++] = (gpyr_ring){0};
    list->shapes[list->count - 1].ring_count++;
    return GPYR_OK;
}

gpyr_status gp_add_corner(gpyr_context *context, gp_shape_list *list, double x, double y) {
    GP_TRY(gp_path_push(context, &list->points, (gpyr_point){x, y, 0}));
    list->rings[list->ring_count - 1].count++;
    return GPYR_OK;
}

gpyr_shapes gp_listed_shapes(gp_shape_list *list, const gpyr_shapes *like) {
    for (int64_t r = 0, first = 0; r < list->ring_count; first += list->rings[r++].count) {
        list->rings[r].points = list->rings[r].count > 0 ? &list->points.points[first] : NULL;
    }
    for (int64_t s = 0, first = 0; s < list->count; first += list->shapes[s++].ring_count) {
        list->shapes[s].rings = list->shapes[s].ring_count > 0 ? &list->rings[first] : NULL;
    }
    gpyr_shapes shapes = *like;
    shapes.items = list->shapes;
    shapes.count = list->count;
    return shapes;
}

void gp_shape_list_release(gp_shape_list *list) {
    gp_free(list->shapes);
    gp_free(list->rings);
    gpyr_path_free(&list->points);
    *list = (gp_shape_list){0};
}
