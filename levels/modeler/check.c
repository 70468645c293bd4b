/* Checking a modeler's geometry against its border level. */
#include "levels/modeler/chain.h"

static gpyr_status fail_at(gpyr_context *context, const gp_lattice *lattice, int64_t pointel,
                           const char *level, const char *fault) {
    return GP_FAIL(context, GPYR_ERROR_INVALID, "%s level, pointel (%" PRId64 ", %" PRId64 "): %s",
                   level, pointel % lattice->stride[1], pointel / lattice->stride[1], fault);
}

/* What is wrong with the bits of a pointel besides its linels, or NULL. */
static const char *fault_of_bits(const gp_scene *scene, int64_t pointel, bool has_vertices) {
    const gp_lattice *lattice = scene->frame.lattice;
    const uint8_t byte = scene->boundary[pointel];
    const unsigned precode = gp_precode(scene->boundary, lattice->stride[1], pointel);
    const int spot = gp_spot_of(byte);
    if ((byte & ~(GP_VERTEX_BITS | GP_EAST_LINEL | GP_SOUTH_LINEL)) || spot >= GP_SPOTS) {
        return "its bits in the boundary matrix have no meaning";
    }
    if (spot >= 0 && !has_vertices) {
        return "it has a vertex of a level that the pyramid lacks";
    }
    if (spot >= 0 && precode == 0) {
        return "a vertex is off the border";
    }
    if (has_vertices && spot != GP_CENTRE && gp_is_anchor(lattice, precode, pointel)) {
        return "a junction or a corner of the image has no vertex on it";
    }
    return NULL;
}

gpyr_status gp_modeler_check_source(gpyr_context *context, const gpyr_pyramid *pyramid) {
    const gp_scene *scene = gp_scene_of(pyramid);
    GP_TRY(gp_scene_check(context, scene));
    for (int64_t pointel = 0; pointel < scene->frame.lattice->pointels; pointel++) {
        const char *fault = fault_of_bits(scene, pointel, pyramid->count > GPYR_LEVEL_ANALYTICAL);
        if (fault) {
            return fail_at(context, scene->frame.lattice, pointel, "analytical", fault);
        }
    }
    return GPYR_OK;
}

/* Whether the line through two vertices passes strictly between the pixel centres beside the linel
 * that leaves `at` by `step`, and in its direction. */
static bool crosses(gp_vector from, gp_vector to, gp_vector at, gp_vector step) {
    const int64_t half = GP_SUBPIXELS / 2;
    const gp_vector along = {to.x - from.x, to.y - from.y};
    const gp_vector middle = {GP_SUBPIXELS * at.x + half * step.x - from.x,
                              GP_SUBPIXELS * at.y + half * step.y - from.y};
    const gp_vector left = {middle.x - half * step.y, middle.y + half * step.x};
    const gp_vector right = {middle.x + half * step.y, middle.y - half * step.x};
    return gp_cross(along, left) > 0 && gp_cross(along, right) < 0;
}

/* Follows the linels that the edge of a dart stands for. Crossing each in turn, the Euclidean edge
 * meets their pointels' squares and no others, so they are its standard digitisation. */
static gpyr_status check_edge(gpyr_context *context, const gpyr_pyramid *pyramid, gpyr_dart dart) {
    const gp_scene *scene = gp_scene_of(pyramid);
    const gp_lattice *lattice = scene->frame.lattice;
    const gp_level *level = &pyramid->levels[GPYR_LEVEL_ANALYTICAL];
    const int64_t stride = lattice->stride[1];
    const gpyr_dart other = gp_alpha(level->map, 0, dart);
    const gp_vector from = gp_modeler_vertex(pyramid, dart);
    const gp_vector to = gp_modeler_vertex(pyramid, other);
    gpyr_inequality line[2];
    gp_modeler_edge(pyramid, dart, line);

    int64_t pointel = gp_down(level, dart) / 8;
    int direction = (int)(gp_down(level, dart) / 2 % 4);
    gp_vector at = {pointel % stride, pointel / stride};
    do {
        const gp_vector step = gp_unit_step(direction);
        if (!crosses(from, to, at, step)) {
            return fail_at(context, lattice, pointel, "euclidean",
                           "an edge does not digitise to its border");
        }
        const gp_vector next = {at.x + step.x, at.y + step.y};
        if (!gp_all_hold(line, 2, at) || !gp_all_hold(line, 2, next)) {
            return fail_at(context, lattice, pointel, "analytical",
                           "the inequalities of its edge do not hold");
        }
        at = next;
        pointel += gp_stride_towards(stride, direction);
        direction = gp_way_on(gp_precode(scene->boundary, stride, pointel), direction);
    } while (!(scene->boundary[pointel] & GP_VERTEX_BITS));
    return pointel == gp_down(level, other) / 8
               ? GPYR_OK
               : fail_at(context, lattice, pointel, "analytical", "an edge runs past this vertex");
}

static gpyr_status check_vertex(gpyr_context *context, const gpyr_pyramid *pyramid,
                                gpyr_dart dart) {
    const gp_scene *scene = gp_scene_of(pyramid);
    const gp_lattice *lattice = scene->frame.lattice;
    const int64_t pointel = gp_down(&pyramid->levels[GPYR_LEVEL_ANALYTICAL], dart) / 8;
    if (!(scene->boundary[pointel] & GP_VERTEX_BITS)) {
        return fail_at(context, lattice, pointel, "euclidean", "a vertex has no coordinates");
    }
    gpyr_inequality square[4];
    gp_standard_point(gp_modeler_vertex(pyramid, dart), GP_SUBPIXELS, square);
    const gp_vector at = {pointel % lattice->stride[1], pointel / lattice->stride[1]};
    return gp_all_hold(square, 4, at) ? GPYR_OK
                                      : fail_at(context, lattice, pointel, "analytical",
                                                "the inequalities of its vertex do not hold");
}

typedef struct checking {
    const gpyr_pyramid *pyramid;
} checking;

static gpyr_status check_cells(gpyr_context *context, void *user, int64_t begin, int64_t end) {
    const gpyr_pyramid *pyramid = ((const checking *)user)->pyramid;
    const gpyr_map *map = pyramid->levels[GPYR_LEVEL_ANALYTICAL].map;
    for (gpyr_dart d = gp_seek(map, begin, end); d < end; d = gp_seek(map, d + 1, end)) {
        const gpyr_dart other = gp_alpha(map, 0, d);
        if (d < gp_alpha(map, 2, d) && d < other && d < gp_alpha(map, 2, other)) {
            GP_TRY(check_vertex(context, pyramid, d));
            GP_TRY(check_vertex(context, pyramid, other));
            GP_TRY(check_edge(context, pyramid, d));
        }
    }
    return GPYR_OK;
}

gpyr_status gp_modeler_check(gpyr_context *context, const gpyr_pyramid *pyramid) {
    if (pyramid->count <= GPYR_LEVEL_ANALYTICAL) {
        return GPYR_OK;
    }
    checking job = {pyramid};
    const int64_t limit = pyramid->levels[GPYR_LEVEL_ANALYTICAL].map->limit;
    GP_TRY(gp_plane_check_vertices(context, pyramid, GPYR_LEVEL_ANALYTICAL, GP_VERTEX_BITS));
    GP_TRY(gp_parallel(context, "checking segments", limit, GP_DARTS_A_PIECE, check_cells, &job));
    GP_TRY(gp_plane_check_tree(context, pyramid, GPYR_LEVEL_ANALYTICAL));
    return gp_scene_check_drawing(context, pyramid, pyramid->count - 1);
}
