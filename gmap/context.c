#include "gmap/context.h"

#include "gmap/machine.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

const char *gpyr_version(void) {
    return GPYR_VERSION;
}

const char *gpyr_status_describe(gpyr_status status) {
    static const char *const words[] = {
        [GPYR_OK] = "done",
        [GPYR_ERROR_ARGUMENT] = "bad argument",
        [GPYR_ERROR_MEMORY] = "out of memory",
        [GPYR_ERROR_LIMIT] = "past a limit",
        [GPYR_ERROR_PRECONDITION] = "precondition not met",
        [GPYR_ERROR_INVALID] = "invalid map or pyramid",
        [GPYR_ERROR_FILE] = "cannot read or write the file",
        [GPYR_ERROR_FORMAT] = "damaged or unknown file format",
        [GPYR_ERROR_TOO_NEW] = "file format too new",
        [GPYR_ERROR_CANCELLED] = "cancelled",
        [GPYR_ERROR_USAGE] = "wrong usage",
    };
    return (size_t)status < GP_LENGTH(words) ? words[status] : "unknown status";
}

static int64_t budget_for(uint64_t wish) {
    if (wish > 0) {
        return wish > INT64_MAX ? INT64_MAX : (int64_t)wish;
    }
    return gp_machine_memory("");
}

gpyr_status gpyr_context_create(const gpyr_context_options *options, gpyr_context **context) {
    GP_TRY(GP_CHECK_RESERVED(NULL, options));
    const gpyr_context_options chosen = options ? *options : (gpyr_context_options){0};
    if (chosen.threads < 0 || chosen.threads > GP_MAX_THREADS) {
        return GPYR_ERROR_ARGUMENT;
    }
    gpyr_context *made = malloc(sizeof *made);
    gp_ledger *ledger = malloc(sizeof *ledger);
    if (!made || !ledger) {
        free(made);
        free(ledger);
        return GPYR_ERROR_MEMORY;
    }
    *ledger =
        (gp_ledger){.holders = 1, .until_failure = -1, .budget = budget_for(chosen.memory_budget)};
    *made = (gpyr_context){.ledger = ledger,
                           .threads = chosen.threads > 0 ? chosen.threads : gp_machine_threads(),
                           .progress = chosen.progress,
                           .note = chosen.note,
                           .user = chosen.user};
    *context = made;
    return GPYR_OK;
}

void gpyr_context_free(gpyr_context *context) {
    if (context) {
        gp_ledger_release(context->ledger);
        free(context);
    }
}

const char *gpyr_context_message(const gpyr_context *context) {
    return context ? context->message : "";
}

gpyr_status gpyr_context_fail(gpyr_context *context, gpyr_status status, const char *message) {
    return GP_FAIL(context, status, "%s", message ? message : gpyr_status_describe(status));
}

/* Names from users may hold line breaks or terminal codes. */
__attribute__((format(printf, 3, 0))) static void
print_line(char *line, size_t size, const char *format, va_list arguments) {
    (void)vsnprintf(line, size, format, arguments);
    for (char *c = line; *c; c++) {
        if ((unsigned char)*c < ' ') {
            *c = ' ';
        }
    }
}

void gp_say(gpyr_context *context, const char *format, ...) {
    if (context) {
        char text[sizeof context->message]; /* an argument may be the old message */
        va_list arguments;
        va_start(arguments, format);
        print_line(text, sizeof text, format, arguments);
        va_end(arguments);
        memcpy(context->message, text, strlen(text) + 1);
    }
}

void gp_note(gpyr_context *context, const char *format, ...) {
    if (context && context->note) {
        char text[sizeof context->message];
        va_list arguments;
        va_start(arguments, format);
        print_line(text, sizeof text, format, arguments);
        va_end(arguments);
        context->note(context->user, text);
    }
}

void gp_blame(gpyr_context *context, const char *format, ...) {
    char prefix[sizeof context->message / 2];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(prefix, sizeof prefix, format, arguments);
    va_end(arguments);
    gp_say(context, "%s: %s", prefix, gpyr_context_message(context));
}

gpyr_status gp_require_zeros(gpyr_context *context, const uint64_t *reserved, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (reserved[i] != 0) {
            return GP_FAIL(context, GPYR_ERROR_ARGUMENT,
                           "a reserved field is not zero: the struct is uninitialised, or it sets "
                           "an option that gpyr " GPYR_VERSION " does not have");
        }
    }
    return GPYR_OK;
}

int gp_threads(const gpyr_context *context) {
    return context ? context->threads : gp_machine_threads();
}

gpyr_status gp_progress(gpyr_context *context, const char *task, int64_t done, int64_t total) {
    const double fraction = total > 0 ? (double)done / (double)total : 1;
    if (context && context->progress && !context->progress(context->user, task, fraction)) {
        return GP_FAIL(context, GPYR_ERROR_CANCELLED, "cancelled while %s", task);
    }
    return GPYR_OK;
}
