#include "tests/levels/topological/volume/volumes.h"

#include "levels/scene/scene.h"

#include <string.h>

gpyr_pyramid *build(const gpyr_image *image) {
    gpyr_pyramid *pyramid = NULL;
    assert_ok(gpyr_topological_build(test_context(), image, NULL, &pyramid));
    return pyramid;
}

int64_t count_fictive_edges(const gpyr_pyramid *pyramid) {
    const gpyr_map *map = gpyr_pyramid_map(pyramid, 3);
    int64_t darts = 0;
    GPYR_FOR_EACH_DART (dart, map) {
        darts += gp_degree_is_two(map, gp_mark_of(GPYR_REMOVE, 1), dart);
    }
    return darts / 8;
}

int64_t parent_of(const gpyr_pyramid *pyramid, int64_t region) {
    return gp_scene_of(pyramid)->regions[region].parent;
}

/* A surface is known by its least dart in level 1, whatever the route. */
static uint64_t hash_surfaces(const gpyr_pyramid *pyramid) {
    const gpyr_map *surfels = gpyr_pyramid_map(pyramid, 1);
    uint32_t *surface_of = NULL;
    int64_t count = 0;
    assert_ok(gp_number_orbits(test_context(), surfels, gp_cell_involutions(surfels, 3),
                               &surface_of, &count));
    uint64_t hash = 0;
    gpyr_list firsts = {0};
    for (int i = 0; i < 3; i++) {
        assert_ok(gpyr_map_orbits(test_context(), gpyr_pyramid_map(pyramid, 3), 7 & ~GPYR_ALPHA(i),
                                  &firsts));
        for (int64_t k = 0; k < firsts.count; k++) {
            uint64_t state = surface_of[gpyr_pyramid_link(pyramid, 3, firsts.items[k], 1)];
            hash += i == 1 ? -gp_random(&state) : gp_random(&state);
        }
    }
    gpyr_list_free(&firsts);
    gp_free(surface_of);
    return hash;
}

summary summarise(const gpyr_pyramid *pyramid) {
    summary sum = {.fictive_edges = count_fictive_edges(pyramid),
                   .surfaces = hash_surfaces(pyramid)};
    for (int level = 0; level < 4; level++) {
        const gpyr_map *map = gpyr_pyramid_map(pyramid, level);
        int64_t said[4];
        assert_ok(gpyr_map_count_cells(test_context(), map, sum.cells[level]));
        assert_ok(gpyr_pyramid_count_cells(test_context(), pyramid, level, said));
        if (memcmp(said, sum.cells[level], sizeof said) != 0) {
            cr_assert_fail("the scheme miscounts level %d", level);
        }
        sum.darts[level] = gpyr_map_dart_count(map);
    }
    sum.darts[2] = sum.cells[2][0] = sum.cells[2][1] = 0;
    return sum;
}

summary assert_routes_agree(gpyr_image *image) {
    gpyr_pyramid *fast = build(image);
    gpyr_pyramid *by_kernels = NULL;
    assert_ok(gpyr_pyramid_check(test_context(), fast));
    assert_ok(gpyr_topological_build_plain(test_context(), image, &by_kernels));
    const summary got = summarise(fast);
    const summary expected = summarise(by_kernels);
    if (memcmp(&got, &expected, sizeof got) != 0) {
        cr_assert_fail("the routes differ: %ld and %ld darts on top", (long)got.darts[3],
                       (long)expected.darts[3]);
    }
    gpyr_pyramid_free(fast);
    gpyr_pyramid_free(by_kernels);
    gpyr_image_free(image);
    return got;
}
