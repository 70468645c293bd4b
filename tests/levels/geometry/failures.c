/* Each allocation fails in turn in the questions about one region or one dart. */
#include "tests/support/planes.h"

#include <gpyr/geometry.h>
#include <gpyr/shapes.h>
#include <gpyr/walk.h>

static gpyr_status ask(gpyr_context *context, const gpyr_pyramid *pyramid, int level) {
    const gpyr_dart dart = gpyr_map_next_dart(gpyr_pyramid_map(pyramid, level), GPYR_NONE);
    gpyr_list lists[4] = {{0}};
    gpyr_path path = {0};
    gpyr_status status = gpyr_pyramid_region_pixels(context, pyramid, level, 1, lists);
    status = status ? status : gpyr_pyramid_walk(context, pyramid, level, 0, dart, 0, lists + 1);
    status = status ? status
                    : gpyr_pyramid_window(context, pyramid, level, GPYR_DART, dart, 0, lists + 2);
    status = status ? status : gpyr_pyramid_window(context, pyramid, level, 1, dart, 0, lists + 3);
    status = status ? status : gpyr_pyramid_edge_path(context, pyramid, level, dart, &path);
    for (size_t k = 0; k < GP_LENGTH(lists); k++) {
        gpyr_list_free(lists + k);
    }
    gpyr_path_free(&path);
    return status;
}

static gpyr_status ask_each_level(gpyr_context *context, void *pyramid) {
    for (int level = 1; level < gpyr_pyramid_level_count(pyramid); level++) {
        GP_TRY(ask(context, pyramid, level));
    }
    return GPYR_OK;
}

/* Contracts a spanning tree of the top level's edges. */
static gpyr_pyramid *contracted(gpyr_pyramid *pyramid) {
    const gpyr_map *top = gpyr_pyramid_map(pyramid, gpyr_pyramid_level_count(pyramid) - 1);
    gpyr_kernel *kernel = NULL;
    assert_ok(gpyr_kernel_create(test_context(), top, &kernel));
    assert_ok(gpyr_kernel_add_forest(test_context(), kernel, GPYR_CONTRACT, 1, NULL, NULL));
    assert_ok(gpyr_pyramid_push(test_context(), pyramid, kernel, "contracted"));
    gpyr_kernel_free(kernel);
    return pyramid;
}

static void fail_questions(gpyr_pyramid *pyramid) {
    fail_each_allocation(ask_each_level, pyramid);
    assert_ok(gpyr_pyramid_check(test_context(), pyramid));
    gpyr_pyramid_free(pyramid);
}

Test(failures, of_questions_in_each_scheme) {
    for (int k = 0; k < 2; k++) {
        gpyr_image *image = image_from_text(k ? "11|12" : "11111111111111111/11111111111111112");
        fail_questions(topological_of(image));
        fail_questions(k ? modeler_of(image) : contracted(modeler_of(image)));
        gpyr_image_free(image);
    }
}

/* The first question makes an index that the pyramid keeps, so each run needs its own pyramid. */
static gpyr_status build_and_ask(gpyr_context *context, void *shapes) {
    gpyr_pyramid *pyramid = NULL;
    assert_ok(gpyr_modeler_build_from_shapes(test_context(), shapes, &pyramid));
    const gpyr_status status = ask_each_level(context, contracted(pyramid));
    assert_ok(ask_each_level(test_context(), pyramid));
    gpyr_pyramid_free(pyramid);
    return status;
}

Test(failures, of_questions_about_polygons) {
    const gpyr_ring ring = {(gpyr_point[]){{0, 0, 0}, {2, 0, 0}, {0, 1.7, 0}}, 3};
    gpyr_shapes shapes = {
        .items = &(gpyr_shape){&ring, 1, 1, 0}, .count = 1, .width = 2, .height = 2};
    fail_each_allocation(build_and_ask, &shapes);
}
