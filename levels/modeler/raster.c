/* Drawing the labels from the Euclidean polygons alone, exactly, at pixel centres. */
#include "levels/modeler/modeler.h"

/* On each row whose centres the edge passes, a run starts at the first pixel to its east. */
static void paint_segment(gp_canvas *canvas, const gpyr_pyramid *pyramid, int level, gpyr_dart dart,
                          gpyr_label label) {
    const gp_level *analytical = &pyramid->levels[level];
    const gp_vector top = gp_modeler_vertex(pyramid, dart);
    const gp_vector bottom = gp_modeler_vertex(pyramid, gp_alpha(analytical->map, 0, dart));
    const int64_t half = GP_SUBPIXELS / 2;
    const int64_t run = bottom.x - top.x;
    const int64_t rise = bottom.y - top.y;
    if (rise <= 0) {
        return;
    }
    for (int64_t y = (top.y + half) / GP_SUBPIXELS; y < (bottom.y + half) / GP_SUBPIXELS; y++) {
        const int64_t crossing = top.x * rise + run * (GP_SUBPIXELS * y + half - top.y);
        gp_canvas_start_run(canvas, (crossing + half * rise) / (GP_SUBPIXELS * rise), y, label);
    }
}

gpyr_status gp_modeler_rasterise(gpyr_context *context, const gpyr_pyramid *pyramid,
                                 gpyr_image **image) {
    return gp_plane_paint(context, pyramid, GPYR_LEVEL_ANALYTICAL, paint_segment, image);
}
