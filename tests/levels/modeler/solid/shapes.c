/* What the triangles of a volume look like, and that they are always sound. */
#include "tests/support/planes.h"
#include "tests/support/voxels.h"

#include <gpyr/calibration.h>
#include <gpyr/solid.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static gpyr_pyramid *checked(const gpyr_image *image) {
    gpyr_pyramid *pyramid = NULL;
    assert_ok(gpyr_modeler_build(test_context(), image, &pyramid));
    assert_ok(gpyr_pyramid_check(test_context(), pyramid));
    return pyramid;
}

/* Of one region's surfaces, with the voxel's sides in `scale`. */
typedef struct measures {
    int64_t triangles;
    double area, volume, thinnest;
    bool on_pointels;
} measures;

static measures measure(const gpyr_pyramid *pyramid, int64_t region, const double scale[3]) {
    int64_t cells[4];
    assert_ok(gpyr_pyramid_count_cells(test_context(), pyramid, GPYR_LEVEL_EUCLIDEAN, cells));
    double *points = calloc(3 * (size_t)cells[0], sizeof *points);
    int64_t *corners = calloc(5 * (size_t)cells[2], sizeof *corners);
    require(points && corners);
    int64_t *regions = corners + 3 * cells[2];
    assert_ok(gpyr_solid_triangles(test_context(), pyramid, points, corners, regions));
    measures it = {.thinnest = 1, .on_pointels = true};
    for (int64_t side = 0; side < 2 * cells[2]; side++) {
        if (regions[side] != region) {
            continue;
        }
        double p[3][3], squared = 0, sides = 0;
        for (int k = 0; k < 9; k++) {
            const int64_t vertex = corners[side / 2 * 3 + k / 3];
            const double at = points[3 * vertex + k % 3];
            it.on_pointels &= at == floor(at);
            p[k / 3][k % 3] = at * scale[k % 3];
        }
        for (int a = 0; a < 3; a++) {
            const int u = (a + 1) % 3, v = (a + 2) % 3;
            const double normal = (p[1][u] - p[0][u]) * (p[2][v] - p[0][v]) -
                                  (p[1][v] - p[0][v]) * (p[2][u] - p[0][u]);
            squared += normal * normal;
            it.volume += (side % 2 ? -normal : normal) * p[0][a] / 6;
            sides +=
                pow(p[0][a] - p[1][a], 2) + pow(p[1][a] - p[2][a], 2) + pow(p[2][a] - p[0][a], 2);
        }
        it.triangles++;
        it.area += sqrt(squared) / 2;
        it.thinnest = fmin(it.thinnest, sqrt(12 * squared) / sides);
    }
    free(points);
    free(corners);
    return it;
}

static const double CUBIC[3] = {1, 1, 1};

static gpyr_image *ball(int64_t side, double radius, int64_t slice) {
    gpyr_image *image = blank_volume(side, side, side / slice);
    for (int64_t k = 0; k < side * side * side / slice; k++) {
        const voxel_box at = {k % side, k / side % side, k / side / side, 1, 1, 1};
        const double centre = (double)side / 2;
        paint_voxels(image, at,
                     pow((double)at.x + 0.5 - centre, 2) + pow((double)at.y + 0.5 - centre, 2) +
                             pow(((double)at.z + 0.5) * (double)slice - centre, 2) <=
                         radius * radius);
    }
    return image;
}

Test(shapes, a_ball_has_few_triangles_and_its_true_size) {
    for (int64_t slice = 1; slice <= 2; slice++) {
        gpyr_image *image = ball(64, 28, slice);
        const gpyr_calibration spacing = {.spacing = {(double)slice, 1, 1}};
        assert_ok(gpyr_image_set_calibration(test_context(), image, &spacing));
        gpyr_pyramid *pyramid = NULL;
        assert_ok(gpyr_modeler_build(test_context(), image, &pyramid));
        const measures it = measure(pyramid, 2, (double[]){1, 1, (double)slice});
        cr_assert_leq(2 * it.triangles + 12, 2000);
        cr_assert_float_eq(it.area / (4 * M_PI * 28 * 28), 1, 0.015);
        cr_assert_float_eq(it.volume / (4 * M_PI * 28 * 28 * 28 / 3), 1, 0.015);
        cr_assert_geq(it.thinnest, 0.169);
        cr_assert_eq(measure(pyramid, 0, CUBIC).triangles, 12);
        gpyr_pyramid_free(pyramid);
        gpyr_image_free(image);
    }
}

/* Some are one voxel thin, and some longer than the largest first block. */
Test(shapes, a_box_and_the_frame_are_twelve_triangles) {
    uint64_t seed = 3;
    for (int round = 0; round < 24; round++) {
        int64_t at[3], size[3];
        for (int a = 0; a < 3; a++) {
            at[a] = 1 + random_below(&seed, 3);
            size[a] = 1 + random_below(&seed, round % 8 == a ? 300 : 1 + round % 12);
        }
        gpyr_image *image =
            blank_volume(at[0] + size[0] + 1, at[1] + size[1] + 2, at[2] + size[2] + 1);
        paint_voxels(image, (voxel_box){at[0], at[1], at[2], size[0], size[1], size[2]}, 5);
        gpyr_pyramid *pyramid = NULL;
        assert_ok(gpyr_modeler_build(test_context(), image, &pyramid));
        const measures box = measure(pyramid, 2, CUBIC);
        cr_assert(box.triangles == 12 && box.on_pointels);
        cr_assert_float_eq(box.volume, (double)(size[0] * size[1] * size[2]), 1e-6);
        assert_cells(gpyr_pyramid_map(pyramid, GPYR_LEVEL_EUCLIDEAN), "16 36 24 4");
        gpyr_pyramid_free(pyramid);
        gpyr_image_free(image);
    }
}

Test(shapes, an_angle_keeps_its_planes) {
    gpyr_image *image = blank_volume(22, 22, 12);
    paint_voxels(image, (voxel_box){1, 1, 1, 20, 6, 10}, 1);
    paint_voxels(image, (voxel_box){1, 1, 1, 6, 20, 10}, 1);
    gpyr_pyramid *pyramid = checked(image);
    const measures it = measure(pyramid, 2, CUBIC);
    cr_assert(it.triangles == 20 && it.on_pointels);
    cr_assert_float_eq(it.area, 2 * 204 + 800, 1e-9);
    gpyr_pyramid_free(pyramid);
    gpyr_image_free(image);
}

static void assert_sound(gpyr_image *image) {
    gpyr_pyramid *pyramid = checked(image);
    for (int level = 0; level <= GPYR_LEVEL_EUCLIDEAN; level++) {
        int64_t told[4], counted[4];
        assert_ok(gpyr_pyramid_count_cells(test_context(), pyramid, level, told));
        assert_ok(gpyr_map_count_cells(test_context(), gpyr_pyramid_map(pyramid, level), counted));
        require(memcmp(told, counted, sizeof told) == 0);
        assert_draws(pyramid, level, image);
    }
    gpyr_pyramid_free(pyramid);
    gpyr_image_free(image);
}

Test(shapes, pinches_are_sound) {
    static const char *const volumes[] = {
        "1|",
        "10/01|",                               /* an edge */
        "10/00|00/01",                          /* a corner */
        "11/11|10/01|11/11",                    /* one sheet at both ends of a linel */
        "11/11|10/01|10/01|11/11",              /* and of two */
        "11/11|12/31|11/11",                    /* the same between two others */
        "12/34|56/78",                          /* twelve faces at a node */
        "111/111/111|111/101/111|111/111/110",  /* a cavity that touches a dent */
        "111/101/111|101/010/101|111/101/111",  /* touching on all edges */
        "000/000/000|010/101/010|000/000/000"}; /* a ring of edges */
    for (size_t k = 0; k < GP_LENGTH(volumes); k++) {
        assert_sound(image_from_text(volumes[k]));
    }
    assert_sound(pierced_plate(3));
    assert_sound(nested_cubes(3));
}

Test(shapes, random_volumes_are_sound) {
    uint64_t seed = 4;
    for (int round = 0; round < 60; round++) {
        assert_sound(random_volume(&seed, 6));
    }
}

Test(shapes, threads_do_not_matter) {
    uint64_t seed = 5;
    gpyr_image *image = random_image(&seed, 3, (int64_t[]){3, 36, 70}, 3, 92);
    gpyr_pyramid *pyramids[2] = {0};
    for (int k = 0; k < 2; k++) {
        gpyr_context *context = NULL;
        assert_ok(gpyr_context_create(&(gpyr_context_options){.threads = 1 + 4 * k}, &context));
        assert_ok(gpyr_modeler_build(context, image, &pyramids[k]));
        gpyr_context_free(context);
    }
    bool equal = false;
    assert_ok(gpyr_pyramid_equal(test_context(), pyramids[0], pyramids[1], &equal));
    cr_assert(equal);
    assert_ok(gpyr_pyramid_check(test_context(), pyramids[1]));
    gpyr_pyramid_free(pyramids[0]);
    gpyr_pyramid_free(pyramids[1]);
    gpyr_image_free(image);
}
