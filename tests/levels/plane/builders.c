/* What both 2D builders owe their callers: exact labels, errors, checks and threads. */
#include "tests/support/planes.h"

#include <pthread.h>

typedef gpyr_status builder(gpyr_context *context, const gpyr_image *image, gpyr_pyramid **pyramid);

static gpyr_status build_topological(gpyr_context *context, const gpyr_image *image,
                                     gpyr_pyramid **pyramid) {
    return gpyr_topological_build(context, image, NULL, pyramid);
}

static builder *const builders[] = {build_topological, gpyr_modeler_build};

/* Runs the next statement with `*build` as each of them. */
#define FOR_EACH_BUILDER                                                                           \
    for (builder *const *build = builders; build < builders + GP_LENGTH(builders); build++)

static void assert_regions(const gpyr_image *image, int64_t count) {
    FOR_EACH_BUILDER {
        gpyr_pyramid *pyramid = NULL;
        assert_ok((*build)(test_context(), image, &pyramid));
        cr_assert_eq(gpyr_pyramid_region_count(pyramid, 3), count);
        assert_draws(pyramid, 0, image);
        assert_draws(pyramid, 3, image);
        gpyr_pyramid_free(pyramid);
    }
}

Test(builders, small_images) {
    static const struct {
        const char *text;
        int64_t regions;
    } cases[] = {{"1", 1},           {"10/01", 4},     {"12/34", 4},
                 {"111/101/111", 2}, {"1122/1122", 2}, {"1111/1011/1101/1111", 3},
                 {"111/101/110", 3}};
    for (size_t i = 0; i < GP_LENGTH(cases); i++) {
        gpyr_image *image = image_from_text(cases[i].text);
        assert_regions(image, cases[i].regions);
        gpyr_image_free(image);
    }
}

Test(builders, labels_come_back_exactly) {
    uint64_t labels[] = {2147483747, 7112614941, 5000000000000001, UINT64_MAX, UINT64_MAX - 1};
    for (gpyr_type type = GPYR_UINT64; type <= GPYR_INT64; type += GPYR_INT64 - GPYR_UINT64) {
        gpyr_image *image = NULL;
        assert_ok(
            gpyr_image_wrap(test_context(), &(gpyr_layout){2, {1, 5}, type, 1}, labels, &image));
        assert_regions(image, 5);
        gpyr_image_free(image);
    }
}

static int64_t distinct(int64_t x, int64_t y, int64_t width) {
    return y * width + x;
}

Test(builders, all_labels_distinct) {
    gpyr_image *image = image_of(600, 600, distinct, 600);
    assert_regions(image, 360000);
    gpyr_image_free(image);
}

Test(builders, floats_must_be_whole) {
    float samples[] = {1, 2, 2, -3};
    gpyr_image *image = NULL;
    assert_ok(gpyr_image_wrap(test_context(), &(gpyr_layout){2, {2, 2}, GPYR_FLOAT32, 1}, samples,
                              &image));
    FOR_EACH_BUILDER {
        gpyr_pyramid *pyramid = NULL;
        samples[1] = 0.9882F;
        assert_fails((*build)(test_context(), image, &pyramid), GPYR_ERROR_ARGUMENT, "0.9882");
        cr_assert_null(pyramid);
        samples[1] = 2;
        assert_ok((*build)(test_context(), image, &pyramid));
        cr_assert_eq((int64_t)gp_region_label(pyramid, 3, 4), -3);
        gpyr_pyramid_free(pyramid);
    }
    gpyr_image_free(image);
}

Test(builders, refuse_what_they_cannot_build) {
    gpyr_context *context = test_context();
    uint64_t seed = 1;
    gpyr_image *line = random_image(&seed, 1, (int64_t[]){4}, 2, 0);
    gpyr_image *slice = random_image(&seed, 3, (int64_t[]){1, 2, 2}, 2, 0);
    gpyr_pyramid *pyramid = NULL;
    assert_fails(gpyr_modeler_build(context, line, &pyramid), GPYR_ERROR_ARGUMENT, "is 1D");
    assert_fails(gpyr_modeler_create(context, slice, &pyramid), GPYR_ERROR_ARGUMENT, "is 3D");
    assert_fails(build_topological(context, line, &pyramid), GPYR_ERROR_ARGUMENT, "is 1D");
    assert_fails(gpyr_topological_build_plain(context, line, &pyramid), GPYR_ERROR_ARGUMENT, "1D");
    assert_fails(gpyr_topological_build(context, slice, &(gpyr_topological_options){.top_level = 4},
                                        &pyramid),
                 GPYR_ERROR_ARGUMENT, "not 4");
    assert_fails(gpyr_topological_build(context, slice, &(gpyr_topological_options){.top_level = 2},
                                        &pyramid),
                 GPYR_ERROR_ARGUMENT, "only a 2D");
    assert_ok(build_topological(context, slice, &pyramid));
    cr_assert_eq(gpyr_pyramid_dimension(pyramid), 3);
    gpyr_pyramid_free(pyramid);
    gpyr_image_free(line);
    gpyr_image_free(slice);
}

Test(builders, queries_refuse_what_is_not_there) {
    gpyr_context *context = test_context();
    gpyr_image *image = image_from_text("12");
    gpyr_pyramid *pyramid = topological_of(image);
    gpyr_pyramid *by_kernels = NULL;
    assert_ok(gpyr_topological_build_plain(context, image, &by_kernels));
    gpyr_point point;
    gpyr_inequality line[2];
    cr_assert_null(gpyr_pyramid_layout(by_kernels));
    cr_assert_eq(gpyr_pyramid_region_count(by_kernels, 0), GPYR_NONE);
    cr_assert_eq(gpyr_pyramid_region_count(pyramid, 4), GPYR_NONE);
    cr_assert_eq(gpyr_pyramid_pixel_region(pyramid, 0, 2), GPYR_NONE);
    cr_assert_eq(gpyr_pyramid_dart_region(pyramid, 3, 12), GPYR_NONE);
    assert_fails(gpyr_pyramid_vertex(context, by_kernels, 0, 0, &point), GPYR_ERROR_ARGUMENT,
                 "no image");
    assert_fails(gpyr_pyramid_vertex(context, pyramid, 3, 12, &point), GPYR_ERROR_ARGUMENT, "12");
    assert_fails(gpyr_pyramid_draw(context, pyramid, -1, &image), GPYR_ERROR_ARGUMENT, "-1");
    assert_fails(gpyr_modeler_edge_inequalities(context, pyramid, 0, line), GPYR_ERROR_ARGUMENT,
                 "only the modeler");
    gpyr_pyramid_free(by_kernels);
    gpyr_pyramid_free(pyramid);
    gpyr_image_free(image);
}

static void assert_invalid(const gpyr_pyramid *pyramid) {
    assert_fails(gp_pyramid_validate(test_context(), pyramid, false), GPYR_ERROR_INVALID, "");
}

/* A Euclidean vertex may move to another spot that is as exact, so there the change is to gain or
 * lose a vertex. */
Test(builders, checks_find_any_changed_bit_or_parent) {
    gpyr_image *image = image_from_text("11111/10111/11121/11321/11111");
    FOR_EACH_BUILDER {
        gpyr_pyramid *pyramid = NULL;
        assert_ok((*build)(test_context(), image, &pyramid));
        gp_scene *scene = gp_scene_of(pyramid);
        for (int64_t i = 0; i < 8 * scene->frame.lattice->pointels; i++) {
            const uint8_t byte = scene->boundary[i / 8];
            const bool moves = gp_modeler_of(pyramid) && i % 8 >= 4 && (byte & GP_VERTEX_BITS);
            scene->boundary[i / 8] ^= moves ? byte & GP_VERTEX_BITS : 1 << i % 8;
            assert_invalid(pyramid);
            scene->boundary[i / 8] = byte;
        }
        for (gp_region *it = scene->regions + 1; it <= scene->regions + 4; it++) {
            it->parent ^= 1;
            assert_invalid(pyramid);
            it->parent ^= 1;
            it->size++;
            assert_invalid(pyramid);
            it->size--;
        }
        assert_ok(gpyr_pyramid_check(test_context(), pyramid));
        gpyr_pyramid_free(pyramid);
    }
    gpyr_image_free(image);
}

Test(builders, a_vertex_that_would_lose_a_pixel_fails_the_check) {
    gpyr_image *image = image_from_text("111/101/111");
    gpyr_pyramid *pyramid = modeler_of(image);
    uint8_t *boundary = gp_scene_of(pyramid)->boundary;
    for (int pointel = 5; pointel <= 10; pointel++) {
        if (pointel % 4 % 3 != 0 && (boundary[pointel] & GP_VERTEX_BITS)) {
            boundary[pointel] = (boundary[pointel] & ~GP_VERTEX_BITS) | gp_spot_bits(GP_CENTRE);
        }
    }
    assert_fails(gpyr_pyramid_check(test_context(), pyramid), GPYR_ERROR_INVALID, "digitise");
    gpyr_pyramid_free(pyramid);
    gpyr_image_free(image);
}

static gpyr_status build_and_check(gpyr_context *context, void *image) {
    static builder *const all[] = {build_topological, gpyr_modeler_build,
                                   gpyr_topological_build_plain};
    gpyr_status status = GPYR_OK;
    for (size_t i = 0; i < GP_LENGTH(all) && status == GPYR_OK; i++) {
        gpyr_pyramid *pyramid = NULL;
        GP_TRY(all[i](context, image, &pyramid));
        gpyr_map *borders = NULL;
        status = gpyr_pyramid_check(context, pyramid);
        if (status == GPYR_OK) {
            status = gpyr_map_copy(context, gpyr_pyramid_map(pyramid, 1), &borders, NULL);
        }
        gpyr_map_free(borders);
        gpyr_pyramid_free(pyramid);
    }
    return status;
}

Test(builders, survive_each_failed_allocation) {
    gpyr_image *image = image_from_text("111122/100122/100112/111112");
    fail_each_allocation(build_and_check, image);
    gpyr_image_free(image);
}

Test(builders, can_be_cancelled_at_each_report) {
    gpyr_image *image = image_of(7000, 40, blob_label, 900);
    FOR_EACH_BUILDER {
        gpyr_pyramid *pyramid = NULL;
        int reports = 0;
        for (; !pyramid; reports++) {
            int left = reports;
            gpyr_context *context = NULL;
            assert_ok(gpyr_context_create(
                &(gpyr_context_options){.threads = 1, .progress = count_down, .user = &left},
                &context));
            const gpyr_status status = (*build)(context, image, &pyramid);
            require(status == (left < 0 ? GPYR_ERROR_CANCELLED : GPYR_OK));
            require(pyramid || gpyr_context_memory_used(context) == 0);
            gpyr_context_free(context);
        }
        cr_assert_gt(reports, 10);
        gpyr_pyramid_free(pyramid);
    }
    gpyr_image_free(image);
}

static int64_t speckled_blobs(int64_t x, int64_t y, int64_t scale) {
    uint64_t seed = (uint64_t)(y << 20 | x);
    return gp_random(&seed) % 40 == 0 ? 9 : blob_label(x, y, scale);
}

Test(builders, results_do_not_depend_on_threads) {
    gpyr_image *image = image_of(800, 500, speckled_blobs, 150);
    FOR_EACH_BUILDER {
        gpyr_pyramid *pyramids[3] = {NULL};
        for (int i = 0; i < 3; i++) {
            gpyr_context *context = NULL;
            assert_ok(gpyr_context_create(&(gpyr_context_options){.threads = i + 1}, &context));
            assert_ok((*build)(context, image, &pyramids[i]));
            gpyr_context_free(context);
            bool equal = false;
            assert_ok(gpyr_pyramid_equal(test_context(), pyramids[0], pyramids[i], &equal));
            cr_assert(equal);
        }
        assert_ok(gp_pyramid_validate(test_context(), pyramids[1], false));
        for (int i = 0; i < 3; i++) {
            gpyr_pyramid_free(pyramids[i]);
        }
    }
    gpyr_image_free(image);
}

/* A checksum of what a reader can ask. */
static uint64_t read_everything(const gpyr_pyramid *pyramid) {
    uint64_t sum = gpyr_pyramid_check(NULL, pyramid);
    gpyr_path path = {0};
    for (int level = 1; level <= 3; level++) {
        GPYR_FOR_EACH_DART (dart, gpyr_pyramid_map(pyramid, level)) {
            sum = 31 * sum + gpyr_pyramid_edge_path(NULL, pyramid, level, dart, &path);
            sum += (uint64_t)(8 * path.points[path.count - 1].x) +
                   (uint64_t)gpyr_pyramid_dart_region(pyramid, level, dart) +
                   (uint64_t)gpyr_pyramid_link(pyramid, level, dart, 3);
        }
    }
    gpyr_path_free(&path);
    return sum;
}

typedef struct reader {
    const gpyr_pyramid *pyramid;
    uint64_t sum;
} reader;

static void *run_reader(void *user) {
    reader *own = user;
    own->sum = read_everything(own->pyramid);
    return NULL;
}

Test(builders, many_threads_read_one_pyramid) {
    gpyr_image *image = image_of(100, 100, speckled_blobs, 30);
    FOR_EACH_BUILDER {
        gpyr_pyramid *pyramid = NULL;
        assert_ok((*build)(test_context(), image, &pyramid));
        const uint64_t expected = read_everything(pyramid);
        pthread_t threads[4];
        reader readers[4];
        for (int i = 0; i < 4; i++) {
            readers[i].pyramid = pyramid;
            require(pthread_create(&threads[i], NULL, run_reader, &readers[i]) == 0);
        }
        for (int i = 0; i < 4; i++) {
            require(pthread_join(threads[i], NULL) == 0 && readers[i].sum == expected);
        }
        gpyr_pyramid_free(pyramid);
    }
    gpyr_image_free(image);
}
