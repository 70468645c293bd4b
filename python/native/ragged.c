/* Loops whose answers differ in length, and go end to end. */
#include "loops.h"

#include <string.h>

typedef gpyr_status lister(gpyr_context *context, const gpyr_pyramid *pyramid, int level, int i,
                           gpyr_dart dart, int below, gpyr_list *darts);

static gpyr_status list_each(gpyr_context *context, lister *list, const gpyr_pyramid *pyramid,
                             int level, int i, int below, gpyr_list *items, const gpyr_list *darts,
                             int64_t *ends) {
    gpyr_list one = {0};
    gpyr_status status = GPYR_OK;
    for (int64_t k = 0; status == GPYR_OK && k < darts->count; k++) {
        status = list(context, pyramid, level, i, darts->items[k], below, &one);
        for (int64_t m = 0; status == GPYR_OK && m < one.count; m++) {
            status = gpyr_list_push(context, items, one.items[m]);
        }
        ends[k] = items->count;
    }
    gpyr_list_free(&one);
    return status;
}

gpyr_status loop_walk(gpyr_context *context, const gpyr_pyramid *pyramid, int level, int i,
                      int below, gpyr_list *items, const gpyr_list *darts, int64_t *ends) {
    return list_each(context, gpyr_pyramid_walk, pyramid, level, i, below, items, darts, ends);
}

gpyr_status loop_window(gpyr_context *context, const gpyr_pyramid *pyramid, int level, int i,
                        int below, gpyr_list *items, const gpyr_list *darts, int64_t *ends) {
    return list_each(context, gpyr_pyramid_window, pyramid, level, i, below, items, darts, ends);
}

static gpyr_status push_point(gpyr_context *context, gpyr_point point, int dimension,
                              gpyr_list *items) {
    int64_t bits[3];
    memcpy(bits, (double[]){point.x, point.y, point.z}, sizeof bits);
    for (int axis = 0; axis < dimension && axis < 3; axis++) {
        TRY(gpyr_list_push(context, items, bits[axis]));
    }
    return GPYR_OK;
}

gpyr_status loop_edge_path(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                           gpyr_list *items, const gpyr_list *darts, int64_t *ends) {
    const int dimension = gpyr_pyramid_dimension(pyramid);
    gpyr_path one = {0};
    gpyr_status status = GPYR_OK;
    for (int64_t k = 0; status == GPYR_OK && k < darts->count; k++) {
        status = gpyr_pyramid_edge_path(context, pyramid, level, darts->items[k], &one);
        for (int64_t m = 0; status == GPYR_OK && m < one.count; m++) {
            status = push_point(context, one.points[m], dimension, items);
        }
        ends[k] = items->count;
    }
    gpyr_path_free(&one);
    return status;
}

void loop_count_rings(const gpyr_polygons *polygons, int64_t *rings, int64_t *points) {
    *rings = *points = 0;
    for (int64_t region = gpyr_polygons_count(polygons); region > 0; region--) {
        const gpyr_polygon *polygon = gpyr_polygons_get(polygons, region);
        *rings += polygon->ring_count;
        for (int64_t r = 0; r < polygon->ring_count; r++) {
            *points += polygon->rings[r].count + 1;
        }
    }
}

void loop_flatten(const gpyr_polygons *polygons, gpyr_label *labels, int64_t *ring_starts,
                  int64_t *point_starts, double *xy) {
    *ring_starts = *point_starts = 0;
    for (int64_t k = 0; k < gpyr_polygons_count(polygons); k++) {
        const gpyr_polygon *polygon = gpyr_polygons_get(polygons, k + 1);
        labels[k] = polygon->label;
        ring_starts[k + 1] = ring_starts[k] + polygon->ring_count;
        for (int64_t r = 0; r < polygon->ring_count; r++, point_starts++) {
            const gpyr_ring ring = polygon->rings[r];
            point_starts[1] = point_starts[0] + ring.count + 1;
            for (int64_t i = 0; i <= ring.count; i++) {
                *xy++ = ring.points[i < ring.count ? i : 0].x;
                *xy++ = ring.points[i < ring.count ? i : 0].y;
            }
        }
    }
}
