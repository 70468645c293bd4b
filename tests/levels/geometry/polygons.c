/* Polygons against GEOS, and against the pixels that they must hold. */
#include "tests/support/support.h"

#include "levels/image/image.h"

#include <geos_c.h>
#include <gpyr/irregular.h>
#include <gpyr/modeler.h>
#include <gpyr/polygon.h>
#include <gpyr/topological.h>
#include <stdio.h>
#include <stdlib.h>

static double area_of(const gpyr_ring *ring) {
    double twice = 0;
    for (int64_t i = 0; i < ring->count; i++) {
        const gpyr_point a = ring->points[i], b = ring->points[(i + 1) % ring->count];
        twice += a.x * b.y - a.y * b.x;
    }
    return twice / 2;
}

static GEOSGeometry *geos_polygon(GEOSContextHandle_t geos, const gpyr_polygon *polygon) {
    GEOSGeometry *rings[64] = {0};
    if (polygon->ring_count < 1 || polygon->ring_count > (int64_t)GP_LENGTH(rings)) {
        cr_assert_fail("%" PRId64 " rings", polygon->ring_count);
    }
    for (int64_t k = 0; k < polygon->ring_count; k++) {
        const gpyr_ring *ring = &polygon->rings[k];
        GEOSCoordSequence *points = GEOSCoordSeq_create_r(geos, (unsigned)ring->count + 1, 2);
        for (unsigned i = 0; i <= ring->count; i++) {
            const gpyr_point point = ring->points[i % ring->count];
            GEOSCoordSeq_setXY_r(geos, points, i, point.x, point.y);
        }
        rings[k] = GEOSGeom_createLinearRing_r(geos, points);
    }
    return GEOSGeom_createPolygon_r(geos, rings[0], rings + 1, (unsigned)polygon->ring_count - 1);
}

/* Whether a polygon holds the centres of its region's pixels and no others. */
static bool holds_its_pixels(const gpyr_pyramid *pyramid, int level, int64_t region,
                             const gpyr_polygon *polygon) {
    const int64_t *shape = gpyr_pyramid_layout(pyramid)->shape;
    for (int64_t pixel = 0; pixel < shape[0] * shape[1]; pixel++) {
        const int64_t row = pixel / shape[1];
        const double x = (double)(pixel % shape[1]) + 0.5, y = (double)row + 0.5;
        bool inside = false;
        for (const gpyr_ring *ring = polygon->rings; ring < polygon->rings + polygon->ring_count;
             ring++) {
            for (int64_t i = 0; i < ring->count; i++) {
                const gpyr_point a = ring->points[i], b = ring->points[(i + 1) % ring->count];
                inside ^= (a.y < y) != (b.y < y) && x < a.x + (y - a.y) / (b.y - a.y) * (b.x - a.x);
            }
        }
        if (inside != (gpyr_pyramid_pixel_region(pyramid, level, pixel) == region)) {
            return false;
        }
    }
    return true;
}

static void assert_level(GEOSContextHandle_t geos, const gpyr_pyramid *pyramid, int level) {
    gpyr_polygons *polygons = NULL;
    gpyr_image *drawn = NULL;
    assert_ok(gpyr_polygons_create(test_context(), pyramid, level, &polygons));
    assert_ok(gpyr_pyramid_draw(test_context(), pyramid, level, &drawn));
    bool right = gpyr_polygons_count(polygons) == gpyr_pyramid_region_count(pyramid, level);
    double area = 0;
    for (int64_t region = 1; right && region <= gpyr_polygons_count(polygons); region++) {
        const gpyr_polygon *polygon = gpyr_polygons_get(polygons, region);
        GEOSGeometry *shape = geos_polygon(geos, polygon);
        right =
            GEOSisValid_r(geos, shape) == 1 && holds_its_pixels(pyramid, level, region, polygon);
        GEOSGeom_destroy_r(geos, shape);
        for (int64_t k = 0; k < polygon->ring_count; k++) {
            right = right && (area_of(&polygon->rings[k]) > 0) == (k == 0);
            area += area_of(&polygon->rings[k]);
        }
    }
    for (int64_t pixel = 0; right && pixel < drawn->pixels; pixel++) {
        right =
            gpyr_polygons_get(polygons, gpyr_pyramid_pixel_region(pyramid, level, pixel))->label ==
            gp_integer_get(drawn->layout.type, drawn->samples, pixel);
    }
    if (!right || area != (double)drawn->pixels) {
        cr_assert_fail("level %d of a %s pyramid of %" PRId64 " x %" PRId64, level,
                       gpyr_pyramid_scheme(pyramid), drawn->layout.shape[0],
                       drawn->layout.shape[1]);
    }
    gpyr_polygons_free(polygons);
    gpyr_image_free(drawn);
}

Test(polygons, every_level_of_every_scheme_is_a_valid_tiling) {
    GEOSContextHandle_t geos = GEOS_init_r();
    uint64_t seed = 1;
    for (int trial = 0; trial < 240; trial++) {
        const int64_t shape[] = {1 + random_below(&seed, 10), 1 + random_below(&seed, 10)};
        gpyr_image *image = random_image(&seed, 2, shape, 4, (int)random_below(&seed, 80));
        /* One label that covers most pixels has holes that touch. */
        for (int64_t pixel = 0; trial % 2 == 0 && pixel < image->pixels; pixel++) {
            ((uint8_t *)image->samples)[pixel] /= 3;
        }
        gpyr_pyramid *pyramid = NULL;
        assert_ok(trial % 5 < 3    ? gpyr_modeler_build(test_context(), image, &pyramid)
                  : trial % 5 == 3 ? gpyr_topological_build(test_context(), image, NULL, &pyramid)
                                   : gpyr_irregular_build(test_context(), image, NULL, &pyramid));
        for (int level = 0; level < gpyr_pyramid_level_count(pyramid); level++) {
            assert_level(geos, pyramid, level);
        }
        gpyr_pyramid_free(pyramid);
        gpyr_image_free(image);
    }
    GEOS_finish_r(geos);
}

/* Takes the image over. */
static gpyr_polygons *staircases_of(gpyr_image *image) {
    gpyr_pyramid *pyramid = NULL;
    gpyr_polygons *polygons = NULL;
    assert_ok(gpyr_topological_build(test_context(), image, NULL, &pyramid));
    assert_ok(gpyr_polygons_create(test_context(), pyramid, 3, &polygons));
    gpyr_pyramid_free(pyramid);
    gpyr_image_free(image);
    return polygons;
}

/* `rings` are those of region 1, each corner as the digits of x and y. */
static void assert_first_region(const char *labels, int64_t regions, const char *rings) {
    gpyr_polygons *polygons = staircases_of(image_from_text(labels));
    const gpyr_polygon *polygon = gpyr_polygons_get(polygons, 1);
    char text[256] = "", *end = text;
    for (int64_t k = 0; k < polygon->ring_count; k++) {
        for (int64_t i = 0; i < polygon->rings[k].count; i++) {
            const gpyr_point point = polygon->rings[k].points[i];
            end += sprintf(end, "%s%g%g", i > 0 ? " " : k > 0 ? ", " : "", point.x, point.y);
        }
    }
    cr_assert_str_eq(text, rings);
    cr_assert_eq(gpyr_polygons_count(polygons), regions);
    cr_assert(!gpyr_polygons_get(polygons, 0) && !gpyr_polygons_get(polygons, regions + 1));
    gpyr_polygons_free(polygons);
}

Test(polygons, small_images_that_other_tools_get_wrong) {
    assert_first_region("1", 1, "00 10 11 01");
    assert_first_region("10/01", 4, "00 10 11 01");
    assert_first_region("111/101/111", 2, "00 30 33 03, 11 12 22 21");
    assert_first_region("1111/1011/1101/1111", 3, "00 40 44 04, 11 12 22 21, 22 23 33 32");
    assert_first_region("111/101/110", 3, "00 30 32 22 23 03, 11 12 22 21");
}

Test(polygons, deep_nesting_and_many_regions) {
    gpyr_image *rings = NULL, *distinct = NULL;
    assert_ok(
        gpyr_image_create(test_context(), &(gpyr_layout){2, {999, 999}, GPYR_UINT8, 1}, &rings));
    for (int i = 0; i < rings->pixels; i++) {
        ((uint8_t *)rings->samples)[i] =
            (uint8_t)(gp_max(abs(i / 999 - 499), abs(i % 999 - 499)) % 2);
    }
    gpyr_polygons *polygons = staircases_of(rings);
    bool right = gpyr_polygons_count(polygons) == 500;
    for (int64_t region = 1; right && region <= 500; region++) {
        const gpyr_polygon *polygon = gpyr_polygons_get(polygons, region);
        right = polygon->ring_count == 1 + (region < 500) &&
                area_of(polygon->rings) == (double)((1001 - 2 * region) * (1001 - 2 * region));
    }
    gpyr_polygons_free(polygons);
    cr_assert(right);

    assert_ok(
        gpyr_image_create(test_context(), &(gpyr_layout){2, {600, 600}, GPYR_INT32, 1}, &distinct));
    for (int i = 0; i < distinct->pixels; i++) {
        ((int32_t *)distinct->samples)[i] = -i;
    }
    polygons = staircases_of(distinct);
    right = gpyr_polygons_count(polygons) == 360000 && gpyr_polygons_has_signed_labels(polygons);
    for (int64_t region = 1; right && region <= 360000; region++) {
        const gpyr_polygon *polygon = gpyr_polygons_get(polygons, region);
        right = (int64_t)polygon->label == 1 - region && area_of(polygon->rings) == 1;
    }
    gpyr_polygons_free(polygons);
    cr_assert(right);
}

static gpyr_status trace_each_level(gpyr_context *context, void *pyramid) {
    for (int level = 0; level < 4; level++) {
        gpyr_polygons *polygons = NULL;
        GP_TRY(gpyr_polygons_create(context, pyramid, level, &polygons));
        gpyr_polygons_free(polygons);
    }
    return GPYR_OK;
}

Test(polygons, failures) {
    gpyr_image *flat = image_from_text("111/101/110"), *solid = image_from_text("1|2");
    gpyr_pyramid *pyramid = NULL;
    gpyr_polygons *polygons = NULL;
    assert_ok(gpyr_modeler_build(test_context(), flat, &pyramid));
    fail_each_allocation(trace_each_level, pyramid);
    assert_fails(gpyr_polygons_create(test_context(), pyramid, 4, &polygons), GPYR_ERROR_ARGUMENT,
                 "level");
    gpyr_pyramid_free(pyramid);
    assert_ok(gpyr_topological_build(test_context(), solid, NULL, &pyramid));
    assert_fails(gpyr_polygons_create(test_context(), pyramid, 3, &polygons), GPYR_ERROR_ARGUMENT,
                 "this one is 3D");
    gpyr_pyramid_free(pyramid);
    gpyr_image_free(flat);
    gpyr_image_free(solid);
}
