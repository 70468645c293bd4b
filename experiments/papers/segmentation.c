/* How well each rule of the irregular scheme segments pictures that people have segmented, by the
 * three measures of Arbelaez, Maire, Fowlkes and Malik. */
#include "experiments/harness/experiment.h"
#include "gmap/table.h"
#include "levels/image/image.h"

#include <gpyr/hierarchy.h>
#include <gpyr/image_file.h>

#include <dirent.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <time.h>
#include <unistd.h>

static const gpyr_irregular_options rules[] = {{.rule_name = "segment"},
                                               {.rule_name = "mumford-shah", .lab = true},
                                               {.rule_name = "ward", .lab = true},
                                               {.rule_name = "watershed", .lab = true},
                                               {.rule_name = "boundary", .lab = true},
                                               {.rule_name = "boruvka"},
                                               {.rule_name = "mean", .target_regions = 1},
                                               {.rule_name = "stochastic"},
                                               {.rule_name = "adaptive"}};
static const int64_t cuts[] = {2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64};

enum { COVERING, RAND, VARIATION, MEASURES };
enum { RULES = GP_LENGTH(rules), CUTS = GP_LENGTH(cuts), MOST_TRUTHS = 64, QUICK_PICTURES = 2 };

static const char *const measure_names[MEASURES] = {"covering", "Rand index", "variation"};

/* Segments numbered from 0, by pixel. */
typedef struct truth {
    uint32_t *segments;
    int64_t count;
} truth;

typedef struct picture {
    gpyr_image *image;
    truth truths[MOST_TRUTHS];
    int count;
} picture;

/* Sums over the pictures; `best` is of each one's best cut. */
typedef struct scores {
    double at[RULES][MEASURES][CUTS], best[RULES][MEASURES], seconds[RULES];
    double weight[MEASURES];
    int pictures;
} scores;

static gpyr_status number_segments(gpyr_context *context, const gpyr_image *labels, truth *made) {
    gp_table numbers = {0};
    made->segments = gp_alloc(context, labels->pixels, sizeof *made->segments);
    gpyr_status status = made->segments ? GPYR_OK : GPYR_ERROR_MEMORY;
    for (int64_t pixel = 0; pixel < labels->pixels && status == GPYR_OK; pixel++) {
        const int64_t key =
            (int64_t)(gp_integer_get(labels->layout.type, labels->samples, pixel) & INT64_MAX);
        if (gp_table_get(&numbers, key) == GPYR_NONE) {
            status = gp_table_put(context, &numbers, key, made->count++);
        }
        made->segments[pixel] = (uint32_t)gp_table_get(&numbers, key);
    }
    gp_table_free(&numbers);
    return status;
}

static gpyr_status add_truth(gpyr_context *context, const char *path, const char *array,
                             picture *it) {
    gpyr_image *read = NULL, *labels = NULL;
    GP_TRY(gpyr_image_read(context, path, &(gpyr_image_read_options){.dataset = array}, &read));
    gpyr_status status = gpyr_image_to_labels(context, read, &labels);
    if (status == GPYR_OK && (labels->pixels != it->image->pixels ||
                              labels->layout.shape[0] != it->image->layout.shape[0])) {
        status = GP_FAIL(context, GPYR_ERROR_FORMAT, "%s has not the shape of its picture", path);
    }
    if (status == GPYR_OK) {
        status = number_segments(context, labels, &it->truths[it->count++]);
    }
    gpyr_image_free(read);
    gpyr_image_free(labels);
    return status;
}

/* Leaves a file that is no picture, or has no truth, without any. */
static gpyr_status read_picture(gpyr_context *context, const char *path, picture *it) {
    const char *dot = strrchr(path, '.');
    if (!dot || strcasecmp(dot, ".npz") == 0) {
        return GPYR_OK;
    }
    char archive[2 * PATH_MAX], single[2 * PATH_MAX];
    (void)snprintf(archive, sizeof archive, "%.*s.npz", (int)(dot - path), path);
    const bool packed = access(archive, F_OK) == 0;
    for (int k = 0; k < MOST_TRUTHS; k++) {
        (void)snprintf(single, sizeof single, "%.*s.gt%d.png", (int)(dot - path), path, k);
        if (!packed && access(single, F_OK) != 0) {
            break;
        }
        GP_TRY(k > 0 ? GPYR_OK
                     : gpyr_image_read(context, path, &(gpyr_image_read_options){.intensity = true},
                                       &it->image));
        const gp_wording array = gp_write_words("gt%d", k);
        const gpyr_status status =
            add_truth(context, packed ? archive : single, packed ? array.text : NULL, it);
        if (status != GPYR_OK) {
            /* An archive's truths end with the first array that it lacks. */
            const bool over = k > 0 && strstr(gpyr_context_message(context), "there is no array");
            return over ? GPYR_OK : status;
        }
    }
    return GPYR_OK;
}

static double entropy_term(double count, double pixels) {
    return count > 0 ? -count / pixels * log2(count / pixels) : 0;
}

/* Adds the three measures of one cut against one truth. `table` is zeros, with a row for each
 * segment and one for the regions' sizes; its column 0 takes the segments' sizes. */
static void compare(const gpyr_image *cut, int64_t regions, const truth *it, int64_t *table,
                    double *sums) {
    const double pixels = (double)cut->pixels;
    int64_t *sizes = table + it->count * (regions + 1);
    for (int64_t pixel = 0; pixel < cut->pixels; pixel++) {
        const uint32_t region = ((const uint32_t *)cut->samples)[pixel];
        table[it->segments[pixel] * (regions + 1) + region]++;
        table[it->segments[pixel] * (regions + 1)]++;
        sizes[region]++;
    }
    double disagreeing = 0; /* ordered pairs of pixels that only one of the two has together */
    for (const int64_t *row = table; row <= sizes; row += regions + 1) {
        double best = 0;
        for (int64_t region = 0; region <= regions; region++) {
            const double count = (double)row[region];
            const bool margin = region == 0 || row == sizes;
            disagreeing += (margin ? 1 : -2) * count * count;
            sums[VARIATION] += (margin ? -1 : 2) * entropy_term(count, pixels);
            best = margin ? best : fmax(best, count / ((double)(row[0] + sizes[region]) - count));
        }
        sums[COVERING] += best * (double)row[0] / pixels;
    }
    sums[RAND] += 1 - disagreeing / (pixels * (pixels - 1));
}

static gpyr_status score_cut(gpyr_context *context, const gpyr_pyramid *pyramid, const picture *it,
                             int64_t regions, double *sums) {
    gpyr_image *cut = NULL;
    GP_TRY(gpyr_irregular_draw_cut(context, pyramid, regions, &cut));
    gpyr_status status = GPYR_OK;
    for (const truth *t = it->truths; t < it->truths + it->count && status == GPYR_OK; t++) {
        int64_t *table = gp_alloc_zeroed(context, (t->count + 1) * (regions + 1), sizeof *table);
        if (table) {
            compare(cut, regions, t, table, sums);
        }
        status = table ? GPYR_OK : GPYR_ERROR_MEMORY;
        gp_free(table);
    }
    gpyr_image_free(cut);
    return status;
}

static bool is_better(int measure, double value, double other) {
    return measure == VARIATION ? value < other : value > other;
}

/* Covering is pooled over pixels and subjects; the others are means of each picture's mean. */
static double weight_of(const picture *it, int measure) {
    return measure == COVERING ? (double)it->image->pixels * it->count : 1;
}

static gpyr_status score_rule(gpyr_context *context, const picture *it, int rule, scores *all) {
    gpyr_pyramid *pyramid = NULL;
    const clock_t start = clock();
    GP_TRY(gpyr_irregular_build(context, it->image, &rules[rule], &pyramid));
    all->seconds[rule] += (double)(clock() - start) / CLOCKS_PER_SEC;
    double best[MEASURES] = {0};
    gpyr_status status = GPYR_OK;
    for (int cut = 0; cut < CUTS && status == GPYR_OK; cut++) {
        double sums[MEASURES] = {0};
        status = score_cut(context, pyramid, it, gp_min(cuts[cut], it->image->pixels), sums);
        for (int m = 0; m < MEASURES; m++) {
            const double value = sums[m] / it->count * weight_of(it, m);
            all->at[rule][m][cut] += value;
            best[m] = cut == 0 || is_better(m, value, best[m]) ? value : best[m];
        }
    }
    for (int m = 0; m < MEASURES; m++) {
        all->best[rule][m] += best[m];
    }
    gpyr_pyramid_free(pyramid);
    return status;
}

static gpyr_status score_picture(gpyr_context *context, const char *path, scores *all) {
    picture it = {0};
    gpyr_status status = read_picture(context, path, &it);
    for (int rule = 0; rule < RULES && it.count > 0 && status == GPYR_OK; rule++) {
        status = score_rule(context, &it, rule, all);
    }
    for (int m = 0; m < MEASURES && it.count > 0; m++) {
        all->weight[m] += weight_of(&it, m);
    }
    all->pictures += it.count > 0;
    for (int k = 0; k < it.count; k++) {
        gp_free(it.truths[k].segments);
    }
    gpyr_image_free(it.image);
    return status;
}

static gpyr_status score_folder(gpyr_context *context, const gp_trial *trial, scores *all) {
    const char *folder = gp_images_folder(trial);
    struct dirent **entries = NULL;
    int count = 0;
    GP_TRY(gp_list_pictures(context, folder, &entries, &count));
    gpyr_status status = GPYR_OK;
    for (int k = 0; k < count; k++) {
        if (status == GPYR_OK && !(gp_is_quick(trial) && all->pictures == QUICK_PICTURES)) {
            char path[2 * PATH_MAX];
            (void)snprintf(path, sizeof path, "%s/%s", folder, entries[k]->d_name);
            status = score_picture(context, path, all);
        }
        free(entries[k]);
    }
    free(entries);
    return status;
}

static gpyr_status report(gpyr_context *context, gp_trial *trial, gp_wording row, gp_wording column,
                          double value, int64_t x) {
    return gp_report(context, trial,
                     (gp_result){.row = row,
                                 .column = column,
                                 .value = value,
                                 .unit = strstr(column.text, "time") ? "s" : NULL,
                                 .x = (double)x,
                                 .only_comparable = "depends on the pictures"});
}

static gpyr_status report_summary(gpyr_context *context, gp_trial *trial, const scores *all,
                                  int rule) {
    const gp_wording row = gp_write_words("%s", rules[rule].rule_name);
    for (int m = 0; m < MEASURES; m++) {
        double best = all->at[rule][m][0];
        for (int cut = 1; cut < CUTS; cut++) {
            best = is_better(m, all->at[rule][m][cut], best) ? all->at[rule][m][cut] : best;
        }
        GP_TRY(report(context, trial, row, gp_write_words("%s ODS", measure_names[m]),
                      best / all->weight[m], 0));
        GP_TRY(report(context, trial, row, gp_write_words("%s OIS", measure_names[m]),
                      all->best[rule][m] / all->weight[m], 0));
    }
    return report(context, trial, row, gp_write_words("processor time a picture"),
                  all->seconds[rule] / all->pictures, 0);
}

static gpyr_status run(gpyr_context *context, gp_trial *trial) {
    scores all = {0};
    GP_TRY(gp_images_folder(trial) ? score_folder(context, trial, &all) : GPYR_OK);
    if (all.pictures == 0) {
        gp_remark(trial, "skipped: it needs --images, a folder of pictures with their truths");
        return GPYR_OK;
    }
    gp_parameter(trial, "pictures", all.pictures);
    for (int rule = 0; rule < RULES; rule++) {
        GP_TRY(report_summary(context, trial, &all, rule));
    }
    for (int k = 0; k < MEASURES * RULES * CUTS; k++) {
        const int m = k / (RULES * CUTS), rule = k / CUTS % RULES, cut = k % CUTS;
        GP_TRY(report(context, trial,
                      gp_write_words("%s %s", rules[rule].rule_name, measure_names[m]),
                      gp_write_words("%" PRId64 " regions", cuts[cut]),
                      all.at[rule][m][cut] / all.weight[m], cuts[cut]));
    }
    return GPYR_OK;
}

#define CURVES(what, measure, label)                                                               \
    {                                                                                              \
        .name = (what), .title = (label), .x_label = "regions", .y_label = (measure),              \
        .rows = (measure), .log_x = true                                                           \
    }

const gp_experiment gp_segmentation = {
    .name = "segmentation",
    .title = "Segmentation: each rule of the irregular scheme against human subjects",
    .paper = "P. Arbelaez, M. Maire, C. Fowlkes and J. Malik, Contour detection and hierarchical "
             "image segmentation, IEEE TPAMI 33(5), 2011",
    .method = "The truths of a picture NAME.jpg are the arrays gt0, gt1, ... of NAME.npz, or the "
              "files NAME.gt0.png, NAME.gt1.png, ... Each hierarchy is cut at 2 to 64 regions. "
              "Covering is pooled over pixels and subjects; the Rand index and the variation of "
              "information, in bits, are means over the pictures. ODS takes one number of regions "
              "for all pictures, where the paper takes one threshold, and OIS the best for each. "
              "The first five rules work in Lab. Plots show the first six.",
    .run = run,
    .plots = {CURVES("covering", "covering", "Segmentation covering (higher is better)"),
              CURVES("rand", "Rand index", "Probabilistic Rand index (higher is better)"),
              CURVES("variation", "variation", "Variation of information (lower is better)")}};
