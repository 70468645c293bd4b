/* The geometry of 2D levels whose edges follow the linels: paths, drawings and cell counts. */
#include "levels/plane/plane.h"

enum { PIXELS_A_PIECE = 1 << 18, DARTS_AT_ONCE = 1 << 12 };

/* A walk along the linels of an edge. */
typedef struct walk {
    const uint8_t *boundary;
    int64_t stride;
    int64_t pointel, last;
    int direction;
} walk;

static walk walk_from(const gpyr_pyramid *pyramid, int level, gpyr_dart dart) {
    const gp_scene *scene = gp_scene_of(pyramid);
    const gp_level *own = &pyramid->levels[level];
    const gpyr_dart grid_dart = gp_down(own, dart);
    return (walk){scene->boundary, scene->frame.lattice->stride[1], grid_dart / 8,
                  gp_down(own, gp_alpha(own->map, 0, dart)) / 8, (int)(grid_dart >> 1 & 3)};
}

/* Crosses one linel; false at the end of the edge. */
static inline bool advance(walk *at) {
    at->pointel += gp_stride_towards(at->stride, at->direction);
    if (at->pointel == at->last) {
        return false;
    }
    at->direction = gp_way_on(gp_precode(at->boundary, at->stride, at->pointel), at->direction);
    return true;
}

gpyr_status gp_plane_edge_path(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                               gpyr_dart dart, gpyr_path *path) {
    walk at = walk_from(pyramid, level, dart);
    int64_t x = at.pointel % at.stride, y = at.pointel / at.stride;
    for (bool goes_on = true;;) {
        GP_TRY(gp_path_push(context, path, (gpyr_point){(double)x, (double)y, 0}));
        if (!goes_on) {
            return GPYR_OK;
        }
        const int direction = at.direction;
        int64_t length = 0;
        do {
            length += 1 - 2 * (direction & 1);
        } while ((goes_on = advance(&at)) && at.direction == direction);
        x += direction & 2 ? 0 : length;
        y += direction & 2 ? length : 0;
    }
}

struct gp_canvas {
    const gpyr_pyramid *pyramid;
    int level;
    gp_edge_painter *painter;
    gpyr_image *image;
    int64_t width, height;
    uint8_t *starts; /* by pixel, whether a run starts there */
};

void gp_canvas_start_run(gp_canvas *canvas, int64_t x, int64_t y, gpyr_label label) {
    if (x >= 0 && x < canvas->width && y >= 0 && y < canvas->height) {
        const int64_t pixel = y * canvas->width + x;
        gp_integer_fill(canvas->image->layout.type, canvas->image->samples, pixel, 1, label);
        canvas->starts[pixel] = 1;
    }
}

static gpyr_status paint_edges(gpyr_context *context, void *user, int64_t begin, int64_t end) {
    (void)context;
    gp_canvas *canvas = user;
    const gpyr_pyramid *pyramid = canvas->pyramid;
    const gp_scene *scene = gp_scene_of(pyramid);
    const gp_level *level = &pyramid->levels[canvas->level];
    const gpyr_map *map = level->map;
    uint32_t regions[DARTS_AT_ONCE];
    for (; begin < end; begin += DARTS_AT_ONCE) {
        const gpyr_dart stop = gp_min(begin + DARTS_AT_ONCE, end);
        const bool known = gp_scene_dart_regions(pyramid, canvas->level, begin, stop, regions);
        for (gpyr_dart d = gp_seek(map, begin, stop); d < stop; d = gp_seek(map, d + 1, stop)) {
            if (gp_face_is_on_the_left(gp_down(level, d))) {
                const uint32_t region =
                    known ? regions[d - begin] : gp_plane_region(scene, gp_down(level, d));
                canvas->painter(canvas, pyramid, canvas->level, d, scene->regions[region].label);
            }
        }
    }
    return GPYR_OK;
}

static gpyr_status fill_rows(gpyr_context *context, void *user, int64_t begin, int64_t end) {
    (void)context;
    const gp_canvas *canvas = user;
    const gpyr_type type = canvas->image->layout.type;
    void *samples = canvas->image->samples;
    const int64_t stop = end * canvas->width;
    int64_t start = begin * canvas->width;
    for (int64_t block = start; block < stop; block += GP_MASK_WIDTH) {
        uint64_t starts = gp_mask(canvas->starts + block, 1) & gp_first_bits(stop - block);
        for (; starts; starts &= starts - 1) {
            const int64_t next = block + __builtin_ctzll(starts);
            gp_integer_fill(type, samples, start, next - start,
                            gp_integer_get(type, samples, start));
            start = next;
        }
    }
    gp_integer_fill(type, samples, start, stop - start, gp_integer_get(type, samples, start));
    return GPYR_OK;
}

static gpyr_status paint(gpyr_context *context, gp_canvas *canvas) {
    canvas->starts = gp_alloc_zeroed(context, canvas->image->pixels + GP_MASK_WIDTH, 1);
    if (!canvas->starts) {
        return GPYR_ERROR_MEMORY;
    }
    GP_TRY(gp_parallel(context, "drawing edges", canvas->pyramid->levels[canvas->level].map->limit,
                       GP_DARTS_A_PIECE, paint_edges, canvas));
    return gp_parallel(context, "filling regions", canvas->height,
                       gp_pieces(PIXELS_A_PIECE, canvas->width), fill_rows, canvas);
}

gpyr_status gp_plane_paint(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                           gp_edge_painter *painter, gpyr_image **image) {
    const gp_scene *scene = gp_scene_of(pyramid);
    gp_canvas canvas = {.pyramid = pyramid,
                        .level = level,
                        .painter = painter,
                        .width = scene->frame.lattice->size[0],
                        .height = scene->frame.lattice->size[1]};
    GP_TRY(gp_scene_canvas(context, scene, &canvas.image));
    const gpyr_status status = paint(context, &canvas);
    gp_free(canvas.starts);
    if (status == GPYR_OK) {
        *image = canvas.image;
    } else {
        gpyr_image_free(canvas.image);
    }
    return status;
}

static void paint_linels(gp_canvas *canvas, const gpyr_pyramid *pyramid, int level, gpyr_dart dart,
                         gpyr_label label) {
    walk at = walk_from(pyramid, level, dart);
    do {
        if (at.direction == GP_SOUTH) {
            gp_canvas_start_run(canvas, at.pointel % at.stride, at.pointel / at.stride, label);
        }
    } while (advance(&at));
}

gpyr_status gp_plane_draw(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                          gpyr_image **image) {
    return level == 0 ? gp_scene_labels(context, gp_scene_of(pyramid), image)
                      : gp_plane_paint(context, pyramid, level, paint_linels, image);
}

typedef struct census {
    const gp_scene *scene;
    _Atomic int64_t on_border;
} census;

GP_CLONED static gpyr_status count_pointels(gpyr_context *context, void *user, int64_t begin,
                                            int64_t end) {
    (void)context;
    census *job = user;
    int64_t count = 0;
    for (int64_t block = begin; block < end; block += GP_MASK_WIDTH) {
        count += gp_popcount(gp_on_border(gp_precodes_at(job->scene, block, end)));
    }
    job->on_border += count;
    return GPYR_OK;
}

/* Removing a vertex keeps V - E. Each component of the map is a sphere, so V - E + F is twice
 * their number, and the faces are one for each region and one around each component. */
gpyr_status gp_plane_count_cells(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                                 int64_t *counts) {
    const gp_scene *scene = gp_scene_of(pyramid);
    const gp_lattice *lattice = scene->frame.lattice;
    if (level == 0) {
        gp_grid_count_cells(lattice, counts);
        return GPYR_OK;
    }
    census found = {.scene = scene};
    GP_TRY(gp_parallel(context, "counting cells", lattice->pointels, 4 * PIXELS_A_PIECE,
                       count_pointels, &found));
    const int64_t excess = found.on_border - scene->facet_count;
    counts[1] = pyramid->levels[level].map->count / 4;
    counts[0] = counts[1] + excess;
    const int64_t regions = scene->mode == GP_SCENE_EDITED
                                ? scene->editor_class->region_count(scene->editor)
                                : scene->region_count;
    counts[2] = 2 * regions + excess;
    return GPYR_OK;
}
