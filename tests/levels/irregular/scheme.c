/* Kernels of the user's own, pictures and paths, refusals and failures. */
#include "levels/irregular/scheme.h"
#include "tests/levels/irregular/fixtures.h"

#include <gpyr/geojson.h>
#include <gpyr/svg.h>

#include <math.h>
#include <string.h>

/* Marks a few cells of any kind that is allowed, and every other round merges instead. */
static gpyr_status meddle(gpyr_context *context, gpyr_round *round) {
    const int n = gpyr_map_dimension(round->map);
    const int64_t limit = gpyr_map_dart_limit(round->map);
    for (int tries = 0; tries < 30 && round->number % 2 && round->number < 8; tries++) {
        const gpyr_dart dart = (gpyr_dart)(gpyr_round_random(round) * (double)limit);
        const bool inside = gpyr_pyramid_dart_region(round->pyramid, round->level, dart) > 0 &&
                            gpyr_pyramid_dart_region(round->pyramid, round->level, dart ^ 1) > 0;
        if (inside) {
            (void)gpyr_kernel_add(NULL, round->kernel, tries % 2 ? GPYR_REMOVE : GPYR_CONTRACT,
                                  tries / 2 % n, dart);
        }
    }
    return gpyr_kernel_dart_count(round->kernel) ? GPYR_OK : gpyr_rule_boruvka(context, round);
}

Test(scheme, a_rule_may_remove_and_contract_cells_itself) {
    for (uint64_t seed = 0; seed < 14; seed++) {
        gpyr_image *image = float_image(seed, 2 + (int)seed / 6, 1);
        gpyr_irregular_options options = {.rule = meddle, .seed = seed};
        gpyr_pyramid *pyramid = build(image, options);
        assert_ok(gpyr_pyramid_check(test_context(), pyramid));
        cr_assert_eq(gpyr_pyramid_region_count(pyramid, top_of(pyramid)), 1);
        assert_ok(gpyr_pyramid_set_encoding(test_context(), pyramid, GPYR_EXPLICIT));
        assert_ok(gpyr_pyramid_check(test_context(), pyramid));
        for (int level = 0; seed < 6 && level <= top_of(pyramid); level++) {
            assert_ok(gpyr_pyramid_write_geojson(test_context(), pyramid, level,
                                                 scratch_path("a.geojson"), NULL));
            assert_ok(gpyr_pyramid_write_svg(test_context(), pyramid, level, scratch_path("a.svg"),
                                             &(gpyr_svg_options){.view = GPYR_VIEW_DARTS}));
        }
        gpyr_pyramid_free(pyramid);
        gpyr_image_free(image);
    }
}

static gpyr_status push_one(gpyr_pyramid *pyramid, gpyr_operation operation, int i,
                            gpyr_dart base_dart) {
    gpyr_kernel *kernel = NULL;
    const int top = top_of(pyramid);
    assert_ok(gpyr_kernel_create(test_context(), gpyr_pyramid_map(pyramid, top), &kernel));
    assert_ok(gpyr_kernel_add(test_context(), kernel, operation, i,
                              gpyr_pyramid_link(pyramid, 0, base_dart, top)));
    const gpyr_status status = gpyr_pyramid_push(test_context(), pyramid, kernel, "mine");
    gpyr_kernel_free(kernel);
    return status;
}

Test(scheme, regions_follow_pushes_and_pops) {
    const gpyr_dart frame = 0, first_wall = 8 + 4, second_wall = 16 + 4;
    gpyr_image *image = image_from_text("123");
    for (int encoding = 0; encoding < 2; encoding++) {
        gpyr_pyramid *pyramid = NULL;
        assert_ok(gpyr_irregular_create(test_context(), image, &pyramid));
        assert_ok(gpyr_pyramid_set_encoding(test_context(), pyramid, (gpyr_encoding)encoding));
        assert_ok(push_one(pyramid, GPYR_REMOVE, 1, second_wall));
        assert_fails(push_one(pyramid, GPYR_REMOVE, 1, frame), GPYR_ERROR_PRECONDITION, "outside");
        /* Without its two corners, the first pixel is a face of two edges. */
        assert_ok(push_one(pyramid, GPYR_REMOVE, 0, 0));
        assert_ok(push_one(pyramid, GPYR_REMOVE, 0, 4 * 8));
        assert_fails(push_one(pyramid, GPYR_CONTRACT, 2, first_wall + 1), GPYR_ERROR_PRECONDITION,
                     "is a region");
        assert_ok(push_one(pyramid, GPYR_REMOVE, 1, first_wall));
        assert_regions_are(pyramid, 4, (uint32_t[]){0, 0, 0}, 3);
        assert_ok(gpyr_pyramid_pop(test_context(), pyramid));
        assert_regions_are(pyramid, top_of(pyramid), (uint32_t[]){0, 1, 1}, 3);
        assert_ok(gpyr_pyramid_check(test_context(), pyramid));
        gpyr_pyramid_free(pyramid);
    }
    gpyr_image_free(image);
}

Test(scheme, the_check_catches_wrong_regions_and_counts) {
    gpyr_image *image = image_from_text("1123");
    gpyr_pyramid *pyramid = build(image, (gpyr_irregular_options){.rule_name = "components"});
    gp_layer *layer = &gp_irregular_of(pyramid)->layers[1];
    layer->cells[0]++;
    assert_fails(gpyr_pyramid_check(test_context(), pyramid), GPYR_ERROR_INVALID, "0-cells");
    layer->cells[0]--;
    static const struct {
        uint32_t up[5];
        int64_t count;
        const char *words;
    } faults[] = {{{0, 1, 2, 2, 3}, 3, "stay apart"},
                  {{0, 1, 1, 2, 2}, 2, "lose no facet"},
                  {{0, 1, 1, 2, 1}, 2, "do not touch"}};
    for (size_t k = 0; k < GP_LENGTH(faults); k++) {
        memcpy(layer->up, faults[k].up, sizeof faults[k].up);
        layer->region_count = faults[k].count;
        assert_fails(gpyr_pyramid_check(test_context(), pyramid), GPYR_ERROR_INVALID,
                     faults[k].words);
    }
    gpyr_pyramid_free(pyramid);
    gpyr_image_free(image);
}

/* By Green's formula, the paths around a region enclose its pixels. */
Test(scheme, edge_paths_enclose_the_regions) {
    gpyr_image *image = float_image(8, 2, 1);
    gpyr_pyramid *pyramid = build(image, (gpyr_irregular_options){0});
    gpyr_path path = {0};
    gpyr_list pixels = {0};
    for (int level = 0; level <= top_of(pyramid); level++) {
        double areas[256] = {0};
        GPYR_FOR_EACH_DART (dart, gpyr_pyramid_map(pyramid, level)) {
            assert_ok(gpyr_pyramid_edge_path(test_context(), pyramid, level, dart, &path));
            const double sign = __builtin_parity(gpyr_pyramid_link(pyramid, level, dart, 0) % 8);
            for (int64_t k = 1; k < path.count; k++) {
                areas[gpyr_pyramid_dart_region(pyramid, level, dart)] +=
                    (0.5 - sign) * path.points[k].x * (path.points[k].y - path.points[k - 1].y);
            }
        }
        bool right = true;
        for (int64_t region = 1; region <= gpyr_pyramid_region_count(pyramid, level); region++) {
            assert_ok(gpyr_pyramid_region_pixels(test_context(), pyramid, level, region, &pixels));
            right &= areas[region] == (double)pixels.count;
        }
        cr_assert(right, "level %d", level);
    }
    cr_assert(path.count == 5 || path.count == 6, "the frame's ends and corners alone are points");
    assert_fails(gpyr_pyramid_region_pixels(test_context(), pyramid, 1, 0, &pixels),
                 GPYR_ERROR_ARGUMENT, "region 0");
    gpyr_path_free(&path);
    gpyr_list_free(&pixels);
    gpyr_pyramid_free(pyramid);
    gpyr_image_free(image);
}

static void assert_means(gpyr_type type, int channels, void *samples, const void *mean,
                         size_t size) {
    gpyr_image *image = NULL, *base = NULL, *top = NULL;
    assert_ok(gpyr_image_wrap(test_context(), &(gpyr_layout){2, {1, 2}, type, channels}, samples,
                              &image));
    gpyr_pyramid *pyramid = build(image, (gpyr_irregular_options){0});
    assert_ok(gpyr_irregular_draw_means(test_context(), pyramid, 0, &base));
    assert_ok(gpyr_irregular_draw_means(test_context(), pyramid, 1, &top));
    cr_assert_arr_eq(gpyr_image_samples(base), samples, 2 * size);
    cr_assert_arr_eq((char *)gpyr_image_samples(top) + size, mean, size);
    gpyr_image_free(base);
    gpyr_image_free(top);
    gpyr_pyramid_free(pyramid);
    gpyr_image_free(image);
}

Test(scheme, mean_colours_keep_the_type_and_round) {
    assert_means(GPYR_UINT8, 3, (uint8_t[]){0, 255, 9, 255, 0, 8}, (uint8_t[]){128, 128, 9}, 3);
    assert_means(GPYR_INT16, 1, (int16_t[]){32767, -32765}, (int16_t[]){1}, 2);
    assert_means(GPYR_FLOAT32, 1, (float[]){0.25F, 1}, (float[]){0.625F}, 4);
    assert_means(GPYR_UINT64, 1, (uint64_t[]){UINT64_MAX, UINT64_MAX - 2},
                 (uint64_t[]){UINT64_MAX - 1}, 8);
}

static gpyr_status give_up(gpyr_context *context, gpyr_round *round) {
    return round->number < 2 ? gpyr_rule_boruvka(context, round)
                             : gpyr_context_fail(context, GPYR_ERROR_LIMIT, "enough");
}

static gpyr_status overlap(gpyr_context *context, gpyr_round *round) {
    gpyr_round_merge(round, 0);
    return gpyr_kernel_add(context, round->kernel, GPYR_CONTRACT, 1, 8 + 4);
}

static gpyr_status nonsense(gpyr_context *context, gpyr_round *round) {
    double *values = gpyr_round_allocate(context, round, 1000, sizeof *values);
    values[1] = NAN;
    return round->options->seed ? gpyr_round_decimate(context, round, values)
                                : gpyr_round_merge_cheapest(context, round, values);
}

Test(scheme, bad_options_samples_and_rules_are_named) {
    static const struct {
        gpyr_irregular_options options;
        gpyr_status status;
        const char *words;
    } cases[] = {{{.rule_name = "meer"}, GPYR_ERROR_ARGUMENT, "\"meer\"; the rules are"},
                 {{.threshold = -1}, GPYR_ERROR_ARGUMENT, "threshold"},
                 {{.threshold = NAN}, GPYR_ERROR_ARGUMENT, "threshold"},
                 {{.target_regions = -1}, GPYR_ERROR_ARGUMENT, "target"},
                 {{.rule = give_up}, GPYR_ERROR_LIMIT, "round 2: enough"},
                 {{.rule = overlap}, GPYR_ERROR_PRECONDITION, "overlaps"},
                 {{.rule = nonsense}, GPYR_ERROR_ARGUMENT, "contact 1 is NaN"},
                 {{.rule = nonsense, .seed = 1}, GPYR_ERROR_ARGUMENT, "region 1 is NaN"}};
    gpyr_image *image = float_image(1, 2, 1);
    gpyr_pyramid *pyramid = NULL;
    for (size_t k = 0; k < GP_LENGTH(cases); k++) {
        assert_fails(gpyr_irregular_build(test_context(), image, &cases[k].options, &pyramid),
                     cases[k].status, cases[k].words);
    }
    ((double *)gpyr_image_samples(image))[5] = NAN;
    assert_fails(gpyr_irregular_build(test_context(), image, NULL, &pyramid), GPYR_ERROR_ARGUMENT,
                 "pixel 5 is NaN");
    gpyr_image_free(image);
    const gpyr_layout huge = {3, {800, 800, 800}, GPYR_UINT8, 1};
    assert_ok(gpyr_image_wrap(test_context(), &huge, &(uint8_t){0}, &image));
    assert_fails(gpyr_irregular_create(test_context(), image, &pyramid), GPYR_ERROR_LIMIT,
                 "pointels");
    cr_assert_null(pyramid);
    gpyr_image_free(image);
}

typedef struct trial {
    gpyr_image *image;
    gpyr_irregular_options options;
} trial;

static gpyr_status build_and_use(gpyr_context *context, void *user) {
    const trial *t = user;
    gpyr_pyramid *pyramid = NULL;
    gpyr_image *drawn = NULL, *means = NULL;
    gpyr_status status = gpyr_irregular_build(context, t->image, &t->options, &pyramid);
    if (!t->options.rule_name) {
        status = status ? status : gpyr_pyramid_check(context, pyramid);
        status = status ? status : gpyr_pyramid_draw(context, pyramid, 1, &drawn);
        status = status ? status : gpyr_irregular_draw_means(context, pyramid, 1, &means);
    }
    gpyr_image_free(drawn);
    gpyr_image_free(means);
    gpyr_pyramid_free(pyramid);
    return status;
}

Test(scheme, every_allocation_may_fail) {
    gpyr_image *image = image_from_text("12|79");
    const gpyr_irregular_options options[] = {{0},
                                              {.rule_name = "mean", .prepare = add_areas},
                                              {.rule_name = "adaptive", .encoding = GPYR_EXPLICIT},
                                              {.rule_name = "stochastic"}};
    for (size_t k = 0; k < GP_LENGTH(options); k++) {
        fail_each_allocation(build_and_use, &(trial){image, options[k]});
    }
    gpyr_image_free(image);
}

Test(scheme, a_build_can_be_cancelled_at_any_report) {
    gpyr_image *image = image_from_text("12|79");
    gpyr_status status = GPYR_ERROR_CANCELLED;
    int patience = 0;
    while (status == GPYR_ERROR_CANCELLED) {
        int left = patience++;
        gpyr_context *context = NULL;
        gpyr_context_create(&(gpyr_context_options){.progress = count_down, .user = &left},
                            &context);
        status = build_and_use(context, &(trial){image, {.rule_name = "boruvka"}});
        cr_assert_eq(gpyr_context_memory_used(context), 0);
        gpyr_context_free(context);
    }
    cr_assert(status == GPYR_OK && patience > 3);
    gpyr_image_free(image);
}
