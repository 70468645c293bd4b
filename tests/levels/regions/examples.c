/* Tables of regions that can be worked out by eye. */
#include "tests/support/maps.h"
#include "tests/support/voxels.h"

#include "levels/geometry/geometry.h"

#include <gpyr/modeler.h>
#include <gpyr/regions.h>
#include <gpyr/topological.h>

#include <stdio.h>
#include <string.h>

/* Frees the image. */
static gpyr_regions *table_of(gpyr_image *image) {
    gpyr_pyramid *pyramid = NULL;
    gpyr_regions *table = NULL;
    assert_ok(gpyr_topological_build(test_context(), image, NULL, &pyramid));
    assert_ok(gpyr_regions_create(test_context(), pyramid, 3, &table));
    gpyr_pyramid_free(pyramid);
    gpyr_image_free(image);
    return table;
}

/* For each region from 1, "parent neighbor:size neighbor:size ...", with " | " between. */
static void assert_table(const char *image, const char *expected) {
    gpyr_regions *table = table_of(image_from_text(image));
    char text[256] = "";
    FILE *stream = fmemopen(text, sizeof text, "w");
    for (int64_t region = 1; region <= gpyr_regions_count(table); region++) {
        const gpyr_region *row = gpyr_regions_get(table, region);
        (void)fprintf(stream, "%s%" PRId64, region > 1 ? " | " : "", row->parent);
        for (int64_t k = 0; k < row->contact_count; k++) {
            (void)fprintf(stream, " %" PRId64 ":%" PRId64, row->contacts[k].neighbor,
                          row->contacts[k].size);
        }
    }
    cr_assert_eq(fclose(stream), 0);
    cr_assert_str_eq(text, expected, "%s gives %s", image, text);
    gpyr_regions_free(table);
}

Test(examples, a_corner_is_no_contact) {
    assert_table("1", "0 0:4");
    assert_table("12/34", "0 0:2 2:1 3:1 | 0 0:2 1:1 4:1 | 0 0:2 1:1 4:1 | 0 0:2 2:1 3:1");
    assert_table("10/01", "0 0:2 2:1 3:1 | 0 0:2 1:1 4:1 | 0 0:2 1:1 4:1 | 0 0:2 2:1 3:1");
}

Test(examples, separate_contacts_come_in_scan_order) {
    assert_table("1111/2232/2222", "0 0:6 2:2 2:1 3:1 | 0 0:8 1:2 1:1 3:3 | 0 1:1 2:3");
}

Test(examples, holes) {
    assert_table("111/101/111", "0 0:12 2:4 | 1 1:4");
    assert_table("1111/1011/1101/1111", "0 0:16 2:4 3:4 | 1 1:4 | 1 1:4");
    /* The centre's border meets the frame's at a corner, so it is in no hole; that junction
     * also ends a contact. */
    assert_table("111/101/110", "0 0:10 2:4 3:1 3:1 | 0 1:4 | 0 0:2 1:1 1:1");
}

Test(examples, a_cube_with_a_centre) {
    gpyr_regions *table = table_of(image_from_text("111/111/111|111/101/111|111/111/111"));
    const gpyr_region *outside = gpyr_regions_get(table, 0);
    const gpyr_region *cube = gpyr_regions_get(table, 1);
    const gpyr_region *centre = gpyr_regions_get(table, 2);
    cr_assert(outside->parent == GPYR_NONE && outside->size == 0 && outside->label == 0);
    cr_assert(outside->surface_count == 1 && outside->child_count == 1);
    cr_assert(cube->size == 26 && cube->cavities == 1 && cube->tunnels == 0);
    cr_assert(cube->surface_count == 2 && cube->surfaces[0] == 2 && cube->surfaces[1] == 2);
    cr_assert(centre->parent == 1 && centre->contact_count == 1 && centre->contacts[0].size == 6);
    for (int axis = 0; axis < 3; axis++) {
        cr_assert(centre->start[axis] == 1 && centre->stop[axis] == 2);
    }
    cr_assert(!gpyr_regions_get(table, 3) && !gpyr_regions_get(table, -1));
    gpyr_regions_free(table);
}

Test(examples, tunnels) {
    for (int holes = 0; holes <= 4; holes++) {
        gpyr_regions *table = table_of(pierced_plate(holes));
        const gpyr_region *around = gpyr_regions_get(table, 1);
        const gpyr_region *plate = gpyr_regions_get(table, 2);
        cr_assert(plate->surface_count == 1 && plate->surfaces[0] == 2 - 2 * holes);
        cr_assert(around->surfaces[0] == 2 && around->surfaces[1] == 2 - 2 * holes);
        cr_assert(plate->tunnels == holes && around->tunnels == holes);
        gpyr_regions_free(table);
    }
}

Test(examples, voxels_make_one_cavity_by_an_edge_and_two_by_a_corner) {
    for (int64_t z = 1; z <= 2; z++) {
        gpyr_image *volume = blank_volume(4, 4, 4);
        paint_voxels(volume, (voxel_box){1, 1, 1, 1, 1, 1}, 1);
        paint_voxels(volume, (voxel_box){2, 2, z, 1, 1, 1}, 1);
        gpyr_regions *table = table_of(volume);
        cr_assert_eq(gpyr_regions_get(table, 1)->cavities, z);
        cr_assert_eq(gpyr_regions_get(table, 1)->tunnels, 0);
        cr_assert_eq(gpyr_regions_get(table, 1)->child_count, 2);
        gpyr_regions_free(table);
    }
}

Test(examples, five_hundred_nested_rings) {
    gpyr_image *image = NULL;
    assert_ok(
        gpyr_image_create(test_context(), &(gpyr_layout){2, {999, 999}, GPYR_INT8, 1}, &image));
    for (int64_t ring = 0; ring < 500; ring++) {
        for (int64_t y = ring; y < 999 - ring; y++) {
            memset((int8_t *)image->samples + 999 * y + ring, ring % 2 ? -1 : 0,
                   (size_t)(999 - 2 * ring));
        }
    }
    gpyr_pyramid *pyramid = NULL;
    gpyr_regions *table = NULL;
    assert_ok(gpyr_modeler_build(test_context(), image, &pyramid));
    assert_ok(gp_pyramid_validate(test_context(), pyramid, false));
    assert_ok(gpyr_regions_create(test_context(), pyramid, GPYR_LEVEL_EUCLIDEAN, &table));
    cr_assert(gpyr_regions_count(table) == 500 && gpyr_regions_has_signed_labels(table));
    for (int64_t region = 1; region <= 500; region++) {
        const gpyr_region *row = gpyr_regions_get(table, region);
        require(row->parent == region - 1 && row->cavities == (region < 500));
        require((int64_t)row->label == region % 2 - 1 && row->stop[1] == 1000 - region);
    }
    gpyr_regions_free(table);
    gpyr_pyramid_free(pyramid);
    gpyr_image_free(image);
}

static gpyr_status make_table(gpyr_context *context, void *pyramid) {
    gpyr_regions *table = NULL;
    const gpyr_status status = gpyr_regions_create(context, pyramid, 3, &table);
    gpyr_regions_free(table);
    return status;
}

static bool refuse(void *user, const char *task, double fraction) {
    (void)fraction;
    return strcmp(task, user) != 0;
}

Test(examples, failures) {
    gpyr_image *image = nested_cubes(3);
    gpyr_pyramid *pyramid = NULL;
    gpyr_pyramid *by_kernels = NULL;
    gpyr_regions *table = NULL;
    assert_ok(gpyr_topological_build(test_context(), image, NULL, &pyramid));
    assert_ok(gpyr_topological_build_plain(test_context(), image, &by_kernels));
    assert_fails(make_table(test_context(), by_kernels), GPYR_ERROR_ARGUMENT, "no image");
    assert_fails(gpyr_regions_create(test_context(), pyramid, 4, &table), GPYR_ERROR_ARGUMENT, "4");
    fail_each_allocation(make_table, pyramid);

    gpyr_context *context = NULL;
    assert_ok(gpyr_context_create(
        &(gpyr_context_options){.threads = 1, .progress = refuse, .user = "measuring regions"},
        &context));
    cr_assert_eq(make_table(context, pyramid), GPYR_ERROR_CANCELLED);
    cr_assert_eq(gpyr_context_memory_used(context), 0);
    gpyr_context_free(context);
    gpyr_pyramid_free(pyramid);
    gpyr_pyramid_free(by_kernels);
    gpyr_image_free(image);
}
