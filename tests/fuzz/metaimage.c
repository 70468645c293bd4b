/* MetaImage files, without their first key. */
#include "tests/fuzz/image.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    fuzz_image("NDims = ", data, size);
    return 0;
}
