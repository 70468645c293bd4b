/* What holds for every rule in every dimension. */
#include "tests/levels/irregular/fixtures.h"

#include <gpyr/attribute.h>
#include <gpyr/walk.h>

/* Flooding each region gives the regions back, and no region below is cut. */
static void assert_connected_and_nested(const gpyr_image *image, const gpyr_pyramid *pyramid) {
    const int64_t pixels = gpyr_image_pixel_count(image);
    uint32_t *sets = gp_forest_create(NULL, pixels);
    for (int level = 0; level <= top_of(pyramid); level++) {
        gpyr_image *drawn = NULL;
        assert_ok(gpyr_pyramid_draw(test_context(), pyramid, level, &drawn));
        const uint32_t *regions = gpyr_image_samples(drawn);
        for (int64_t pixel = 0; pixel < pixels; pixel++) {
            for (int axis = 0; axis < gpyr_pyramid_dimension(pyramid); axis++) {
                const int64_t next = next_pixel(image, pixel, axis);
                if (next != GPYR_NONE && regions[next] == regions[pixel]) {
                    gp_forest_join(sets, (uint32_t)pixel, (uint32_t)next);
                }
            }
        }
        assert_regions_are(pyramid, level, sets, pixels);
        gpyr_image_free(drawn);
    }
    gp_free(sets);
}

/* The n-cells of a region have its pixels as their field, so the fields partition the base. */
static void assert_fields_are_regions(const gpyr_pyramid *pyramid, int level) {
    const int n = gpyr_pyramid_dimension(pyramid);
    gpyr_list cells = {0}, field = {0}, pixels = {0};
    uint64_t *met = gp_bits_create(NULL, gpyr_pyramid_region_count(pyramid, level) + 1);
    assert_ok(gpyr_map_cells(test_context(), gpyr_pyramid_map(pyramid, level), n, &cells));
    int64_t covered = 0;
    bool right = true;
    for (int64_t c = 0; c < cells.count; c++) {
        const int64_t region = gpyr_pyramid_dart_region(pyramid, level, cells.items[c]);
        assert_ok(gpyr_pyramid_receptive_field(test_context(), pyramid, level, n, cells.items[c],
                                               &field));
        covered += gp_bits_has(met, region) ? 0 : field.count;
        gp_bits_add(met, region);
        if (region == 0) {
            right &= field.count == 1;
            continue;
        }
        assert_ok(gpyr_pyramid_region_pixels(test_context(), pyramid, level, region, &pixels));
        right &= field.count == pixels.count;
        for (int64_t k = 0; right && k < field.count; k++) {
            right = gpyr_pyramid_dart_region(pyramid, 0, field.items[k]) == pixels.items[k] + 1;
        }
    }
    cr_assert(right && covered == gpyr_pyramid_region_count(pyramid, 0) + 1, "level %d", level);
    gp_free(met);
    gpyr_list_free(&cells);
    gpyr_list_free(&field);
    gpyr_list_free(&pixels);
}

static int64_t darts_of(const gpyr_pyramid *pyramid, int level) {
    return gpyr_map_dart_count(gpyr_pyramid_map(pyramid, level));
}

static void try_every_rule(int n) {
    for (int rule = 0; gpyr_rule_name(rule) && (n < 4 || rule < 6); rule++) {
        gpyr_image *image = rule == 0 ? blob_image(7, n) : float_image(7, n, rule % 2 ? 3 : 1);
        gpyr_irregular_options options = {.rule_name = gpyr_rule_name(rule), .seed = 5};
        gpyr_pyramid *pyramid = build(image, options);
        const int top = top_of(pyramid);
        cr_assert(top > 0 && gpyr_pyramid_encoding(pyramid) == GPYR_IMPLICIT);
        assert_ok(gpyr_pyramid_check(test_context(), pyramid));
        assert_connected_and_nested(image, pyramid);
        assert_fields_are_regions(pyramid, top / 2);
        assert_fields_are_regions(pyramid, top);
        for (int level = 1; level <= top; level++) {
            cr_assert_lt(darts_of(pyramid, level), darts_of(pyramid, level - 1));
        }
        if (rule >= 2) {
            cr_assert_eq(gpyr_pyramid_region_count(pyramid, top), 1);
            /* From 4D on the map of one region depends on the way to it. */
            cr_assert(darts_of(pyramid, top) <= (n < 3 ? 4 : 1 << n) || (n > 3 && rule > 4),
                      "%s: %d", options.rule_name, (int)darts_of(pyramid, top));
        }
        /* An attribute takes the build along the reference route, kernel by kernel. */
        options.prepare = add_areas;
        options.encoding = (gpyr_encoding)(rule % 2);
        gpyr_pyramid *by_kernels = build(image, options);
        assert_same_stack(pyramid, by_kernels);
        gpyr_pyramid_free(by_kernels);
        gpyr_pyramid_free(pyramid);
        gpyr_image_free(image);
    }
}

Test(levels, every_rule_in_1d) {
    try_every_rule(1);
}

Test(levels, every_rule_in_2d) {
    try_every_rule(2);
}

Test(levels, every_rule_in_3d) {
    try_every_rule(3);
}

Test(levels, every_rule_in_4d) {
    try_every_rule(4);
}

/* Few labels make checkerboards, cavities and surfaces that touch themselves. */
Test(levels, a_skeleton_gives_what_kernels_do) {
    for (uint64_t seed = 0; seed < 24; seed++) {
        uint64_t stream = seed;
        gpyr_image *start = random_image(&stream, 3, (int64_t[]){4, 5, 5}, 2 + (int)seed % 3, 0);
        gpyr_irregular_options options = {.rule_name = "stochastic", .seed = seed, .start = start};
        gpyr_pyramid *carved = build(start, options);
        options.prepare = add_areas;
        gpyr_pyramid *pushed = build(start, options);
        assert_same_stack(carved, pushed);
        for (int level = 1; level <= top_of(carved); level++) {
            int64_t counted[4] = {0}, expected[4] = {0};
            assert_ok(gpyr_pyramid_count_cells(test_context(), carved, level, counted));
            assert_ok(gpyr_pyramid_count_cells(test_context(), pushed, level, expected));
            cr_assert_arr_eq(counted, expected, sizeof counted);
        }
        gpyr_pyramid_free(carved);
        gpyr_pyramid_free(pushed);
        gpyr_image_free(start);
    }
}

Test(levels, thin_and_tiny_images) {
    static const int64_t shapes[][6] = {{1, 1},       {2, 1, 1},       {2, 1, 9},
                                        {2, 9, 1},    {3, 1, 1, 1},    {3, 1, 4, 4},
                                        {3, 3, 1, 2}, {4, 1, 2, 1, 2}, {5, 1, 1, 2, 1, 1}};
    uint64_t seed = 1;
    for (size_t k = 0; k < GP_LENGTH(shapes); k++) {
        gpyr_image *image = random_image(&seed, (int)shapes[k][0], shapes[k] + 1, 9, 0);
        gpyr_pyramid *pyramid = build(image, (gpyr_irregular_options){0});
        assert_ok(gpyr_pyramid_check(test_context(), pyramid));
        cr_assert_eq(gpyr_pyramid_region_count(pyramid, top_of(pyramid)), 1);
        gpyr_pyramid_free(pyramid);
        gpyr_image_free(image);
    }
}

static void assert_top_cells(const char *text, const int64_t *expected) {
    gpyr_image *image = image_from_text(text);
    gpyr_pyramid *pyramid = build(image, (gpyr_irregular_options){.rule_name = "components"});
    int64_t cells[4] = {0};
    assert_ok(gpyr_pyramid_check(test_context(), pyramid));
    assert_ok(gpyr_pyramid_count_cells(test_context(), pyramid, top_of(pyramid), cells));
    cr_assert_arr_eq(cells, expected, sizeof cells, "%s", text);
    gpyr_pyramid_free(pyramid);
    gpyr_image_free(image);
}

Test(levels, simplification_keeps_the_surfaces) {
    assert_top_cells("111/101/111", (int64_t[]){2, 2, 4, 0});
    assert_top_cells("1122/1122", (int64_t[]){2, 3, 3, 0});
    /* A sphere has two vertices, an edge and a face; a torus has a face and Euler number 0. */
    assert_top_cells("11/11|11/11", (int64_t[]){2, 1, 1, 2});
    gpyr_image *image =
        image_from_text("00000/00000/00000/00000/00000|00000/01110/01010/01110/00000|"
                        "00000/00000/00000/00000/00000");
    gpyr_pyramid *pyramid = build(image, (gpyr_irregular_options){.rule_name = "components"});
    int64_t cells[4] = {0};
    assert_ok(gpyr_pyramid_count_cells(test_context(), pyramid, top_of(pyramid), cells));
    cr_assert(cells[0] - cells[1] + cells[2] == 2 + 0 && cells[2] == 2 && cells[0] <= 2 + 2);
    gpyr_pyramid_free(pyramid);
    gpyr_image_free(image);
}

Test(levels, attributes_pass_through_their_hooks) {
    gpyr_image *image = float_image(3, 2, 1);
    gpyr_pyramid *pyramid =
        build(image, (gpyr_irregular_options){.prepare = add_areas, .encoding = GPYR_EXPLICIT});
    gpyr_list pixels = {0};
    bool right = true;
    GPYR_FOR_EACH_DART (dart, gpyr_pyramid_map(pyramid, 2)) {
        const gpyr_attribute *areas = gpyr_map_attribute(gpyr_pyramid_map(pyramid, 2), "area");
        const int64_t region = gpyr_pyramid_dart_region(pyramid, 2, dart);
        if (region != 0) {
            assert_ok(gpyr_pyramid_region_pixels(test_context(), pyramid, 2, region, &pixels));
            right &= *(const int64_t *)gpyr_attribute_get(areas, dart) == pixels.count;
        }
    }
    cr_assert(right);
    gpyr_list_free(&pixels);
    gpyr_pyramid_free(pyramid);
    gpyr_image_free(image);
}

static gpyr_pyramid *build_on(int threads, const gpyr_image *image, uint64_t seed) {
    gpyr_context *context = NULL;
    gpyr_pyramid *pyramid = NULL;
    const gpyr_irregular_options options = {.rule_name = "stochastic", .seed = seed};
    cr_assert_eq(gpyr_context_create(&(gpyr_context_options){.threads = threads}, &context), 0);
    cr_assert_eq(gpyr_irregular_build(context, image, &options, &pyramid), GPYR_OK);
    gpyr_context_free(context);
    return pyramid;
}

/* The image is large enough for each parallel loop to have several pieces. */
Test(levels, the_seed_fixes_the_result_and_threads_do_not) {
    uint64_t seed = 1;
    gpyr_image *image = random_image(&seed, 3, (int64_t[]){18, 19, 20}, 200, 0);
    gpyr_pyramid *one = build_on(1, image, 9), *two = build_on(2, image, 9);
    gpyr_pyramid *other = build_on(2, image, 10);
    assert_same_stack(one, two);
    assert_ok(gpyr_pyramid_check(test_context(), two));
    cr_assert_neq(darts_of(one, 3), darts_of(other, 3));
    gpyr_pyramid_free(one);
    gpyr_pyramid_free(two);
    gpyr_pyramid_free(other);
    gpyr_image_free(image);
}
