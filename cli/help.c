/* Help and the manual page, both from the commands' tables. */
#include "command.h"

#include <string.h>

enum { WIDTH = 80, HELP_COLUMN = 26 };

static const char about_gpyr[] =
    "gpyr turns images into pyramids of generalized maps: regions, topology, and exact polygons "
    "and surfaces, kept in HDF5 files.";

static const char about_status[] =
    "Results go to standard output, messages to standard error. The exit status is 0 when done, 1 "
    "for bad input or a failed check, and 2 for wrong usage.";

/* Prints a paragraph whose first line starts at column `indent` too. */
static void wrap(FILE *stream, const char *text, int indent) {
    for (int column = indent; *text; text += strspn(text, " ")) {
        const int length = (int)strcspn(text, " ");
        if (column > indent && column + 1 + length > WIDTH) {
            (void)fprintf(stream, "\n%*s", indent, "");
            column = indent;
        }
        column += fprintf(stream, "%s%.*s", column > indent ? " " : "", length, text);
        text += length;
    }
    (void)fputc('\n', stream);
}

void print_overview(FILE *stream) {
    (void)fputs("Usage: gpyr COMMAND [ARGUMENTS]\n\n", stream);
    wrap(stream, about_gpyr, 0);
    (void)fputs("\nCommands:\n", stream);
    for (const command *const *each = commands; *each; each++) {
        (void)fprintf(stream, "  %-11s%s\n", (*each)->name, (*each)->summary);
    }
    (void)fputs("\nExample:\n  gpyr sample -o labels.png\n  gpyr build labels.png -o labels.h5\n"
                "  gpyr export labels.h5 -o labels.geojson\n\n"
                "'gpyr COMMAND --help' tells more, and 'gpyr --version' gives the version.\n",
                stream);
    wrap(stream, about_status, 0);
}

typedef struct heading {
    char text[64];
} heading;

static heading heading_of(const option *each) {
    heading made;
    (void)snprintf(made.text, sizeof made.text, "%s--%s%s%s",
                   strcmp(each->name, "output") == 0 ? "-o, " : "", each->name,
                   each->value ? " " : "", each->value ? each->value : "");
    return made;
}

static void print_options(const option *list) {
    for (; list->name; list++) {
        printf("  %-*s ", HELP_COLUMN - 3, heading_of(list).text);
        wrap(stdout, list->help, HELP_COLUMN);
    }
}

void print_help(const command *about) {
    printf("Usage: gpyr %s %s\n\n", about->name, about->usage);
    wrap(stdout, about->details, 0);
    printf("\nOptions:\n");
    for (int k = 0; about->options[k]; k++) {
        print_options(about->options[k]);
    }
    print_options(common_options);
    printf("\nExample:\n  %s\n", about->example);
}

/* A request, then a line of text with its hyphens, quotes and backslashes kept as they are. */
static void roff(const char *request, const char *text) {
    printf("%s\\&", request);
    for (; *text; text++) {
        if (*text == '\'') {
            printf("\\(aq");
        } else {
            printf("%s%c", *text == '-' || *text == '\\' ? "\\" : "", *text);
        }
    }
    putchar('\n');
}

static void roff_options(const option *list) {
    for (; list->name; list++) {
        roff(".TP\n.B ", heading_of(list).text);
        roff("", list->help);
    }
}

void print_manual(void) {
    printf(".TH GPYR 1 \"\" \"gpyr %s\"\n.SH NAME\n"
           "gpyr \\- pyramids of generalized maps from images\n"
           ".SH SYNOPSIS\n.B gpyr\n.I COMMAND\n[\\fIARGUMENTS\\fR]\n",
           gpyr_version());
    roff(".SH DESCRIPTION\n", about_gpyr);
    roff(".PP\n", about_status);
    printf(".SH COMMANDS\n");
    for (const command *const *each = commands; *each; each++) {
        printf(".SS gpyr %s ", (*each)->name);
        roff("", (*each)->usage);
        roff("", (*each)->details);
        for (int k = 0; (*each)->options[k]; k++) {
            roff_options((*each)->options[k]);
        }
        roff(".PP\nExample:\n.B ", (*each)->example);
    }
    printf(".SH OPTIONS OF EVERY COMMAND\n");
    roff_options(common_options);
    printf(".SH SEE ALSO\n.BR h5dump (1),\nand the pages in share/doc/gpyr.\n");
}
