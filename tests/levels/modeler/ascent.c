/* The modeler going up: exactness, inequalities and compactness. */
#include "tests/support/planes.h"

#include "levels/modeler/chain.h"

#include <math.h>
#include <stdlib.h>

static gpyr_point vertex_of(const gpyr_pyramid *pyramid, int level, gpyr_dart dart) {
    gpyr_point point = {0};
    assert_ok(gpyr_pyramid_vertex(test_context(), pyramid, level, dart, &point));
    return point;
}

/* By the even-odd rule, a centre is in the regions whose edges its ray to the west crosses an odd
 * number of times. `parity` gets, at the first centre past each crossing, the exclusive or of the
 * two regions. Doubles are exact here, since coordinates are small multiples of 1/8. */
static void cross_rows(gpyr_point top, gpyr_point bottom, int64_t regions, int64_t stride,
                       int64_t *parity) {
    for (int64_t y = (int64_t)ceil(top.y - 0.5); (double)y + 0.5 < bottom.y; y++) {
        for (int64_t x = (int64_t)fmin(top.x, bottom.x);; x++) {
            const double side = ((double)x + 0.5 - top.x) * (bottom.y - top.y) -
                                ((double)y + 0.5 - top.y) * (bottom.x - top.x);
            require(side != 0);
            if (side > 0) {
                parity[y * stride + x] ^= regions;
                break;
            }
        }
    }
}

static void assert_polygons_give_labels(const gpyr_pyramid *pyramid, const gpyr_image *image) {
    const gpyr_map *map = gpyr_pyramid_map(pyramid, GPYR_LEVEL_EUCLIDEAN);
    const int64_t width = image->layout.shape[1];
    int64_t *parity = calloc((size_t)(image->layout.shape[0] * (width + 1)), sizeof *parity);
    GPYR_FOR_EACH_DART (dart, map) {
        cross_rows(vertex_of(pyramid, GPYR_LEVEL_EUCLIDEAN, dart),
                   vertex_of(pyramid, GPYR_LEVEL_EUCLIDEAN, gpyr_map_alpha(map, 0, dart)),
                   gpyr_pyramid_dart_region(pyramid, GPYR_LEVEL_EUCLIDEAN, dart), width + 1,
                   parity);
    }
    for (int64_t y = 0; y < image->layout.shape[0]; y++) {
        int64_t region = 0;
        for (int64_t x = 0; x < width; x++) {
            region ^= parity[y * (width + 1) + x];
            require(region == gpyr_pyramid_pixel_region(pyramid, 0, y * width + x));
            require(gp_region_label(pyramid, GPYR_LEVEL_EUCLIDEAN, region) ==
                    gp_integer_get(image->layout.type, image->samples, y * width + x));
        }
        require(region == parity[y * (width + 1) + width]);
    }
    free(parity);
}

static void assert_exact(const gpyr_image *image) {
    gpyr_pyramid *pyramid = modeler_of(image);
    assert_polygons_give_labels(pyramid, image);
    assert_draws(pyramid, GPYR_LEVEL_ANALYTICAL, image);
    assert_ok(gpyr_pyramid_check(test_context(), pyramid));
    gpyr_pyramid_free(pyramid);
}

Test(modeler, exact_on_every_3_by_3_image) {
    for_each_3_by_3(assert_exact);
}

Test(modeler, exact_on_random_images) {
    for_random_images(200, 14, assert_exact);
    for_random_images(24, 90, assert_exact);
}

Test(modeler, exact_and_compact_on_real_images) {
    static const struct {
        const char *name;
        int64_t most_edges;
    } files[] = {{"labels/bsds500_2018_gt1_u16.png", 1050},
                 {"labels/stardist_nuclei_u16.png", 1810},
                 {"labels/voc_style_palette.png", 465},
                 {"labels/voc_style_i32.npy", 465},
                 {"labels/corine_landcover_geotiff.tif", 6150}};
    for (size_t i = 0; i < GP_LENGTH(files); i++) {
        gpyr_image *image = data_image(files[i].name);
        gpyr_pyramid *pyramid = modeler_of(image);
        assert_polygons_give_labels(pyramid, image);
        cr_assert_leq(edge_count(pyramid, GPYR_LEVEL_EUCLIDEAN), files[i].most_edges);
        gpyr_pyramid_free(pyramid);
        gpyr_image_free(image);
    }
}

static bool all_hold_at(const gpyr_inequality *inequalities, int count, double x, double y) {
    bool hold = true;
    for (const gpyr_inequality *it = inequalities; it < inequalities + count; it++) {
        const double value = (double)it->a * x + (double)it->b * y;
        hold = hold && (it->strict ? value < (double)it->c : value <= (double)it->c);
    }
    return hold;
}

static void assert_inequalities(const gpyr_image *image) {
    gpyr_pyramid *pyramid = modeler_of(image);
    gpyr_path path = {0};
    GPYR_FOR_EACH_DART (dart, gpyr_pyramid_map(pyramid, GPYR_LEVEL_ANALYTICAL)) {
        gpyr_inequality line[2];
        gpyr_inequality square[4];
        assert_ok(gpyr_modeler_edge_inequalities(test_context(), pyramid, dart, line));
        assert_ok(gpyr_modeler_vertex_inequalities(test_context(), pyramid, dart, square));
        require(!line[0].strict && line[1].strict);
        assert_ok(
            gpyr_pyramid_edge_path(test_context(), pyramid, GPYR_LEVEL_ANALYTICAL, dart, &path));
        for (int64_t k = 0; k < path.count; k++) {
            require(all_hold_at(line, 2, path.points[k].x, path.points[k].y));
        }
        /* The line is thin: it never holds all four corners of a pixel. */
        const gpyr_point at = path.points[0];
        require(!all_hold_at(line, 2, at.x + 1, at.y + 1) ||
                !all_hold_at(line, 2, at.x + 1, at.y) || !all_hold_at(line, 2, at.x, at.y + 1));
        for (int dy = -1; dy <= 1; dy++) {
            for (int dx = -1; dx <= 1; dx++) {
                require(all_hold_at(square, 4, at.x + dx, at.y + dy) == (!dx && !dy));
            }
        }
    }
    gpyr_path_free(&path);
    gpyr_pyramid_free(pyramid);
}

Test(modeler, pointels_satisfy_their_inequalities) {
    for_random_images(40, 30, assert_inequalities);
}

/* Figure 12 of the paper: 3x - 7y = 0 is -5 <= 3x - 7y < 5. */
Test(modeler, standard_line_of_the_paper) {
    for (int64_t factor = -2; factor <= 1; factor += 3) {
        gpyr_inequality line[2];
        gp_standard_line(3 * factor, -7 * factor, 0, line);
        cr_assert(line[0].a == -3 && line[0].b == 7 && line[0].c == 5 && !line[0].strict);
        cr_assert(line[1].a == 3 && line[1].b == -7 && line[1].c == 5 && line[1].strict);
    }
}

static int64_t rectangle(int64_t x, int64_t y, int64_t size) {
    return x >= 2 && x < 2 + size % 1000 && y >= 1 && y < 1 + size / 1000;
}

Test(modeler, a_rectangle_is_its_four_corners) {
    static const int64_t sides[] = {4, 5, 6, 7, 9, 16, 40, 333};
    for (size_t i = 0; i < GP_LENGTH(sides) * GP_LENGTH(sides); i++) {
        const int64_t width = sides[i % GP_LENGTH(sides)];
        const int64_t height = sides[i / GP_LENGTH(sides)];
        gpyr_image *image = image_of(width + 3, height + 3, rectangle, 1000 * height + width);
        gpyr_pyramid *pyramid = modeler_of(image);
        require(edge_count(pyramid, GPYR_LEVEL_EUCLIDEAN) == 8);
        GPYR_FOR_EACH_DART (dart, gpyr_pyramid_map(pyramid, GPYR_LEVEL_EUCLIDEAN)) {
            const gpyr_point at = vertex_of(pyramid, GPYR_LEVEL_EUCLIDEAN, dart);
            if (gpyr_pyramid_dart_region(pyramid, GPYR_LEVEL_EUCLIDEAN, dart) == 2 &&
                ((at.x != 2 && at.x != (double)(2 + width)) ||
                 (at.y != 1 && at.y != (double)(1 + height)))) {
                cr_assert_fail("%" PRId64 " x %" PRId64 " has the vertex (%g, %g)", width, height,
                               at.x, at.y);
            }
        }
        gpyr_pyramid_free(pyramid);
        gpyr_image_free(image);
    }
}

static int64_t slanted(int64_t x, int64_t y, int64_t width) {
    return (2 * y - 1) * width > (2 * x + 1) * 7;
}

/* The longer line is searched in two stretches. */
Test(modeler, a_long_slanted_line_is_few_edges) {
    for (int64_t width = 20000; width <= 80000; width *= 4) {
        gpyr_image *image = image_of(width, 9, slanted, width);
        gpyr_pyramid *pyramid = modeler_of(image);
        cr_assert_leq(edge_count(pyramid, GPYR_LEVEL_EUCLIDEAN), 6 + (width == 20000 ? 1 : 4));
        assert_ok(gp_pyramid_validate(test_context(), pyramid, false));
        gpyr_pyramid_free(pyramid);
        gpyr_image_free(image);
    }
}

/* What editing relies on: a chain fitted alone, from any linel, has the vertices of the build. */
static void assert_chains_stand_alone(const gpyr_image *image) {
    gpyr_pyramid *pyramid = modeler_of(image);
    const gp_scene *scene = gp_scene_of(pyramid);
    gp_chain chain = {0};
    GPYR_FOR_EACH_DART (dart, gpyr_pyramid_map(pyramid, GPYR_LEVEL_BORDER)) {
        if (dart % 6 == 0) {
            assert_ok(gp_chain_fit(test_context(), scene, dart / 8, (int)(dart / 2 % 4), &chain));
            for (const gp_chain_step *it = chain.steps; it <= chain.steps + chain.length; it++) {
                require((scene->boundary[it->pointel] & GP_VERTEX_BITS) == it->vertex);
            }
        }
    }
    gp_chain_free(&chain);
    gpyr_pyramid_free(pyramid);
}

Test(modeler, a_chain_depends_on_its_linels_alone) {
    for_random_images(24, 24, assert_chains_stand_alone);
}
