/* Blocks against the pyramid of the whole image. */
#include "levels/blocks/rings.h"
#include "tests/levels/blocks/cut.h"

#include <gpyr/topological.h>
#include <string.h>

static const int64_t origin[3] = {0};

static bool same_items(const void *a, const void *b, int64_t count) {
    return count == 0 || memcmp(a, b, (size_t)count * sizeof(int64_t)) == 0;
}

/* Frees both. */
static void compare_tables(gpyr_table *ours, gpyr_table *whole) {
    const int64_t rows = gpyr_table_row_count(whole);
    require(gpyr_table_row_count(ours) == rows);
    int count = 0;
    for (int k = 0; gpyr_table_column_at(whole, k); k++) {
        const gpyr_column *b = gpyr_table_column_at(whole, k);
        if (strcmp(b->name, "contacts") != 0) {
            const gpyr_column *a = gpyr_table_column_at(ours, count++);
            require(strcmp(a->name, b->name) == 0 && a->kind == b->kind && a->type == b->type);
            require(!b->offsets || same_items(a->offsets, b->offsets, rows + 1));
            require(same_items(a->values, b->values,
                               (b->offsets ? b->offsets[rows] : rows) * b->width));
        }
    }
    require(!gpyr_table_column_at(ours, count));
    gpyr_table_free(ours);
    gpyr_table_free(whole);
}

static void compare_polygons(const gpyr_summary *summary, const gpyr_list *corners,
                             const gpyr_pyramid *pyramid) {
    gpyr_polygons *whole = NULL;
    gp_rings ours = {0};
    require(gpyr_polygons_create(test_context(), pyramid, 2, &whole) == GPYR_OK);
    require(gp_rings_trace(test_context(), summary, corners, &ours) == GPYR_OK);
    require(ours.count == gpyr_polygons_count(whole));
    for (int64_t k = 0; k < ours.count; k++) {
        const gpyr_polygon *a = &ours.polygons[k], *b = gpyr_polygons_get(whole, k + 1);
        require(ours.regions[k] == k + 1 && a->label == b->label && a->ring_count == b->ring_count);
        for (int64_t r = 0; r < a->ring_count; r++) {
            require(a->rings[r].count == b->rings[r].count);
            require(same_items(a->rings[r].points, b->rings[r].points, 3 * a->rings[r].count));
        }
    }
    gp_rings_release(&ours);
    gpyr_polygons_free(whole);
}

/* Returns the number of cavities, and frees the image. */
static int64_t compare(gpyr_image *image, uint64_t *seed) {
    gpyr_context *context = test_context();
    const gpyr_layout *layout = gpyr_image_layout(image);
    gpyr_pyramid *pyramid = NULL;
    gpyr_summary *summary = NULL;
    gpyr_list corners = {0};
    gpyr_table *ours = NULL, *whole = NULL;
    require(gpyr_topological_build(context, image, NULL, &pyramid) == GPYR_OK);
    require(summarise_cut(context, image, origin, layout->shape, (int)random_below(seed, 8), seed,
                          &corners, &summary) == GPYR_OK);
    require(gpyr_table_of_summary_regions(context, summary, NULL, &ours) == GPYR_OK);
    require(gpyr_table_of_regions(context, pyramid, 0, NULL, &whole) == GPYR_OK);
    int64_t cavities = 0;
    for (int64_t row = 0; row < gpyr_table_row_count(ours); row++) {
        cavities += ((const int64_t *)gpyr_table_column_at(ours, 8)->values)[row];
    }
    compare_tables(ours, whole);
    require(gpyr_table_of_summary_contacts(context, summary, NULL, &ours) == GPYR_OK);
    require(gpyr_table_of_contacts(context, pyramid, 0, &whole) == GPYR_OK);
    compare_tables(ours, whole);
    if (layout->dimension == 2) {
        compare_polygons(summary, &corners, pyramid);
    }
    gpyr_list_free(&corners);
    gpyr_summary_free(summary);
    gpyr_pyramid_free(pyramid);
    gpyr_image_free(image);
    return cavities;
}

Test(blocks, random_images_and_cuts_give_the_whole_images_results) {
    uint64_t seed = 1;
    int64_t cavities[2] = {0};
    for (int trial = 0; trial < 600; trial++) {
        const int n = 2 + trial % 2;
        int64_t shape[3];
        for (int k = 0; k < 3; k++) {
            shape[k] = 1 + random_below(&seed, n == 2 ? 24 : 14);
        }
        gpyr_image *image = random_image(&seed, n, shape, 2 + trial / 2 % 3, trial % 90);
        /* Mostly one label, so that there are cavities which touch along edges and at corners. */
        for (int64_t k = 0; trial % 5 < 3 && k < gpyr_image_pixel_count(image); k++) {
            ((uint8_t *)gpyr_image_samples(image))[k] &= random_below(&seed, 2 * n) ? 0 : 255;
        }
        cavities[n - 2] += compare(image, &seed);
    }
    cr_assert(cavities[0] > 300 && cavities[1] > 300);
}

Test(blocks, pinches_are_read_as_in_the_whole_image) {
    uint64_t seed = 2;
    for (int trial = 0; trial < 20; trial++) {
        require(compare(image_from_text("1111/1211/1131/1111"), &seed) == 1);
        require(compare(image_from_text("111/121/113"), &seed) == 0);
        require(compare(image_from_text("1111/1111/1111/1111|1111/1211/1111/1111|"
                                        "1111/1111/1131/1111|1111/1111/1111/1111"),
                        &seed) == 2);
    }
}

Test(blocks, columns_of_a_line) {
    gpyr_image *image = NULL;
    assert_ok(gpyr_image_create(test_context(), &(gpyr_layout){1, {5}, GPYR_UINT8, 1}, &image));
    memcpy(gpyr_image_samples(image), (uint8_t[]){7, 7, 2, 7, 7}, 5);
    gpyr_summary *summary = NULL;
    gpyr_list corners = {0};
    assert_ok(summarise_cut(test_context(), image, origin, (int64_t[]){5}, 4, &(uint64_t){1},
                            &corners, &summary));
    require(gpyr_summary_contact_count(summary) == 4 && corners.count == 0);
    gpyr_label label[3];
    int64_t parent[3], stop[3], contacts[12];
    assert_ok(gpyr_summary_to_columns(
        test_context(), summary,
        &(gpyr_summary_columns){label, .stop = stop, .parent = parent, .contacts = contacts}));
    require(same_items(label, (gpyr_label[]){7, 2, 7}, 3) && same_items(parent, origin, 3));
    require(same_items(stop, (int64_t[]){2, 3, 5}, 3));
    require(same_items(contacts, (int64_t[]){0, 1, 1, 0, 3, 1, 1, 2, 1, 2, 3, 1}, 12));
    gpyr_summary_free(summary);
    gpyr_image_free(image);
}
