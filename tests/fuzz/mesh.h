/* What a mesh reader accepts must give a G-map and an image, or a refusal with a message. */
#ifndef TESTS_FUZZ_MESH_H
#define TESTS_FUZZ_MESH_H

#include "io/mesh/read.h"
#include "levels/mesh/voxels.h"
#include "tests/fuzz/fuzz.h"

#include <string.h>

static inline void fuzz_use_mesh(gpyr_context *context, gpyr_mesh *mesh) {
    gpyr_image *image = NULL;
    gpyr_map *map = NULL;
    gpyr_pyramid *pyramid = NULL;
    gpyr_mesh *again = NULL;
    if (!mesh->solids) {
        (void)gp_mesh_voxelise(context, mesh, &(gp_voxel_grid){.size = {3, 4, 5}}, &image);
    }
    if (gp_mesh_to_map(context, mesh, &map) == GPYR_OK) {
        fuzz_require(gpyr_map_check(context, map) != GPYR_ERROR_INVALID);
        if (gpyr_pyramid_create(context, map, &pyramid) == GPYR_OK) {
            map = NULL;
            fuzz_require(gpyr_mesh_create(context, pyramid, 0, NULL, &again) !=
                         GPYR_ERROR_ARGUMENT);
        }
    }
    gpyr_mesh_free(again);
    gpyr_pyramid_free(pyramid);
    gpyr_map_free(map);
    gpyr_image_free(image);
}

static inline int fuzz_mesh(gp_mesh_reader *read, const uint8_t *data, size_t size) {
    gpyr_context *context = fuzz_context();
    const gp_bytes bytes = {calloc(size + 1, 1), (int64_t)size};
    fuzz_require(bytes.data != NULL);
    memcpy(bytes.data, data, size);
    gp_mesh_file file = {0};
    if (gp_mesh_decode(context, read, bytes, &file) == GPYR_OK) {
        fuzz_use_mesh(context, &file.mesh);
    } else {
        fuzz_require(*gpyr_context_message(context));
    }
    gp_mesh_release(&file.mesh);
    free(bytes.data);
    fuzz_finish(context);
    return 0;
}

#endif
