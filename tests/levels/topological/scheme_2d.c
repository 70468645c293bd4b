/* The 2D topological map, against the reference route and counts made elsewhere. */
#include "tests/support/planes.h"

#include <math.h>

static void assert_counts(const gpyr_pyramid *pyramid, int level, int64_t vertices, int64_t edges,
                          int64_t faces) {
    int64_t cells[3] = {0};
    assert_ok(gpyr_pyramid_count_cells(test_context(), pyramid, level, cells));
    if (cells[0] != vertices || cells[1] != edges || cells[2] != faces) {
        cr_assert_fail("level %d has the cells %" PRId64 ", %" PRId64 ", %" PRId64, level, cells[0],
                       cells[1], cells[2]);
    }
    require(gpyr_map_dart_count(gpyr_pyramid_map(pyramid, level)) == 4 * edges);
}

/* An isomorphism, and the one that the links give. */
static void assert_same_level(const gpyr_pyramid *fast, const gpyr_pyramid *by_kernels, int level) {
    const gpyr_map *map = gpyr_pyramid_map(fast, level);
    const gpyr_map *reference = gpyr_pyramid_map(by_kernels, level);
    gpyr_map *copy = NULL;
    gpyr_list origin = {0};
    assert_ok(gpyr_map_copy(test_context(), map, &copy, &origin));
    require(gpyr_map_equal(copy, reference));
    for (gpyr_dart dart = 0; dart < origin.count; dart++) {
        require(gpyr_pyramid_link(fast, level, origin.items[dart], 0) ==
                gpyr_pyramid_link(by_kernels, level, dart, 0));
        /* A copy need not ask the map, so ask it here. */
        for (int i = 0; i <= 2; i++) {
            require(gpyr_map_alpha(map, i, origin.items[dart]) ==
                    origin.items[gpyr_map_alpha(reference, i, dart)]);
        }
        require(gpyr_map_next_dart(map, dart ? origin.items[dart - 1] : GPYR_NONE) ==
                origin.items[dart]);
    }
    int64_t cells[3] = {0};
    assert_ok(gpyr_map_count_cells(test_context(), reference, cells));
    assert_counts(fast, level, cells[0], cells[1], cells[2]);
    gpyr_list_free(&origin);
    gpyr_map_free(copy);
}

static void assert_routes_agree(const gpyr_image *image) {
    gpyr_pyramid *by_kernels = NULL;
    assert_ok(gpyr_topological_build_plain(test_context(), image, &by_kernels));
    for (int top = 1; top <= 3; top++) {
        gpyr_pyramid *fast = NULL;
        assert_ok(gpyr_topological_build(test_context(), image,
                                         &(gpyr_topological_options){.top_level = top}, &fast));
        require(gpyr_pyramid_level_count(fast) == top + 1);
        for (int level = top == 3 ? 1 : top; level <= top; level++) {
            assert_same_level(fast, by_kernels, level);
            assert_draws(fast, level, image);
        }
        assert_ok(gp_pyramid_validate(test_context(), fast, top == 3));
        gpyr_pyramid_free(fast);
    }
    gpyr_pyramid_free(by_kernels);
}

Test(topological, routes_agree_on_every_3_by_3_image) {
    for_each_3_by_3(assert_routes_agree);
}

Test(topological, routes_agree_on_random_images) {
    for_random_images(200, 12, assert_routes_agree);
    for_random_images(12, 80, assert_routes_agree);
}

/* Long fingers, so that one edge crosses the seams again and again. */
static int64_t comb(int64_t x, int64_t y, int64_t height) {
    return x > 0 && x < 40 && y > 0 && y < height - 1 && (x % 2 || y == (x % 4 ? 1 : height - 2))
               ? 9
               : blob_label(x, y, 45) * (x > 45);
}

Test(topological, routes_agree_across_slabs) {
    gpyr_image *image = image_of(7000, 40, comb, 40);
    assert_routes_agree(image);
    gpyr_image_free(image);
}

Test(topological, counts_of_real_images) {
    static const struct {
        const char *name;
        int64_t regions, faces, cells[3][2];
    } files[] = {
        {"labels/bsds500_2018_gt1_u16.png", 106, 200, {{8453, 8465}, {3106, 3118}, {110, 122}}},
        {"labels/stardist_nuclei_u16.png", 142, 232, {{13587, 13639}, {6726, 6778}, {163, 215}}},
        {"labels/stardist_nuclei_u16.tif", 142, 232, {{13587, 13639}, {6726, 6778}, {163, 215}}},
        {"labels/voc_style_palette.png", 72, 78, {{5509, 5575}, {1789, 1855}, {100, 166}}},
        {"labels/voc_style_i32.npy", 72, 78, {{5509, 5575}, {1789, 1855}, {100, 166}}},
        {"labels/corine_landcover_geotiff.tif",
         643,
         718,
         {{21721, 22289}, {13045, 13613}, {905, 1473}}}};
    for (size_t i = 0; i < GP_LENGTH(files); i++) {
        gpyr_image *image = data_image(files[i].name);
        const int64_t height = image->layout.shape[0];
        const int64_t width = image->layout.shape[1];
        gpyr_pyramid *pyramids[] = {topological_of(image), modeler_of(image)};
        for (int k = 0; k < 2; k++) {
            cr_assert_eq(gpyr_pyramid_region_count(pyramids[k], 3), files[i].regions);
            assert_counts(pyramids[k], 0, (width + 1) * (height + 1),
                          2 * width * height + width + height, width * height + 1);
            for (int level = 1; level <= (k == 0 ? 3 : 1); level++) {
                const int64_t *cells = files[i].cells[level - 1];
                assert_counts(pyramids[k], level, cells[0], cells[1], files[i].faces);
            }
            assert_ok(gpyr_pyramid_check(test_context(), pyramids[k]));
            gpyr_pyramid_free(pyramids[k]);
        }
        gpyr_image_free(image);
    }
}

/* The image flipped along x, flipped along y, transposed, and enlarged, as `how` has bits. */
static gpyr_image *transformed(const gpyr_image *image, unsigned how) {
    const int64_t *shape = image->layout.shape;
    const int64_t factor = how & 8 ? 3 : 1;
    const int swap = how & 4 ? 1 : 0;
    const gpyr_layout layout = {2, {factor * shape[swap], factor * shape[!swap]}, GPYR_UINT8, 1};
    gpyr_image *result = NULL;
    assert_ok(gpyr_image_create(test_context(), &layout, &result));
    for (int64_t pixel = 0; pixel < result->pixels; pixel++) {
        const int64_t at[2] = {pixel / layout.shape[1] / factor, pixel % layout.shape[1] / factor};
        const int64_t y = how & 2 ? shape[0] - 1 - at[swap] : at[swap];
        const int64_t x = how & 1 ? shape[1] - 1 - at[!swap] : at[!swap];
        ((uint8_t *)result->samples)[pixel] =
            (uint8_t)gp_integer_get(image->layout.type, image->samples, y * shape[1] + x);
    }
    return result;
}

static void assert_invariant(const gpyr_image *image) {
    gpyr_pyramid *pyramid = topological_of(image);
    for (unsigned how = 1; how <= 8; how++) {
        gpyr_image *other_image = transformed(image, how);
        gpyr_pyramid *other = topological_of(other_image);
        require(are_isomorphic(gpyr_pyramid_map(pyramid, 3), gpyr_pyramid_map(other, 3)));
        gpyr_pyramid_free(other);
        gpyr_image_free(other_image);
    }
    gpyr_pyramid_free(pyramid);
}

Test(topological, flipping_transposing_and_enlarging_keep_the_top_level) {
    for_random_images(60, 14, assert_invariant);
}

/* The path of each edge joins its two vertices and turns at each point between. */
static void assert_paths(const gpyr_image *image) {
    gpyr_pyramid *pyramid = topological_of(image);
    gpyr_path path = {0};
    for (int level = 0; level <= 3; level++) {
        const gpyr_map *map = gpyr_pyramid_map(pyramid, level);
        double length = 0;
        GPYR_FOR_EACH_DART (dart, map) {
            assert_ok(gpyr_pyramid_edge_path(test_context(), pyramid, level, dart, &path));
            for (int end = 0; end < 2; end++) {
                gpyr_point vertex;
                assert_ok(gpyr_pyramid_vertex(test_context(), pyramid, level,
                                              end ? gpyr_map_alpha(map, 0, dart) : dart, &vertex));
                const gpyr_point point = path.points[end * (path.count - 1)];
                require(vertex.x == point.x && vertex.y == point.y && vertex.z == 0);
            }
            for (const gpyr_point *at = path.points + 1; at < path.points + path.count; at++) {
                require((at->x == at[-1].x) != (at->y == at[-1].y));
                require(at == path.points + 1 || (at->x != at[-2].x && at->y != at[-2].y));
                length += fabs(at->x - at[-1].x) + fabs(at->y - at[-1].y);
            }
            require(level == 3 || path.count == 2);
            require(gpyr_pyramid_dart_region(pyramid, level, dart) ==
                    gpyr_pyramid_dart_region(pyramid, level, gpyr_map_alpha(map, 0, dart)));
        }
        require(length == 4.0 * (double)edge_count(pyramid, level > 0));
    }
    gpyr_path_free(&path);
    gpyr_pyramid_free(pyramid);
}

Test(topological, paths_follow_the_borders) {
    for_random_images(30, 12, assert_paths);
}

Test(topological, a_closed_curve_keeps_its_first_pointel) {
    gpyr_image *image = image_from_text("1111/1101/1001/1111");
    gpyr_pyramid *pyramid = topological_of(image);
    assert_counts(pyramid, 3, 2, 2, 4);
    gpyr_point vertex;
    assert_ok(gpyr_pyramid_vertex(test_context(), pyramid, 3, 4, &vertex));
    cr_assert(vertex.x == 2 && vertex.y == 1);
    gpyr_pyramid_free(pyramid);
    gpyr_image_free(image);
}
