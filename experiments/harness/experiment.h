/* What an experiment is written against. It computes results and draws figures, and the harness
 * sets the published value beside each result afterwards, by row and column. */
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
    bool decades; /* `log_x` is marked in powers of ten, not of two */
} gp_plot;

/* What a value of ours rests on. */
typedef enum gp_basis {
    GP_USUAL_BASIS, /* a result has its experiment's, and an experiment is independent */
    GP_INDEPENDENT, /* the paper's method, with nothing fitted */
    GP_FITTED,      /* something was chosen to suit published values */
    GP_FORMULA,     /* arithmetic, to which no map contributes */
    GP_EXAMPLE      /* a property of a worked example of ours, with no published number */
} gp_basis;

typedef struct gp_experiment {
    const char *name, *title, *paper;
    const char *method;
    gpyr_status (*run)(gpyr_context *context, gp_trial *trial);
    gp_plot plots[6];
    gp_basis basis;
} gp_experiment;

typedef struct gp_wording {
    char text[64];
} gp_wording;

gp_wording gp_write_words(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Appends a word, after the separator unless it is the first. */
void gp_add_word(gp_wording *words, const char *separator, gp_wording word);

typedef struct gp_result {
    gp_wording row, column;
    double value;
    gp_wording words;   /* in place of a value, to be matched letter for letter */
    const char *unit;   /* "kB" and "MB" are 1024 and 1024^2 bytes, as in the papers */
    double x;           /* its place in a plot */
    int64_t real_bytes; /* what we hold, where the value is the paper's record sizes; or 0 */

    gp_basis basis;

    /* Why it cannot be expected to match. If NULL it must, to one unit of the last printed digit
     * or, if it is a count, exactly. */
    const char *only_comparable;
    bool is_count;
    /* What is known of a small miss, which is then `near` and no failure. `reach` is how large a
     * miss that reason accounts for; 0 for GP_NEAR_DIGITS units of the last digit. */
    const char *if_near;
    double reach;
    const char *note;
} gp_result;

enum { GP_NEAR_DIGITS = 5 };

/* The units of what a clock gives, and so differs from run to run, beside "s". */
#define GP_SHARE_OF_TIME "% of the time"
#define GP_RATIO_OF_TIMES "times as long"

#define GP_KILOBYTE 1024.0
#define GP_MEGABYTE (1024.0 * 1024.0)

/* Times are the median of gp_repeats() runs: this many, or one. */
enum { GP_REPEATS = 3 };
int gp_repeats(const gp_trial *trial);

/* A published number, and one unit of its last digit. */
typedef struct gp_printed {
    double value, digit;
} gp_printed;

/* A cell of an experiment's published table, or NAN. It is for fits alone: what depends on it has
 * the basis GP_FITTED, and says that it is an input. */
gp_printed gp_published_input(const char *experiment, const char *row, const char *column);

gpyr_status gp_report(gpyr_context *context, gp_trial *trial, gp_result result);

/* A count that the paper states, or a claim. */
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

/* The entries of a folder of pictures in order of name, as scandir() gives them; free() each and
 * the list. */
struct dirent;
gpyr_status gp_list_pictures(gpyr_context *context, const char *folder, struct dirent ***entries,
                             int *count);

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
