/* The body of the targets for image formats. */
#ifndef TESTS_FUZZ_IMAGE_H
#define TESTS_FUZZ_IMAGE_H

#include "tests/fuzz/fuzz.h"

#include "io/images/formats.h"

#include <string.h>

/* Decodes `prefix` and the input as one file. The prefix holds the fuzzer to one format. */
static inline void fuzz_image(const char *prefix, const uint8_t *data, size_t size) {
    gpyr_context *context = fuzz_context();
    const size_t length = strlen(prefix);
    gp_source source = {.bytes.size = (int64_t)(length + size), .intensity = size % 2 == 1};
    source.bytes.data = gp_alloc_zeroed(context, source.bytes.size + 1, 1);
    fuzz_require(source.bytes.data != NULL);
    memcpy(source.bytes.data, prefix, length + 1);
    memcpy(source.bytes.data + length, data, size);

    gpyr_image *image = NULL, *labels = NULL;
    gpyr_status status = gp_image_decode(context, &source, &image);
    if (status == GPYR_OK) {
        (void)gpyr_image_is_photograph(image);
        status = gpyr_image_to_labels(context, image, &labels);
    }
    fuzz_require(status == GPYR_OK ? gp_image_is_labels(labels) && labels->pixels == image->pixels
                                   : gpyr_context_message(context)[0] != '\0');
    gpyr_image_free(labels);
    gpyr_image_free(image);
    gp_free(source.bytes.data);
    fuzz_finish(context);
}

#endif
