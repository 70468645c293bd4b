/* Attributes through edits, and the numbers that closing gives. */
#include "tests/levels/edit/bench.h"

#include "gmap/attribute.h"
#include "levels/geometry/columns.h"

static const char *const names[] = {"0", "1", "2", "3"};

/* On every level and dimension, each cell has its place in the list of cells, plus 1. */
static gpyr_status number_cells(gpyr_context *context, gpyr_pyramid *pyramid, int lowest) {
    gpyr_list cells = {0};
    gpyr_status status = GPYR_OK;
    for (int k = 4 * lowest; status == GPYR_OK && k < 16; k++) {
        const gpyr_attribute_spec spec = {names[k % 4], k % 4, GPYR_INT64,
                                          .reducer = GPYR_REDUCE_SUM};
        if (spec.dimension > gpyr_pyramid_dimension(pyramid)) {
            continue;
        }
        status = gpyr_pyramid_add_attribute(context, pyramid, k / 4, &spec);
        if (status == GPYR_OK) {
            status = gpyr_map_cells(context, pyramid->levels[k / 4].map, k % 4, &cells);
        }
        for (int64_t cell = 0; status == GPYR_OK && cell < cells.count; cell++) {
            status =
                gpyr_attribute_set(context, gpyr_pyramid_edit_attribute(pyramid, k / 4, spec.name),
                                   cells.items[cell], &(int64_t){cell + 1});
        }
    }
    gpyr_list_free(&cells);
    return status;
}

static int64_t value_of(const gpyr_pyramid *pyramid, int level, int i, gpyr_dart dart) {
    const int64_t *value =
        gpyr_attribute_get(gpyr_map_attribute(pyramid->levels[level].map, names[i]), dart);
    return value ? *value : 0;
}

static int64_t total(const gpyr_pyramid *pyramid, int level, int i) {
    gpyr_list cells = {0};
    int64_t sum = 0;
    assert_ok(gpyr_map_cells(test_context(), pyramid->levels[level].map, i, &cells));
    for (int64_t k = 0; k < cells.count; k++) {
        sum += value_of(pyramid, level, i, cells.items[k]);
    }
    gpyr_list_free(&cells);
    return sum;
}

static int64_t pixel_value(const gpyr_pyramid *pyramid, int level, int64_t pixel) {
    gp_columns columns = {0};
    assert_ok(gp_region_columns(test_context(), pyramid, level, &columns));
    const int64_t *value =
        gp_column_value(columns.items, gpyr_pyramid_pixel_region(pyramid, level, pixel));
    const int64_t result = value ? *value : GPYR_NONE;
    gp_columns_release(&columns);
    return result;
}

static bench open_numbered(scheme kind, gpyr_image *image) {
    gpyr_pyramid *pyramid = NULL;
    assert_ok(build_with(test_context(), kind, image, &pyramid));
    gpyr_image_free(image);
    assert_ok(number_cells(test_context(), pyramid, 0));
    return open_pyramid(kind, pyramid);
}

static gpyr_status paint(gpyr_context *context, gpyr_editor *editor, int64_t x, int64_t y,
                         int64_t height, gpyr_label label) {
    return gpyr_editor_paint(context, editor, &(gpyr_box){x, y, 0, 1, height, 1}, label);
}

Test(attributes, sums_over_regions_are_kept_and_the_new_numbers_are_told) {
    for (uint64_t round = 0; round < 40; round++) {
        uint64_t seed = round;
        const int n = round % 4 >= 2 ? 3 : 2;
        bench it = open_numbered(
            round % 2 ? MODELER : TOPOLOGICAL,
            random_image(&seed, n, n == 3 ? (int64_t[]){2, 3, 4} : (int64_t[]){6, 7}, 3, 60));
        int64_t totals[4], ids[MOST_PIXELS];
        for (int level = 0; level < 4; level++) {
            totals[level] = total(it.pyramid, level, n);
        }
        for (int k = 0; k < 4; k++) {
            edit_at_random(&it, &seed);
        }
        for (int64_t pixel = 0; pixel < it.pixels; pixel++) {
            ids[pixel] = region_of(&it, pixel);
        }
        gpyr_list bases = {0}, darts = {0}, regions = {0};
        for (gpyr_dart id = 0; id < gp_top(it.pyramid)->map->limit; id++) {
            assert_ok(
                gpyr_list_push(test_context(), &bases, gpyr_pyramid_link(it.pyramid, 3, id, 0)));
        }
        assert_ok(gpyr_editor_close_renumbering(test_context(), it.editor, &darts, &regions));
        assert_ok(gpyr_pyramid_check(test_context(), it.pyramid));
        for (int level = 0; level < 4; level++) {
            cr_assert_eq(total(it.pyramid, level, n), totals[level]);
        }
        for (int64_t pixel = 0; pixel < it.pixels; pixel++) {
            require(regions.items[ids[pixel]] == gpyr_pyramid_pixel_region(it.pyramid, 1, pixel));
        }
        for (gpyr_dart id = 0; id < bases.count; id++) {
            require(bases.items[id] == gpyr_pyramid_link(it.pyramid, 3, darts.items[id], 0));
        }
        gpyr_list_free(&bases);
        gpyr_list_free(&darts);
        gpyr_list_free(&regions);
        gpyr_pyramid_free(it.pyramid);
    }
}

Test(attributes, an_edit_that_is_undone_leaves_every_value) {
    for (int k = 0; k < 3; k++) {
        const char *text = k == 2 ? "1122/1322|1111/1122" : "11222/13222/11144";
        bench it = open_numbered(k == 1 ? MODELER : TOPOLOGICAL, image_from_text(text));
        bench same = open_numbered(it.scheme, image_from_text(text));
        assert_ok(paint(test_context(), it.editor, 2, 0, 2, 9));
        assert_ok(paint(test_context(), it.editor, 2, 0, 2, 2));
        assert_fails(gpyr_pyramid_equal(test_context(), it.pyramid, it.pyramid, &(bool){false}),
                     GPYR_ERROR_PRECONDITION, "editor");
        assert_ok(gpyr_editor_close(test_context(), it.editor));
        for (int level = 0; level < 4; level++) {
            for (const gpyr_attribute *a = gp_first_attribute(same.pyramid->levels[level].map); a;
                 a = a->next) {
                cr_assert(gp_attribute_is_in(a, it.pyramid->levels[level].map));
            }
        }
        gpyr_pyramid_free(same.pyramid);
        gpyr_pyramid_free(it.pyramid);
    }
}

Test(attributes, regions_merge_and_split_but_a_shift_of_a_border_is_neither) {
    for (int k = 0; k < 3; k++) {
        bench it = open_numbered(
            k == 1 ? MODELER : TOPOLOGICAL,
            image_from_text(k == 2 ? "11122345555|11122345555" : "11122345555/11122345555"));
        int64_t before[11];
        for (int x = 0; x < 11; x++) {
            before[x] = pixel_value(it.pyramid, 3, x);
        }
        const gpyr_box shift = {1, 0, 0, 2, k == 2 ? 1 : 2, 2};
        gpyr_box cut = shift;
        cut.x = 9, cut.width = 1;
        assert_ok(gpyr_editor_paint(test_context(), it.editor, &shift, 2));
        assert_ok(gpyr_editor_paint(test_context(), it.editor, &cut, 6));
        assert_ok(
            gpyr_editor_merge(test_context(), it.editor, region_of(&it, 5), region_of(&it, 6)));
        assert_ok(gpyr_editor_close(test_context(), it.editor));
        const int64_t merged = before[5] + before[6];
        const int64_t after[] = {before[0], before[3], before[3], before[3], before[3], merged,
                                 merged,    before[7], before[7], 0,         0};
        for (int x = 0; x < 11; x++) {
            cr_assert_eq(pixel_value(it.pyramid, 3, x), after[x], "%d, %d", k, x);
        }
        gpyr_pyramid_free(it.pyramid);
    }
}

static const char island[] = "00000000000/01100000000/01100000000/00000000000/00000000000";

/* The island leaves all its pixels, between two edits from below. */
static gpyr_status move_island(gpyr_context *context, gpyr_editor *editor) {
    GP_TRY(paint(context, editor, 0, 4, 1, 5));
    GP_TRY(gpyr_editor_transform(context, editor, (gpyr_point){2, 2, 0},
                                 (const double[]){1, 0, 5, 0, 1, 0}));
    GP_TRY(paint(context, editor, 10, 4, 1, 6));
    return gpyr_editor_close(context, editor);
}

static int64_t island_total(const gpyr_pyramid *pyramid, int level, int i, int64_t pixel) {
    int64_t sum = 0;
    GPYR_FOR_EACH_DART (dart, pyramid->levels[level].map) {
        if (gpyr_pyramid_dart_region(pyramid, level, dart) ==
            gpyr_pyramid_pixel_region(pyramid, level, pixel)) {
            sum += value_of(pyramid, level, i, dart);
        }
    }
    return sum;
}

Test(attributes, cells_that_move_take_their_values_along) {
    bench it = open_numbered(MODELER, image_from_text(island));
    int64_t before[6];
    for (int k = 0; k < 6; k++) {
        before[k] = island_total(it.pyramid, 2 + k / 3, k % 3, 12);
    }
    assert_ok(move_island(test_context(), it.editor));
    for (int k = 0; k < 6; k++) {
        cr_assert_eq(island_total(it.pyramid, 2 + k / 3, k % 3, 17), before[k], "%d", k);
    }
    assert_ok(gpyr_pyramid_check(test_context(), it.pyramid));
    gpyr_pyramid_free(it.pyramid);
}

static gpyr_status edit_numbered(gpyr_context *context, void *image) {
    gpyr_pyramid *pyramid = NULL;
    gpyr_editor *editor = NULL;
    assert_ok(build_with(test_context(), MODELER, image, &pyramid));
    assert_ok(number_cells(test_context(), pyramid, 3));
    assert_ok(gpyr_editor_open(test_context(), pyramid, &editor));
    const int64_t before = total(pyramid, 3, 2);
    const gpyr_status status = move_island(context, editor);
    assert_ok(status == GPYR_OK ? GPYR_OK : gpyr_editor_close(test_context(), editor));
    require(total(pyramid, 3, 2) == before);
    gpyr_pyramid_free(pyramid);
    return status;
}

Test(attributes, no_failure_loses_them) {
    gpyr_image *image = image_from_text(island);
    fail_each_allocation(edit_numbered, image);
    gpyr_image_free(image);
}
