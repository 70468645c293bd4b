/* ESRI and GRASS ASCII grids, whose cells are checked before GDAL reads them. */
#include "tests/fuzz/image.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    fuzz_image(size % 2 ? "north:" : "ncols ", data, size);
    return 0;
}
