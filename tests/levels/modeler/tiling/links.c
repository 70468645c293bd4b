/* Windows, ancestors and walks across the steps that were made downward. */
#include "tests/support/shapes.h"

#include <gpyr/edit.h>
#include <gpyr/regions.h>
#include <gpyr/storage.h>
#include <gpyr/walk.h>
#include <math.h>

static bool holds(const gpyr_list *list, int64_t item) {
    for (int64_t k = 0; k < list->count; k++) {
        if (list->items[k] == item) {
            return true;
        }
    }
    return false;
}

static gpyr_dart least_of_cell(const gpyr_pyramid *pyramid, int level, int i, gpyr_dart dart) {
    gpyr_list cell = {0};
    assert_ok(gpyr_pyramid_window(test_context(), pyramid, level, i, dart, level, &cell));
    dart = cell.items[0];
    gpyr_list_free(&cell);
    return dart;
}

static gpyr_point place(const gpyr_pyramid *pyramid, int level, gpyr_dart dart) {
    gpyr_point at;
    assert_ok(gpyr_pyramid_vertex(test_context(), pyramid, level, dart, &at));
    return at;
}

/* Each polygon's pixels, by its field, by the list and by the table. */
static void check_polygons(const gpyr_pyramid *pyramid, int level) {
    gpyr_context *context = test_context();
    const int64_t *shape = gpyr_pyramid_layout(pyramid)->shape;
    gpyr_list pixels = {0}, field = {0};
    gpyr_regions *table = NULL;
    assert_ok(gpyr_regions_create(context, pyramid, level, &table));
    for (int64_t polygon = 1; polygon <= gpyr_pyramid_region_count(pyramid, level); polygon++) {
        assert_ok(gpyr_pyramid_region_pixels(context, pyramid, level, polygon, &pixels));
        int64_t count = 0;
        for (int64_t pixel = 0; pixel < shape[0] * shape[1]; pixel++) {
            if (gpyr_pyramid_pixel_region(pyramid, level, pixel) == polygon) {
                require(count < pixels.count && pixels.items[count++] == pixel);
            }
        }
        const gpyr_region *row = gpyr_regions_get(table, polygon);
        require(count == pixels.count && row->size == count && row->parent != polygon);
        require(count == 0 || (row->start[0] == pixels.items[0] / shape[1] &&
                               row->stop[0] == pixels.items[count - 1] / shape[1] + 1));
        gpyr_dart dart = 0;
        while (gpyr_pyramid_dart_region(pyramid, level, dart) != polygon) {
            dart++;
        }
        assert_ok(gpyr_pyramid_receptive_field(context, pyramid, level, 2, dart, &field));
        require(field.count == count);
        for (int64_t k = 0; k < count; k++) {
            const gpyr_point corner = place(pyramid, 0, field.items[k]);
            require((int64_t)corner.y * shape[1] + (int64_t)corner.x == pixels.items[k]);
        }
    }
    gpyr_regions_free(table);
    gpyr_list_free(&pixels);
    gpyr_list_free(&field);
}

/* An edge has as many linels as its pointels are apart, and its walks move by involutions. */
static void check_edges(const gpyr_pyramid *pyramid, int level) {
    gpyr_context *context = test_context();
    const gpyr_map *map = gpyr_pyramid_map(pyramid, level), *grid = gpyr_pyramid_map(pyramid, 0);
    gpyr_list list = {0};
    GPYR_FOR_EACH_DART (dart, map) {
        const gpyr_point a = place(pyramid, level, dart);
        const gpyr_point b = place(pyramid, level, gpyr_map_alpha(map, 0, dart));
        const gpyr_point p = {ceil(a.x - 0.5), ceil(a.y - 0.5), 0};
        const double length = fabs(ceil(b.x - 0.5) - p.x) + fabs(ceil(b.y - 0.5) - p.y);
        assert_ok(gpyr_pyramid_receptive_field(context, pyramid, level, 1, dart, &list));
        require((double)list.count == length);
        assert_ok(gpyr_pyramid_receptive_field(context, pyramid, level, 0, dart, &list));
        require(list.count == 1 && place(pyramid, 0, list.items[0]).x == p.x &&
                place(pyramid, 0, list.items[0]).y == p.y);
        assert_ok(gpyr_pyramid_receptive_field(context, pyramid, level, GPYR_DART, dart, &list));
        require((list.count > 0) == (length > 0));
        for (int i = 0; i <= 2; i++) {
            assert_ok(gpyr_pyramid_walk(context, pyramid, level, i, dart, 1, &list));
            assert_ok(gpyr_pyramid_walk(context, pyramid, level, i, dart, 0, &list));
            require((list.count > 0) == (length > 0));
            for (int64_t k = 1; k < list.count; k++) {
                require(gpyr_map_alpha(grid, 0, list.items[k - 1]) == list.items[k] ||
                        gpyr_map_alpha(grid, 1, list.items[k - 1]) == list.items[k] ||
                        gpyr_map_alpha(grid, 2, list.items[k - 1]) == list.items[k]);
            }
            const gpyr_dart end =
                gpyr_pyramid_link(pyramid, level, gpyr_map_alpha(map, i, dart), 0);
            require(list.count == 0 || end == GPYR_NONE || list.items[list.count - 1] == end);
        }
    }
    gpyr_list_free(&list);
}

/* What is in a window has an ancestor, and what has an ancestor is in its window. */
static void check_both_ways(const gpyr_pyramid *pyramid, int low, int high, int i) {
    gpyr_context *context = test_context();
    gpyr_list darts = {0}, items = {0}, starts = {0}, one = {0};
    assert_ok(gpyr_list_push(context, &starts, 0));
    GPYR_FOR_EACH_DART (dart, gpyr_pyramid_map(pyramid, high)) {
        if (least_of_cell(pyramid, high, i, dart) == dart) {
            assert_ok(gpyr_list_push(context, &darts, dart));
            assert_ok(gpyr_pyramid_window(context, pyramid, high, i, dart, low, &one));
            for (int64_t k = 0; k < one.count; k++) {
                assert_ok(gpyr_list_push(context, &items, one.items[k]));
            }
            assert_ok(gpyr_list_push(context, &starts, items.count));
        }
    }
    gpyr_list_free(&one);
    GPYR_FOR_EACH_DART (dart, gpyr_pyramid_map(pyramid, low)) {
        gpyr_dart above = GPYR_NONE;
        assert_ok(gpyr_pyramid_ancestor(context, pyramid, low, i, dart, high, &above));
        if (above == GPYR_NONE && high > GPYR_LEVEL_EUCLIDEAN) {
            /* Of the cells that share it, the one that was chosen may have gone since. */
            gpyr_dart chosen = GPYR_NONE;
            assert_ok(gpyr_pyramid_ancestor(context, pyramid, low, i, dart, 3, &chosen));
            require(gpyr_pyramid_link(pyramid, 3, chosen, high) == GPYR_NONE);
            continue;
        }
        gpyr_list window = items;
        if (above != GPYR_NONE) {
            above = least_of_cell(pyramid, high, i, above);
            int64_t k = 0;
            while (darts.items[k] != above) {
                k++;
            }
            window.items += starts.items[k];
            window.count = starts.items[k + 1] - starts.items[k];
        }
        require(holds(&window, least_of_cell(pyramid, low, i, dart)) == (above != GPYR_NONE));
    }
    gpyr_list_free(&darts);
    gpyr_list_free(&items);
    gpyr_list_free(&starts);
}

static void check_links(const gpyr_pyramid *pyramid) {
    for (int high = GPYR_LEVEL_ANALYTICAL; high <= GPYR_LEVEL_EUCLIDEAN; high++) {
        check_polygons(pyramid, high);
        check_edges(pyramid, high);
        for (int k = 0; k < 4 * high; k++) {
            check_both_ways(pyramid, k / 4, high, k % 4 - 1);
        }
    }
}

Test(links, hold_on_random_tilings) {
    uint64_t seed = 5;
    for (int round = 0; round < ROUNDS(12); round++) {
        sketch it;
        if (round % 2) {
            sketch_cuts(&it, &seed, 0);
        } else {
            sketch_triangles(&it, &seed);
        }
        gpyr_pyramid *pyramid = NULL;
        assert_ok(gpyr_modeler_build_from_shapes(test_context(), &it.shapes, &pyramid));
        check_links(pyramid);
        gpyr_pyramid_free(pyramid);
    }
}

/* A polygon in two pieces, one with a hole, and three without a pixel. */
#define AWKWARD                                                                                    \
    "1: 0.2,0.2 2,0.2 2,0.9 4,0.9 4,0.2 5.8,0.2 5.8,1.8 4,1.8 4,1.1 2,1.1 2,1.8 0.2,1.8;"          \
    "2: 1,2 5,2 5,6 1,6 / 2,3 4,3 4,5 2,5; 3: 5.9,3 6.1,3 6.1,3.1 6,3.2; 4: 6.6,1 6.7,1 6.7,5;"    \
    "5: 0.1,3 0.2,3 0.2,3.1"

Test(links, hold_on_polygons_with_scattered_pixels_or_none) {
    gpyr_pyramid *pyramid = build_text(7, 7, AWKWARD);
    cr_assert_gt(gpyr_pyramid_region_count(pyramid, 3), gpyr_pyramid_region_count(pyramid, 1));
    check_links(pyramid);
    gpyr_pyramid_free(pyramid);
}

/* Merging polygons 1 and 2 above the tiling, in a file too. */
Test(links, reach_the_pixels_from_a_level_that_was_pushed) {
    gpyr_context *context = test_context();
    gpyr_pyramid *built = build_text(7, 7, AWKWARD), *pyramid = NULL;
    const gpyr_map *top = gpyr_pyramid_map(built, GPYR_LEVEL_EUCLIDEAN);
    gpyr_kernel *kernel = NULL;
    assert_ok(gpyr_kernel_create(context, top, &kernel));
    GPYR_FOR_EACH_DART (dart, top) {
        if (gpyr_pyramid_dart_region(built, 3, dart) == 1 &&
            gpyr_pyramid_dart_region(built, 3, dart ^ 1) == 2) {
            assert_ok(gpyr_kernel_add(context, kernel, GPYR_REMOVE, 1, dart));
            break;
        }
    }
    cr_assert_eq(gpyr_kernel_dart_count(kernel), 4);
    assert_ok(gpyr_pyramid_push(context, built, kernel, "merged"));
    assert_ok(gpyr_pyramid_save(context, built, scratch_path("pushed.h5")));
    assert_ok(gpyr_pyramid_load(context, scratch_path("pushed.h5"), NULL, &pyramid));
    check_links(pyramid);
    check_polygons(pyramid, 4);
    for (int i = 0; i <= 2; i++) {
        check_both_ways(pyramid, 0, 4, i == 2 ? GPYR_DART : i);
    }
    gpyr_kernel_free(kernel);
    gpyr_pyramid_free(built);
    gpyr_pyramid_free(pyramid);
}

Test(links, follow_each_edit) {
    gpyr_context *context = test_context();
    gpyr_image *image = image_from_text("1122/1122/1122");
    gpyr_pyramid *pyramid = NULL;
    assert_ok(gpyr_modeler_build(context, image, &pyramid));
    const gpyr_point places[] = {{2, 0, 0}, {0.1, 0, 0}, {3.7, 0, 0}};
    for (int k = 0; k < 2; k++) {
        gpyr_editor *editor = NULL;
        assert_ok(gpyr_editor_open(context, pyramid, &editor));
        assert_ok(gpyr_editor_move_vertex(context, editor, places[k], places[k + 1]));
        assert_ok(gpyr_editor_close(context, editor));
        check_links(pyramid);
    }
    gpyr_pyramid_free(pyramid);
    gpyr_image_free(image);
}

Test(links, many_ancestors_are_in_the_regions_of_their_darts) {
    uint64_t seed = 9;
    gpyr_image *image = random_image(&seed, 2, (const int64_t[]){30, 30}, 3, 95);
    gpyr_pyramid *pyramid = NULL;
    gpyr_list darts = {0}, found = {0};
    assert_ok(gpyr_modeler_build(test_context(), image, &pyramid));
    GPYR_FOR_EACH_DART (dart, gpyr_pyramid_map(pyramid, 0)) {
        assert_ok(gpyr_list_push(test_context(), &darts, dart));
        assert_ok(gpyr_list_push(test_context(), &found, 0));
    }
    assert_ok(gpyr_pyramid_ancestors(test_context(), pyramid, 0, 2, &darts, 3, found.items));
    for (int64_t k = 0; k < darts.count; k++) {
        require(gpyr_pyramid_dart_region(pyramid, 3, found.items[k]) ==
                gpyr_pyramid_dart_region(pyramid, 0, darts.items[k]));
    }
    for (int64_t k = 0; k < darts.count; k++) {
        const gpyr_dart link = gpyr_pyramid_link(pyramid, 0, darts.items[k], 3);
        require(link == GPYR_NONE || link == found.items[k]);
    }
    gpyr_list_free(&darts);
    gpyr_list_free(&found);
    gpyr_pyramid_free(pyramid);
    gpyr_image_free(image);
}

static gpyr_status ask(gpyr_context *context, void *user) {
    gpyr_pyramid *pyramid = NULL;
    gpyr_list items = {0};
    gpyr_dart darts[] = {0, 1}, found[2];
    gpyr_status status = gpyr_modeler_build_from_shapes(context, user, &pyramid);
    for (int i = GPYR_DART; status == GPYR_OK && i <= 2; i++) {
        status = gpyr_pyramid_window(context, pyramid, 3, i, 0, 0, &items);
        if (status == GPYR_OK) {
            status =
                gpyr_pyramid_ancestors(context, pyramid, 0, i, &(gpyr_list){darts, 2, 0}, 3, found);
        }
    }
    if (status == GPYR_OK) {
        status = gpyr_pyramid_walk(context, pyramid, 3, 0, 0, 0, &items);
    }
    gpyr_list_free(&items);
    gpyr_pyramid_free(pyramid);
    return status;
}

Test(links, any_allocation_may_fail) {
    sketch it;
    sketch_text(&it, 3, 3, "1: 0.7,0.6 2.6,0.8 2,2.4");
    fail_each_allocation(ask, &it.shapes);
}
