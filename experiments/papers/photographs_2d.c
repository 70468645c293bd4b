/* The 2D paper's photographs: Table 1 and Fig. 26. */
#include "experiments/papers/levels_2d.h"
#include "experiments/papers/segment.h"
#include "io/file/file.h"

#include <dirent.h>
#include <errno.h>
#include <gpyr/image_file.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define UNSPECIFIED "unspecified segmentation"

/* The input: each picture is cut into about as many regions as Figs. 24 and 25 give it. */
static const struct {
    const char *name;
    int64_t regions;
} pictures[] = {{"Airplane", 6361}, {"Baboon", 6705}, {"Cornouaille", 5410},
                {"Goldhill", 8006}, {"Lena", 6198},   {"Peppers", 5765}};

enum { PICTURES = GP_LENGTH(pictures) };

typedef struct album {
    bool done;
    gp_weighed_levels levels[PICTURES]; /* no regions where the picture is missing */
} album;

/* Of the files whose names start with `name`, the first grey one, or else the last. */
static gpyr_status find_picture(gpyr_context *context, const char *folder, const char *name,
                                gpyr_image **image) {
    struct dirent **entries = NULL;
    const int count = scandir(folder, &entries, NULL, alphasort);
    if (count < 0) {
        (void)gp_file_fail(context, "list the pictures", errno);
        gp_blame(context, "%s", folder);
        return GPYR_ERROR_FILE;
    }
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

static gpyr_status weigh_picture(gpyr_context *context, const gpyr_image *image, int k,
                                 gp_weighed_levels *levels) {
    gpyr_image *labels = NULL;
    GP_TRY(gp_segment(context, image, pictures[k].regions, &labels));
    const gpyr_status status =
        gp_weigh_levels(context, labels, (gp_milestone){"photographs", k, PICTURES}, levels);
    gpyr_image_free(labels);
    return status;
}

static gpyr_status weigh_album(gpyr_context *context, const gp_trial *trial, album *all) {
    gpyr_status status = GPYR_OK;
    for (int k = 0; k < PICTURES && status == GPYR_OK && !all->done; k++) {
        gpyr_image *image = NULL;
        status = find_picture(context, gp_images_folder(trial), pictures[k].name, &image);
        if (status == GPYR_OK && image) {
            status = weigh_picture(context, image, k, &all->levels[k]);
        }
        gpyr_image_free(image);
    }
    all->done = true;
    return status;
}

static gpyr_status open_album(gpyr_context *context, gp_trial *trial, const album **opened) {
    album *all = gp_shared(context, trial, "photographs", sizeof *all);
    *opened = all;
    if (!all) {
        return GPYR_ERROR_MEMORY;
    }
    if (!gp_images_folder(trial)) {
        gp_remark(trial, "skipped: it needs --images with a folder of the pictures airplane, "
                         "baboon, cornouaille, goldhill, lena and peppers, in files whose names "
                         "start so");
        return GPYR_OK;
    }
    GP_TRY(weigh_album(context, trial, all));
    gp_parameter(trial, "repeats", GP_REPEATS);
    for (int k = 0; k < PICTURES; k++) {
        if (all->levels[k].regions > 0) {
            gp_parameter(trial, pictures[k].name, all->levels[k].regions);
        } else {
            gp_remark(trial, "no picture of %s", pictures[k].name);
        }
    }
    return GPYR_OK;
}

static gpyr_status table1(gpyr_context *context, gp_trial *trial) {
    const album *all = NULL;
    GP_TRY(open_album(context, trial, &all));
    for (int n = 0; n < 6 * PICTURES; n++) {
        const int k = n % PICTURES;
        const int index = 1 + n / PICTURES % 3;
        const gp_weighed_level *level = &all->levels[k].level[index];
        const gp_words column = gp_write_words("%s", pictures[k].name);
        const gp_result time = {.row = gp_write_words("Level %d time", index),
                                .column = column,
                                .value = level->cost.seconds[GP_ALL_STEPS],
                                .unit = "s",
                                .only_comparable = GP_OTHER_HARDWARE ", " UNSPECIFIED};
        const gp_result memory = {.row = gp_write_words("Level %d memory", index),
                                  .column = column,
                                  .value = (double)level->fitted_bytes / GP_MEGABYTE,
                                  .unit = "MB",
                                  .real_bytes = level->cost.held,
                                  .only_comparable = UNSPECIFIED};
        if (all->levels[k].regions > 0) {
            GP_TRY(gp_report(context, trial, n < 3 * PICTURES ? time : memory));
        }
    }
    return GPYR_OK;
}

enum { MEMORY, DARTS, VERTICES, QUANTITIES };

static double quantity_of(const gp_weighed_level *level, int quantity) {
    const int64_t amounts[] = {level->fitted_bytes, level->darts, level->vertices};
    return (double)amounts[quantity];
}

static gpyr_status report_shares(gpyr_context *context, gp_trial *trial, const album *all,
                                 int quantity, int index) {
    static const char *const names[] = {"memory", "darts", "vertices"};
    gp_result result = {.row = gp_write_words("Level %d %s", index, names[quantity]),
                        .unit = "%",
                        .only_comparable = UNSPECIFIED};
    double sum = 0;
    int found = 0;
    for (int k = 0; k < PICTURES; k++) {
        const gp_weighed_level *levels = all->levels[k].level;
        if (all->levels[k].regions > 0) {
            result.column = gp_write_words("%s", pictures[k].name);
            result.value =
                100 * quantity_of(&levels[index], quantity) / quantity_of(&levels[1], quantity);
            GP_TRY(gp_report(context, trial, result));
            sum += result.value;
            found++;
        }
    }
    if (found == 0) {
        return GPYR_OK;
    }
    result.column = gp_write_words("Mean");
    result.value = sum / found;
    return gp_report(context, trial, result);
}

static gpyr_status fig26(gpyr_context *context, gp_trial *trial) {
    const album *all = NULL;
    GP_TRY(open_album(context, trial, &all));
    for (int n = 0; n < 3 * QUANTITIES; n++) {
        GP_TRY(report_shares(context, trial, all, n / 3, 1 + n % 3));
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
                           "other programs are not rerun. " GP_RECORD_SIZES_2D,
    .run = table1,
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
    .method = SEGMENTATION "Memory uses the fitted record sizes of Table 1.",
    .run = fig26,
    .plots = {BARS("memory", "(a) Memory", "memory (% of level 1)"),
              BARS("darts", "(b) Darts", "darts (% of level 1)"),
              BARS("vertices", "(c) Vertices", "vertices (% of level 1)")}};
