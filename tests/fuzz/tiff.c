/* TIFF files: the layout of pages, their descriptions and the GeoTIFF tags. */
#include "tests/fuzz/image.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    fuzz_image("", data, size);
    return 0;
}
