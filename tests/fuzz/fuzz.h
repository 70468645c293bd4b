/* What the fuzz targets share. Each C file in this folder is one target; see `run`. */
#ifndef TESTS_FUZZ_FUZZ_H
#define TESTS_FUZZ_FUZZ_H

#include <gpyr/context.h>

#include <stdio.h>
#include <stdlib.h>

/* Tries one input, and returns 0 or aborts. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

#define fuzz_require(condition) fuzz_check((condition), #condition, __FILE__, __LINE__)

static inline void fuzz_check(bool holds, const char *condition, const char *file, int line) {
    if (!holds) {
        (void)fprintf(stderr, "%s:%d: %s does not hold\n", file, line, condition);
        abort();
    }
}

/* One thread, and a budget that stops an input from asking for all the machine's memory. */
static inline gpyr_context *fuzz_context(void) {
    const gpyr_context_options options = {.threads = 1, .memory_budget = 64 << 20};
    gpyr_context *context = NULL;
    fuzz_require(gpyr_context_create(&options, &context) == GPYR_OK);
    return context;
}

/* Frees the context; aborts if anything made through it is still held. */
static inline void fuzz_finish(gpyr_context *context) {
    fuzz_require(gpyr_context_memory_used(context) == 0);
    gpyr_context_free(context);
}

#endif
