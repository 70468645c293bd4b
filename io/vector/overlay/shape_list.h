/* Shapes that are put together one corner at a time. */
#ifndef IO_VECTOR_OVERLAY_SHAPE_LIST_H
#define IO_VECTOR_OVERLAY_SHAPE_LIST_H

#include "gmap/base.h"

#include <gpyr/shapes.h>

/* Start from {0}. Rings and points lie end to end, and are pointed to only once they have stopped
 * growing. */
typedef struct gp_shape_list {
    gpyr_shape *shapes;
    int64_t count, capacity;
    gpyr_ring *rings;
    int64_t ring_count, ring_capacity;
    gpyr_path points;
} gp_shape_list;

/* A ring belongs to the last shape, and a corner to the last ring. */
gpyr_status gp_add_shape(gpyr_context *context, gp_shape_list *list, gpyr_label label,
                         int64_t feature);
gpyr_status gp_add_ring(gpyr_context *context, gp_shape_list *list);
gpyr_status gp_add_corner(gpyr_context *context, gp_shape_list *list, double x, double y);

/* `like`, with the list's shapes in place of its own. They are valid until the list changes. */
gpyr_shapes gp_listed_shapes(gp_shape_list *list, const gpyr_shapes *like);

/* Leaves it empty. */
void gp_shape_list_release(gp_shape_list *list);

#endif
