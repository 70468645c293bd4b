/* The modeler's four levels, going up. */
#include "levels/modeler/modeler.h"
#include "levels/modeler/solid/scheme.h"
#include "levels/modeler/store.h"
#include "levels/scene/store.h"

gp_modeler *gp_modeler_of(const gpyr_pyramid *pyramid) {
    return gp_scheme_kind_of(pyramid) == GP_SCHEME_MODELER &&
                   gp_frame_of(pyramid)->layout.dimension == 2
               ? pyramid->state
               : NULL;
}

gp_vector gp_modeler_vertex(const gpyr_pyramid *pyramid, gpyr_dart dart) {
    const gp_scene *scene = gp_scene_of(pyramid);
    const int64_t stride = scene->frame.lattice->stride[1];
    const int64_t pointel = gp_down(&pyramid->levels[GPYR_LEVEL_ANALYTICAL], dart) / 8;
    const gp_vector offset = gp_spot_offset(gp_spot_of(scene->boundary[pointel]));
    return (gp_vector){GP_SUBPIXELS * (pointel % stride) + offset.x,
                       GP_SUBPIXELS * (pointel / stride) + offset.y};
}

static gpyr_point vertex(const gpyr_pyramid *pyramid, int level, gpyr_dart dart) {
    if (level < GPYR_LEVEL_EUCLIDEAN) {
        return gp_pointel_point(gp_scene_of(pyramid)->frame.lattice,
                                gp_down(&pyramid->levels[level], dart) / 8);
    }
    const gp_vector at = gp_modeler_vertex(pyramid, dart);
    return (gpyr_point){(double)at.x / GP_SUBPIXELS, (double)at.y / GP_SUBPIXELS, 0};
}

static gpyr_status edge_path(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                             gpyr_dart dart, gpyr_path *path) {
    if (level < GPYR_LEVEL_EUCLIDEAN) {
        return gp_plane_edge_path(context, pyramid, level, dart, path);
    }
    const gpyr_dart other = gp_alpha(pyramid->levels[level].map, 0, dart);
    GP_TRY(gp_path_push(context, path, vertex(pyramid, level, dart)));
    return gp_path_push(context, path, vertex(pyramid, level, other));
}

static gpyr_status draw(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                        gpyr_image **image) {
    return level < GPYR_LEVEL_EUCLIDEAN ? gp_plane_draw(context, pyramid, level, image)
                                        : gp_modeler_rasterise(context, pyramid, image);
}

static const gp_geometry geometry = {GP_SCENE_GEOMETRY, .kind = GP_SCHEME_MODELER, .draw = draw,
                                     .edge_path = edge_path, .vertex = vertex};

const gp_scheme gp_modeler_scheme = {.name = "modeler",
                                     .fixed_levels = true,
                                     .release = gp_scene_free,
                                     .check_source = gp_modeler_check_source,
                                     .check = gp_modeler_check,
                                     .find_patterns = gp_scene_patterns,
                                     .count_cells = gp_plane_count_cells,
                                     .save = gp_modeler_save,
                                     .geometry = &geometry};

/* The Euclidean level's map: its state is the analytical map, which answers for it. */

static gpyr_dart same_alpha(const gpyr_map *map, int i, gpyr_dart dart) {
    return gp_alpha(map->state, i, dart);
}

static bool same_has(const gpyr_map *map, gpyr_dart id) {
    return gp_has(map->state, id);
}

static gpyr_dart same_seek(const gpyr_map *map, gpyr_dart from, gpyr_dart end) {
    return gp_seek(map->state, from, end);
}

static const gp_map_class same_map = {.alpha = same_alpha, .has = same_has, .seek = same_seek};

void gp_modeler_follow(gpyr_pyramid *pyramid) {
    if (pyramid->count > GPYR_LEVEL_EUCLIDEAN) {
        gpyr_map *analytical = pyramid->levels[GPYR_LEVEL_ANALYTICAL].map;
        gpyr_map *euclidean = pyramid->levels[GPYR_LEVEL_EUCLIDEAN].map;
        euclidean->state = analytical;
        euclidean->count = analytical->count;
        euclidean->limit = analytical->limit;
    }
}

gpyr_status gp_modeler_start(gpyr_context *context, const gpyr_image *image,
                             gpyr_pyramid **pyramid) {
    if (image->layout.dimension != 2) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT,
                       "the modeler scheme needs a 2D image or, to be built at once, a 3D one; "
                       "this one is %dD",
                       image->layout.dimension);
    }
    return gp_scene_pyramid(context, image, &gp_modeler_scheme, sizeof(gp_modeler), pyramid);
}

gpyr_status gp_modeler_add_border(gpyr_context *context, gpyr_pyramid *pyramid) {
    return gp_scene_add_level(context, pyramid, "border", 0);
}

void gp_modeler_clear_vertices(gp_scene *scene) {
    const int64_t pointels = scene->frame.lattice->pointels;
    uint8_t *boundary = scene->boundary;
    for (int64_t pointel = 0; pointel < pointels; pointel++) {
        boundary[pointel] &= GP_EAST_LINEL | GP_SOUTH_LINEL;
    }
}

gpyr_status gp_modeler_add_analytical(gpyr_context *context, gpyr_pyramid *pyramid) {
    gp_scene *scene = gp_scene_of(pyramid);
    gpyr_status status = gp_modeler_recognise(context, scene);
    if (status == GPYR_OK) {
        status = gp_plane_add_level(context, pyramid, "analytical", GP_VERTEX_BITS);
    }
    if (status != GPYR_OK) {
        gp_modeler_clear_vertices(scene);
    }
    return status;
}

gpyr_status gp_modeler_add_euclidean(gpyr_context *context, gpyr_pyramid *pyramid) {
    gpyr_map *analytical = pyramid->levels[GPYR_LEVEL_ANALYTICAL].map;
    gp_level level = {0};
    GP_TRY(gp_map_compute(context, 2, analytical->count, analytical->limit, &same_map, analytical,
                          &level.map));
    return gp_pyramid_add(context, pyramid, "euclidean", level);
}

static gpyr_status add_levels(gpyr_context *context, gpyr_pyramid *pyramid) {
    GP_TRY(gp_modeler_add_border(context, pyramid));
    GP_TRY(gp_modeler_add_analytical(context, pyramid));
    return gp_modeler_add_euclidean(context, pyramid);
}

gpyr_status gpyr_modeler_build(gpyr_context *context, const gpyr_image *image,
                               gpyr_pyramid **pyramid) {
    if (image->layout.dimension == 3) {
        return gp_solid_build(context, image, pyramid);
    }
    gpyr_pyramid *made = NULL;
    GP_TRY(gp_modeler_start(context, image, &made));
    return gp_hand_over(add_levels(context, made), made, pyramid);
}
