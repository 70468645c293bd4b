/* The one place that reads published values.
 *
 * A file of them is a table without quotes: comments that start with #, a line of column names,
 * then a line for each row. An empty cell was not published. */
#include "experiments/harness/harness.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Copies the cell at `*at`, and moves to the next of its line or to the line's end. */
static gp_wording take_cell(const char **at) {
    const int length = (int)strcspn(*at, ",\n");
    const gp_wording cell = gp_write_words("%.*s", length, *at);
    *at += length + ((*at)[length] == ',');
    return cell;
}

static const char *next_line(const char *at) {
    at += strcspn(at, "\n");
    return at + (*at == '\n');
}

/* A place in a table. */
typedef struct cursor {
    const char *rest, *headings, *heading;
    gp_wording row, column, cell;
} cursor;

static cursor open_table(const char *name) {
    const gp_data_file *file = gp_published;
    while (file->name && strcmp(file->name, name) != 0) {
        file++;
    }
    const char *text = file->name ? file->text : "";
    while (*text == '#') {
        text = next_line(text);
    }
    return (cursor){.rest = text + strcspn(text, "\n"), .headings = text, .heading = text};
}

/* Moves to the next cell that is not empty, if there is one. */
static bool next_cell(cursor *at) {
    while (*at->rest) {
        if (*at->rest == '\n') {
            at->rest++;
            at->heading = at->headings;
            at->row = take_cell(&at->rest);
            (void)take_cell(&at->heading);
            continue;
        }
        at->column = take_cell(&at->heading);
        at->cell = take_cell(&at->rest);
        if (at->cell.text[0]) {
            return true;
        }
    }
    return false;
}

static bool is_at(const cursor *at, const char *row, const char *column) {
    return strcmp(at->row.text, row) == 0 && strcmp(at->column.text, column) == 0;
}

static gp_printed read_number(const char *text) {
    const char *point = strchr(text, '.');
    return (gp_printed){strtod(text, NULL), point ? pow(10, -(double)strlen(point + 1)) : 1};
}

gp_printed gp_published_input(const char *experiment, const char *row, const char *column) {
    for (cursor at = open_table(experiment); next_cell(&at);) {
        if (is_at(&at, row, column)) {
            return read_number(at.cell.text);
        }
    }
    return (gp_printed){NAN, NAN};
}

/* A published value that nothing answers gets a line too, unless sizes were left out on purpose. */
static gpyr_status place(gpyr_context *context, gp_trial *trial, const cursor *at) {
    for (int64_t k = 0; k < trial->count; k++) {
        gp_line *line = &trial->lines[k];
        if (is_at(at, line->result.row.text, line->result.column.text)) {
            line->published = at->cell;
            return GPYR_OK;
        }
    }
    if (!gp_is_quick(trial)) {
        GP_TRY(gp_report(context, trial, (gp_result){.row = at->row, .column = at->column}));
        trial->lines[trial->count - 1].ours = (gp_wording){""};
        trial->lines[trial->count - 1].published = at->cell;
    }
    return GPYR_OK;
}

static gp_verdict judge_number(gp_line *line) {
    const gp_result *result = &line->result;
    const gp_printed printed = read_number(line->published.text);
    const double miss = result->value - printed.value;
    if (result->only_comparable) {
        if (printed.value != 0 && !gp_is_timed(result)) {
            line->distance = gp_write_words("off by %+.1f%%", 100 * miss / printed.value);
        }
        return GP_COMPARABLE;
    }
    const double tolerance = result->is_count ? 0 : printed.digit;
    line->tolerance = gp_write_words("%.4g", tolerance);
    if (fabs(miss) <= tolerance) {
        return GP_REPRODUCED;
    }
    line->distance = gp_write_words("off by %+.3g (%+.2g%%)", miss, 100 * miss / printed.value);
    const double reach = result->reach > 0 ? result->reach : GP_NEAR_DIGITS * tolerance;
    return result->if_near && fabs(miss) <= reach ? GP_NEAR : GP_DIFFERS;
}

/* A result that should match and has no published value differs: its name is then mistyped. */
static gp_verdict judge(gp_line *line) {
    const gp_result *result = &line->result;
    if (!line->ours.text[0]) {
        return GP_NOT_MEASURED;
    }
    if (line->published.text[0] && !result->words.text[0]) {
        return judge_number(line);
    }
    if (result->only_comparable) {
        return GP_COMPARABLE;
    }
    line->tolerance = (gp_wording){"0"};
    return strcmp(line->ours.text, line->published.text) == 0 ? GP_REPRODUCED : GP_DIFFERS;
}

gpyr_status gp_judge(gpyr_context *context, gp_trial *trial) {
    for (cursor at = open_table(trial->experiment->name); next_cell(&at);) {
        GP_TRY(place(context, trial, &at));
    }
    for (int64_t k = 0; k < trial->count; k++) {
        trial->lines[k].verdict = judge(&trial->lines[k]);
    }
    return GPYR_OK;
}

gp_line_counts gp_count_lines(const gp_trial *trial) {
    gp_line_counts tally = {0};
    for (int64_t k = 0; k < trial->count; k++) {
        const gp_line *line = &trial->lines[k];
        tally.verdicts[line->verdict]++;
        tally.reproduced[line->result.basis] += line->verdict == GP_REPRODUCED;
    }
    return tally;
}
