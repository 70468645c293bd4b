#include "gmap/map.h"
#include "levels/image/image.h"
#include "tests/io/mesh/meshes.h"
#include "tests/support/voxels.h"

#include <gpyr/irregular.h>
#include <gpyr/mesh.h>
#include <gpyr/topological.h>
#include <stdlib.h>
#include <string.h>

static const char *const names[] = {"mesh.ply", "mesh.OBJ"};

/* Frees the image. */
static gpyr_pyramid *pyramid_of(gpyr_image *image) {
    gpyr_pyramid *pyramid = NULL;
    assert_ok(gpyr_topological_build(test_context(), image, NULL, &pyramid));
    gpyr_image_free(image);
    return pyramid;
}

static mesh mesh_of(const gpyr_pyramid *pyramid, int format, gpyr_mesh_options options) {
    const char *path = scratch_path(names[format]);
    assert_ok(gpyr_pyramid_write_mesh(test_context(), pyramid,
                                      gpyr_pyramid_level_count(pyramid) - 1, path, &options));
    mesh read = read_mesh(path);
    cr_assert(is_closed_manifold(&read));
    return read;
}

/* Frees the image. */
static measures measure_region(gpyr_image *image, int format, int64_t region, bool world) {
    gpyr_pyramid *pyramid = pyramid_of(image);
    mesh read = mesh_of(pyramid, format, (gpyr_mesh_options){.world = world});
    const measures sum = measure(&read, region);
    free_mesh(&read);
    gpyr_pyramid_free(pyramid);
    return sum;
}

Test(mesh, a_centre_voxel_spans_one_to_two) {
    for (int format = 0; format < 2; format++) {
        const measures centre = measure_region(nested_cubes(2), format, 2, false);
        cr_assert(centre.faces == 12 && centre.area == 6 && centre.volume == 1);
        for (int axis = 0; axis < 3; axis++) {
            cr_assert(centre.least[axis] == 1 && centre.most[axis] == 2);
        }
        const measures shell = measure_region(nested_cubes(2), format, 1, false);
        cr_assert(shell.area == 60 && shell.volume == 26 && shell.euler == 4);
    }
}

Test(mesh, has_the_genus_of_its_region) {
    for (int holes = 0; holes <= 4; holes++) {
        cr_assert_eq(measure_region(pierced_plate(holes), 0, 2, false).euler, 2 - 2 * holes);
    }
}

Test(mesh, is_manifold_where_voxels_touch) {
    const measures corner = measure_region(image_from_text("01/11|11/10"), 0, 2, false);
    cr_assert(corner.euler == 2 && corner.faces == 2 * corner.area);
    const measures edge = measure_region(image_from_text("10/01|11/11"), 0, 1, false);
    cr_assert(edge.euler == 2 && edge.faces == 2 * edge.area);
    /* Joined above and below, the two voxels would have two edges between the same vertices. */
    const measures pinched = measure_region(image_from_text("11/11|10/01|11/11"), 1, 1, false);
    cr_assert(pinched.euler == 0 && pinched.volume == 10);
    cr_assert_eq(pinched.faces, 2 * pinched.area + 4 * 3);
}

/* By region, the Euler characteristic of its surfaces in the top level. */
static int64_t *count_euler(const gpyr_pyramid *pyramid, int top) {
    int64_t *euler = calloc((size_t)gpyr_pyramid_region_count(pyramid, top) + 1, sizeof *euler);
    gpyr_list firsts = {0};
    for (int i = 0; i < 3; i++) {
        assert_ok(gpyr_map_orbits(test_context(), gpyr_pyramid_map(pyramid, top),
                                  7 & ~GPYR_ALPHA(i), &firsts));
        for (int64_t k = 0; k < firsts.count; k++) {
            euler[gpyr_pyramid_dart_region(pyramid, top, firsts.items[k])] += i == 1 ? -1 : 1;
        }
    }
    gpyr_list_free(&firsts);
    return euler;
}

static int64_t count_voxels(const gpyr_pyramid *pyramid, int level, int64_t region) {
    int64_t count = 0;
    for (int64_t voxel = 0, in = 0; in != GPYR_NONE; voxel++) {
        in = gpyr_pyramid_pixel_region(pyramid, level, voxel);
        count += in == region;
    }
    return count;
}

Test(mesh, random_volumes_have_the_size_and_topology_of_their_regions) {
    uint64_t seed = 11;
    int64_t fans = 0;
    for (int round = 0; round < 60; round++) {
        gpyr_pyramid *pyramid = pyramid_of(random_volume(&seed, 5));
        mesh read = mesh_of(pyramid, round % 2, (gpyr_mesh_options){0});
        int64_t *euler = count_euler(pyramid, 3);
        bool right = neighbours_coincide(&read, gpyr_pyramid_layout(pyramid)->shape);
        for (int64_t region = 1; region <= gpyr_pyramid_region_count(pyramid, 3); region++) {
            const measures sum = measure(&read, region);
            right &= sum.euler == euler[region];
            right &= sum.volume == (double)count_voxels(pyramid, 3, region);
            fans += (double)sum.faces > 2 * sum.area;
        }
        cr_assert(right, "round %d", round);
        free(euler);
        free_mesh(&read);
        gpyr_pyramid_free(pyramid);
    }
    cr_assert_gt(fans, 10);
}

Test(mesh, writes_the_chosen_regions_once_each) {
    gpyr_pyramid *pyramid = pyramid_of(image_from_text("789|789"));
    for (int format = 0; format < 2; format++) {
        mesh read =
            mesh_of(pyramid, format,
                    (gpyr_mesh_options){.regions = (int64_t[]){3, 1, 3}, .region_count = 3});
        cr_assert_eq(read.face_count, 40);
        cr_assert(read.faces[0].region == 1 && read.faces[19].label == 7);
        cr_assert(read.faces[20].region == 3 && read.faces[39].label == 9);
        free_mesh(&read);
    }
    gpyr_pyramid_free(pyramid);
}

Test(mesh, keeps_every_label_exactly) {
    const uint64_t labels[] = {2147483747, 7112614941, 5000000000000001, UINT64_MAX,
                               (uint64_t)INT32_MIN - 1};
    for (size_t k = 0; k < 4 * GP_LENGTH(labels); k++) {
        uint64_t label = labels[k / 4];
        const gpyr_layout layout = {3, {1, 1, 1}, k & 2 ? GPYR_INT64 : GPYR_UINT64, 1};
        gpyr_image *image = NULL;
        assert_ok(gpyr_image_wrap(test_context(), &layout, &label, &image));
        gpyr_pyramid *pyramid = pyramid_of(image);
        mesh read = mesh_of(pyramid, (int)(k & 1), (gpyr_mesh_options){0});
        cr_assert_eq(read.faces[11].label, label);
        free_mesh(&read);
        gpyr_pyramid_free(pyramid);
    }
}

static gpyr_image *placed_cubes(double scale) {
    gpyr_image *image = nested_cubes(2);
    image->metadata = (gp_metadata){.has_affine = true,
                                    .affine = {{scale, 0, 0, 90}, {0, 0, 3, -7}, {0, -0.5, 0, 0}}};
    return image;
}

Test(mesh, faces_outward_under_a_mirroring_affine) {
    for (int k = 0; k < 4; k++) {
        const measures centre = measure_region(placed_cubes(k & 2 ? -2 : 2), k & 1, 2, true);
        cr_assert_eq(centre.volume, 3);
        cr_assert_eq(centre.least[0], k & 2 ? 86 : 92);
        cr_assert(centre.least[1] == -4 && centre.most[2] == -0.5);
    }
}

Test(mesh, refuses_what_it_cannot_write) {
    gpyr_pyramid *solid = pyramid_of(nested_cubes(2));
    gpyr_pyramid *flat = pyramid_of(image_from_text("10/01"));
    gpyr_pyramid *squashed = pyramid_of(placed_cubes(0));
    const struct {
        const gpyr_pyramid *pyramid;
        int level;
        const char *name;
        gpyr_mesh_options options;
        const char *words;
    } cases[] = {{solid, 3, "a.vtk", {0}, ".ply or .obj"},
                 {solid, 4, "a.ply", {0}, "level"},
                 {flat, 3, "a.ply", {.world = true}, "no affine"},
                 {solid, 3, "a.ply", {.world = true}, "no affine"},
                 {squashed, 3, "a.ply", {.world = true}, "no volume"},
                 {solid, 3, "a.ply", {.regions = (int64_t[]){0}, .region_count = 1}, "no region 0"},
                 {solid, 3, "a.ply", {.regions = (int64_t[]){3}, .region_count = 1}, "no region 3"},
                 {solid, 3, "a.ply", {.regions = NULL, .region_count = 1}, "no list"}};
    for (size_t k = 0; k < GP_LENGTH(cases); k++) {
        assert_fails(gpyr_pyramid_write_mesh(test_context(), cases[k].pyramid, cases[k].level,
                                             scratch_path(cases[k].name), &cases[k].options),
                     GPYR_ERROR_ARGUMENT, cases[k].words);
    }
    assert_fails(gpyr_pyramid_write_mesh(test_context(), solid, 3, scratch_path("no/a.ply"), NULL),
                 GPYR_ERROR_FILE, "a.ply");
    gpyr_pyramid_free(solid);
    gpyr_pyramid_free(flat);
    gpyr_pyramid_free(squashed);
}

static gpyr_status write_both(gpyr_context *context, void *pyramid) {
    GP_TRY(gpyr_pyramid_write_mesh(context, pyramid, 3, scratch_path(names[0]), NULL));
    return gpyr_pyramid_write_mesh(context, pyramid, 3, scratch_path(names[1]), NULL);
}

Test(mesh, survives_each_failed_allocation) {
    static const char *const images[] = {"11/11|10/01|11/11", "111/101/110"};
    for (size_t k = 0; k < GP_LENGTH(images); k++) {
        gpyr_pyramid *pyramid = pyramid_of(image_from_text(images[k]));
        fail_each_allocation(write_both, pyramid);
        gpyr_pyramid_free(pyramid);
    }
}

Test(mesh, an_irregular_level_gives_its_region_numbers) {
    uint64_t seed = 29;
    gpyr_image *image = random_image(&seed, 3, (int64_t[]){4, 5, 6}, 200, 0);
    gpyr_pyramid *pyramid = NULL;
    assert_ok(gpyr_irregular_build(test_context(), image,
                                   &(gpyr_irregular_options){.target_regions = 5}, &pyramid));
    const int top = gpyr_pyramid_level_count(pyramid) - 1;
    mesh read = mesh_of(pyramid, 0, (gpyr_mesh_options){0});
    cr_assert(neighbours_coincide(&read, gpyr_image_layout(image)->shape));
    cr_assert_eq(read.faces[read.face_count - 1].label, 5);
    for (int64_t region = 1; region <= 5; region++) {
        cr_assert_eq(measure(&read, region).volume, count_voxels(pyramid, top, region));
    }
    free_mesh(&read);
    gpyr_pyramid_free(pyramid);
    gpyr_image_free(image);
}
