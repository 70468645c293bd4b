/* What is saved comes back. */
#include "tests/io/hdf5/specimens.h"

#include "levels/image/labels.h"

#include <gpyr/attribute.h>
#include <gpyr/geometry.h>
#include <gpyr/image_file.h>
#include <gpyr/modeler.h>
#include <hdf5.h>
#include <pthread.h>
#include <string.h>
#include <unistd.h>

static bool same_values(const gpyr_map *a, gpyr_dart in_a, const gpyr_map *b, gpyr_dart in_b) {
    bool same = true;
    int index = 0;
    for (const gpyr_attribute *it; same && (it = gpyr_map_attribute_at(a, index)); index++) {
        const gpyr_attribute_spec *spec = gpyr_attribute_describe(it);
        const gpyr_attribute *other = gpyr_map_attribute(b, spec->name);
        const void *value = gpyr_attribute_get(it, in_a);
        const void *other_value = other ? gpyr_attribute_get(other, in_b) : NULL;
        const size_t size = gp_type_size(spec->type) * (size_t)gp_max(spec->components, 1);
        same = other && (value && other_value ? memcmp(value, other_value, size) == 0
                                              : value == other_value);
    }
    return same && !gpyr_map_attribute_at(b, index);
}

static bool same_maps(const gpyr_map *a, const gpyr_map *b) {
    bool same = gpyr_map_dimension(a) == gpyr_map_dimension(b) &&
                gpyr_map_dart_count(a) == gpyr_map_dart_count(b);
    GPYR_FOR_EACH_DART (dart, a) {
        for (int i = 0; i <= gpyr_map_dimension(a); i++) {
            same = same && gpyr_map_alpha(a, i, dart) == gpyr_map_alpha(b, i, dart);
        }
        same = same && same_values(a, dart, b, dart);
    }
    return same;
}

static bool same_darts(const gpyr_pyramid *a, const gpyr_pyramid *b, int level, gpyr_dart dart) {
    gpyr_point at[2] = {0};
    const gpyr_fate fates[] = {gpyr_pyramid_fate(a, level, dart),
                               gpyr_pyramid_fate(b, level, dart)};
    bool same =
        fates[0].operation == fates[1].operation && fates[0].dimension == fates[1].dimension &&
        gpyr_pyramid_dart_region(a, level, dart) == gpyr_pyramid_dart_region(b, level, dart) &&
        gpyr_pyramid_vertex(NULL, a, level, dart, &at[0]) ==
            gpyr_pyramid_vertex(NULL, b, level, dart, &at[1]) &&
        at[0].x == at[1].x && at[0].y == at[1].y && at[0].z == at[1].z;
    for (int to = 0; to < gpyr_pyramid_level_count(a); to++) {
        same =
            same && gpyr_pyramid_link(a, level, dart, to) == gpyr_pyramid_link(b, level, dart, to);
    }
    return same;
}

/* gpyr_pyramid_equal() sees only what is saved, so ask the two pyramids as a user would. */
static bool same_answers(const gpyr_pyramid *a, const gpyr_pyramid *b) {
    bool same = strcmp(gpyr_pyramid_scheme(a), gpyr_pyramid_scheme(b)) == 0 &&
                gpyr_pyramid_level_count(a) == gpyr_pyramid_level_count(b);
    for (int level = 0; same && level < gpyr_pyramid_level_count(a); level++) {
        same = same_maps(gpyr_pyramid_map(a, level), gpyr_pyramid_map(b, level)) &&
               strcmp(gpyr_pyramid_level_name(a, level), gpyr_pyramid_level_name(b, level)) == 0 &&
               gpyr_pyramid_region_count(a, level) == gpyr_pyramid_region_count(b, level);
        GPYR_FOR_EACH_DART (dart, gpyr_pyramid_map(a, level)) {
            same = same && same_darts(a, b, level, dart);
        }
    }
    return same;
}

Test(round_trip, every_scheme) {
    for (const specimen *it = specimens; it->name; it++) {
        gpyr_pyramid *built = build_specimen(it->name);
        const char *path = save_specimen(it->name);
        for (int trusted = 0; trusted < 2; trusted++) {
            gpyr_pyramid *loaded = NULL;
            assert_ok(gpyr_pyramid_load(test_context(), path,
                                        &(gpyr_load_options){.trusted = trusted}, &loaded));
            cr_assert(same_answers(built, loaded), "%s", it->name);
            assert_equal(built, loaded);
            assert_ok(gpyr_pyramid_check(test_context(), loaded));
            const char *again = scratch_path("again");
            assert_ok(gpyr_pyramid_save(test_context(), loaded, again));
            assert_same_bytes(path, again);
            gpyr_pyramid_free(loaded);
        }
        gpyr_pyramid_free(built);
    }
    cr_assert_eq(H5Fget_obj_count(H5F_OBJ_ALL, H5F_OBJ_ALL), 0);
}

Test(round_trip, each_level_alone) {
    for (const specimen *it = specimens; it->name; it++) {
        gpyr_pyramid *built = build_specimen(it->name);
        const char *path = save_specimen(it->name);
        const int count = gpyr_pyramid_level_count(built);
        gpyr_map *map = NULL;
        for (int level = GPYR_NONE; level < count; level++) {
            const gpyr_map *whole = gpyr_pyramid_map(built, level < 0 ? count - 1 : level);
            gpyr_map *copy = NULL;
            assert_ok(gpyr_map_copy(test_context(), whole, &copy, NULL));
            assert_ok(gpyr_pyramid_load_level(test_context(), path, level, NULL, &map));
            cr_assert(same_maps(map, whole) || same_maps(map, copy), "%s, %d", it->name, level);
            gpyr_map_free(copy);
            gpyr_map_free(map);
        }
        assert_fails(gpyr_pyramid_load_level(test_context(), path, count, NULL, &map),
                     GPYR_ERROR_ARGUMENT, "no level");
        gpyr_pyramid_free(built);
    }
}

Test(round_trip, different_pyramids_are_not_equal) {
    for (const specimen *it = specimens; it[1].name; it++) {
        gpyr_pyramid *a = build_specimen(it[0].name), *b = build_specimen(it[1].name);
        bool equal[] = {true, true};
        assert_ok(gpyr_pyramid_equal(test_context(), a, b, &equal[0]));
        assert_ok(gpyr_pyramid_equal(test_context(), b, a, &equal[1]));
        cr_assert(!equal[0] && !equal[1], "%s", it->name);
        gpyr_pyramid_free(a);
        gpyr_pyramid_free(b);
    }
    gpyr_pyramid *a = build_specimen("modeler"), *b = build_specimen("modeler");
    bool equal = true;
    assert_ok(gpyr_attribute_set(test_context(), gpyr_pyramid_edit_attribute(b, 3, "height"), 0,
                                 &(double){7}));
    assert_ok(gpyr_pyramid_equal(test_context(), a, b, &equal));
    cr_assert(!equal && strstr(gpyr_context_message(test_context()), "attributes/0/values[0]"));
    gpyr_pyramid_free(a);
    gpyr_pyramid_free(b);
}

/* Saves the modeler of an image, and expects the image back from the file in both ways. */
static void assert_image_survives(const gpyr_image *image) {
    gpyr_pyramid *built = NULL;
    gpyr_image *drawn = NULL, *read = NULL, *labels = NULL;
    const char *path = scratch_path("image.h5");
    assert_ok(gpyr_modeler_build(test_context(), image, &built));
    assert_ok(gpyr_pyramid_save(test_context(), built, path));
    gpyr_pyramid *loaded = load(path);
    assert_equal(built, loaded);
    assert_ok(gpyr_image_to_labels(test_context(), image, &labels));
    assert_ok(gpyr_pyramid_draw(test_context(), loaded, GPYR_LEVEL_EUCLIDEAN, &drawn));
    assert_ok(gpyr_image_read(test_context(), path, NULL, &read));
    cr_assert(same_labels(labels, drawn) && same_labels(labels, read));
    cr_assert(drawn->layout.type == labels->layout.type &&
              drawn->metadata.packed_channels == labels->metadata.packed_channels &&
              read->metadata.epsg == image->metadata.epsg &&
              read->metadata.affine[1][3] == image->metadata.affine[1][3]);
    gpyr_image_free(labels);
    gpyr_image_free(read);
    gpyr_image_free(drawn);
    gpyr_pyramid_free(loaded);
    gpyr_pyramid_free(built);
}

Test(round_trip, labels_of_every_type_and_colours) {
    uint64_t bits[] = {UINT64_MAX, 5000000000000001, 7112614941, 2147483747, 0, 1ULL << 63};
    for (gpyr_type type = GPYR_UINT8; type <= GPYR_INT64; type++) {
        const gpyr_layout layout = {2, {2, 3}, type, type <= GPYR_UINT16 ? 3 : 1};
        gpyr_image *image = NULL;
        assert_ok(gpyr_image_wrap(test_context(), &layout, bits, &image));
        image->metadata = (gp_metadata){true, {{1}, {0, -1, 0, 0.1}}, 4326, .geographic = true};
        assert_image_survives(image);
        gpyr_image_free(image);
    }
}

Test(round_trip, arrays_of_several_chunks) {
    /* Rows longer than a chunk are cut along their second axis. */
    const int64_t shapes[][2] = {{191, 181}, {2, 32771}};
    uint64_t seed = 1;
    for (size_t k = 0; k < GP_LENGTH(shapes); k++) {
        gpyr_image *image = random_image(&seed, 2, shapes[k], 3, 100);
        gpyr_image *wide = NULL;
        assert_ok(gp_image_convert(test_context(), image, GPYR_UINT64, &wide));
        assert_image_survives(wide);
        gpyr_image_free(wide);
        gpyr_image_free(image);
    }
}

Test(round_trip, bytes_depend_on_neither_threads_nor_time) {
    uint64_t seed = 2;
    gpyr_image *image = random_image(&seed, 2, (int64_t[]){200, 200}, 4, 50);
    const char *paths[] = {scratch_path("one.h5"), scratch_path("three.h5")};
    for (int k = 0; k < 2; k++) {
        gpyr_context *context = NULL;
        gpyr_pyramid *pyramid = NULL;
        assert_ok(gpyr_context_create(&(gpyr_context_options){.threads = 1 + 2 * k}, &context));
        assert_ok(gpyr_modeler_build(context, image, &pyramid));
        sleep((unsigned)k); /* HDF5's timestamps count seconds. */
        assert_ok(gpyr_pyramid_save(context, pyramid, paths[k]));
        gpyr_pyramid_free(pyramid);
        gpyr_context_free(context);
    }
    assert_same_bytes(paths[0], paths[1]);
    gpyr_image_free(image);
}

typedef struct worker {
    pthread_t thread;
    const gpyr_pyramid *pyramid;
    const char *shared, *own;
    bool right;
} worker;

static void *save_and_load(void *user) {
    worker *self = user;
    self->right = true;
    for (int round = 0; self->right && round < 6; round++) {
        gpyr_pyramid *loaded = NULL;
        const char *path = round % 2 ? self->own : self->shared;
        bool equal = false;
        self->right = gpyr_pyramid_save(NULL, self->pyramid, path) == GPYR_OK &&
                      gpyr_pyramid_load(NULL, path, NULL, &loaded) == GPYR_OK &&
                      gpyr_pyramid_equal(NULL, self->pyramid, loaded, &equal) == GPYR_OK && equal;
        gpyr_pyramid_free(loaded);
    }
    return NULL;
}

Test(round_trip, threads_share_a_pyramid_and_a_path) {
    gpyr_pyramid *pyramid = build_specimen("modeler");
    const char *shared = scratch_path("shared"), *names[] = {"a", "b", "c", "d"};
    worker workers[GP_LENGTH(names)];
    for (size_t k = 0; k < GP_LENGTH(workers); k++) {
        workers[k] = (worker){.pyramid = pyramid, .shared = shared, .own = scratch_path(names[k])};
        cr_assert_eq(pthread_create(&workers[k].thread, NULL, save_and_load, &workers[k]), 0);
    }
    for (size_t k = 0; k < GP_LENGTH(workers); k++) {
        cr_assert(pthread_join(workers[k].thread, NULL) == 0 && workers[k].right);
    }
    gpyr_pyramid_free(pyramid);
}

static bool same_attributes(const gpyr_level_info *level, const gpyr_map *map) {
    bool same = !gpyr_map_attribute_at(map, level->attribute_count);
    for (int k = 0; same && k < level->attribute_count; k++) {
        const gpyr_attribute *attribute = gpyr_map_attribute_at(map, k);
        const gpyr_attribute_spec *spec = gpyr_attribute_describe(attribute);
        const gpyr_attribute_info *it = &level->attributes[k];
        same = strcmp(it->name, spec->name) == 0 && it->dimension == spec->dimension &&
               it->type == spec->type && it->components == spec->components &&
               strcmp(it->reducer, gpyr_attribute_reducer_name(attribute)) == 0;
    }
    return same;
}

/* Takes the info over. Its cells are held against a count of the orbits. */
static void assert_describes(gpyr_info *info, const gpyr_pyramid *pyramid) {
    const gpyr_layout *layout = gpyr_pyramid_layout(pyramid);
    cr_assert_str_eq(info->scheme, gpyr_pyramid_scheme(pyramid));
    cr_assert_eq(info->dimension, gpyr_pyramid_dimension(pyramid));
    cr_assert_eq(info->level_count, gpyr_pyramid_level_count(pyramid));
    cr_assert(layout ? info->layout->shape[0] == layout->shape[0] : !info->layout);
    for (int index = 0; index < info->level_count; index++) {
        const gpyr_level_info *level = &info->levels[index];
        const gpyr_map *map = gpyr_pyramid_map(pyramid, index);
        int64_t cells[GPYR_MAX_DIMENSION + 1] = {0};
        assert_ok(gpyr_map_count_cells(test_context(), map, cells));
        cr_assert_arr_eq(level->cells, cells, sizeof cells);
        cr_assert_str_eq(level->name, gpyr_pyramid_level_name(pyramid, index));
        cr_assert_eq(level->darts, gpyr_map_dart_count(map));
        cr_assert_eq(level->regions, gpyr_pyramid_region_count(pyramid, index));
        cr_assert(same_attributes(level, map));
    }
    gpyr_info_free(info);
}

Test(round_trip, info_without_the_pyramid) {
    for (const specimen *it = specimens; it->name; it++) {
        gpyr_pyramid *pyramid = build_specimen(it->name);
        gpyr_info *info = NULL;
        assert_ok(gpyr_info_create(test_context(), pyramid, &info));
        assert_describes(info, pyramid);
        assert_ok(gpyr_info_load(test_context(), save_specimen(it->name), NULL, &info));
        assert_describes(info, pyramid);
        gpyr_pyramid_free(pyramid);
    }
}
