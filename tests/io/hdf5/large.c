/* Pyramids large enough for chunks by column, for ranges of darts on several threads, and for
 * patterns that repeat. */
#include "gmap/map.h"
#include "io/text/number.h"
#include "levels/scene/store.h"
#include "tests/io/hdf5/specimens.h"

#include <gpyr/polygon.h>
#include <gpyr/topological.h>
#include <hdf5.h>
#include <stdio.h>

/* Mostly one label, so that its faces pass through every range of darts. */
static gpyr_pyramid *speckles(int dimension, int64_t side, uint64_t seed) {
    const gpyr_layout layout = {
        .dimension = dimension, .shape = {side, side, side}, .type = GPYR_UINT16, .channels = 1};
    gpyr_image *image = NULL;
    assert_ok(gpyr_image_create(test_context(), &layout, &image));
    for (int64_t pixel = 0; pixel < image->pixels; pixel++) {
        const uint64_t draw = gp_random(&seed) % 8;
        ((uint16_t *)image->samples)[pixel] = (uint16_t)(draw < 3 ? 300 + draw : 0);
    }
    gpyr_pyramid *pyramid = NULL;
    assert_ok(gpyr_topological_build(test_context(), image, NULL, &pyramid));
    gpyr_image_free(image);
    return pyramid;
}

Test(large, hdf5_reads_columns_as_rows) {
    gpyr_pyramid *pyramid = speckles(2, 200, 1);
    const gpyr_map *map = gpyr_pyramid_map(pyramid, 3);
    const char *path = scratch_path("large.h5");
    assert_ok(gpyr_pyramid_save(test_context(), pyramid, path));
    uint32_t *rows = gp_alloc(test_context(), map->limit, 3 * sizeof *rows);
    const hid_t file = H5Fopen(path, H5F_ACC_RDONLY, H5P_DEFAULT);
    const hid_t alpha = H5Dopen2(file, "levels/3/alpha", H5P_DEFAULT);
    cr_assert(H5Dread(alpha, H5T_NATIVE_INT32, H5S_ALL, H5S_ALL, H5P_DEFAULT, rows) >= 0);
    cr_assert(H5Dclose(alpha) >= 0 && H5Fclose(file) >= 0 && map->limit > 1 << 16);
    int64_t wrong = 0;
    for (int64_t k = 0; k < 3 * map->limit; k++) {
        wrong += rows[k] != gpyr_map_alpha(map, (int)(k % 3), k / 3);
    }
    cr_assert_eq(wrong, 0);
    for (int trusted = 0; trusted < 2; trusted++) {
        gpyr_pyramid *loaded = NULL;
        assert_ok(gpyr_pyramid_load(test_context(), path, &(gpyr_load_options){.trusted = trusted},
                                    &loaded));
        assert_equal(pyramid, loaded);
        gpyr_pyramid_free(loaded);
    }
    gp_free(rows);
    gpyr_pyramid_free(pyramid);
}

Test(large, orbits_are_numbered_by_their_least_darts) {
    gpyr_pyramid *pyramid = speckles(2, 200, 2);
    const gpyr_map *map = gpyr_pyramid_map(pyramid, 3);
    for (unsigned involutions = 0; involutions < 8; involutions++) {
        gpyr_list firsts = {0};
        uint32_t *numbers = NULL;
        int64_t count = 0;
        assert_ok(gpyr_map_orbits(test_context(), map, involutions, &firsts));
        assert_ok(gp_number_orbits(test_context(), map, involutions, &numbers, &count));
        bool right = count == firsts.count;
        for (int64_t k = 0; right && k < count; k++) {
            right = numbers[firsts.items[k]] == k;
        }
        for (int64_t k = 0; right && k < 3 * map->limit; k++) {
            right = !(involutions >> k % 3 & 1) ||
                    numbers[k / 3] == numbers[gpyr_map_alpha(map, (int)(k % 3), k / 3)];
        }
        cr_assert(right, "involutions %u", involutions);
        gp_free(numbers);
        gpyr_list_free(&firsts);
    }
    gpyr_pyramid_free(pyramid);
}

Test(large, polygons_have_the_areas_of_their_regions) {
    gpyr_pyramid *pyramid = speckles(2, 200, 3);
    gpyr_polygons *polygons = NULL;
    assert_ok(gpyr_polygons_create(test_context(), pyramid, 1, &polygons));
    int64_t wrong = 0;
    for (int64_t region = 1; region <= gpyr_polygons_count(polygons); region++) {
        const gpyr_polygon *polygon = gpyr_polygons_get(polygons, region);
        double twice = 0;
        for (const gpyr_ring *it = polygon->rings; it < polygon->rings + polygon->ring_count;
             it++) {
            for (int64_t i = 0; i < it->count; i++) {
                const gpyr_point a = it->points[i], b = it->points[(i + 1) % it->count];
                twice += a.x * b.y - a.y * b.x;
            }
        }
        wrong += twice != 2.0 * (double)gp_scene_of(pyramid)->regions[region].size;
    }
    cr_assert_eq(wrong, 0);
    gpyr_polygons_free(polygons);
    gpyr_pyramid_free(pyramid);
}

/* A digest of the darts in a range of ids and their images, counted from its start. Pointels that
 * differ in it must not share a pattern. */
static uint64_t digest(const gpyr_map *map, int64_t begin, int64_t end) {
    uint64_t sum = 0;
    for (gpyr_dart d = gp_seek(map, begin, end); d < end; d = gp_seek(map, d + 1, end)) {
        for (int i = 0; i <= map->dimension; i++) {
            uint64_t state = (uint64_t)((gp_alpha(map, i, d) - begin) * 256 + (d - begin) * 4 + i);
            sum += gp_random(&state);
        }
    }
    return sum;
}

Test(large, patterns_stand_for_all_pointels) {
    for (int dimension = 2; dimension <= 3; dimension++) {
        gpyr_pyramid *pyramid = speckles(dimension, dimension == 2 ? 90 : 18, 4);
        const gp_lattice *lattice = gp_scene_of(pyramid)->frame.lattice;
        for (int level = 1; level <= 2; level++) {
            const gpyr_map *map = gpyr_pyramid_map(pyramid, level);
            gpyr_list patterns = {0};
            assert_ok(gp_scene_patterns(test_context(), pyramid, level, &patterns));
            uint64_t all = 0, sampled = 0;
            int64_t pointels = 0;
            for (int64_t id = 0; id < map->limit; id += lattice->flags) {
                all += digest(map, id, id + lattice->flags);
            }
            for (const int64_t *it = patterns.items; it < patterns.items + patterns.count;
                 it += 3) {
                sampled += (uint64_t)it[2] * digest(map, it[0], it[1]);
                pointels += it[2];
            }
            cr_assert(all == sampled && pointels == lattice->pointels &&
                      patterns.count < 3 * pointels);
            gpyr_list_free(&patterns);
        }
        assert_ok(gpyr_pyramid_check(test_context(), pyramid));
        gpyr_pyramid_free(pyramid);
    }
}

Test(large, whole_numbers_print_as_with_printf) {
    uint64_t state = 5, power = 1;
    int wrong = 0;
    for (int k = 0; k < 20000; k++, power *= k < 40 && k % 2 ? 10 : 1) {
        const uint64_t value = k < 40 ? power - (uint64_t)(k % 2) : gp_random(&state) >> k % 64;
        char expected[32];
        (void)snprintf(expected, sizeof expected, "%" PRIu64, value);
        wrong += strcmp(gp_format_label(value, false).text, expected) != 0;
    }
    cr_assert_eq(wrong, 0);
}
