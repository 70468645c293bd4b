/* Attributes across files and encodings, reducers, and values in bulk. */
#include "tests/support/stacks.h"

#include "gmap/attribute.h"
#include "pyramid/store.h"

#include <gpyr/gpyr.h>

enum { PIXELS = 12 };

static void add_up(void *user, void *kept, const void *other) {
    (void)user;
    *(int64_t *)kept += *(const int64_t *)other;
}

static const gpyr_attribute_spec summed = {"area", 2, GPYR_INT64, .reducer = GPYR_REDUCE_SUM};
static const gpyr_attribute_spec hooked = {"area", 2, GPYR_INT64, .hooks = {.merge = add_up}};

static gpyr_status push_matching(gpyr_context *context, gpyr_pyramid *pyramid) {
    gpyr_kernel *kernel = NULL;
    GP_TRY(gpyr_kernel_create(context, gp_top(pyramid)->map, &kernel));
    gpyr_status status = gpyr_kernel_add_matching(context, kernel, GPYR_REMOVE, 1, NULL, NULL);
    status = status == GPYR_OK ? gpyr_pyramid_push(context, pyramid, kernel, "") : status;
    gpyr_kernel_free(kernel);
    return status;
}

/* Each pixel has the value 1, and three matchings merge them. */
static gpyr_pyramid *build(const gpyr_attribute_spec *spec, gpyr_encoding encoding) {
    gpyr_map *base = NULL;
    gpyr_pyramid *pyramid = NULL;
    assert_ok(gpyr_map_create_grid(test_context(), 2, (int64_t[]){3, 4}, &base));
    assert_ok(gpyr_pyramid_create(test_context(), base, &pyramid));
    assert_ok(gpyr_pyramid_set_encoding(test_context(), pyramid, encoding));
    assert_ok(gpyr_pyramid_add_attribute(test_context(), pyramid, 0, spec));
    int64_t darts[PIXELS], ones[PIXELS];
    for (int pixel = 0; pixel < PIXELS; pixel++) {
        darts[pixel] = gpyr_pyramid_pixel_dart(pyramid, pixel);
        require(gpyr_pyramid_dart_pixel(pyramid, 0, darts[pixel]) == pixel);
        ones[pixel] = 1;
    }
    assert_ok(gpyr_attribute_set_values(test_context(),
                                        gpyr_pyramid_edit_attribute(pyramid, 0, spec->name),
                                        &(gpyr_list){darts, PIXELS, PIXELS}, ones));
    for (int step = 0; step < 3; step++) {
        assert_ok(push_matching(test_context(), pyramid));
    }
    return pyramid;
}

static int64_t map_total(const gpyr_map *map, const char *name) {
    gpyr_list faces = {0};
    int64_t values[PIXELS + 1], sum = 0;
    require(gpyr_map_attribute(map, name));
    assert_ok(gpyr_map_cells(test_context(), map, 2, &faces));
    assert_ok(gpyr_attribute_get_values(test_context(), gpyr_map_attribute(map, name), &faces,
                                        values, NULL));
    for (int64_t k = 0; k < faces.count; k++) {
        sum += values[k];
    }
    gpyr_list_free(&faces);
    return sum;
}

static int64_t total(const gpyr_pyramid *pyramid, int level, const char *name) {
    return map_total(gpyr_pyramid_map(pyramid, level), name);
}

static void reload(gpyr_pyramid **pyramid) {
    assert_ok(gpyr_pyramid_save(test_context(), *pyramid, scratch_path("p.h5")));
    gpyr_pyramid_free(*pyramid);
    assert_ok(gpyr_pyramid_load(test_context(), scratch_path("p.h5"), NULL, pyramid));
}

static void assert_sums_everywhere(gpyr_pyramid *pyramid) {
    assert_ok(gpyr_pyramid_pop(test_context(), pyramid));
    assert_ok(push_matching(test_context(), pyramid));
    assert_ok(gpyr_pyramid_set_encoding(test_context(), pyramid, GPYR_EXPLICIT));
    for (int level = 0; level < 4; level++) {
        cr_assert_eq(total(pyramid, level, "area"), PIXELS);
    }
    gpyr_pyramid_free(pyramid);
}

Test(attributes, a_reducer_outlives_a_file) {
    gpyr_pyramid *pyramid = build(&summed, GPYR_IMPLICIT);
    reload(&pyramid);
    assert_sums_everywhere(pyramid);
}

Test(attributes, lost_hooks_are_refused_until_they_are_given_back) {
    for (int by_reducer = 0; by_reducer < 2; by_reducer++) {
        gpyr_pyramid *pyramid = build(&hooked, GPYR_IMPLICIT);
        reload(&pyramid);
        reload(&pyramid);
        const char *advice = "gpyr_pyramid_set_attribute_hooks";
        assert_fails(gpyr_pyramid_set_encoding(test_context(), pyramid, GPYR_EXPLICIT),
                     GPYR_ERROR_PRECONDITION, advice);
        assert_fails(gpyr_pyramid_pop(test_context(), pyramid), GPYR_ERROR_PRECONDITION, advice);
        assert_fails(push_matching(test_context(), pyramid), GPYR_ERROR_PRECONDITION, advice);
        assert_fails(
            gpyr_pyramid_set_attribute_reducer(test_context(), pyramid, "area", GPYR_REDUCE_MEAN),
            GPYR_ERROR_ARGUMENT, "needs floats");
        assert_ok(by_reducer ? gpyr_pyramid_set_attribute_reducer(test_context(), pyramid, "area",
                                                                  GPYR_REDUCE_SUM)
                             : gpyr_pyramid_set_attribute_hooks(test_context(), pyramid, "area",
                                                                &hooked.hooks));
        assert_sums_everywhere(pyramid);
    }
}

/* As after loading a file of version 1. */
Test(attributes, values_betray_hooks_that_no_file_mentions) {
    for (int k = 0; k < 4; k++) {
        const gpyr_attribute_spec plain = {"area", 2, GPYR_INT64, .components = 1};
        gpyr_pyramid *pyramid = build(k & 1 ? &hooked : &plain, (gpyr_encoding)(k / 2));
        reload(&pyramid);
        assert_ok(gpyr_pyramid_set_attribute_hooks(test_context(), pyramid, "area", NULL));
        assert_ok(gp_attributes_detect_hooks(test_context(), pyramid));
        cr_assert_str_eq(
            gpyr_attribute_reducer_name(gpyr_pyramid_edit_attribute(pyramid, 3, "area")),
            k & 1 ? "hooks" : "first");
        gpyr_pyramid_free(pyramid);
    }
}

static void set_first(gpyr_pyramid *pyramid, int level, const char *name, int64_t value) {
    const gpyr_dart dart = gpyr_map_next_dart(gpyr_pyramid_map(pyramid, level), GPYR_NONE);
    assert_ok(gpyr_attribute_set(test_context(), gpyr_pyramid_edit_attribute(pyramid, level, name),
                                 dart, &value));
}

Test(attributes, the_implicit_encoding_loses_no_value) {
    gpyr_pyramid *pyramid = build(&summed, GPYR_EXPLICIT);
    const gpyr_attribute_spec own = {"own", 2, GPYR_INT64, .reducer = GPYR_REDUCE_MAX};
    for (int level = 2; level <= 3; level++) {
        assert_ok(gpyr_pyramid_add_attribute(test_context(), pyramid, level, &own));
        set_first(pyramid, level, "own", 10 * (int64_t)level);
    }
    set_first(pyramid, 2, "area", 1000);
    const int64_t changed = total(pyramid, 2, "area");
    assert_ok(gpyr_pyramid_set_encoding(test_context(), pyramid, GPYR_IMPLICIT));
    cr_assert_null(gpyr_map_attribute_at(gpyr_pyramid_map(pyramid, 1), 0));
    assert_ok(push_matching(test_context(), pyramid));
    reload(&pyramid);
    assert_ok(gpyr_pyramid_pop(test_context(), pyramid));
    cr_assert(total(pyramid, 3, "own") == 30 && total(pyramid, 3, "area") == PIXELS);
    assert_ok(gpyr_pyramid_set_encoding(test_context(), pyramid, GPYR_EXPLICIT));
    cr_assert(total(pyramid, 2, "own") == 20 && total(pyramid, 2, "area") == changed);
    cr_assert_eq(total(pyramid, 1, "area"), PIXELS);
    gpyr_pyramid_free(pyramid);
}

Test(attributes, reducers_give_what_their_names_say) {
    static const double expected[][2] = {{2, 1}, {-4, 4}, {-6, 1}, {2, 3}, {-4, 4}};
    for (int reducer = 0; reducer <= GPYR_REDUCE_MEAN; reducer++) {
        gpyr_attribute it = {.spec = {"", 0, GPYR_FLOAT64, 2, .reducer = (gpyr_reducer)reducer}};
        double reals[] = {2, 1};
        gp_value_merge(&it, reals, (const double[]){-6, 3});
        cr_assert(reals[0] == expected[reducer][0] && reals[1] == expected[reducer][1]);
        it.spec.type = GPYR_INT64;
        int64_t wholes[] = {2, 1};
        gp_value_merge(&it, wholes, (const int64_t[]){-6, 3});
        cr_assert(reducer == GPYR_REDUCE_MEAN || ((double)wholes[0] == expected[reducer][0] &&
                                                  (double)wholes[1] == expected[reducer][1]));
    }
}

Test(attributes, json_gives_them_back) {
    gpyr_pyramid *pyramid = build(&summed, GPYR_EXPLICIT);
    const gpyr_attribute_spec odd = {"a \"b\"", 0, GPYR_FLOAT32, .components = 3};
    assert_ok(gpyr_pyramid_add_attribute(test_context(), pyramid, 1, &odd));
    assert_ok(gpyr_attribute_set(test_context(), gpyr_pyramid_edit_attribute(pyramid, 1, odd.name),
                                 5, (const float[]){0.1F, -__builtin_inff(), -3}));
    for (int level = 0; level < 2; level++) {
        const gpyr_map *map = gpyr_pyramid_map(pyramid, level);
        gpyr_map *back = NULL;
        assert_ok(gpyr_map_write_json(test_context(), map, NULL, scratch_path("m.json")));
        assert_ok(gpyr_map_read_json(test_context(), scratch_path("m.json"), &back));
        cr_assert_eq(map_total(back, "area"), PIXELS);
        for (const gpyr_attribute *it = gp_first_attribute(map); level == 1 && it; it = it->next) {
            cr_assert(gp_attribute_is_in(it, back));
        }
        gpyr_map_free(back);
    }
    gpyr_pyramid_free(pyramid);
}
