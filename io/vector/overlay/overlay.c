/* Shapes that make a tiling as they are go down untouched. Others are cut where they cross, and the
 * faces that result go down in their place. */
#include "io/vector/overlay/overlay.h"

#include "levels/modeler/tiling/noding.h"

static double area_of(const gpyr_shape *shape) {
    double total = 0;
    for (int64_t r = 0; r < shape->ring_count; r++) {
        const gpyr_point *p = shape->rings[r].points;
        double area = 0;
        for (int64_t i = 2; i < shape->rings[r].count; i++) {
            area += (p[i - 1].x - p->x) * (p[i].y - p->y) - (p[i - 1].y - p->y) * (p[i].x - p->x);
        }
        total += r == 0 ? fabs(area) : -fabs(area);
    }
    return total / 2;
}

static void rank_shapes(const gpyr_shapes *shapes, gp_overlap rule, double *ranks) {
    for (int64_t first = 0, end = 0; first < shapes->count; first = end) {
        double area = 0;
        while (end < shapes->count &&
               gp_feature_of(shapes, end + 1) == gp_feature_of(shapes, first + 1)) {
            area += area_of(&shapes->items[end++]);
        }
        for (int64_t s = first; s < end; s++) {
            ranks[s] =
                rule == GP_OVERLAP_SMALLEST ? -area : (double)(rule == GP_OVERLAP_LAST ? s : -s);
        }
    }
}

static gpyr_status build_faces(gpyr_context *context, const gpyr_shapes *shapes, double snap,
                               const double *ranks, gpyr_pyramid **pyramid) {
    gp_shape_list cut = {0}, faces = {0};
    gpyr_status status = gp_add_crossings(context, shapes, snap, &cut);
    if (status == GPYR_OK) {
        const gpyr_shapes noded = gp_listed_shapes(&cut, shapes);
        status = gp_overlay_faces(context, &noded, snap, ranks, &faces);
    }
    gp_shape_list_release(&cut);
    if (status == GPYR_OK) {
        gpyr_shapes settled = gp_listed_shapes(&faces, shapes);
        settled.snap = 0x1p-60; /* they have been snapped */
        status = gpyr_modeler_build_from_shapes(context, &settled, pyramid);
    }
    gp_shape_list_release(&faces);
    return status;
}

/* Snapping may tangle crossings that lie about as close as its distance, so others are tried. */
static gpyr_status settle(gpyr_context *context, const gpyr_shapes *shapes, const double *ranks,
                          gpyr_pyramid **pyramid) {
    static const double factors[] = {1, 0.25, 8, 0x1p-12, 64, 512};
    gpyr_status status = GPYR_ERROR_PRECONDITION;
    for (size_t k = 0; k < GP_LENGTH(factors) && status == GPYR_ERROR_PRECONDITION; k++) {
        const double snap = (shapes->snap > 0 ? shapes->snap : 2e-6) * factors[k];
        status = build_faces(context, shapes, fmin(snap, 0.25), ranks, pyramid);
    }
    if (status == GPYR_ERROR_PRECONDITION) {
        gp_blame(context, "crossings are too close together to settle; try another --snap");
    }
    return status;
}

gpyr_status gp_overlay_build(gpyr_context *context, const gpyr_shapes *shapes, gp_overlap rule,
                             gpyr_pyramid **pyramid) {
    gp_shape_list list = {0};
    double *ranks = gp_alloc(context, shapes->count, sizeof *ranks);
    gpyr_status status = ranks ? gp_avoid_centres(context, shapes, &list) : GPYR_ERROR_MEMORY;
    const gpyr_shapes clear = gp_listed_shapes(&list, shapes);
    if (status == GPYR_OK) {
        status = gpyr_modeler_build_from_shapes(context, &clear, pyramid);
    }
    if (status == GPYR_ERROR_PRECONDITION && rule != GP_OVERLAP_REFUSE) {
        rank_shapes(shapes, rule, ranks);
        status = settle(context, &clear, ranks, pyramid);
    }
    gp_free(ranks);
    gp_shape_list_release(&list);
    return status;
}
