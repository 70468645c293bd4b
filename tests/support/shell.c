#include "tests/support/shell.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>

enum { MOST_TEXT = 1 << 16 };

static const char *read_text(const char *name, char *text) {
    FILE *file = fopen(scratch_path(name), "r");
    cr_assert_not_null(file);
    text[fread(text, 1, MOST_TEXT - 1, file)] = '\0';
    (void)fclose(file);
    return text;
}

outcome shell(const char *format, ...) {
    static char out[MOST_TEXT];
    static char err[MOST_TEXT];
    char line[8192];
    char script[2 * sizeof line];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    (void)snprintf(script, sizeof script,
                   "cd '%s'; PATH='%s/cli:%s/examples':$PATH; (%s) >.out 2>.err", scratch_path(""),
                   BINARY_DIR, BINARY_DIR, line);
    const int status = system(script);
    return (outcome){WEXITSTATUS(status), read_text(".out", out), read_text(".err", err)};
}

const char *succeeds(const char *line) {
    const outcome got = shell("%s", line);
    cr_assert(got.status == 0 && !got.err[0], "%s: status %d, %s", line, got.status, got.err);
    return got.out;
}

void refused(const char *line, int status, const char *words) {
    const outcome got = shell("%s", line);
    cr_assert(got.status == status && strstr(got.err, words) && !got.out[0] &&
                  strchr(got.err, '\n') == got.err + strlen(got.err) - 1,
              "%s: status %d, %s", line, got.status, got.err);
}

void prints_json(const char *line, const char *expected) {
    char *text = strdup(expected);
    for (char *quote = strchr(text, '\''); quote; quote = strchr(quote, '\'')) {
        *quote = '"';
    }
    const char *out = succeeds(line);
    cJSON *wanted = cJSON_Parse(text);
    cJSON *got = cJSON_ParseWithOpts(out, NULL, true);
    cr_assert(cJSON_Compare(wanted, got, true), "%s printed %s", line, out);
    cJSON_Delete(wanted);
    cJSON_Delete(got);
    free(text);
}
