/* The gpyr command: finds the subcommand, runs it, and turns its status into an exit status. */
#include "command.h"

#include <errno.h>
#include <string.h>

enum { EXIT_DONE = 0, EXIT_BAD_INPUT = 1, EXIT_MISUSE = 2 };

extern const command build_command, info_command, check_command, export_command, regions_command,
    edit_command, apply_command, homology_command, reproduce_command, sample_command;

const command *const commands[] = {&build_command,
                                   &info_command,
                                   &check_command,
                                   &export_command,
                                   &regions_command,
                                   &edit_command,
                                   &apply_command,
                                   &homology_command,
                                   &reproduce_command,
                                   &sample_command,
                                   NULL};

static const command *find_command(const char *name) {
    const command *const *found = commands;
    while (*found && strcmp((*found)->name, name) != 0) {
        found++;
    }
    return *found;
}

static bool asks_for_help(const char *word) {
    return strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0;
}

static gpyr_status run_command(invocation *call, int count, char **words) {
    for (int at = 0; at < count && strcmp(words[at], "--") != 0; at++) {
        if (asks_for_help(words[at])) {
            print_help(call->command);
            return GPYR_OK;
        }
    }
    TRY(parse_arguments(call, count, words));
    int64_t threads = 0;
    TRY(option_count(call, "threads", 0, 1024, &threads));
    gpyr_context_options options = {
        .threads = (int)threads, .progress = show_progress, .note = show_note};
    TRY(option_bytes(call, "memory", &options.memory_budget));
    TRY(gpyr_context_create(&options, &call->context));
    catch_signals();
    return call->command->run(call);
}

static gpyr_status run(invocation *call, int count, char **words) {
    const bool help = strcmp(words[0], "help") == 0 || asks_for_help(words[0]);
    const char *name = help && count > 1 ? words[1] : words[0];
    if (help && count == 1) {
        print_overview(stdout);
    } else if (help && strcmp(name, "--manual") == 0) {
        print_manual();
    } else if (strcmp(name, "--version") == 0) {
        printf("gpyr %s\n", gpyr_version());
    } else if (!find_command(name)) {
        return MISUSE(call, "unknown command '%s'", name);
    } else if (help) {
        print_help(find_command(name));
    } else {
        call->command = find_command(name);
        return run_command(call, count - 1, words + 1);
    }
    return GPYR_OK;
}

static void report(const invocation *call, gpyr_status status) {
    (void)fputs("gpyr: ", stderr);
    print_text(stderr, *call->misuse   ? call->misuse
                       : call->context ? gpyr_context_message(call->context)
                                       : gpyr_status_describe(status));
    if (status == GPYR_ERROR_USAGE) {
        (void)fprintf(stderr, "; see 'gpyr %s%s--help'", call->command ? call->command->name : "",
                      call->command ? " " : "");
    }
    (void)fputc('\n', stderr);
}

int main(int count, char **words) {
    if (count < 2) {
        print_overview(stderr);
        return EXIT_MISUSE;
    }
    invocation call = {0};
    gpyr_status status = run(&call, count - 1, words + 1);
    clear_progress();
    if (status != GPYR_OK) {
        report(&call, status);
    } else if (fflush(stdout) != 0 || ferror(stdout)) {
        (void)fprintf(stderr, "gpyr: cannot write to standard output: %s\n", strerror(errno));
        status = GPYR_ERROR_FILE;
    }
    gpyr_context_free(call.context);
    pass_signal_on();
    return status == GPYR_ERROR_USAGE ? EXIT_MISUSE
           : status == GPYR_OK        ? EXIT_DONE
                                      : EXIT_BAD_INPUT;
}
