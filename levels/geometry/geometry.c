/* The questions that any pyramid on an image answers, passed on to its scheme. */
#include "levels/geometry/geometry.h"

static const char *lack_of(const gpyr_pyramid *pyramid, int level) {
    const gp_geometry *geometry = pyramid->scheme->geometry;
    return geometry->lacks_regions ? geometry->lacks_regions(pyramid, level) : NULL;
}

static gpyr_status require_image(gpyr_context *context, const gpyr_pyramid *pyramid, int level) {
    if (!gp_frame_of(pyramid)) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT,
                       "this %s pyramid has no image, so no regions or geometry",
                       pyramid->scheme->name);
    }
    return gp_require_level(context, pyramid, level);
}

gpyr_status gp_require_image_level(gpyr_context *context, const gpyr_pyramid *pyramid, int level) {
    GP_TRY(require_image(context, pyramid, level));
    const char *lack = lack_of(pyramid, level);
    return lack ? GP_FAIL(context, GPYR_ERROR_PRECONDITION, "level %d has no regions: %s", level,
                          lack)
                : GPYR_OK;
}

bool gp_has_labels(const gpyr_pyramid *pyramid) {
    return pyramid->scheme->geometry && pyramid->scheme->geometry->label;
}

gpyr_label gp_region_label(const gpyr_pyramid *pyramid, int level, int64_t region) {
    return gp_has_labels(pyramid) ? pyramid->scheme->geometry->label(pyramid, level, region)
                                  : (gpyr_label)region;
}

gpyr_point gp_pointel_point(const gp_lattice *lattice, int64_t pointel) {
    int64_t position[GPYR_MAX_DIMENSION] = {0};
    gp_pointel_position(lattice, pointel, position);
    return (gpyr_point){(double)position[0], (double)position[1], (double)position[2]};
}

void gpyr_path_free(gpyr_path *path) {
    if (path) {
        gp_free(path->points);
        *path = (gpyr_path){0};
    }
}

static bool has_image_level(const gpyr_pyramid *pyramid, int level) {
    return gp_frame_of(pyramid) && level >= 0 && level < pyramid->count && !lack_of(pyramid, level);
}

/* GPYR_ERROR_ARGUMENT unless the dart is there and has coordinates. */
static gpyr_status require_placed_dart(gpyr_context *context, const gpyr_pyramid *pyramid,
                                       int level, gpyr_dart dart) {
    GP_TRY(require_image(context, pyramid, level));
    const gpyr_map *map = pyramid->levels[level].map;
    if (map->dimension > 3) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT,
                       "a point has three coordinates, and this pyramid is %dD", map->dimension);
    }
    return gp_require_dart(context, map, dart);
}

const gpyr_layout *gpyr_pyramid_layout(const gpyr_pyramid *pyramid) {
    const gp_frame *frame = gp_frame_of(pyramid);
    return frame ? &frame->layout : NULL;
}

int64_t gpyr_pyramid_region_count(const gpyr_pyramid *pyramid, int level) {
    return has_image_level(pyramid, level) ? pyramid->scheme->geometry->region_count(pyramid, level)
                                           : GPYR_NONE;
}

int64_t gpyr_pyramid_pixel_region(const gpyr_pyramid *pyramid, int level, int64_t pixel) {
    if (!has_image_level(pyramid, level) || pixel < 0 ||
        pixel >= gp_frame_of(pyramid)->lattice->pixels) {
        return GPYR_NONE;
    }
    return pyramid->scheme->geometry->pixel_region(pyramid, level, pixel);
}

static const gp_lattice *lattice_of(const gpyr_pyramid *pyramid) {
    const gp_frame *frame = gp_frame_of(pyramid);
    return frame ? frame->lattice : gp_grid_lattice(pyramid->levels[0].map);
}

int64_t gpyr_pyramid_dart_pixel(const gpyr_pyramid *pyramid, int level, gpyr_dart dart) {
    const gp_lattice *lattice = lattice_of(pyramid);
    const gpyr_dart id = gpyr_pyramid_link(pyramid, level, dart, 0);
    return lattice && id != GPYR_NONE ? gp_dart_pixel(lattice, id) : GPYR_NONE;
}

gpyr_dart gpyr_pyramid_pixel_dart(const gpyr_pyramid *pyramid, int64_t pixel) {
    const gp_lattice *lattice = lattice_of(pyramid);
    return lattice && pixel >= 0 && pixel < lattice->pixels ? gp_pixel_dart(lattice, pixel)
                                                            : GPYR_NONE;
}

int64_t gpyr_pyramid_dart_region(const gpyr_pyramid *pyramid, int level, gpyr_dart dart) {
    if (!has_image_level(pyramid, level) || !gp_has(pyramid->levels[level].map, dart)) {
        return GPYR_NONE;
    }
    const gp_geometry *geometry = pyramid->scheme->geometry;
    if (geometry->dart_region) {
        return geometry->dart_region(pyramid, level, dart);
    }
    const int64_t pixel =
        gp_dart_pixel(gp_frame_of(pyramid)->lattice, gpyr_pyramid_link(pyramid, level, dart, 0));
    return pixel == GPYR_NONE ? 0 : geometry->pixel_region(pyramid, level, pixel);
}

gpyr_point gp_vertex_point(const gpyr_pyramid *pyramid, int level, gpyr_dart dart) {
    if (pyramid->scheme->geometry->vertex) {
        return pyramid->scheme->geometry->vertex(pyramid, level, dart);
    }
    const gp_lattice *lattice = gp_frame_of(pyramid)->lattice;
    return gp_pointel_point(lattice, gpyr_pyramid_link(pyramid, level, dart, 0) / lattice->flags);
}

gpyr_status gpyr_pyramid_vertex(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                                gpyr_dart dart, gpyr_point *point) {
    GP_TRY(require_placed_dart(context, pyramid, level, dart));
    *point = gp_vertex_point(pyramid, level, dart);
    return GPYR_OK;
}

gpyr_status gpyr_pyramid_edge_path(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                                   gpyr_dart dart, gpyr_path *path) {
    GP_TRY(require_placed_dart(context, pyramid, level, dart));
    path->count = 0;
    return pyramid->scheme->geometry->edge_path(context, pyramid, level, dart, path);
}

gpyr_status gpyr_pyramid_draw(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                              gpyr_image **image) {
    GP_TRY(gp_require_image_level(context, pyramid, level));
    return pyramid->scheme->geometry->draw(context, pyramid, level, image);
}
