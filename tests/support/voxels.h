/* Volumes made of boxes, with 16-bit labels. */
#ifndef TESTS_SUPPORT_VOXELS_H
#define TESTS_SUPPORT_VOXELS_H

#include <gpyr/image.h>

/* The voxels from (x, y, z) on. */
typedef struct voxel_box {
    int64_t x, y, z, width, height, depth;
} voxel_box;

gpyr_image *blank_volume(int64_t width, int64_t height, int64_t depth);

void paint_voxels(gpyr_image *volume, voxel_box box, int label);

/* A plate of label 1 with a row of holes, one voxel clear of the frame. */
gpyr_image *pierced_plate(int holes);

/* `count` cubes about one centre, each one voxel inside the last, labelled 0, 1, 0, ... */
gpyr_image *nested_cubes(int count);

/* A seeded volume of 1 to `side` voxels along each axis, with few labels or many, rough or smooth.
 */
gpyr_image *random_volume(uint64_t *seed, int64_t side);

#endif
