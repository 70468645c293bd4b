/* The scheme of a modeler whose upper levels are a tiling, and how a modeler becomes one. */
#include "levels/modeler/tiling/tiling.h"

static bool is_upper(int level) {
    return level >= GPYR_LEVEL_ANALYTICAL;
}

static int64_t region_count(const gpyr_pyramid *pyramid, int level) {
    return is_upper(level) ? gp_tiling_of(pyramid)->polygon_count
                           : gp_scene_region_count(pyramid, level);
}

static int64_t pixel_region(const gpyr_pyramid *pyramid, int level, int64_t pixel) {
    return is_upper(level) ? gp_tiling_of(pyramid)->owners[pixel]
                           : gp_scene_pixel_region(pyramid, level, pixel);
}

/* GPYR_NONE for a polygon without pixels. Edits keep no record of this, so it is a search. */
static int64_t first_pixel(const gpyr_pyramid *pyramid, int level, int64_t region) {
    if (!is_upper(level)) {
        return gp_scene_first_pixel(pyramid, level, region);
    }
    const gp_tiling *tiling = gp_tiling_of(pyramid);
    for (int64_t pixel = 0; pixel < tiling->width * tiling->height; pixel++) {
        if (tiling->owners[pixel] == region) {
            return pixel;
        }
    }
    return GPYR_NONE;
}

static int64_t dart_region(const gpyr_pyramid *pyramid, int level, gpyr_dart dart) {
    if (is_upper(level)) {
        return gp_dart_side(gp_tiling_of(pyramid)->edges, dart);
    }
    const gp_scene *scene = gp_scene_of(pyramid);
    return gp_scene_region(scene, gp_dart_pixel(scene->frame.lattice, dart));
}

/* The analytical level gives its digital polygons, without the parts that collapse. */
static int outline_level(const gpyr_pyramid *pyramid, int level) {
    return level == GPYR_LEVEL_ANALYTICAL ? GPYR_LEVEL_BORDER
                                          : gp_scene_outline_level(pyramid, level);
}

static gpyr_label label_of(const gpyr_pyramid *pyramid, int level, int64_t region) {
    return is_upper(level) ? gp_tiling_of(pyramid)->labels[region]
                           : gp_scene_region_label(pyramid, level, region);
}

static gpyr_point point_of(gp_vector pointel) {
    return (gpyr_point){(double)pointel.x, (double)pointel.y, 0};
}

static gpyr_point vertex(const gpyr_pyramid *pyramid, int level, gpyr_dart dart) {
    if (!is_upper(level)) {
        return gp_pointel_point(gp_frame_of(pyramid)->lattice, dart / 8);
    }
    const gp_xy at = gp_dart_point(gp_tiling_of(pyramid)->edges, dart);
    return level == GPYR_LEVEL_EUCLIDEAN ? (gpyr_point){at.x, at.y, 0}
                                         : point_of(gp_nearest_pointel(at));
}

/* An analytical edge that stands for several Euclidean ones has no length, like the first of them,
 * so that one always gives its path. */
static gpyr_status digital_path(gpyr_context *context, gp_trace trace, gpyr_path *path) {
    GP_TRY(gp_path_push(context, path, point_of(trace.at)));
    for (int arriving = gp_trace_step(&trace); arriving != GPYR_NONE;) {
        const gp_vector at = trace.at;
        const int leaving = gp_trace_step(&trace);
        if (leaving != arriving && leaving != GPYR_NONE) {
            GP_TRY(gp_path_push(context, path, point_of(at)));
        }
        arriving = leaving;
    }
    return gp_path_push(context, path, point_of(trace.end));
}

static gpyr_status edge_path(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                             gpyr_dart dart, gpyr_path *path) {
    if (!is_upper(level)) {
        return gp_plane_edge_path(context, pyramid, level, dart, path);
    }
    if (level == GPYR_LEVEL_ANALYTICAL) {
        return digital_path(context, gp_trace_start(gp_tiling_of(pyramid)->edges, dart), path);
    }
    GP_TRY(gp_path_push(context, path, vertex(pyramid, level, dart)));
    return gp_path_push(context, path, vertex(pyramid, level, dart ^ 2));
}

static gpyr_status draw(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                        gpyr_image **image) {
    if (!is_upper(level)) {
        return gp_plane_draw(context, pyramid, level, image);
    }
    uint32_t *owners = NULL;
    GP_TRY(gp_tiling_rasterise(context, gp_tiling_of(pyramid), &owners));
    const gpyr_status status = gp_scene_canvas(context, gp_scene_of(pyramid), image);
    if (status == GPYR_OK) {
        gp_tiling_paint(gp_tiling_of(pyramid), owners, *image);
    }
    gp_free(owners);
    return status;
}

static gpyr_status count_cells(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                               int64_t *counts) {
    return is_upper(level) ? gpyr_map_count_cells(context, pyramid->levels[level].map, counts)
                           : gp_plane_count_cells(context, pyramid, level, counts);
}

static gpyr_status edge_inequalities(gpyr_context *context, const gpyr_pyramid *pyramid,
                                     gpyr_dart dart, gpyr_inequality inequalities[2]) {
    (void)context;
    gp_edge_inequalities(gp_tiling_of(pyramid)->edges, dart, inequalities);
    return GPYR_OK;
}

static gpyr_status vertex_inequalities(gpyr_context *context, const gpyr_pyramid *pyramid,
                                       gpyr_dart dart, gpyr_inequality inequalities[4]) {
    (void)context;
    gp_point_inequalities(gp_dart_point(gp_tiling_of(pyramid)->edges, dart), inequalities);
    return GPYR_OK;
}

static const gp_modeler_embedding embedding = {edge_inequalities, vertex_inequalities};

static const gp_geometry geometry = {.kind = GP_SCHEME_MODELER,
                                     .region_count = region_count,
                                     .pixel_region = pixel_region,
                                     .draw = draw,
                                     .edge_path = edge_path,
                                     .dart_region = dart_region,
                                     .vertex = vertex,
                                     .first_pixel = first_pixel,
                                     .label = label_of,
                                     .outline_level = outline_level};

static const gp_scheme tiling_scheme = {.name = "modeler",
                                        .fixed_levels = true,
                                        .release = gp_scene_free,
                                        .check_source = gp_tiling_check_source,
                                        .check = gp_tiling_check,
                                        .count_cells = count_cells,
                                        .save = gp_tiling_save,
                                        .geometry = &geometry,
                                        .digitiser = &gp_tiling_digitiser};

gpyr_status gp_tiling_make_room(gpyr_context *context, gpyr_pyramid *pyramid) {
    GP_TRY(gp_pyramid_add(context, pyramid, "analytical", (gp_level){0}));
    return gp_pyramid_add(context, pyramid, "euclidean", (gp_level){0});
}

void gp_tiling_install(gpyr_pyramid *pyramid, gp_level upper[2]) {
    for (int i = 0; i < 2; i++) {
        gp_level *level = &pyramid->levels[GPYR_LEVEL_ANALYTICAL + i];
        upper[i].name = level->name;
        level->name = NULL;
        gp_level_release(level);
        *level = upper[i];
        upper[i] = (gp_level){0};
    }
    gp_modeler *modeler = gp_modeler_of(pyramid);
    modeler->embedding = &embedding;
    pyramid->scheme = &tiling_scheme;
    gp_modeler_clear_vertices(&modeler->scene);
}

gpyr_status gp_tiling_complete(gpyr_context *context, const gpyr_pyramid *pyramid,
                               gp_level upper[2]) {
    GP_TRY(gp_analytical_level(context, upper[1].map->state, upper));
    return gp_tiling_link_all(context, gp_frame_of(pyramid)->lattice,
                              pyramid->levels[GPYR_LEVEL_BORDER].map, upper);
}

/* The edges of the Euclidean level, with its regions on their sides. */
static void copy_edges(const gpyr_pyramid *pyramid, gp_tiling *tiling) {
    const gp_level *level = &pyramid->levels[GPYR_LEVEL_ANALYTICAL];
    GPYR_FOR_EACH_DART (dart, level->map) {
        const gpyr_dart beside = gp_alpha(level->map, 2, dart);
        const gpyr_dart far = gp_alpha(level->map, 0, dart);
        if (gp_face_is_on_the_left(gp_down(level, dart)) ||
            gp_down(level, far) < gp_down(level, dart)) {
            continue;
        }
        gp_edge *edge = &tiling->edges[tiling->edge_count++];
        for (int i = 0; i < 2; i++) {
            const gp_vector at = gp_modeler_vertex(pyramid, i ? far : dart);
            edge->end[i] = (gp_xy){(double)at.x / GP_SUBPIXELS, (double)at.y / GP_SUBPIXELS};
            edge->side[i] = (uint32_t)gpyr_pyramid_dart_region(pyramid, GPYR_LEVEL_ANALYTICAL,
                                                               i ? beside : dart);
        }
    }
}

gpyr_status gp_tiling_adopt(gpyr_context *context, const gpyr_pyramid *pyramid, gp_level upper[2]) {
    const gp_scene *scene = gp_scene_of(pyramid);
    const int64_t *size = scene->frame.lattice->size;
    GP_TRY(gp_euclidean_level(context, size[0], size[1], &upper[1]));
    gp_tiling *tiling = upper[1].map->state;
    const int64_t regions = gp_scene_region_count(pyramid, GPYR_LEVEL_BORDER);
    tiling->edges = gp_alloc(context, pyramid->levels[GPYR_LEVEL_EUCLIDEAN].map->count / 4,
                             sizeof *tiling->edges);
    gpyr_label *labels = tiling->edges ? gp_alloc(context, regions + 1, sizeof *labels) : NULL;
    if (!labels) {
        return GPYR_ERROR_MEMORY;
    }
    for (int64_t region = 0; region <= regions; region++) {
        labels[region] = scene->regions[region].label;
    }
    copy_edges(pyramid, tiling);
    const gpyr_status status = gp_tiling_sew(context, upper[1].map, labels);
    gp_free(labels);
    GP_TRY(status);
    GP_TRY(gp_tiling_fill(context, tiling));
    return gp_tiling_complete(context, pyramid, upper);
}
