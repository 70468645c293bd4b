/* Across the step between the analytical level and the triangles.
 *
 * A triangle stands for its surfels, and a surface for the same surface below. The vertices and
 * edges of the triangles have no counterparts there. So only dart 0 of each side of a triangle has
 * a link, to its first analytical face, and lesser cells answer through those links. */
#include "levels/modeler/solid/needles.h"
#include "levels/modeler/solid/solid.h"
#include "levels/topological/volume/surfels.h"
#include "pyramid/walk.h"

int64_t gp_dart_surfel(const gp_scene *scene, gpyr_dart dart) {
    const gp_boundary_3d matrix = gp_boundary_3d_of(scene);
    const int wing = (int)(dart % GP_FLAGS / 2);
    return 3 * (dart / GP_FLAGS + gp_bit_offset(&matrix, gp_wing_bit(wing))) + gp_wing_normal(wing);
}

/* A dart of a surfel in a level up to 2, on the side of the voxel after it; or GPYR_NONE. */
static gpyr_dart surfel_dart(const gpyr_pyramid *pyramid, int level, int64_t surfel) {
    const int axis = (int)(surfel % 3);
    for (int side = 0; side < 4; side++) {
        const int toward = side & 2 ? gp_following(axis) : gp_preceding(axis);
        const int64_t pointel =
            surfel / 3 + (side & 1) * gp_frame_of(pyramid)->lattice->stride[toward];
        const gpyr_dart dart =
            GP_FLAGS * pointel + 2 * gp_wing(2 * (3 - axis - toward), 2 * toward + (side & 1));
        if (gp_has(pyramid->levels[level].map, dart)) {
            return dart;
        }
    }
    return GPYR_NONE;
}

/* Dart 0 of the triangle of a surfel's dart, on the same side. */
static gpyr_dart triangle_dart(const gp_solid *solid, gpyr_dart dart) {
    const int64_t surfel = gp_dart_surfel(&solid->volume.scene, dart);
    const int64_t triangle = gp_owner_of(solid, surfel);
    const bool forward = gp_complex_facet(&solid->complex, triangle).normal.at[surfel % 3] > 0;
    return GP_TRIANGLE_DARTS * triangle + GP_SIDE_DARTS * (forward != (dart & 1));
}

gpyr_status gp_solid_link(gpyr_context *context, const gpyr_pyramid *pyramid, gp_level *level) {
    const gp_solid *solid = pyramid->state;
    GP_TRY(
        gp_links_create(context, level->map->limit, pyramid->levels[0].map->limit, &level->down));
    for (gpyr_dart dart = 0; dart < level->map->limit; dart++) {
        gp_links_set(level->down, dart, GPYR_NONE);
    }
    level->downward = level->indexed = true;
    GP_FOR_EACH_SURFEL (id, &solid->volume.scene) {
        if (gp_down(level, GP_TRIANGLE_DARTS * (gpyr_dart)gp_owner_of(solid, id)) != GPYR_NONE) {
            continue;
        }
        const gpyr_dart first = surfel_dart(pyramid, GPYR_LEVEL_ANALYTICAL, id);
        for (int side = 0; side < 2 && first != GPYR_NONE; side++) {
            const gpyr_dart dart = triangle_dart(solid, first + side);
            gp_links_set(level->down, dart, first + side);
            GP_TRY(gp_table_put(context, &level->up, first + side, dart));
        }
    }
    return GPYR_OK;
}

typedef struct listing {
    gpyr_context *context;
    gp_span span;
    gpyr_list *darts;
    gpyr_status status;
} listing;

static bool list_surfel(void *user, const gp_needle *needle) {
    listing *job = user;
    const int64_t pointel = gp_pointel_at(gp_scene_of(job->span.pyramid), needle->pointel);
    const gpyr_dart dart =
        needle->owned ? surfel_dart(job->span.pyramid, job->span.low, 3 * pointel + needle->axis)
                      : GPYR_NONE;
    job->status = dart == GPYR_NONE ? GPYR_OK : gp_list_push(job->context, job->darts, dart);
    return job->status == GPYR_OK;
}

/* The links of the darts of a cell: of level 3 down, or of level 2 up. */
static gpyr_status follow_links(gpyr_context *context, const gpyr_pyramid *pyramid, int from, int i,
                                gpyr_dart dart, gpyr_list *links) {
    const gp_level *top = &pyramid->levels[GPYR_LEVEL_EUCLIDEAN];
    const gpyr_map *map = pyramid->levels[from].map;
    GP_TRY(gpyr_map_orbit(context, map, i == GPYR_DART ? 0 : gp_cell_involutions(map, i), dart,
                          links));
    int64_t count = 0;
    for (int64_t k = 0; k < links->count; k++) {
        const gpyr_dart own = links->items[k];
        links->items[count] = from == GPYR_LEVEL_EUCLIDEAN ? gp_down(top, own) : gp_up(top, own);
        count += links->items[count] != GPYR_NONE;
    }
    links->count = i == 3 ? gp_min(count, 1) : count;
    return GPYR_OK;
}

static gpyr_status window(gpyr_context *context, gp_span span, int i, gpyr_dart dart,
                          gpyr_list *darts) {
    if (i == 2) {
        const gp_solid *solid = span.pyramid->state;
        const gp_facet facet = gp_complex_facet(&solid->complex, dart / GP_TRIANGLE_DARTS);
        listing job = {context, span, darts, GPYR_OK};
        gp_visit_all_needles(&facet, list_surfel, &job);
        return job.status;
    }
    gpyr_list links = {0};
    gpyr_status status = follow_links(context, span.pyramid, span.high, i, dart, &links);
    span.high = GPYR_LEVEL_ANALYTICAL;
    status = status == GPYR_OK ? gp_kernel_window(context, span, i, &links) : status;
    status = status == GPYR_OK ? gp_list_append(context, darts, &links, 0) : status;
    gpyr_list_free(&links);
    return status;
}

static gpyr_status ancestor(gpyr_context *context, gp_span span, int i, gpyr_dart *dart) {
    const gpyr_pyramid *pyramid = span.pyramid;
    const bool is_border = gp_has(pyramid->levels[GPYR_LEVEL_BORDER].map, *dart);
    if (i == 2 || (i == 3 && is_border)) {
        *dart = is_border ? triangle_dart(pyramid->state, *dart) : GPYR_NONE;
        return GPYR_OK;
    }
    span.high = i == 3 ? GPYR_LEVEL_BORDER : GPYR_LEVEL_ANALYTICAL;
    GP_TRY(gp_kernel_ancestor(context, span, i, NULL, dart));
    if (*dart == GPYR_NONE || i == 3) {
        *dart = *dart == GPYR_NONE ? GPYR_NONE : triangle_dart(pyramid->state, *dart);
        return GPYR_OK;
    }
    gpyr_list links = {0};
    const gpyr_status status = follow_links(context, pyramid, span.high, i, *dart, &links);
    *dart = status == GPYR_OK && links.count > 0 ? links.items[0] : GPYR_NONE;
    gpyr_list_free(&links);
    return status;
}

/* No walk below leads along an edge of a triangle. */
static gpyr_status walk(gpyr_context *context, gp_span span, int i, gpyr_dart dart,
                        gpyr_list *darts) {
    (void)context, (void)span, (void)i, (void)dart, (void)darts;
    return GPYR_OK;
}

static gpyr_status pixels(gpyr_context *context, const gpyr_pyramid *pyramid, int64_t region,
                          gpyr_list *found) {
    return gpyr_pyramid_region_pixels(context, pyramid, GPYR_LEVEL_BORDER, region, found);
}

const gp_digitiser gp_solid_digitiser = {window, ancestor, walk, pixels};
