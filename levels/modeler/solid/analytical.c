/* The analytical level: the surfels whose needles one triangle crosses are a piece of a digital
 * plane, and the linels between them go.
 *
 * A spanning forest of those linels is removed, and then whatever dangles, so that each face stays
 * a disk. A triangle may have several faces, or none. */
#include "levels/modeler/solid/needles.h"
#include "levels/modeler/solid/solid.h"

enum { BETWEEN_REPORTS = 1 << 14 };

typedef struct claim {
    const gp_solid *solid;
    uint32_t *owners;
    uint32_t triangle;
    gp_facet facet;
    int64_t count;
    const char *fault;
    gp_needle at;
} claim;

static const char *fault_at(const claim *job, gp_needle needle, int64_t surfel) {
    const gp_scene *scene = &job->solid->volume.scene;
    if (!gp_ranks_has(job->solid->surfels, surfel)) {
        return "passes through a region";
    }
    const bool forward = job->facet.normal.at[needle.axis] > 0;
    const uint32_t after = gp_voxel_region(scene, needle.pointel);
    needle.pointel[needle.axis]--;
    if (after != job->facet.is.region[forward] ||
        gp_voxel_region(scene, needle.pointel) != job->facet.is.region[!forward]) {
        return "is between the wrong regions";
    }
    return job->owners[gp_rank(job->solid->surfels, surfel)] == UINT32_MAX ? NULL
                                                                           : "is not the only one";
}

static bool claim_needle(void *user, const gp_needle *needle) {
    claim *job = user;
    const int64_t surfel =
        3 * gp_pointel_at(&job->solid->volume.scene, needle->pointel) + needle->axis;
    job->at = *needle;
    job->fault = gp_needle_is_grazed(needle) ? "touches a voxel's centre"
                 : needle->owned             ? fault_at(job, *needle, surfel)
                                             : NULL;
    if (!job->fault && needle->owned) {
        job->owners[gp_rank(job->solid->surfels, surfel)] = job->triangle;
        job->count++;
    }
    return !job->fault;
}

gpyr_status gp_find_owners(gpyr_context *context, const gp_solid *solid, uint32_t *owners) {
    const int64_t surfels = solid->volume.scene.facet_count;
    memset(owners, 0xff, (size_t)surfels * sizeof *owners);
    claim job = {.solid = solid, .owners = owners};
    for (; job.triangle < solid->complex.triangle_count; job.triangle++) {
        if (job.triangle % BETWEEN_REPORTS == 0) {
            GP_TRY(gp_progress(context, "finding each triangle's surfels", job.count, surfels));
        }
        job.facet = gp_complex_facet(&solid->complex, job.triangle);
        if (!gp_visit_all_needles(&job.facet, claim_needle, &job)) {
            return GP_FAIL(context, GPYR_ERROR_INVALID,
                           "triangle %" PRIu32 " %s just before voxel (%" PRId64 ", %" PRId64
                           ", %" PRId64 ") along %c",
                           job.triangle, job.fault, job.at.pointel[0], job.at.pointel[1],
                           job.at.pointel[2], "xyz"[job.at.axis]);
        }
    }
    return job.count == surfels
               ? GPYR_OK
               : GP_FAIL(context, GPYR_ERROR_INVALID, "%" PRId64 " surfels have no triangle",
                         surfels - job.count);
}

/* Removes the linel that is alone at a pointel, and so on along it. A real one stays. */
static void prune(const gp_boundary_3d *matrix, int64_t pointel) {
    for (unsigned ridges = 0;
         (ridges = gp_ridges_at(matrix, pointel)) && !(ridges & (ridges - 1));) {
        const int direction = __builtin_ctz(ridges);
        const int64_t next = pointel + matrix->step[direction];
        const int64_t linel = gp_min(pointel, next);
        const unsigned bit = (unsigned)GP_RIDGE << direction / 2;
        if (gp_own_linels_of(gp_quadrants_at(matrix, linel, 1)).real & bit) {
            return;
        }
        matrix->bytes[linel] &= (uint8_t)~bit;
        pointel = next;
    }
}

/* Each linel is decided once, from the lesser of two surfels. Returns the number of faces. */
static int64_t remove_forest(const gp_solid *solid, uint32_t *forest) {
    const gp_scene *scene = &solid->volume.scene;
    int64_t faces = scene->facet_count;
    GP_FOR_EACH_SURFEL (id, scene) {
        const int axis = (int)(id % 3);
        for (int side = 0; side < 4; side++) {
            const int toward = side & 2 ? gp_following(axis) : gp_preceding(axis);
            const gp_hinge hinge = gp_hinge_of(scene, id, toward, side & 1);
            if (hinge.across > id && gp_owner_of(solid, id) == gp_owner_of(solid, hinge.across) &&
                gp_forest_join(forest, gp_rank(solid->surfels, id),
                               gp_rank(solid->surfels, hinge.across))) {
                faces--;
            } else if (hinge.across > id || hinge.across == GPYR_NONE) {
                scene->boundary[hinge.linel] |= (uint8_t)(GP_RIDGE << (3 - axis - toward));
            }
        }
    }
    return faces;
}

gpyr_status gp_merge_surfels(gpyr_context *context, gp_solid *solid, int64_t *darts) {
    const gp_scene *scene = &solid->volume.scene;
    const gp_boundary_3d matrix = gp_boundary_3d_of(scene);
    uint32_t *forest = gp_forest_create(context, scene->facet_count);
    if (!forest) {
        return GPYR_ERROR_MEMORY;
    }
    const int64_t faces = remove_forest(solid, forest);
    gp_free(forest);
    /* Where a linel dangles, the surfels close round the pointel, so it is a corner of one. */
    GP_FOR_EACH_SURFEL (id, scene) {
        const int64_t u = matrix.step[2 * gp_following((int)(id % 3))];
        const int64_t v = matrix.step[2 * gp_preceding((int)(id % 3))];
        for (int corner = 0; corner < 4; corner++) {
            prune(&matrix, id / 3 + (corner & 1 ? u : 0) + (corner & 2 ? v : 0));
        }
    }
    int64_t edges = 0;
    for (int64_t at = 0; at < matrix.pointels; at += 8) {
        edges += gp_popcount(gp_load(matrix.bytes + at, 8) & GP_LANES(7 * GP_RIDGE));
    }
    gp_volume_set_cells(&solid->volume, GPYR_LEVEL_ANALYTICAL, edges, faces);
    /* A surfel has 16 darts, and a linel that goes has 8. */
    *darts = 16 * scene->facet_count - 8 * (solid->volume.cells[GPYR_LEVEL_BORDER][1] - edges);
    return GPYR_OK;
}

/* The ends of a needle are on opposite sides of the plane, and are corners of the unit cube around
 * each pointel of the surfel. Those cubes meet the plane, which is what the standard model asks. */
void gp_standard_plane(const gp_facet *facet, gpyr_half_space bounds[2]) {
    const int64_t *n = facet->normal.at;
    const int64_t a = GP_STEPS * n[0], b = GP_STEPS * n[1], c = GP_STEPS * n[2];
    const int64_t d = -gp_dot(facet->normal, facet->corner[0]);
    const int64_t w = (gp_max(a, -a) + gp_max(b, -b) + gp_max(c, -c)) / 2;
    const int64_t k = gp_max(gp_gcd(gp_gcd(gp_gcd(a, b), gp_gcd(c, w + d)), w - d), 1);
    bounds[0] = (gpyr_half_space){-a / k, -b / k, -c / k, (w + d) / k, false};
    bounds[1] = (gpyr_half_space){a / k, b / k, c / k, (w - d) / k, true};
}
