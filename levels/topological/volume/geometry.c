/* Where the darts of a 3D topological pyramid lie in the intervoxel matrix. */
#include "levels/topological/volume/volume.h"

/* A grid dart taken apart. */
typedef struct place {
    int64_t pointel;
    int wing;
    bool right_handed;
} place;

static bool is_volume(const gpyr_pyramid *pyramid) {
    return gp_scheme_kind_of(pyramid) == GP_SCHEME_TOPOLOGICAL &&
           gpyr_pyramid_dimension(pyramid) == 3;
}

static place place_of(const gpyr_pyramid *pyramid, int level, gpyr_dart dart) {
    const gpyr_dart id = level < GP_VOLUME_LEVELS ? gp_down(&pyramid->levels[level], dart)
                                                  : gpyr_pyramid_link(pyramid, level, dart, 0);
    const int wing = (int)(id / 2 % GP_WINGS);
    return (place){id / 2 / GP_WINGS, wing, (id & 1) == gp_wing_right_side(wing)};
}

static uint32_t wings_at(const gp_boundary_3d *matrix, int64_t pointel) {
    return gp_precode_wings(gp_precode_at(matrix, pointel));
}

static bool is_real(const gp_boundary_3d *matrix, place at) {
    return gp_real_linels(wings_at(matrix, at.pointel)) >> gp_wing_linel(at.wing) & 1;
}

static bool is_node(const gp_boundary_3d *matrix, int64_t pointel) {
    return matrix->bytes[pointel] & GP_VOLUME_NODE;
}

/* alpha_0 */
static place cross(const gp_boundary_3d *matrix, place at) {
    return (place){at.pointel + matrix->step[gp_wing_linel(at.wing)], gp_wing_reverse(at.wing),
                   !at.right_handed};
}

/* alpha_1 among the real linels */
static place turn(const gp_boundary_3d *matrix, place at) {
    const uint32_t wings = wings_at(matrix, at.pointel);
    return (place){at.pointel, gp_corner(wings, gp_real_linels(wings), at.wing), !at.right_handed};
}

/* Takes a dart of a real edge of level 3 back over the contracted linels to its vertex. */
static place back_to_node(const gp_boundary_3d *matrix, place at) {
    while (!is_node(matrix, at.pointel)) {
        at = cross(matrix, turn(matrix, at));
    }
    return at;
}

bool gpyr_topological_is_fictive(const gpyr_pyramid *pyramid, int level, gpyr_dart dart) {
    if (!is_volume(pyramid) || level < 2 || level >= pyramid->count ||
        !gp_has(pyramid->levels[level].map, dart)) {
        return false;
    }
    const gp_boundary_3d matrix = gp_boundary_3d_of(gp_scene_of(pyramid));
    return !is_real(&matrix, place_of(pyramid, level, dart));
}

static void set_step(int *step, int direction) {
    step[direction / 2] = direction & 1 ? -1 : 1;
}

gpyr_status gpyr_topological_triple(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                                    gpyr_dart dart, gpyr_triple *triple) {
    if (!is_volume(pyramid)) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT,
                       "only the darts of a 3D topological pyramid have triples");
    }
    GP_TRY(gp_require_level(context, pyramid, level));
    GP_TRY(gp_require_dart(context, pyramid->levels[level].map, dart));
    const gp_scene *scene = gp_scene_of(pyramid);
    const gp_boundary_3d matrix = gp_boundary_3d_of(scene);
    place at = place_of(pyramid, level, dart);
    if (level >= 3 && is_real(&matrix, at)) {
        at = back_to_node(&matrix, at);
    }
    *triple = (gpyr_triple){0};
    gp_pointel_position(scene->frame.lattice, at.pointel, triple->pointel);
    set_step(triple->linel, gp_wing_linel(at.wing));
    set_step(triple->surfel, gp_wing_surfel(at.wing));
    set_step(triple->side,
             2 * gp_wing_normal(at.wing) + (gp_wing_right_side(at.wing) ^ !at.right_handed));
    return GPYR_OK;
}

gpyr_intervoxel gpyr_topological_intervoxel(const gpyr_pyramid *pyramid, int64_t x, int64_t y,
                                            int64_t z) {
    gpyr_intervoxel entry = {0};
    if (!is_volume(pyramid)) {
        return entry;
    }
    const gp_lattice *lattice = gp_frame_of(pyramid)->lattice;
    if (x < 0 || y < 0 || z < 0 || x > lattice->size[0] || y > lattice->size[1] ||
        z > lattice->size[2]) {
        return entry;
    }
    const gp_boundary_3d matrix = gp_boundary_3d_of(gp_scene_of(pyramid));
    const int64_t pointel = x + y * lattice->stride[1] + z * lattice->stride[2];
    const uint64_t real = gp_own_linels_of(gp_quadrants_at(&matrix, pointel, 1)).real;
    entry.pointel = is_node(&matrix, pointel);
    for (int axis = 0; axis < 3; axis++) {
        entry.linel[axis] = real & (unsigned)(GP_RIDGE << axis);
        entry.surfel[axis] = matrix.bytes[pointel] & (GP_FACET << axis);
    }
    return entry;
}

/* A vertex of level 3 is on its node. One without real edges is where the least of its darts is,
 * and these form one cycle on each side of their face. */
static int64_t top_vertex(const gpyr_pyramid *pyramid, gpyr_dart start) {
    const gp_boundary_3d matrix = gp_boundary_3d_of(gp_scene_of(pyramid));
    const gpyr_map *map = pyramid->levels[3].map;
    int64_t least = INT64_MAX;
    gpyr_dart dart = start;
    do {
        const place at = place_of(pyramid, 3, dart);
        if (is_real(&matrix, at)) {
            return back_to_node(&matrix, at).pointel;
        }
        least = gp_min(least, at.pointel);
        dart = gp_alpha(map, 1, gp_alpha(map, 2, dart));
    } while (dart != start);
    return least;
}

static gpyr_point vertex(const gpyr_pyramid *pyramid, int level, gpyr_dart dart) {
    return gp_pointel_point(gp_frame_of(pyramid)->lattice,
                            level == 3 ? top_vertex(pyramid, dart)
                                       : place_of(pyramid, level, dart).pointel);
}

static gpyr_status edge_path(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                             gpyr_dart dart, gpyr_path *path) {
    const gp_lattice *lattice = gp_frame_of(pyramid)->lattice;
    const gp_boundary_3d matrix = gp_boundary_3d_of(gp_scene_of(pyramid));
    place at = place_of(pyramid, level, dart);
    if (level >= 2 && !is_real(&matrix, at)) {
        return GPYR_OK;
    }
    at = level == 3 ? back_to_node(&matrix, at) : at;
    for (int heading = GPYR_NONE;; at = turn(&matrix, at)) {
        if (gp_wing_linel(at.wing) != heading) {
            heading = gp_wing_linel(at.wing);
            GP_TRY(gp_path_push(context, path, gp_pointel_point(lattice, at.pointel)));
        }
        at = cross(&matrix, at);
        if (level < 3 || is_node(&matrix, at.pointel)) {
            return gp_path_push(context, path, gp_pointel_point(lattice, at.pointel));
        }
    }
}

const gp_geometry gp_volume_geometry = {GP_SCENE_GEOMETRY, .kind = GP_SCHEME_TOPOLOGICAL,
                                        .draw = gp_volume_draw, .edge_path = edge_path,
                                        .vertex = vertex};
