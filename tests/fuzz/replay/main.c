/* Stands in for libFuzzer in ordinary builds: gives a target each file named as an argument. */
#include "tests/fuzz/fuzz.h"

#include "io/file/file.h"

int main(int argc, char **argv) {
    fuzz_require(argc > 1);
    for (int i = 1; i < argc; i++) {
        (void)fprintf(stderr, "%s\n", argv[i]);
        gp_bytes bytes;
        fuzz_require(gp_file_read(NULL, argv[i], &bytes) == GPYR_OK);
        /* Without the final NUL, so that a sanitizer sees a read past the end. */
        uint8_t *data = gp_duplicate(NULL, bytes.data, bytes.size, 1);
        fuzz_require(data != NULL);
        (void)LLVMFuzzerTestOneInput(data, (size_t)bytes.size);
        gp_free(data);
        gp_free(bytes.data);
    }
    return 0;
}
