/* Files and locales for the tests of readers and writers. */
#ifndef TESTS_SUPPORT_FILES_H
#define TESTS_SUPPORT_FILES_H

#include "tests/support/support.h"

#include "io/file/file.h"

/* Writes a file in the test's own folder, and returns its scratch_path(). */
const char *file_of_bytes(const char *name, const void *data, size_t size);

/* The same for a string literal, which may hold zeros. */
#define file_of_literal(name, literal) file_of_bytes((name), (literal), sizeof(literal) - 1)

/* The contents of a file; release `data` with gp_free(). */
gp_bytes bytes_of_file(const char *path);

/* How many the test's own folder holds. */
int count_scratch_files(void);

/* Makes printf() and strtod() use a decimal comma; skips the test if localedef is missing. */
void use_decimal_comma(void);

#endif
