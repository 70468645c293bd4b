/* Zip archives of arrays, without their signature. */
#include "tests/fuzz/image.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    fuzz_image("PK\3\4", data, size);
    return 0;
}
