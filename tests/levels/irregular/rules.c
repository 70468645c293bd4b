/* Each rule against what it stands for, and what a round shows against the pixels. */
#include "tests/levels/irregular/fixtures.h"

#include <math.h>
#include <stdlib.h>

static double distance(const gpyr_image *image, int64_t a, int64_t b) {
    const int channels = gpyr_image_layout(image)->channels;
    const double *samples = gpyr_image_samples(image);
    double squares = 0;
    for (int c = 0; c < channels; c++) {
        squares += pow(samples[a * channels + c] - samples[b * channels + c], 2);
    }
    return sqrt(squares);
}

typedef struct edge {
    double weight;
    uint32_t a, b;
} edge;

static int by_weight(const void *left, const void *right) {
    const double a = ((const edge *)left)->weight, b = ((const edge *)right)->weight;
    return (a > b) - (a < b);
}

/* The edges of the minimum spanning tree of the pixels, lightest first. */
static edge *kruskal(const gpyr_image *image) {
    const int64_t pixels = gpyr_image_pixel_count(image);
    edge *edges = gp_alloc(NULL, 4 * pixels, sizeof *edges);
    size_t count = 0, kept = 0;
    for (int64_t a = 0; a < pixels; a++) {
        for (int axis = 0; axis < gpyr_image_layout(image)->dimension; axis++) {
            const int64_t b = next_pixel(image, a, axis);
            if (b != GPYR_NONE) {
                edges[count++] = (edge){distance(image, a, b), (uint32_t)a, (uint32_t)b};
            }
        }
    }
    qsort(edges, count, sizeof *edges, by_weight);
    uint32_t *sets = gp_forest_create(NULL, pixels);
    for (size_t k = 0; k < count; k++) {
        if (gp_forest_join(sets, edges[k].a, edges[k].b)) {
            edges[kept++] = edges[k];
        }
    }
    gp_free(sets);
    return edges;
}

/* In each round, every region must take the lightest edge of Kruskal's tree that leaves it. */
Test(rules, boruvka_merges_along_kruskals_tree) {
    for (uint64_t seed = 0; seed < 9; seed++) {
        gpyr_image *image = float_image(seed, 2 + (int)seed % 3, 1 + (int)seed / 3);
        const int64_t pixels = gpyr_image_pixel_count(image);
        gpyr_pyramid *pyramid = build(image, (gpyr_irregular_options){0});
        edge *tree = kruskal(image);
        uint32_t *sets = gp_forest_create(NULL, pixels);
        for (int level = 1; level <= top_of(pyramid); level++) {
            uint64_t *done = gp_bits_create(NULL, pixels + 1);
            for (int64_t k = 0; k < pixels - 1 && *gpyr_pyramid_level_name(pyramid, level) == 'm';
                 k++) {
                const int64_t a = gpyr_pyramid_pixel_region(pyramid, level - 1, tree[k].a);
                const int64_t b = gpyr_pyramid_pixel_region(pyramid, level - 1, tree[k].b);
                if (a != b && !(gp_bits_has(done, a) && gp_bits_has(done, b))) {
                    gp_forest_join(sets, tree[k].a, tree[k].b);
                    gp_bits_add(done, a);
                    gp_bits_add(done, b);
                }
            }
            assert_regions_are(pyramid, level, sets, pixels);
            gp_free(done);
        }
        gp_free(sets);
        gp_free(tree);
        gpyr_pyramid_free(pyramid);
        gpyr_image_free(image);
    }
}

Test(rules, components_are_those_of_equal_values) {
    for (int n = 1; n <= 4; n++) {
        gpyr_image *image = blob_image(11, n);
        const uint8_t *labels = gpyr_image_samples(image);
        const int64_t pixels = gpyr_image_pixel_count(image);
        uint32_t *sets = gp_forest_create(NULL, pixels);
        for (int64_t k = 0; k < pixels * n; k++) {
            const int64_t next = next_pixel(image, k / n, (int)(k % n));
            if (next != GPYR_NONE && labels[next] == labels[k / n]) {
                gp_forest_join(sets, (uint32_t)(k / n), (uint32_t)next);
            }
        }
        gpyr_pyramid *pyramid = build(image, (gpyr_irregular_options){.rule_name = "components"});
        assert_regions_are(pyramid, top_of(pyramid), sets, pixels);
        gp_free(sets);
        gpyr_pyramid_free(pyramid);
        gpyr_image_free(image);
    }
}

static int64_t components_of(gpyr_type type, int channels, void *samples) {
    gpyr_image *image = NULL;
    assert_ok(gpyr_image_wrap(test_context(), &(gpyr_layout){2, {1, 3}, type, channels}, samples,
                              &image));
    gpyr_pyramid *pyramid = build(image, (gpyr_irregular_options){.rule_name = "components"});
    const int64_t count = gpyr_pyramid_region_count(pyramid, top_of(pyramid));
    gpyr_pyramid_free(pyramid);
    gpyr_image_free(image);
    return count;
}

Test(rules, components_tell_the_closest_values_apart) {
    cr_assert_eq(
        components_of(GPYR_UINT64, 1, (uint64_t[]){UINT64_MAX, UINT64_MAX, UINT64_MAX - 1}), 2);
    cr_assert_eq(components_of(GPYR_INT64, 1, (int64_t[]){INT64_MIN, INT64_MAX, INT64_MAX}), 2);
    cr_assert_eq(components_of(GPYR_FLOAT64, 2, (double[]){0, 1e-300, 0, 0, -0.0, 0}), 2);
}

Test(rules, every_merging_rule_stops_at_the_target) {
    gpyr_image *image = float_image(1, 2, 3);
    for (int rule = 1; gpyr_rule_name(rule); rule++) {
        for (int64_t target = 2; target < 600; target *= 4) {
            gpyr_pyramid *pyramid =
                build(image, (gpyr_irregular_options){.rule_name = gpyr_rule_name(rule),
                                                      .target_regions = target});
            cr_assert_eq(gpyr_pyramid_region_count(pyramid, top_of(pyramid)),
                         gp_min(target, gpyr_image_pixel_count(image)));
            gpyr_pyramid_free(pyramid);
        }
    }
    gpyr_image_free(image);
}

Test(rules, mean_finds_noisy_halves_and_leaves_no_close_neighbours) {
    gpyr_image *image = float_image(2, 2, 1);
    const int64_t pixels = gpyr_image_pixel_count(image);
    const gpyr_irregular_options close = {.rule_name = "mean", .threshold = 0.2};
    gpyr_pyramid *pyramid = build(image, close);
    gpyr_image *means = NULL;
    assert_ok(gpyr_irregular_draw_means(test_context(), pyramid, top_of(pyramid), &means));
    bool apart = true;
    for (int64_t k = 0; k < 2 * pixels; k++) {
        const int64_t next = next_pixel(image, k / 2, (int)(k % 2));
        const double gap = next == GPYR_NONE ? 0 : distance(means, k / 2, next);
        apart &= gap == 0 || gap > close.threshold;
    }
    cr_assert(apart && gpyr_pyramid_region_count(pyramid, top_of(pyramid)) > 10);
    gpyr_image_free(means);
    gpyr_pyramid_free(pyramid);

    uint32_t *halves = gp_forest_create(NULL, pixels);
    for (uint32_t pixel = 0; pixel < pixels; pixel++) {
        ((double *)gpyr_image_samples(image))[pixel] += pixel < 100 ? 0 : 10;
        halves[pixel] = pixel < 100 ? 0 : 100;
    }
    for (int64_t target = 0; target <= 2; target += 2) {
        pyramid =
            build(image, (gpyr_irregular_options){.rule_name = "mean", .target_regions = target});
        assert_regions_are(pyramid, top_of(pyramid), halves, pixels);
        gpyr_pyramid_free(pyramid);
    }
    gp_free(halves);
    gpyr_image_free(image);
}

static gpyr_status by_value(gpyr_context *context, gpyr_round *round) {
    return round->number == 1 ? gpyr_round_decimate(context, round, round->mean) : GPYR_OK;
}

static void assert_first_round(const char *text, gpyr_rule *rule, const char *regions) {
    gpyr_image *image = image_from_text(text), *expected = image_from_text(regions), *drawn = NULL;
    gpyr_pyramid *pyramid = build(image, (gpyr_irregular_options){.rule = rule});
    assert_ok(gpyr_pyramid_draw(test_context(), pyramid, 1, &drawn));
    cr_assert(same_labels(drawn, expected), "%s", text);
    gpyr_pyramid_free(pyramid);
    gpyr_image_free(image);
    gpyr_image_free(expected);
    gpyr_image_free(drawn);
}

Test(rules, survivors_are_chosen_by_priority) {
    /* 9, 7 and 5 survive, and then 2, whose only neighbour has yielded. */
    assert_first_round("9871532", by_value, "1123344");
    /* The flat ends survive, so the border falls on the step. */
    assert_first_round("0099", gpyr_rule_adaptive, "1122");
}

/* A region with many holes would lose one of them a round, were survivors never merged. */
Test(rules, a_star_of_regions_falls_in_few_rounds) {
    gpyr_image *image = NULL;
    assert_ok(
        gpyr_image_create(test_context(), &(gpyr_layout){2, {61, 61}, GPYR_UINT8, 1}, &image));
    for (int k = 0; k < 15 * 15; k++) {
        ((uint8_t *)gpyr_image_samples(image))[(2 + k / 15 * 4) * 61 + 2 + k % 15 * 4] = 255;
    }
    for (int rule = 2; rule <= 3; rule++) {
        gpyr_pyramid *pyramid =
            build(image, (gpyr_irregular_options){.rule_name = gpyr_rule_name(rule)});
        cr_assert_lt(top_of(pyramid), 40);
        gpyr_pyramid_free(pyramid);
    }
    gpyr_image_free(image);
}

static bool shows_region(const gpyr_round *round, const gpyr_image *image, int64_t region) {
    const double *samples = gpyr_image_samples(image);
    gpyr_list pixels = {0};
    assert_ok(
        gpyr_pyramid_region_pixels(test_context(), round->pyramid, round->level, region, &pixels));
    bool right = pixels.count == round->size[region];
    double variance = 0;
    for (int c = 0; c < round->channels; c++) {
        double sum = 0, squares = 0;
        for (int64_t k = 0; k < pixels.count; k++) {
            sum += samples[pixels.items[k] * round->channels + c] / (double)pixels.count;
            squares +=
                pow(samples[pixels.items[k] * round->channels + c], 2) / (double)pixels.count;
        }
        right &= fabs(sum - round->mean[region * round->channels + c]) < 1e-12;
        variance += squares - sum * sum;
    }
    gpyr_list_free(&pixels);
    return right && fabs(variance - round->variance[region]) < 1e-12;
}

/* Takes the pixel facets between regions out of the contacts, which must leave nothing. */
static bool shows_contacts(const gpyr_round *round, const gpyr_image *image) {
    const int n = gpyr_map_dimension(round->map);
    const int64_t side = round->region_count + 1;
    gpyr_adjacency *table = gp_alloc_zeroed(NULL, side * side, sizeof *table);
    int64_t count = 0;
    for (int64_t k = 0; k < gpyr_image_pixel_count(image) * n; k++) {
        const int64_t next = next_pixel(image, k / n, (int)(k % n));
        const int64_t a = gpyr_pyramid_pixel_region(round->pyramid, round->level, k / n);
        const int64_t b = gpyr_pyramid_pixel_region(round->pyramid, round->level, next);
        if (next != GPYR_NONE && a != b) {
            gpyr_adjacency *pair = &table[gp_min(a, b) * side + gp_max(a, b)];
            pair->contrast =
                fmin(pair->size ? pair->contrast : INFINITY, distance(image, k / n, next));
            count += pair->size++ == 0;
        }
    }
    bool right = count == round->contact_count;
    for (int64_t k = 0; k < round->contact_count; k++) {
        const gpyr_adjacency *shown = &round->contacts[k],
                             *pair = &table[shown->a * side + shown->b];
        right &= shown->size == pair->size && fabs(shown->contrast - pair->contrast) < 1e-12 &&
                 (k == 0 || shown[-1].a <= shown->a);
    }
    gp_free(table);
    return right;
}

static gpyr_status inspect(gpyr_context *context, gpyr_round *round) {
    const gpyr_image *image = round->options->user;
    bool right = shows_contacts(round, image) && gpyr_map_check(context, round->map) == GPYR_OK;
    for (int64_t region = 1; region <= round->region_count; region++) {
        right &= shows_region(round, image, region);
    }
    cr_assert(right, "round %d", round->number);
    cr_assert(!gpyr_round_merge(round, round->contact_count) && !gpyr_round_merge(round, -1) &&
              gpyr_round_group(round, 0) == GPYR_NONE && isnan(gpyr_round_distance(round, 0, 1)));
    return gpyr_rule_stochastic(context, round);
}

Test(rules, a_round_shows_the_regions_as_the_pixels_have_them) {
    for (int n = 2; n <= 3; n++) {
        gpyr_image *image = float_image(4, n, 2);
        gpyr_pyramid_free(build(image, (gpyr_irregular_options){.rule = inspect, .user = image}));
        gpyr_image_free(image);
    }
}
