#include "tests/support/files.h"

#include <dirent.h>
#include <limits.h>
#include <locale.h>
#include <stdlib.h>

const char *file_of_bytes(const char *name, const void *data, size_t size) {
    const char *path = scratch_path(name);
    (void)remove(path); /* Some file systems flush a file that is truncated and written again. */
    FILE *stream = fopen(path, "wb");
    const bool written = stream && fwrite(data, 1, size, stream) == size;
    if (!stream || fclose(stream) != 0 || !written) {
        cr_assert_fail("cannot write %s", path);
    }
    return path;
}

gp_bytes bytes_of_file(const char *path) {
    gp_bytes bytes = {0};
    assert_ok(gp_file_read(test_context(), path, &bytes));
    return bytes;
}

/* Few machines have such a locale installed, so this compiles the smallest one. */
int count_scratch_files(void) {
    DIR *folder = opendir(scratch_path(""));
    int count = 0;
    while (folder && readdir(folder)) {
        count++;
    }
    require(folder && closedir(folder) == 0);
    return count - 2;
}

void use_decimal_comma(void) {
    (void)file_of_literal("source", "LC_NUMERIC\ndecimal_point \",\"\nthousands_sep \".\"\n"
                                    "grouping 3\nEND LC_NUMERIC\n");
    (void)file_of_literal("charmap", "<code_set_name> ASCII\nCHARMAP\n<U002C> \\x2c\n"
                                     "<U002E> \\x2e\nEND CHARMAP\n");
    char command[2 * PATH_MAX];
    (void)snprintf(
        command, sizeof command,
        "cd '%s' && localedef -c -i ./source -f ./charmap ./comma >log 2>&1; test -d comma",
        scratch_path(""));
    if (system(command) != 0) {
        cr_skip_test("localedef is absent");
    }
    cr_assert_eq(setenv("LOCPATH", scratch_path(""), 1), 0);
    cr_assert_not_null(setlocale(LC_NUMERIC, "comma"));
    cr_assert_str_eq(localeconv()->decimal_point, ",");
}
