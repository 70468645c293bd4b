/* The check finds each broken guarantee, and nothing leaks when memory runs out. */
#include "levels/modeler/solid/solid.h"
#include "tests/support/planes.h"
#include "tests/support/voxels.h"

#include <gpyr/triangles.h>
#include <gpyr/walk.h>

/* Two cubes of side 2, one voxel apart along x. */
static gpyr_pyramid *two_cubes(void) {
    gpyr_image *image = blank_volume(7, 4, 4);
    paint_voxels(image, (voxel_box){1, 1, 1, 2, 2, 2}, 1);
    paint_voxels(image, (voxel_box){4, 1, 1, 2, 2, 2}, 2);
    gpyr_pyramid *pyramid = modeler_of(image);
    gpyr_image_free(image);
    return pyramid;
}

static int32_t *vertex_at(const gpyr_pyramid *pyramid, int x, int y, int z) {
    const gp_solid *solid = pyramid->state;
    const int32_t at[3] = {GP_STEPS * x, GP_STEPS * y, GP_STEPS * z};
    int64_t v = 0;
    while (memcmp(solid->complex.points[v], at, sizeof at) != 0) {
        require(++v < solid->complex.vertex_count);
    }
    return solid->complex.points[v];
}

static void assert_faulty(gpyr_pyramid *pyramid, const char *words) {
    assert_fails(gpyr_pyramid_check(test_context(), pyramid), GPYR_ERROR_INVALID, words);
    gpyr_pyramid_free(pyramid);
}

/* Moves the first cube's face at x = 3 by some steps. */
static gpyr_pyramid *with_face_moved(int32_t steps) {
    gpyr_pyramid *pyramid = two_cubes();
    for (int k = 0; k < 4; k++) {
        vertex_at(pyramid, 3, k & 1 ? 1 : 3, k & 2 ? 1 : 3)[0] += steps;
    }
    return pyramid;
}

Test(faults, a_centre_on_the_wrong_side_is_found) {
    assert_faulty(with_face_moved(GP_STEPS / 2), "touches a voxel's centre");
    assert_faulty(with_face_moved(-GP_STEPS / 2 - 1), "passes through a region");
    assert_faulty(with_face_moved(8 * GP_STEPS), "outside the image");

    gpyr_pyramid *pyramid = two_cubes();
    const gp_solid *solid = pyramid->state;
    solid->owners[0] = solid->owners[solid->volume.scene.facet_count - 1];
    assert_faulty(pyramid, "does not have the triangle");
}

/* Between the centres, a corner of each cube can reach the other. */
Test(faults, triangles_that_touch_or_cross_are_found) {
    for (int32_t overlap = 0; overlap <= 4; overlap += 4) {
        gpyr_pyramid *pyramid = two_cubes();
        gp_solid *solid = pyramid->state;
        vertex_at(pyramid, 3, 1, 1)[0] += GP_STEPS / 2 + overlap;
        vertex_at(pyramid, 4, 1, 1)[0] -= GP_STEPS / 2;
        assert_ok(gp_find_owners(test_context(), solid, solid->owners));
        int64_t darts = 0;
        assert_ok(gp_merge_surfels(test_context(), solid, &darts));
        assert_fails(gp_solid_check(test_context(), pyramid), GPYR_ERROR_INVALID,
                     "cross or overlap");
        gpyr_pyramid_free(pyramid);
    }
}

Test(faults, a_gap_or_a_triangle_turned_inward_is_found) {
    gpyr_pyramid *pyramid = two_cubes();
    gp_complex *complex = &((gp_solid *)pyramid->state)->complex;
    gpyr_map *maps[2] = {0};
    int64_t edges = 0;
    complex->triangle_count--;
    assert_fails(gp_sew_triangles(test_context(), complex, &maps[0], &edges), GPYR_ERROR_INVALID,
                 "do not close");
    uint32_t *vertex = complex->triangles[complex->triangle_count++].vertex;
    const uint32_t first = vertex[0];
    vertex[0] = vertex[1];
    vertex[1] = first;
    assert_fails(gp_sew_triangles(test_context(), complex, &maps[1], &edges), GPYR_ERROR_INVALID,
                 "do not close");
    gpyr_map_free(maps[0]);
    gpyr_map_free(maps[1]);
    assert_faulty(pyramid, "wrong regions");
}

/* Where a region passes twice along an edge, joins its two sheets there. */
static gpyr_pyramid *sewn_the_other_way(const char *labels) {
    gpyr_image *image = image_from_text(labels);
    gpyr_pyramid *pyramid = modeler_of(image);
    gpyr_image_free(image);
    gpyr_map *map = pyramid->levels[3].map;
    const gp_complex *complex = &((gp_solid *)pyramid->state)->complex;
    gpyr_dart d = 0;
    while (follow(map, d, "2323") == d ||
           gp_solid_region(complex, d) != gp_solid_region(complex, follow(map, d, "2323"))) {
        d++;
    }
    const gpyr_dart wedges[4] = {d, follow(map, d, "2"), follow(map, d, "2323"),
                                 follow(map, d, "23232")};
    for (int end = 0; end < 2; end++) {
        gp_link(map, 2, wedges[0] ^ end, wedges[3] ^ end);
        gp_link(map, 2, wedges[1] ^ end, wedges[2] ^ end);
    }
    return pyramid;
}

Test(faults, another_topology_is_found) {
    assert_faulty(sewn_the_other_way("0000/0100/0010/0000|0000/0100/0010/0000"),
                  "Euler characteristics");
    assert_faulty(sewn_the_other_way("0000/0000/0000/0000|0000/0100/0010/0000|0000/0000/0000/0000"),
                  "four triangles on the edge");
}

static gpyr_status use_all(gpyr_context *context, void *image) {
    gpyr_pyramid *pyramid = NULL;
    gpyr_image *drawn = NULL;
    gpyr_mesh *mesh = NULL;
    gpyr_list window = {0};
    GP_TRY(gpyr_modeler_build(context, image, &pyramid));
    gpyr_status status = gpyr_pyramid_check(context, pyramid);
    status = status ? status : gpyr_pyramid_draw(context, pyramid, 3, &drawn);
    status = status ? status : gpyr_mesh_create(context, pyramid, 3, NULL, &mesh);
    for (int i = GPYR_DART; i <= 3; i++) {
        status = status ? status : gpyr_pyramid_window(context, pyramid, 3, i, 0, 0, &window);
    }
    gpyr_list_free(&window);
    gpyr_mesh_free(mesh);
    gpyr_image_free(drawn);
    gpyr_pyramid_free(pyramid);
    return status;
}

Test(faults, each_allocation_may_fail) {
    gpyr_image *image = image_from_text("12|11");
    fail_each_allocation(use_all, image);
    gpyr_image_free(image);
}
