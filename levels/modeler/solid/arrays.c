/* The public arrays of a 3D modeler. */
#include "levels/modeler/solid/solid.h"

static gpyr_status require_solid(gpyr_context *context, const gpyr_pyramid *pyramid) {
    return gp_scheme_kind_of(pyramid) == GP_SCHEME_MODELER && gpyr_pyramid_dimension(pyramid) == 3
               ? GPYR_OK
               : GP_FAIL(context, GPYR_ERROR_ARGUMENT,
                         "only the modeler of a volume has triangles, and this is a %dD %s pyramid",
                         gpyr_pyramid_dimension(pyramid), gpyr_pyramid_scheme(pyramid));
}

gpyr_status gpyr_solid_triangles(gpyr_context *context, const gpyr_pyramid *pyramid, double *points,
                                 int64_t *corners, int64_t *regions) {
    GP_TRY(require_solid(context, pyramid));
    const gp_complex *complex = &((const gp_solid *)pyramid->state)->complex;
    for (int64_t k = 0; points && k < 3 * complex->vertex_count; k++) {
        const int32_t steps = complex->points[k / 3][k % 3];
        points[k] = (double)steps / GP_STEPS;
    }
    for (int64_t k = 0; corners && k < 3 * complex->triangle_count; k++) {
        corners[k] = complex->triangles[k / 3].vertex[k % 3];
    }
    for (int64_t k = 0; regions && k < 2 * complex->triangle_count; k++) {
        regions[k] = complex->triangles[k / 2].region[k % 2];
    }
    return GPYR_OK;
}

gpyr_status gpyr_solid_surfels(gpyr_context *context, const gpyr_pyramid *pyramid, int64_t *surfels,
                               int64_t *triangles) {
    GP_TRY(require_solid(context, pyramid));
    const gp_solid *solid = pyramid->state;
    int64_t rank = 0;
    GP_FOR_EACH_SURFEL (id, &solid->volume.scene) {
        if (surfels) {
            gp_pointel_position(solid->volume.scene.frame.lattice, id / 3, surfels + 4 * rank);
            surfels[4 * rank + 3] = id % 3;
        }
        if (triangles) {
            triangles[rank] = solid->owners[rank];
        }
        rank++;
    }
    return GPYR_OK;
}

gpyr_status gpyr_solid_face_inequalities(gpyr_context *context, const gpyr_pyramid *pyramid,
                                         int level, gpyr_dart dart,
                                         gpyr_half_space inequalities[2]) {
    GP_TRY(require_solid(context, pyramid));
    if (level < GPYR_LEVEL_BORDER || level > GPYR_LEVEL_EUCLIDEAN) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT,
                       "the faces of levels 1 to 3 have planes, not those of level %d", level);
    }
    GP_TRY(gp_require_dart(context, pyramid->levels[level].map, dart));
    const gp_solid *solid = pyramid->state;
    const int64_t triangle = level == GPYR_LEVEL_EUCLIDEAN
                                 ? dart / GP_TRIANGLE_DARTS
                                 : gp_owner_of(solid, gp_dart_surfel(&solid->volume.scene, dart));
    const gp_facet facet = gp_complex_facet(&solid->complex, triangle);
    gp_standard_plane(&facet, inequalities);
    return GPYR_OK;
}
