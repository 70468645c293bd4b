/* The figures of the paper on removal and contraction. Its pictures are not data, so but for Fig. 1
 * the maps are ours, made to fit the captions. */
#include "experiments/papers/diagram.h"

#include <gpyr/invariants.h>
#include <gpyr/sew.h>
#include <stdlib.h>
#include <string.h>

#define PAPER                                                                                      \
    "Damiand and Lienhardt, Removal and Contraction for n-Dimensional Generalized Maps, DGCI 2003"

enum { FIG1_DARTS = 22 };

static gpyr_status report_cell(gpyr_context *context, gp_trial *trial, const gpyr_map *map, int i,
                               gpyr_dart number) {
    static const char *const names[] = {"vertex", "edge", "face"};
    gpyr_list cell = {0};
    const gpyr_status status = gpyr_map_cell(context, map, i, number - 1, &cell);
    uint32_t darts = 0;
    for (int64_t k = 0; status == GPYR_OK && k < cell.count; k++) {
        darts |= 1U << (cell.items[k] + 1);
    }
    gpyr_list_free(&cell);
    GP_TRY(status);
    gp_result result = {.row = gp_write_words("%s of dart %" PRId64, names[i], number),
                        .column = gp_write_words("darts")};
    for (; darts; darts &= darts - 1) {
        gp_add_word(&result.words, " ", gp_write_words("%d", __builtin_ctz(darts)));
    }
    return gp_report(context, trial, result);
}

static gpyr_status show_fig1(gpyr_context *context, gp_trial *trial, const gpyr_map *map) {
    static const char vertex_of[] = "ABBCADDCCEFCEFFGFCCBBG";
    static const gpyr_placement vertices[] = {
        {.x = 0, .y = 2},     {.x = 1, .y = 2},   {.x = 1, .y = 1},  {.x = 0, .y = 1},
        {.x = 1.9, .y = 0.1}, {.x = 2.8, .y = 1}, {.x = 2.8, .y = 2}};
    gpyr_placement placements[FIG1_DARTS];
    int64_t numbers[FIG1_DARTS];
    for (int dart = 0; dart < FIG1_DARTS; dart++) {
        placements[dart] = vertices[vertex_of[dart] - 'A'];
        numbers[dart] = dart + 1;
    }
    GP_TRY(report_cell(context, trial, map, 0, 2));
    GP_TRY(report_cell(context, trial, map, 1, 3));
    GP_TRY(report_cell(context, trial, map, 2, 9));
    return gpyr_map_write_svg(context, map, placements, gp_figure(trial, "map", "The 2-G-map"),
                              &(gpyr_map_svg_options){.numbered = true, .numbers = numbers});
}

static gpyr_status fig1(gpyr_context *context, gp_trial *trial) {
    /* The input: the figure's table, with darts from 1. */
    int64_t alpha[3 * FIG1_DARTS] = {
        2, 1, 4,  3,  6, 5, 8, 7, 10, 9,  12, 11, 14, 13, 16, 15, 18, 17, 20, 19, 22, 21,
        5, 3, 2,  8,  1, 7, 6, 4, 18, 13, 15, 19, 10, 17, 11, 22, 14, 9,  12, 21, 20, 16,
        1, 2, 20, 19, 5, 6, 7, 8, 9,  10, 17, 18, 13, 14, 15, 16, 11, 12, 4,  3,  21, 22};
    for (size_t k = 0; k < GP_LENGTH(alpha); k++) {
        alpha[k]--;
    }
    gpyr_map *map = NULL;
    GP_TRY(gpyr_map_from_involutions(context, 2, FIG1_DARTS, alpha, &map));
    const gpyr_status status = show_fig1(context, trial, map);
    gpyr_map_free(map);
    return status;
}

typedef struct cell {
    gpyr_operation operation;
    int dimension;
    const char *dart;
} cell;

typedef struct figure {
    const char *name, *file, *before, *after;
    gp_diagram diagram;
    cell cells[6];
    const char *numbered[4]; /* the caption's darts, from 1 */
} figure;

#define CAPTIONS(number, what)                                                                     \
    "Fig. " number, number, "Fig. " number ": " what, "Fig. " number ": the result"

static const figure figures[] = {
    {CAPTIONS("2", "0-removal in 1D"),
     {1, "A00 B10 C20 D30 E40", "AB BC CD DE"},
     {{GPYR_REMOVE, 0, "CB+"}},
     {"BC+", "CB+", "CD+", "DC+"}},
    {CAPTIONS("3", "0-removal in 2D"),
     {2, "A00 B20 C01 D11 E21 F02 G22", "AB AC BE CD DE CF EG FG"},
     {{GPYR_REMOVE, 0, "DC+"}},
     {"CD-", "DC+", "DE-", "ED+"}},
    {CAPTIONS("4", "1-removal in 2D"),
     {2, "A00 B10 C20 D01 E11 F21", "AB BC AD BE CF DE EF"},
     {{GPYR_REMOVE, 1, "BE+"}},
     {NULL}},
    {CAPTIONS("5", "1-removal of a loop"),
     {2, "A00 B20 C01 D11 E21", "AB AC BE CD DE DD"},
     {{GPYR_REMOVE, 1, "DD+"}},
     {"DC+", NULL, NULL, "DE-"}},
    {CAPTIONS("6", "1-contraction in 1D"),
     {1, "A00 B10 C20 D30", "AB BC CD"},
     {{GPYR_CONTRACT, 1, "BC+"}},
     {NULL}},
    {CAPTIONS("7", "1-contraction in 2D"),
     {2, "A00 B30 C11 D21 E02 F32", "AB AC BD CD CE DF AE BF EF"},
     {{GPYR_CONTRACT, 1, "CD+"}},
     {NULL}},
    {"Fig. 8(a)",
     "8a",
     "Fig. 8(a): simultaneous 1-removals",
     "Fig. 8(a): the result",
     {2, "A00 B10 C20 D01 E11 F21 G02 H12 I22", "AB BC AD BE CF DE EF DG EH FI GH HI"},
     {{GPYR_REMOVE, 1, "BE+"}, {GPYR_REMOVE, 1, "EF+"}},
     {NULL}},
    {"Fig. 8(b)",
     "8b",
     "Fig. 8(b): a 1-contraction and a 1-removal",
     "Fig. 8(b): the result",
     {2, "A00 B20 C30 D01 E11 F21 G31 H02 I12 J32", "AB BC AD BF CG DE EF FG DH EI GJ HI IJ"},
     {{GPYR_CONTRACT, 1, "EF+"}, {GPYR_REMOVE, 1, "BF+"}},
     {"ED+", "FG-"}},
    {CAPTIONS("9", "all four operations at once"),
     {2, "A00 B10 C20 D30 E40 F01 G11 H31 I41 J02 K12 L22 M32 N42",
      "AB BC CD DE AF DH EI FG GH) GH( HI FJ GK HM IN JK KL LM MN"},
     {{GPYR_REMOVE, 0, "BC+"},
      {GPYR_REMOVE, 0, "CD+"},
      {GPYR_REMOVE, 1, "HI+"},
      {GPYR_CONTRACT, 1, "JK+"},
      {GPYR_CONTRACT, 2, "GH-"}},
     {NULL}},
};

typedef struct work {
    gp_drawn_map drawn;
    gpyr_kernel *kernel;
    gpyr_map *result, *singly, *packed;
    gpyr_list origin;
} work;

static gpyr_status apply_both_ways(gpyr_context *context, const figure *shown, work *job) {
    GP_TRY(gp_diagram_draw(context, &shown->diagram, &job->drawn));
    GP_TRY(gpyr_kernel_create(context, job->drawn.map, &job->kernel));
    GP_TRY(gpyr_map_copy(context, job->drawn.map, &job->singly, NULL));
    for (const cell *each = shown->cells; each->dart; each++) {
        const gpyr_dart dart = gp_diagram_dart(&shown->diagram, each->dart);
        GP_TRY(gpyr_kernel_add(context, job->kernel, each->operation, each->dimension, dart));
        GP_TRY((each->operation == GPYR_REMOVE ? gpyr_map_remove_cell : gpyr_map_contract_cell)(
            context, job->singly, each->dimension, dart));
    }
    GP_TRY(gpyr_map_copy(context, job->singly, &job->packed, NULL));
    return gpyr_kernel_apply(context, job->kernel, &job->result, &job->origin);
}

/* The caption's number of the new image of its dart 1, under the involution that changes. */
static int64_t image_of_first(const figure *shown, const work *job, const int64_t *numbers) {
    for (gpyr_dart dart = 0; dart < job->origin.count; dart++) {
        if (numbers[job->origin.items[dart]] == 1) {
            const gpyr_dart image = gpyr_map_alpha(job->result, shown->cells[0].dimension, dart);
            return numbers[job->origin.items[image]];
        }
    }
    return GPYR_NONE;
}

static gpyr_status show(gpyr_context *context, gp_trial *trial, const figure *shown, work *job) {
    GP_TRY(apply_both_ways(context, shown, job));
    int64_t numbers[GP_MOST_DIAGRAM_DARTS];
    memset(numbers, 0xff, sizeof numbers);
    for (size_t k = 0; k < GP_LENGTH(shown->numbered); k++) {
        if (shown->numbered[k]) {
            numbers[gp_diagram_dart(&shown->diagram, shown->numbered[k])] = (int64_t)k + 1;
        }
    }
    if (shown->numbered[0]) {
        GP_TRY(gp_report(context, trial,
                         (gp_result){.row = gp_write_words("%s", shown->name),
                                     .column = {"new image of dart 1"},
                                     .value = (double)image_of_first(shown, job, numbers),
                                     .is_count = true,
                                     .basis = GP_INDEPENDENT,
                                     .note = "the caption's numbering of the darts is an input"}));
    }
    const gpyr_status checked = gpyr_map_check(context, job->result);
    GP_TRY(checked == GPYR_ERROR_INVALID ? GPYR_OK : checked);
    GP_TRY(gp_report_claim(context, trial, shown->name, "is a G-map", checked == GPYR_OK));
    GP_TRY(gp_report_claim(context, trial, shown->name, "equals single operations",
                           gpyr_map_equal(job->result, job->packed)));
    for (int after = 0; after < 2; after++) {
        const gp_wording file = gp_write_words("fig%s-%s", shown->file, after ? "after" : "before");
        const gpyr_map_svg_options options = {
            .kernel = job->kernel, .applied = after, .numbered = true, .numbers = numbers};
        GP_TRY(gpyr_map_write_svg(context, job->drawn.map, job->drawn.placements,
                                  gp_figure(trial, file.text, after ? shown->after : shown->before),
                                  &options));
    }
    return GPYR_OK;
}

static gpyr_status operations(gpyr_context *context, gp_trial *trial) {
    gpyr_status status = GPYR_OK;
    for (size_t k = 0; k < GP_LENGTH(figures) && status == GPYR_OK; k++) {
        work job = {0};
        status = show(context, trial, &figures[k], &job);
        gpyr_list_free(&job.origin);
        gpyr_map_free(job.packed);
        gpyr_map_free(job.singly);
        gpyr_map_free(job.result);
        gpyr_kernel_free(job.kernel);
        gpyr_map_free(job.drawn.map);
    }
    return status;
}

const gp_experiment gp_removal_fig1 = {
    .name = "removal-fig1",
    .title = "Removal and contraction, Fig. 1: a 2-G-map and three of its cells",
    .paper = PAPER,
    .method = "The figure's table of involutions is the input, and the cells are its orbits.",
    .run = fig1};

const gp_experiment gp_removal_operations = {
    .name = "removal-operations",
    .title = "Removal and contraction, Figs. 2 to 9: each operation, before and after",
    .paper = PAPER,
    .method = "The maps are ours, made to fit the captions, with the captions' dart numbers. Each "
              "result is Definition 5, compared with Definitions 3 and 4 applied cell by cell. An "
              "empty square marks a removed vertex, a circle a removed edge, a disk a contracted "
              "edge, a filled square a contracted face, and a cross a dart that is sewn anew.",
    .run = operations,
    .basis = GP_EXAMPLE};
