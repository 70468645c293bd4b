/* The table of contacts, against a count of the pixels' facets. */
#include "tests/support/support.h"

#include <gpyr/gpyr.h>
#include <stdlib.h>

static const double spacings[4] = {2, 0.5, 2, 4};

typedef struct facet {
    int64_t a, b;
    double measure;
} facet;

static int compare_facets(const void *first, const void *second) {
    const facet *p = first;
    const facet *q = second;
    return p->a != q->a ? (p->a > q->a) - (p->a < q->a) : (p->b > q->b) - (p->b < q->b);
}

static int64_t count_pixels(const gpyr_layout *layout) {
    int64_t pixels = 1;
    for (int axis = 0; axis < layout->dimension; axis++) {
        pixels *= layout->shape[axis];
    }
    return pixels;
}

/* Each pixel lists the facets that it shares with lesser regions. */
static int64_t list_facets(const gpyr_pyramid *pyramid, int level, facet *facets) {
    const gpyr_layout *layout = gpyr_pyramid_layout(pyramid);
    const int n = layout->dimension;
    double volume = 1;
    for (int axis = 0; axis < n; axis++) {
        volume *= spacings[axis];
    }
    int64_t count = 0;
    for (int64_t pixel = 0; pixel < count_pixels(layout); pixel++) {
        const int64_t own = gpyr_pyramid_pixel_region(pyramid, level, pixel);
        for (int64_t axis = n - 1, step = 1; axis >= 0; step *= layout->shape[axis--]) {
            for (int way = -1; way <= 1; way += 2) {
                const int64_t place = pixel / step % layout->shape[axis] + way;
                const int64_t other =
                    place >= 0 && place < layout->shape[axis]
                        ? gpyr_pyramid_pixel_region(pyramid, level, pixel + way * step)
                        : 0;
                if (other < own) {
                    facets[count++] = (facet){other, own, volume / spacings[axis]};
                }
            }
        }
    }
    qsort(facets, (size_t)count, sizeof *facets, compare_facets);
    return count;
}

static void check_level(const gpyr_pyramid *pyramid, int level) {
    facet *facets = malloc(8 * (size_t)count_pixels(gpyr_pyramid_layout(pyramid)) * sizeof *facets);
    const int64_t count = list_facets(pyramid, level, facets);
    gpyr_table *table = NULL;
    assert_ok(gpyr_table_of_contacts(test_context(), pyramid, level, &table));
    const int64_t *a = gpyr_table_column_at(table, 0)->values;
    const int64_t *b = gpyr_table_column_at(table, 1)->values;
    const int64_t *size = gpyr_table_column_at(table, 2)->values;
    const double *measure = gpyr_table_column_at(table, 3)->values;
    int64_t k = 0;
    for (int64_t row = 0; row < gpyr_table_row_count(table); row++) {
        const int64_t first = k;
        double sum = 0;
        for (; k < count && facets[k].a == a[row] && facets[k].b == b[row]; k++) {
            sum += facets[k].measure;
        }
        require(k > first && size[row] == k - first && measure[row] == sum);
    }
    require(k == count);
    gpyr_table_free(table);
    free(facets);
}

static gpyr_pyramid *random_pyramid(uint64_t *seed, int n, const int64_t *shape, int smoothness,
                                    bool irregular) {
    gpyr_image *image = random_image(seed, n, shape, 4, smoothness);
    gpyr_calibration calibration = {0};
    for (int axis = 0; axis < n; axis++) {
        calibration.spacing[axis] = spacings[axis];
    }
    assert_ok(gpyr_image_set_calibration(test_context(), image, &calibration));
    gpyr_pyramid *pyramid = NULL;
    assert_ok(irregular ? gpyr_irregular_build(test_context(), image, NULL, &pyramid)
                        : gpyr_topological_build(test_context(), image, NULL, &pyramid));
    gpyr_image_free(image);
    return pyramid;
}

Test(contacts, agree_with_the_pixels_in_one_to_four_dimensions) {
    uint64_t seed = 1;
    for (int i = 0; i < 120; i++) {
        const bool irregular = i < 24;
        const int n = irregular ? 1 + i % 4 : 2 + i % 2;
        int64_t shape[4];
        for (int axis = 0; axis < n; axis++) {
            shape[axis] = 1 + random_below(&seed, (irregular ? 12 : 36) / n);
        }
        gpyr_pyramid *pyramid = random_pyramid(&seed, n, shape, i % 3 ? 95 : 30, irregular);
        check_level(pyramid, (int)random_below(&seed, gpyr_pyramid_level_count(pyramid)));
        gpyr_pyramid_free(pyramid);
    }
}

Test(contacts, are_gathered_from_several_slabs_into_several_ranges) {
    uint64_t seed = 2;
    gpyr_pyramid *pyramid = random_pyramid(&seed, 2, (int64_t[]){800, 700}, 93, false);
    cr_assert_gt(gpyr_pyramid_region_count(pyramid, 3), 1 << 14);
    check_level(pyramid, 3);
    gpyr_pyramid_free(pyramid);
}

static gpyr_status tabulate(gpyr_context *context, void *pyramid) {
    gpyr_table *table = NULL;
    const gpyr_status status = gpyr_table_of_contacts(context, pyramid, 1, &table);
    gpyr_table_free(table);
    return status;
}

Test(contacts, survive_failed_allocations_without_a_scene) {
    uint64_t seed = 3;
    gpyr_pyramid *pyramid = random_pyramid(&seed, 2, (int64_t[]){5, 6}, 30, true);
    fail_each_allocation(tabulate, pyramid);
    gpyr_pyramid_free(pyramid);
}
