/* PBM, PGM and PPM files, without their first letter. */
#include "tests/fuzz/image.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    fuzz_image("P", data, size);
    return 0;
}
