#include "tests/levels/edit/bench.h"

#include "levels/scene/scene.h"

#include <gpyr/modeler.h>
#include <gpyr/topological.h>

gpyr_status build_with(gpyr_context *context, scheme kind, const gpyr_image *image,
                       gpyr_pyramid **pyramid) {
    return kind == MODELER ? gpyr_modeler_build(context, image, pyramid)
                           : gpyr_topological_build(context, image, NULL, pyramid);
}

bench open_pyramid(scheme kind, gpyr_pyramid *pyramid) {
    const gpyr_layout *layout = gpyr_pyramid_layout(pyramid);
    const int n = layout->dimension;
    bench it = {.scheme = kind,
                .pyramid = pyramid,
                .dimension = n,
                .width = layout->shape[n - 1],
                .height = layout->shape[n - 2],
                .depth = n == 3 ? layout->shape[0] : 1};
    it.pixels = it.width * it.height * it.depth;
    require(it.pixels <= MOST_PIXELS);
    read_labels(&it);
    assert_ok(gpyr_editor_open(test_context(), pyramid, &it.editor));
    return it;
}

bench open_bench(scheme kind, gpyr_image *image) {
    gpyr_pyramid *pyramid = NULL;
    assert_ok(build_with(test_context(), kind, image, &pyramid));
    gpyr_image_free(image);
    return open_pyramid(kind, pyramid);
}

void close_bench(bench *it) {
    gpyr_pyramid *expected = rebuilt(it);
    bool equal = false;
    assert_ok(gpyr_editor_close(test_context(), it->editor));
    assert_ok(gpyr_pyramid_check(test_context(), it->pyramid));
    assert_ok(gpyr_pyramid_equal(test_context(), it->pyramid, expected, &equal));
    require(equal);
    gpyr_pyramid_free(expected);
    gpyr_pyramid_free(it->pyramid);
}

gpyr_point point_of(const bench *it, int64_t pixel) {
    const int64_t row = pixel / it->width;
    const int64_t slice = row / it->height;
    return (gpyr_point){(double)(pixel % it->width), (double)(row % it->height), (double)slice};
}

int64_t region_of(const bench *it, int64_t pixel) {
    return pixel == GPYR_NONE ? 0 : gpyr_editor_find_region(it->editor, point_of(it, pixel));
}

int64_t region_at(const bench *it, double x, double y) {
    return gpyr_editor_find_region(it->editor, (gpyr_point){x, y, 0});
}

int64_t beside(const bench *it, int64_t pixel, int side) {
    const int64_t sizes[] = {it->width, it->height, it->depth};
    const int64_t strides[] = {1, it->width, it->width * it->height};
    const int64_t step = side % 2 ? -1 : 1;
    const int64_t at = pixel / strides[side / 2] % sizes[side / 2] + step;
    return at >= 0 && at < sizes[side / 2] ? pixel + step * strides[side / 2] : GPYR_NONE;
}

static gpyr_image *drawn(const bench *it) {
    gpyr_image *image = NULL;
    assert_ok(gpyr_pyramid_draw(test_context(), it->pyramid, 3, &image));
    return image;
}

void read_labels(bench *it) {
    gpyr_image *image = drawn(it);
    for (int64_t pixel = 0; pixel < it->pixels; pixel++) {
        it->labels[pixel] = gp_integer_get(image->layout.type, image->samples, pixel);
    }
    gpyr_image_free(image);
}

void assert_draws(const bench *it, const char *text) {
    gpyr_image *image = drawn(it);
    gpyr_image *expected = image_from_text(text);
    cr_assert(same_labels(image, expected), "the labels are not %s", text);
    gpyr_image_free(image);
    gpyr_image_free(expected);
}

gpyr_pyramid *rebuilt(const bench *it) {
    gpyr_image *image = NULL;
    gpyr_pyramid *pyramid = NULL;
    assert_ok(gpyr_image_create(test_context(), gpyr_pyramid_layout(it->pyramid), &image));
    for (int64_t pixel = 0; pixel < it->pixels; pixel++) {
        gp_integer_fill(image->layout.type, image->samples, pixel, 1, it->labels[pixel]);
    }
    assert_ok(build_with(test_context(), it->scheme, image, &pyramid));
    gpyr_image_free(image);
    return pyramid;
}

/* The dart of `to` that survives from the same dart of the grid. */
static gpyr_dart twin(const gpyr_pyramid *from, const gpyr_pyramid *to, int level, gpyr_dart dart) {
    return gpyr_pyramid_link(to, 0, gpyr_pyramid_link(from, level, dart, 0), level);
}

static void assert_same_darts(const gpyr_pyramid *edited, const gpyr_pyramid *built, int level) {
    const gpyr_map *map = gpyr_pyramid_map(built, level);
    GPYR_FOR_EACH_DART (dart, map) {
        const gpyr_dart own = twin(built, edited, level, dart);
        gpyr_point points[2];
        assert_ok(gpyr_pyramid_vertex(test_context(), built, level, dart, &points[0]));
        assert_ok(gpyr_pyramid_vertex(test_context(), edited, level, own, &points[1]));
        require(points[0].x == points[1].x && points[0].y == points[1].y);
        for (int i = 0; i <= 2; i++) {
            require(gpyr_map_alpha(gpyr_pyramid_map(edited, level), i, own) ==
                    twin(built, edited, level, gpyr_map_alpha(map, i, dart)));
        }
    }
}

static void assert_same_regions(const bench *it, const gp_scene *scene) {
    require(gpyr_editor_region_count(it->editor) == scene->region_count);
    for (int64_t pixel = 0; pixel < it->pixels; pixel++) {
        const gp_region *expected = &scene->regions[gp_scene_region(scene, pixel)];
        const int64_t region = region_of(it, pixel);
        require(region == region_of(it, expected->first_pixel));
        require(gpyr_editor_region_label(it->editor, region) == it->labels[pixel]);
        require(gpyr_editor_region_size(it->editor, region) == expected->size);
        if (it->dimension == 2 && pixel == expected->first_pixel) {
            const int64_t above =
                expected->parent ? scene->regions[expected->parent].first_pixel : GPYR_NONE;
            require(gpyr_editor_parent(it->editor, region) == region_of(it, above));
        }
    }
}

void assert_as_rebuilt(const bench *it) {
    gpyr_pyramid *built = rebuilt(it);
    assert_ok(gpyr_pyramid_check(test_context(), it->pyramid));
    for (int level = 1; level <= 3; level++) {
        int64_t counts[2][4] = {{0}};
        assert_ok(gpyr_pyramid_count_cells(test_context(), it->pyramid, level, counts[0]));
        assert_ok(gpyr_pyramid_count_cells(test_context(), built, level, counts[1]));
        require(memcmp(counts[0], counts[1], sizeof counts[0]) == 0);
        require(gpyr_map_dart_count(gpyr_pyramid_map(it->pyramid, level)) ==
                gpyr_map_dart_count(gpyr_pyramid_map(built, level)));
    }
    if (it->dimension == 2) {
        assert_same_darts(it->pyramid, built, 3);
    }
    assert_same_regions(it, gp_scene_of(built));
    gpyr_pyramid_free(built);
}
