/* The fast routes of the modeler, held to the paper's operations. */
#include "tests/support/maps.h"
#include "tests/support/shapes.h"

#include <gpyr/replay.h>
#include <gpyr/svg.h>
#include <string.h>

static int64_t count_cells(const gpyr_map *map, int i) {
    int64_t counts[3];
    assert_ok(gpyr_map_count_cells(test_context(), map, counts));
    return counts[i];
}

/* The same map, and on the same linels. */
static void assert_is_border(const gpyr_replay_stage *last, const gpyr_pyramid *pyramid) {
    const gpyr_map *border = gpyr_pyramid_map(pyramid, GPYR_LEVEL_BORDER);
    const int64_t stride = gpyr_pyramid_layout(pyramid)->shape[1] + 1;
    require(are_isomorphic(last->map, border));
    GPYR_FOR_EACH_DART (dart, last->map) {
        const gpyr_point a = last->vertices[dart];
        const gpyr_point b = last->vertices[gpyr_map_alpha(last->map, 0, dart)];
        const int64_t direction = a.y == b.y ? b.x < a.x : 2 + (b.y < a.y);
        const gpyr_dart linel = 8 * ((int64_t)a.y * stride + (int64_t)a.x) + 2 * direction;
        require(gpyr_pyramid_link(pyramid, 0, linel, GPYR_LEVEL_BORDER) == linel);
    }
}

/* Adds the operations of each step to `totals`. */
static void check_replay(const gpyr_pyramid *pyramid, int64_t *totals) {
    gpyr_replay *replay = NULL;
    assert_ok(gpyr_replay_create(test_context(), pyramid, &replay));
    const gpyr_replay_stage *stages[GPYR_REPLAY_BORDER + 1];
    for (int k = 0; k <= GPYR_REPLAY_BORDER; k++) {
        stages[k] = gpyr_replay_get(replay, (gpyr_replay_step)k);
        assert_ok(gpyr_map_check(test_context(), stages[k]->map));
        totals[k] += stages[k]->operations;
    }
    require(are_isomorphic(stages[0]->map, gpyr_pyramid_map(pyramid, GPYR_LEVEL_EUCLIDEAN)));
    require(are_isomorphic(stages[1]->map, gpyr_pyramid_map(pyramid, GPYR_LEVEL_ANALYTICAL)));
    /* Every pinch joins two vertices. */
    require(count_cells(stages[GPYR_REPLAY_PINCH]->map, 0) -
                stages[GPYR_REPLAY_PINCH]->operations ==
            count_cells(stages[GPYR_REPLAY_CONTRACT_FACES]->map, 0));
    assert_is_border(stages[GPYR_REPLAY_BORDER], pyramid);
    gpyr_replay_free(replay);
}

Test(replay, gives_the_border_of_random_tilings) {
    uint64_t seed = 11;
    int64_t totals[GPYR_REPLAY_BORDER + 1] = {0};
    for (int round = 0; round < ROUNDS(450); round++) {
        sketch it;
        if (round % 3) {
            sketch_cuts(&it, &seed, round % 3 == 1 ? 0 : 7);
        } else {
            sketch_triangles(&it, &seed);
        }
        gpyr_pyramid *pyramid = NULL;
        assert_ok(gpyr_modeler_build_from_shapes(test_context(), &it.shapes, &pyramid));
        check_replay(pyramid, totals);
        gpyr_pyramid_free(pyramid);
    }
    for (int k = 0; k < GPYR_REPLAY_BORDER; k++) {
        cr_assert_gt(totals[k], 0, "no tiling needed step %d", k);
    }
}

static void assert_operations(const char *shapes, const int64_t *expected) {
    int64_t totals[GPYR_REPLAY_BORDER + 1] = {0};
    gpyr_pyramid *pyramid = build_text(6, 4, shapes);
    check_replay(pyramid, totals);
    for (int k = 0; k < GPYR_REPLAY_BORDER; k++) {
        cr_assert_eq(totals[k], expected[k], "step %d has %d operations", k, (int)totals[k]);
    }
    gpyr_pyramid_free(pyramid);
}

/* The frame alone takes 16 vertices. */
Test(replay, counts_of_small_cases) {
    /* A polygon within one square, a sliver over three linels, and an hourglass. */
    assert_operations("1: 2,2 2.2,2 2,2.2", (const int64_t[]){2, 16, 1, 0, 0, 0});
    assert_operations("1: 1,2 4,1.9 4,2.1", (const int64_t[]){0, 20, 1, 2, 3, 3});
    assert_operations("1: 1,1 2,1 2.1,1.9 3,2 3,3 2,3 1.9,2.1 1,2",
                      (const int64_t[]){0, 16, 0, 1, 0, 0});
}

/* The way up, by kernels alone: the edges inside regions, then the vertices that level 2 lacks. */
Test(replay, the_way_up_is_definition_5_and_comes_down_again) {
    gpyr_context *context = test_context();
    uint64_t seed = 12;
    for (int round = 0; round < ROUNDS(30); round++) {
        const int64_t shape[] = {1 + random_below(&seed, 14), 1 + random_below(&seed, 14)};
        gpyr_image *image = random_image(&seed, 2, shape, 3, 80);
        gpyr_pyramid *pyramid = NULL;
        assert_ok(gpyr_modeler_build(context, image, &pyramid));
        for (int level = 0; level < 2; level++) {
            const gpyr_map *map = gpyr_pyramid_map(pyramid, level);
            gpyr_kernel *kernel = NULL;
            gpyr_map *result = NULL;
            assert_ok(gpyr_kernel_create(context, map, &kernel));
            GPYR_FOR_EACH_DART (dart, map) {
                if (level == 0 ? gpyr_pyramid_dart_region(pyramid, 0, dart) ==
                                     gpyr_pyramid_dart_region(pyramid, 0, dart ^ 1)
                               : gpyr_pyramid_link(pyramid, 1, dart, 2) == GPYR_NONE) {
                    assert_ok(gpyr_kernel_add(context, kernel, GPYR_REMOVE, 1 - level, dart));
                }
            }
            assert_ok(gpyr_kernel_apply(context, kernel, &result, NULL));
            require(are_isomorphic(result, gpyr_pyramid_map(pyramid, level + 1)));
            gpyr_map_free(result);
            gpyr_kernel_free(kernel);
        }
        check_replay(pyramid, (int64_t[GPYR_REPLAY_BORDER + 1]){0});
        gpyr_pyramid_free(pyramid);
        gpyr_image_free(image);
    }
}

static gpyr_status replay_and_draw(gpyr_context *context, void *user) {
    gpyr_replay *replay = NULL;
    gpyr_status status = gpyr_replay_create(context, user, &replay);
    if (status == GPYR_OK) {
        status = gpyr_replay_write_svg(context, replay, GPYR_REPLAY_CONTRACT_FACES,
                                       scratch_path("faces.svg"), NULL);
    }
    gpyr_replay_free(replay);
    return status;
}

Test(replay, any_allocation_may_fail) {
    gpyr_pyramid *pyramid = build_text(6, 4, "1: 1,2 4,1.9 4,2.1");
    fail_each_allocation(replay_and_draw, pyramid);
    gpyr_pyramid_free(pyramid);
}
