/* Pieces of output that several commands print. */
#include "command.h"

#include <cjson/cJSON.h>
#include <stdlib.h>
#include <string.h>

void print_text(FILE *stream, const char *text) {
    for (; *text; text++) {
        (void)fputc((unsigned char)*text < ' ' ? ' ' : *text, stream);
    }
}

/* The length of the UTF-8 character at `text`, or 0 if there is none. */
static int character_length(const unsigned char *text) {
    const unsigned first = text[0];
    const int length = first < 0x80   ? 1
                       : first < 0xc2 ? 0
                       : first < 0xe0 ? 2
                       : first < 0xf0 ? 3
                                      : 4;
    const unsigned least = first == 0xe0 ? 0xa0 : first == 0xf0 ? 0x90 : 0x80;
    const unsigned most = first == 0xed ? 0x9f : first == 0xf4 ? 0x8f : first > 0xf4 ? 0 : 0xbf;
    for (int k = 1; k < length; k++) {
        if (text[k] < (k == 1 ? least : 0x80) || text[k] > (k == 1 ? most : 0xbf)) {
            return 0;
        }
    }
    return length;
}

gpyr_status print_json_text(gpyr_context *context, const char *text) {
    /* A file's name need not be UTF-8, and cJSON would pass it on as it is. */
    char *valid = strdup(text);
    for (char *at = valid; at && *at;) {
        const int length = character_length((unsigned char *)at);
        if (length == 0) {
            *at = '?';
        }
        at += length > 0 ? length : 1;
    }
    char *quoted =
        valid ? cJSON_PrintUnformatted(&(cJSON){.type = cJSON_String, .valuestring = valid}) : NULL;
    free(valid);
    if (!quoted) {
        return gpyr_context_fail(context, GPYR_ERROR_MEMORY, NULL);
    }
    (void)fputs(quoted, stdout);
    cJSON_free(quoted);
    return GPYR_OK;
}

void print_numbers(const int64_t *numbers, int64_t count, const char *separator) {
    for (int64_t k = 0; k < count; k++) {
        printf("%s%" PRId64, k > 0 ? separator : "", numbers[k]);
    }
}

gpyr_status blame_file(gpyr_context *context, const char *path, gpyr_status status) {
    if (status == GPYR_OK) {
        return status;
    }
    char message[2048];
    (void)snprintf(message, sizeof message, "%.512s: %s", path, gpyr_context_message(context));
    return gpyr_context_fail(context, status, message);
}
