/* The 2D paper's regular images: Tables 2 to 4, Figs. 27 and 28, and its two algorithms. */
#include "experiments/papers/levels_2d.h"

#include <gpyr/svg.h>

enum { SIDE = 128, MOST_REGIONS = 256 };

#define CAPPED "it matches only with the regions capped at 256, as if the labels had 8 bits"

static const char *const pattern_names[] = {"squares", "columns", "stairs"};

static gpyr_status draw(gpyr_context *context, gp_pattern kind, int length, gpyr_image **image) {
    const gpyr_layout layout = {.dimension = 2, .shape = {SIDE, SIDE}, .type = GPYR_UINT16};
    GP_TRY(gpyr_image_create(context, &layout, image));
    uint16_t *labels = gpyr_image_samples(*image);
    for (int pixel = 0; pixel < SIDE * SIDE; pixel++) {
        const int x = pixel % SIDE / length;
        const int y = pixel / SIDE / length;
        labels[pixel] = (uint16_t)(kind == GP_SQUARES   ? y * SIDE + x
                                   : kind == GP_COLUMNS ? x
                                                        : (x + y) / 2);
    }
    return GPYR_OK;
}

gpyr_status gp_weigh_pattern(gpyr_context *context, gp_trial *trial, gp_pattern kind,
                             const gp_weighed_levels **series) {
    gp_weighed_levels *all =
        gp_shared(context, trial, pattern_names[kind], GP_LENGTHS * sizeof(gp_weighed_levels));
    gpyr_status status = all ? GPYR_OK : GPYR_ERROR_MEMORY;
    for (int k = 0; k < GP_LENGTHS && status == GPYR_OK && all[k].regions == 0; k++) {
        gpyr_image *image = NULL;
        GP_TRY(draw(context, kind, 1 << k, &image));
        status = gp_weigh_levels(context, trial, image,
                                 (gp_milestone){pattern_names[kind], k, GP_LENGTHS}, all + k);
        gpyr_image_free(image);
    }
    *series = all;
    return status;
}

static gpyr_status table(gpyr_context *context, gp_trial *trial, gp_pattern kind) {
    const gp_weighed_levels *series = NULL;
    gp_parameter(trial, "side", SIDE);
    GP_TRY(gp_weigh_pattern(context, trial, kind, &series));
    for (int k = 0; k < GP_LENGTHS; k++) {
        GP_TRY(gp_report_number(context, trial, "Nb regions", gp_write_words("%d", 1 << k).text,
                                series[k].regions));
    }
    for (int index = 1; index <= 3; index++) {
        for (int k = 0; k < GP_LENGTHS; k++) {
            const gp_weighed_level *level = &series[k].level[index];
            GP_TRY(
                gp_report(context, trial,
                          (gp_result){.row = gp_write_words("Level %d", index),
                                      .column = gp_write_words("%d", 1 << k),
                                      .value = gp_fitted_bytes(level, MOST_REGIONS) / GP_KILOBYTE,
                                      .unit = "kB",
                                      .x = 1 << k,
                                      .real_bytes = level->cost.held,
                                      .basis = GP_FITTED,
                                      .note = series[k].regions > MOST_REGIONS ? CAPPED : NULL}));
        }
    }
    return GPYR_OK;
}

static gpyr_status table2(gpyr_context *context, gp_trial *trial) {
    return table(context, trial, GP_SQUARES);
}

static gpyr_status table3(gpyr_context *context, gp_trial *trial) {
    return table(context, trial, GP_COLUMNS);
}

static gpyr_status table4(gpyr_context *context, gp_trial *trial) {
    return table(context, trial, GP_STAIRS);
}

static gpyr_status fig27(gpyr_context *context, gp_trial *trial) {
    static const int lengths[] = {32, 8, 8};
    static const char *const captions[] = {"(a) Squares, l = 32", "(b) Columns, l = 8",
                                           "(c) Stairs, l = 8"};
    gpyr_status status = GPYR_OK;
    gp_parameter(trial, "side", SIDE);
    for (gp_pattern kind = GP_SQUARES; kind < GP_PATTERNS && status == GPYR_OK; kind++) {
        gpyr_image *image = NULL;
        gpyr_pyramid *pyramid = NULL;
        GP_TRY(draw(context, kind, lengths[kind], &image));
        status = gpyr_topological_build(context, image, NULL, &pyramid);
        gpyr_image_free(image);
        GP_TRY(status);
        status = gpyr_pyramid_write_svg(context, pyramid, 3,
                                        gp_figure(trial, pattern_names[kind], captions[kind]),
                                        &(gpyr_svg_options){.scale = 2});
        const int64_t regions = gpyr_pyramid_region_count(pyramid, 3);
        gpyr_pyramid_free(pyramid);
        GP_TRY(status);
        status = gp_report_number(context, trial, "Nb regions", pattern_names[kind], regions);
    }
    return status;
}

static gpyr_status fig28(gpyr_context *context, gp_trial *trial) {
    gp_parameter(trial, "side", SIDE);
    for (gp_pattern kind = GP_SQUARES; kind < GP_PATTERNS; kind++) {
        const gp_weighed_levels *series = NULL;
        GP_TRY(gp_weigh_pattern(context, trial, kind, &series));
        for (int n = 0; n < 2 * GP_LENGTHS; n++) {
            const int index = 2 + n / GP_LENGTHS;
            const int k = n % GP_LENGTHS;
            const gp_weighed_level *levels = series[k].level;
            GP_TRY(gp_report(
                context, trial,
                (gp_result){.row = gp_write_words("Level %d, %s", index, pattern_names[kind]),
                            .column = gp_write_words("%d", 1 << k),
                            .value = 100.0 * gp_fitted_bytes(&levels[index], MOST_REGIONS) /
                                     gp_fitted_bytes(&levels[1], MOST_REGIONS),
                            .unit = "%",
                            .x = 1 << k,
                            .only_comparable = "plotted in the paper without values"}));
        }
    }
    return GPYR_OK;
}

static gpyr_status naive(gpyr_context *context, gp_trial *trial) {
    gpyr_status status = GPYR_OK;
    gp_parameter(trial, "side", SIDE);
    for (int n = 0; n < 2 * GP_PATTERNS && status == GPYR_OK; n++) {
        const int length = n % 2 ? 16 : 2;
        gpyr_image *image = NULL;
        GP_TRY(draw(context, (gp_pattern)(n / 2), length, &image));
        status = gp_report_race(context, trial, image,
                                gp_write_words("%s %d", pattern_names[n / 2], length));
        gpyr_image_free(image);
    }
    return status;
}

#define LENGTH_AXIS .x_label = "length l (pixels)", .log_x = true
#define MEMORY_PLOT(words)                                                                         \
    {                                                                                              \
        .name = "memory", .title = (words), LENGTH_AXIS, .y_label = "memory (kB)",                 \
        .rows = "Level", .log_y = true                                                             \
    }
#define SHARE_PLOT(kind, words)                                                                    \
    {                                                                                              \
        .name = (kind), .title = (words), LENGTH_AXIS, .y_label = "memory (% of level 1)",         \
        .rows = (kind)                                                                             \
    }

const gp_experiment gp_2d_table2 = {
    .name = "2d-table2",
    .title = "2D Table 2: memory of the three levels on squares",
    .paper = GP_PAPER_2D,
    .method = "128 x 128 pixels labelled (x / l, y / l). " GP_RECORD_SIZES_2D,
    .run = table2,
    .plots = {MEMORY_PLOT("Memory with the fitted record sizes, on squares")}};

const gp_experiment gp_2d_table3 = {
    .name = "2d-table3",
    .title = "2D Table 3: memory of the three levels on columns",
    .paper = GP_PAPER_2D,
    .method = "128 x 128 pixels labelled x / l. " GP_RECORD_SIZES_2D,
    .run = table3,
    .plots = {MEMORY_PLOT("Memory with the fitted record sizes, on columns")}};

const gp_experiment gp_2d_table4 = {
    .name = "2d-table4",
    .title = "2D Table 4: memory of the three levels on stairs",
    .paper = GP_PAPER_2D,
    .method = "128 x 128 pixels labelled (x / l + y / l) / 2. " GP_RECORD_SIZES_2D,
    .run = table4,
    .plots = {MEMORY_PLOT("Memory with the fitted record sizes, on stairs")}};

const gp_experiment gp_2d_fig27 = {.name = "2d-fig27",
                                   .title = "2D Fig. 27: the regular images",
                                   .paper = GP_PAPER_2D,
                                   .method = "Each is drawn from its topological map.",
                                   .run = fig27};

const gp_experiment gp_2d_fig28 = {
    .name = "2d-fig28",
    .title = "2D Fig. 28: memory of levels 2 and 3 against level 1 on the regular images",
    .paper = GP_PAPER_2D,
    .method = "The ratios of our columns of Tables 2 to 4, which use the fitted record sizes.",
    .run = fig28,
    .basis = GP_FITTED,
    .plots = {SHARE_PLOT("squares", "(a) Squares"), SHARE_PLOT("columns", "(b) Columns"),
              SHARE_PLOT("stairs", "(c) Stairs")}};

const gp_experiment gp_2d_naive = {
    .name = "2d-naive",
    .title = "2D Algorithms 1 and 2: the naive extraction against the optimal one",
    .paper = GP_PAPER_2D,
    .method = GP_RACE "The images are those of Tables 2 to 4, with l = 2 and 16. The results are "
                      "the same if their levels 3 are isomorphic. real_bytes is the peak.",
    .run = naive,
    .plots = {GP_RACE_PLOT}};
