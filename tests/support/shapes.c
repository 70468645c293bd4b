#include "tests/support/shapes.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static void start(sketch *it, int64_t width, int64_t height) {
    it->shapes = (gpyr_shapes){.items = it->items, .width = width, .height = height};
    it->ring_count = it->point_count = 0;
}

static void add_ring(sketch *it) {
    it->rings[it->ring_count++] = (gpyr_ring){it->points + it->point_count, 0};
    it->items[it->shapes.count - 1].ring_count++;
}

static void add_shape(sketch *it, gpyr_label label) {
    it->items[it->shapes.count++] =
        (gpyr_shape){.rings = it->rings + it->ring_count, .label = label};
    add_ring(it);
}

static void add_point(sketch *it, double x, double y) {
    it->points[it->point_count++] = (gpyr_point){x, y, 0};
    it->rings[it->ring_count - 1].count++;
}

void sketch_text(sketch *it, int64_t width, int64_t height, const char *text) {
    start(it, width, height);
    for (char *end = NULL; *(text += strspn(text, " ;"));) {
        if (*text == '/') {
            add_ring(it);
            text++;
            continue;
        }
        const double first = strtod(text, &end);
        if (*end == ':') {
            add_shape(it, (gpyr_label)first);
            end++;
        } else {
            add_point(it, first, strtod(end + 1, &end));
        }
        text = end;
    }
}

double random_real(uint64_t *seed, double low, double high) {
    return low + (high - low) * (double)random_below(seed, INT64_C(1) << 50) * 0x1p-50;
}

typedef struct convex {
    gpyr_point corners[16];
    int count;
} convex;

static gpyr_point along(const convex *piece, int side, double share) {
    const gpyr_point a = piece->corners[side];
    const gpyr_point b = piece->corners[(side + 1) % piece->count];
    return (gpyr_point){a.x + share * (b.x - a.x), a.y + share * (b.y - a.y), 0};
}

/* The part from a point on one side round to a point on another. */
static convex part(const convex *piece, int from, gpyr_point first, int to, gpyr_point last) {
    convex made = {{first}, 1};
    for (int side = from; side != to;) {
        side = (side + 1) % piece->count;
        made.corners[made.count++] = piece->corners[side];
    }
    made.corners[made.count++] = last;
    return made;
}

static double random_share(uint64_t *seed) {
    const double share = random_real(seed, 0.1, 0.9);
    return random_below(seed, 3) ? share : share / 30;
}

static void cut(uint64_t *seed, convex *piece, convex *other) {
    const int a = (int)random_below(seed, piece->count);
    const int b = (a + 1 + (int)random_below(seed, piece->count - 1)) % piece->count;
    const gpyr_point p = along(piece, a, random_share(seed));
    const gpyr_point q = along(piece, b, 1 - random_share(seed));
    *other = part(piece, b, q, a, p);
    *piece = part(piece, a, p, b, q);
}

void sketch_cuts(sketch *it, uint64_t *seed, int decimals) {
    start(it, 1 + random_below(seed, 24), 1 + random_below(seed, 24));
    const double margin = random_below(seed, 2) ? 0 : random_real(seed, 0, 3);
    const double x = (double)it->shapes.width + margin, y = (double)it->shapes.height + margin;
    convex pieces[40] = {{{{-margin, -margin, 0}, {x, -margin, 0}, {x, y, 0}, {-margin, y, 0}}, 4}};
    const int count = 1 + (int)random_below(seed, 40);
    for (int made = 1; made < count;) {
        convex *piece = &pieces[random_below(seed, made)];
        if (piece->count < 15) {
            cut(seed, piece, &pieces[made++]);
        }
    }
    const double scale = pow(10, decimals);
    for (const convex *piece = pieces; piece < pieces + count; piece++) {
        if (random_below(seed, 8) == 0) {
            continue;
        }
        add_shape(it, (gpyr_label)random_below(seed, 9));
        const bool backwards = random_below(seed, 2);
        for (int i = 0; i < piece->count; i++) {
            const gpyr_point at = piece->corners[backwards ? piece->count - 1 - i : i];
            add_point(it, decimals ? round(at.x * scale) / scale : at.x,
                      decimals ? round(at.y * scale) / scale : at.y);
        }
    }
}

void sketch_triangles(sketch *it, uint64_t *seed) {
    enum { SIDE = 7 };
    const int64_t step = 1 + random_below(seed, 3);
    start(it, 1 + random_below(seed, 6 * step), 1 + random_below(seed, 6 * step));
    double grid[SIDE][SIDE][2];
    for (int i = 0; i < SIDE * SIDE * 2; i++) {
        const int cell = i / 2, index = i % 2 ? cell / SIDE : cell % SIDE;
        grid[cell / SIDE][cell % SIDE][i % 2] =
            (double)(4 * step * index + random_below(seed, step + 1)) / 4;
    }
    for (int cell = 0; cell < 2 * (SIDE - 1) * (SIDE - 1); cell++) {
        const int x = cell / 2 % (SIDE - 1), y = cell / 2 / (SIDE - 1), upper = cell % 2;
        const double *corners[] = {grid[y][x], grid[y + 1][x + 1], grid[y + !upper][x + upper]};
        add_shape(it, (gpyr_label)random_below(seed, 5));
        for (int i = 0; i < 3; i++) {
            add_point(it, corners[i][0], corners[i][1]);
        }
    }
}

gpyr_pyramid *build_text(int64_t width, int64_t height, const char *text) {
    sketch it;
    sketch_text(&it, width, height, text);
    gpyr_pyramid *pyramid = NULL;
    assert_ok(gpyr_modeler_build_from_shapes(test_context(), &it.shapes, &pyramid));
    assert_ok(gpyr_pyramid_check(test_context(), pyramid));
    return pyramid;
}

gpyr_pyramid *rebuild_from_polygons(const gpyr_pyramid *pyramid, int level) {
    gpyr_polygons *polygons = NULL;
    assert_ok(gpyr_polygons_create(test_context(), pyramid, level, &polygons));
    const int64_t count = gpyr_polygons_count(polygons);
    gpyr_shape *items = calloc((size_t)count, sizeof *items);
    for (int64_t i = 0; i < count; i++) {
        const gpyr_polygon *polygon = gpyr_polygons_get(polygons, i + 1);
        items[i] = (gpyr_shape){polygon->rings, polygon->ring_count, polygon->label, 0};
    }
    const int64_t *shape = gpyr_pyramid_layout(pyramid)->shape;
    const gpyr_shapes shapes = {
        .items = items, .count = count, .width = shape[1], .height = shape[0], .snap = 1e-12};
    gpyr_pyramid *rebuilt = NULL;
    assert_ok(gpyr_modeler_build_from_shapes(test_context(), &shapes, &rebuilt));
    free(items);
    gpyr_polygons_free(polygons);
    return rebuilt;
}

void assert_levels_draw(const gpyr_pyramid *pyramid, const gpyr_image *expected) {
    for (int level = 0; level < gpyr_pyramid_level_count(pyramid); level++) {
        gpyr_image *drawn = NULL;
        assert_ok(gpyr_pyramid_draw(test_context(), pyramid, level, &drawn));
        if (!same_labels(drawn, expected)) {
            cr_assert_fail("level %d draws other labels", level);
        }
        gpyr_image_free(drawn);
    }
}

void assert_pixels(const gpyr_pyramid *pyramid, const char *text) {
    gpyr_image *expected = image_from_text(text);
    assert_levels_draw(pyramid, expected);
    gpyr_image_free(expected);
}

void assert_level_cells(const gpyr_map *map, int64_t vertices, int64_t edges, int64_t faces) {
    int64_t counts[3];
    assert_ok(gpyr_map_count_cells(test_context(), map, counts));
    cr_assert(counts[0] == vertices && counts[1] == edges && counts[2] == faces,
              "the cells are %d, %d, %d", (int)counts[0], (int)counts[1], (int)counts[2]);
}

static bool lies_at(const gpyr_pyramid *pyramid, gpyr_dart dart, gpyr_point expected) {
    gpyr_point at;
    assert_ok(gpyr_pyramid_vertex(test_context(), pyramid, GPYR_LEVEL_EUCLIDEAN, dart, &at));
    return at.x == expected.x && at.y == expected.y;
}

gpyr_dart find_dart(const gpyr_pyramid *pyramid, gpyr_point from, gpyr_point to, int64_t pixel) {
    const int level = GPYR_LEVEL_EUCLIDEAN;
    const gpyr_map *map = gpyr_pyramid_map(pyramid, level);
    GPYR_FOR_EACH_DART (dart, map) {
        if (lies_at(pyramid, dart, from) && lies_at(pyramid, gpyr_map_alpha(map, 0, dart), to) &&
            gpyr_pyramid_dart_region(pyramid, level, dart) ==
                gpyr_pyramid_pixel_region(pyramid, level, pixel)) {
            return dart;
        }
    }
    cr_assert_fail("no dart leads from (%g, %g) to (%g, %g)", from.x, from.y, to.x, to.y);
    return GPYR_NONE;
}
