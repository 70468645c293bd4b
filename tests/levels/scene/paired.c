/* The paired form of a built level, against the same level asked dart by dart. */
#include "gmap/paired.h"
#include "gmap/orbit_numbers.h"
#include "levels/scene/scene.h"
#include "tests/support/support.h"

#include <gpyr/topological.h>

enum { SEEDS = 60, TOP = 3 };

static gpyr_pyramid *random_pyramid(uint64_t seed) {
    const int dimension = 2 + (int)(seed % 2);
    int64_t shape[3];
    for (int axis = 0; axis < 3; axis++) {
        shape[axis] = 1 + random_below(&seed, 7);
    }
    gpyr_image *image = random_image(&seed, dimension, shape, 3, 40);
    gpyr_pyramid *pyramid = NULL;
    assert_ok(gpyr_topological_build(test_context(), image, NULL, &pyramid));
    gpyr_image_free(image);
    return pyramid;
}

Test(paired, any_range_has_the_rows_and_regions_of_its_darts) {
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        gpyr_pyramid *pyramid = random_pyramid(seed);
        const gpyr_map *map = gpyr_pyramid_map(pyramid, TOP);
        const int width = map->dimension + 1;
        uint64_t state = seed;
        const int64_t begin = random_below(&state, map->count / 4);
        const int64_t end = map->count - (int64_t)(seed / 2 % 2);
        /* No room to spare, so that a sanitizer sees a write past the range. */
        uint32_t *rows = gp_alloc(test_context(), (end - begin) * width, sizeof *rows);
        uint32_t *regions = gp_alloc(test_context(), end - begin, sizeof *regions);
        cr_assert(gp_is_paired(map) && gp_listed_rows(map, begin, end, rows) == rows);
        cr_assert(gp_scene_dart_regions(pyramid, TOP, begin, end, regions));
        int64_t wrong = 0;
        for (gpyr_dart dart = begin; dart < end; dart++) {
            wrong += regions[dart - begin] != gpyr_pyramid_dart_region(pyramid, TOP, dart);
            for (int i = 0; i < width; i++) {
                wrong += rows[(dart - begin) * width + i] != gpyr_map_alpha(map, i, dart);
            }
        }
        cr_assert_eq(wrong, 0, "seed %d", (int)seed);
        gp_free(rows);
        gp_free(regions);
        gpyr_pyramid_free(pyramid);
    }
}

Test(paired, pairs_are_numbered_as_their_darts) {
    for (uint64_t seed = 0; seed < SEEDS / 4; seed++) {
        gpyr_pyramid *pyramid = random_pyramid(seed);
        const gpyr_map *map = gpyr_pyramid_map(pyramid, TOP);
        for (unsigned involutions = 0; involutions <= gp_all_involutions(map); involutions++) {
            gp_orbit_numbers by_pair;
            gp_orbit_numbers by_dart;
            assert_ok(gp_number_listed_orbits(test_context(), map, involutions, true, &by_pair));
            assert_ok(gp_number_listed_orbits(test_context(), map, involutions, false, &by_dart));
            int64_t wrong = by_pair.count != by_dart.count;
            for (gpyr_dart dart = 0; dart < map->count; dart++) {
                wrong += by_pair.items[dart >> by_pair.shift] != by_dart.items[dart];
            }
            cr_assert_eq(by_pair.shift, (int)(involutions >> map->dimension));
            cr_assert_eq(wrong, 0, "seed %d, involutions %u", (int)seed, involutions);
            gp_free(by_pair.items);
            gp_free(by_dart.items);
        }
        gpyr_pyramid_free(pyramid);
    }
}

Test(paired, unpacking_changes_nothing_else) {
    for (uint64_t seed = 0; seed < SEEDS / 4; seed++) {
        gpyr_pyramid *paired = random_pyramid(seed);
        gpyr_pyramid *stored = random_pyramid(seed);
        gp_level *top = gp_top(stored);
        assert_ok(gp_paired_unpack(test_context(), top->map, &top->down));
        cr_assert(!top->map->computed && !top->down.paired);
        bool equal = false;
        assert_ok(gpyr_pyramid_check(test_context(), stored));
        assert_ok(gpyr_pyramid_equal(test_context(), paired, stored, &equal));
        cr_assert(equal, "seed %d", (int)seed);
        gpyr_pyramid_free(paired);
        gpyr_pyramid_free(stored);
    }
}
