/* The gnuplot script of a gp_plot. Ours and the published values always share one axis. */
#include "experiments/harness/harness.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_SERIES = 6 };

#define RINGS "pointtype 6 pointsize 1.2 linewidth 1.5 linecolor"

/* Okabe and Ito's colours, which most colour-blind readers tell apart. */
static const char *const colours[MOST_SERIES] = {"#0072b2", "#d55e00", "#009e73",
                                                 "#cc79a7", "#e69f00", "#56b4e9"};

typedef struct chart {
    const gp_trial *trial;
    const gp_plot *plot;
    const char *series[MOST_SERIES]; /* row names */
    bool published[MOST_SERIES];
    int count, columns; /* of the first series */
} chart;

static bool is_shown(const gp_plot *plot, const gp_line *line) {
    return line->ours.text[0] && strstr(line->result.row.text, plot->rows);
}

static chart choose_series(const gp_trial *trial, const gp_plot *plot) {
    chart made = {.trial = trial, .plot = plot};
    for (const gp_line *line = trial->lines; line < trial->lines + trial->count; line++) {
        int k = 0;
        while (k < made.count && strcmp(made.series[k], line->result.row.text) != 0) {
            k++;
        }
        if (k < MOST_SERIES && is_shown(plot, line)) {
            made.series[k] = line->result.row.text;
            made.published[k] |= line->published.text[0] != '\0';
            made.count += k == made.count;
            made.columns += k == 0;
        }
    }
    return made;
}

/* A table may change from kB to MB along a row; its plot is then in MB. */
static void write_data(FILE *stream, const chart *job, int k) {
    const gp_trial *trial = job->trial;
    const bool in_megabytes = strstr(job->plot->y_label, "MB") != NULL;
    (void)fprintf(stream, "$series%d << END\n# x, column, ours, published\n", k);
    int position = 0;
    for (const gp_line *line = trial->lines; line < trial->lines + trial->count; line++) {
        const gp_result *result = &line->result;
        if (is_shown(job->plot, line) && strcmp(result->row.text, job->series[k]) == 0) {
            const bool shrink = in_megabytes && result->unit && strcmp(result->unit, "kB") == 0;
            const double factor = shrink ? GP_KILOBYTE / GP_MEGABYTE : 1;
            const char *published = line->published.text;
            const double beside = (k - (job->count - 1) / 2.0) * 0.8 / job->count;
            (void)fprintf(stream, "%g \"%s\" %g %g\n",
                          job->plot->bars ? position++ + beside : result->x, result->column.text,
                          factor * result->value,
                          published[0] ? factor * strtod(published, NULL) : (double)NAN);
        }
    }
    (void)fputs("END\n", stream);
}

static void write_axes(FILE *stream, const chart *job) {
    const gp_plot *plot = job->plot;
    (void)fprintf(stream, "set title \"%s\"\nset xlabel \"%s\"\nset ylabel \"%s\"\n", plot->title,
                  plot->x_label, plot->y_label);
    (void)fputs("set key outside right top reverse Left samplen 2\n", stream);
    (void)fputs(plot->log_y ? "set logscale y\nset format y '%g'\n" : "set yrange [0:*]\n", stream);
    if (plot->log_x) {
        (void)fprintf(stream, "set logscale x %d\n", plot->decades ? 10 : 2);
    }
    if (plot->bars) {
        (void)fprintf(stream, "set boxwidth %g\nset xrange [-0.6:%g]\n", 0.8 / job->count,
                      job->columns - 0.4);
        (void)fputs("set style fill solid 0.7 noborder\nset xtics scale 0 font ',12'\n"
                    "unset grid\nset grid ytics\n",
                    stream);
    }
    (void)fputs(plot->log_y ? "" : "set offsets 0, 0, graph 0.04, 0\n", stream);
}

/* A bar has no length on a logarithmic axis. Every other line is dashed, and thinner, so that it
 * hides none that it runs along. */
static const char *style_of(const gp_plot *plot, int k) {
    if (plot->bars) {
        return plot->log_y ? "points pointtype 7 pointsize 0.8" : "boxes";
    }
    return k % 2 ? "linespoints linewidth 2 dashtype (5,5) pointtype 7 pointsize 0.4"
                 : "linespoints linewidth 2.5 pointtype 7 pointsize 0.6";
}

static void write_chart(FILE *stream, const void *user) {
    const chart *job = user;
    const gp_plot *plot = job->plot;
    write_axes(stream, job);
    bool published = false;
    for (int k = 0; k < job->count; k++) {
        write_data(stream, job, k);
    }
    for (int k = 0; k < job->count; k++) {
        (void)fprintf(stream, "%s $series%d using 1:3%s with %s linecolor '%s' title \"%s\"",
                      k == 0 ? "plot" : ", \\\n ", k,
                      plot->bars && k == job->count / 2 ? ":xtic(2)" : "", style_of(plot, k),
                      colours[k], job->series[k]);
    }
    for (int k = 0; k < job->count; k++) {
        if (job->published[k]) {
            (void)fprintf(stream, ", \\\n  $series%d using 1:4 with %s" RINGS " '%s' notitle", k,
                          plot->bars ? "points " : "linespoints dashtype (1,4) ",
                          plot->bars && !plot->log_y ? "black" : colours[k]);
            published = true;
        }
    }
    (void)fputs(published ? ", \\\n  keyentry with points " RINGS " 'black' title \"published\"\n"
                          : "\n",
                stream);
}

gpyr_status gp_draw_plots(gpyr_context *context, gp_trial *trial) {
    const gp_plot *plots = trial->experiment->plots;
    for (size_t k = 0; k < GP_LENGTH(trial->experiment->plots) && plots[k].name; k++) {
        const chart job = choose_series(trial, &plots[k]);
        if (job.count > 0) {
            GP_TRY(gp_gnuplot(context, trial, plots[k].name, plots[k].title, write_chart, &job));
        }
    }
    return GPYR_OK;
}
