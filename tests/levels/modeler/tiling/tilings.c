/* Random tilings, against a test of each pixel centre and against the way up. */
#include "tests/support/shapes.h"

#include <gpyr/invariants.h>

/* By counting crossings, with the centre nudged as the ties require. */
static bool holds(const gpyr_ring *ring, long double x, long double y) {
    x += 0x1p-30L;
    y += 0x1p-50L;
    bool inside = false;
    for (int64_t i = 0; i < ring->count; i++) {
        const gpyr_point a = ring->points[i], b = ring->points[(i + 1) % ring->count];
        inside ^= (a.y < y) != (b.y < y) && a.x + (y - a.y) * (b.x - a.x) / (b.y - a.y) < x;
    }
    return inside;
}

static gpyr_image *sample_centres(const gpyr_shapes *shapes) {
    const gpyr_layout layout = {2, {shapes->height, shapes->width}, GPYR_UINT8, 1};
    gpyr_image *image = NULL;
    assert_ok(gpyr_image_create(test_context(), &layout, &image));
    uint8_t *pixel = gpyr_image_samples(image);
    for (int y = 0; y < shapes->height; y++) {
        for (int x = 0; x < shapes->width; x++, pixel++) {
            for (const gpyr_shape *it = shapes->items; it < shapes->items + shapes->count; it++) {
                *pixel = holds(it->rings, x + 0.5, y + 0.5) ? (uint8_t)it->label : *pixel;
            }
        }
    }
    return image;
}

static void check_tiling(const gpyr_shapes *shapes) {
    gpyr_context *context = test_context();
    gpyr_image *expected = sample_centres(shapes);
    gpyr_pyramid *down = NULL, *up = NULL;
    gpyr_descent *descent = NULL;
    assert_ok(gpyr_modeler_build(context, expected, &up));
    assert_ok(gpyr_descent_create(context, shapes, &descent));
    assert_ok(gpyr_descent_to_analytical(context, descent));
    assert_ok(gpyr_descent_to_border(context, descent));
    /* Equal, and so isomorphic: both levels give their darts the ids of the grid. */
    if (!gpyr_map_equal(gpyr_descent_map(descent, GPYR_LEVEL_BORDER),
                        gpyr_pyramid_map(up, GPYR_LEVEL_BORDER))) {
        cr_assert_fail("the digitised border is not that of the pixels");
    }
    assert_ok(gpyr_descent_to_pixel(context, descent, &down));
    assert_ok(gpyr_pyramid_check(context, down));
    assert_levels_draw(down, expected);
    for (int level = GPYR_LEVEL_ANALYTICAL; level <= GPYR_LEVEL_EUCLIDEAN; level++) {
        gpyr_pyramid *again = rebuild_from_polygons(down, level);
        assert_levels_draw(again, expected);
        gpyr_pyramid_free(again);
    }
    gpyr_descent_free(descent);
    gpyr_pyramid_free(down);
    gpyr_pyramid_free(up);
    gpyr_image_free(expected);
}

static void check_cuts(uint64_t seed, int decimals) {
    for (int round = 0; round < ROUNDS(120); round++) {
        sketch it;
        sketch_cuts(&it, &seed, decimals);
        check_tiling(&it.shapes);
    }
}

Test(tilings, slivers_and_t_junctions) {
    check_cuts(1, 0);
}

Test(tilings, slivers_and_t_junctions_to_seven_decimals) {
    check_cuts(2, 7);
}

Test(tilings, edges_through_pixel_centres) {
    uint64_t seed = 3;
    for (int round = 0; round < ROUNDS(120); round++) {
        sketch it;
        sketch_triangles(&it, &seed);
        check_tiling(&it.shapes);
    }
}
