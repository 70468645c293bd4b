/* MGH files, whose signature has zeros and so is left to the corpus. */
#include "tests/fuzz/image.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    fuzz_image("", data, size);
    return 0;
}
