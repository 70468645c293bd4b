/* Saving and loading a modeler that has a tiling, and what its check catches. */
#include "levels/modeler/tiling/tiling.h"
#include "tests/support/shapes.h"

#include <gpyr/edit.h>
#include <gpyr/storage.h>

#define SAMPLE                                                                                     \
    "1: 0.7,0.6 2.6,0.8 3,0.6 3.4,0.9 3.3,1.4 2,3.4; 2: 3.9,3 4.1,3 4,3.1; 300: 4,1 9,1 9,3"

static void assert_comes_back(const gpyr_pyramid *pyramid) {
    gpyr_context *context = test_context();
    const char *path = scratch_path("down.h5");
    gpyr_pyramid *loaded = NULL;
    bool equal = false;
    assert_ok(gpyr_pyramid_save(context, pyramid, path));
    assert_ok(gpyr_pyramid_load(context, path, NULL, &loaded));
    assert_ok(gpyr_pyramid_check(context, loaded));
    assert_ok(gpyr_pyramid_equal(context, pyramid, loaded, &equal));
    cr_assert(equal, "%s", gpyr_context_message(context));
    gpyr_pyramid_free(loaded);
}

Test(files, a_modeler_built_from_shapes_comes_back) {
    gpyr_pyramid *pyramid = build_text(6, 4, SAMPLE);
    assert_comes_back(pyramid);
    gpyr_pyramid_free(pyramid);
}

Test(files, a_modeler_edited_from_above_comes_back) {
    gpyr_context *context = test_context();
    gpyr_image *image = image_from_text("1122/1122/1122");
    gpyr_pyramid *pyramid = NULL;
    gpyr_editor *editor = NULL;
    assert_ok(gpyr_modeler_build(context, image, &pyramid));
    assert_ok(gpyr_editor_open(context, pyramid, &editor));
    assert_ok(
        gpyr_editor_move_vertex(context, editor, (gpyr_point){2, 0, 0}, (gpyr_point){0.1, 0, 0}));
    assert_ok(gpyr_editor_close(context, editor));
    assert_comes_back(pyramid);
    gpyr_pyramid_free(pyramid);
    gpyr_image_free(image);
}

/* Damages a fresh sample in one way; false if there is no such way. */
static bool damage(gpyr_pyramid *pyramid, int way) {
    gp_tiling *tiling = gp_tiling_of(pyramid);
    gp_edge *edge = &tiling->edges[tiling->edge_count - 1];
    switch (way) {
    case 0:
        edge->end[0].x = NAN;
        break;
    case 1:
        edge->end[0].x -= 0.25;
        break;
    case 2:
        edge->end[0] = (gp_xy){1.5, 0.1};
        break;
    case 3:
        edge->side[0] = 99;
        break;
    case 4:
        *edge = (gp_edge){{edge->end[1], edge->end[0]}, {edge->side[0], edge->side[1]}};
        break;
    case 5:
        tiling->labels[1]++;
        break;
    case 6:
        gp_links_set(pyramid->levels[GPYR_LEVEL_ANALYTICAL].down, 0, GPYR_NONE);
        break;
    case 7:
        gp_scene_of(pyramid)->regions[2].parent ^= 1;
        break;
    case 8:
        gp_scene_of(pyramid)->boundary[0] |= 64;
        break;
    default:
        return false;
    }
    return true;
}

Test(files, damage_fails_the_check_and_does_not_load) {
    gpyr_context *context = test_context();
    const char *path = scratch_path("damaged.h5");
    for (int way = 0, more = true; more; way++) {
        gpyr_pyramid *pyramid = build_text(6, 4, SAMPLE), *loaded = NULL;
        more = damage(pyramid, way);
        cr_assert_eq(gpyr_pyramid_check(context, pyramid), more ? GPYR_ERROR_INVALID : GPYR_OK,
                     "way %d", way);
        /* Saving traces the edges, which needs numbers. tests/peers/ puts the NaN in a file. */
        if (way > 0) {
            assert_ok(gpyr_pyramid_save(context, pyramid, path));
            cr_assert_eq(gpyr_pyramid_load(context, path, NULL, &loaded) != GPYR_OK, more, "way %d",
                         way);
        }
        gpyr_pyramid_free(loaded);
        gpyr_pyramid_free(pyramid);
    }
}

/* Two vertices of one polygon lie in one square, and their edges leave by the same linel. */
Test(files, a_link_that_another_dart_could_have_is_taken_as_it_stands) {
    gpyr_pyramid *pyramid =
        build_text(5, 4, "1: 1,0 4,0 4,1.6 3,1.7 2,1.6 2,1.8 3,1.8 4,1.8 4,1.9 3,2 2,1.9 1,2");
    gp_level *level = &pyramid->levels[GPYR_LEVEL_ANALYTICAL];
    int moved = 0;
    GPYR_FOR_EACH_DART (dart, level->map) {
        const gpyr_dart below = gp_border_dart(gp_tiling_of(pyramid), gp_frame_of(pyramid)->lattice,
                                               level[-1].map, dart);
        if (below != GPYR_NONE && gp_up(level, below) != dart) {
            gp_links_set(level->down, gp_up(level, below), GPYR_NONE);
            gp_links_set(level->down, dart, below);
            gp_table_set(&level->up, below, dart);
            moved++;
        }
    }
    cr_assert_gt(moved, 0);
    assert_comes_back(pyramid);
    gpyr_pyramid_free(pyramid);
}

static gpyr_status save_and_load(gpyr_context *context, void *user) {
    const char *path = scratch_path("down.h5");
    gpyr_pyramid *loaded = NULL;
    gpyr_status status = gpyr_pyramid_save(context, user, path);
    if (status == GPYR_OK) {
        status = gpyr_pyramid_load(context, path, NULL, &loaded);
    }
    gpyr_pyramid_free(loaded);
    return status;
}

Test(files, any_allocation_may_fail) {
    gpyr_pyramid *pyramid = build_text(6, 4, SAMPLE);
    fail_each_allocation(save_and_load, pyramid);
    gpyr_pyramid_free(pyramid);
}
