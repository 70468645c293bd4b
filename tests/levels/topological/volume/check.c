/* The check finds damage, and a saved pyramid comes back the same. */
#include "tests/levels/topological/volume/volumes.h"

#include "levels/topological/volume/volume.h"

#include <gpyr/storage.h>

static gpyr_pyramid *sample(void) {
    gpyr_image *image = image_from_text("000/000/003|000/010/000|000/000/000|222/222/444");
    gpyr_pyramid *pyramid = build(image);
    gpyr_image_free(image);
    return pyramid;
}

/* What loading does. */
static bool is_refused(const gpyr_pyramid *pyramid) {
    return gp_pyramid_validate(NULL, pyramid, false) == GPYR_ERROR_INVALID;
}

Test(check, finds_any_one_bit_of_the_matrix) {
    gpyr_pyramid *pyramid = sample();
    const gp_boundary_3d matrix = gp_boundary_3d_of(gp_scene_of(pyramid));
    int64_t refused = 0;
    for (int64_t bit = 0; bit < 8 * matrix.pointels; bit++) {
        matrix.bytes[bit / 8] ^= (uint8_t)(1 << bit % 8);
        refused += is_refused(pyramid);
        matrix.bytes[bit / 8] ^= (uint8_t)(1 << bit % 8);
    }
    cr_assert_eq(refused, 8 * matrix.pointels);
    cr_assert_not(is_refused(pyramid));
    gpyr_pyramid_free(pyramid);
}

Test(check, finds_wrong_counts_and_parents) {
    gpyr_pyramid *pyramid = sample();
    gp_volume *volume = pyramid->state;
    for (int k = 0; k < 16; k++) {
        volume->cells[k / 4][k % 4]++;
        assert_fails(gpyr_pyramid_check(test_context(), pyramid), GPYR_ERROR_INVALID, "cells");
        volume->cells[k / 4][k % 4]--;
    }
    cr_assert_eq(parent_of(pyramid, 3), 1);
    volume->scene.regions[3].parent = 0;
    assert_fails(gpyr_pyramid_check(test_context(), pyramid), GPYR_ERROR_INVALID, "parent");
    gpyr_pyramid_free(pyramid);
}

Test(check, finds_a_top_level_that_is_not_minimal) {
    gpyr_pyramid *pyramid = sample();
    gp_level *top = gp_top(pyramid);
    gpyr_map_free(top->map);
    gp_free(top->down.items);
    assert_ok(gp_map_store(test_context(), pyramid->levels[2].map, &top->map, &top->down));
    assert_fails(gpyr_pyramid_check(test_context(), pyramid), GPYR_ERROR_INVALID, "level 3 has");
    gpyr_pyramid_free(pyramid);
}

Test(check, a_saved_pyramid_loads_the_same) {
    uint64_t seed = 19;
    for (int round = 0; round < 6; round++) {
        gpyr_image *image = round == 0 ? pierced_plate(2) : random_volume(&seed, 5);
        gpyr_pyramid *pyramid = build(image);
        gpyr_pyramid *loaded = NULL;
        bool equal = false;
        assert_ok(gpyr_pyramid_save(test_context(), pyramid, scratch_path("volume.h5")));
        assert_ok(gpyr_pyramid_load(test_context(), scratch_path("volume.h5"), NULL, &loaded));
        assert_ok(gpyr_pyramid_equal(test_context(), pyramid, loaded, &equal));
        const summary before = summarise(pyramid);
        const summary after = summarise(loaded);
        cr_assert(equal);
        cr_assert_arr_eq(&before, &after, sizeof before);
        gpyr_pyramid_free(loaded);
        gpyr_pyramid_free(pyramid);
        gpyr_image_free(image);
    }
}
