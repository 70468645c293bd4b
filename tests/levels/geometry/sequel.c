/* Levels pushed above modelers and topological maps, against their connecting walks and pixels. */
#include "tests/support/stacks.h"

#include "levels/geometry/columns.h"

#include <gpyr/gpyr.h>
#include <math.h>

enum { MODELER, TILING, PLANE, SPACE, SOLID, KINDS };

static gpyr_pyramid *build(uint64_t *seed, int kind) {
    gpyr_image *image =
        random_image(seed, kind >= SPACE ? 3 : 2,
                     kind >= SPACE ? (int64_t[]){3, 3, 4} : (int64_t[]){7, 8}, 3, 60);
    gpyr_pyramid *pyramid = NULL;
    assert_ok(kind < PLANE || kind == SOLID
                  ? gpyr_modeler_build(test_context(), image, &pyramid)
                  : gpyr_topological_build(test_context(), image, NULL, &pyramid));
    gpyr_image_free(image);
    if (kind == TILING) {
        gpyr_editor *editor = NULL;
        assert_ok(gpyr_editor_open(test_context(), pyramid, &editor));
        GPYR_FOR_EACH_DART (dart, gpyr_pyramid_map(pyramid, 3)) {
            const gpyr_point at = gp_vertex_point(pyramid, 3, dart);
            if (gpyr_editor_move_vertex(test_context(), editor, at,
                                        (gpyr_point){at.x + 0.0625, at.y + 0.0625, 0}) == GPYR_OK) {
                break;
            }
        }
        assert_ok(gpyr_editor_close(test_context(), editor));
    }
    return pyramid;
}

/* Some cells of each dimension, but none whose going would leave no regions. */
static gpyr_status push_tame(gpyr_context *context, uint64_t *seed, gpyr_pyramid *pyramid) {
    const int top = pyramid->count - 1, n = gpyr_pyramid_dimension(pyramid);
    const gpyr_map *map = gp_top(pyramid)->map;
    gpyr_kernel *kernel = NULL;
    assert_ok(gpyr_kernel_create(test_context(), map, &kernel));
    for (int64_t k = 0; k < map->count / (n == 2 ? 8 : 40); k++) {
        const gpyr_dart dart = random_below(seed, map->limit);
        const bool removes = random_below(seed, 4) > 0;
        const int i = removes ? (int)random_below(seed, n) : 1;
        if (gp_has(map, dart) &&
            (!removes || i < n - 1 ||
             (gpyr_pyramid_dart_region(pyramid, top, dart) > 0 &&
              gpyr_pyramid_dart_region(pyramid, top, gp_alpha(map, n, dart)) > 0))) {
            (void)gpyr_kernel_add(test_context(), kernel, removes ? GPYR_REMOVE : GPYR_CONTRACT, i,
                                  dart);
        }
    }
    const gpyr_status status = gpyr_pyramid_push(context, pyramid, kernel, "more");
    gpyr_kernel_free(kernel);
    return status;
}

static bool same_point(gpyr_point a, gpyr_point b) {
    return a.x == b.x && a.y == b.y && a.z == b.z;
}

static void assert_edges_meet(const gpyr_pyramid *pyramid, int level) {
    const gpyr_map *map = gpyr_pyramid_map(pyramid, level);
    gpyr_path path = {0};
    GPYR_FOR_EACH_DART (dart, map) {
        const gpyr_point at = gp_vertex_point(pyramid, level, dart);
        for (int i = 0; i <= map->dimension; i++) {
            const gpyr_dart other = gp_alpha(map, i, dart);
            require(i == 0 || same_point(at, gp_vertex_point(pyramid, level, other)));
            require(i == map->dimension || gpyr_pyramid_dart_region(pyramid, level, dart) ==
                                               gpyr_pyramid_dart_region(pyramid, level, other));
        }
        const gpyr_status status =
            gpyr_pyramid_edge_path(test_context(), pyramid, level, dart, &path);
        require(map->dimension == 3 || (status == GPYR_OK && path.count >= 2));
        require(path.count == 0 ||
                (same_point(path.points[0], at) &&
                 same_point(path.points[path.count - 1],
                            gp_vertex_point(pyramid, level, gp_alpha(map, 0, dart)))));
    }
    gpyr_path_free(&path);
}

static void add_areas(const gpyr_pyramid *pyramid, int level, int64_t region, double *area) {
    gpyr_polygons *polygons = NULL;
    assert_ok(gpyr_polygons_create(test_context(), pyramid, level, &polygons));
    const gpyr_polygon *polygon = gpyr_polygons_get(polygons, region);
    for (const gpyr_ring *ring = polygon->rings; ring < polygon->rings + polygon->ring_count;
         ring++) {
        for (int64_t k = 0; k < ring->count; k++) {
            const gpyr_point a = ring->points[k], b = ring->points[(k + 1) % ring->count];
            *area += (a.x * b.y - a.y * b.x) / 2;
        }
    }
    gpyr_polygons_free(polygons);
}

/* A region has the label of its first pixel, and the pixels and the area of its parts. */
static void assert_unions(const gpyr_pyramid *pyramid, int level) {
    gpyr_image *image = NULL, *labels = NULL;
    gpyr_list pixels = {0};
    gpyr_regions *table = NULL;
    assert_ok(gpyr_pyramid_draw(test_context(), pyramid, level, &image));
    assert_ok(gpyr_pyramid_draw(test_context(), pyramid, 0, &labels));
    assert_ok(gpyr_regions_create(test_context(), pyramid, level, &table));
    for (int64_t region = 1; region <= gpyr_regions_count(table); region++) {
        assert_ok(gpyr_pyramid_region_pixels(test_context(), pyramid, level, region, &pixels));
        require(pixels.count == gpyr_regions_get(table, region)->size);
        bool counted[64] = {0};
        double area = 0, parts = 0;
        for (int64_t k = 0; k < pixels.count; k++) {
            const int64_t part = gpyr_pyramid_pixel_region(pyramid, 3, pixels.items[k]);
            require(gpyr_image_sample(image, pixels.items[k], 0) ==
                    (double)gpyr_regions_get(table, region)->label);
            require(pyramid->levels[3].downward ||
                    gpyr_image_sample(image, pixels.items[k], 0) ==
                        gpyr_image_sample(labels, pixels.items[0], 0));
            if (!counted[part] && gpyr_pyramid_dimension(pyramid) == 2) {
                add_areas(pyramid, 3, part, &parts);
            }
            counted[part] = true;
        }
        if (gpyr_pyramid_dimension(pyramid) == 2) {
            add_areas(pyramid, level, region, &area);
        }
        require(fabs(area - parts) < 1e-9);
    }
    gpyr_regions_free(table);
    gpyr_list_free(&pixels);
    gpyr_image_free(labels);
    gpyr_image_free(image);
}

static void assert_equal(const gpyr_pyramid *a, const gpyr_pyramid *b) {
    bool equal = false;
    assert_ok(gpyr_pyramid_equal(test_context(), a, b, &equal));
    cr_assert(equal, "%s", gpyr_context_message(test_context()));
}

static gpyr_pyramid *reloaded(const gpyr_pyramid *pyramid) {
    gpyr_pyramid *loaded = NULL;
    assert_ok(gpyr_pyramid_save(test_context(), pyramid, scratch_path("p.h5")));
    assert_ok(gpyr_pyramid_load(test_context(), scratch_path("p.h5"), NULL, &loaded));
    assert_equal(pyramid, loaded);
    return loaded;
}

Test(sequel, every_scheme_can_be_continued_and_popped_again) {
    for (uint64_t round = 0; round < 6 * KINDS; round++) {
        uint64_t seed = round;
        gpyr_pyramid *original = build(&seed, (int)(round % KINDS)), *pyramid = reloaded(original);
        for (int level = 4; level < 7; level++) {
            assert_ok(push_tame(test_context(), &seed, pyramid));
            assert_edges_meet(pyramid, level);
            assert_unions(pyramid, level);
        }
        cr_assert_leq(gpyr_pyramid_region_count(pyramid, 6), gpyr_pyramid_region_count(pyramid, 3));
        gpyr_pyramid *loaded = reloaded(pyramid);
        assert_ok(gpyr_pyramid_check(test_context(), loaded));
        assert_ok(gpyr_export(test_context(), loaded,
                              scratch_path(round % KINDS >= SPACE ? "p.ply" : "p.svg"), NULL));
        gpyr_editor *editor = NULL;
        assert_fails(gpyr_editor_open(test_context(), loaded, &editor), GPYR_ERROR_PRECONDITION,
                     "pop");
        for (int level = 6; level > 3; level--) {
            assert_ok(gpyr_pyramid_pop(test_context(), loaded));
        }
        assert_fails(gpyr_pyramid_pop(test_context(), loaded), GPYR_ERROR_ARGUMENT, "fixes");
        assert_equal(loaded, original);
        assert_ok(gpyr_editor_open(test_context(), loaded, &editor));
        assert_fails(push_tame(test_context(), &seed, loaded), GPYR_ERROR_PRECONDITION, "editor");
        gpyr_pyramid_free(loaded);
        gpyr_pyramid_free(pyramid);
        gpyr_pyramid_free(original);
    }
}

Test(sequel, a_level_that_merges_with_the_outside_has_points_but_no_regions) {
    uint64_t seed = 1;
    gpyr_pyramid *pyramid = build(&seed, MODELER);
    gpyr_kernel *kernel = NULL;
    assert_ok(gpyr_kernel_create(test_context(), gp_top(pyramid)->map, &kernel));
    assert_ok(gpyr_kernel_add_forest(test_context(), kernel, GPYR_REMOVE, 1, NULL, NULL));
    assert_ok(gpyr_pyramid_push(test_context(), pyramid, kernel, NULL));
    gpyr_kernel_free(kernel);
    gpyr_pyramid *loaded = reloaded(pyramid);
    cr_assert_eq(gpyr_pyramid_region_count(loaded, 4), GPYR_NONE);
    assert_edges_meet(loaded, 4);
    for (const char *const *name = (const char *[]){"a.npy", "a.geojson", NULL}; *name; name++) {
        assert_fails(gpyr_export(test_context(), loaded, scratch_path(*name), NULL),
                     GPYR_ERROR_PRECONDITION, "with the outside");
    }
    gpyr_pyramid_free(loaded);
    gpyr_pyramid_free(pyramid);
}

static gpyr_status continue_and_ask(gpyr_context *context, void *user) {
    gpyr_pyramid *pyramid = user;
    uint64_t seed = 3;
    const gpyr_status pushed = push_tame(context, &seed, pyramid);
    require(pushed == GPYR_OK || (pyramid->count == 4 && !pyramid->sequel));
    GP_TRY(pushed);
    gpyr_polygons *polygons = NULL;
    gp_columns columns = {0};
    gpyr_status status = gpyr_polygons_create(context, pyramid, 4, &polygons);
    status = status == GPYR_OK ? gp_region_columns(context, pyramid, 4, &columns) : status;
    if (status == GPYR_OK) {
        const int64_t *value =
            gp_column_value(columns.items, gpyr_pyramid_pixel_region(pyramid, 4, 0));
        require(columns.count == 1 && value && *value == 7);
    }
    gp_columns_release(&columns);
    gpyr_polygons_free(polygons);
    GP_TRY(gpyr_pyramid_pop(context, pyramid));
    return status;
}

Test(sequel, fails_cleanly) {
    uint64_t seed = 2;
    gpyr_pyramid *pyramid = build(&seed, PLANE);
    const gpyr_attribute_spec spec = {"a", 2, GPYR_INT64, .reducer = GPYR_REDUCE_SUM};
    assert_ok(gpyr_pyramid_add_attribute(test_context(), pyramid, 3, &spec));
    gpyr_dart dart = 0;
    while (gpyr_pyramid_dart_region(pyramid, 3, dart) != 1) {
        dart++;
    }
    assert_ok(gpyr_attribute_set(test_context(), gpyr_pyramid_edit_attribute(pyramid, 3, "a"), dart,
                                 &(int64_t){7}));
    assert_ok(continue_and_ask(test_context(), pyramid)); /* so that the levels have room */
    fail_each_allocation(continue_and_ask, pyramid);
    gpyr_pyramid_free(pyramid);
}
