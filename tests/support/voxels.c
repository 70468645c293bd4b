#include "tests/support/voxels.h"

#include "tests/support/support.h"

gpyr_image *blank_volume(int64_t width, int64_t height, int64_t depth) {
    const gpyr_layout layout = {3, {depth, height, width}, GPYR_UINT16, 1};
    gpyr_image *volume = NULL;
    assert_ok(gpyr_image_create(test_context(), &layout, &volume));
    return volume;
}

void paint_voxels(gpyr_image *volume, voxel_box box, int label) {
    const int64_t *shape = gpyr_image_layout(volume)->shape;
    uint16_t *labels = gpyr_image_samples(volume);
    for (int64_t z = box.z; z < box.z + box.depth; z++) {
        for (int64_t y = box.y; y < box.y + box.height; y++) {
            for (int64_t x = box.x; x < box.x + box.width; x++) {
                labels[(z * shape[1] + y) * shape[2] + x] = (uint16_t)label;
            }
        }
    }
}

gpyr_image *pierced_plate(int holes) {
    gpyr_image *volume = blank_volume(2 * holes + 3, 5, 3);
    paint_voxels(volume, (voxel_box){1, 1, 1, 2 * holes + 1, 3, 1}, 1);
    for (int k = 0; k < holes; k++) {
        paint_voxels(volume, (voxel_box){2 + 2 * k, 2, 1, 1, 1, 1}, 0);
    }
    return volume;
}

gpyr_image *nested_cubes(int count) {
    gpyr_image *volume = blank_volume(2 * count - 1, 2 * count - 1, 2 * count - 1);
    for (int k = 1; k < count; k++) {
        const int side = 2 * (count - k) - 1;
        paint_voxels(volume, (voxel_box){k, k, k, side, side, side}, k % 2);
    }
    return volume;
}

gpyr_image *random_volume(uint64_t *seed, int64_t side) {
    int64_t shape[3];
    for (int axis = 0; axis < 3; axis++) {
        const int64_t a = random_below(seed, side);
        const int64_t b = random_below(seed, side);
        shape[axis] = 1 + (a > b ? a : b);
    }
    const int labels = 2 + (int)random_below(seed, 3);
    if (random_below(seed, 2)) {
        return random_image(seed, 3, shape, labels, (int)random_below(seed, 100));
    }
    /* Dust in a background makes the closed surfaces and curves that noise seldom does. */
    gpyr_image *volume = blank_volume(shape[2] + 2, shape[1] + 2, shape[0] + 2);
    for (int64_t k = random_below(seed, shape[0] * shape[1] * shape[2]); k >= 0; k--) {
        const int64_t x = 1 + random_below(seed, shape[2]);
        const int64_t y = 1 + random_below(seed, shape[1]);
        const int64_t z = 1 + random_below(seed, shape[0]);
        paint_voxels(volume, (voxel_box){x, y, z, 1, 1, 1},
                     1 + (int)random_below(seed, labels - 1));
    }
    return volume;
}
