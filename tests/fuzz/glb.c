/* Meshes, through gp_glb_read(). */
#include "tests/fuzz/mesh.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    return fuzz_mesh(gp_glb_read, data, size);
}
