/* Maps as JSON. What is accepted must be a G-map, with a homology. */
#include "io/json/map.h"
#include "tests/fuzz/fuzz.h"

#include <gpyr/homology.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    gpyr_context *context = fuzz_context();
    gpyr_map *map = NULL;
    gpyr_homology *homology = NULL;
    if (gp_map_parse_json(context, data, (int64_t)size, &map) == GPYR_OK) {
        fuzz_require(gpyr_map_check(context, map) == GPYR_OK);
        fuzz_require(gpyr_map_homology(context, map, &homology) == GPYR_OK ||
                     gpyr_map_dart_count(map) > 1000);
    } else {
        fuzz_require(!map && *gpyr_context_message(context));
    }
    gpyr_homology_free(homology);
    gpyr_map_free(map);
    fuzz_finish(context);
    return 0;
}
