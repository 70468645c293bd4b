/* The 3D paper's Tables 1 to 6, Figs. 32 and 33, and its two algorithms. */
#include "experiments/papers/series_3d.h"

#include <math.h>

#define OUR_GENERATOR "unspecified generator, tuned to the published numbers of regions"
#define NO_MODEL "no model of the paper's union-find trees: our own working memory stands in"

/* Each table is a list of rows, and a function that gives the result of a row for one size. */
typedef gp_result cell_maker(gp_family family, int row, const gp_size_facts *facts);

static gpyr_status tabulate(gpyr_context *context, gp_trial *trial, gp_family family,
                            const char *const *rows, cell_maker *make) {
    const gp_series *series = NULL;
    GP_TRY(gp_measure_series(context, trial, family, &series));
    for (int row = 0; rows[row]; row++) {
        for (int k = 0; k < series->count; k++) {
            const int side = series->sizes[k].side;
            gp_result result = make(family, row, &series->sizes[k]);
            result.row = gp_write_words("%s", rows[row]);
            result.column = gp_write_words("%d^3", side);
            if (family == GP_RANDOM && !result.basis) {
                result.basis = GP_FITTED;
            }
            result.x = pow(side, 3) / 1e6;
            GP_TRY(gp_report(context, trial, result));
        }
    }
    return GPYR_OK;
}

static gp_result region_cell(gp_family family, int row, const gp_size_facts *facts) {
    const double values[] = {facts->regions, facts->size.mean,    facts->size.deviation,
                             facts->depth,   facts->tunnels.mean, facts->tunnels.deviation};
    return (gp_result){.value = values[row],
                       .unit = row == 1 || row == 2 ? "voxels" : NULL,
                       .if_near = row == 2 ? "the cause is unknown" : NULL,
                       .only_comparable = family == GP_RANDOM ? OUR_GENERATOR : NULL};
}

static gp_result time_cell(gp_family family, int row, const gp_size_facts *facts) {
    return (gp_result){.value = facts->seconds[row],
                       .unit = "s",
                       .only_comparable = family == GP_RANDOM ? GP_OTHER_HARDWARE ", " OUR_GENERATOR
                                                              : GP_OTHER_HARDWARE};
}

/* In the paper's unit for this size. */
static gp_result in_bytes(const gp_size_facts *facts, double bytes) {
    return facts->side <= 64 ? (gp_result){.value = bytes / GP_KILOBYTE, .unit = "kB"}
                             : (gp_result){.value = bytes / GP_MEGABYTE, .unit = "MB"};
}

static gp_result memory_cell(gp_family family, int row, const gp_size_facts *facts) {
    double bytes = row >= GP_FOREST_PART ? facts->real_bytes[GP_FOREST_PART] : 0;
    for (int part = 0; part < GP_FOREST_PART; part++) {
        bytes += part == row || row == GP_PARTS ? facts->fitted_bytes[part] : 0;
    }
    gp_result result = in_bytes(facts, bytes);
    result.real_bytes = llround(row == GP_PARTS ? facts->peak_bytes : facts->real_bytes[row]);
    result.basis = row == GP_IMAGE_PART || row == GP_MATRIX_PART ? GP_FORMULA
                   : row == GP_FOREST_PART                       ? GP_USUAL_BASIS
                                                                 : GP_FITTED;
    if (row >= GP_FOREST_PART) {
        result.only_comparable = NO_MODEL;
    } else if (family == GP_RANDOM && row <= GP_TREE_PART) {
        result.only_comparable = OUR_GENERATOR;
    } else if (row == GP_MAP_PART && facts->side == 32) {
        result.if_near = "the cause is unknown";
    } else if (row == GP_MAP_PART && facts->side == 64) {
        result.if_near = "1228.8 kB is exactly 1.2 MB, to which ours rounds: the paper seems to "
                         "have rounded before converting";
        result.reach = 0.05 * GP_MEGABYTE / GP_KILOBYTE;
    }
    return result;
}

static const char *const steps[] = {"Step 1", "Step 2", "Step 3", "Step 4", "Total", NULL};
static const char *const parts[] = {"Map",      "Incl. tree", "Image", "Intervoxel",
                                    "UF-trees", "Total",      NULL};

static gpyr_status table1(gpyr_context *context, gp_trial *trial) {
    static const char *const rows[] = {"Nb Regs", "Size", "Std Size", NULL};
    return tabulate(context, trial, GP_CUBIC, rows, region_cell);
}

static gpyr_status table2(gpyr_context *context, gp_trial *trial) {
    static const char *const rows[] = {"Nb Regs",    "Size",        "Std Size", "Depth Tree",
                                       "Nb Tunnels", "Std Tunnels", NULL};
    return tabulate(context, trial, GP_RANDOM, rows, region_cell);
}

static gpyr_status table3(gpyr_context *context, gp_trial *trial) {
    return tabulate(context, trial, GP_CUBIC, steps, time_cell);
}

static gpyr_status table4(gpyr_context *context, gp_trial *trial) {
    return tabulate(context, trial, GP_RANDOM, steps, time_cell);
}

static gpyr_status table5(gpyr_context *context, gp_trial *trial) {
    return tabulate(context, trial, GP_CUBIC, parts, memory_cell);
}

static gpyr_status table6(gpyr_context *context, gp_trial *trial) {
    return tabulate(context, trial, GP_RANDOM, parts, memory_cell);
}

static gp_result total_time(gp_family family, int row, const gp_size_facts *facts) {
    (void)row;
    return time_cell(family, GP_ALL_STEPS, facts);
}

static gpyr_status fig32(gpyr_context *context, gp_trial *trial) {
    static const char *const rows[][2] = {{"cubic images"}, {"random images"}};
    GP_TRY(tabulate(context, trial, GP_CUBIC, rows[GP_CUBIC], total_time));
    return tabulate(context, trial, GP_RANDOM, rows[GP_RANDOM], total_time);
}

static gp_result total_memory(gp_family family, int row, const gp_size_facts *facts) {
    gp_result real = in_bytes(facts, facts->peak_bytes);
    real.only_comparable = "our own layout";
    return row == 0 ? memory_cell(family, GP_PARTS, facts) : real;
}

static gpyr_status fig33(gpyr_context *context, gp_trial *trial) {
    static const char *const rows[][3] = {
        {"cubic images: fitted sizes", "cubic images: real peak"},
        {"random images: fitted sizes", "random images: real peak"}};
    GP_TRY(tabulate(context, trial, GP_CUBIC, rows[GP_CUBIC], total_memory));
    return tabulate(context, trial, GP_RANDOM, rows[GP_RANDOM], total_memory);
}

static gpyr_status naive(gpyr_context *context, gp_trial *trial) {
    gpyr_status status = GPYR_OK;
    for (int n = 0; n < (gp_is_quick(trial) ? 2 : 4) && status == GPYR_OK; n++) {
        const gp_family family = n % 2 ? GP_RANDOM : GP_CUBIC;
        const int side = n < 2 ? 32 : 64;
        gpyr_image *image = NULL;
        GP_TRY(gp_draw_volume(context, family, side, 0, &image));
        status = gp_report_race(context, trial, image,
                                gp_write_words("%s %d^3", n % 2 ? "random" : "cubic", side));
        gpyr_image_free(image);
    }
    return status;
}

#define CUBIC_IMAGES                                                                               \
    "Each value is over the images of cubes of side 4, 8, ... up to the image's side, cut off at " \
    "its far faces. "

#define RANDOM_IMAGES                                                                              \
    "The paper does not specify its generator. Ours paints k boxes, each with a new label, over "  \
    "one another on a background: k is uniform from 1 to n^3 / 120, each side from 1 to 8, and "   \
    "the place uniform. Those bounds were chosen to give about as many regions as the paper's. "   \
    "Each value is over ten images. "

#define POOLED                                                                                     \
    "Counts are means over the images; a quantity of a region has its mean and sample standard "   \
    "deviation over all their regions pooled."

#define STEPS                                                                                      \
    "Each image's time is the median of its builds. The paper's step 1 makes a border of darts; "  \
    "ours sets up the empty intervoxel matrix, whose frame does that job. Our step 2 is the scan " \
    "and the sewing of darts, step 3 the contraction of fictive edges, and step 4 the inclusion "  \
    "tree. Of the cubic images, only one that is a single cube has a fictive edge. A 0 has no "    \
    "place on the plot's axis."

#define RECORD_SIZES                                                                               \
    "Ours is the paper's record sizes applied to our measured counts. They were fitted to its "    \
    "Table 5: 52 bytes a combinatorial dart, 48 a region, the outside included, with the regions " \
    "capped at 65,536; 3d-fit tests them. Image and Intervoxel are 2 bytes a voxel and 2 a "       \
    "pointel, whatever the map. Total adds our own working memory to those four. real_bytes is "   \
    "what gpyr holds: the top level "                                                              \
    "with its links, the regions, runs in place of the image, the matrix, the working memory at "  \
    "the peak, and that peak."

#define PLOT(file, words, label, those, logs)                                                      \
    {                                                                                              \
        .name = (file), .title = (words), .x_label = "voxels (millions)", .y_label = (label),      \
        .rows = (those), .log_x = (logs), .log_y = (logs), .decades = true                         \
    }

const gp_experiment gp_3d_table1 = {.name = "3d-table1",
                                    .title = "3D Table 1: regions of the cubic images",
                                    .paper = GP_PAPER_3D,
                                    .method = CUBIC_IMAGES POOLED,
                                    .run = table1,
                                    .plots = {PLOT("regions", "Regions of the cubic images",
                                                   "regions in an image", "Nb Regs", false)}};

const gp_experiment gp_3d_table2 = {.name = "3d-table2",
                                    .title = "3D Table 2: regions of the random images",
                                    .paper = GP_PAPER_3D,
                                    .method = RANDOM_IMAGES POOLED,
                                    .run = table2,
                                    .plots = {PLOT("regions", "Regions of the random images",
                                                   "regions in an image", "Nb Regs", false),
                                              PLOT("tunnels", "Tunnels of the random images",
                                                   "tunnels in a region", "Nb Tunnels", false)}};

const gp_experiment gp_3d_table3 = {
    .name = "3d-table3",
    .title = "3D Table 3: time of each step on the cubic images",
    .paper = GP_PAPER_3D,
    .method = CUBIC_IMAGES STEPS,
    .run = table3,
    .plots = {PLOT("time", "Steps on the cubic images", "time (s)", "Step", true)}};

const gp_experiment gp_3d_table4 = {
    .name = "3d-table4",
    .title = "3D Table 4: time of each step on the random images",
    .paper = GP_PAPER_3D,
    .method = RANDOM_IMAGES STEPS,
    .run = table4,
    .plots = {PLOT("time", "Steps on the random images", "time (s)", "Step", true)}};

const gp_experiment gp_3d_table5 = {
    .name = "3d-table5",
    .title = "3D Table 5: memory of each part on the cubic images",
    .paper = GP_PAPER_3D,
    .method = CUBIC_IMAGES RECORD_SIZES,
    .run = table5,
    .plots = {PLOT("memory", "Parts with the fitted record sizes, on the cubic images",
                   "memory (MB)", "", true)}};

const gp_experiment gp_3d_table6 = {
    .name = "3d-table6",
    .title = "3D Table 6: memory of each part on the random images",
    .paper = GP_PAPER_3D,
    .method = RANDOM_IMAGES RECORD_SIZES,
    .run = table6,
    .plots = {PLOT("memory", "Parts with the fitted record sizes, on the random images",
                   "memory (MB)", "", true)}};

const gp_experiment gp_3d_fig32 = {
    .name = "3d-fig32",
    .title = "3D Fig. 32: total time against the image's size",
    .paper = GP_PAPER_3D,
    .method = "The totals of Tables 3 and 4. Both axes are logarithmic, so a linear cost is "
              "a slope of one, and the gap between the two is the ratio of their times.",
    .run = fig32,
    .plots = {PLOT("cubic", "(A) Time on the cubic images", "time (s)", "cubic", true),
              PLOT("random", "(B) Time on the random images", "time (s)", "random", true)}};

const gp_experiment gp_3d_fig33 = {
    .name = "3d-fig33",
    .title = "3D Fig. 33: total memory against the image's size",
    .paper = GP_PAPER_3D,
    .method = "The totals of Tables 5 and 6, with the fitted record sizes and in our real bytes.",
    .run = fig33,
    .plots = {PLOT("cubic", "(A) Memory on the cubic images", "memory (MB)", "cubic", false),
              PLOT("random", "(B) Memory on the random images", "memory (MB)", "random", false)}};

const gp_experiment gp_3d_naive = {
    .name = "3d-naive",
    .title = "3D Section 6: the naive extraction against the incremental one",
    .paper = GP_PAPER_3D,
    .method = GP_RACE "The images are the first of each series in Tables 1 and 2. The results are "
                      "the same if their levels 3 have as many cells of each dimension; their "
                      "fictive edges may lie apart. real_bytes is the peak.",
    .run = naive,
    .plots = {GP_RACE_PLOT}};
