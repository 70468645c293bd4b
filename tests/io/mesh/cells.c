/* Maps and images from indexed cells, and a level's triangles in memory. */
#include "tests/support/support.h"

#include "gmap/base.h"

#include <gpyr/homology.h>
#include <gpyr/invariants.h>
#include <gpyr/topological.h>
#include <gpyr/triangles.h>

#include <math.h>
#include <stdlib.h>

static const double CUBE[] = {0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0,
                              0, 0, 1, 1, 0, 1, 1, 1, 1, 0, 1, 1};
static const int64_t SIDES[] = {0, 3, 2, 1, 4, 5, 6, 7, 0, 1, 5, 4,
                                1, 2, 6, 5, 2, 3, 7, 6, 3, 0, 4, 7};

static void assert_cells(gpyr_map *map, const int64_t *expected) {
    int64_t counts[4] = {0};
    gpyr_pyramid *pyramid = NULL;
    assert_ok(gpyr_map_check(test_context(), map));
    assert_ok(gpyr_pyramid_create(test_context(), map, &pyramid));
    assert_ok(gpyr_pyramid_count_cells(test_context(), pyramid, 0, counts));
    cr_assert_arr_eq(counts, expected, sizeof counts);
    gpyr_pyramid_free(pyramid);
}

Test(cells, six_vertices_make_a_projective_plane) {
    const int64_t corners[] = {0, 1, 2, 0, 2, 3, 0, 3, 4, 0, 4, 5, 0, 5, 1,
                               1, 2, 4, 2, 3, 5, 3, 4, 1, 4, 5, 2, 5, 1, 3};
    gpyr_map *map = NULL;
    gpyr_homology *homology = NULL;
    assert_ok(gpyr_map_from_faces(test_context(),
                                  &(gpyr_cells){.corners = corners, .size = 3, .count = 10}, &map));
    assert_ok(gpyr_map_homology(test_context(), map, &homology));
    cr_assert_eq(gpyr_homology_torsion(homology, 1)->items[0], 2);
    cr_assert_null(gpyr_map_attribute(map, GPYR_POSITION));
    gpyr_homology_free(homology);
    assert_cells(map, (int64_t[]){6, 15, 10, 0});
}

/* Each cube of a 3 x 3 x 3 block is turned or mirrored at random. */
static gpyr_status make_block(gpyr_context *context, void *map) {
    int64_t corners[27 * 8];
    uint64_t seed = 5;
    for (int cube = 0; cube < 27; cube++) {
        const int64_t turn = random_below(&seed, 3), mirror = random_below(&seed, 8);
        for (int64_t k = 0; k < 8; k++) {
            int64_t vertex = cube % 3 + cube / 3 % 3 * 4 + cube / 9 * 16;
            for (int axis = 0; axis < 3; axis++) {
                vertex += ((int64_t)CUBE[3 * k + (axis + turn) % 3] ^ (mirror >> axis & 1))
                          << 2 * axis;
            }
            corners[8 * cube + k] = vertex;
        }
    }
    return gpyr_map_from_volumes(context, &(gpyr_cells){.corners = corners, .size = 8, .count = 27},
                                 map);
}

Test(cells, hexahedra_are_sewn_however_they_turn) {
    gpyr_map *map = NULL;
    assert_ok(make_block(test_context(), &map));
    assert_cells(map, (int64_t[]){64, 144, 108, 27});
}

Test(cells, faults_are_named) {
    gpyr_map *map = NULL;
    gpyr_cells cells = {.corners = (int64_t[]){0, 1, 2, 1, 0, 3, 0, 1, 4},
                        .size = 3,
                        .count = 3,
                        .points = CUBE,
                        .point_count = 8};
    assert_fails(gpyr_map_from_faces(test_context(), &cells, &map), GPYR_ERROR_INVALID,
                 "0 at (0, 0, 0) and 1 at (1, 0, 0), counted from 0, is in 3 faces");
    assert_fails(gpyr_map_from_volumes(test_context(), &cells, &map), GPYR_ERROR_ARGUMENT,
                 "3 corners");
    cells.point_count = 4;
    assert_fails(gpyr_map_from_faces(test_context(), &cells, &map), GPYR_ERROR_ARGUMENT,
                 "cell 2 has vertex 4");
    cells = (gpyr_cells){
        .corners = (int64_t[]){0, 1, 2, 3, 2, 1, 0, 4, 5, 0, 2, 1}, .size = 4, .count = 3};
    assert_fails(gpyr_map_from_volumes(test_context(), &cells, &map), GPYR_ERROR_INVALID,
                 "0, 1 and 2");
    cells = (gpyr_cells){.corners = (int64_t[]){0, 1, 0}, .size = 3, .count = 1};
    assert_fails(gpyr_map_from_faces(test_context(), &cells, &map), GPYR_ERROR_ARGUMENT,
                 "repeats vertex 0");
    cr_assert_null(map);
}

Test(cells, a_concave_face_is_cut_inside_itself) {
    const double points[] = {2, 1, 0, 1, 1, 0, 1, 2, 0, 0, 2, 0, 0, 0, 0, 2, 0, 0};
    for (int64_t first = 0; first < 6; first++) {
        int64_t corners[6], triangles[12];
        double at[6][3];
        for (int k = 0; k < 6; k++) {
            corners[k] = (first + k) % 6;
        }
        const gpyr_cells cells = {
            .corners = corners, .size = 6, .count = 1, .points = points, .point_count = 6};
        gpyr_map *map = NULL;
        gpyr_pyramid *pyramid = NULL;
        gpyr_mesh *mesh = NULL;
        assert_ok(gpyr_map_from_faces(test_context(), &cells, &map));
        assert_ok(gpyr_pyramid_create(test_context(), map, &pyramid));
        assert_ok(gpyr_mesh_create(test_context(), pyramid, 0, NULL, &mesh));
        cr_assert_eq(gpyr_mesh_triangle_count(mesh), 4);
        gpyr_mesh_to_arrays(mesh, (double *)at, triangles, NULL);
        for (const int64_t *t = triangles; t < triangles + 12; t += 3) {
            const double *a = at[t[0]], *b = at[t[1]], *c = at[t[2]];
            cr_assert_gt((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]), 0);
        }
        gpyr_mesh_free(mesh);
        gpyr_pyramid_free(pyramid);
    }
}

/* The box from 0.5 to 2.5 has centres on all its faces, edges and corners. */
Test(cells, a_centre_on_a_face_goes_to_the_positive_side) {
    double points[24];
    for (int k = 0; k < 24; k++) {
        points[k] = 0.5 + 2 * CUBE[k];
    }
    gpyr_cells cells = {
        .corners = SIDES, .size = 4, .count = 6, .points = points, .point_count = 8};
    const int64_t shape[] = {3, 3, 3};
    gpyr_image *image = NULL, *expected = image_from_text("110/110/000|110/110/000|000/000/000");
    assert_ok(gpyr_image_from_faces(test_context(), &cells, NULL, shape, &image));
    cr_assert(same_labels(image, expected));
    cells.count = 5;
    assert_fails(gpyr_image_from_faces(test_context(), &cells, NULL, shape, &image),
                 GPYR_ERROR_INVALID, "from (0.5, 0.5, 0.5) to (0.5, 2.5, 0.5) is one of 4");
    gpyr_image_free(image);
    gpyr_image_free(expected);
}

/* The region of the voxel that lies a little way along a triangle's normal. */
static int64_t region_beside(const gpyr_pyramid *pyramid, const double *points,
                             const int64_t *corners, double way) {
    const double *a = points + 3 * corners[0], *b = points + 3 * corners[1],
                 *c = points + 3 * corners[2];
    int64_t voxel = 0;
    for (int axis = 2; axis >= 0; axis--) {
        const int u = (axis + 1) % 3, v = (axis + 2) % 3;
        const double normal = (b[u] - a[u]) * (c[v] - a[v]) - (b[v] - a[v]) * (c[u] - a[u]);
        const double at = floor((a[axis] + b[axis] + c[axis]) / 3 + way * normal);
        if (at < 0 || at >= 4) {
            return 0;
        }
        voxel = 4 * voxel + (int64_t)at;
    }
    return gpyr_pyramid_pixel_region(pyramid, 3, voxel);
}

Test(cells, triangles_know_both_sides_and_give_the_voxels_back) {
    enum { ROOM = 1 << 13 };
    static double points[ROOM];
    static int64_t corners[ROOM], sides[ROOM];
    static gpyr_label regions[ROOM];
    const int64_t shape[] = {4, 4, 4};
    for (uint64_t seed = 1, trial = 0; trial < 30; trial++) {
        gpyr_image *image = random_image(&seed, 3, shape, 2 + (int)trial % 3, 20), *back = NULL;
        gpyr_pyramid *pyramid = NULL;
        gpyr_mesh *mesh = NULL;
        assert_ok(gpyr_topological_build(test_context(), image, NULL, &pyramid));
        assert_ok(gpyr_mesh_create(test_context(), pyramid, 3, NULL, &mesh));
        const gpyr_cells cells = {.corners = corners,
                                  .size = 3,
                                  .count = gpyr_mesh_triangle_count(mesh),
                                  .points = points,
                                  .point_count = gpyr_mesh_point_count(mesh)};
        require(3 * cells.count < ROOM && 3 * cells.point_count < ROOM);
        gpyr_mesh_to_arrays(mesh, points, corners, sides);
        for (int64_t k = 0; k < cells.count; k++) {
            require(sides[2 * k] == region_beside(pyramid, points, corners + 3 * k, -0.25));
            require(sides[2 * k + 1] == region_beside(pyramid, points, corners + 3 * k, 0.25));
            regions[k] = (gpyr_label)sides[2 * k];
        }
        assert_ok(gpyr_image_from_faces(test_context(), &cells, regions, shape, &back));
        for (int64_t k = 0; k < 64; k++) {
            require(((uint8_t *)gpyr_image_samples(back))[k] ==
                    gpyr_pyramid_pixel_region(pyramid, 3, k));
        }
        gpyr_mesh_free(mesh);
        gpyr_pyramid_free(pyramid);
        gpyr_image_free(image);
        gpyr_image_free(back);
    }
}

static gpyr_status make_all(gpyr_context *context, void *user) {
    (void)user;
    const gpyr_cells cells = {
        .corners = SIDES, .size = 4, .count = 6, .points = CUBE, .point_count = 8};
    gpyr_map *map = NULL;
    gpyr_image *image = NULL;
    GP_TRY(make_block(context, &map));
    gpyr_map_free(map);
    GP_TRY(gpyr_map_from_faces(context, &cells, &map));
    gpyr_map_free(map);
    GP_TRY(gpyr_image_from_faces(context, &cells, NULL, (int64_t[]){2, 2, 2}, &image));
    gpyr_image_free(image);
    return GPYR_OK;
}

Test(cells, survive_each_failed_allocation) {
    fail_each_allocation(make_all, NULL);
}
