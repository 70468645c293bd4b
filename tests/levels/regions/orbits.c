/* Tables of regions against the orbits of a map that Definition 5 makes from the grid. */
#include "tests/support/maps.h"
#include "tests/support/voxels.h"

#include "levels/scene/scene.h"

#include <gpyr/image_file.h>
#include <gpyr/irregular.h>
#include <gpyr/regions.h>
#include <gpyr/topological.h>

#include <stdlib.h>
#include <string.h>

typedef struct subject {
    const gpyr_pyramid *pyramid;
    int level;
    const gp_lattice *lattice;
    gpyr_regions *table;
    gpyr_map *map;    /* without the facets inside regions */
    gpyr_list region; /* by dart */
} subject;

static int64_t region_at(const subject *it, gpyr_dart grid_dart) {
    const int64_t pixel = gp_dart_pixel(it->lattice, grid_dart);
    return pixel == GPYR_NONE ? 0 : gpyr_pyramid_pixel_region(it->pyramid, it->level, pixel);
}

static void make_map(subject *it) {
    const gpyr_map *grid = gpyr_pyramid_map(it->pyramid, 0);
    const int n = grid->dimension;
    gpyr_kernel *kernel = NULL;
    assert_ok(gpyr_kernel_create(test_context(), grid, &kernel));
    GPYR_FOR_EACH_DART (dart, grid) {
        if (region_at(it, dart) == region_at(it, gp_alpha(grid, n, dart))) {
            assert_ok(gpyr_kernel_add(test_context(), kernel, GPYR_REMOVE, n - 1, dart));
        }
    }
    assert_ok(gpyr_kernel_apply(test_context(), kernel, &it->map, &it->region));
    for (gpyr_dart dart = 0; dart < it->region.count; dart++) {
        it->region.items[dart] = region_at(it, it->region.items[dart]);
    }
    gpyr_kernel_free(kernel);
}

static void check_sizes_and_boxes(const subject *it) {
    const int n = it->lattice->dimension;
    for (int64_t region = 1; region <= gpyr_regions_count(it->table); region++) {
        const gpyr_region *row = gpyr_regions_get(it->table, region);
        int64_t size = 0;
        unsigned reached = 0;
        for (int64_t pixel = 0; pixel < it->lattice->pixels; pixel++) {
            if (gpyr_pyramid_pixel_region(it->pyramid, it->level, pixel) != region) {
                continue;
            }
            size++;
            for (int64_t k = n - 1, rest = pixel; k >= 0; k--) {
                const int64_t at = rest % it->lattice->size[n - 1 - k];
                require(at >= row->start[k] && at < row->stop[k]);
                reached |= (unsigned)((at == row->start[k]) + 2 * (at + 1 == row->stop[k]))
                           << 2 * k;
                rest /= it->lattice->size[n - 1 - k];
            }
        }
        require(size == row->size && reached == (1U << 2 * n) - 1);
    }
}

/* Contacts are told apart by a sum of hashes. */
static uint64_t hash_of(int64_t region, int64_t neighbor, int64_t size) {
    return gp_random(&(uint64_t){(uint64_t)(region << 40 | neighbor << 20 | size)});
}

static void check_contacts(const subject *it) {
    const gpyr_map *map = it->map;
    const int n = map->dimension;
    uint32_t *forest = gp_forest_create(NULL, map->limit);
    int64_t *darts = calloc((size_t)map->limit, sizeof *darts);
    GPYR_FOR_EACH_DART (dart, map) {
        for (int i = 0; i < n; i++) {
            if (i < n - 1 ||
                (n > 1 && gp_degree_is_two(map, gp_mark_of(GPYR_REMOVE, n - 2), dart))) {
                gp_forest_join(forest, (uint32_t)dart, (uint32_t)gp_alpha(map, i, dart));
            }
        }
    }
    GPYR_FOR_EACH_DART (dart, map) {
        darts[gp_forest_find(forest, (uint32_t)dart)]++;
    }
    uint64_t sum = 0;
    GPYR_FOR_EACH_DART (dart, map) {
        if (darts[dart] > 0) {
            sum += hash_of(it->region.items[dart], it->region.items[gp_alpha(map, n, dart)],
                           darts[dart] / (it->lattice->flags / n / 2));
        }
    }
    for (int64_t region = 0; region <= gpyr_regions_count(it->table); region++) {
        const gpyr_region *row = gpyr_regions_get(it->table, region);
        for (int64_t k = 0; k < row->contact_count; k++) {
            require(k == 0 || row->contacts[k - 1].neighbor <= row->contacts[k].neighbor);
            sum -= hash_of(region, row->contacts[k].neighbor, row->contacts[k].size);
        }
    }
    require(sum == 0);
    free(darts);
    gp_free(forest);
}

/* By dart, the Euler characteristic of its volume's surface if it is the volume's first. */
static int64_t *characteristics(const gpyr_map *map, const gpyr_list *volumes) {
    int64_t *sums = calloc((size_t)map->limit, sizeof *sums);
    uint32_t *volume = NULL;
    int64_t count = 0;
    gpyr_list cells = {0};
    assert_ok(gp_number_orbits(test_context(), map, 7, &volume, &count));
    for (int i = 0; i < 3; i++) {
        assert_ok(gpyr_map_orbits(test_context(), map, 7 & ~GPYR_ALPHA(i), &cells));
        for (int64_t k = 0; k < cells.count; k++) {
            sums[volumes->items[volume[cells.items[k]]]] += i == 1 ? -1 : 1;
        }
    }
    gpyr_list_free(&cells);
    gp_free(volume);
    return sums;
}

/* A region's first n-cell is its outer border, and the others are its holes. */
static void check_nesting(const subject *it) {
    const gpyr_map *map = it->map;
    const int64_t count = gpyr_regions_count(it->table);
    gpyr_list cells = {0};
    uint32_t *component = NULL;
    int64_t components = 0;
    assert_ok(gpyr_map_cells(test_context(), map, map->dimension, &cells));
    assert_ok(
        gp_number_orbits(test_context(), map, gp_all_involutions(map), &component, &components));
    int64_t *euler = map->dimension == 3 ? characteristics(map, &cells) : NULL;
    int64_t *around = calloc((size_t)components, sizeof *around);
    for (int64_t region = 0; region <= count; region++) {
        const gpyr_region *row = gpyr_regions_get(it->table, region);
        int64_t seen = 0;
        for (const gpyr_dart *dart = cells.items; dart < cells.items + cells.count; dart++) {
            if (it->region.items[*dart] != region) {
                continue;
            }
            if (seen == 0 && region > 0) {
                require(row->parent == around[component[*dart]]);
            } else {
                around[component[*dart]] = region;
            }
            require(!euler || (seen < row->surface_count && row->surfaces[seen] == euler[*dart]));
            seen++;
        }
        require(row->cavities == seen - (region > 0) && row->surface_count == (euler ? seen : 0));
    }
    free(euler);
    free(around);
    gp_free(component);
    gpyr_list_free(&cells);
}

static void check_children(const gpyr_regions *table) {
    int64_t children = 0;
    for (int64_t region = 0; region <= gpyr_regions_count(table); region++) {
        const gpyr_region *row = gpyr_regions_get(table, region);
        for (int64_t k = 0; k < row->child_count; k++, children++) {
            require(gpyr_regions_get(table, row->children[k])->parent == region);
            require(k == 0 || row->children[k - 1] < row->children[k]);
        }
    }
    require(children == gpyr_regions_count(table));
}

static void check_level(const gpyr_pyramid *pyramid, int level) {
    subject it = {.pyramid = pyramid, .level = level, .lattice = gp_frame_of(pyramid)->lattice};
    assert_ok(gpyr_regions_create(test_context(), pyramid, level, &it.table));
    require(gpyr_regions_count(it.table) == gpyr_pyramid_region_count(pyramid, level));
    make_map(&it);
    check_sizes_and_boxes(&it);
    check_contacts(&it);
    check_children(it.table);
    if (it.lattice->dimension > 1) {
        check_nesting(&it);
    } else {
        require(gpyr_regions_get(it.table, 0)->child_count == gpyr_regions_count(it.table));
    }
    gpyr_list_free(&it.region);
    gpyr_map_free(it.map);
    gpyr_regions_free(it.table);
}

/* The scheme finds its tree and its top level in ways of its own. */
static void check_against_scheme(const gpyr_pyramid *pyramid) {
    const int n = gpyr_pyramid_dimension(pyramid);
    gpyr_regions *table = NULL;
    int64_t cells[4] = {0};
    assert_ok(gpyr_regions_create(test_context(), pyramid, 3, &table));
    assert_ok(gpyr_pyramid_count_cells(test_context(), pyramid, 3, cells));
    for (int64_t region = 0; region <= gpyr_regions_count(table); region++) {
        const gpyr_region *row = gpyr_regions_get(table, region);
        const gp_region *own = &gp_scene_of(pyramid)->regions[region];
        require(region == 0 ||
                (row->parent == own->parent && row->size == own->size && row->label == own->label));
        cells[n] -= row->cavities + (region > 0);
        for (int64_t k = 0; k < row->contact_count; k++) {
            cells[n - 1] -= row->contacts[k].neighbor < region;
        }
    }
    require(cells[n] == 0 && cells[n - 1] == 0);
    gpyr_regions_free(table);
}

/* Mostly background, so that holes are common and often touch at corners. */
static gpyr_image *speckled(uint64_t *seed, int dimension, int64_t side) {
    int64_t shape[GPYR_MAX_DIMENSION];
    for (int axis = 0; axis < dimension; axis++) {
        shape[axis] = 1 + random_below(seed, side);
    }
    gpyr_image *image = random_image(seed, dimension, shape, 3 + (int)random_below(seed, 12), 30);
    for (uint8_t *it = image->samples; it < (uint8_t *)image->samples + image->pixels; it++) {
        *it = *it > 2 ? 0 : *it;
    }
    return image;
}

Test(orbits, topological_maps) {
    uint64_t seed = 1;
    for (int i = 0; i < 150; i++) {
        gpyr_image *image = i % 5 == 0   ? random_volume(&seed, 6)
                            : i % 5 == 1 ? speckled(&seed, 3, 7)
                                         : speckled(&seed, 2, 20);
        gpyr_pyramid *pyramid = NULL;
        assert_ok(gpyr_topological_build(test_context(), image, NULL, &pyramid));
        check_level(pyramid, i % 4);
        check_against_scheme(pyramid);
        gpyr_pyramid_free(pyramid);
        gpyr_image_free(image);
    }
}

/* Strips are cut every 64 pointels. An irregular level finds its facets from runs. */
Test(orbits, borders_longer_than_a_strip) {
    uint64_t seed = 4;
    for (int i = 0; i < 12; i++) {
        const int n = 2 + i % 2;
        const int64_t shape[] = {2, 3, 62 + 13 * i};
        gpyr_image *image = random_image(&seed, n, shape + 3 - n, 3, 0);
        uint8_t *labels = image->samples;
        for (int64_t pixel = 1; pixel < image->pixels; pixel++) {
            labels[pixel] = random_below(&seed, 50) > 0 ? labels[pixel - 1] : labels[pixel];
        }
        const gpyr_irregular_options options = {.rule = gpyr_rule_components};
        gpyr_pyramid *pyramid = NULL;
        assert_ok(i % 4 < 2 ? gpyr_topological_build(test_context(), image, NULL, &pyramid)
                            : gpyr_irregular_build(test_context(), image, &options, &pyramid));
        check_level(pyramid, pyramid->count - 1);
        gpyr_pyramid_free(pyramid);
        gpyr_image_free(image);
    }
}

Test(orbits, threads_give_the_same_table) {
    uint64_t seed = 3;
    gpyr_image *image = random_image(&seed, 3, (int64_t[]){70, 90, 90}, 3, 95);
    gpyr_pyramid *pyramid = NULL;
    gpyr_regions *tables[2] = {0};
    assert_ok(gpyr_topological_build(test_context(), image, NULL, &pyramid));
    for (int k = 0; k < 2; k++) {
        gpyr_context *context = NULL;
        assert_ok(gpyr_context_create(&(gpyr_context_options){.threads = 1 + 3 * k}, &context));
        assert_ok(gpyr_regions_create(context, pyramid, 3, &tables[k]));
        gpyr_context_free(context);
    }
    for (int64_t region = 0; region <= gpyr_regions_count(tables[0]); region++) {
        const gpyr_region *a = gpyr_regions_get(tables[0], region);
        const gpyr_region *b = gpyr_regions_get(tables[1], region);
        require(a->parent == b->parent && a->contact_count == b->contact_count &&
                a->surface_count == b->surface_count && a->size == b->size &&
                a->child_count == b->child_count && a->tunnels == b->tunnels);
        require(memcmp(a->start, b->start, 3 * sizeof *a->start) == 0);
        require(memcmp(a->stop, b->stop, 3 * sizeof *a->stop) == 0);
        require(memcmp(a->children, b->children, a->child_count * sizeof *a->children) == 0);
        require(memcmp(a->contacts, b->contacts, a->contact_count * sizeof *a->contacts) == 0);
        require(memcmp(a->surfaces, b->surfaces, a->surface_count * sizeof *a->surfaces) == 0);
    }
    gpyr_regions_free(tables[0]);
    gpyr_regions_free(tables[1]);
    gpyr_pyramid_free(pyramid);
    gpyr_image_free(image);
}

Test(orbits, irregular_levels_in_one_to_four_dimensions) {
    static const int64_t sides[] = {0, 30, 9, 4, 3};
    uint64_t seed = 2;
    for (int i = 0; i < 24; i++) {
        const int dimension = 1 + i % 4;
        gpyr_image *image = speckled(&seed, dimension, sides[dimension]);
        gpyr_pyramid *pyramid = NULL;
        assert_ok(gpyr_irregular_build(test_context(), image, NULL, &pyramid));
        for (int level = 0; level < gpyr_pyramid_level_count(pyramid); level += 1 + level / 2) {
            check_level(pyramid, level);
        }
        gpyr_pyramid_free(pyramid);
        gpyr_image_free(image);
    }
}

Test(orbits, a_cavity_in_four_dimensions) {
    gpyr_image *image = NULL;
    assert_ok(
        gpyr_image_create(test_context(), &(gpyr_layout){4, {3, 3, 3, 3}, GPYR_INT8, 1}, &image));
    ((int8_t *)image->samples)[40] = -5;
    gpyr_pyramid *pyramid = NULL;
    gpyr_regions *table = NULL;
    assert_ok(gpyr_irregular_build(
        test_context(), image, &(gpyr_irregular_options){.rule = gpyr_rule_components}, &pyramid));
    assert_ok(gpyr_regions_create(test_context(), pyramid, pyramid->count - 1, &table));
    const gpyr_region *centre = gpyr_regions_get(table, 2);
    cr_assert(centre->parent == 1 && centre->label == 2 && centre->contacts[0].size == 8);
    cr_assert(gpyr_regions_get(table, 1)->cavities == 1 && !gpyr_regions_has_signed_labels(table));
    gpyr_regions_free(table);
    gpyr_pyramid_free(pyramid);
    gpyr_image_free(image);
}

Test(orbits, real_images) {
    static const char *const names[] = {
        "labels/corine_landcover_geotiff.tif", "labels/stardist_nuclei_u16.png",
        "labels/totalseg_ct_seg.nii.gz", "labels/snemi_mini_labels_3d.tif"};
    for (size_t i = 0; i < GP_LENGTH(names); i++) {
        gpyr_image *image = NULL;
        gpyr_pyramid *pyramid = NULL;
        assert_ok(gpyr_image_read(test_context(), data_path(names[i]), NULL, &image));
        assert_ok(gpyr_topological_build(test_context(), image, NULL, &pyramid));
        check_against_scheme(pyramid);
        gpyr_pyramid_free(pyramid);
        gpyr_image_free(image);
    }
}
