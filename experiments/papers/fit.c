/* How far the fitted record sizes can be trusted: sizes are fitted afresh to one table, by least
 * squares, and then predict what the fit has not seen. No count of regions is capped. */
#include "experiments/papers/levels_2d.h"
#include "experiments/papers/series_3d.h"

#include <math.h>

/* A published size in bytes, and our counts of the records in it. */
typedef struct sample {
    double counts[GP_RECORDS];
    gp_printed bytes;
} sample;

typedef struct group {
    const char *name;
    int count;
    sample samples[3 * GP_LENGTHS];
} group;

static sample *add_sample(group *to, gp_printed printed, double unit) {
    to->samples[to->count].bytes = (gp_printed){printed.value * unit, printed.digit * unit};
    return &to->samples[to->count++];
}

/* The normal equations, with each miss in units of its last digit. They are positive definite, so
 * elimination needs no pivoting. */
static void fit(const group *seen, int unknowns, double *sizes) {
    long double rows[GP_RECORDS][GP_RECORDS + 1] = {0};
    for (const sample *it = seen->samples; it < seen->samples + seen->count; it++) {
        for (int i = 0; i < unknowns; i++) {
            for (int j = 0; j <= unknowns; j++) {
                rows[i][j] += (long double)it->counts[i] / it->bytes.digit / it->bytes.digit *
                              (j < unknowns ? it->counts[j] : it->bytes.value);
            }
        }
    }
    for (int pivot = 0; pivot < unknowns; pivot++) {
        for (int i = 0; i < unknowns; i++) {
            const long double factor = i == pivot ? 0 : rows[i][pivot] / rows[pivot][pivot];
            for (int j = 0; j <= unknowns; j++) {
                rows[i][j] -= factor * rows[pivot][j];
            }
        }
    }
    for (int i = 0; i < unknowns; i++) {
        sizes[i] = (double)(rows[i][unknowns] / rows[i][i]);
    }
}

static gpyr_status report(gpyr_context *context, gp_trial *trial, const group *seen,
                          gp_wording column, gp_wording words, const char *unit) {
    return gp_report(context, trial,
                     (gp_result){.row = gp_write_words("Fit on %s", seen->name),
                                 .column = column,
                                 .words = words,
                                 .unit = unit,
                                 .only_comparable = "published values are its input"});
}

static gpyr_status report_prediction(gpyr_context *context, gp_trial *trial, const group *seen,
                                     const double *sizes, const group *unseen) {
    double least = INFINITY;
    double most = -INFINITY;
    int hits = 0;
    for (const sample *it = unseen->samples; it < unseen->samples + unseen->count; it++) {
        double miss = -it->bytes.value;
        for (int k = 0; k < GP_RECORDS; k++) {
            miss += sizes[k] * it->counts[k];
        }
        least = fmin(least, 100 * miss / it->bytes.value);
        most = fmax(most, 100 * miss / it->bytes.value);
        hits += fabs(miss) <= it->bytes.digit;
    }
    return report(context, trial, seen, gp_write_words("predicts %s", unseen->name),
                  gp_write_words("%d of %d to the last digit; %+.1f%% to %+.1f%%", hits,
                                 unseen->count, least, most),
                  NULL);
}

/* Fits one of the groups, and predicts the others. `records` ends with NULL. */
static gpyr_status cross(gpyr_context *context, gp_trial *trial, const group *groups, int count,
                         int seen, const char *const *records) {
    double sizes[GP_RECORDS] = {0};
    int unknowns = 0;
    while (records[unknowns]) {
        unknowns++;
    }
    fit(&groups[seen], unknowns, sizes);
    for (int k = 0; k < unknowns; k++) {
        GP_TRY(report(context, trial, &groups[seen], gp_write_words("size of %s", records[k]),
                      gp_write_words("%.1f", sizes[k]), "bytes"));
    }
    for (int k = 0; k < count; k++) {
        if (k != seen && groups[k].count > 0) {
            GP_TRY(report_prediction(context, trial, &groups[seen], sizes, &groups[k]));
        }
    }
    return GPYR_OK;
}

static void add_level(group *to, gp_printed printed, double unit, const gp_weighed_level *level) {
    sample *added = add_sample(to, printed, unit);
    for (int k = 0; k < GP_RECORDS; k++) {
        added->counts[k] = (double)level->records[k];
    }
}

static gpyr_status fit_2d(gpyr_context *context, gp_trial *trial) {
    static const char *const records[] = {"a dart",        "a vertex", "a region",
                                          "a curve point", "a curve",  NULL};
    enum { CROWDED = GP_PATTERNS, PHOTOGRAPHS };
    group groups[] = {{.name = "Table 2 (l >= 8)"},
                      {.name = "Table 3"},
                      {.name = "Table 4"},
                      {.name = "Table 2 (l <= 4)"},
                      {.name = "level 1 of the photographs"},
                      {.name = "level 2 of the photographs"},
                      {.name = "level 3 of the photographs"}};
    const gp_weighed_levels *series = NULL;
    for (gp_pattern kind = GP_SQUARES; kind < GP_PATTERNS; kind++) {
        GP_TRY(gp_weigh_pattern(context, trial, kind, &series));
        for (int n = 0; n < 3 * GP_LENGTHS; n++) {
            const int k = n / 3;
            const int index = 1 + n % 3;
            const gp_printed printed = gp_published_input(
                gp_write_words("2d-table%d", 2 + (int)kind).text,
                gp_write_words("Level %d", index).text, gp_write_words("%d", 1 << k).text);
            add_level(&groups[series[k].regions > 256 ? CROWDED : (int)kind], printed, GP_KILOBYTE,
                      &series[k].level[index]);
        }
    }
    GP_TRY(gp_weigh_photographs(context, trial, &series));
    for (int n = 0; n < 3 * GP_PICTURES; n++) {
        const int k = n / 3;
        const int index = 1 + n % 3;
        if (series[k].regions > 0) {
            const gp_printed printed = gp_published_input(
                "2d-table1", gp_write_words("Level %d memory", index).text, gp_picture_names[k]);
            add_level(&groups[PHOTOGRAPHS + index - 1], printed, GP_MEGABYTE,
                      &series[k].level[index]);
        }
    }
    for (int seen = GP_STAIRS; seen >= 0; seen--) {
        GP_TRY(cross(context, trial, groups, GP_LENGTH(groups), seen, records));
    }
    return GPYR_OK;
}

static gpyr_status fit_3d(gpyr_context *context, gp_trial *trial) {
    static const char *const rows[] = {"Map", "Incl. tree"};
    static const char *const names[] = {"Map at 32^3", "Incl. tree at 32^3"};
    static const char *const records[][2] = {{"a dart"}, {"a region"}};
    const gp_series *series = NULL;
    GP_TRY(gp_measure_series(context, trial, GP_CUBIC, &series));
    for (int row = 0; row < 2; row++) {
        group groups[] = {
            {.name = names[row]}, {.name = "64^3 to 160^3"}, {.name = "192^3 to 255^3"}};
        for (int k = 0; k < series->count; k++) {
            const gp_size_facts *facts = &series->sizes[k];
            const gp_printed printed = gp_published_input("3d-table5", rows[row],
                                                          gp_write_words("%d^3", facts->side).text);
            add_sample(&groups[(k + 2) / 3], printed, facts->side <= 64 ? GP_KILOBYTE : GP_MEGABYTE)
                ->counts[0] = row == 0 ? facts->darts : facts->regions + 1;
        }
        GP_TRY(cross(context, trial, groups, GP_LENGTH(groups), 0, records[row]));
    }
    return GPYR_OK;
}

#define PREDICTIONS                                                                                \
    "A prediction gives how many cells it meets to their last printed digit, and its least and "   \
    "greatest error. "

const gp_experiment gp_2d_fit = {
    .name = "2d-fit",
    .title = "2D record sizes: fitted to one table, and tried on the others and the photographs",
    .paper = GP_PAPER_2D,
    .method = "Five record sizes are fitted to one table by least squares, with each miss in units "
              "of its last digit. " PREDICTIONS
              "Regions are not capped, so the squares with more than 256 regions stand apart. The "
              "kinds of record were chosen with all the tables in view, which no refit undoes. "
              "Euler's formula nearly ties the darts to the vertices and regions, so those three "
              "sizes are less certain than their sum. The photographs' segmentation is ours, tuned "
              "to the published numbers of regions.",
    .run = fit_2d,
    .basis = GP_FITTED};

const gp_experiment gp_3d_fit = {
    .name = "3d-fit",
    .title = "3D record sizes: fitted to the smallest images, and tried on the others",
    .paper = GP_PAPER_3D,
    .method = "Each size is fitted to one cell of Table 5, and predicts the rest of its row. "
              "Table 6 cannot test it, since its images are unknown. " PREDICTIONS
              "Regions are not capped; from 192^3 up, an image has more than 65,536.",
    .run = fit_3d,
    .basis = GP_FITTED};
