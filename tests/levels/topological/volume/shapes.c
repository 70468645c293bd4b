/* Shapes whose maps are known. The frame adds a sphere: 2 vertices, 1 edge, 1 face, 2 volumes. */
#include "tests/levels/topological/volume/volumes.h"

#include <string.h>

static summary assert_top(gpyr_image *image, int vertices, int edges, int faces, int volumes) {
    const summary got = assert_routes_agree(image);
    const int64_t *cells = got.cells[3];
    cr_assert(cells[0] == vertices && cells[1] == edges && cells[2] == faces && cells[3] == volumes,
              "the top level has %ld, %ld, %ld and %ld cells", (long)cells[0], (long)cells[1],
              (long)cells[2], (long)cells[3]);
    return got;
}

Test(shapes, the_example_of_the_paper) {
    const gpyr_layout layout = {3, {1, 2, 2}, GPYR_UINT8, 1};
    gpyr_image *image = NULL;
    assert_ok(gpyr_image_wrap(test_context(), &layout, (uint8_t[]){1, 1, 2, 3}, &image));
    cr_assert_eq(assert_top(image, 2, 4, 6, 4).fictive_edges, 0);
}

Test(shapes, one_region_is_a_sphere) {
    cr_assert_eq(assert_top(blank_volume(1, 1, 1), 2, 1, 1, 2).darts[3], 8);
    cr_assert_eq(assert_top(blank_volume(4, 3, 2), 2, 1, 1, 2).fictive_edges, 1);
}

Test(shapes, a_closed_curve_keeps_one_vertex) {
    cr_assert_eq(assert_top(image_from_text("11/11|22/22"), 1, 1, 3, 3).fictive_edges, 0);
    /* The middle slice's band has two borders, which a fictive edge ties. */
    cr_assert_eq(assert_top(image_from_text("1|2|3"), 2, 3, 5, 4).fictive_edges, 1);
}

Test(shapes, a_torus_has_one_vertex_and_two_edges) {
    assert_top(pierced_plate(1), 2 + 1, 1 + 2, 2, 4);
}

Test(shapes, genus_four_has_one_vertex_and_eight_edges) {
    cr_assert_eq(assert_top(pierced_plate(4), 2 + 1, 1 + 8, 2, 4).fictive_edges, 9);
}

Test(shapes, nested_cavities_form_a_chain) {
    assert_top(nested_cubes(4), 8, 4, 4, 8);
    gpyr_image *image = nested_cubes(30);
    gpyr_pyramid *pyramid = build(image);
    cr_assert_eq(gpyr_pyramid_region_count(pyramid, 3), 30);
    for (int region = 1; region <= 30; region++) {
        cr_assert_eq(parent_of(pyramid, region), region - 1);
    }
    gpyr_pyramid_free(pyramid);
    gpyr_image_free(image);
}

/* A flat ring, and an upright one that starts at x. */
static gpyr_image *two_rings(int64_t x) {
    gpyr_image *image = blank_volume(13, 7, 7);
    paint_voxels(image, (voxel_box){1, 1, 3, 5, 5, 1}, 1);
    paint_voxels(image, (voxel_box){2, 2, 3, 3, 3, 1}, 0);
    for (int64_t k = 0; k <= 4; k += 4) {
        paint_voxels(image, (voxel_box){x + k, 3, 1, 1, 1, 5}, 2);
        paint_voxels(image, (voxel_box){x, 3, 1 + k, 5, 1, 1}, 2);
    }
    return image;
}

Test(shapes, interlaced_rings_have_the_map_of_separate_ones) {
    for (int64_t x = 3; x <= 7; x += 4) {
        gpyr_image *image = two_rings(x);
        gpyr_pyramid *pyramid = build(image);
        cr_assert(parent_of(pyramid, 2) == 1 && parent_of(pyramid, 3) == 1);
        gpyr_pyramid_free(pyramid);
        assert_top(image, 2 + 2, 1 + 4, 3, 6);
    }
}

static gpyr_image *two_voxels(voxel_box first, voxel_box second) {
    gpyr_image *image = blank_volume(4, 4, 4);
    paint_voxels(image, first, 1);
    paint_voxels(image, second, 1);
    return image;
}

Test(shapes, voxels_that_share_a_linel_give_an_edge_with_two_free_ends) {
    gpyr_image *image = two_voxels((voxel_box){1, 1, 1, 1, 1, 1}, (voxel_box){2, 2, 1, 1, 1, 1});
    cr_assert_eq(assert_top(image, 2 + 2, 1 + 1, 3, 5).darts[3], 8 + 16);
}

Test(shapes, voxels_that_share_a_pointel_are_two_spheres) {
    for (int64_t k = 0; k < 4; k++) {
        gpyr_image *image = two_voxels((voxel_box){1 + k % 2, 1 + k / 2, 1, 1, 1, 1},
                                       (voxel_box){2 - k % 2, 2 - k / 2, 2, 1, 1, 1});
        cr_assert_eq(assert_top(image, 6, 3, 3, 6).cells[1][0], 98 + 2 * 8);
    }
}

Test(shapes, a_cavity_that_touches_the_outside_at_a_corner_is_inside) {
    gpyr_image *image = nested_cubes(2);
    paint_voxels(image, (voxel_box){0, 0, 0, 1, 1, 1}, 1);
    gpyr_pyramid *pyramid = build(image);
    cr_assert(parent_of(pyramid, 1) == 0 && parent_of(pyramid, 2) == 0);
    cr_assert_eq(parent_of(pyramid, 3), 2);
    gpyr_pyramid_free(pyramid);
    assert_top(image, 1 + 2, 1 + 1, 4, 5);
}
