/* Real volumes, against counts that were made independently. */
#include "tests/levels/topological/volume/volumes.h"

#include "pyramid/pyramid.h"

#include <gpyr/image_file.h>
#include <unistd.h>

typedef struct counts {
    int64_t regions, fictive_edges;
    int64_t darts_and_cells[2][5]; /* of levels 1 and 3 */
} counts;

static void assert_counts(const char *path, counts expected) {
    gpyr_image *image = NULL;
    assert_ok(gpyr_image_read(test_context(), path, NULL, &image));
    gpyr_pyramid *pyramid = build(image);
    counts got = {gpyr_pyramid_region_count(pyramid, 3), count_fictive_edges(pyramid), {{0}}};
    for (int k = 0; k < 2; k++) {
        got.darts_and_cells[k][0] = gpyr_map_dart_count(gpyr_pyramid_map(pyramid, 1 + 2 * k));
        assert_ok(gpyr_pyramid_count_cells(test_context(), pyramid, 1 + 2 * k,
                                           &got.darts_and_cells[k][1]));
    }
    cr_assert_arr_eq(&got, &expected, sizeof got);
    cr_assert_lt(gpyr_context_memory_peak(test_context()), 150 << 20);
    assert_ok(gp_pyramid_validate(test_context(), pyramid, false));
    gpyr_pyramid_free(pyramid);
    gpyr_image_free(image);
}

Test(atlases, snemi) {
    assert_counts(
        data_path("labels/snemi_mini_labels_3d.tif"),
        (counts){
            483, 606, {{4174512, 244801, 505461, 260907, 484}, {50820, 2684, 4074, 1637, 484}}});
}

Test(atlases, gala) {
    assert_counts(
        data_path("labels/gala_em_gt_gzip.h5"),
        (counts){14790,
                 704,
                 {{6756848, 317537, 725384, 422303, 14791}, {941724, 40566, 60384, 34274, 14791}}});
}

Test(atlases, totalseg) {
    assert_counts(
        data_path("labels/totalseg_ct_seg.nii.gz"),
        (counts){268, 553, {{1531520, 91717, 187392, 95720, 270}, {32752, 1813, 2577, 809, 270}}});
}

Test(atlases, aal) {
    const char *path = "/usr/share/mricron/templates/aal.nii.gz";
    if (access(path, R_OK) != 0) {
        cr_skip_test("the package mricron-data is not installed");
    }
    assert_counts(
        path, (counts){185,
                       227,
                       {{11010736, 670237, 1358300, 688171, 187}, {46200, 2625, 3550, 1033, 187}}});
}
