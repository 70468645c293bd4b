/* Drawing the labels from the Euclidean polygons alone, exactly, at pixel centres. */
#include "levels/modeler/modeler.h"

typedef struct raster {
    gpyr_image *image;
    int64_t width, height;
    uint64_t *starts; /* a bit for each pixel that is the first of its row beyond an edge */
} raster;

/* Whether the face of a grid dart lies on the side where gp_cross() with its direction is negative:
 * to the east of an edge that runs south. */
static bool face_is_on_the_right(gpyr_dart grid_dart) {
    const int direction = (int)(grid_dart >> 1) & 3;
    return (direction == GP_WEST || direction == GP_SOUTH) != (grid_dart & 1);
}

/* On each row whose centres the edge passes, labels the first pixel to its east. */
static void draw_edge(raster *canvas, gp_vector top, gp_vector bottom, gpyr_label label) {
    const int64_t half = GP_SUBPIXELS / 2;
    const int64_t run = bottom.x - top.x;
    const int64_t rise = bottom.y - top.y;
    const int64_t end = gp_min((bottom.y + half) / GP_SUBPIXELS, canvas->height);
    for (int64_t y = (top.y + half) / GP_SUBPIXELS; y < end; y++) {
        const int64_t crossing = top.x * rise + run * (GP_SUBPIXELS * y + half - top.y);
        const int64_t x = (crossing + half * rise) / (GP_SUBPIXELS * rise);
        if (x < canvas->width) {
            const int64_t pixel = y * canvas->width + x;
            gp_integer_fill(canvas->image->layout.type, canvas->image->samples, pixel, 1, label);
            gp_bits_add(canvas->starts, pixel);
        }
    }
}

static void draw_edges(const gpyr_pyramid *pyramid, raster *canvas) {
    const gp_scene *scene = gp_scene_of(pyramid);
    const gp_level *level = &pyramid->levels[GPYR_LEVEL_ANALYTICAL];
    GPYR_FOR_EACH_DART (dart, level->map) {
        const gpyr_dart grid_dart = gp_down(level, dart);
        if (!face_is_on_the_right(grid_dart)) {
            continue;
        }
        const gp_vector from = gp_modeler_vertex(pyramid, dart);
        const gp_vector to = gp_modeler_vertex(pyramid, gp_alpha(level->map, 0, dart));
        if (from.y < to.y) {
            const int64_t pixel = gp_dart_pixel(scene->frame.lattice, grid_dart);
            draw_edge(canvas, from, to, scene->regions[gp_scene_region(scene, pixel)].label);
        }
    }
}

static gpyr_status fill_rows(gpyr_context *context, void *user, int64_t begin, int64_t end) {
    (void)context;
    const raster *canvas = user;
    const gpyr_type type = canvas->image->layout.type;
    int64_t start = begin * canvas->width;
    const int64_t stop = end * canvas->width;
    for (int64_t pixel = start + 1; pixel <= stop; pixel++) {
        if (pixel == stop || gp_bits_has(canvas->starts, pixel)) {
            const gpyr_label label = gp_integer_get(type, canvas->image->samples, start);
            gp_integer_fill(type, canvas->image->samples, start, pixel - start, label);
            start = pixel;
        }
    }
    return GPYR_OK;
}

gpyr_status gp_modeler_rasterise(gpyr_context *context, const gpyr_pyramid *pyramid,
                                 gpyr_image **image) {
    const gp_lattice *lattice = gp_scene_of(pyramid)->frame.lattice;
    raster canvas = {.width = lattice->size[0], .height = lattice->size[1]};
    GP_TRY(gp_scene_canvas(context, gp_scene_of(pyramid), &canvas.image));
    canvas.starts = gp_bits_create(context, lattice->pixels);
    gpyr_status status = GPYR_ERROR_MEMORY;
    if (canvas.starts) {
        draw_edges(pyramid, &canvas);
        status = gp_parallel(context, "drawing polygons", canvas.height,
                             gp_pieces(1 << 16, canvas.width), fill_rows, &canvas);
    }
    gp_free(canvas.starts);
    if (status == GPYR_OK) {
        *image = canvas.image;
    } else {
        gpyr_image_free(canvas.image);
    }
    return status;
}
