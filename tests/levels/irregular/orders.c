/* The rules that order their merges, against naive versions; and trees, cuts and saliency. */
#include "levels/irregular/graph/facets.h"
#include "tests/levels/irregular/fixtures.h"

#include <gpyr/hierarchy.h>
#include <gpyr/invariants.h>
#include <gpyr/storage.h>

#include <math.h>
#include <string.h>

enum { MOST = 72 };

/* Small, since the naive versions take the cube of the pixels. */
static gpyr_image *noise(uint64_t seed, int n, int channels) {
    static const int64_t shapes[][3] = {{30}, {7, 9}, {3, 4, 5}};
    gpyr_layout layout = {.dimension = n, .type = GPYR_FLOAT64, .channels = channels};
    memcpy(layout.shape, shapes[n - 1], sizeof shapes[0]);
    gpyr_image *image = NULL;
    assert_ok(gpyr_image_create(test_context(), &layout, &image));
    for (int64_t k = 0; k < image->pixels * channels; k++) {
        ((double *)image->samples)[k] = (double)random_below(&seed, 1 << 30) * 0x1p-30;
    }
    return image;
}

typedef struct facet {
    uint32_t a, b;
    double value;
} facet;

typedef struct naive {
    const gpyr_image *image;
    facet facets[3 * MOST];
    int count;
    uint32_t sets[MOST];
} naive;

static naive naive_of(const gpyr_image *image, const gpyr_image *boundary) {
    naive it = {.image = image};
    const int channels = image->layout.channels;
    for (uint32_t pixel = 0; pixel < image->pixels; pixel++) {
        it.sets[pixel] = pixel;
        for (int axis = 0; axis < image->layout.dimension; axis++) {
            const int64_t next = next_pixel(image, pixel, axis);
            const double *own = image->samples, *map = boundary ? boundary->samples : NULL;
            double distance = 0;
            for (int c = 0; c < channels && next != GPYR_NONE; c++) {
                distance = hypot(distance, own[pixel * channels + c] - own[next * channels + c]);
            }
            if (next != GPYR_NONE) {
                it.facets[it.count++] =
                    (facet){pixel, (uint32_t)next, map ? (map[pixel] + map[next]) / 2 : distance};
            }
        }
    }
    return it;
}

/* Of drawing the union of two sets in its mean. */
static double squared_error(naive *it, uint32_t a, uint32_t b) {
    const int channels = it->image->layout.channels;
    double error = 0;
    for (int c = 0; c < channels; c++) {
        double count = 0, sum = 0;
        for (uint32_t pixel = 0; pixel < it->image->pixels; pixel++) {
            const double value = ((const double *)it->image->samples)[pixel * channels + c];
            const uint32_t set = gp_forest_find(it->sets, pixel);
            const double in = set == a || set == b;
            count += in;
            sum += in * value;
            error += in * value * value;
        }
        error -= sum * sum / count;
    }
    return error;
}

static double spread(void *user, const gpyr_pair *pair) {
    (void)user;
    return pair->values.greatest + pair->values.least / (double)pair->contact_size;
}

static double naive_cost(naive *it, const char *rule, uint32_t a, uint32_t b) {
    double length = 0, sum = 0, least = INFINITY, greatest = 0;
    for (const facet *f = it->facets; f < it->facets + it->count; f++) {
        const uint32_t near = gp_forest_find(it->sets, f->a), far = gp_forest_find(it->sets, f->b);
        if ((near == a && far == b) || (near == b && far == a)) {
            length++;
            sum += f->value;
            least = fmin(least, f->value);
            greatest = fmax(greatest, f->value);
        }
    }
    if (!rule || strcmp(rule, "boundary") == 0) {
        return rule ? sum / length : greatest + least / length;
    }
    const double added =
        squared_error(it, a, b) - squared_error(it, a, a) - squared_error(it, b, b);
    return strcmp(rule, "ward") == 0 ? added : added / length;
}

static void assert_cut_is(const gpyr_pyramid *pyramid, int64_t regions, uint32_t *sets) {
    gpyr_image *cut = NULL;
    assert_ok(gpyr_irregular_draw_cut(test_context(), pyramid, regions, &cut));
    const uint32_t *drawn = cut->samples;
    for (uint32_t pixel = 0, count = 0; pixel < cut->pixels; pixel++) {
        const uint32_t first = gp_forest_find(sets, pixel);
        require(drawn[pixel] == (first == pixel ? ++count : drawn[first]));
    }
    gpyr_image_free(cut);
}

Test(orders, greedy_rules_merge_the_cheapest_pair_of_all) {
    static const char *const rules[] = {"ward", "mumford-shah", "boundary", "boundary", NULL};
    for (int k = 0; k < 15; k++) {
        gpyr_image *image = noise((uint64_t)k, 1 + k % 3, 1 + k % 2);
        gpyr_image *boundary = k / 3 == 3 ? noise(99, 1 + k % 3, 1) : NULL;
        const char *rule = rules[k / 3];
        gpyr_pyramid *pyramid = build(image, (gpyr_irregular_options){.rule_name = rule,
                                                                      .cost = rule ? NULL : spread,
                                                                      .boundary = boundary});
        double costs[2 * MOST];
        assert_ok(gpyr_irregular_tree(test_context(), pyramid, 0, NULL, costs, NULL));
        naive it = naive_of(image, boundary);
        for (int64_t regions = image->pixels - 1; regions > 0; regions--) {
            facet best = {.value = INFINITY};
            for (const facet *f = it.facets; f < it.facets + it.count; f++) {
                const uint32_t a = gp_forest_find(it.sets, f->a), b = gp_forest_find(it.sets, f->b);
                const double cost = a == b ? INFINITY : naive_cost(&it, rule, a, b);
                best = cost < best.value ? (facet){a, b, cost} : best;
            }
            gp_forest_join(it.sets, best.a, best.b);
            assert_cut_is(pyramid, regions, it.sets);
            require(fabs(costs[2 * image->pixels - 1 - regions] - best.value) < 1e-9);
        }
        gpyr_pyramid_free(pyramid);
        gpyr_image_free(image);
        gpyr_image_free(boundary);
    }
}

/* The lake of a pixel under water up to just below `height`; 0 if the pixel is dry. */
static double measure_lake(const naive *it, uint32_t pixel, double height, gpyr_extinction by) {
    uint32_t lakes[MOST];
    double floors[MOST], area = 0, volume = 0, depth = 0;
    for (uint32_t k = 0; k < MOST; k++) {
        lakes[k] = k;
        floors[k] = INFINITY;
    }
    for (const facet *f = it->facets; f < it->facets + it->count; f++) {
        if (f->value < height) {
            gp_forest_join(lakes, f->a, f->b);
            floors[f->a] = fmin(floors[f->a], f->value);
            floors[f->b] = fmin(floors[f->b], f->value);
        }
    }
    for (uint32_t k = 0; k < MOST; k++) {
        if (floors[k] < height && gp_forest_find(lakes, k) == gp_forest_find(lakes, pixel)) {
            area++;
            volume += height - floors[k];
            depth = fmax(depth, height - floors[k]);
        }
    }
    return by == GPYR_BY_AREA ? area : by == GPYR_BY_VOLUME ? volume : depth;
}

static double saliency_of(const gpyr_image *map, const gpyr_image *image, const facet *f) {
    int64_t at = 0, stride = 1, a = f->a, b = f->b;
    for (int axis = image->layout.dimension - 1; axis >= 0; axis--) {
        const int64_t side = image->layout.shape[axis];
        at += (a % side + b % side + 1) * stride;
        stride *= 2 * side + 1;
        a /= side;
        b /= side;
    }
    return ((const double *)map->samples)[at];
}

/* The saliency of a facet of the minimum spanning tree is the lesser of the lakes that meet there.
 */
Test(orders, a_watershed_extinguishes_the_lesser_lake) {
    for (int k = 0; k < 9; k++) {
        gpyr_image *image = noise((uint64_t)k, 1 + k % 3, 1), *map = NULL;
        const gpyr_extinction by = (gpyr_extinction)(k / 3);
        gpyr_pyramid *pyramid =
            build(image, (gpyr_irregular_options){.rule_name = "watershed", .extinction = by});
        assert_ok(gpyr_irregular_draw_saliency(test_context(), pyramid, &map));
        naive it = naive_of(image, NULL);
        for (int64_t merges = 1; merges < image->pixels; merges++) {
            facet low = {.value = INFINITY};
            for (const facet *f = it.facets; f < it.facets + it.count; f++) {
                const bool apart = gp_forest_find(it.sets, f->a) != gp_forest_find(it.sets, f->b);
                low = apart && f->value < low.value ? *f : low;
            }
            gp_forest_join(it.sets, low.a, low.b);
            const double lesser = fmin(measure_lake(&it, low.a, low.value, by),
                                       measure_lake(&it, low.b, low.value, by));
            require(fabs(saliency_of(map, image, &low) - lesser) < 1e-9);
        }
        gpyr_pyramid_free(pyramid);
        gpyr_image_free(image);
        gpyr_image_free(map);
    }
}

static void assert_tree_gives_saliency(const gpyr_image *image, const gpyr_pyramid *pyramid) {
    int64_t parents[2 * MOST], sizes[2 * MOST];
    double costs[2 * MOST];
    gpyr_image *map = NULL;
    assert_ok(gpyr_irregular_tree(test_context(), pyramid, 0, parents, costs, sizes));
    assert_ok(gpyr_irregular_draw_saliency(test_context(), pyramid, &map));
    const int64_t root = 2 * image->pixels - 2;
    require(parents[root] == root && sizes[root] == image->pixels);
    for (int64_t node = 0; node < root; node++) {
        costs[parents[node]] = fmax(costs[parents[node]], costs[node]);
    }
    const naive it = naive_of(image, NULL);
    for (const facet *f = it.facets; f < it.facets + it.count; f++) {
        int64_t a = f->a, b = f->b;
        while (a != b) {
            *(a < b ? &a : &b) = parents[gp_min(a, b)];
        }
        require(saliency_of(map, image, f) == costs[a]);
    }
    gpyr_image_free(map);
}

Test(orders, a_cut_is_the_build_that_stops_there_also_from_a_file) {
    for (int rule = 2; gpyr_rule_name(rule); rule++) {
        gpyr_image *image = noise((uint64_t)rule, 1 + rule % 3, 3);
        gpyr_irregular_options options = {.rule_name = gpyr_rule_name(rule)};
        gpyr_pyramid *built = build(image, options), *pyramid = NULL;
        assert_ok(gpyr_pyramid_save(test_context(), built, scratch_path("a.h5")));
        assert_ok(gpyr_pyramid_load(test_context(), scratch_path("a.h5"), NULL, &pyramid));
        assert_tree_gives_saliency(image, pyramid);
        for (options.target_regions = 1; options.target_regions <= image->pixels;
             options.target_regions += 2 * options.target_regions / 3 + 1) {
            gpyr_pyramid *cut = NULL, *stopped = build(image, options);
            assert_ok(gpyr_irregular_cut(test_context(), pyramid, options.target_regions, &cut));
            require(gpyr_pyramid_region_count(cut, top_of(cut)) == options.target_regions);
            assert_same_stack(cut, stopped);
            gpyr_pyramid_free(cut);
            gpyr_pyramid_free(stopped);
        }
        assert_fails(gpyr_irregular_cut(test_context(), pyramid, 100, &built), GPYR_ERROR_ARGUMENT,
                     "no cut at 100");
        gpyr_pyramid_free(built);
        gpyr_pyramid_free(pyramid);
        gpyr_image_free(image);
    }
}

/* Checks what the round shows against the pixels, and merges the contacts below the first. */
static gpyr_status inspect(gpyr_context *context, gpyr_round *round) {
    const naive it = naive_of(gpyr_irregular_image(round->pyramid), NULL);
    const gpyr_dart *darts = NULL;
    assert_ok(gpyr_round_contact_darts(context, round, &darts));
    bool chosen[3 * MOST];
    gpyr_values found[3 * MOST] = {0};
    for (const facet *f = it.facets; f < it.facets + it.count; f++) {
        const int64_t a = gpyr_pyramid_pixel_region(round->pyramid, round->level, f->a);
        const int64_t b = gpyr_pyramid_pixel_region(round->pyramid, round->level, f->b);
        const int64_t k = gpyr_round_contact(round, b, a);
        require((k == GPYR_NONE) == (a == b));
        if (a != b) {
            found[k] = (gpyr_values){found[k].mean > 0 ? fmin(found[k].least, f->value) : f->value,
                                     found[k].mean + f->value / (double)round->contacts[k].size,
                                     fmax(found[k].greatest, f->value)};
        }
    }
    for (int64_t k = 0; k < round->contact_count; k++) {
        const gpyr_values *shown = gpyr_round_values(round);
        require(shown[k].least == found[k].least && shown[k].greatest == found[k].greatest);
        require(fabs(shown[k].mean - found[k].mean) < 1e-12);
        require(gpyr_round_dart_contact(round, darts[k]) == k);
        require(gpyr_pyramid_dart_region(round->pyramid, round->level, darts[k]) ==
                round->contacts[k].a);
        chosen[k] = shown[k].mean <= shown[0].mean && k % 4 == 0;
    }
    require(gpyr_round_dart_contact(round, gpyr_map_next_dart(round->map, GPYR_NONE)) == GPYR_NONE);
    return gpyr_round_merge_chosen(context, round, chosen, NULL);
}

static gpyr_status count_setups(gpyr_context *context, void *user, const gpyr_pyramid *pyramid,
                                const gpyr_image *image, gpyr_map *base) {
    (void)context;
    *(int *)user += gpyr_pyramid_map(pyramid, 0) == base && gpyr_irregular_image(pyramid) == image;
    return GPYR_OK;
}

Test(orders, a_rule_sees_values_and_darts_from_a_start_on) {
    for (int n = 2; n <= 3; n++) {
        uint64_t seed = 1;
        int setups = 0;
        gpyr_image *image = noise(5, n, 1);
        gpyr_image *start = random_image(&seed, n, image->layout.shape, 9, 40);
        gpyr_pyramid *parts = build(start, (gpyr_irregular_options){.rule_name = "components"});
        gpyr_pyramid *pyramid = build(
            image, (gpyr_irregular_options){
                       .rule = inspect, .start = start, .setup = count_setups, .user = &setups});
        assert_ok(gpyr_pyramid_check(test_context(), pyramid));
        cr_assert(setups == 1 && gpyr_pyramid_region_count(pyramid, top_of(pyramid)) == 1);
        for (int64_t pixel = 0; pixel < image->pixels; pixel++) {
            require(gpyr_pyramid_pixel_region(pyramid, 1, pixel) ==
                    gpyr_pyramid_pixel_region(parts, 1, pixel));
        }
        gpyr_pyramid_free(pyramid);
        gpyr_pyramid_free(parts);
        gpyr_image_free(start);
        gpyr_image_free(image);
    }
}

/* The Lab of sRGB's primaries and white, as colour references tabulate them. */
Test(orders, lab_has_the_known_colours) {
    static const float known[] = {53.24F, 80.09F, 67.20F,   87.73F, -86.18F, 83.18F,
                                  32.30F, 79.19F, -107.86F, 100,    0,       0};
    uint8_t bytes[] = {255, 0, 0, 0, 255, 0, 0, 0, 255, 255, 255, 255};
    float floats[] = {1, 0, 0, 0, 1, 0, 0, 0, 1, 1, 1, 1};
    for (int k = 0; k < 2; k++) {
        gpyr_image *image = NULL, *lab = NULL;
        const gpyr_layout layout = {1, {4}, k ? GPYR_FLOAT32 : GPYR_UINT8, 3};
        assert_ok(gpyr_image_wrap(test_context(), &layout, k ? (void *)floats : bytes, &image));
        assert_ok(gp_image_to_lab(test_context(), image, &lab));
        for (size_t at = 0; at < GP_LENGTH(known); at++) {
            require(fabsf(((float *)lab->samples)[at] - known[at]) < 0.02F);
        }
        gpyr_image_free(lab);
        gpyr_image_free(image);
    }
}

static double not_a_number(void *user, const gpyr_pair *pair) {
    (void)user;
    return pair->size[0] > 1 ? NAN : 1;
}

Test(orders, options_that_do_not_suit_are_named) {
    gpyr_image *image = noise(1, 2, 5), *volume = noise(1, 3, 1), *grey = noise(1, 2, 1);
    const struct {
        gpyr_irregular_options options;
        const char *words;
    } cases[] = {{{.start = volume}, "the start image is 3D"},
                 {{.boundary = image}, "5 channels"},
                 {{.boundary = grey, .rule_name = "ward"}, "no boundary image"},
                 {{.lab = true}, "grey or RGB"},
                 {{.no_tunnels = true}, "no tunnels"},
                 {{.cost = spread, .rule = inspect}, "not both"},
                 {{.cost = not_a_number}, "NaN"}};
    for (size_t k = 0; k < GP_LENGTH(cases); k++) {
        gpyr_pyramid *pyramid = NULL;
        assert_fails(gpyr_irregular_build(test_context(), image, &cases[k].options, &pyramid),
                     GPYR_ERROR_ARGUMENT, cases[k].words);
    }
    gpyr_image_free(image);
    gpyr_image_free(volume);
    gpyr_image_free(grey);
}

typedef struct trial {
    gpyr_image *image;
    gpyr_irregular_options options;
} trial;

static gpyr_status ask_and_merge(gpyr_context *context, gpyr_round *round) {
    const gpyr_dart *darts = NULL;
    gpyr_union first;
    GP_TRY(gpyr_round_contact_darts(context, round, &darts));
    GP_TRY(round->contact_count > 0 ? gpyr_round_union(context, round, 0, &first) : GPYR_OK);
    return gpyr_rule_boruvka(context, round);
}

static gpyr_status build_and_cut(gpyr_context *context, void *user) {
    const trial *t = user;
    gpyr_pyramid *pyramid = NULL, *cut = NULL;
    gpyr_image *drawn = NULL, *map = NULL;
    gpyr_status status = gpyr_irregular_build(context, t->image, &t->options, &pyramid);
    if (t->options.rule) {
        status = status ? status : gpyr_irregular_tree(context, pyramid, 1, NULL, NULL, NULL);
        status = status ? status : gpyr_irregular_cut(context, pyramid, 3, &cut);
        status = status ? status : gpyr_pyramid_pop(context, cut);
        status = status ? status : gpyr_irregular_draw_cut(context, pyramid, 3, &drawn);
        status = status ? status : gpyr_irregular_draw_saliency(context, pyramid, &map);
    }
    gpyr_image_free(drawn);
    gpyr_image_free(map);
    gpyr_pyramid_free(cut);
    gpyr_pyramid_free(pyramid);
    return status;
}

Test(orders, every_allocation_may_fail) {
    gpyr_image *image = image_from_text("11|79");
    const gpyr_irregular_options options[] = {{.rule = ask_and_merge},
                                              {.rule_name = "segment"},
                                              {.rule_name = "watershed", .no_holes = true},
                                              {.rule_name = "ward", .lab = true, .start = image},
                                              {.no_tunnels = true}};
    for (size_t k = 0; k < GP_LENGTH(options); k++) {
        fail_each_allocation(build_and_cut, &(trial){image, options[k]});
    }
    gpyr_image_free(image);
}

/* Two noisy halves of one mean colour, of which the left is striped. */
Test(orders, segment_tells_textures_apart) {
    enum { HEIGHT = 64, WIDTH = 96 };
    gpyr_image *image = NULL, *cut = NULL;
    assert_ok(gpyr_image_create(test_context(), &(gpyr_layout){2, {HEIGHT, WIDTH}, GPYR_UINT8, 3},
                                &image));
    uint64_t seed = 1;
    for (int k = 0; k < 3 * HEIGHT * WIDTH; k++) {
        const int x = k / 3 % WIDTH, stripe = k / 3 / WIDTH % 4 < 2 ? 40 : -40;
        ((uint8_t *)image->samples)[k] =
            (uint8_t)(120 + (x < WIDTH / 2 ? stripe : 0) + random_below(&seed, 9));
    }
    gpyr_pyramid *pyramid = build(image, (gpyr_irregular_options){.rule_name = "segment"});
    assert_ok(gpyr_irregular_draw_cut(test_context(), pyramid, 2, &cut));
    int right = 0;
    for (int pixel = 0; pixel < HEIGHT * WIDTH; pixel++) {
        right += (((uint32_t *)cut->samples)[pixel] == 1) == (pixel % WIDTH < WIDTH / 2);
    }
    cr_assert_gt(right, HEIGHT * WIDTH * 9 / 10);
    gpyr_pyramid_free(pyramid);
    gpyr_image_free(image);
    gpyr_image_free(cut);
}
