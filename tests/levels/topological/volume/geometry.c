/* Triples, paths, the intervoxel matrix and the inclusion tree, against the voxels themselves. */
#include "tests/levels/topological/volume/volumes.h"

#include "gmap/map.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static int64_t region_at(const gpyr_pyramid *pyramid, const int64_t *voxel) {
    const int64_t *shape = gpyr_pyramid_layout(pyramid)->shape;
    for (int k = 0; k < 3; k++) {
        if (voxel[k] < 0 || voxel[k] >= shape[2 - k]) {
            return 0;
        }
    }
    return gpyr_pyramid_pixel_region(pyramid, 0,
                                     (voxel[2] * shape[1] + voxel[1]) * shape[2] + voxel[0]);
}

static bool same_point(gpyr_point a, gpyr_point b) {
    return a.x == b.x && a.y == b.y && a.z == b.z;
}

static gpyr_point vertex_of(const gpyr_pyramid *pyramid, int level, gpyr_dart dart) {
    gpyr_point point = {NAN, NAN, NAN};
    (void)gpyr_pyramid_vertex(NULL, pyramid, level, dart, &point);
    return point;
}

static double length_of(const gpyr_path *path) {
    double length = 0;
    for (const gpyr_point *p = path->points; p && p + 1 < path->points + path->count; p++) {
        length += fabs(p[1].x - p->x) + fabs(p[1].y - p->y) + fabs(p[1].z - p->z);
    }
    return length;
}

/* The path of a real edge runs from vertex to vertex, and starts along the triple's linel. */
static bool path_fits(const gpyr_pyramid *pyramid, int level, gpyr_dart dart, const gpyr_triple *t,
                      const gpyr_path *path) {
    const gpyr_point *p = path->points;
    const gpyr_dart opposite = gp_alpha(gpyr_pyramid_map(pyramid, level), 0, dart);
    const gpyr_point start = {(double)t->pointel[0], (double)t->pointel[1], (double)t->pointel[2]};
    return path->count >= 2 && same_point(p[0], start) &&
           same_point(p[0], vertex_of(pyramid, level, dart)) &&
           same_point(p[path->count - 1], vertex_of(pyramid, level, opposite)) &&
           (p[1].x - p->x) * t->linel[0] + (p[1].y - p->y) * t->linel[1] +
                   (p[1].z - p->z) * t->linel[2] >=
               1;
}

static bool dart_fits(const gpyr_pyramid *pyramid, int level, gpyr_dart dart, gpyr_path *path) {
    const gpyr_map *map = gpyr_pyramid_map(pyramid, level);
    gpyr_triple t;
    if (gpyr_topological_triple(NULL, pyramid, level, dart, &t) != GPYR_OK ||
        gpyr_pyramid_edge_path(NULL, pyramid, level, dart, path) != GPYR_OK) {
        return false;
    }
    int64_t voxel[3];
    for (int k = 0; k < 3; k++) {
        voxel[k] = t.pointel[k] - (t.linel[k] + t.surfel[k] + t.side[k] < 0);
    }
    const bool fictive = level >= 2 && gp_alpha(map, 2, gp_alpha(map, 3, dart)) ==
                                           gp_alpha(map, 3, gp_alpha(map, 2, dart));
    bool fits = region_at(pyramid, voxel) == gpyr_pyramid_dart_region(pyramid, level, dart) &&
                gpyr_topological_is_fictive(pyramid, level, dart) == fictive &&
                (fictive ? path->count == 0 : path_fits(pyramid, level, dart, &t, path));
    for (int i = 1; i <= 3; i++) {
        fits &= same_point(vertex_of(pyramid, level, dart),
                           vertex_of(pyramid, level, gp_alpha(map, i, dart)));
    }
    return fits;
}

Test(geometry, every_dart_lies_where_its_triple_says) {
    uint64_t seed = 13;
    gpyr_path path = {0};
    for (int round = 0; round < 16; round++) {
        gpyr_image *image = round == 0 ? pierced_plate(2) : random_volume(&seed, 4);
        gpyr_pyramid *pyramid = build(image);
        for (int level = 0; level < 4; level++) {
            bool fits = true;
            GPYR_FOR_EACH_DART (dart, gpyr_pyramid_map(pyramid, level)) {
                fits &= dart_fits(pyramid, level, dart, &path);
            }
            gpyr_image *drawn = NULL;
            assert_ok(gpyr_pyramid_draw(test_context(), pyramid, level, &drawn));
            cr_assert(fits && same_labels(drawn, image), "round %d, level %d", round, level);
            gpyr_image_free(drawn);
        }
        gpyr_pyramid_free(pyramid);
        gpyr_image_free(image);
    }
    gpyr_path_free(&path);
}

Test(geometry, the_matrix_holds_the_real_edges_and_no_others) {
    gpyr_image *image = image_from_text("11/11|22/22|33/33");
    gpyr_pyramid *pyramid = build(image);
    int pointels = 0;
    int linels = 0;
    int surfels = 0;
    for (int64_t i = 0; i < 6 * 6 * 6; i++) {
        const gpyr_intervoxel entry =
            gpyr_topological_intervoxel(pyramid, i % 6 - 1, i / 6 % 6 - 1, i / 36 - 1);
        pointels += entry.pointel;
        for (int axis = 0; axis < 3; axis++) {
            linels += entry.linel[axis];
            surfels += entry.surfel[axis];
        }
    }
    cr_assert(pointels == 2 && linels == 16 && surfels == 40);
    const gpyr_intervoxel corner = gpyr_topological_intervoxel(pyramid, 0, 0, 1);
    cr_assert(corner.pointel && corner.linel[0] && corner.linel[1] && !corner.linel[2]);

    gpyr_path path = {0};
    GPYR_FOR_EACH_DART (dart, gpyr_pyramid_map(pyramid, 3)) {
        assert_ok(gpyr_pyramid_edge_path(test_context(), pyramid, 3, dart, &path));
        cr_assert(gpyr_topological_is_fictive(pyramid, 3, dart)
                      ? path.count == 0
                      : path.count == 5 && length_of(&path) == 8);
    }
    gpyr_path_free(&path);
    gpyr_pyramid_free(pyramid);
    gpyr_image_free(image);
}

/* The regions that a path through faces and edges of voxels can leave without crossing `wall`. */
static uint32_t *join_around(const gpyr_pyramid *pyramid, int64_t wall) {
    const int64_t *shape = gpyr_pyramid_layout(pyramid)->shape;
    uint32_t *forest = gp_forest_create(NULL, gpyr_pyramid_region_count(pyramid, 3) + 1);
    for (int64_t i = 0; i < shape[0] * shape[1] * shape[2]; i++) {
        const int64_t at[3] = {i % shape[2], i / shape[2] % shape[1], i / shape[2] / shape[1]};
        const int64_t own = region_at(pyramid, at);
        for (int k = 0; k < 27 && own != wall; k++) {
            const int64_t to[3] = {at[0] + k % 3 - 1, at[1] + k / 3 % 3 - 1, at[2] + k / 9 - 1};
            const int64_t other = region_at(pyramid, to);
            if (other != wall && (to[0] == at[0] || to[1] == at[1] || to[2] == at[2])) {
                gp_forest_join(forest, (uint32_t)own, (uint32_t)other);
            }
        }
    }
    return forest;
}

Test(geometry, a_parent_is_the_innermost_region_that_walls_its_child_in) {
    uint64_t seed = 17;
    int64_t enclosed = 0;
    for (int round = 0; round < 30; round++) {
        gpyr_image *image = nested_cubes(4);
        for (int64_t k = random_below(&seed, 12); k >= 0; k--) {
            ((uint16_t *)gpyr_image_samples(image))[random_below(&seed, 343)] ^= 1 + k % 2;
        }
        gpyr_pyramid *pyramid = build(image);
        const int64_t count = gpyr_pyramid_region_count(pyramid, 3);
        int64_t parents[32] = {0};
        for (int64_t wall = 1; wall <= count; wall++) {
            uint32_t *forest = join_around(pyramid, wall);
            for (int64_t region = wall + 1; region <= count; region++) {
                parents[region] = gp_forest_find(forest, (uint32_t)region) ? wall : parents[region];
            }
            gp_free(forest);
            cr_assert_eq(parent_of(pyramid, wall), parents[wall], "round %d", round);
            enclosed += parents[wall] > 0;
        }
        gpyr_pyramid_free(pyramid);
        gpyr_image_free(image);
    }
    cr_assert_gt(enclosed, 30);
}

Test(geometry, is_refused_where_there_is_none) {
    gpyr_image *images[2] = {image_from_text("10/01"), image_from_text("1|2")};
    gpyr_pyramid *flat = build(images[0]);
    gpyr_pyramid *solid = build(images[1]);
    gpyr_triple t;
    assert_fails(gpyr_topological_triple(test_context(), flat, 3, 0, &t), GPYR_ERROR_ARGUMENT,
                 "3D");
    assert_fails(gpyr_topological_triple(test_context(), solid, 4, 0, &t), GPYR_ERROR_ARGUMENT,
                 "level");
    assert_fails(gpyr_topological_triple(test_context(), solid, 3, 12, &t), GPYR_ERROR_ARGUMENT,
                 "dart");
    cr_assert(!gpyr_topological_is_fictive(flat, 3, 0) &&
              !gpyr_topological_is_fictive(solid, 3, -1));
    cr_assert_not(gpyr_topological_intervoxel(flat, 0, 0, 0).surfel[0]);
    gpyr_pyramid_free(flat);
    gpyr_pyramid_free(solid);
    gpyr_image_free(images[0]);
    gpyr_image_free(images[1]);
}
