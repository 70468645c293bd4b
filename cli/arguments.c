/* Reading the command line. Options are never abbreviated, so a new one breaks no script. */
#include "command.h"

#include <ctype.h>
#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

const gpyr_option common_options[] = {
    {"threads", "N", "threads to use; all by default. Results do not depend on it"},
    {"memory", "SIZE", "stop rather than hold more memory than this, such as 500M or 2G"},
    {"help", NULL, "show the command's help"},
    {0}};

void record_misuse(invocation *call, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(call->misuse, sizeof call->misuse, format, arguments);
    va_end(arguments);
}

static const gpyr_option *find_in(const gpyr_option *list, const char *word) {
    const char *name = strcmp(word, "-o") == 0 ? "output" : word[1] == '-' ? word + 2 : "";
    const size_t length = strcspn(name, "=");
    for (; list->name; list++) {
        if (strlen(list->name) == length && strncmp(list->name, name, length) == 0) {
            return list;
        }
    }
    return NULL;
}

static const gpyr_option *find_among(const gpyr_option_group *const *groups, const char *word) {
    const gpyr_option *found = NULL;
    for (; !found && *groups; groups++) {
        found = find_in((*groups)->options, word);
    }
    return found;
}

/* Finds an option, and the list of settings that it goes to. */
static const gpyr_option *find_option(invocation *call, const char *word, gpyr_setting **list) {
    const gpyr_option *found = find_in(common_options, word);
    found = found ? found : find_in(call->command->options, word);
    *list = call->own;
    if (!found && call->command->builds) {
        found = find_among(gpyr_build_options(), word);
        *list = call->building;
    }
    if (!found && call->command->exports) {
        found = find_among(gpyr_export_options(), word);
        *list = call->exporting;
    }
    return found;
}

/* Takes the option at `words[*at]`, and its value. */
static gpyr_status take_option(invocation *call, int count, char **words, int *at) {
    const char *word = words[*at];
    gpyr_setting *list = NULL;
    const gpyr_option *found = find_option(call, word, &list);
    if (!found) {
        return MISUSE(call, "unknown option '%s'", word);
    }
    const char *value = strchr(word, '=') ? strchr(word, '=') + 1 : NULL;
    if (value && !found->value) {
        return MISUSE(call, "--%s takes no value", found->name);
    }
    if (!value && found->value) {
        if (*at + 1 == count) {
            return MISUSE(call, "%s needs a value, %s", word, found->value);
        }
        value = words[++*at];
    }
    /* To the library an empty list chooses nothing, but here it is likelier an unset variable. */
    if (value && !*value && strstr(found->value, ",...")) {
        return MISUSE(call, "--%s takes %s, not ''", found->name, found->value);
    }
    while (list->name && list->name != found->name) {
        list++;
    }
    if (list->name && found->value) {
        return MISUSE(call, "--%s is given twice", found->name);
    }
    *list = (gpyr_setting){found->name, value ? value : ""};
    return GPYR_OK;
}

gpyr_status parse_arguments(invocation *call, int count, char **words) {
    bool options_ended = false;
    call->operands = words;
    for (int at = 0; at < count; at++) {
        if (options_ended || words[at][0] != '-' || words[at][1] == '\0') {
            words[call->operand_count++] = words[at];
        } else if (strcmp(words[at], "--") == 0) {
            options_ended = true;
        } else {
            TRY(take_option(call, count, words, &at));
        }
    }
    const int wanted = call->command->operands;
    if (wanted >= 0 && call->operand_count > wanted) {
        return MISUSE(call, "unexpected argument '%s'", words[wanted]);
    }
    if (call->operand_count < wanted) {
        return MISUSE(call, "usage: gpyr %s %s", call->command->name, call->command->usage);
    }
    return GPYR_OK;
}

const char *option_text(const invocation *call, const char *name) {
    for (const gpyr_setting *it = call->own; it->name; it++) {
        if (strcmp(it->name, name) == 0) {
            return it->value;
        }
    }
    return NULL;
}

gpyr_status option_count(invocation *call, const char *name, int64_t least, int64_t most,
                         int64_t *value) {
    const char *text = option_text(call, name);
    char *end = NULL;
    const uint64_t count = text ? strtoull(text, &end, 10) : 0;
    if (text && (!isdigit((unsigned char)*text) || *end || count < (uint64_t)least ||
                 count > (uint64_t)most)) {
        return MISUSE(call, "--%s takes a whole number from %" PRId64 " to %" PRId64 ", not '%s'",
                      name, least, most, text);
    }
    *value = text ? (int64_t)count : *value;
    return GPYR_OK;
}

gpyr_status option_bytes(invocation *call, const char *name, uint64_t *value) {
    static const char units[] = "KMGT";
    const char *text = option_text(call, name);
    if (!text) {
        return GPYR_OK;
    }
    char *end = NULL;
    double bytes = strtod(text, &end);
    const char *unit = *end ? strchr(units, toupper((unsigned char)*end)) : NULL;
    if (unit) {
        bytes = ldexp(bytes, 10 * (int)(unit - units + 1));
        end += 1 + (end[1] == 'i');
    }
    if (!(bytes >= 1 && bytes < 0x1p63) || (*end && strcasecmp(end, "B") != 0)) {
        return MISUSE(call, "--%s takes a size such as 500M or 2G, not '%s'", name, text);
    }
    *value = (uint64_t)bytes;
    return GPYR_OK;
}

static bool is_same_file(const char *path, const char *other) {
    struct stat a;
    struct stat b;
    return stat(path, &a) == 0 && stat(other, &b) == 0 && a.st_dev == b.st_dev &&
           a.st_ino == b.st_ino;
}

static bool is_input(const invocation *call, const char *path) {
    for (int k = 0; k < call->command->operands; k++) {
        if (is_same_file(path, call->operands[k])) {
            return true;
        }
    }
    for (const gpyr_setting *it = call->building; it->name; it++) {
        const bool names_file = strcmp(it->name, "like") == 0 || strcmp(it->name, "start") == 0 ||
                                strcmp(it->name, "boundary") == 0;
        if (names_file && is_same_file(path, it->value)) {
            return true;
        }
    }
    return false;
}

gpyr_status option_output(invocation *call, const char **path) {
    *path = option_text(call, "output");
    if (!*path) {
        return MISUSE(call, "name the output file with -o");
    }
    if (is_input(call, *path)) {
        return MISUSE(call, "%s: the output would replace the input", *path);
    }
    return call->command->exports ? gpyr_export_check(call->context, *path, call->exporting)
                                  : GPYR_OK;
}
