/* What an experiment is written against. It computes results and draws figures; it never sees a
 * published value, which the harness sets beside each result afterwards, by row and column. */
#ifndef EXPERIMENTS_HARNESS_EXPERIMENT_H
#define EXPERIMENTS_HARNESS_EXPERIMENT_H

#include "gmap/base.h"

#include <gpyr/geometry.h>
#include <stdio.h>

/* One run of one experiment. */
typedef struct gp_trial gp_trial;

/* A plot of some rows against their columns, with the published values as hollow marks. */
typedef struct gp_plot {
    const char *name; /* ends the file's name */
    const char *title, *x_label, *y_label;
    const char *rows; /* those whose names have this text */
    bool bars;        /* by column name, not along `x` */
    bool log_x, log_y;
    bool apart; /* the published values get the right axis, being of another size */
} gp_plot;

typedef struct gp_experiment {
    const char *name, *title, *paper;
    const char *method;
    gpyr_status (*run)(gpyr_context *context, gp_trial *trial);
    gp_plot plots[6];
} gp_experiment;

typedef struct gp_words {
    char text[64];
} gp_words;

gp_words gp_write_words(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Appends a word, after the separator unless it is the first. */
void gp_add_word(gp_words *words, const char *separator, gp_words word);

typedef struct gp_result {
    gp_words row, column;
    double value;
    gp_words words;     /* in place of a value, to be matched letter for letter */
    const char *unit;   /* "kB" and "MB" are 1024 and 1024^2 bytes, as in the papers */
    double x;           /* its place in a plot */
    int64_t real_bytes; /* what we hold, where the value is the paper's record sizes; or 0 */

    /* Why it cannot be expected to match. If NULL it must, within the tolerance. */
    const char *only_comparable;
    double tolerance; /* absolute; GP_LAST_DIGIT for one unit of the last printed digit */
    const char *note;
} gp_result;

#define GP_LAST_DIGIT (-1.0)
#define GP_KILOBYTE 1024.0
#define GP_MEGABYTE (1024.0 * 1024.0)

/* Times are the median of this many runs. */
enum { GP_REPEATS = 3 };

gpyr_status gp_report(gpyr_context *context, gp_trial *trial, gp_result result);

/* A number, or a claim, that the paper states exactly. */
gpyr_status gp_report_number(gpyr_context *context, gp_trial *trial, const char *row,
                             const char *column, int64_t value);
gpyr_status gp_report_claim(gpyr_context *context, gp_trial *trial, const char *row,
                            const char *column, bool holds);

/* Records a parameter or a seed. */
void gp_parameter(gp_trial *trial, const char *name, int64_t value);

/* Adds to what the user is told of the experiment, such as what it skips. */
void gp_remark(gp_trial *trial, const char *format, ...) __attribute__((format(printf, 2, 3)));

bool gp_is_quick(const gp_trial *trial);

/* The folder of photographs, or NULL. */
const char *gp_images_folder(const gp_trial *trial);

/* `size` bytes, zeros at first, that the experiments of one run share under a key. It is for
 * measurements that several tables show. NULL if memory fails. */
void *gp_shared(gpyr_context *context, gp_trial *trial, const char *key, size_t size);

/* Lists a figure in the report, and gives the path of its SVG file, valid until the next call. */
const char *gp_figure(gp_trial *trial, const char *name, const char *caption);

/* A figure that gnuplot draws from what `script` writes. */
gpyr_status gp_gnuplot(gpyr_context *context, gp_trial *trial, const char *name,
                       const char *caption, void (*script)(FILE *stream, const void *user),
                       const void *user);

#endif
