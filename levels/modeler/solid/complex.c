/* Finding one's way among the surfels of a boundary matrix. */
#include "levels/modeler/solid/complex.h"

#include "levels/topological/volume/precode.h"

void gp_complex_release(gp_complex *complex) {
    gp_free(complex->points);
    gp_free(complex->triangles);
    gp_free(complex->roles);
    *complex = (gp_complex){0};
}

int64_t gp_seek_surfel(const gp_scene *scene, int64_t from) {
    const int64_t pointels = scene->frame.lattice->pointels;
    int64_t pointel = from / 3;
    unsigned facets = scene->boundary[pointel] & GP_FACETS & ~0U << from % 3;
    while (!facets && ++pointel < pointels) {
        while (pointel + 8 < pointels &&
               !(gp_load(scene->boundary + pointel, 8) & GP_LANES(GP_FACETS))) {
            pointel += 8;
        }
        facets = scene->boundary[pointel] & GP_FACETS;
    }
    return facets ? 3 * pointel + __builtin_ctz(facets) : 3 * pointels;
}

gp_ranks *gp_surfels_rank(gpyr_context *context, const gp_scene *scene) {
    const int64_t limit = 3 * scene->frame.lattice->pointels;
    gp_ranks *surfels = gp_ranks_create(context, limit);
    if (surfels) {
        GP_FOR_EACH_SURFEL (id, scene) {
            surfels[id / 32].members |= UINT32_C(1) << id % 32;
        }
        gp_ranks_close(surfels, limit, GP_RANK_MEMBERS);
    }
    return surfels;
}

uint32_t gp_voxel_region(const gp_scene *scene, const int64_t at[3]) {
    const int64_t *size = scene->frame.lattice->size;
    for (int axis = 0; axis < 3; axis++) {
        if (at[axis] < 0 || at[axis] >= size[axis]) {
            return 0;
        }
    }
    return gp_scene_region(scene, (at[2] * size[1] + at[1]) * size[0] + at[0]);
}

/* A step back from the first pointel of a row or a plane wraps round to one that has no surfel
 * along that axis, so the frame needs no care. */
gp_hinge gp_hinge_of(const gp_scene *scene, int64_t surfel, int toward, bool far) {
    const int64_t *stride = scene->frame.lattice->stride;
    const int axis = (int)(surfel % 3);
    const int64_t linel = surfel / 3 + (far ? stride[toward] : 0);
    const int64_t corners[3] = {far ? linel : linel - stride[toward], linel, linel - stride[axis]};
    gp_hinge hinge = {linel, GPYR_NONE};
    for (int k = 0; k < 3; k++) {
        const int normal = k == 0 ? axis : toward;
        if (scene->boundary[corners[k]] & (GP_FACET << normal)) {
            if (hinge.across != GPYR_NONE) {
                return (gp_hinge){linel, GPYR_NONE};
            }
            hinge.across = 3 * corners[k] + normal;
        }
    }
    return hinge;
}

static bool is_sound(const gp_scene *scene, const gp_complex *complex, int64_t index,
                     int64_t *seen) {
    const gp_triangle *it = &complex->triangles[index];
    for (int k = 0; k < 3; k++) {
        if (it->vertex[k] > *seen || it->vertex[k] >= complex->vertex_count) {
            return false;
        }
        *seen += it->vertex[k] == *seen;
    }
    return it->region[0] < it->region[1] && it->region[1] <= scene->region_count &&
           !gp_is_zero(gp_complex_facet(complex, index).normal);
}

gpyr_status gp_complex_check_ranges(gpyr_context *context, const gp_scene *scene,
                                    const gp_complex *complex) {
    for (int64_t k = 0; k < 3 * complex->vertex_count; k++) {
        const int64_t at = complex->points[k / 3][k % 3];
        if (at < 0 || at > GP_STEPS * scene->frame.lattice->size[k % 3]) {
            return GP_FAIL(context, GPYR_ERROR_INVALID, "vertex %" PRId64 " is outside the image",
                           k / 3);
        }
    }
    int64_t seen = 0;
    for (int64_t t = 0; t < complex->triangle_count; t++) {
        if (!is_sound(scene, complex, t, &seen)) {
            return GP_FAIL(
                context, GPYR_ERROR_INVALID,
                "triangle %" PRId64 " has no area, or names its vertices or regions wrongly", t);
        }
    }
    return seen == complex->vertex_count
               ? GPYR_OK
               : GP_FAIL(context, GPYR_ERROR_INVALID, "vertex %" PRId64 " has no triangle", seen);
}
