/* Marks through splits and merges, against what the regions and the linels say they should be. */
#include "tests/levels/edit/bench.h"

#include <gpyr/edit.h>

enum { WHOLE = 1, OUTER = 128, SHARED = 4 };

static void merge_a_neighbor(bench *it, int64_t region, uint64_t *seed) {
    gpyr_list neighbors = {0};
    assert_ok(gpyr_editor_neighbors(test_context(), it->editor, region, GPYR_NEIGHBOR_ANY, 0,
                                    &neighbors));
    assert_ok(gpyr_editor_merge(test_context(), it->editor, region,
                                neighbors.items[random_below(seed, neighbors.count)]));
    gpyr_list_free(&neighbors);
}

Test(marks, follow_a_boundary_through_merges) {
    uint64_t seed = 1;
    for (int image = 0; image < 12; image++) {
        bench it = open_bench(image % 2, random_image(&seed, 2, (int64_t[]){11, 12}, 12, 40));
        const int64_t region = region_at(&it, 5, 5);
        assert_ok(gpyr_editor_mark_boundary(test_context(), it.editor, region, WHOLE, true));
        assert_ok(gpyr_editor_mark_outer_boundary(test_context(), it.editor, region, OUTER, true));
        while (gpyr_editor_region_count(it.editor) > 1) {
            merge_a_neighbor(&it, region, &seed);
            GPYR_FOR_EACH_DART (dart, gpyr_pyramid_map(it.pyramid, 3)) {
                const bool own = gpyr_pyramid_dart_region(it.pyramid, 3, dart) == region;
                require(gpyr_editor_marks(it.editor, dart) ==
                        (!own                                     ? 0
                         : gpyr_editor_face(it.editor, dart).hole ? WHOLE
                                                                  : WHOLE | OUTER));
            }
        }
        read_labels(&it);
        close_bench(&it);
    }
}

static bool in_one_stripe(void *user, int64_t pixel, int64_t other) {
    const int64_t *stripe = user;
    return pixel / *stripe == other / *stripe;
}

/* The old region of the pixel of a dart. */
static int64_t old_region(const bench *it, const int64_t *old, gpyr_dart dart) {
    const int64_t region = gpyr_pyramid_dart_region(it->pyramid, 3, dart);
    for (int64_t pixel = 0; pixel < it->pixels; pixel++) {
        if (region_of(it, pixel) == region) {
            return old[pixel];
        }
    }
    return 0;
}

Test(marks, stay_on_their_linels_through_splits) {
    uint64_t seed = 2;
    for (int image = 0; image < 8; image++) {
        bench it = open_bench(TOPOLOGICAL, random_image(&seed, 2, (int64_t[]){9, 10}, 2, 80));
        int64_t old[MOST_PIXELS] = {0};
        for (int64_t pixel = 0; pixel < it.pixels; pixel++) {
            old[pixel] = region_of(&it, pixel);
        }
        assert_ok(gpyr_editor_mark_boundary(test_context(), it.editor, 1, WHOLE, true));
        assert_ok(gpyr_editor_mark_common_boundary(test_context(), it.editor, 1, 2, SHARED, true));
        for (int step = 0; step < 8; step++) {
            int64_t stripe = 5 + random_below(&seed, 30);
            assert_ok(gpyr_editor_split(test_context(), it.editor,
                                        region_of(&it, random_below(&seed, it.pixels)),
                                        in_one_stripe, &stripe, NULL));
        }
        GPYR_FOR_EACH_DART (dart, gpyr_pyramid_map(it.pyramid, 3)) {
            const int64_t own = old_region(&it, old, dart);
            const int64_t other = old_region(&it, old, gpyr_editor_alpha(it.editor, dart));
            require(gpyr_editor_marks(it.editor, dart) ==
                    (own == 1 && other != 1 ? WHOLE : 0) + (own * other == 2 ? SHARED : 0));
        }
        read_labels(&it);
        close_bench(&it);
    }
}

static int64_t count_neighbors(const bench *it, int64_t region, gpyr_neighboring mode,
                               uint8_t marks) {
    gpyr_list neighbors = {0};
    assert_ok(gpyr_editor_neighbors(test_context(), it->editor, region, mode, marks, &neighbors));
    const int64_t count = neighbors.count;
    gpyr_list_free(&neighbors);
    return count;
}

Test(marks, hide_neighbors_and_are_joined_with_their_segments) {
    bench it = open_bench(TOPOLOGICAL, image_from_text("1111/2334"));
    assert_ok(gpyr_editor_mark_common_boundary(test_context(), it.editor, 1, 2, SHARED, true));
    cr_assert_eq(count_neighbors(&it, 1, GPYR_NEIGHBOR_ANY, SHARED), 2);
    cr_assert_eq(count_neighbors(&it, 1, GPYR_NEIGHBOR_DIRECT, SHARED | WHOLE), 2);
    cr_assert_eq(count_neighbors(&it, 1, GPYR_NEIGHBOR_ANY, WHOLE), 3);

    assert_ok(gpyr_editor_merge(test_context(), it.editor, 3, 2));
    int64_t neighbor = 0;
    assert_ok(gpyr_editor_any_neighbor(test_context(), it.editor, 3, GPYR_NEIGHBOR_ANY, SHARED,
                                       &neighbor));
    cr_assert(neighbor == 4 && count_neighbors(&it, 3, GPYR_NEIGHBOR_ANY, SHARED) == 1);

    assert_ok(gpyr_editor_mark_all(test_context(), it.editor, 0xff, true));
    cr_assert_eq(count_neighbors(&it, 1, GPYR_NEIGHBOR_ANY, 16), 0);
    assert_ok(gpyr_editor_mark_all(test_context(), it.editor, 0xfe, false));
    const gpyr_dart dart = gpyr_editor_outer_boundary(it.editor, 4);
    assert_ok(gpyr_editor_mark_dart(test_context(), it.editor, dart, 2, true));
    cr_assert_eq(gpyr_editor_marks(it.editor, dart), 3);
    cr_assert_eq(gpyr_editor_marks(it.editor, gpyr_editor_alpha(it.editor, dart)), 1);
    read_labels(&it);
    close_bench(&it);
}

Test(marks, that_were_cleared_do_not_spread) {
    bench it = open_bench(TOPOLOGICAL, image_from_text("123"));
    assert_ok(gpyr_editor_mark_boundary(test_context(), it.editor, 1, WHOLE, true));
    assert_ok(gpyr_editor_mark_boundary(test_context(), it.editor, 1, WHOLE, false));
    assert_ok(gpyr_editor_merge(test_context(), it.editor, 1, 2));
    GPYR_FOR_EACH_DART (dart, gpyr_pyramid_map(it.pyramid, 3)) {
        require(gpyr_editor_marks(it.editor, dart) == 0);
    }
    read_labels(&it);
    close_bench(&it);
}
