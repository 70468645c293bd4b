/* Irregular and custom pyramids in files, in both encodings. */
#include "levels/irregular/scheme.h"
#include "pyramid/implicit.h"
#include "tests/levels/irregular/fixtures.h"

#include <gpyr/hierarchy.h>
#include <gpyr/invariants.h>
#include <gpyr/storage.h>

static void assert_round_trip(const gpyr_pyramid *pyramid) {
    const char *path = scratch_path("pyramid.h5");
    gpyr_pyramid *loaded = NULL;
    bool equal = false;
    assert_ok(gpyr_pyramid_save(test_context(), pyramid, path));
    assert_ok(gpyr_pyramid_load(test_context(), path, NULL, &loaded));
    assert_ok(gpyr_pyramid_equal(test_context(), pyramid, loaded, &equal));
    cr_assert(equal && gpyr_pyramid_encoding(loaded) == gpyr_pyramid_encoding(pyramid));
    assert_same_stack(pyramid, loaded);
    gpyr_map *alone = NULL, *copy = NULL;
    assert_ok(gpyr_pyramid_load_level(test_context(), path, 1, NULL, &alone));
    assert_ok(gpyr_map_copy(test_context(), gpyr_pyramid_map(pyramid, 1), &copy, NULL));
    cr_assert(gpyr_map_equal(alone, copy));
    assert_ok(gpyr_pyramid_pop(test_context(), loaded));
    assert_ok(gpyr_pyramid_check(test_context(), loaded));
    /* Part of a round is not what any build gives, so its kernels are replayed. */
    assert_ok(gpyr_pyramid_save(test_context(), loaded, path));
    gpyr_pyramid_free(loaded);
    assert_ok(gpyr_pyramid_load(test_context(), path, NULL, &loaded));
    gpyr_map_free(alone);
    gpyr_map_free(copy);
    gpyr_pyramid_free(loaded);
}

Test(files, pyramids_come_back_in_their_encoding) {
    for (int k = 0; k < 8; k++) {
        const int n = 1 + k / 2;
        gpyr_image *image = float_image(1, n, n);
        const gpyr_irregular_options options = {.encoding = (gpyr_encoding)(k % 2),
                                                .prepare = n == 2 ? add_areas : NULL};
        gpyr_pyramid *pyramids[] = {build(image, options),
                                    random_stack((uint64_t)n, n, 3, options.encoding)};
        for (int which = 0; which < 2; which++) {
            assert_round_trip(pyramids[which]);
            gpyr_pyramid_free(pyramids[which]);
        }
        gpyr_image_free(image);
    }
}

static void assert_refused(const gpyr_pyramid *pyramid, const char *words) {
    const char *path = scratch_path("wrong.h5");
    gpyr_pyramid *loaded = NULL;
    assert_ok(gpyr_pyramid_save(test_context(), pyramid, path));
    assert_fails(gpyr_pyramid_load(test_context(), path, NULL, &loaded), GPYR_ERROR_INVALID, words);
}

Test(files, wrong_fates_regions_and_samples_are_refused) {
    gpyr_image *image = float_image(1, 4, 1);
    gpyr_pyramid *pyramid = build(image, (gpyr_irregular_options){0});
    gp_irregular *state = gp_irregular_of(pyramid);
    bool sound = false;
    assert_ok(gp_irregular_vouch(test_context(), pyramid, &sound));
    cr_assert(sound);
    ((int32_t *)gp_top(pyramid)->down.items)[0]--;
    assert_refused(pyramid, "Definition 5");
    ((int32_t *)gp_top(pyramid)->down.items)[0]++;
    pyramid->implicit->marks[0] = gp_mark_of(GPYR_CONTRACT, 2);
    assert_refused(pyramid, "kernel");
    pyramid->implicit->levels[0] = 999;
    assert_refused(pyramid, "the fate of dart 0");
    state->layers[1].up[1] = 2;
    assert_refused(pyramid, "scan order");
    *(double *)state->image->samples = 1e200;
    assert_refused(pyramid, "pixel 0");
    gpyr_pyramid_free(pyramid);
    gpyr_image_free(image);
}

Test(files, a_file_of_version_1_has_cuts) {
    gpyr_pyramid *pyramid = NULL, *cut = NULL;
    assert_ok(gpyr_pyramid_load(test_context(),
                                SOURCE_DIR "/tests/io/hdf5/formats/v1-irregular-implicit.h5", NULL,
                                &pyramid));
    for (int64_t regions = 1; regions <= gpyr_pyramid_region_count(pyramid, 0); regions++) {
        assert_ok(gpyr_irregular_cut(test_context(), pyramid, regions, &cut));
        cr_assert_eq(gpyr_pyramid_region_count(cut, top_of(cut)), regions);
        assert_ok(gpyr_pyramid_check(test_context(), cut));
        gpyr_pyramid_free(cut);
    }
    gpyr_pyramid_free(pyramid);
}
