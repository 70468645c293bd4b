/* The pictures are read back, and their lines compared with the maps. */
#include "tests/support/files.h"

#include <gpyr/irregular.h>
#include <gpyr/modeler.h>
#include <gpyr/sew.h>
#include <gpyr/svg.h>
#include <gpyr/topological.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_DARTS = 512 };

/* A dart as drawn, in units of the map. */
typedef struct stroke {
    gpyr_point start, end;
    bool has_bar;
} stroke;

static const char *picture(void) {
    return scratch_path("a.svg");
}

static int64_t occurrences(const char *part) {
    const gp_bytes text = bytes_of_file(picture());
    int64_t count = 0;
    for (const char *at = text.data; (at = strstr(at, part)) != NULL; at++) {
        count++;
    }
    gp_free(text.data);
    return count;
}

/* Returns how many darts there are; they come in the order of their ids. */
static int64_t read_strokes(stroke *strokes) {
    static const char opening[] = "\n<path d=\"";
    const gp_bytes text = bytes_of_file(picture());
    char *at = strchr(strstr(text.data, "class=\"darts\""), '\n');
    int64_t count = 0;
    for (; count < MOST_DARTS && strncmp(at, opening, strlen(opening)) == 0; count++) {
        stroke *dart = &strokes[count];
        at += strlen(opening);
        for (bool first = true; first || *at == ' '; first = false) {
            dart->end.x = strtod(at + 1, &at) / 100;
            dart->end.y = strtod(at + 1, &at) / 100;
            dart->start = first ? dart->end : dart->start;
        }
        dart->has_bar = *at == 'M';
        at = strchr(at, '\n');
    }
    gp_free(text.data);
    return count;
}

static bool are_apart(gpyr_point a, gpyr_point b, double distance) {
    return fabs(hypot(a.x - b.x, a.y - b.y) - distance) < 0.003;
}

static void assert_shows_involutions(const gpyr_map *original, stroke *strokes) {
    gpyr_map *map = NULL;
    assert_ok(gpyr_map_copy(test_context(), original, &map, NULL));
    bool right = read_strokes(strokes) == gpyr_map_dart_count(map);
    GPYR_FOR_EACH_DART (d, map) {
        const gpyr_dart far = gpyr_map_alpha(map, 0, d), twin = gpyr_map_alpha(map, 2, d);
        right =
            right && are_apart(strokes[d].end, strokes[far].end, 0) &&
            strokes[d].has_bar == (d < far) &&
            are_apart(strokes[d].start, strokes[gpyr_map_alpha(map, 1, d)].start, 0) &&
            (twin == GPYR_NONE || twin == d || are_apart(strokes[d].end, strokes[twin].end, 0.14));
    }
    if (!right) {
        cr_assert_fail("a picture of %" PRId64 " darts is wrong", gpyr_map_dart_count(map));
    }
    gpyr_map_free(map);
}

static int64_t region_at(const gpyr_pyramid *pyramid, int level, gpyr_point at) {
    const int64_t *shape = gpyr_pyramid_layout(pyramid)->shape;
    const int64_t x = (int64_t)floor(at.x), y = (int64_t)floor(at.y);
    return x < 0 || y < 0 || x >= shape[1] || y >= shape[0]
               ? 0
               : gpyr_pyramid_pixel_region(pyramid, level, y * shape[1] + x);
}

static void assert_level(const gpyr_pyramid *pyramid, int level) {
    const gpyr_map *map = gpyr_pyramid_map(pyramid, level);
    const gpyr_svg_options options = {.view = GPYR_VIEW_DARTS, .next_step = true};
    assert_ok(gpyr_pyramid_write_svg(test_context(), pyramid, level, picture(), &options));
    stroke strokes[MOST_DARTS] = {0}, *next = strokes;
    assert_shows_involutions(map, strokes);
    const bool on_linels = strcmp(gpyr_pyramid_level_name(pyramid, level), "euclidean") != 0;
    int64_t removed = 0;
    GPYR_FOR_EACH_DART (dart, map) {
        removed += gpyr_pyramid_fate(pyramid, level, dart).operation == GPYR_REMOVE;
        if (on_linels && gpyr_pyramid_layout(pyramid) &&
            region_at(pyramid, level, next++->end) !=
                gpyr_pyramid_dart_region(pyramid, level, dart)) {
            cr_assert_fail("dart %" PRId64 " of level %d is in the wrong region", dart, level);
        }
    }
    if (occurrences("fill=\"#fff\" stroke") != removed) {
        cr_assert_fail("level %d lacks its %" PRId64 " marks", level, removed);
    }
}

Test(svg, darts_lie_in_their_regions_and_show_their_involutions) {
    uint64_t seed = 1;
    for (int trial = 0; trial < 16; trial++) {
        const int64_t shape[] = {1 + random_below(&seed, 6), 1 + random_below(&seed, 6)};
        gpyr_image *image =
            trial < 4 ? image_from_text("111/101/111") : random_image(&seed, 2, shape, 3, 50);
        gpyr_pyramid *pyramid = NULL;
        gpyr_context *context = test_context();
        assert_ok(trial % 4 == 0   ? gpyr_modeler_build(context, image, &pyramid)
                  : trial % 4 == 1 ? gpyr_topological_build(context, image, NULL, &pyramid)
                  : trial % 4 == 2 ? gpyr_topological_build_plain(context, image, &pyramid)
                                   : gpyr_irregular_build(context, image, NULL, &pyramid));
        for (int level = 0; level < gpyr_pyramid_level_count(pyramid); level++) {
            assert_level(pyramid, level);
        }
        gpyr_pyramid_free(pyramid);
        gpyr_image_free(image);
    }
}

Test(svg, regions_and_a_title_in_any_locale) {
    gpyr_image *image = image_from_text("111/151/110");
    gpyr_pyramid *pyramid = NULL;
    assert_ok(gpyr_topological_build(test_context(), image, NULL, &pyramid));
    const gpyr_svg_options options = {.title = "<b>&\xc3\xa9\xe9\1\xed\xa0\x80",
                                      .omit = (gpyr_label[]){0},
                                      .omit_count = 1,
                                      .scale = 96};
    use_decimal_comma();
    assert_ok(gpyr_pyramid_write_svg(test_context(), pyramid, 3, picture(), &options));
    cr_assert_eq(
        occurrences("<title>&lt;b&gt;&amp;\xc3\xa9&#xFFFD;&#xFFFD;&#xFFFD;&#xFFFD;&#xFFFD;</"), 1);
    cr_assert_eq(occurrences("width=\"291\" height=\"291\" viewBox=\"-0.016 -0.016 3.031 3.031\""),
                 1);
    cr_assert_eq(occurrences("<path"), 2);
    cr_assert_eq(
        occurrences("d=\"M0,0 3,0 3,2 2,2 2,3 0,3ZM1,1 1,2 2,2 2,1Z\"><title>region 1, label 1<"),
        1);
    gpyr_pyramid_free(pyramid);
    gpyr_image_free(image);
}

/* A map, its placements and a kernel. */
typedef struct figure {
    gpyr_map *map;
    gpyr_placement placements[8];
    gpyr_kernel *kernel;
} figure;

/* One open face of four corners, (0, 0), (2, 0), (2, 2) and (0, 2), mirrored if `flip` is -1. */
static figure square(int dimension, double flip) {
    static const int64_t alpha[] = {1, 0, 3, 2, 5, 4, 7, 6, 7, 2, 1, 4,
                                    3, 6, 5, 0, 0, 1, 2, 3, 4, 5, 6, 7};
    figure made = {0};
    for (int dart = 0; dart < 8; dart++) {
        const int corner = (dart + 1) / 2 % 4;
        made.placements[dart] =
            (gpyr_placement){.x = 2 * flip * (corner == 1 || corner == 2), .y = 2 * (corner >= 2)};
    }
    assert_ok(gpyr_map_from_involutions(test_context(), dimension, 8, alpha, &made.map));
    assert_ok(gpyr_kernel_create(test_context(), made.map, &made.kernel));
    return made;
}

static void release(figure *made) {
    gpyr_kernel_free(made->kernel);
    gpyr_map_free(made->map);
}

static gpyr_status draw(gpyr_context *context, const figure *made, gpyr_map_svg_options options) {
    return gpyr_map_write_svg(context, made->map, made->placements, picture(), &options);
}

Test(svg, darts_of_a_bare_map_find_the_inside_of_their_face) {
    stroke strokes[MOST_DARTS] = {0};
    for (int flip = -1; flip <= 1; flip += 2) {
        figure made = square(2, flip);
        made.placements[4].dy = made.placements[5].dy = 1; /* The bottom bulges by 3/4. */
        assert_ok(draw(test_context(), &made, (gpyr_map_svg_options){0}));
        assert_shows_involutions(made.map, strokes);
        cr_assert(are_apart(strokes[0].start, (gpyr_point){0.07 * flip, 0.07, 0}, 0));
        cr_assert(are_apart(strokes[4].end, (gpyr_point){flip, 2.75 - 0.07, 0}, 0));
        release(&made);
    }
}

static gpyr_status draw_result(gpyr_context *context, void *user) {
    const figure *made = user;
    const int64_t numbers[] = {10, 11, 12, -1, 14, 15, 16, 17};
    return draw(context, made,
                (gpyr_map_svg_options){
                    .kernel = made->kernel, .applied = true, .numbered = true, .numbers = numbers});
}

Test(svg, a_kernel_before_and_after) {
    figure made = square(1, 1);
    assert_ok(gpyr_kernel_add(test_context(), made.kernel, GPYR_REMOVE, 0, 1));
    assert_ok(gpyr_kernel_add(test_context(), made.kernel, GPYR_CONTRACT, 1, 6));
    assert_ok(draw(test_context(), &made, (gpyr_map_svg_options){.kernel = made.kernel}));
    cr_assert_eq(occurrences("<rect x"), 2);
    cr_assert_eq(occurrences("fill=\"#1565c0\""), 2);
    cr_assert_eq(occurrences("\" stroke=\"#222\"/>"), 3);

    fail_each_allocation(draw_result, &made);
    stroke strokes[MOST_DARTS] = {0};
    cr_assert_eq(read_strokes(strokes), 4);
    cr_assert(are_apart(strokes[0].start, (gpyr_point){0, 1, 0}, 0));
    cr_assert(are_apart(strokes[3].start, (gpyr_point){0, 1, 0}, 0));
    cr_assert(are_apart(strokes[1].start, (gpyr_point){2, 2, 0}, 0));
    cr_assert(occurrences("</text>") == 3 && occurrences(">15</text>") == 1);
    release(&made);
}

static gpyr_status draw_darts(gpyr_context *context, void *pyramid) {
    return gpyr_pyramid_write_svg(context, pyramid, 2, picture(),
                                  &(gpyr_svg_options){.view = GPYR_VIEW_DARTS, .title = "a"});
}

Test(svg, failures) {
    gpyr_context *context = test_context();
    figure made = square(2, 1), other = square(0, 1);
    assert_fails(draw(context, &other, (gpyr_map_svg_options){0}), GPYR_ERROR_ARGUMENT, "1 or 2");
    assert_fails(draw(context, &made, (gpyr_map_svg_options){.kernel = other.kernel}),
                 GPYR_ERROR_ARGUMENT, "another map's");
    assert_fails(draw(context, &made, (gpyr_map_svg_options){.applied = true}), GPYR_ERROR_ARGUMENT,
                 "no kernel");
    assert_fails(draw(context, &made, (gpyr_map_svg_options){.scale = -1}), GPYR_ERROR_ARGUMENT,
                 "scale");
    made.placements[3].dx = NAN;
    assert_fails(draw(context, &made, (gpyr_map_svg_options){0}), GPYR_ERROR_ARGUMENT, "dart 3");
    release(&made);
    release(&other);

    gpyr_image *image = image_from_text("112");
    gpyr_pyramid *pyramid = NULL;
    assert_ok(gpyr_modeler_build(context, image, &pyramid));
    fail_each_allocation(draw_darts, pyramid);
    gpyr_pyramid_free(pyramid);
    assert_ok(gpyr_topological_build_plain(context, image, &pyramid));
    fail_each_allocation(draw_darts, pyramid);
    assert_fails(gpyr_pyramid_write_svg(context, pyramid, 0, picture(), NULL), GPYR_ERROR_ARGUMENT,
                 "image");
    gpyr_pyramid_free(pyramid);
    gpyr_image_free(image);
}
