/* What the commands share. Each is a table, from which its parsing and its help both come. */
#ifndef CLI_COMMAND_H
#define CLI_COMMAND_H

#include <gpyr/geometry.h>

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

/* "--output" is also "-o". A list of options ends with one that has no name. */
typedef struct option {
    const char *name;  /* without its dashes */
    const char *value; /* what its value is called; NULL if it takes none */
    const char *help;
} option;

typedef struct invocation invocation;

typedef struct command {
    const char *name;
    const char *usage; /* what follows the name */
    const char *summary;
    const char *details;
    const char *example;
    int operands; /* how many it takes, all of them input files; negative for any number of names */
    const option *options[3];
    gpyr_status (*run)(invocation *call);
} command;

enum { MOST_OPTIONS = 32 };

struct invocation {
    const command *command;
    gpyr_context *context;
    char **operands;
    int operand_count;
    struct {
        const char *name, *value;
    } given[MOST_OPTIONS];
    int given_count;
    bool misused; /* the failure is in the command line, and has been reported */
};

extern const command *const commands[]; /* ends with NULL */
extern const option common_options[];

/* arguments.c */

/* Sorts the words after the command's name into options and operands, in place. */
gpyr_status parse_arguments(invocation *call, int count, char **words);

/* Reports wrong usage; the status is never GPYR_OK. */
#define MISUSE(call, ...) (report_misuse((call), __VA_ARGS__), GPYR_ERROR_ARGUMENT)
void report_misuse(invocation *call, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* An option's value: NULL if it was not given, and "" if it takes none. */
const char *option_text(const invocation *call, const char *name);

/* These leave `value` as it is if the option was not given. */
gpyr_status option_count(invocation *call, const char *name, uint64_t least, uint64_t most,
                         uint64_t *value);
gpyr_status option_real(invocation *call, const char *name, double *value);
gpyr_status option_bytes(invocation *call, const char *name, uint64_t *value);
gpyr_status option_size(invocation *call, const char *name, int64_t *width, int64_t *height);
/* Which of `words`, a list that ends with NULL. */
gpyr_status option_choice(invocation *call, const char *name, const char *const *words, int *value);
/* Appends integers from -2^63 to 2^64 - 1 that commas separate. */
gpyr_status option_list(invocation *call, const char *name, gpyr_list *values);

/* Refuses any of `names`, a list that ends with NULL, since they only go with `place`. */
gpyr_status refuse_options(invocation *call, const char *const *names, const char *place);

/* The value of --output, which must be given and must not be one of the input files. */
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
/* Ends the program by the signal that was caught, if there was one. */
void pass_signal_on(void);

/* print.c */

/* Users' text without its control characters, and as a JSON string. */
void print_text(FILE *stream, const char *text);
gpyr_status print_json_text(gpyr_context *context, const char *text);
void print_numbers(const int64_t *numbers, int64_t count, const char *separator);
/* Puts a file's name before the message of a failure, and returns its status. */
gpyr_status blame_file(gpyr_context *context, const char *path, gpyr_status status);

/* info.c */

/* Loads the first operand, runs `work` on it and frees it. */
gpyr_status with_pyramid(invocation *call,
                         gpyr_status (*work)(invocation *call, gpyr_pyramid *pyramid));
/* The level that --level names; `level` stays as it is without the option. */
gpyr_status option_level(invocation *call, const gpyr_pyramid *pyramid, int *level);
/* The level whose regions are "the pyramid's regions". */
int region_level(const gpyr_pyramid *pyramid);
gpyr_status print_info(invocation *call, const gpyr_pyramid *pyramid);

/* export.c */

extern const option export_options[];
/* Checks an output's extension, and that the export options suit it. */
gpyr_status check_output(invocation *call, const char *path, bool or_pyramid);
/* Saves the pyramid or exports a level, as the extension says. */
gpyr_status write_output(invocation *call, const gpyr_pyramid *pyramid, const char *path);

#endif
