/* Running the command and the examples as a user would, in the test's own folder. */
#ifndef TESTS_SUPPORT_SHELL_H
#define TESTS_SUPPORT_SHELL_H

#include "tests/support/support.h"

#include <cjson/cJSON.h>

/* The texts last until the next call. */
typedef struct outcome {
    int status;
    const char *out, *err;
} outcome;

/* Runs a line of shell in which `gpyr` and the examples are the programs under test. */
outcome shell(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Asserts that the line succeeds with nothing on standard error, and gives its output. */
const char *succeeds(const char *line);

/* Asserts the status, an empty output, and a message of one line that has `words`. */
void refused(const char *line, int status, const char *words);

/* Asserts that the line prints JSON equal to `expected`, in which ' stands for ". */
void prints_json(const char *line, const char *expected);

#endif
