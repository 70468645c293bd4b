/* The 2D paper's photographs: Table 1, Fig. 26, and the time of each step. */
#include "experiments/papers/levels_2d.h"
#include "experiments/papers/segment.h"

#include <dirent.h>
#include <gpyr/image_file.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define UNSPECIFIED "unspecified segmentation, tuned to the published number of regions"

const char *const gp_picture_names[] = {"Airplane", "Baboon", "Cornouaille",
                                        "Goldhill", "Lena",   "Peppers"};
enum { CORNOUAILLE = 2 };

/* The input: each picture is cut into about as many regions as Figs. 24 and 25 give it. */
static const int64_t published_regions[GP_PICTURES] = {6361, 6705, 5410, 8006, 6198, 5765};

typedef struct shelf {
    bool done;
    gp_weighed_levels levels[GP_PICTURES];
} shelf;

/* Of the files whose names start with `name`, the first grey one, or else the last. */
static gpyr_status find_picture(gpyr_context *context, const char *folder, const char *name,
                                gpyr_image **image) {
    struct dirent **entries = NULL;
    int count = 0;
    GP_TRY(gp_list_pictures(context, folder, &entries, &count));
    gpyr_status status = GPYR_OK;
    for (int k = 0; k < count; k++) {
        const bool settled =
            status != GPYR_OK || (*image && gpyr_image_layout(*image)->channels == 1);
        if (!settled && strncasecmp(entries[k]->d_name, name, strlen(name)) == 0) {
            char path[2 * PATH_MAX];
            (void)snprintf(path, sizeof path, "%s/%s", folder, entries[k]->d_name);
            gpyr_image_free(*image);
            *image = NULL;
            status = gpyr_image_read(context, path, &(gpyr_image_read_options){.intensity = true},
                                     image);
        }
        free(entries[k]);
    }
    free(entries);
    return status;
}

static gpyr_status weigh_picture(gpyr_context *context, const gp_trial *trial,
                                 const gpyr_image *image, int k, gp_weighed_levels *levels) {
    gpyr_image *labels = NULL;
    GP_TRY(gp_segment_picture(context, image, published_regions[k], &labels));
    const gpyr_status status = gp_weigh_levels(
        context, trial, labels, (gp_milestone){"photographs", k, GP_PICTURES}, levels);
    gpyr_image_free(labels);
    return status;
}

static gpyr_status weigh_album(gpyr_context *context, const gp_trial *trial, shelf *all) {
    gpyr_status status = GPYR_OK;
    for (int k = 0; k < GP_PICTURES && status == GPYR_OK && !all->done; k++) {
        gpyr_image *image = NULL;
        status = find_picture(context, gp_images_folder(trial), gp_picture_names[k], &image);
        if (status == GPYR_OK && image) {
            status = weigh_picture(context, trial, image, k, &all->levels[k]);
        }
        gpyr_image_free(image);
    }
    all->done = true;
    return status;
}

gpyr_status gp_weigh_photographs(gpyr_context *context, gp_trial *trial,
                                 const gp_weighed_levels **album) {
    shelf *all = gp_shared(context, trial, "photographs", sizeof *all);
    if (!all) {
        return GPYR_ERROR_MEMORY;
    }
    *album = all->levels;
    if (!gp_images_folder(trial)) {
        gp_remark(trial,
                  "photographs skipped: it needs --images with a folder of the pictures airplane, "
                  "baboon, cornouaille, goldhill, lena and peppers, in files whose names "
                  "start so");
        return GPYR_OK;
    }
    GP_TRY(weigh_album(context, trial, all));
    gp_parameter(trial, "repeats", gp_repeats(trial));
    for (int k = 0; k < GP_PICTURES; k++) {
        if (all->levels[k].regions > 0) {
            gp_parameter(trial, gp_picture_names[k], all->levels[k].regions);
        } else {
            gp_remark(trial, "no picture of %s", gp_picture_names[k]);
        }
    }
    return GPYR_OK;
}

static gpyr_status table1(gpyr_context *context, gp_trial *trial) {
    const gp_weighed_levels *album = NULL;
    GP_TRY(gp_weigh_photographs(context, trial, &album));
    for (int n = 0; n < 6 * GP_PICTURES; n++) {
        const int k = n % GP_PICTURES;
        const int index = 1 + n / GP_PICTURES % 3;
        const gp_weighed_level *level = &album[k].level[index];
        const gp_wording column = gp_write_words("%s", gp_picture_names[k]);
        const gp_result time = {.row = gp_write_words("Level %d time", index),
                                .column = column,
                                .value = level->cost.seconds[GP_ALL_STEPS],
                                .unit = "s",
                                .only_comparable = GP_OTHER_HARDWARE ", " UNSPECIFIED};
        const gp_result memory = {.row = gp_write_words("Level %d memory", index),
                                  .column = column,
                                  .value = gp_fitted_bytes(level, INT64_MAX) / GP_MEGABYTE,
                                  .unit = "MB",
                                  .real_bytes = level->cost.held,
                                  .only_comparable = UNSPECIFIED};
        if (album[k].regions > 0) {
            GP_TRY(gp_report(context, trial, n < 3 * GP_PICTURES ? time : memory));
        }
    }
    return GPYR_OK;
}

/* A mean meets a published one only if it is over the same pictures. */
static gpyr_status report_with_mean(gpyr_context *context, gp_trial *trial,
                                    const gp_weighed_levels *album, gp_result result,
                                    const double values[GP_PICTURES]) {
    double sum = 0;
    int found = 0;
    for (int k = 0; k < GP_PICTURES; k++) {
        if (album[k].regions > 0) {
            result.column = gp_write_words("%s", gp_picture_names[k]);
            result.value = values[k];
            GP_TRY(gp_report(context, trial, result));
            sum += values[k];
            found++;
        }
    }
    if (found == 0) {
        return GPYR_OK;
    }
    const bool usual_five = found == GP_PICTURES - 1 && album[CORNOUAILLE].regions == 0;
    result.column = gp_write_words(found == GP_PICTURES ? "Mean"
                                   : usual_five         ? "Mean of 5"
                                                        : "Mean of these");
    result.value = sum / found;
    return gp_report(context, trial, result);
}

enum { MEMORY, DARTS, VERTICES, QUANTITIES };

static double quantity_of(const gp_weighed_level *level, int quantity) {
    return quantity == MEMORY ? gp_fitted_bytes(level, INT64_MAX)
                              : (double)level->records[quantity == DARTS ? GP_DARTS : GP_VERTICES];
}

static gpyr_status fig26(gpyr_context *context, gp_trial *trial) {
    static const char *const names[] = {"memory", "darts", "vertices"};
    const gp_weighed_levels *album = NULL;
    GP_TRY(gp_weigh_photographs(context, trial, &album));
    for (int n = 0; n < 3 * QUANTITIES; n++) {
        const int quantity = n / 3;
        const int index = 1 + n % 3;
        double shares[GP_PICTURES] = {0};
        for (int k = 0; k < GP_PICTURES; k++) {
            const gp_weighed_level *levels = album[k].level;
            if (album[k].regions > 0) {
                shares[k] =
                    100 * quantity_of(&levels[index], quantity) / quantity_of(&levels[1], quantity);
            }
        }
        const gp_result result = {.row = gp_write_words("Level %d %s", index, names[quantity]),
                                  .unit = "%",
                                  .only_comparable = UNSPECIFIED};
        GP_TRY(report_with_mean(context, trial, album, result, shares));
    }
    return GPYR_OK;
}

static gpyr_status steps(gpyr_context *context, gp_trial *trial) {
    static const char *const names[] = {"Scan", "Topology", "Geometry", "Inclusion tree"};
    const gp_weighed_levels *album = NULL;
    GP_TRY(gp_weigh_photographs(context, trial, &album));
    for (size_t part = 0; part < GP_LENGTH(names); part++) {
        double sum = 0;
        int found = 0;
        for (int k = 0; k < GP_PICTURES; k++) {
            const double *of = album[k].level[3].cost.seconds;
            const double parts[] = {of[GP_BORDER_STEP] + of[GP_SCAN_STEP], of[GP_SEWING_STEP],
                                    of[GP_VERTEX_STEP], of[GP_TREE_STEP]};
            if (album[k].regions > 0) {
                sum += 100 * parts[part] / (parts[0] + parts[1] + parts[2] + parts[3]);
                found++;
            }
        }
        if (found > 0) {
            GP_TRY(gp_report(context, trial,
                             (gp_result){.row = {"Level 3"},
                                         .column = gp_write_words("%s", names[part]),
                                         .value = sum / found,
                                         .unit = GP_SHARE_OF_TIME,
                                         .only_comparable = "another program, " UNSPECIFIED}));
        }
    }
    return GPYR_OK;
}

#define BARS(what, words, label)                                                                   \
    {                                                                                              \
        .name = (what), .title = (words), .x_label = "picture", .y_label = (label),                \
        .rows = (what), .bars = true                                                               \
    }

#define SEGMENTATION                                                                               \
    "The paper says only that it merged regions by mean grey. In our one scan, a pixel's region "  \
    "joins those on its left and above if their means are within a threshold. That is tuned to "   \
    "the number of regions that the paper gives each picture, which is thus an input; the JSON "   \
    "record has the numbers reached. "

const gp_experiment gp_2d_table1 = {
    .name = "2d-table1",
    .title = "2D Table 1: time and memory of the three levels on photographs",
    .paper = GP_PAPER_2D,
    .method = SEGMENTATION "Our times leave out reading the image. The table's columns on two "
                           "other programs are not measured. " GP_RECORD_SIZES_2D,
    .run = table1,
    .basis = GP_FITTED,
    .plots = {BARS("memory", "Memory with the fitted record sizes", "memory (MB)"),
              {.name = "time",
               .title = "Extraction time",
               .x_label = "picture",
               .y_label = "time (s)",
               .rows = "time",
               .bars = true,
               .log_y = true}}};

const gp_experiment gp_2d_fig26 = {
    .name = "2d-fig26",
    .title = "2D Fig. 26: the three levels against level 1 on photographs",
    .paper = GP_PAPER_2D,
    .method = SEGMENTATION
    "Memory uses the fitted record sizes, as in Table 1. The figure has no numbers, so the "
    "published shares of memory are the ratios of the paper's Table 1, and 'Mean of 5' is their "
    "mean without Cornouaille. 'Mean' is what the text says of all six, and needs all six. Its "
    "42% for level 3 is not the mean of its own Table 1, which is 38.1%.",
    .run = fig26,
    .basis = GP_FITTED,
    .plots = {BARS("memory", "(a) Memory", "memory (% of level 1)"),
              BARS("darts", "(b) Darts", "darts (% of level 1)"),
              BARS("vertices", "(c) Vertices", "vertices (% of level 1)")}};

const gp_experiment gp_2d_steps = {
    .name = "2d-steps",
    .title = "2D Section 10: how the time of an extraction divides among its steps",
    .paper = GP_PAPER_2D,
    .method = SEGMENTATION
    "Each share is a mean over the pictures found. Our scan compares pixels and labels the "
    "regions, which the paper's program is given. Topology is testing precodes, and making and "
    "sewing darts; the paper counts the test with the scan. Geometry is marking the vertices in "
    "the boundary matrix, since we build no curves.",
    .run = steps,
    .basis = GP_FITTED,
    .plots = {{.name = "time",
               .title = "Steps of the extraction",
               .x_label = "step",
               .y_label = "share of the time (%)",
               .rows = "Level",
               .bars = true}}};
