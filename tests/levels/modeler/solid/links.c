/* Between triangles, analytical faces and surfels. */
#include "tests/support/planes.h"
#include "tests/support/voxels.h"

#include <gpyr/solid.h>
#include <gpyr/walk.h>
#include <stdlib.h>

static gpyr_dart ancestor_of(const gpyr_pyramid *pyramid, int level, int i, gpyr_dart dart) {
    gpyr_dart above = 0;
    assert_ok(gpyr_pyramid_ancestor(test_context(), pyramid, level, i, dart, 3, &above));
    return above;
}

static void assert_on_plane(const gpyr_pyramid *pyramid, int level, gpyr_dart dart, gpyr_dart top) {
    gpyr_half_space own[2], triangle[2];
    gpyr_point at;
    assert_ok(gpyr_solid_face_inequalities(test_context(), pyramid, level, dart, own));
    assert_ok(gpyr_solid_face_inequalities(test_context(), pyramid, 3, top, triangle));
    assert_ok(gpyr_pyramid_vertex(test_context(), pyramid, level, dart, &at));
    for (int k = 0; k < 2; k++) {
        const gpyr_half_space *it = &own[k];
        require(it->a == triangle[k].a && it->d == triangle[k].d && it->strict == (k == 1));
        require(it->a * (int64_t)at.x + it->b * (int64_t)at.y + it->c * (int64_t)at.z <=
                it->d - it->strict);
    }
    require(own[0].d + own[1].d == llabs(own[0].a) + llabs(own[0].b) + llabs(own[0].c));
}

/* The windows of the i-cells of the top are disjoint, and each leads back to its cell. Returns how
 * many cells they hold. */
static int64_t follow_windows(const gpyr_pyramid *pyramid, int i, int below, int64_t *sizes) {
    const gpyr_map *top = gpyr_pyramid_map(pyramid, 3);
    gpyr_list cells = {0}, window = {0};
    uint32_t *cell_of = NULL;
    int64_t total = 0;
    assert_ok(gp_number_orbits(test_context(), top, gp_cell_involutions(top, i), &cell_of, &total));
    assert_ok(gpyr_map_cells(test_context(), top, i, &cells));
    total = 0;
    for (int64_t k = 0; k < cells.count; k++) {
        assert_ok(
            gpyr_pyramid_window(test_context(), pyramid, 3, i, cells.items[k], below, &window));
        for (int64_t n = 0; n < window.count; n++) {
            const gpyr_dart above = ancestor_of(pyramid, below, i, window.items[n]);
            require(above != GPYR_NONE && cell_of[above] == k);
            require(gpyr_pyramid_dart_region(pyramid, 3, above) ==
                    gpyr_pyramid_dart_region(pyramid, below, window.items[n]));
        }
        total += window.count;
        if (sizes) {
            sizes[k] = window.count;
        }
    }
    gp_free(cell_of);
    gpyr_list_free(&cells);
    gpyr_list_free(&window);
    return total;
}

static void assert_linked(const gpyr_pyramid *pyramid) {
    int64_t cells[4][4];
    for (int level = 0; level < 4; level++) {
        assert_ok(gpyr_pyramid_count_cells(test_context(), pyramid, level, cells[level]));
    }
    const int64_t count = cells[1][2];
    int64_t *surfels = calloc((size_t)(5 * count + cells[3][2]), sizeof *surfels);
    require(surfels);
    int64_t *triangles = surfels + 4 * count, *sizes = triangles + count;
    require(follow_windows(pyramid, 2, 0, NULL) == count);
    require(follow_windows(pyramid, 2, 1, sizes) == count);
    require(follow_windows(pyramid, 2, 2, NULL) == cells[2][2]);
    require(follow_windows(pyramid, 3, 1, NULL) == cells[1][3]);

    const int64_t *shape = gpyr_pyramid_layout(pyramid)->shape;
    assert_ok(gpyr_solid_surfels(test_context(), pyramid, surfels, triangles));
    for (int64_t k = 0; k < count; k++) {
        static const int64_t order_ending_in[3] = {3, 1, 0};
        const int64_t *at = surfels + 4 * k;
        const int64_t pointel = (at[2] * (shape[1] + 1) + at[1]) * (shape[2] + 1) + at[0];
        require(ancestor_of(pyramid, 1, 2, 48 * pointel + 8 * order_ending_in[at[3]]) / 12 ==
                triangles[k]);
        require(sizes[triangles[k]]-- > 0);
    }
    free(surfels);

    for (int level = 1; level <= 2; level++) {
        GPYR_FOR_EACH_DART (dart, gpyr_pyramid_map(pyramid, level)) {
            assert_on_plane(pyramid, level, dart, ancestor_of(pyramid, level, 2, dart));
        }
    }
    GPYR_FOR_EACH_DART (dart, gpyr_pyramid_map(pyramid, 3)) {
        const gpyr_dart below = gpyr_pyramid_link(pyramid, 3, dart, 0);
        require(below == GPYR_NONE || (gpyr_pyramid_link(pyramid, 0, below, 3) == dart &&
                                       gpyr_pyramid_dart_region(pyramid, 0, below) ==
                                           gpyr_pyramid_dart_region(pyramid, 3, dart)));
    }
}

Test(links, triangles_and_surfels_find_each_other) {
    uint64_t seed = 6;
    for (int round = 0; round < 8; round++) {
        gpyr_image *image = random_volume(&seed, 6);
        gpyr_pyramid *pyramid = modeler_of(image);
        assert_linked(pyramid);
        gpyr_list own = {0}, below = {0};
        assert_ok(gpyr_pyramid_region_pixels(test_context(), pyramid, 3, 1, &own));
        assert_ok(gpyr_pyramid_region_pixels(test_context(), pyramid, 0, 1, &below));
        cr_assert(same_list(&own, &below));
        gpyr_list_free(&own);
        gpyr_list_free(&below);
        gpyr_pyramid_free(pyramid);
        gpyr_image_free(image);
    }
}

Test(links, other_pyramids_and_levels_are_refused) {
    gpyr_context *context = test_context();
    gpyr_image *flat = image_from_text("12"), *volume = image_from_text("12|11");
    gpyr_pyramid *pyramids[] = {modeler_of(flat), topological_of(volume), modeler_of(volume)};
    gpyr_half_space bounds[2];
    for (int k = 0; k < 2; k++) {
        assert_fails(gpyr_solid_triangles(context, pyramids[k], NULL, NULL, NULL),
                     GPYR_ERROR_ARGUMENT, "modeler of a volume");
        assert_fails(gpyr_solid_surfels(context, pyramids[k], NULL, NULL), GPYR_ERROR_ARGUMENT, "");
    }
    assert_fails(gpyr_solid_face_inequalities(context, pyramids[2], 0, 0, bounds),
                 GPYR_ERROR_ARGUMENT, "level 0");
    assert_fails(gpyr_solid_face_inequalities(context, pyramids[2], 3, -1, bounds),
                 GPYR_ERROR_ARGUMENT, "");
    assert_fails(gpyr_modeler_edge_inequalities(context, pyramids[2], 0, (gpyr_inequality[2]){0}),
                 GPYR_ERROR_ARGUMENT, "");
    for (int k = 0; k < 3; k++) {
        gpyr_pyramid_free(pyramids[k]);
    }
    gpyr_image_free(flat);
    gpyr_image_free(volume);
}
