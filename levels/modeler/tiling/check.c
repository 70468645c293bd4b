/* Checking a modeler that has a tiling: everything is held to its edges. */
#include "levels/modeler/tiling/tiling.h"

#include <string.h>

#define FAULT(context, ...) GP_FAIL(context, GPYR_ERROR_INVALID, __VA_ARGS__)

gpyr_status gp_tiling_check_matrix(gpyr_context *context, const gp_scene *scene) {
    GP_TRY(gp_scene_check(context, scene));
    unsigned bits = 0;
    for (int64_t pointel = 0; pointel < scene->frame.lattice->pointels; pointel++) {
        bits |= scene->boundary[pointel];
    }
    return bits <= (GP_EAST_LINEL | GP_SOUTH_LINEL)
               ? GPYR_OK
               : FAULT(context, "the boundary matrix has bits without a meaning");
}

static gpyr_status check_sewing(gpyr_context *context, const gp_tiling *tiling) {
    uint32_t *around = NULL;
    GP_TRY(gp_tiling_verify(context, tiling, &around));
    const bool same =
        memcmp(around, tiling->around, 4 * (size_t)tiling->edge_count * sizeof *around) == 0;
    gp_free(around);
    return same ? GPYR_OK
                : FAULT(context, "euclidean level: alpha_1 is not the order of the edges");
}

gpyr_status gp_tiling_check_source(gpyr_context *context, const gpyr_pyramid *pyramid) {
    const gp_tiling *tiling = gp_tiling_of(pyramid);
    GP_TRY(gp_tiling_check_matrix(context, gp_scene_of(pyramid)));
    GP_TRY(check_sewing(context, tiling));
    for (int64_t end = 0; end < 2 * tiling->edge_count; end++) {
        if (gp_bits_has(tiling->kept, end) != gp_vertex_stays(tiling, 2 * end)) {
            return FAULT(context, "analytical level: the vertex at %s is wrongly kept or removed",
                         gp_point_text_of(gp_dart_point(tiling->edges, 2 * end)).text);
        }
    }
    return GPYR_OK;
}

static gpyr_status check_owners(gpyr_context *context, const gp_tiling *tiling) {
    uint32_t *owners = NULL;
    GP_TRY(gp_tiling_rasterise(context, tiling, &owners));
    const size_t size = (size_t)(tiling->width * tiling->height) * sizeof *owners;
    const bool same = memcmp(owners, tiling->owners, size) == 0;
    gp_free(owners);
    return same ? GPYR_OK : FAULT(context, "euclidean level: a pixel is not in its polygon");
}

/* A dart is linked to its linel, unless another is that has the same one. */
static bool is_linked_rightly(const gpyr_pyramid *pyramid, gpyr_dart dart) {
    const gp_level *analytical = &pyramid->levels[GPYR_LEVEL_ANALYTICAL];
    const gpyr_dart below = gp_border_dart(gp_tiling_of(pyramid), gp_frame_of(pyramid)->lattice,
                                           pyramid->levels[GPYR_LEVEL_BORDER].map, dart);
    const gpyr_dart owner = below == GPYR_NONE ? GPYR_NONE : gp_up(analytical, below);
    return gp_down(analytical, dart) == (owner == dart ? below : GPYR_NONE) &&
           (owner == GPYR_NONE) == (below == GPYR_NONE);
}

static bool inequalities_hold(const gp_tiling *tiling, gpyr_dart dart) {
    gpyr_inequality line[2];
    gp_edge_inequalities(tiling->edges, dart, line);
    gp_trace trace = gp_trace_start(tiling->edges, dart);
    do {
        if (!gp_all_hold(line, 2, trace.at)) {
            return false;
        }
    } while (gp_trace_step(&trace) != GPYR_NONE);
    return true;
}

typedef struct checking {
    const gpyr_pyramid *pyramid;
} checking;

static gpyr_status check_darts(gpyr_context *context, void *user, int64_t begin, int64_t end) {
    const gpyr_pyramid *pyramid = ((const checking *)user)->pyramid;
    for (gpyr_dart dart = begin; dart < end; dart++) {
        if (!is_linked_rightly(pyramid, dart)) {
            return FAULT(context, "analytical level: dart %" PRId64 " is not linked to its linel",
                         dart);
        }
        if (dart % 4 == 0 && !inequalities_hold(gp_tiling_of(pyramid), dart)) {
            return FAULT(context,
                         "analytical level: the inequalities of dart %" PRId64 " do not hold",
                         dart);
        }
    }
    return GPYR_OK;
}

static gpyr_status check_parents(gpyr_context *context, const gp_scene *scene) {
    gp_scene copy = *scene;
    copy.regions =
        gp_duplicate(context, scene->regions, scene->region_count + 1, sizeof(gp_region));
    gpyr_status status = copy.regions ? gp_plane_find_parents(context, &copy) : GPYR_ERROR_MEMORY;
    for (int64_t region = 1; status == GPYR_OK && region <= scene->region_count; region++) {
        if (copy.regions[region].parent != scene->regions[region].parent) {
            status = FAULT(context, "region %" PRId64 " does not lie in its parent", region);
        }
    }
    gp_free(copy.regions);
    return status;
}

gpyr_status gp_tiling_check(gpyr_context *context, const gpyr_pyramid *pyramid) {
    const gp_scene *scene = gp_scene_of(pyramid);
    GP_TRY(check_owners(context, gp_tiling_of(pyramid)));
    GP_TRY(gp_scene_check_drawing(context, pyramid, GPYR_LEVEL_EUCLIDEAN));
    checking job = {pyramid};
    GP_TRY(gp_parallel(context, "checking segments", 4 * gp_tiling_of(pyramid)->edge_count, 1 << 16,
                       check_darts, &job));
    return scene->mode == GP_SCENE_EDITED ? GPYR_OK : check_parents(context, scene);
}
