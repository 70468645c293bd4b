/* Reading the command line. Options are never abbreviated, so a new one breaks no script. */
#include "command.h"

#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

void report_misuse(invocation *call, const char *format, ...) {
    char message[1024];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    clear_progress();
    (void)fputs("gpyr: ", stderr);
    print_text(stderr, message);
    (void)fprintf(stderr, "; see 'gpyr %s%s--help'\n", call->command ? call->command->name : "",
                  call->command ? " " : "");
    call->misused = true;
}

static const option *find_in(const option *list, const char *name, size_t length) {
    for (; list && list->name; list++) {
        if (strlen(list->name) == length && strncmp(list->name, name, length) == 0) {
            return list;
        }
    }
    return NULL;
}

static const option *find_option(const command *owner, const char *word) {
    const char *name = strcmp(word, "-o") == 0 ? "output" : word[1] == '-' ? word + 2 : "";
    const size_t length = strcspn(name, "=");
    const option *found = find_in(common_options, name, length);
    for (int k = 0; !found && owner->options[k]; k++) {
        found = find_in(owner->options[k], name, length);
    }
    return found;
}

/* Takes the option at `words[*at]`, and its value. */
static gpyr_status take_option(invocation *call, int count, char **words, int *at) {
    const char *word = words[*at];
    const option *found = find_option(call->command, word);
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
    if (option_text(call, found->name)) {
        return found->value ? MISUSE(call, "--%s is given twice", found->name) : GPYR_OK;
    }
    call->given[call->given_count].name = found->name;
    call->given[call->given_count++].value = value ? value : "";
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
    for (int k = 0; k < call->given_count; k++) {
        if (strcmp(call->given[k].name, name) == 0) {
            return call->given[k].value;
        }
    }
    return NULL;
}

/* Reads the digits at `*text` and moves past them. */
static bool read_count(const char **text, uint64_t *value) {
    if (!isdigit((unsigned char)**text)) {
        return false;
    }
    char *end = NULL;
    errno = 0;
    *value = strtoull(*text, &end, 10);
    *text = end;
    return errno == 0;
}

static gpyr_status refuse_value(invocation *call, const char *name, const char *wanted) {
    return MISUSE(call, "--%s takes %s, not '%s'", name, wanted, option_text(call, name));
}

gpyr_status option_count(invocation *call, const char *name, uint64_t least, uint64_t most,
                         uint64_t *value) {
    const char *text = option_text(call, name);
    if (text && (!read_count(&text, value) || *text || *value < least || *value > most)) {
        char wanted[80];
        (void)snprintf(wanted, sizeof wanted, "a whole number from %" PRIu64 " to %" PRIu64, least,
                       most);
        return refuse_value(call, name, wanted);
    }
    return GPYR_OK;
}

gpyr_status option_real(invocation *call, const char *name, double *value) {
    const char *text = option_text(call, name);
    if (!text) {
        return GPYR_OK;
    }
    char *end = NULL;
    *value = strtod(text, &end);
    return *end == '\0' && *value > 0 && isfinite(*value)
               ? GPYR_OK
               : refuse_value(call, name, "a positive number");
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
        return refuse_value(call, name, "a size such as 500M or 2G");
    }
    *value = (uint64_t)bytes;
    return GPYR_OK;
}

gpyr_status option_size(invocation *call, const char *name, int64_t *width, int64_t *height) {
    const char *text = option_text(call, name);
    uint64_t sides[2] = {0};
    if (!text) {
        return GPYR_OK;
    }
    if (!read_count(&text, &sides[0]) || tolower((unsigned char)*text++) != 'x' ||
        !read_count(&text, &sides[1]) || *text || sides[0] - 1 >= INT64_MAX ||
        sides[1] - 1 >= INT64_MAX) {
        return refuse_value(call, name, "WIDTHxHEIGHT in pixels, such as 640x480");
    }
    *width = (int64_t)sides[0];
    *height = (int64_t)sides[1];
    return GPYR_OK;
}

gpyr_status option_choice(invocation *call, const char *name, const char *const *words,
                          int *value) {
    const char *text = option_text(call, name);
    char wanted[256] = "";
    for (int k = 0; text && words[k]; k++) {
        if (strcmp(text, words[k]) == 0) {
            *value = k;
            return GPYR_OK;
        }
        const size_t used = strlen(wanted);
        const char *joint = words[k + 1] ? ", " : " or ";
        (void)snprintf(wanted + used, sizeof wanted - used, "%s%s", k > 0 ? joint : "", words[k]);
    }
    return text ? refuse_value(call, name, wanted) : GPYR_OK;
}

gpyr_status option_list(invocation *call, const char *name, gpyr_list *values) {
    for (const char *text = option_text(call, name); text; text = *text ? text + 1 : NULL) {
        const bool negative = *text == '-';
        uint64_t size = 0;
        text += negative;
        if (!read_count(&text, &size) || (*text && *text != ',') ||
            (negative && size > UINT64_C(1) << 63)) {
            return refuse_value(call, name, "whole numbers with commas between them");
        }
        TRY(gpyr_list_push(call->context, values, (int64_t)(negative ? 0 - size : size)));
    }
    return GPYR_OK;
}

gpyr_status refuse_options(invocation *call, const char *const *names, const char *place) {
    for (; *names; names++) {
        if (option_text(call, *names)) {
            return MISUSE(call, "--%s only goes with %s", *names, place);
        }
    }
    return GPYR_OK;
}

static bool is_same_file(const char *path, const char *other) {
    struct stat a;
    struct stat b;
    return stat(path, &a) == 0 && stat(other, &b) == 0 && a.st_dev == b.st_dev &&
           a.st_ino == b.st_ino;
}

gpyr_status option_output(invocation *call, const char **path) {
    *path = option_text(call, "output");
    if (!*path) {
        return MISUSE(call, "name the output file with -o");
    }
    for (int k = 0; k < call->command->operands; k++) {
        if (is_same_file(*path, call->operands[k])) {
            return MISUSE(call, "%s: the output would replace the input", *path);
        }
    }
    return GPYR_OK;
}
