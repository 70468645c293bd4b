/* What the commands share. Each is a table, from which its parsing and its help both come. */
#ifndef CLI_COMMAND_H
#define CLI_COMMAND_H

#include <gpyr/jobs.h>
#include <gpyr/storage.h>

#include <inttypes.h>
#include <stdio.h>

/* Returns the status of `call` if it failed. */
#define TRY(call)                                                                                  \
    do {                                                                                           \
        const gpyr_status tried = (call);                                                          \
        if (tried != GPYR_OK) {                                                                    \
            return tried;                                                                          \
        }                                                                                          \
    } while (0)

typedef struct invocation invocation;

typedef struct command {
    const char *name;
    const char *usage; /* what follows the name */
    const char *summary;
    const char *details;
    const char *example;
    int operands; /* how many it takes, all of them input files; negative for any number of names */
    const gpyr_option *options; /* its own; "--output" is also "-o" */
    bool builds, exports;       /* it takes the options of gpyr_build() and of gpyr_export() too */
    gpyr_status (*run)(invocation *call);
} command;

enum { MOST_OPTIONS = 96 };

struct invocation {
    const command *command;
    gpyr_context *context;
    char misuse[1024]; /* the message, while there is no context */
    char **operands;
    int operand_count;
    /* Each ends with a setting that has no name. */
    gpyr_setting own[MOST_OPTIONS], building[MOST_OPTIONS], exporting[MOST_OPTIONS];
};

extern const command *const commands[]; /* ends with NULL */
extern const gpyr_option common_options[];

/* arguments.c */

/* Sorts the words after the command's name into options and operands, in place. */
gpyr_status parse_arguments(invocation *call, int count, char **words);

/* Records wrong usage, and evaluates to its status. */
#define MISUSE(call, ...) (record_misuse((call), __VA_ARGS__), GPYR_ERROR_USAGE)
void record_misuse(invocation *call, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* The value of one of the command's own options: NULL if it was not given, and "" if it takes none.
 */
const char *option_text(const invocation *call, const char *name);

/* These leave `value` as it is if the option was not given. */
gpyr_status option_count(invocation *call, const char *name, int64_t least, int64_t most,
                         int64_t *value);
gpyr_status option_bytes(invocation *call, const char *name, uint64_t *value);

/* The value of --output, which must be given and must not be one of the input files. That of
 * a command that exports must suit the options. */
gpyr_status option_output(invocation *call, const char **path);

/* help.c */

void print_overview(FILE *stream);
void print_help(const command *about);
void print_manual(void);

/* terminal.c */

/* Makes Ctrl-C and SIGTERM cancel the work, so that no half-written file stays. */
void catch_signals(void);
/* A gpyr_progress that draws on a terminal; it needs no `user`. */
bool show_progress(void *user, const char *task, double fraction);
void clear_progress(void);
/* A gpyr_note that prints to standard error. */
void show_note(void *user, const char *text);
/* Ends the program by the signal that was caught, if there was one. */
void pass_signal_on(void);

/* print.c */

/* Users' text without its control characters, and as a JSON string. */
void print_text(FILE *stream, const char *text);
gpyr_status print_json_text(gpyr_context *context, const char *text);
void print_numbers(const int64_t *numbers, int64_t count, const char *separator);
/* Puts a file's name before the message of a failure, and returns its status. */
gpyr_status blame_file(gpyr_context *context, const char *path, gpyr_status status);

/* attributes.c */

/* The member "attributes" of a level, after a comma; and a table of those of all levels, if any. */
gpyr_status print_json_attributes(gpyr_context *context, const gpyr_level_info *level);
void print_attributes(const gpyr_info *info);

/* calibration.c */

/* A line for each thing that is known, and the same as members that continue a JSON object. */
void print_calibration(const gpyr_info *info);
gpyr_status print_json_calibration(gpyr_context *context, const gpyr_info *info);

/* info.c */

/* In the options of a command that loads a pyramid; and what it then asks for. */
#define TRUSTED_OPTION                                                                             \
    { "trusted", NULL, "load a pyramid without validating it; only for files that gpyr wrote" }
gpyr_load_options option_trusted(const invocation *call);
/* Loads the first operand, runs `work` on it and frees it. */
gpyr_status with_pyramid(invocation *call,
                         gpyr_status (*work)(invocation *call, gpyr_pyramid *pyramid));
/* The level that --level names; `level` stays as it is without the option. */
gpyr_status option_level(invocation *call, const gpyr_pyramid *pyramid, int *level);
/* The level whose regions are "the pyramid's regions". */
int region_level(const gpyr_pyramid *pyramid);
gpyr_status print_info(invocation *call, const gpyr_pyramid *pyramid);

#endif
