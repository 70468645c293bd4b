/* Kernels as JSON, for a small 3D grid. What is accepted must give a G-map. */
#include "io/json/map.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    gpyr_context *context = fuzz_context();
    gpyr_map *grid = NULL;
    gpyr_map *result = NULL;
    gpyr_kernel *kernel = NULL;
    fuzz_require(gpyr_map_create_grid(context, 3, (int64_t[]){1, 1, 2}, &grid) == GPYR_OK);
    if (gp_kernel_parse_json(context, data, (int64_t)size, grid, &kernel) == GPYR_OK) {
        fuzz_require(gpyr_kernel_apply(context, kernel, &result, NULL) == GPYR_OK);
        fuzz_require(gpyr_map_check(context, result) == GPYR_OK);
    } else {
        fuzz_require(!kernel && *gpyr_context_message(context));
    }
    gpyr_map_free(result);
    gpyr_kernel_free(kernel);
    gpyr_map_free(grid);
    fuzz_finish(context);
    return 0;
}
