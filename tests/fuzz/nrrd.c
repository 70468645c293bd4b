/* NRRD files, without their first line. */
#include "tests/fuzz/image.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    fuzz_image("NRRD0004\n", data, size);
    return 0;
}
