/* Each allocation fails in turn where the work is cut into pieces, and in a rule of one's own. */
#include "tests/support/planes.h"
#include "tests/support/voxels.h"

#include <gpyr/irregular.h>
#include <gpyr/topological.h>

static gpyr_status merge_equals(gpyr_context *context, gpyr_round *round) {
    bool *chosen = gpyr_round_allocate(context, round, round->contact_count, sizeof *chosen);
    for (int64_t k = 0; chosen && k < round->contact_count; k++) {
        chosen[k] = round->contacts[k].contrast == 0;
    }
    return chosen ? gpyr_round_merge_chosen(context, round, chosen, NULL) : GPYR_ERROR_MEMORY;
}

static int64_t half(int64_t x, int64_t y, int64_t unused) {
    (void)unused;
    return x > y / 2;
}

static gpyr_status build(gpyr_context *context, void *user) {
    const gpyr_image *image = user;
    gpyr_pyramid *pyramid = NULL;
    const gpyr_status status =
        gpyr_image_layout(image)->dimension == 3
            ? gpyr_topological_build(context, image, NULL, &pyramid)
            : gpyr_irregular_build(context, image, &(gpyr_irregular_options){.rule = merge_equals},
                                   &pyramid);
    require((status == GPYR_OK) == (pyramid != NULL));
    gpyr_pyramid_free(pyramid);
    return status;
}

Test(failures, across_the_seams_between_pieces) {
    gpyr_image *images[] = {image_of(65, 65, half, 0), blank_volume(31, 31, 34)};
    paint_voxels(images[1], (voxel_box){1, 1, 29, 2, 2, 4}, 1);
    paint_voxels(images[1], (voxel_box){3, 3, 30, 1, 1, 2}, 1);
    paint_voxels(images[1], (voxel_box){5, 5, 28, 1, 1, 1}, 1);
    paint_voxels(images[1], (voxel_box){6, 6, 29, 1, 1, 1}, 1);
    for (int k = 0; k < 2; k++) {
        fail_each_allocation_on(2, build, images[k]);
        gpyr_image_free(images[k]);
    }
}
