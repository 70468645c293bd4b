/* The one place that reads published values.
 *
 * A file of them is a table without quotes: comments that start with #, a line of column names,
 * then a line for each row. An empty cell was not published. */
#include "experiments/harness/harness.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Copies the cell at `*at`, and moves to the next of its line or to the line's end. */
static gp_words take_cell(const char **at) {
    const int length = (int)strcspn(*at, ",\n");
    const gp_words cell = gp_write_words("%.*s", length, *at);
    *at += length + ((*at)[length] == ',');
    return cell;
}

static const char *next_line(const char *at) {
    at += strcspn(at, "\n");
    return at + (*at == '\n');
}

/* A published value that nothing answers gets a line too, unless sizes were left out on purpose. */
static gpyr_status place(gpyr_context *context, gp_trial *trial, gp_words row, gp_words column,
                         gp_words published) {
    for (gp_line *line = trial->lines; line < trial->lines + trial->count; line++) {
        if (strcmp(line->result.row.text, row.text) == 0 &&
            strcmp(line->result.column.text, column.text) == 0) {
            line->published = published;
            return GPYR_OK;
        }
    }
    if (!gp_is_quick(trial)) {
        const gp_result absent = {.row = row, .column = column, .only_comparable = "not measured"};
        GP_TRY(gp_report(context, trial, absent));
        trial->lines[trial->count - 1] = (gp_line){.result = absent, .published = published};
    }
    return GPYR_OK;
}

static gpyr_status place_all(gpyr_context *context, gp_trial *trial, const char *text) {
    while (*text == '#') {
        text = next_line(text);
    }
    for (const char *line = next_line(text); *line; line = next_line(line)) {
        const char *heading = text;
        const gp_words row = take_cell(&line);
        (void)take_cell(&heading);
        while (*line && *line != '\n') {
            const gp_words column = take_cell(&heading);
            const gp_words published = take_cell(&line);
            GP_TRY(published.text[0] ? place(context, trial, row, column, published) : GPYR_OK);
        }
    }
    return GPYR_OK;
}

static double last_digit(const char *number) {
    const char *point = strchr(number, '.');
    return point ? pow(10, -(double)strlen(point + 1)) : 1;
}

/* A result that should match and has no published value differs: its name is then mistyped. */
static void judge(gp_line *line) {
    const gp_result *result = &line->result;
    if (result->only_comparable) {
        line->verdict = GP_COMPARABLE;
        return;
    }
    const char *published = line->published.text;
    const double tolerance = result->tolerance < 0 ? last_digit(published) : result->tolerance;
    const bool agrees = result->words.text[0]
                            ? strcmp(result->words.text, published) == 0
                            : fabs(result->value - strtod(published, NULL)) <= tolerance;
    line->tolerance = gp_write_words("%.4g", tolerance);
    line->verdict = published[0] && agrees ? GP_REPRODUCED : GP_DIFFERS;
}

gpyr_status gp_judge(gpyr_context *context, gp_trial *trial) {
    for (const gp_data_file *file = gp_published; file->name; file++) {
        if (strcmp(file->name, trial->experiment->name) == 0) {
            GP_TRY(place_all(context, trial, file->text));
        }
    }
    for (int64_t k = 0; k < trial->count; k++) {
        judge(&trial->lines[k]);
    }
    return GPYR_OK;
}

gpyr_outcome gp_outcome_of(const gp_trial *trial) {
    int64_t counts[3] = {0};
    for (int64_t k = 0; k < trial->count; k++) {
        counts[trial->lines[k].verdict]++;
    }
    return (gpyr_outcome){trial->experiment->name, counts[GP_REPRODUCED], counts[GP_COMPARABLE],
                          counts[GP_DIFFERS], trial->remark};
}
