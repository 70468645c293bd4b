/* The single scan against the reference route, and against itself. */
#include "tests/levels/topological/volume/volumes.h"

#include "levels/scene/scene.h"

#include <string.h>

/* The next restricted growth string: each label is at most one more than all before it. */
static bool next_partition(uint16_t *labels) {
    for (int i = 7; i > 0; i--) {
        int most = 0;
        for (int k = 0; k < i; k++) {
            most = labels[k] > most ? labels[k] : most;
        }
        if (labels[i] <= most) {
            labels[i]++;
            return true;
        }
        labels[i] = 0;
    }
    return false;
}

/* Labels that give the same regions give the same maps, so one of each kind is enough. */
static unsigned walls_of(const uint16_t *labels) {
    unsigned walls = 0;
    for (int voxel = 0; voxel < 8; voxel++) {
        for (int step = 1; step < 8; step *= 2) {
            walls = voxel & step ? 2 * walls + (labels[voxel] != labels[voxel - step]) : walls;
        }
    }
    return walls;
}

Test(routes, agree_on_every_partition_of_eight_voxels) {
    uint16_t labels[8] = {0};
    bool seen[4096] = {false};
    int partitions = 0;
    int kinds = 0;
    do {
        partitions++;
        if (!seen[walls_of(labels)]) {
            seen[walls_of(labels)] = true;
            kinds++;
            gpyr_image *image = blank_volume(2, 2, 2);
            memcpy(gpyr_image_samples(image), labels, sizeof labels);
            assert_routes_agree(image);
        }
    } while (next_partition(labels));
    cr_assert_eq(partitions, 4140);
    cr_assert_eq(kinds, 958);
}

Test(routes, agree_on_random_volumes) {
    uint64_t seed = 3;
    int64_t fictive_edges = 0;
    for (int round = 0; round < 100; round++) {
        fictive_edges += assert_routes_agree(random_volume(&seed, 5)).fictive_edges;
    }
    cr_assert_gt(fictive_edges, 100);
}

/* Flips, transposes and enlarges a volume at random. */
static gpyr_image *disguise(const gpyr_image *image, uint64_t *seed) {
    static const int orders[6][3] = {{0, 1, 2}, {0, 2, 1}, {1, 0, 2},
                                     {1, 2, 0}, {2, 0, 1}, {2, 1, 0}};
    const int *order = orders[random_below(seed, 6)];
    const int64_t flips = random_below(seed, 8);
    const int64_t *old = image->layout.shape;
    const int64_t strides[3] = {old[1] * old[2], old[2], 1};
    int64_t scale[3];
    int64_t shape[3];
    for (int k = 0; k < 3; k++) {
        scale[k] = 1 + random_below(seed, 3);
        shape[k] = old[order[k]] * scale[k];
    }
    gpyr_image *made = blank_volume(shape[2], shape[1], shape[0]);
    for (int64_t voxel = 0; voxel < made->pixels; voxel++) {
        int64_t source = 0;
        for (int64_t k = 2, rest = voxel; k >= 0; rest /= shape[k--]) {
            const int64_t at = rest % shape[k] / scale[k];
            source += (flips >> k & 1 ? old[order[k]] - 1 - at : at) * strides[order[k]];
        }
        ((uint16_t *)made->samples)[voxel] =
            (uint16_t)gp_integer_get(image->layout.type, image->samples, source);
    }
    return made;
}

Test(routes, the_top_level_ignores_flips_transposes_and_scale) {
    uint64_t seed = 5;
    for (int round = 0; round < 100; round++) {
        gpyr_image *images[2] = {random_volume(&seed, 6)};
        images[1] = disguise(images[0], &seed);
        int64_t counts[2][6];
        for (int k = 0; k < 2; k++) {
            gpyr_pyramid *pyramid = build(images[k]);
            assert_ok(
                gpyr_map_count_cells(test_context(), gpyr_pyramid_map(pyramid, 3), counts[k]));
            counts[k][4] = gpyr_map_dart_count(gpyr_pyramid_map(pyramid, 3));
            counts[k][5] = count_fictive_edges(pyramid);
            gpyr_pyramid_free(pyramid);
            gpyr_image_free(images[k]);
        }
        cr_assert_arr_eq(counts[0], counts[1], sizeof counts[0], "round %d", round);
    }
}

Test(routes, slabs_and_threads_leave_no_trace) {
    uint64_t seed = 7;
    gpyr_image *image = blank_volume(70, 60, 70);
    for (int k = 0; k < 14000; k++) {
        const int64_t x = random_below(&seed, 66);
        const int64_t y = random_below(&seed, 56);
        const int64_t z = random_below(&seed, 66);
        paint_voxels(image, (voxel_box){x, y, z, 1 + k % 2, 1 + k % 3, 1 + k % 5}, k % 7);
    }
    gpyr_pyramid *pyramids[2] = {NULL, NULL};
    for (int k = 0; k < 2; k++) {
        gpyr_context *context = NULL;
        assert_ok(gpyr_context_create(&(gpyr_context_options){.threads = 1 + 2 * k}, &context));
        cr_assert_eq(gpyr_topological_build(context, image, NULL, &pyramids[k]), GPYR_OK);
        gpyr_context_free(context);
    }
    bool equal = false;
    assert_ok(gpyr_pyramid_equal(test_context(), pyramids[0], pyramids[1], &equal));
    cr_assert(equal);
    assert_ok(gp_pyramid_validate(test_context(), pyramids[1], false));
    /* More vertices than one piece of the work holds. */
    int64_t cells[4];
    assert_ok(gpyr_pyramid_count_cells(test_context(), pyramids[0], 3, cells));
    cr_assert_gt(cells[0], 1 << 14);
    gpyr_pyramid_free(pyramids[0]);
    gpyr_pyramid_free(pyramids[1]);
    gpyr_image_free(image);
}

static gpyr_status use_both_routes(gpyr_context *context, void *image) {
    gpyr_pyramid *fast = NULL;
    gpyr_pyramid *by_kernels = NULL;
    GP_TRY(gpyr_topological_build(context, image, NULL, &fast));
    const gpyr_status status = gpyr_pyramid_check(context, fast);
    gpyr_pyramid_free(fast);
    GP_TRY(status);
    GP_TRY(gpyr_topological_build_plain(context, image, &by_kernels));
    gpyr_pyramid_free(by_kernels);
    return GPYR_OK;
}

Test(routes, survive_each_failed_allocation) {
    gpyr_image *image = image_from_text("000/000/000|000/010/000|000/020/000");
    fail_each_allocation(use_both_routes, image);
    gpyr_image_free(image);
}

Test(routes, can_be_cancelled_at_each_report) {
    gpyr_image *image = image_from_text("000/000/000|000/010/000|000/020/000");
    int reports = 0;
    for (gpyr_status status = GPYR_ERROR_CANCELLED; status != GPYR_OK; reports++) {
        int left = reports;
        gpyr_context *context = NULL;
        assert_ok(gpyr_context_create(
            &(gpyr_context_options){.progress = count_down, .user = &left}, &context));
        status = use_both_routes(context, image);
        cr_assert_eq(status, left < 0 ? GPYR_ERROR_CANCELLED : GPYR_OK);
        cr_assert_eq(gpyr_context_memory_used(context), 0);
        gpyr_context_free(context);
    }
    cr_assert_gt(reports, 10);
    gpyr_image_free(image);
}

Test(routes, the_tables_give_the_maps_of_any_dimension) {
    uint64_t seed = 23;
    for (int round = 0; round < 40; round++) {
        gpyr_image *image = round == 0 ? blank_volume(30, 3, 3) : random_volume(&seed, 5);
        gpyr_pyramid *pyramid = build(image);
        const gp_scene *scene = gp_scene_of(pyramid);
        const int level = 1 + round % 2;
        const gpyr_map *map = gpyr_pyramid_map(pyramid, level);
        gpyr_map *general = NULL;
        assert_ok(gp_lattice_map(test_context(), scene->frame.lattice, scene->boundary, level,
                                 map->count, &general));
        bool same = true;
        for (gpyr_dart id = 0, next = GPYR_NONE; id < map->limit; id++) {
            next = next < id ? gp_seek(general, id, map->limit) : next;
            same &= gp_has(map, id) == (next == id) && gp_seek(map, id, map->limit) == next;
            for (int i = 0; i <= 3 && next == id; i++) {
                same &= gp_alpha(map, i, id) == gp_alpha(general, i, id);
            }
        }
        cr_assert(same, "round %d", round);
        gpyr_map_free(general);
        gpyr_pyramid_free(pyramid);
        gpyr_image_free(image);
    }
}
