/* The check catches each kind of tampering, and names the level. */
#include "pyramid/implicit.h"
#include "tests/support/stacks.h"

static void assert_caught(const gpyr_pyramid *pyramid, const char *words) {
    assert_fails(gpyr_pyramid_check(test_context(), pyramid), GPYR_ERROR_INVALID, words);
}

/* Sets `place` to `value` for the length of one check. */
#define TAMPER(pyramid, place, value, words)                                                       \
    do {                                                                                           \
        const __typeof__(place) was = (place);                                                     \
        (place) = (value);                                                                         \
        if ((place) != was) {                                                                      \
            assert_caught((pyramid), (words));                                                     \
        }                                                                                          \
        (place) = was;                                                                             \
    } while (0)

static const gp_mark marks[] = {0, 16, 17, 18, 33, 34, 32, 200};

static void tamper_with_map(gpyr_pyramid *pyramid, int index, const char *words) {
    const gp_level *level = &pyramid->levels[index];
    int32_t *down = level->down.items;
    for (gpyr_dart dart = 0; dart < level->map->count; dart += 3) {
        uint32_t *alpha = &gp_row(level->map, dart)[dart % 2];
        TAMPER(pyramid, *alpha, (uint32_t)((*alpha + 1) % level->map->count), words);
        TAMPER(pyramid, down[dart], down[dart] + 1, words);
    }
}

Test(check, any_one_change_to_an_explicit_level_is_caught) {
    gpyr_pyramid *pyramid = random_stack(3, 2, 3, GPYR_EXPLICIT);
    tamper_with_map(pyramid, 2, "level 2 (step)");
    for (gpyr_dart dart = 0; dart < pyramid->levels[1].map->limit; dart++) {
        TAMPER(pyramid, pyramid->levels[2].marks[dart], marks[dart % 8], "level 2 (step)");
    }
    assert_ok(gpyr_pyramid_check(test_context(), pyramid));
    gpyr_pyramid_free(pyramid);
}

Test(check, any_one_change_to_an_implicit_pyramid_is_caught) {
    gpyr_pyramid *pyramid = random_stack(2, 2, 3, GPYR_IMPLICIT);
    tamper_with_map(pyramid, 3, "level 3 (step)");
    const gp_implicit *implicit = pyramid->implicit;
    for (gpyr_dart id = 0; id < implicit->base->limit; id++) {
        TAMPER(pyramid, implicit->marks[id], marks[id % 8], "");
        TAMPER(pyramid, implicit->levels[id], (uint16_t)(id % 5), "");
    }
    TAMPER(pyramid, pyramid->levels[1].map->count, 6, "level 1 (step): its kernel leaves");
    assert_ok(gpyr_pyramid_check(test_context(), pyramid));
    gpyr_pyramid_free(pyramid);
}

/* Another G-map on the same darts passes Definition 1, but is not Definition 5. */
Test(check, a_valid_map_that_is_not_the_step_is_caught) {
    for (int encoding = 0; encoding < 2; encoding++) {
        gpyr_pyramid *pyramid = random_stack(3, 2, 2, (gpyr_encoding)encoding);
        gpyr_map *top = pyramid->levels[2].map;
        GPYR_FOR_EACH_DART (dart, top) {
            gp_link(top, 1, dart, dart);
        }
        assert_ok(gpyr_map_check(test_context(), top));
        assert_caught(pyramid, "Definition 5");
        gpyr_pyramid_free(pyramid);
    }
}

Test(check, a_cell_of_degree_four_in_a_kernel_is_caught) {
    gpyr_pyramid *pyramid = random_stack(2, 2, 0, GPYR_IMPLICIT);
    gpyr_kernel *empty = NULL;
    assert_ok(gpyr_kernel_create(test_context(), gpyr_pyramid_map(pyramid, 0), &empty));
    assert_ok(gpyr_pyramid_push(test_context(), pyramid, empty, "step"));
    const gpyr_dart inner_vertex = 8 * 7;
    for (gpyr_dart dart = inner_vertex; dart < inner_vertex + 8; dart++) {
        gp_implicit_record(pyramid->implicit, dart, 1, gp_mark_of(GPYR_REMOVE, 0));
    }
    assert_caught(pyramid, "degree two");
    gpyr_kernel_free(empty);
    gpyr_pyramid_free(pyramid);
}
