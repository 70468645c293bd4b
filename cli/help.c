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

static heading heading_of(const gpyr_option *each) {
    heading made;
    (void)snprintf(made.text, sizeof made.text, "%s--%s%s%s",
                   strcmp(each->name, "output") == 0 ? "-o, " : "", each->name,
                   each->value ? " " : "", each->value ? each->value : "");
    return made;
}

typedef void option_printer(const char *title, const gpyr_option *list);

static void print_groups(const gpyr_option_group *const *groups, option_printer *print) {
    for (; *groups; groups++) {
        print((*groups)->title, (*groups)->options);
    }
}

/* A command that builds leaves the options of its output to the help of export. */
static void print_options_of(const command *about, option_printer *print) {
    print("Options", about->options);
    if (about->builds || about->exports) {
        print_groups(about->builds ? gpyr_build_options() : gpyr_export_options(), print);
    }
}

static void print_options(const char *title, const gpyr_option *list) {
    printf("\n%s:\n", title);
    for (; list->name; list++) {
        const heading head = heading_of(list);
        const int room = HELP_COLUMN - 3;
        printf((int)strlen(head.text) > room ? "  %s\n%*s" : "  %s%*s", head.text,
               (int)strlen(head.text) > room ? HELP_COLUMN : room + 1 - (int)strlen(head.text), "");
        wrap(stdout, list->help, HELP_COLUMN);
    }
}

void print_help(const command *about) {
    printf("Usage: gpyr %s %s\n\n", about->name, about->usage);
    wrap(stdout, about->details, 0);
    printf("\nExample:\n  %s\n", about->example);
    print_options_of(about, print_options);
    print_options("Every command", common_options);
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

static void roff_options(const char *title, const gpyr_option *list) {
    roff(".PP\n.I ", title);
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
        print_options_of(*each, roff_options);
        roff(".PP\nExample:\n.B ", (*each)->example);
    }
    printf(".SH OPTIONS\n");
    roff_options("Every command", common_options);
    printf(".SH SEE ALSO\n.BR h5dump (1),\nand the pages in share/doc/gpyr.\n");
}
