/* The guarantees of a 3D modeler, verified in integers and without the shortcuts of the build. */
#include "levels/modeler/solid/boxes.h"
#include "levels/modeler/solid/solid.h"

#include <gpyr/regions.h>

#define FAULT(context, ...) GP_FAIL(context, GPYR_ERROR_INVALID, __VA_ARGS__)

enum { TRIANGLES_A_PIECE = 1 << 12 };

/* ---- Each centre is in its own region, and each analytical face on its plane ---- */

static bool is_on_plane(const gp_solid *solid, int64_t surfel) {
    const gp_facet facet = gp_complex_facet(&solid->complex, gp_owner_of(solid, surfel));
    gpyr_half_space bounds[2];
    gp_standard_plane(&facet, bounds);
    int64_t least[GPYR_MAX_DIMENSION];
    gp_pointel_position(solid->volume.scene.frame.lattice, surfel / 3, least);
    for (int k = 0; k < 8; k++) {
        const gpyr_half_space *it = &bounds[k / 4];
        gp_xyz at = {{least[0], least[1], least[2]}};
        at.at[gp_following((int)(surfel % 3))] += k & 1;
        at.at[gp_preceding((int)(surfel % 3))] += k >> 1 & 1;
        if (gp_dot((gp_xyz){{it->a, it->b, it->c}}, at) > it->d - it->strict) {
            return false;
        }
    }
    return true;
}

static gpyr_status check_faces(gpyr_context *context, const gp_solid *solid) {
    const gp_scene *scene = &solid->volume.scene;
    GP_FOR_EACH_SURFEL (id, scene) {
        const int axis = (int)(id % 3);
        bool sound = is_on_plane(solid, id);
        for (int side = 0; side < 4; side++) {
            const int toward = side & 2 ? gp_following(axis) : gp_preceding(axis);
            const gp_hinge hinge = gp_hinge_of(scene, id, toward, side & 1);
            sound &= scene->boundary[hinge.linel] & GP_RIDGE << (3 - axis - toward) ||
                     (hinge.across != GPYR_NONE &&
                      gp_owner_of(solid, hinge.across) == gp_owner_of(solid, id));
        }
        if (!sound) {
            return FAULT(context, "an analytical face is not on the plane of triangle %" PRIu32,
                         gp_owner_of(solid, id));
        }
    }
    return GPYR_OK;
}

static gpyr_status check_needles(gpyr_context *context, const gp_solid *solid) {
    const int64_t count = solid->volume.scene.facet_count;
    uint32_t *owners = gp_alloc(context, count, sizeof *owners);
    gpyr_status status = owners ? gp_find_owners(context, solid, owners) : GPYR_ERROR_MEMORY;
    if (status == GPYR_OK && memcmp(owners, solid->owners, (size_t)count * sizeof *owners) != 0) {
        status = FAULT(context, "a surfel does not have the triangle that crosses its needle");
    }
    gp_free(owners);
    return status == GPYR_OK ? check_faces(context, solid) : status;
}

/* ---- No two triangles meet ---- */

typedef struct crowd {
    const gp_complex *complex;
    gp_boxes boxes;
    uint32_t *triangles; /* by item of the tree */
} crowd;

typedef struct search {
    const crowd *all;
    uint32_t item, other;
    gp_facet facet;
} search;

static bool misses(void *user, uint32_t item) {
    search *job = user;
    if (item <= job->item) {
        return true;
    }
    job->other = job->all->triangles[item];
    const gp_facet other = gp_complex_facet(job->all->complex, job->other);
    return !gp_facets_meet(&job->facet, &other);
}

static gpyr_status probe_triangles(gpyr_context *context, void *user, int64_t begin, int64_t end) {
    const crowd *all = user;
    for (search job = {.all = all, .item = (uint32_t)begin}; job.item < end; job.item++) {
        job.facet = gp_complex_facet(all->complex, all->triangles[job.item]);
        if (!gp_boxes_visit(&all->boxes, gp_boxes_get(&all->boxes, job.item), misses, &job)) {
            return FAULT(context, "triangles %" PRIu32 " and %" PRIu32 " cross or overlap",
                         all->triangles[job.item], job.other);
        }
    }
    return GPYR_OK;
}

static gpyr_status probe_all(gpyr_context *context, const int64_t *size, crowd *all) {
    const uint32_t count = (uint32_t)all->complex->triangle_count;
    const gp_xyz high = {{GP_STEPS * size[0], GP_STEPS * size[1], GP_STEPS * size[2]}};
    GP_TRY(gp_boxes_create(context, count, (gp_xyz){{0}}, high, &all->boxes));
    all->triangles = gp_forest_create(context, count);
    GP_TRY(all->triangles ? gp_boxes_sort(context, &all->boxes, all->complex, all->triangles, count)
                          : GPYR_ERROR_MEMORY);
    for (uint32_t item = 0; item < count; item++) {
        const gp_facet facet = gp_complex_facet(all->complex, all->triangles[item]);
        gp_boxes_set(&all->boxes, item, gp_box_of(&all->boxes, facet.corner));
    }
    return gp_parallel(context, "checking triangles", count, TRIANGLES_A_PIECE, probe_triangles,
                       all);
}

static gpyr_status check_crossings(gpyr_context *context, const gp_solid *solid) {
    crowd all = {.complex = &solid->complex};
    const gpyr_status status = probe_all(context, solid->volume.scene.frame.lattice->size, &all);
    gp_free(all.boxes.nodes);
    gp_free(all.triangles);
    return status;
}

/* ---- Each surface is a closed manifold with the voxels' Euler characteristic ---- */

typedef struct census {
    uint32_t *sheets, *surfaces; /* by dart: its surface's own vertex, and its surface */
    int64_t *twice;              /* by surface: twice its characteristic, 2 V - F */
    gpyr_list found, wanted;     /* a number for each surface: its region and its characteristic */
    gpyr_regions *table;
} census;

static int64_t surface_key(int64_t region, int64_t characteristic) {
    return region * (INT64_C(1) << 31) + (2 - characteristic);
}

static gpyr_status check_sewing(gpyr_context *context, const gp_complex *complex,
                                const gpyr_map *map, const uint32_t *sheets) {
    for (gpyr_dart d = 0; d < map->limit; d++) {
        const gpyr_dart next = gp_alpha(map, 2, d);
        if (next == d || gp_solid_vertex(complex, next) != gp_solid_vertex(complex, d) ||
            gp_solid_region(complex, next) != gp_solid_region(complex, d)) {
            return FAULT(context, "dart %" PRId64 " is not sewn along its own edge and region", d);
        }
        const gpyr_dart far = gp_alpha(map, 3, gp_alpha(map, 2, gp_alpha(map, 3, next)));
        if (far != d && sheets[far] == sheets[d] && sheets[far ^ 1] == sheets[d ^ 1]) {
            return FAULT(context, "a surface has four triangles on the edge of dart %" PRId64, d);
        }
    }
    return GPYR_OK;
}

static gpyr_status list_surfaces(gpyr_context *context, const gpyr_pyramid *pyramid, census *it) {
    const gp_complex *complex = &((const gp_solid *)pyramid->state)->complex;
    const gpyr_map *map = pyramid->levels[GPYR_LEVEL_EUCLIDEAN].map;
    int64_t count = 0;
    GP_TRY(gp_number_orbits(context, map, GPYR_ALPHA(1) | GPYR_ALPHA(2), &it->sheets, &count));
    GP_TRY(check_sewing(context, complex, map, it->sheets));
    GP_TRY(gp_number_orbits(context, map, gp_cell_involutions(map, 3), &it->surfaces, &count));
    it->twice = gp_alloc_zeroed(context, count, sizeof *it->twice);
    if (!it->twice) {
        return GPYR_ERROR_MEMORY;
    }
    for (gpyr_dart d = 0, sheet = 0; d < map->limit; d++) {
        const bool is_new = it->sheets[d] == sheet;
        sheet += is_new;
        it->twice[it->surfaces[d]] += 2 * is_new - (d % GP_SIDE_DARTS == 0);
    }
    for (gpyr_dart d = 0; d < map->limit; d += GP_SIDE_DARTS) {
        if (it->surfaces[d] == it->found.count) {
            const int64_t key =
                surface_key(gp_solid_region(complex, d), it->twice[it->surfaces[d]] / 2);
            GP_TRY(gp_list_push(context, &it->found, key));
        }
    }
    return GPYR_OK;
}

static gpyr_status compare_surfaces(gpyr_context *context, const gpyr_pyramid *pyramid,
                                    census *it) {
    GP_TRY(list_surfaces(context, pyramid, it));
    GP_TRY(gpyr_regions_create(context, pyramid, GPYR_LEVEL_BORDER, &it->table));
    for (int64_t region = 0; region <= gpyr_regions_count(it->table); region++) {
        const gpyr_region *row = gpyr_regions_get(it->table, region);
        for (int64_t k = 0; k < row->surface_count; k++) {
            GP_TRY(gp_list_push(context, &it->wanted, surface_key(region, row->surfaces[k])));
        }
    }
    gp_list_sort(&it->found, 1);
    gp_list_sort(&it->wanted, 1);
    for (int64_t k = 0; k < gp_max(it->found.count, it->wanted.count); k++) {
        const int64_t found = k < it->found.count ? it->found.items[k] : INT64_MAX;
        const int64_t wanted = k < it->wanted.count ? it->wanted.items[k] : INT64_MAX;
        if (found != wanted) {
            return FAULT(context,
                         "the surfaces of region %" PRId64
                         " do not have the Euler characteristics of its voxels' surfaces",
                         gp_min(found, wanted) >> 31);
        }
    }
    return GPYR_OK;
}

static gpyr_status check_surfaces(gpyr_context *context, const gpyr_pyramid *pyramid) {
    census it = {0};
    const gpyr_status status = compare_surfaces(context, pyramid, &it);
    gp_free(it.sheets);
    gp_free(it.surfaces);
    gp_free(it.twice);
    gpyr_list_free(&it.found);
    gpyr_list_free(&it.wanted);
    gpyr_regions_free(it.table);
    GP_TRY(status);
    int64_t cells[4];
    GP_TRY(gpyr_map_count_cells(context, pyramid->levels[GPYR_LEVEL_EUCLIDEAN].map, cells));
    const gp_volume *volume = pyramid->state;
    return memcmp(cells, volume->cells[GPYR_LEVEL_EUCLIDEAN], sizeof cells) == 0
               ? GPYR_OK
               : FAULT(context, "surfaces that the map keeps apart share a vertex");
}

gpyr_status gp_solid_check(gpyr_context *context, const gpyr_pyramid *pyramid) {
    const gp_solid *solid = pyramid->state;
    GP_TRY(gp_complex_check_ranges(context, &solid->volume.scene, &solid->complex));
    GP_TRY(check_needles(context, solid));
    GP_TRY(check_crossings(context, solid));
    GP_TRY(check_surfaces(context, pyramid));
    return gp_scene_check_drawing(context, pyramid, GPYR_LEVEL_EUCLIDEAN);
}
