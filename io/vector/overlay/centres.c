/* A pixel centre that lies on an edge goes east in a tiling, and west in GDAL's rasteriser. Such
 * ties are common: any diagonal between whole coordinates has them.
 *
 * So wherever an edge meets a centre, it is given a corner a hair's breadth to one side, chosen by
 * the rasteriser's own arithmetic. After that no rounding can move a pixel from one shape to
 * another. The step is well under the snap distance, so neighbours stay joined. */
#include "io/vector/overlay/overlay.h"

#include <math.h>

#define STEP 0x1p-24
#define TIE 0x1p-30

/* Where an edge that meets a row of centres at `x` is to pass, if it is at one of them. */
static bool is_tie(const gpyr_shapes *shapes, double x, double *beside) {
    const double centre = floor(x) + 0.5;
    if (fabs(x - centre) > TIE || centre < 0 || centre > (double)shapes->width) {
        return false;
    }
    *beside = floor(x + 0.5) > centre ? centre + STEP : centre - STEP;
    return true;
}

/* Adds the corner `from`, and those that are needed on the way to `to`. */
static gpyr_status add_edge(gpyr_context *context, const gpyr_shapes *shapes, gpyr_point from,
                            gpyr_point to, gp_shape_list *list) {
    double x = from.x;
    if (from.y == floor(from.y) + 0.5) {
        (void)is_tie(shapes, from.x, &x);
    }
    GP_TRY(gp_add_corner(context, list, x, from.y));
    const bool down = from.y < to.y;
    const gpyr_point top = down ? from : to, bottom = down ? to : from;
    const double height = (double)shapes->height;
    const int64_t first = (int64_t)fmin(fmax(floor(top.y + 0.5), 0), height);
    const int64_t end = (int64_t)fmin(fmax(ceil(bottom.y - 0.5), 0), height);
    for (int64_t k = 0; k < end - first; k++) {
        const double y = (double)(down ? first + k : end - 1 - k) + 0.5;
        if (is_tie(shapes, (y - top.y) * (bottom.x - top.x) / (bottom.y - top.y) + top.x, &x)) {
            GP_TRY(gp_add_corner(context, list, x, y));
        }
    }
    return GPYR_OK;
}

gpyr_status gp_avoid_centres(gpyr_context *context, const gpyr_shapes *shapes,
                             gp_shape_list *list) {
    for (int64_t s = 0; s < shapes->count; s++) {
        const gpyr_shape *shape = &shapes->items[s];
        GP_TRY(s % 4096 == 0 ? gp_progress(context, "reading rings", s, shapes->count) : GPYR_OK);
        GP_TRY(gp_add_shape(context, list, shape->label, shape->feature));
        for (int64_t r = 0; r < shape->ring_count; r++) {
            const gpyr_ring ring = shape->rings[r];
            GP_TRY(gp_add_ring(context, list));
            for (int64_t i = 0; i < ring.count; i++) {
                GP_TRY(add_edge(context, shapes, ring.points[i], ring.points[(i + 1) % ring.count],
                                list));
            }
        }
    }
    return GPYR_OK;
}
