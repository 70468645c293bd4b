/* The single scan against the plain route, and against itself. */
#include "tests/levels/volume/volumes.h"

#include <gpyr/equal.h>
#include <string.h>

/* The next restricted growth string: each label is at most one more than all before it. */
static bool next_partition(uint16_t *labels) {
    for (int i = 7; i > 0; i--) {
        int most = 0;
        for (int k = 0; k < i; k++) {
            most = labels[k] > most ? labels[k] : most;
        }
        if (labels[i] <= most) {
            labels[i]++;
            return true;
        }
        labels[i] = 0;
    }
    return false;
}

/* Labels that give the same regions give the same maps, so one of each kind is enough. */
static unsigned walls_of(const uint16_t *labels) {
    unsigned walls = 0;
    for (int voxel = 0; voxel < 8; voxel++) {
        for (int step = 1; step < 8; step *= 2) {
            walls = voxel & step ? 2 * walls + (labels[voxel] != labels[voxel - step]) : walls;
        }
    }
    return walls;
}

Test(routes, agree_on_every_partition_of_eight_voxels) {
    uint16_t labels[8] = {0};
    bool seen[4096] = {false};
    int partitions = 0;
    int kinds = 0;
    do {
        partitions++;
        if (!seen[walls_of(labels)]) {
            seen[walls_of(labels)] = true;
            kinds++;
            gpyr_image *image = blank_volume(2, 2, 2);
            memcpy(gpyr_image_samples(image), labels, sizeof labels);
            assert_routes_agree(image);
        }
    } while (next_partition(labels));
    cr_assert_eq(partitions, 4140);
    cr_assert_eq(kinds, 958);
}

Test(routes, agree_on_random_volumes) {
    uint64_t seed = 3;
    int64_t fictive_edges = 0;
    for (int round = 0; round < 100; round++) {
        fictive_edges += assert_routes_agree(random_volume(&seed, 5)).fictive_edges;
    }
    cr_assert_gt(fictive_edges, 100);
}
