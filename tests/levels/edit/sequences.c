/* Long seeded sequences of edits, held to a rebuild after each step. */
#include "tests/levels/edit/bench.h"

#include <gpyr/edit.h>

#include <math.h>
#include <string.h>

#ifdef __SANITIZE_ADDRESS__
enum { IMAGES = 4, STEPS = 64 };
#else
enum { IMAGES = 10, STEPS = 200 };
#endif

static void assert_moments(const bench *it, const gpyr_image *photograph) {
    const uint8_t *samples = gpyr_image_samples(photograph);
    int64_t regions[MOST_PIXELS];
    for (int64_t pixel = 0; pixel < it->pixels; pixel++) {
        regions[pixel] = region_of(it, pixel);
    }
    for (int64_t pixel = 0; pixel < it->pixels; pixel += 7) {
        const gpyr_moments moments = gpyr_editor_moments(it->editor, regions[pixel], 0);
        int64_t area = 0;
        double sum = 0;
        double squares = 0;
        for (int64_t i = 0; i < it->pixels; i++) {
            if (regions[i] == regions[pixel]) {
                area++;
                sum += samples[i];
                squares += (samples[i] - moments.mean) * (samples[i] - moments.mean);
            }
        }
        require(moments.area == area && fabs(moments.mean - sum / (double)area) < 1e-9 &&
                fabs(moments.variance - squares / (double)area) < 1e-9);
    }
}

static void run_sequences(scheme kind, int dimension, int64_t side, int steps) {
    uint64_t seed = 10 * (uint64_t)dimension + kind;
    for (int image = 0; image < IMAGES; image++) {
        int64_t shape[3];
        for (int axis = 0; axis < 3; axis++) {
            shape[axis] = image == axis ? 1 : side / 2 + random_below(&seed, side / 2 + 1);
        }
        bench it = open_bench(kind, random_image(&seed, dimension, shape, 2 + image % 4, 70));
        gpyr_image *photograph = random_image(&seed, dimension, shape, 256, 0);
        assert_ok(gpyr_editor_track_moments(test_context(), it.editor, photograph));
        for (int step = 0; step < steps; step++) {
            edit_at_random(&it, &seed);
            assert_as_rebuilt(&it);
            assert_moments(&it, photograph);
            if (dimension == 2 && step % 10 == 0) {
                assert_interface(&it);
            }
        }
        close_bench(&it);
        gpyr_image_free(photograph);
    }
}

Test(sequences, keep_the_topological_map_equal_to_a_rebuild) {
    run_sequences(TOPOLOGICAL, 2, 16, STEPS);
}

Test(sequences, keep_the_modeler_equal_to_a_rebuild) {
    run_sequences(MODELER, 2, 16, STEPS);
}

Test(sequences, keep_a_volume_equal_to_a_rebuild) {
    run_sequences(TOPOLOGICAL, 3, 4, STEPS / 8);
}

/* Moving a vertex onto itself is enough for the polygons to have come from above. */
Test(sequences, keep_the_labels_right_after_an_edit_from_above) {
    uint64_t seed = 7;
    for (int image = 0; image < IMAGES; image++) {
        bench it = open_bench(MODELER, random_image(&seed, 2, (int64_t[]){9, 12}, 3, 70));
        assert_ok(
            gpyr_editor_move_vertex(test_context(), it.editor, point_of(&it, 0), point_of(&it, 0)));
        for (int step = 0; step < STEPS / 4; step++) {
            edit_at_random(&it, &seed);
            const bench expected = it;
            read_labels(&it);
            require(memcmp(it.labels, expected.labels, sizeof it.labels) == 0);
            assert_ok(gpyr_pyramid_check(test_context(), it.pyramid));
        }
        assert_ok(gpyr_editor_close(test_context(), it.editor));
        assert_ok(gpyr_pyramid_check(test_context(), it.pyramid));
        gpyr_pyramid_free(it.pyramid);
    }
}
