/* The rules of <gpyr/context.h> for a level, dart, dimension or region that does not exist. */
#include "tests/support/support.h"

#include <gpyr/gpyr.h>

static const int64_t absent[] = {-2, 1000000, INT64_C(1) << 32, INT64_MIN, INT64_MAX};
static const int absent_small[] = {-2, 100, INT32_MIN, INT32_MAX};
enum { ABSENT = sizeof absent / sizeof *absent, SMALL = sizeof absent_small / sizeof(int) };

#define refuses(call) require((call) == GPYR_ERROR_ARGUMENT)

static void ask_for_id(const gpyr_pyramid *pyramid, int level, int64_t id) {
    const gpyr_map *map = gpyr_pyramid_map(pyramid, level);
    gpyr_list list = {0};
    gpyr_path path = {0};
    require(!gpyr_map_has_dart(map, id) && gpyr_map_alpha(map, 0, id) == GPYR_NONE);
    require(id < 0 || gpyr_map_next_dart(map, id) == GPYR_NONE);
    require(gpyr_pyramid_link(pyramid, level, id, 0) == GPYR_NONE);
    require(gpyr_pyramid_fate(pyramid, level, id).operation == GPYR_KEEP);
    require(gpyr_pyramid_dart_region(pyramid, level, id) == GPYR_NONE);
    require(gpyr_pyramid_pixel_region(pyramid, level, id) == GPYR_NONE);
    require(!gpyr_topological_is_fictive(pyramid, level, id));
    require(!gpyr_topological_intervoxel(pyramid, id, id, id).pointel);
    refuses(gpyr_map_cell(NULL, map, 0, id, &list));
    refuses(gpyr_map_orbit(NULL, map, GPYR_ALPHA(0), id, &list));
    refuses(gpyr_map_allows(NULL, map, GPYR_REMOVE, 0, id, &(bool){false}));
    refuses(gpyr_pyramid_vertex(NULL, pyramid, level, id, &(gpyr_point){0}));
    refuses(gpyr_pyramid_edge_path(NULL, pyramid, level, id, &path));
    refuses(gpyr_pyramid_region_pixels(NULL, pyramid, level, id, &list));
    refuses(gpyr_pyramid_walk(NULL, pyramid, level, 0, id, 0, &list));
    refuses(gpyr_pyramid_receptive_field(NULL, pyramid, level, 0, id, &list));
    refuses(gpyr_pyramid_ancestor(NULL, pyramid, level, 0, id, level, &(gpyr_dart){0}));
    refuses(gpyr_topological_triple(NULL, pyramid, level, id, &(gpyr_triple){0}));
    refuses(gpyr_modeler_edge_inequalities(NULL, pyramid, id, (gpyr_inequality[2]){0}));
    refuses(gpyr_modeler_vertex_inequalities(NULL, pyramid, id, (gpyr_inequality[4]){0}));
}

static void ask_for_level_or_dimension(const gpyr_pyramid *pyramid, int k) {
    const gpyr_map *base = gpyr_pyramid_map(pyramid, 0);
    const gpyr_dart dart = gpyr_map_next_dart(base, GPYR_NONE);
    gpyr_list list = {0};
    require(!gpyr_pyramid_map(pyramid, k) && !gpyr_pyramid_level_name(pyramid, k));
    require(gpyr_pyramid_link(pyramid, 0, dart, k) == GPYR_NONE);
    require(gpyr_pyramid_link(pyramid, k, dart, 0) == GPYR_NONE);
    require(gpyr_pyramid_fate(pyramid, k, dart).operation == GPYR_KEEP);
    require(gpyr_pyramid_region_count(pyramid, k) == GPYR_NONE);
    require(!gpyr_topological_is_fictive(pyramid, k, dart));
    require(gpyr_map_alpha(base, k, dart) == GPYR_NONE && !gpyr_map_attribute_at(base, k));
    require(!gpyr_rule_name(k) && !gpyr_experiment_name(k) && !gpyr_experiment_title(k));
    refuses(gpyr_map_cells(NULL, base, k, &list));
    refuses(gpyr_pyramid_count_cells(NULL, pyramid, k, (int64_t[4]){0}));
    refuses(gpyr_pyramid_window(NULL, pyramid, 0, k, dart, 0, &list));
    refuses(gpyr_pyramid_window(NULL, pyramid, 0, 0, dart, k, &list));
    refuses(gpyr_pyramid_draw(NULL, pyramid, k, &(gpyr_image *){NULL}));
    refuses(gpyr_irregular_draw_means(NULL, pyramid, k, &(gpyr_image *){NULL}));
    refuses(gpyr_regions_create(NULL, pyramid, k, &(gpyr_regions *){NULL}));
    refuses(gpyr_polygons_create(NULL, pyramid, k, &(gpyr_polygons *){NULL}));
}

static void ask_editor(gpyr_editor *editor, int64_t id) {
    gpyr_list list = {0};
    require(gpyr_editor_region_size(editor, id) == GPYR_NONE);
    require(gpyr_editor_region_label(editor, id) == 0 && gpyr_editor_marks(editor, id) == 0);
    require(gpyr_editor_outer_boundary(editor, id) == GPYR_NONE);
    require(gpyr_editor_parent(editor, id) == GPYR_NONE);
    require(gpyr_editor_phi(editor, id) == GPYR_NONE);
    require(gpyr_editor_face(editor, id).dart == GPYR_NONE);
    require(gpyr_editor_segment_length(editor, id) == GPYR_NONE);
    require(!gpyr_editor_contains(editor, id, (gpyr_point){0}));
    require(!gpyr_editor_are_neighbors(editor, 1, id, GPYR_NEIGHBOR_ANY));
    refuses(gpyr_editor_merge(NULL, editor, 1, id));
    refuses(gpyr_editor_split(NULL, editor, id, NULL, NULL, &list));
    refuses(gpyr_editor_paint_pixels(NULL, editor, &(gpyr_list){&id, 1, 0}, 1));
}

/* Frees the pyramid. */
static void ask(gpyr_pyramid *pyramid, bool editable) {
    for (int k = 0; k < SMALL; k++) {
        ask_for_level_or_dimension(pyramid, absent_small[k]);
    }
    for (int k = 0; k < ABSENT * gpyr_pyramid_level_count(pyramid); k++) {
        ask_for_id(pyramid, k / ABSENT, absent[k % ABSENT]);
    }
    gpyr_editor *editor = NULL;
    assert_ok(editable ? gpyr_editor_open(test_context(), pyramid, &editor) : GPYR_OK);
    for (int k = 0; editor && k < ABSENT; k++) {
        ask_editor(editor, absent[k]);
    }
    gpyr_pyramid_free(pyramid);
}

Test(absent, every_scheme_answers_alike) {
    gpyr_context *context = test_context();
    gpyr_pyramid *pyramid = NULL;
    for (int n = 2; n <= 3; n++) {
        gpyr_image *image = image_from_text(n == 2 ? "112/132" : "11/23|11/11");
        assert_ok(gpyr_topological_build(context, image, NULL, &pyramid));
        ask(pyramid, true);
        assert_ok(gpyr_irregular_build(context, image, NULL, &pyramid));
        ask(pyramid, false);
        if (n == 2) {
            assert_ok(gpyr_modeler_build(context, image, &pyramid));
            ask(pyramid, true);
        }
        gpyr_image_free(image);
    }
    const gpyr_ring ring = {(gpyr_point[]){{0.2, 0.1, 0}, {2.9, 0.3, 0}, {1, 2, 0}}, 3};
    const gpyr_shape triangle = {.rings = &ring, .ring_count = 1, .label = 1};
    const gpyr_shapes shapes = {.items = &triangle, .count = 1, .width = 3, .height = 2};
    assert_ok(gpyr_modeler_build_from_shapes(context, &shapes, &pyramid));
    ask(pyramid, true);
}
